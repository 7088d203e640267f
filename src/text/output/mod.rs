//! Writing: notation, documents, exports and plots.

mod notation;
