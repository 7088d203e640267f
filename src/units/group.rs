//! K*/K*^N and (O/π^k)*, with generators and logarithms.

use std::fmt;
use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::Units;
use super::cyclic::Cyclic;
use super::integers::Integers;
use crate::arith::int::{self, log2, natural_valuation};
use crate::arith::ring::Ring;
use crate::error::{Result, ensure};
use crate::group::abelian::AbelianGroup;
use crate::runtime::limits;
use crate::{Element, Field, Form, Valuation};

/// The most p-adic digits on which a class may depend. A logarithm takes a p-th root for each.
const MAX_DIGITS: usize = 10_000;

/// K*/K*^N or (O/π^k)*, as a product of cyclic groups. Cloning is cheap.
///
/// The generators are, in this order and where their order is above 1:
/// - π, modulo N-th powers;
/// - a lift of a residue, which generates the part of order prime to p;
/// - the 1 + θ^j·π^i with j < f, and i prime to p and below p·e/(p − 1), by rising i and then j;
/// - if K has a root of unity of order p, one such unit with i = p·e/(p − 1).
///
/// In the last case the units satisfy one relation. Where that is seen in the group, a few of them
/// give way to products, and they are sorted by falling order. No choice depends on a precision.
///
/// ```
/// use orthopadic::{Field, Natural};
///
/// let field = Field::new(&2u8.into(), &"x^2 + 2*x + 2".parse()?)?;
/// let group = field.units().modulo_level(5)?;
/// assert_eq!(group.orders(), [4u8, 2, 2].map(Natural::from));
/// assert_eq!(group.log(&field.parse("-1")?)?, [2u8, 0, 0].map(Natural::from));
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct UnitGroup(Arc<Parts>);

struct Parts {
    integers: Integers,
    /// N, or `None` for a group of units.
    exponent: Option<UBig>,
    /// U_level is trivial in the group.
    level: usize,
    cyclic: Cyclic,
    /// The part of U_1 has the exponent p^depth.
    depth: usize,
    principal: Principal,
    orders: Vec<UBig>,
}

/// The image of U_1.
enum Principal {
    /// The product of the groups of so many of its first generators.
    Direct(usize),
    Related(AbelianGroup),
}

impl Units<'_> {
    /// K*/K*^N. Of q − 1, only the common divisor with N is factored.
    ///
    /// # Errors
    /// If N is zero or over a limit, or the digits of F do not determine the group.
    pub fn modulo_powers(&self, n: &UBig) -> Result<UnitGroup> {
        ensure!(!n.is_zero(), Invalid, "N must be at least 1");
        let (p, depth) = (self.field.prime(), natural_valuation(n, self.field.prime()));
        check_digits(depth)?;
        let (integers, level) = Integers::modulo_powers(self.field, depth)?;
        let rank = if depth > 0 { integers.filtration.rank() } else { 0 };
        check_orders(rank, depth, p)?;
        let cyclic = Cyclic::new(&integers.filtration, n)?;
        UnitGroup::new(integers, Some(n.clone()), level, cyclic, vec![p.pow(depth); rank])
    }

    /// (O/π^level)*.
    ///
    /// # Errors
    /// If the level is zero, if it or the factorisation of q − 1 is over a limit, or if the digits
    /// of F do not determine the group.
    pub fn modulo_level(&self, level: usize) -> Result<UnitGroup> {
        ensure!(level > 0, Invalid, "the level must be at least 1");
        let (field, digits) = (self.field, level.div_ceil(self.field.ramification_index()));
        check_digits(digits)?;
        check_orders(field.degree(), digits, field.prime())?;
        let integers = Integers::new(field, level)?;
        integers.require(level)?;
        let filtration = &integers.filtration;
        let cyclic = Cyclic::new(filtration, &self.tame_count()?)?;
        let levels = (0..filtration.rank()).map(|number| filtration.place(number).0);
        let order = |own| {
            field.prime().pow(filtration.power_levels(own).take_while(|&i| i < level).count())
        };
        let orders = levels.take_while(|&own| own < level).map(order).collect();
        UnitGroup::new(integers, None, level, cyclic, orders)
    }
}

