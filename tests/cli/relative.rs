use serde_json::json;

use crate::shell::Shell;

/// A shell that holds K = Q_2(a), with a^2 = −1, and its extension by a root of g.
fn with_extension(g: &str) -> Shell {
    let shell = Shell::new();
    shell.text("extend -p 2 a^2+1 -o K.json");
    shell.text(&format!("extend --field K.json {g} -o L.json"));
    shell
}

#[test]
fn eval_and_analyze_go_down_to_the_base() {
    let shell = with_extension("b^3-(1+x)");
    let found = shell.json("eval --field L.json b --over base --norm --trace --precision 5");
    assert_eq!(found["relative_norm"]["element"], json!(["1", "1"]));
    assert_eq!(found["relative_trace"]["element"], json!([]));
    let found = shell.json("analyze --field L.json --over base --automorphisms");
    let facts = ["degree", "e", "discriminant_valuation", "automorphisms"];
    assert_eq!(facts.map(|key| found["relative"][key].as_u64()), [3, 3, 2, 1].map(Some));
    shell.refuses("eval -p 2 --poly x^2+1 x --over base --norm", "has no base");
}

#[test]
fn the_pi_of_the_base_has_a_name_of_its_own() {
    let shell = with_extension("y^2-pi");
    assert_eq!(shell.json("eval --field L.json y^2-base_pi")["valuation"], "inf");
    let misread = shell.ends("eval --field L.json y^2-pi", 0);
    assert!(String::from_utf8_lossy(&misread.stderr).contains("`base_pi`"));
}
