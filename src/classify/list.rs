//! All fields of a degree, up to isomorphism.

use std::collections::VecDeque;
use std::sync::Arc;

use dashu_int::UBig;

use super::family::{Families, label};
use super::reduction::{Family, check_wild_degree, expanded_words, tame_polynomial};
use super::residues::check_residue_degree;
use super::scaling::Scalings;
use super::template::{Template, templates};
use crate::arith::finite::primes::check_prime;
use crate::arith::int::natural_valuation;
use crate::error::{Result, ensure};
use crate::field::Field;
use crate::number::polynomial::Polynomial;
use crate::runtime::{limits, parallel, threads};

/// A list is refused if Krasner's count shows that it has more fields than this.
const MAX_FIELDS: u64 = 1_000_000_000;
/// So many parts for each thread are searched before their fields are handed out.
const PARTS_TO_A_THREAD: usize = 32;

/// One field of a [`FieldList`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ListedField {
    /// The prime.
    pub p: UBig,
    /// The [canonical polynomial](Field::canonical).
    pub polynomial: Polynomial,
    /// The ramification index.
    pub e: usize,
    /// The residue degree.
    pub f: usize,
    /// The valuation of the field's discriminant.
    pub discriminant_valuation: u64,
    /// The label of the [family](Field::family).
    pub family: String,
    /// The number of automorphisms over Q_p.
    pub automorphisms: usize,
}

impl ListedField {
    /// The field itself, to compute in.
    ///
    /// # Errors
    /// As for [`Field::new`].
    pub fn field(&self) -> Result<Field> {
        Field::new(&self.p, &self.polynomial.clone().into())
    }
}

/// The fields of one degree over Q_p, one of each isomorphism class.
///
/// They come by e, then by discriminant, then by family, and in a fixed order within a family. They
/// are found a few at a time, on all threads, so memory does not grow with their number.
///
/// ```
/// use orthopadic::classify::FieldList;
///
/// let mut quadratic = FieldList::new(&2u8.into(), 2, None, None)?;
/// assert_eq!(quadratic.next().unwrap()?.polynomial.to_string(), "x^2 + x + 1");
/// assert_eq!(FieldList::new(&2u8.into(), 4, Some(4), Some(11))?.total()?, 20);
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub struct FieldList {
    degree: usize,
    subfields: u64,
    parts: Box<dyn Iterator<Item = Result<Part>> + Send + Sync>,
    /// It starts small, so that the first rows come at once.
    batch: usize,
    ready: VecDeque<Result<ListedField>>,
}

/// The work of one thread, with what its rows share.
struct Part {
    row: Arc<ListedField>,
    kind: Kind,
}

enum Kind {
    /// One field, by the r of its constant digit.
    Tame(Arc<Scalings>, u64),
    /// The fields in one part of a template.
    Wild(Arc<Template>, u64),
}

impl FieldList {
    /// The fields of this degree, or only those with the given e and valuation of the discriminant.
    ///
    /// # Errors
    /// If p is not prime, the degree is zero, e does not divide it, or the list is over a limit.
    pub fn new(
        p: &UBig,
        degree: usize,
        e: Option<usize>,
        discriminant: Option<u64>,
    ) -> Result<Self> {
        check_prime(p)?;
        ensure!(degree > 0, Invalid, "the degree must be at least 1");
        limits::check_degree(degree as u128)?;
        if let Some(e) = e {
            ensure!(
                e > 0 && degree.is_multiple_of(e),
                Invalid,
                "e = {e} does not divide the degree {degree}"
            );
        }
        // For each e, the heights at k = 1 of the polygons that have fields.
        let (mut shapes, mut subfields) = (Vec::new(), 0u64);
        for e in (e.unwrap_or(1)..=e.unwrap_or(degree)).filter(|&e| degree.is_multiple_of(e)) {
            let (f, mut tops) = (degree / e, Vec::new());
            let wild = natural_valuation(&e.into(), p);
            let (lowest, highest) = match discriminant.map(|c| (c as usize / f, c as usize % f)) {
                None => (0, e * wild),
                Some((different, 0)) if different >= e - 1 => {
                    (different - (e - 1), (different - (e - 1)).min(e * wild))
                }
                Some(_) => continue,
            };
            for top in lowest..=highest {
                let count = match wild {
                    0 => e as u64,
                    _ => Families::new(p.as_words()[0], e, top).subfield_count(f),
                };
                tops.extend((count > 0).then_some(top));
                subfields = subfields.saturating_add(count);
                ensure!(
                    subfields / degree as u64 <= MAX_FIELDS,
                    Limit,
                    "by Krasner's count, the list has more fields than the limit of {MAX_FIELDS}"
                );
            }
            shapes.extend((!tops.is_empty()).then_some((e, tops)));
        }
        for (e, tops) in &shapes {
            check_residue_degree(degree / e)?;
            if tops[0] > 0 {
                check_wild_degree(degree)?;
            }
        }
        let p = p.clone();
        let parts = shapes.into_iter().flat_map(move |(e, tops)| {
            let scalings = Arc::new(Scalings::new(&p, e, degree / e));
            tops.into_iter().flat_map(move |top| parts(scalings.clone(), top))
        });
        Ok(Self { degree, subfields, parts: Box::new(parts), batch: 1, ready: VecDeque::new() })
    }

