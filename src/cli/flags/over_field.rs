//! The arguments that give a polynomial over a field.

use clap::Args;
use orthopadic::text::input;
use orthopadic::{PolynomialOver, Result};

use super::field::FieldFlags;
use crate::io::failure::invalid;
use crate::io::source;

/// The part of the help that every command with such a polynomial shares.
macro_rules! polynomial_help {
    ($examples:literal) => {
        concat!(
            "With -p alone the field is Q_p. POLY has coefficients in the field, as in y^2 - pi*y + x. Its
unknown is the one name that the field does not have; failing that x, or else its only letter.

Examples:
",
            $examples
        )
    };
}
pub(crate) use polynomial_help;

#[derive(Args)]
pub struct PolynomialFlags {
    #[command(flatten)]
    field: FieldFlags,
    /// The polynomial, as text, @FILE, or - for stdin
    #[arg(value_name = "POLY")]
    polynomial: String,
}

impl PolynomialFlags {
    pub fn polynomial(&self) -> Result<PolynomialOver> {
        let (field, place) = (self.field.field()?, "the polynomial");
        let parse = |text: &str| {
            let (g, warnings) = input::polynomial_over(&field, text)?;
            match orthopadic::internal::letters(text).find(|&name| name != g.unknown()) {
                // In Q_p, x and t would be 0.
                Some(name) if self.field.is_prime_field() && g.coefficients().len() > 1 => {
                    Err(invalid(format!(
                        "there are two unknowns, `{}` and `{name}`; give a field with --poly or --field",
                        g.unknown()
                    )))
                }
                _ => Ok((g, warnings)),
            }
        };
        let (g, warnings) = source::argument(place, &self.polynomial, parse)?;
        source::warn(place, warnings);
        Ok(g)
    }
}
