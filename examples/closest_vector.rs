//! Builds one of the paper's fields, hides an orthogonal basis of a lattice in it, and finds a
//! closest vector. Run it with `cargo run --release --example closest_vector`.

use orthopadic::tower::{Construction, Eisenstein, Unramified};
use orthopadic::{Field, Lattice, Result, check_orthogonality};

fn main() -> Result<()> {
    let tower = Construction::new(2u8)
        .unramified(Unramified::Cyclotomic(5))
        .eisenstein(Eisenstein::Random(3))
        .seed(1)
        .build()?;
    let field = Field::from_tower(tower, None)?;
    println!("F = {}", field.polynomial());
    println!("e = {}, f = {}", field.ramification_index(), field.residue_degree());

    let texts = ["1 + t", "1 + t + pi", "1 + t + t*pi + 2*pi^2"];
    let vectors = texts.iter().map(|text| field.parse(text)).collect::<Result<Vec<_>>>()?;
    if let Some(witness) = check_orthogonality(&field, &vectors)?.witness {
        let witness: Vec<_> = witness.iter().map(ToString::to_string).collect();
        println!("not orthogonal: the combination [{}] is too short", witness.join(", "));
    }

    let lattice = Lattice::new(&field, vectors)?;
    let maxima: Vec<_> = lattice.successive_maxima()?.iter().map(ToString::to_string).collect();
    println!("an orthogonal basis has valuations {}", maxima.join(", "));

    let closest = lattice.closest_vector(&field.parse("3 + 3*t + 5*pi + 8*t^2")?)?;
    let coefficients: Vec<_> = closest.coefficients.iter().map(ToString::to_string).collect();
    println!(
        "the closest vector is the combination [{}], at a distance of valuation {}",
        coefficients.join(", "),
        closest.distance
    );
    Ok(())
}
