//! Galois groups, subfields and groups of automorphisms as documents.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{AutomorphismGroup, GaloisGroup, Subfields};
use crate::error::error;
use crate::group::{Label, PermutationGroup};
use crate::internal::{Document, Formula, Language, Record, Value};
use crate::text::documents::fields::text_of;
use crate::{Element, Form, Result};

const GROUP_FORMAT: &str = "orthopadic/galois-group/1";

/// Its generators, which the exports write as a group.
fn generators<'a>(group: &PermutationGroup) -> Value<'a> {
    let images = group.generators().iter().map(|g| g.images().map(|k| k + 1).collect());
    Value::Group { degree: group.degree(), generators: images.collect() }
}

/// A number that is a count in all but absurd cases.
fn count<'a>(x: &UBig) -> Value<'a> {
    u64::try_from(x).map_or_else(|_| x.into(), Value::from)
}

/// Such as "4T5 = S4, of order 24", with as much as the group has.
pub fn group_title(group: &PermutationGroup) -> String {
    let names = Vec::from_iter(
        group.label().map(|label| label.to_string()).into_iter().chain(group.name()),
    );
    let comma = if names.is_empty() { "" } else { ", " };
    format!("{}{comma}of order {}", names.join(" = "), group.order())
}

fn group_record<'a>(group: &PermutationGroup, label: Option<Label>) -> Record<'a> {
    Record::default()
        .with("order", &group.order())
        .with_some("label", label.map(|label| label.to_string()))
        .with_some("name", group.name())
        .with("generators", generators(group))
        .with("gap", group.to_string())
}

/// The keys of `galois_group`.
pub fn galois_record(galois: &GaloisGroup) -> Record<'_> {
    group_record(galois.group(), galois.label())
        .with("inertia_order", &galois.inertia().order())
        .with("inertia_generators", generators(galois.inertia()))
        .with("inertia_gap", galois.inertia().to_string())
        .with("unramified_degree", count(&galois.unramified_degree()))
        .with("tame_degree", count(&galois.tame_degree()))
        .with("slopes", Value::Numbers(galois.slopes()))
        .with("mean_slope", Value::Number(galois.mean_slope()))
}

/// The keys of `automorphism_group`.
pub fn automorphism_record(all: &AutomorphismGroup) -> Record<'_> {
    let row = |i: i64| {
        let members = all.places_in(i).map(|k| all.permutations()[k].clone());
        let group = PermutationGroup::of(all.maps().len(), members);
        let row =
            Record::default().with("lower", Value::Count(i.into())).with("order", &group.order());
        Value::Row(row.with("generators", generators(&group)))
    };
    let group = all.group();
    group_record(&group, group.label())
        .with("ramification_subgroups", Value::list(all.lower_breaks().into_iter().map(row)))
}

/// For each subfield, the root of its canonical polynomial, in x and to these digits.
///
/// # Errors
/// If they are over a limit.
pub fn subfield_roots(subfields: &Subfields, digits: usize) -> Result<Vec<Element>> {
    let root = |map: &crate::Embedding| {
        map.target().at(digits).apply(map, &map.source().generator()?)?.in_form(Form::X)
    };
    subfields.inclusions().iter().map(root).collect()
}

/// The table `subfields`, with those roots.
pub fn subfield_rows<'a>(subfields: &'a Subfields, roots: &'a [Element]) -> Value<'a> {
    Value::table(subfields.inclusions().iter().zip(roots).enumerate().map(
        |(place, (map, root))| {
            let field = map.source();
            Ok(Record::default()
                .with("degree", field.degree())
                .with("e", field.ramification_index())
                .with("f", field.residue_degree())
                .with("canonical", Formula::from(field.polynomial()))
                .with("root", Record::of_element(root, Form::X)?)
                .with(
                    "maximal_subfields",
                    Value::list(subfields.maximal_in(place).iter().map(|k| k + 1)),
                ))
        },
    ))
}

/// The Galois group that has this prime, group, inertia group and slopes, for a pickle.
///
/// # Errors
/// If they do not fit each other.
pub fn galois_group_of(
    p: UBig,
    groups: [PermutationGroup; 2],
    slopes: &[String],
) -> Result<GaloisGroup> {
    let read = |text: &String| text.parse().map_err(|_| error!(Invalid, "a slope is no fraction"));
    GaloisGroup::from_parts(p, groups, slopes.iter().map(read).collect::<Result<_>>()?)
}

impl GaloisGroup {
    /// The slopes, t and u as the LMFDB writes them, such as `[2, 3, 7/2]_3^2`. A 1 is left out.
    pub fn slope_content(&self) -> String {
        let slopes: Vec<_> = self.slopes().iter().map(RBig::to_string).collect();
        let mark =
            |sign: char, x: UBig| if x.is_one() { String::new() } else { format!("{sign}{x}") };
        let (t, u) = (mark('_', self.tame_degree()), mark('^', self.unramified_degree()));
        format!("[{}]{t}{u}", slopes.join(", "))
    }

    fn document(&self) -> Document<'_> {
        Document::new(
            GROUP_FORMAT,
            Record::default().with("p", self.prime()).then(galois_record(self)),
        )
    }

    /// About the bytes of its text.
    fn size(&self) -> f64 {
        (24 * self.group().degree() * self.group().generators().len()) as f64
    }

    /// A JSON document with the keys of `analyze --galois-group`.
    ///
    /// # Errors
    /// If it is over the limit on memory.
    pub fn to_json(&self) -> Result<String> {
        text_of(self.document(), self.size(), Document::write_json)
    }

    /// A program that defines the groups and their invariants.
    ///
    /// # Errors
    /// If it is over the limit on memory.
    pub fn export(&self, language: Language) -> Result<String> {
        text_of(self.document(), self.size(), |document, out| document.export(out, language))
    }
}
