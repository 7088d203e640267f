//! Any bytes give elements or an error, and each element reads back from how it is written.
#![no_main]

use std::sync::LazyLock;

use orthopadic::Field;
use orthopadic::text::input::{decode, vectors};
use orthopadic::tower::{Construction, Eisenstein, Unramified};

/// Exact, with a root that is not integral, inexact, of degree 1, and two constructed ones.
static FIELDS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let given = ["x^4 - 3x^2 + 18", "9x^3 - 2", "x^2 - 3 + O(3^6)", "x - 9"]
        .map(|f| Field::new(&3u8.into(), &f.parse().unwrap()).unwrap());
    let choices = Construction::new(3u8).unramified(Unramified::RootOfUnity(4)).seed(1);
    let tower = choices.eisenstein(Eisenstein::Random(3)).build().unwrap();
    let built = [None, Some(5)].map(|digits| Field::from_tower(tower.clone(), digits).unwrap());
    given.into_iter().chain(built).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    let field = &FIELDS[bytes.len() % FIELDS.len()];
    orthopadic_fuzz::bounded(|| {
        for element in vectors(field, &text).unwrap_or_default() {
            let _ = element.valuation();
            let is_short = element.precision().is_none_or(|digits| digits.abs() < 1000);
            if is_short && orthopadic_fuzz::is_small(element.polynomial()) {
                let again = field.parse(&element.to_string()).unwrap();
                assert_eq!(again.error_valuation(), element.error_valuation());
                assert!(again.sub(&element).unwrap().polynomial().is_zero());
            }
        }
    });
});