    /// Krasner's number of these fields within an algebraic closure, which is the sum of
    /// degree/automorphisms over the whole list.
    pub fn subfield_count(&self) -> u64 {
        self.subfields
    }

    /// The number of fields that are left. It finds no canonical polynomial, so it is the faster.
    ///
    /// # Errors
    /// Those that the rows would have had.
    pub fn total(self) -> Result<u64> {
        self.total_reporting(|_| {})
    }

    /// The same, and `report` is told each share of the [`FieldList::subfield_count`] that is done.
    pub(super) fn total_reporting(mut self, mut report: impl FnMut(u64)) -> Result<u64> {
        let (mut total, degree) = (self.ready.len() as u64, self.degree);
        while let Some(done) = self.advance(|part| Ok(part.automorphisms())) {
            for counts in done {
                let counts = counts?;
                total += counts.len() as u64;
                report(counts.iter().map(|count| (degree / count) as u64).sum());
            }
        }
        Ok(total)
    }

    /// Does the next parts, if there are any.
    fn advance<T: Send>(
        &mut self,
        job: impl Fn(&Part) -> Result<T> + Sync,
    ) -> Option<Vec<Result<T>>> {
        let parts: Vec<_> = self.parts.by_ref().take(self.batch).collect();
        let most = if threads() == 1 { 1 } else { PARTS_TO_A_THREAD * threads().min(1024) };
        self.batch = most.min(2 * self.batch);
        (!parts.is_empty()).then(|| parallel::map(parts, 50_000, |part| job(&part?)))
    }

    /// Whether the next row is known already.
    pub(super) fn is_ready(&self) -> bool {
        !self.ready.is_empty()
    }
}

impl Iterator for FieldList {
    type Item = Result<ListedField>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_ready() {
            for rows in self.advance(Part::rows)? {
                match rows {
                    Ok(rows) => self.ready.extend(rows.into_iter().map(Ok)),
                    Err(error) => self.ready.push_back(Err(error)),
                }
            }
        }
        self.ready.pop_front()
    }
}

/// The parts of the fields with one e, f and discriminant.
fn parts(
    scalings: Arc<Scalings>,
    top: usize,
) -> Box<dyn Iterator<Item = Result<Part>> + Send + Sync> {
    let (p, e, f) = (scalings.residues.p.clone(), scalings.e, scalings.residues.f);
    let word = p.as_words()[0];
    let row = move |position: u128| {
        Arc::new(ListedField {
            p: p.clone(),
            polynomial: Polynomial::default(),
            e,
            f,
            discriminant_valuation: (f * (e - 1 + top)) as u64,
            family: label(&p, (e, f), top, position),
            automorphisms: 0,
        })
    };
    if top == 0 {
        let row = row(0);
        return Box::new((0..scalings.classes()).filter_map(move |r| {
            let is_least = scalings.orbit(r).all(|other| r <= other);
            is_least.then(|| Ok(Part { row: row.clone(), kind: Kind::Tame(scalings.clone(), r) }))
        }));
    }
    let polygons = Families::new(word, e, top).polygons().into_iter().zip(0..);
    Box::new(polygons.flat_map(move |(polygon, position)| {
        let row = row(position);
        templates(Arc::new(Family::new(scalings.clone(), polygon))).flat_map(move |template| {
            let (row, template) = (row.clone(), template.map(Arc::new));
            (0..template.as_ref().map_or(1, |template| template.parts())).map(move |part| {
                Ok(Part { row: row.clone(), kind: Kind::Wild(template.clone()?, part) })
            })
        })
    }))
}

impl Part {
    /// Their number for each field.
    fn automorphisms(&self) -> Vec<usize> {
        let mut counts = Vec::new();
        match &self.kind {
            Kind::Tame(scalings, r) => counts.push(scalings.tame_automorphisms(*r)),
            Kind::Wild(template, part) => template.search(*part, |_, count| counts.push(count)),
        }
        counts
    }

    fn rows(&self) -> Result<Vec<ListedField>> {
        let row = |polynomial: Result<Polynomial>, automorphisms| {
            Ok(ListedField { polynomial: polynomial?, automorphisms, ..(*self.row).clone() })
        };
        let mut rows = Vec::new();
        match &self.kind {
            Kind::Tame(scalings, r) => {
                rows.push(row(tame_polynomial(scalings, *r), scalings.tame_automorphisms(*r)));
            }
            Kind::Wild(template, part) => template.search(*part, |polynomial, count| {
                let reduction = &template.reduction;
                let least = reduction.reduce(&reduction.conjugates(polynomial));
                debug_assert_eq!(least.automorphisms, count);
                let residues = &reduction.family.base.residues;
                rows.push(row(expanded_words(residues, &least.branch.polynomial), count));
            }),
        }
        rows.into_iter().collect()
    }
}
