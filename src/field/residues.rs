//! The residue field F_p\[t\]/(H), and the ways down to it and up from it.

use dashu_int::{IBig, UBig};

use super::towers::Layout;
use super::{Element, Field, Form, Uncertainty};
use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::int;
use crate::error::Result;
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;

impl Field {
    /// The residue field, whose coordinates are on the powers of θ.
    pub(super) fn residue_field(&self) -> Result<&Extension> {
        self.parts.residue_field.get_or_try(|| {
            let prime = Extension::prime(self.prime());
            Ok(prime.adjoin(&self.modulo_p(&prime, self.unramified(1)?.numerators())).0)
        })
    }

    /// The images of integers in a field of characteristic p.
    pub(super) fn modulo_p(&self, field: &Extension, integers: &[IBig]) -> Vec<Residue> {
        integers.iter().map(|c| field.element(&[int::residue(c, self.prime())])).collect()
    }

    /// The residue with at most f integers for its coordinates.
    pub(super) fn residue_with(&self, coordinates: &[IBig]) -> Result<Residue> {
        let digits: Vec<UBig> = coordinates.iter().map(|c| int::residue(c, self.prime())).collect();
        Ok(self.residue_field()?.element(&digits))
    }

    /// The form in which residues are cheap. That is the tower, unless it has yet to be found and
    /// the first f elements of the frame's basis have the residues of the powers of θ.
    pub(super) fn residue_form(&self) -> Result<Form> {
        let is_dear = self.tower().is_none() && self.layout()? == Layout::Other;
        let has_theta = || self.residue_generator().map(|(_, unit)| unit.len() <= 2);
        Ok(if is_dear && has_theta()? { Form::X } else { Form::Tower })
    }

    /// Σ c_j(θ)·π^j, for the c_j with digits in [0, p) that have these residues, to this value.
    pub(super) fn lift_residues(
        &self,
        form: Form,
        rows: &[Residue],
        value: i64,
    ) -> Result<Element> {
        let k = self.residue_field()?;
        let rows = rows.iter().map(|c| Polynomial::from_integers(k.digits(c))).collect();
        let exact = self.wrap(form, super::exact::Exact::Tower(Bivariate::new(rows)));
        Ok(self.wrap(form, exact.approximation(form, Uncertainty::of_value(value))?))
    }
}

impl Element {
    /// For an integer with a known residue, the residues of its first coefficients as a polynomial
    /// in π: at least one, and at most `most`. Those past its precision mean nothing.
    pub(super) fn leading_residues(&self, most: usize) -> Result<Vec<Residue>> {
        let (field, form) = (self.field(), self.field().residue_form()?);
        let count = if form == Form::X { 1 } else { most.min(field.ramification_index()) };
        let a = self.approximation(form, Uncertainty::of_value(count as i64))?;
        let error = a.error.value;
        if error <= 0 {
            return Err(field.wrap(form, a).undetermined("its residue"));
        }
        let mut entries = Vec::new();
        if a.known_value().is_some() {
            entries = a.ring.scalars().lift_all(&a.residues);
            if form == Form::X {
                let scaled = Polynomial::integral(entries);
                entries = field.tables()?.coordinates(&scaled, a.ring.guard() as i64, 1);
            }
        }
        entries.resize(count.min(error as usize) * field.residue_degree(), IBig::ZERO);
        entries.chunks(field.residue_degree()).map(|row| field.residue_with(row)).collect()
    }

    /// The residue of an integer.
    pub(super) fn leading_residue(&self) -> Result<Residue> {
        Ok(self.leading_residues(1)?.swap_remove(0))
    }
}
