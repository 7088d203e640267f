use std::fs;

use serde_json::{Value, json};

use crate::shell::Shell;

const KEYGEN: &str = "crypto keygen -p 5 -q 23 -e 4";
const VERIFY: &str = "crypto verify --public pk --signature";

/// A folder with two pairs of keys, and a message with its signature and ciphertext.
fn prepared() -> Shell {
    let shell = Shell::new();
    shell.write("message", b"\xff\xfe any\r\nbytes\0");
    shell.text(&format!("{KEYGEN} --generator hidden --seed 1 --public pk --secret sk"));
    shell.text(&format!("{KEYGEN} --seed 2 --public pk2 --secret sk2"));
    shell.text("crypto sign --secret sk message -o sig");
    shell.text("crypto encrypt --public pk message -o ct");
    shell
}

fn stderr(shell: &Shell, line: &str) -> String {
    String::from_utf8(shell.ends(line, 0).stderr).unwrap()
}

#[test]
fn a_recovered_key_signs_and_decrypts() {
    let shell = prepared();
    let found = shell.json("crypto break --public pk --secret stolen");
    assert_eq!((&found["e"], &found["f"], &found["theta"]), (&json!(4), &json!(22), &Value::Null));
    assert_eq!(shell.read("stolen"), shell.read("sk"));
    shell.text("crypto sign --secret stolen message -o forged");
    assert_eq!(shell.json(&format!("{VERIFY} forged message"))["valid"], true);
    let plain = shell.ends("crypto decrypt --secret stolen ct", 0).stdout;
    assert_eq!(plain, fs::read(shell.path("message")).unwrap());
    // Standard input is empty here.
    shell.text("crypto encrypt --public pk - -o empty");
    assert_eq!(shell.text("crypto decrypt --secret stolen empty"), "");
}

#[test]
fn the_break_of_a_plain_key_shows_what_construct_drew() {
    let shell = prepared();
    let found = shell.json("crypto break --public pk2 --secret stolen");
    let field = shell.json("construct -p 5 -q 23 -e 4 --seed 2 --precision 3 --generators");
    for key in ["polynomial", "unramified", "eisenstein", "theta", "pi"] {
        assert_eq!(found[key], field[key], "{key}");
    }
}

#[test]
fn a_wrong_signature_exits_with_one() {
    let shell = prepared();
    let reason = |line: &str| shell.json_ending(line, 1)["reason"].as_str().unwrap().to_string();
    assert!(reason(&format!("{VERIFY} sig ct")).contains("another message"));
    assert!(reason("crypto verify --public pk2 --signature sig message").contains("another key"));
    // 25·ζ^87 is shorter than a signature's error, and is not in the lattice.
    for (place, step, words) in
        [(0, 1, "altered"), (0, 5, "altered"), (87, 25, "not in the lattice")]
    {
        let mut file: Value = serde_json::from_str(&shell.read("sig")).unwrap();
        let old: u32 = file["vector"][place].as_str().unwrap().parse().unwrap();
        file["vector"][place] = json!(((old + step) % 125).to_string());
        shell.write("altered", file.to_string());
        assert!(reason(&format!("{VERIFY} altered message")).contains(words), "{place}, {step}");
    }
}

#[test]
fn bad_files_are_refused_and_leave_no_output() {
    let shell = prepared();
    for name in ["pk", "sk", "sig", "ct"] {
        let text = shell.read(name);
        shell.write(&format!("{name}.cut"), &text[..text.len() / 2]);
    }
    shell.write("sizes", shell.read("pk").replace("\"degree\": 88", "\"degree\": 110"));
    shell.write("huge", shell.read("pk").replace("\"degree\": 88", "\"degree\": 22000000"));
    shell.write("kept", "earlier work");
    let before = shell.files();
    for (line, cause) in [
        ("encrypt --public pk.cut message", "pk.cut: the JSON is empty or truncated"),
        ("sign --secret sk.cut message", "truncated"),
        ("verify --public pk --signature sig.cut message", "truncated"),
        ("decrypt --secret sk ct.cut", "truncated"),
        ("break --public pk.cut --secret new", "truncated"),
        ("sign --secret pk message", "this is a public key, but a secret key is needed"),
        ("encrypt --public sk message", "this is a secret key, but a public key is needed"),
        ("decrypt --secret sk sig", "this is a signature, but a ciphertext is needed"),
        ("decrypt --secret sk2 ct", "made for another key"),
        ("encrypt --public sizes message", "the sizes disagree"),
        ("break --public huge --secret new", "over the limit"),
        ("encrypt --public pk absent", "cannot read absent"),
        ("encrypt --public pk .", "cannot read"),
        ("sign --secret sk message --format gp", "no export"),
        ("keygen -p 2 -q 11 --public new --secret newer", "-e 2 or more"),
        ("keygen -p 2 -e 4 --depth 4 --public new --secret newer", "less than e = 4"),
        ("keygen -p 2 -q 1019 -e 1000 --public new --secret newer", "over the limit"),
    ] {
        shell.refuses(&format!("crypto {line}"), cause);
        shell.refuses(&format!("crypto {line} -o kept"), cause);
    }
    assert_eq!((shell.files(), &*shell.read("kept")), (before, "earlier work"));
}

