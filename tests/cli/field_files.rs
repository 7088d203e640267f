//! The JSON of a field, which later releases have to keep reading.

use orthopadic::Field;
use serde_json::{Value, json};

use crate::shell::Shell;

const TOWER: &str = include_str!("../fixtures/field.json");
const ANALYSIS: &str = include_str!("../fixtures/analysis.json");

#[test]
fn the_pinned_files_are_still_read_and_written() {
    let shell = Shell::new();
    for (pinned, line, shape) in [
        (
            TOWER,
            "construct -p 2 --root-order 7 -e 2 --generator random --seed 1 --precision 8",
            (2, 3),
        ),
        (ANALYSIS, "analyze -p 3 x^4-3x^2+18+O(3^9) --basis", (2, 2)),
    ] {
        let field = Field::from_json(pinned).unwrap();
        assert_eq!((field.ramification_index(), field.residue_degree()), shape);
        let (found, pinned) = (shell.json(line), serde_json::from_str::<Value>(pinned).unwrap());
        pinned
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&found[key], value, "{key}"));
    }
}

#[test]
fn every_kind_of_field_comes_back_from_its_file() {
    let shell = Shell::new();
    for line in [
        "construct -p 7",
        "construct -p 2 -e 5",
        "construct -p 2 -f 1 -e 2",
        "construct -p 3 --unramified t -e 2",
        "construct -p 2^127-1 -f 3 -e 2 --precision 2",
        "construct -p 2 -q 5 -e 3 --basis --generators",
        "construct -p 3 --root-order 13 -e 2",
        "construct -p 3 --unramified t^2+1 --eisenstein x^3+3t --generator 2t+pi+pi^2",
        "construct -p 3 -q 5 -e 3 --generator random --precision 30",
        "analyze -p 3 9x^2-1/3",
        "analyze -p 3 x-5 --precision 4",
        "analyze -p 3 (1+O(3^8))x^2+O(3^7)x+3",
        "analyze -p 3 x^9-135 --method round2",
    ] {
        let written = shell.json(line);
        let field =
            Field::from_json(&written.to_string()).unwrap_or_else(|e| panic!("{line}: {e}"));
        let text = field.to_json().unwrap();
        assert_eq!(Field::from_json(&text).unwrap(), field, "{line}");
        let again: Value = serde_json::from_str(&text).unwrap();
        for key in ["p", "polynomial", "polynomial_precision", "eisenstein", "generator"] {
            assert_eq!(again[key], written[key], "{line}: {key}");
        }
    }
}

#[test]
fn an_edited_file_is_refused() {
    let shell = Shell::new();
    for (pinned, key, value, cause) in [
        (TOWER, "format", json!("orthopadic/field/2"), "later version"),
        (TOWER, "format", json!("orthopadic/cvp/1"), "orthopadic/cvp/1"),
        (TOWER, "format", Value::Null, "no key `format`"),
        (TOWER, "p", json!("6"), "not a prime"),
        (TOWER, "e", json!(3), "`e` is 3"),
        (TOWER, "degree", json!(-1), "`degree`: invalid"),
        (TOWER, "exact", json!(true), "`unramified`"),
        (TOWER, "precision", json!(99_999_999_999u64), "limit"),
        (TOWER, "unramified", json!(["1", "1", "0", "1"]), "`unramified`"),
        (TOWER, "eisenstein", json!(["4", "0", "1"]), "Eisenstein"),
        (TOWER, "eisenstein", Value::Null, "no key `eisenstein`"),
        (TOWER, "generator", Value::Null, "has been changed"),
        (TOWER, "polynomial", json!(["1", "1"]), "degree 6"),
        (TOWER, "polynomial", json!("x^6 + 1"), "list"),
        (ANALYSIS, "f", json!(1), "`f` is 1"),
        (ANALYSIS, "polynomial", json!(["-1", "0", "0", "0", "1"]), "reducible"),
        (ANALYSIS, "polynomial_precision", json!([9]), "each coefficient"),
        (ANALYSIS, "polynomial_precision", json!([i64::MIN, 1, 1, 1, 1]), "limit"),
    ] {
        let mut document: Value = serde_json::from_str(pinned).unwrap();
        document[key] = value;
        shell.write("edited.json", document.to_string());
        shell.refuses("eval --field edited.json x", cause);
    }
    for (text, cause) in [(&TOWER[..TOWER.len() / 2], "truncated"), ("p = 2;", "not a JSON object")]
    {
        shell.write("edited.json", text);
        shell.refuses("eval --field edited.json x", cause);
    }
}

#[test]
fn a_saved_polynomial_keeps_its_precision_wherever_it_is_read() {
    let shell = Shell::new();
    shell.text("construct -p 3 -f 2 -e 2 --precision 1 --seed 1 -o low.json");
    shell.text("analyze -p 3 x^2-7+O(3^3) -o cut.json");
    shell.text("analyze -p 3 x^2-7 --precision 2 -o exact.json");
    shell.text("crypto keygen -p 2 -q 3 -e 2 --seed 1 --public key.json --secret secret.json");
    shell.fails("analyze -p 3 @low.json", 3, "more digits");
    shell.fails("analyze -p 3 @cut.json --precision 10", 3, "3 digits");
    assert_eq!(shell.json("analyze -p 3 @exact.json --precision 10")["precision"], 10);
    assert_eq!(shell.json("analyze -p 2 @key.json")["polynomial_precision"][0], 2);
    assert!(shell.json_ending("analyze --batch low.json", 2)["error"].is_string());
}

#[test]
fn the_pinned_elements_are_still_read() {
    let shell = Shell::new();
    shell.write("element.json", include_str!("../fixtures/element.json"));
    shell.write("lattice.json", include_str!("../fixtures/lattice.json"));
    let field = "-p 3 --poly x^2-3";
    assert_eq!(shell.json(&format!("eval {field} @element.json"))["error_valuation"], "11/2");
    let line = format!("lattice cvp {field} --vectors lattice.json --target @element.json");
    assert_eq!(shell.json(&line)["distance_valuation"], "3/2");
    shell.refuses(&format!("eval {field} @lattice.json"), "2 elements");
}

#[test]
fn a_name_that_could_be_misread_is_refused() {
    let shell = Shell::new();
    shell.text("construct -p 3 -f 2 -e 2 -o K.json");
    shell.write("poly", "x^2 - 3");
    shell.write("pi", "");
    shell.refuses("analyze -p 3 poly", "@poly");
    shell.refuses("eval --field K.json T^2+1", "x, t and pi");
    assert_eq!(shell.json("eval --field K.json pi")["valuation"], "1/2");
    for generator in ["t+p", "t+x", "other"] {
        shell.refuses(&format!("construct -p 3 -f 2 -e 2 --generator {generator}"), "t and pi");
    }
}
