//! One simple root of a polynomial over a field, from an approximation that singles it out.
//!
//! Write g(a + z) = Σ c_k·z^k, and let m be the least value of a term g_i·a^i. Then
//! v(c_k) ≥ m − k·v(a). With r = v(c_1) + 2·v(a) − m, every term of degree 2 or more is smaller
//! than c_1·z where v(z) > r. So if v(c_0/c_1) > r, g has one root within r of a, at the distance
//! v(c_0/c_1), and Newton's step doubles the excess over r. Each value is a bound for all the
//! polynomials within the precision of g.

use crate::arith::int::ceiling_div;
use crate::arith::poly;
use crate::error::{Result, error};
use crate::field::element::approximation::Approximation;
use crate::field::{Element, Uncertainty, Working};
use crate::local::hensel::Basin;
use crate::local::{FlatRing, Local};

/// g(p^level·z)/p^content, which is integral, in a ring.
struct Scaled {
    ring: FlatRing,
    g: Vec<Vec<u64>>,
    start: Vec<u64>,
    /// The value up to which it is right at the start.
    known: i64,
}

impl Working<'_> {
    /// The root of g within the precision of `near`, right to this relative value if the digits of
    /// g allow, and at least far enough to tell it from the others.
    pub(in crate::field) fn root_near(
        &self,
        g: &[Element],
        near: &Element,
        relative: i64,
    ) -> Result<Element> {
        let Some(error) = near.error() else { return Ok(near.clone()) };
        // The root of a linear g may be zero to all its digits, and needs no telling apart.
        if let ([constant, slope], Err(_)) = (g, near.known_value("")) {
            let root = self.div(constant, slope)?.neg()?;
            return root.error().map_or_else(|| root.plus_error(error), |_| Ok(root.clone()));
        }
        let (field, e, form) = (self.field, self.field.e(), near.held_form());
        let value = near.known_value("which root it is")?.expect("it is not exact");
        let (level, own) = (value.div_euclid(e), value.rem_euclid(e));
        let floors = g.iter().map(Element::floor).collect::<Result<Vec<_>>>()?;
        let least =
            |step: i64| floors.iter().zip(0..).filter_map(|(v, i)| Some((*v)? + i * step)).min();
        let content = least(level * e).unwrap_or(0).div_euclid(e);
        let offset = 2 * own + content * e - least(value).unwrap_or(0);
        let scaled = |horizon: i64| -> Result<Scaled> {
            let ring = field.ring(form, ceiling_div(horizon, e).max(1) as usize)?;
            let end = ring.digits() as i64 * e;
            let (mut known, mut rows) =
                (field.ring_doubt(form)?.unwrap_or(end).min(end), Vec::new());
            for ((c, floor), i) in g.iter().zip(&floors).zip(0..) {
                let shift = content - i * level;
                let c =
                    floor.map(|_| c.approximation(form, Uncertainty::of_value(end + shift * e)));
                rows.push(c.transpose()?.map_or(Vec::new(), |c| {
                    known = known.min(c.error.value - shift * e + i * own);
                    c.known_value().map_or(Vec::new(), |_| c.within(&ring, shift).into_owned())
                }));
            }
            let start = near.approximation(form, error)?.within(&ring, level).into_owned();
            Ok(Scaled { ring, g: rows, start, known })
        };
        let unclear =
            || error!(Precision => MoreDigits, "the digits do not tell this root from the others");

        let reach = error.value - level * e;
        let first = scaled(reach - offset + e)?;
        let slope = first.ring.values_at(&[&poly::derivative(&first.ring, &first.g)], &first.start);
        let slope = first.ring.value(&slope[0]).map(|slope| slope as i64);
        let slope =
            slope.filter(|&v| v + own < first.known && v + offset < reach).ok_or_else(unclear)?;
        let radius = slope + offset;
        let goal = (own + relative).max(radius + 1);
        let Scaled { ring, g, start, known } = scaled(goal + slope + 2 * e)?;
        let height =
            ring.value(&ring.values_at(&[&g], &start)[0]).map_or(known, |v| known.min(v as i64));
        let (distance, goal) = (height - slope, goal.min(known - slope));
        if distance <= radius {
            return Err(unclear());
        }
        let basin =
            Basin { known: distance as usize, radius: radius as usize, slope: slope as usize };
        let root = ring.root_of(&g, &start, basin, goal as usize);
        let error = Uncertainty::of_value(goal + level * e);
        Ok(field.wrap(near.form(), Approximation::new(ring, level, root, error)))
    }
}
