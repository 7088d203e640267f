//! Matrices against cofactor expansions, and against changes within their precision.

use dashu_ratio::RBig;

use super::Matrix;
use crate::arith::int::random::Random;
use crate::construct::{Construction, Eisenstein, Unramified};
use crate::field::tests::{field, some_element, some_field, some_instance};
use crate::number::polynomial::prime_power;
use crate::text::input;
use crate::{Element, Error, Field, Result, Valuation, analyze};

fn over(p: u64, text: &str) -> Matrix {
    let field = Field::rationals(&p.into()).unwrap();
    Matrix::from_numbers(&field, input::matrix(text, field.prime()).unwrap()).unwrap()
}

fn parsed(field: &Field, rows: &[&[&str]]) -> Matrix {
    let row = |row: &&[&str]| row.iter().map(|text| field.parse(text).unwrap()).collect();
    Matrix::new(field, rows.iter().map(row).collect()).unwrap()
}

/// Q_p for every other case.
fn setting(random: &mut Random, case: usize) -> (u64, Field) {
    let (p, field) = some_field(random, case / 2, 4);
    (p, if case.is_multiple_of(2) { Field::rationals(&p.into()).unwrap() } else { field })
}

fn built(
    field: &Field,
    (m, n): (usize, usize),
    mut entry: impl FnMut(usize, usize) -> Element,
) -> Matrix {
    Matrix::new(field, (0..m).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()).unwrap()
}

fn some_matrix(random: &mut Random, p: u64, field: &Field, shape: (usize, usize)) -> Matrix {
    built(field, shape, |_, _| some_element(random, p, field))
}

fn instance(random: &mut Random, a: &Matrix) -> Matrix {
    built(a.field(), a.shape(), |i, j| some_instance(random, &a.entry(i, j).unwrap(), a.field()))
}

fn expansion(a: &Matrix) -> Element {
    let (n, zero) = (a.height(), a.field().parse("0").unwrap());
    let term = |sum: Element, j: usize| {
        let rest =
            a.rows_at(&Vec::from_iter(1..n)).columns_at(&super::elimination::others(&[j], n));
        let term = a.entry(0, j).unwrap() * expansion(&rest);
        if j.is_multiple_of(2) { sum + term } else { sum - term }
    };
    if n == 0 { a.field().parse("1").unwrap() } else { (0..n).fold(zero, term) }
}

/// The least valuation of a minor of k rows.
fn least_minor(a: &Matrix, k: usize) -> Valuation {
    let subsets = |n: usize| {
        let masks = (0..1u32 << n).filter(|mask| mask.count_ones() as usize == k);
        masks.map(|mask| (0..n).filter(|i| mask >> i & 1 == 1).collect()).collect::<Vec<Vec<_>>>()
    };
    let (rows, columns) = (subsets(a.height()), subsets(a.width()));
    let minors = rows.iter().flat_map(|i| columns.iter().map(|j| a.rows_at(i).columns_at(j)));
    minors.map(|minor| expansion(&minor).valuation().unwrap()).min().unwrap()
}

fn is_unimodular(a: &Matrix) -> bool {
    least_minor(a, 1) >= 0.into() && least_minor(a, a.height().min(a.width())) == 0.into()
}

fn column(field: &Field, entries: Vec<Element>) -> Matrix {
    Matrix::new(field, vec![entries]).unwrap().transpose()
}

fn check_square(a: &Matrix) -> Result<()> {
    let (field, identity) = (a.field(), Matrix::identity(a.field(), a.height())?);
    assert!(a.determinant()?.equals(&expansion(a))?, "{a}");
    let charpoly = a.charpoly()?;
    for k in 0..=a.height() {
        let y = field.parse(&k.to_string())?;
        let value = charpoly.iter().rev().fold(field.parse("0")?, |sum, c| sum * &y + c);
        assert!(value.equals(&expansion(&(&y * &identity - a)))?, "{a}");
    }
    match a.inverse() {
        Ok(inverse) => assert!((inverse * a).is_equal_to(&identity)?, "{a}"),
        Err(error) => assert!(matches!(error, Error::Invalid(_)) && a.rank()? < a.height()),
    }
    Ok(())
}

