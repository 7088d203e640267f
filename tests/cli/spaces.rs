//! Lattices in normed spaces that are given by a matrix.

use serde_json::json;

use crate::shell::{Shell, column};

#[test]
fn the_norm_decides_what_is_orthogonal() {
    let shell = Shell::new();
    assert_eq!(shell.json("check -p 3 [1,1] [1,2]")["orthogonal"], true);
    let weighted = shell.json_ending("check -p 3 --weights -1,1/2 [1,1] [1,2]", 1);
    assert_eq!(
        (&weighted["valuations"], &weighted["witness"]),
        (&json!(["-1", "-1"]), &json!(["-1", "1"]))
    );
    shell.write("norm", "1 1\n1 2\n");
    let based = shell.json("check -p 3 --weights -1,1/2 --norm-basis norm [1,1] [3,6]");
    assert_eq!(based["valuations"], json!(["-1", "3/2"]));
    assert_eq!(based["norm_basis"], json!([["1", "1"], ["1", "2"]]));
}

#[test]
fn one_lattice_gives_others() {
    let shell = Shell::new();
    let elements = |line: &str| column(&shell.json(line)["basis"], "element");
    let form = json!([["1", "1", "35/4"], ["0", "3", "-1/4"]]);
    assert_eq!(elements("lattice hermite -p 3 [1,-2,9;0,6,-1/2]"), form);
    assert_eq!(elements("lattice hermite -p 3 --columns [1,0;-2,6;9,-1/2]"), form);
    assert_eq!(elements("lattice hermite -p 3 --poly x^3-3 [1,-2,9;0,6,-1/2]"), form);
    assert_eq!(
        elements("lattice complement -p 3 [3,1,2]"),
        json!([["1", "0", "0"], ["0", "0", "1"]])
    );
    let dual = shell.json("lattice dual -p 3 --weights 0,1/2 [1,0;0,9]");
    assert_eq!(column(&dual["basis"], "element"), json!([["0", "1/9"], ["1", "0"]]));
    assert_eq!(column(&dual["basis"], "valuation"), json!(["-5/2", "0"]));
    assert_eq!(dual["weights"], json!(["0", "-1/2"]));
    assert_eq!(
        shell.json("lattice cvp -p 3 [1,2,0] [0,3,1] --target [1,5,10]")["distance_valuation"],
        "3"
    );
}

#[test]
fn two_lattices_are_added_met_and_compared() {
    let shell = Shell::new();
    let valuations = |line: &str| column(&shell.json(line)["basis"], "valuation");
    assert_eq!(valuations("lattice sum -p 3 [1,2] --other [1,5]"), json!(["0", "1"]));
    assert_eq!(valuations("lattice intersect -p 3 [1,0;0,9] --other [1,1]"), json!(["2"]));
    assert_eq!(shell.json("lattice intersect -p 3 [1,0] --other [1,1]")["rank"], 0);
    shell.write("other", "3,6\n9,45\n");
    for flags in ["", "--precision 4"] {
        let found = shell.json(&format!("lattice compare -p 3 [1,0;0,1] --other other {flags}"));
        let keys = ["contains", "contained", "equal", "divisors"].map(|key| found[key].clone());
        assert_eq!(json!(keys), json!([true, false, false, [1, 3]]));
    }
    shell.fails("lattice compare -p 3 [1,0;0,1] --other other --precision 3", 3, "not determined");
    assert!(shell.text("lattice compare -p 3 [1,0] --other [0,1]").starts_with("Neither"));
}

#[test]
fn a_saved_basis_keeps_its_zeros_and_its_digits() {
    let shell = Shell::new();
    for given in ["[1,2,0] [1,5,0]", "[1,2,0] [1,5,0] --precision 4", "[1,2+O(3^5),0] [1,5,0]"] {
        shell.text(&format!("lattice orthogonalize -p 3 {given} -o basis.json"));
        let [first, again] = [given, "--vectors basis.json"]
            .map(|vectors| shell.json(&format!("lattice lvp -p 3 {vectors}")));
        assert_eq!(first["element"], json!(["0", "3", "0"]));
        assert_eq!(
            (&first["element"], &first["precision"]),
            (&again["element"], &again["precision"])
        );
    }
    let program = shell.text("lattice hermite -p 3 [1,2] [1,5] --format gp");
    assert!(program.replace(['\n', ' '], "").contains("M=Mat([[1,2],[0,3]]~)"), "{program}");
}

