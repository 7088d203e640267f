//! Elimination that always pivots on an entry of least value.
//!
//! Each layer is one [`Echelon`] on the units. The rows that are left have none, and are divided by π
//! for the next. So U·A = D·W, where U is invertible over the integers, D is diagonal with the values
//! of the Smith form, and the rows of W are independent modulo π.

use super::integers::{El, Integers};
use crate::arith::linear::echelon::{Echelon, Leftover, is_odd};
use crate::arith::ring::Ring;
use crate::arith::ring::matrix::Matrix as Grid;

/// Where the pivots are, in the order in which they were taken.
#[derive(Clone, Default)]
pub(super) struct Pivots {
    pub(super) rows: Vec<usize>,
    pub(super) columns: Vec<usize>,
    /// Rising.
    pub(super) values: Vec<i64>,
}

impl Pivots {
    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    /// By how much the last value exceeds the first.
    pub(super) fn spread(&self) -> i64 {
        self.values.last().map_or(0, |last| last - self.values[0])
    }

    pub(super) fn transposed(&self) -> Self {
        Self { rows: self.columns.clone(), columns: self.rows.clone(), values: self.values.clone() }
    }
}

/// The numbers below `count` that are not among these.
pub(super) fn others(taken: &[usize], count: usize) -> Vec<usize> {
    let mut is_free = vec![true; count];
    taken.iter().for_each(|&k| is_free[k] = false);
    (0..count).filter(|&k| is_free[k]).collect()
}

pub(super) struct Elimination<'a, O: Integers> {
    o: &'a O,
    width: usize,
    layers: Vec<Echelon<O::Ring>>,
    /// The rows that are zero as far as they are known.
    rest: Leftover<O::Ring>,
    pub(super) pivots: Pivots,
}

impl<'a, O: Integers> Elimination<'a, O> {
    /// Takes pivots of values below `known` in the first `width` columns. The later ones are carried
    /// along, and are not divided by π.
    pub(super) fn new(o: &'a O, rows: Grid<El<O>>, width: usize, known: i64) -> Self {
        let mut rest = Leftover { origins: (0..rows.rows).collect(), rows };
        let (mut layers, mut pivots, mut depth) = (Vec::new(), Pivots::default(), 0);
        loop {
            let leads = rest.rows.iter_rows().filter_map(|row| Some(o.least(&row[..width])?.0));
            let Some(step) = leads.min().filter(|step| depth + step < known) else {
                return Self { o, width, layers, rest, pivots };
            };
            depth += step;
            (0..rest.rows.rows).for_each(|i| o.shift(&mut rest.rows.row_mut(i)[..width], -step));
            let (layer, mut next) = Echelon::new(o.ring(), o.field().prime(), rest.rows, width);
            pivots.rows.extend(layer.origins.iter().map(|&i| rest.origins[i]));
            pivots.columns.extend(&layer.pivots);
            pivots.values.resize(pivots.rows.len(), depth);
            next.origins.iter_mut().for_each(|i| *i = rest.origins[*i]);
            layers.push(layer);
            rest = next;
        }
    }

    /// The determinant over π to the sum of the values, for a square with a pivot in each row.
    pub(super) fn unit(&self) -> El<O> {
        let ring = self.o.ring();
        let product = self.layers.iter().fold(ring.one(), |x, layer| ring.mul(&x, &layer.divisor));
        if is_odd(&self.pivots.rows, &self.pivots.columns) { ring.neg(&product) } else { product }
    }

    /// The carried columns: of the rows with a pivot in their order, and then of the others.
    pub(super) fn carried(&self) -> Grid<El<O>> {
        let all = self.layers.iter().map(|layer| &layer.rows).chain([&self.rest.rows]);
        let rows = all.flat_map(Grid::iter_rows).map(|row| &row[self.width..]);
        Grid::from_rows(self.rest.rows.columns - self.width, rows)
    }

    /// The rows of W, each made zero at the pivots of all the others. Before that, `prepare` gets the
    /// number of each row's pivot, and its carried columns.
    pub(super) fn substitute(&mut self, prepare: impl Fn(usize, &mut [El<O>])) -> Grid<El<O>> {
        let (columns, mut layers) = (self.rest.rows.columns, std::mem::take(&mut self.layers));
        let rows = layers.iter_mut().flat_map(|layer| layer.rows.data.chunks_mut(columns));
        rows.enumerate().for_each(|(k, row)| prepare(k, &mut row[self.width..]));
        let mut data = Vec::new();
        for k in 0..layers.len() {
            let (own, later) = layers[k..].split_first_mut().expect("k is a layer");
            later.iter().for_each(|layer| layer.reduce_rows(self.o.ring(), &mut own.rows));
            data.append(&mut own.rows.data);
        }
        Grid { rows: self.pivots.len(), columns, data }
    }
}
