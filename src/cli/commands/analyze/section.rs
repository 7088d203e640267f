//! What a group of flags adds to the report on a polynomial.

use orthopadic::internal::Record;
use orthopadic::{Analysis, Embedding, Field, Natural, Result};

use crate::io::failure::Outcome;
use crate::io::page::Page;

/// What is being analyzed.
pub struct Subject<'a> {
    pub analysis: &'a Analysis,
    /// The field, if the polynomial is irreducible.
    pub field: Option<&'a Field>,
    /// The inclusion of the field that `--over` names.
    pub over: Option<&'a Embedding>,
    /// `--precision`.
    pub digits: Option<usize>,
    /// Whether `--ramification` was given.
    pub ramification: bool,
}

/// A group of flags. A batch shares it between its threads.
pub trait Flags {
    /// Reads what all rows share, once, before the first. `p` is that of `-p`.
    fn prepare(&mut self, _p: Option<&Natural>) -> Result<()> {
        Ok(())
    }

    /// The flags that were given, each with whether it needs an irreducible polynomial.
    fn given(&self) -> Vec<(&'static str, bool)>;

    /// The keys of [`Section::record`] that a table has as columns.
    fn columns(&self, ramification: bool) -> Vec<&'static str>;

    /// The answer, unless nothing was asked that the subject has.
    fn answer(&self, subject: &Subject<'_>) -> Result<Option<Box<dyn Section>>>;
}

/// The answer to a group of flags.
pub trait Section {
    /// Its keys in the document.
    fn record(&self) -> Result<Record<'_>>;

    /// Its keys in one row of `factors`, counted from 0.
    fn factor_record(&self, _factor: usize) -> Result<Record<'_>> {
        Ok(Record::default())
    }

    /// Its keys in `relative`.
    fn relative_record(&self) -> Result<Record<'_>> {
        Ok(Record::default())
    }

    /// Its part of the text.
    fn describe(&self, page: &mut Page<'_>) -> Outcome;

    /// Its part of a batch's line of text.
    fn in_brief(&self) -> Option<String>;

    /// What `--plot` draws in place of the Newton polygons. The last section that has one wins.
    fn plot(&self) -> Option<Result<String>> {
        None
    }
}
