//! Extensions L = K(y) of a field, and what L remembers of K.
//!
//! L is an ordinary field. Where K and the polynomial of y are exact, so are its F and the images
//! of x and y ([`exact`]). Otherwise it is built as a tower ([`steps`]), and the images are simple
//! roots of known polynomials, which Newton's iteration certifies and refines ([`hensel`]).

mod algebra;
mod exact;
mod hensel;
mod images;
mod steps;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use images::Images;

use super::source::degree_list;
use super::{Element, FactorOver, Field, Form, PolynomialOver, Working};
use crate::error::{Error, Result, ensure, error};

/// The most extensions, one upon another, that a field remembers.
pub(crate) const MAX_STEPS: usize = 64;

/// How a field came from another.
pub(crate) struct Extension {
    /// Over K.
    pub(crate) relation: PolynomialOver,
    /// That of y as a root.
    pub(crate) multiplicity: usize,
    /// As it was found or read, with enough digits to tell each image from the other roots.
    pub(crate) given: Located,
    /// The most working digits so far, and what they gave.
    finest: Mutex<Option<(usize, Located)>>,
}

/// K and y within L. The elements are those of L without its names, so that L does not own itself.
#[derive(Clone)]
pub(crate) struct Located {
    pub(crate) images: Images,
    pub(crate) root: Element,
}

/// Which roots of a polynomial are adjoined.
#[derive(Clone, Copy)]
enum Choice {
    Only,
    Factor(usize),
    All,
}

