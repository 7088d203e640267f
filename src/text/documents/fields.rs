//! Fields and their elements in documents.

use super::document::{Document, Model, Record, Setting, Value};
use super::formula::Formula;
use super::notation::Notation;
use super::{DEFAULT_DIGITS, FIELD_FORMAT};
use crate::number::polynomial::rational_valuation;
use crate::text::export::Language;
use crate::{Analysis, Element, Field, Result};

impl Field {
    /// The field as JSON, which [`Field::from_json`] and the command's `--field` read.
    ///
    /// # Errors
    /// If the text would be over the limit on memory.
    pub fn to_json(&self) -> Result<String> {
        self.written(|document, out| document.write_json(out))
    }

    /// A program that defines `p` and `F`, and `G` and `H` for a constructed field. In Sage and
    /// Magma it also builds the field `K` with its generator `zeta`, as a tower where one is known.
    ///
    /// # Errors
    /// As [`Field::to_json`].
    ///
    /// ```
    /// use orthopadic::text::Language;
    ///
    /// let field = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
    /// assert!(field.export(Language::Gp)?.contains("F = Polrev([-3, 0, 1], 'x);"));
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn export(&self, language: Language) -> Result<String> {
        self.written(|document, out| document.export(out, language))
    }

    fn written(
        &self,
        write: impl FnOnce(Document<'_>, &mut Vec<u8>) -> std::io::Result<()>,
    ) -> Result<String> {
        let (f, mut text) = (self.polynomial(), Vec::new());
        let bytes = f.len() as f64 * (40.0 + f.bits() as f64);
        crate::runtime::limits::check_memory(bytes, "the text of this field")?;
        write(Document::of_field(self)?, &mut text).expect("a field has no streamed value to fail");
        Ok(String::from_utf8(text).expect("documents are UTF-8"))
    }
}

impl<'a> Document<'a> {
    /// What defines a field.
    ///
    /// # Errors
    /// As [`Document::of_tower`].
    pub fn of_field(field: &'a Field) -> Result<Self> {
        if let Some(tower) = field.tower() {
            return Ok(Self::of_tower(tower, field.polynomial(), field.precision())?
                .with_variable(field.variable()));
        }
        let record = Record::default()
            .with("p", field.prime())
            .with("degree", field.degree())
            .with("e", field.ramification_index())
            .with("f", field.residue_degree())
            .with("exact", field.defining_polynomial().is_exact())
            .with("polynomial", Formula::from(field.defining_polynomial()));
        let setting = Some(Setting::of_analysis(field.framed()?));
        Ok(Self { format: FIELD_FORMAT, record, setting }.with_variable(field.variable()))
    }

    /// With the name in which the polynomial was written, unless that is x.
    #[must_use]
    pub fn with_variable(self, name: Option<&str>) -> Self {
        self.with_some("variable_name", name.filter(|&name| name != "x"))
    }

    /// The start of a result within a field, which an export defines too.
    ///
    /// # Errors
    /// As [`Document::of_tower`].
    pub fn within(format: &'static str, field: &'a Field) -> Result<Self> {
        let setting = match field.tower() {
            Some(tower) => Setting::of_tower(tower, field.polynomial(), field.precision())?,
            None => Setting {
                polynomials: Record::default()
                    .with("polynomial", Formula::from(field.defining_polynomial())),
                ..Setting::of_analysis(field.framed()?)
            },
        };
        let record = Record::default()
            .with("p", field.prime())
            .with("degree", field.degree())
            .with("field_id", field.id());
        Ok(Self { format, record, setting: Some(setting) })
    }
}

impl Setting<'_> {
    /// For an irreducible polynomial, in a document that has it.
    pub(in crate::text) fn of_analysis(analysis: &Analysis) -> Self {
        let (p, n, factor) = (analysis.prime(), analysis.degree(), &analysis.factors()[0]);
        let f = analysis.polynomial().center();
        let value = |k| rational_valuation(&f.coefficient(k), p);
        let is_maximal = analysis.polynomial().is_exact() && analysis.index() == Some(0) && n > 1;
        let is_eisenstein = || value(0) == Some(1) && factor.ramification_index() == n;
        let is_extension = is_maximal && (factor.ramification_index() == 1 || is_eisenstein());
        // A deep or wild field takes that many more digits of F to tell from its neighbours.
        let depth = factor.frame().last().map_or(0, |(key, v)| {
            v.ceiling_in(n / (key.len() - 1)).unwrap_or(0).unsigned_abs() as usize
        });
        Self {
            polynomials: Record::default(),
            model: if is_extension { Model::Extension } else { Model::Quotient },
            digits: DEFAULT_DIGITS + depth + 2 * analysis.discriminant_valuation() as usize / n,
        }
    }
}

/// About `width` characters of an element, with its error term, or `None` if the whole fits.
pub fn abridged_element(element: &Element, width: usize) -> Option<String> {
    let error = (!element.is_exact()).then(|| format!(" + {}", element.error_term()));
    let error = Notation::Plain.shorten_numbers(&error.unwrap_or_default());
    Some(Formula::from(element.polynomial()).abridged(width.saturating_sub(error.len()))? + &error)
}

impl From<&Element> for Value<'_> {
    fn from(element: &Element) -> Self {
        let (field, representative) = (element.field(), element.polynomial().clone().into());
        match element.precision() {
            None => Self::Formula(representative),
            Some(digits) => Self::Inexact {
                representative,
                digits,
                error: element.error_valuation(),
                field: (field.prime().clone(), field.degree()),
            },
        }
    }
}
