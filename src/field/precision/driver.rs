//! The one loop that repeats a computation with more digits.
//!
//! A computation says that the input is too short, by failing, or that its working digits ran out.
//! The driver reports the first and retries the second.

use super::working::Working;
use crate::arith::int::{ceiling_div, log2};
use crate::error::{Error, Result, error};
use crate::field::{Element, Field, Form, Uncertainty};
use crate::runtime::{interrupt::checkpoint, limits};

/// What may be exactly zero is followed for this many more bits in each coefficient, or in all of
/// them if that is less, but for this many digits at least.
const PATIENCE: (f64, f64, usize) = (65536.0, (1 << 22) as f64, 300);

/// The outcome of a computation at some working digits.
pub(crate) enum Attempt<T> {
    Done(T),
    /// The digits left a step undecided. This is the error if no more are to be had.
    Short(Error),
    /// The result lacks about this many digits. If `reached` does not rise with them, it is the
    /// input that sets the limit, and the result stands.
    Lacking {
        found: T,
        missing: usize,
        reached: i64,
    },
}

impl<T> Attempt<T> {
    /// For a computation in which only the working digits can leave something undecided.
    pub(crate) fn of(result: Result<T>) -> Result<Self> {
        match result {
            Err(error @ Error::Precision(_)) => Ok(Self::Short(error)),
            found => found.map(Self::Done),
        }
    }
}

/// The result of a computation that enough digits are sure to decide.
pub(crate) fn refine<T>(
    first: usize,
    attempt: impl FnMut(usize) -> Result<Attempt<T>>,
) -> Result<T> {
    refine_within(first, usize::MAX, attempt)
}

/// The same for one that is given up if these digits leave it undecided.
pub(crate) fn refine_within<T>(
    first: usize,
    most: usize,
    mut attempt: impl FnMut(usize) -> Result<Attempt<T>>,
) -> Result<T> {
    let (mut digits, mut before) = (first, None);
    loop {
        checkpoint();
        limits::check_working_digits(digits)?;
        digits = match attempt(digits)? {
            Attempt::Done(found) => return Ok(found),
            Attempt::Short(error) if digits >= most => return Err(error),
            Attempt::Short(_) => most.min(2 * digits),
            Attempt::Lacking { found, reached, .. } if before >= Some(reached) => return Ok(found),
            Attempt::Lacking { missing, reached, .. } => {
                before = Some(reached);
                digits + missing
            }
        };
    }
}

/// What becomes of an undecided question where the input is exact.
pub(crate) fn may_be_zero(cause: &str, digits: usize) -> Error {
    error!(
        Precision,
        "{cause}; the input is exact, so the question is whether something is exactly zero, and \
         that is still open at {digits} digits"
    )
}

impl Field {
    /// How many more digits are spent on what may be exactly zero.
    pub(crate) fn patience(&self) -> usize {
        let (each, all, least) = PATIENCE;
        ((each.min(all / self.degree() as f64) / log2(self.prime())) as usize).max(least)
    }

    /// Runs `attempt` from these working digits on, or from the default ones. Where a step is
    /// undecided and the working digits have limited a result, it is run again with more.
    pub(crate) fn drive<T>(
        &self,
        digits: Option<usize>,
        mut attempt: impl FnMut(&Working<'_>) -> Result<Attempt<T>>,
    ) -> Result<T> {
        let first = digits.unwrap_or_else(|| self.default_digits());
        refine_within(first, first + self.patience(), |working| {
            let at = Working::with(self, working, digits.is_some());
            match attempt(&at) {
                Err(error @ Error::Precision(_)) if at.was_used() && at.is_exact() => {
                    Ok(Attempt::Short(may_be_zero(error.cause(), working)))
                }
                Err(error @ Error::Precision(_))
                    if at.was_used() && working < first + PATIENCE.2 =>
                {
                    Ok(Attempt::Short(error))
                }
                outcome => outcome,
            }
        })
    }

    /// Runs `compute` with as many working digits as it takes to give its result `digits`.
    ///
    /// The result is then cut to those digits in `form`, or in its own form: in x both its
    /// coefficients and its unknown part have them, as far as the input allows. Without `digits`, a
    /// result is exact if it can be, and otherwise has the default digits past its valuation's floor.
    pub(crate) fn evaluate(
        &self,
        digits: Option<usize>,
        form: Option<Form>,
        mut compute: impl FnMut(&Working<'_>) -> Result<Element>,
    ) -> Result<Element> {
        Ok(self.evaluate_all(digits, form, |at| Ok(vec![compute(at)?]))?.swap_remove(0))
    }

    /// The same for several results.
    pub(crate) fn evaluate_all(
        &self,
        digits: Option<usize>,
        form: Option<Form>,
        compute: impl FnMut(&Working<'_>) -> Result<Vec<Element>>,
    ) -> Result<Vec<Element>> {
        let (all, is_limited) = self.work_out(digits, form, compute)?;
        let cut = |a: Element| match digits {
            None if a.is_exact() || !is_limited => Ok(a),
            Some(_) if a.is_exact_zero()? => Ok(a),
            _ => a.plus_error(self.goal_for(&a, digits, form)),
        };
        all.into_iter().map(cut).collect()
    }

    /// The results of [`Field::evaluate_all`] before they are cut, and whether the working digits
    /// have limited any.
    pub(crate) fn work_out(
        &self,
        digits: Option<usize>,
        form: Option<Form>,
        mut compute: impl FnMut(&Working<'_>) -> Result<Vec<Element>>,
    ) -> Result<(Vec<Element>, bool)> {
        if digits.is_none() && self.doubt().is_some() {
            return Ok((compute(&Working::usual(self))?, false));
        }
        self.drive(digits, |at| {
            let (all, mut missing, mut reached) = (compute(at)?, 0, 0);
            for (a, error) in
                all.iter().filter_map(|a| Some((a, a.error().filter(|_| at.was_used())?)))
            {
                let goal = self.reach(self.goal_for(a, digits, form))? * self.e();
                missing = missing.max(ceiling_div(goal - error.value, self.e()));
                reached += error.value.min(goal);
            }
            let found = (all, at.was_used());
            Ok(match missing > 0 {
                true => Attempt::Lacking { found, missing: missing as usize, reached },
                false => Attempt::Done(found),
            })
        })
    }

    fn goal_for(&self, a: &Element, digits: Option<usize>, form: Option<Form>) -> Uncertainty {
        let form = form.unwrap_or(a.form());
        match digits {
            Some(digits) => self.goal(form, digits as i64),
            None => self.default_goal(form, a.known_value("").ok().flatten()),
        }
    }

    /// The unknown part of something that has these digits in a form. In x, a root that is not
    /// integral needs more of them in the coefficients.
    pub(in crate::field) fn goal(&self, form: Form, digits: i64) -> Uncertainty {
        if form == Form::Tower {
            return Uncertainty::of_value(digits * self.e());
        }
        let lost = ceiling_div(-self.uncertainty_of_digits(0).value, self.e());
        self.normalized(self.uncertainty_of_digits(digits + lost))
    }

    /// The same for the default digits, counted from a positive value rounded down.
    pub(in crate::field) fn default_goal(&self, form: Form, value: Option<i64>) -> Uncertainty {
        self.goal(form, self.default_digits() as i64 + value.unwrap_or(0).max(0) / self.e())
    }
}
