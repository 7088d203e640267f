//! Finite abelian groups, given by generators and relations.
//!
//! An element is a *word*: the list of its exponents on the generators that the group was given by.

mod smith;
#[cfg(test)]
mod tests;

use dashu_int::UBig;

use self::smith::{Row, Smith};
use crate::arith::int;
use crate::error::{Result, ensure};

/// A finite abelian group, with the Smith form of its relations.
///
/// ```
/// use orthopadic::Natural;
/// use orthopadic::group::abelian::AbelianGroup;
///
/// let word = |exponents: &[u8]| exponents.iter().map(|&k| Natural::from(k)).collect::<Vec<_>>();
/// let group = AbelianGroup::new(&word(&[4, 6]))?;
/// assert_eq!(group.orders(), word(&[12, 2]));
///
/// let words = [word(&[2, 3])];
/// assert_eq!(group.quotient(&words)?.orders(), word(&[12]));
/// assert_eq!(group.subgroup(&words)?.orders(), word(&[2]));
/// assert_eq!(group.solve(&words, &word(&[2, 0]))?, None);
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AbelianGroup {
    relations: Vec<Row>,
    smith: Smith,
    orders: Vec<UBig>,
    /// The column of the Smith form for each of the orders.
    columns: Vec<usize>,
}

impl AbelianGroup {
    /// The product of cyclic groups of these orders. Its [quotients](Self::quotient) have any
    /// further relations.
    ///
    /// # Errors
    /// If an order is zero.
    pub fn new(orders: &[UBig]) -> Result<Self> {
        ensure!(!orders.iter().any(UBig::is_zero), Invalid, "a cyclic group cannot have order 0");
        let modulus = orders.iter().fold(UBig::ONE, |modulus, order| int::lcm(&modulus, order));
        let short = orders.iter().cloned().enumerate().filter(|(_, order)| *order != modulus);
        Ok(Self::presented(short.map(|entry| Row::from([entry])).collect(), orders.len(), &modulus))
    }

    fn presented(relations: Vec<Row>, width: usize, modulus: &UBig) -> Self {
        let smith = Smith::new(relations.clone(), width, modulus);
        let mut columns: Vec<_> = (0..width).filter(|&j| !smith.diagonal[j].is_one()).collect();
        columns.sort_by(|&i, &j| smith.diagonal[j].cmp(&smith.diagonal[i]));
        let orders = columns.iter().map(|&j| smith.diagonal[j].clone()).collect();
        Self { relations, smith, orders, columns }
    }

    /// The orders of its cyclic factors. Each is above 1 and divides the one before.
    pub fn orders(&self) -> &[UBig] {
        &self.orders
    }

    /// The number of its elements.
    pub fn order(&self) -> UBig {
        self.orders.iter().product()
    }

    /// A generator of each cyclic factor, as a word.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = Vec<UBig>> {
        (0..self.orders.len()).map(|factor| self.generator(factor))
    }

    pub(crate) fn generator(&self, factor: usize) -> Vec<UBig> {
        self.smith.generator(self.columns[factor])
    }

    /// The exponents of a word on the [generators](Self::generators) of the cyclic factors.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn log(&self, word: &[UBig]) -> Result<Vec<UBig>> {
        self.check(word)?;
        let exponents = self.smith.transformed(word);
        Ok(self.columns.iter().zip(&self.orders).map(|(&j, order)| &exponents[j] % order).collect())
    }

    /// The order of the element that a word stands for.
    ///
    /// # Errors
    /// If the word has the wrong length.
    pub fn order_of(&self, word: &[UBig]) -> Result<UBig> {
        let parts = self.log(word)?.into_iter().zip(&self.orders);
        Ok(parts.fold(UBig::ONE, |all, (k, order)| int::lcm(&all, &(order / int::gcd(&k, order)))))
    }

    /// The quotient by the subgroup that the words generate. Its words are those of this group.
    ///
    /// # Errors
    /// If a word has the wrong length.
    pub fn quotient(&self, words: &[Vec<UBig>]) -> Result<Self> {
        Ok(Self::presented(self.rows(words, false)?, self.width(), &self.smith.modulus))
    }

    /// The subgroup that the words generate. Its own words are exponents on them.
    ///
    /// # Errors
    /// If a word has the wrong length.
    pub fn subgroup(&self, words: &[Vec<UBig>]) -> Result<Self> {
        let kernel =
            Smith::new(self.rows(words, true)?, self.width(), &self.smith.modulus).kernel();
        Ok(Self::presented(kernel, words.len(), &self.smith.modulus))
    }

    /// Exponents on the words that give the target, or `None` if it is not in their subgroup.
    ///
    /// # Errors
    /// If a word has the wrong length.
    pub fn solve(&self, words: &[Vec<UBig>], target: &[UBig]) -> Result<Option<Vec<UBig>>> {
        self.check(target)?;
        let smith = Smith::new(self.rows(words, true)?, self.width(), &self.smith.modulus);
        Ok(smith.combination(target, words.len()))
    }

    fn width(&self) -> usize {
        self.smith.diagonal.len()
    }

    fn check(&self, word: &[UBig]) -> Result<()> {
        let (found, wanted) = (word.len(), self.width());
        ensure!(found == wanted, Invalid, "a word has {found} exponents for {wanted} generators");
        Ok(())
    }

    /// The relations and the words. A word that is recorded also has a 1 in a column of its own.
    fn rows(&self, words: &[Vec<UBig>], are_recorded: bool) -> Result<Vec<Row>> {
        let mut rows = self.relations.clone();
        for (word, own) in words.iter().zip(self.width()..) {
            self.check(word)?;
            let entries = word.iter().cloned().enumerate();
            let entries = entries.chain(are_recorded.then_some((own, UBig::ONE)));
            let reduced = entries.map(|(j, x)| (j, x % &self.smith.modulus));
            rows.push(reduced.filter(|(_, x)| !x.is_zero()).collect());
        }
        Ok(rows)
    }
}
