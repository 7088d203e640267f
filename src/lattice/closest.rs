//! The closest vector problem, and membership.

use std::slice;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Lattice;
use super::ambient::Ambient;
use super::module::{Module, TARGET_BITS, digits_within};
use super::point::Point;
use super::reduction::Reduction;
use crate::arith::ring::matrix::Matrix;
use crate::error::Result;
use crate::field::Element;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::{interrupt::checkpoint, parallel};

/// A lattice vector that is closest to a target. The distance is unique; the vector is not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closest<V = Element> {
    /// The vector.
    pub element: V,
    /// The valuation of the target minus the vector; infinite for a point of the lattice.
    pub distance: Valuation,
    /// One p-integral number for each generator. `element` is that combination: exactly, if the
    /// input is exact, and otherwise as far as it is known.
    pub coefficients: Vec<RBig>,
}

/// Where the reduction of a target ends.
enum Outcome {
    /// At this distance from this combination.
    Outside(i64, Vec<IBig>),
    /// In the lattice. The coefficients may not have been needed to tell.
    Inside(Option<Polynomial>),
}

impl<A: Ambient> Lattice<A> {
    /// Solves the closest vector problem. It costs a few products of a vector by a matrix, unless
    /// the target is in the lattice: then its exact coefficients are lifted and multiplied out.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the target is in the lattice as far as the
    /// two are known, and [`Error::Invalid`](crate::Error::Invalid) if it lies in another space. For
    /// such a target there is [`Lattice::coordinates`].
    pub fn closest_vector(&self, target: &A::Vector) -> Result<Closest<A::Vector>> {
        let ready = self.ready_for(slice::from_ref(target))?;
        let (chart, module) = (&ready.0.chart, ready.module()?);
        let (generators, mut target) = (&module.generators, chart.point(target)?);
        match module.locate(&target)? {
            Outcome::Outside(value, data) => {
                let row = Matrix { rows: 1, columns: data.len(), data };
                Ok(Closest {
                    element: chart.vector(generators.combinations(&row)?.remove(0))?,
                    distance: chart.valuation(value),
                    coefficients: row.data.into_iter().map(RBig::from).collect(),
                })
            }
            Outcome::Inside(known) => {
                let c = match known {
                    Some(coefficients) => coefficients,
                    None => module.express(&[&target.center])?.expect("the rank is full").remove(0),
                };
                if let Some(own) = generators.uncertainty(c.numerators(), c.denominator()) {
                    target.blur(&own, chart.unit());
                }
                Ok(Closest {
                    element: chart.vector(target)?,
                    distance: Valuation::INFINITY,
                    coefficients: (0..generators.len()).map(|i| c.coefficient(i)).collect(),
                })
            }
        }
    }

    /// [`Lattice::closest_vector`] for each target, in parallel.
    ///
    /// # Errors
    /// That of the first target that has one.
    pub fn closest_vectors(&self, targets: &[A::Vector]) -> Result<Vec<Closest<A::Vector>>> {
        let cost = self.0.chart.dimension() * (self.generators().len() + 200);
        let closest = |(i, target): (usize, &A::Vector)| {
            self.closest_vector(target).map_err(|cause| cause.at(format_args!("target {}", i + 1)))
        };
        parallel::map(targets.iter().enumerate(), cost, closest).into_iter().collect()
    }

    /// Whether the element is in the lattice.
    ///
    /// # Errors
    /// As for [`Lattice::closest_vector`].
    pub fn contains(&self, element: &A::Vector) -> Result<bool> {
        let ready = self.ready_for(slice::from_ref(element))?;
        ready.module()?.contains(&ready.0.chart.point(element)?)
    }
}

impl Module {
    pub(super) fn contains(&self, point: &Point) -> Result<bool> {
        Ok(matches!(self.locate(point)?, Outcome::Inside(_)))
    }

    /// A reduction that takes targets, and reaches past the shortest row.
    fn for_targets(&self) -> Result<&Reduction> {
        let own = &self.reduction;
        let wanted = digits_within(TARGET_BITS, self.axes().prime());
        let digits = match own.is_staggered {
            false if own.digits >= wanted => return Ok(own),
            false => wanted,
            true => (own.last_level - self.generators.level) as usize + own.digits,
        };
        self.level_reduction.get_or_try(|| Ok(Reduction::new(&self.generators, digits)?.0))
    }

    /// Each round subtracts a lattice vector that agrees with what is left of the target in as many
    /// digits as the reduction has. The rounds end, since the target is at a finite distance once it
    /// is known not to be in the span of the generators.
    fn locate(&self, target: &Point) -> Result<Outcome> {
        let (generators, axes, first) = (&self.generators, self.axes(), self.for_targets()?);
        let error = |numerators: &[IBig], denominator: &UBig| {
            target.error().into_iter().chain(generators.error(numerators, denominator)).min()
        };
        let outside = |value: i64, total: Vec<IBig>| match error(&total, &UBig::ONE)
            .into_iter()
            .chain(self.horizon)
            .min()
        {
            Some(error) if error <= value => Err(self.undetermined("the distance", error)),
            _ => Ok(Outcome::Outside(value, total)),
        };
        let (mut rest, mut total) = (target.center.clone(), vec![IBig::ZERO; generators.len()]);
        let (mut round, mut finer) = (0, None);
        loop {
            checkpoint();
            round += 1;
            // A new elimination costs about as much as one round for each generator.
            if round % (8 + generators.len()) == 0 {
                let digits = 4 * finer.as_ref().unwrap_or(first).digits;
                finer = Some(Reduction::new(generators, digits)?.0);
            }
            let reduction = finer.as_ref().unwrap_or(first);
            let level = axes.level(&rest)?;
            if level.is_some_and(|level| level < generators.level) {
                return outside(axes.value(&rest)?.expect("the target is not zero"), total);
            }
            let shift = level.map_or(0, |level| (level - reduction.last_level).max(0));
            let (value, mut step) = reduction.reduce(&rest, shift)?;
            if shift > 0 {
                let power = axes.prime().pow(shift as usize);
                step.iter_mut().for_each(|c| *c *= &power);
            }
            total.iter_mut().zip(&step).for_each(|(total, c)| *total += c);
            if let Some(value) = value {
                return outside(value + shift * axes.unit(), total);
            }
            let (reach, own) = (reduction.reach + shift * axes.unit(), error(&total, &UBig::ONE));
            if self.escape().is_some() || own.is_some_and(|error| error <= reach) {
                return self.inside(own, None);
            }
            if round == 1
                && let Some(c) = self.express(&[&target.center])?.and_then(|mut all| all.pop())
            {
                return self.inside(error(c.numerators(), c.denominator()), Some(c));
            }
            if let Some(horizon) = self.horizon.filter(|&horizon| horizon <= reach) {
                return Err(self.undetermined("the distance", horizon));
            }
            let row = Matrix { rows: 1, columns: step.len(), data: step };
            rest = rest.sub(&generators.centers(&row)?[0]);
        }
    }

    /// The target is in the lattice up to a vector of the value `error`.
    fn inside(&self, error: Option<i64>, coefficients: Option<Polynomial>) -> Result<Outcome> {
        match error.filter(|&error| self.escape().is_none_or(|escape| error <= escape)) {
            Some(error) => Err(self.undetermined("the distance", error).with_hint(
                "as far as it is known the target is in the lattice, so ask for its `coordinates`",
            )),
            None => Ok(Outcome::Inside(coefficients)),
        }
    }
}
