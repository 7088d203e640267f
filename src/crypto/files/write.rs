//! Keys, signatures and ciphertexts as documents.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use super::{CIPHERTEXT, PUBLIC_KEY, SECRET_KEY, SIGNATURE};
use crate::crypto::{Ciphertext, Fingerprint, PublicKey, SecretKey, Signature, Vector};
use crate::text::documents::{Document, Formula, Record, Value};
use crate::{Natural, Polynomial, Result};

/// The coefficients, and zeros after them up to `length`. JSON shows no error terms.
fn padded(center: Cow<'_, Polynomial>, length: usize) -> Value<'_> {
    Formula::from(center).modulo(&Natural::ZERO, Some(0), length).into()
}

fn vector<'a>(entries: Vector) -> Value<'a> {
    let length = entries.len();
    padded(Cow::Owned(Polynomial::integral(entries)), length)
}

fn public_key(key: &PublicKey) -> Record<'_> {
    let n = key.degree();
    let basis = key.basis().map(move |b| Ok(padded(Cow::Owned(b), n)));
    Record::default()
        .with("p", key.prime())
        .with("degree", n)
        .with("rank", key.rank())
        .with("depth", key.depth())
        .with("precision", key.precision())
        .with("polynomial", padded(Cow::Borrowed(key.polynomial()), 0))
        .with("rho", padded(Cow::Borrowed(key.rho()), n))
        .with("basis", Value::Stream(Box::new(basis)))
}

fn ciphertext<'a>(
    key: Fingerprint,
    blocks: impl Iterator<Item = Result<Vector>> + 'a,
) -> Document<'a> {
    Document::new(CIPHERTEXT, Record::default().with("fingerprint", key.to_string()))
        .with("blocks", Value::Stream(Box::new(blocks.map(|block| block.map(vector)))))
}

fn to_string(document: Document<'_>) -> String {
    let mut bytes = Vec::new();
    document.write_json(&mut bytes).expect("memory takes every write");
    String::from_utf8(bytes).expect("the files are ASCII")
}

impl PublicKey {
    /// The key's file, in the format `orthopadic/public-key/1`.
    pub fn to_json(&self) -> String {
        to_string(Document::new(PUBLIC_KEY, public_key(self)))
    }

    /// Writes what [`PublicKey::encrypt`] and [`Ciphertext::to_json`] give, in constant memory.
    ///
    /// # Errors
    /// Those of `out`. An [`Error`](crate::Error) of encrypting comes wrapped in an [`io::Error`].
    pub fn encrypt_to_json(
        &self,
        message: impl Read,
        seed: Option<u64>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let mut batches = self.encrypted_batches(message, seed).map_err(io::Error::other)?;
        // A message that cannot be read at all leaves no output.
        let first = batches.next().transpose().map_err(io::Error::other)?;
        let blocks = first.map(Ok).into_iter().chain(batches).flat_map(|batch| match batch {
            Ok(blocks) => blocks.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        });
        ciphertext(self.fingerprint(), blocks).write_json(&mut out)
    }
}

impl SecretKey {
    /// The key's file, in the format `orthopadic/secret-key/1`.
    pub fn to_json(&self) -> String {
        let rows = self.change_of_basis().map(|row| Ok(vector(row)));
        to_string(
            Document::new(SECRET_KEY, public_key(self.public_key()))
                .with("uniformizer", padded(Cow::Borrowed(self.uniformizer()), 0))
                .with("change_of_basis", Value::Stream(Box::new(rows))),
        )
    }
}

impl Signature {
    /// The signature's file, in the format `orthopadic/signature/1`.
    pub fn to_json(&self) -> String {
        let record = Record::default()
            .with("fingerprint", self.fingerprint.to_string())
            .with("salt", self.salt.map(|byte| format!("{byte:02x}")).concat())
            .with("vector", vector(self.vector.clone()));
        to_string(Document::new(SIGNATURE, record))
    }
}

impl Ciphertext {
    /// The ciphertext's file, in the format `orthopadic/ciphertext/1`.
    pub fn to_json(&self) -> String {
        to_string(ciphertext(self.fingerprint, self.blocks.iter().cloned().map(Ok)))
    }
}
