//! The rational numbers, as coefficients.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::Coefficients;

/// Q, with no bound on the size: a numerator and a positive denominator, in lowest terms.
pub(crate) struct Fractions;

fn lowest_terms(numerator: BigInt, denominator: BigInt) -> (BigInt, BigInt) {
    let common = numerator.gcd(&denominator) * denominator.signum();
    (numerator / &common, denominator / common)
}

impl Coefficients for Fractions {
    type Element = (BigInt, BigInt);

    fn integer(&self, integer: u64) -> Self::Element {
        (integer.into(), BigInt::one())
    }

    fn subtract(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        lowest_terms(&left.0 * &right.1 - &right.0 * &left.1, &left.1 * &right.1)
    }

    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        lowest_terms(&left.0 * &right.0, &left.1 * &right.1)
    }

    fn invert(&self, unit: &Self::Element) -> Self::Element {
        lowest_terms(unit.1.clone(), unit.0.clone())
    }
}
