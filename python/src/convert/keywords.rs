//! Arguments that choose among a few things.

use orthopadic::Form;
use orthopadic::internal::is_reserved;
use orthopadic::text::Language;
use orthopadic::tower::{Construction, Eisenstein, Generator, Unramified};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::numbers::{Count, Prime};
use super::polynomials::{bivariate, defining, exact, in_t_and_pi};
use crate::calls::Object;

pub fn language(name: &str) -> PyResult<Language> {
    match name {
        "gp" => Ok(Language::Gp),
        "sage" => Ok(Language::Sage),
        "magma" => Ok(Language::Magma),
        _ => Err(PyValueError::new_err(r#"the language is "gp", "sage" or "magma""#)),
    }
}

pub fn form(name: &str) -> PyResult<Form> {
    match name {
        "x" => Ok(Form::X),
        "tower" => Ok(Form::Tower),
        _ => Err(PyValueError::new_err(r#"the form is "x" or "tower""#)),
    }
}

pub fn form_name(form: Form) -> &'static str {
    if form == Form::X { "x" } else { "tower" }
}

/// The keywords that choose θ, π and the generator.
pub struct Choices<'py> {
    pub q: Option<Count>,
    pub root_order: Option<Count>,
    pub f: Option<Count>,
    pub unramified: Option<Object<'py>>,
    pub e: Option<Count>,
    pub eisenstein: Option<Object<'py>>,
    pub generator: Option<Object<'py>>,
}

fn only_one<T>(choices: impl IntoIterator<Item = Option<T>>, names: &str) -> PyResult<Option<T>> {
    let mut given = choices.into_iter().flatten();
    match (given.next(), given.next()) {
        (first, None) => Ok(first),
        _ => Err(PyValueError::new_err(format!("give at most one of {names}"))),
    }
}

fn generator(value: &Object<'_>, theta: Option<&str>) -> PyResult<Generator> {
    Ok(match value.extract::<&str>() {
        Ok("plain") => Generator::Sum,
        Ok("random" | "hidden") => Generator::Random,
        _ => Generator::Element(in_t_and_pi(value, theta)?),
    })
}

impl Choices<'_> {
    pub fn is_empty(&self) -> bool {
        [self.q, self.root_order, self.f, self.e].iter().all(Option::is_none)
            && [&self.unramified, &self.eisenstein, &self.generator].iter().all(|x| x.is_none())
    }

    pub fn construction(self, p: Prime, seed: Option<Count>) -> PyResult<Construction> {
        Ok(self.named_construction(p, seed)?.0)
    }

    /// With the name that `unramified` gives to θ.
    pub fn named_construction(
        self,
        p: Prime,
        seed: Option<Count>,
    ) -> PyResult<(Construction, Option<String>)> {
        let (h, name) = self.unramified.map(|h| defining(&h, &p.0)).transpose()?.unzip();
        let (h, name) =
            (h.as_ref().map(exact).transpose()?, name.flatten().filter(|name| !is_reserved(name)));
        let g = self.eisenstein.map(|g| bivariate(&g, name.as_deref())).transpose()?;
        let thetas = [
            self.q.map(|q| Unramified::Cyclotomic(q.word())),
            self.root_order.map(|order| Unramified::RootOfUnity(order.word())),
            self.f.map(|f| Unramified::Degree(f.0)),
            h.map(Unramified::Polynomial),
        ];
        let pis = [self.e.map(|e| Eisenstein::Random(e.0)), g.map(Eisenstein::Polynomial)];
        let theta = only_one(thetas, "q, root_order, f and unramified")?;
        let construction = Construction::new(p.0)
            .unramified(theta.unwrap_or(Unramified::Trivial))
            .eisenstein(only_one(pis, "e and eisenstein")?.unwrap_or(Eisenstein::Random(1)))
            .generator(
                self.generator
                    .as_ref()
                    .map_or(Ok(Generator::Sum), |z| generator(z, name.as_deref()))?,
            );
        Ok((seed.map(Count::word).into_iter().fold(construction, Construction::seed), name))
    }
}
