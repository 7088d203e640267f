//! Reading keys and signatures, and the values that all four files share.

use std::fmt;

use dashu_int::{IBig, UBig};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use super::{PUBLIC_KEY, SECRET_KEY, SIGNATURE};
use crate::crypto::{Fingerprint, PublicKey, SecretKey, Shape, Signature, Vector};
use crate::error::{Result, error};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits;
use crate::text::saved::json::{Object, prepared, value};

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

fn public_key(file: &Object<'_>) -> Result<PublicKey> {
    let number = |key: &str| file.require(key, value).map(|Number(x)| x);
    let p = UBig::try_from(number("p")?).map_err(|_| error!(Invalid, "p is negative"))?;
    let count = |key: &str| {
        usize::try_from(number(key)?)
            .map_err(|_| error!(Invalid, "`{key}` is negative or over the limit"))
    };
    let sizes = (count("degree")?, count("rank")?);
    let shape = Shape::stated(&p, sizes, count("depth")?, count("precision")?)?;
    PublicKey::new(shape, list(file, "polynomial")?, rows(file, "basis")?, list(file, "rho")?)
}

fn list(file: &Object<'_>, key: &str) -> Result<Vector> {
    file.require(key, value).map(|List(list)| list)
}

fn rows(file: &Object<'_>, key: &str) -> Result<Vec<Vector>> {
    Ok(file.require(key, value::<Vec<List>>)?.into_iter().map(|list| list.0).collect())
}

impl PublicKey {
    /// Reads what [`PublicKey::to_json`] writes.
    ///
    /// # Errors
    /// If the text is truncated or of another kind, or its sizes disagree or pass the limits.
    pub fn from_json(text: &str) -> Result<Self> {
        public_key(&Object::document(&prepared(text)?, &[PUBLIC_KEY])?)
    }
}

impl SecretKey {
    /// Reads what [`SecretKey::to_json`] writes.
    ///
    /// # Errors
    /// As [`PublicKey::from_json`], and if the secret does not fit the public part.
    pub fn from_json(text: &str) -> Result<Self> {
        let text = prepared(text)?;
        let file = Object::document(&text, &[SECRET_KEY])?;
        let (phi, change) = (list(&file, "uniformizer")?, rows(&file, "change_of_basis")?);
        Self::new(public_key(&file)?, phi, Some(change))
    }
}

impl Signature {
    /// Reads what [`Signature::to_json`] writes.
    ///
    /// # Errors
    /// If the text is truncated, malformed or of another kind.
    pub fn from_json(text: &str) -> Result<Self> {
        let text = prepared(text)?;
        let file = Object::document(&text, &[SIGNATURE])?;
        let bytes = |key: &str| file.require(key, value).map(|Hex(bytes)| bytes);
        let fingerprint = Fingerprint(bytes("fingerprint")?);
        Ok(Self { fingerprint, salt: bytes("salt")?, vector: list(&file, "vector")? })
    }
}
