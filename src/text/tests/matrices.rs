use super::refused;
use crate::text::input::{columns, matrix, matrix_columns, matrix_with_warnings, vectors};
use crate::{Field, Padic, Result};

/// Rows between semicolons, with each entry as `value` or `value@k`.
fn shown(rows: Result<Vec<Vec<Padic>>>) -> Result<String> {
    let entry = |x: &Padic| x.precision.map_or(x.value.to_string(), |k| format!("{}@{k}", x.value));
    let row = |row: &Vec<Padic>| row.iter().map(entry).collect::<Vec<_>>().join(" ");
    Ok(rows?.iter().map(row).collect::<Vec<_>>().join("; "))
}

fn read(text: &str) -> Result<String> {
    shown(matrix(text, &3u8.into()))
}

#[test]
fn every_layout_gives_the_same_matrix() {
    let k = Field::new(&3u8.into(), &"x^3 - 3".parse().unwrap()).unwrap();
    for text in [
        "1 -2 9\n1/2 0 -1",
        "  +1   −2  9\r\n\r\n+1/2 0 −1 # a note [\n",
        "1\t-2\t3^2\n1/2\t1 - 1\t-1",
        "1, -2, p^2\n1/2, 0, -1,\n",
        "sep=;\na;b;c\n1;-2;9\n;;\n\"1/2\";0;-1",
        "Some vectors, 2024\nBasis:\n\n1,x,x^2\n1,-2,9\n1/2,0,-1",
        "Generators\n[[1, -2, 9], [1/2, 0, -1]]",
        "%1 = \n[  1 -2  9]\n\n[1/2  0 -1]",
        "[1, -2, 9], [1/2, 0, -1]",
        ",0,1,2\n0,1,-2,9\n1,1/2,0,-1",
        "     0  1  2\n0    1 -2  9\n1  1/2  0 -1",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,-2,9\n\"2\",1/2,0,-1",
        "label\tc[0]\tc[1]\tc[2]\nfirst one\t1\t-2\t9\nb\t1/2\t0\t-1",
        "1\t\t-2\t9\n1/2\t0\t-1",
        "sympy.Matrix([[1, -2, 9], [sympy.Rational(1, 2), 0, -1]])",
        "a,b,c,Remarks\n1.0,-2E+00,9.000000000000000000e+00,\"fine, so far\"\n1/2,0.0,-1,",
        "[[ 1. -2.  9.]\n [1/2  0. -1.]]",
        "Matrix(2, 3, [Rationals() | 1, -2, 9, 1/2, 0, -1])",
        "x0 x1 x2\n1 -2 9\n1/2 0 -1",
        "(1, -2, 9)\n(1/2 0 -1)",
        "[  1 -2  9]\n[1/2  0 -1]",
        "v = 0        [1, -2, 9]\nv = -1/2     (1/2, 0, -1)",
        "M = [1, -2, 9; 1/2, 0, -1];",
        "[1 -2 9; 1//2 0 -1]",
        "QQ[1 -2 9;\n 1//2 0 -1]",
        "k[1 -2 9; 1//2 0 -1]",
        "M = padic_field(3; precision=9)[1 -2 9; 1//2 0 -1]",
        "matrix(Zp(3, 20), [[1, -2, 9], [1/2, 0, -1]])",
        r"Matrix(pAdicField(3), 2, 3, [K | 1, -2, 9, 1/2, 0, -1])",
        r"Matrix(Q3, [\[1, -2, 9], [1/2, 0, -1]])",
        "[[1 -2 9]\n[1/2 0 -1]\n]",
        "[[1, -2,\n 9], [1/2, 0, -1]]",
        "[(1, -2, 9), (1/2, 0, -1)]",
        "[\n(1 -2 9)\n(1/2 0 -1)\n]",
        "{{1, -2, 9}, {1/2, 0, -1}}",
        "[[1, -2, 9]~, [1/2, 0, -1]~]",
        "Matrix([[1, -2, 9], [1/2, 0, -1]])",
        "matrix(QQ, [[1, -2, 9], [1/2, 0, -1]])",
        "B := Matrix(Rationals(), 2, 3, [1, -2, 9, 1/2, 0, -1]);",
        "array([[1, -2, 9],\n       [Fraction(1, 2), 0, -1]], dtype=object)",
        r#"{"p": "3", "basis": [{"element": ["1", "-2", "9"]}, ["1/2", "0", "-1"]]}"#,
    ] {
        assert_eq!(read(text).as_deref(), Ok("1 -2 9; 1/2 0 -1"), "{text}");
        let found: Vec<_> = vectors(&k, text).unwrap().iter().map(ToString::to_string).collect();
        assert_eq!(found, ["9*x^2 - 2*x + 1", "-x^2 + 1/2"], "{text}");
    }
}