#[test]
fn exact_matrices_agree_with_their_minors() -> Result<()> {
    let random = &mut Random::seeded(1, "exact matrices");
    for case in 0..36 {
        let ((p, field), [m, n, k]) =
            (setting(random, case), [0; 3].map(|_| 1 + random.word() as usize % 3));
        check_square(&some_matrix(random, p, &field, (m + 1, m + 1)))?;
        let a = some_matrix(random, p, &field, (m, k)) * some_matrix(random, p, &field, (k, n));
        check_square(&(&a * a.transpose()))?;

        let (smith, mut sum) = (a.smith_form()?, Valuation::from(0));
        for k in 0..m.min(n) {
            sum = sum + smith.divisors.get(k).copied().unwrap_or(Valuation::INFINITY);
            assert_eq!(least_minor(&a, k + 1), sum, "{a}");
        }
        assert_eq!(a.elementary_divisors()?, smith.divisors);
        assert!(is_unimodular(&smith.left) && is_unimodular(&smith.right));
        assert!((&smith.left * &a * &smith.right).is_equal_to(&smith.diagonal)?, "{a}");
        assert!(smith.divisors.iter().all(|&v| v < smith.diagonal.error_valuation()));

        let kernel = a.kernel()?;
        assert_eq!(kernel.shape(), (n - a.rank()?, n));
        assert!(kernel.is_exact() && (&a * kernel.transpose()).is_zero()?);
        assert!(kernel.height() == 0 || is_unimodular(&kernel));

        let right = &a * some_matrix(random, p, &field, (n, 5));
        assert!((&a * a.solve(&right)?.unwrap()).equals(&right)?);
        let other = some_matrix(random, p, &field, (m, 1));
        assert_eq!(a.solve(&other)?.is_some(), a.beside(&other).rank()? == a.rank()?);
    }
    Ok(())
}

/// Flat, by rows and columns, or by entries with some of them exact.
#[test]
fn no_digit_moves_when_the_entries_do() -> Result<()> {
    let (random, mut answers) = (&mut Random::seeded(2, "inexact matrices"), 0);
    for case in 0..90 {
        let ((p, field), n) = (setting(random, case), 1 + random.word() as usize % 3);
        let mut blurred = |shape: (usize, usize)| {
            let scales = [0; 8].map(|_| (random.word() % 7) as i64 - 3);
            let center = some_matrix(random, p, &field, shape);
            built(&field, shape, |i, j| {
                let (a, own) = (center.entry(i, j).unwrap(), random.word() % 9);
                let (shift, digits) = match case / 2 % 3 {
                    0 => (0, Some(5)),
                    1 => (scales[i] + scales[4 + j], Some(5)),
                    _ => (0, (own < 6).then_some(2 + own as i64)),
                };
                let error = field.valuation(digits.map(|digits| digits * field.e() + 1));
                a.within(error).unwrap()
                    * field.parse(&prime_power(&p.into(), shift).to_string()).unwrap()
            })
        };
        let (a, wide, b) = (blurred((n, n)), blurred((n, n + 1)), blurred((n, 2)));
        let divisors = |a: &Matrix| {
            let powers = a
                .elementary_divisors()?
                .into_iter()
                .map(|v| v.ceiling_in(field.ramification_index()).unwrap());
            Ok(column(&field, powers.map(|k| field.parse(&k.to_string()).unwrap()).collect()))
        };
        type Question<'a> = &'a dyn Fn(&Matrix, &Matrix, &Matrix) -> Result<Matrix>;
        let questions: [Question<'_>; 6] = [
            &|a, _, _| Ok(column(&field, vec![a.determinant()?])),
            &|a, _, _| Ok(column(&field, a.charpoly()?)),
            &|a, _, _| a.inverse(),
            &|a, _, b| Ok(a.solve(b)?.unwrap_or(b.clone())),
            &|a, wide, _| a.mul(wide),
            &|_, wide, _| divisors(wide),
        ];
        let (moved, moved_wide, moved_b) =
            (instance(random, &a), instance(random, &wide), instance(random, &b));
        for (k, question) in questions.into_iter().enumerate() {
            let found = match question(&a, &wide, &b) {
                Err(Error::Precision(_)) => continue,
                Err(Error::Invalid(_)) if k == 2 && moved.rank()? < n => continue,
                found => found?,
            };
            let truth = question(&moved, &moved_wide, &moved_b)?;
            assert!(found.is_equal_to(&truth)?, "question {k} of case {case}: {a}, {wide}, {b}");
            answers += 1;
        }
        if let Ok(kernel) = wide.kernel() {
            assert!((&moved_wide * kernel.transpose()).is_zero()? && kernel.bounds()?.floor() == 0);
        }
        if let Ok(smith) = wide.smith_form() {
            assert!((smith.left * moved_wide * smith.right).is_equal_to(&smith.diagonal)?);
        }
    }
    assert!(answers > 480, "{answers}");
    Ok(())
}

