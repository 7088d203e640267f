//! Times calls of the library on one thread, and prints a name and the seconds of each.
//!
//! `cargo bench --bench library -- [construct] [lattice] [crypto] [units] [maps]` runs those
//! sections, or all.
//! `scripts/benchmark` sets the figures beside their targets.

use std::hint::black_box;
use std::time::{Duration, Instant};

use orthopadic::internal::reference_product;
use orthopadic::runtime::set_threads;
use orthopadic::tower::{Construction, Eisenstein, Generator, Unramified};
use orthopadic::{Element, Field, Lattice, Polynomial, PolynomialOver, Result, crypto};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const BUDGET: Duration = Duration::from_secs(2);
const DIGITS: usize = 20;

/// Prints the time of the fastest run. Each run gets an input that is not timed.
fn time_each<I, T>(
    name: &str,
    mut input: impl FnMut() -> Result<I>,
    mut work: impl FnMut(I) -> Result<T>,
) -> Result<()> {
    let (first, mut best) = (Instant::now(), Duration::MAX);
    while best == Duration::MAX || first.elapsed() < BUDGET {
        let (input, start) = (input()?, Instant::now());
        let output = black_box(work(input)?);
        best = best.min(start.elapsed());
        drop(output);
    }
    println!("{name} {:.9}", best.as_secs_f64());
    Ok(())
}

fn time<T>(name: &str, mut work: impl FnMut() -> Result<T>) -> Result<()> {
    time_each(name, || Ok(()), |()| work())
}

fn choices(p: u8, q: u64, e: usize) -> Construction {
    Construction::new(p)
        .unramified(Unramified::Cyclotomic(q))
        .eisenstein(Eisenstein::Random(e))
        .seed(1)
}

fn construct() -> Result<()> {
    time("thousand", || Field::from_tower(choices(2, 11, 100).build()?, None))?;
    time("million", || choices(2, 1019, 1000).build()?.polynomial(32))?;
    let mut random = ChaCha8Rng::seed_from_u64(1);
    [1_000, 10_600, 16_384, 1_018_000].into_iter().try_for_each(|n| {
        let [a, b] = [(); 2].map(|()| Vec::from_iter((0..n).map(|_| random.next_u32().into())));
        time(&format!("product {n}"), || Ok(reference_product(&a, &b, 1 << 32)))
    })
}

fn element(field: &Field, random: &mut ChaCha8Rng) -> Result<Element> {
    let coefficients = (0..field.degree()).map(|_| random.next_u64() % 5u64.pow(DIGITS as u32));
    field.element(Polynomial::from_integers(coefficients))?.with_precision(DIGITS)
}

fn lattice() -> Result<()> {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let field = |e| Field::from_tower(choices(5, 23, e).build()?, Some(DIGITS));
    // An element keeps its valuation once it is known, so each run has new elements.
    for e in [45, 450] {
        let field = field(e)?;
        let pair = || Ok((element(&field, random)?, element(&field, random)?));
        time_each(&format!("product {e}"), pair, |(a, b)| a.mul(&b))?;
        time_each(&format!("valuation {e}"), || element(&field, random), |a| a.valuation())?;
    }
    let field = field(45)?;
    let mut vectors =
        |count| (0..count).map(|_| element(&field, random)).collect::<Result<Vec<_>>>();
    let lattice = Lattice::new(&field, vectors(500)?)?;
    time_each("cvp", || vectors(1), |target| lattice.closest_vector(&target[0]))?;

    // A lattice point moved by p^10 times a random element, so that ten digits have to be found.
    let scaled = |a: &Element, c: u64| a.mul(&field.element(Polynomial::from_integers([c]))?);
    let mut near = || {
        let noise = scaled(&element(&field, random)?, 5u64.pow(10))?;
        lattice
            .generators()
            .iter()
            .try_fold(noise, |sum, b| sum.add(&scaled(b, random.next_u64() >> 16)?))
    };
    assert_eq!(
        lattice.closest_vector(&near()?)?.distance.fraction().map(|(a, b)| a / b as i64),
        Some(10)
    );
    time_each("near cvp", near, |target| lattice.closest_vector(&target))
}

fn crypto() -> Result<()> {
    let secret = crypto::keygen(&choices(5, 23, 45).generator(Generator::Random), None)?;
    let (public, message) = (secret.public_key(), b"one".as_slice());
    let (signature, ciphertext) =
        (secret.sign(message, Some(1))?, public.encrypt(message, Some(1))?);
    assert!(public.verify(message, &signature)?.is_valid() && ciphertext.blocks().len() == 1);
    assert_eq!(secret.decrypt(&ciphertext)?, message);
    time("sign", || secret.sign(message, None))?;
    time("verify", || public.verify(message, &signature))?;
    time("encrypt a block", || public.encrypt(message, None))?;
    time("decrypt a block", || secret.decrypt(&ciphertext))
}

fn units() -> Result<()> {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut draw = |first: u64, step: u64| {
        let rest = (1..384).map(|_| step * (random.next_u64() % 16));
        Vec::from_iter([first].into_iter().chain(rest))
    };
    let eisenstein = Polynomial::from_integers([draw(2, 2), vec![1]].concat());
    let field = Field::new(&2u8.into(), &eisenstein.into())?;
    let group = field.units().modulo_powers(&2u8.into())?;
    time_each("log", || field.element(Polynomial::from_integers(draw(1, 1))), |a| group.log(&a))
}

fn maps() -> Result<()> {
    let split = || {
        let rationals = Field::new(&2u8.into(), &"x".parse()?)?;
        let g = [72, 0, 0, 0, 0, 0, 4, 0, 1].map(|c| Polynomial::from_integers([c]));
        let g = g.into_iter().map(|c| rationals.element(c)).collect::<Result<Vec<_>>>()?;
        rationals.splitting_field(&PolynomialOver::new(&rationals, &g)?)
    };
    time_each("automorphisms", split, |field| field.automorphisms())
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    set_threads(1);
    let sections = [
        ("construct", construct as fn() -> _),
        ("lattice", lattice),
        ("crypto", crypto),
        ("units", units),
        ("maps", maps),
    ];
    // `cargo bench` passes the flag. `cargo test --all-targets` does not, and should time nothing.
    let all = arguments == ["--bench"];
    sections.iter().filter(|(name, _)| all || has(name)).try_for_each(|(_, section)| section())
}
