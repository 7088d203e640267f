//! A signature scheme and a cryptosystem on p-adic lattices, and the attack that breaks both.
//!
//! **These schemes are broken. They are for research only, and protect nothing.** [`recover`]
//! computes the secret key from the public one, for every choice of parameters, in about the time
//! that [`keygen`] takes.
//!
//! They are a reconstruction of the 2021 schemes of Deng, Luo, Pan, Wang and Xiao, carried over to
//! the fields of [`tower`](crate::tower), and were written without the full text of the original.
//! Three things are this project's own: the depth k, the published noise element ρ, and the rule
//! that a signature's coefficients are single digits.
//!
//! The lattice L is spanned by the θ^i·π^j with j < k. The public key has F and a random basis β of
//! L, and the secret key turns β into an orthogonal basis, which solves the closest vector problem.
//! All elements are polynomials in the generator ζ, modulo F and p^N with N = k + 1.
//!
//! ```
//! use orthopadic::crypto::{Verdict, keygen, recover};
//! use orthopadic::tower::{Construction, Eisenstein, Generator, Unramified};
//!
//! let field = Construction::new(5u8)
//!     .unramified(Unramified::Cyclotomic(23))
//!     .eisenstein(Eisenstein::Random(6))
//!     .generator(Generator::Random);
//! let public = keygen(&field, None)?.public_key().clone();
//! let ciphertext = public.encrypt(b"a secret".as_slice(), None)?;
//!
//! let stolen = recover(&public)?.secret_key;
//! assert_eq!(stolen.decrypt(&ciphertext)?, b"a secret");
//! let forgery = stolen.sign(b"an order".as_slice(), None)?;
//! assert_eq!(public.verify(b"an order".as_slice(), &forgery)?, Verdict::Valid);
//! # Ok::<(), orthopadic::Error>(())
//! ```

mod blocks;
mod encryption;
mod files;
mod keygen;
mod keys;
mod recovery;
mod shape;
mod signature;
mod span;
#[cfg(test)]
mod tests;
mod tower_recovery;
mod trapdoor;

use dashu_int::{IBig, UBig};

pub use encryption::Ciphertext;
pub(crate) use encryption::Decryption;
pub use keygen::{keygen, keygen_in};
pub use keys::{Fingerprint, PublicKey, SecretKey};
pub use recovery::{Recovery, recover};
pub(crate) use shape::Shape;
pub use signature::{Signature, Verdict};
pub use tower_recovery::PlainTower;

use crate::arith::int::random::Source;
use crate::error::{Error, error};

/// The warning to show to anyone who makes a key.
pub const WARNING: &str = "these schemes are broken and are for research only: the secret key can \
                           be computed from the public key in about the time it took to make";

/// A key with fewer [guessing bits](PublicKey::guessing_bits) than this gets a warning of its own.
pub const FEW_BITS: f64 = 64.0;

/// An element's n coefficients, or the m coefficients of a combination, with all their zeros.
pub(crate) type Vector = Vec<IBig>;

/// `count` uniform integers in [0, bound).
fn draw(source: &mut impl Source, bound: &UBig, count: usize) -> Vector {
    (0..count).map(|_| source.below(bound).into()).collect()
}

fn unreadable(cause: std::io::Error) -> Error {
    error!(Invalid, "cannot read the message: {cause}")
}