#[test]
fn a_flat_precision_reaches_the_bounds() -> Result<()> {
    let random = &mut Random::seeded(3, "planted matrices");
    for case in 0..24 {
        let (field, n, digits) =
            (setting(random, case).1, [2, 5, 9][case % 3], [12, 45][case / 2 % 2]);
        let (e, pi) = (field.e(), field.uniformizer()?);
        let mut values: Vec<i64> = (0..n).map(|_| (random.word() % 4) as i64 - 1).collect();
        values.sort_unstable();
        let [left, right] = [0, 1].map(|k| {
            Matrix::random_unimodular(&field, n, 3, Some(2 * case as u64 + k))
                .unwrap()
                .lift()
                .unwrap()
        });
        let power = |i: usize, j: usize| match i == j {
            true => pi.pow(&values[i].into()).unwrap(),
            false => field.parse("0").unwrap(),
        };
        let exact = left * built(&field, (n, n), power) * right;
        let (a, known) = (exact.clone().with_precision(digits)?, digits as i64 * e);
        let valuation = |value: i64| field.valuation(Some(value));
        assert_eq!(a.elementary_divisors()?, Vec::from_iter(values.iter().map(|&v| valuation(v))));
        let determinant = a.determinant()?;
        assert_eq!(
            determinant.error_valuation(),
            valuation(known + values[..n - 1].iter().sum::<i64>())
        );
        let inverse = a.inverse()?;
        assert_eq!(inverse.error_valuation(), valuation(known - 2 * values[n - 1]));
        assert!((&exact * inverse).is_equal_to(&Matrix::identity(&field, n)?)?);
        let charpoly = column(&field, a.charpoly()?);
        let loss: i64 = values[..n - 1].iter().map(|&v| v.min(0)).sum();
        assert_eq!(charpoly.error_valuation(), valuation(known + loss));
        assert!(charpoly.is_equal_to(&column(&field, exact.charpoly()?))?);
        assert!(column(&field, vec![determinant - exact.determinant()?]).is_zero()?);
    }
    Ok(())
}

#[test]
fn the_scale_of_a_row_or_column_costs_no_digit() -> Result<()> {
    let a = over(3, "[1 + O(3^5), 2 + O(3^5); 3^40 + O(3^45), 3^40 + O(3^45)]");
    for a in [a.clone(), a.transpose()] {
        assert_eq!(a.determinant()?.error_valuation(), 45.into());
        assert_eq!(a.elementary_divisors()?, [0.into(), 40.into()]);
        assert_eq!(a.charpoly()?[0].error_valuation(), 45.into());
        assert_eq!(a.inverse()?.entry(0, 0)?.error_valuation(), 5.into());
    }
    let right = over(3, "[1 + O(3^2), 1 + O(3^60)]").transpose();
    let found = Matrix::identity(a.field(), 2)?.solve(&right)?.unwrap();
    assert_eq!(found.to_string(), right.to_string());
    Ok(())
}

