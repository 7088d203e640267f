//! The broken signature and encryption schemes, and the attack on them.

use orthopadic::Polynomial;
use orthopadic::crypto::{self, Ciphertext, PublicKey, Recovery, SecretKey, Signature};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::calls::{Object, list, run, warn};
use crate::classes::{PyField, PyPolynomial};
use crate::convert::keywords::Choices;
use crate::convert::numbers::{Count, Prime, from_integer, from_natural};
use crate::convert::polynomials::over_t;

/// Makes a key of the BROKEN schemes. They are for research only: `recover` finds the secret key.
///
/// θ, π and the generator are chosen as in `construct`, and the last may also be "plain" (θ + π, the
/// default) or "hidden" (random). A `field` takes the place of all these and of p.
/// The depth k is by default the least that gives a random signature a chance of at most 2^-128, or
/// e/2 if that is less. Randomness comes from the system unless there is a `seed`.
///
/// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
/// >>> key.decrypt(key.public_key.encrypt(b"noon"))
/// b'noon'
#[pyfunction]
#[pyo3(signature = (
    p = None, *, q = None, root_order = None, f = None, unramified = None, e = None,
    eisenstein = None, depth = None, generator = None, field = None, seed = None,
))]
#[expect(clippy::too_many_arguments)]
pub fn keygen<'py>(
    py: Python<'py>,
    p: Option<Prime>,
    q: Option<Count>,
    root_order: Option<Count>,
    f: Option<Count>,
    unramified: Option<Object<'py>>,
    e: Option<Count>,
    eisenstein: Option<Object<'py>>,
    depth: Option<Count>,
    generator: Option<Object<'py>>,
    field: Option<&PyField>,
    seed: Option<Count>,
) -> PyResult<PySecretKey> {
    let choices = Choices { q, root_order, f, unramified, e, eisenstein, generator };
    let depth = depth.map(|k| k.0);
    let key = match (p, field) {
        (Some(p), None) => {
            let construction = choices.construction(p, seed)?;
            run(py, || crypto::keygen(&construction, depth))?
        }
        (None, Some(PyField { field, .. })) if choices.is_empty() => {
            run(py, || crypto::keygen_in(field, depth, seed.map(Count::word)))?
        }
        _ => return Err(PyValueError::new_err("give either p with a choice of θ and π, or field")),
    };
    let bits = key.public_key().guessing_bits();
    let is_weak = (bits < crypto::FEW_BITS)
        .then(|| format!("a random signature passes under this key with a chance of 2^-{bits:.1}"));
    warn(py, [crypto::WARNING].into_iter().chain(is_weak.as_deref()))?;
    Ok(PySecretKey(key))
}

/// Breaks a key: computes the secret key from the public one, whatever its parameters.
///
/// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
/// >>> op.crypto.recover(key.public_key).secret_key == key
/// True
#[pyfunction]
pub fn recover(py: Python<'_>, public_key: &PyPublicKey) -> PyResult<PyRecovery> {
    run(py, || crypto::recover(&public_key.0)).map(PyRecovery)
}

