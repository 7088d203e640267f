//! What a lattice sees of a field: entries, coordinates and weights.

use dashu_int::IBig;

use crate::error::Result;
use crate::field::element::Kind;
use crate::field::element::exact::Exact;
use crate::field::model::Task;
use crate::field::{Element, Field, Form, Uncertainty, Working};
use crate::number::polynomial::Polynomial;

/// An orthogonal basis of O, and a way to write elements with rational entries.
///
/// In [`Form::Tower`] the entries are themselves the coordinates, on the θ^i·π^j. In [`Form::X`] they
/// are the coefficients in x, and the basis is the frame's.
#[derive(Clone)]
pub(crate) struct Chart {
    field: Field,
    form: Form,
    /// Those of the question, in which the elements that it makes are written.
    letters: Form,
}

impl Field {
    /// The chart on which these elements are cheap, and exact if they can be.
    pub(crate) fn chart(&self, elements: &[&Element]) -> Result<Chart> {
        // The θ and π of an equal field may be others.
        let own =
            Vec::from_iter(elements.iter().copied().filter(|a| a.field().has_tower_like(self)));
        let letters = own.iter().map(|a| a.form()).max().unwrap_or(Form::X);
        let is_foreign = own.len() < elements.len() && self.native_form() == Form::X;
        self.chart_in(
            if is_foreign { Form::X } else { self.form_for(Task::Lattice, &own) },
            letters,
        )
    }

    /// The chart on which most elements are exact.
    pub(crate) fn exact_chart(&self) -> Result<Chart> {
        self.chart_in(self.exact_form(), self.exact_form())
    }

    fn chart_in(&self, form: Form, letters: Form) -> Result<Chart> {
        if form == Form::X {
            self.tables()?;
        }
        Ok(Chart { field: self.clone(), form, letters })
    }
}

impl Chart {
    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    pub(crate) fn form(&self) -> Form {
        self.form
    }

    /// The value of each element of the basis, in [0, e).
    pub(crate) fn weights(&self) -> Result<Vec<i64>> {
        let field = &self.field;
        Ok(match self.form {
            Form::Tower => {
                (0..field.degree()).map(|k| (k / field.residue_degree()) as i64).collect()
            }
            Form::X => field.tables()?.frame().weights.iter().map(|w| w % field.e()).collect(),
        })
    }

    /// Whether the chart is sure to be the best for this element and those that it was chosen for.
    pub(crate) fn suits(&self, a: &Element) -> bool {
        match self.form {
            Form::X => a.form().max(a.held_form()) == Form::X || self.field.has_exact_roots(),
            Form::Tower => self.field.native_form() == Form::Tower,
        }
    }

    /// The element of the basis at this place.
    pub(crate) fn axis(&self, k: usize) -> Result<Element> {
        let entries = match self.form {
            Form::Tower => Polynomial::monomial(1.into(), k),
            Form::X => self.field.frame_monomial(k)?,
        };
        self.element(entries, None)
    }

    /// At least the number of entries that [`Chart::written`] gives.
    pub(crate) fn length(&self, a: &Element) -> usize {
        match (a.kind(), self.form) {
            (Kind::Exact(Exact::X(a)), form) if form == Form::X || a.len() <= 1 => a.len(),
            (Kind::Exact(Exact::Tower(a)), Form::Tower) => {
                let last = a.coefficients().split_last();
                last.map_or(0, |(last, rest)| rest.len() * self.field.residue_degree() + last.len())
            }
            _ => self.field.degree(),
        }
    }

    /// The entries of a representative, which does not depend on the unknown part, and the bounds
    /// on what it leaves out. What has to be computed is kept in the element.
    pub(crate) fn written(&self, a: &Element) -> Result<(Polynomial, Option<Uncertainty>)> {
        let a = Working::usual(&self.field).adopt(a)?;
        match (a.kind(), self.form) {
            (Kind::Exact(Exact::X(own)), Form::X) if own.len() <= self.field.degree() => {
                Ok((own.clone(), None))
            }
            (Kind::Exact(Exact::Tower(rows)), Form::Tower) => {
                Ok((self.field.entries_of(rows), None))
            }
            _ => a.written(self.form).map(|written| (written.entries.clone(), written.error)),
        }
    }

    /// The value of the element with these entries, or `None` for zero.
    pub(crate) fn value(&self, entries: &Polynomial) -> Result<Option<i64>> {
        let field = &self.field;
        field.exact_value(&match self.form {
            Form::Tower => Exact::Tower(field.rows_of(entries)),
            Form::X => Exact::X(entries.clone()),
        })
    }

    /// Its valuation rounded down, which takes no coordinates where there is no index.
    pub(crate) fn level(&self, entries: &Polynomial) -> Result<Option<i64>> {
        let field = &self.field;
        match self.form {
            Form::Tower => Ok(entries.content_valuation(field.prime())),
            Form::X if field.depth()? == 0 => {
                Ok(field.in_y(entries).content_valuation(field.prime()))
            }
            Form::X => Ok(self.value(entries)?.map(|value| value.div_euclid(field.e()))),
        }
    }

    /// Its coordinates over p^shift, modulo p^digits, for a valuation of at least `shift`. In the
    /// tower, zeros at the end are left out.
    pub(crate) fn coordinates(
        &self,
        entries: &Polynomial,
        shift: i64,
        digits: usize,
    ) -> Result<Vec<IBig>> {
        let (field, p) = (&self.field, self.field.prime());
        if self.form == Form::Tower {
            field.check_digits(entries.len(), digits as i64, "these coordinates")?;
            let image = entries.rescaled(p, -shift, 0).truncated(p, digits as i64);
            return Ok(image.numerators().to_vec());
        }
        field.check_digits(field.degree(), digits as i64 + field.depth()?, "these coordinates")?;
        Ok(field.tables()?.coordinates(&field.in_y(entries), shift, digits))
    }

    /// The element with these entries, plus an unknown part.
    pub(crate) fn element(
        &self,
        entries: Polynomial,
        error: Option<Uncertainty>,
    ) -> Result<Element> {
        let working = Working::usual(&self.field);
        let made = match self.form {
            Form::Tower => working.bivariate(self.field.rows_of(&entries), error),
            Form::X => working.polynomial(entries, error),
        };
        Ok(made?.in_letters(self.letters))
    }
}
