//! Encrypting and decrypting, a batch of blocks at a time.

use std::io::Read;

use super::blocks::{Cutter, Joiner};
use super::{Fingerprint, PublicKey, SecretKey, Shape, Vector, draw};
use crate::arith::int::log2;
use crate::arith::int::random::Random;
use crate::error::{Result, ensure};
use crate::number::polynomial::Polynomial;
use crate::runtime::{interrupt::checkpoint, limits};

/// An encrypted message: an element Σ a_i·β_i + ρ·r for each block of m digits a_i.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ciphertext {
    pub(crate) fingerprint: Fingerprint,
    pub(crate) blocks: Vec<Vector>,
}

impl Ciphertext {
    /// The key that it was made for.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// The blocks, as polynomials in ζ.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Polynomial> + '_ {
        self.blocks.iter().cloned().map(Polynomial::integral)
    }
}

/// How many blocks are worked on together: a multiple of eight, of a few megabytes if possible.
fn batch_size(shape: &Shape) -> usize {
    8 * ((1 << 14) / (shape.degree() * shape.modulus.as_words().len())).max(1)
}

impl PublicKey {
    /// Encrypts a message, such as a `&[u8]` or a file, with no orthogonal basis. The noise comes
    /// from `seed`, or from the system.
    ///
    /// The scheme is **broken**: anyone with the public key can decrypt the result.
    ///
    /// # Errors
    /// If the message cannot be read, or the ciphertext would not fit in memory.
    /// [`PublicKey::encrypt_to_json`] takes any length.
    pub fn encrypt(&self, message: impl Read, seed: Option<u64>) -> Result<Ciphertext> {
        let (mut blocks, bits) = (Vec::new(), log2(&self.shape().modulus));
        for batch in self.encrypted_batches(message, seed)? {
            blocks.extend(batch?);
            let held = limits::storage(blocks.len() * (self.degree() + 2), bits);
            limits::check_memory(2.0 * held, "this ciphertext")?;
        }
        Ok(Ciphertext { fingerprint: self.fingerprint(), blocks })
    }

    /// The blocks of the ciphertext, made as the message is read.
    pub(crate) fn encrypted_batches(
        &self,
        message: impl Read,
        seed: Option<u64>,
    ) -> Result<impl Iterator<Item = Result<Vec<Vector>>>> {
        let (shape, mut random) = (self.shape(), Random::new(seed, "noise")?);
        let mut cutter = Cutter::new(shape, message);
        let mut batch = move || {
            checkpoint();
            let mut digits = Vec::new();
            while digits.len() < batch_size(shape) {
                let octet = cutter.octet()?;
                if octet.is_empty() {
                    break;
                }
                digits.extend(octet);
            }
            let noise: Vec<_> =
                digits.iter().map(|_| draw(&mut random, &shape.modulus, shape.degree())).collect();
            Ok((!digits.is_empty()).then(|| self.span().combine(&digits, &noise)))
        };
        Ok(std::iter::from_fn(move || batch().transpose()))
    }
}

impl SecretKey {
    /// The message in a ciphertext.
    ///
    /// # Errors
    /// If the ciphertext was made for another key, or is damaged.
    pub fn decrypt(&self, ciphertext: &Ciphertext) -> Result<Vec<u8>> {
        let mut decryption = Decryption::new(self);
        decryption.check_key(ciphertext.fingerprint)?;
        ciphertext.blocks.iter().try_for_each(|block| decryption.push(block.clone()))?;
        decryption.finish()
    }
}

/// Decrypts blocks as they come.
pub(crate) struct Decryption<'a> {
    key: &'a SecretKey,
    joiner: Joiner<'a>,
    waiting: Vec<Vector>,
    count: usize,
}

impl<'a> Decryption<'a> {
    pub(crate) fn new(key: &'a SecretKey) -> Self {
        Self { key, joiner: Joiner::new(key.public_key().shape()), waiting: Vec::new(), count: 0 }
    }

    pub(crate) fn check_key(&self, named: Fingerprint) -> Result<()> {
        let own = self.key.public_key().fingerprint();
        ensure!(
            named == own,
            Invalid,
            "the ciphertext was made for another key: for {:.16}, not for {:.16}",
            named.to_string(),
            own.to_string()
        );
        Ok(())
    }

    pub(crate) fn push(&mut self, block: Vector) -> Result<()> {
        let shape = self.key.public_key().shape();
        self.count += 1;
        shape
            .check_element(&block)
            .map_err(|cause| cause.at(format_args!("block {}", self.count)))?;
        self.waiting.push(block);
        if self.waiting.len() == batch_size(shape) { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        let digits = self.key.trapdoor.closest(&std::mem::take(&mut self.waiting));
        digits.chunks(8).try_for_each(|octet| self.joiner.octet(octet))
    }

    pub(crate) fn finish(mut self) -> Result<Vec<u8>> {
        self.flush()?;
        self.joiner.finish()
    }
}
