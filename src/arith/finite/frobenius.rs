//! Powers of the Frobenius map on a quotient of F_q\[x\], and sums and products along its orbits.

use std::convert::Infallible;

use dashu_int::UBig;

use crate::arith::int::power;
use crate::arith::int::random::Random;
use crate::arith::ring::Ring;
use crate::runtime::cached::Cached;
use crate::runtime::interrupt::checkpoint;

pub(crate) type Map<T> = Box<dyn Fn(&T) -> T>;

/// A ring F_q\[x\]/(m). Costs are counted in its products.
pub(crate) trait Algebra: Ring {
    /// q.
    fn scalars(&self) -> UBig;
    /// The degree of m.
    fn degree(&self) -> usize;
    /// The class of a polynomial.
    fn reduce(&self, a: Self::El) -> Self::El;
    /// The class of x.
    fn generator(&self) -> Self::El;
    /// A polynomial with this many uniform coefficients, at most the degree.
    fn random(&self, count: usize, random: &mut Random) -> Self::El;
    /// a^(q^k), with nothing prepared.
    fn raise(&self, a: &Self::El, k: usize) -> Self::El;
    fn raising_cost(&self, k: usize) -> f64;
    /// The map a ↦ a(`at`), which stores this many powers.
    fn composer(&self, at: &Self::El, steps: usize) -> Map<Self::El>;
    /// The cost of the linear algebra in one composition.
    fn matrix_cost(&self) -> f64;
    /// How many elements fill about 16 MB.
    fn room(&self) -> usize;

    /// The inverse, in a field.
    fn field_inverse(&self, a: &Self::El) -> Option<Self::El> {
        self.inverse(a)
    }

    /// The root of order p^count, in a field of characteristic p.
    fn lower(&self, a: &Self::El, p: &UBig, count: usize) -> Self::El {
        // With q^back = p^count·spare, it is a^spare moved back that many places.
        let (mut root, mut spare, mut back) = (a.clone(), UBig::ONE, 0);
        for _ in 0..count {
            if spare.is_one() {
                (spare, back) = (self.scalars(), back + 1);
            }
            spare /= p;
        }
        let forward = (self.degree() - back % self.degree()) % self.degree();
        if forward > 0 {
            root = Frobenius::first(self, 1).power(forward, 1).apply(&root);
        }
        self.pow(&root, &spare)
    }
}

/// How many powers a composition stores if it is used this often, and what each use then costs.
fn composing<A: Algebra>(ring: &A, uses: usize) -> (usize, f64) {
    let n = ring.degree();
    let steps = (n * uses).isqrt().min(ring.room().max(n.isqrt())).min(n);
    (steps, steps as f64 / uses as f64 + (n / steps) as f64 + ring.matrix_cost())
}

/// The map a ↦ a^(q^k): by powering, or by composition with x^(q^k) where that is cheaper.
pub(crate) struct Frobenius<'a, A: Algebra> {
    ring: &'a A,
    k: usize,
    /// About how often it will be applied.
    uses: usize,
    image: Cached<A::El>,
    composer: Cached<Map<A::El>>,
}

impl<'a, A: Algebra> Frobenius<'a, A> {
    /// `image` is x^(q^k), if that is known.
    pub(crate) fn new(ring: &'a A, k: usize, image: Option<A::El>, uses: usize) -> Self {
        let image = image.map_or_else(Cached::new, Cached::from);
        Self { ring, k, uses: uses.max(1), image, composer: Cached::new() }
    }

    /// The map a ↦ a^q.
    pub(crate) fn first(ring: &'a A, uses: usize) -> Self {
        Self::new(ring, 1, None, uses)
    }

    /// x^(q^k).
    pub(crate) fn image(&self) -> &A::El {
        self.image.get_or_init(|| self.ring.raise(&self.ring.generator(), self.k))
    }

    /// The cost of one application.
    pub(crate) fn cost(&self) -> f64 {
        self.ring.raising_cost(self.k).min(composing(self.ring, self.uses).1)
    }

    fn is_direct(ring: &A, k: usize, uses: usize) -> bool {
        ring.raising_cost(k) <= composing(ring, uses).1
    }

    pub(crate) fn apply(&self, a: &A::El) -> A::El {
        checkpoint();
        if Self::is_direct(self.ring, self.k, self.uses) {
            return self.ring.raise(a, self.k);
        }
        let steps = composing(self.ring, self.uses).0;
        self.composer.get_or_init(|| self.ring.composer(self.image(), steps))(a)
    }

    /// The cost of [`Self::power`].
    pub(crate) fn power_cost(&self, count: usize) -> f64 {
        let once = |bit: u32| Self::new(self.ring, self.k << bit, None, 1).cost();
        (0..count.ilog2()).map(once).sum::<f64>() + self.cost() * f64::from(count.count_ones())
    }

    /// This map taken a positive number of times, to be used about `uses` times.
    pub(crate) fn power(&self, count: usize, uses: usize) -> Self {
        let k = self.k * count;
        let image = (!Self::is_direct(self.ring, k, uses.max(1))).then(|| self.power_image(count));
        Self::new(self.ring, k, image, uses)
    }

    /// The image of x under this map taken a positive number of times.
    pub(crate) fn power_image(&self, count: usize) -> A::El {
        let join = |(i, later): &(usize, A::El), (j, first): &(usize, A::El)| {
            let image = match *j == self.k {
                true => self.apply(later),
                false => Self::new(self.ring, *j, Some(first.clone()), 1).apply(later),
            };
            (i + j, image)
        };
        power::of(&(self.k, self.image().clone()), &count.into(), join).expect("count > 0").1
    }

    /// Joins the values at a positive number of consecutive places of an orbit, by doubling (von
    /// zur Gathen and Shoup). `join` gets the value of a first run of places, that of a later run as
    /// if it stood at the start, and the map that moves it past the first.
    pub(crate) fn along_orbit<T: Clone>(
        &self,
        start: T,
        count: usize,
        join: impl Fn(&T, &T, &Self) -> T,
    ) -> T {
        // The image of x goes along only if some run is long enough to be moved by composition.
        const USES: usize = 2;
        let composes = count > 3 && !Self::is_direct(self.ring, self.k * (count / 2), USES);
        let start = (self.k, composes.then(|| self.image().clone()), start);
        let Ok(whole) = power::try_of(&start, &count.into(), |later, first, doublings| {
            let own = Self::new(self.ring, first.0, first.1.clone(), USES);
            let shift = if first.0 == self.k { self } else { &own };
            let image = later.1.as_ref().filter(|_| doublings > 0).map(|x| shift.apply(x));
            Ok::<_, Infallible>((first.0 + later.0, image, join(&first.2, &later.2, shift)))
        });
        whole.expect("count > 0").2
    }

    /// The sum of a and its images, `count` terms in all.
    pub(crate) fn trace(&self, a: A::El, count: usize) -> A::El {
        self.along_orbit(a, count, |first, later, shift| self.ring.add(first, &shift.apply(later)))
    }

    /// The product of a and its images, `count` factors in all.
    pub(crate) fn norm(&self, a: A::El, count: usize) -> A::El {
        self.along_orbit(a, count, |first, later, shift| self.ring.mul(first, &shift.apply(later)))
    }
}
