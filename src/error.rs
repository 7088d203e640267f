//! The library's one error type.

/// Why a call gave no answer. Each message names the cause and, where there is one, the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or is not what the call needs.
    #[error("{0}")]
    Invalid(String),
    /// The request is over one of the stated limits.
    #[error("{0}")]
    Limit(String),
    /// The input is known to too few digits to determine the answer.
    #[error("{0}")]
    Precision(String),
}

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The same error, with the place it concerns (a file, a line, a flag) put in front.
    #[must_use]
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        self.reworded(|message| format!("{place}: {message}"))
    }

    /// The same error, with a suggested fix put after it.
    #[must_use]
    pub fn with_hint(self, hint: impl std::fmt::Display) -> Self {
        self.reworded(|message| format!("{message}; {hint}"))
    }

    fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        let (Self::Invalid(message) | Self::Limit(message) | Self::Precision(message)) = &mut self;
        *message = reword(message);
        self
    }
}

/// Builds an error of the given kind from a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)*) => { $crate::Error::$kind(format!($($message)*)) };
}

/// Returns an error of the given kind unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::$kind(format!($($message)*)));
        }
    };
}

pub(crate) use {ensure, error};
