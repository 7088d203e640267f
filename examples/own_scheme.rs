//! Builds a small cryptosystem from the public parts of the library, and breaks it from its public
//! key. Run it with `cargo run --release --example own_scheme`.

use orthopadic::matrix::Matrix;
use orthopadic::tower::{Construction, Eisenstein, Generator, Unramified};
use orthopadic::{Field, Lattice, Padic, Rational, Result};

fn main() -> Result<()> {
    let construction = Construction::new(3u8).unramified(Unramified::Cyclotomic(5));
    let construction = construction.eisenstein(Eisenstein::Random(6)).generator(Generator::Random);
    let field = Field::from_tower(construction.seed(1).build()?, None)?;
    let (p, base) = (field.prime(), Field::rationals(field.prime())?);
    let digit = |x: &Rational| Padic::within(x.clone(), p, 1).map(|x| x.value);

    // The secret is an orthogonal basis. A unimodular matrix hides its eight longest vectors.
    let longest = field.orthogonal_basis()?.take(8).map(|pair| Ok(pair?.1));
    let secret = Lattice::new(&field, longest.collect::<Result<_>>()?)?;
    let mixer = Matrix::random_unimodular(&base, 8, 4, Some(2))?;
    let basis = mixer.mul(&secret.matrix()?)?.lift()?;
    let short = field.parse("pi^2")?.mul(&field.random_element(4, Some(3))?)?;

    // The sender has F, the mixed basis and the short element, all as polynomials in x.
    let public = Field::new(p, &field.polynomial().clone().into())?;
    let element = |row: Vec<Padic>| {
        public.element(orthopadic::Polynomial::from_rationals(row.into_iter().map(|x| x.value))?)
    };
    let rows = |a: &Matrix| a.numbers().expect("the matrix is over Q_p");
    let message = [2, 0, 1, 1, 0, 2, 2, 1].map(Rational::from);
    let row = Matrix::from_numbers(&base, vec![message.clone().map(Padic::from).into()])?;
    let noise = public.element(short.in_x()?.clone())?.mul(&public.random_element(4, Some(4))?)?;
    let ciphertext = element(rows(&row.mul(&basis)?).remove(0))?.add(&noise)?.lift()?;

    // The receiver reads off its coordinates on the secret basis, and undoes the mixing.
    let coordinates = field.element(ciphertext.in_x()?.clone())?.coordinates()?;
    let found =
        Matrix::from_numbers(&base, vec![coordinates[..8].to_vec()])?.mul(&mixer.inverse()?)?;
    let decrypted = rows(&found)[0].iter().map(|x| digit(&x.value)).collect::<Result<Vec<_>>>()?;
    assert_eq!(decrypted, message);

    // The attacker's field finds an orthogonal basis from F alone.
    let lattice =
        Lattice::new(&public, rows(&basis).into_iter().map(element).collect::<Result<_>>()?)?;
    let closest = lattice.closest_vector(&ciphertext)?;
    let stolen = closest.coefficients.iter().map(digit).collect::<Result<Vec<_>>>()?;
    assert_eq!(stolen, message);
    println!("the attacker reads {}", stolen.iter().map(Rational::to_string).collect::<String>());
    Ok(())
}

#[test]
fn the_receiver_and_the_attacker_read_the_message() -> Result<()> {
    main()
}
