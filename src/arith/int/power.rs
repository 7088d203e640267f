//! The one power ladder, for anything that has a product.

use std::convert::Infallible;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::runtime::interrupt::checkpoint;

/// a^exponent by squaring and multiplying, or `None` for the exponent 0.
///
/// A square hands `mul` the same reference twice, which a product may notice.
pub(crate) fn of<T: Clone>(a: &T, exponent: &UBig, mul: impl Fn(&T, &T) -> T) -> Option<T> {
    let Ok(power) = try_of(a, exponent, |x, y, _| Ok::<_, Infallible>(mul(x, y)));
    power
}

/// As [`of`], for a product that can fail. It is also told how many squarings follow it.
pub(crate) fn try_of<T: Clone, E>(
    a: &T,
    exponent: &UBig,
    mut mul: impl FnMut(&T, &T, usize) -> Result<T, E>,
) -> Result<Option<T>, E> {
    let Some(top) = exponent.bit_len().checked_sub(1) else { return Ok(None) };
    let mut power = a.clone();
    for bit in (0..top).rev() {
        if bit % 64 == 63 {
            checkpoint();
        }
        power = mul(&power, &power, bit)?;
        if exponent.bit(bit) {
            power = mul(&power, a, bit)?;
        }
    }
    Ok(Some(power))
}
