//! Gram-Schmidt, two norms, the dual within a span, coordinates and images.

use dashu_ratio::RBig;
use proptest::prelude::*;

use super::precision::{blurred, check, may_be, settled};
use super::spaces::{Case, cases, config, entries, naive_valuation, span};
use crate::arith::int::random::Random;
use crate::field::tests::{field, some_element, some_field};
use crate::matrix::Matrix;
use crate::number::polynomial::rational_valuation;
use crate::text::input;
use crate::{Error, Field, Lattice, Padic, Result, Space, Valuation, Vector};

fn combination(coefficients: &[RBig], rows: &[Vec<RBig>]) -> Vec<RBig> {
    let entry =
        |k: usize| rows.iter().zip(coefficients).fold(RBig::ZERO, |x, (row, c)| x + c * &row[k]);
    (0..rows[0].len()).map(entry).collect()
}

fn is_orthogonal(space: &Space, rows: &[Vec<RBig>]) -> bool {
    let sum = rows.iter().fold(Valuation::from(0), |sum, row| sum + naive_valuation(space, row));
    let lattice = span(space, rows);
    lattice.rank() == Ok(rows.len()) && lattice.determinant_valuation() == Ok(sum)
}

/// Another norm on the same space, from the rows of a case.
fn other_norm(space: &Space, rows: &[Vec<RBig>], seed: i64) -> Space {
    let (p, n) = (space.prime(), space.dimension());
    let weight =
        |k: i64| RBig::from((seed * (k + 3) * (k + 1)) % 23 - 11) / RBig::from(1 + seed % 5);
    let weighted = Space::weighted(p, &Vec::from_iter((0..n as i64).map(weight))).unwrap();
    let basis = rows.iter().take(n).map(|row| row.iter().cloned().map(Padic::from).collect());
    weighted.with_basis(basis.collect()).unwrap_or(weighted)
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn gram_schmidt_is_triangular_and_orthogonal(Case { space, rows: [rows, ..] } in cases(), seed: u64) {
        let lattice = span(&space, &rows);
        let Ok(basis) = space.gram_schmidt(lattice.generators()) else {
            prop_assert!(lattice.rank()? < rows.len());
            return Ok(());
        };
        let found = entries(&Vec::from_iter(basis.iter().map(|b| b.element.clone())));
        prop_assert!(is_orthogonal(&space, &found));
        for (k, (b, row)) in basis.iter().zip(&found).enumerate() {
            prop_assert!(b.coefficients[k].is_one() && b.coefficients[k + 1..].iter().all(RBig::is_zero));
            prop_assert_eq!(&combination(&b.coefficients, &rows), row);
            prop_assert_eq!(naive_valuation(&space, row), b.valuation);
        }
        let [rough, truth] = blurred(&mut Random::seeded(seed, ""), &space, &rows)?;
        for b in settled(space.gram_schmidt(rough.generators())).unwrap_or_default() {
            let row = combination(&b.coefficients, &entries(truth.generators()));
            prop_assert!(may_be(&b.element, &row) && naive_valuation(&space, &row) == b.valuation);
        }
    }

    #[test]
    fn two_norms_have_a_common_basis(Case { space, rows: [rows, frame, _] } in cases(), seed in 0..99i64) {
        let (other, lattice) = (other_norm(&space, &frame, seed), span(&space, &rows));
        for (basis, rank) in [(lattice.common_basis(&other)?, lattice.rank()?), (space.common_basis(&other)?, space.dimension())] {
            let found = entries(&Vec::from_iter(basis.iter().map(|b| b.element.clone())));
            prop_assert_eq!((found.len(), span(&space, &[&found[..], &rows].concat()).rank()?), (rank, rank));
            prop_assert!(rank == 0 || (is_orthogonal(&space, &found) && is_orthogonal(&other, &found)));
            for (b, row) in basis.iter().zip(&found) {
                prop_assert_eq!([b.valuation, b.other_valuation], [&space, &other].map(|norm| naive_valuation(norm, row)));
            }
        }
        // The gaps between the two valuations belong to the subspace.
        let [rough, truth] = blurred(&mut Random::seeded(seed as u64, ""), &space, &rows)?;
        let gaps = |basis: Vec<crate::CommonVector<Vector>>| {
            let number = |v: Valuation| v.fraction().map(|(a, b)| RBig::from(a) / RBig::from(b)).unwrap();
            let mut gaps = Vec::from_iter(basis.iter().map(|b| number(b.valuation) - number(b.other_valuation)));
            gaps.sort();
            gaps
        };
        if let Some(basis) = settled(rough.common_basis(&other)) {
            prop_assert_eq!(gaps(basis), gaps(truth.common_basis(&other)?));
        }
    }

    #[test]
    fn the_dual_within_a_span_pairs_perfectly(Case { space, rows: [rows, ..] } in cases(), seed: u64) {
        let lattice = span(&space, &rows);
        let (rank, dual) = (lattice.rank()?, lattice.dual()?);
        let basis = |lattice: &Lattice<Space>| entries(&lattice.hermite_form().unwrap());
        let (own, theirs) = (basis(&lattice), basis(&dual));
        prop_assert_eq!(span(&space, &[&own[..], &theirs].concat()).rank()?, rank);
        if rank > 0 {
            let pairing = span(&space, &own).matrix()? * span(&space, &theirs).matrix()?.transpose();
            prop_assert_eq!(pairing.elementary_divisors()?, vec![0.into(); rank]);
        }
        let [rough, truth] = blurred(&mut Random::seeded(seed, ""), &space, &rows)?;
        check(rough.dual(), &truth.dual()?)?;
    }

    #[test]
    fn coordinates_indices_and_images(Case { space, rows: [rows, map, _] } in cases(), seed: u64) {
        let (lattice, p, n) = (span(&space, &rows), space.prime(), space.dimension());
        let (rank, c) = (lattice.rank()?, RBig::from(p.clone()) / RBig::from(11));
        prop_assert_eq!(lattice.index_valuation(&(&c * &lattice))?, rank as i64);
        if map.len() >= n {
            let image = lattice.image(&span(&space, &map[..n]).matrix()?)?;
            prop_assert_eq!(entries(image.generators()), Vec::from_iter(rows.iter().map(|row| combination(row, &map))));
        }
        if rank == rows.len() {
            let wanted = Vec::from_iter((0..rank).map(|k| RBig::from(k + 1) / &c));
            let [rough, truth] = blurred(&mut Random::seeded(seed, ""), &space, &rows)?;
            let target = space.vector(combination(&wanted, &entries(truth.generators())))?;
            for target in [target.with_precision(9)?, target] {
                for (x, c) in settled(rough.coordinates(&target)).unwrap_or_default().iter().zip(&wanted) {
                    let gap = rational_valuation(&(&x.value - c), p);
                    prop_assert!(gap.is_none_or(|gap| x.precision.is_some_and(|digits| gap >= digits)));
                }
            }
        }
    }
}