#[test]
fn one_flat_list_is_one_row() {
    for text in
        ["1 -2 0", "1,-2,0", "[1; -2; 0]", "[1, -2, 0]~", "[1 -2\n 0]", "vector(QQ, [1, -2, 0])"]
    {
        assert_eq!(read(text).as_deref(), Ok("1 -2 0"), "{text}");
    }
    assert_eq!(read("1.25E+02, (2)*3, 999999999999999.0").as_deref(), Ok("125 6 999999999999999"));
    assert_eq!(read("1 - 2").as_deref(), Ok("-1"));
}

#[test]
fn entries_keep_their_precision() {
    for (text, rows) in [
        ("[1 + O(3^2)  2 + 3 + O(3^5)]\n[O(1) 0]", "1@2 5@5; 0@0 0"),
        (r#"{"matrix": [["10"], ["1"]], "error_valuation": "2"}"#, "1@2; 1@2"),
        (r#"{"element": ["10", "1"], "precision": [2, null]}"#, "1@2 1"),
        (r#"{"degree": 2, "basis": [{"element": ["10"], "precision": 2}]}"#, "1@2 0@2"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(rows), "{text}");
    }
}

#[test]
fn columns_are_those_of_a_matrix_and_not_of_a_document() {
    let (p, text) = (3u8.into(), "1 2\n3 4\n5 6");
    assert_eq!(shown(matrix_columns(text, &p)).as_deref(), Ok("1 3 5; 2 4 6"));
    assert_eq!(shown(matrix_columns(r#"{"element": [1, 2]}"#, &p)).as_deref(), Ok("1 2"));
    let k = Field::new(&p, &"x^3 - 3".parse().unwrap()).unwrap();
    assert_eq!(columns(&k, text).unwrap()[1].to_string(), "6*x^2 + 4*x + 2");
}

#[test]
fn a_line_that_is_skipped_or_may_be_a_header_gets_a_warning() {
    let warnings = |text| matrix_with_warnings(text, &3u8.into(), false).unwrap().1.concat();
    assert!(warnings("My three vectors\n1 2").contains("skipped as a title"));
    assert!(warnings("0,1,2\n5,6,7").contains("if it is a header"));
    assert!(warnings("b,a\n1,2").contains("left to right"));
    assert_eq!(warnings("a,b\n1,2"), "");
}

#[test]
fn a_field_takes_no_slip_for_a_title_and_no_columns_out_of_order() {
    let k = Field::new(&3u8.into(), &"x^3 - 3".parse().unwrap()).unwrap();
    for text in ["thta\n1 + x", "thta x + 1\nx", "Sine(2)\nx"] {
        refused(vectors(&k, text), "not a known");
    }
    assert_eq!(vectors(&k, "x\nt\npi\n1").unwrap().len(), 4);
    assert_eq!(vectors(&k, "pi x\n1 2").unwrap().len(), 2);
    assert_eq!(vectors(&k.clone().with_variable("Root"), "Root\n1").unwrap().len(), 2);
    refused(vectors(&k, "c2,c1,c0\n1,2,3"), "constant term first");
    assert_eq!(read("c2,c1,c0\n1,2,3").as_deref(), Ok("1 2 3"));
}

#[test]
fn a_doubtful_matrix_is_refused() {
    for (text, cause) in [
        ("1 2\n\n3 4 5", "line 3: row 2 has length 3"),
        ("1, x", "expected a number"),
        ("1,,2", "found `,`"),
        ("1 2\n3 1.5", "line 2, column 3: a decimal"),
        ("[1 2\n 3 4]", "one vector or a row each"),
        ("[1, 2; 3, 4]~", "transposed"),
        ("a,id,b\n1,2,3\n2,5,7", "`id` holds no coordinates"),
        ("a,b,note\n1,2,ok\n3,,none", "line 3: the row does not fit"),
        ("1,(2)", "writes -2 as (2)"),
        ("\"(2)\"\t1", "writes -2 as (2)"),
        ("1;1.000", "decimal"),
        ("1;1.23E+11", "decimal"),
        ("1;9E+03", "lost digits"),
        ("1;1.0e-01", "decimal"),
        ("1;1234567890123456.0", "decimal"),
        ("1. 2 3\n2. 4 5", "decimal"),
        ("a,b\n1,2\n2,5,6", "line 3: the row does not fit"),
        ("NA NA\n1 2", "not `NA`"),
        ("First 2\n1 2", "not `First`"),
        ("1,a\n1,2", "not `a`"),
        ("1\t\t3\n4\t5\t6", "a cell is empty"),
        ("1\t2\n\t3", "line 2: a cell is empty"),
        ("1 234\t5\n6 789\t0", "no separators"),
        ("1\u{202f}234", "no separators"),
        ("1\u{200b}2", "expected"),
        ("matrix(GF(3), [[1, 2]])", "GF(3)"),
        ("matrix(Zp(5), [[1, 2]])", "5-adic, but p = 3"),
        ("matrix(QQ, n, n, [1, 2, 3, 4])", "not `n`"),
        ("\"1,200\"\n\"3,400\"", "write 1200"),
        ("a,b\n3,\"1,200\"", "write 1200"),
        ("matrix(QQ, 2, [1, 2, 3, 4, 5, 6])", "do not fill"),
        ("matrix(QQ, 2, 2, [1, 2, 3])", "2 × 2"),
        ("[[1, 2], ..., [3, 4]]", "abridged"),
        ("1, O(5)", "but p = 3"),
        (r#"{"p": "5", "element": [1]}"#, "its p is 5"),
    ] {
        refused(read(text), cause);
    }
}

#[test]
fn the_spellings_of_gp_sage_and_pandas_keep_their_vectors() {
    let p = 3u8.into();
    let read = |text, by_columns| matrix_with_warnings(text, &p, by_columns).unwrap();
    let expected = read("1 2\n0 3", false).0;
    for text in
        ["Mat([[1, 2], [0, 3]]~)", "matrix(ZZ, 2, [1, 2, 0, 3])", "Unnamed: 0,a,b\n0,1,2\n1,0,3"]
    {
        assert_eq!(read(text, false).0, expected, "{text}");
    }
    assert_eq!(read("[[1, 2]~, [0, 3]~]", true).0, expected);
    assert_eq!(read("[1, 2]~", true).0, expected[..1]);
    assert_eq!(read("Mat(3)", false).0, read("3", false).0);
    assert!(read("0,1\n3,0", false).1[0].contains("if it is a header"));
    refused(
        vectors(&Field::new(&p, &"x^2 - 3".parse().unwrap()).unwrap(), "t,pi\n0,1"),
        "a row holds",
    );
}

#[test]
fn a_matrix_over_a_field_has_an_element_in_each_cell() {
    let k = Field::new(&3u8.into(), &"x^2 - 3".parse().unwrap()).unwrap();
    let read = |text| {
        let rows = crate::text::input::matrix_over(&k, text, None)?.0;
        Ok(rows.concat().iter().map(ToString::to_string).collect::<Vec<_>>().join("; "))
    };
    for text in [
        "[1, x; x^2, 1 + 2x]",
        "[[1, x], [3, [1, 2]]]",
        "1, x\n3, 2*x + 1",
        "K[1 x; 3 2*x+1]",
        "1 x\n3 2*x + 1",
        "Matrix(K, 2, 2, [1, x, 3, 1 + 2*x])",
        r#"{"matrix": [[["1"], ["0", "1"]], [["3"], ["1", "2"]]]}"#,
    ] {
        assert_eq!(read(text).as_deref(), Ok("1; x; 3; 2*x + 1"), "{text}");
    }
    let inexact = r#"{"matrix": [["1", "2"]], "error_valuation": "4"}"#;
    assert_eq!(read(inexact).as_deref(), Ok("1 + O(3^4); 2 + O(3^4)"));
    assert_eq!(read("1,x^2\n2,3").as_deref(), Ok("1; 3; 2; 3"));
    refused(read("[1, x; 2]"), "row 2 has length 1");
    refused(read("matrix(Qp(5), [[1]])"), "5-adic, but p = 3");
}
