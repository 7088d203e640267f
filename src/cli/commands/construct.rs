//! `construct`: a field that comes with its orthogonal basis.

use clap::Args;
use orthopadic::internal::{DEFAULT_DIGITS, Document, Formula, Record, Value};
use orthopadic::tower::Tower;
use orthopadic::{Polynomial, Result, Valuation};

use crate::flags::tower::TowerFlags;
use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::{Page, fraction, number};
use crate::io::progress;

#[derive(Args)]
#[command(after_help = "\
θ generates the unramified part and π is a uniformizer. The θ^i π^j are an orthogonal basis of
K = Q_p(θ, π), and F is the minimal polynomial of its generator ζ. A POLY is text, @FILE, or -.

Examples:
  orthopadic construct -p 2 -q 59 -e 17
  orthopadic construct -p 3 --unramified 't^2 + 1' --eisenstein 'x^2 - 3' --basis
  orthopadic construct -p 2 -q 1019 -e 1000 --precision 32 -o field.json")]
pub struct Construct {
    #[command(flatten)]
    tower: TowerFlags,
    /// Give everything mod p^N, without the exact F [default: F exact, the rest to 20 digits]
    #[arg(long, value_name = "N")]
    precision: Option<usize>,
    /// Also give θ and π as polynomials in x = ζ
    #[arg(long)]
    generators: bool,
    /// Also give every θ^i π^j as a polynomial in x = ζ
    #[arg(long)]
    basis: bool,
}

type Basis = Box<dyn Iterator<Item = (Valuation, Polynomial)>>;

struct Built {
    tower: Tower,
    theta_name: Option<String>,
    polynomial: Polynomial,
    /// The digits of F, or `None` if it is exact.
    precision: Option<usize>,
    /// The digits of everything else.
    digits: usize,
    generators: Option<(Polynomial, Polynomial)>,
}

impl Construct {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let out = options.open()?;
        let (built, basis) = self.build(options.seed)?;
        if out.is_text() {
            out.page(|page| built.describe(page, basis))?;
        } else {
            out.document(built.document(basis)?)?;
        }
        Ok(Answer::Done)
    }

    fn build(&self, seed: Option<u64>) -> Result<(Built, Option<Basis>)> {
        progress::stage("constructing", None);
        let (construction, theta_name) = self.tower.named_construction(seed)?;
        construction.check_size(self.precision)?;
        let tower = construction.build()?;
        let precision = self.precision.or((!tower.is_exact()).then_some(DEFAULT_DIGITS));
        let digits = precision.unwrap_or(DEFAULT_DIGITS);
        // The largest part comes first, so that a request over a limit is refused before any work.
        progress::stage("computing F", None);
        let exact = precision.is_none().then(|| tower.exact_polynomial()).transpose()?;
        progress::stage("constructing", None);
        let basis = self.basis.then(|| tower.basis(digits)).transpose()?;
        let generators = self.generators.then(|| tower.generators(digits)).transpose()?;
        let polynomial = exact.map_or_else(|| tower.polynomial(digits), Ok)?;
        let basis = basis.map(|basis| Box::new(basis) as Basis);
        Ok((Built { tower, theta_name, polynomial, precision, digits, generators }, basis))
    }
}

