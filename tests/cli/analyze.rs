use std::fs::File;

use serde_json::json;

use crate::shell::{Shell, column};

#[test]
fn a_field_has_its_invariants_and_basis() {
    let found = Shell::new().json("analyze -p 3 x^4-3x^2+18 --basis");
    for (key, value) in
        [("degree", 4), ("e", 2), ("f", 2), ("index", 2), ("discriminant_valuation", 2)]
    {
        assert_eq!(found[key], value, "{key}");
    }
    assert_eq!(found["uniformizer"], json!(["0", "1"]));
    assert_eq!(found["frame"], json!([{"valuation": "1/2", "polynomial": ["0", "1"]}]));
    let mut valuations = column(&found["basis"], "valuation").as_array().unwrap().clone();
    valuations.sort_by_key(ToString::to_string);
    assert_eq!(valuations, ["0", "0", "1/2", "1/2"]);
}

#[test]
fn a_reducible_polynomial_has_factors_and_no_field() {
    let found = Shell::new().json("analyze -p 5 (x^2+1)*(x^2-5)^2 --precision 3 --basis");
    assert_eq!(column(&found["factors"], "multiplicity"), json!([1, 1, 2]));
    let mut factors = column(&found["factors"], "polynomial").as_array().unwrap().clone();
    factors.sort_by_key(ToString::to_string);
    assert_eq!(factors, [json!(["120", "0", "1"]), json!(["57", "1"]), json!(["68", "1"])]);
    assert!(["e", "index", "basis", "uniformizer"].iter().all(|key| found.get(key).is_none()));
}

#[test]
fn round_2_agrees() {
    let shell = Shell::new();
    let [om, round2] =
        ["om", "round2"].map(|m| shell.json(&format!("analyze -p 3 x^9-135 --method {m}")));
    assert_eq!((&om["index"], &round2["index"]), (&json!(12), &json!(12)));
    assert_eq!(om["discriminant_valuation"], round2["discriminant_valuation"]);
    shell.refuses("analyze -p 3 x^9-135 --method round2 --basis", "--method om");
    shell.refuses("analyze -p 3 2x^2-1 --method round2", "monic");
    shell.refuses("analyze -p 3 x^2-3+O(3^9) --method round2", "exact");
}

#[test]
fn a_polynomial_is_text_a_file_or_stdin() {
    let (shell, expected) = (Shell::new(), json!(["3", "0", "-1"]));
    shell.write(
        "f",
        "# a field\r\n3 - x^2\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    for line in ["-p 3 -x^2+3", "-x^2+3 -p3", "-p 3 -1*x^2+3", "-p 3 [3,0,-1]", "-p 3 @f"] {
        assert_eq!(shell.json(&format!("analyze {line}"))["polynomial"], expected, "{line}");
    }
    let mut command = shell.command("analyze -p 3 -");
    let done = command.stdin(File::open(shell.path("f")).unwrap()).output().unwrap();
    assert!(done.stdout.starts_with(b"F(x) = -x^2 + 3\n"));
}

#[test]
fn a_list_that_looks_reversed_gets_a_warning() {
    let done = Shell::new().ends("analyze -p 3 [1,0,-3,0,18]", 0);
    assert!(String::from_utf8(done.stderr).unwrap().contains("reversed"));
    assert!(done.stdout.starts_with(b"F(x) = 18*x^4 - 3*x^2 + 1\n"));
}

#[test]
fn too_few_digits_are_status_3() {
    let shell = Shell::new();
    shell.fails("analyze -p 3 x^2+O(3^20)", 3, "digits");
    shell.fails("analyze -p 5 x^2+1+O(5^3) --precision 4", 3, "digits");
    assert_eq!(
        shell.json("analyze -p 3 x^2+3+O(3^20)")["polynomial_precision"],
        json!([20, null, null])
    );
}

#[test]
fn bad_input_is_named() {
    let (shell, nested) = (Shell::new(), format!("{}x{}", "(".repeat(20_000), ")".repeat(20_000)));
    for (text, cause) in [
        ("0", "zero"),
        ("7", "constant"),
        ("x^2+y", "`y`"),
        ("x^2+", "ends"),
        ("x^2/0", "zero"),
        ("x^99999999999+3", "limit"),
        ("x^2+9^9^9^9", "limit"),
        ("x^2+3+O(5^3)", "p = 3"),
        ("@missing", "missing"),
        (&nested, "nesting"),
    ] {
        shell.refuses(&format!("analyze -p 3 {text}"), cause);
    }
    shell.refuses("analyze -p 9 x^2+3", "not a prime");
    shell.refuses("analyze x^2+3", "--prime");
}

#[test]
fn the_plot_shows_each_level() {
    let shell = Shell::new();
    shell.text("analyze -p 5 (x^2+5)^2+500x --plot deep.svg");
    let svg = shell.read("deep.svg");
    for label in [
        "Level 1: φ = x<",
        "slope −1/2: e = 2, f = 1 (multiplicity 2)",
        "slope −7/4: e = 2, f = 1<",
    ] {
        assert!(svg.contains(label), "{label}");
    }
    for text in ["x", "x^3", "2x-1", "x^2+x+1", "x^64-1", "x^2+2+O(2^9)"] {
        shell.text(&format!("analyze -p 2 {text} --plot edge.svg"));
        let svg = shell.read("edge.svg");
        assert!(
            svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"),
            "{text}"
        );
    }
    shell.refuses("analyze -p 5 x^2+ --plot deep.svg", "ends");
    shell.refuses("analyze -p 5 x^2+5 --plot deep.png", ".svg");
    shell.refuses("analyze -p 5 x^2+5 --plot deep.svg -o deep.svg", "same file");
    assert_eq!(shell.read("deep.svg"), svg);
}
