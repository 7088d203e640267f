use super::*;

fn found(p: &str, f: &str) -> Result<(u64, u64)> {
    let found = round2(&crate::text::input::natural(p)?, &f.replace('p', p).parse()?)?;
    Ok((found.index, found.discriminant_valuation))
}

#[test]
fn known_fields_have_their_index_and_discriminant() {
    let third = "((x^2 + p)^2 + (p - 1)*p^3*x)^3 + p^11";
    for (p, f, expected) in [
        ("2", "x + 4", (0, 0)),
        ("2", "x^4 + 6*x^3 + 17*x^2 + 24*x + 13", (0, 4)),
        ("2", "x^3 - x^2 - 2*x - 8", (1, 0)),
        ("3", "x^6 + x^3 + 1", (0, 9)),
        ("3", "x^4 - 3*x^2 + 18", (2, 2)),
        ("3", "x^2 - 3^20", (10, 0)),
        ("3", "x^2 - 3^21", (10, 1)),
        ("3", "x^9 - 135", (12, 18)),
        ("5", third, (52, 11)),
        ("(2^89 - 1)", third, (52, 11)),
    ] {
        assert_eq!(found(p, f), Ok(expected), "{f} at {p}");
    }
}

#[test]
fn the_index_of_a_split_polynomial_is_that_of_its_root_differences() {
    let mut random = crate::arith::int::random::Random::seeded(1, "round 2");
    for _ in 0..30 {
        let roots: Vec<u64> = (0..6).map(|k| 64 * k + random.word() % 64).collect();
        let pairs = (0..6).flat_map(|i| (0..i).map(move |j| (i, j)));
        let index = pairs.map(|(i, j)| u64::from((roots[i] - roots[j]).trailing_zeros())).sum();
        let f: String = roots.iter().map(|root| format!("(x - {root})")).collect();
        assert_eq!(found("2", &f), Ok((index, 0)), "{f}");
    }
}

#[test]
fn other_input_is_refused() {
    for (p, f, cause) in [
        ("4", "x^2 + 1", "not a prime"),
        ("3", "7", "constant"),
        ("3", "2*x^2 + 1", "monic integer"),
        ("3", "x^2 + 1/2", "monic integer"),
        ("3", "(x + 1)^2", "repeated"),
        ("3", "x^513 + 3", "limit"),
    ] {
        assert!(found(p, f).unwrap_err().to_string().contains(cause), "{f}");
    }
}
