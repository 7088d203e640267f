//! The `orthopadic` command. Each subcommand has a file: parse, call the library, print.

mod commands;
mod flags;
mod help;
mod io;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;
use orthopadic::runtime::{Kernel, set_threads};

use commands::{
    analyze, check, construct, cosets, crypto, eval, extend, factor, fields, hilbert, isomorphic,
    lattice, matrix, norms, params, roots, units,
};
use flags::leading_minus;
use io::failure::{self, Answer, Outcome};
use io::output::Options;
use io::progress;

/// Orthogonal bases and lattices in p-adic fields
#[derive(Parser)]
#[command(name = "orthopadic", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

const EXAMPLES: &str = "\
Examples:
  orthopadic construct -p 2 -q 59 -e 17
  orthopadic analyze -p 3 'x^4 - 3*x^2 + 18' --basis --galois-group
  orthopadic lattice cvp -p 3 --poly 'x^4 - 3*x^2 + 18' 1 x --target 'x^2 + x'

'orthopadic COMMAND --help' gives the flags and examples of one command.
Exit status: 0 done; 1 the answer is no; 2 bad input or over a limit; 3 too few digits to decide.";

#[derive(Subcommand)]
enum Command {
    /// Build a field together with its orthogonal basis
    Construct(construct::Construct),
    /// Find a polynomial's factors, invariants, orthogonal basis or Galois group
    #[command(alias = "analyse")]
    Analyze(analyze::Analyze),
    /// Compute an element of a field, with its valuation
    Eval(eval::Eval),
    /// Find the roots of a polynomial in a field
    Roots(roots::Roots),
    /// Factor a polynomial over a field
    Factor(factor::Factor),
    /// Adjoin a root of a polynomial, or all its roots, to a field
    Extend(extend::Extend),
    /// Tell whether two polynomials define the same field
    Isomorphic(isomorphic::Isomorphic),
    /// Find the determinant, inverse, kernel or Smith form of a matrix
    Matrix(matrix::Matrix),
    /// Give the roots of unity, a unit group, and logarithms in it
    Units(units::Units),
    /// Compute a Hilbert symbol
    Hilbert(hilbert::Hilbert),
    /// Find the norm group of an extension, or solve a norm equation
    Norms(norms::Norms),
    /// List all fields of a degree
    Fields(fields::Fields),
    /// Tell whether vectors are orthogonal
    Check(check::Check),
    /// Find bases, closest vectors, duals, sums and intersections of lattices
    #[command(subcommand)]
    Lattice(lattice::LatticeCommand),
    /// Sign and encrypt with p-adic lattices, and break the keys (broken: for research only)
    Crypto(crypto::Crypto),
    /// List valid p, q and e for construct, near a degree
    Params(params::Params),
    /// List the cyclotomic cosets mod n, and the factors of x^n - 1 mod p
    Cosets(cosets::Cosets),
    /// Print the script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(orthopadic completions bash)")]
    Completions { shell: Shell },
}

fn main() -> ExitCode {
    // Once it has freed a block this large, glibc keeps freed memory for reuse (see mallopt(3)).
    // Otherwise each transform's buffers go back to the system and are faulted in again.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
    let command = help::grouped(Cli::command());
    let arguments = leading_minus::protected(std::env::args_os().collect(), &command);
    let cli = Cli::from_arg_matches(&command.get_matches_from(arguments));
    failure::conclude(run(cli.unwrap_or_else(|error| error.exit())))
}

fn run(Cli { command, options }: Cli) -> Outcome<Answer> {
    Kernel::requested()?;
    set_threads(options.threads.map_or(0, usize::from));
    progress::start();
    match command {
        Command::Construct(command) => command.run(&options),
        Command::Analyze(command) => command.run(&options),
        Command::Eval(command) => command.run(&options),
        Command::Roots(command) => command.run(&options),
        Command::Factor(command) => command.run(&options),
        Command::Extend(command) => command.run(&options),
        Command::Isomorphic(command) => command.run(&options),
        Command::Matrix(command) => command.run(&options),
        Command::Units(command) => command.run(&options),
        Command::Hilbert(command) => command.run(&options),
        Command::Norms(command) => command.run(&options),
        Command::Fields(command) => command.run(&options),
        Command::Check(command) => command.run(&options),
        Command::Lattice(command) => command.run(&options),
        Command::Crypto(command) => command.run(&options),
        Command::Params(command) => command.run(&options),
        Command::Cosets(command) => command.run(&options),
        Command::Completions { shell } => completions(shell, &options),
    }
}

fn completions(shell: Shell, options: &Options) -> Outcome<Answer> {
    // The generator panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "orthopadic", &mut script);
    options.open()?.bytes(|out| Ok(out.write_all(&script)?))?;
    Ok(Answer::Done)
}
