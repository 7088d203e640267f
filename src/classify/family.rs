//! Families: the fields with one p, f, e and ramification polygon, and their labels.

use std::cmp::Ordering;

use dashu_int::UBig;

use super::polygon::Polygon;
use crate::arith::int::word_valuation;
use crate::error::{Result, ensure};
use crate::field::Field;
use crate::runtime::interrupt::checkpoint;

/// The most additions spent on counting the families that come before one.
const MAX_COUNTING: u128 = 1 << 34;

/// A positive lower break, numerator/(p^multiplicity − 1), which the LMFDB calls a ram.
#[derive(Clone, Copy)]
struct Ram {
    multiplicity: u32,
    numerator: u64,
    denominator: u64,
}

impl Ram {
    fn compare(&self, other: &Self) -> Ordering {
        (self.numerator * other.denominator).cmp(&(other.numerator * self.denominator))
    }
}

/// The polygons with one p, e = ε·p^w and height at k = 1. The *level* of a ram is the sum of the
/// multiplicities of the smaller ones.
pub(super) struct Families {
    p: u64,
    e: u64,
    w: u32,
    top: u64,
}

/// The label of the family at this position among those with its discriminant.
pub(super) fn label(p: &UBig, (e, f): (usize, usize), top: usize, position: u128) -> String {
    let quotients = std::iter::successors(Some(position), |&x| (x >= 26).then_some(x / 26));
    let letters: Vec<_> = quotients.map(|x| char::from(b'a' + (x % 26) as u8)).collect();
    format!("{p}.{f}.{e}.{}{}", f * (e - 1 + top), String::from_iter(letters.iter().rev()))
}

impl Field {
    /// The label `p.f.e.cL` of the LMFDB's family: c is the valuation of the discriminant, and the
    /// letters L number the ramification polygons with that c.
    ///
    /// # Errors
    /// As for [`Field::ramification_polygon`], or if there are too many such polygons to count.
    ///
    /// ```
    /// let field = orthopadic::Field::new(&2u8.into(), &"x^4 + 1".parse()?)?;
    /// assert_eq!(field.family()?, "2.1.4.8b");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn family(&self) -> Result<String> {
        let shape = (self.ramification_index(), self.residue_degree());
        let Some(polygon) = Polygon::wild(self.prime(), self.ramification_polygon()?) else {
            return Ok(label(self.prime(), shape, 0, 0));
        };
        let position = Families::new(polygon.p, polygon.e, polygon.top()).position(&polygon)?;
        Ok(label(self.prime(), shape, polygon.top(), position))
    }
}

impl Families {
    pub(super) fn new(p: u64, e: usize, top: usize) -> Self {
        Self { p, e: e as u64, w: word_valuation(e as u64, p) as u32, top: top as u64 }
    }

    /// The k at which the side of a ram of this level starts, on the right.
    fn width(&self, level: u32) -> u64 {
        self.p.pow(self.w - level)
    }

    fn ram(&self, multiplicity: u32, numerator: u64) -> Ram {
        Ram { multiplicity, numerator, denominator: self.p.pow(multiplicity) - 1 }
    }

    /// The rams that can occur at a level, where the polygon has still to rise by at most `rest`.
    fn rams(&self, level: u32, rest: u64) -> impl Iterator<Item = Ram> {
        let (p, bound) = (self.p, self.e / self.width(level + 1));
        (1..=self.w - level).flat_map(move |d| {
            let denominator = p.pow(d) - 1;
            let highest = bound * (denominator / (p - 1));
            // Later rams are larger, so all the rest of the polygon is at least as steep.
            let most = highest.min(rest * denominator / (self.width(level) - 1));
            let occurs = move |a: &u64| if *a == highest { d == 1 } else { !a.is_multiple_of(p) };
            (1..=most).filter(occurs).map(move |a| self.ram(d, a))
        })
    }

    /// All the polygons, in the order of their letters.
    pub(super) fn polygons(&self) -> Vec<Polygon> {
        let mut found = Vec::new();
        self.complete(&mut Vec::new(), 0, self.top, &mut found);
        found.sort_by_cached_key(|rams| {
            let multiplicities = Vec::from_iter(rams.iter().rev().map(|ram| ram.multiplicity));
            (rams.len(), multiplicities, Vec::from_iter(rams.iter().map(|ram| ram.numerator)))
        });
        let polygon = |rams: Vec<Ram>| {
            let mut vertices = vec![(self.width(0) as usize, 0)];
            for ram in rams {
                let k = vertices[0].0 / (ram.denominator + 1) as usize;
                vertices.insert(0, (k, vertices[0].1 + ram.numerator as i64 * k as i64));
            }
            Polygon { p: self.p, e: self.e as usize, vertices }
        };
        found.into_iter().map(polygon).collect()
    }