/// A class with a file of its own.
macro_rules! document {
    ($(#[$doc:meta])* $class:ident($inner:ident), $name:literal, { $($methods:tt)* }) => {
        $(#[$doc])*
        #[pyclass(name = $name, module = "orthopadic.crypto", frozen, eq)]
        #[derive(PartialEq)]
        pub struct $class($inner);

        #[pymethods]
        impl $class {
            /// Reads the text of the file that `to_json` or the command writes.
            ///
            /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
            /// >>> op.crypto.SecretKey.from_json(key.to_json()) == key
            /// True
            #[staticmethod]
            pub fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
                run(py, || $inner::from_json(text)).map(Self)
            }

            /// The text of the file that the command reads.
            ///
            /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
            /// >>> "orthopadic/public-key/1" in public.to_json()
            /// True
            pub fn to_json(&self, py: Python<'_>) -> PyResult<String> {
                run(py, || Ok(self.0.to_json()))
            }

            fn __repr__(&self) -> String {
                format!("<{} with fingerprint {}…>", $name, &self.fingerprint()[..16])
            }

            $($methods)*
        }
    };
}

document! {
    /// F, the depth, a basis of the lattice and the noise element ρ. It is NOT SECURE.
    ///
    /// Its polynomials have integer coefficients modulo p^precision.
    ///
    /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
    /// >>> public.degree, public.rank
    /// (8, 4)
    PyPublicKey(PublicKey), "PublicKey", {
        /// The hash by which signatures and ciphertexts name the key, in hexadecimal.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> len(public.fingerprint)
        /// 64
        #[getter]
        fn fingerprint(&self) -> String {
            self.0.fingerprint().to_string()
        }

        /// The prime.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> public.p
        /// 2
        #[getter]
        fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
            from_natural(py, self.0.prime())
        }

        /// The degree of the field.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> public.degree
        /// 8
        #[getter]
        fn degree(&self) -> usize {
            self.0.degree()
        }

        /// The rank of the lattice.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> public.rank
        /// 4
        #[getter]
        fn rank(&self) -> usize {
            self.0.rank()
        }

        /// k: a signature lies within the length of π^k from its target.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> public.depth
        /// 2
        #[getter]
        fn depth(&self) -> usize {
            self.0.depth()
        }

        /// The number of digits of each coefficient.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> public.precision
        /// 3
        #[getter]
        fn precision(&self) -> usize {
            self.0.precision()
        }

        /// F, the minimal polynomial of the generator.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> len(public.polynomial)
        /// 9
        #[getter]
        fn polynomial(&self) -> PyPolynomial {
            self.0.polynomial().clone().into()
        }

        /// The noise element, of valuation k/e.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> op.Field(public.polynomial, 2)(public.rho).valuation()
        /// Fraction(1, 2)
        #[getter]
        fn rho(&self) -> PyPolynomial {
            self.0.rho().clone().into()
        }

        /// The public basis of the lattice.
        ///
        /// >>> public = op.crypto.keygen(2, q=3, e=4, seed=1).public_key
        /// >>> op.Field(public.polynomial, 2).lattice(public.basis()).rank
        /// 4
        fn basis(&self, py: Python<'_>) -> PyResult<Vec<PyPolynomial>> {
            run(py, || Ok(self.0.basis().map(Into::into).collect()))
        }

        /// Whether the signature is valid for this message and this key.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> key.public_key.verify(b"noon", key.sign(b"noon"))
        /// True
        fn verify(&self, py: Python<'_>, message: PyBackedBytes, signature: &PySignature) -> PyResult<bool> {
            run(py, || Ok(self.0.verify(&*message, &signature.0)?.is_valid()))
        }

        /// Encrypts bytes of any length. Randomness comes from the system unless there is a `seed`.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> ciphertext = key.public_key.encrypt(b"noon")
        /// >>> key.decrypt(ciphertext)
        /// b'noon'
        #[pyo3(signature = (message, seed = None))]
        fn encrypt(&self, py: Python<'_>, message: PyBackedBytes, seed: Option<Count>) -> PyResult<PyCiphertext> {
            run(py, || self.0.encrypt(&*message, seed.map(Count::word))).map(PyCiphertext)
        }
    }
}

document! {
    /// A public key with an orthogonal basis of its lattice. It is NOT SECRET: `recover` finds it.
    ///
    /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
    /// >>> key.public_key.verify(b"noon", key.sign(b"noon"))
    /// True
    PySecretKey(SecretKey), "SecretKey", {
        /// The fingerprint of the public key.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> key.fingerprint == key.public_key.fingerprint
        /// True
        #[getter]
        fn fingerprint(&self) -> String {
            self.0.public_key().fingerprint().to_string()
        }

        /// The public part.
        ///
        /// >>> op.crypto.keygen(2, q=3, e=4, seed=1).public_key.degree
        /// 8
        #[getter]
        pub fn public_key(&self) -> PyPublicKey {
            PyPublicKey(self.0.public_key().clone())
        }

        /// A uniformizer, as a polynomial in the generator.
        ///
        /// >>> op.crypto.keygen(2, q=3, e=4, seed=1).uniformizer
        /// x^2 + x + 1
        #[getter]
        fn uniformizer(&self) -> PyPolynomial {
            self.0.uniformizer().clone().into()
        }

        /// The rows of a matrix that takes the public basis to an orthogonal one.
        ///
        /// >>> len(op.crypto.keygen(2, q=3, e=4, seed=1).change_of_basis())
        /// 4
        fn change_of_basis<'py>(&self, py: Python<'py>) -> PyResult<Vec<Vec<Object<'py>>>> {
            self.0.change_of_basis().map(|row| list(py, &row, |x| from_integer(py, x))).collect()
        }

        /// Signs bytes of any length. The salt comes from the system unless there is a `seed`.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> signature = key.sign(b"noon")
        /// >>> key.public_key.verify(b"noon", signature)
        /// True
        #[pyo3(signature = (message, seed = None))]
        fn sign(&self, py: Python<'_>, message: PyBackedBytes, seed: Option<Count>) -> PyResult<PySignature> {
            run(py, || self.0.sign(&*message, seed.map(Count::word))).map(PySignature)
        }

        /// The message in a ciphertext.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> ciphertext = key.public_key.encrypt(b"noon")
        /// >>> key.decrypt(ciphertext)
        /// b'noon'
        fn decrypt(&self, py: Python<'_>, ciphertext: &PyCiphertext) -> PyResult<Vec<u8>> {
            run(py, || self.0.decrypt(&ciphertext.0))
        }
    }
}