fn check_digits(digits: usize) -> Result<()> {
    ensure!(
        digits <= MAX_DIGITS,
        Limit,
        "a class in this group has {digits} p-adic digits, over the limit of {MAX_DIGITS}"
    );
    Ok(())
}

fn check_orders(count: usize, digits: usize, p: &UBig) -> Result<()> {
    limits::check_memory(4.0 * limits::storage(count, digits as f64 * log2(p)), "this group")
}

impl UnitGroup {
    /// `orders` are multiples of those of the first generators of U_1. The others are trivial.
    fn new(
        integers: Integers,
        exponent: Option<UBig>,
        level: usize,
        cyclic: Cyclic,
        mut orders: Vec<UBig>,
    ) -> Result<Self> {
        let (filtration, count) = (&integers.filtration, orders.len());
        let depth =
            orders.first().map_or(0, |order| natural_valuation(order, integers.field.prime()));
        // The relation is a p-th power, and is not seen until the last generator is.
        let is_seen = depth > 1 && count > integers.field.degree();
        let relation = is_seen.then(|| filtration.relation(level, depth)).flatten();
        let relation = relation.map(|word| word.iter().zip(&orders).map(|(k, n)| k % n).collect());
        let principal = match relation.filter(|word: &Vec<UBig>| !word.iter().all(UBig::is_zero)) {
            Some(relation) => {
                let group = AbelianGroup::new(&orders)?.quotient(&[relation])?;
                orders = group.orders().to_vec();
                Principal::Related(group)
            }
            None => Principal::Direct(count),
        };
        let first = exponent.iter().chain([&cyclic.order]).filter(|order| !order.is_one());
        let orders = first.cloned().chain(orders).collect();
        Ok(Self(Arc::new(Parts { integers, exponent, level, cyclic, depth, principal, orders })))
    }

    /// K.
    pub fn field(&self) -> &Field {
        &self.0.integers.field
    }

    /// N, if the group is K*/K*^N.
    pub fn power(&self) -> Option<&UBig> {
        self.0.exponent.as_ref()
    }

    /// The least k for which the class of a depends only on a/π^v(a) modulo π^k; or the given level.
    pub fn level(&self) -> usize {
        self.0.level
    }

    /// The orders of the generators, each above 1.
    pub fn orders(&self) -> &[UBig] {
        &self.0.orders
    }

    /// The number of elements.
    pub fn order(&self) -> UBig {
        let runs = self.0.orders.chunk_by(|a, b| a == b);
        runs.map(|run| run[0].pow(run.len())).product()
    }

