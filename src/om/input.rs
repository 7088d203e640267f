//! What the algorithm needs to know of a polynomial g over the integers of a local field K.
//!
//! Valuations are those of K, with v(π) = 1. Precision is counted in digits of p.

use std::borrow::Cow;

use super::tree::Stop;
use crate::arith::finite::extension::{Extension, Residue};
use crate::error::Result;
use crate::local::Digits;
use crate::number::valuation::Valuation;

/// A ring of one of two types, so that short residues can have a faster one.
pub(crate) enum Width<Short, Long> {
    Short(Short),
    Long(Long),
}

/// Evaluates `$body` with `$ring` bound to the integers of K, to at least these digits.
macro_rules! with_digits {
    ($input:expr, $digits:expr, |$ring:ident| $body:expr) => {
        match $input.ring($digits)? {
            $crate::om::input::Width::Short($ring) => $body,
            $crate::om::input::Width::Long($ring) => $body,
        }
    };
}
pub(super) use with_digits;

/// The residue field of K, and how its monomials p^k·π^j multiply.
pub(crate) struct Ground {
    pub(crate) residues: Extension,
    /// e, the value of p.
    pub(crate) ramification: usize,
    /// The class of π^e/p.
    pub(crate) carry: Residue,
}

/// The least value that an error term can have, and the degree of that term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Doubt {
    pub(crate) value: Valuation,
    pub(crate) term: usize,
}

impl Doubt {
    /// The least of the terms O(π^k)·y^power, each given as (degree to blame, power, k).
    pub(super) fn least(terms: impl Iterator<Item = (usize, usize, i64)>, y: Valuation) -> Self {
        let (above, below) = y.fraction().expect("the value of y is finite");
        let value =
            |(term, power, k): (usize, usize, i64)| (k * below as i64 + power as i64 * above, term);
        match terms.map(value).min() {
            Some((value, term)) => Self { value: Valuation::new(value, below as usize), term },
            None => Self { value: Valuation::INFINITY, term: 0 },
        }
    }
}

/// A polygon that the digits in use did not decide.
pub(crate) struct Setback {
    pub(crate) digits: usize,
    /// Whether it is the first polygon, that of g itself.
    pub(crate) is_first: bool,
    /// Whether the digits filled a word.
    pub(crate) is_long: bool,
}

pub(crate) trait Input {
    type Key: Clone + Send + Sync;
    type Short: Digits<Key = Self::Key>;
    type Long: Digits<Key = Self::Key>;

    fn prime(&self) -> &dashu_int::UBig;
    fn degree(&self) -> usize;
    /// The number of p-adic coordinates of g, less those of its leading coefficient.
    fn size(&self) -> usize;
    /// It is refused if arithmetic on g there is over a limit.
    fn ring(&self, digits: usize) -> Result<Width<Self::Short, Self::Long>>;
    /// g, right to these digits but for its error terms.
    fn polynomial(&self, digits: usize) -> Result<Cow<'_, Self::Key>>;
    /// g, if it is monic and at hand in full, so that it can be its own key.
    fn whole(&self) -> Option<&Self::Key>;
    /// Each i and k for which g has a term O(π^k)·y^i, by rising i.
    fn errors(&self) -> &[(usize, i64)];

    /// Stops if more digits would not help. `is_squarefree` is what is known, and may be set.
    fn check_hope(&self, setback: Setback, is_squarefree: &mut bool) -> Result<(), Stop>;

    /// Stops if roots that agree to this many digits are too likely to be equal.
    fn check_closeness(&self, _digits: i64) -> Result<(), Stop> {
        Ok(())
    }

    /// How large the error of g can be where y has this finite value.
    fn doubt(&self, y: Valuation) -> Doubt {
        Doubt::least(self.errors().iter().map(|&(i, k)| (i, i, k)), y)
    }
}