document! {
    /// A salt, and the lattice vector closest to the target that it and the message give.
    ///
    /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
    /// >>> signature = key.sign(b"noon")
    /// >>> key.public_key.verify(b"noon", signature)
    /// True
    PySignature(Signature), "Signature", {
        /// The fingerprint of the key that it was made for.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> signature = key.sign(b"noon")
        /// >>> signature.fingerprint == key.fingerprint
        /// True
        #[getter]
        fn fingerprint(&self) -> String {
            self.0.fingerprint().to_string()
        }

        /// The lattice vector.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> signature = key.sign(b"noon")
        /// >>> len(signature.vector) <= key.public_key.degree
        /// True
        #[getter]
        fn vector(&self) -> PyPolynomial {
            self.0.vector().into()
        }
    }
}

document! {
    /// An encrypted message.
    ///
    /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
    /// >>> ciphertext = key.public_key.encrypt(b"noon")
    /// >>> key.decrypt(ciphertext)
    /// b'noon'
    PyCiphertext(Ciphertext), "Ciphertext", {
        /// The fingerprint of the key that it was made for.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> ciphertext = key.public_key.encrypt(b"noon")
        /// >>> ciphertext.fingerprint == key.fingerprint
        /// True
        #[getter]
        fn fingerprint(&self) -> String {
            self.0.fingerprint().to_string()
        }

        /// A lattice vector plus noise, for each block of the message.
        ///
        /// >>> key = op.crypto.keygen(2, q=3, e=4, seed=1)
        /// >>> ciphertext = key.public_key.encrypt(b"noon")
        /// >>> len(ciphertext.blocks())
        /// 26
        fn blocks(&self, py: Python<'_>) -> PyResult<Vec<PyPolynomial>> {
            run(py, || Ok(self.0.blocks().map(Into::into).collect()))
        }
    }
}

/// What `recover` found. θ, π and their polynomials are None unless the generator is plain, and
/// are known modulo p to the key's precision.
///
/// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
/// >>> found
/// <Recovery of a key with e = 4, f = 2 and a plain generator>
#[pyclass(name = "Recovery", module = "orthopadic.crypto", frozen)]
pub struct PyRecovery(Recovery);

impl PyRecovery {
    fn plain(&self, part: fn(&crypto::PlainTower) -> &Polynomial) -> Option<PyPolynomial> {
        self.0.tower.as_ref().map(|tower| part(tower).clone().into())
    }
}

#[pymethods]
impl PyRecovery {
    /// A secret key that signs and decrypts.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> found.secret_key.uniformizer
    /// x^2 + x + 1
    #[getter]
    pub fn secret_key(&self) -> PySecretKey {
        PySecretKey(self.0.secret_key.clone())
    }

    /// The ramification index.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> found.e
    /// 4
    #[getter]
    fn e(&self) -> usize {
        self.0.ramification_index
    }

    /// The residue degree.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> found.f
    /// 2
    #[getter]
    fn f(&self) -> usize {
        self.0.residue_degree
    }

    /// θ, as a polynomial in the generator.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> (op.Field(found.secret_key.public_key.polynomial, 2)(found.theta, 3) ** 3).lift()
    /// 1
    #[getter]
    fn theta(&self) -> Option<PyPolynomial> {
        self.plain(|tower| &tower.theta)
    }

    /// π, as a polynomial in the generator.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> op.Field(found.secret_key.public_key.polynomial, 2)(found.pi).valuation()
    /// Fraction(1, 4)
    #[getter]
    fn pi(&self) -> Option<PyPolynomial> {
        self.plain(|tower| &tower.pi)
    }

    /// H, the minimal polynomial of θ.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> found.unramified
    /// t^2 + t + 1
    #[getter]
    fn unramified(&self) -> Option<PyPolynomial> {
        self.plain(|tower| &tower.unramified).map(PyPolynomial::in_t)
    }

    /// G, the minimal polynomial of π, as `Field.eisenstein` gives it.
    ///
    /// >>> found = op.crypto.recover(op.crypto.keygen(2, q=3, e=4, seed=1).public_key)
    /// >>> len(found.eisenstein)
    /// 5
    #[getter]
    fn eisenstein<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.0.tower.as_ref().map(|tower| over_t(py, &tower.eisenstein, None)).transpose()
    }

    fn __repr__(&self) -> String {
        let generator = if self.0.tower.is_some() { "plain" } else { "hidden" };
        format!(
            "<Recovery of a key with e = {}, f = {} and a {generator} generator>",
            self.e(),
            self.f()
        )
    }
}
