//! Writes `table.txt` for `scripts/transitive_labels`.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{MAX_LABELLED_DEGREE, Permutation, PermutationGroup, Triples};
use crate::arith::int::random::Random;
use crate::group::tests::{random_element, random_permutation};

const HEADING: &str = "\
# The solvable transitive groups. scripts/transitive_labels writes this file.
# The numbering is that of G. Butler and J. McKay, G. Royle, and A. Hulpke.
# A line has a hash of invariants, the k of nTk, and generators where the hash does not suffice.
";

/// Few random elements that generate the group, on points that are renamed at random.
fn own_copy(group: &PermutationGroup, random: &mut Random) -> PermutationGroup {
    let renaming = random_permutation(group.degree(), random);
    let mut draw = |count| {
        let elements = (0..count).map(|_| random_element(group, random).conjugate(&renaming));
        PermutationGroup::of(group.degree(), elements)
    };
    (20..).map(|tries| draw(tries / 10)).find(|copy| copy.order() == group.order()).unwrap()
}

/// Each line of the file named by `TRANSITIVE_GROUPS` has n, k, and generators as lists of images.
fn given_groups() -> Vec<(usize, PermutationGroup)> {
    let text = std::fs::read_to_string(std::env::var("TRANSITIVE_GROUPS").unwrap()).unwrap();
    let read = |line: &str| {
        let (mut words, number) = (line.split_whitespace(), |x: &str| x.parse::<usize>().unwrap());
        let [n, k] = [(); 2].map(|()| number(words.next().unwrap()));
        let generator = |word: &str| Permutation::new(word.split(',').map(|x| number(x) - 1));
        (k, PermutationGroup::new(n, words.map(|word| generator(word).unwrap())).unwrap())
    };
    text.lines().map(read).collect()
}

#[test]
#[ignore = "scripts/transitive_labels runs it, with the groups from GAP"]
fn write_table() {
    let (mut random, mut text) = (Random::seeded(0, "labels"), String::from(HEADING));
    let groups = given_groups();
    for degree in 1..=MAX_LABELLED_DEGREE {
        let mut classes = BTreeMap::<_, Vec<_>>::new();
        for (k, group) in groups.iter().filter(|(_, group)| group.degree() == degree) {
            classes.entry(group.key(&Triples::new(group)).unwrap()).or_default().push((k, group));
        }
        assert!(!classes.is_empty(), "there is no group of degree {degree}");
        writeln!(text, "degree {degree}").unwrap();
        for (key, class) in classes {
            for (place, (k, group)) in class.iter().enumerate() {
                write!(text, "{key} {k}").unwrap();
                if place + 1 < class.len() {
                    for g in own_copy(group, &mut random).generators() {
                        text.push(' ');
                        text.extend(g.images().map(|image| char::from(b'a' + image as u8)));
                    }
                }
                text.push('\n');
            }
        }
    }
    assert!(text.len() < 150_000, "the table has {} bytes", text.len());
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/group/labels/table.txt"), text)
        .unwrap();
}

#[test]
#[ignore = "scripts/transitive_labels runs it, with the groups from GAP"]
fn every_group_gets_its_label() {
    let mut random = Random::seeded(1, "labels");
    for (k, group) in given_groups() {
        let label = own_copy(&group, &mut random).label();
        assert_eq!(label.map(|label| label.number), Some(k), "degree {}", group.degree());
    }
}
