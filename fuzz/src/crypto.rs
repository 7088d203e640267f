//! Any text gives a key, a signature, a ciphertext or an error, and each can be used and saved again.

use std::sync::LazyLock;

use orthopadic::crypto::{Ciphertext, PublicKey, SecretKey, Signature, recover};

/// The key of the seeds.
static KEY: LazyLock<SecretKey> = LazyLock::new(|| {
    SecretKey::from_json(include_str!("../seeds/crypto/secret-key.json")).unwrap()
});
const MESSAGE: &[u8] = b"a";

fn try_key(key: &SecretKey) {
    let public = key.public_key();
    let _ = key.sign(MESSAGE, Some(1)).and_then(|signature| public.verify(MESSAGE, &signature));
    let _ = public.encrypt(MESSAGE, Some(1)).and_then(|ciphertext| key.decrypt(&ciphertext));
}

pub fn check(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    let own = &*KEY;
    if let Ok(key) = PublicKey::from_json(text) {
        assert!(PublicKey::from_json(&key.to_json()).unwrap() == key);
        let _ = key.encrypt(MESSAGE, Some(1));
        let _ = recover(&key).map(|found| try_key(&found.secret_key));
    }
    if let Ok(key) = SecretKey::from_json(text) {
        assert!(SecretKey::from_json(&key.to_json()).unwrap() == key);
        try_key(&key);
    }
    if let Ok(signature) = Signature::from_json(text) {
        let _ = own.public_key().verify(MESSAGE, &signature);
        assert_eq!(Signature::from_json(&signature.to_json()), Ok(signature));
    }
    let streamed = own.decrypt_json(text.as_bytes());
    if let Ok(ciphertext) = Ciphertext::from_json(text) {
        assert!(streamed.is_err() || streamed == own.decrypt(&ciphertext));
        assert_eq!(Ciphertext::from_json(&ciphertext.to_json()), Ok(ciphertext));
    }
}
