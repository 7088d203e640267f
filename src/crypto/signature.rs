//! Signing and verifying.

use std::fmt;
use std::io::{self, Read};

use dashu_int::{IBig, UBig};
use sha3::digest::{ExtendableOutput, Update, XofReader};
use sha3::{Shake256, Shake256Reader};

use super::{Fingerprint, PublicKey, SecretKey, Vector, draw, unreadable};
use crate::arith::int::random::{Random, Source};
use crate::error::Result;
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

/// A salt, and the lattice vector closest to the target that the salt and the message give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub(crate) fingerprint: Fingerprint,
    pub(crate) salt: [u8; 32],
    pub(crate) vector: Vector,
}

impl Signature {
    /// The key that it was made for.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// The lattice vector, as a polynomial in ζ.
    pub fn vector(&self) -> Polynomial {
        Polynomial::integral(self.vector.clone())
    }
}

/// Whether a signature is valid, and if not, the first test that it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub enum Verdict {
    /// It passes every test.
    Valid,
    /// It names another key.
    OtherKey,
    /// Its vector does not have n coefficients in [0, p^N), or is not in the lattice.
    OutsideLattice,
    /// Its vector is too far from the message's target.
    TooFar,
    /// Its vector is a valid one plus p times a lattice vector.
    Unreduced,
}

impl Verdict {
    /// Whether this is [`Verdict::Valid`].
    pub fn is_valid(self) -> bool {
        self == Self::Valid
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Valid => "the signature is valid",
            Self::OtherKey => "the signature was made for another key",
            Self::OutsideLattice => "the signature's vector is not in the lattice",
            Self::TooFar => "the signature is for another message, or was altered",
            Self::Unreduced => "the signature was altered by p times a lattice vector",
        })
    }
}

impl SecretKey {
    /// Signs a message, such as a `&[u8]` or a file. The salt comes from `seed`, or from the system.
    ///
    /// The scheme is **broken**: anyone with the public key can do the same.
    ///
    /// # Errors
    /// If the message cannot be read, or the system gives no randomness.
    pub fn sign(&self, message: impl Read, seed: Option<u64>) -> Result<Signature> {
        let (key, mut salt) = (self.public_key(), [0; 32]);
        Random::new(seed, "salt")?.fill(&mut salt);
        let mut targets = Targets::new(key, &salt, message)?;
        loop {
            let target = [targets.unit()];
            let vector = key.span().combine(&self.trapdoor.closest(&target), &[]).remove(0);
            if !is_multiple(&difference(&target[0], &vector), key.prime()) {
                return Ok(Signature { fingerprint: key.fingerprint(), salt, vector });
            }
        }
    }
}

impl PublicKey {
    /// Checks a signature on a message, with no orthogonal basis.
    ///
    /// The first call also brings the basis to echelon form, in O(m²n) operations.
    ///
    /// # Errors
    /// If the message cannot be read, or the key's basis is dependent mod p.
    pub fn verify(&self, message: impl Read, signature: &Signature) -> Result<Verdict> {
        let Signature { fingerprint, salt, vector } = signature;
        if *fingerprint != self.fingerprint() {
            return Ok(Verdict::OtherKey);
        }
        if self.shape().check_element(vector).is_err() {
            return Ok(Verdict::OutsideLattice);
        }
        let (coefficients, rest) = self.span().solve(vector)?;
        if !rest.iter().all(IBig::is_zero) {
            return Ok(Verdict::OutsideLattice);
        }
        let error = difference(&self.target(salt, message)?, vector);
        Ok(if !self.shape().reaches(self.polynomial(), &error, self.depth()) {
            Verdict::TooFar
        } else if coefficients.iter().any(|c| c >= self.prime().as_ibig()) {
            Verdict::Unreduced
        } else {
            Verdict::Valid
        })
    }

    /// The first unit of the message's stream that is outside L, even modulo p.
    pub(super) fn target(&self, salt: &[u8; 32], message: impl Read) -> Result<Vector> {
        let mut targets = Targets::new(self, salt, message)?;
        loop {
            let target = targets.unit();
            if !is_multiple(&self.span().solve(&target)?.1, self.prime()) {
                return Ok(target);
            }
        }
    }
}

fn difference(a: &[IBig], b: &[IBig]) -> Vector {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn is_multiple(a: &[IBig], p: &UBig) -> bool {
    a.iter().all(|x| (x % p.as_ibig()).is_zero())
}

/// The elements that SHAKE256(domain, fingerprint, salt, message) spells.
struct Targets<'a> {
    key: &'a PublicKey,
    stream: Shake256Reader,
}

impl<'a> Targets<'a> {
    fn new(key: &'a PublicKey, salt: &[u8; 32], mut message: impl Read) -> Result<Self> {
        let domain = "orthopadic/signature/1";
        let mut hash = Shake256::default().chain(domain).chain(key.fingerprint().0).chain(salt);
        while io::copy(&mut (&mut message).take(1 << 20), &mut hash).map_err(unreadable)? > 0 {
            checkpoint();
        }
        Ok(Self { key, stream: hash.finalize_xof() })
    }

    fn unit(&mut self) -> Vector {
        let (key, shape) = (self.key, self.key.shape());
        loop {
            let candidate = draw(self, &shape.modulus, shape.degree());
            if !shape.reaches(key.polynomial(), &candidate, 1) {
                return candidate;
            }
        }
    }
}

impl Source for Targets<'_> {
    fn fill(&mut self, bytes: &mut [u8]) {
        XofReader::read(&mut self.stream, bytes);
    }
}
