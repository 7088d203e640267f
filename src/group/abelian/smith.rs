//! The Smith form of sparse rows modulo any m, which is never factored.

use std::collections::BTreeMap;

use dashu_int::UBig;

use crate::arith::int::{gcd, inverse_modulo};
use crate::runtime::interrupt::checkpoint;

/// The entries that are not zero, by column. Those past the width record the row operations.
pub(super) type Row = BTreeMap<usize, UBig>;

#[derive(Clone, Debug)]
pub(super) struct Smith {
    pub(super) modulus: UBig,
    /// For each column, a divisor of m. Of any two, one divides the other.
    pub(super) diagonal: Vec<UBig>,
    /// Each (j, q) subtracts q_l times column j from each column l.
    steps: Vec<(usize, Row)>,
    /// The record of each row, with the column in which it is not zero, if there is one.
    records: Vec<(Option<usize>, Row)>,
}

impl Smith {
    /// The pivot is the first entry that has the least common divisor with m. If m is a prime
    /// power it divides all others, and each generator changes at most once.
    pub(super) fn new(mut rows: Vec<Row>, width: usize, m: &UBig) -> Self {
        let (diagonal, steps, records) = (vec![m.clone(); width], Vec::new(), Vec::new());
        let mut smith = Self { modulus: m.clone(), diagonal, steps, records };
        // It divides all that is left.
        let mut last = UBig::ONE;
        while let Some((d, i, j)) = pivot(&rows, width, m, &last) {
            checkpoint();
            let mut row = rows.remove(i);
            row = scaled(&row, &unit_towards(&row[&j], &d, m), m);
            for other in &mut rows {
                if let Some(factor) = other.get(&j).map(|x| m - x / &d) {
                    add_multiple(other, &row, &factor, m);
                }
            }
            if rows.iter().any(|other| other.contains_key(&j)) {
                rows.push(row);
                continue;
            }
            let is_spare = |x: &UBig| !(x % &d).is_zero();
            let has_spare = |row: &Row| row.range(..width).any(|(_, x)| is_spare(x));
            if d != last
                && !has_spare(&row)
                && let Some(other) = rows.iter().find(|other| has_spare(other))
            {
                add_multiple(&mut row, other, &UBig::ONE, m);
            }
            let others = row.range(..width).filter(|(l, x)| **l != j && **x >= d);
            let quotients: Row = others.map(|(&l, x)| (l, x / &d)).collect();
            add_multiple(&mut row, &quotients, &(m - &d), m);
            smith.steps.extend((!quotients.is_empty()).then_some((j, quotients)));
            if row.range(..width).count() > 1 {
                rows.push(row);
                continue;
            }
            smith.records.push((Some(j), record(row, width)));
            (smith.diagonal[j], last) = (d.clone(), d);
        }
        let rest = rows.into_iter().filter(|row| !row.is_empty());
        smith.records.extend(rest.map(|row| (None, record(row, width))));
        smith
    }

    /// A word after the column operations.
    pub(super) fn transformed(&self, word: &[UBig]) -> Vec<UBig> {
        let mut word: Vec<UBig> = word.iter().map(|x| x % &self.modulus).collect();
        for (j, quotients) in &self.steps {
            let factor = &self.modulus - &word[*j];
            self.add_to(&mut word, quotients, &factor);
        }
        word
    }

    /// The word that they take to the generator of a column.
    pub(super) fn generator(&self, column: usize) -> Vec<UBig> {
        let mut word = vec![UBig::ZERO; self.diagonal.len()];
        word[column] = UBig::ONE;
        for (j, quotients) in self.steps.iter().rev() {
            let factor = word[*j].clone();
            self.add_to(&mut word, quotients, &factor);
        }
        word
    }

    /// Records that span those of all the combinations of the rows that are zero.
    pub(super) fn kernel(&self) -> Vec<Row> {
        let each = |(column, record): &(Option<usize>, Row)| match column {
            Some(j) => scaled(record, &(&self.modulus / &self.diagonal[*j]), &self.modulus),
            None => record.clone(),
        };
        self.records.iter().map(each).collect()
    }

    /// The record, of this length, of a combination of the rows that is the target.
    pub(super) fn combination(&self, target: &[UBig], length: usize) -> Option<Vec<UBig>> {
        let (target, mut sum) = (self.transformed(target), vec![UBig::ZERO; length]);
        if target.iter().zip(&self.diagonal).any(|(x, d)| !(x % d).is_zero()) {
            return None;
        }
        for (j, record) in self.records.iter().filter_map(|(j, record)| j.zip(Some(record))) {
            self.add_to(&mut sum, record, &(&target[j] / &self.diagonal[j]));
        }
        Some(sum)
    }

    fn add_to(&self, word: &mut [UBig], row: &Row, factor: &UBig) {
        if !(factor % &self.modulus).is_zero() {
            row.iter().for_each(|(&l, x)| word[l] = (&word[l] + x * factor) % &self.modulus);
        }
    }
}

/// The least common divisor of an entry and m, which is at least `bound`, and its first place.
fn pivot(rows: &[Row], width: usize, m: &UBig, bound: &UBig) -> Option<(UBig, usize, usize)> {
    let mut best: Option<(UBig, usize, usize)> = None;
    for (i, row) in rows.iter().enumerate() {
        for (&j, x) in row.range(..width) {
            let d = gcd(x, m);
            if d == *bound {
                return Some((d, i, j));
            } else if best.as_ref().is_none_or(|best| d < best.0) {
                best = Some((d, i, j));
            }
        }
    }
    best
}

/// A unit u modulo m with u·x ≡ d, where d is the common divisor of x and m.
fn unit_towards(x: &UBig, d: &UBig, m: &UBig) -> UBig {
    let step = m / d;
    let mut unit = inverse_modulo(&(x / d), &step).expect("the common divisor is taken out");
    while !gcd(&unit, m).is_one() {
        unit += &step;
    }
    unit
}

fn scaled(row: &Row, factor: &UBig, m: &UBig) -> Row {
    row.iter().map(|(&j, x)| (j, x * factor % m)).filter(|(_, x)| !x.is_zero()).collect()
}

fn add_multiple(row: &mut Row, other: &Row, factor: &UBig, m: &UBig) {
    for (j, x) in other {
        let sum = (row.remove(j).unwrap_or_default() + x * factor) % m;
        row.extend((!sum.is_zero()).then_some((*j, sum)));
    }
}

fn record(row: Row, width: usize) -> Row {
    row.into_iter().filter_map(|(j, x)| Some((j.checked_sub(width)?, x))).collect()
}
