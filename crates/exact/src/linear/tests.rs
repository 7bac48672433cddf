use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::{Factors, Field, Singular, factorise, reconstruct};
use crate::Budget;
use crate::budget::Meter;

fn meter() -> Meter {
    Meter::start(&Budget::UNLIMITED)
}

fn factors(columns: &[Vec<IBig>], field: Field) -> Result<Factors<'_>, Singular> {
    let lines =
        columns.iter().map(|column| (0..).zip(column).filter(|(_, a)| !a.is_zero()).collect());
    factorise(lines.collect(), field, &meter()).unwrap()
}

fn integer(random: &mut Rng, words: usize) -> IBig {
    (0..words).fold(IBig::from(random.i8(..)), |value, _| (value << 64) + random.u64(..))
}

#[test]
fn the_first_primes_are_the_known_ones() {
    let offsets: Vec<u64> = Field::all().take(4).map(|field| (1 << 60) - field.prime).collect();
    assert_eq!(offsets, [93, 107, 173, 179]);
}

#[test]
fn reduction_agrees_with_division() {
    let (mut random, field) = (Rng::with_seed(0), Field::FIRST);
    let prime = u128::from(field.prime);
    for value in
        [0, prime - 1, prime, u128::MAX].into_iter().chain((0..999).map(|_| random.u128(..)))
    {
        assert_eq!(u128::from(field.reduce(value)), value % prime);
    }
}

#[test]
fn a_lopsided_fraction_is_reconstructed_once_the_modulus_is_long_enough() {
    // Modulo 7ᵏ − 1, the inverse of 7²⁰ is 7ᵏ⁻²⁰.
    let power = |k: usize| UBig::from(7_u8).pow(k);
    let numerator = UBig::from(11_u8).pow(500);
    let found = |k: usize| {
        reconstruct::denominator(&(&numerator * power(k - 20)), &(power(k) - 1_u8), &meter())
            .unwrap()
    };
    assert_eq!(found(661), Some(power(20)));
    assert_eq!(found(601), None);
}

#[test]
fn random_systems_and_their_transposes_are_solved() {
    let field = Field::FIRST;
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (size, words) = (random.usize(..30), random.usize(..3));
        let mut entry = |i: usize, j: usize| match i == j || random.usize(..size) < 2 {
            true => integer(random, words) * 2 + u8::from(i == j),
            false => IBig::ZERO,
        };
        // Modulo 2 this is the identity, so it is not singular.
        let columns: Vec<Vec<_>> =
            (0..size).map(|j| (0..size).map(|i| entry(i, j)).collect()).collect();
        let rhs: Vec<IBig> = (0..size).map(|i| integer(random, i % 4)).collect();

        let Factors { direct, transposed } = factors(&columns, field).unwrap();
        let [x, y] = [direct, transposed].map(|system| system.solve(&rhs, &meter()).unwrap());
        for (i, rhs) in rhs.iter().enumerate() {
            let row: IBig = (0..size).map(|j| &columns[j][i] * &x.numerators[j]).sum();
            let column: IBig = (0..size).map(|j| &columns[i][j] * &y.numerators[j]).sum();
            assert_eq!((row, column), (rhs * &x.denominator, rhs * &y.denominator), "seed {seed}");
        }
    }
}

#[test]
fn a_prime_that_divides_the_determinant_makes_the_matrix_singular() {
    let fields: Vec<Field> = Field::all().take(2).collect();
    let columns = [[1, 1], [1, 1 + fields[0].prime]].map(|column| column.map(IBig::from).to_vec());
    let Err(singular) = factors(&columns, fields[0]) else { panic!("it has full rank") };
    assert_eq!((singular.rows.len(), singular.columns.len()), (1, 1));
    assert!(factors(&columns, fields[1]).is_ok());
}
