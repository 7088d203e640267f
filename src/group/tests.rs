use std::collections::BTreeSet;

use super::{Permutation, PermutationGroup};
use crate::arith::int::random::Random;

pub(super) fn random_permutation(degree: usize, random: &mut Random) -> Permutation {
    let mut images: Vec<_> = (0..degree).collect();
    (1..degree).for_each(|k| images.swap(k, random.word() as usize % (k + 1)));
    Permutation::of(images)
}

pub(super) fn random_element(group: &PermutationGroup, random: &mut Random) -> Permutation {
    let letters = group.generators().iter().cycle().take(30 * group.generators().len());
    let word = letters.filter(|_| random.word() & 1 == 1);
    word.fold(Permutation::identity(group.degree()), |product, g| product.compose(g))
}

/// Powers of random permutations often generate a small group.
fn random_group(degree: usize, random: &mut Random) -> PermutationGroup {
    let mut draw = || random_permutation(degree, random).pow(1 + random.word() as usize % 6);
    PermutationGroup::of(degree, [draw(), draw()])
}

fn closure(group: &PermutationGroup) -> BTreeSet<Permutation> {
    let (mut all, mut work) = (BTreeSet::new(), vec![Permutation::identity(group.degree())]);
    while let Some(g) = work.pop() {
        if all.insert(g.clone()) {
            work.extend(group.generators().iter().map(|s| s.compose(&g)));
        }
    }
    all
}

fn of_images(generators: &[&[usize]]) -> PermutationGroup {
    let all = generators.iter().map(|images| Permutation::new(images.iter().copied()).unwrap());
    PermutationGroup::new(generators[0].len(), all).unwrap()
}

/// The maps x → x + 1 and x → a·x modulo n.
fn affine(n: usize, a: usize) -> PermutationGroup {
    let map = |a: usize, b: usize| Permutation::of((0..n).map(|x| (a * x + b) % n));
    PermutationGroup::of(n, [map(1, 1), map(a, 0)])
}

#[test]
fn orders_members_orbits_and_blocks_match_the_list_of_elements() {
    let mut random = Random::seeded(1, "groups");
    for round in 0..120 {
        let n = 1 + round % 6;
        let group = random_group(n, &mut random);
        let all = closure(&group);
        assert_eq!(group.order(), all.len().into());
        assert_eq!(BTreeSet::from_iter(group.chain.elements()), all);
        let g = random_permutation(n, &mut random);
        assert_eq!(group.contains(&g), all.contains(&g));
        let orbit = BTreeSet::from_iter(all.iter().map(|g| g.image(0)));
        assert_eq!(group.orbits()[0], Vec::from_iter(orbit.clone()));
        let sets =
            (1..1 << n).step_by(2).map(|bits| (0..n).filter(|k| bits >> k & 1 == 1).collect());
        let is_block = |set: &Vec<usize>| {
            let kept = |g: &Permutation| set.iter().filter(|&&k| set.contains(&g.image(k))).count();
            set.iter().all(|k| orbit.contains(k)) && all.iter().all(|g| kept(g) % set.len() == 0)
        };
        assert_eq!(BTreeSet::from_iter(group.blocks()), sets.filter(is_block).collect());
    }
}

#[test]
fn conjugators_are_found_just_where_a_full_search_finds_one() {
    let mut random = Random::seeded(2, "groups");
    let symmetric = of_images(&[&[1, 2, 3, 4, 5, 0], &[1, 0, 2, 3, 4, 5]]).chain.elements();
    let groups: Vec<_> = (0..60).map(|_| random_group(6, &mut random)).collect();
    for (a, b) in groups.iter().flat_map(|a| groups.iter().map(move |b| (a, b))) {
        let works = |c: &Permutation| a.generators().iter().all(|g| b.contains(&g.conjugate(c)));
        match a.conjugator(b).unwrap() {
            Some(c) => assert!(a.order() == b.order() && works(&c)),
            None => assert!(a.order() != b.order() || !symmetric.iter().any(works)),
        }
    }
}

#[test]
fn plain_groups_have_their_names_and_labels() {
    let cases = [
        (affine(1, 1), "C1", Some("1T1")),
        (affine(3, 2), "S3", Some("3T2")),
        (affine(8, 1), "C8", Some("8T1")),
        (affine(8, 7), "D8", Some("8T6")),
        (affine(9, 4), "C9:C3", Some("9T6")),
        (affine(8, 3), "SD16", Some("8T8")),
        (affine(11, 2), "C11:C10", Some("11T4")),
        (affine(24, 23), "D24", None),
        (of_images(&[&[1, 0, 3, 2], &[2, 3, 0, 1]]), "C2^2", Some("4T2")),
        (of_images(&[&[1, 2, 0, 3], &[1, 0, 3, 2]]), "A4", Some("4T4")),
        (of_images(&[&[1, 2, 3, 0], &[1, 0, 2, 3]]), "S4", Some("4T5")),
        (of_images(&[&[1, 2, 3, 0, 5, 6, 7, 4], &[4, 7, 6, 5, 2, 1, 0, 3]]), "Q8", Some("8T5")),
        (
            of_images(&[&[1, 2, 3, 0, 4, 5, 6, 7, 8], &[0, 1, 2, 3, 5, 4, 7, 8, 6]]),
            "C12 x C2",
            None,
        ),
    ];
    for (group, name, label) in cases {
        assert_eq!(group.name().as_deref(), Some(name));
        assert_eq!(group.label().map(|label| label.to_string()).as_deref(), label);
    }
    assert_eq!(of_images(&[&[1, 2, 3, 4, 0], &[1, 0, 2, 3, 4]]).label(), None);
}

/// It fails if the invariants have changed and the table has not been written again.
#[test]
fn the_listed_generators_get_their_own_labels_on_any_names_of_the_points() {
    let mut random = Random::seeded(3, "groups");
    let lines = include_str!("labels/table.txt").lines().filter(|line| !line.starts_with('#'));
    let lines =
        lines.map(|line| line.split(' ').collect::<Vec<_>>()).filter(|words| words.len() > 2);
    let mut count = 0;
    for words in lines.step_by(5) {
        let c = random_permutation(words[2].len(), &mut random);
        let read =
            |word: &&str| Permutation::of(word.bytes().map(|x| (x - b'a').into())).conjugate(&c);
        let group = PermutationGroup::of(c.degree(), words[2..].iter().map(read));
        assert_eq!(group.label().unwrap().number.to_string(), words[1]);
        count += 1;
    }
    assert!(count > 20);
}

#[test]
fn bad_permutations_are_refused() {
    assert!(Permutation::new([0, 0]).is_err() && Permutation::new([1, 2]).is_err());
    assert!(matches!(Permutation::new(0..usize::MAX), Err(crate::Error::Limit(_))));
    assert!(PermutationGroup::new(3, [Permutation::identity(2)]).is_err());
}
