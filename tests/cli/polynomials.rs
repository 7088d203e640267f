//! `roots`, `factor` and `extend`.

use orthopadic::Field;
use serde_json::json;

use crate::shell::{Shell, column};

const RAMIFIED: &str = "-p 3 --poly b^2-3";

#[test]
fn the_unknown_is_the_name_that_the_field_lacks() {
    let shell = Shell::new();
    let count =
        |rest: &str| shell.json(&format!("roots {rest}"))["roots"].as_array().unwrap().len();
    for g in ["y^2-b^2", "x^2-pi^2", "t^2-3", "b^2-3", "[-3,0,1]", "[-pi^2,0,1]"] {
        assert_eq!(count(&format!("{RAMIFIED} {g}")), 2, "{g}");
    }
    assert_eq!(count(&format!("{RAMIFIED} [[0,1],[1]]")), 1);
    assert_eq!(count("-p 7 polcyclo(3)"), 2);
    assert_eq!(count("-p 7 -x^2+p"), 0);
    shell.refuses(&format!("roots {RAMIFIED} y^2-z"), "two unknowns");
    shell.refuses("roots -p 3 y^2-x", "two unknowns");
    shell.refuses(&format!("roots {RAMIFIED} t^2-pi"), "no unknown");
    shell.refuses(&format!("roots {RAMIFIED} 0"), "is zero");
    shell.refuses(&format!("roots {RAMIFIED} y-y"), "zero");
    shell.refuses(&format!("roots {RAMIFIED} b/y+1"), "divisor");
    shell.fails(&format!("roots {RAMIFIED} y^2+O(3^20)"), 3, "not determined");
}

#[test]
fn a_small_root_gets_the_digits_of_its_valuation() {
    let shell = Shell::new();
    let roots = &shell.json("roots -p 5 y^2-y+5^70 --precision 3")["roots"];
    let mut found = column(roots, "valuation").as_array().unwrap().clone();
    found.sort_by_key(ToString::to_string);
    assert_eq!(found, [json!("0"), json!("70")]);
    let vague = shell.json("roots -p 5 y^2-y+O(5^30)");
    assert!(column(&vague["roots"], "valuation").as_array().unwrap().contains(&json!(">= 20")));
}

#[test]
fn factors_have_their_shapes_and_coefficients() {
    let shell = Shell::new();
    let found = shell.json(&format!("factor {RAMIFIED} (y-b)^2*(y^2+1)*(y^2-b) --form tower"));
    let shapes = ["degree", "e", "multiplicity"].map(|key| column(&found["factors"], key));
    assert_eq!(shapes, [json!([1, 2, 2]), json!([1, 1, 2]), json!([2, 1, 1])]);
    assert_eq!(found["factors"][0]["polynomial"], json!([[["0"], ["-1"]], [["1"], ["0"]]]));
}

#[test]
fn an_extension_is_saved_with_its_names() {
    let shell = Shell::new();
    shell.refuses(&format!("extend {RAMIFIED} y^4-1"), "--choose");
    shell.text(&format!("extend {RAMIFIED} y^4-1 --choose 3 -o L.json"));
    shell.text("extend --field L.json z^2-y*b -o M.json");
    let found = shell.json("eval --field M.json z^4+4 --precision 90");
    assert_eq!((&found["element"], &found["error_valuation"]), (&json!(["1"]), &json!("90")));
    shell.refuses("eval --field M.json w", "z, y, b");
    shell.write("edited.json", shell.read("M.json").replace("z^2-y*b", "z^2-y*b-1"));
    shell.refuses("eval --field edited.json z", "changed");
}

#[test]
fn the_pinned_extensions_still_open() {
    for (text, zero) in [
        (include_str!("../fixtures/exact-extension.json"), "a^2 - 2*w"),
        (include_str!("../fixtures/splitting-field.json"), "r^3 - u"),
    ] {
        let one = Field::from_json(text).unwrap().at(60).parse(&format!("1 + {zero}")).unwrap();
        assert_eq!(one.in_x().unwrap().to_string(), "1");
        assert!(one.error_valuation() >= 60.into());
    }
}

#[test]
fn a_doubtful_unknown_gets_a_warning_and_latex_shows_a_factor_as_a_polynomial() {
    let shell = Shell::new();
    let warning = |line: &str| String::from_utf8(shell.ends(line, 0).stderr).unwrap();
    assert!(warning("roots -p 3 --poly x^2-3 t^2-x").contains("`x` was taken for the unknown"));
    assert!(warning("extend -p 3 t^2-3").contains("is not the root"));
    assert_eq!(warning("roots -p 3 --poly x^2-3 x^2-pi"), "");
    let latex = shell.text("factor -p 3 --poly x^2-3 y^2-x --format latex");
    assert!(latex.contains("F_{1} &= y^{2} + (0)y + (-x)"), "{latex}");
}
