//! Finding a field among the rows of a table.

use std::collections::HashMap;

use dashu_int::UBig;

use super::canonical::explained;
use crate::error::{Remedy, Result};
use crate::field::Field;
use crate::number::polynomial::Polynomial;
use crate::runtime::{cached::Cached, interrupt::checkpoint, parallel};
use crate::text::input::Row;

/// A table of fields, such as a download from the LMFDB, in which to look others up.
///
/// A row is analyzed when a field of its p and degree is first looked up, and reduced when one with
/// its ramification polygon is. Both are remembered.
///
/// ```
/// use orthopadic::{Field, classify::Table, text::input::Rows};
///
/// let text = "label,p,poly\ni,2,x^2 + 1\nroot 2,2,x^2 - 2\n";
/// let table = Table::new(Rows::new(text.as_bytes())?, None)?;
/// assert_eq!(table.matches(&Field::new(&2u8.into(), &"x^2 - 18".parse()?)?)?, ["root 2"]);
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub struct Table {
    rows: Vec<Row>,
    /// By p and the degree, then by the ramification polygon, then by the canonical polynomial.
    index: HashMap<(UBig, usize), ByPolygon>,
}

type ByPolygon = Group<Vec<(usize, i64)>, ByPolynomial>;
type ByPolynomial = Group<Polynomial, Vec<usize>>;

/// The positions of some rows, and once it is asked for, their split by a key.
struct Group<K, G> {
    rows: Vec<usize>,
    parts: Cached<HashMap<K, G>>,
}

impl<K, G> From<Vec<usize>> for Group<K, G> {
    fn from(rows: Vec<usize>) -> Self {
        Self { rows, parts: Cached::new() }
    }
}

impl Table {
    /// `p` is the prime of the rows that name none.
    ///
    /// # Errors
    /// If a row cannot be read. The message names its line.
    pub fn new(rows: impl IntoIterator<Item = Row>, p: Option<&UBig>) -> Result<Self> {
        let (mut kept, mut index) = (Vec::new(), HashMap::<_, Vec<usize>>::new());
        for row in rows {
            checkpoint();
            let (p, polynomial) = row.parse(p).map_err(|error| error.at(line(&row)))?;
            index.entry((p, polynomial.len().saturating_sub(1))).or_default().push(kept.len());
            kept.push(row);
        }
        Ok(Self {
            rows: kept,
            index: index.into_iter().map(|(key, rows)| (key, rows.into())).collect(),
        })
    }

    /// Its rows.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The labels of the rows whose field is isomorphic to this one, in the table's order. A row
    /// without a label goes by its line, and one that is reducible matches no field.
    ///
    /// # Errors
    /// If the field, or a row that it has to be compared with, has too few digits or is over a limit.
    pub fn matches(&self, field: &Field) -> Result<Vec<String>> {
        let p = field.prime();
        let Some(group) = self.index.get(&(p.clone(), field.degree())) else {
            return Ok(Vec::new());
        };
        let polygon = |field: &Field| Ok(field.ramification_polygon()?.to_vec());
        let own = polygon(field)
            .map_err(|error| explained(error, field, field.defining_polynomial(), 1))?;
        let group = self.split(p, group, polygon)?.get(&own);
        let Some(group) = group else { return Ok(Vec::new()) };
        let canonical = |field: &Field| Ok(field.canonical()?.polynomial);
        let own = canonical(field)?;
        let rows = self.split(p, group, canonical)?.get(&own).into_iter().flatten();
        Ok(rows
            .map(|&k| self.rows[k].label.clone().unwrap_or_else(|| line(&self.rows[k])))
            .collect())
    }

    fn split<'a, K: std::hash::Hash + Eq + Send, G: From<Vec<usize>>>(
        &self,
        p: &UBig,
        group: &'a Group<K, G>,
        key: impl Fn(&Field) -> Result<K> + Sync,
    ) -> Result<&'a HashMap<K, G>> {
        let key_of = |&k: &usize| match Field::new(p, &self.rows[k].parse(Some(p))?.1) {
            Err(error) if error.remedy() == Some(Remedy::ChooseFactor) => Ok(None),
            field => key(&field?).map(Some),
        };
        group.parts.get_or_try(|| {
            let mut parts = HashMap::<K, Vec<usize>>::new();
            for rows in group.rows.chunks(1 << 12) {
                for (found, &k) in parallel::map(rows, 50_000, key_of).into_iter().zip(rows) {
                    let found = found.map_err(|error: crate::Error| {
                        error.at(line(&self.rows[k])).at("the table")
                    });
                    found?.into_iter().for_each(|key| parts.entry(key).or_default().push(k));
                }
            }
            Ok(parts.into_iter().map(|(key, rows)| (key, rows.into())).collect())
        })
    }
}

fn line(row: &Row) -> String {
    format!("line {}", row.line)
}
