//! A vector as rational entries, with bounds on what is unknown about it.

use dashu_int::UBig;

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
    /// [`EXACT`] for an entry that is zero.
    Each(Vec<i64>),
}

const EXACT: i64 = i64::MAX;

impl Digits {
    /// From those of every entry, with `None` for one that is zero.
    pub(super) fn of(digits: impl IntoIterator<Item = Option<i64>>) -> Self {
        let each: Vec<i64> = digits.into_iter().map(|k| k.unwrap_or(EXACT)).collect();
        let first = each.first().copied().unwrap_or(EXACT);
        if each.iter().all(|&k| k == first) { Self::All(first) } else { Self::Each(each) }
    }

    /// Those of one entry, if they are stated and it is not zero.
    pub(super) fn at(&self, k: usize) -> Option<i64> {
        let digits = match self {
            Self::Implied => EXACT,
            Self::All(digits) => *digits,
            Self::Each(each) => each[k],
        };
        (digits != EXACT).then_some(digits)
    }
}

impl Point {
    pub(super) fn exact(center: Polynomial) -> Self {
        Self { center, uncertainty: None }
    }

    /// The least value of the unknown part.
    pub(super) fn error(&self) -> Option<i64> {
        self.uncertainty.as_ref().map(|uncertainty| uncertainty.value)
    }

    /// Adds an unknown vector.
    pub(super) fn blur(&mut self, by: &Uncertainty, unit: i64) {
        self.uncertainty = Some(by.added_to(self.uncertainty.take(), 0, unit));
    }

    /// Times p^shift.
    pub(super) fn shifted(self, p: &UBig, shift: i64, unit: i64) -> Self {
        let uncertainty = self.uncertainty.map(|unknown| unknown.added_to(None, shift, unit));
        Self { center: self.center.rescaled(p, shift, 0), uncertainty }
    }
}

impl Uncertainty {
    pub(super) fn of_value(value: i64) -> Self {
        Self { value, digits: Digits::Implied }
    }

    /// The bounds on `sum` plus p^shift times this. `None` stands for zero.
    pub(super) fn added_to(&self, sum: Option<Self>, shift: i64, unit: i64) -> Self {
        let value = self.value + shift * unit;
        let (value, sum) = match sum {
            Some(sum) => (value.min(sum.value), sum.digits),
            None => (value, Digits::All(EXACT)),
        };
        let least = |a: i64, b: i64| if b == EXACT { a } else { a.min(b + shift) };
        let digits = match (sum, &self.digits) {
            (Digits::Implied, _) | (_, Digits::Implied) => Digits::Implied,
            (Digits::All(a), Digits::All(b)) => Digits::All(least(a, *b)),
            (Digits::All(a), Digits::Each(b)) => {
                Digits::Each(b.iter().map(|&b| least(a, b)).collect())
            }
            (Digits::Each(mut a), b) => {
                a.iter_mut()
                    .enumerate()
                    .for_each(|(k, a)| *a = least(*a, b.at(k).unwrap_or(EXACT)));
                Digits::Each(a)
            }
        };
        Self { value, digits }
    }
}
