use serde_json::json;

use crate::shell::Shell;

#[test]
fn a_field_has_its_breaks_and_automorphisms_in_each_format() {
    let (shell, line) = (Shell::new(), "analyze -p 2 x^4+1 --ramification --automorphisms");
    let found = shell.json(&format!("{line} --plot polygon.svg"));
    let breaks =
        json!([{"lower": "1", "upper": "1", "count": 2}, {"lower": "3", "upper": "2", "count": 1}]);
    assert_eq!([&found["breaks"], &found["automorphisms"]], [&breaks, &json!(4)]);
    assert_eq!(found["galois"], true);
    assert!(shell.read("polygon.svg").contains("Ramification polygon"));
    assert_eq!(shell.text(&format!("{line} --format csv")), "lower,upper,count\n1,1,2\n3,2,1\n");
    assert!(shell.text(line).contains("It has 4 automorphisms, so it is Galois."));
    assert_eq!(shell.json("analyze -p 2 x^2+x+1 --ramification")["breaks"], json!([]));
    assert!(shell.json("analyze -p 2 x^2-1 --automorphisms").get("galois").is_none());
    shell.refuses(&format!("{line} --method round2"), "--method om");
}

#[test]
fn a_batch_gets_columns_for_both() {
    let shell = Shell::new();
    shell.write("table.csv", "label,p,poly\ncubic,3,x^3 - 3\nsplit,5,x^2 - 1\n");
    let line = "analyze --batch table.csv --ramification --automorphisms";
    let table = shell.text(&format!("{line} --format csv"));
    let rows: Vec<_> = table.lines().collect();
    assert!(
        rows[0].ends_with("index,automorphisms,galois,breaks,visible_slopes,inseparability,error")
    );
    assert!(rows[1].contains(",1,false,\"[[3/2, 3/2, 2]]\",") && rows[2].ends_with(",,,,,,"));
    assert!(shell.text(line).contains("1 automorphism; lower [3/2], upper [3/2], counts [2]"));
}

#[test]
fn isomorphic_keeps_the_root_that_it_has_always_given() {
    let root = |line: &str| {
        let found = Shell::new().json(&format!("isomorphic {line} --precision 1"));
        found["element"].as_array().unwrap().iter().filter_map(|c| c.as_str()).collect::<String>()
    };
    assert_eq!(root("-p 5 (x^2+2)^12+5 ((x+1)^2+2)^12+5"), "440103010401010000000104");
    assert!(root("-p 2 x^65+x^18+1 x^65+x^32+1").starts_with("000000101000100010001011101"));
    Shell::new().ends("isomorphic -p 5 (x^2+2)^12+5 (x^2+2)^12+5*x", 1);
}

#[test]
fn isomorphic_gives_a_root_or_says_no() {
    let shell = Shell::new();
    let found = shell.json("isomorphic -p 2 x^2+1 y^2-2*y+10 --precision 5");
    assert_eq!((&found["isomorphic"], &found["error_valuation"]), (&json!(true), &json!("5")));
    assert!([json!(["1", "3"]), json!(["1", "29"])].contains(&found["element"]));
    assert_eq!(shell.json_ending("isomorphic -p 2 x^2-2 -x^2-6", 1)["isomorphic"], false);
    shell.text("construct -p 2 -q 3 --eisenstein x^2+2*x+2 -o K.json");
    assert_eq!(shell.json("isomorphic @K.json x^4-x^2+1")["isomorphic"], true);
    shell.refuses("isomorphic -p 3 @K.json x^2-3", "over Q_2, not Q_3");
    shell.refuses("isomorphic -p 5 x^2+1 x^2-5", "reducible");
    shell.refuses("isomorphic x^2+1 x^2-5", "-p");
    shell.fails("isomorphic -p 3 x^2-3 x^2-12+O(3^5)", 3, "--precision");
}

#[test]
fn expressions_call_sqrt_log_and_exp() {
    let shell = Shell::new();
    assert_eq!(shell.json("eval -p 5 log(exp(5/7))*7 --precision 30")["element"], json!(["5"]));
    assert_eq!(shell.json("eval -p 2 --poly x^2-2 sqrt(8)")["element"], json!(["0", "2"]));
    shell.refuses("eval -p 3 sqrt(-1)", "extend");
    shell.refuses("eval -p 2 exp(2)", "above 1");
}
