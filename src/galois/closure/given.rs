//! The fields whose Galois closure is wanted, as rings.

use dashu_int::IBig;

use super::floats::{Float, Floats};
use super::polygon::{Relation, WildSide};
use super::{Stop, Try};
use crate::arith::finite::extension::Residue;
use crate::arith::int::natural_valuation;
use crate::error::error;
use crate::local::Local;
use crate::number::polynomial::Polynomial;
use crate::{Embedding, Field};

/// A field as a tower.
pub(super) struct Presented {
    pub(super) floats: Floats,
    pub(super) h: Polynomial,
}

/// The base field B.
pub(super) struct Ground {
    pub(super) e: usize,
    pub(super) f: usize,
    /// Unless it is unramified, when p is taken for its uniformizer.
    pub(super) tower: Option<Presented>,
}

/// A field K that is ramified over B.
pub(super) struct Ramified {
    pub(super) tower: Presented,
    pub(super) f: usize,
    /// The factors of its ramification index over B that are prime to p and a power of p.
    pub(super) tame_degree: usize,
    pub(super) wild_degree: usize,
    /// The residue of the θ of B, and the π of B.
    pub(super) base_theta: Residue,
    pub(super) base_pi: Float,
    pub(super) sides: Vec<WildSide>,
}

impl Presented {
    /// The tower is trusted up to the value `sure`.
    fn new(field: &Field, digits: usize, sure: Option<i64>) -> Try<Self> {
        let sure = sure.map_or(usize::MAX, |value| value.max(0) as usize);
        let floats = Floats::new(&field.tower_ring(digits)?, sure.min(digits * field.e() as usize));
        Ok(Self { floats, h: field.unramified(digits)? })
    }

    /// p, as π^e times a unit.
    pub(super) fn prime(&self) -> Float {
        let ring = self.floats.ring();
        self.floats.float(&ring.element(&[IBig::from(ring.prime().clone())]), usize::MAX)
    }
}

impl Ground {
    pub(super) fn new(base: Option<&Field>, digits: usize) -> Try<Self> {
        let (e, f) = base.map_or((1, 1), |base| (base.ramification_index(), base.residue_degree()));
        let tower = |base: &Field| Presented::new(base, digits, base.tower_doubt()?);
        Ok(Self { e, f, tower: base.filter(|_| e > 1).map(tower).transpose()? })
    }
}

impl Ramified {
    /// Over an unramified base, error terms of F that cannot change the field are dropped. Over any
    /// other they limit the precision of all that follows.
    pub(super) fn new(field: &Field, base: Option<&Embedding>, digits: usize) -> Try<Self> {
        let base_e = base.map_or(1, |base| base.source().ramification_index());
        let (e, doubt) = (field.ramification_index() / base_e, field.tower_doubt()?);
        let tower = Presented::new(field, digits, doubt.filter(|_| base_e > 1))?;
        let (floats, ring) = (&tower.floats, tower.floats.ring());
        let images =
            base.map(|base| crate::galois::images(base, ring, if base_e > 1 { digits } else { 1 }));
        let ([base_theta, base_pi], known) = images.transpose()?.unwrap_or_default();
        let base_pi = if base_e > 1 { floats.float(&base_pi, known) } else { tower.prime() };
        Stop::unless(base_pi.known > 0)?;
        let wild = natural_valuation(&e.into(), field.prime());
        let wild_degree = if wild == 0 { 1 } else { floats.p().pow(wild as u32) };
        let sides = match wild {
            0 => Vec::new(),
            _ => Relation::new(floats, &base_pi).sides(floats, wild_degree)?,
        };
        // Krasner's lemma: a smaller change of G leaves a root nearer to π than its conjugates are.
        let bound = sides.first().map_or(e, |top| top.terms[0].1 + top.slope().0 / top.slope().1);
        if doubt.is_some_and(|doubt| doubt <= bound as i64) {
            return Err(undetermined().into());
        }
        let (base_theta, f) = (floats.units.residue(&base_theta), field.residue_degree());
        Ok(Self { tower, f, tame_degree: e / wild_degree, wild_degree, base_theta, base_pi, sides })
    }
}

pub(super) fn undetermined() -> crate::Error {
    error!(Precision => MoreDigits, "the digits of F do not determine its field and Galois group")
}