#[test]
fn nothing_overwrites_a_key_without_force() {
    let shell = prepared();
    let state =
        || shell.files().iter().map(|n| fs::read(shell.path(n)).unwrap()).collect::<Vec<_>>();
    let before = state();
    for (line, cause) in [
        (&*format!("{KEYGEN} --public new --secret sk"), "--force"),
        (&format!("{KEYGEN} --public pk --secret new"), "--force"),
        (&format!("{KEYGEN} --public new --secret ./new --force"), "the same file"),
        (&format!("{KEYGEN} --public new --secret newer -o newer"), "the same file"),
        ("crypto break --public pk --secret sk2", "--force"),
        ("crypto break --public pk --secret pk --force", "the same file"),
        ("crypto sign --secret sk message -o message", "the same file"),
        ("crypto sign --secret sk message -o pk", "holds a key"),
        ("crypto decrypt --secret sk ct -o sk2", "holds a key"),
        ("construct -p 2 -o sk", "holds a key"),
    ] {
        shell.refuses(line, cause);
    }
    assert!(state() == before);
    shell.text(&format!("{KEYGEN} --seed 2 --public pk --secret sk --force --threads 1"));
    assert_eq!((shell.read("pk"), shell.read("sk")), (shell.read("pk2"), shell.read("sk2")));
}

#[cfg(unix)]
#[test]
fn only_its_owner_reads_a_secret_key() {
    use std::os::unix::fs::PermissionsExt;

    let shell = prepared();
    shell.write("stolen", "readable");
    fs::set_permissions(shell.path("stolen"), fs::Permissions::from_mode(0o644)).unwrap();
    shell.text("crypto break --public pk --secret stolen --force");
    for name in ["sk", "stolen"] {
        assert_eq!(fs::metadata(shell.path(name)).unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[test]
fn users_are_warned() {
    let shell = Shell::new();
    assert!(shell.text("crypto --help").contains("BROKEN"));
    let usual = stderr(&shell, &format!("{KEYGEN} --public a --secret b"));
    assert!(usual.contains("broken and are for research only") && !usual.contains("chance"));
    let small = stderr(&shell, "crypto keygen -p 3 -f 2 -e 4 --public c --secret d");
    assert!(small.contains("a chance of 1 in 81"), "{small}");
}

/// A key of this field signs, decrypts and is broken.
fn works(shell: &Shell, field: &str) -> String {
    shell.write("message", "Meet at noon.");
    shell.text(&format!("crypto keygen {field} --seed 3 --public pk --secret sk --force"));
    shell.text("crypto break --public pk --secret stolen --force");
    assert_eq!(shell.read("stolen"), shell.read("sk"));
    shell.text("crypto sign --secret sk message -o sig");
    shell.text("crypto verify --public pk --signature sig message");
    shell.text("crypto encrypt --public pk message -o ct");
    assert_eq!(shell.text("crypto decrypt --secret sk ct"), "Meet at noon.");
    shell.read("pk")
}

#[test]
fn a_key_lives_in_any_field_whose_generator_spans_the_integers() {
    let shell = Shell::new();
    for generator in ["plain", "random", "2*t+1+t*pi+pi^2"] {
        let flags = format!("-p 3 -q 5 -e 4 --generator {generator}");
        shell.text(&format!("construct {flags} --seed 3 -o K.json"));
        assert_eq!(works(&shell, "--field K.json"), works(&shell, &flags));
    }
    for polynomial in ["(x^2+1)^6+3*x", "x^5-3/2", "(x-1)^4+3+O(3^3)"] {
        shell.text(&format!("analyze -p 3 {polynomial} -o K.json"));
        works(&shell, "--field K.json");
    }
    let keygen = "crypto keygen --public a --secret b";
    shell.fails(&format!("{keygen} --field K.json --depth 3"), 3, "needs F to 4 digits");
    shell.refuses(&format!("{keygen} --field K.json -e 3"), "cannot be used with");
    shell.refuses(&format!("{keygen} -p 3 -q 5 -e 4 --generator t+3*pi"), "span the integers");
    shell.refuses(&format!("{keygen} -p 3 -e 4 --format csv"), "no table");
    shell.text("analyze -p 3 x^3-9 -o K.json");
    shell.refuses(&format!("{keygen} --field K.json"), "span the integers");
    assert!(!shell.path("a").exists() && !shell.path("b").exists());
}

#[test]
fn exports_have_their_error_terms() {
    let shell = Shell::new();
    let field = "-p 3 -q 5 --eisenstein x^4+3*t";
    let made = shell.text(&format!("crypto keygen {field} --public pk --secret sk --format gp"));
    let found = shell.text("crypto break --public pk --secret stolen --format gp");
    for (program, name) in [(&made, "F = "), (&found, "F = "), (&found, "G = ")] {
        let line = program.lines().find(|line| line.starts_with(name)).unwrap();
        assert_eq!(line.matches("O(3^3)").count(), 16, "{line}");
    }
}

/// The example checks its own answers.
#[path = "../../examples/own_scheme.rs"]
mod own_scheme;
