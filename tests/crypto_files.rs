//! The files of keys, signatures and ciphertexts: pinned, re-saved and damaged.

use orthopadic::crypto::{Ciphertext, PublicKey, SecretKey, Signature, keygen, recover};
use orthopadic::tower::{Construction, Eisenstein, Generator, Unramified};
use orthopadic::{Error, Result};
use serde_json::{Value, json};

const PUBLIC: &str = include_str!("fixtures/crypto/public.json");
const SECRET: &str = include_str!("fixtures/crypto/secret.json");
const SIGNATURE: &str = include_str!("fixtures/crypto/signature.json");
const CIPHERTEXT: &str = include_str!("fixtures/crypto/ciphertext.json");
const MESSAGE: &[u8] = b"p-adic\n";

type Reader = fn(&str) -> Result<String>;

/// Each file, with a function that reads it and writes it again.
const FILES: [(&str, Reader); 4] = [
    (PUBLIC, |text| Ok(PublicKey::from_json(text)?.to_json())),
    (SECRET, |text| Ok(SecretKey::from_json(text)?.to_json())),
    (SIGNATURE, |text| Ok(Signature::from_json(text)?.to_json())),
    (CIPHERTEXT, |text| Ok(Ciphertext::from_json(text)?.to_json())),
];

fn secret() -> SecretKey {
    SecretKey::from_json(SECRET).unwrap()
}

fn edited(text: &str, pointer: &str, value: Value) -> String {
    let mut file: Value = serde_json::from_str(text).unwrap();
    *file.pointer_mut(pointer).unwrap() = value;
    file.to_string()
}

#[track_caller]
fn assert_says<T>(result: Result<T>, words: &str) {
    let Err(Error::Invalid(message) | Error::Limit(message)) = result else {
        panic!("no refusal that says {words:?}");
    };
    assert!(
        message.contains(words) && message.chars().count() < 400,
        "{message:?} lacks {words:?}"
    );
}

#[test]
fn the_pinned_files_still_work() {
    let public = PublicKey::from_json(PUBLIC).unwrap();
    assert!(public.verify(MESSAGE, &Signature::from_json(SIGNATURE).unwrap()).unwrap().is_valid());
    assert_eq!(secret().decrypt_json(CIPHERTEXT.as_bytes()).unwrap(), MESSAGE);
    assert_eq!(recover(&public).unwrap().secret_key, secret());
}

#[test]
fn the_seeds_still_give_the_pinned_files() {
    let field = Construction::new(3u8).unramified(Unramified::Degree(2));
    let field = field.eisenstein(Eisenstein::Random(4)).generator(Generator::Random).seed(1);
    let secret = keygen(&field, None).unwrap();
    assert_eq!((&*secret.to_json(), &*secret.public_key().to_json()), (SECRET, PUBLIC));
    assert_eq!(secret.sign(MESSAGE, Some(2)).unwrap().to_json(), SIGNATURE);
    assert_eq!(secret.public_key().encrypt(MESSAGE, Some(3)).unwrap().to_json(), CIPHERTEXT);
}

#[test]
fn a_file_saved_another_way_reads_the_same() {
    for (text, read) in FILES {
        let file: Value = serde_json::from_str(text).unwrap();
        for variant in [
            file.to_string(),
            format!("{file:#}"),
            format!("\u{feff}# a note\n\n{}// another\n", text.replace('\n', "\r\n")),
            text.replacen('{', "{\"label\": [1],", 1).replace("\"1\"", "1"),
        ] {
            assert_eq!(read(&variant).unwrap(), text);
        }
    }
}

#[test]
fn every_truncation_is_named() {
    for (text, read) in FILES {
        (0..text.len() - 1).for_each(|length| assert_says(read(&text[..length]), "truncated"));
    }
}

