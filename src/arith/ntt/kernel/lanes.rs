//! What a back end supplies: lazy arithmetic on a vector of residues modulo an odd p < 2^50.
//!
//! A residue is held as a signed double or as a word, and is reduced no more often than its range
//! requires. The loops state their bounds by these names:
//!
//! | Name       | As a double | As a word  |
//! |------------|-------------|------------|
//! | multiplier | \|x\| < p/2 | x < p      |
//! | tight      | \|x\| ≤ p   | x < 2p     |
//! | medium     | \|x\| ≤ 2p  | x < 2p     |
//! | loose      | \|x\| ≤ 3p  | x < 4p     |
//!
//! In both forms the word 0 is zero.

/// Arithmetic on `WIDTH` residues at once. Holding a value of the type proves that the CPU has the
/// instructions it uses.
pub(super) trait Lanes: Copy {
    type Vector: Copy;
    /// A multiplier, prepared for many products.
    type Factor: Copy;
    /// Sums of double-word products.
    type Sum: Copy;
    const WIDTH: usize;
    /// Whether residues are doubles, which are exact up to 8p.
    const DOUBLES: bool;
    /// log2 of R, by which each product is divided.
    const RADIX_BITS: u32;

    fn splat(self, x: u64) -> Self::Vector;
    fn load(self, from: &[u64]) -> Self::Vector;
    fn store(self, to: &mut [u64], x: Self::Vector);

    /// The tight residues of integers in [0, 2p).
    fn enter(self, x: Self::Vector) -> Self::Vector;
    /// The integers in [0, p) of a product or a reduced residue.
    fn leave(self, x: Self::Vector) -> Self::Vector;
    /// a + b. Words are tight, and their sum is loose.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a − b, with the bounds of [`Lanes::add`].
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Makes a loose word tight, and takes a double within 8p to at most p/2 + 1.
    fn reduce(self, x: Self::Vector) -> Self::Vector;
    /// Makes a multiplier of a loose residue.
    fn multiplier(self, x: Self::Vector) -> Self::Vector;
    /// Prepares a multiplier.
    fn factor(self, w: Self::Vector) -> Self::Factor;
    /// a·w/R, which is tight, for a loose word or a double with |a| ≤ 4p. The double is below
    /// p/2 + |a|/8.
    fn mul(self, a: Self::Vector, w: Self::Factor) -> Self::Vector;
    /// As [`Lanes::mul`], for a multiplier that is used once.
    fn mul_once(self, a: Self::Vector, w: Self::Vector) -> Self::Vector;

    /// Two vectors hold one node, and have been through `depth` layers. This moves the partners
    /// of the next layer into the same lane of the two.
    fn pair(self, depth: u32, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The inverse of [`Lanes::pair`].
    fn unpair(self, depth: u32, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The first 2^depth of `roots`, each in the lanes where [`Lanes::pair`] puts its node.
    fn spread(self, depth: u32, roots: &[u64]) -> Self::Vector;

    /// An integer below 2^52, as [`Lanes::accumulate`] takes it.
    fn digit(x: u64) -> u64;
    /// [`Lanes::digit`] in each lane.
    fn digits(self, x: Self::Vector) -> Self::Vector;
    fn empty_sum(self) -> Self::Sum;
    /// Adds a·b, which is below 2^103 if `NARROW`. A sum holds up to 1024 terms.
    fn accumulate<const NARROW: bool>(
        self,
        sum: Self::Sum,
        a: Self::Vector,
        b: Self::Vector,
    ) -> Self::Sum;
    /// Adds a sum of `terms` terms to the first lanes of `to`, as many as it has.
    fn flush<const NARROW: bool>(self, sum: Self::Sum, terms: usize, to: &mut [u128]);

    /// A reduction that words need and doubles have the room to skip.
    #[inline(always)]
    fn reduce_words(self, x: Self::Vector) -> Self::Vector {
        if Self::DOUBLES { x } else { self.reduce(x) }
    }

    /// Prepares an integer in [0, p).
    #[inline(always)]
    fn constant(self, c: u64) -> Self::Factor {
        self.factor(self.multiplier(self.enter(self.splat(c))))
    }
}

pub(super) fn width<L: Lanes>(_: L) -> usize {
    L::WIDTH
}

pub(super) fn radix_bits<L: Lanes>(_: L) -> u32 {
    L::RADIX_BITS
}
