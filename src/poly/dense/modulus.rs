//! Products modulo one polynomial, with what they share computed once.

use alloc::vec;
use alloc::vec::Vec;

use arrayvec::ArrayVec;
use num_bigint::BigUint;

use super::{Finite, Polynomials};
use crate::kernel::MAX_TERMS;
use crate::thresholds::{SMALL_PRIME, TERMWISE_MODULUS_DEGREE};

/// The exponent of a power is taken so many bits at a time, if it is long.
const WINDOW_BITS: u64 = 4;

/// The polynomials modulo one of degree n ≥ 1, over a finite field.
pub(super) struct Modulo<'a, C: Finite + ?Sized> {
    ring: &'a C,
    modulus: Vec<C::Element>,
    reduction: Reduction<C::Element>,
}

enum Reduction<E> {
    /// One coefficient at a time. It holds the places below n at which the monic modulus is not zero.
    Terms(Vec<usize>),
    /// In one call of a kernel. It holds the remainders of −xⁿ, −xⁿ⁺¹, …, one after another.
    Table(Vec<E>),
    Division,
}

impl<'a, C: Finite + ?Sized> Modulo<'a, C> {
    pub(super) fn new(ring: &'a C, modulus: &[C::Element]) -> Self {
        let (degree, modulus) = (modulus.len() - 1, ring.monic(modulus.into()));
        let lower = &modulus[..degree];
        let has_vectors = ring.degree() == 1 && ring.characteristic() < SMALL_PRIME.into();
        let reduction = if degree <= TERMWISE_MODULUS_DEGREE[usize::from(has_vectors)] {
            Reduction::Terms((0..degree).filter(|&place| lower[place] != ring.zero()).collect())
        } else if degree <= MAX_TERMS {
            let (mut power, mut table) = (lower.to_vec(), Vec::new());
            for _ in 0..degree {
                table.extend_from_slice(&power);
                let top = core::mem::replace(&mut power[degree - 1], ring.zero());
                power.rotate_right(1);
                ring.subtract_rows(&mut power, &[top], &[lower]);
            }
            Reduction::Table(table)
        } else {
            Reduction::Division
        };
        Self { ring, modulus, reduction }
    }

    /// The product of two remainders.
    pub(super) fn product(&self, left: &[C::Element], right: &[C::Element]) -> Vec<C::Element> {
        let (ring, degree) = (self.ring, self.modulus.len() - 1);
        match &self.reduction {
            _ if left.is_empty() || right.is_empty() => Vec::new(),
            Reduction::Terms(places) => self.product_by_terms(left, right, places),
            Reduction::Table(table) => {
                let mut product = ring.product(left, right);
                product.resize(product.len().max(degree), ring.zero());
                let (low, high) = product.split_at_mut(degree);
                let mut rows = ArrayVec::<_, MAX_TERMS>::new();
                rows.extend(table.chunks(degree).take(high.len()));
                ring.subtract_rows(low, high, &rows);
                product.truncate(degree);
                ring.trimmed(product)
            }
            Reduction::Division => ring.remainder(ring.product(left, right), &self.modulus),
        }
    }

    /// The product and its long division at once, from the top down, so that each coefficient is one sum with one
    /// reduction. A zero of the modulus costs nothing, and a square takes each product of two coefficients once.
    fn product_by_terms(&self, left: &[C::Element], right: &[C::Element], places: &[usize]) -> Vec<C::Element> {
        let (ring, degree, is_square) = (self.ring, self.modulus.len() - 1, core::ptr::eq(left, right));
        let negated: Vec<_> = right.iter().map(|term| ring.negate(term)).collect();
        let doubled: Vec<_> = negated.iter().filter(|_| is_square).map(|term| ring.add(term, term)).collect();
        let (zero, length) = (ring.zero(), left.len() + right.len() - 1);
        // The coefficients from n on are those of the quotient.
        let mut terms = vec![zero.clone(); length];
        for power in (0..length).rev() {
            let first = (power + 1).saturating_sub(right.len());
            let (end, factors) =
                if is_square { (power.div_ceil(2), &doubled) } else { (left.len().min(power + 1), &negated) };
            let mut pairs = ArrayVec::<_, MAX_TERMS>::new();
            pairs.extend(left[first..end].iter().zip(factors[..=power - first].iter().rev()));
            if is_square && power % 2 == 0 {
                pairs.push((&left[power / 2], &negated[power / 2]));
            }
            for &place in places.iter().filter(|&&place| place <= power && degree + power - place < length) {
                pairs.push((&terms[degree + power - place], &self.modulus[place]));
            }
            let sum = ring.subtract_dot(&zero, pairs.iter().copied());
            drop(pairs);
            terms[power] = sum;
        }
        terms.truncate(degree);
        ring.trimmed(terms)
    }

    pub(super) fn power(&self, base: &[C::Element], exponent: &BigUint) -> Vec<C::Element> {
        let base = self.ring.remainder(base.into(), &self.modulus);
        // A product by a linear base costs next to nothing, so it needs no table.
        let window = if base.len() > 2 && exponent.bits() > WINDOW_BITS << WINDOW_BITS { WINDOW_BITS } else { 1 };
        let mut powers = vec![base];
        for _ in 2..1 << window {
            powers.push(self.product(&powers[powers.len() - 1], &powers[0]));
        }
        let mut power = vec![self.ring.integer(1)];
        for place in (0..exponent.bits().div_ceil(window)).rev() {
            (0..window).for_each(|_| power = self.product(&power, &power));
            let digit: usize = (0..window).map(|bit| usize::from(exponent.bit(place * window + bit)) << bit).sum();
            if digit > 0 {
                power = self.product(&power, &powers[digit - 1]);
            }
        }
        power
    }
}
