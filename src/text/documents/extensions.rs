//! What the file of an extension holds beside its field: the field below, the polynomial of the
//! root, and enough digits of each image to find any more.

use super::document::{Document, Record, Value};
use crate::error::{Result, ensure, error};
use crate::field::extension::{Extension, Images, Located, MAX_STEPS};
use crate::text::parse::json::{self, Object};
use crate::{Element, Error, Field, Form, PolynomialOver};

impl<'a> Document<'a> {
    /// With the keys of an extension, if the field is one. Only JSON is read back, so only it has
    /// those that define the extension.
    pub(super) fn with_extension(self, field: &'a Field, is_json: bool) -> Result<Self> {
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
    let Located { images, root } = &extension.given;
    let base = extension.relation.field();
    let below = Document::of_bare_field(base)?;
    let below = below.with_some("extends", base.extension().map(definition).transpose()?);
    let (x, theta, pi) = match images {
        Images::Same => (None, None, None),
        Images::X(x) => (Some(x), None, None),
        Images::Tower { theta, pi } => (None, theta.as_ref(), Some(pi)),
    };
    let record = Record::default()
        .with(
            "field",
            Value::Row(Record::default().with("format", below.format).then(below.record)),
        )
        .with("polynomial", relation(&extension.relation)?)
        .with("unknown", extension.relation.unknown())
        .with("multiplicity", extension.multiplicity);
    let images = [("x", x), ("theta", theta), ("pi", pi), ("root", Some(root))];
    images
        .into_iter()
        .filter_map(|(key, a)| Some((key, a?)))
        .try_fold(record, |record, (key, a)| Ok(record.with(key, a.to_text(a.held_form())?)))
        .map(Value::Row)
}

/// Its own text if that gives more digits, and otherwise the list of its coefficients.
fn relation(g: &PolynomialOver) -> Result<String> {
    if let Some(text) = g.text() {
        return Ok(text.into());
    }
    let all = g.coefficients().iter().map(|c| c.to_text(c.held_form()));
    Ok(format!("[{}]", all.collect::<Result<Vec<_>>>()?.join(", ")))
}

/// The field with what the value of the key `extends` says, once that is verified.
pub(super) fn read(field: &Field, text: &str, depth: usize) -> Result<Field> {
    ensure!(depth < MAX_STEPS, Limit, "this is over the limit of {MAX_STEPS} extensions");
    let (saved, field) = (Object::document(text, &[])?, field.unnamed());
    let base = saved.require("field", |text| Field::read(text, None, depth + 1))?;
    let g =
        saved.require("polynomial", |text| base.parse_polynomial(&json::value::<String>(text)?))?;
    let g = g.with_unknown(&saved.require("unknown", json::name)?);
    let element = |text: &str| field.parse(&json::value::<String>(text)?);
    let same_theta =
        || Ok(base.residue_degree() == 1 || base.unramified(1)? == field.unramified(1)?);
    let images = match (saved.read("x", element)?, saved.read("pi", element)?) {
        (Some(x), _) if x.is_exact() && base.precision().is_none() => Some(Images::X(x)),
        (None, Some(pi)) => {
            let theta = saved.read("theta", element)?;
            let is_whole = theta.as_ref().map_or_else(same_theta, |theta| Ok(!theta.is_exact()))?;
            is_whole.then_some(Images::Tower { theta, pi })
        }
        (None, None) => (field == base).then_some(Images::Same),
        _ => None,
    };
    let multiplicity: usize = saved.require("multiplicity", json::value)?;
    let fits = field.prime() == base.prime()
        && field.degree().is_multiple_of(base.degree())
        && (1..g.coefficients().len()).contains(&multiplicity);
    let changed = || {
        error!(
            Invalid,
            "the field below does not lie in this one as stated; the file has been changed"
        )
    };
    let images = images.filter(|_| fits).ok_or_else(changed)?;
    // The images of a field in itself are its own elements.
    let field = if matches!(images, Images::Same) { base.unnamed() } else { field.clone() };
    let root = field.embed(&saved.require("root", element)?)?;
    field.as_extension(&g, multiplicity, Located { images, root }).map_err(|error| match error {
        Error::Limit(_) => error,
        _ => changed(),
    })
}
