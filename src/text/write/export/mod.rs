//! Documents as programs for GP, Sage and Magma: an assignment for each entry.
//!
//! Polynomials are lists of coefficients, since each system's parser gives up on a long sum.

mod programs;
mod values;

use std::io::{self, Write};

use crate::Field;
use crate::field::DEFAULT_DIGITS;
use crate::text::documents::Formula;
use crate::text::documents::document::{Document, Model, Record, Value};
use programs::Recipe;
use values::Writer;

/// A computer algebra system to export to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// PARI/GP.
    Gp,
    /// SageMath.
    Sage,
    /// Magma. This export has not been run in Magma.
    Magma,
}

/// The variable that holds an entry. It is the same in each language, and reserved in none.
fn variable(key: &'static str) -> &'static str {
    match key {
        "polynomial" => "F",
        "eisenstein" => "G",
        "unramified" => "H",
        "theta" => "theta_x",
        "pi" => "pi_x",
        "precision" => "prec",
        "valuation" => "element_valuation",
        "norm" => "element_norm",
        "trace" => "element_trace",
        "charpoly" => "element_charpoly",
        "teichmuller" => "teichmuller_lift",
        "divisors" => "elementary_divisors",
        "matrix" => "M",
        "base" => "base_x",
        "root" => "root_x",
        "roots" => "field_roots",
        "factor" => "factor_number",
        _ => key,
    }
}

impl Document<'_> {
    /// Writes a program that defines a variable for each entry.
    ///
    /// # Errors
    /// As [`Document::write_json`].
    pub fn export(self, out: &mut dyn Write, language: Language) -> io::Result<()> {
        let (mut entries, matrices, mut model) = (self.record.0, self.record.1, None);
        let mut writer = Writer::new(language, DEFAULT_DIGITS);
        if let Some(setting) = self.setting {
            entries.splice(1..1, setting.polynomials.0);
            (model, writer) = (Some(setting.model), Writer::new(language, setting.digits));
        }
        language.start(out, self.format)?;
        for (key, value) in entries {
            let has_lines = matches!(value, Value::Stream(_) | Value::Record(_));
            writer.assign(out, variable(key), has_lines, |this, out| this.value(out, value))?;
        }
        for (key, matrix) in matrices {
            writer.assign(out, variable(key), true, |this, out| this.matrix(out, matrix))?;
        }
        // GP has no type for a field: there an element `a` is `Mod(a, F)`.
        let Some(model) = model.filter(|_| language != Language::Gp) else { return Ok(()) };
        let recipe = match model {
            Model::Prime => Recipe::Prime,
            Model::Extension => Recipe::Extension,
            Model::Tower { unramified, ramified, generator } => {
                Recipe::Tower { unramified, ramified, generator, prefix: "", known: None }
            }
            Model::Found(field) => writer.tower(out, &field().map_err(io::Error::other)?)?,
        };
        out.write_all(programs::field(language, recipe, &writer.needs).as_bytes())
    }
}

impl Writer {
    /// Defines H, G and x in the tower, under names that no entry has, to the digits of the reader's Q_p.
    fn tower(&mut self, out: &mut dyn Write, field: &Field) -> io::Result<Recipe> {
        let ((h, g, x), digits) = match field.presented(self.needs.digits) {
            Ok(found) => found,
            Err(cause) => return Ok(Recipe::Quotient(cause.cause().into())),
        };
        let formulas = [Formula::from(h).in_variable("t"), (&g).into(), (&x).into()];
        for (name, f) in ["tower_H", "tower_G", "tower_generator"].into_iter().zip(formulas) {
            self.assign(out, name, false, |this, out| this.value(out, f.into()))?;
        }
        let (unramified, ramified) = (field.residue_degree() > 1, field.ramification_index() > 1);
        let known = (digits < self.needs.digits).then_some(digits);
        Ok(Recipe::Tower { unramified, ramified, generator: true, prefix: "tower_", known })
    }
}

impl Language {
    /// Starts a program whose list `rows` grows by each [`Language::write_row`].
    pub(crate) fn start_rows(self, out: &mut dyn Write, format: &str) -> io::Result<()> {
        self.start(out, format)?;
        writeln!(out, "{}", self.pick(["rows = List();", "rows = []", "rows := [* *];"]))
    }

    /// Writes the statement that adds a record to `rows`.
    pub(crate) fn write_row(self, out: &mut dyn Write, record: Record<'_>) -> io::Result<()> {
        write!(out, "{}", self.pick(["{listput(~rows, ", "rows.append(", "Append(~rows, "]))?;
        Writer::new(self, DEFAULT_DIGITS).record(out, record)?;
        writeln!(out, "{}", self.pick([");}", ")", ");"]))
    }

    fn start(self, out: &mut dyn Write, format: &str) -> io::Result<()> {
        write!(out, "{} {format}\n{}", self.comment(), programs::helpers(self))
    }

    fn comment(self) -> &'static str {
        self.pick([r"\\", "#", "//"])
    }

    /// The choice for this language, of those for GP, Sage and Magma.
    pub(crate) fn pick<T: Copy>(self, choices: [T; 3]) -> T {
        choices[self as usize]
    }
}
