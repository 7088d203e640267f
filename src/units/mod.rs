//! Unit groups, Hilbert symbols and norm groups.

pub(crate) mod documents;
