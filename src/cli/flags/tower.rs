//! The flags that choose p, θ, π and ζ, which `construct` and `crypto keygen` share.

use clap::Args;
use orthopadic::Result;
use orthopadic::internal::{eisenstein_in, generator_in, is_reserved};
use orthopadic::tower::{Construction, Eisenstein, Generator, Unramified};

use crate::io::failure::invalid;
use crate::io::source;

#[derive(Args)]
pub struct TowerFlags {
    /// The prime, such as 3 or 2^127-1
    #[arg(short, long = "prime", value_name = "P", required = true)]
    p: Option<String>,
    /// θ is a root of unity of prime order Q, with p a primitive root mod Q; then f = Q - 1
    #[arg(short, group = "theta", value_name = "Q")]
    q: Option<u64>,
    /// θ is a root of unity of any order M prime to p; then f is the order of p mod M
    #[arg(long, group = "theta", value_name = "M")]
    root_order: Option<u64>,
    /// θ has degree F, and the program picks its polynomial [default: 1]
    #[arg(short, group = "theta", value_name = "F")]
    f: Option<usize>,
    /// θ is a root of POLY, which is monic and irreducible mod p. Its variable, unless x, also names θ
    #[arg(long, group = "theta", value_name = "POLY", allow_hyphen_values = true)]
    unramified: Option<String>,
    /// π is a root of a random Eisenstein polynomial of degree E [default: 1]
    #[arg(short, group = "pi", value_name = "E")]
    e: Option<usize>,
    /// π is a root of the Eisenstein polynomial POLY, whose coefficients may involve t = θ
    #[arg(long, group = "pi", value_name = "POLY", allow_hyphen_values = true)]
    eisenstein: Option<String>,
    /// ζ: an expression in t and pi; `random` or `hidden`, a random generator of the integers; or
    /// `plain` [default: plain, which is t + pi]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    generator: Option<String>,
}

impl TowerFlags {
    pub fn construction(&self, seed: Option<u64>) -> Result<Construction> {
        Ok(self.named_construction(seed)?.0)
    }

    /// With the name that `--unramified` gives to θ.
    pub fn named_construction(&self, seed: Option<u64>) -> Result<(Construction, Option<String>)> {
        let p = source::prime(self.p.as_deref().unwrap_or_default())?;
        let given = self.unramified.as_ref().map(|h| source::polynomial("--unramified", h, &p));
        let (given, name) = given.transpose()?.map(|h| (h.polynomial, h.variable)).unzip();
        if given.as_ref().is_some_and(|h| !h.is_exact()) {
            return Err(invalid("an exact polynomial is needed here").at("--unramified"));
        }
        let name = name.flatten().filter(|name| !is_reserved(name));
        let theta = name.as_deref();
        let unramified = (given.map(|h| Unramified::Polynomial(h.center().clone())))
            .or(self.q.map(Unramified::Cyclotomic))
            .or(self.root_order.map(Unramified::RootOfUnity))
            .or(self.f.map(Unramified::Degree))
            .unwrap_or(Unramified::Trivial);
        let eisenstein = match &self.eisenstein {
            Some(text) => Eisenstein::Polynomial(source::argument("--eisenstein", text, |g| {
                eisenstein_in(g, theta)
            })?),
            None => Eisenstein::Random(self.e.unwrap_or(1)),
        };
        let generator = match self.generator.as_deref() {
            None | Some("plain") => Generator::Sum,
            Some("random" | "hidden") => Generator::Random,
            Some(text) => Generator::Element(source::argument("--generator", text, |z| {
                generator_in(z, theta)
            })?),
        };
        let construction =
            Construction::new(p).generator(generator).unramified(unramified).eisenstein(eisenstein);
        Ok((seed.into_iter().fold(construction, Construction::seed), name))
    }
}
