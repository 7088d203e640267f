//! Fields built together with an orthogonal basis, after Zhang and Deng, "An Explicit Construction
//! of Orthogonal Basis in p-adic Fields".
//!
//! H is monic of degree f and irreducible mod p, with root θ. G is Eisenstein of degree e, with
//! root π. Then the θ^i·π^j with i < f and j < e are an orthogonal basis of K = Q_p(θ, π), with
//! valuations j/e (Theorem 4.10). K is given by the minimal polynomial F of one generator ζ, which
//! is θ + π unless another is chosen.
//!
//! ```
//! use orthopadic::Polynomial;
//! use orthopadic::tower::{Construction, Eisenstein, Unramified};
//!
//! let g = Polynomial::from_integers([2, 2, 1]);
//! let tower = Construction::new(2u8)
//!     .unramified(Unramified::Cyclotomic(3))
//!     .eisenstein(Eisenstein::Polynomial(g.into()))
//!     .build()?;
//! assert_eq!(tower.exact_polynomial()?, Polynomial::from_integers([13, 24, 17, 6, 1]));
//!
//! let valuations: Vec<_> = tower.basis(10)?.map(|(v, _)| v.to_string()).collect();
//! assert_eq!(valuations, ["0", "0", "1/2", "1/2"]);
//! # Ok::<(), orthopadic::Error>(())
//! ```

pub use crate::construct::{
    Construction, Coset, Eisenstein, Generator, Parameters, Tower, Unramified, cosets, parameters,
};
