//! Reading the JSON of a field. Only what defines the field is used, and the rest must agree.

use super::extensions;
use super::json::{self, Digits, Object};
use crate::construct::{Construction, Eisenstein, Generator, Unramified};
use crate::error::{Result, ensure, error};
use crate::field::extension::MAX_STEPS;
use crate::text::documents::{ANALYSIS_FORMAT, FIELD_FORMAT, Formula, ROUND2_FORMAT};
use crate::text::expr;
use crate::text::expr::names::is_reserved;
use crate::{Bivariate, Field, Natural, PadicPolynomial, Polynomial, Remedy, analyze};

const FORMATS: [&str; 3] = [FIELD_FORMAT, ANALYSIS_FORMAT, ROUND2_FORMAT];

/// # Reading a saved field
impl Field {
    /// Reads what [`Field::to_json`] or the commands `construct`, `analyze` and `extend` wrote.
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
        Self::read(text, None, 0)
    }

    /// Reads as [`Field::from_json`] does, and takes the field of one factor of the polynomial, as
    /// [`Field::from_factor`] does.
    ///
    /// # Errors
    /// Those of the two.
    pub fn from_json_factor(text: &str, number: usize) -> Result<Self> {
        Self::read(text, Some(number), 0)
    }

    /// `depth` counts the extensions above it.
    pub(crate) fn read(text: &str, factor: Option<usize>, depth: usize) -> Result<Self> {
        // Each level is read again as a part of those above it, so the levels are counted first.
        ensure!(
            depth + text.matches(r#""extends":"#).take(MAX_STEPS + 1).count() <= MAX_STEPS,
            Limit,
            "the file is over the limit of {MAX_STEPS} extensions, one upon another"
        );
        let text = &*json::prepared(text)?;
        ensure!(
            text.trim_start().starts_with('{'),
            Invalid => SaveField,
            "this is not a JSON object"
        );
        let saved = Object::document(text, &[])?;
        saved.check_format(&FORMATS).map_err(|error| error.with_remedy(Remedy::SaveField))?;
        let p = saved.prime()?.ok_or_else(|| error!(Invalid, "there is no key `p`"))?;
        let f = saved.require("polynomial", exact_list)?;
        // An analysis that shows a tower is still the field of its polynomial.
        let is_tower = saved.text("format").as_deref() == Some(FIELD_FORMAT)
            && ["eisenstein", "unramified", "generator"].iter().any(|key| saved.raw(key).is_some());
        let named = |field: Field| {
            let field =
                saved.variable()?.iter().fold(field, |field, name| field.with_variable(name));
            let theta = saved.read("theta_name", json::name)?.filter(|name| !is_reserved(name));
            let field = theta.iter().fold(field, |field, name| field.with_theta_name(name));
            saved
                .get("default_precision")?
                .into_iter()
                .try_fold(field, Field::with_default_precision)
        };
        let field = match (saved.read("factor_of", exact_list)?, factor) {
            _ if is_tower => of_tower(&saved, p, &f)?,
            (Some(whole), _) => of_factor(&saved, &p, whole, f)?,
            (None, None) => Field::new(&p, &with_errors(&saved, &p, f)?)?,
            (None, Some(number)) => {
                let analysis = analyze(&p, &with_errors(&saved, &p, f)?)?;
                return named(Field::from_factor(&analysis, number)?);
            }
        };
        ensure!(
            factor.is_none_or(|number| number == 1),
            Invalid,
            "this file holds one field, so there is no factor {}",
            factor.unwrap_or(1)
        );
        let (e, f) = (field.ramification_index(), field.residue_degree());
        for (key, found) in [("degree", field.degree()), ("e", e), ("f", f)] {
            let stated = saved.get(key)?.unwrap_or(found);
            ensure!(stated == found, Invalid, "`{key}` is {stated}, but this field's is {found}");
        }
        let extended = saved.raw("extends").map(|text| extensions::read(&field, text, depth));
        let extended = extended.transpose().map_err(|error| match depth {
            0 => error.with_hint("this is under the key `extends`"),
            _ => error,
        })?;
        named(extended.unwrap_or(field))
    }
}

fn exact_list(text: &str) -> Result<Polynomial> {
    let list = json::coefficients(text)?;
    ensure!(list.is_exact(), Invalid, "a coefficient has a term O(p^k), which has no place here");
    Ok(list.center().clone())
}

fn nested_list(text: &str) -> Result<Bivariate> {
    ensure!(text.starts_with('['), Invalid, "expected a list of coefficients");
    if text[1..].contains('[') { expr::bivariate(text) } else { Ok(exact_list(text)?.into()) }
}

fn of_factor(saved: &Object<'_>, p: &Natural, whole: Polynomial, f: Polynomial) -> Result<Field> {
    let number = saved.require("factor", json::value)?;
    let (field, f) =
        (Field::from_factor(&analyze(p, &whole.into())?, number)?, with_errors(saved, p, f)?);
    let digits = f.errors().map(|(_, k)| k).min().filter(|&digits| digits > 0).unwrap_or(1);
    ensure!(
        field.monic_polynomial(digits as usize)? == f.center().truncated(p, digits),
        Invalid,
        "`polynomial` is not factor {number} of `factor_of`; the file has been changed"
    );
    Ok(field)
}

fn with_errors(saved: &Object<'_>, p: &Natural, f: Polynomial) -> Result<PadicPolynomial> {
    let precisions: Vec<_> = saved.get("polynomial_precision")?.unwrap_or_default();
    ensure!(
        precisions.is_empty() || precisions.len() == f.len(),
        Invalid,
        "`polynomial_precision` needs one entry for each coefficient"
    );
    let f = Digits::Each(precisions).apply(p, f.into())?;
    ensure!(
        saved.get("exact")?.is_none_or(|exact: bool| exact == f.is_exact()),
        Invalid,
        "`exact` disagrees with `polynomial_precision`"
    );
    Ok(f)
}

fn of_tower(saved: &Object<'_>, p: Natural, f: &Polynomial) -> Result<Field> {
    let h = saved.require("unramified", exact_list)?;
    let g = saved.require("eisenstein", nested_list)?;
    let generator = saved.read("generator", nested_list)?;
    let digits = match (saved.get("exact")?, saved.get("precision")?) {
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
    let unramified = match saved.get("root_order")? {
        Some(order) => Unramified::RootOfUnity(order),
        None if h == Polynomial::variable() && !g.involves_t() => Unramified::Trivial,
        None => Unramified::Polynomial(h.clone()),
    };
    let tower = Construction::new(p)
        .unramified(unramified)
        .eisenstein(Eisenstein::Polynomial(g))
        .generator(generator.map_or(Generator::Sum, Generator::Element))
        .build_from(saved.get("seed")?)?;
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
