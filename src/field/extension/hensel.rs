//! One simple root of a polynomial over a field, from an approximation that singles it out.
//!
//! Write g(a + z) = Σ c_k·z^k, and let m be the least value of a term g_i·a^i. Then
//! v(c_k) ≥ m − k·v(a). With r = v(c_1) + 2·v(a) − m, every term of degree 2 or more is smaller
//! than c_1·z where v(z) > r. So if v(c_0/c_1) > r, g has one root within r of a, at the distance
//! v(c_0/c_1), and Newton's step doubles the excess over r. Each value is a bound for all the
//! polynomials within the precision of g.

use crate::error::{Result, ensure};
use crate::field::{Element, Uncertainty, Working};

/// What one evaluation tells.
struct Step {
    /// The r above.
    radius: i64,
    /// The least value of the distance to the root.
    distance: i64,
    /// c_0/c_1, unless c_0 cannot be told from zero.
    correction: Option<Element>,
}

impl Working<'_> {
    /// The root of g within the precision of `near`, right to this relative value if the digits of
    /// g allow, and at least far enough to tell it from the others.
    pub(super) fn root_near(
        &self,
        g: &[Element],
        near: &Element,
        relative: i64,
    ) -> Result<Element> {
        let Some(error) = near.error() else { return Ok(near.clone()) };
        // The root of a linear g may be zero to all its digits, and needs no telling apart.
        if let ([constant, slope], Err(_)) = (g, near.known_value("")) {
            let root = self.div(constant, slope)?.neg()?;
            return root.error().map_or_else(|| root.blurred(error), |_| Ok(root.clone()));
        }
        let value = near.known_value("which root it is")?.expect("it is not exact");
        let least = |(c, i): (&Element, i64)| Ok(c.floor()?.map(|floor| floor + i * value));
        let least = g.iter().zip(0..).map(least).collect::<Result<Vec<_>>>()?;
        let least = least.into_iter().flatten().min().unwrap_or(0);
        let slope = self.derivative(g)?;
        let (mut center, mut known, mut spare) = (near.lift()?, error.value, error.value - value);
        loop {
            // An error in a reaches c_0/c_1 larger by r − v(a), which is below `spare`.
            let goal = (value + relative).max(value + spare + 1);
            let reach = goal.min(2 * known - value) + spare + 1;
            let a = center.blurred(Uncertainty::of_value(reach))?;
            let step = self.newton_step([g, &slope], &a, 2 * value - least)?;
            ensure!(
                known.min(step.distance) > step.radius,
                Precision,
                "the digits do not tell this root from the others; more are needed"
            );
            let is_stuck = step.correction.is_none() && step.distance <= known;
            if step.distance >= goal || is_stuck {
                return center.blurred(Uncertainty::of_value(step.distance.min(goal)));
            }
            (known, spare) = (step.distance, step.radius - value);
            if let Some(correction) = step.correction {
                let next = self.sub(&a, &correction)?;
                let error = next.error().map_or(i64::MAX, |error| error.value);
                (center, known) = (next.lift()?, (2 * known - step.radius).min(error));
            }
        }
    }

    fn newton_step(&self, [g, slope]: [&[Element]; 2], a: &Element, offset: i64) -> Result<Step> {
        let (value, slope) = (self.horner(g, a)?, self.horner(slope, a)?);
        let steepness = slope.known_value("whether the root is simple")?;
        ensure!(steepness.is_some(), Invalid, "a constant has no root");
        let steepness = steepness.unwrap_or(0);
        let distance = value.floor()?.map_or(i64::MAX / 4, |floor| floor - steepness);
        let is_known = value.known_value("").is_ok_and(|value| value.is_some());
        let correction = is_known.then(|| self.div(&value, &slope)).transpose()?;
        Ok(Step { radius: steepness + offset, distance, correction })
    }
}
