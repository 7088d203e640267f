//! The flags that give vectors.

use std::path::PathBuf;

use clap::Args;
use orthopadic::text::input;
use orthopadic::{Element, Field, Result};

use super::field::{FieldFlags, cut, element};
use crate::io::{progress, source};

#[derive(Args)]
pub struct VectorFlags {
    #[command(flatten)]
    field: FieldFlags,
    /// The vectors
    #[arg(value_name = "VECTOR", required_unless_present = "vectors", conflicts_with = "vectors")]
    given: Vec<String>,
    /// Read the vectors from FILE: one a line, a JSON array, or the JSON of a basis
    #[arg(long, value_name = "FILE")]
    vectors: Option<PathBuf>,
    /// Treat the vectors as known mod p^N, which keeps the numbers short
    #[arg(long, value_name = "N")]
    precision: Option<usize>,
}

impl VectorFlags {
    pub fn read(&self) -> Result<(Field, Vec<Element>)> {
        let field = self.field.field()?;
        progress::stage("reading the vectors", None);
        let vectors = match &self.vectors {
            Some(path) => {
                let vectors = source::file(path, |text| input::vectors(&field, text))?;
                vectors.into_iter().map(|vector| cut(vector, self.precision)).collect()
            }
            None => (self.given.iter().zip(1..))
                .map(|(text, k)| self.element(&field, &format!("vector {k}"), text))
                .collect::<Result<_>>(),
        };
        Ok((field, vectors?))
    }

    /// Reads an element to the precision of the vectors.
    pub fn element(&self, field: &Field, place: &str, text: &str) -> Result<Element> {
        element(field, place, text, self.precision)
    }
}
