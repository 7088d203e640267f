//! What is unknown about a result, and how it gets the digits that were asked for.

pub(super) mod at;
pub(super) mod driver;
pub(super) mod uncertainty;
pub(super) mod working;
