//! Each kind of result is printed in each format, and read back from those that we read.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::shell::{Shell, column};

const FORMATS: [&str; 7] = ["text", "json", "gp", "sage", "magma", "csv", "latex"];

/// The rows of a CSV file, as objects.
fn table(text: &str) -> Value {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let object = |row: csv::Result<csv::StringRecord>| -> Value {
        header.iter().zip(&row.unwrap()).collect()
    };
    reader.records().map(object).collect()
}

/// The right side of an equation of LaTeX, with its lines joined.
fn equation(latex: &str, left: &str) -> String {
    let joined = latex.replace(" \\\\\n  &\\quad {}", "");
    let line = joined.lines().find_map(|line| line.strip_prefix(&format!("{left} &= ")));
    let right = line.unwrap_or_else(|| panic!("no {left} in {latex}")).trim_end_matches(" \\\\");
    right.split(",\\quad").next().unwrap().into()
}

/// What follows the start of a line.
fn after<'a>(text: &'a str, start: &str) -> &'a str {
    let found = text.lines().find_map(|line| line.trim_start().strip_prefix(start));
    found.unwrap_or_else(|| panic!("no `{start}` in {text}"))
}

/// Writes a result to a file named for each format. `rows` is the key of its table.
fn print(shell: &Shell, line: &str, rows: Option<&str>) -> Value {
    for format in FORMATS {
        let line = format!("{line} --format {format} -o {format}");
        if format == "csv" && rows.is_none() {
            shell.refuses(&line, "no table");
            continue;
        }
        let done = shell.command(&line).output().unwrap();
        assert!(matches!(done.status.code(), Some(0 | 1)), "{line}: {done:?}");
    }
    let document: Value = serde_json::from_str(&shell.read("json")).unwrap();
    for (format, sign, end) in [("gp", "=", ";"), ("sage", "=", ""), ("magma", ":=", ";")] {
        let program = shell.read(format);
        assert!(program.lines().next().unwrap().ends_with(document["format"].as_str().unwrap()));
        for key in ["degree", "e", "f", "rank", "index"] {
            if let Some(count) = document[key].as_u64() {
                assert_eq!(after(&program, &format!("{key} {sign} ")), format!("{count}{end}"));
            }
        }
    }
    if let Some(key) = rows {
        let (found, expected) = (table(&shell.read("csv")), document[key].as_array().unwrap());
        assert_eq!(found.as_array().unwrap().len(), expected.len(), "{line}");
        for (k, row) in expected.iter().enumerate() {
            for (name, cell) in found[k].as_object().unwrap() {
                match &row[name] {
                    Value::Array(_) => {}
                    Value::String(text) => assert_eq!(cell, text, "{line}"),
                    other => assert_eq!(cell, &other.to_string(), "{line}"),
                }
            }
        }
    }
    document
}

