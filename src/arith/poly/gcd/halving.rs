//! The half-gcd algorithm, for polynomials over a field in any representation.

use crate::runtime::interrupt::checkpoint;

pub(crate) type Pair<T> = [Vec<T>; 2];
/// The columns of a 2 × 2 matrix.
pub(crate) type Transition<T> = [Pair<T>; 2];

/// The steps of Euclid's algorithm. Polynomials are vectors without leading zeros.
///
/// Whatever is done to a pair of remainders is also done to each of its `followers`.
pub(crate) trait Steps {
    type Entry: Clone;

    fn one(&self) -> Vec<Self::Entry>;
    /// The number of coefficients.
    fn length(&self, a: &[Self::Entry]) -> usize;
    /// The length below which [`Steps::run_down`] beats halving.
    fn short(&self) -> usize;
    /// Leaves the lowest `count` coefficients in a, and returns the others.
    fn split_off(&self, a: &mut Vec<Self::Entry>, count: usize) -> Vec<Self::Entry>;
    /// Adds b·x^shift to a.
    fn add_shifted(&self, a: &mut Vec<Self::Entry>, b: &[Self::Entry], shift: usize);
    /// Multiplies each pair by the matrix.
    fn apply(&self, matrix: &Transition<Self::Entry>, pairs: Vec<&mut Pair<Self::Entry>>);
    /// One division.
    fn step(&mut self, pair: &mut Pair<Self::Entry>, followers: &mut [Pair<Self::Entry>]);

    /// Divides until the second of the pair has at most `stop` coefficients, in quadratic time.
    fn run_down(
        &mut self,
        pair: &mut Pair<Self::Entry>,
        stop: usize,
        followers: &mut [Pair<Self::Entry>],
    ) {
        while self.length(&pair[1]) > stop {
            self.step(pair, followers);
        }
    }
}

fn identity<S: Steps>(steps: &S) -> Transition<S::Entry> {
    [[steps.one(), Vec::new()], [Vec::new(), steps.one()]]
}

/// Halves the degree of the pair, and returns the matrix that does so.
pub(super) fn halve<S: Steps>(steps: &mut S, pair: &mut Pair<S::Entry>) -> Transition<S::Entry> {
    checkpoint();
    let length = steps.length(&pair[0]);
    let middle = length / 2;
    if length < steps.short() || steps.length(&pair[1]) <= middle {
        let mut matrix = identity(steps);
        steps.run_down(pair, middle, &mut matrix);
        return matrix;
    }
    let mut matrix = halve_top(steps, pair, middle, &mut []);
    if steps.length(&pair[1]) > middle {
        steps.step(pair, &mut matrix);
    }
    if steps.length(&pair[1]) > middle {
        let skip = 2 * middle + 1 - steps.length(&pair[0]);
        halve_top(steps, pair, skip, &mut matrix);
    }
    matrix
}

/// Takes the steps that halve the pair with its lowest `skip` coefficients dropped. They are also
/// the first steps of the whole pair.
fn halve_top<S: Steps>(
    steps: &mut S,
    pair: &mut Pair<S::Entry>,
    skip: usize,
    followers: &mut [Pair<S::Entry>],
) -> Transition<S::Entry> {
    let mut top = pair.each_mut().map(|a| steps.split_off(a, skip));
    let matrix = halve(steps, &mut top);
    steps.apply(&matrix, followers.iter_mut().chain([&mut *pair]).collect());
    pair.iter_mut().zip(&top).for_each(|(low, top)| steps.add_shifted(low, top, skip));
    matrix
}

/// Runs to the end, and returns the last remainder that is not zero.
pub(crate) fn run<S: Steps>(
    steps: &mut S,
    mut pair: Pair<S::Entry>,
    followers: &mut [Pair<S::Entry>],
) -> Vec<S::Entry> {
    while !pair[1].is_empty() {
        steps.step(&mut pair, followers);
        let length = steps.length(&pair[0]);
        if length >= 2 * steps.short() {
            // With no follower the matrix is not wanted, and a smaller one is cheaper.
            let skip = if followers.is_empty() { length / 3 } else { 0 };
            halve_top(steps, &mut pair, skip, followers);
        } else if followers.iter().any(|[_, v]| steps.length(v) > steps.short()) {
            let mut matrix = identity(steps);
            steps.run_down(&mut pair, 0, &mut matrix);
            steps.apply(&matrix, followers.iter_mut().collect());
        } else {
            steps.run_down(&mut pair, 0, followers);
        }
    }
    std::mem::take(&mut pair[0])
}
