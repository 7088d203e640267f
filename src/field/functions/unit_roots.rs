//! Roots of units that are 1 modulo π: the first digits of those of order p, and Newton's iteration.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::arith::finite::factor::FiniteField;
use crate::arith::int::{ceiling_div, natural_valuation};
use crate::arith::ring::Ring;
use crate::error::{Result, ensure};
use crate::field::element::approximation::Approximation;
use crate::field::element::exact::Exact;
use crate::field::{Element, Field, Form, Uncertainty};
use crate::local::filtration::{Filtration, critical_preimages};
use crate::number::polynomial::Polynomial;
use crate::runtime::interrupt::checkpoint;

impl Field {
    /// The relative precision that an n-th root has less than its power.
    pub(super) fn lost_in_root(&self, n: u64) -> i64 {
        self.e() * natural_valuation(&n.into(), self.prime()) as i64
    }

    /// The n-th root of a that `start` stands for, as far as a determines it.
    ///
    /// If p divides n, the relative precision of `start` is above the [radius](Field::radius), or
    /// is all that there is to be had. The step z ← z + z·(1 − a·z^n)/n on the inverse root takes a
    /// relative precision s to 2s, or to p·s − e if p divides n and that is less.
    pub(super) fn refined_root(
        &self,
        a: &Approximation,
        start: &Approximation,
        n: u64,
    ) -> Result<Approximation> {
        let (e, lost, exponent) = (self.e(), self.lost_in_root(n), UBig::from(n));
        let relative = |x: &Approximation| x.error.value - x.floor();
        let (known, goal) = (relative(start), relative(a) - lost);
        let Some(value) = start.known_value().filter(|_| known < goal && n > 1) else {
            return Ok(if n == 1 { a.clone() } else { start.clone() });
        };
        let mut z = self.reciprocal(start, value)?;
        // Only the error terms of F make a step fall short.
        if relative(&z) < known || (lost > 0 && known <= self.radius()) {
            return Ok(start.clone());
        }
        let before = |&s: &i64| {
            let wild = if lost > 0 { ceiling_div(s + e, self.small_prime()) } else { 0 };
            Some(ceiling_div(s, 2).max(wild)).filter(|&s| s > known)
        };
        let steps: Vec<i64> = std::iter::successors(Some(goal), before).collect();
        let one = self.wrap(a.form(), Exact::X(Polynomial::one()));
        for &step in steps.iter().rev() {
            checkpoint();
            let wide = z.with_relative(step + lost);
            let near_one = self.product(a, &self.power(&wide, &exponent)?)?;
            let defect =
                self.sum(&one.approximation(a.form(), near_one.error)?, &near_one, true)?;
            let change =
                self.scaled(&self.product(&wide, &defect)?, &(RBig::ONE / RBig::from(n)))?;
            let next = self.sum(&wide, &change, false)?;
            let is_short = relative(&next) < step;
            if relative(&next) > relative(&z) {
                z = next.with_relative(relative(&next).min(step));
            }
            if is_short {
                break;
            }
        }
        let root = self.product(a, &self.power(&z, &(exponent - 1u8))?)?;
        Ok(if relative(&root) < known { start.clone() } else { root })
    }

    /// The roots of order p of an approximate u ≡ 1 (mod π), to the precision that u gives them.
    pub(super) fn wild_roots(&self, u: &Element) -> Result<Vec<Element>> {
        if u.held_form() == Form::X || self.tower_doubt()?.is_some() {
            return self.wild_roots_without_tower(u);
        }
        let level = u.error().expect("it is approximate").value.max(0) as usize;
        let ring = self.tower_ring(level.div_ceil(self.ramification_index()).max(2))?;
        let filtration = Filtration::new(&ring);
        ensure_known(level > 0)?;
        let root = filtration.principal_root(&u.in_tower_ring(&ring, 0)?, level);
        let Some(root) = root else { return Ok(Vec::new()) };
        ensure_known(level >= filtration.horizon(1))?;
        let zeta = filtration.root_of_unity(level);
        let roots = std::iter::successors(Some(root), |root| Some(ring.mul(root, zeta.as_ref()?)));
        let element = |root| {
            let root = self.of_tower_ring(&ring, root, 0, filtration.root_level(level) as i64)?;
            root.in_form(Form::Tower)
        };
        roots.take(self.small_prime() as usize).map(element).collect()
    }

