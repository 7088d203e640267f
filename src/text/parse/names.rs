//! What names and functions mean in a field.

use super::elements::{Elements, Value};
use super::parser::Algebra;
use super::polynomials::{THETA, second_variable, unknown_function, with_exponent};
use super::scanner::{GREEK_LETTERS, abridged};
use crate::error::{Result, ensure, error};
use crate::{Element, Field};

/// The spellings of π.
pub(super) const PI: [&str; 4] = ["pi", "π", "varpi", "ϖ"];

#[derive(Clone)]
pub(super) enum Meaning {
    Generator,
    Prime,
    Element(Element),
}

/// The names that a field has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Generator,
    Prime,
    Theta,
    Pi,
}

/// The names met so far in the texts of one field.
pub(super) struct Names<'a> {
    field: &'a Field,
    /// Each is found once.
    meanings: Vec<(Known, Meaning)>,
    /// The first name that stood for the generator.
    generator: Option<String>,
}

impl<'a> Names<'a> {
    pub(super) fn new(field: &'a Field) -> Self {
        Self { field, meanings: Vec::new(), generator: None }
    }

    /// The field's own variable wins over every other meaning.
    fn known(&self, name: &str) -> Option<Known> {
        Some(match name {
            _ if self.field.variable() == Some(name) => Known::Generator,
            "x" => Known::Generator,
            "zeta" | "ζ" if self.field.tower().is_some() => Known::Generator,
            "p" => Known::Prime,
            _ if THETA.contains(&name) => Known::Theta,
            _ if PI.contains(&name) => Known::Pi,
            _ => return None,
        })
    }

    fn meaning(&self, known: Known) -> Result<Meaning> {
        let (field, is_tower) = (self.field, self.field.tower().is_some());
        Ok(match known {
            Known::Generator => Meaning::Generator,
            Known::Prime => Meaning::Prime,
            Known::Theta => {
                ensure!(
                    is_tower,
                    Invalid,
                    "this name stands for θ in a constructed field, and this field was given by a \
                     polynomial; write its root as x"
                );
                Meaning::Element(field.theta()?)
            }
            Known::Pi => {
                Meaning::Element(if is_tower { field.pi()? } else { field.uniformizer()? })
            }
        })
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.known(name).is_some() || self.generator.as_deref() == Some(name)
    }

    pub(super) fn resolve(&mut self, name: &str) -> Result<Meaning> {
        let known = self.known(name);
        ensure!(
            known.is_some() || name != "T" || self.field.tower().is_none(),
            Invalid,
            "`T` may be meant for θ or for the generator; a constructed field has x, t and pi"
        );
        if known.is_none() && !may_name_generator(name) {
            let hint = match with_exponent(name) {
                Some(power) => format!("write a power as {power}"),
                None => "write the generator as x, and start a title or a note with #".into(),
            };
            return Err(error!(Invalid, "`{}` is not a known name; {hint}", abridged(name)));
        }
        if known.is_none_or(|known| known == Known::Generator) {
            // A stray name beside the generator's own is meant as something else.
            let first = self.generator.get_or_insert_with(|| name.into()).clone();
            if first != name && (known.is_none() || self.known(&first).is_none()) {
                return Err(second_variable(&first, name));
            }
        }
        let known = known.unwrap_or(Known::Generator);
        if let Some((_, meaning)) = self.meanings.iter().find(|(found, _)| *found == known) {
            return Ok(meaning.clone());
        }
        let meaning = self.meaning(known)?;
        self.meanings.push((known, meaning.clone()));
        Ok(meaning)
    }

    pub(super) fn warning(&self) -> Option<String> {
        let stray = self.generator.as_deref().filter(|name| self.known(name).is_none())?;
        let own = self.field.variable().unwrap_or("x");
        Some(format!(
            "the field has no name `{}`, so it was read as {}",
            abridged(stray),
            abridged(own)
        ))
    }
}

/// One letter, the name of a Greek one, or Magma's `$.1`. A word is more likely a title or a slip,
/// and I or e a constant.
fn may_name_generator(name: &str) -> bool {
    (name.chars().count() == 1 && !"iIeEO".contains(name))
        || name.ends_with(".1")
        || GREEK_LETTERS.split(' ').any(|letter| letter == name)
}

/// The functions of elements.
pub(super) fn call(
    algebra: &mut Elements<'_>,
    function: &str,
    arguments: Vec<Value>,
) -> Result<Value> {
    match (function, &arguments[..]) {
        // GP prints an element so.
        ("Mod", [a, Value::Polynomial(modulus)]) => {
            let modulus = algebra.arithmetic().polynomial(modulus.clone())?;
            ensure!(
                modulus.center() == algebra.field.polynomial(),
                Invalid,
                "this modulus is not the polynomial of the field"
            );
            Ok(a.clone())
        }
        _ => Err(unknown_function(function)),
    }
}
