//! The closest vector problem, and membership.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Lattice, Parts};
use crate::arith::ring::matrix::Matrix;
use crate::error::Result;
use crate::field::{Blur, Element};
use crate::number::valuation::Valuation;
use crate::runtime::{interrupt::checkpoint, parallel};

/// A lattice vector that is closest to a target. The distance is unique; the vector is not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closest {
    /// The vector.
    pub element: Element,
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
    Inside(Option<Vec<RBig>>),
}

impl Lattice {
    /// Solves the closest vector problem. It costs a few products of a vector by a matrix, unless
    /// the target is in the lattice: then its exact coefficients are lifted and multiplied out.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the target is in the lattice as far as the
    /// two are known, and [`Error::Invalid`](crate::Error::Invalid) if it lies in another field.
    pub fn closest_vector(&self, target: &Element) -> Result<Closest> {
        let generators = &self.0.generators;
        match self.0.locate(target)? {
            Outcome::Outside(value, data) => {
                let row = Matrix { rows: 1, columns: data.len(), data };
                Ok(Closest {
                    element: generators.combinations(&row)?.remove(0),
                    distance: self.field().valuation(Some(value)),
                    coefficients: row.data.into_iter().map(RBig::from).collect(),
                })
            }
            Outcome::Inside(known) => {
                let coefficients = match known {
                    Some(coefficients) => coefficients,
                    None => self.0.express(target.polynomial())?.expect("the rank is full"),
                };
                let blur = Blur::sum(target.blur(), generators.rational_blur(&coefficients));
                let element = self.field().blurred(target.polynomial().clone(), blur)?;
                Ok(Closest { element, distance: Valuation::INFINITY, coefficients })
            }
        }
    }

    /// [`Lattice::closest_vector`] for each target, in parallel.
    ///
    /// # Errors
    /// That of the first target that has one.
    pub fn closest_vectors(&self, targets: &[Element]) -> Result<Vec<Closest>> {
        let cost = self.field().degree() * (self.generators().len() + 200);
        let closest = |(i, target): (usize, &Element)| {
            self.closest_vector(target).map_err(|cause| cause.at(format_args!("target {}", i + 1)))
        };
        parallel::map(targets.iter().enumerate(), cost, closest).into_iter().collect()
    }

    /// Whether the element is in the lattice.
    ///
    /// # Errors
    /// As for [`Lattice::closest_vector`].
    pub fn contains(&self, element: &Element) -> Result<bool> {
        Ok(matches!(self.0.locate(element)?, Outcome::Inside(_)))
    }
}

impl Parts {
    /// Each round subtracts a lattice vector that agrees with what is left of the target in as many
    /// digits as the reduction has. The rounds end, since the target is at a finite distance once it
    /// is known not to be in the span of the generators.
    fn locate(&self, target: &Element) -> Result<Outcome> {
        let (generators, field) = (&self.generators, &self.generators.field);
        field.check_owns(target)?;
        let (mut rest, mut total) =
            (target.polynomial().clone(), vec![IBig::ZERO; generators.len()]);
        let (mut round, mut finer) = (0, None);
        loop {
            checkpoint();
            round += 1;
            // A new elimination costs about as much as one round for each generator.
            if round % (8 + generators.len()) == 0 {
                finer = Some(finer.as_ref().unwrap_or(&self.reduction).finer(generators)?);
            }
            let reduction = finer.as_ref().unwrap_or(&self.reduction);
            let level = field.level_of(&rest)?;
            if level.is_some_and(|level| level < generators.level) {
                let value = target.center_value()?.expect("the target is not zero");
                return self.outside(target, value, total);
            }
            let shift = level.map_or(0, |level| (level - reduction.last_level).max(0));
            let (value, mut step) = reduction.reduce(&rest, shift)?;
            if shift > 0 {
                let power = field.prime().pow(shift as usize);
                step.iter_mut().for_each(|c| *c *= &power);
            }
            total.iter_mut().zip(&step).for_each(|(total, c)| *total += c);
            if let Some(value) = value {
                return self.outside(target, value + shift * field.unit(), total);
            }
            let reach = reduction.reach + shift * field.unit();
            let own = Blur::sum(target.blur(), generators.blur(&total)).map(|blur| blur.value);
            if self.escape().is_some() || own.is_some_and(|error| error <= reach) {
                return self.inside(own, None);
            }
            if round == 1
                && let Some(coefficients) = self.express(target.polynomial())?
            {
                let blur = Blur::sum(target.blur(), generators.rational_blur(&coefficients));
                return self.inside(blur.map(|blur| blur.value), Some(coefficients));
            }
            if let Some(horizon) = self.horizon.filter(|&horizon| horizon <= reach) {
                return Err(self.undetermined("the distance", horizon));
            }
            let row = Matrix { rows: 1, columns: step.len(), data: step };
            rest = rest.sub(&generators.centers(&row)?[0]);
        }
    }

    fn outside(&self, target: &Element, value: i64, coefficients: Vec<IBig>) -> Result<Outcome> {
        let own = Blur::sum(target.blur(), self.generators.blur(&coefficients));
        match own.map(|blur| blur.value).into_iter().chain(self.horizon).min() {
            Some(error) if error <= value => Err(self.undetermined("the distance", error)),
            _ => Ok(Outcome::Outside(value, coefficients)),
        }
    }

    /// The target is in the lattice up to an element of the value `error`.
    fn inside(&self, error: Option<i64>, coefficients: Option<Vec<RBig>>) -> Result<Outcome> {
        match error.filter(|&error| self.escape().is_none_or(|escape| error <= escape)) {
            Some(error) => Err(self.undetermined("the distance", error)),
            None => Ok(Outcome::Inside(coefficients)),
        }
    }
}
