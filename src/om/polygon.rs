//! Newton polygons.

use std::sync::Arc;

use super::chain::{Chain, Slope};
use super::input::Input;
use super::scaled::Scaled;
use crate::arith::int::word_gcd;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

/// The part of a Newton polygon that belongs to one branch of the OM algorithm.
///
/// With the monic polynomial written Σ a_j·φ^j, it is the lower convex hull of the points (j, v(a_j)).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NewtonPolygon {
    /// How many polynomials of the frame come before φ.
    pub level: usize,
    /// φ.
    pub key: Polynomial,
    /// The points, without those that lie too high for the digits in use.
    pub points: Vec<(usize, Valuation)>,
    /// The sides, steepest first.
    pub sides: Vec<Side>,
}

/// A side of a [`NewtonPolygon`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Side {
    /// The left end. Its height is infinite if φ is a factor as far as the digits in use can tell.
    pub start: (usize, Valuation),
    /// The right end.
    pub end: (usize, Valuation),
    /// Minus the slope, which is v(φ) at the roots of this side.
    pub slope: Valuation,
    /// What the slope multiplies the ramification index by.
    pub ramification: usize,
    /// The degree and multiplicity of each factor of the residual polynomial. The degree multiplies
    /// the residue degree.
    pub residual_factors: Vec<(usize, usize)>,
}

pub(super) type Point = (usize, i64);

/// The vertices of the lower convex hull of points that are sorted from left to right.
pub(crate) fn lower_hull(points: &[Point]) -> Vec<Point> {
    let mut hull: Vec<Point> = Vec::new();
    for &point in points {
        while let [.., a, b] = hull[..] {
            if is_steeper((a, b), (b, point)) {
                break;
            }
            hull.pop();
        }
        hull.push(point);
    }
    hull
}

/// Whether the first segment falls faster than the second.
pub(super) fn is_steeper(first: (Point, Point), second: (Point, Point)) -> bool {
    let fall = |(a, b): (Point, Point)| i128::from(a.1 - b.1);
    let run = |(a, b): (Point, Point)| (b.0 - a.0) as i128;
    fall(first) * run(second) > fall(second) * run(first)
}

/// Minus the slope of a segment that does not rise.
pub(super) fn slope(start: Point, end: Point) -> Slope {
    let (fall, run) = (start.1 - end.1, end.0 - start.0);
    let common = word_gcd(fall as u64, run as u64);
    Slope { h: fall / common as i64, e: run / common as usize }
}

/// The ends of a side, its e, and the degree and multiplicity of each residual factor.
pub(super) type DrawnSide = (Point, Point, usize, Vec<(usize, usize)>);

/// A polygon that split the roots or raised the degree, in the unit of its chain.
pub(super) struct Step<K> {
    pub(super) chain: Arc<Chain<K>>,
    pub(super) key: K,
    pub(super) points: Vec<Point>,
    /// The right end of a first side of length 1.
    pub(super) lone: Option<Point>,
    pub(super) sides: Vec<DrawnSide>,
}

/// The polygon in terms of x.
pub(super) fn draw(input: &Scaled, step: Step<Polynomial>) -> NewtonPolygon {
    let Step { chain, key, points, lone, sides } = step;
    let frame = &chain.frame;
    let drop = input.scale * frame.degree() as i64;
    let height = |(j, value): Point| {
        value + (j as i64 * drop - input.scale * input.degree() as i64) * frame.unit()
    };
    let place = |point: Point| (point.0, frame.valuation(height(point)));
    let side = |(start, end, ramification, residual_factors): DrawnSide| {
        let slope =
            Valuation::new(height(start) - height(end), frame.ramification * (end.0 - start.0));
        Side { start: place(start), end: place(end), slope, ramification, residual_factors }
    };
    let first = lone.map(|end| match points.first() {
        Some(&start @ (0, _)) => side((start, end, 1, vec![(1, 1)])),
        _ => Side {
            start: (0, Valuation::INFINITY),
            slope: Valuation::INFINITY,
            ..side(((0, 0), end, 1, vec![(1, 1)]))
        },
    });
    NewtonPolygon {
        level: frame.keys.len(),
        key: key.rescaled(&input.p, -drop, input.scale),
        points: points.iter().copied().map(place).collect(),
        sides: first.into_iter().chain(sides.into_iter().map(side)).collect(),
    }
}
