//! Kedlaya's algorithm: the points of the genus-2 curve y² = Q(x) over F_p, from Frobenius on its de Rham cohomology.
//!
//! Frobenius takes x to xᵖ, and 1/y to y⁻ᵖ·(1 + E/y²ᵖ)^(−1/2), where E = Q(xᵖ) − Q(x)ᵖ is a multiple of p. The image
//! of each form xⁱ·dx/y has a pole of high order in y, which exact forms take down step by step.
//!
//! Run it with `cargo run --release --example kedlaya`.

use std::time::Instant;

use cdvr::Error;
use cdvr::prelude::*;

type K = Qp<P101, U8>;
type Polynomial = Univariate<K>;

cdvr::prime!(P101 = 101);

const P: usize = 101;
/// The coefficients of Q, the constant one first.
const CURVE: [i64; 6] = [7, 1, -4, 3, 0, 1];
/// The terms of the series that are kept. The next is a multiple of p⁴, and its reduction divides by p once.
const TERMS: usize = 3;
const DIGITS: i32 = 3;

/// The first `count` digits of a polynomial in the base Q, by halves.
fn in_base(polynomial: &Polynomial, base: &Polynomial, count: usize) -> Result<Vec<Polynomial>, Error> {
    if count <= 1 {
        return Ok(vec![polynomial.clone()]);
    }
    let (high, low) = polynomial.div_rem(&base.pow(count as u32 / 2))?;
    Ok([in_base(&low, base, count / 2)?, in_base(&high, base, count - count / 2)?].concat())
}

/// The matrix of Frobenius on the forms xⁱ·dx/y, for i from 0 to 3.
fn frobenius_matrix(curve: &Polynomial) -> Result<Matrix<K>, Error> {
    let (slope, power) = (curve.derivative(), curve.pow(P as u32));
    let error = curve.compose(&Polynomial::monomial(K::ONE, P)) - &power;
    // The series is numerator / y^(2·order + 1).
    let (mut numerator, mut term) = (Polynomial::new([K::ONE]), Polynomial::new([K::ONE]));
    for index in 1..TERMS as i64 {
        term = term * &error * (1 - 2 * index) / (2 * index);
        numerator = numerator * &power + &term;
    }
    let order = (P * (2 * TERMS - 1) - 1) / 2;
    let (_, [_, slope_inverse], _) = curve.extended_gcd(&slope)?;

    let mut columns = Vec::new();
    for index in 0..4 {
        let form = (&numerator * K::from(P)).shift_up(P * (index + 1) - 1);
        let (digits, mut carry) = (in_base(&form, curve, order + 1)?, Polynomial::new([]));
        for (digit, pole) in digits.iter().zip((1..=order as i64).rev()) {
            // If a = u·Q + v·Q′, then a·dx/y^(2s + 1) is (u + 2v′/(2s − 1))·dx/y^(2s − 1), up to an exact form.
            let whole = carry + digit;
            let part = &whole * &slope_inverse % curve;
            carry = (whole - &part * &slope).div_rem(curve)?.0 + part.derivative() * 2 / (2 * pole - 1);
        }
        let mut rest = carry + &digits[order];
        for top in (4..=rest.degree()).rev() {
            // d(xᵐ·y) is (2·(xᵐ)′·Q + xᵐ·Q′)·dx/2y, of degree m + 4.
            let monomial = Polynomial::monomial(K::ONE, top - 4);
            let exact = monomial.derivative() * curve * 2 + monomial * &slope;
            rest = (&rest - &exact * (rest.coefficient(top) / exact.coefficient(top))).truncated(top);
        }
        columns.push(rest);
    }
    Ok(Matrix::from_fn(4, 4, |row, column| columns[column].coefficient(row).with_precision(DIGITS)))
}

/// The integer of least size in a ball.
fn nearest_integer(ball: K) -> i64 {
    let bound = (P * P) as i64;
    (-bound..=bound).find(|&integer| ball.overlaps(&integer.into())).expect("Weil's bounds are below p²")
}

fn count_directly() -> i64 {
    let value = |x: i64| CURVE.iter().rev().fold(0, |high, low| (high * x + low).rem_euclid(P as i64));
    let pairs = (0..P as i64).flat_map(|x| (0..P as i64).map(move |y| (x, y)));
    1 + pairs.filter(|&(x, y)| y * y % P as i64 == value(x)).count() as i64
}

fn main() -> Result<(), Error> {
    let start = Instant::now();
    let polynomial = frobenius_matrix(&Polynomial::new(CURVE.map(K::from)))?.charpoly()?;
    let elapsed = start.elapsed();
    let coefficients: Vec<_> = (0..=4).rev().map(|power| nearest_integer(polynomial.coefficient(power))).collect();
    println!("Frobenius has the polynomial {coefficients:?}, found in {:.1} ms", elapsed.as_secs_f64() * 1e3);
    let points = P as i64 + 1 + coefficients[1];
    println!("the curve has {points} points over F_{P}");
    assert_eq!(points, count_directly());
    Ok(())
}
