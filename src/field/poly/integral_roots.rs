//! A polynomial over a field as the OM algorithm sees it: in the tower, to any digits.

use std::borrow::Cow;

use dashu_int::UBig;

use crate::arith::int::ceiling_div;
use crate::arith::poly;
use crate::error::Result;
use crate::field::{Element, Field};
use crate::local::{Digits, FlatKey, FlatRing, Local};
use crate::number::valuation::Valuation;
use crate::om::{Branch, Ground, Input, Known, Setback, Stop, Wanted, Width, grow};
use crate::runtime::cached::Finest;

/// The integral roots of a polynomial; or, as those of positive value of its reverse, the others.
pub(super) struct IntegralRoots {
    pub(super) field: Field,
    pub(super) is_reversed: bool,
    /// Those of p^shift·g, where g is integral and p does not divide it.
    coefficients: Vec<Element>,
    shift: i64,
    /// The least value of a coefficient of g, which is below e.
    content: i64,
    /// The number of roots.
    length: usize,
    /// The least value of g(0).
    constant: i64,
    errors: Vec<(usize, i64)>,
    /// The digits to which two roots may agree.
    patience: Option<i64>,
    /// g to the most digits so far.
    finest: Finest<FlatKey>,
}

impl IntegralRoots {
    /// The leading coefficient has a known value, and the constant one is not an exact zero.
    pub(super) fn new(
        field: &Field,
        polynomial: &[Element],
        is_reversed: bool,
        patience: Option<i64>,
    ) -> Result<Self, Stop> {
        let coefficients =
            if is_reversed { poly::reversed(polynomial) } else { polynomial.to_vec() };
        let floors = coefficients.iter().map(Element::floor).collect::<Result<Vec<_>>>()?;
        let least = floors.iter().flatten().copied().min().unwrap_or(0);
        let (shift, content) = (least.div_euclid(field.e()), least.rem_euclid(field.e()));
        let mut lowest = (0..floors.len()).filter(|&i| floors[i] == Some(least));
        let length = if is_reversed { lowest.next() } else { lowest.next_back() }.unwrap_or(0);
        let error = |(i, c): (usize, &Element)| Some((i, c.error()?.value - shift * field.e()));
        // Whatever is computed in the tower of an inexact field has its error, as if g(0) had.
        let of_tower = field.tower_doubt()?.map(|doubt| (0, doubt));
        let errors: Vec<_> =
            of_tower.into_iter().chain(coefficients.iter().enumerate().filter_map(error)).collect();
        if let Some(&(term, _)) = errors.iter().find(|(_, value)| *value <= content) {
            return Err(Stop::Undetermined(term, None));
        }
        let constant = floors[0].unwrap_or(least) - shift * field.e();
        let (field, finest) = (field.clone(), Finest::default());
        Ok(Self {
            field,
            is_reversed,
            coefficients,
            shift,
            content,
            length,
            constant,
            errors,
            patience,
            finest,
        })
    }

    pub(super) fn leaves(&self, wanted: Wanted) -> Result<Vec<Branch<FlatKey>>, Stop> {
        if self.length == 0 {
            return Ok(Vec::new());
        }
        let (field, ring) = (&self.field, self.tower(2)?);
        let (residues, ramification) = (field.residues()?.clone(), field.ramification_index());
        let carry =
            residues.element(&ring.digit(&ring.uniformizer_power(ramification), ramification));
        let start = (ring.key(&poly::variable(&ring), 1), (self.length, self.content));
        let ground = Ground { residues, ramification, carry };
        let leaves = grow(self, ground, start, Known::Nothing, wanted)?.leaves;
        leaves.iter().map(|leaf| Ok(leaf.branch(self)?.into_owned())).collect()
    }

    /// The value of a leaf's roots, or a lower bound if g(0) cannot be told from zero.
    pub(super) fn root_value(&self, leaf: &Branch<FlatKey>) -> Valuation {
        let is_first = matches!(leaf.key().coefficients(), [constant, _] if constant.is_empty());
        leaf.root_value(is_first.then_some(self.constant))
    }

    /// The monic factor of a leaf, without its leading 1, right up to this value if it is determined
    /// that far.
    pub(super) fn factor(&self, leaf: &Branch<FlatKey>, value: i64) -> Result<Vec<Element>> {
        let known = leaf.determined(self, self.root_value(leaf), self.content);
        let value = known.map_or(value, |known| known.min(value));
        let key = leaf.factor_to(self, value)?;
        let ring = self.tower(ceiling_div(value, self.field.e()).max(1) as usize)?;
        let lower = ring.image(&key).into_iter().take(leaf.frame().degree());
        lower.map(|c| self.field.of_tower_ring(&ring, c, 0, value)).collect()
    }

    pub(super) fn tower(&self, digits: usize) -> Result<FlatRing> {
        let what = "working to enough digits for this polynomial";
        self.field.check_digits(2 * self.size(), digits as i64, what)?;
        self.field.tower_ring(digits)
    }
}

impl Input for IntegralRoots {
    type Key = FlatKey;
    type Short = FlatRing;
    type Long = FlatRing;

    fn prime(&self) -> &UBig {
        self.field.prime()
    }

    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    fn size(&self) -> usize {
        self.degree() * self.field.degree()
    }

    fn ring(&self, digits: usize) -> Result<Width<FlatRing, FlatRing>> {
        self.tower(digits).map(Width::Long)
    }

    fn polynomial(&self, digits: usize) -> Result<Cow<'_, FlatKey>> {
        let finer = |_| {
            let ring = self.tower(digits)?;
            let image = |c: &Element| c.in_tower_ring(&ring, self.shift);
            let g = self.coefficients.iter().map(image).collect::<Result<Vec<_>>>()?;
            Ok((ring.digits(), ring.key(&g, ring.digits())))
        };
        self.finest.at_least(digits, finer).map(Cow::Owned)
    }

    fn whole(&self) -> Option<&FlatKey> {
        None
    }

    fn errors(&self) -> &[(usize, i64)] {
        &self.errors
    }

    /// The first polygon is decided once g(0) is seen, unless its error term is seen first.
    fn check_hope(&self, setback: Setback, _: &mut bool) -> Result<(), Stop> {
        let horizon = setback.digits as i64 * self.field.e();
        match setback.is_first && self.errors.iter().any(|&(i, k)| i == 0 && k < horizon) {
            true => Err(Stop::Undetermined(0, None)),
            false => Ok(()),
        }
    }

    fn check_closeness(&self, digits: i64) -> Result<(), Stop> {
        match self.patience.is_some_and(|patience| digits > patience) {
            true => Err(Stop::Undetermined(0, None)),
            false => Ok(()),
        }
    }
}
