//! The laws of lattices in any normed space, against elimination over Q.

use std::collections::HashSet;

use dashu_int::UBig;
use dashu_ratio::RBig;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::arith::int::random::Random;
use crate::arith::ntt::transform::NttPrime;
use crate::number::polynomial::{Polynomial, prime_power, rational_valuation};
use crate::{Error, Lattice, Padic, Space, Valuation, Vector};

pub(super) type Rows = Vec<Vec<RBig>>;

/// A space, and the generators of three lattices in it.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) space: Space,
    pub(super) rows: [Rows; 3],
}

pub(super) fn cases() -> impl Strategy<Value = Case> {
    let primes = prop::sample::select(vec![2u64, 2, 3, 5, (1 << 61) - 1]);
    (primes, 1..=5usize).prop_flat_map(|(p, n)| {
        let entry = (-4..=4, prop::sample::select(vec![1, 1, 7]), -1..4i64)
            .prop_map(move |(a, b, k)| RBig::from(a) / RBig::from(b) * prime_power(&p.into(), k));
        let rows = move |count| vec(vec(entry.clone(), n), count);
        let weights = vec((-7..7, 1..4).prop_map(|(a, b)| RBig::from(a) / RBig::from(b)), n);
        let norm = (prop::option::of(weights), prop::option::of(rows(n..=n)));
        (norm, [(); 3].map(|()| rows(1..=n + 1))).prop_map(move |((weights, basis), rows)| {
            let space =
                Space::weighted(&p.into(), &weights.unwrap_or(vec![RBig::ZERO; n])).unwrap();
            let exact = |row: Vec<RBig>| row.into_iter().map(Padic::from).collect();
            let based =
                basis.and_then(|b| space.with_basis(b.into_iter().map(exact).collect()).ok());
            Case { space: based.unwrap_or(space), rows }
        })
    })
}

pub(super) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

pub(super) fn span(space: &Space, rows: &[Vec<RBig>]) -> Lattice<Space> {
    space.lattice(rows.iter().map(|row| space.vector(row.clone()).unwrap()).collect()).unwrap()
}

pub(super) fn entries(vectors: &[Vector]) -> Rows {
    vectors.iter().map(|b| b.entries().into_iter().map(|x| x.value).collect()).collect()
}

fn subtract(row: &mut [RBig], c: &RBig, other: &[RBig]) {
    row.iter_mut().zip(other).for_each(|(x, y)| *x -= c * y);
}

fn scaled(row: &[RBig], c: &RBig) -> Vec<RBig> {
    row.iter().map(|x| x * c).collect()
}

/// The Hermite form, by its definition.
fn naive_form(p: &UBig, mut rows: Rows) -> Rows {
    let mut form = Rows::new();
    for k in 0..rows.first().map_or(0, Vec::len) {
        let least =
            (0..rows.len()).filter_map(|i| Some((rational_valuation(&rows[i][k], p)?, i))).min();
        let Some((a, i)) = least else { continue };
        let (pivot, power) = (rows.remove(i), prime_power(p, a));
        let pivot = scaled(&pivot, &(&power / &pivot[k]));
        for row in &mut rows {
            let c = &row[k] / &power;
            subtract(row, &c, &pivot);
        }
        for row in &mut form {
            let rest = Polynomial::constant(row[k].clone()).truncated(p, a).coefficient(0);
            let c = (&row[k] - rest) / &power;
            subtract(row, &c, &pivot);
        }
        form.push(pivot);
    }
    form
}

fn form(lattice: &Lattice<Space>) -> Rows {
    naive_form(lattice.ambient().prime(), entries(lattice.generators()))
}

/// The coefficients of a target on the rows of an echelon form, and what is left of it.
fn solve(echelon: &[Vec<RBig>], mut target: Vec<RBig>) -> (Vec<RBig>, Vec<RBig>) {
    let step = |row: &Vec<RBig>| {
        let k = row.iter().position(|x| !x.is_zero()).unwrap();
        let c = &target[k] / &row[k];
        subtract(&mut target, &c, row);
        c
    };
    (echelon.iter().map(step).collect(), target)
}

pub(super) fn naive_valuation(space: &Space, vector: &[RBig]) -> Valuation {
    let (p, n) = (space.prime(), space.dimension());
    let coordinates = space.basis().map_or(vector.to_vec(), |basis| {
        let beside = |(i, row): (usize, Vec<RBig>)| {
            row.into_iter().chain((0..n).map(|k| RBig::from(u8::from(k == i)))).collect()
        };
        let wide = naive_form(p, entries(&basis).into_iter().enumerate().map(beside).collect());
        solve(&wide, [vector, &vec![RBig::ZERO; n]].concat()).1.split_off(n)
    });
    let term = |(c, w): (&RBig, Valuation)| Some(Valuation::new(rational_valuation(c, p)?, 1) + w);
    coordinates.iter().zip(space.weights()).filter_map(term).min().unwrap_or(Valuation::INFINITY)
}