impl Built {
    fn element<'a>(&self, polynomial: impl Into<Formula<'a>>) -> Formula<'a> {
        polynomial.into().modulo(self.tower.prime(), Some(self.digits), self.tower.degree())
    }

    /// The same beside the words "modulo p^N".
    fn shown<'a>(&self, polynomial: &'a Polynomial) -> Formula<'a> {
        Formula::from(polynomial).of_residues(self.tower.prime(), Some(self.digits))
    }

    fn document(&self, basis: Option<Basis>) -> Result<Document<'_>> {
        let row = |(valuation, element): (Valuation, Polynomial)| {
            Ok(Record::default()
                .with("valuation", valuation)
                .with("element", self.element(element)))
        };
        let rows =
            basis.map(|basis| progress::track("writing the basis", self.tower.degree(), basis));
        Ok(Document::of_tower(&self.tower, &self.polynomial, self.precision)?
            .with_some("theta_name", self.theta_name.clone())
            .with_some("theta", self.generators.as_ref().map(|(theta, _)| self.element(theta)))
            .with_some("pi", self.generators.as_ref().map(|(_, pi)| self.element(pi)))
            .with_some("basis", rows.map(|rows| Value::table(rows.map(row)))))
    }

    fn describe(&self, page: &mut Page<'_>, basis: Option<Basis>) -> Outcome {
        let (tower, p) = (&self.tower, number(self.tower.prime()));
        let (n, e, f) = (tower.degree(), tower.ramification_index(), tower.residue_degree());
        let seed = tower.seed().map(|seed| format!(" It was drawn with --seed {seed}."));
        let seed = seed.unwrap_or_default();
        page.prose(format_args!(
            "K = Q_{p}(θ, π) has degree {n}, with e = {e} and f = {f}.{seed}"
        ))?;

        let modulo = format!("modulo {p}^{}", self.digits);
        let relation =
            |exact| if exact { (String::new(), '=') } else { (format!(", {modulo}"), '≡') };
        let (within, sign) = relation(tower.is_exact());
        page.paragraph(match tower.root_order() {
            Some(order) => format!(
                "θ, a root of unity of order {order}, generates the unramified part{within}:"
            ),
            None => format!("θ generates the unramified part{within}:"),
        })?;
        let (t, prime) = (self.theta_name.clone().unwrap_or("t".into()), tower.prime());
        let h = Formula::from(tower.unramified(self.digits)?).in_variable(t.clone());
        let h = h.of_residues(prime, (!tower.is_exact()).then_some(self.digits));
        page.formula(format_args!("  H({t}) {sign} "), &h)?;
        page.line("π, a root of an Eisenstein polynomial, is a uniformizer:")?;
        page.formula("  G(x) = ", &Formula::from(tower.eisenstein()).in_inner_variable(t.clone()))?;
        let (within, sign) = relation(self.precision.is_none());
        if let Some(zeta) = tower.generator() {
            page.prose(format_args!("ζ generates K; its minimal polynomial is F{within}:"))?;
            page.formula("  ζ    = ", &Formula::from(zeta).in_variable("pi").in_inner_variable(t))?;
        } else {
            page.prose(format_args!(
                "ζ = θ + π generates K; its minimal polynomial is F{within}:"
            ))?;
        }
        page.formula(
            format_args!("  F(x) {sign} "),
            &Formula::from(&self.polynomial).of_residues(prime, self.precision),
        )?;

        if let Some((theta, pi)) = &self.generators {
            page.heading(format_args!("In x = ζ, {modulo}:"))?;
            page.formula("  θ ≡ ", &self.shown(theta))?;
            page.formula("  π ≡ ", &self.shown(pi))?;
        }
        page.paragraph(format_args!(
            "The θ^i π^j are an orthogonal basis: v(Σ c_ij θ^i π^j) = min (v(c_ij) + j/{e})."
        ))?;
        let Some(basis) = basis else { return outline(page, e, f) };
        page.line(format_args!("In x = ζ, {modulo}:"))?;
        let (name, value) = (monomial(f - 1, e - 1).chars().count(), fraction(e - 1, e).len());
        page.rows(n, progress::track("writing the basis", n, basis), |page, k, (v, element)| {
            let label = format!("  v = {v:<value$}  {:>name$} ≡ ", monomial(k % f, k / f));
            page.formula(label, &self.shown(&element))
        })
    }
}

/// The basis by name, a line for each valuation.
fn outline(page: &mut Page<'_>, e: usize, f: usize) -> Outcome {
    let width = fraction(e - 1, e).len();
    for j in ends(e) {
        let Some(j) = j else {
            page.line("  ⋮")?;
            continue;
        };
        let names: Vec<_> = ends(f).map(|i| i.map_or("…".into(), |i| monomial(i, j))).collect();
        page.line(format_args!("  v = {:<width$}  {}", fraction(j, e), names.join(", ")))?;
    }
    page.line("--basis writes them as polynomials in x = ζ.")
}

/// The numbers below `count`, with `None` for the middle of a long range.
fn ends(count: usize) -> impl Iterator<Item = Option<usize>> {
    let (first, last) = if count <= 5 { (count, None) } else { (3, Some([None, Some(count - 1)])) };
    (0..first).map(Some).chain(last.into_iter().flatten())
}

fn monomial(i: usize, j: usize) -> String {
    let power = |letter: &str, exponent| match exponent {
        0 => None,
        1 => Some(letter.to_string()),
        _ => Some(format!("{letter}^{exponent}")),
    };
    let powers: Vec<_> = [power("θ", i), power("π", j)].into_iter().flatten().collect();
    if powers.is_empty() { "1".into() } else { powers.join(" ") }
}
