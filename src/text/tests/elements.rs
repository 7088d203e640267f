use super::refused;
use crate::construct::{Construction, Eisenstein, Unramified};
use crate::text::documents::Spelling;
use crate::text::input::{element_with_warnings, vectors, vectors_with_warnings};
use crate::{Element, Error, Field, Form, Valuation};

fn field(p: u8, polynomial: &str) -> Field {
    Field::new(&p.into(), &polynomial.parse().unwrap()).unwrap()
}

/// The paper's example, with θ² = −1 and π² = 3.
fn constructed() -> Field {
    let construction = Construction::new(3u8)
        .unramified(Unramified::Polynomial("t^2 + 1".parse().unwrap()))
        .eisenstein(Eisenstein::Polynomial("x^2 - 3".parse().unwrap()));
    Field::from_tower(construction.build().unwrap(), None).unwrap()
}

fn shown(elements: &[Element]) -> Vec<String> {
    elements.iter().map(|element| element.in_x().unwrap().to_string()).collect()
}

#[test]
fn expressions_have_their_values() {
    let k = field(3, "x^2 - 3");
    for (text, value) in [
        ("[1, 2]", "2*x + 1"),
        ("[1, 2, 1]", "2*x + 4"),
        ("x^3", "3*x"),
        ("root(x^3, 3) * 8^(2/3)", "4*x"),
        ("a^-1", "1/3*x"),
        ("1/(1 + x)", "1/2*x - 1/2"),
        ("(zeta + 1)(zeta - 1)/2", "1"),
        ("x^1001 / p^500", "x"),
        ("x^200 * x^200 / 3^200", "1"),
        ("(1/x)^-2 - (x - x)^0", "2"),
        ("Mod(x + 1, x^2 - 3)^2", "2*x + 4"),
        ("π = pi^3", "3*x"),
        ("1 -2", "-2*x + 1"),
        ("1 - 2", "-1"),
        ("1 -2*x", "-2*x + 1"),
        ("(1, 2 + 3^2)", "11*x + 1"),
        ("v = 1/2      -x", "-x"),
        ("v = 2 - x", "-x + 2"),
        ("K![1, 2] + K!9", "2*x + 10"),
        ("b = -$.1^(p - 2);", "-x"),
    ] {
        let element = k.parse(text).unwrap();
        assert_eq!(
            (element.in_x().unwrap().to_string(), element.precision_in_x().unwrap()),
            (value.into(), None)
        );
    }
    let huge = field(3, "x^2 + 1").parse("x^(10^30 + 3)").unwrap();
    assert_eq!(huge.in_x().unwrap().to_string(), "-x");
}

#[test]
fn error_terms_give_the_precision() {
    let k = field(3, "x^2 - 3");
    for (text, error) in [
        ("1 + O(3^5)", Valuation::from(5)),
        ("1 + O(p^5)*x", Valuation::new(11, 2)),
        ("3 + O(3^(7/3))", Valuation::new(5, 2)),
        ("1 + O(x^7)", Valuation::new(7, 2)),
        ("1 + O(9*pi^101)", Valuation::new(105, 2)),
        ("x^-3 + O(1)", Valuation::from(0)),
        ("[1, 2 + O(3^2)] / x", Valuation::from(2)),
    ] {
        assert_eq!(k.parse(text).unwrap().error_valuation(), error, "{text}");
        let shown = k.parse(text).unwrap().to_string();
        assert_eq!(k.parse(&shown).unwrap().to_string(), shown);
    }
    let power = k.parse("(2 + O(3^5))^(10^30)").unwrap();
    assert_eq!(power.valuation(), Ok(0.into()));
    assert!(matches!(k.parse("1/(x*O(3^5))"), Err(Error::Precision(_))));
    refused(k.parse("1 + O(5^3)"), "but p = 3");
}

#[test]
fn a_constructed_field_has_t_and_pi() {
    let k = constructed();
    let valuation = |text| k.parse(text).unwrap().valuation().unwrap().to_string();
    assert_eq!(["θπ - t*pi + 9", "ζ - t - π + 3"].map(valuation), ["2", "1"]);
    assert_eq!(["t", "x - t", "θ*π^-3", "pi(pi + 1)"].map(valuation), ["0", "1/2", "-3/2", "1/2"]);
    assert_eq!(valuation("t^2 + 1 + pi^2 - 3 + t + pi - x + 3^7"), "7");
}

#[test]
fn a_fields_own_variable_wins() {
    for name in ["t", "theta", "pi", "w1", "p"] {
        let k = field(3, "x^2 - 27").with_variable(name);
        let (a, warnings) = element_with_warnings(&k, &format!("{name}(x + 1)")).unwrap();
        assert_eq!((a.to_string(), warnings), ("x + 27".into(), vec![]));
        assert_eq!(Field::from_json(&k.to_json().unwrap()).unwrap().variable(), Some(name));
    }
}

