//! Reading keys and signatures, and the values that all four files share.

use std::fmt;

use dashu_int::{IBig, UBig};
use serde::Deserialize;
use serde::de::{self, DeserializeOwned, Deserializer, SeqAccess, Visitor};

use super::{CIPHERTEXT, PUBLIC_KEY, SECRET_KEY, SIGNATURE};
use crate::crypto::{Fingerprint, PublicKey, SecretKey, Shape, Signature, Vector};
use crate::error::{Error, Result, ensure, error};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;
use crate::text::parse::json::prepared as json;

/// Longer numbers and lists belong to no key within the limits.
const MAX_DIGITS: usize = 11_000_000;
const MAX_ENTRIES: usize = limits::MAX_DEGREE + 1;

/// An integer in decimal: a string, or a JSON number if it fits a word.
struct Number(IBig);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(Number(IBig::ZERO))
    }
}

impl Visitor<'_> for Number {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an integer, in quotes if it is long")
    }

    fn visit_u64<E>(self, x: u64) -> Result<Self, E> {
        Ok(Self(x.into()))
    }

    fn visit_i64<E>(self, x: i64) -> Result<Self, E> {
        Ok(Self(x.into()))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self, E> {
        if let Ok(word) = text.parse::<u64>() {
            return Ok(Self(word.into()));
        }
        if text.len() > MAX_DIGITS {
            return Err(E::custom(format_args!("a number has over {MAX_DIGITS} digits")));
        }
        let number = text.parse().ok().filter(|_| !text.contains('_'));
        number.map(Self).ok_or_else(|| E::custom(format_args!("`{text:.40}` is not an integer")))
    }
}

/// A list of integers.
pub(super) struct List(pub(super) Vector);

impl<'de> Deserialize<'de> for List {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_seq(List(Vec::new()))
    }
}

impl<'de> Visitor<'de> for List {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of integers")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        checkpoint();
        while let Some(Number(x)) = entries.next_element()? {
            if self.0.len() == self.0.capacity() {
                let room = limits::check_memory(limits::storage(3 * self.0.len(), 0.0), "a list");
                room.map_err(de::Error::custom)?;
            }
            if self.0.len() == MAX_ENTRIES {
                return Err(de::Error::custom(format_args!(
                    "a list has over {MAX_ENTRIES} entries"
                )));
            }
            self.0.push(x);
        }
        self.0.shrink_to_fit();
        Ok(self)
    }
}

/// 32 bytes in hexadecimal.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Hex(pub(super) [u8; 32]);

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let digits: Option<Vec<u32>> = text.chars().take(65).map(|c| c.to_digit(16)).collect();
        let digits = digits.filter(|d| d.len() == 64).ok_or("expected 64 hexadecimal digits")?;
        Ok(Self(std::array::from_fn(|i| (16 * digits[2 * i] + digits[2 * i + 1]) as u8)))
    }
}

/// What a message calls a file of this format.
fn kind(format: &str) -> Option<&'static str> {
    let name = |format: &'static str| format.trim_end_matches(|c: char| c.is_ascii_digit());
    let kinds = [
        (PUBLIC_KEY, "a public key"),
        (SECRET_KEY, "a secret key"),
        (SIGNATURE, "a signature"),
        (CIPHERTEXT, "a ciphertext"),
    ];
    kinds.into_iter().find(|(known, _)| format.starts_with(name(known))).map(|(_, kind)| kind)
}

pub(super) fn check_format(found: &str, wanted: &str) -> Result<()> {
    let needed = kind(wanted).unwrap_or(wanted);
    match kind(found) {
        _ if found == wanted => Ok(()),
        Some(kind) if kind != needed => {
            Err(error!(Invalid, "this is {kind}, but {needed} is needed"))
        }
        Some(_) => {
            Err(error!(Invalid, "its format is {found:.60}, but this version reads {wanted}"))
        }
        None => Err(error!(Invalid, "its format is `{found:.60}`, but {needed} is needed")),
    }
}

