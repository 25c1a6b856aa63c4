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
    reduction: Reducer<C::Element>,
}

enum Reducer<E> {
    /// One coefficient at a time. It holds the places below n at which the monic modulus is not zero.
    Terms(Vec<usize>),
    /// In one call of a kernel. It holds the remainders of −xⁿ, −xⁿ⁺¹, …, one after another.
    Table(Vec<E>),
    Division,
}

/// The remainders of g, x·g, …, xⁿ⁻¹·g, one after another, modulo the monic polynomial with these `lower` terms.
fn multiples<C: Finite + ?Sized>(ring: &C, mut multiple: Vec<C::Element>, lower: &[C::Element]) -> Vec<C::Element> {
    let (degree, mut table) = (lower.len(), Vec::with_capacity(lower.len() * lower.len()));
    multiple.resize(degree, ring.zero());
    for _ in 0..degree {
        table.extend_from_slice(&multiple);
        let top = core::mem::replace(&mut multiple[degree - 1], ring.zero());
        multiple.rotate_right(1);
        ring.subtract_rows(&mut multiple, &[top], &[lower]);
    }
    table
}

/// Subtracts the first rows of such a table, each times its factor.
fn subtract_combination<C: Finite + ?Sized>(
    ring: &C,
    target: &mut [C::Element],
    factors: &[C::Element],
    table: &[C::Element],
) {
    let mut rows = ArrayVec::<_, MAX_TERMS>::new();
    rows.extend(table.chunks(target.len()).take(factors.len()));
    ring.subtract_rows(target, factors, &rows);
}

impl<'a, C: Finite + ?Sized> Modulo<'a, C> {
    pub(super) fn new(ring: &'a C, modulus: &[C::Element]) -> Self {
        let (degree, modulus) = (modulus.len() - 1, ring.monic(modulus.into()));
        let lower = &modulus[..degree];
        let has_vectors = ring.degree() == 1 && ring.characteristic() < SMALL_PRIME.into();
        let reduction = if degree <= TERMWISE_MODULUS_DEGREE[usize::from(has_vectors)] {
            Reducer::Terms((0..degree).filter(|&place| lower[place] != ring.zero()).collect())
        } else if degree <= MAX_TERMS {
            Reducer::Table(multiples(ring, lower.into(), lower))
        } else {
            Reducer::Division
        };
        Self { ring, modulus, reduction }
    }

    /// The product of two remainders.
    pub(super) fn product(&self, left: &[C::Element], right: &[C::Element]) -> Vec<C::Element> {
        let (ring, degree) = (self.ring, self.modulus.len() - 1);
        match &self.reduction {
            _ if left.is_empty() || right.is_empty() => Vec::new(),
            Reducer::Terms(places) => self.product_by_terms(left, right, places),
            Reducer::Table(table) => {
                let mut product = ring.product(left, right);
                product.resize(product.len().max(degree), ring.zero());
                let (low, high) = product.split_at_mut(degree);
                subtract_combination(ring, low, high, table);
                product.truncate(degree);
                ring.trimmed(product)
            }
            Reducer::Division => ring.remainder(ring.product(left, right), &self.modulus),
        }
    }

    /// The product and its long division at once, from the top down, so that each coefficient is one sum with one
    /// reduction. Zeros of the modulus and a power of x in `right` cost nothing, and a square takes each product of two coefficients once.
    fn product_by_terms(&self, left: &[C::Element], right: &[C::Element], places: &[usize]) -> Vec<C::Element> {
        let (ring, degree, is_square) = (self.ring, self.modulus.len() - 1, core::ptr::eq(left, right));
        let (zero, length) = (ring.zero(), left.len() + right.len() - 1);
        // The result, whose coefficients from n on are those of the quotient; then −right; then, for a square, twice that.
        let mut room = Vec::with_capacity(length + 2 * right.len());
        room.resize(length, zero.clone());
        room.extend(right.iter().map(|term| ring.negate(term)));
        for index in (length..room.len()).filter(|_| is_square) {
            room.push(ring.add(&room[index], &room[index]));
        }
        let low_zeros = right.iter().take_while(|&term| *term == zero).count();
        let (terms, factors) = room.split_at_mut(length);
        let (negated, factors) = (&factors[..right.len()], &factors[factors.len() - right.len()..]);
        for power in (0..length).rev() {
            let first = (power + 1).saturating_sub(right.len());
            let end = if is_square { power.div_ceil(2) } else { left.len().min((power + 1).saturating_sub(low_zeros)) };
            let mut pairs = ArrayVec::<_, MAX_TERMS>::new();
            pairs.extend(left[first..end].iter().zip(factors[..=power - first].iter().rev()).map(<[_; 2]>::from));
            if is_square && power % 2 == 0 {
                pairs.push([&left[power / 2], &negated[power / 2]]);
            }
            for &place in places.iter().filter(|&&place| place <= power && degree + power - place < length) {
                pairs.push([&terms[degree + power - place], &self.modulus[place]]);
            }
            let sum = ring.subtract_pairs(&zero, &pairs);
            drop(pairs);
            terms[power] = sum;
        }
        room.truncate(degree.min(length));
        ring.trimmed(room)
    }

    /// The first n powers of a remainder, from 1 on, each with all n coefficients.
    ///
    /// The matrix of the product by a long base takes half the work of a product and its division.
    pub(super) fn first_powers(&self, base: &[C::Element]) -> impl Iterator<Item = Vec<C::Element>> {
        let (ring, degree) = (self.ring, self.modulus.len() - 1);
        let has_matrix = degree <= MAX_TERMS && 2 * base.len() > degree;
        let matrix = has_matrix.then(|| multiples(ring, ring.negated(base), &self.modulus[..degree]));
        let mut power = vec![ring.integer(1)];
        (0..degree).map(move |exponent| {
            if exponent > 0 {
                let last = core::mem::replace(&mut power, vec![ring.zero(); degree]);
                match &matrix {
                    Some(matrix) => subtract_combination(ring, &mut power, &last, matrix),
                    None => power = self.product(&ring.trimmed(last), base),
                }
            }
            power.resize(degree, ring.zero());
            power.clone()
        })
    }

    pub(super) fn power(&self, base: &[C::Element], exponent: &BigUint) -> Vec<C::Element> {
        let base = self.ring.remainder(base.into(), &self.modulus);
        let window = if exponent.bits() > WINDOW_BITS << WINDOW_BITS { WINDOW_BITS } else { 1 };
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
