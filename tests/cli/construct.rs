use serde_json::json;

use crate::shell::{Shell, column};

#[test]
fn the_papers_example() {
    let line = "construct -p 3 --unramified t^2+1 --eisenstein x^2-3 --basis --generators";
    let exact = Shell::new().json(line);
    assert_eq!(exact["polynomial"], json!(["16", "0", "-4", "0", "1"]));
    assert_eq!((&exact["exact"], &exact["precision"]), (&json!(true), &json!(20)));
    assert_eq!(column(&exact["basis"], "valuation"), json!(["0", "0", "1/2", "1/2"]));

    // θ = ζ^3/8 and π = ζ - ζ^3/8.
    let reduced = Shell::new().json(&format!("{line} --precision 2"));
    assert_eq!(reduced["polynomial"], json!(["7", "0", "5", "0", "1"]));
    assert_eq!(reduced["theta"], json!(["0", "0", "0", "8"]));
    assert_eq!(reduced["pi"], json!(["0", "1", "0", "1"]));
    assert_eq!(reduced["basis"][2]["element"], reduced["pi"]);
}

#[test]
fn the_seed_that_is_reported_gives_the_same_field() {
    let (shell, line) = (Shell::new(), "construct -p 5 -q 7 -e 12");
    let drawn = shell.json(line);
    for threads in [1, 3] {
        assert_eq!(
            shell.json(&format!("{line} --seed {} --threads {threads}", drawn["seed"])),
            drawn
        );
    }
}

#[test]
fn text_fits_a_screen_and_a_file_is_whole() {
    let (shell, line) = (Shell::new(), "construct -p 2 -q 11 -e 9 --seed 1 --basis --generators");
    let text = shell.text(line);
    assert!(
        text.lines().count() <= 32 && text.lines().all(|line| line.chars().count() <= 100),
        "{text}"
    );
    assert!(text.contains("-o FILE"));
    shell.text(&format!("{line} -o whole.txt"));
    assert!(!shell.read("whole.txt").contains('…'));
    assert!(shell.read("whole.txt").contains("θ^9 π^8"));
}

#[test]
fn bad_input_is_named_and_leaves_the_output_alone() {
    let shell = Shell::new();
    shell.write("kept.json", "earlier work");
    for (flags, cause) in [
        ("-p 4 -q 11 -e 2", "not a prime"),
        ("-p x -q 11 -e 2", "-p"),
        ("-p 11 -q 11 -e 2", "q"),
        ("-p 3 -q 11 -e 2", "its order is 5"),
        ("-p 3 -q 11 -e 2", "--root-order"),
        ("-p 2 -q 15 -e 2", "not a prime"),
        ("-p 2 -q 11 -f 3", "cannot be used with"),
        ("-p 2 -q 11 -e 0", "at least 1"),
        ("-p 2 -q 11 -e 99999999999", "limit"),
        ("-p 2 -q 11 -e 2 --precision 0", "at least 1"),
        ("-p 2 -q 11 -e 2 --precision 99999999999", "limit"),
        ("-p 2 -q 1019 -e 1000", "--precision"),
        ("-p 2 -q 11 --eisenstein x^2+4", "constant"),
        ("-p 2 -q 11 --eisenstein x^3+x^2+2", "x^2"),
        ("-p 2 -q 11 --eisenstein x^2+(", "^"),
        ("-p 2 -q 11 --eisenstein @missing", "missing"),
        ("-p 5 --unramified t^2+1 -e 2", "reducible"),
        ("-p 3 --root-order 6 -e 2", "6"),
        ("-p 3 -q 7 -e 2 --generator t", "generate"),
    ] {
        shell.refuses(&format!("construct {flags} -o kept.json"), cause);
    }
    assert_eq!((shell.read("kept.json"), shell.files().len()), ("earlier work".into(), 1));
}

#[test]
fn every_row_of_params_can_be_constructed() {
    let shell = Shell::new();
    let found = shell.json("params --degree 40 --count 5");
    let rows = found["parameters"].as_array().unwrap();
    assert_eq!(rows.len(), 5);
    for row in rows {
        let p = row["p"].as_str().unwrap();
        let field = shell.json(&format!("construct -p {p} -q {} -e {}", row["q"], row["e"]));
        assert_eq!(field["degree"], row["degree"]);
    }
}

#[test]
fn cosets_come_with_their_factors() {
    let shell = Shell::new();
    let found = shell.json("cosets -p 2 -n 7");
    assert_eq!(column(&found["cosets"], "elements"), json!([[0], [1, 2, 4], [3, 6, 5]]));
    assert_eq!(found["cosets"][0]["factor"], json!(["1", "1"]));
    shell.refuses("cosets -p 2 -n 6", "6");
}

/// This degree is just above a power of two, where it takes 1.5 GB.
#[cfg(target_os = "linux")]
#[test]
fn the_estimate_of_memory_counts_whole_transforms() {
    let script = "ulimit -v 1300000; exec \"$0\" construct -p 2 -q 1019 -e 4125 --precision 32";
    let mut command = std::process::Command::new("sh");
    let done = command.args(["-c", script, crate::shell::BINARY]).output().unwrap();
    assert_eq!(done.status.code(), Some(2));
    assert!(String::from_utf8(done.stderr).unwrap().contains("GB of memory"));
}
