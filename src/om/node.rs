//! The children of a branch, one for each factor of a residual polynomial.
//!
//! A simple factor is a leaf, and its degree alone gives the frame and all the invariants. So the
//! simple factors of one degree are parted only when the key of one of them is needed.

use std::borrow::Cow;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::branch::{Branch, Edge};
use super::input::Input;
use super::tree::{Known, Wanted};
use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::finite::factor::{self, FiniteField, Part};
use crate::arith::ring::{Modular, with_ring};
use crate::error::Result;
use crate::local::frame::Frame;
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;
use crate::runtime::interrupt::checkpoint;

#[derive(Clone)]
pub(crate) enum Node<K = Polynomial> {
    Branch(Branch<K>),
    /// The leaf with this number among its siblings.
    Sibling(Arc<Siblings<K>>, usize),
}

/// The leaves of all the simple residual factors of one degree.
pub(crate) struct Siblings<K> {
    parent: Branch<K>,
    edge: Edge,
    frame: Frame<K>,
    part: Part<Residue>,
    factors: Cached<Vec<(Vec<Residue>, usize)>>,
}

impl<K: Clone> Node<K> {
    pub(crate) fn frame(&self) -> &Frame<K> {
        match self {
            Self::Branch(branch) => branch.frame(),
            Self::Sibling(siblings, _) => &siblings.frame,
        }
    }

    pub(crate) fn branch<I: Input<Key = K>>(&self, input: &I) -> Result<Cow<'_, Branch<K>>> {
        match self {
            Self::Branch(branch) => Ok(Cow::Borrowed(branch)),
            Self::Sibling(siblings, number) => {
                let Siblings { parent, edge, part, factors, .. } = &**siblings;
                let split = || parent.chain.field.factors_of(std::slice::from_ref(part));
                parent.child(input, *edge, &factors.get_or_init(split)[*number]).map(Cow::Owned)
            }
        }
    }
}

/// A child, with the degree and the multiplicity of its residual factor.
pub(super) type Child<K> = (Node<K>, (usize, usize));

impl<K: Clone> Branch<K> {
    /// The children on one side, whose residual polynomial is monic.
    pub(super) fn children<I: Input<Key = K>>(
        &self,
        input: &I,
        (edge, residual): (Edge, Vec<Residue>),
        (known, wanted): (Known, Wanted),
    ) -> Result<Vec<Child<K>>> {
        let field = &self.chain.field;
        let children = |factors: Vec<(Vec<Residue>, usize)>| -> Result<Vec<Child<K>>> {
            let child = |factor: &(Vec<Residue>, usize)| {
                checkpoint();
                Ok((Node::Branch(self.child(input, edge, factor)?), (factor.0.len() - 1, factor.1)))
            };
            factors.iter().map(child).collect()
        };
        let parts = match (known, wanted) {
            (_, Wanted::Roots) if edge.slope.e > 1 => return Ok(Vec::new()),
            _ if residual.len() == 2 => return children(vec![(residual, 1)]),
            (_, Wanted::Roots) => return children(field.linear_factors(&residual)),
            (Known::Irreducible(radical), _) => {
                return children(only_factor(
                    field,
                    residual,
                    radical.filter(|_| edge.slope.h == 0),
                ));
            }
            _ => field.factor_degrees(&residual)?,
        };
        let mut all = Vec::new();
        for parts in parts.chunk_by(|a, b| a.degree == b.degree) {
            match parts {
                [part] if part.multiplicity == 1 && part.count() > 1 => {
                    all.extend(self.siblings(edge, part))
                }
                _ => all.extend(children(field.factors_of(parts))?),
            }
        }
        Ok(all)
    }

    fn siblings(&self, edge: Edge, part: &Part<Residue>) -> impl Iterator<Item = Child<K>> {
        let (slope, f) = (edge.slope, part.degree);
        let frame = match slope.e * f {
            1 => self.frame().clone(),
            _ => self.frame().extended(self.key.clone(), slope.h, slope.e, f),
        };
        let (parent, factors) = (self.clone(), Cached::new());
        let part = Part { product: part.product.clone(), ..*part };
        let siblings = Arc::new(Siblings { parent, edge, frame, part, factors });
        (0..siblings.part.count()).map(move |k| (Node::Sibling(siblings.clone(), k), (f, 1)))
    }
}

/// The residual polynomial of an irreducible g is a power of one factor, which may be known.
fn only_factor(
    field: &Extension,
    residual: Vec<Residue>,
    radical: Option<&Polynomial>,
) -> Vec<(Vec<Residue>, usize)> {
    let element = |c: &IBig| field.element(&[c.unsigned_abs()]);
    match radical {
        Some(radical) => {
            let times = (residual.len() - 1) / (radical.len() - 1);
            vec![(radical.numerators().iter().map(element).collect(), times)]
        }
        None if field.dimension() == 1 => with_ring!(field.characteristic(), |prime| {
            let digit = |c| field.digits(c).pop().unwrap_or_default().into();
            let image = prime.reduce_all(&residual.iter().map(digit).collect::<Vec<_>>());
            let parts = factor::squarefree(&prime, &image).into_iter();
            parts.map(|(psi, k)| (prime.lift_all(&psi).iter().map(element).collect(), k)).collect()
        }),
        None => factor::squarefree(field, &residual),
    }
}
