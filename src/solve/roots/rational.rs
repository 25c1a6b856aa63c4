//! Rational roots: found modulo a small prime, lifted, and confirmed exactly.

use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::element::bigint::remainder;
use crate::poly::dense::fractions::{from_fraction, to_fraction};
use crate::poly::dense::{Coefficients, Fractions, Polynomials, Residues};
use crate::ring::ResidueField;
use crate::word::{add_mod, invert_mod, is_prime, mul_mod};

pub(super) fn is_overflow<F: ResidueField>(value: &F) -> bool {
    !Residues::FIELD.is_sound(value)
}

/// The distinct roots, or `None` if a number is too wide for the field.
pub(super) fn roots<F: ResidueField>(polynomial: &[F]) -> Option<Vec<F>> {
    let fractions: Vec<(BigInt, BigInt)> = polynomial.iter().map(to_fraction).collect::<Option<_>>()?;
    let repeated = Fractions.gcd(fractions.clone(), Fractions.derivative(&fractions));
    let square_free = Fractions.monic(Fractions.divide(fractions, &repeated).0);
    let common = square_free.iter().fold(BigInt::one(), |common, fraction| common.lcm(&fraction.1));
    let integers: Vec<BigInt> = square_free.iter().map(|fraction| &common / &fraction.1 * &fraction.0).collect();
    let leading = integers.last()?;
    let root = |numerator: BigInt| {
        let common = numerator.gcd(leading);
        from_fraction(&(numerator / &common, leading / common))
    };
    numerators(&integers).into_iter().map(root).collect()
}

/// The roots of a square-free polynomial times its leading coefficient, which makes them integers.
fn numerators(polynomial: &[BigInt]) -> Vec<BigInt> {
    let leading = &polynomial[polynomial.len() - 1];
    let slope: Vec<BigInt> = polynomial.iter().enumerate().skip(1).map(|(power, term)| term * power).collect();
    let value = |polynomial: &[BigInt], point: &BigInt, modulus: &BigInt| {
        polynomial
            .iter()
            .rev()
            .fold(BigInt::zero(), |high, coefficient| (high * point + coefficient).mod_floor(modulus))
    };
    // Each root modulo the prime, with the inverse of the slope there, if all of them are simple.
    let starts = |prime: u64| {
        let [values, slopes] = [polynomial, &slope]
            .map(|integers| integers.iter().rev().map(|integer| remainder(integer, prime)).collect::<Vec<_>>());
        let at = |residues: &[u64], point| {
            residues.iter().fold(0, |high, &low| add_mod(mul_mod(high, point, prime), low, prime))
        };
        let start = |point| (at(&slopes, point) != 0).then(|| (prime, point, invert_mod(at(&slopes, point), prime)));
        (0..prime).filter(|&point| at(&values, point) == 0).map(start).collect::<Option<Vec<_>>>()
    };
    let starts =
        (101..).filter(|&prime| is_prime(prime) && remainder(leading, prime) != 0).find_map(starts).unwrap_or_default();
    let bound = polynomial.iter().map(BigInt::abs).sum::<BigInt>() * 2;
    let lift = |(prime, point, inverse): (u64, u64, u64)| {
        let [mut modulus, mut point, mut inverse] = [prime, point, inverse].map(BigInt::from);
        while modulus <= bound {
            modulus = &modulus * &modulus;
            point = (&point - value(polynomial, &point, &modulus) * &inverse).mod_floor(&modulus);
            inverse = (&inverse * (2u32 - value(&slope, &point, &modulus) * &inverse)).mod_floor(&modulus);
        }
        (point * leading + &modulus / 2u32).mod_floor(&modulus) - modulus / 2u32
    };
    let is_root = |numerator: &BigInt| {
        let step = |(sum, scale): (BigInt, BigInt), coefficient: &BigInt| {
            (sum * numerator + coefficient * &scale, scale * leading)
        };
        polynomial.iter().rev().fold((BigInt::zero(), BigInt::one()), step).0.is_zero()
    };
    starts.into_iter().map(lift).filter(is_root).collect()
}
