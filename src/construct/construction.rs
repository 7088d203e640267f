//! The choices that make a tower.

use std::sync::Arc;

use dashu_int::UBig;

use super::generator::Zeta;
use super::unramified::{Base, degree_of_root};
use super::{Parts, Tower, eisenstein};
use crate::arith::finite::primes::check_prime;
use crate::arith::int::log2;
use crate::arith::int::random::Random;
use crate::arith::ring::crt;
use crate::error::{Result, ensure};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;
use crate::runtime::limits;

/// The ways to give θ, which generates the unramified subfield, and its minimal polynomial H.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unramified {
    /// f = 1, with H = t and θ = 0.
    Trivial,
    /// The paper's choice: a root of unity of this prime order q, modulo which p must be a
    /// primitive root. H = Φ_q and f = q − 1.
    Cyclotomic(u64),
    /// A root of unity of this order M, prime to p. f is the order of p modulo M. H is Φ_M if
    /// that is irreducible mod p, and otherwise a factor of it over Q_p, the same one every time.
    RootOfUnity(u64),
    /// This degree f. H is t^f plus a short tail of small coefficients, the same one every time.
    Degree(usize),
    /// H itself: monic, with integer coefficients, and irreducible mod p.
    Polynomial(Polynomial),
}

/// The ways to give G, whose root π is a uniformizer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Eisenstein {
    /// A random G of this degree e, with coefficients in [0, p²).
    Random(usize),
    /// G itself: monic, with coefficients in Z\[t\], and Eisenstein when t is θ.
    Polynomial(Bivariate),
}

/// The ways to give the generator ζ, whose minimal polynomial is F.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generator {
    /// θ + π (Lemma 5.8).
    Sum,
    /// A random Σ z_ij·θ^i·π^j, with each z_ij in [0, p), whose powers span the ring of integers.
    Random,
    /// A polynomial in π over Z\[t\] that generates the field, such as the hθ + π of Lemma 5.6.
    Element(Bivariate),
}

/// A builder of [`Tower`]s.
///
/// ```
/// use orthopadic::tower::{Construction, Eisenstein, Unramified};
///
/// let tower = Construction::new(2u8)
///     .unramified(Unramified::Cyclotomic(59))
///     .eisenstein(Eisenstein::Random(17))
///     .seed(1)
///     .build()?;
/// assert_eq!(tower.degree(), 986);
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Construction {
    p: UBig,
    unramified: Unramified,
    eisenstein: Eisenstein,
    generator: Generator,
    seed: Option<u64>,
}

impl Construction {
    /// Starts from Q_p itself: [`Unramified::Trivial`], a random G of degree 1, and θ + π.
    pub fn new(p: impl Into<UBig>) -> Self {
        Self {
            p: p.into(),
            unramified: Unramified::Trivial,
            eisenstein: Eisenstein::Random(1),
            generator: Generator::Sum,
            seed: None,
        }
    }

    /// Chooses θ.
    #[must_use]
    pub fn unramified(self, unramified: Unramified) -> Self {
        Self { unramified, ..self }
    }

    /// Chooses π.
    #[must_use]
    pub fn eisenstein(self, eisenstein: Eisenstein) -> Self {
        Self { eisenstein, ..self }
    }

    /// Chooses ζ.
    #[must_use]
    pub fn generator(self, generator: Generator) -> Self {
        Self { generator, ..self }
    }

    /// Fixes the random choices. A seed gives the same tower on every machine and in every release.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// The prime p.
    pub fn prime(&self) -> &UBig {
        &self.p
    }

    /// How θ is chosen.
    pub fn unramified_choice(&self) -> &Unramified {
        &self.unramified
    }

    /// How π is chosen.
    pub fn eisenstein_choice(&self) -> &Eisenstein {
        &self.eisenstein
    }

    /// How ζ is chosen.
    pub fn generator_choice(&self) -> &Generator {
        &self.generator
    }

