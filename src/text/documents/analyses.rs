//! The document of an analysis.

use super::document::{Document, Record, Setting, Value};
use super::formula::Formula;
use crate::{Analysis, Field, Polynomial};

/// The name and version of the document that describes an analysis.
pub const ANALYSIS_FORMAT: &str = "orthopadic/analysis/1";
/// Those of the document with Round 2's part of an analysis.
pub const ROUND2_FORMAT: &str = "orthopadic/round2/1";

impl<'a> Document<'a> {
    /// The invariants of a polynomial, and its factors to some digits if they are given.
    pub fn of_analysis(analysis: &'a Analysis, lifted: Option<(&'a [Polynomial], usize)>) -> Self {
        Self::of_analysis_with(analysis, lifted, |_| Ok(Record::default()))
    }

    /// The same, with more keys for each factor.
    pub fn of_analysis_with(
        analysis: &'a Analysis,
        lifted: Option<(&'a [Polynomial], usize)>,
        more: impl Fn(usize) -> crate::Result<Record<'a>> + 'a,
    ) -> Self {
        let (p, digits) = (analysis.prime(), lifted.map(|(_, digits)| digits));
        let factors = analysis.factors().iter().enumerate().map(move |(k, factor)| {
            let lift =
                lifted.map(|(all, _)| Formula::from(&all[k]).modulo(p, digits, factor.degree()));
            Ok(Record::default()
                .with("degree", factor.degree())
                .with("e", factor.ramification_index())
                .with("f", factor.residue_degree())
                .with("multiplicity", factor.multiplicity())
                .with_some("polynomial", lift)
                .then(more(k)?))
        });
        let record = Record::default()
            .with("p", p)
            .with("degree", analysis.degree())
            .with("polynomial", Formula::from(analysis.polynomial()))
            .with("irreducible", analysis.is_irreducible())
            .with("discriminant_valuation", analysis.discriminant_valuation())
            .with_some("index", analysis.index())
            .with_some("precision", digits)
            .with("factors", Value::table(factors));
        let document = Self::new(ANALYSIS_FORMAT, record);
        if !analysis.is_irreducible() {
            return document;
        }
        let factor = &analysis.factors()[0];
        let frame = factor.frame().into_iter().map(|(key, v)| {
            Ok(Record::default().with("valuation", v).with("polynomial", Formula::from(key)))
        });
        let setting = Setting::of_analysis(analysis, || Field::from_analysis(analysis.clone()));
        Self { setting: Some(setting), ..document }
            .with("e", factor.ramification_index())
            .with("f", factor.residue_degree())
            .with("frame", Value::table(frame))
    }
}
