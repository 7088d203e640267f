//! Documents as programs for GP, Sage and Magma: an assignment for each entry.
//!
//! Polynomials are lists of coefficients, since each system's parser gives up on a long sum.

mod programs;

use std::io::{self, Write};

use crate::text::documents::coefficients::{push_rational, write_coefficients, write_joined};
use crate::text::documents::document::{Document, Record, Value};
use crate::text::documents::formula::{Formula, Shape};
use crate::text::documents::json::quoted;
use crate::text::documents::notation::printable;
use crate::{Natural, Padic};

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
        _ => key,
    }
}

impl Document<'_> {
    /// Writes a program that defines a variable for each entry.
    ///
    /// # Errors
    /// As [`Document::write_json`].
    pub fn export(self, out: &mut dyn Write, language: Language) -> io::Result<()> {
        let (mut entries, mut field) = (self.record.0, None);
        if let Some(setting) = self.setting {
            entries.splice(1..1, setting.polynomials.0);
            field = Some((setting.model, setting.digits));
        }
        language.start(out, self.format)?;
        for (key, value) in entries {
            // GP ends a statement at the end of a line, unless it is within braces.
            let braces = language == Language::Gp && matches!(value, Value::Stream(_));
            let open = if braces { "{" } else { "" };
            write!(out, "{open}{} {} ", variable(key), language.pick(["=", "=", ":="]))?;
            let mut writer = Writer { language, columns: Vec::new() };
            writer.value(out, value)?;
            write!(out, "{}{}", language.pick([";", "", ";"]), if braces { "}" } else { "" })?;
            if !writer.columns.is_empty() && language != Language::Sage {
                write!(out, " {} each row is [{}]", language.comment(), writer.columns.join(", "))?;
            }
            writeln!(out)?;
        }
        let field = field.map(|(model, digits)| programs::field(language, model, digits));
        out.write_all(field.unwrap_or_default().as_bytes())
    }
}

impl Language {
    /// Starts a program whose list `rows` grows by each [`Language::write_row`].
    ///
    /// # Errors
    /// Those of `out`.
    #[doc(hidden)]
    pub fn start_rows(self, out: &mut dyn Write, format: &str) -> io::Result<()> {
        self.start(out, format)?;
        writeln!(out, "{}", self.pick(["rows = List();", "rows = []", "rows := [* *];"]))
    }

    /// Writes the statement that adds a record to `rows`.
    ///
    /// # Errors
    /// As [`Document::write_json`].
    #[doc(hidden)]
    pub fn write_row(self, out: &mut dyn Write, record: Record<'_>) -> io::Result<()> {
        write!(out, "{}", self.pick(["{listput(~rows, ", "rows.append(", "Append(~rows, "]))?;
        Writer { language: self, columns: Vec::new() }.record(out, record)?;
        writeln!(out, "{}", self.pick([");}", ")", ");"]))
    }

    fn start(self, out: &mut dyn Write, format: &str) -> io::Result<()> {
        write!(out, "{} {format}\n{}", self.comment(), programs::helpers(self))
    }

    fn comment(self) -> &'static str {
        self.pick([r"\\", "#", "//"])
    }

    /// The choice for this language, of those for GP, Sage and Magma.
    pub(super) fn pick<T: Copy>(self, choices: [T; 3]) -> T {
        choices[self as usize]
    }

    fn error_term(self, p: &Natural, k: i64) -> String {
        match self {
            Self::Gp | Self::Sage => format!(" + O({p}^{k})"),
            Self::Magma => format!(" + ErrorTerm({p}, {k})"),
        }
    }

    fn string(self, text: &str) -> String {
        // GP and Magma have no escape for a control character, so the string holds its name.
        if self == Self::Sage { quoted(text) } else { quoted(&printable(text)) }
    }
}

struct Writer {
    language: Language,
    /// The keys of the rows, which only Sage writes beside their values.
    columns: Vec<&'static str>,
}