    fn complete(&self, rams: &mut Vec<Ram>, level: u32, rest: u64, found: &mut Vec<Vec<Ram>>) {
        if level == self.w {
            return found.extend((rest == 0).then(|| rams.clone()));
        }
        checkpoint();
        let last = rams.last().copied();
        for ram in self.rams(level, rest).filter(|r| last.is_none_or(|b| b.compare(r).is_lt())) {
            let next = level + ram.multiplicity;
            rams.push(ram);
            self.complete(rams, next, rest - ram.numerator * self.width(next), found);
            rams.pop();
        }
    }

    /// The place of a polygon in [`Families::polygons`], of which there may be far too many to list.
    ///
    /// The rams are taken in rising order, and each extends the sequences counted so far. These are
    /// counted by level, length, height, and how they compare with the start of the given sequence.
    pub(super) fn position(&self, polygon: &Polygon) -> Result<u128> {
        let side = |ends: &[(usize, i64)]| {
            let multiplicity = ((ends[1].0 / ends[0].0) as u64).ilog(self.p);
            self.ram(multiplicity, (ends[0].1 - ends[1].1) as u64 / ends[0].0 as u64)
        };
        let own: Vec<Ram> = polygon.vertices.windows(2).rev().map(side).collect();
        if own.len() == 1 {
            return Ok(0);
        }
        // Heights at a level are multiples of its width, and each level adds at most e.
        let size =
            |level| (self.top.min(self.e * u64::from(level)) / self.width(level)) as usize + 1;
        let all = || (0..self.w).flat_map(|at| self.rams(at, self.top).map(move |ram| (at, ram)));
        let cost =
            |(at, ram): (u32, Ram)| if at + ram.multiplicity < self.w { size(at) } else { 8 };
        let work = all().map(|ram| (cost(ram) * own.len()) as u128).sum::<u128>();
        let too_many =
            "there are too many ramification polygons with this discriminant to number them";
        ensure!(work <= MAX_COUNTING, Limit, "{too_many}");
        let entries = (0..self.w).map(size).sum::<usize>() * 3 * own.len() + 2 * all().count();
        crate::runtime::limits::check_memory(16.0 * entries as f64, "numbering the family")?;

        let mut rams: Vec<_> = all().collect();
        // Equal rams go from the highest level down, so that none follows another.
        rams.sort_by(|a, b| a.1.compare(&b.1).then(b.0.cmp(&a.0)));
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        let mut counts = vec![vec![[const { Vec::new() }; 3]; own.len()]; self.w as usize];
        counts[0][0][1] = vec![1u128];
        let mut earlier = 0u128;
        for (level, ram) in rams {
            checkpoint();
            let (next, rise) = (level + ram.multiplicity, ram.numerator as usize);
            let (stride, (lower, higher)) =
                (ram.denominator as usize + 1, counts.split_at_mut(level as usize + 1));
            for (length, (from, rival)) in lower[level as usize].iter().zip(&own).enumerate() {
                for (from, order) in from.iter().zip(orders).filter(|(from, _)| !from.is_empty()) {
                    // The last multiplicity that differs decides, and failing that the first ram.
                    let order = ram
                        .multiplicity
                        .cmp(&rival.multiplicity)
                        .then(order)
                        .then(ram.compare(rival));
                    let is_longest = length + 1 == own.len();
                    if next == self.w && (!is_longest || order.is_lt()) {
                        let rest = self.top as usize - rise;
                        let found = from.get(rest / stride).filter(|_| rest.is_multiple_of(stride));
                        earlier = earlier.saturating_add(*found.unwrap_or(&0));
                    } else if next < self.w && !is_longest {
                        let to = &mut higher[ram.multiplicity as usize - 1][length + 1];
                        let to = &mut to[(order as isize + 1) as usize];
                        to.resize(size(next), 0);
                        for (to, from) in to.iter_mut().skip(rise).step_by(stride).zip(from) {
                            *to = to.saturating_add(*from);
                        }
                    }
                }
            }
        }
        ensure!(earlier < u128::MAX, Limit, "{too_many}");
        Ok(earlier)
    }

    /// Krasner's number of the fields with these polygons in an algebraic closure, for the residue
    /// degree f. It stops at the largest `u64`.
    pub(super) fn subfield_count(&self, f: usize) -> u64 {
        let (whole, part) = ((self.top / self.e) as u32, self.top % self.e);
        // Ore's conditions.
        let least =
            if part == 0 { self.w } else { self.w.min(word_valuation(part, self.p) as u32) };
        if whole < least || self.top > self.e * u64::from(self.w) {
            return 0;
        }
        let q = self.p.saturating_pow(f as u32);
        let exponent = (1..=whole).map(|i| self.e / self.p.pow(i)).sum::<u64>();
        let (factor, more) =
            if part == 0 { (1, 0) } else { (q - 1, (part - 1) / self.p.pow(whole + 1)) };
        self.e.saturating_mul(factor).saturating_mul(q.saturating_pow((exponent + more) as u32))
    }
}
