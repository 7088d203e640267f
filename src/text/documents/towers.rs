//! The document of a constructed field.

use super::document::{Document, Model, Record, Setting};
use super::formula::Formula;
use crate::construct::Tower;
use crate::field::DEFAULT_DIGITS;
use crate::{Polynomial, Result};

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
