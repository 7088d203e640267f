//! The filtration of the units.
