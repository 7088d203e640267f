//! The fixed parts of the exports: helper functions, and the lines that build the field.

use super::Language;
use crate::text::documents::document::Model;

/// Coefficients go to Sage as strings, since its preparser takes minutes over a million literals.
const SAGE_HELPERS: &str = r#"def _number(text):
    value, _, error = text.partition(" + O(")
    if not error:
        return QQ(value)
    prime, digits = map(ZZ, error[:-1].split("^"))
    return Qp(prime, max(1, digits - min(0, QQ(value).valuation(prime))))(QQ(value), absprec=digits)
def _polynomial(text, name):
    numbers = [_number(c) for c in text.split(", ") if c]
    rings = {c.parent() for c in numbers} - {QQ}
    return PolynomialRing(max(rings, key=lambda ring: ring.precision_cap(), default=QQ), name)(numbers)
"#;

const MAGMA_HELPERS: &str = "\
ErrorTerm := func<prime, digits | O(UniformizingElement(pAdicField(prime : Precision := Max(20, digits)))^digits)>;
";

/// What the assignments of an export rely on.
pub(super) fn helpers(language: Language) -> &'static str {
    language.pick(["", SAGE_HELPERS, MAGMA_HELPERS])
}

/// Defines the field K and its generator `zeta`, from p and F or from the tower. GP has no type
/// for a field: there an element `a` is `Mod(a, F)`.
pub(super) fn field(language: Language, model: Model, digits: usize) -> String {
    let lines = match language {
        Language::Gp => return String::new(),
        Language::Sage => sage(model, digits),
        Language::Magma => magma(model, digits),
    };
    lines.join("\n") + "\n"
}

fn sage(model: Model, digits: usize) -> Vec<String> {
    let base = format!("Q_p = Qp(p, {digits})");
    let lines = match model {
        Model::Tower { unramified, ramified, generator } => vec![
            match unramified {
                true => "K0 = Q_p.extension(H.change_ring(Q_p), names=\"theta\"); theta = K0.gen()",
                false => "K0 = Q_p; theta = -K0(H[0])",
            },
            "_over_K0 = lambda g: PolynomialRing(K0, \"x\")([QQ[\"t\"](c)(theta) for c in g])",
            match ramified {
                true => "K = K0.extension(_over_K0(G), names=\"pi\"); pi = K.gen()",
                false => "K = K0; pi = -_over_K0(G)[0]",
            },
            if generator { "zeta = K(_over_K0(generator)(pi))" } else { "zeta = K(theta) + pi" },
        ],
        Model::Extension => {
            vec!["K = Q_p.extension(F.change_ring(Q_p), names=\"zeta\"); zeta = K.gen()"]
        }
        Model::Quotient => vec![
            "# Sage has p-adic extensions only for unramified and Eisenstein polynomials.",
            "# F is proven irreducible, which Sage would need far more digits to find out.",
            "_modulus = F.change_ring(Q_p).monic(); _modulus.is_irreducible.set_cache(True)",
            "K = PolynomialQuotientRing(_modulus.parent(), _modulus, \"zeta\"); zeta = K.gen()",
        ],
    };
    std::iter::once(base).chain(lines.into_iter().map(String::from)).collect()
}

fn magma(model: Model, digits: usize) -> Vec<String> {
    let base = format!("Q_p := pAdicField(p, {digits});");
    let lines = match model {
        Model::Tower { unramified, ramified, generator } => vec![
            match unramified {
                true => "K0<theta> := UnramifiedExtension(Q_p, Polynomial(Q_p, H));",
                false => "K0 := Q_p; theta := -K0!Coefficient(H, 0);",
            },
            "OverK0 := func<g | Polynomial([K0 | Evaluate(PolynomialRing(Rationals())!c, theta) : \
             c in Coefficients(g)])>;",
            match ramified {
                true => "K<pi> := TotallyRamifiedExtension(K0, OverK0(G));",
                false => "K := K0; pi := -Coefficient(OverK0(G), 0);",
            },
            match generator {
                true => "zeta := Evaluate(OverK0(generator), pi);",
                false => "zeta := K!theta + pi;",
            },
        ],
        Model::Extension => vec!["K<zeta> := ext<Q_p | Polynomial(Q_p, F)>;"],
        Model::Quotient => vec!["K<zeta> := LocalField(Q_p, Polynomial(Q_p, F));"],
    };
    std::iter::once(base).chain(lines.into_iter().map(String::from)).collect()
}
