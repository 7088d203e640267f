//! Hilbert symbols of any order.

use std::fmt;
use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::cyclic::Cyclic;
use super::integers::Integers;
use super::roots::{self, WildRoot};
use super::{Units, steinberg};
use crate::arith::finite::extension::Residue;
use crate::arith::int::{self, inverse_modulo, word_gcd};
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring};
use crate::error::{Result, ensure};
use crate::local::Local;
use crate::runtime::limits;
use crate::{Element, Field};

/// The largest degree of a field in which a symbol of an order that p divides is computed.
const MAX_WILD_DEGREE: usize = 4096;

/// The Hilbert symbol of order N of a field, as a form on K*/K*^N. Cloning is cheap.
///
/// The symbol (a, b) is σ(α)/α, where α^N = a and σ is the image of b under the reciprocity map
/// that takes a uniformizer to the q-th power on unramified extensions. So it is 1 exactly when b
/// is a norm from K(α).
///
/// ```
/// let field = orthopadic::Field::new(&3u8.into(), &"x^2 + x + 1".parse()?)?;
/// let symbol = field.units().hilbert_symbol(&3u8.into())?;
/// let root = symbol.of(&field.parse("x")?, &field.parse("2")?)?;
/// assert_eq!(root.order(), &3u8.into());
/// assert_eq!(root.element(2)?.to_string(), "8*x + 8 + O(3^2)");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct HilbertSymbol(Arc<Parts>);

struct Parts {
    integers: Integers,
    order: UBig,
    level: usize,
    cyclic: Cyclic,
    wild: Option<Wild>,
}

/// The symbol of order p^k, as the exponent of the root of unity of that order.
struct Wild {
    k: usize,
    scalars: WordMod,
    /// On π and the generators of U_1.
    gram: Matrix<u64>,
}

/// A value of a [`HilbertSymbol`].
#[derive(Clone)]
pub struct RootOfUnity {
    symbol: HilbertSymbol,
    order: UBig,
    residue: Residue,
    /// The exponent of its part of p-power order.
    power: u64,
}

impl Units<'_> {
    /// The Hilbert symbol of order N. If p divides N, making it takes a few logarithms for each
    /// generator of K*/K*^N. After that a symbol takes two.
    ///
    /// # Errors
    /// Unless the field has N roots of unity of order dividing N; if it is over a limit; or if the
    /// digits of F do not determine it.
    pub fn hilbert_symbol(&self, n: &UBig) -> Result<HilbertSymbol> {
        let (k, degree) = (self.check_roots(n)?, self.field.degree());
        ensure!(
            k == 0 || degree <= MAX_WILD_DEGREE,
            Limit,
            "for a symbol of an order that p divides, degree {degree} is over the limit of \
             {MAX_WILD_DEGREE}"
        );
        let (integers, level) = Integers::modulo_powers(self.field, k)?;
        let cyclic = Cyclic::new(&integers.filtration, n)?;
        let wild = (k > 0).then(|| Wild::new(&integers, k)).transpose()?;
        Ok(HilbertSymbol(Arc::new(Parts { integers, order: n.clone(), level, cyclic, wild })))
    }
}

impl Wild {
    fn new(integers: &Integers, k: usize) -> Result<Self> {
        let (filtration, field) = (&integers.filtration, &integers.field);
        limits::check_memory(64.0 * (field.degree() as f64).powi(2), "this symbol")?;
        let order = field.prime().pow(k).as_words()[0];
        let scalars = WordMod::new(order);
        let mut wild = Self { k, gram: steinberg::gram_matrix(filtration, &scalars, k), scalars };
        if order > 2 {
            let scale = wild.scale(field)?;
            wild.gram = wild.gram.map(|x| wild.scalars.mul(x, &scale));
        }
        Ok(wild)
    }

