//! The residue field on the root t of ν, and the order of its elements.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use dashu_int::{IBig, UBig};

use super::conway::conway_polynomial;
use super::logarithm::CyclicGroup;
use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::finite::factor::{FiniteField, is_irreducible};
use crate::arith::int::random::{Random, Source as _};
use crate::arith::linear::echelon::Echelon;
use crate::arith::poly::{self, compose::powers, quotient::Quotient};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure};
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// Up to this q, ν is the Conway polynomial. It is part of the definition, and can never change.
const LARGEST_CONWAY_FIELD: u64 = 1 << 40;
/// Finding a root of one polynomial of degree f modulo another takes about f³ operations.
const MAX_RESIDUE_DEGREE: usize = 1024;
/// So many residue fields are kept for later calls.
const MOST_KEPT: usize = 256;

pub(super) struct ResidueField {
    pub(super) p: UBig,
    pub(super) f: usize,
    /// The canonical polynomial of the unramified field. It is ν, unless f = 1 < e.
    pub(super) polynomial: Polynomial,
    pub(super) field: Extension,
    pub(super) t: Residue,
    /// The powers of t, where that is the root of a Conway polynomial.
    pub(super) group: Option<CyclicGroup>,
}

pub(super) fn check_residue_degree(f: usize) -> Result<()> {
    ensure!(
        f <= MAX_RESIDUE_DEGREE,
        Limit,
        "f = {f} is over the limit of {MAX_RESIDUE_DEGREE} for a canonical polynomial"
    );
    Ok(())
}

/// Integers that are known to fit a word.
pub(super) fn words<T>(values: &[T]) -> Vec<u64>
where
    for<'a> &'a T: TryInto<u64>,
{
    values.iter().map(|x| x.try_into().ok().expect("it is below a modulus of one word")).collect()
}

/// A polynomial over F_p, as one over `field`.
pub(super) fn constants(field: &Extension, values: &[impl Clone + Into<IBig>]) -> Vec<Residue> {
    values.iter().map(|c| reduced(field, &[c.clone().into()])).collect()
}

/// The value of an integer polynomial at a residue.
pub(super) fn value_at(field: &Extension, f: &[impl Clone + Into<IBig>], at: &Residue) -> Residue {
    let step = |sum, c: &Residue| field.add(&field.mul(&sum, at), c);
    constants(field, f).iter().rev().fold(Residue::default(), step)
}

/// The residue with these coordinates.
pub(super) fn reduced(field: &Extension, coordinates: &[IBig]) -> Residue {
    let p = field.characteristic();
    field.element(&Vec::from_iter(coordinates.iter().map(|c| crate::arith::int::residue(c, &p))))
}

/// The field of a monic polynomial that is irreducible mod p, and its root.
pub(super) fn adjoined(p: &UBig, h: &[impl Clone + Into<IBig>]) -> (Extension, Residue) {
    let prime = Extension::prime(p);
    prime.adjoin(&constants(&prime, h))
}

/// The lists of this length other than zero, by their largest entry, and then from the last entry down.
pub(super) fn by_height(length: usize) -> impl Iterator<Item = Vec<u64>> {
    (1..).flat_map(move |height| {
        let next = move |a: &Vec<u64>| {
            checkpoint();
            let (carry, mut next) = (a.iter().position(|&c| c < height)?, a.clone());
            next[..carry].fill(0);
            next[carry] += 1;
            Some(next)
        };
        std::iter::successors(Some(vec![0; length]), next).filter(move |a| a.contains(&height))
    })
}

impl ResidueField {
    pub(super) fn of(p: &UBig, f: usize) -> Arc<Self> {
        static KEPT: Mutex<BTreeMap<(usize, UBig), Arc<ResidueField>>> =
            Mutex::new(BTreeMap::new());
        // Nobody waits for the lock, since a fork may have copied it while it was held.
        let key = (f, p.clone());
        if let Some(known) = KEPT.try_lock().ok().and_then(|kept| kept.get(&key).cloned()) {
            return known;
        }
        let found = Arc::new(Self::new(p, f));
        if let Ok(mut kept) = KEPT.try_lock() {
            if kept.len() == MOST_KEPT {
                kept.pop_first();
            }
            kept.insert(key, found.clone());
        }
        found
    }

    fn new(p: &UBig, f: usize) -> Self {
        let size = u64::try_from(p).ok().and_then(|p| Some((p, p.checked_pow(f as u32)?)));
        let size = size.filter(|&(_, q)| q <= LARGEST_CONWAY_FIELD);
        let coefficients = match size {
            Some((p, _)) => conway_polynomial(p, f),
            None if f == 1 => vec![0, 1],
            None => with_ring!(p, |prime| {
                let image = |a: &[u64]| Vec::from_iter(a.iter().map(|&c| prime.reduce_word(c)));
                let mut monic = by_height(f).map(|low| [low, vec![1]].concat());
                monic.find(|a| a[0] != 0 && is_irreducible(&prime, &image(a))).expect("one exists")
            }),
        };
        let (field, t) = adjoined(p, &coefficients);
        let group = size.map(|(_, q)| CyclicGroup::new(&field, t.clone(), q - 1));
        Self {
            p: p.clone(),
            f,
            polynomial: Polynomial::from_integers(coefficients),
            field,
            t,
            group,
        }
    }