impl Writer {
    fn value(&mut self, out: &mut dyn Write, value: Value<'_>) -> io::Result<()> {
        let language = self.language;
        let mut word = |choices| out.write_all(language.pick::<&str>(choices).as_bytes());
        match value {
            Value::Flag(true) => word(["1", "True", "true"]),
            Value::Flag(false) => word(["0", "False", "false"]),
            Value::Valuation(v) if v.is_infinite() => word(["+oo", "Infinity", "Infinity()"]),
            Value::Valuation(v) => write!(out, "{v}"),
            Value::Count(count) => write!(out, "{count}"),
            Value::Text(text) => out.write_all(language.string(&text).as_bytes()),
            Value::Number(value) => self.number(out, &Padic { value, precision: None }, None),
            Value::Numbers(list) => {
                self.list(out, list, ", ", |this, out, x| this.value(out, Value::Number(x.clone())))
            }
            Value::Padic(x, p) => self.number(out, &x, Some(&p)),
            Value::Padics(list, p) => {
                self.list(out, list, ", ", |this, out, x| this.number(out, &x, Some(&p)))
            }
            Value::Formula(f) => self.formula(out, &f),
            Value::Inexact { representative, digits, field: (p, n), .. } => {
                self.formula(out, &representative.known_digits(&p, digits, n))
            }
            Value::List(items) => self.list(out, items, ", ", Self::value),
            Value::Stream(items) => self.list(out, items, ",\n  ", |this, out, item| {
                this.value(out, item.map_err(io::Error::other)?)
            }),
            Value::Row(row) if language != Language::Sage => {
                self.columns = row.0.iter().map(|(key, _)| *key).collect();
                self.list(out, row.0, ", ", |this, out, (_, value)| this.value(out, value))
            }
            Value::Row(record) => self.record(out, record),
        }
    }

    fn list<T>(
        &mut self,
        out: &mut dyn Write,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, &mut dyn Write, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let [open, close] = self.language.pick([["[", "]"], ["[", "]"], ["[* ", " *]"]]);
        out.write_all(open.as_bytes())?;
        write_joined(out, items, separator, |out, item| write(self, out, item))?;
        out.write_all(close.as_bytes())
    }

    fn record(&mut self, out: &mut dyn Write, record: Record<'_>) -> io::Result<()> {
        let [open, within, between, close] = self.language.pick([
            ["Map(Mat([", ", ", "; ", "]))"],
            ["{", ": ", ", ", "}"],
            ["[* <", ", ", ">, <", "> *]"],
        ]);
        out.write_all(open.as_bytes())?;
        write_joined(out, record.0, between, |out, (key, value)| {
            write!(out, "\"{key}\"{within}")?;
            self.value(out, value)
        })?;
        out.write_all(close.as_bytes())
    }

    fn number(&self, out: &mut dyn Write, x: &Padic, p: Option<&Natural>) -> io::Result<()> {
        let mut text = Vec::new();
        push_rational(&mut text, &x.value);
        let error = p.zip(x.precision).map(|(p, k)| self.language.error_term(p, k));
        // Python refuses a literal of thousands of digits, so a long number goes as a string.
        let as_string = self.language == Language::Sage && (error.is_some() || text.len() > 1000);
        let [open, close] = if as_string { ["_number(\"", "\")"] } else { ["", ""] };
        out.write_all(open.as_bytes())?;
        out.write_all(&text)?;
        write!(out, "{}{close}", error.unwrap_or_default())
    }

    fn formula(&self, out: &mut dyn Write, f: &Formula<'_>) -> io::Result<()> {
        let (language, x) = (self.language, f.variable);
        if let Shape::Nested(rows) = &f.shape {
            match language {
                Language::Gp => write!(out, "Polrev([")?,
                Language::Sage => write!(out, "PolynomialRing(QQ[\"t\"], \"{x}\")([")?,
                Language::Magma => write!(out, "Polynomial([")?,
            }
            write_joined(out, rows.coefficients(), ", ", |out, c| {
                self.formula(out, &Formula::from(c).in_variable("t"))
            })?;
            return if language == Language::Gp {
                write!(out, "], '{x})")
            } else {
                write!(out, "])")
            };
        }
        let open = match (language, f.prime()) {
            (Language::Gp, _) => "Polrev([",
            (Language::Sage, _) => "_polynomial(\"",
            (Language::Magma, None) => "Polynomial([Rationals() | ",
            (Language::Magma, Some(_)) => "Polynomial([",
        };
        out.write_all(open.as_bytes())?;
        let error = |k| f.prime().map(|p| language.error_term(p, k)).unwrap_or_default();
        write_coefficients(out, f, ", ", &error)?;
        match language {
            Language::Gp => write!(out, "], '{x})"),
            Language::Sage => write!(out, "\", \"{x}\")"),
            Language::Magma => write!(out, "])"),
        }
    }
}
