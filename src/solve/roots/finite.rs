//! Roots in a finite field, by Cantor and Zassenhaus's method: fast for any size of field.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::division::{divide, trimmed};
use crate::ring::{ResidueField, power};

/// The distinct roots, in no particular order.
pub(super) fn roots<F: ResidueField>(polynomial: &[F]) -> Vec<F> {
    let polynomial = monic(polynomial.into());
    let x = vec![F::ZERO, F::ONE];
    let frobenius = (0..F::DEGREE).fold(x.clone(), |base, _| power_modulo(base, F::characteristic(), &polynomial));
    let mut factors = vec![gcd(polynomial, add(frobenius, &[F::ZERO, -F::ONE]))];
    let (mut roots, mut rng) = (Vec::new(), SplitMix64::seed_from_u64(0));
    while let Some(factor) = factors.pop() {
        if factor.len() <= 2 {
            roots.extend((factor.len() == 2).then(|| -factor[0]));
            continue;
        }
        // The trace of a random line takes values in F_p, about half of which pass the test.
        let line = vec![F::random(&mut rng), F::random(&mut rng)];
        let trace =
            (1..F::DEGREE).fold(line.clone(), |sum, _| add(power_modulo(sum, F::characteristic(), &factor), &line));
        let part = gcd(factor.clone(), add(power_modulo(trace, F::characteristic() / 2, &factor), &[-F::ONE]));
        factors.extend([divide(factor, &part).0, part]);
    }
    roots
}

fn monic<F: ResidueField>(mut polynomial: Vec<F>) -> Vec<F> {
    let inverse = polynomial.last().and_then(F::inverse).unwrap_or(F::ONE);
    polynomial.iter_mut().for_each(|coefficient| *coefficient = *coefficient * inverse);
    polynomial
}

fn add<F: ResidueField>(mut left: Vec<F>, right: &[F]) -> Vec<F> {
    left.resize(left.len().max(right.len()), F::ZERO);
    left.iter_mut().zip(right).for_each(|(slot, &coefficient)| *slot = *slot + coefficient);
    trimmed(left)
}

fn gcd<F: ResidueField>(mut left: Vec<F>, mut right: Vec<F>) -> Vec<F> {
    while !right.is_empty() {
        let divisor = monic(right);
        (right, left) = (divide(left, &divisor).1, divisor);
    }
    left
}

fn power_modulo<F: ResidueField>(base: Vec<F>, exponent: u64, modulus: &[F]) -> Vec<F> {
    power(base, exponent, vec![F::ONE], |left, right| {
        let mut product = vec![F::ZERO; left.len() + right.len()];
        for (offset, &factor) in right.iter().enumerate().filter(|&(_, &factor)| factor != F::ZERO) {
            product[offset..]
                .iter_mut()
                .zip(left)
                .for_each(|(slot, &coefficient)| *slot = *slot + factor * coefficient);
        }
        divide(trimmed(product), modulus).1
    })
}
