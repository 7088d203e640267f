//! The flags that give a field, and vectors in it.

use std::path::PathBuf;

use clap::Args;
use orthopadic::text::input;
use orthopadic::{Element, Field, Natural, Result};

use crate::io::{progress, source};

/// The part of the help that every command with a field shares.
macro_rules! field_help {
    ($examples:literal) => {
        concat!(
            "An element is an expression in x, or a list with the constant term first, given as text,
@FILE, or - for stdin. It may use pi, a uniformizer, and in a constructed field t (θ).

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
        of_polynomial(&source::prime(p)?, text)
    }
}

/// The field of `--poly`, which keeps the name of its variable.
pub fn of_polynomial(p: &Natural, text: &str) -> Result<Field> {
    let reading = source::polynomial("--poly", text, p)?;
    let field = Field::new(p, &reading.polynomial)?;
    Ok(reading.variable.iter().fold(field, |field, name| field.with_variable(name)))
}

/// Reads an argument that is an element, to at most these digits.
pub fn element(field: &Field, place: &str, text: &str, digits: Option<usize>) -> Result<Element> {
    let parse = |text: &str| input::element_with_warnings(field, text);
    let (element, warnings) = source::argument(place, text, parse)?;
    source::warn(place, warnings);
    cut(element, digits)
}

/// The element to the digits of `--precision`, if that was given.
pub fn cut(element: Element, digits: Option<usize>) -> Result<Element> {
    let Some(digits) = digits else { return Ok(element) };
    element.with_precision(digits).map_err(|error| error.at("--precision"))
}