impl Field {
    /// The field K(y), for a root y of an irreducible polynomial over this field K.
    ///
    /// The result is an ordinary field, whose `x`, `t` and `pi` are its own. The polynomial's
    /// unknown names y in it and in its extensions, and [`Field::embed`] takes K into it.
    ///
    /// Where K and the polynomial are exact and of moderate size, x is y + k·(K's x) for a small
    /// k, and everything is exact. Otherwise the result is a constructed field, in which K's
    /// elements and y are found to any digits. That takes about e·d² products in K, where e is the
    /// new ramification index and d the degree.
    ///
    /// # Errors
    /// If the polynomial is constant or reducible, its digits do not determine the field, or the
    /// field would be over a limit.
    ///
    /// ```
    /// use orthopadic::Field;
    ///
    /// let mut field = Field::rationals(&2u8.into())?;
    /// for step in ["w^2 + w + 1", "a^2 - 2", "b^2 - a"] {
    ///     field = field.extend(&field.parse_polynomial(step)?)?;
    /// }
    /// assert_eq!((field.ramification_index(), field.residue_degree()), (4, 2));
    /// assert_eq!(field.parse("w*a + b")?.valuation()?.to_string(), "1/4");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn extend(&self, polynomial: &PolynomialOver) -> Result<Self> {
        self.extended(polynomial, Choice::Only)
    }

    /// As [`Field::extend`], for a root of one factor, numbered from 1 in the order of
    /// [`Field::factor`].
    ///
    /// # Errors
    /// As for [`Field::extend`], and if there is no such factor.
    pub fn extend_by_factor(&self, polynomial: &PolynomialOver, number: usize) -> Result<Self> {
        self.extended(polynomial, Choice::Factor(number))
    }

    /// As [`Field::extend`], for all the roots of any polynomial. The unknown names one of them.
    /// Each step adjoins a root of one factor that is left, so the cost is that of the local degree.
    ///
    /// # Errors
    /// As for [`Field::extend`].
    pub fn splitting_field(&self, polynomial: &PolynomialOver) -> Result<Self> {
        self.extended(polynomial, Choice::All)
    }

    /// The field that this one was made from as an extension.
    pub fn base_field(&self) -> Option<&Self> {
        self.extension.as_ref().map(|extension| extension.relation.field())
    }

    /// The root that was adjoined to the [base field](Field::base_field), if there is one. It is
    /// exact, or has the default digits.
    ///
    /// # Errors
    /// If those are over a limit.
    pub fn adjoined_root(&self) -> Result<Option<Element>> {
        let root = |extension: &Arc<Extension>| self.evaluate(None, None, |at| extension.root(at));
        self.extension.as_ref().map(root).transpose()
    }

    /// The names that expressions may use beside `x`, `t` and `pi`: those of the adjoined roots,
    /// and the variable of the lowest field, from the last step down.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for field in self.chain() {
            let root = field.extension.as_ref().map(|extension| extension.relation.unknown());
            for name in root.into_iter().chain(field.variable()) {
                if !names.contains(&name) && !OWN_NAMES.contains(&name) {
                    names.push(name);
                }
            }
        }
        names
    }

    /// What to tell someone who has just made this extension, if its unknown does not simply become
    /// a new name for the root.
    #[doc(hidden)]
    pub fn naming_warning(&self) -> Option<String> {
        let relation = &self.extension()?.relation;
        let name = relation.unknown();
        if relation.field().names().contains(&name) {
            return Some(format!("`{name}` now names the new root, and no longer the one below"));
        }
        let root = &self.extension()?.given.root;
        let is_root = || self.parse(name)?.equals(&root.moved_to(self));
        (OWN_NAMES.contains(&name) && !(root.is_exact() && is_root() == Ok(true))).then(|| {
            format!(
                "in the new field `{name}` keeps its usual meaning, and is not the root; to name \
                 that, write the polynomial in another letter"
            )
        })
    }

    /// An element of this field, or of one that it extends, as an element of this field. It keeps
    /// its precision. An exact one whose image cannot be exact gets the default digits.
    ///
    /// # Errors
    /// If this field was not made from that of the element.
    pub fn embed(&self, element: &Element) -> Result<Element> {
        if self == element.field() && self.base_field().is_none() {
            return Ok(Working::usual(self).adopt(element)?.moved_to(self));
        }
        self.evaluate(None, None, |at| at.embed(element))
    }

    /// As [`Field::embed`], with these digits in x as far as the element allows.
    ///
    /// # Errors
    /// Also if `digits` is zero or over the limit.
    pub fn embed_to(&self, element: &Element, digits: usize) -> Result<Element> {
        self.evaluate(Some(digits), Some(crate::Form::X), |at| at.embed(element))
    }

    pub(crate) fn extension(&self) -> Option<&Extension> {
        self.extension.as_deref()
    }

    /// This field, its base field, and so on.
    fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |field| field.base_field())
    }

    /// The same field, with no name but `x`, `t` and `pi`.
    pub(crate) fn unnamed(&self) -> Self {
        Self { parts: self.parts.clone(), variable: None, extension: None }
    }

    fn extended(&self, g: &PolynomialOver, choice: Choice) -> Result<Self> {
        ensure!(self == g.field(), Invalid, "the polynomial is over another field");
        ensure!(
            g.field().chain().count() <= MAX_STEPS,
            Limit,
            "this is over the limit of {MAX_STEPS} extensions, one upon another"
        );
        let factors = g.asked(1, |c| self.factors_towards(c, 1))?;
        ensure!(!factors.is_empty(), Invalid, "the polynomial is constant, so it has no root");
        let (count, is_irreducible) =
            (factors.len(), matches!(&factors[..], [h] if h.multiplicity() == 1));
        let chosen = match choice {
            Choice::Only if !is_irreducible => return Err(reducible(&factors)),
            Choice::Only => Some(0),
            Choice::Factor(number) => {
                ensure!(
                    (1..=count).contains(&number),
                    Invalid,
                    "there is no factor {number}: they are numbered from 1 to {count}"
                );
                Some(number - 1)
            }
            Choice::All => None,
        };
        // A root of a quadratic brings the other with it.
        if is_irreducible
            && (chosen.is_some() || factors[0].degree() <= 2)
            && let Some((field, given)) = exact::adjoin(g.field(), g.coefficients())?
        {
            return Ok(field.remembering(g, 1, given));
        }
        steps::adjoin(g, &factors, chosen)
    }

    fn remembering(&self, relation: &PolynomialOver, multiplicity: usize, given: Located) -> Self {
        let (relation, finest) = (relation.clone(), Mutex::default());
        let extension = Some(Arc::new(Extension { relation, multiplicity, given, finest }));
        Self { extension, ..self.unnamed() }
    }

    /// This field as an extension, once each image is shown to be, or to single out, a root.
    pub(crate) fn as_extension(
        &self,
        relation: &PolynomialOver,
        multiplicity: usize,
        given: Located,
    ) -> Result<Self> {
        let field = self.remembering(relation, multiplicity, given);
        let extension = field.extension().expect("it was just given one");
        extension.given.check_exact(relation)?;
        extension.located(1)?;
        Ok(field)
    }
}

