//! The short name by which a document says which field its elements lie in.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};
use sha3::{Digest, Sha3_256};

use crate::construct::Tower;
use crate::{Bivariate, Field, Polynomial};

/// A hash of numbers, in which no two sequences are written alike.
struct Hasher(Sha3_256);

impl Hasher {
    fn new(kind: &str, p: &UBig) -> Self {
        let mut hasher = Self(Sha3_256::new_with_prefix(kind));
        hasher.natural(p);
        hasher
    }

    /// Seven bits a byte, with the eighth set in all but the last.
    fn count(&mut self, mut count: u64) {
        while count >= 128 {
            self.0.update([count as u8 | 128]);
            count >>= 7;
        }
        self.0.update([count as u8]);
    }

    fn natural(&mut self, x: &UBig) {
        let bytes = x.to_le_bytes();
        self.count(bytes.len() as u64);
        self.0.update(bytes);
    }

    /// Zeros cost nothing.
    fn polynomial(&mut self, f: &Polynomial) {
        let mut previous = 0;
        for (position, c) in (1..).zip(f.numerators()).filter(|(_, c)| **c != IBig::ZERO) {
            self.count(2 * (position - previous) + u64::from(c.sign() == Sign::Negative));
            self.natural(&c.unsigned_abs());
            previous = position;
        }
        self.count(0);
        self.natural(f.denominator());
    }

    fn bivariate(&mut self, g: Option<&Bivariate>) {
        let rows = g.map_or(&[][..], Bivariate::coefficients);
        self.count(rows.len() as u64);
        rows.iter().for_each(|row| self.polynomial(row));
    }

    fn finish(self) -> String {
        self.0.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// An H that is not exact is the one factor of a cyclotomic polynomial with its residue.
fn of_tower(tower: &Tower) -> Option<String> {
    let mut hasher = Hasher::new("tower", tower.prime());
    hasher.count(tower.root_order().filter(|_| !tower.is_exact()).unwrap_or(0));
    hasher.polynomial(&tower.unramified(1).ok()?);
    hasher.bivariate(Some(tower.eisenstein()));
    hasher.bivariate(tower.generator());
    Some(hasher.finish())
}

impl Field {
    /// A hash of p and the tower, and one of p and the monic F unless F is cut from a tower. They
    /// take linear time, and the first does not depend on the digits of F.
    fn hashes(&self) -> impl Iterator<Item = String> {
        let f = self.defining_polynomial();
        let of_polynomial = (f.is_exact() || self.construction().is_none()).then_some(move || {
            let mut hasher = Hasher::new("polynomial", self.prime());
            if let Some((whole, number)) = self.factor_source() {
                hasher.count(number as u64);
                hasher.polynomial(&whole.monic());
                return hasher.finish();
            }
            hasher.polynomial(&f.center().monic());
            for (i, digits) in f.errors() {
                hasher.count(i as u64);
                hasher.count(digits as u64);
            }
            hasher.finish()
        });
        self.construction()
            .and_then(of_tower)
            .into_iter()
            .chain(of_polynomial.into_iter().map(|hash| hash()))
    }

    /// The value of the key `field_id`.
    pub(crate) fn id(&self) -> String {
        self.hashes().collect::<Vec<_>>().join("-")
    }

    /// Whether that is the id of a field with the same θ and π.
    pub(crate) fn has_tower_of(&self, id: &str) -> bool {
        self.hashes().next().as_deref() == id.split('-').next()
    }

    /// Whether that is the id of this tower, or of this polynomial.
    pub(crate) fn has_id(&self, id: &str) -> bool {
        self.hashes().any(|own| id.split('-').any(|hash| hash == own))
    }
}