#[test]
fn doubtful_elements_get_a_warning() {
    let k = field(3, "x^2 - 3");
    for (text, words) in [("[1, 2, 3]", "3 coefficients"), ("1 2 0", "degree 2"), ("y + 1", "`y`")]
    {
        assert!(element_with_warnings(&k, text).unwrap().1[0].contains(words), "{text}");
        assert!(vectors_with_warnings(&k, text, false).unwrap().1[0].contains(words), "{text}");
    }
    assert_eq!(vectors_with_warnings(&k, "x^5\n[1, 2]\npi", false).unwrap().1, [""; 0]);
}

#[test]
fn bad_elements_name_the_cause() {
    let k = field(3, "x^2 - 3");
    for (text, cause) in [
        ("K(3)", "not a known function"),
        ("1,000", "no separators"),
        ("3\tx", "without the variable"),
        ("x + y", "two variables"),
        ("x2 + 1", "x^2"),
        ("1 + I", "not a known name"),
        ("Vectors", "not a known name"),
        ("1/(x^2 - 3)", "zero"),
        ("x/(2 - 2)", "division by zero"),
        ("x^x", "an exponent must be an integer"),
        ("x^(1/2)", "not a square"),
        ("root(x, 1/2)", "a positive integer"),
        ("(x + 1)^(10^12)", "limit"),
        ("Mod(x, x^2 + 1)", "not the polynomial of the field"),
        ("[1, 1/x]", "without the variable"),
    ] {
        refused(k.parse(text), cause);
    }
}

#[test]
fn every_layout_gives_the_same_vectors() {
    let k = field(3, "x^2 - 3");
    for text in [
        "x + 1\n-3/2*x\n",
        "# two vectors [\n\n  [1, 1],\r\n\"[0, -3/2]\";\n,,\n",
        "u = a + 1\nv = -9/(2a) # a note",
        "```\nx + 1\n-3/2*x\n```",
        "[1 1]\n[0 -3/2]",
        "1,x\n1,1\n0,-3/2",
        "v = 0        x + 1\nv = 3/2      -3/2*x",
        "valuation,element\n0,x + 1\n3/2,\"-3/2*x\"",
        "[(1 + x), (-3/2)*x]",
        r#"[["1", "1"], ["0", "-3/2"]]"#,
        "[\n  \"x + 1\",\n  // ]\n  [0, \"-3/2\"],\n]\n",
        "B = [Mod(x + 1, x^2 - 3), -3/2*x]~;",
        r#"{"p": "3", "basis": [{"valuation": "0", "element": ["1", "1"]}, ["0", "-3/2"]]}"#,
        "{\"element\": [\"1\", \"1\"]}\n{\n\"element\": [\"0\", \"-3/2\"]\n}",
        r#"[{"element": [1, 1]}, {"element": "-3/2*x"}]"#,
    ] {
        assert_eq!(shown(&vectors(&k, text).expect(text)), ["x + 1", "-3/2*x"], "{text}");
    }
    for text in ["[1, 3]", r#"["1", "3"]"#, "[1 + O(3^9), 3]", "[[1, 3]]", "[\n1,\n3\n]"] {
        assert_eq!(shown(&vectors(&k, text).unwrap()), ["3*x + 1"], "{text}");
    }
}

