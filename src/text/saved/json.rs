//! The one reader of JSON objects: saved fields, results, keys and the rows of tables.
//!
//! An object is only split into its entries. Each is read when it is asked for, so an error names
//! its key, and a file of another kind is named as such whatever it holds.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result, ensure, error};
use crate::runtime::limits;
use crate::text::expr::scanner::{Kind, Scanner, abridged, is_comment, without_comments};
use crate::{Natural, PadicPolynomial};

/// The most keys of an object.
const MAX_KEYS: usize = 1 << 16;

/// The entries of an object, as text.
#[derive(Default)]
pub(crate) struct Object<'a>(BTreeMap<String, &'a str>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = entries.next_entry::<String, &RawValue>()? {
            if self.0.contains_key(&key) {
                return Err(de::Error::custom(format_args!("the key `{key:.60}` is repeated")));
            }
            if self.0.len() == MAX_KEYS {
                return Err(de::Error::custom(format_args!("it has over {MAX_KEYS} keys")));
            }
            self.0.insert(key, value.get());
        }
        Ok(self)
    }
}

/// Whether the text, below any comments, starts as a JSON object does, and not as a group of LaTeX.
pub(crate) fn is_object(mut text: &str) -> bool {
    while is_comment(text) {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// The JSON in a file's text, once the memory for its numbers is known to be there.
pub(crate) fn prepared(text: &str) -> Result<std::borrow::Cow<'_, str>> {
    let commas = memchr::memchr_iter(b',', text.as_bytes()).count();
    let bytes = 2.0 * limits::storage(commas, 0.0) + text.len() as f64;
    limits::check_memory(bytes, "reading this file")?;
    Ok(without_comments(text.trim_start_matches('\u{feff}')))
}

/// What is wrong, without its place. It may quote a string of any length.
fn cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    cause.chars().take(160).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// For a text that should have been in one of the `wanted` formats.
pub(crate) fn malformed(error: &serde_json::Error, wanted: &[&str]) -> Error {
    let fault = needed(wanted).map_or("the JSON is malformed".into(), |needed| {
        format!("this is not the JSON of {needed}")
    });
    match error.classify() {
        serde_json::error::Category::Io => error!(Invalid, "cannot read the input: {error}"),
        serde_json::error::Category::Eof => error!(Invalid, "the JSON is empty or truncated"),
        _ => error!(
            Invalid,
            "{fault}: {}, at line {}, column {}",
            cause(error),
            error.line(),
            error.column()
        ),
    }
}

/// The kind and version in `orthopadic/KIND/VERSION`.
fn kind_and_version(format: &str) -> Option<(&str, &str)> {
    format.strip_prefix("orthopadic/")?.rsplit_once('/')
}

/// What a message calls a document of this kind.
fn noun(kind: &str) -> String {
    let article = if kind.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    format!("{article} {}", abridged(kind).replace('-', " "))
}

fn needed(wanted: &[&str]) -> Option<String> {
    Some(noun(kind_and_version(wanted.first()?)?.0))
}

/// Refuses a later version of any document of ours and, if `wanted` names formats, all others.
pub(crate) fn check_format(found: Option<&str>, wanted: &[&str]) -> Result<()> {
    let ours = found.and_then(kind_and_version);
    let is_wanted =
        |kind| wanted.iter().filter_map(|format| kind_and_version(format)).any(|(k, _)| k == kind);
    if let Some(needed) = needed(wanted).filter(|_| !ours.is_some_and(|(kind, _)| is_wanted(kind)))
    {
        return Err(match (found.map(abridged), ours) {
            (None, _) => error!(Invalid, "there is no key `format`, so this is not {needed}"),
            (Some(found), None) => {
                error!(Invalid, "its format is `{found}`, but {needed} is needed")
            }
            (Some(found), Some((kind, _))) => {
                error!(
                    Invalid,
                    "this is {}, but {needed} is needed; its format is {found}",
                    noun(kind)
                )
            }
        });
    }
    match ours {
        Some((kind, version)) if version != "1" => Err(error!(
            Invalid,
            "its format is {}, but this version reads orthopadic/{}/1; it needs a later version \
             of orthopadic",
            abridged(found.unwrap_or_default()),
            abridged(kind)
        )),
        _ => Ok(()),
    }
}

impl<'a> Object<'a> {
    /// A text that is one object, in one of the `wanted` formats.
    pub(crate) fn document(text: &'a str, wanted: &[&str]) -> Result<Self> {
        let object: Self = serde_json::from_str(text).map_err(|error| malformed(&error, wanted))?;
        object.check_format(wanted).map(|()| object)
    }

    /// The objects of a text, one after another.
    pub(crate) fn all(text: &'a str) -> impl Iterator<Item = Result<Self>> {
        serde_json::Deserializer::from_str(text).into_iter().map(|object| {
            let object: Self = object.map_err(|error| malformed(&error, &[]))?;
            object.check_format(&[]).map(|()| object)
        })
    }

    pub(crate) fn check_format(&self, wanted: &[&str]) -> Result<()> {
        check_format(self.text("format").as_deref(), wanted)
    }

    /// The JSON of an entry, unless it is missing or null.
    pub(crate) fn raw(&self, key: &str) -> Option<&'a str> {
        self.0.get(key).copied().filter(|&value| value != "null")
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.keys().map(String::as_str)
    }

    /// A string without its quotes, or the JSON of anything else.
    pub(crate) fn text(&self, key: &str) -> Option<String> {
        self.raw(key).map(unquoted)
    }

    /// Reads an entry that may be missing. An error names its key.
    pub(crate) fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.raw(key).map(read).transpose().map_err(|error| error.at(format!("`{key}`")))
    }

    /// The same for one that must be there.
    pub(crate) fn require<T>(
        &self,
        key: &str,
        read: impl FnOnce(&'a str) -> Result<T>,
    ) -> Result<T> {
        self.read(key, read)?.ok_or_else(|| error!(Invalid, "there is no key `{key}`"))
    }

    pub(crate) fn get<T: Deserialize<'a>>(&self, key: &str) -> Result<Option<T>> {
        self.read(key, value)
    }

    pub(crate) fn prime(&self) -> Result<Option<Natural>> {
        self.read("p", |text| crate::text::expr::natural(&unquoted(text)))
    }

    /// The name in which the polynomial was written, if that was not x.
    pub(crate) fn variable(&self) -> Result<Option<String>> {
        self.read("variable_name", name)
    }

    /// Whether this is a key of the cryptographic schemes, which is never exact.
    pub(crate) fn is_key(&self) -> bool {
        self.text("format")
            .as_deref()
            .and_then(kind_and_version)
            .is_some_and(|(kind, _)| kind.ends_with("-key"))
    }

    /// How much of its polynomial is known. In an analysis, `precision` is that of the factors.
    pub(crate) fn polynomial_digits(&self) -> Result<Digits> {
        if let Some(each) = self.get("polynomial_precision")? {
            return Ok(Digits::Each(each));
        }
        match self.raw("exact") == Some("false") || self.is_key() {
            true => self.require("precision", value).map(Digits::Monic),
            false => Ok(Digits::AsWritten),
        }
    }
}

