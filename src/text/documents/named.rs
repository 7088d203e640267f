//! An element in the names that its field was given: those of a tower's roots, of θ, or of x.

use super::elements::Spelling;
use super::formula::Formula;
use crate::arith::int::ceiling_div;
use crate::number::padic::lifts::short_negative;
use crate::number::polynomial::prime_power;
use crate::{Element, Field, Form, Lattice, Padic, Polynomial, Result};

/// The coefficients on the names of a tower come from a linear system, which is solved up to this
/// degree.
const MAX_DEGREE: usize = 128;

impl Spelling {
    /// In the field's own names, or as [`Spelling::of`] has it by default where they do not serve.
    ///
    /// # Errors
    /// If a conversion is over a limit.
    pub fn in_names(element: &Element) -> Result<Self> {
        let field = element.field();
        if field.base_field().is_some() {
            return on_roots(element).ok().flatten().map_or_else(|| Self::of(element, None), Ok);
        }
        let mut spelling = Self::of(element, None)?;
        spelling.center = match (spelling.form, field.theta_name(), field.variable()) {
            (Some(Form::Tower), Some(theta), _) => {
                spelling.center.in_inner_variable(theta.to_owned())
            }
            (Some(Form::X), _, Some(name)) => spelling.center.in_variable(name.to_owned()),
            _ => spelling.center,
        };
        Ok(spelling)
    }
}

/// The name and the degree of each step of a tower, from the bottom up, if each has a name.
fn steps(field: &Field) -> Option<Vec<(String, usize)>> {
    let (mut steps, names) = (Vec::new(), field.names());
    for level in field.chain() {
        let degree = level.degree() / level.base_field().map_or(1, Field::degree);
        let own = level.extension().map(|extension| extension.relation.unknown());
        let own = own.or(level.variable()).or(level.theta_name().filter(|_| level.e() == 1));
        let is_base = field.base_field().is_some_and(|base| std::ptr::eq(base, level));
        match own.filter(|name| names.contains(name)) {
            _ if degree == 1 => {}
            Some(name) => steps.insert(0, (name.into(), degree)),
            None if is_base => {
                steps.insert(0, ("base_x".into(), level.degree()));
                break;
            }
            None => return None,
        }
    }
    Some(steps)
}

/// The element on the products of powers of the names, if those are a basis.
fn on_roots(a: &Element) -> Result<Option<Spelling>> {
    let (field, error) = (a.field(), a.error_valuation());
    let steps = steps(field).filter(|steps| !steps.is_empty() && field.degree() <= MAX_DEGREE);
    let (Some(steps), Some(floor)) = (steps, a.floor()?) else { return Ok(None) };
    let (p, e, bound) = (field.prime(), field.e(), error.ceiling_in(field.ramification_index()));
    // The roots that are not exact get more digits than the element, and the result is checked.
    let digits = bound.map(|bound| ceiling_div(bound.abs() + floor.abs(), e) as usize + 20);
    let mut monomials = vec![field.element(Polynomial::one())?];
    for (name, degree) in &steps {
        let root = match (field.parse(name)?, digits) {
            (root, _) if root.is_exact() => root,
            (_, Some(digits)) => field.at(digits).parse(name)?,
            (_, None) => return Ok(None),
        };
        let below = monomials.len();
        for k in 0..below * (degree - 1) {
            monomials.push(monomials[k].mul(&root)?);
        }
    }
    let lattice = Lattice::new(field, monomials.iter().map(Element::lift).collect::<Result<_>>()?)?;
    let Some(deepest) = lattice.escape_valuation()?.and_then(|v| v.ceiling_in(1)) else {
        return Ok(None);
    };
    let scale = prime_power(p, deepest + 2 - floor.div_euclid(e));
    let target = a.lift()?.mul(&field.element(Polynomial::constant(scale.clone()))?)?;
    let (mut coefficients, mut rest) = (Vec::new(), a.clone());
    for (c, monomial) in lattice.closest_vector(&target)?.coefficients.iter().zip(&monomials) {
        let mut c = c / &scale;
        if let Some((bound, value)) = bound.zip(monomial.floor()?) {
            let known = ceiling_div(bound - value, e);
            c = Padic::cut(c, p, known).value;
            c = short_negative(&c, p, known).unwrap_or(c);
        }
        rest = rest.sub(&monomial.mul(&field.element(Polynomial::constant(c.clone()))?)?)?;
        coefficients.push(c);
    }
    let center = Formula::from(Polynomial::from_rationals(coefficients)?).in_names(steps);
    let is_right = rest.is_zero()? && rest.error_valuation() >= error;
    Ok(is_right.then(|| Spelling::new(center, None, field, error)))
}
