//! Writing keys, signatures and ciphertexts, with a line for each entry and each row.

use std::io::{self, Read, Write};

use dashu_int::IBig;

use super::{CIPHERTEXT, PUBLIC_KEY, SECRET_KEY, SIGNATURE};
use crate::crypto::{Ciphertext, Fingerprint, PublicKey, SecretKey, Signature};
use crate::text::decimal::write_list;

/// A JSON object that is being written.
struct Object<'a> {
    out: &'a mut dyn Write,
    /// Whether the open table has a row yet.
    has_rows: bool,
}

impl<'a> Object<'a> {
    fn new(out: &'a mut dyn Write, format: &str) -> io::Result<Self> {
        write!(out, "{{\n  \"format\": \"{format}\"")?;
        Ok(Self { out, has_rows: false })
    }

    fn entry(&mut self, key: &str, value: impl std::fmt::Display) -> io::Result<()> {
        write!(self.out, ",\n  \"{key}\": {value}")
    }

    fn text(&mut self, key: &str, value: impl std::fmt::Display) -> io::Result<()> {
        self.entry(key, format_args!("\"{value}\""))
    }

    /// The values, and zeros after them up to `length`.
    fn list(&mut self, values: &[IBig], length: usize) -> io::Result<()> {
        if values.len() < length {
            return self.list(&crate::arith::poly::padded(values.to_vec(), length), length);
        }
        let quote = if values.is_empty() { "" } else { "\"" };
        write!(self.out, "[{quote}")?;
        write_list(self.out, values, "\",\"")?;
        write!(self.out, "{quote}]")
    }

    fn vector(&mut self, key: &str, values: &[IBig], length: usize) -> io::Result<()> {
        self.entry(key, "")?;
        self.list(values, length)
    }

    /// `rows` calls [`Object::row`] for each row.
    fn table(
        &mut self,
        key: &str,
        rows: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.entry(key, "[")?;
        self.has_rows = false;
        rows(self)?;
        self.out.write_all(b"\n  ]")
    }

    fn row(&mut self, values: &[IBig], length: usize) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_rows, true) { "," } else { "" };
        write!(self.out, "{comma}\n    ")?;
        self.list(values, length)
    }

    fn public_key(&mut self, key: &PublicKey) -> io::Result<()> {
        let n = key.degree();
        self.text("p", key.prime())?;
        self.entry("degree", n)?;
        self.entry("rank", key.rank())?;
        self.entry("depth", key.depth())?;
        self.entry("precision", key.precision())?;
        self.vector("polynomial", key.polynomial().numerators(), 0)?;
        self.vector("rho", key.rho().numerators(), n)?;
        self.table("basis", |table| key.basis().try_for_each(|b| table.row(b.numerators(), n)))
    }

    fn finish(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
}

fn ciphertext(
    out: &mut dyn Write,
    fingerprint: Fingerprint,
    blocks: impl FnOnce(&mut Object<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut object = Object::new(out, CIPHERTEXT)?;
    object.text("fingerprint", fingerprint)?;
    object.table("blocks", blocks)?;
    object.finish()
}

fn to_string(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes every write");
    String::from_utf8(bytes).expect("the files are ASCII")
}

impl PublicKey {
    /// The key's file, in the format `orthopadic/public-key/1`.
    pub fn to_json(&self) -> String {
        to_string(|out| {
            let mut object = Object::new(out, PUBLIC_KEY)?;
            object.public_key(self)?;
            object.finish()
        })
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
        ciphertext(&mut out, self.fingerprint(), |table| {
            first.map(Ok).into_iter().chain(batches).try_for_each(|batch| {
                batch.map_err(io::Error::other)?.iter().try_for_each(|block| table.row(block, 0))
            })
        })
    }
}

impl SecretKey {
    /// The key's file, in the format `orthopadic/secret-key/1`.
    pub fn to_json(&self) -> String {
        to_string(|out| {
            let mut object = Object::new(out, SECRET_KEY)?;
            object.public_key(self.public_key())?;
            object.vector("uniformizer", self.uniformizer().numerators(), 0)?;
            object.table("change_of_basis", |table| {
                self.change_of_basis().try_for_each(|row| table.row(&row, 0))
            })?;
            object.finish()
        })
    }
}

impl Signature {
    /// The signature's file, in the format `orthopadic/signature/1`.
    pub fn to_json(&self) -> String {
        to_string(|out| {
            let mut object = Object::new(out, SIGNATURE)?;
            object.text("fingerprint", self.fingerprint)?;
            object.text("salt", self.salt.map(|byte| format!("{byte:02x}")).concat())?;
            object.vector("vector", &self.vector, 0)?;
            object.finish()
        })
    }
}

impl Ciphertext {
    /// The ciphertext's file, in the format `orthopadic/ciphertext/1`.
    pub fn to_json(&self) -> String {
        to_string(|out| {
            ciphertext(out, self.fingerprint, |table| {
                self.blocks.iter().try_for_each(|block| table.row(block, 0))
            })
        })
    }
}