/// Reads the JSON of one entry. A count may have passed through a program that writes "2" or 2.0.
pub(crate) fn value<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    let count = text.strip_suffix(".0").unwrap_or(text.trim_matches('"'));
    serde_json::from_str(text).or_else(|error| {
        let found = count.parse::<i32>().ok().and_then(|_| serde_json::from_str(count).ok());
        found.ok_or_else(|| Error::Invalid(cause(&error)))
    })
}

/// Reads a string that the parser takes for one name.
pub(crate) fn name(text: &str) -> Result<String> {
    let name: String = value(text)?;
    let is_name =
        Scanner::new(&name).ahead().next().is_some_and(|token| token.kind == Kind::Name(&name));
    ensure!(is_name, Invalid, "`{}` is not a name", abridged(&name));
    Ok(name)
}

pub(crate) fn unquoted(json: &str) -> String {
    serde_json::from_str(json).unwrap_or_else(|_| json.into())
}

/// Reads an array of coefficients, each a number or a string, constant term first.
pub(crate) fn coefficients(text: &str) -> Result<PadicPolynomial> {
    ensure!(
        text.starts_with('['),
        Invalid,
        "expected a list of coefficients, not `{}`",
        abridged(text)
    );
    text.parse()
}

/// How much of a list of numbers its document says is known.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) enum Digits {
    AsWritten,
    /// The digits of each coefficient but the leading one.
    Monic(i64),
    Each(Vec<Option<i64>>),
}

impl Digits {
    pub(crate) fn apply(&self, p: &Natural, f: PadicPolynomial) -> Result<PadicPolynomial> {
        let mut precisions = match self {
            Self::AsWritten => return Ok(f),
            Self::Each(each) => each.clone(),
            Self::Monic(digits) => vec![Some(*digits); f.len().saturating_sub(1)],
        };
        f.check_prime(p)?;
        precisions.resize(precisions.len().max(f.len()), None);
        for (i, known) in precisions.iter_mut().enumerate() {
            *known = known.iter().copied().chain(f.precision(i)).min();
            limits::check_precision(known.map_or(1, |k| k.unsigned_abs().max(1) as usize))?;
        }
        Ok(PadicPolynomial::new(f.into_center(), p, precisions))
    }
}
