//! Reading a ciphertext block by block, since it is far longer than its message.

use std::fmt;
use std::io::{BufReader, Read};

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::CIPHERTEXT;
use super::read::{Hex, List};
use crate::crypto::{Ciphertext, Decryption, Fingerprint, SecretKey, Vector};
use crate::error::{Error, Result, error};
use crate::text::input::read_all;
use crate::text::saved::json::{check_format, malformed, prepared};

/// A file is streamed if it is longer than this and starts as the writer starts it.
const SHORT: u64 = 1 << 20;

/// A part of the file, for whoever is reading it.
enum Part {
    Fingerprint(Fingerprint),
    Block(Vector),
}

/// Visits the file's object, and then its list of blocks.
struct Parts<F> {
    take: F,
    /// The error that stopped the parser, which can carry only its own kind.
    refusal: Option<Error>,
}

impl<F: FnMut(Part) -> Result<()>> Parts<F> {
    fn read<'de>(source: impl serde_json::de::Read<'de>, take: F) -> Result<Fingerprint> {
        let mut parser = serde_json::Deserializer::new(source);
        let mut parts = Self { take, refusal: None };
        let named =
            parser.deserialize_map(&mut parts).and_then(|named| parser.end().map(|()| named));
        named.map_err(|cause| parts.refusal.unwrap_or_else(|| malformed(&cause, &[CIPHERTEXT])))
    }

    fn require<E: de::Error>(&mut self, outcome: Result<()>) -> Result<(), E> {
        outcome.map_err(|refusal| E::custom(self.refusal.insert(refusal)))
    }

    fn give<E: de::Error>(&mut self, part: Part) -> Result<(), E> {
        let outcome = (self.take)(part);
        self.require(outcome)
    }
}

impl<'de, F: FnMut(Part) -> Result<()>> Visitor<'de> for &mut Parts<F> {
    type Value = Fingerprint;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Fingerprint, A::Error> {
        let (mut missing, mut named) =
            (vec!["format", "fingerprint", "blocks"], Fingerprint([0; 32]));
        while let Some(key) = entries.next_key::<String>()? {
            match key.as_str() {
                "format" => self
                    .require(check_format(Some(&entries.next_value::<String>()?), &[CIPHERTEXT]))?,
                "fingerprint" => {
                    named = Fingerprint(entries.next_value::<Hex>()?.0);
                    self.give(Part::Fingerprint(named))?;
                }
                "blocks" => entries.next_value_seed(Blocks(self))?,
                _ => {
                    entries.next_value::<IgnoredAny>()?;
                    continue;
                }
            }
            let first = missing.iter().position(|name| *name == key);
            missing.remove(first.ok_or_else(|| de::Error::custom(format!("`{key}` is repeated")))?);
        }
        missing.first().map_or(Ok(named), |name| Err(de::Error::missing_field(name)))
    }
}

struct Blocks<'a, F>(&'a mut Parts<F>);

impl<'de, F: FnMut(Part) -> Result<()>> DeserializeSeed<'de> for Blocks<'_, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        source.deserialize_seq(self)
    }
}

impl<'de, F: FnMut(Part) -> Result<()>> Visitor<'de> for Blocks<'_, F> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of blocks")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut blocks: A) -> Result<(), A::Error> {
        while let Some(List(block)) = blocks.next_element()? {
            self.0.give(Part::Block(block))?;
        }
        Ok(())
    }
}

impl Ciphertext {
    /// Reads what [`Ciphertext::to_json`] writes.
    ///
    /// # Errors
    /// If the text is truncated, malformed or of another kind.
    pub fn from_json(text: &str) -> Result<Self> {
        let mut blocks = Vec::new();
        let fingerprint = Parts::read(serde_json::de::StrRead::new(&prepared(text)?), |part| {
            if let Part::Block(block) = part {
                blocks.push(block);
            }
            Ok(())
        })?;
        Ok(Self { fingerprint, blocks })
    }
}

impl SecretKey {
    /// Decrypts the file of a ciphertext as it is read, holding only the message in memory.
    ///
    /// # Errors
    /// As [`Ciphertext::from_json`] and [`SecretKey::decrypt`], and if reading fails.
    pub fn decrypt_json(&self, mut file: impl Read) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        let read = (&mut file).take(SHORT).read_to_end(&mut start);
        read.map_err(|cause| error!(Invalid, "cannot read the input: {cause}"))?;
        let is_long = start.len() as u64 == SHORT && matches!(start[..], [b'{', 1..=255, ..]);
        let file = start.as_slice().chain(file);
        if !is_long {
            return self.decrypt(&Ciphertext::from_json(&read_all(file)?)?);
        }
        let mut decryption = Decryption::new(self);
        let source = serde_json::de::IoRead::new(BufReader::with_capacity(1 << 16, file));
        Parts::read(source, |part| match part {
            Part::Fingerprint(named) => decryption.check_key(named),
            Part::Block(block) => decryption.push(block),
        })?;
        decryption.finish()
    }
}
