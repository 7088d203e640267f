//! The schemes against their definition, with valuations taken from norms.

use dashu_int::{IBig, UBig};

use super::*;
use crate::arith::int::random::Random;
use crate::construct::{Construction, Eisenstein, Generator, Unramified};
use crate::number::bivariate::Bivariate;
use crate::number::exact;
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::number::valuation::Valuation;

fn field(p: impl Into<UBig>, unramified: Unramified, e: usize) -> Construction {
    Construction::new(p).unramified(unramified).eisenstein(Eisenstein::Random(e)).seed(e as u64)
}

/// Plain fields with depths: tiny, wild, f = 1, p^N and p beyond a word, and each kind of θ.
fn fields() -> Vec<(Construction, Option<usize>)> {
    vec![
        (field(2u8, Unramified::Trivial, 2), None),
        (field(2u8, Unramified::Trivial, 5), Some(4)),
        (field(2u8, Unramified::Trivial, 72), Some(66)),
        (field(2u8, Unramified::Cyclotomic(3), 2), None),
        (field(2u8, Unramified::Cyclotomic(11), 16), None),
        (field(2u8, Unramified::RootOfUnity(7), 6), None),
        (field(3u8, Unramified::RootOfUnity(13), 2), None),
        (field(3u8, Unramified::RootOfUnity(10), 9), Some(8)),
        (field(5u8, Unramified::Cyclotomic(23), 3), None),
        (field(5u8, Unramified::RootOfUnity(4), 6), None),
        (field(7u8, Unramified::Cyclotomic(2), 4), None),
        (field(101u8, Unramified::Degree(5), 6), None),
        (field((UBig::ONE << 127) - UBig::ONE, Unramified::Degree(2), 5), Some(2)),
    ]
}

fn keys() -> impl Iterator<Item = SecretKey> {
    fields().into_iter().flat_map(|(field, depth)| {
        [Generator::Sum, Generator::Random]
            .map(|z| keygen(&field.clone().generator(z), depth).unwrap())
    })
}

fn valuation(key: &PublicKey, a: &Polynomial) -> Valuation {
    let norm = exact::norm(a, key.polynomial()).unwrap();
    rational_valuation(&norm, key.prime())
        .map_or(Valuation::INFINITY, |v| Valuation::new(v, key.degree()))
}

fn combination(key: &PublicKey, coefficients: &[IBig]) -> Polynomial {
    let terms = key.basis().zip(coefficients).map(|(b, c)| b.scale(&c.clone().into()));
    terms.fold(Polynomial::default(), |sum, term| sum.add(&term))
}

fn with_vector(key: &PublicKey, signature: &Signature, vector: &Polynomial) -> Signature {
    let reduced = vector.truncated(key.prime(), key.precision() as i64);
    let vector = crate::arith::poly::padded(reduced.numerators().to_vec(), key.degree());
    Signature { vector, ..signature.clone() }
}

const MESSAGE: &[u8] = b"message";

#[test]
fn a_key_is_what_the_scheme_describes() {
    for secret in keys().filter(|key| key.public_key().degree() <= 40) {
        let key = secret.public_key();
        let Shape { e, f, depth, .. } = *key.shape();
        assert!(key.basis().all(|b| valuation(key, &b) == Valuation::from(0)), "{key:?}");
        assert_eq!(valuation(key, key.rho()), Valuation::new(depth as i64, e));
        assert_eq!(valuation(key, secret.uniformizer()), Valuation::new(1, e));
        for (i, row) in secret.change_of_basis().enumerate() {
            assert_eq!(valuation(key, &combination(key, &row)), Valuation::new((i / f) as i64, e));
        }
    }
}

