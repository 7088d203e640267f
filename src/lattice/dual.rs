//! The lattices that one lattice gives: its dual, and a complement.

use super::Lattice;
use super::ambient::Ambient;
use super::module::Module;
use super::point::{Point, Uncertainty};
use crate::error::{Result, ensure};
use crate::field::{Element, Field};
use crate::number::padic::PadicPolynomial;
use crate::number::polynomial::Polynomial;
use crate::runtime::{limits, parallel};

impl<A: Ambient> Lattice<A> {
    /// A lattice whose span is orthogonal to this one's, and with it the whole space. Its
    /// generators are exact and orthogonal: the vectors of the space's orthogonal basis at which the
    /// elimination found no pivot.
    ///
    /// # Errors
    /// As for [`Lattice::rank`], and if the vectors are over the memory limit.
    pub fn complement(&self) -> Result<Self> {
        let (chart, n) = (&self.0.chart, self.0.chart.dimension());
        let mut is_free = vec![true; n];
        self.0.module.whole_basis()?.iter().for_each(|row| is_free[row.axis] = false);
        let free: Vec<usize> = (0..n).filter(|&k| is_free[k]).collect();
        limits::check_memory(2.0 * limits::storage(free.len() * n, 0.0), "the complement")?;
        Self::on_chart(self.ambient(), chart.clone(), chart.axes(&free)?)
    }

    /// For a lattice of full rank, the vectors that pair with all of it into Z_p. In a field the
    /// pairing is the trace of the product. In Q_p^n it is the dot product, and the result lies in
    /// the [dual space](crate::Space::dual).
    ///
    /// It costs an inverse matrix modulo a power of p, and in a field n products. The generators are
    /// short vectors that span the dual exactly, and not the basis dual to any given one.
    ///
    /// # Errors
    /// If the rank is not full, or is not determined.
    pub fn dual(&self) -> Result<Self> {
        let (n, count) = (self.0.chart.dimension(), self.generators().len());
        let rank = if count < n { self.rank().unwrap_or(count) } else { self.rank()? };
        ensure!(
            rank == n,
            Invalid,
            "only a lattice of full rank has a dual, and this one has rank {rank} in dimension {n}"
        );
        let given = self.on_entries()?;
        let (module, unit) = (&given.0.module, given.0.chart.unit());
        let points = module.basis_points()?;
        // The true lattice is the image of the representatives' under a map that moves each vector
        // by one that is this much shorter. The same then holds between the duals.
        let margins =
            points.iter().zip(&module.basis).filter_map(|(b, row)| Some(b.error()? - row.value));
        let margin = margins.min();
        let rows = Module::plain(module.axes().prime(), n, points.into_iter().map(|b| b.center))?;
        let rows = rows.dual_rows(0)?;
        let mut digits = module.last_level() - module.level(&module.basis[0]) + 2;
        let dual = loop {
            let (ambient, vectors) = self.ambient().paired_with(&rows, digits)?;
            let dual = Self::spanned(&ambient, vectors)?;
            if dual.0.module.is_determined() || !ambient.has_exact_pairing() {
                break dual;
            }
            digits *= 2;
        };
        let (chart, module) = (&dual.0.chart, &dual.0.module);
        let (mut points, escape) = (module.basis_points()?, module.escape().unwrap_or(0));
        for (point, row) in points.iter_mut().zip(&module.basis) {
            if let Some(margin) = margin {
                point.blur(&Uncertainty::of_value(row.value + margin), unit);
            } else if point.uncertainty.is_none() {
                // Shorter vectors of the lattice can be dropped.
                point.blur(&Uncertainty::of_value(escape.max(row.value) + 1), unit);
                *point = Point::exact(chart.point(&chart.vector(std::mem::take(point))?)?.center);
            }
        }
        dual.of_points(points)
    }
}

/// For each row y, the element z with Tr(z·x^k) = y_k, to `digits` digits past its valuation where F
/// allows.
///
/// By Euler's formula the basis dual to the x^k is the quotients of F by x^(k+1), over F′(x).
pub(super) fn trace_duals(field: &Field, rows: &[Polynomial], digits: i64) -> Result<Vec<Element>> {
    let (p, n, f) = (field.prime(), field.degree(), field.defining_polynomial());
    limits::check_precision(digits as usize)?;
    // The coefficient of x^k, below, is made from those of F past x^k.
    let mut known: Vec<_> = (1..=n).map(|k| f.precision(k)).collect();
    for k in (1..n).rev() {
        known[k - 1] = known[k - 1].into_iter().chain(known[k]).min();
    }
    let rounded = |center: Polynomial, content: i64| {
        let errors = known.iter().map(|k| Some((*k)? + content)).collect();
        let a = field.element(PadicPolynomial::new(center, p, errors))?;
        let error = a.valuation()? + (digits as i32).into();
        Element::add(&a, &field.element_within(Polynomial::default(), error)?)
    };
    let inverse = rounded(f.center().derivative(), 0)?.inverse()?;
    let dual = |y: &Polynomial| {
        let product = f.center().mul(&y.reversed(n, n))?;
        let top = product.numerators().get(n..).unwrap_or_default().to_vec();
        let content = y.content_valuation(p).unwrap_or(0);
        Element::mul(
            &rounded(Polynomial::over(top, product.denominator().clone()), content)?,
            &inverse,
        )
    };
    parallel::map(rows, 2000 * n, dual).into_iter().collect()
}
