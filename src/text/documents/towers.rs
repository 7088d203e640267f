//! The document of a constructed field, and the tower of any other.

use super::document::{Document, Model, Record, Setting};
use super::formula::{Formula, Shape};
use crate::construct::Tower;
use crate::field::DEFAULT_DIGITS;
use crate::{Bivariate, Element, Field, Polynomial, Result};

/// The name and version of the document that describes a field.
pub const FIELD_FORMAT: &str = "orthopadic/field/1";

impl<'a> Document<'a> {
    /// A tower with its F, which is exact or known to `precision` digits.
    ///
    /// # Errors
    /// If H to that many digits is over a limit.
    pub fn of_tower(tower: &'a Tower, f: &'a Polynomial, precision: Option<usize>) -> Result<Self> {
        let setting = Setting::of_tower(tower, f, precision)?;
        let record = Record::default()
            .with("p", tower.prime())
            .with("degree", tower.degree())
            .with("e", tower.ramification_index())
            .with("f", tower.residue_degree())
            .with("exact", precision.is_none())
            .with("precision", setting.digits)
            .with_some("seed", tower.seed())
            .with_some("root_order", tower.root_order())
            .then(setting.polynomials);
        let setting = Some(Setting { polynomials: Record::default(), ..setting });
        Ok(Self { format: FIELD_FORMAT, record, setting })
    }
}

impl<'a> Setting<'a> {
    pub(in crate::text) fn of_tower(
        tower: &'a Tower,
        f: &'a Polynomial,
        precision: Option<usize>,
    ) -> Result<Self> {
        let (p, digits) = (tower.prime(), precision.unwrap_or(DEFAULT_DIGITS));
        let h = Formula::from(tower.unramified(digits)?).in_variable("t");
        let polynomials = Record::default()
            .with(
                "unramified",
                h.modulo(p, (!tower.is_exact()).then_some(digits), tower.residue_degree()),
            )
            .with("eisenstein", Formula::from(tower.eisenstein()))
            .with_some("generator", tower.generator().map(Formula::from))
            .with("polynomial", Formula::from(f).modulo(p, precision, tower.degree()));
        let model = Model::Tower {
            unramified: tower.residue_degree() > 1,
            ramified: tower.ramification_index() > 1,
            generator: tower.generator().is_some(),
        };
        Ok(Self { polynomials, model, digits })
    }
}

/// H, G, θ and π of any field, right to some digits.
pub struct FoundTower {
    field: Field,
    digits: usize,
    h: Polynomial,
    g: Bivariate,
    /// G, if it is known exactly.
    exact: Option<Bivariate>,
    /// θ and π, in x.
    pub roots: [Element; 2],
}

impl FoundTower {
    /// The tower of a field.
    ///
    /// # Errors
    /// As [`Field::eisenstein`] and [`Field::theta_and_pi`].
    pub fn of(field: &Field, digits: usize) -> Result<Self> {
        let (g, h) = (field.eisenstein(digits)?, field.unramified(digits)?);
        let exact = field.recognized_eisenstein(&g, digits)?;
        Ok(Self { field: field.clone(), digits, h, g, exact, roots: field.theta_and_pi(digits)? })
    }

    /// H and G without their error terms.
    pub fn polynomials(&self) -> [Formula<'_>; 2] {
        let (p, [of_h, of_g]) = (self.field.prime(), self.digits());
        let g = Formula::from(self.exact.as_ref().unwrap_or(&self.g));
        [Formula::from(&self.h).in_variable("t").of_residues(p, of_h), g.of_residues(p, of_g)]
    }

    /// For H and for G, the digits to which it is right, or `None` if it is exact.
    pub fn digits(&self) -> [Option<usize>; 2] {
        let tower = self.field.construction();
        [tower.is_some_and(|tower| !tower.is_exact()), self.exact.is_none()]
            .map(|is_cut| is_cut.then_some(self.digits))
    }

    /// The keys of `analyze --tower`.
    pub fn record(&self) -> Record<'_> {
        let (p, [h, _], [of_h, _]) = (self.field.prime(), self.polynomials(), self.digits());
        let of_g = self.field.construction().is_none().then_some(self.digits);
        let (e, f) = (self.field.ramification_index(), self.field.residue_degree());
        let g = Formula::from(Shape::Nested(self.g.clone()));
        Record::default()
            .with("tower_precision", self.digits)
            .with("unramified", h.modulo(p, of_h, f))
            .with("eisenstein", of_g.into_iter().fold(g, |g, k| g.nested_modulo(p, k, (e, f))))
            .with("theta", &self.roots[0])
            .with("pi", &self.roots[1])
    }
}

/// G, and the digits to which it is right, or `None` if it is exact.
///
/// # Errors
/// As [`Field::eisenstein`].
pub fn eisenstein_of(field: &Field, digits: usize) -> Result<(Bivariate, Option<usize>)> {
    let g = field.eisenstein(digits)?;
    Ok(field.recognized_eisenstein(&g, digits)?.map_or((g, Some(digits)), |exact| (exact, None)))
}
