//! Naive oracles, and the towers that the tests share.

mod choices;
mod computations;
mod paper;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::arith::int::random::{Random, Source};
use crate::construct::*;
use crate::number::exact;
use crate::number::polynomial::rational_valuation;
use crate::number::valuation::Valuation;

fn integers(coefficients: &[i64]) -> Polynomial {
    Polynomial::from_integers(coefficients.iter().copied())
}

fn bivariate(coefficients: &[&[i64]]) -> Bivariate {
    Bivariate::new(coefficients.iter().map(|c| integers(c)).collect())
}

fn given(p: u64, unramified: Unramified, g: impl Into<Bivariate>) -> Construction {
    Construction::new(p).unramified(unramified).eisenstein(Eisenstein::Polynomial(g.into()))
}

fn drawn(p: impl Into<UBig>, unramified: Unramified, e: usize) -> Construction {
    Construction::new(p).unramified(unramified).eisenstein(Eisenstein::Random(e)).seed(e as u64)
}

/// An Eisenstein polynomial whose signed coefficients have this many terms in t and this size.
fn eisenstein(p: &UBig, e: usize, terms: usize, size: u64, random: &mut Random) -> Bivariate {
    let mut multiple = |scale: &UBig| {
        let mut draw = || (IBig::from(random.below(&(2 * size).into())) - size) * scale;
        Polynomial::integral((0..terms).map(|_| draw()).collect())
    };
    let constant = multiple(&p.sqr()).add(&Polynomial::from_integers([p.clone()]));
    let middle: Vec<_> = (1..e).map(|_| multiple(p)).collect();
    Bivariate::new([vec![constant], middle, vec![Polynomial::one()]].concat())
}

/// Small towers of every kind: each way to give θ, G with and without t, and each kind of ζ.
fn small_towers() -> Vec<Tower> {
    let mut random = Random::seeded(1, "towers");
    let large = (UBig::ONE << 127) - UBig::ONE;
    let bases = [
        (UBig::from(2u8), Unramified::Cyclotomic(3)),
        (2u8.into(), Unramified::Degree(3)),
        (2u8.into(), Unramified::RootOfUnity(7)),
        (3u8.into(), Unramified::Degree(1)),
        (3u8.into(), Unramified::Cyclotomic(2)),
        (3u8.into(), Unramified::RootOfUnity(10)),
        (5u8.into(), Unramified::RootOfUnity(4)),
        (7u8.into(), Unramified::Polynomial(integers(&[71, -700, 1]))),
        (large, Unramified::Degree(2)),
    ];
    let mut towers = Vec::new();
    for (p, unramified) in bases {
        let small = i64::try_from(&p).unwrap_or(1);
        let generators = [
            Generator::Sum,
            Generator::Random,
            Generator::Element(bivariate(&[&[0, 11], &[-13]])),
            Generator::Element(bivariate(&[&[0, small], &[1]])),
            Generator::Element(bivariate(&[
                &[5, 1, 0, 0, small],
                &[small],
                &[],
                &[],
                &[],
                &[0, 1],
            ])),
        ];
        for (e, terms) in [(1, 1), (1, 3), (2, 1), (3, 2), (4, 1), (4, 5)] {
            let g = Eisenstein::Polynomial(eisenstein(&p, e, terms, 9, &mut random));
            let start = Construction::new(p.clone()).unramified(unramified.clone()).eisenstein(g);
            let build = |zeta: &Generator| start.clone().generator(zeta.clone()).seed(3).build();
            towers.extend(generators.iter().map(|zeta| build(zeta).unwrap()));
        }
    }
    towers
}

fn reduce(a: &Polynomial, modulus: &Polynomial) -> Polynomial {
    exact::divide(a, modulus).unwrap().1
}

fn product(a: &Polynomial, b: &Polynomial, modulus: &Polynomial) -> Polynomial {
    reduce(&a.mul(b).unwrap(), modulus)
}

fn evaluate(a: &Polynomial, at: &Polynomial, modulus: &Polynomial) -> Polynomial {
    let step = |sum, c| product(&sum, at, modulus).add(&Polynomial::constant(c));
    a.coefficients().rev().fold(Polynomial::default(), step)
}

fn substitute(z: &Bivariate, roots: &(Polynomial, Polynomial), f: &Polynomial) -> Polynomial {
    let step = |sum, c| product(&sum, &roots.1, f).add(&evaluate(c, &roots.0, f));
    z.coefficients().iter().rev().fold(Polynomial::default(), step)
}

/// By fraction-free elimination (Bareiss).
fn determinant(mut rows: Vec<Vec<IBig>>) -> IBig {
    let (n, mut sign, mut previous) = (rows.len(), IBig::ONE, IBig::ONE);
    for k in 0..n {
        let Some(pivot) = (k..n).find(|&i| !rows[i][k].is_zero()) else { return IBig::ZERO };
        if pivot != k {
            rows.swap(k, pivot);
            sign = -sign;
        }
        for (i, j) in (k + 1..n).flat_map(|i| (k + 1..n).map(move |j| (i, j))) {
            rows[i][j] = (&rows[i][j] * &rows[k][k] - &rows[i][k] * &rows[k][j]) / &previous;
        }
        previous = rows[k][k].clone();
    }
    sign * previous
}

/// The product of the values of a at the roots of the monic m, as Sylvester's determinant.
fn resultant(m: &Polynomial, a: &Polynomial) -> IBig {
    if a.is_zero() {
        return IBig::ZERO;
    }
    let size = m.len() + a.len() - 2;
    let shifts = |x: &Polynomial, count: usize| -> Vec<Vec<IBig>> {
        let descending = crate::arith::poly::reversed(x.numerators());
        let row = |i| [vec![IBig::ZERO; i], descending.clone()].concat();
        (0..count).map(|i| crate::arith::poly::padded(row(i), size)).collect()
    };
    determinant([shifts(m, a.len() - 1), shifts(a, m.len() - 1)].concat())
}

/// v(a(ζ)) from its norm, for a with integer coefficients.
fn valuation(a: &Polynomial, f: &Polynomial, p: &UBig) -> Valuation {
    let norm = rational_valuation(&RBig::from(resultant(f, a)), p);
    norm.map_or(Valuation::INFINITY, |v| Valuation::new(v, f.len() - 1))
}
