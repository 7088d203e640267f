//! Matrix products, echelon forms and exact spans.

use super::*;

#[test]
fn matrix_products_and_echelon_forms() {
    let random = &mut source();
    for (p, k) in prime_powers() {
        with_ring!(p.pow(k), |ring| for (rows, inner, columns) in
            [(1, 9, 70), (60, 20, 35), (13, 40, 9)]
        {
            let a = Matrix { rows, columns: inner, data: residues(&ring, random, rows * inner) };
            let b = Matrix { rows: inner, columns, data: residues(&ring, random, inner * columns) };
            let product = ring.mul_matrices(a.view(), b.view());
            assert_eq!(product, matrix::schoolbook(&ring, a.view(), b.view()));

            let (echelon, leftover) = Echelon::recorded(&ring, &p, &product);
            let first_unit =
                |row: &[_]| row[..columns].iter().position(|x| !(ring.lift(x) % &p).is_zero());
            assert!(
                echelon
                    .rows
                    .iter_rows()
                    .zip(&echelon.pivots)
                    .all(|(row, &j)| first_unit(row) == Some(j))
            );
            assert!(leftover.rows.iter_rows().all(|row| first_unit(row).is_none()));
            let square = Matrix::select_columns(echelon.rows.view(), &echelon.pivots);
            assert_eq!(
                square,
                crate::arith::linear::echelon::beside_identity(
                    &ring,
                    &Matrix::zeros(square.rows, 0)
                )
            );
            let record = echelon.rows.view().block(0..square.rows, columns..columns + rows);
            let expected =
                Matrix::from_rows(columns, echelon.rows.iter_rows().map(|row| &row[..columns]));
            assert_eq!(ring.mul_matrices(record, product.view()), expected);
        });
    }
    let a = Matrix { rows: 5, columns: 12, data: integers(random, 60, 130) };
    let b = Matrix { rows: 12, columns: 17, data: integers(random, 204, 52) };
    assert_eq!(
        IntegerMatrix::new(b.clone()).combine(a.view()),
        matrix::schoolbook(&Integers, a.view(), b.view())
    );
}

#[test]
fn exact_spans() {
    let random = &mut source();
    let mut rows = Matrix { rows: 6, columns: 9, data: integers(random, 54, 90) };
    let (scales, weights) = (integers(random, 6, 200), integers(random, 6, 150));
    let mut target = matrix::schoolbook(
        &Integers,
        crate::arith::ntt::kernel::View::new(&weights, 1, 6),
        rows.view(),
    )
    .data;
    (0..6).for_each(|i| {
        rows.row_mut(i).iter_mut().for_each(|x| *x *= &scales[i] * NttPrime::nth(0).p)
    });
    let span = dixon::Span::new(rows);
    let expected = weights
        .iter()
        .zip(&scales)
        .map(|(w, s)| RBig::from_parts_signed(w.clone(), s * NttPrime::nth(0).p));
    let (numerators, below) =
        span.express(&Matrix::from_rows(9, [&target; 50])).unwrap().unwrap().remove(49);
    assert!(numerators.into_iter().map(|x| RBig::from_parts(x, below.clone())).eq(expected));
    target[8] += IBig::from(NttPrime::nth(1).p).pow(3);
    assert_eq!(span.express(&Matrix::from_rows(9, [&[][..], &target])).unwrap(), None);
}