#[test]
fn the_lattice_is_spanned_by_the_first_rows_of_the_towers_basis() {
    for (field, depth) in fields() {
        let field = field.generator(Generator::Random);
        let key = keygen(&field, depth).unwrap().public_key().clone();
        for (i, (_, a)) in field.build().unwrap().basis(key.precision()).unwrap().enumerate() {
            let (_, rest) = key.span().solve(a.numerators()).unwrap();
            assert_eq!(rest.iter().all(IBig::is_zero), i < key.rank(), "{field:?}, {i}");
        }
    }
}

#[test]
fn the_default_depth_is_the_least_that_gives_128_bits() {
    for (p, e, f, depth) in
        [(2u8, 999, 1, 128), (2, 99, 10, 13), (5, 45, 22, 3), (2, 10, 10, 5), (2, 2, 500, 1)]
    {
        assert_eq!(Shape::chosen(&p.into(), e, f, None).unwrap().depth, depth);
    }
}

#[test]
fn signatures_verify_and_messages_decrypt() {
    let mut random = Random::seeded(1, "messages");
    for secret in keys() {
        let key = secret.public_key();
        for length in [0, 1, 7, 150] {
            let mut message = vec![0; length];
            random.fill(&mut message[..length / 2]);
            let signature = secret.sign(&*message, Some(length as u64)).unwrap();
            assert_eq!(key.verify(&*message, &signature).unwrap(), Verdict::Valid, "{key:?}");
            assert_eq!(secret.decrypt(&key.encrypt(&*message, None).unwrap()).unwrap(), message);
        }
    }
}

#[test]
fn every_length_around_the_blocks_survives() {
    for (p, e) in [(2u8, 2), (2, 16), (3, 14), (7, 30)] {
        let secret = keygen(&field(p, Unramified::Trivial, e), None).unwrap();
        for (length, byte) in (0..100).chain([1100]).zip([0, 1, 255].into_iter().cycle()) {
            let message = vec![byte; length];
            let ciphertext = secret.public_key().encrypt(&*message, Some(1)).unwrap();
            assert_eq!(secret.decrypt(&ciphertext).unwrap(), message, "{p}, {e}");
        }
    }
}

#[test]
fn a_signature_is_a_closest_vector_to_a_unit_and_the_only_valid_one() {
    for (p, f, e, depth) in [(2u8, 1, 3, 2), (2, 1, 4, 1), (2, 2, 2, 1), (3, 1, 4, 2)] {
        let field = field(p, Unramified::Degree(f), e).generator(Generator::Random);
        let secret = keygen(&field, Some(depth)).unwrap();
        let (key, modulus) = (secret.public_key(), usize::from(p).pow(depth as u32 + 1));
        let lattice = (0..modulus.pow(key.rank() as u32)).map(|code| {
            let digits =
                (0..key.rank()).map(|i| IBig::from(code / modulus.pow(i as u32) % modulus));
            combination(key, &digits.collect::<Vec<_>>())
        });
        let lattice: Vec<_> = lattice.collect();
        for seed in 0..6 {
            let signature = secret.sign(MESSAGE, Some(seed)).unwrap();
            let target = Polynomial::integral(key.target(&signature.salt, MESSAGE).unwrap());
            assert_eq!(valuation(key, &target), Valuation::from(0));
            let best = lattice.iter().map(|w| valuation(key, &target.sub(w))).max().unwrap();
            assert_eq!(valuation(key, &target.sub(&signature.vector())), best);
            assert!(Valuation::new(depth as i64, e) <= best && best < Valuation::from(1));
            let candidates = lattice.iter().map(|w| with_vector(key, &signature, w));
            let valid = candidates.filter(|s| key.verify(MESSAGE, s).unwrap().is_valid());
            assert_eq!(valid.collect::<Vec<_>>(), std::slice::from_ref(&signature));
        }
    }
}

