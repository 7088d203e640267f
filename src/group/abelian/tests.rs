//! Small groups against the lists of their elements.

use std::collections::BTreeSet;

use dashu_int::UBig;

use super::AbelianGroup;
use crate::arith::int::random::{Random, Source};

type Word = Vec<UBig>;

fn combination(orders: &[UBig], words: &[Word], exponents: &[UBig]) -> Word {
    let entry = |j: usize| words.iter().zip(exponents).map(|(word, k)| &word[j] * k).sum::<UBig>();
    orders.iter().enumerate().map(|(j, order)| entry(j) % order).collect()
}

fn span(orders: &[UBig], words: &[Word]) -> BTreeSet<Word> {
    let (mut all, mut new) = (BTreeSet::new(), vec![vec![UBig::ZERO; orders.len()]]);
    while let Some(next) = new.pop() {
        if all.insert(next.clone()) {
            let sum =
                |word: &Word| combination(orders, &[word.clone(), next.clone()], &[UBig::ONE; 2]);
            new.extend(words.iter().map(sum));
        }
    }
    all
}

#[test]
fn subgroups_and_quotients_agree_with_their_elements() {
    let mut random = Random::seeded(1, "abelian");
    for round in 0..150 {
        let mut order = || UBig::from([1u8, 2, 3, 4, 6, 8, 9, 10, 12][random.word() as usize % 9]);
        let orders: Word = (0..round % 4).map(|_| order()).collect();
        let mut word = || -> Word { orders.iter().map(|order| random.below(order)).collect() };
        let (words, target) = ((0..round % 3).map(|_| word()).collect::<Vec<_>>(), word());
        let (group, members) = (AbelianGroup::new(&orders).unwrap(), span(&orders, &words));
        let (subgroup, quotient) =
            (group.subgroup(&words).unwrap(), group.quotient(&words).unwrap());
        assert_eq!(subgroup.order(), members.len().into());
        assert_eq!(quotient.order() * members.len(), orders.iter().product());
        for each in [&group, &subgroup, &quotient] {
            assert!(each.orders().windows(2).all(|pair| (&pair[0] % &pair[1]).is_zero()));
            assert!(
                each.generators().map(|g| each.order_of(&g).unwrap()).eq(each.orders().to_vec())
            );
        }
        let generators: Vec<_> = group.generators().collect();
        assert_eq!(combination(&orders, &generators, &group.log(&target).unwrap()), target);
        assert_eq!(quotient.order_of(&target).unwrap().is_one(), members.contains(&target));
        let solution = group.solve(&words, &target).unwrap();
        assert_eq!(
            solution.map(|k| combination(&orders, &words, &k)),
            members.get(&target).cloned()
        );
    }
}

#[test]
fn bad_orders_and_words_are_refused() {
    assert!(AbelianGroup::new(&[UBig::ZERO]).is_err());
    let group = AbelianGroup::new(&[6u8.into()]).unwrap();
    assert!(group.log(&[]).is_err() && group.quotient(&[Vec::new()]).is_err());
}
