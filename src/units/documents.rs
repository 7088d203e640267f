//! The documents of this subject.
