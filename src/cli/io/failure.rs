//! How a command ends: its exit status, and the message that goes with it.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use orthopadic::Error;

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
    progress::note(&format!("error: {error}"));
    ExitCode::from(if matches!(error, Error::Precision(_)) { 3 } else { 2 })
}