    /// The unit that makes the form the symbol. If ζ generates the p^w roots of unity of p-power
    /// order and b has the norm u·p^j for a unit u, then (ζ, b) has the exponent (1/u − 1)/p^w.
    fn scale(&self, field: &Field) -> Result<u64> {
        let (WildRoot { integers, count, root, .. }, p) = (WildRoot::new(field, 1)?, field.prime());
        let (filtration, scalars) = (&integers.filtration, &self.scalars);
        let row = self.row(&[vec![0], steinberg::log(filtration, &root, self.k)].concat());
        let unit = |(j, x)| Some((j, scalars.inverse(x)?));
        let (j, inverse) = row.iter().enumerate().find_map(unit).expect("ζ is no p-th power");
        let (b, value) = match j {
            0 => (integers.ring().uniformizer_power(1), 1),
            _ => (filtration.generator(j - 1), 0),
        };
        let (digits, shift) = (count + self.k, value * field.residue_degree());
        let level = digits * field.ramification_index() + value;
        integers.require(level)?;
        let norm = integers.element(b, level)?.norm()?;
        let is_known = norm.precision.is_none_or(|known| known >= (digits + shift) as i64);
        ensure!(is_known, Precision => MoreDigits, "the digits of F do not determine this symbol");
        let modulus = p.pow(digits);
        let unit = int::residue(&(norm.value.numerator() / p.pow(shift)), &modulus);
        let exponent = inverse_modulo(&unit, &modulus).expect("it is a unit") / p.pow(count);
        Ok(scalars.mul(&scalars.reduce(&exponent.into()), &inverse))
    }

    /// The symbols of a class with each generator.
    fn row(&self, log: &[u64]) -> Vec<u64> {
        self.scalars.mul_matrices(Matrix::from_rows(log.len(), [log]).view(), self.gram.view()).data
    }
}

impl HilbertSymbol {
    /// K.
    pub fn field(&self) -> &Field {
        &self.0.integers.field
    }

    /// N.
    pub fn order(&self) -> &UBig {
        &self.0.order
    }

    /// The least k for which a symbol depends only on each a/π^v(a) modulo π^k.
    pub fn level(&self) -> usize {
        self.0.level
    }

    /// The symbol (a, b).
    ///
    /// # Errors
    /// If an element is zero or has too few digits.
    pub fn of(&self, a: &Element, b: &Element) -> Result<RootOfUnity> {
        let Parts { integers, order, level, cyclic, wild } = &*self.0;
        let (filtration, k) = (&integers.filtration, integers.filtration.residues());
        let (a, b) = (integers.split(a, *level)?, integers.split(b, *level)?);
        // For N = t·p^k, the part of each order is the power of the symbol of that order whose
        // exponent is the inverse of the other order.
        let (tame, rest) = (&cyclic.order, order / &cyclic.order);
        let mut residue = k.one();
        if !tame.is_one() {
            let power = |a: &Residue, value: i64| k.pow(a, &int::residue(&value.into(), tame));
            let own = power(&filtration.residue(&a.1), b.0);
            let mut base = k.mul(&own, &power(&filtration.residue(&b.1), -a.0));
            if a.0 & b.0 & 1 == 1 {
                base = k.neg(&base);
            }
            let exponent = inverse_modulo(&(&rest % tame), tame).expect("it is prime to p");
            residue = k.pow(&cyclic.root_of_unity(&base), &exponent);
        }
        let power = wild.as_ref().map_or(0, |wild| {
            let scalars = &wild.scalars;
            let [a, b] = [&a, &b].map(|(value, unit)| {
                let log =
                    steinberg::log(filtration, &filtration.principal_part(unit, *level), wild.k);
                [vec![scalars.reduce(&IBig::from(*value))], log].concat()
            });
            let exponent =
                scalars.inverse(&scalars.reduce(tame.as_ibig())).expect("it is prime to p");
            scalars.mul(&scalars.sum_of_products(wild.row(&a).iter().zip(&b)), &exponent)
        });
        let order = cyclic.order_of(&residue) * (&rest / word_gcd(power, rest.as_words()[0]));
        Ok(RootOfUnity { symbol: self.clone(), order, residue, power })
    }
}

impl RootOfUnity {
    /// Its order, which is 1 exactly when b is a norm from K(a^(1/N)).
    pub fn order(&self) -> &UBig {
        &self.order
    }

    /// The root itself, right to valuation `digits` as far as F allows. 1 and −1 are exact.
    ///
    /// # Errors
    /// If `digits` is zero or over the limit.
    pub fn element(&self, digits: usize) -> Result<Element> {
        let Parts { integers, wild, .. } = &*self.symbol.0;
        let wild = (wild.as_ref().map_or(0, |wild| wild.k), self.power);
        roots::root_of_unity(integers, &self.order, &self.residue, wild, digits)
    }
}

impl fmt::Debug for HilbertSymbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "HilbertSymbol {{ field: {:?}, order: {} }}", self.field(), self.order())
    }
}

impl fmt::Debug for RootOfUnity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "RootOfUnity {{ order: {} }}", self.order)
    }
}
