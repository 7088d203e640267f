use std::io::{BufReader, Read};

use super::refused;
use crate::text::input::*;

/// The same text as different programs save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
        marked.into(),
    ]
}

fn rows(text: &str) -> Vec<Row> {
    Rows::new(text.as_bytes()).unwrap().collect()
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "# a field\n\nx⁴ − 3x² + 18\n";
    for bytes in savings(text) {
        assert_eq!(decode(&bytes).unwrap(), text);
        assert_eq!(read_all(&bytes[..]).unwrap(), text);
    }
    assert!(polynomial(&decode(b"# caf\xe9\nx^2 + 1").unwrap()).is_ok());
    assert_eq!(read_all(&b"x\xb2 \x96 3\xc2\xb7x"[..]).unwrap(), "x² – 3·x");
    refused(polynomial(&decode(b"\xff\xfex\0\0\xd8").unwrap()), "as UTF-8");
    let row = Rows::new(&b"label,p,poly\ncaf\xe9,3,x\xb2 - 3"[..]).unwrap().next().unwrap();
    assert_eq!(row.label.as_deref(), Some("café"));
    assert!(row.reading(None).unwrap().1.warning.unwrap().contains("Windows-1252"));
    refused(decode(b"PK\x03\x04\x14"), "spreadsheet");
    refused(decode(b"\x1f\x8b\x08"), "compressed");
    refused(read_all(std::io::repeat(0)), "binary");
}

const TABLES: [&str; 21] = [
    r#"{"columns": ["label", "p", "poly"], "index": [0, 1],
"data": [["\u00e9", 2, "x^2 + 2x + 6"], ["b", 3, [-3, 0, 1]]]}"#,
    r#"{"p": 2, "rows": [{"label": "é", "poly": [6, 2, 1]}, {"label": "b", "p": 3, "poly": "x^2-3"}]}"#,
    "Fields (p-adic)\nExported: 2024-01-05\n2024-01-05\nLabel,Prime,Defining polynomial\né,2.0,x^2+2x+6\nb,3E+00,x^2-3\n\u{1a}",
    r#"{"table": "lf_fields", "data": [{"new_label": "é", "p": 2, "coeffs": [6, 2, 1]},
{"Label": "b", "prime": 3, "poly": "x^p/x - p"}]}"#,
    "# label,p,poly\né,2,x^2 + 2x + 6\n# a note, with, three, commas\nb,3,x^2 - 3\n",
    "Some fields (2024)\n\nlabel,new_label,p,poly\n,é,2,x^2 + 2x + 6\nb,c,3,'-3 + x^2\n",
    "| label | p | poly |\n|---|---|---|\n| é | 2 | x^2 + 2x + 6 |\n| b | 3 | x^2 - 3 |\n",
    "label, p, poly\n\"é\", 2, \"[6, 2, 1]\"\n\"b\", 3, \"[-3, 0, 1]\"",
    "[{\"label\": \"é\", \"p\": 2, \"poly\": [6, 2, 1]},\n {\"label\": \"b\", \"p\": 3,\n\"poly\": \"x^2-3\"}]",
    r#"```json
