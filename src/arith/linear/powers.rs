//! Powers of p, each computed once.

use std::collections::BTreeMap;

use dashu_int::UBig;

pub(crate) struct Powers<'a> {
    p: &'a UBig,
    /// Neighbouring entries mostly ask for the same one.
    latest: (i64, UBig),
    others: BTreeMap<i64, UBig>,
}

impl<'a> Powers<'a> {
    pub(crate) fn of(p: &'a UBig) -> Self {
        Self { p, latest: (0, UBig::ONE), others: BTreeMap::new() }
    }

    /// For an exponent that is not negative.
    #[inline]
    pub(crate) fn get(&mut self, exponent: i64) -> &UBig {
        if self.latest.0 != exponent {
            let power =
                self.others.remove(&exponent).unwrap_or_else(|| self.p.pow(exponent as usize));
            let (earlier, power) = std::mem::replace(&mut self.latest, (exponent, power));
            self.others.insert(earlier, power);
        }
        &self.latest.1
    }
}
