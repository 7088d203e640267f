//! The fixed parts of the exports: helper functions, and the lines that build the field.

use super::Language;

/// Coefficients go to Sage as strings, since its preparser takes minutes over a million literals.
const SAGE_HELPERS: &str = r#"def _number(text):
    value, _, error = text.partition(" + O(")
    if not error:
        return QQ(value)
    prime, digits = map(ZZ, error[:-1].split("^"))
    return Qp(prime, max(1, digits - min(0, QQ(value).valuation(prime))))(QQ(value), absprec=digits)
def _ring(numbers):
    rings = {c.parent() for c in numbers} - {QQ}
    return max(rings, key=lambda ring: ring.precision_cap(), default=QQ)
def _polynomial(text, name):
    numbers = [_number(c) for c in text.split(", ") if c]
    return PolynomialRing(_ring(numbers), name)(numbers)
def _nested(rows, name):
    ring = _ring([c for row in rows for c in row])
    return PolynomialRing(PolynomialRing(ring, rows[0].variable_name()), name)(rows)
def _matrix(columns, rows):
    numbers = [_number(c) for row in rows for c in row.split(", ") if c]
    return matrix(_ring(numbers), len(rows), columns, numbers)
def _over(ring, value):
    if isinstance(value, dict):
        return {key: _over(ring, item) for key, item in value.items()}
    if isinstance(value, list):
        return [_over(ring, item) for item in value]
    if not hasattr(value, "parent") or value.parent().is_exact():
        return value
    if hasattr(value, "nrows"):
        return value.change_ring(ring)
    if value.parent().is_field():
        return ring(value)
    inner = value.base_ring()
    return value.change_ring(ring if inner.is_field() else inner.change_ring(ring))
"#;

/// A field of Magma keeps this many digits from the first that is not zero, and so does a rational
/// that meets one of its elements in a sum.
const MAGMA_HELPERS: &str = "\
ErrorTerm := func<prime, k, digits | BigO(UniformizingElement(pAdicField(prime, digits))^k)>;
";

/// What the field has to offer, for the values that were written before it.
pub(super) struct Needs {
    /// Enough digits of Q_p to hold each of them.
    pub(super) digits: usize,
    /// The variables that hold p-adic numbers.
    pub(super) inexact: Vec<&'static str>,
}

/// What the assignments of an export rely on.
pub(super) fn helpers(language: Language) -> &'static str {
    language.pick(["", SAGE_HELPERS, MAGMA_HELPERS])
}

/// How the reader builds the field.
pub(super) enum Recipe {
    /// There is no field but Q_p.
    Prime,
    /// From H and G, whose names have this prefix. ζ is θ + π unless there is a `generator`. Where
    /// F determines fewer digits of G than Q_p has, ζ and π get only those that are `known`.
    Tower {
        unramified: bool,
        ramified: bool,
        generator: bool,
        prefix: &'static str,
        known: Option<usize>,
    },
    /// F is itself unramified or Eisenstein.
    Extension,
    /// As Q_p\[x\]/(F) alone, since the tower was not found for this reason.
    Quotient(String),
}

/// Defines the field K, its generator `zeta`, `theta`, `pi`, and `from_tower`, which makes an
/// element of a polynomial in those two.
pub(super) fn field(language: Language, recipe: Recipe, needs: &Needs) -> String {
    let (digits, names) = (needs.digits, needs.inexact.join(", "));
    let (base, lines) = match language {
        Language::Gp => return String::new(),
        Language::Sage if names.is_empty() => (format!("Q_p = Qp(p, {digits})"), sage(&recipe)),
        // Sage evaluates a polynomial in an extension only if both are over the same Q_p.
        Language::Sage => {
            (format!("Q_p = Qp(p, {digits})\n[{names}] = _over(Q_p, [{names}])"), sage(&recipe))
        }
        Language::Magma => (format!("Q_p := pAdicField(p, {digits});"), magma(&recipe)),
    };
    let lines = lines.into_iter().filter(|line| !line.is_empty());
    let text = lines.fold(base, |text, line| text + "\n" + line) + "\n";
    match recipe {
        Recipe::Tower { prefix, known, .. } => {
            text.replace("$known", &known.unwrap_or(digits).to_string()).replace('$', prefix)
        }
        Recipe::Quotient(cause) => {
            format!("{} K has no valuation here, since {cause}.\n{text}", language.comment())
        }
        Recipe::Prime | Recipe::Extension => text,
    }
}