#[test]
fn exact_lines_decide_a_rank_that_digits_cannot() -> Result<()> {
    let a = over(3, "[1, 2, 0; 2, 4, 0; 1 + O(3^5), 0, 1]");
    assert_eq!((a.rank()?, a.transpose().rank()?, a.kernel()?.shape()), (2, 2, (1, 3)));
    assert!(a.determinant()?.valuation()?.is_infinite());
    assert!(matches!(a.inverse(), Err(Error::Invalid(_))));
    let a = a.with_precision(5)?;
    assert!(matches!(
        (a.rank(), a.inverse()),
        (Err(Error::Precision(_)), Err(Error::Precision(_)))
    ));
    assert_eq!(a.determinant()?.to_string(), "O(3^5)");
    assert_eq!(over(2, "[1, 1; 1, 1 + 2^300]").elementary_divisors()?, [0.into(), 300.into()]);
    let tall = over(3, "[1, 1]").with_precision(4)?.transpose();
    assert!(tall.solve(&over(3, "[1, 2]").transpose())?.is_none());
    assert!(matches!(tall.solve(&tall), Err(Error::Precision(_))));
    Ok(())
}

#[test]
fn every_kind_of_field_has_matrices() -> Result<()> {
    let eisenstein = Eisenstein::Random(9);
    let construction =
        Construction::new(2u8).unramified(Unramified::Cyclotomic(11)).eisenstein(eisenstein);
    let large = Field::from_tower(construction.seed(1).build()?, Some(20))?;
    let a =
        parsed(&large, &[&["t", "pi^8", "1"], &["pi", "t^9 + pi", "2"], &["1", "t*pi", "pi^3"]]);
    check_square(&a)?;
    assert_eq!(parsed(&large, &[&["t", "pi"], &["t*pi", "pi^2"]]).kernel()?.shape(), (1, 2));

    let factor = Field::from_factor(&analyze(&5u8.into(), &"x^4 + 1".parse()?)?, 1)?;
    check_square(&parsed(&factor, &[&["x", "x^3"], &["1", "x + 2"]]))?;
    assert_eq!(parsed(&factor, &[&["x", "-1"], &["1", "x^3"]]).rank()?, 1);

    let inexact = field(3, "x^2 - 3 + O(3^6)");
    let a = parsed(&inexact, &[&["x", "1"], &["1", "x"]]);
    let determinant = a.determinant()?;
    assert!(determinant.error_valuation() <= 6.into() && determinant.error_valuation() >= 5.into());
    assert_eq!(determinant.lift()?.as_rational(), Some(RBig::from(2)));
    assert!(matches!(
        parsed(&inexact, &[&["x", "3"], &["1", "x"]]).rank(),
        Err(Error::Precision(_))
    ));
    Ok(())
}

#[test]
fn empty_matrices_and_shapes_that_do_not_fit() -> Result<()> {
    for field in [Field::rationals(&3u8.into())?, field(3, "x^2 - 3")] {
        let (empty, flat) = (Matrix::zero(&field, 0, 0)?, Matrix::zero(&field, 0, 2)?);
        check_square(&empty)?;
        check_square(&Matrix::zero(&field, 2, 2)?)?;
        assert!(flat.kernel()?.equals(&Matrix::identity(&field, 2)?)?);
        assert!((flat.transpose() * &flat).equals(&Matrix::zero(&field, 2, 2)?)?);
        assert_eq!(flat.smith_form()?.right.shape(), (2, 2));
        assert_eq!(flat.transpose().kernel()?.shape(), (0, 0));
        for error in [flat.determinant().err(), flat.mul(&flat).err(), flat.add(&empty).err()] {
            assert!(error.unwrap().to_string().contains("0 × 2"));
        }
        assert!(matches!(Matrix::identity(&field, 1 << 40), Err(Error::Limit(_))));
    }
    let a = over(3, "[1, 1; 0, 3]");
    assert_eq!(a.pow(&(-2).into())?.to_string(), "[1, -4/9; 0, 1/9]");
    Ok(())
}

#[test]
fn a_seed_gives_its_unimodular_matrix() -> Result<()> {
    let field = Field::rationals(&2u8.into())?;
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let a = Matrix::random_unimodular(&field, 2, 1, Some(seed))?.lift()?;
        assert!(is_unimodular(&a));
        seen.insert(a.to_string());
    }
    assert_eq!(seen.len(), 6);
    assert_eq!(
        Matrix::random_unimodular(&field, 3, 4, Some(1))?.lift()?.to_string(),
        "[3, 15, 5; 5, 5, 0; 2, 9, 7]"
    );
    Ok(())
}