pub(super) fn malformed(cause: &serde_json::Error, wanted: &str) -> Error {
    let needed = kind(wanted).unwrap_or(wanted);
    match cause.classify() {
        serde_json::error::Category::Io => error!(Invalid, "cannot read the input: {cause}"),
        serde_json::error::Category::Eof => {
            error!(Invalid, "the file is empty or truncated: it ends before {needed} is complete")
        }
        _ => {
            // The cause may quote a string of any length.
            let (cause, line, column) = (cause.to_string(), cause.line(), cause.column());
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            error!(
                Invalid,
                "this is not the JSON of {needed}: {cause:.200}, at line {line}, column {column}"
            )
        }
    }
}

/// A file of another kind or version is named as such, whatever else is wrong with it.
fn parse<T: DeserializeOwned>(text: &str, wanted: &str, format: fn(&T) -> &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Head {
        format: String,
    }
    let text = json(text)?;
    match serde_json::from_str(&text) {
        Ok(file) => check_format(format(&file), wanted).map(|()| file),
        Err(cause) => {
            if let Ok(Head { format }) = serde_json::from_str(&text) {
                check_format(&format, wanted)?;
            }
            Err(malformed(&cause, wanted))
        }
    }
}

#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct KeyFile {
    format: String,
    p: Number,
    degree: Number,
    rank: Number,
    depth: Number,
    precision: Number,
    polynomial: List,
    rho: List,
    basis: Vec<List>,
    uniformizer: Option<List>,
    change_of_basis: Option<Vec<List>>,
}

impl KeyFile {
    fn public_key(self) -> Result<PublicKey> {
        let p = UBig::try_from(self.p.0).map_err(|_| error!(Invalid, "p is negative"))?;
        let count = |name: &str, Number(x): Number| {
            usize::try_from(x)
                .map_err(|_| error!(Invalid, "`{name}` is negative or over the limit"))
        };
        let sizes = (count("degree", self.degree)?, count("rank", self.rank)?);
        let shape = Shape::stated(
            &p,
            sizes,
            count("depth", self.depth)?,
            count("precision", self.precision)?,
        )?;
        PublicKey::new(shape, self.polynomial.0, rows(self.basis), self.rho.0)
    }
}

fn rows(lists: Vec<List>) -> Vec<Vector> {
    lists.into_iter().map(|list| list.0).collect()
}

impl PublicKey {
    /// Reads what [`PublicKey::to_json`] writes.
    ///
    /// # Errors
    /// If the text is truncated or of another kind, or its sizes disagree or pass the limits.
    pub fn from_json(text: &str) -> Result<Self> {
        parse(text, PUBLIC_KEY, |file: &KeyFile| &file.format)?.public_key()
    }
}

impl SecretKey {
    /// Reads what [`SecretKey::to_json`] writes.
    ///
    /// # Errors
    /// As [`PublicKey::from_json`], and if the secret does not fit the public part.
    pub fn from_json(text: &str) -> Result<Self> {
        let mut file = parse(text, SECRET_KEY, |file: &KeyFile| &file.format)?;
        let (phi, change) = (file.uniformizer.take(), file.change_of_basis.take());
        let phi = phi.ok_or_else(|| error!(Invalid, "the secret key has no `uniformizer`"))?;
        ensure!(change.is_some(), Invalid, "the secret key has no `change_of_basis`");
        Self::new(file.public_key()?, phi.0, change.map(rows))
    }
}

impl Signature {
    /// Reads what [`Signature::to_json`] writes.
    ///
    /// # Errors
    /// If the text is truncated, malformed or of another kind.
    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(expecting = "a JSON object")]
        struct File {
            format: String,
            fingerprint: Hex,
            salt: Hex,
            vector: List,
        }
        let File { fingerprint, salt, vector, .. } =
            parse(text, SIGNATURE, |file: &File| &file.format)?;
        Ok(Self { fingerprint: Fingerprint(fingerprint.0), salt: salt.0, vector: vector.0 })
    }
}