fn sage(recipe: &Recipe) -> Vec<&'static str> {
    const FROM_TOWER: &str = "from_tower = lambda a: sum(\
        (K(c) * K(theta)**i * pi**j for j, row in enumerate(a) for i, c in enumerate(row)), K(0))";
    match *recipe {
        Recipe::Prime => Vec::new(),
        Recipe::Tower { unramified, ramified, generator, known, .. } => vec![
            match unramified {
                true => {
                    "K0 = Q_p.extension($H.change_ring(Q_p), names=\"theta\"); theta = K0.gen()"
                }
                false => "K0 = Q_p; theta = -K0($H[0])",
            },
            "_over_K0 = lambda g: PolynomialRing(K0, \"x\")([QQ[\"t\"](c)(theta) for c in g])",
            match ramified {
                true => "K = K0.extension(_over_K0($G), names=\"pi\"); pi = K.gen()",
                false => "K = K0; pi = -_over_K0($G)[0]",
            },
            if generator { "zeta = K(_over_K0($generator)(pi))" } else { "zeta = K(theta) + pi" },
            known.map_or(
                "",
                |_| "zeta, pi = (a * K(1).add_bigoh($known * K.absolute_e()) for a in (zeta, pi))",
            ),
            FROM_TOWER,
        ],
        Recipe::Extension => vec![
            "K = Q_p.extension(F.change_ring(Q_p), names=\"zeta\"); zeta = K.gen()",
            "theta, pi = (zeta, K(p)) if K.absolute_e() == 1 else (K(0), zeta)",
            FROM_TOWER,
        ],
        Recipe::Quotient(_) => vec![
            "# F is proven irreducible, which Sage would need far more digits to find out.",
            "_modulus = F.change_ring(Q_p).monic(); _modulus.is_irreducible.set_cache(True)",
            "K = PolynomialQuotientRing(_modulus.parent(), _modulus, \"zeta\"); zeta = K.gen()",
        ],
    }
}

fn magma(recipe: &Recipe) -> Vec<&'static str> {
    const FROM_TOWER: &str = "from_tower := func<a | \
        Evaluate(Polynomial([K | Evaluate(row, K!theta) : row in Coefficients(a)]), K!pi)>;";
    match *recipe {
        Recipe::Prime => Vec::new(),
        Recipe::Tower { unramified, ramified, generator, known, .. } => vec![
            match unramified {
                true => "K0<theta> := UnramifiedExtension(Q_p, Polynomial(Q_p, $H));",
                false => "K0 := Q_p; theta := -K0!Coefficient($H, 0);",
            },
            "OverK0 := func<g | Polynomial([K0 | Evaluate(PolynomialRing(Rationals())!c, theta) : \
             c in Coefficients(g)])>;",
            match ramified {
                true => "K<pi> := TotallyRamifiedExtension(K0, OverK0($G));",
                false => "K := K0; pi := -Coefficient(OverK0($G), 0);",
            },
            match generator {
                true => "zeta := Evaluate(OverK0($generator), pi);",
                false => "zeta := K!theta + pi;",
            },
            known.map_or("", |_| "zeta *:= 1 + BigO(K!p^$known); pi *:= 1 + BigO(K!p^$known);"),
            FROM_TOWER,
        ],
        Recipe::Extension => vec![
            "K<zeta> := ext<Q_p | Polynomial(Q_p, F)>;",
            "theta := Valuation(zeta) eq 0 select zeta else K!0;",
            "pi := Valuation(zeta) eq 0 select K!p else zeta;",
            FROM_TOWER,
        ],
        // The handbook does not say that LocalField takes a polynomial that is not monic.
        Recipe::Quotient(_) => {
            vec!["K<zeta> := LocalField(Q_p, Polynomial(Q_p, F / LeadingCoefficient(F)));"]
        }
    }
}
