//! Operations on the lattices of a field, against traces and resultants.

use super::plant;
use crate::arith::int::random::Random;
use crate::construct::{Construction, Eisenstein, Unramified};
use crate::field::tests::{field, some_field};
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::om::tests::random_polynomial;
use crate::{Element, Field, Form, Lattice, Result, Space, check_orthogonality};

fn basis(lattice: &Lattice) -> Result<Vec<Element>> {
    Ok(lattice.orthogonal_basis()?.into_iter().map(|b| b.element).collect())
}

#[test]
fn a_dual_pairs_perfectly_under_the_trace() -> Result<()> {
    let mut random = Random::seeded(7, "lattice");
    for case in 0..40 {
        let (_, field) = some_field(&mut random, case, 8);
        let planted = plant(&mut random, &field, if case % 9 == 0 { 60 } else { 5 })?;
        let part = Lattice::new(&field, planted.generators)?;
        let rest = part.complement()?;
        let all = [basis(&part)?, basis(&rest)?].concat();
        assert_eq!((all.len(), check_orthogonality(&field, &all)?.witness), (field.degree(), None));

        let (whole, space) = (&part + &rest, Space::new(field.prime(), field.degree())?);
        let (dual, mut pairing) = (whole.dual()?, Vec::new());
        for y in basis(&dual)? {
            assert!(y.is_exact());
            let traces = all.iter().map(|x| Element::mul(x, &y)?.trace());
            pairing.push(space.vector(traces.collect::<Result<Vec<_>>>()?)?);
        }
        assert_eq!(space.lattice(pairing)?, space.standard_lattice()?);
        assert_eq!(dual.dual()?.key()?, whole.key()?);
        assert_eq!(((&part & &whole).key()?, (&part & &rest).rank()?), (part.key()?, 0));
    }
    Ok(())
}

#[test]
fn the_dual_of_the_integers_is_the_inverse_different() -> Result<()> {
    let tower = |digits| {
        let built = Construction::new(2u8).unramified(Unramified::Cyclotomic(3));
        Field::from_tower(built.eisenstein(Eisenstein::Random(4)).seed(1).build()?, digits)
    };
    for field in [field(3, "x^3 - 3 + O(3^12)"), tower(None)?, tower(Some(30))?] {
        let integers = field.orthogonal_basis()?.map(|b| Ok(b?.1)).collect::<Result<_>>()?;
        let (integers, p) = (Lattice::new(&field, integers)?, field.prime());
        let derivative = field.element(field.polynomial().derivative())?;
        let (dual, different) = (integers.dual()?, derivative.valuation()?);
        let shifted = dual.successive_maxima()?.into_iter().map(|v| v + different);
        assert_eq!(shifted.collect::<Vec<_>>(), integers.successive_maxima()?);
        let discriminant = field.analysis()?.discriminant_valuation() as i64;
        assert_eq!(dual.elementary_divisors(&integers)?.iter().sum::<i64>(), discriminant);
        for (k, row) in integers.hermite_form()?.iter().enumerate() {
            assert_eq!(row.in_x().unwrap(), &Polynomial::monomial(1.into(), k));
            assert_eq!(rational_valuation(&row.in_x().unwrap().coefficient(k), p), Some(0));
        }
    }
    Ok(())
}

/// A field too large for θ and π to be exact in x, in which x is still exact in them.
#[test]
fn the_two_charts_of_a_field_agree() -> Result<()> {
    let built = Construction::new(2u8).unramified(Unramified::Cyclotomic(61));
    let field = Field::from_tower(built.eisenstein(Eisenstein::Random(8)).seed(1).build()?, None)?;
    let mut random = Random::seeded(8, "lattice");
    for _ in 0..4 {
        let mut short = || field.element(random_polynomial(&mut random, 2, 5));
        let mut given = vec![short()?, short()?, field.parse("x^70 + 4")?];
        given.push(Element::add(&given[0], &given[2])?);
        let moved = given.iter().map(|a| a.in_form(Form::Tower)).collect::<Result<_>>()?;
        let (in_x, in_tower) = (Lattice::new(&field, given)?, Lattice::new(&field, moved)?);
        assert!(in_x.0.chart.is_default() && !in_tower.0.chart.is_default());
        assert_eq!(in_x.successive_maxima()?, in_tower.successive_maxima()?);
        assert_eq!((in_x.equals(&in_tower)?, in_x.key()?), (true, in_tower.key()?));
        for target in [short()?, field.parse("t + pi + 2^40*pi^3*t^9")?] {
            let [a, b] = [&in_x, &in_tower].map(|lattice| lattice.closest_vector(&target));
            let (a, b) = (a?, b?);
            assert_eq!(
                (a.distance, b.distance),
                (b.distance, target.sub(&b.element)?.valuation()?)
            );
        }
        let saved = crate::text::input::vectors(&field, &in_tower.to_json()?)?;
        assert_eq!(Lattice::new(&field, saved)?, in_x);
    }
    Ok(())
}