/// These always mean the generators of the field at hand.
const OWN_NAMES: [&str; 9] = ["x", "p", "t", "theta", "θ", "pi", "π", "varpi", "ϖ"];

fn reducible(factors: &[FactorOver]) -> Error {
    let degrees = degree_list(factors.iter().map(|h| (h.degree(), h.multiplicity())));
    error!(
        Invalid => ChooseExtension,
        "the polynomial is reducible over this field, with factors of {degrees}"
    )
}

impl Extension {
    /// The images to about these relative digits, or as far as the input determines them.
    fn located(&self, digits: usize) -> Result<Located> {
        let finest = || self.finest.lock().unwrap_or_else(PoisonError::into_inner);
        let known = finest().clone();
        let start = match known {
            Some((own, located)) if own >= digits => return Ok(located),
            Some((_, located)) => located,
            None => self.given.clone(),
        };
        let located = start.refined(&self.relation, self.multiplicity, digits)?;
        *finest() = Some((digits, located.clone()));
        Ok(located)
    }

    /// y, with the working digits unless it is exact.
    pub(crate) fn root(&self, at: &Working<'_>) -> Result<Element> {
        let root = &self.given.root;
        if root.is_exact() {
            return Ok(root.moved_to(at.field));
        }
        let (relative, e) = (at.relative(), at.field.e());
        let root = self.located((relative / e) as usize)?.root;
        Ok(at.field.wrap(Form::X, root.relative_to(root.held_form(), relative)?))
    }

    /// The image of an element of K.
    fn image(&self, at: &Working<'_>, a: &Element) -> Result<Element> {
        let images = |digits| Ok(self.located(digits)?.images);
        Ok(self.given.images.apply(at, a, images)?.moved_to(at.field))
    }
}

impl Working<'_> {
    /// What one of the field's [names](Field::names) stands for.
    pub(crate) fn named(&self, name: &str) -> Result<Element> {
        let extension = self.field.extension().filter(|_| self.field.variable() != Some(name));
        match extension {
            None => self.element(crate::Polynomial::variable().into()),
            Some(extension) if extension.relation.unknown() == name => extension.root(self),
            Some(extension) => {
                let below = self.in_field(extension.relation.field(), |at| at.named(name))?;
                extension.image(self, &below)
            }
        }
    }

    /// As [`Field::embed`].
    pub(crate) fn embed(&self, a: &Element) -> Result<Element> {
        // A step may give an equal field in which K lies otherwise, so identity comes first.
        let is_same = |field: &Field| Arc::ptr_eq(&field.parts, &a.field().parts);
        let has_same = self.field.chain().any(is_same);
        if is_same(self.field) || (!has_same && self.field == a.field()) {
            return Ok(self.adopt(a)?.moved_to(self.field));
        }
        let extension = self.field.extension().ok_or_else(|| {
            error!(Invalid, "the element lies in another field, which this one does not extend")
        })?;
        let below = self.in_field(extension.relation.field(), |at| at.embed(a))?;
        extension.image(self, &below)
    }
}
