use super::refused;
use crate::arith::int::random::Random;
use crate::number::polynomial::rational_valuation;
use crate::text::expr::*;
use crate::{Bivariate, Error, Natural, PadicPolynomial, Polynomial};

fn exact(text: &str) -> Polynomial {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Each coefficient with its precision, as `value` or `value@k`.
fn digits(text: &str) -> String {
    let polynomial: PadicPolynomial = text.parse().unwrap();
    let show = |c: crate::Padic| match c.precision {
        Some(k) => format!("{}@{k}", c.value),
        None => c.value.to_string(),
    };
    polynomial.coefficients().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_form_gives_the_same_polynomial() {
    for text in [
        "x^4 - 3*x^2 + 18",
        "$.1^4 - 3*$.1^2 + 18",
        "f := K.1^4 - 3*K.1^2 + 18; // a field",
        "%12 = x^4 - 3*x^2\n  + 18",
        "f(x) = x**4 - 3*x**2 + 18",
        "x^4 - 6//2*x^2 + 18 = 0",
        "X^4 - 3X^2 + 18;",
        "(x^2 - 3)x^2 + 2*3^2",
        "x(x(x^2 - 3)) + 18 # Horner",
        "-3*y^2 + y^4 + 18",
        "$x^{4} - 3 x^{2} + 18$",
        r"\left(x^{2} - 3\right) x^{2} + 18",
        r"\( \alpha^4 - \frac{6}{2}\,\alpha^2 + 2 \cdot 9 \)",
        "x_{1}^4 - 3x_{1}^2 + 18",
        "x⁴ − 3x² + 18",
        "θ⁴\u{a0}– 3·θ² + 36×2⁻¹",
        "x^4 - 3*x^2 + 1\\\n8",
        "x^4 - 3*x^2 \\\r\n + 18",
        "# a\n// b\n\\\\ c\nx^4 /* d */ - 3*x^2\n// e\n+ 18\n\n",
        "\"x^4 - 3*x^2 + 18\"",
        "x^2^2 + -3*x^2 - -18 + 0*x^9",
        "x^4 - 6/2x^2 + 18*(-1)^(10^30)",
        "[18, 0, -3, 0, 1]",
        "[18 0 -3 0 1]",
        "[20 - 2 0 -3\n0 1]",
        "[18; 0; -3; 0; 1]",
        "[ 18, 0, -3, 0, 1, 0, ]~",
        "[* 2*3^2, 0, -6/2, 0, 1 *]",
        r#"["18", "0", "-3", "0", "1"]"#,
        "['18', '0', '-3', '0', '1']",
        "F(x) ≡ x^4 - 3*x^2 + 18",
        "v = -1/2     φ_1 = x^4 - 3*x^2 + 18",
        "y(y^3 - 3y) + 18",
        "F = Polrev([18, 0, -3, 0, 1], 'x);",
        "Pol([1, 0, -3, 0, 18])",
        "Polrev([16, -1, 1], x^2 - 1)",
        "Qx([18, 0, -3, 0, 1])",
        "R![18, 0, -3, 0, 1]",
        "Qx(x^4 - 3*x^2 + 18) == 0",
        "v = 1/2  θ^2 π ≡ x^4 - 3*x^2 + 18",
        "F := Polynomial([Rationals() | 18, 0, -3, 0, 1]);",
        "Ring![18, 0, -3, 0, 1]",
        "ZZ['y']([18, 0, -3, 0, 1])",
        "QQ[x](x^4 - 3*x^2 + 18)",
        "PolynomialRing(QQ, 'y')([18, 0, -3, 0, 1])",
        "PolynomialRing(Integers())![18, 0, -3, 0, 1]",
        "fmpz_poly([18, 0, -3, 0, 1])",
        "R!(x^4 - 3*x^2 + 18)",
        "Polynomial(Rationals(), [18, 0, -3, 0, 1])",
        "polynomial(QQ, [18, 0, -3, 0, 1], :y)",
        "Poly(y**4 - 3*y**2 + 18, y, domain='ZZ')",
        "Poly([1, 0, Fraction(-6, 2), 0, Integer(18)], x)",
        "Polynomial(K, [18, 0, -3, 0, 1])",
        r"Polynomial(Q_3, \[18, 0, -3, 0, 1])",
        r"f := Polynomial(\[18, 0, -3, 0, 1]);",
        r"\[18, 0, -3, 0, 1]",
        r"\[ x^4 - 3x^2 + 18 \]",
        "Polynomial(base, [base!18, 0, base!-3, 0, base(1)])",
        "Polynomial([K | 18, 0, -3, 0, 1])",
        "Polynomial([pAdicField(3, 20) | 18, 0, -3, 0, 1])",
        "Polynomial(pAdicRing(3 : Precision := 9), [18, 0, -3, 0, 1])",
        "Polynomial(K, x^4 - 3*x^2 + 18)",
        "polynomial(k, [18, 0, -3, 0, 1], :y)",
        "PolynomialRing(Qp(p=3, prec=9), names='y')([18, 0, -3, 0, 1])",
        "PolynomialRing(K)![18, 0, -3, 0, 1]",
        "Zp(3)['y']([18, 0, -3, 0, 1])",
        "Qp(3)(1)*x^4 + pAdicField(3)!-3*x^2 + Rationals()!18",
        "fmpq_poly([36, 0, -6, 0, 2], 2)",
        "np.poly1d([1, 0, -3, 0, 18], variable='y')",
        "np.polynomial.Polynomial([18, 0, -3, 0, 1])",
        "polcyclo(12) - 2x^2 + 17",
        "cyclotomic_polynomial(8, 'y') - 3y^2 + 17",
        "(x^5 - 3x^3 + 18x)/x",
        "\u{202a}𝑥⁴ — 3𝑥² + 18\u{202c}\u{1a}",
        "ππ(π² − 3) + 18",
        r"F(x) \equiv x^{4} - 3x^{2} + 18",
        "sympy.Poly([1, 0, -3, 0, 18], x)",
        "(x^6 - 4x^4 + 21x^2 - 18)/(2x^2 - 2)*2",
    ] {
        assert_eq!(exact(text), Polynomial::from_integers([18, 0, -3, 0, 1]), "{text}");
    }
}

#[test]
fn cyclotomic_polynomials_multiply_to_a_binomial() {
    for n in [1, 2, 9, 30, 105, 360] {
        let factors: Vec<_> =
            (1..=n).filter(|d| n % d == 0).map(|d| format!("polcyclo({d})")).collect();
        assert_eq!(exact(&factors.join("*")), exact(&format!("x^{n} - 1")));
    }
}

#[test]
fn a_known_prime_gives_p_and_error_terms_their_meaning() {
    for (text, plain) in [
        ("x^p - p", "x^3 - 3"),
        ("[-p, 0, 1]", "x^2 - 3"),
        ("p^2 - 3", "x^2 - 3"),
        ("x + O(1)", "x + O(3^0)"),
        ("x + 30 + O(27)", "x + 3 + O(3^3)"),
        ("x + O(p^2*9/3)", "x + O(3^3)"),
    ] {
        assert_eq!(
            polynomial_at(text, &3u8.into()).unwrap().polynomial,
            plain.parse().unwrap(),
            "{text}"
        );
    }
    assert_eq!(digits("x + O(27)"), "0@3 1");
    refused(polynomial_at("Polynomial(Qp(5), [1, 1])", &3u8.into()), "5-adic, but p = 3");
    refused(polynomial_at("x + O(25)", &3u8.into()), "O(5^k), but p = 3");
    refused(polynomial_at("x + O(18)", &3u8.into()), "O(18^k), but p = 3");
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, value) in
        [("-2^2", "-4"), ("2^3^2", "512"), ("2^-2*8", "2"), ("12/2/3", "2"), ("1-2-3", "-4")]
    {
        assert_eq!(rational(text).unwrap().to_string(), value, "{text}");
    }
    assert_eq!(exact("(-x)^3 + x^0"), Polynomial::from_integers([1, 0, 0, -1]));
    assert_eq!(exact("[]"), Polynomial::default());
    assert_eq!(natural("2^127 - 1").unwrap(), (u128::MAX >> 1).into());
    for text in ["-3", "1/2", "x", "[7]", "3 + O(5)"] {
        refused(natural(text), "is not a");
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    for (text, cause) in [
        ("", "empty"),
        ("# nothing", "empty"),
        ("x^2 +", "the text ends"),
        ("x^2 + (", "the text ends"),
        ("(x + 1", "expected `)`"),
        ("x + 1)", "found `)`"),
        ("x^2 + y", "two variables, `x` and `y`"),
        ("x^2 + p", "prime as a number"),
        ("x4 - 3x2 + 18", "x^4"),
        ("x 4 + 18", "found a number"),
        ("x + 1 000", "found a number"),
        ("x + 1,000", "no separators"),
        ("x^2 + 1\nx^2 + 2", "line 2, column 1"),
        ("x^2 + 2\n(x + 1)", "one expression"),
        ("My field\nx^2 + 1", "title"),
        ("x^2 + 1; x", "more follows"),
        ("x + 6\n//2", "comment or a division"),
        (r"x^2 \\ + 1", "backslash"),
        ("x^2 = 3", "equation"),
        ("x = x^2 + 1", "equation"),
        ("x^2/0", "division by zero"),
        ("x + 0^-1", "division by zero"),
        ("1/x", "divisor"),
        ("(x^5 - 1)/(x - 2)", "remainder"),
        ("K(3) + x", "`K` is not a known function"),
        ("H(x + 1)", "`H` is not a known function"),
        ("Vec([1, 2])", "`Vec` is not a known function"),
        ("Poly(x + 4, x, modulus=3)", "no option"),
        ("Poly(x + 4, x, domain='GF(3)')", "ZZ or QQ"),
        ("Polynomial(GF(3), [1, 2])", "ZZ or QQ"),
        ("Polynomial(Integers(9), [1, 2])", "ZZ or QQ"),
        ("Polynomial(Qp(5), [1 + O(3), 2])", "but p = 5"),
        ("Polynomial([1, 2], [0, 1])", "expected the variable"),
        ("Polynomial([1, 2], domain=[0, 1])", "expected a ring"),
        ("Poly(K, [1, 2])", "expected the variable"),
        ("Polrev([1, 2], 3)", "not a number"),
        ("Pol(QQ, [1, 2])", "expected the variable"),
        ("poly1d([1, 2], True)", "no option"),
        ("poly1d([1, 2], r=True)", "no option"),
        ("fmpz_poly([1, 2], 3)", "expected `)`"),
        ("Qx([1, 2], y)", "expected `)`"),
        ("vector(3, i)", "expected `[`"),
        ("QQ([1, 2])", "not a list"),
        ("Qp(3)(7, 2)", "expected `)`"),
        ("[18, 0] + [-3, 0, 1]", "joins the lists"),
        ("x + \"1,200\"", "write 1200"),
        ("x + 1,5", "a decimal"),
        ("polcyclo(0)", "positive"),
        ("3\tx^2 - 3", "two columns"),
        ("3   x^2 - 3", "two columns"),
        ("3  -x^2 - 3", "two columns"),
        ("3\t-x^2 - 3", "two columns"),
        ("v = 1/2 x^2 + 1", "valuation or a factor"),
        ("x^9 + … + 1", "abridged"),
        ("x + 10000…(100 digits)…00000", "abridged"),
        ("x + O(1)", "needs the prime"),
        ("x^-1", "negative power"),
        ("x^(1/2)", "must be an integer"),
        ("2^x", "must be an integer"),
        ("xⁿ - 3", "after `^`"),
        ("None", "is a word"),
        ("Φ₉", "is a word"),
        ("[-3] + [0]*3 + [1]", "joins the lists"),
        ("[0]*3", "repeats the list"),
        ("x + ZZ(101, 2)", "expected `)`"),
        ("PolynomialRing(GF(3))![1, 2]", "ZZ or QQ"),
        ("x + 1.5", "decimal"),
        ("x + .5", "decimal"),
        ("x + 1e5", "lost digits"),
        ("x + 1E+5", "lost digits"),
        ("x + 0x1F", "hexadecimal"),
        ("x^9 + ... + 1", "abridged"),
        ("x + sqrt(2)", "`sqrt` is not a known function"),
        ("Mod(1, 3)*x", "lift()"),
        ("(1, 2, 3)", "square brackets"),
        ("[1, 2; 3, 4]", "expected `,` or `]`"),
        ("[1, 2 3]", "expected `,` or `]`"),
        ("[1,, 2]", "found `,`"),
        ("[1, 2", "`]`"),
        ("[[1, 2], [3]]", "not a list"),
        ("[x, 1]", "without the variable"),
        ("x + O(x^5)", "prime as a number"),
        ("x + O(6^5)", "not a prime"),
        ("x + O(3^5) + O(5^5)", "but p = 3"),
        ("x\u{fffd} + 1", "UTF-8"),
    ] {
        assert!(matches!(refused(polynomial(text), cause), Error::Invalid(_)), "{text}");
    }
    refused("x + O(3)".parse::<Polynomial>(), "exact");
}

#[test]
fn an_error_points_at_its_place() {
    let message = polynomial("x² + * 3").unwrap_err().to_string();
    assert!(message.starts_with("column 6: ") && message.ends_with("\n  x² + * 3\n       ^"));
    let long = format!("{0}?{0}", "x + ".repeat(1000));
    assert!(polynomial(&long).unwrap_err().to_string().len() < 200);
}

#[test]
fn sizes_are_checked_first() {
    let nested =
        |open: &str, close: &str| format!("{}x{}", open.repeat(20000), close.repeat(20000));
    for text in [
        "x^99999999999 + 3",
        "x^(10^40)",
        "polcyclo(10^40)",
        "(x^1000000 - 1)/(x - 2)",
        "x^2 + 9^9^9^9",
        "(x + 1)^9999999",
        "(x^9999 + 1)^9999",
        "x^30000000 * x^30000000",
        "(2 + O(3^9))^(10^30)",
        "2^9999999/(2^9999999 + 1)",
        "x + O(3^99999999999999999999)",
        &"2^30000000 + ".repeat(1000),
        &nested("(", ")"),
        &nested("[(", ")]"),
        &nested("abs(", ")"),
        &nested("1^", ""),
        &nested("O(3^", ")"),
    ] {
        assert!(matches!(polynomial(text), Err(Error::Limit(_))), "{}", scanner::abridged(text));
    }
    assert_eq!(exact(&format!("{}x", "-".repeat(20000))), exact("x"));
    assert_eq!(exact("(x^100000 + 1)^2"), exact("x^200000 + 2*x^100000 + 1"));
}

#[test]
fn doubtful_readings_get_a_warning() {
    let warning = |text| polynomial(text).unwrap().warning;
    assert!(warning("[1, 0, -3, 0, 18]").unwrap().contains("reversed"));
    assert!(warning("Jan-02").unwrap().contains("`Jan`"));
    assert!(warning("x4 + 18").unwrap().contains("x^4"));
    assert_eq!(["[1, 3, 1]", "[3, 0, 2]", "3*x + 1", "a0 + 1"].map(warning), [const { None }; 4]);
}

#[test]
fn error_terms_are_read_as_printed() {
    assert_eq!(digits("(1 + O(3^20))*x^2 + (-3 + O(3^20))*x + 18 + O(3^9)"), "18@9 -3@20 1@20");
    assert_eq!(digits("x + (2 + 3 + 2*3^2 + O(3^20))"), "23@20 1");
    assert_eq!(digits("(x^4 - 3*x^2 + 18)*(1 + O(3^20))"), "18@22 0 -3@21 0 1@20");
    assert_eq!(digits("O(3^5)*x^2 + 2*3^-1 + O(3)"), "2/3@1 0 0@5");
    assert_eq!(digits("[1/2 + O(3^2), 28 + O(3^3), \"O(3^-1)\"]"), "5@2 1@3 0@-1");
    assert_eq!(digits("1/(3 + O(3^5)) + O(3^2)*O(3^4)*x + 0*O(3)*x^2"), "1/3@3 0@6");
    assert!(matches!(polynomial("x/(9 + O(3^2))"), Err(Error::Precision(_))));
}

#[test]
fn changing_an_unknown_digit_changes_no_claimed_one() {
    let (mut random, p) = (Random::seeded(1, "precision"), Natural::from(3u8));
    for _ in 0..200 {
        let mut below = |bound: u64| random.word() % bound;
        let parts: Vec<_> = (0..4).map(|_| (1 + below(80), 4 + below(4), below(50))).collect();
        let shape = |c: Vec<String>| {
            format!("({}*x + {})^3 * (x^2 - {})/{} - {}^-2", c[0], c[1], c[2], c[3], c[0])
        };
        let rough = shape(parts.iter().map(|(a, k, _)| format!("({a} + O(3^{k}))")).collect());
        let sharp = shape(parts.iter().map(|(a, k, b)| format!("({a} + {b}*3^{k})")).collect());
        let (rough, sharp) = (polynomial(&rough).unwrap().polynomial, exact(&sharp));
        for (claimed, actual) in rough.coefficients().zip(sharp.coefficients()) {
            let agreement = rational_valuation(&(claimed.value - actual), &p);
            assert!(agreement.is_none_or(|v| v >= claimed.precision.unwrap()));
        }
    }
}

#[test]
fn the_fast_path_agrees_with_the_parser() {
    let mut random = Random::seeded(2, "plain");
    let pieces =
        ["x", "x^2", "*x", "^3", " + ", "-", "/", "0", "7", "12345678", "[", "]", ", ", "\""];
    let mut taken = 0;
    for _ in 0..60_000 {
        let length = 1 + random.word() % 8;
        let text: String = (0..length).map(|_| pieces[random.word() as usize % 14]).collect();
        // A long exponent would only spend memory.
        if text.split('^').skip(1).any(|rest| monomials::count_digits(rest.as_bytes()) > 4) {
            continue;
        }
        if let Some((fast, _)) = monomials::polynomial(&text, 1 << 25) {
            assert_eq!(fast, exact(&format!("({text})")), "{text}");
            taken += 1;
        }
    }
    assert!(taken > 2000);
    for length in 1..60 {
        let text: String =
            (0..length).map(|_| char::from(b'0' + (random.word() % 10) as u8)).collect();
        assert_eq!(natural(&text).unwrap(), text.parse().unwrap());
    }
}

#[test]
fn long_sums_and_products_are_right() {
    let terms = |form: fn(usize) -> String| (0..50_000).map(form).collect::<Vec<_>>().join(" + ");
    let expected = Polynomial::from_integers(0..50_000);
    assert_eq!(exact(&terms(|k| format!("{k}*x^{k}"))), expected);
    let rough = polynomial(&terms(|k| format!("({k} + O(2^20)) x**{k}"))).unwrap().polynomial;
    assert_eq!((rough.center(), rough.errors().count()), (&expected, 50_000));
    let naive = (0..100).fold(Polynomial::one(), |power, _| power.mul(&exact("x/2 - 3")).unwrap());
    assert_eq!(exact("(x/2 - 3)^100"), naive);
}

#[test]
fn bivariate_polynomials_have_t_and_one_more_variable() {
    let expected = Bivariate::new(vec![exact("3"), exact("6*t + 3"), exact("0"), exact("1")]);
    for text in [
        "x^3 + (6*t + 3)*x + 3",
        "pi^3 + 6θ pi + 3pi + 3",
        "[3, [3, 6], [], 1]",
        "[3, 6t + 3, 0, 1]",
        "Polrev([3, Polrev([3, 6], 't), 0, 1], 'x)",
        "(x^3 + (6*t + 3)*x + 3)(x - t^2)/(x - t^2)",
    ] {
        assert_eq!(bivariate(text).unwrap(), expected, "{text}");
    }
    let stepwise = vec!["(x + 2t - 1)"; 24].join("*");
    assert_eq!(bivariate("(x + 2t - 1)^24").unwrap(), bivariate(&stepwise).unwrap());
    refused(bivariate("x + y + t"), "only t");
    refused(bivariate("x/t"), "remainder");
    refused(bivariate("[[[1]]]"), "not a list");
    refused(bivariate("x + O(3^2)"), "exact");
    refused(bivariate("(x + t + 1)^99999"), "limit");
}

#[test]
fn numbers_of_every_length_are_read() {
    for text in (1..170).flat_map(|k| ["9".repeat(k), "1234567890".repeat(17)[..k].into()]) {
        assert_eq!(exact(&text).coefficient(0), text.parse::<crate::Natural>().unwrap().into());
    }
}
