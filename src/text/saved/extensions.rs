//! What the file of an extension holds beside its field: the field below, the polynomial of the
//! root, and enough digits of each image to find any more.

use super::json::{self, Object};
use crate::error::{Result, ensure, error};
use crate::field::Exactly;
use crate::field::extension::Extension;
use crate::field::stored::Stored;
use crate::text::documents::document::{Document, Record, Value};
use crate::text::expr::over_field::Text;
use crate::{Element, Embedding, Error, Field, Form, PolynomialOver};

impl<'a> Document<'a> {
    /// With the keys of an extension, if the field is one. Only JSON is read back, so only it has
    /// those that define the extension.
    pub(crate) fn with_extension(self, field: &'a Field, is_json: bool) -> Result<Self> {
        let Some(extension) = field.extension() else { return Ok(self) };
        let [base, root] = shown(field)?;
        let document = self.then(in_x_if_able(["base", "base_tower"], &base)?);
        let document = document.then(in_x_if_able(["root", "root_tower"], &root)?);
        let document = document.with("root_name", extension.relation.unknown());
        Ok(document.with_some("extends", is_json.then(|| definition(extension)).transpose()?))
    }
}

/// The x of the field below and the adjoined root, exact or to the default digits.
///
/// # Errors
/// If the field is no extension, or they are over a limit.
pub fn shown(field: &Field) -> Result<[Element; 2]> {
    let parts = field.base_field().zip(field.adjoined_root()?);
    let (base, root) = parts.ok_or_else(|| error!(Invalid, "this field is no extension"))?;
    Ok([field.embed(&base.generator()?)?, root])
}

fn in_x_if_able<'a>([in_x, in_tower]: [&'static str; 2], a: &Element) -> Result<Record<'a>> {
    Ok(match Value::of_element(a, Form::X) {
        Err(Error::Limit(_)) => {
            Record::default().with(in_tower, Value::of_element(a, Form::Tower)?)
        }
        value => Record::default().with(in_x, value?),
    })
}

fn definition(extension: &Extension) -> Result<Value<'_>> {
    let base = extension.relation.field();
    let below = Document::of_bare_field(base)?;
    let below = below.with_some("extends", base.extension().map(definition).transpose()?);
    let (x, theta, pi) = match extension.inclusion.exactly() {
        Some(Exactly::Identity) => (None, None, None),
        Some(Exactly::X(x)) => (Some(x.clone()), None, None),
        _ => extension.inclusion.rough_images().map(|(theta, pi)| (None, theta, Some(pi)))?,
    };
    let letters = extension.relation.letters().iter().map(String::as_str);
    let record = Record::default()
        .with(
            "field",
            Value::Row(Record::default().with("format", below.format).then(below.record)),
        )
        .with("polynomial", relation(&extension.relation)?)
        .with("unknown", extension.relation.unknown())
        .with("letters", Value::list(letters))
        .with("multiplicity", extension.multiplicity)
        .with_some("splits", extension.is_split.then(|| seal(&extension.inclusion)));
    let images = [("x", x), ("theta", theta), ("pi", pi), ("root", Some(extension.root.clone()))];
    images
        .into_iter()
        .filter_map(|(key, a)| Some((key, a?)))
        .try_fold(record, |record, (key, a)| Ok(record.with(key, whole_text(&a)?)))
        .map(Value::Row)
}

/// The ids of the two fields. That one is Galois over the other is too dear to verify, so a file is
/// believed only while neither field in it has been changed.
fn seal(inclusion: &Embedding) -> String {
    format!("{} over {}", inclusion.target().id(), inclusion.source().id())
}

/// As it is held. In the field of a factor, an exact element may be too long to be exact when shown.
fn whole_text(a: &Element) -> Result<String> {
    if a.is_exact() && a.held_form() == Form::X {
        return Ok(Stored::of(a)?
            .rows
            .coefficients()
            .first()
            .cloned()
            .unwrap_or_default()
            .to_string());
    }
    a.to_text(a.held_form())
}

/// Its own text if that gives more digits, and otherwise the list of its coefficients.
fn relation(g: &PolynomialOver) -> Result<String> {
    if let Some(Text(text)) = g.recipe() {
        return Ok(text.clone());
    }
    let all = g.coefficients().iter().map(whole_text);
    Ok(format!("[{}]", all.collect::<Result<Vec<_>>>()?.join(", ")))
}

/// The field with what the value of the key `extends` says, once that is verified.
pub(crate) fn read(field: &Field, text: &str, depth: usize) -> Result<Field> {
    let (saved, field) = (Object::document(text, &[])?, field.unnamed());
    let base = Field::read(saved.require("field", Ok)?, None, depth + 1)?;
    let g =
        saved.require("polynomial", |text| base.parse_polynomial(&json::value::<String>(text)?))?;
    let g = g.with_unknown(&saved.require("unknown", json::name)?);
    let g = saved.get("letters")?.into_iter().fold(g, PolynomialOver::with_letters);
    let multiplicity: usize = saved.require("multiplicity", json::value)?;
    let [x, theta, pi, root] = ["x", "theta", "pi", "root"].map(|key| saved.get::<String>(key));
    let (x, theta, pi, root, splits) = (x?, theta?, pi?, root?, saved.get::<String>("splits")?);
    let verified = || {
        let fits = field.prime() == base.prime()
            && field.degree().is_multiple_of(base.degree())
            && (1..g.coefficients().len()).contains(&multiplicity);
        ensure!(fits, Invalid, "the degrees do not fit");
        let element = |text: Option<String>| text.map(|text| field.parse(&text)).transpose();
        let inclusion = match (element(x)?, element(pi)?) {
            (Some(x), _) if x.is_exact() && base.precision().is_none() => {
                Embedding::from_generator(&base, x)?
            }
            (None, Some(pi)) => Embedding::from_images(&base, element(theta)?.as_ref(), &pi)?,
            // The images of a field in itself are its own elements.
            (None, None) if field == base => Embedding::identity(&base, &base),
            _ => return Err(error!(Invalid, "an image is missing")),
        };
        let root = element(root)?.ok_or_else(|| error!(Invalid, "the root is missing"))?;
        let mut extension = Extension::new(
            &g,
            multiplicity,
            &inclusion,
            inclusion.target().unnamed().embed(&root)?,
        );
        extension.is_split = splits.is_some_and(|stated| stated == seal(&inclusion));
        Ok(extension.certified()?.into_field())
    };
    verified().map_err(|error| match error {
        Error::Limit(_) => error,
        _ => error!(
            Invalid,
            "the field below does not lie in this one as stated; the file has been changed"
        ),
    })
}
