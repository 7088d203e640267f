//! The first page of help, with the commands grouped by subject.

use std::fmt::Write;

use clap::Command;

const SUBJECTS: [(&str, &[&str]); 6] = [
    ("The construction", &["construct", "params", "cosets"]),
    ("Fields and their elements", &["analyze", "eval", "isomorphic", "fields"]),
    ("Polynomials and extensions", &["roots", "factor", "extend"]),
    ("Units and norms", &["units", "hilbert", "norms"]),
    ("Matrices, lattices and cryptography", &["matrix", "check", "lattice", "crypto"]),
    ("The shell", &["completions"]),
];

/// The command, with a list of its subcommands under a heading for each subject.
pub fn grouped(command: Command) -> Command {
    let (heading, literal) =
        (command.get_styles().get_header(), command.get_styles().get_literal());
    let mut page = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (subject, names) in SUBJECTS {
        let _ = writeln!(page, "\n{heading}{subject}:{heading:#}");
        for name in names {
            let about = command.find_subcommand(name).and_then(Command::get_about);
            let about = about.map(ToString::to_string).unwrap_or_default();
            let _ = writeln!(page, "  {literal}{name:11}{literal:#}  {about}");
        }
    }
    let _ =
        write!(page, "\n{heading}Options of every command:{heading:#}\n{{options}}{{after-help}}");
    command.help_template(page)
}

#[test]
fn each_command_stands_under_one_subject() {
    let command = <crate::Cli as clap::CommandFactory>::command();
    let mut all: Vec<_> = command.get_subcommands().map(Command::get_name).collect();
    let mut listed: Vec<_> = SUBJECTS.iter().flat_map(|(_, names)| names.iter().copied()).collect();
    all.sort_unstable();
    listed.sort_unstable();
    assert_eq!(all, listed);
}
