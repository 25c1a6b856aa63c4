//! Polynomials in one variable over the large field, constant term first, with no leading zero.

use alloc::vec;
use alloc::vec::Vec;

use super::field::{Element, Field};
use crate::ring::power;

fn trimmed(mut polynomial: Vec<Element>) -> Vec<Element> {
    while polynomial.pop_if(|top| top.is_zero()).is_some() {}
    polynomial
}

pub(super) fn product(field: &Field, left: &[Element], right: &[Element]) -> Vec<Element> {
    let mut product = vec![Element::ZERO; left.len() + right.len()];
    for (offset, &factor) in left.iter().enumerate() {
        field.subtract_rows(&mut product[offset..][..right.len()], [(field.negate(factor), right)].into_iter());
    }
    trimmed(product)
}

fn remainder(field: &Field, mut dividend: Vec<Element>, divisor: &[Element]) -> Vec<Element> {
    let inverse = field.invert(divisor[divisor.len() - 1]);
    while let Some(offset) = dividend.len().checked_sub(divisor.len()) {
        let factor = field.multiply(dividend[dividend.len() - 1], inverse);
        field.subtract_rows(&mut dividend[offset..], [(factor, divisor)].into_iter());
        dividend = trimmed(dividend);
    }
    dividend
}

fn gcd(field: &Field, mut left: Vec<Element>, mut right: Vec<Element>) -> Vec<Element> {
    while !right.is_empty() {
        (right, left) = (remainder(field, left, &right), right);
    }
    left
}

/// The number of distinct roots, in a characteristic above the degree.
pub(super) fn distinct_roots(field: &Field, polynomial: &[Element]) -> usize {
    let derivative =
        polynomial.iter().zip(0..).skip(1).map(|(&term, power)| field.multiply(term, field.integer(power)));
    polynomial.len() - gcd(field, polynomial.to_vec(), trimmed(derivative.collect())).len()
}

/// The root x in the prime field for which x + `offset` is a square, if there is just one.
pub(super) fn lone_root(field: &Field, polynomial: &[Element], offset: Element, prime: u64) -> Option<Element> {
    let one = field.integer(1);
    let multiply =
        |left: &Vec<Element>, right: &Vec<Element>| remainder(field, product(field, left, right), polynomial);
    let mut character = power(vec![offset, one], prime / 2, vec![one], multiply);
    *character.first_mut()? = field.subtract(*character.first()?, one);
    let [constant, slope] = gcd(field, polynomial.to_vec(), trimmed(character))[..] else { return None };
    Some(field.negate(field.multiply(constant, field.invert(slope))))
}
