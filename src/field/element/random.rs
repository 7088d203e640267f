//! Random elements.

use crate::arith::int::random::{Random, Source as _};
use crate::error::Result;
use crate::field::{Element, Field};
use crate::number::padic::Padic;

/// # Random elements
impl Field {
    /// An integer of the field, uniform modulo p^digits and known to that valuation. It costs as
    /// much as [`Field::from_coordinates`].
    ///
    /// A seed gives the same element on every machine and in every release. Without one, the
    /// randomness comes from the system.
    ///
    /// # Errors
    /// If `digits` is zero or over the limit.
    pub fn random_element(&self, digits: usize, seed: Option<u64>) -> Result<Element> {
        self.check_precision(digits)?;
        let (modulus, mut random) = (self.prime().pow(digits), Random::new(seed, "element")?);
        let precision = Some(digits as i64);
        let coordinate = |_| Padic { value: random.below(&modulus).into(), precision };
        self.from_coordinates(&(0..self.degree()).map(coordinate).collect::<Vec<_>>())
    }
}