#[test]
fn fields_have_the_same_bases() -> Result<()> {
    let random = &mut Random::seeded(7, "lattice");
    for case in 0..18 {
        let (p, field) = some_field(random, case, 6);
        let vectors: Vec<_> =
            (0..field.degree().div_ceil(2)).map(|_| some_element(random, p, &field)).collect();
        let lattice = Lattice::new(&field, vectors.clone())?;
        if lattice.rank()? < vectors.len() {
            continue;
        }
        let found: Vec<_> = field.gram_schmidt(&vectors)?.into_iter().map(|b| b.element).collect();
        assert_eq!(crate::check_orthogonality(&field, &found)?.witness, None);
        assert!(found[0].equals(&vectors[0])?);

        let other = other_norm(&Space::new(field.prime(), field.degree())?, &[], case as i64);
        for basis in [field.common_basis(&other)?, lattice.common_basis(&other)?] {
            let found: Vec<_> = basis.into_iter().map(|b| b.element).collect();
            assert_eq!(crate::check_orthogonality(&field, &found)?.witness, None);
            let rows = other.vectors(Lattice::new(&field, found)?.matrix()?.numbers().unwrap())?;
            assert_eq!(other.check_orthogonality(&rows)?.witness, None);
        }
        if let Ok(dual) = lattice.dual() {
            let row = |a: &crate::Element| {
                dual.generators().iter().map(|b| (a * b).trace().unwrap()).collect()
            };
            let pairing = Matrix::from_numbers(
                &Field::rationals(field.prime())?,
                vectors.iter().map(row).collect(),
            )?;
            assert_eq!(pairing.elementary_divisors()?, vec![0.into(); vectors.len()]);
        }
        let (pi, target) = (field.uniformizer()?, vectors[0].within(40.into())?);
        let moved = (0..vectors.len())
            .fold(lattice.determinant_valuation()?, |v, _| v + pi.valuation().unwrap());
        assert_eq!((&pi * &lattice).determinant_valuation()?, moved);
        assert!(
            matches!(lattice.closest_vector(&target), Err(Error::Precision(_)))
                || vectors.len() == field.degree()
        );
        assert_eq!(lattice.coordinates(&target)?[0].value, RBig::ONE);
    }
    let field = field(3, "x^2 + 1");
    assert!(matches!(
        Lattice::new(&field, vec![field.parse("1 + x")?])?.dual(),
        Err(Error::Invalid(_))
    ));
    Ok(())
}

#[test]
fn weights_that_are_far_apart_cost_no_digits() -> Result<()> {
    let (p, far) = (3u8.into(), RBig::from(1_000_000));
    let [plain, weighted] =
        [Space::new(&p, 3)?, Space::weighted(&p, &[far.clone(), -far, RBig::ONE])?];
    let rows = input::matrix("[1, 1, 5; 1, 2/3, 7; 9, 4, 1]", &p)?;
    let [plain, weighted] =
        [plain, weighted].map(|space| space.lattice(space.vectors(rows.clone()).unwrap()).unwrap());
    let form = |lattice: &Lattice<Space>| entries(&lattice.hermite_form().unwrap());
    assert_eq!(form(&weighted), form(&plain));
    let dual = weighted.dual()?;
    assert_eq!(form(&dual), form(&plain.dual()?));
    let basis = Vec::from_iter(dual.orthogonal_basis()?.into_iter().map(|b| b.element));
    assert_eq!(dual.ambient().check_orthogonality(&basis)?.witness, None);
    assert!(weighted.0.module.get().is_none() && dual.module()?.reduction.digits < 100);
    Ok(())
}

#[test]
fn vectors_agree_as_far_as_they_are_known() -> Result<()> {
    let space = Space::new(&3u8.into(), 2)?;
    let vectors = space
        .vectors(input::matrix("[1/2 + O(3^2), 1; 14, 1; 14, 10; O(3), 0]", space.prime())?)?;
    assert_eq!([1, 2].map(|k| vectors[0].is_equal_to(&vectors[k])), [Ok(true), Ok(false)]);
    assert!(vectors[3].is_zero() && !vectors[0].is_zero());
    assert!(vectors[0].is_equal_to(&Space::new(space.prime(), 1)?.vector([RBig::ONE])?).is_err());
    Ok(())
}