[
  {
    "label": "é",
    "p": 2,
    "more": {
      "p": 5
    },

    "poly": [
      6, 2, 1
    ]
  },
{
"label": "b", "p": 3, "poly": "x^2 - 3"
}
]
```"#,
    "# [Label, Polynomial, $p$]\né;[6, 2, 1];2\nb;\"[-3, 0, 1]\";3\n",
    r#"{"label": "é", "p": 2, "poly": "x^2 + 2*x + 6"}

# a note
{ "poly": [-3, "0", 1], "p": "3", "label": "b", "more": {"p": 5}}"#,
    r#"[{"label": "é", "p": 2, "coeffs": [6, 2, 1]}, {"label": "b", "p": 3, "coeffs": [-3, 0, 1]}]"#,
    r#"\\ Each entry has the form:
\\    [Label, Polynomial, $p$, Slopes]
columns = ["label", "coeffs", "p", "slopes"];
data = {[
["é", [6, 2, 1], 2, [[2], 1, 1]],
["b", [-3, 0, 1], 3, [[3/2], 1, 1]]
]};
/* helpers
[1, 2] */
make_row(row) =
{
    out = Map(["label", row[1]]);
    return(out);
}
"#,
    r#"columns = ["p", "label", "coeffs"]
data = [\
[2, "é", [6, 2, 1]],\
[3, "b", [-3, 0, 1]]]

def make_data():
    return [make_row(row) for row in data]
"#,
    r#"// Magma
columns := [* "label", "coeffs", "p" *];
data := [*
[* "é", [6, 2, 1], 2 *],
[* "b", [-3, 0, 1], 3 *]
*];
function make_data()
end function;
"#,
    "#  [Label, Polynomial, $p$, $(e, f)$]\n\n\"é\"\t[6, 2, 1]\t2\t[2, 1]\n\"b\"\t[-3, 0, 1]\t3\t\n\n# p -- the prime\n",
    r#""=HYPERLINK(""https://example.org/a"", ""label"")","=HYPERLINK(""https://example.org/b"", ""coeffs"")",p
"=HYPERLINK(""https://example.org/c"", ""é"")","[6, 2, 1]",2
b,"[-3, 0, 1]",3
"#,
    "sep=;\nLabel;Coeffs;P;;\né;[6, 2, 1];2;;\n;;;;\nb;\"[-3; 0; 1]\";3;;\n",
    "\tp\tpoly\tlabel\n\t2\tx^2 + 2x + 6\té\n1\t3\tx^2 - 3\t\"b\"\n",
    "label,coeffs,p\né,[6, 2, 1],2\np,label,coeffs\n3,b,[-3 0 1]",
];

#[test]
fn every_table_gives_the_same_rows() {
    let expected = [("é", 2u8, "x^2 + 2*x + 6"), ("b", 3, "x^2 - 3")]
        .map(|(label, p, f)| (Some(label.to_string()), Ok((p.into(), f.parse().unwrap()))));
    for table in TABLES {
        for (bytes, capacity) in savings(table).iter().zip([1, 2, 3, 4096].into_iter().cycle()) {
            let rows = Rows::new(BufReader::with_capacity(capacity, &bytes[..])).unwrap();
            let found: Vec<_> = rows.map(|row| (row.label.clone(), row.parse(None))).collect();
            assert_eq!(found, expected, "{table}");
        }
    }
}

#[test]
fn a_bad_line_is_reported_and_costs_no_other() {
    let json = r#"{"p": 3, "poly": "x^2 + 1"}"#;
    let (gp, csv) = ("columns = [\"p\", \"coeffs\"]\ndata = [\n", "p,coeffs\n");
    for (start, good, bad, cause, end) in [
        ("", json, r#"{"p": 3, "poly": "x^2"#, "truncated", ""),
        ("", json, r#"{"p": 3}"#, "no key `poly`", ""),
        ("", json, r#"{"poly": "x"}"#, "no p", ""),
        ("", json, r#"{"p": 3.5, "poly": "x"}"#, "decimal", ""),
        ("", json, r#"{"p": 3, "p": 5, "poly": "x"}"#, "repeated", ""),
        ("", json, "Fields", "title", ""),
        ("", json, "{\"p\": 3, \"poly\": \"x\", \"label\": \"\u{fffd}\"}", "UTF-8", ""),
        (gp, "[3, [1, 0, 1]],", "[3, [1, 0, 1],", "whole row", "]"),
        (gp, "[3, [1, 0, 1]],", "[3, 1, 0, 1],", "the row has 4", "]"),
        (csv, "3,\"[1, 0, 1]\"", "3,[1 0", "the polynomial", ""),
        (csv, "3,\"[1, 0, 1]\"", "1.00E+18,x", "decimal", ""),
        (csv, "3,\"[1, 0, 1]\"", "#N/A,x", "missing value", ""),
        (csv, "3,\"[1, 0, 1]\"", "n/a,x", "`n/a` is not an exact number", ""),
        (csv, "3,\"[1, 0, 1]\"", "3", "the row has 1", ""),
        (csv, "3,\"[1, 0, 1]\"", "3,NA", "`NA` is a word", ""),
        ("", json, r#"{"p": 3, "poly": NaN}"#, "malformed", ""),
        ("", json, r#"{"p": 3, "poly": true}"#, "`true` is a word", ""),
        ("", json, r#"{"p": 3, "P": 5, "poly": "x"}"#, "two values of `p`", ""),
        ("p,poly,P\n", "3,x^2 + 1,3", "3,x,5", "two values of `p`", ""),
        ("", json, "  - 3*x^2 + 18", "rest of the line above", ""),
    ] {
        let found = rows(&format!("{start}{good}\n{bad}\n{good}\n{end}"));
        let first = start.lines().count() + 1;
        assert_eq!(
            found.iter().map(|row| row.line - first).collect::<Vec<_>>(),
            [0, 1, 2],
            "{bad}"
        );
        refused(found[1].parse(None), cause);
        for row in [&found[0], &found[2]] {
            assert_eq!(row.parse(None), Ok((3u8.into(), "x^2 + 1".parse().unwrap())));
        }
    }
}

#[test]
fn a_table_that_stops_early_says_so() {
    let found = rows("columns = [\"p\", \"coeffs\"]\ndata = [\n[3, [1, 0, 1]],\n");
    refused(found[1].parse(None), "cut short");
    refused(rows("/* note\nx^2 + 1")[0].parse(None), "never closed");
    let found = rows("{\n  \"p\": 3,\n{\"p\": 3, \"poly\": \"x\"}\n{");
    refused(found[0].parse(None), "opens at line 1 is never closed");
    assert_eq!(found[1].parse(None), Ok((3u8.into(), "x".parse().unwrap())));
    refused(found[2].parse(None), "opens at line 4 is never closed");
    refused(Rows::new(&b"# nothing\np,poly\n"[..]).map(Iterator::count), "no rows");

    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::Error::other("unplugged"))
        }
    }
    let found: Vec<_> = Rows::new(BufReader::new(b"x^2 + 1\nx^2".chain(Broken))).unwrap().collect();
    assert_eq!(found.len(), 2);
    refused(found[1].parse(None), "unplugged");
}

#[test]
fn a_line_has_a_limit_on_its_cells_and_rows() {
    let many = (1 << 20) + 1;
    let found = rows(&format!("p,poly\n{}\n3,x", "1,".repeat(many)));
    refused(found[0].parse(None), "the row has 1048577");
    assert!(found[1].parse(None).is_ok());
    let found = rows(&r#"{"poly":1}"#.repeat(many));
    refused(found[many - 1].parse(None), "rows on one line");
}

#[test]
fn the_default_prime_serves_rows_without_one() {
    let found = rows("x^2 + 1\n{\"p\": 3, \"poly\": \"x\"}\n");
    let primes: Vec<_> = found.iter().map(|row| row.parse(Some(&7u8.into())).unwrap().0).collect();
    assert_eq!(primes, [7u8.into(), 3u8.into()]);
}

#[test]
fn any_label_of_a_csv_comes_back() {
    let labels =
        ["#1", "# a", "two\nlines", "(b", "[c", "/*a", "// c", "poly", "p", "\"q\"", "a,b;c\td"];
    for (separator, header) in b",;\t".iter().flat_map(|&s| [(s, ""), (s, "# ")]) {
        let mut writer =
            csv::WriterBuilder::new().delimiter(separator).from_writer(header.as_bytes().to_vec());
        writer.write_record(["label", "kind", "p", "poly"]).unwrap();
        labels
            .iter()
            .for_each(|label| writer.write_record([label, "poly", "3", "x^2 - 3"]).unwrap());
        let found = rows(str::from_utf8(&writer.into_inner().unwrap()).unwrap());
        assert_eq!(Vec::from_iter(found.iter().map(|row| row.label.as_deref().unwrap())), labels);
        assert_eq!([found[0].line, found[2].line, found[3].line], [2, 4, 6]);
        found.iter().for_each(|row| {
            assert_eq!(row.parse(None), Ok((3u8.into(), "x^2 - 3".parse().unwrap())))
        });
    }
    let found = rows("label,p,poly\n'=1+1,3,x\n'a,3,x");
    assert_eq!([0, 1].map(|k| found[k].label.as_deref()), [Some("=1+1"), Some("'a")]);
}

#[test]
fn a_list_of_polynomials_is_a_table() {
    let p = 3u8.into();
    for text in [
        "[x^2 - 3, x^2 + 1]",
        "L = [x^2 - 3,\n  \\\\ a note\n  x^2\n + 1];",
        "{L = [\nx^2 - 3,\nx^2 + 1\n];}",
        "[\nx^2 - 3,\nx^2 + 1\n]",
        "[[-3, 0, 1], [1, 0, 1]]",
        "[-3, 0, 1]\npolcyclo(4)",
        r#"["x^2 - 3", "x^2 + 1"]"#,
    ] {
        let found: Vec<_> =
            rows(text).iter().map(|row| row.parse(Some(&p)).expect(text).1).collect();
        assert_eq!(found, ["x^2 - 3", "x^2 + 1"].map(|f| f.parse().unwrap()), "{text}");
    }
    assert_eq!(rows("x - 3")[0].parse(Some(&p)).unwrap().1, "x - 3".parse().unwrap());
    for text in ["3 x^2 - 3", "3\tx^2 - 3", "3   -x^2 - 3"] {
        refused(rows(text)[0].parse(Some(&p)), "column");
    }
    assert!(
        rows("[1, 0, -3]")[0].reading(Some(&p)).unwrap().1.warning.unwrap().contains("reversed")
    );
}

#[test]
fn a_download_without_polynomials_names_the_column() {
    for text in [
        "columns = [\"label\", \"p\"]\ndata = [\n[\"a\", 2]\n]",
        "# [Label, $p$]\n\"a\"\t2\n\"b\"\t3",
        "label,p\na,2\nb,3",
    ] {
        let [row] = <[Row; 1]>::try_from(rows(text)).unwrap();
        refused(row.parse(None), "tick `Polynomial`");
    }
}
