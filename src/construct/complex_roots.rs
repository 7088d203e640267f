//! A bound on F from the complex roots of G, for H = Φ_q and ζ = θ + π.
//!
//! F is the product of the Φ_q(x − π). A bound from the sizes of the coefficients of G loses a bit or
//! more for each θ, and this one loses about that for each π.

use std::f64::consts::{LOG2_E, PI};

use dashu_int::IBig;

/// Aberth's iteration takes about 15 rounds. If it needs more than these, another bound is used.
const ROUNDS: usize = 60;
/// The steps in which half of a circle is walked.
const ARCS: usize = 32;

type Complex = [f64; 2];

fn sub([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a - c, b - d]
}

fn mul([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

fn abs([a, b]: Complex) -> f64 {
    (a * a + b * b).sqrt()
}

fn inverse([a, b]: Complex) -> Complex {
    let scale = (a * a + b * b).recip();
    [a * scale, -b * scale]
}

fn polar(radius: f64, angle: f64) -> Complex {
    [radius * angle.cos(), radius * angle.sin()]
}

/// G(z) and G′(z).
fn values(g: &[f64], z: Complex) -> [Complex; 2] {
    g.iter().rfold([[0.0; 2]; 2], |[value, slope], c| {
        [sub(mul(value, z), [-c, 0.0]), sub(mul(slope, z), value.map(|x| -x))]
    })
}

/// log2 of a product of positive numbers between 2^−100 and 2^100.
fn log2_product(factors: impl Iterator<Item = f64>) -> f64 {
    let (bits, rest) =
        factors.fold((0.0, 1.0), |(bits, product): (f64, f64), x| match product * x {
            product @ 1e-200..1e200 => (bits, product),
            product => (bits + product.log2(), 1.0),
        });
    bits + rest.log2()
}

/// Points that can be matched with the roots of G, each within `error` of its root.
pub(super) struct ComplexRoots {
    points: Vec<Complex>,
    error: f64,
}

impl ComplexRoots {
    /// For a monic G with a constant term. It takes about 15e² steps, and fails if doubles are too
    /// coarse or too small for the roots.
    pub(super) fn new(g: &[IBig]) -> Option<Self> {
        let (g, e): (Vec<f64>, _) = (g.iter().map(|c| c.to_f64().value()).collect(), g.len() - 1);
        let radius = g[0].abs().powf(1.0 / e as f64);
        let start = |j: usize| polar(radius, (2.0 * PI * j as f64 + 0.7) / e as f64);
        let mut points: Vec<_> = (0..e).map(start).collect();
        let others = |j: usize| (0..e).filter(move |&k| k != j);
        for _ in 0..ROUNDS {
            let mut moved = 0.0;
            for j in 0..e {
                let (z, [value, slope]) = (points[j], values(&g, points[j]));
                let pull = others(j).fold([0.0; 2], |sum, k| sub(sum, inverse(sub(points[k], z))));
                let step = mul(value, inverse(sub(slope, mul(value, pull))));
                (points[j], moved) = (sub(z, step), moved + abs(step));
            }
            if moved < 1e-6 {
                break;
            }
        }
        // With w_j = G(z_j)/Π (z_j − z_k), G is the characteristic polynomial of the matrix with the
        // z_j on its diagonal, less w_j throughout row j. So each connected set of the discs of
        // radius e·|w_j| holds as many roots as points (Gershgorin). A factor of 2 is for rounding.
        let mut error = 0.0;
        for (j, &z) in points.iter().enumerate() {
            let gaps = || others(j).map(|k| abs(sub(z, points[k])));
            if !(abs(z) < 1e20 && gaps().all(|gap| gap > 1e-20)) {
                return None;
            }
            let majorant = g.iter().rfold(0.0, |sum, c| sum * abs(z) + c.abs());
            let value = abs(values(&g, z)[0]) + 8.0 * e as f64 * f64::EPSILON * majorant;
            error += 4.0 * e as f64 * (value.log2() - log2_product(gaps())).exp2();
        }
        (error < 1e-3).then_some(Self { points, error })
    }

    /// A bound on log2 |F(x)| where |x| = r.
    ///
    /// With m = max(1, |u|), |Φ_q(u)| is at most m^(q−1) times the lesser of q and 2m/|u − 1|. Along
    /// the circle, log m has a second derivative of at least −r·|z|/m² for u = x − z. That limits how
    /// far the sum of those can rise between two samples. F is real, so half of the circle is enough.
    pub(super) fn bits_on_circle(&self, q: u64, r: f64) -> f64 {
        let (q, arc, points) = (q as f64, PI / ARCS as f64, || self.points.iter());
        let bend: f64 = points().map(|&z| r * abs(z) / (r - abs(z)).powi(2).max(1.0)).sum();
        let (reach, drift) = (r * arc + self.error, self.error * self.points.len() as f64);
        let near = |x: Complex| {
            let size = |z: Complex| abs(sub(x, z)).max(1.0);
            let rest = |&z: &Complex| {
                let distance = (abs(sub(sub(x, z), [1.0, 0.0])) - reach).max(0.0);
                q.min(2.0 * (size(z) + reach) / distance)
            };
            (q - 1.0) * log2_product(points().map(|&z| size(z))) + log2_product(points().map(rest))
        };
        let most = (0..=ARCS).map(|i| near(polar(r, arc * i as f64))).fold(0.0, f64::max);
        most + (q - 1.0) * LOG2_E * (bend * arc * arc / 8.0 + drift)
    }
}
