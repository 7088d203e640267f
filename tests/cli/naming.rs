use serde_json::{Value, json};
use sha3::{Digest, Sha3_256};

use crate::shell::{Shell, column};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A release may never change these answers.
#[test]
fn the_canonical_polynomials_are_frozen() {
    let (shell, fixture) = (Shell::new(), include_str!("../fixtures/canonical.jsonl"));
    shell.write("fields.jsonl", fixture);
    let found =
        lines(&shell.text("analyze --batch fields.jsonl --canonical --precision 2 --format json"));
    assert_eq!(found.len(), fixture.lines().count());
    for (found, wanted) in found.iter().zip(lines(fixture)) {
        let canonical = Value::from_iter(wanted["canonical"].as_str().unwrap().split(' '));
        assert_eq!([&found["canonical"], &found["family"]], [&canonical, &wanted["family"]]);
    }
}

#[test]
fn a_list_is_frozen_and_the_same_on_any_threads() {
    let shell = Shell::new();
    let [one, three] =
        [1, 3].map(|k| shell.text(&format!("fields -p 2 -n 8 --threads {k} --format csv")));
    assert_eq!(one, three);
    assert_eq!(format!("{:x}", Sha3_256::digest(one))[..16], *"e677ca16e237ffaf");
}

#[test]
fn a_field_and_each_factor_get_their_names() {
    let shell = Shell::new();
    shell.write(
        "table.csv",
        "label,p,poly\ni,2,x^2 + 1\nsplit,2,x^2 - 1\n,2,x^2 + 9\nother,3,x^2 + 1\n",
    );
    let found = shell.json("analyze -p 2 x^2+17 --canonical --lookup table.csv --precision 6");
    assert_eq!(
        [&found["canonical"], &found["family"]],
        [&json!(["2", "2", "1"]), &json!("2.1.2.2a")]
    );
    assert_eq!(found["canonical_root"]["error_valuation"], "6");
    assert_eq!([&found["matches"], &found["factors"][0]["matches"]], [&json!(["i", "line 4"]); 2]);
    let line = "analyze -p 2 (x^2+1)*(x^3-2) --canonical --lookup table.csv";
    let found = shell.json(line);
    assert!(found.get("canonical").is_none());
    assert_eq!(column(&found["factors"], "family"), json!(["2.1.2.2a", "2.1.3.2a"]));
    assert_eq!(found["factors"][1]["matches"], json!([]));
    assert!(shell.text(line).contains("Factor 1 is in the table as i, line 4"));
    let batch = shell.text("analyze --batch table.csv --canonical --format csv");
    assert!(batch.lines().nth(1).unwrap().contains("x^2 + 2*x + 2,2.1.2.2a"));
    shell.write("bad.csv", "label,p,poly\ni,2,x^2 +\n");
    shell.refuses("analyze -p 2 x^2+1 --lookup bad.csv", "line 2");
    shell.refuses("analyze -p 2 x^2+1 --lookup missing.csv", "missing.csv");
}

#[test]
fn too_few_digits_get_the_number_that_would_do() {
    let shell = Shell::new();
    shell.fails("analyze -p 2 x^2+2+O(2^2) --canonical", 3, "4 digits of each coefficient");
    shell.fails("analyze -p 2 (x^2+2)*(x+1)+O(2^3) --canonical", 3, "factor 2");
    assert_eq!(
        shell.json("analyze -p 2 x^2+2+O(2^4) --canonical")["canonical"],
        json!(["2", "0", "1"])
    );
}

#[test]
fn ramification_has_the_finer_invariants_that_the_digits_determine() {
    let shell = Shell::new();
    let found = shell.json("analyze -p 2 x^6+2*x+2 --ramification");
    assert_eq!(
        [&found["visible_slopes"], &found["inseparability"]],
        [&json!(["4/3"]), &json!([1, 0])]
    );
    assert_eq!(found["residual_polynomials"], json!([["1", "0", "1", "0", "1"], ["1", "1"]]));
    assert_eq!(shell.json("analyze -p 2 x^2+x+1 --ramification")["inseparability"], json!([0]));
}

#[test]
fn fields_lists_counts_and_refuses() {
    let shell = Shell::new();
    shell.text("fields -p 3 --degree 3 -o cubics.jsonl");
    let rows = lines(&shell.read("cubics.jsonl"));
    let again = lines(&shell.text("analyze --batch cubics.jsonl --canonical --format json"));
    assert_eq!(
        (rows.len(), column(&json!(rows), "poly")),
        (10, column(&json!(again), "canonical"))
    );
    assert_eq!(shell.json("fields -p 2 --degree 4 -e 4 --discriminant 11 --count")["count"], 20);
    assert_eq!(shell.text("fields -p 2 --degree 4 --discriminant 7 --format json"), "");
    assert!(
        shell
            .text("fields -p 5 --degree 2 -e 2")
            .ends_with("Q_5 has 2 fields of degree 2 with e = 2, up to isomorphism.\n")
    );
    shell.refuses("fields -p 2 --degree 32", "--discriminant");
    shell.refuses("fields -p 2 --degree 0", "at least 1");
    shell.refuses("fields -p 2 --degree 6 -e 4", "does not divide");
    shell.refuses("fields -p 6 --degree 2", "not a prime");
}
