//! Products modulo one polynomial, with what they share computed once.

use alloc::vec;
use alloc::vec::Vec;

use arrayvec::ArrayVec;
use num_bigint::BigUint;

use super::{Coefficients, Polynomials};
use crate::kernel::MAX_TERMS;

/// The exponent of a power is taken so many bits at a time, if it is long.
const WINDOW_BITS: u64 = 4;

/// The polynomials modulo one of degree n ≥ 1, whose leading coefficient is a unit.
pub(super) struct Modulo<'a, C: Coefficients + ?Sized> {
    ring: &'a C,
    modulus: &'a [C::Element],
    /// The remainders of −xⁿ, −xⁿ⁺¹, …, one after another, if one call of a kernel can sum them all.
    negated_powers: Vec<C::Element>,
}

impl<'a, C: Coefficients + ?Sized> Modulo<'a, C> {
    pub(super) fn new(ring: &'a C, modulus: &'a [C::Element]) -> Self {
        let (degree, mut negated_powers) = (modulus.len() - 1, Vec::new());
        if degree <= MAX_TERMS {
            let lower = &ring.monic(modulus.into())[..degree];
            let mut power = lower.to_vec();
            for _ in 0..degree {
                negated_powers.extend_from_slice(&power);
                let top = core::mem::replace(&mut power[degree - 1], ring.zero());
                power.rotate_right(1);
                ring.subtract_rows(&mut power, &[top], &[lower]);
            }
        }
        Self { ring, modulus, negated_powers }
    }

    /// The remainder of a polynomial of degree below 2n.
    fn reduced(&self, mut polynomial: Vec<C::Element>) -> Vec<C::Element> {
        let degree = self.modulus.len() - 1;
        if self.negated_powers.is_empty() || polynomial.len() <= degree {
            return self.ring.remainder(polynomial, self.modulus);
        }
        let (low, high) = polynomial.split_at_mut(degree);
        let mut rows = ArrayVec::<_, MAX_TERMS>::new();
        rows.extend(self.negated_powers.chunks(degree).take(high.len()));
        self.ring.subtract_rows(low, high, &rows);
        polynomial.truncate(degree);
        self.ring.trimmed(polynomial)
    }

    /// The product of two remainders.
    pub(super) fn product(&self, left: &[C::Element], right: &[C::Element]) -> Vec<C::Element> {
        self.reduced(self.ring.product(left, right))
    }

    pub(super) fn power(&self, base: &[C::Element], exponent: &BigUint) -> Vec<C::Element> {
        let base = self.ring.remainder(base.into(), self.modulus);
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