#[test]
fn bad_input_is_named() {
    let shell = Shell::new();
    for (line, cause) in [
        ("lattice lvp -p 3 [1,2] [1,2,3]", "row 2"),
        ("lattice lvp -p 3 --weights 0,1 [1,2,3]", "3 weights"),
        ("lattice lvp -p 3 --weights 0,10^9 [1,2]", "limit"),
        ("lattice lvp -p 3 --norm-basis [1,2;2,4] [1,0]", "singular"),
        ("lattice lvp -p 3 --norm-basis [1,2] [1,0]", "2 rows"),
        ("lattice lvp -p 3 x+1 x^2", "--poly"),
        ("lattice lvp -p 4 [1,2]", "prime"),
        ("lattice lvp -p 3 --poly x^2-3 --weights 0,1 1", "cannot be used with"),
        ("lattice dual -p 3 --poly x^2+1 1+x", "no dual within its span"),
        ("lattice cvp -p 3 [1,2] --target [1]", "--target"),
        ("lattice sum -p 3 [1,2] --other [1,2,3]", "--other"),
    ] {
        shell.refuses(line, cause);
    }
    shell.fails("lattice orthogonalize -p 3 [1,2] [1,2+3^9] --precision 5", 3, "rank");
    shell.fails("lattice intersect -p 3 [1,2] --other [1,2] --precision 5", 3, "not determined");
}

#[test]
fn vectors_in_t_and_pi_stay_exact_in_a_large_field() {
    let shell = Shell::new();
    shell.text("construct -p 2 -q 1019 --eisenstein x^3-2 --precision 8 -o K.json");
    let given = "--field K.json 1+t 1+t+pi*t^900 3+3*t+pi*t^900 --form tower";
    shell.text(&format!("lattice orthogonalize {given} -o basis.json"));
    let found =
        shell.json("lattice sum --field K.json --vectors basis.json --other [pi^2] --form tower");
    assert_eq!(column(&found["basis"], "valuation"), json!(["0", "1/3", "2/3"]));
    let second = &found["basis"][1];
    assert_eq!(second["tower"][1][900].as_str().unwrap().trim_start_matches('-'), "1");
    assert!(second.get("element").or(second.get("error_valuation")).is_none());
    // The generators are in x, and only the target calls for the tower.
    let closest = shell.text("lattice cvp --field K.json 1 x --target 2^30*pi^2+t+pi");
    assert!(closest.contains("(v = 92/3)"), "{closest}");
    assert!(shell.text("check --field K.json t^900 pi").contains("t^900"));
    shell.refuses("lattice lvp -p 3 [1,2] --form tower", "--form");
}

#[test]
fn any_field_writes_its_lattices_in_either_form() {
    let (shell, field) = (Shell::new(), "-p 3 --poly x^4-3*x^2+18");
    let found = shell.json(&format!("lattice orthogonalize {field} t pi t+3*pi --form tower"));
    assert_eq!(
        column(&found["basis"], "tower"),
        json!([[["0", "1"], ["0", "0"]], [["0", "0"], ["1", "0"]]])
    );
    for (form, name) in [("x", "x.json"), ("tower", "tower.json"), ("tower", "tower.csv")] {
        shell.text(&format!("lattice orthogonalize {field} 1 x x^2 x^3 --form {form} -o {name}"));
        let found = shell.json(&format!("lattice compare {field} 1 x x^2 x^3 --other {name}"));
        assert_eq!(found["equal"], true, "{name}");
    }
}

#[test]
fn a_saved_lattice_of_rank_zero_reads_back() {
    let shell = Shell::new();
    for space in ["-p 3", "-p 3 --poly x^2-3"] {
        shell.text(&format!("lattice intersect {space} [1,0] --other [0,1] -o zero.json"));
        assert_eq!(shell.json(&format!("lattice sum {space} [1,2] --other zero.json"))["rank"], 1);
        assert_eq!(
            shell.json(&format!("lattice complement {space} --vectors zero.json"))["rank"],
            2
        );
    }
    assert_eq!(shell.json("lattice sum -p 3 [1,2] --other matrix([[1,1]])")["rank"], 2);
    shell.fails("lattice sum -p 3 --poly x^2-3 1 --other pi", 2, "square brackets");
}

#[test]
fn vectors_are_worked_out_to_the_digits_that_are_asked_for() {
    let shell = Shell::new();
    shell.write("close", "sqrt(7)\nsqrt(7) + 3^25*x\n");
    for vectors in ["sqrt(7) sqrt(7)+3^25*x", "--vectors close"] {
        let line = format!("lattice orthogonalize -p 3 --poly x^2-3 {vectors} --precision 60");
        let basis = &shell.json(&line)["basis"];
        assert_eq!(column(basis, "valuation"), json!(["0", "51/2"]));
        assert_eq!(column(basis, "precision"), json!([60, 60]));
    }
}