    /// The same by arithmetic on elements, which follows the error terms of F and needs no tower.
    ///
    /// Where u − y^p has a value i below p·e/(p − 1), adding δ to y takes δ^p from it, up to the
    /// value e + v(δ). So p divides i or there is no root, and δ is read off by additivity.
    fn wild_roots_without_tower(&self, u: &Element) -> Result<Vec<Element>> {
        let (p, e, radius, form) = (self.small_prime(), self.e(), self.radius(), u.held_form());
        let (k, known) = (self.residues()?, u.error().expect("it is approximate"));
        let pi = self.wrap(form, self.pi()?.relative_to(form, known.value)?);
        let times_pi = |a: &Element, power: i64| a.mul(&pi.pow(&power.into())?);
        // Whether δ^p and p·δ can have the same value, which is then e + radius.
        let can_tie = e % (p - 1) == 0;
        let mut y = self.lift_residues(form, &[k.one()], known.value)?;
        let defect = loop {
            checkpoint();
            let defect = u.sub(&y.pow(self.prime().as_ibig())?)?;
            let value = defect.floor()?.expect("it is approximate");
            if value >= e + radius + i64::from(!can_tie) {
                break defect;
            }
            let reach = defect.relative_precision().unwrap_or(0).min(e + value / p - value);
            ensure_known(defect.relative_precision() > Some(0))?;
            if value % p != 0 {
                return Ok(Vec::new());
            }
            let rows = times_pi(&defect, -value)?.leading_residues(reach as usize)?;
            let roots: Vec<_> =
                rows.iter().step_by(p as usize).map(|c| k.characteristic_root(c)).collect();
            y = y.add(&times_pi(&self.lift_residues(form, &roots, known.value)?, value / p)?)?;
        };
        let (mut starts, mut reached) = (vec![y.clone()], radius + 1);
        if can_tie {
            // δ = π^radius·d, where d^p + (p/π^e)·d has the residue of defect/π^(e + radius).
            let is_known = defect.error().is_some_and(|error| error.value > e + radius);
            let prime = self.exact(Polynomial::constant(self.prime().clone().into()));
            let prime = self.wrap(form, prime.relative_to(form, known.value)?);
            let epsilon = times_pi(&prime, -e)?.leading_residue()?;
            let digit = is_known.then(|| times_pi(&defect, -e - radius)?.leading_residue());
            let start =
                |d| y.add(&times_pi(&self.lift_residues(form, &[d], known.value)?, radius)?);
            let digits = critical_preimages(k, epsilon, &digit.transpose()?.unwrap_or_default());
            starts = digits.into_iter().map(start).collect::<Result<_>>()?;
            // With one solution for 0, there is one for every residue.
            ensure_known(is_known || starts.len() == 1)?;
            reached = radius + i64::from(is_known);
        }
        let order = u64::try_from(self.prime()).expect("p divides the order of the root");
        let refined = |y: Element| {
            let start = y.approximation(form, Uncertainty::of_value(reached))?;
            Ok(self.wrap(form, self.refined_root(&u.approximation(form, known)?, &start, order)?))
        };
        starts.into_iter().map(refined).collect()
    }

    /// p^k·π^j with this value, for 0 ≤ j < e, to this relative precision.
    pub(super) fn of_value(&self, form: Form, value: i64, relative: i64) -> Result<Approximation> {
        let monomial = crate::field::element::exact::monomial(
            RBig::ONE,
            0,
            value.rem_euclid(self.e()) as usize,
        );
        let mut found = self.wrap(form, Exact::Tower(monomial)).relative_to(form, relative)?;
        found.shift += value.div_euclid(self.e());
        found.error = found.error.shifted(self, value.div_euclid(self.e()));
        Ok(found)
    }
}

fn ensure_known(is_known: bool) -> Result<()> {
    let cause = "the digits of an element do not determine whether it has this root";
    ensure!(is_known, Precision => MoreDigits, "{cause}");
    Ok(())
}
