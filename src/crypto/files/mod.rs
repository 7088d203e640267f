//! The JSON files of keys, signatures and ciphertexts.
//!
//! Each list has its full length, zeros included, so that a lost entry is noticed.

mod read;
mod stream;
mod write;

const PUBLIC_KEY: &str = "orthopadic/public-key/1";
const SECRET_KEY: &str = "orthopadic/secret-key/1";
const SIGNATURE: &str = "orthopadic/signature/1";
const CIPHERTEXT: &str = "orthopadic/ciphertext/1";
