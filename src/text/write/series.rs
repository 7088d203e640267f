//! Many results in one file, each written as soon as it is known.

use std::io::{self, Write};

use super::{csv, latex};
use crate::text::Language;
use crate::text::documents::document::Document;

/// How each result becomes a row.
pub enum Series {
    /// A line of JSON.
    Json,
    /// A statement that adds it to the list `rows`.
    Program(Language),
    /// A line of CSV, with the entries that have these keys.
    Csv(Vec<&'static str>),
    /// A row of a `tabular`, with the entries that have these keys.
    Latex(Vec<&'static str>),
}

impl Series {
    /// Writes what comes before the rows. `format` names the whole.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn start(&self, out: &mut dyn Write, format: &str) -> io::Result<()> {
        match self {
            Self::Json => Ok(()),
            Self::Program(language) => language.start_rows(out, format),
            Self::Csv(columns) => csv::write_header(out, columns),
            Self::Latex(columns) => latex::write_header(out, format, columns),
        }
    }

    /// Writes one result.
    ///
    /// # Errors
    /// As [`Document::write_json`].
    pub fn write(&self, out: &mut dyn Write, document: Document<'_>) -> io::Result<()> {
        match self {
            Self::Json => document.write_json_line(out),
            Self::Program(language) => language.write_row(out, document.into_record()),
            Self::Csv(columns) => csv::write_row(out, document.into_record(), columns),
            Self::Latex(columns) => latex::write_row(out, document.into_record(), columns),
        }
    }

    /// What comes after the rows.
    pub fn end(&self) -> &'static str {
        if matches!(self, Self::Latex(_)) { latex::END_OF_TABLE } else { "" }
    }
}
