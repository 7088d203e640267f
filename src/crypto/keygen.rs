//! Making a key.

use super::recovery::radical;
use super::{PublicKey, SecretKey, Shape, Vector, draw};
use crate::arith::int::random::Random;
use crate::arith::linear::unimodular;
use crate::arith::poly;
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::construct::Construction;
use crate::error::{Result, ensure, error};
use crate::field::Field;
use crate::number::polynomial::Polynomial;
use crate::om::analyze;
use crate::runtime::interrupt::checkpoint;

/// A key holds its elements as integer polynomials in the generator, modulo p^N.
const NEEDS_INTEGERS: &str = "a key needs a generator whose powers span the integers";

/// Makes a key of the **broken** schemes, in the field that `construction` describes.
///
/// Its [`Generator`](crate::construct::Generator) is `Sum` for the plain one, `Random` for a hidden
/// one, or any element whose powers span the integers. The depth k is by default the least that gives a random signature a chance of at most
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
    let phi =
        tower.radical()?.ok_or_else(|| error!(Invalid, "{NEEDS_INTEGERS}, such as t + pi"))?;
    let orthogonal = tower.basis(shape.precision)?.map(|(_, element)| element);
    let polynomial = tower.polynomial(shape.precision)?;
    hide(shape, (&polynomial, &phi), orthogonal, seed)
}

/// As [`keygen`], in a field that is already there, with its x as the generator.
///
/// A constructed field gives the key that its construction gives for the same seed. In any other,
/// the lattice is spanned by the x^i·φ(x)^j with j < k, where F ≡ φ^e mod p.
///
/// # Errors
/// As [`keygen`]; if F is not monic, or is known to fewer than k + 1 digits.
pub fn keygen_in(field: &Field, depth: Option<usize>, seed: Option<u64>) -> Result<SecretKey> {
    if let Some(tower) = field.construction() {
        return keygen(&seed.into_iter().fold(tower.construction(), Construction::seed), depth);
    }
    let (p, f) = (field.prime(), field.residue_degree());
    let shape = Shape::chosen(p, field.ramification_index(), f, depth)?;
    let (given, digits) = (field.defining_polynomial(), shape.precision as i64);
    ensure!(
        given.errors().all(|(_, known)| known >= digits),
        Precision,
        "a key of depth {} needs F to {digits} digits",
        shape.depth
    );
    let polynomial = given.center().truncated(p, digits);
    let is_monic = polynomial.is_monic() && polynomial.degree() == Some(shape.degree());
    // Two digits of F decide whether the powers of x span the integers.
    let phi = is_monic.then(|| analyze(p, &polynomial.clone().into())).transpose()?;
    let phi = phi.as_ref().and_then(radical);
    let phi = phi.ok_or_else(|| error!(Invalid, "{NEEDS_INTEGERS}, and a monic F"))?;
    let mut orthogonal = Vec::with_capacity(shape.rank());
    let mut power = Polynomial::one();
    for _ in 0..shape.depth {
        let shifted = |i| Polynomial::integral([&vec![0.into(); i], power.numerators()].concat());
        orthogonal.extend((0..f).map(shifted));
        power = power.mul(&phi)?.truncated(p, digits);
    }
    hide(shape, (&polynomial, &phi), orthogonal.into_iter(), seed)
}

/// The key whose public basis mixes the first m vectors of an orthogonal basis, in the field of F.
fn hide(
    shape: Shape,
    (polynomial, phi): (&Polynomial, &Polynomial),
    orthogonal: impl Iterator<Item = Polynomial>,
    seed: Option<u64>,
) -> Result<SecretKey> {
    let (p, n, m) = (&shape.p, shape.degree(), shape.rank());
    let mut random = Random::new(seed, "key")?;
    let mixer = with_ring!(p, |residues| draw_mixer(&residues, &shape, &mut random));
    let unit = loop {
        let candidate = draw(&mut random, &shape.modulus, n);
        if !shape.reaches(polynomial, &candidate, 1) {
            break candidate;
        }
    };
    let (basis, rho) = with_ring!(shape.modulus, |base| {
        let mixer = Matrix::from_rows(m, mixer.into_iter().map(|row| base.reduce_all(&row)));
        let rows =
            Matrix::from_rows(n, orthogonal.take(m).map(|a| base.reduce_all(a.numerators())));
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
/// vector has norm 1.
fn draw_mixer<R: Modular>(field: &R, shape: &Shape, random: &mut Random) -> Vec<Vector> {
    let draw_row = || loop {
        checkpoint();
        let mut row = draw(random, &shape.modulus, shape.f);
        if row.iter().any(|x| !field.is_zero(&field.reduce(x))) {
            row.extend(draw(random, &shape.modulus, shape.rank() - shape.f));
            return row;
        }
    };
    unimodular::draw(field, &shape.p, shape.rank(), draw_row, |row| field.reduce_all(row))
}
