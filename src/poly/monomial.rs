//! Operations on exponent vectors.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::error::Limit;

/// Room on the stack for any monomial.
pub(crate) type Scratch = ArrayVec<u32, { Limit::Variables.maximum() }>;

pub(crate) fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(low, high)| low <= high)
}

#[cfg(feature = "alloc")]
pub(crate) fn degree(monomial: &[u32]) -> u32 {
    monomial.iter().sum()
}

/// The exponents of `monomial` times a variable.
pub(crate) fn times_variable(
    monomial: &[u32],
    variable: usize,
) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone {
    monomial.iter().enumerate().map(move |(index, exponent)| exponent + u32::from(index == variable))
}

#[cfg(feature = "alloc")]
pub(crate) fn combine(left: &[u32], right: &[u32], operation: impl Fn(u32, u32) -> u32) -> Vec<u32> {
    left.iter().zip(right).map(|(&left, &right)| operation(left, right)).collect()
}

/// The valuation of a monomial whose variables have these.
pub(crate) fn weight(monomial: &[u32], valuations: &[i32]) -> i64 {
    monomial.iter().zip(valuations).map(|(&exponent, &valuation)| i64::from(exponent) * i64::from(valuation)).sum()
}
