mod documents;
mod elements;
mod expressions;
mod files;
mod matrices;

use crate::Error;

/// Asserts that the outcome is an error whose message has these words.
#[track_caller]
fn refused<T: std::fmt::Debug>(outcome: crate::Result<T>, words: &str) -> Error {
    let error = outcome.expect_err(words);
    assert!(error.to_string().contains(words), "`{words}` is not in: {error}");
    error
}