    pub(super) fn element(&self, coordinates: &[u64]) -> Residue {
        self.field.element(&Vec::from_iter(coordinates.iter().map(|&c| UBig::from(c))))
    }

    /// All f coordinates, for a p of one word.
    pub(super) fn coordinates(&self, a: &Residue) -> Vec<u64> {
        poly::padded(words(&self.field.digits(a)), self.f)
    }

    pub(super) fn lifted(&self, a: &Residue) -> Vec<IBig> {
        self.field.digits(a).into_iter().map(IBig::from).collect()
    }

    pub(super) fn inverse(&self, a: &Residue) -> Residue {
        self.field.inverse(a).expect("it is not zero")
    }

    /// ν, for a ramified field.
    pub(super) fn nu(&self) -> Polynomial {
        if self.f == 1 { Polynomial::variable() } else { self.polynomial.clone() }
    }

    /// ν′(t).
    pub(super) fn slope(&self) -> Residue {
        reduced(&self.field, self.polynomial.derivative().numerators())
    }

    /// The least of some residues, none of which is zero: by its logarithm where t generates the
    /// group, and otherwise by its value at t = p.
    pub(super) fn least(&self, mut values: Vec<Residue>) -> Residue {
        values.sort();
        values.dedup();
        let by_value = |a: &Residue, b: &Residue| -> Ordering {
            let [a, b] = [a, b].map(|x| self.field.digits(x));
            a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
        };
        let least = match &self.group {
            Some(group) if values.len() > 1 => values.into_iter().min_by_key(|a| group.log(a)),
            _ => values.into_iter().min_by(by_value),
        };
        least.expect("there is a value")
    }

    /// A root of a monic integer polynomial of degree f that is irreducible mod p.
    ///
    /// The trace of c·x takes values in F_p at the roots, so it splits them. The conjugates of x
    /// modulo h have their coefficients in F_p, which makes that trace one product of matrices.
    pub(super) fn root_of(&self, h: &Polynomial) -> Residue {
        let (field, p, f) = (&self.field, &self.p, self.f);
        let mut factor = constants(field, h.numerators());
        if factor == constants(field, self.polynomial.numerators()) {
            return self.t.clone();
        }
        let conjugates = |field: &Extension, a: Residue| {
            let all = std::iter::successors(Some(a), |a| Some(field.pow(a, p))).take(f);
            Vec::from_iter(all.map(|a| poly::padded(self.lifted(&a), f)))
        };
        let ((own, x), mut random) = (adjoined(p, h.numerators()), Random::seeded(0, "root of H"));
        let rows = conjugates(&own, x);
        let columns = (0..f).map(|j| Vec::from_iter(rows.iter().map(|row| row[j].clone())));
        let columns = Matrix::from_rows(f, columns);
        while factor.len() > 2 {
            checkpoint();
            let c = Matrix::from_rows(f, conjugates(field, field.random(&mut random)));
            let trace: Vec<_> = with_ring!(p, |prime| {
                let [a, b] = [&columns, &c].map(|matrix| matrix.map(|c| prime.reduce(c)));
                let product = prime.mul_matrices(a.view(), b.view());
                product.iter_rows().map(|row| reduced(field, &prime.lift_all(row))).collect()
            });
            // Without a shift, two values that differ by a square factor would never part.
            let (ring, shift) = (Quotient::new(field, factor.clone()), random.below(p));
            let shifted = ring.add(&ring.reduce(trace), &[field.element(&[shift])].into());
            let test = ring.sub(&ring.pow(&shifted, &(p >> 1)), &ring.one());
            let part = poly::gcd::gcd(field, &factor, &test);
            if part.len() > 1 {
                factor = part;
            }
        }
        field.neg(&factor[0])
    }

    /// t as a polynomial in another element of degree f > 1.
    pub(super) fn t_in_powers_of(&self, generator: &Residue) -> Vec<IBig> {
        let mut matrix = Matrix::zeros(0, self.f);
        for power in &powers(&self.field, generator, self.f)[..self.f] {
            matrix.push(&poly::padded(self.lifted(power), self.f));
        }
        with_ring!(self.p, |prime| {
            let (echelon, _) = Echelon::recorded(&prime, &self.p, &matrix.map(|c| prime.reduce(c)));
            let row = echelon.pivots.iter().position(|&pivot| pivot == 1).expect("it is a basis");
            prime.lift_all(&echelon.rows.row(row)[self.f..])
        })
    }
}
