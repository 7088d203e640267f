//! Reads two lattices in Q_3^3 with a weighted norm, and adds, intersects and compares them. Run it
//! with `cargo run --release --example normed_space`.

use orthopadic::text::input;
use orthopadic::{Rational, Result, Space};

fn main() -> Result<()> {
    let (p, half) = (3u8.into(), Rational::ONE / Rational::from(2));
    let space = Space::weighted(&p, &[Rational::ZERO, half, Rational::NEG_ONE])?;
    let lattice = |text: &str| space.lattice(space.vectors(input::matrix(text, &p)?)?);
    let (a, b) = (lattice("[1, 2, 0; 0, 3, 1]")?, lattice("[1, 0, 0; 0, 9, 9]")?);

    for vector in a.intersection(&b)?.orthogonal_basis()? {
        println!("both hold {}, of valuation {}", vector.element, vector.valuation);
    }
    let sum = a.sum(&b)?;
    for row in sum.hermite_form()? {
        println!("the Hermite form of their sum has the row {row}");
    }
    let divisors = space.standard_lattice()?.elementary_divisors(&sum)?;
    println!("its Smith form has the exponents {divisors:?}");
    println!("it is the dual of its dual: {}", sum.dual()?.dual()?.equals(&sum)?);
    Ok(())
}
