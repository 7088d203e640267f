use crate::text::Language;
use crate::text::documents::*;
use crate::{Bivariate, Error, Integer, Natural, Padic, PadicPolynomial, Polynomial, Valuation};

fn integers(coefficients: &[i32]) -> Polynomial {
    Polynomial::from_integers(coefficients.iter().copied())
}

fn thirds() -> Polynomial {
    Polynomial::over(vec![3.into(), (-1).into()], 3u8.into())
}

fn inexact() -> PadicPolynomial {
    PadicPolynomial::new(integers(&[18, 0, -3, 1]), &3u8.into(), vec![Some(20), Some(1), Some(5)])
}

fn written(record: Record<'_>, language: Option<Language>) -> String {
    let (document, mut out) = (Document::new("test/1", record), Vec::new());
    match language {
        Some(language) => document.export(&mut out, language).unwrap(),
        None => document.write_json(&mut out).unwrap(),
    }
    String::from_utf8(out).unwrap()
}

fn json(record: Record<'_>) -> serde_json::Value {
    serde_json::from_str(&written(record, None)).unwrap()
}

#[test]
fn signs_ones_and_fractions() {
    assert_eq!(integers(&[18, 0, -3, 0, 1]).to_string(), "x^4 - 3*x^2 + 18");
    assert_eq!(integers(&[-1, 1, -1]).to_string(), "-x^2 + x - 1");
    assert_eq!(integers(&[]).to_string(), "0");
    assert_eq!(thirds().to_string(), "-1/3*x + 1");
    assert_eq!(Formula::from(thirds()).latex(80), r"-\frac{1}{3} x + 1");
}

#[test]
fn error_terms_stay_with_their_coefficients() {
    assert_eq!(inexact().to_string(), "x^3 + (-3 + O(3^5))*x^2 + O(3)*x + 18 + O(3^20)");
    assert_eq!(Formula::from(inexact()).brief(10), "x^3 + … + 18 + O(3^20)");
}

#[test]
fn coefficients_in_t_are_bracketed() {
    let rows = vec![integers(&[0, -3]), integers(&[3, 3]), integers(&[1])];
    assert_eq!(Bivariate::new(rows).to_string(), "x^2 + (3*t + 3)*x - 3*t");
}

#[test]
fn abridging_keeps_both_ends_and_says_what_it_left_out() {
    let long = Formula::from(Polynomial::from_integers(1..=100_000));
    assert_eq!(long.brief(50), "100000*x^99999 + 99999*x^99998 + … + 2*x + 1");
    let wide = Formula::from(Polynomial::from_integers([Integer::from(10).pow(99), 1.into()]));
    assert_eq!(wide.brief(50), "x + 10000…(100 digits)…00000");
    assert_eq!(wide.abridged(104), None);
}

#[test]
fn json_has_every_coefficient_of_every_size() {
    for step in [1, 7, 90] {
        let values: Vec<_> = (0..60).map(|k| Integer::from(-7).pow(k * step)).collect();
        let f = Polynomial::from_integers(values.clone());
        let expected: Vec<_> = values.iter().map(Integer::to_string).collect();
        assert_eq!(
            json(Record::default().with("f", Formula::from(f)))["f"],
            serde_json::json!(expected)
        );
    }
}

#[test]
fn json_states_the_precision_beside_an_inexact_value() {
    let p = Natural::from(3u8);
    let record = Record::default()
        .with("charpoly", Formula::from(inexact()))
        .with("norm", Value::Padic(Padic { value: 5.into(), precision: Some(2) }, p.clone()))
        .with("padded", Formula::from(thirds()).modulo(&p, Some(4), 3));
    let expected = serde_json::json!({
        "format": "test/1", "norm": "5", "norm_precision": 2, "padded": ["1", "-1/3", "0"],
        "charpoly": ["18", "0", "-3", "1"], "charpoly_precision": [20, 1, 5, null],
    });
    assert_eq!(json(record), expected);
}

#[test]
fn exports_show_only_known_digits() {
    let element = Value::Inexact {
        representative: integers(&[100]).into(),
        digits: 2,
        error: Valuation::new(5, 2),
        field: (3u8.into(), 2),
    };
    let program = written(Record::default().with("element", element), Some(Language::Gp));
    assert!(program.ends_with("element = Polrev([1 + O(3^2), 0 + O(3^2)], 'x);\n"), "{program}");
}

#[test]
fn text_stays_text() {
    let label = "a\"); quit; \\\n\u{1b}[2J\u{9b}";
    let record = || Record::default().with("label", label);
    assert_eq!(json(record())["label"], label);
    let last = |language| written(record(), Some(language)).lines().last().unwrap().to_string();
    assert_eq!(last(Language::Gp), r#"label = "a\"); quit; \\\\n\\u{1b}[2J\\u{9b}";"#);
    assert_eq!(last(Language::Magma), r#"label := "a\"); quit; \\\\n\\u{1b}[2J\\u{9b}";"#);
    assert_eq!(last(Language::Sage), r#"label = "a\"); quit; \\\u000a\u001b[2J\u009b""#);
}

#[test]
fn an_error_in_a_stream_ends_the_document() {
    let rows = [Ok(Record::default()), Err(Error::Limit("too long".into()))];
    let document =
        Document::new("test/1", Record::default()).with("rows", Value::table(rows.into_iter()));
    let error = document.write_json(&mut Vec::new()).unwrap_err();
    assert_eq!(error.downcast::<Error>().unwrap(), Error::Limit("too long".into()));
}

fn exported(document: Document<'_>, language: Language) -> String {
    let mut out = Vec::new();
    document.export(&mut out, language).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn a_matrix_is_each_systems_own_and_no_part_of_json() {
    let p = Natural::from(3u8);
    let ninth = Padic { value: "1/9".parse().unwrap(), precision: Some(23) };
    let exact = |x: i32| Padic::from(crate::Rational::from(x));
    let rows = [vec![ninth, exact(2)], vec![exact(0), exact(-1)]];
    let document = |rank| {
        Document::over("test/1", &p).with_matrix("B", &p, 2, rows[..rank].iter().cloned().map(Ok))
    };
    let ends = |rank, language, end: &str| {
        let program = exported(document(rank), language);
        assert!(program.ends_with(end), "{program}");
    };
    let gp = "{B = Mat([\n  [1/9 + O(3^23), 2],\n  [0, -1]]~);} \\\\ each row is a vector\n";
    ends(2, Language::Gp, gp);
    ends(0, Language::Gp, "{B = matrix(0, 2);} \\\\ each row is a vector\n");
    ends(2, Language::Sage, "\nQ_p = Qp(p, 25)\n[B] = _over(Q_p, [B])\n");
    let magma = "B := Matrix(pAdicField(3, 25), 1, 2, [pAdicField(3, 25) |\n  \
                 1/9 + ErrorTerm(3, 23, 25), 2]); // each row is a vector\nQ_p := pAdicField(p, 25);\n";
    ends(1, Language::Magma, magma);
    assert_eq!(json(document(2).into_record()), serde_json::json!({"format": "test/1", "p": "3"}));
}

#[test]
fn latex_has_only_what_pdflatex_prints() {
    let mut out = Vec::new();
    let record = Record::default().with("label", "é α₂--中");
    Document::new("test/1", record).write_latex(&mut out).unwrap();
    let expected = r"\text{é \ensuremath{\alpha}\ensuremath{_2}-{}-{[}U+4E2D]}";
    assert!(String::from_utf8(out).unwrap().contains(expected));
}
