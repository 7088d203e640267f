//! Values that are computed once, when they are first needed.

use std::sync::{Mutex, OnceLock, PoisonError};

/// As [`OnceLock`], but nothing is locked while the value is computed.
///
/// A computation passes checkpoints, where a signal handler may ask for the same value or fork the
/// process. So two threads may each compute it, and the first to finish is kept.
#[derive(Clone, Debug)]
pub(crate) struct Cached<T>(OnceLock<T>);

impl<T> Cached<T> {
    pub(crate) const fn new() -> Self {
        Self(OnceLock::new())
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.0.get()
    }

    pub(crate) fn get_or_init(&self, compute: impl FnOnce() -> T) -> &T {
        let Ok(value) = self.get_or_try(|| Ok::<_, std::convert::Infallible>(compute()));
        value
    }

    /// A failure is not kept.
    pub(crate) fn get_or_try<E>(&self, compute: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
        if let Some(value) = self.0.get() {
            return Ok(value);
        }
        let value = compute()?;
        Ok(self.0.get_or_init(|| value))
    }
}

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<T> for Cached<T> {
    fn from(value: T) -> Self {
        Self(value.into())
    }
}

/// A value to the most digits that have been asked for so far. Nothing is locked while it is computed.
#[derive(Debug)]
pub(crate) struct Finest<T>(Mutex<Option<(usize, T)>>);

impl<T: Clone> Finest<T> {
    /// The value and its digits, if there is one.
    pub(crate) fn get(&self) -> Option<(usize, T)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The value to at least these digits. `compute` gets the coarser one, if there is any, and
    /// gives the new one with its digits.
    pub(crate) fn at_least<E>(
        &self,
        digits: usize,
        compute: impl FnOnce(Option<(usize, T)>) -> Result<(usize, T), E>,
    ) -> Result<T, E> {
        match self.get() {
            Some((own, value)) if own >= digits => Ok(value),
            coarser => {
                let (own, value) = compute(coarser)?;
                *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some((own, value.clone()));
                Ok(value)
            }
        }
    }
}

impl<T> Default for Finest<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

#[cfg(test)]
mod tests {
    use super::Cached;

    #[test]
    fn a_computation_may_ask_for_its_own_value() {
        let cached = Cached::new();
        assert_eq!(*cached.get_or_init(|| cached.get_or_init(|| 1) + 1), 1);
    }
}
