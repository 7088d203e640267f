//! The lattices that one lattice gives: its dual, and a complement.

use std::cmp::Reverse;

use dashu_int::IBig;

use super::ambient::Ambient;
use super::generators::Generators;
use super::hermite::triangular;
use super::module::Module;
use super::point::{Point, Uncertainty};
use super::{Lattice, Space};
use crate::arith::ring::matrix::Matrix;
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
        self.module()?.whole_basis()?.iter().for_each(|row| is_free[row.axis] = false);
        let free: Vec<usize> = (0..n).filter(|&k| is_free[k]).collect();
        limits::check_memory(2.0 * limits::storage(free.len() * n, 0.0), "the complement")?;
        Self::on_chart(self.ambient(), chart.clone(), chart.axes(&free)?)
    }

    /// The vectors of the lattice's span that pair with all of it into Z_p. In a field the pairing is
    /// the trace of the product. In Q_p^n it is the dot product, and the result lies in the
    /// [dual space](crate::Space::dual).
    ///
    /// It costs an inverse matrix modulo a power of p. In a field it also takes n products at full
    /// rank, and r²/2 at a lower rank r. The generators are short vectors that span the dual exactly,
    /// and not the basis dual to any given one.
    ///
    /// # Errors
    /// If the pairing is degenerate on the span, or the precision leaves that or the rank open.
    pub fn dual(&self) -> Result<Self> {
        let n = self.0.chart.dimension();
        if let Some(plain) = self.unweighted()?.filter(|plain| plain.basis.len() == n) {
            return self.dual_by_weight(&plain);
        } else if self.rank()? < n {
            return self.dual_within_span();
        }
        let given = self.on_entries()?;
        let (module, unit) = (given.module()?, given.0.chart.unit());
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
            if dual.module()?.is_determined() || !ambient.has_exact_pairing() {
                break dual;
            }
            digits *= 2;
        };
        let (chart, module) = (&dual.0.chart, dual.module()?);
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

    /// The coefficients of the dual on a basis are the dual of the rows of its Gram matrix.
    fn dual_within_span(&self) -> Result<Self> {
        let basis: Vec<_> = self.orthogonal_basis()?.into_iter().map(|b| b.element).collect();
        let (gram, ambient, vectors) = self.ambient().gram_matrix(&basis)?;
        if basis.is_empty() {
            return Self::spanned(&ambient, vectors);
        }
        let (space, rank) = (Space::new(self.0.chart.prime(), basis.len())?, basis.len());
        let gram = space.lattice(space.vectors(gram)?)?;
        ensure!(
            gram.is_determined(),
            Precision,
            "the dual is not determined: the pairing is degenerate on the span as far as it is \
             known; give more digits"
        );
        let gram = gram.module()?;
        ensure!(
            gram.basis.len() == rank,
            Invalid,
            "the lattice has no dual within its span: the pairing there has rank {}, not {rank}",
            gram.basis.len()
        );
        let chart = ambient.chart_for(&vectors.iter().collect::<Vec<_>>())?;
        let points = vectors.iter().map(|a| chart.point(a)).collect::<Result<_>>()?;
        let points =
            Generators::new(chart.clone(), points)?.rational_combinations(&gram.dual_rows(0)?)?;
        let vectors = points.into_iter().map(|a| chart.vector(a)).collect::<Result<_>>()?;
        Self::on_chart(&ambient, chart, vectors)
    }

    /// Under weights that are far apart, generators are taken that are exactly zero on the longest
    /// axes, so that little cancels when they are orthogonalised.
    fn dual_by_weight(&self, plain: &Module) -> Result<Self> {
        let (p, values) = (self.0.chart.prime(), self.0.chart.far_values().unwrap_or_default());
        let (n, mut order) = (values.len(), (0..values.len()).collect::<Vec<_>>());
        order.sort_by_key(|&k| Reverse(values[k]));
        let basis = Module::plain(p, n, plain.basis_points()?.into_iter().map(|b| b.center))?;
        let (inverse, shift) = basis.inverse(1 - basis.generators.level)?;
        let form = triangular(p, &Matrix::from_fn(n, n, |i, j| inverse.row(order[j])[i].clone()))?;
        let unsorted = |row: &[IBig]| {
            let mut entries = vec![IBig::ZERO; n];
            order.iter().zip(row).for_each(|(&k, x)| entries[k] = x.clone());
            Polynomial::integral(entries).rescaled(p, -shift, 0)
        };
        let rows: Vec<_> = form.iter_rows().map(unsorted).collect();
        let (ambient, vectors) = self.ambient().paired_with(&rows, 0)?;
        Self::spanned(&ambient, vectors)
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
