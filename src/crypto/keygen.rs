//! Making a key.

use dashu_int::UBig;

use super::{PublicKey, SecretKey, Shape, Vector, draw};
use crate::arith::int::random::Random;
use crate::arith::linear::echelon::Echelon;
use crate::arith::poly;
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::construct::Construction;
use crate::error::{Result, error};
use crate::runtime::interrupt::checkpoint;

/// Makes a key of the **broken** schemes, in the field that `construction` describes.
///
/// Its [`Generator`](crate::construct::Generator) is `Sum` for the plain one and `Random` for a hidden
/// one. The depth k is by default the least that gives a random signature a chance of at most
/// 2^−128, or e/2 if that is less. All randomness comes from the construction's seed, or from the
/// system if it has none.
///
/// # Errors
/// As [`Construction::build`]; if e is 1, or the depth is not between 1 and e − 1; if the powers of
/// the generator do not span the integers of the field; if the key would be over 256 MB.
pub fn keygen(construction: &Construction, depth: Option<usize>) -> Result<SecretKey> {
    // The sizes are checked before any work on H or the generator.
    let (p, seed) = (construction.prime(), construction.seed_choice());
    construction.degrees().map(|(e, f)| Shape::chosen(p, e, f, depth)).transpose()?;
    let tower = construction.build_from(seed)?;
    let shape = Shape::chosen(p, tower.ramification_index(), tower.residue_degree(), depth)?;
    let phi = tower.radical()?.ok_or_else(|| {
        error!(Invalid, "a key needs a generator whose powers span the integers, such as t + pi")
    })?;

    let (n, m, mut random) = (shape.degree(), shape.rank(), Random::new(seed, "key")?);
    let orthogonal = tower.basis(shape.precision)?.take(m);
    let polynomial = tower.polynomial(shape.precision)?;
    let mixer = with_ring!(p, |residues| draw_mixer(&residues, &shape, &mut random));
    let unit = loop {
        let candidate = draw(&mut random, &shape.modulus, n);
        if !shape.reaches(&polynomial, &candidate, 1) {
            break candidate;
        }
    };
    let (basis, rho) = with_ring!(shape.modulus, |base| {
        let mixer = Matrix::from_rows(m, mixer.into_iter().map(|row| base.reduce_all(&row)));
        let rows = Matrix::from_rows(n, orthogonal.map(|(_, a)| base.reduce_all(a.numerators())));
        let basis = base.mul_matrices(mixer.view(), rows.view());
        let ring = Quotient::new(&base, base.reduce_all(polynomial.numerators()));
        let short = ring.pow_word(&base.reduce_all(phi.numerators()), shape.depth as u64);
        let rho = poly::padded(ring.mul(&short, &base.reduce_all(&unit)), n);
        (basis.iter_rows().map(|row| base.lift_all(row)).collect(), base.lift_all(&rho))
    });
    let public = PublicKey::new(shape, polynomial.numerators().to_vec(), basis, rho)?;
    SecretKey::new(public, phi.numerators().to_vec(), None)
}

/// A matrix in GL_m(Z/p^N) with a unit among the first f entries of each row, so that each public
/// vector has norm 1. A row that fails is drawn again alone: whole matrices would nearly all fail
/// when p^f is small.
fn draw_mixer<R: Modular>(field: &R, shape: &Shape, random: &mut Random) -> Vec<Vector> {
    let (m, p): (usize, &UBig) = (shape.rank(), &shape.p);
    let mut draw_row = || loop {
        checkpoint();
        let mut row = draw(random, &shape.modulus, shape.f);
        if row.iter().any(|x| !field.is_zero(&field.reduce(x))) {
            row.extend(draw(random, &shape.modulus, m - shape.f));
            return row;
        }
    };
    let mut rows: Vec<Vector> = (0..m).map(|_| draw_row()).collect();
    let residues = Matrix::from_rows(m, rows.iter().map(|row| field.reduce_all(row)));
    let (echelon, dependent) = Echelon::new(field, p, residues, m);
    let mut echelons = vec![echelon];
    for i in dependent.origins {
        loop {
            rows[i] = draw_row();
            let mut rest = field.reduce_all(&rows[i]);
            echelons.iter().for_each(|echelon| echelon.reduce(field, &mut rest));
            if !poly::significant(&rest).is_empty() {
                echelons.push(Echelon::new(field, p, Matrix::from_rows(m, [rest]), m).0);
                break;
            }
        }
    }
    rows
}