#[test]
fn another_kind_or_version_is_named() {
    let kinds = ["a public key", "a secret key", "a signature", "a ciphertext"];
    for ((own, read), needed) in FILES.into_iter().zip(kinds) {
        for ((text, _), kind) in FILES.into_iter().zip(kinds).filter(|(_, kind)| *kind != needed) {
            assert_says(read(text), &format!("this is {kind}, but {needed} is needed"));
        }
        assert_says(read(&own.replace("/1\"", "/2\"")), "but this version reads");
        assert_says(read(r#"{"format": "orthopadic/field/1"}"#), "orthopadic/field/1");
        assert_says(read(&own.repeat(2)), "trailing characters");
        assert_says(read(&own.replacen('{', "{\"format\": \"a\",", 1)), "format");
        for junk in
            ["x^2 + 1", "{}", "null", &"[".repeat(50_000), &format!("{:?}", "é".repeat(999))]
        {
            assert_says(read(junk), needed);
        }
    }
}

#[test]
fn a_key_whose_sizes_disagree_or_pass_the_limits_is_refused() {
    for (pointer, value, words) in [
        ("/p", json!("4"), "not a prime"),
        ("/p", json!("-3"), "negative"),
        ("/p", json!("2"), "not below"),
        ("/p", json!("9".repeat(2000)), "over the limit"),
        ("/degree", json!(10), "polynomial: the sizes disagree"),
        ("/degree", json!(7), "the sizes disagree"),
        ("/degree", json!(0), "less than e"),
        ("/degree", json!(1u64 << 62), "over the limit"),
        ("/degree", json!(30_000_000), "over the limit"),
        ("/rank", json!(2), "basis: the sizes disagree"),
        ("/rank", json!(0), "the sizes disagree"),
        ("/rank", json!(8), "less than e"),
        ("/depth", json!(0), "the sizes disagree"),
        ("/depth", json!(3), "the sizes disagree"),
        ("/depth", json!(-1), "`depth` is negative"),
        ("/precision", json!(2), "must exceed the depth"),
        ("/precision", json!(u64::MAX), "over the limit"),
        ("/polynomial/8", json!("2"), "must be 1"),
        ("/rho", json!([]), "rho: the sizes disagree"),
        ("/basis/1", json!(["1"]), "basis, row 2: the sizes disagree"),
        ("/basis/1/2", json!("27"), "basis, row 2: entry 3 is not below"),
        ("/basis/1/2", json!("-1"), "basis, row 2: entry 3 is"),
        ("/basis/1/2", json!("1/2"), "`1/2` is not an integer"),
        ("/basis/1/2", json!("1_0"), "`1_0` is not an integer"),
        ("/basis/1/2", json!(1.5), "expected an integer"),
    ] {
        FILES[..2].iter().for_each(|(text, read)| {
            assert_says(read(&edited(text, pointer, value.clone())), words);
        });
    }
}

#[test]
fn any_change_to_the_secret_is_noticed() {
    let file: Value = serde_json::from_str(SECRET).unwrap();
    let entries = (0..16).map(|k| format!("/change_of_basis/{}/{}", k / 4, k % 4));
    for pointer in entries.chain((0..3).map(|k| format!("/uniformizer/{k}"))) {
        let other = if file.pointer(&pointer).unwrap() == "0" { "1" } else { "0" };
        assert!(
            SecretKey::from_json(&edited(SECRET, &pointer, json!(other))).is_err(),
            "{pointer}"
        );
    }
    for name in ["uniformizer", "change_of_basis"] {
        assert_says(SecretKey::from_json(&SECRET.replace(name, "other")), name);
        assert_says(SecretKey::from_json(&edited(SECRET, &format!("/{name}"), json!([]))), "sizes");
    }
}

#[test]
fn a_long_ciphertext_is_streamed_to_the_same_effect() {
    let (secret, message) = (secret(), Vec::from_iter((0..18_000).map(|k| (k % 251) as u8)));
    let mut file = Vec::new();
    secret.public_key().encrypt_to_json(&*message, Some(1), &mut file).unwrap();
    let text = String::from_utf8(file).unwrap();
    assert!(text.len() > 1 << 20);
    assert!(text == secret.public_key().encrypt(&*message, Some(1)).unwrap().to_json());
    assert!(secret.decrypt_json(text.as_bytes()).unwrap() == message);
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(secret.decrypt_json(&*utf16).unwrap() == message);

    assert_says(secret.decrypt_json(&text.as_bytes()[..text.len() - 9]), "truncated");
    let foreign = text.replace(&secret.public_key().fingerprint().to_string(), &"0".repeat(64));
    assert_says(secret.decrypt_json(foreign.as_bytes()), "another key");
    let short = text.replacen("[\"", "[\"0\"],[\"", 1);
    assert_says(secret.decrypt_json(short.as_bytes()), "block 1: the sizes disagree");
}
