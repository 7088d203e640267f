//! Newton's iteration: the one way in which a root gets more digits.

use super::Local;
use crate::arith::ring::Ring;

/// What is known of the root that an approximation singles out.
#[derive(Clone, Copy)]
pub(crate) struct Basin {
    /// The approximation is right up to this value, which is above the radius.
    pub(crate) known: usize,
    /// A step takes what is known from s to 2s less this.
    pub(crate) radius: usize,
    /// The value of the derivative near the root.
    pub(crate) slope: usize,
}

impl Basin {
    /// That of a root which is simple modulo π.
    pub(crate) const SIMPLE: Self = Self { known: 1, radius: 0, slope: 0 };

    /// The digits of a ring in which the root can be found up to this value.
    pub(crate) fn digits(self, goal: usize, e: usize) -> usize {
        goal.div_ceil(e) + self.slope.div_ceil(e)
    }
}

/// Newton's step, given the value of the polynomial and about the inverse of its derivative.
pub(crate) fn step<R: Ring>(ring: &R, root: &R::El, height: &R::El, reciprocal: &R::El) -> R::El {
    ring.sub(root, &ring.mul(height, reciprocal))
}

/// The root up to the value `goal`. `evaluate` gives the polynomial and its derivative at a point,
/// in a ring that it is handed. Only the last step has all the digits.
pub(crate) fn root<R: Local>(
    whole: &R,
    start: &R::El,
    basin: Basin,
    goal: usize,
    evaluate: &impl Fn(&R, &R::El) -> [R::El; 2],
) -> R::El {
    if goal <= basin.known {
        return start.clone();
    }
    let (e, before) = (whole.ramification(), (goal + basin.radius).div_ceil(2));
    let ring = whole.enough_for(goal + basin.slope.next_multiple_of(e));
    let rough = root(ring, &ring.convert(whole, start), basin, before, evaluate);
    let [height, slope] = ring.cancelled(evaluate(ring, &rough), basin.slope);
    let reciprocal = ring.inverse_to(&slope, goal - before).expect("the slope has this value");
    whole.convert(ring, &step(ring, &rough, &height, &reciprocal))
}
