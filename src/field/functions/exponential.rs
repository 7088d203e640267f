//! The exponential, on its disc v > 1/(p − 1).

use super::logarithm::power_cost;
use super::series::{Kind, Series};
use crate::arith::int::ceiling_div;
use crate::arith::ring::Ring;
use crate::error::{Result, error};
use crate::field::element::approximation::Approximation;
use crate::field::element::exact::Exact;
use crate::field::model::Task;
use crate::field::{Element, Field, Form, Uncertainty, Working};
use crate::local::{FlatRing, Local};
use crate::number::polynomial::Polynomial;

/// Each step of the iteration on the logarithm multiplies the digits by this, for 8 products.
const ORDER: i64 = 16;

impl Element {
    /// The exponential, for v(a) > 1/(p − 1). It keeps the absolute precision. An exact element
    /// other than 0 gets the field's default digits. It costs little more than a
    /// [logarithm](Element::log).
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) outside that disc, and
    /// [`Error::Precision`](crate::Error::Precision) if the digits do not place it inside.
    ///
    /// ```
    /// let field = orthopadic::Field::rationals(&5u8.into())?;
    /// assert_eq!(field.at(3).exp(&field.parse("5")?)?.to_string(), "81 + O(5^3)");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn exp(&self) -> Result<Self> {
        self.field().evaluate(None, None, |at| at.exp(self))
    }
}

impl Working<'_> {
    /// As [`Element::exp`].
    pub(crate) fn exp(&self, a: &Element) -> Result<Element> {
        let (field, a, e) = (self.field, &*self.adopt(a)?, self.field.e());
        let Some(value) = a.floor()? else {
            return Ok(field.wrap(a.form(), Exact::X(Polynomial::one())));
        };
        if value <= field.radius() {
            let own = field.valuation(a.known_value("whether exp converges")?);
            let below = field.prime() - 1u8;
            let bound = if below.is_one() { "1".into() } else { format!("1/{below}") };
            return Err(error!(
                Invalid,
                "exp converges only for valuations above {bound}, not {own}"
            ));
        }
        let form = field.form_for(Task::Function, &[a]);
        let goal = a.error().map_or_else(|| self.relative(), |error| error.value);
        let center = a.approximation(form, Uncertainty::of_value(goal.max(field.radius() + 1)))?;
        let mut goal = center.error.value;
        if let Some(doubt) = field.ring_doubt(form)? {
            // x^k is right to the doubt plus k·value − 2(e − 1), if that is positive, and k! costs
            // at most e·k/(p − 1).
            goal =
                goal.min(doubt - 2 * (e - 1) * e / value.saturating_mul(field.small_prime() - 1));
        }
        if goal <= value {
            // Whatever F is, exp(a) − 1 has the value of a.
            let error = if a.is_exact() { value.min(self.relative()) } else { value };
            let one = field.wrap(a.form(), Exact::X(Polynomial::one()));
            return one.plus_error(Uncertainty::of_value(error));
        }
        let ring = field.ring(form, ceiling_div(goal, e) as usize)?;
        let found = field.exponential(&ring, &center.within(&ring, 0), goal)?;
        Ok(field.wrap(a.form(), Approximation::new(ring, 0, found, Uncertainty::of_value(goal))))
    }
}

impl Field {
    /// exp x up to this value. Where the series is long, it is y·exp(x − log y) for a rough y.
    fn exponential(&self, ring: &FlatRing, x: &Vec<u64>, goal: i64) -> Result<Vec<u64>> {
        let (p, e) = (self.prime(), self.e());
        let Some(value) = ring.value(x).map(|value| value as i64).filter(|&value| value < goal)
        else {
            return Ok(ring.one());
        };
        let series = Series::new(Kind::Exponential, p, e, value, goal);
        let rough = self.radius() + ceiling_div(goal - self.radius(), ORDER);
        // There the 2√terms products of the series match the 3·(terms·power)^(1/3) + 8 of a step.
        let is_short = series.terms as f64 <= 100.0 + 32.0 * power_cost(p).powi(2)
            && series.guard <= ring.digits() + 8;
        if is_short || rough <= value {
            let form = if ring.is_tower() { Form::Tower } else { Form::X };
            let wide = self.ring(form, series.digits(e))?;
            let sum = series.sum(&wide, &wide.convert(ring, x))?;
            return Ok(ring.convert(&wide, &wide.shifted(&sum, -(series.guard as i64))));
        }
        let small = ring.enough_for(rough as usize);
        let y = ring.convert(small, &self.exponential(small, &small.convert(ring, x), rough)?);
        let (wide, log, shift) = self.logarithm(ring, &y, goal)?;
        let rest = ring.sub(x, &ring.convert(&wide, &wide.shifted(&log, -(shift as i64))));
        Ok(ring.mul(&y, &self.exponential(ring, &rest, goal)?))
    }
}
