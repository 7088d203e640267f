//! Reading the JSON of a field. Only what defines the field is used, and the rest must agree.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{ANALYSIS_FORMAT, FIELD_FORMAT, Formula, ROUND2_FORMAT, printable};
use crate::construct::{Construction, Eisenstein, Generator, Unramified};
use crate::error::{Result, ensure, error};
use crate::runtime::limits;
use crate::text::parse;
use crate::{Bivariate, Field, Natural, PadicPolynomial, Polynomial};

#[derive(Deserialize)]
struct Saved<'a> {
    format: Option<String>,
    #[serde(borrow)]
    p: Option<&'a RawValue>,
    degree: Option<usize>,
    e: Option<usize>,
    f: Option<usize>,
    exact: Option<bool>,
    precision: Option<usize>,
    root_order: Option<u64>,
    unramified: Option<&'a RawValue>,
    eisenstein: Option<&'a RawValue>,
    generator: Option<&'a RawValue>,
    polynomial: Option<&'a RawValue>,
    polynomial_precision: Option<Vec<Option<i64>>>,
}

#[derive(Deserialize)]
struct Heading {
    format: Option<String>,
}

impl Field {
    /// Reads what [`Field::to_json`] or the commands `construct` and `analyze` wrote.
    ///
    /// The field is built anew from its tower or its polynomial, so an edited file cannot make a
    /// later answer wrong.
    ///
    /// # Errors
    /// If the text is no such document, its entries disagree, or its polynomial is reducible.
    ///
    /// ```
    /// use orthopadic::Field;
    ///
    /// let field = Field::new(&3u8.into(), &"x^4 - 3*x^2 + 18".parse()?)?;
    /// let text = field.to_json()?;
    /// assert_eq!(Field::from_json(&text)?, field);
    /// assert!(Field::from_json(&text.replace(r#""e": 2"#, r#""e": 4"#)).is_err());
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn from_json(text: &str) -> Result<Self> {
        let text = &*parse::json::prepared(text)?;
        ensure!(
            text.trim_start().starts_with('{'),
            Invalid => SaveField,
            "this is not a JSON object"
        );
        let saved: Saved = serde_json::from_str(text).or_else(|cause| {
            // Another kind of document may use the same keys for other things.
            if let Ok(Heading { format }) = serde_json::from_str(text) {
                check_format(format.as_deref())?;
            }
            let fault = if cause.is_eof() { "is cut short" } else { "is malformed" };
            Err(error!(Invalid, "the JSON {fault}: {}", start_of(&cause.to_string())))
        })?;
        check_format(saved.format.as_deref())?;
        let field = saved.build()?;
        for (key, stated, found) in [
            ("degree", saved.degree, field.degree()),
            ("e", saved.e, field.ramification_index()),
            ("f", saved.f, field.residue_degree()),
        ] {
            let stated = stated.unwrap_or(found);
            ensure!(stated == found, Invalid, "`{key}` is {stated}, but this field's is {found}");
        }
        Ok(field)
    }
}

fn start_of(text: &str) -> String {
    printable(&text.chars().take(160).collect::<String>())
}

fn check_format(format: Option<&str>) -> Result<()> {
    let format = format.ok_or_else(|| error!(Invalid => SaveField, "there is no key `format`"))?;
    let known = [FIELD_FORMAT, ANALYSIS_FORMAT, ROUND2_FORMAT];
    if known.contains(&format) {
        return Ok(());
    }
    let is_other_version = known.iter().any(|name| format.starts_with(name.trim_end_matches('1')));
    let error = error!(Invalid, "the format is `{}`, not `{FIELD_FORMAT}`", start_of(format));
    Err(match is_other_version {
        true => error.with_hint("it needs a later version of orthopadic"),
        false => error.with_remedy(crate::Remedy::SaveField),
    })
}

/// Reads an entry that must be there. An error names its key.
fn entry<T>(key: &str, raw: Option<&RawValue>, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let raw = raw.ok_or_else(|| error!(Invalid, "there is no key `{key}`"))?;
    read(raw.get()).map_err(|error| error.at(format!("`{key}`")))
}

fn exact_list(text: &str) -> Result<Polynomial> {
    let list = parse::json::coefficients(text)?;
    ensure!(list.is_exact(), Invalid, "a coefficient has a term O(p^k), which has no place here");
    Ok(list.center().clone())
}

fn nested_list(text: &str) -> Result<Bivariate> {
    ensure!(text.starts_with('['), Invalid, "expected a list of coefficients");
    if text[1..].contains('[') { parse::bivariate(text) } else { Ok(exact_list(text)?.into()) }
}

impl Saved<'_> {
    fn build(&self) -> Result<Field> {
        let p = entry("p", self.p, |text| parse::natural(text.trim_matches('"')))?;
        let f = entry("polynomial", self.polynomial, exact_list)?;
        if self.eisenstein.or(self.unramified).or(self.generator).is_some() {
            return self.tower(p, &f);
        }
        let precisions = self.polynomial_precision.clone().unwrap_or_default();
        ensure!(
            precisions.iter().flatten().all(|k| k.unsigned_abs() <= limits::MAX_PRECISION as u64),
            Limit,
            "`polynomial_precision` is over the limit of {} digits",
            limits::MAX_PRECISION
        );
        ensure!(
            precisions.is_empty() || precisions.len() == f.len(),
            Invalid,
            "`polynomial_precision` needs one entry for each coefficient"
        );
        let f = PadicPolynomial::new(f, &p, precisions);
        ensure!(
            self.exact.is_none_or(|exact| exact == f.is_exact()),
            Invalid,
            "`exact` disagrees with `polynomial_precision`"
        );
        Field::new(&p, &f)
    }

    fn tower(&self, p: Natural, f: &Polynomial) -> Result<Field> {
        let h = entry("unramified", self.unramified, exact_list)?;
        let g = entry("eisenstein", self.eisenstein, nested_list)?;
        let generator = self.generator.map(|raw| entry("generator", Some(raw), nested_list));
        let digits = match (self.exact, self.precision) {
            (Some(true), _) => None,
            (Some(false), Some(digits)) => Some(digits),
            _ => return Err(error!(Invalid, "a tower needs the keys `exact` and `precision`")),
        };
        // The text holds all of F, which keeps the work in proportion to its length.
        let degree = h.degree().unwrap_or(0) * g.coefficients().len().saturating_sub(1);
        ensure!(
            f.degree() == Some(degree),
            Invalid,
            "`polynomial` does not have the degree {degree} of its tower"
        );
        let unramified = match self.root_order {
            Some(order) => Unramified::RootOfUnity(order),
            None if h == Polynomial::variable() && !g.involves_t() => Unramified::Trivial,
            None => Unramified::Polynomial(h.clone()),
        };
        let tower = Construction::new(p)
            .unramified(unramified)
            .eisenstein(Eisenstein::Polynomial(g))
            .generator(generator.transpose()?.map_or(Generator::Sum, Generator::Element))
            .build()?;
        ensure!(
            (tower.is_exact() || digits.is_some()) && tower.unramified(digits.unwrap_or(1))? == h,
            Invalid,
            "`unramified` is not the polynomial that `root_order` gives"
        );
        let field = Field::from_tower(tower, digits)?;
        ensure!(
            field.polynomial() == f,
            Invalid,
            "`polynomial` is not that of its tower, {}; the file has been changed",
            Formula::from(field.polynomial()).brief(60)
        );
        Ok(field)
    }
}
