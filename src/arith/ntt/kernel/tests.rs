//! Proves the bounds on doubles, by running each loop on the bounds themselves.

use super::{Lanes, butterflies, elementwise};

const MULTIPLIER: f64 = 0.5;
const TIGHT: f64 = 1.0;
const MEDIUM: f64 = 2.0;
const LOOSE: f64 = 3.0;
const ROOTS: (f64, f64) = (MULTIPLIER, MULTIPLIER);
const LENGTH: usize = 64;

/// Each lane holds a bound in units of p, and each operation checks what the doubles need.
#[derive(Clone, Copy)]
struct Bounds;

fn within(x: f64, bound: f64) -> f64 {
    assert!(x <= bound, "{x} is over {bound}");
    x
}

#[rustfmt::skip]
impl Lanes for Bounds {
    type Vector = f64;
    type Factor = ();
    type Sum = ();
    const WIDTH: usize = 4;
    const DOUBLES: bool = true;
    const RADIX_BITS: u32 = 0;

    fn splat(self, x: u64) -> f64 { f64::from_bits(x) }
    fn load(self, from: &[u64]) -> f64 { largest(&from[..4]) }
    fn store(self, to: &mut [u64], x: f64) { to[..4].fill(x.to_bits()) }
    fn enter(self, _: f64) -> f64 { TIGHT }
    fn leave(self, x: f64) -> f64 { within(x, TIGHT) }
    fn add(self, a: f64, b: f64) -> f64 { within(a + b, 8.0) }
    fn sub(self, a: f64, b: f64) -> f64 { within(a + b, 8.0) }
    fn reduce(self, x: f64) -> f64 { if x <= 4.0 { MULTIPLIER } else { 0.501 } }
    fn multiplier(self, x: f64) -> f64 { self.reduce(within(x, 4.0)) }
    fn factor(self, w: f64) { within(w, MULTIPLIER); }
    fn mul(self, a: f64, (): ()) -> f64 { self.mul_once(a, MULTIPLIER) }
    fn mul_once(self, a: f64, w: f64) -> f64 { 0.5 + within(a * w, 2.0) / 4.0 }
    fn pair(self, _: u32, a: f64, b: f64) -> (f64, f64) { (a.max(b), a.max(b)) }
    fn unpair(self, _: u32, a: f64, b: f64) -> (f64, f64) { (a.max(b), a.max(b)) }
    fn spread(self, _: u32, roots: &[u64]) -> f64 { self.splat(roots[0]) }
    fn digit(x: u64) -> u64 { x }
    fn digits(self, x: f64) -> f64 { x }
    fn empty_sum(self) {}
    fn accumulate<const NARROW: bool>(self, (): (), _: f64, _: f64) {}
    fn flush<const NARROW: bool>(self, (): (), _: usize, _: &mut [u128]) {}
}

fn all(bound: f64) -> [u64; LENGTH] {
    [bound.to_bits(); LENGTH]
}

fn largest(data: &[u64]) -> f64 {
    data.iter().map(|&x| f64::from_bits(x)).fold(0.0, f64::max)
}

/// Runs a loop on two rows, and checks that each goes from its first bound to its second.
fn check(rows: [(f64, f64); 2], run: impl Fn(&mut [u64], &mut [u64])) {
    let [mut a, mut b] = rows.map(|(before, _)| all(before));
    run(&mut a, &mut b);
    within(largest(&a), rows[0].1);
    within(largest(&b), rows[1].1);
}

#[test]
fn the_layers_keep_their_bounds() {
    use butterflies::*;
    check([(LOOSE, LOOSE); 2], |a, b| forward_layer(Bounds, a, b, 0));
    check([(LOOSE, LOOSE), ROOTS], |a, w| forward_two_layers(Bounds, a, LENGTH, w, 0));
    check([(LOOSE, LOOSE), ROOTS], |a, w| forward_leaves(Bounds, a, w, 0));
    check([(TIGHT, MEDIUM), ROOTS], |a, w| inverse_leaves(Bounds, a, w, 0));
    check([(MEDIUM, MEDIUM), ROOTS], |a, w| inverse_two_layers(Bounds, a, LENGTH, w, 0));
    check([(MEDIUM, MEDIUM); 2], |a, b| inverse_layer(Bounds, a, b, 0));
    check([(MEDIUM, MEDIUM), (LOOSE, LOOSE)], |a, b| inverse_tail(Bounds, a, b, 0));
}

#[test]
fn the_elementwise_loops_keep_their_bounds() {
    use elementwise::*;
    let loose = (LOOSE, LOOSE);
    check([(LOOSE, MULTIPLIER), loose], |a, _| reduce(Bounds, a));
    check([(LOOSE, MULTIPLIER), loose], |a, b| scale(Bounds, a, b, 0));
    check([(TIGHT, MEDIUM), (TIGHT, TIGHT)], |a, b| horner(Bounds, a, 0, b));
    check([loose, (MEDIUM, MEDIUM)], |a, b| horner(Bounds, a, 0, b));
    check([(LOOSE, MEDIUM), loose], |a, b| combine(Bounds, a, 0, b, 0));
    check([(LOOSE, TIGHT), (MEDIUM, LOOSE)], |a, b| scale_and_subtract(Bounds, a, 0, b));
    check([(LOOSE, TIGHT), loose], |a, b| multiply(Bounds, a, b));
    check([(LOOSE, TIGHT), loose], |a, _| square(Bounds, a));
    check([(TIGHT, TIGHT), ROOTS], |a, b| dot(Bounds, a, true, &[[&*b; 2]; 40], 0));
    check([(TIGHT, TIGHT); 2], |a, b| multiply_residues(Bounds, a, b, 0));
    for count in 0..=8 {
        let digits = all(TIGHT);
        let others = vec![(&digits[..], 0); count];
        check([(LOOSE, TIGHT), loose], |a, b| leave(Bounds, a, Some((b, 0)), &others));
    }
}
