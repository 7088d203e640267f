//! What the lattices use until they work on a [`Chart`](super::Chart).

use dashu_int::IBig;

use super::{Element, Field, Working};
use crate::error::Result;
use crate::local::frame::Frame;
use crate::number::polynomial::Polynomial;

pub(crate) type Blur = super::Uncertainty;

impl Field {
    pub(crate) fn unit(&self) -> i64 {
        self.e()
    }

    pub(crate) fn scaled_frame(&self) -> Result<&Frame> {
        Ok(self.tables()?.frame())
    }

    pub(crate) fn blurred(&self, center: Polynomial, blur: Option<Blur>) -> Result<Element> {
        Working::usual(self).polynomial(center, blur)
    }

    pub(crate) fn level_of(&self, a: &Polynomial) -> Result<Option<i64>> {
        self.chart(&[])?.level(a)
    }

    pub(crate) fn value_of(&self, a: &Polynomial) -> Result<Option<i64>> {
        self.chart(&[])?.value(a)
    }

    pub(crate) fn coordinates_modulo(
        &self,
        a: &Polynomial,
        shift: i64,
        digits: usize,
    ) -> Result<Vec<IBig>> {
        self.chart(&[])?.coordinates(a, shift, digits)
    }
}

impl Element {
    pub(crate) fn blur(&self) -> Option<Blur> {
        self.error_in_x()
    }

    pub(crate) fn center_value(&self) -> Result<Option<i64>> {
        self.field().value_of(self.polynomial())
    }
}
