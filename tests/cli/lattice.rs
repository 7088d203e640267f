//! `eval`, `check` and `lattice`, mostly in the paper's example over Q_3.

use serde_json::json;

use crate::shell::{Shell, column};

fn example() -> Shell {
    let shell = Shell::new();
    shell.text("construct -p 3 --unramified t^2+1 --eisenstein x^2-3 -o K.json");
    shell
}

#[test]
fn eval_gives_what_is_asked_for() {
    let shell = Shell::new();
    let found = shell
        .json("eval -p 3 --poly x^2-3 1/(1+x) --norm --trace --charpoly --coordinates --residue");
    let expected = json!({
        "format": "orthopadic/element/1", "p": "3", "degree": 2, "field_id": "01daa2231e8dbe35",
        "element": ["-1/2", "1/2"], "valuation": "0", "coordinates": ["-1/2", "1/2"],
        "norm": "-1/2", "trace": "-1", "charpoly": ["-1/2", "1", "1"], "residue": ["1"],
    });
    assert_eq!(found, expected);
    assert_eq!(shell.json("eval -p 3 --poly x^2-3 -x^2+3")["valuation"], "inf");
    assert_eq!(shell.json("eval -p 5 --poly x 2 --teichmuller 3")["teichmuller"], json!(["57"]));
}

#[test]
fn an_inexact_element_states_its_error() {
    let shell = Shell::new();
    let found = shell.json("eval -p 3 --poly x^2-3 x*(1+O(3^4))");
    assert_eq!((&found["error_valuation"], &found["precision"]), (&json!("9/2"), &json!(4)));
    assert!(shell.text("eval -p 3 --poly x^2-3 x*(1+O(3^4))").starts_with("a = x + O(3^(9/2))\n"));
    let zero = shell.ends("eval -p 3 --poly x^2-3 81 --precision 4", 3);
    assert!(zero.stdout.starts_with(b"a = O(3^4)\n"));
}

#[test]
fn check_answers_with_its_status() {
    let shell = example();
    let yes = shell.json("check --field K.json 1 t pi -t*pi");
    assert_eq!(
        (&yes["orthogonal"], &yes["valuations"]),
        (&json!(true), &json!(["0", "0", "1/2", "1/2"]))
    );
    let no = shell.json_ending("check --field K.json 1 x x^2 x^3", 1);
    let witness = no["witness"].as_array().unwrap().iter().map(|c| c.as_str().unwrap());
    let combination = format!("[{}]", witness.collect::<Vec<_>>().join(","));
    assert_eq!(shell.json(&format!("eval --field K.json {combination}"))["valuation"], "1/2");
}

#[test]
fn the_three_lattice_problems() {
    let shell = example();
    let full = shell.json("lattice orthogonalize --field K.json 1 x x^2 x^3 x+1");
    assert_eq!((&full["rank"], &full["escape_valuation"]), (&json!(4), &json!("-1/2")));
    assert_eq!(column(&full["basis"], "valuation"), json!(["0", "0", "1/2", "1/2"]));
    assert_eq!(shell.json("lattice lvp --field K.json 1 x x^2")["valuation"], "1/2");
    assert_eq!(shell.json("lattice lvp --field K.json 1 x")["valuation"], "1");
    assert_eq!(
        shell.json("lattice cvp --field K.json 1 x --target x^2")["distance_valuation"],
        "1/2"
    );
    let member = shell.json("lattice cvp --field K.json 1 x --target -x/2+5");
    assert_eq!(
        (&member["distance_valuation"], &member["coefficients"]),
        (&json!("inf"), &json!(["5", "-1/2"]))
    );
}

#[test]
fn one_commands_basis_is_anothers_vectors() {
    let shell = example();
    for flags in ["", "--precision 9"] {
        shell.text(&format!("lattice orthogonalize --field K.json 1 x x^2 -o basis.json {flags}"));
        assert_eq!(
            shell.json("check --field K.json --vectors basis.json")["valuations"],
            json!(["0", "0", "1/2"])
        );
    }
    shell.text("analyze -p 3 x^9-135 --basis -o L.json");
    assert_eq!(shell.json("check --field L.json --vectors L.json")["orthogonal"], true);
}

#[test]
fn every_command_has_every_format() {
    let shell = example();
    for line in [
        "construct -p 3 --unramified t^2+1 --eisenstein x^2-3",
        "analyze -p 3 x^4-4x^2+16 --basis",
        "eval --field K.json pi",
        "check --field K.json 1 x",
        "lattice orthogonalize --field K.json 1 x",
        "lattice lvp -p 3 --poly x^4-4x^2+16 1 x",
        "lattice cvp --field K.json 1 x --target x^2",
    ] {
        for (file, definition) in [
            ("out.gp", "\nF = Polrev([16, 0, -4, 0, 1], 'x);\n"),
            ("out.sage", "\nF = _polynomial(\"16, 0, -4, 0, 1\", \"x\")\n"),
            ("out.m", "\nF := Polynomial([Rationals() | 16, 0, -4, 0, 1]);\n"),
        ] {
            shell.text(&format!("{line} -o {file}"));
            assert!(shell.read(file).contains(definition), "{line}: {}", shell.read(file));
        }
        assert!(shell.read("out.sage").contains("K = K0.extension("), "{line}");
    }
}

#[test]
fn bad_input_is_named() {
    let shell = example();
    shell.write("empty", "");
    shell.write("broken", "1\nx\n\nx^2 +* 3\n");
    for (line, cause) in [
        ("eval -p 5 --poly x^3-1 x", "degrees 1, 2"),
        ("eval -p 5 --poly x^3-1 x", "--factor"),
        ("eval -p 3 --poly x^2+1 1/(x^2+1)", "zero"),
        ("eval -p 3 --poly x^2+1 (x+5)^(10^15)", "limit"),
        ("eval -p 3 x", "--poly"),
        ("eval --field K.json -p 3 x", "cannot be used with"),
        ("check --field K.json", "VECTOR"),
        ("check --field K.json 1 x^", "vector 2"),
        ("lattice lvp --field K.json --vectors empty", "no vectors"),
        ("lattice lvp --field K.json --vectors broken", "line 4"),
        ("lattice lvp --field K.json --vectors missing", "missing"),
        ("lattice lvp --field K.json 0", "zero"),
        ("lattice lvp --field K.json 1 --precision 0", "at least 1"),
        ("lattice cvp --field K.json 1 --target (", "--target"),
        ("lattice cvp --field - --vectors - --target 1", "stdin"),
    ] {
        shell.refuses(line, cause);
    }
}