    /// Exact elements that stand for the generators, made one at a time. They are polynomials in θ
    /// and π in a constructed field, and otherwise in x.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = Result<Element>> {
        (0..self.orders().len()).map(|number| self.generator(number, None))
    }

    /// The exponents of a on the generators, each below its order.
    ///
    /// At a level up to 2e + 1 it takes O(log e) products and O(n² log e) operations on words. Each
    /// further digit costs a p-th root and up to n products.
    ///
    /// # Errors
    /// If a is zero, or is no unit in a group of units; if it has too few digits; or if the discrete
    /// logarithm in the residue field is over the limit.
    pub fn log(&self, a: &Element) -> Result<Vec<UBig>> {
        self.log_from(a, self.level())
    }

    /// The logarithm of an element that agrees with a up to this relative level.
    pub(super) fn log_from(&self, a: &Element, known: usize) -> Result<Vec<UBig>> {
        let Parts { integers, exponent, level, cyclic, depth, .. } = &*self.0;
        if exponent.is_none() {
            let valuation = a.valuation()?;
            let is_unit = valuation == Valuation::new(0, 1) || valuation.is_infinite();
            ensure!(is_unit, Invalid, "an element of valuation {valuation} is not a unit");
        }
        let (filtration, (value, unit)) = (&integers.filtration, integers.split(a, known)?);
        let first = exponent.iter().filter(|n| !n.is_one());
        let mut log: Vec<_> = first.map(|n| int::residue(&IBig::from(value), n)).collect();
        if !cyclic.order.is_one() {
            log.push(cyclic.log(&filtration.residue(&unit))?);
        }
        if *depth > 0 {
            let principal = filtration.principal_part(&unit, *level);
            log.extend(self.principal_log(filtration.exponents(&principal, *level, *depth))?);
        }
        Ok(log)
    }

    /// The last exponents of a logarithm, from those on the generators of U_1.
    fn principal_log(&self, word: Vec<UBig>) -> Result<Vec<UBig>> {
        match &self.0.principal {
            Principal::Related(group) => group.log(&word),
            Principal::Direct(_) => {
                let orders = &self.0.orders[self.first_principal()..];
                Ok(word.iter().zip(orders).map(|(k, order)| k % order).collect())
            }
        }
    }

    /// The number of the generators that do not lie in U_1, which come first.
    pub(super) fn first_principal(&self) -> usize {
        self.0.orders.len()
            - match &self.0.principal {
                Principal::Direct(count) => *count,
                Principal::Related(group) => group.orders().len(),
            }
    }

    /// The level and the logarithm of each generator of U_1 that the group sees.
    pub(super) fn levels(&self) -> impl Iterator<Item = Result<(usize, Vec<UBig>)>> {
        let filtration = &self.0.integers.filtration;
        let rank = if self.0.depth > 0 { filtration.rank() } else { 0 };
        (0..rank).map(move |number| {
            let mut log = vec![UBig::ZERO; self.first_principal()];
            log.extend(self.principal_log(axis(number, rank))?);
            Ok((filtration.place(number).0, log))
        })
    }

    pub(super) fn integers(&self) -> &Integers {
        &self.0.integers
    }

    /// In this form, or in the cheaper one.
    pub(super) fn generator(&self, number: usize, form: Option<Form>) -> Result<Element> {
        let Parts { integers, exponent, level, principal, .. } = &*self.0;
        let (field, form) = (&integers.field, form.unwrap_or(integers.form()));
        match (number.checked_sub(self.first_principal()), principal) {
            (Some(number), Principal::Direct(_)) => {
                let (own, spare) =
                    (integers.filtration.generator(number), field.ramification_index());
                integers.exact(&integers.rows(0, &own, level + spare), *level, form)
            }
            _ if number == 0
                && exponent.is_some()
                && form == Form::X
                && field.construction().is_none() =>
            {
                field.uniformizer()
            }
            _ => self.element(&axis(number, self.orders().len()), form),
        }
    }

    /// An exact element with this logarithm, whose exponent of π is small.
    pub(super) fn element(&self, log: &[UBig], form: Form) -> Result<Element> {
        let Parts { integers, exponent, level, cyclic, principal, .. } = &*self.0;
        let (filtration, ring) = (&integers.filtration, integers.ring());
        let (first, rest) = log.split_at(self.first_principal());
        let value = first.first().filter(|_| exponent.is_some());
        let value = value.map_or(0, |k| usize::try_from(k).expect("it is below a degree"));
        let mut unit = match principal {
            Principal::Direct(_) => filtration.word(rest),
            Principal::Related(group) => {
                let used = rest.iter().enumerate().filter(|(_, k)| !k.is_zero());
                let each = used.map(|(j, k)| ring.pow(&filtration.word(&group.generator(j)), k));
                each.fold(ring.one(), |product, factor| ring.mul(&product, &factor))
            }
        };
        if let Some(k) = first.last().filter(|k| !cyclic.order.is_one() && !k.is_zero()) {
            let residue = filtration.residues().pow(&cyclic.generator()[0], k);
            unit = ring.mul(&unit, &filtration.teichmuller(&residue, *level));
        }
        integers.exact(&integers.rows(value, &unit, *level), value + level, form)
    }
}

/// The word of one generator.
pub(super) fn axis(number: usize, length: usize) -> Vec<UBig> {
    (0..length).map(|j| UBig::from(j == number)).collect()
}

impl fmt::Debug for UnitGroup {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "UnitGroup {{ field: {:?}, orders: {:?} }}", self.field(), self.orders())
    }
}
