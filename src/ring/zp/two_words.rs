//! Montgomery arithmetic modulo an odd number of two words, with the radix W = 2^128.

use core::hint::select_unpredictable;

use crypto_bigint::{U128, Word};

use crate::kernel::Limbs;
use crate::ring::word::invert_odd;

/// An odd modulus below W.
pub(super) struct TwoWords {
    pub(super) modulus: u128,
    /// Modulo W.
    inverse: u128,
}

impl TwoWords {
    pub(super) const fn new(modulus: u128) -> Self {
        Self { modulus, inverse: invert_odd(modulus) }
    }

    /// `left − right` for a `right` of at most the modulus, and whether it borrowed.
    #[inline(always)]
    pub(super) fn subtract(&self, left: u128, right: u128) -> (u128, bool) {
        let (difference, borrow) = left.overflowing_sub(right);
        (difference.wrapping_add(select_unpredictable(borrow, self.modulus, 0)), borrow)
    }

    /// The factor whose product with the modulus has this `low` half, and the high half of that product.
    #[inline(always)]
    pub(super) fn cancel(&self, low: u128) -> (u128, u128) {
        let quotient = low.wrapping_mul(self.inverse);
        let ([first, second], [third, fourth]) = (words(quotient), words(self.modulus));
        let [middle, carry] = words(first * fourth);
        let [middle, other_carry] = words(second * third + middle);
        // The lowest product is not needed: it carries just if it makes the middle word fall.
        (quotient, second * fourth + carry + other_carry + u128::from(low >> 64 < middle))
    }

    /// `left · right / W`, if one factor is reduced.
    #[inline(always)]
    pub(super) fn multiply(&self, left: u128, right: u128) -> u128 {
        let (low, high) = multiply_add(left, right, 0);
        self.subtract(high, self.cancel(low).1).0
    }
}

/// The first 128 bits of an integer.
#[inline(always)]
pub(super) fn low_bits(words: &[Word]) -> u128 {
    U128::from_low_words(words).into()
}

/// `left · right + term`, low half first.
#[inline(always)]
pub(super) fn multiply_add(left: u128, right: u128, term: u128) -> (u128, u128) {
    let (left, right, term) = (words(left), words(right), words(term));
    let [first, carry] = words(left[0] * right[0] + term[0]);
    let [second, third] = words(left[0] * right[1] + term[1] + carry);
    let [second, carry] = words(left[1] * right[0] + second);
    (second << 64 | first, left[1] * right[1] + third + carry)
}

#[inline(always)]
fn words(value: u128) -> [u128; 2] {
    [(value as u64).into(), value >> 64]
}
