//! A root of the canonical polynomial in the field, by Newton's iteration from past the last break.

use dashu_int::IBig;

use super::canonical::{Canonical, Start};
use super::polygon::Polygon;
use crate::arith::int::ceiling_div;
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::field::{Element, Form};
use crate::local::{FlatRing, Local};
use crate::number::polynomial::Polynomial;

impl Canonical {
    /// A root of the polynomial in the field, which it generates. It has these digits, or as many as
    /// an inexact F determines. Which root it is does not depend on the digits.
    ///
    /// # Errors
    /// If `digits` is zero or over a limit.
    ///
    /// ```
    /// let field = orthopadic::Field::new(&3u8.into(), &"x^2 + 12".parse()?)?;
    /// let canonical = field.canonical()?;
    /// assert_eq!(canonical.polynomial().to_string(), "x^2 + 3");
    /// assert_eq!(canonical.root(3)?.to_string(), "13*x + O(3^3)");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn root(&self, digits: usize) -> Result<Element> {
        let field = &self.field;
        field.check_precision(digits)?;
        if field.defining_polynomial().is_exact() && field.polynomial() == &self.polynomial {
            return field.generator();
        }
        if field.degree() == 1 {
            return field.element(Polynomial::constant(-self.polynomial.coefficient(0)));
        }
        let rough = self.rough_root()?;
        let root =
            field.evaluate(Some(digits), Some(Form::X), |at| self.root_to(&rough, at.relative()));
        root?.in_form(Form::X)
    }

    /// The residue of t as a polynomial in θ, and the start of the root in t and π.
    fn rough_root(&self) -> Result<(Vec<IBig>, Vec<Vec<IBig>>)> {
        let residues = &self.scalings.residues;
        let (k, t) = (&residues.field, residues.lifted(&residues.t));
        let rows = match &self.start {
            Start::Unramified => vec![t],
            Start::Tame(constant, r) => {
                let scale = self.scalings.scale(&k.frobenius(constant, self.twist), *r)?;
                let slope = k.mul(&scale, &residues.inverse(&residues.slope()));
                vec![if residues.f == 1 { Vec::new() } else { t }, residues.lifted(&slope)]
            }
            Start::Wild(rows) => rows.clone(),
        };
        let theta = match &self.theta {
            _ if residues.f == 1 => return Ok((Vec::new(), rows)),
            Some(theta) => theta.clone(),
            None => residues.root_of(&self.field.unramified(1)?),
        };
        Ok((residues.t_in_powers_of(&k.frobenius(&theta, self.twist)), rows))
    }

    /// The root, up to this value.
    fn root_to(&self, (t, rows): &(Vec<IBig>, Vec<Vec<IBig>>), goal: i64) -> Result<Element> {
        let (field, e) = (&self.field, self.field.e());
        let polygon = Polygon::wild(field.prime(), field.ramification_polygon()?);
        let (top, last) = polygon.as_ref().map_or((0, 0), |own| (own.top(), own.last_step()));
        let (different, lost) = (top + e as usize - 1, ceiling_div(top as i64 + e - 1, e) as usize);
        // An unknown digit of G moves the root by the step that would make up for it.
        let determined = field.tower_doubt()?.map(|known| match &polygon {
            Some(polygon) => polygon.step_reaching(known - e) + 1,
            None => known - e + 1,
        });
        let goal = determined.map_or(goal, |known| goal.min(known));
        let ring = field.tower_ring(ceiling_div(goal.max(last as i64 + 2), e) as usize + lost)?;

        let (nu, mut rows) = (
            &self.scalings.residues.polynomial,
            Vec::from_iter(rows.iter().map(|row| ring.element(row))),
        );
        if !t.is_empty() {
            let t = ring.integer_root(
                nu.numerators(),
                &ring.element(t),
                (last + 2).next_multiple_of(e as usize),
            );
            rows = ring.evaluate(&Vec::from_iter(rows.iter().map(Vec::as_slice)), &t);
        }
        // The root is right up to the value m + 1, and a step doubles the excess of m over the break.
        let (mut root, mut m) = (ring.of_rows(rows), last + 1);
        while (m as i64) + 1 < goal {
            let next = (2 * m - last).min(goal as usize - 1);
            let own = ring.enough_for(next + 1 + lost * e as usize);
            root = ring
                .convert(own, &self.improved(own, &own.convert(&ring, &root), different, next - m));
            m = next;
        }
        field.of_tower_ring(&ring, root, 0, goal)
    }

    /// One step, which gains this value. F′ has the value `different` near the root.
    fn improved(
        &self,
        ring: &FlatRing,
        root: &Vec<u64>,
        different: usize,
        gain: usize,
    ) -> Vec<u64> {
        let both = [&self.polynomial, &self.polynomial.derivative()];
        let both = both.map(|f| ring.scalars().reduce_all(f.numerators()));
        let (e, values) = (ring.ramification(), ring.evaluate(&[&both[0], &both[1]], root));
        let power = ring.uniformizer_power(different.next_multiple_of(e) - different);
        let [height, slope] = [0, 1]
            .map(|k| ring.shifted(&ring.mul(&values[k], &power), -(different.div_ceil(e) as i64)));
        let reciprocal = ring.inverse_to(&slope, gain).expect("the root is past the last break");
        ring.sub(root, &ring.mul(&height, &reciprocal))
    }
}
