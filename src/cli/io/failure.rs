//! How a command ends: its exit status, and the message that goes with it.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use orthopadic::{Error, Remedy};

use super::progress;

/// What a command that ran to its end found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Done,
    /// Not orthogonal, or not a valid signature.
    No,
}

/// Why a command stopped.
pub enum Failure {
    Refused(Error),
    Output(io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<io::Error> for Failure {
    /// A writer hands back the error of a streamed value inside its own.
    fn from(error: io::Error) -> Self {
        error.downcast().map_or_else(Self::Output, Self::Refused)
    }
}

impl Failure {
    pub fn into_error(self) -> Error {
        match self {
            Self::Refused(error) => error,
            Self::Output(error) => invalid(format!("cannot write the output: {error}")),
        }
    }
}

/// Bad input, exit status 2.
pub fn invalid(message: impl Into<String>) -> Error {
    Error::Invalid(message.into())
}

/// A file that could not be read or written; `verb` says which.
pub fn file_error(verb: &str, path: &Path, error: &io::Error) -> Error {
    invalid(format!("cannot {verb} {}: {error}", path.display()))
}

/// The cause, then the flags that would help.
pub fn message(error: &Error) -> String {
    let hint = match error.remedy() {
        None => return error.to_string(),
        Some(Remedy::FinitePrecision) => "use --precision N to have it modulo p^N",
        Some(Remedy::RootOrder) => "--root-order M takes a root of unity of any order prime to p",
        Some(Remedy::CyclotomicTheta) => "use -q for a larger f",
        Some(Remedy::SearchForH) => "-f F finds an irreducible H of degree F",
        Some(Remedy::ChooseTheta) => "give --unramified, -q, -f or --root-order",
        Some(Remedy::Ramify) => "give -e 2 or more",
        Some(Remedy::GivePrime) => "add one, or give the prime with -p",
        Some(Remedy::ReadAsTable) => "a table needs --batch",
        Some(Remedy::SaveField) => "construct, analyze and extend write a field with -o FILE.json",
        Some(Remedy::SaveBasis) => "construct and analyze write one with --basis",
        Some(Remedy::ChooseFactor) => "--factor K takes the field of the K-th that analyze lists",
        Some(Remedy::TowerForm) => "--form tower writes it in t and pi, with no conversion",
        Some(Remedy::Extend) => "the command extend adjoins a root",
        Some(Remedy::ChooseExtension) => "--choose K takes the K-th factor, and --split takes all",
        Some(other) => other.advice(),
    };
    format!("{}; {hint}", error.cause())
}

/// Reports a failure on stderr, and gives the exit status.
pub fn conclude(outcome: Outcome<Answer>) -> ExitCode {
    progress::hide();
    let error = match outcome {
        Ok(Answer::Done) => return ExitCode::SUCCESS,
        Ok(Answer::No) => return ExitCode::from(1),
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(failure) => failure.into_error(),
    };
    progress::note(&format!("error: {}", message(&error)));
    ExitCode::from(if matches!(error, Error::Precision(_)) { 3 } else { 2 })
}