#[test]
fn a_document_keeps_its_precision() {
    let k = field(3, "x^2 - 3");
    for (text, error) in [
        (r#"{"element": ["1"], "precision": 2, "error_valuation": "5/2"}"#, "5/2"),
        (r#"{"exact": true, "precision": 4, "basis": [{"element": ["1"]}]}"#, "4"),
        (r#"{"exact": false, "precision": 2, "polynomial": [6, 0, 1], "basis": [[1]]}"#, "2"),
        (r#"{"irreducible": true, "precision": 4, "basis": [{"element": ["1"]}]}"#, "inf"),
    ] {
        assert_eq!(vectors(&k, text).unwrap()[0].error_valuation().to_string(), error, "{text}");
    }
}

#[test]
fn bad_vectors_name_the_line() {
    let k = field(3, "x^2 - 3");
    for (text, cause) in [
        ("", "no vectors"),
        ("# none\n[]", "no vectors"),
        ("1\n\n  x +* 1", "line 3, column 6"),
        ("[[1, 2],\n [1, 2.5]]", "line 2, column 6"),
        ("\n[[1, 2],\n [1, 2]", "line 2: a bracket"),
        ("[[1], , [2]]", "the text is empty"),
        ("1\nBasis\nx", "line 2, column 1: `Basis`"),
        ("a\nb + 1", "line 2, column 1: there are two variables"),
        ("x^3 + x\n    - 3", "line 2: `- 3` may be the rest"),
        ("1\n#REF!", "line 2, column 1: this is a spreadsheet's"),
        (&"1\n".repeat((1 << 20) + 1), "entries is over the limit"),
        ("1,x\n3,4\n5,6,x", "line 3: the row does not fit the header"),
        ("{\"basis\": [\n[1],\n", "truncated"),
        ("{\"basis\": [\n{}]}", "line 2: this vector has no key"),
        (r#"{"format": "orthopadic/field/1"}"#, "has a basis"),
        (r#"{"format": "orthopadic/element/2", "element": [1]}"#, "this version"),
        (r#"{"p": "5", "element": [1]}"#, "another field"),
        (r#"{"polynomial": [6, 0, 1], "element": [1]}"#, "another field"),
        (
            r#"{"element": [1], "error_valuation": "1/0"}"#,
            "`error_valuation`: column 2: division by zero",
        ),
    ] {
        refused(vectors(&k, text), cause);
    }
}

#[test]
fn a_series_and_the_names_of_a_tower_read_back() {
    let mut tower = Field::rationals(&2u8.into()).unwrap();
    for step in ["w^2 + w + 1", "a^2 - 2", "b^2 - a"] {
        tower = tower.extend(&tower.parse_polynomial(step).unwrap()).unwrap();
    }
    let in_names = |a: &Element| Spelling::in_names(a).unwrap().to_string();
    assert_eq!(in_names(&tower.parse("(w*a + b)*b/3").unwrap()), "1/3*w*a*b + 1/3*a");
    assert_eq!(in_names(&tower.parse("a - b + O(2^9)").unwrap()), "-b + a + O(2^9)");
    let (deep, named) = (field(3, "x^4 - 3*x^2 + 18"), constructed().with_theta_name("a"));
    assert_eq!(in_names(&named.parse("a^3*pi").unwrap()), "-a*pi");
    let above = named.extend(&named.parse_polynomial("y^2 - pi").unwrap()).unwrap();
    assert!(in_names(&above.parse("y*a^2").unwrap()).starts_with("-y"));
    for k in [tower, deep, named, above, field(5, "x^2 + 2"), field(3, "9*x^3 - 1")] {
        for seed in 0..3 {
            let a = k.random_element(5, Some(seed)).unwrap().div(&k.pi().unwrap()).unwrap();
            for a in [a, k.parse("-1 - x + O(p^6)").unwrap()] {
                let centered = a.lift_centered().unwrap();
                assert!(centered.is_exact() && centered.is_equal_to(&a).unwrap());
                for text in [a.series().unwrap(), in_names(&a), a.to_text(Form::X).unwrap()] {
                    let read = k.parse(&text).unwrap();
                    assert!(read.is_equal_to(&a).unwrap(), "{text}");
                    assert!(read.error_valuation() <= a.error_valuation(), "{text}");
                }
            }
        }
    }
}

#[test]
fn frobenius_acts_on_the_unramified_part_of_any_field() {
    for k in [field(3, "x^4 - 3*x^2 + 18"), field(2, "(x^3 + x + 1)^2 - 2*x")] {
        let f = k.residue_degree();
        let power = format!("{}t{}", "frobenius(".repeat(f), ")".repeat(f));
        assert!(k.parse(&format!("{power} - t")).unwrap().is_zero().unwrap());
        let lift = "teichmuller(1 + t)";
        assert!(k.parse(&format!("frobenius({lift}) - {lift}^p")).unwrap().is_zero().unwrap());
        refused(k.parse("frobenius(t + 3^50*pi)"), "outside Q_p(θ)");
    }
}

#[test]
fn a_constructor_over_a_field_has_an_unknown_of_its_own() {
    let k = field(3, "x^2 - 3");
    for text in
        ["Polynomial(K, [-x, 0, 1])", "Polynomial([-pi, 0, 1])", "Pol([1, 0, -3^(1/2)*(-1)])"]
    {
        let g = k.parse_polynomial(text).unwrap();
        let constant = &g.coefficients()[0];
        let square = constant.mul(constant).unwrap().to_string();
        assert_eq!((g.coefficients().len(), square.split(" + O").next()), (3, Some("3")), "{text}");
    }
    refused(k.parse_polynomial("0"), "is zero");
}

#[test]
fn a_file_of_too_many_extensions_is_refused_at_once() {
    let level =
        r#"{"format": "orthopadic/field/1", "p": "3", "polynomial": [0, 1], "extends": {"field": "#;
    let error = Field::from_json(&(level.repeat(999) + "1" + &"}}".repeat(999))).unwrap_err();
    assert!(error.to_string().starts_with("the file is over the limit of 64 extensions"));
    let error = Field::from_json(&(level.repeat(9) + "1" + &"}}".repeat(9))).unwrap_err();
    assert!(error.to_string().starts_with("this is not a JSON object"), "{error}");
}