#[test]
fn a_wrong_signature_fails_for_its_reason() {
    let strong: Vec<_> = keys().filter(|key| key.public_key().guessing_bits() > 40.0).collect();
    for (secret, other) in strong.iter().zip(strong.iter().cycle().skip(1)) {
        let (key, signature) = (secret.public_key(), secret.sign(MESSAGE, Some(1)).unwrap());
        let check = |signature: &Signature| key.verify(MESSAGE, signature).unwrap();
        let moved =
            |by: &Polynomial| check(&with_vector(key, &signature, &signature.vector().add(by)));
        assert_eq!(key.verify(b"massage".as_slice(), &signature).unwrap(), Verdict::TooFar);
        assert_eq!(check(&Signature { salt: [0; 32], ..signature.clone() }), Verdict::TooFar);
        assert_eq!(moved(&Polynomial::one()), Verdict::TooFar);
        assert_eq!(moved(&Polynomial::from_integers([key.prime().clone()])), Verdict::Unreduced);
        // Both are as close to the target as a signature must be.
        assert_eq!(moved(key.rho()), Verdict::OutsideLattice);
        let target = Polynomial::integral(key.target(&signature.salt, MESSAGE).unwrap());
        assert_eq!(check(&with_vector(key, &signature, &target)), Verdict::OutsideLattice);

        let mut altered = signature.clone();
        altered.vector[0] += &key.shape().modulus;
        assert_eq!(check(&altered), Verdict::OutsideLattice);
        altered.vector = signature.vector[1..].to_vec();
        assert_eq!(check(&altered), Verdict::OutsideLattice);
        let foreign = other.sign(MESSAGE, Some(1)).unwrap();
        assert_eq!(check(&foreign), Verdict::OtherKey);
        assert!(!check(&Signature { fingerprint: key.fingerprint(), ..foreign }).is_valid());
    }
}

#[test]
fn a_damaged_ciphertext_is_refused() {
    let secret = keygen(&field(3u8, Unramified::Degree(4), 8), None).unwrap();
    let ciphertext =
        secret.public_key().encrypt(b"a message of some blocks".as_slice(), Some(1)).unwrap();
    let damages: [fn(&mut Vec<Vector>); 6] = [
        |blocks| blocks.swap(0, 1),
        |blocks| drop(blocks.remove(0)),
        |blocks| blocks.truncate(blocks.len() - 2),
        |blocks| blocks.clear(),
        |blocks| blocks[2][0] = (&blocks[2][0] + 1) % IBig::from(3),
        |blocks| drop(blocks[1].pop()),
    ];
    for damage in damages {
        let mut damaged = ciphertext.clone();
        damage(&mut damaged.blocks);
        assert!(matches!(secret.decrypt(&damaged), Err(Error::Invalid(_))));
    }
}

#[test]
fn randomness_comes_from_the_seed_or_else_from_the_system() {
    let unseeded = Construction::new(5u8).eisenstein(Eisenstein::Random(20));
    let [one, two] = [(); 2].map(|()| keygen(&unseeded, None).unwrap());
    assert_ne!(one, two);
    let seeded = unseeded.seed(7);
    assert_eq!(keygen(&seeded, None).unwrap(), keygen(&seeded, None).unwrap());
    for seed in [None, Some(3)] {
        assert_eq!(one.sign(MESSAGE, seed) == one.sign(MESSAGE, seed), seed.is_some());
        let key = one.public_key();
        assert_eq!(key.encrypt(MESSAGE, seed) == key.encrypt(MESSAGE, seed), seed.is_some());
    }
}

/// The key with other parts. `change` gets F, the basis and ρ.
fn edited(
    key: &PublicKey,
    change: impl FnOnce(&mut Vector, &mut Vec<Vector>, &mut Vector),
) -> PublicKey {
    let mut f = key.polynomial().numerators().to_vec();
    let mut basis = (0..key.rank()).map(|i| key.span().vector(i)).collect();
    let mut rho = crate::arith::poly::padded(key.rho().numerators().to_vec(), key.degree());
    change(&mut f, &mut basis, &mut rho);
    PublicKey::new(key.shape().clone(), f, basis, rho).unwrap()
}

