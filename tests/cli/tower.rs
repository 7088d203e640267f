//! Computing in θ and π, the tower of any field, and the field of one factor.

use serde_json::json;

use crate::shell::Shell;

const QUARTIC: &str = "-p 3 --poly x^4-3x^2+18";

#[test]
fn text_answers_in_the_letters_of_the_question() {
    let shell = Shell::new();
    shell.text("construct -p 2 -q 3 --eisenstein x^2+2x+2 -o K.json");
    let first_line = |rest: &str| {
        shell.text(&format!("eval --field K.json {rest}")).lines().next().unwrap().to_string()
    };
    assert_eq!(first_line("t*pi^2"), "a = -2*t*pi - 2*t");
    assert_eq!(first_line("x^2"), "a = x^2");
    assert_eq!(first_line("x --form tower"), "a = pi + t");
    assert_eq!(first_line("t+pi --form x"), "a = x");
    assert_eq!(first_line("1/(1+pi) --precision 3"), "a = -pi - 1 + O(2^3)");
    assert_eq!(first_line("frobenius(t)"), "a = -t - 1");
    assert_eq!(first_line("teichmuller(t+pi+2) --precision 5"), "a = t + O(2^5)");
    assert_eq!(shell.json("eval --field K.json t+pi")["element"], json!(["0", "1"]));
}

#[test]
fn the_key_tower_has_e_lists_of_f_numbers_and_reads_back() {
    let shell = Shell::new();
    shell.text("construct -p 2 -q 5 --eisenstein x^3+2 -o K.json");
    let found = shell.json("eval --field K.json t^2*pi/3 --form tower");
    let zeros = json!(["0", "0", "0", "0"]);
    assert_eq!(found["tower"], json!([zeros, ["0", "0", "1/3", "0"], zeros]));
    assert!(found.get("element").is_none() && found.get("error_valuation").is_none());

    shell.text("eval --field K.json 1/(t+pi)+O(pi^20) --form tower -o a.json");
    let again = shell.json("eval --field K.json @a.json --form tower");
    assert_eq!(again, serde_json::from_str::<serde_json::Value>(&shell.read("a.json")).unwrap());
    assert_eq!(again["error_valuation"], "20/3");

    // The field of the same F has other θ and π.
    shell.text("analyze --field K.json --tower -o F.json");
    shell.refuses("eval --field F.json @a.json", "another tower");
    shell.write("short.json", r#"{"tower": [["1", "0", "0", "0"]]}"#);
    shell.ends("eval --field K.json @short.json", 2);
}

#[test]
fn a_large_residue_degree_costs_no_conversion() {
    let shell = Shell::new();
    shell.text("construct -p 2 -q 10067 --eisenstein x^2+2 --precision 16 -o K.json");
    let found = shell.json("eval --field K.json (1+t^9000*pi)*(1-t^9000*pi) --form tower");
    assert_eq!(found["tower"][0][0], "1");
    assert_eq!(found["tower"][0][18000 - 10067], "2");
    let text = shell.text("eval --field K.json 1/(1+t^777+pi) --precision 16");
    assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
}

#[test]
fn precision_is_worked_to_and_not_cut() {
    let shell = Shell::new();
    for (expression, valuation) in
        [("(1+x)^(10^40)/3^30", "-30"), ("(1/(1+t)-1/(1+t+3^45))/3^45", "0"), ("2^(10^30)", "0")]
    {
        let found = shell.json(&format!("eval {QUARTIC} {expression} --precision 25"));
        assert_eq!((&found["valuation"], &found["precision"]), (&json!(valuation), &json!(25)));
    }
    shell.ends(&format!("eval {QUARTIC} 3^30*x --precision 25"), 3);
    assert_eq!(shell.json("eval -p 5 1/3 --precision 3")["element"], json!(["42"]));
    shell.ends("eval -p 5 x+1", 2);
}

#[test]
fn any_field_shows_its_tower() {
    let shell = Shell::new();
    let found = shell.json("analyze -p 3 x^4-3x^2+18 --tower --precision 8");
    assert_eq!(found["pi"], found["uniformizer"]);
    assert_eq!(found["eisenstein"][2], json!(["1"]));
    let in_t = |list: &serde_json::Value| {
        let terms = list.as_array().unwrap().iter().enumerate();
        terms
            .map(|(i, c)| format!("({})*t^{i}", c.as_str().unwrap()))
            .fold("0".to_string(), |a, b| a + "+" + &b)
    };
    let g = [0, 1].map(|j| in_t(&found["eisenstein"][j]));
    for zero in [in_t(&found["unramified"]), format!("pi^2+({})*pi+{}", g[1], g[0])] {
        let small = shell.json(&format!("eval {QUARTIC} 3^7*pi+{zero} --precision 8"));
        assert_eq!(small["valuation"], "15/2", "{zero}");
    }
    assert!(shell.text("analyze -p 3 x^4-3x^2+18 --format sage").contains("K0.extension"));
    shell.ends("analyze -p 3 x^4-3x^2+18+O(3^9) --tower", 3);
}

#[test]
fn one_factor_is_a_field_with_exact_valuations() {
    let shell = Shell::new();
    let valuation =
        |field: &str| shell.json(&format!("eval {field} (x+2)^300"))["valuation"].clone();
    shell.text("analyze -p 5 x^2+1 -o both.json");
    shell.text("analyze -p 5 x^2+1 --factor 1 -o first.json");
    assert_eq!(valuation("-p 5 --poly x^2+1 --factor 1"), "300");
    assert_eq!(valuation("--field first.json"), "300");
    assert_eq!(valuation("--field both.json --factor 2"), "0");
    let lifted = shell.json("analyze --field first.json --precision 100");
    assert_eq!(
        lifted["factors"][0],
        shell.json("analyze -p 5 x^2+1 --precision 100")["factors"][0]
    );
    for line in
        ["--field both.json", "--field both.json --factor 3", "--field first.json --factor 2"]
    {
        shell.refuses(&format!("eval {line} x"), "factor");
    }
    shell
        .write("edited.json", shell.read("first.json").replace(r#""factor": 1"#, r#""factor": 2"#));
    shell.ends("eval --field edited.json x", 2);
}