/// The rows, with multiples of the unit vectors to make the rank full.
pub(super) fn completed(space: &Space, rows: &[Vec<RBig>]) -> Rows {
    let units = entries(space.standard_lattice().unwrap().generators());
    let power = |k: usize| prime_power(space.prime(), 2 + k as i64 % 3);
    rows.iter()
        .cloned()
        .chain(units.iter().enumerate().map(|(k, row)| scaled(row, &power(k))))
        .collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn bases_agree_with_elimination_over_q(Case { space, rows: [rows, ..] } in cases()) {
        let lattice = span(&space, &rows);
        assert_eq!(entries(&lattice.hermite_form()?), form(&lattice));
        let (mut basis, mut total) = (Vec::new(), vec![RBig::ZERO; space.dimension()]);
        for b in lattice.orthogonal_basis()? {
            basis.push(b.element.clone());
            let row = entries(&[b.element]).remove(0);
            assert_eq!(b.valuation, naive_valuation(&space, &row));
            subtract(&mut total, &RBig::NEG_ONE, &row);
            assert_eq!(naive_valuation(&space, &total), lattice.successive_maxima()?[0]);
        }
        assert_eq!(naive_form(space.prime(), entries(&basis)), form(&lattice));
        basis.extend(lattice.complement()?.orthogonal_basis()?.into_iter().map(|b| b.element));
        assert_eq!((basis.len(), space.check_orthogonality(&basis)?.witness), (space.dimension(), None));
    }

    #[test]
    fn other_generators_change_nothing(
        Case { space, rows: [rows, targets, _] } in cases(),
        moves in vec((0..99usize, 0..99usize, -5..5i32), 12),
    ) {
        let mut changed = [&rows[..], &[vec![RBig::ZERO; space.dimension()]]].concat();
        for (i, j, c) in moves {
            let (i, j) = (i % changed.len(), j % changed.len());
            let c = if i == j { RBig::from(12) / RBig::from(11) } else { RBig::from(c) };
            let other = changed[j].clone();
            subtract(&mut changed[i], &c, &other);
        }
        let (a, b) = (span(&space, &rows), span(&space, &changed));
        assert_eq!((a.successive_maxima()?, a.hermite_form()?), (b.successive_maxima()?, b.hermite_form()?));
        assert!(a == b && a.elementary_divisors(&b)? == vec![0; a.rank()?]);
        #[expect(clippy::mutable_key_type, reason = "a space's caches are no part of a key")]
        let keys = HashSet::from([a.key()?, b.key()?]);
        assert_eq!(keys.len(), 1);
        let target = space.vector(targets[0].clone())?;
        let (found, mut gap) = (a.closest_vector(&target)?, targets[0].clone());
        subtract(&mut gap, &RBig::ONE, &entries(&[found.element])[0]);
        assert_eq!([naive_valuation(&space, &gap), b.closest_vector(&target)?.distance], [found.distance; 2]);
    }

    #[test]
    fn sums_and_intersections_obey_the_modular_law(Case { space, rows } in cases()) {
        let [a, b, c] = rows.each_ref().map(|rows| span(&space, rows));
        let c = c + &a;
        assert!(a <= c && (&a & &b) <= b);
        assert_eq!(form(&(&a + (&b & &c))), form(&((&a + &b) & &c)));
        assert_eq!(a < c, form(&a) != form(&c));

        // Zassenhaus: the rows (a, a) and (b, 0) leave (0, a ∩ b) at the bottom of an echelon form.
        let n = space.dimension();
        let doubled = rows[0].iter().map(|row| [&row[..], row].concat());
        let padded = rows[1].iter().map(|row| [&row[..], &vec![RBig::ZERO; n]].concat());
        let mut both = naive_form(space.prime(), doubled.chain(padded).collect());
        both.retain(|row| row[..n].iter().all(RBig::is_zero));
        assert_eq!(form(&(a & b)), both.into_iter().map(|row| row[n..].to_vec()).collect::<Rows>());
    }

    #[test]
    fn duals_reverse_the_operations(Case { space, rows } in cases()) {
        let [a, b, _] = rows.each_ref().map(|rows| span(&space, &completed(&space, rows)));
        let (p, dual) = (space.prime(), a.dual()?);
        assert_eq!((dual.dual()?.ambient(), form(&dual.dual()?)), (&space, form(&a)));
        assert_eq!(form(&(&a + &b).dual()?), form(&(&dual & b.dual()?)));
        let dot = |x: &Vec<RBig>, y: &Vec<RBig>| x.iter().zip(y).fold(RBig::ZERO, |sum, (x, y)| sum + x * y);
        let pairing = form(&a).iter().map(|x| form(&dual).iter().map(|y| dot(x, y)).collect()).collect();
        assert_eq!(naive_form(p, pairing), form(&space.standard_lattice()?));
        let opposite = a.successive_maxima()?.into_iter().rev().zip(dual.successive_maxima()?);
        assert!(opposite.into_iter().all(|(v, w)| v + w == 0.into()));
    }

    #[test]
    fn divisors_come_with_a_basis_of_both(Case { space, rows: [rows, mixers, others] } in cases()) {
        let (p, a) = (space.prime(), span(&space, &rows));
        let mix = |c: &Vec<RBig>| {
            let mut sum = vec![RBig::ZERO; space.dimension()];
            c.iter().zip(&rows).for_each(|(c, row)| subtract(&mut sum, c, row));
            sum
        };
        for b in [span(&space, &mixers.iter().map(mix).collect::<Rows>()), span(&space, &others)] {
            let (found, sum) = (a.compare(&b)?, form(&(&a + &b)));
            assert_eq!((found.contains, found.contained), (sum == form(&a), sum == form(&b)));
            assert_eq!(found.divisors.is_some(), [a.rank()?, b.rank()?] == [sum.len(); 2]);
            let Some(pairs) = found.divisors else { continue };
            let (divisors, basis): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
            let basis = entries(&basis);
            let multiples = basis.iter().zip(&divisors).map(|(row, &k)| scaled(row, &prime_power(p, k)));
            assert!(divisors.is_sorted());
            assert_eq!(naive_form(p, multiples.collect()), form(&b));
            assert_eq!(naive_form(p, basis), form(&a));
        }
    }
}