#[test]
fn the_break_gives_the_secret_key_without_rho() {
    for secret in keys() {
        let key = secret.public_key();
        let found = recover(key).unwrap();
        assert_eq!(
            (found.ramification_index, found.residue_degree),
            (key.shape().e, key.shape().f)
        );
        assert_eq!(found.secret_key.to_json(), secret.to_json());
        let blind = recover(&edited(key, |_, _, rho| rho.fill(IBig::ZERO))).unwrap().secret_key;
        assert_eq!(blind.uniformizer(), secret.uniformizer());
        assert!(blind.change_of_basis().eq(secret.change_of_basis()));
    }
}

#[test]
fn the_break_of_a_plain_key_gives_its_tower() {
    let with_t = Eisenstein::Polynomial("x^4 + 2t*x + 2t + 2".parse::<Bivariate>().unwrap());
    let twisted = (field(2u8, Unramified::Cyclotomic(5), 4).eisenstein(with_t), None);
    for (field, depth) in fields().into_iter().chain([twisted]) {
        let (tower, secret) = (field.build().unwrap(), keygen(&field, depth).unwrap());
        let (p, digits) = (tower.prime(), secret.public_key().precision());
        let found = recover(secret.public_key()).unwrap().tower.expect("the generator is plain");
        assert_eq!(found.unramified, tower.unramified(digits).unwrap().truncated(p, digits as i64));
        assert_eq!(found.eisenstein, *tower.eisenstein(), "{field:?}");
        assert_eq!((found.theta, found.pi), tower.generators(digits).unwrap(), "{field:?}");
    }
    for (q, e) in [(23, 2), (23, 6), (7, 20)] {
        let hidden = field(5u8, Unramified::Cyclotomic(q), e).generator(Generator::Random);
        assert_eq!(recover(keygen(&hidden, None).unwrap().public_key()).unwrap().tower, None);
    }
}

#[test]
fn the_break_refuses_what_is_no_key() {
    let secret = keygen(&field(3u8, Unramified::Degree(2), 2), None).unwrap();
    let (key, signature) = (secret.public_key(), secret.sign(MESSAGE, None).unwrap());
    for (f, words) in [
        ([0, 0, 0, 0, 1], "reducible"),
        ([1, 0, 2, 0, 1], "reducible"),
        ([3, 0, 0, 0, 1], "e = 4"),
        ([2, 1, 0, 0, 1], "e = 1"),
        ([0, 0, 6, 0, 1], "reducible"),
    ] {
        let error =
            recover(&edited(key, |own, _, _| *own = f.map(IBig::from).to_vec())).unwrap_err();
        assert!(error.to_string().contains(words), "{f:?}: {error}");
    }
    let flat = edited(key, |_, basis, _| basis[1] = basis[0].clone());
    assert!(recover(&flat).unwrap_err().to_string().contains("dependent"));
    let renamed = Signature { fingerprint: flat.fingerprint(), ..signature };
    assert!(flat.verify(MESSAGE, &renamed).unwrap_err().to_string().contains("dependent"));
}

#[test]
fn bad_parameters_are_refused() {
    let short = Generator::Element("t + 2*pi".parse().unwrap());
    for (field, depth, words) in [
        (field(2u8, Unramified::Cyclotomic(11), 1), None, "e of 2 or more"),
        (field(2u8, Unramified::Trivial, 4), Some(0), "at least 1"),
        (field(2u8, Unramified::Trivial, 4), Some(4), "less than e = 4"),
        (field(2u8, Unramified::Trivial, 4), Some(usize::MAX), "less than e = 4"),
        (field(2u8, Unramified::Cyclotomic(1019), 1000), None, "over the limit of 256 MB"),
        (field(2u8, Unramified::Cyclotomic(3), 4).generator(short), None, "span the integers"),
    ] {
        let error = keygen(&field, depth).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
