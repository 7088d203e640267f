//! The flags that give a field, and vectors in it.

use std::path::PathBuf;
use std::sync::Once;

use clap::Args;
use orthopadic::text::input;
use orthopadic::text::output::DEFAULT_DIGITS;
use orthopadic::{Element, Field, Result};

use crate::io::{progress, source};

/// The part of the help that every command with a field shares.
macro_rules! field_help {
    ($examples:literal) => {
        concat!(
            "An element is an expression in x, or a list with the constant term first, given as text,
@FILE, or - for stdin. In a constructed field it may also use t (θ) and pi (π).

Examples:
",
            $examples
        )
    };
}
pub(crate) use field_help;

#[derive(Args)]
pub struct FieldFlags {
    /// The prime, such as 3 or 2^127-1
    #[arg(short, long = "prime", value_name = "P", required_unless_present = "field")]
    p: Option<String>,
    /// The field is Q_p[x]/(POLY)
    #[arg(
        long,
        value_name = "POLY",
        allow_hyphen_values = true,
        required_unless_present = "field"
    )]
    poly: Option<String>,
    /// The field is the one that construct or analyze wrote to FILE as JSON
    #[arg(long, value_name = "FILE", conflicts_with_all = ["p", "poly"])]
    field: Option<PathBuf>,
}

impl FieldFlags {
    pub fn field(&self) -> Result<Field> {
        progress::stage("building the field", None);
        let (Some(p), Some(text)) = (&self.p, &self.poly) else {
            return source::file(&self.field.clone().unwrap_or_default(), Field::from_json);
        };
        Field::new(&source::prime(p)?, &source::polynomial("--poly", text)?)
    }
}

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
                let vectors = source::file(path, |text| {
                    let vectors = input::vectors(&field, text)?;
                    vectors.iter().for_each(|vector| note_cut_roots(text, vector));
                    Ok(vectors)
                })?;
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

/// Reads an argument that is an element, to at most these digits.
pub fn element(field: &Field, place: &str, text: &str, digits: Option<usize>) -> Result<Element> {
    let parse = |text: &str| field.parse(text).inspect(|a| note_cut_roots(text, a));
    cut(source::argument(place, text, parse)?, digits)
}

/// Says, once, why a text with no error term is not exact in an exact field.
fn note_cut_roots(text: &str, element: &Element) {
    static NOTE: Once = Once::new();
    if !element.is_exact() && element.field().defining_polynomial().is_exact() {
        NOTE.call_once(|| {
            if !text.contains(['O', '"']) {
                progress::note(&format!(
                    "note: t and pi have {DEFAULT_DIGITS} digits in a field this large; for more, \
                     construct it with --precision N"
                ));
            }
        });
    }
}

/// The element to the digits of `--precision`, if that was given.
fn cut(element: Element, digits: Option<usize>) -> Result<Element> {
    let Some(digits) = digits else { return Ok(element) };
    element.with_precision(digits).map_err(|error| error.at("--precision"))
}
