//! What a lattice sees of a field: entries, coordinates and weights.

use dashu_int::IBig;

use super::element::Kind;
use super::exact::Exact;
use super::{Element, Field, Form, Uncertainty, Working};
use crate::arith::poly;
use crate::error::Result;
use crate::number::polynomial::Polynomial;

/// An orthogonal basis of O, and a way to write elements with rational entries.
///
/// In [`Form::Tower`] the entries are themselves the coordinates, on the θ^i·π^j. In [`Form::X`] they
/// are the coefficients in x, and the basis is the frame's.
#[derive(Clone)]
pub(crate) struct Chart {
    field: Field,
    form: Form,
}

impl Field {
    /// The chart on which these elements are cheap.
    pub(crate) fn chart(&self, elements: &[&Element]) -> Result<Chart> {
        let in_tower = |a: &&Element| a.form() == Form::Tower && a.field().tower() == self.tower();
        // Where θ and π are exact in x, either chart will do, and a lattice keeps its answers in x.
        let is_worth = self.tower().is_some() && !self.has_exact_roots();
        let form = if is_worth && elements.iter().any(in_tower) { Form::Tower } else { Form::X };
        if form == Form::X {
            self.tables()?;
        }
        Ok(Chart { field: self.clone(), form })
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

    /// The entries of a representative, which does not depend on the unknown part, and the bounds
    /// on what it leaves out. Both are kept in the element.
    pub(crate) fn written(&self, a: &Element) -> Result<(Polynomial, Option<Uncertainty>)> {
        let a = Working::usual(&self.field).adopt(a)?;
        if let (Kind::Exact(Exact::X(own)), Form::X) = (a.kind(), self.form)
            && own.len() <= self.field.degree()
        {
            return Ok((own.clone(), None));
        }
        a.written(self.form).map(|written| (written.entries.clone(), written.error))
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

    /// Its n coordinates over p^shift, modulo p^digits, for a valuation of at least `shift`.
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
            return Ok(poly::padded(image.numerators().to_vec(), field.degree()));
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
        match self.form {
            Form::Tower => working.bivariate(self.field.rows_of(&entries), error),
            Form::X => working.polynomial(entries, error),
        }
    }
}