#[test]
fn generators_of_very_different_lengths_wait_for_their_passes() -> crate::Result<()> {
    let mut random = Random::seeded(5, "lattice");
    for case in 0..12 {
        let (p, n) = (UBig::from([2u64, 5, 1_000_003][case % 3]), 14 + case);
        let weights: Vec<_> = (0..n).map(|k| RBig::from(k % 3) / RBig::from(3)).collect();
        let space = Space::weighted(&p, &weights)?;
        let mut rows = Rows::new();
        for i in 0..18 {
            let mut row: Vec<RBig> = (0..n).map(|_| RBig::from(random.word() % 9)).collect();
            row = scaled(&row, &prime_power(&p, (random.word() % 70) as i64 - 3));
            // Some cancel against an earlier row, and some are dependent.
            if i % 5 == 4 {
                row = scaled(&row, &RBig::from(case % 4));
                subtract(&mut row, &prime_power(&p, case as i64 % 2), &rows[i - 2]);
            }
            rows.push(row);
        }
        let lattice = span(&space, &rows);
        let basis = lattice.orthogonal_basis()?;
        for b in &basis {
            let mut rest = entries(std::slice::from_ref(&b.element)).remove(0);
            assert_eq!(b.valuation, naive_valuation(&space, &rest));
            b.coefficients.iter().zip(&rows).for_each(|(c, row)| subtract(&mut rest, c, row));
            assert!(rest.iter().all(RBig::is_zero));
        }
        let basis: Vec<_> = basis.into_iter().map(|b| b.element).collect();
        assert_eq!(space.check_orthogonality(&basis)?.witness, None);
        assert_eq!(naive_form(&p, entries(&basis)), form(&lattice));
        let last = &basis[basis.len() - 1..];
        let outside = space.vector(scaled(&entries(last)[0], &prime_power(&p, -1)))?;
        assert_eq!(lattice.closest_vector(&outside)?.distance, outside.valuation()?);
        assert!(lattice.contains(&last[0])?);
    }
    Ok(())
}

#[test]
fn a_prime_that_hides_a_pivot_is_passed_over() -> crate::Result<()> {
    let (space, prime) = (Space::new(&3u8.into(), 3)?, RBig::from(NttPrime::nth(0).p));
    let lattice = span(&space, &[vec![prime, RBig::ONE, RBig::ONE]]);
    assert_eq!(entries(&lattice.hermite_form()?), form(&lattice));
    Ok(())
}

#[test]
fn what_is_no_space_or_no_pair_is_refused() -> crate::Result<()> {
    let p = UBig::from(3u8);
    let (space, other) = (Space::new(&p, 2)?, Space::weighted(&p, &[RBig::ONE, RBig::ZERO])?);
    let (line, zero) = (span(&space, &[vec![RBig::ONE; 2]]), space.lattice(Vec::new())?);
    assert_eq!((zero.rank()?, zero.hermite_form()?.len(), zero.complement()?.rank()?), (0, 0, 2));
    for (found, cause) in [
        (Space::new(&4u8.into(), 2).err(), "prime"),
        (Space::new(&p, 0).err(), "at least 1"),
        (space.vector([RBig::ONE]).err(), "1 entry"),
        (space.with_basis(vec![vec![RBig::ONE.into(); 2]; 2]).err(), "row 2"),
        (line.index_valuation(&zero).err(), "no index"),
        (line.elementary_divisors(&zero).err(), "different subspaces"),
        (line.sum(&other.standard_lattice()?).err(), "different spaces"),
        (other.lattice(line.generators().to_vec()).err(), "different spaces"),
    ] {
        assert!(matches!(&found, Some(Error::Invalid(text)) if text.contains(cause)), "{found:?}");
    }
    for weight in [prime_power(&p, 40), prime_power(&p, -40)] {
        assert!(matches!(Space::weighted(&p, &[weight]), Err(Error::Limit(_))));
    }
    Ok(())
}