    /// Refuses at once an F that is sure to be over a limit, where [`Construction::build`] would
    /// first spend long on H or ζ. `digits` is its precision, or `None` for the exact F.
    ///
    /// # Errors
    /// Those limits of [`Tower::polynomial`] and [`Tower::exact_polynomial`] that the degree decides.
    pub fn check_size(&self, digits: Option<usize>) -> Result<()> {
        digits.map_or(Ok(()), limits::check_precision)?;
        let is_quick = matches!(self.unramified, Unramified::Trivial | Unramified::Cyclotomic(_))
            && self.generator == Generator::Sum;
        let Some((e, f)) = self.degrees().filter(|&(_, f)| f > 1 && !is_quick) else {
            return Ok(());
        };
        let n = e * f;
        match digits {
            // No bound on the exact coefficients of these towers is below n bits.
            None if !matches!(self.unramified, Unramified::RootOfUnity(_)) => {
                crt::check_size(n, n as f64, &format!("the exact F of degree {n}"))
                    .map_err(|cause| cause.with_remedy(crate::Remedy::FinitePrecision))
            }
            _ => {
                let bits = digits.unwrap_or(1) as f64 * log2(&self.p);
                limits::check_polynomial(n, bits, &format!("F of degree {n}"))
            }
        }
    }

    /// e and f, with no search and no test. `None` means that building will fail.
    pub(crate) fn degrees(&self) -> Option<(usize, usize)> {
        check_prime(&self.p).ok()?;
        let e = match &self.eisenstein {
            Eisenstein::Random(e) => *e,
            Eisenstein::Polynomial(g) => g.coefficients().len().checked_sub(1)?,
        };
        let f = match self.unramified {
            Unramified::Trivial => 1,
            Unramified::Cyclotomic(q) => q.checked_sub(1)? as usize,
            Unramified::RootOfUnity(order) => degree_of_root(&self.p, order).ok()? as usize,
            Unramified::Degree(f) => f,
            Unramified::Polynomial(ref h) => h.degree()?,
        };
        (1..=limits::MAX_DEGREE).contains(&e.checked_mul(f)?).then_some((e, f))
    }

    pub(crate) fn seed_choice(&self) -> Option<u64> {
        self.seed
    }

    /// Checks the choices and makes the random ones, with a seed from the system if none was set.
    ///
    /// # Errors
    /// If p is not prime, a choice is not what its variant asks for, or a size is over a limit.
    pub fn build(&self) -> Result<Tower> {
        let is_random =
            matches!(self.eisenstein, Eisenstein::Random(_)) || self.generator == Generator::Random;
        let seed = match self.seed {
            _ if !is_random => None,
            Some(seed) => Some(seed),
            // 53 bits survive any reader of JSON.
            None => Some(Random::new(None, "seed")?.word() >> 11),
        };
        self.build_from(seed)
    }

    /// Without a seed, each random choice gets a whole key from the system.
    pub(crate) fn build_from(&self, seed: Option<u64>) -> Result<Tower> {
        let p = &self.p;
        check_prime(p)?;
        let e = match &self.eisenstein {
            Eisenstein::Random(e) => {
                ensure!(*e > 0, Invalid, "e must be at least 1");
                limits::check_degree(*e as u128)?
            }
            Eisenstein::Polynomial(g) => {
                eisenstein::check_shape(g)?;
                ensure!(
                    !g.involves_t() || self.unramified != Unramified::Trivial,
                    Invalid => ChooseTheta,
                    "G involves t, but nothing says what t is"
                );
                g.coefficients().len() - 1
            }
        };
        let base = Base::new(p, &self.unramified, e)?;
        let g = match &self.eisenstein {
            Eisenstein::Random(_) => eisenstein::draw(p, e, &mut Random::new(seed, "eisenstein")?)?,
            Eisenstein::Polynomial(g) => {
                eisenstein::check(p, &base, g)?;
                g.clone()
            }
        };
        let zeta = match &self.generator {
            Generator::Sum => Zeta::sum(),
            Generator::Random => Zeta::draw(p, &base, e, &mut Random::new(seed, "generator")?)?,
            Generator::Element(z) => Zeta::given(p, &base, &g, z)?,
        };
        let tower = Tower(Arc::new(Parts {
            p: p.clone(),
            base,
            over_integers: eisenstein::over_integers(&g),
            eisenstein: g,
            zeta,
            seed,
            slack: Cached::new(),
            finest: Default::default(),
        }));
        tower.check_generator()?;
        Ok(tower)
    }
}
