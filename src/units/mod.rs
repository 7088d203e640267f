//! The multiplicative group of a field: roots of unity, unit groups, Hilbert symbols and norm groups.
//!
//! K* is the product of the powers of π, the roots of unity of order prime to p, and the group U_1
//! of the units that are 1 modulo π. The second is handled in the residue field, and the third by
//! the filtration U_i = 1 + π^i·O, on the field's tower.

mod cyclic;
pub(crate) mod documents;
mod factoring;
mod group;
mod hilbert;
mod integers;
mod norms;
mod roots;
mod steinberg;
#[cfg(test)]
mod tests;

pub use group::UnitGroup;
pub use hilbert::{HilbertSymbol, RootOfUnity};
pub use norms::NormGroup;

use crate::Field;

/// The multiplicative group K* of a field, from [`Field::units`].
///
/// ```
/// use orthopadic::{Field, Natural};
///
/// let field = Field::rationals(&2u8.into())?;
/// let classes = field.units().modulo_powers(&2u8.into())?;
/// assert_eq!(classes.log(&field.parse("10")?)?, [1u8, 0, 1].map(Natural::from));
///
/// let symbol = field.units().hilbert_symbol(&2u8.into())?;
/// assert_eq!(symbol.of(&field.parse("2")?, &field.parse("5")?)?.element(20)?.to_string(), "-1");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Units<'a> {
    field: &'a Field,
}

impl Field {
    /// The multiplicative group, which has the roots of unity, unit groups and Hilbert symbols.
    pub fn units(&self) -> Units<'_> {
        Units { field: self }
    }
}
