//! An element as a series in powers of π, as GP and Sage print one.

use super::formula::Formula;
use super::notation::{Notation, Term, sum};
use crate::{Element, Polynomial, Result};

impl Element {
    /// The [expansion](Element::expansion) as text, by rising powers, which
    /// [`Field::parse`](crate::Field::parse) reads back. Where π is p, it is written as that number.
    ///
    /// # Errors
    /// As for [`Element::expansion`].
    ///
    /// ```
    /// use orthopadic::Field;
    ///
    /// let a = Field::rationals(&3u8.into())?.parse("5/3 + O(3^4)")?;
    /// assert_eq!(a.series()?, "2*3^-1 + 1 + O(3^4)");
    /// let b = Field::new(&3u8.into(), &"x^2 - 3".parse()?)?.parse("5*x + O(9)")?;
    /// assert_eq!(b.series()?, "2*pi + pi^3 + O(pi^4)");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn series(&self) -> Result<String> {
        let (field, notation) = (self.field(), Notation::Plain);
        if self.is_exact_zero()? {
            return Ok("0".into());
        }
        let (expansion, [theta, pi]) = (self.expansion()?, field.tower_names());
        let prime = field.element(Polynomial::from_integers([field.prime().clone()]))?;
        let is_prime = field.e() == 1 && field.pi()?.equals(&prime) == Ok(true);
        let base = if is_prime { field.prime().to_string() } else { pi.into() };
        let end = expansion.start + expansion.digits.len() as i64;
        let terms = expansion.digits.iter().zip(expansion.start..).flat_map(|(digit, k)| {
            let mut digit: Vec<_> =
                Formula::from(digit).in_variable(theta).terms(notation).collect();
            // Brackets keep the digit of π^0 apart from the others too.
            if k == 0 && digit.len() > 1 {
                digit = vec![Term { negative: false, body: format!("({})", sum(digit)) }];
            }
            notation.monomial(digit, (k != 0).then(|| notation.power(&base, k)))
        });
        let error = Term { negative: false, body: format!("O({})", notation.power(&base, end)) };
        Ok(sum(terms.chain([error])))
    }
}
