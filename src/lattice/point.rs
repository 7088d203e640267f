//! A vector as rational entries, with bounds on what is unknown about it.

use crate::number::polynomial::Polynomial;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Point {
    /// The entries of a representative.
    pub(super) center: Polynomial,
    /// `None` if the vector is exact.
    pub(super) uncertainty: Option<Uncertainty>,
}

/// Two bounds on an unknown vector. Both hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Uncertainty {
    /// Its least value.
    pub(super) value: i64,
    pub(super) digits: Digits,
}

/// The least valuations of the entries of an unknown vector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Digits {
    /// Only what its value implies.
    Implied,
    All(i64),
}

impl Point {
    pub(super) fn exact(center: Polynomial) -> Self {
        Self { center, uncertainty: None }
    }

    /// The least value of the unknown part.
    pub(super) fn error(&self) -> Option<i64> {
        self.uncertainty.as_ref().map(|uncertainty| uncertainty.value)
    }
}

impl Uncertainty {
    /// The bounds on `sum` plus p^shift times this. `None` stands for zero.
    pub(super) fn added_to(&self, sum: Option<Self>, shift: i64, unit: i64) -> Self {
        let value = self.value + shift * unit;
        let (value, sum) = match sum {
            Some(sum) => (value.min(sum.value), sum.digits),
            None => (value, Digits::All(i64::MAX)),
        };
        let digits = match (sum, &self.digits) {
            (Digits::Implied, _) | (_, Digits::Implied) => Digits::Implied,
            (Digits::All(a), Digits::All(b)) => Digits::All(a.min(b + shift)),
        };
        Self { value, digits }
    }
}
