//! The Galois group of a polynomial or a field, with its ramification.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::closure::{Closure, Orbit, check_roots};
use crate::error::{Result, ensure};
use crate::group::{Label, PermutationGroup};
use crate::{Analysis, Embedding, Field, PolynomialOver};

/// The group of a splitting field, as permutations of the roots.
///
/// The roots are numbered factor by factor. Within a factor their order is arbitrary, but it is the
/// same for the group and its inertia subgroup.
///
/// ```
/// let field = orthopadic::Field::new(&2u8.into(), &"x^4 + 2x + 2".parse()?)?;
/// let galois = field.galois_group()?;
/// assert_eq!(galois.label().unwrap().to_string(), "4T5");
/// assert_eq!(galois.inertia().name().as_deref(), Some("A4"));
/// assert_eq!(galois.slope_content(), "[4/3, 4/3]_3^2");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GaloisGroup {
    p: UBig,
    group: PermutationGroup,
    inertia: PermutationGroup,
    slopes: Vec<RBig>,
    label: Option<Label>,
}

impl GaloisGroup {
    fn new(p: &UBig, orbits: &[Orbit]) -> Result<Self> {
        let Closure { degree, generators, inertia, breaks } = Closure::new(p, orbits, None)?;
        let [group, inertia] = [generators, inertia].map(|all| PermutationGroup::of(degree, all));
        let slopes = breaks.into_iter().map(|upper| upper + RBig::ONE).collect();
        Self::from_parts(p.clone(), [group, inertia], slopes)
    }

    /// The group that has these parts, if they fit each other.
    pub(super) fn from_parts(
        p: UBig,
        [group, inertia]: [PermutationGroup; 2],
        slopes: Vec<RBig>,
    ) -> Result<Self> {
        ensure!(
            p > UBig::ONE
                && group.degree() == inertia.degree()
                && inertia.generators().iter().all(|g| group.contains(g))
                && crate::arith::int::natural_valuation(&inertia.order(), &p) == slopes.len(),
            Invalid,
            "the inertia group and the slopes do not fit the group"
        );
        Ok(Self { p, label: group.label(), group, inertia, slopes })
    }

    /// p.
    pub fn prime(&self) -> &UBig {
        &self.p
    }

    /// The whole group.
    pub fn group(&self) -> &PermutationGroup {
        &self.group
    }

    /// The inertia subgroup, which acts trivially on the residue field.
    pub fn inertia(&self) -> &PermutationGroup {
        &self.inertia
    }

    /// The degree of the splitting field.
    pub fn order(&self) -> UBig {
        self.group.order()
    }

    /// Its label nTk, if the polynomial is irreducible and of degree up to 23.
    pub fn label(&self) -> Option<Label> {
        self.label
    }

    /// u, the residue degree of the splitting field.
    pub fn unramified_degree(&self) -> UBig {
        self.order() / self.inertia.order()
    }

    /// t, the part of the splitting field's ramification index that is prime to p.
    pub fn tame_degree(&self) -> UBig {
        self.inertia.order() / self.p.pow(self.slopes.len())
    }

    /// The positive upper breaks of the splitting field plus 1, rising, each as often as the power
    /// of p by which the group drops there. They are the LMFDB's Artin slopes, hidden ones too.
    pub fn slopes(&self) -> &[RBig] {
        &self.slopes
    }

    /// The valuation of the splitting field's discriminant over its degree, in units of the
    /// uniformizer of the base.
    pub fn mean_slope(&self) -> RBig {
        let (p, tame) = (RBig::from(self.p.clone()), RBig::ONE / RBig::from(self.tame_degree()));
        self.slopes.iter().fold(RBig::ONE - tame, |mean, slope| (mean - slope) / &p + slope)
    }
}

impl Field {
    /// The Galois group of its closure over Q_p, on its n embeddings.
    ///
    /// The closure is not built. What is built is that of the largest subfield without the top
    /// break, and for a tame field, or a totally ramified one with one break, only a finite field.
    ///
    /// # Errors
    /// [`Error::Precision`](crate::Error::Precision) if the digits of F do not determine the field,
    /// and [`Error::Limit`](crate::Error::Limit) if a field that must be built is too large.
    pub fn galois_group(&self) -> Result<GaloisGroup> {
        GaloisGroup::new(self.prime(), &[Orbit::new(self, None)])
    }
}

impl Embedding {
    /// The Galois group of the closure of the target over the source.
    ///
    /// # Errors
    /// As for [`Field::galois_group`].
    pub fn galois_group(&self) -> Result<GaloisGroup> {
        GaloisGroup::new(self.target().prime(), &[Orbit::new(self.target(), Some(self))])
    }
}

impl Analysis {
    /// The Galois group over Q_p, on the distinct roots in the order of the [factors](Self::factors).
    ///
    /// # Errors
    /// As for [`Field::galois_group`].
    pub fn galois_group(&self) -> Result<GaloisGroup> {
        check_roots(self.factors().iter().map(|factor| factor.degree()).sum())?;
        let orbit = |(factor, number): (&crate::Factor, usize)| match factor.ramification_index() {
            1 => Ok(Orbit::Unramified(factor.degree())),
            _ => Ok(Orbit::new(&Field::from_factor(self, number)?, None)),
        };
        let orbits = self.factors().iter().zip(1..).map(orbit).collect::<Result<Vec<_>>>()?;
        GaloisGroup::new(self.prime(), &orbits)
    }
}

impl PolynomialOver {
    /// The Galois group over its field, on the distinct roots in the order of the
    /// [factors](Self::factors). It [extends](Field::extend_by_factor) the field by each ramified one.
    ///
    /// # Errors
    /// As for [`Field::galois_group`] and [`Field::extend_by_factor`].
    pub fn galois_group(&self) -> Result<GaloisGroup> {
        let (base, factors) = (self.field(), self.factors(1)?);
        ensure!(!factors.is_empty(), Invalid, "the polynomial is constant, so it has no root");
        check_roots(factors.iter().map(|factor| factor.degree()).sum())?;
        let orbit = |(factor, number): (&crate::FactorOver, usize)| {
            if factor.ramification_index() == 1 {
                return Ok(Orbit::Unramified(factor.degree()));
            }
            let field = base.extend_by_factor(self, number)?;
            Ok(Orbit::new(&field, Some(&field.inclusion(base)?)))
        };
        let orbits = factors.iter().zip(1..).map(orbit).collect::<Result<Vec<_>>>()?;
        GaloisGroup::new(base.prime(), &orbits)
    }
}