fn sum(terms: &[(i32, u8)]) -> String {
    terms.iter().enumerate().map(|(k, (a, b))| format!("+({a}/{b})*x^{k}")).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4, max_shrink_iters: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn fields_read_back(p in prop::sample::select(&[2, 3, 7][..]), f in 1..4, e in 1..4, seed in 0..99) {
        let shell = Shell::new();
        let line = format!("construct -p {p} -f {f} -e {e} --seed {seed}");
        print(&shell, &line, None);
        let field = print(&shell, &format!("{line} --basis"), Some("basis"));
        let (text, latex) = (shell.read("text"), shell.read("latex"));
        let [json, gp] = ["json", "gp"].map(|name| shell.read(name));
        for form in [after(&text, "F(x) = "), &equation(&latex, "F(x)"), &json, after(&gp, "F = ")] {
            shell.write("F", form);
            let found = shell.json(&format!("analyze -p {p} @F"));
            for key in ["polynomial", "e", "f"] {
                assert_eq!(found[key], field[key], "{form}");
            }
        }
        print(&shell, &format!("analyze -p {p} @F"), Some("factors"));
        print(&shell, &format!("analyze -p {p} @F --basis"), Some("basis"));
        assert_eq!(shell.json("eval --field json x")["degree"], e * f);
    }

    #[test]
    fn elements_and_bases_read_back(
        terms in prop::collection::vec((1..400i32, 1..10u8), 2..5),
        sign in prop::sample::select(&["", "-"][..]),
        error in prop::sample::select(&["", "+O(3^9)", "+O(3^(19/2))"][..]),
    ) {
        let (shell, field) = (Shell::new(), "-p 3 --poly x^4-3*x^2+18");
        let a = format!("{sign}(0{}){error}", sum(&terms));
        let read = |form: &str| {
            shell.write("a", form);
            shell.json(&format!("eval {field} @a"))
        };
        let same = |form: &str, expected: &Value| {
            let found = read(form);
            for key in ["element", "valuation", "error_valuation"] {
                assert_eq!(found[key], expected[key], "{form}");
            }
        };
        let element = print(&shell, &format!("eval {field} {a} --norm --charpoly"), None);
        same(after(&shell.read("text"), "a = "), &element);
        same(&equation(&shell.read("latex"), "a"), &element);
        same(&shell.read("json"), &element);

        let vectors = format!("{field} {a} {sign}9*x^3");
        let lattice = print(&shell, &format!("lattice orthogonalize {vectors}"), Some("basis"));
        let (cells, latex) = (table(&shell.read("csv")), shell.read("latex"));
        for (k, row) in lattice["basis"].as_array().unwrap().iter().enumerate() {
            same(cells[k]["element"].as_str().unwrap(), row);
            same(&equation(&latex, &format!("b_{{{}}}", k + 1)), row);
        }
        let checked = shell.json(&format!("check {field} --vectors json"));
        assert_eq!(checked["valuations"], column(&lattice["basis"], "valuation"));
        for command in ["check", "lattice lvp", "lattice cvp --target x"] {
            print(&shell, &format!("{command} {vectors}"), None);
        }
    }

    #[test]
    fn a_batch_reads_back(
        rows in prop::collection::vec(("[a-z#\",;=+@(/*-][a-z\",;#(]{0,5}", -9..0i32, 1..5usize), 1..9),
    ) {
        let shell = Shell::new();
        let line = |(label, c, n): &(String, i32, usize)| {
            json!({"label": label, "p": 3, "poly": format!("{c}*x^{n} + 3/2")}).to_string() + "\n"
        };
        shell.write("in", rows.iter().map(line).collect::<String>());
        for format in FORMATS {
            shell.text(&format!("analyze --batch in --format {format} -o {format}"));
        }
        for label in column(&table(&shell.read("csv")), "label").as_array().unwrap() {
            assert!(!label.as_str().unwrap().starts_with(['=', '+', '-', '@']), "{label}");
        }
        for format in ["csv", "json"] {
            let again = shell.text(&format!("analyze --batch {format} --format csv"));
            assert_eq!(again, shell.read("csv"), "from {format}");
        }
    }
}

#[test]
fn lists_of_parameters_and_cosets_are_tables() {
    let shell = Shell::new();
    print(&shell, "params --degree 100", Some("parameters"));
    print(&shell, "cosets -p 2 -n 3", Some("cosets"));
    assert_eq!(shell.read("csv"), "elements,factor\n[0],x + 1\n\"[1, 2]\",x^2 + x + 1\n");
    let zero = shell.text("lattice orthogonalize -p 3 --poly x^2-3 0 --format csv");
    assert_eq!(zero, "valuation,element\n");
}

#[test]
fn a_batch_has_fixed_columns_and_keeps_text_as_text() {
    let shell = Shell::new();
    let rows = [
        json!({"label": "=1+1", "p": 3, "poly": "x^9 - 135"}),
        json!({"label": "[\\input{a}_$%", "p": 5, "poly": "1 - x^2"}),
        json!({"p": 9, "poly": "x^2 - 3"}),
    ];
    shell.write("in", rows.map(|row| format!("{row}\n")).concat());
    shell.ends("analyze --batch in -o out.csv", 2);
    let expected = r#"label,p,polynomial,degree,e,f,discriminant_valuation,index,error
'=1+1,3,x^9 - 135,9,9,1,18,12,
"[\input{a}_$%",5,(-x^2 + 1),2,,,0,,
,9,x^2 - 3,,,,,,p = 9 is not a prime
"#;
    assert_eq!(shell.read("out.csv"), expected);
    shell.ends("analyze --batch in -o out.tex", 2);
    let latex = shell.read("out.tex");
    assert!(
        latex.contains(r"{[}\textbackslash{}input\{a\}\_\$\% & $5$ & $-x^{2} + 1$ &"),
        "{latex}"
    );
    assert!(latex.ends_with("\\end{tabular}\n"));
}

#[test]
fn latex_states_a_modulus_once() {
    let latex =
        Shell::new().text("construct -p 2 -q 3 --eisenstein x^2-2 --precision 4 --format latex");
    assert!(
        latex.contains(r"F(x) &\equiv x^{4} + 2 x^{3} - x^{2} - 2 x + 7 \pmod{2^{4}}"),
        "{latex}"
    );
}
