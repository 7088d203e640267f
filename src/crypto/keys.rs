//! Public and secret keys, checked as they are put together.

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use sha3::{Digest, Sha3_256};

use super::shape::check_entries;
use super::span::{self, Span};
use super::trapdoor::{self, Trapdoor};
use super::{Shape, Vector};
use crate::arith::int::log2;
use crate::error::{Result, ensure};
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// The SHA3-256 hash of a public key's numbers. It is displayed as 64 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub(crate) [u8; 32]);

impl Fingerprint {
    fn of<'a>(shape: &Shape, elements: impl Iterator<Item = &'a Vector>) -> Self {
        let Shape { p, e, f, depth, precision, modulus } = shape;
        let mut hash = Sha3_256::new();
        hash.update(format!("orthopadic/public-key/1 {p} {e} {f} {depth} {precision}\n"));
        let (width, mut bytes) = ((modulus - UBig::ONE).bit_len().div_ceil(8), Vec::new());
        for element in elements {
            checkpoint();
            bytes.clear();
            for coefficient in element {
                let end = bytes.len() + width;
                let words = coefficient.as_sign_words().1;
                words.iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
                bytes.resize(end, 0);
            }
            hash.update(&bytes);
        }
        Self(hash.finalize().into())
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(out, "{byte:02x}"))
    }
}

/// F, the depth k, a basis β of the lattice L, and the noise element ρ. Cloning is cheap.
///
/// It is **not secure**: [`recover`](super::recover) computes the secret key from it.
#[derive(Clone)]
pub struct PublicKey(Arc<Public>);

struct Public {
    shape: Shape,
    polynomial: Polynomial,
    rho: Polynomial,
    span: Box<dyn Span>,
    fingerprint: Fingerprint,
}

impl PublicKey {
    pub(crate) fn new(shape: Shape, f: Vector, basis: Vec<Vector>, rho: Vector) -> Result<Self> {
        let (n, m) = (shape.degree(), shape.rank());
        check_entries(&f, n + 1, (&shape.modulus, "p^precision"))
            .map_err(|e| e.at("polynomial"))?;
        ensure!(f[n].is_one(), Invalid, "polynomial: its last entry must be 1");
        check_rows("basis", &basis, m, |row| shape.check_element(row))?;
        shape.check_element(&rho).map_err(|cause| cause.at("rho"))?;
        let fingerprint = Fingerprint::of(&shape, [&f].into_iter().chain(&basis).chain([&rho]));
        let polynomial = Polynomial::integral(f);
        let span = span::new(&shape, &polynomial, basis, &rho);
        let rho = Polynomial::integral(rho);
        Ok(Self(Arc::new(Public { shape, polynomial, rho, span, fingerprint })))
    }

    /// The prime p.
    pub fn prime(&self) -> &UBig {
        &self.0.shape.p
    }

    /// n, the degree of the field.
    pub fn degree(&self) -> usize {
        self.0.shape.degree()
    }

    /// m = fk, the rank of L.
    pub fn rank(&self) -> usize {
        self.0.shape.rank()
    }

    /// k. A signature lies within |π^k| of its target, and ρ has that length.
    pub fn depth(&self) -> usize {
        self.0.shape.depth
    }

    /// N. Every coefficient is an integer in [0, p^N).
    pub fn precision(&self) -> usize {
        self.0.shape.precision
    }

    /// F, the minimal polynomial of ζ.
    pub fn polynomial(&self) -> &Polynomial {
        &self.0.polynomial
    }

    /// β, as polynomials in ζ.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = Polynomial> + '_ {
        (0..self.rank()).map(|i| Polynomial::integral(self.span().vector(i)))
    }

    /// ρ, as a polynomial in ζ. Its valuation is k/e.
    pub fn rho(&self) -> &Polynomial {
        &self.0.rho
    }

    /// The name by which signatures and ciphertexts refer to this key.
    pub fn fingerprint(&self) -> Fingerprint {
        self.0.fingerprint
    }

    /// m·log2 p: a random signature passes with a chance of 2 to the minus this.
    ///
    /// It is no level of security, since the key can be broken whatever its value.
    pub fn guessing_bits(&self) -> f64 {
        self.rank() as f64 * log2(self.prime())
    }

    pub(super) fn shape(&self) -> &Shape {
        &self.0.shape
    }

    pub(super) fn span(&self) -> &dyn Span {
        &*self.0.span
    }
}

fn check_rows(
    name: &str,
    rows: &[Vector],
    count: usize,
    check: impl Fn(&Vector) -> Result<()>,
) -> Result<()> {
    let found = rows.len();
    ensure!(found == count, Invalid, "{name}: the sizes disagree: {found} rows, but rank {count}");
    let place = |i: usize| format!("{name}, row {}", i + 1);
    rows.iter().enumerate().try_for_each(|(i, row)| check(row).map_err(|e| e.at(place(i))))
}

impl PartialEq for PublicKey {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
    }
}

impl Eq for PublicKey {}

impl fmt::Debug for PublicKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "PublicKey({})", self.fingerprint())
    }
}

/// A public key with a uniformizer φ(ζ) and a change of basis S. Cloning is cheap.
///
/// S·β is an orthogonal basis of L, and the ζ^i·φ(ζ)^j with i < f and k ≤ j < e extend it to one of
/// the field. It is **not secret**: [`recover`](super::recover) computes it from the public key.
#[derive(Clone)]
pub struct SecretKey {
    public: PublicKey,
    uniformizer: Polynomial,
    pub(super) trapdoor: Arc<dyn Trapdoor>,
}

impl SecretKey {
    /// S is computed unless it is given.
    pub(crate) fn new(public: PublicKey, phi: Vector, change: Option<Vec<Vector>>) -> Result<Self> {
        let (f, m, digits) = (public.shape().f, public.rank(), (public.prime(), "p"));
        check_entries(&phi, f + 1, digits).map_err(|cause| cause.at("uniformizer"))?;
        ensure!(phi[f].is_one(), Invalid, "uniformizer: its last entry must be 1");
        if let Some(rows) = &change {
            check_rows("change_of_basis", rows, m, |row| check_entries(row, m, digits))?;
        }
        let uniformizer = Polynomial::integral(phi);
        let trapdoor = trapdoor::new(&public, &uniformizer, change)?.into();
        Ok(Self { public, uniformizer, trapdoor })
    }

    /// The public part.
    pub fn public_key(&self) -> &PublicKey {
        &self.public
    }

    /// φ: monic of degree f, with coefficients in [0, p), and F ≡ φ^e mod p.
    pub fn uniformizer(&self) -> &Polynomial {
        &self.uniformizer
    }

    /// The rows of S, with entries in [0, p).
    pub fn change_of_basis(&self) -> impl ExactSizeIterator<Item = Vec<crate::Integer>> + '_ {
        (0..self.public.rank()).map(|i| self.trapdoor.row(i))
    }
}

/// The public key and φ determine S.
impl PartialEq for SecretKey {
    fn eq(&self, other: &Self) -> bool {
        self.public == other.public && self.uniformizer == other.uniformizer
    }
}

impl Eq for SecretKey {}

impl fmt::Debug for SecretKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "SecretKey({})", self.public.fingerprint())
    }
}
