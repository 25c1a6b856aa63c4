//! A value of four words as two digits in base B = p^⌈N/2⌉: the form in which balls keep it.
//!
//! The product of the high digits vanishes modulo p^N, and each digit is reduced by a modulus of only two
//! words. So a product takes 24 multiplications, where Montgomery's on the whole value takes 36.
//! The kernels work on whole values, so an entry pays about one product on its way into a matrix.

mod form;
#[cfg(test)]
mod tests;

use crypto_bigint::{U128, U256, Word};

use super::digits::set_bits;
use super::head::Head;
use super::tables::nonzero;
use super::two_words::{TwoWords, multiply_add};
use crate::ring::word::invert_odd;
pub use form::InHalves;

/// The low and the high digit of x · W, for W = 2^128; or the two halves of an integer.
pub(crate) type Pair = [u128; 2];

/// The arithmetic of pairs modulo one power of an odd prime.
pub struct Halves {
    prime: u128,
    /// Modulo W.
    inverse_of_prime: u128,
    /// ⌊W/p⌋.
    reciprocal: u128,
    base_over_prime: u128,
    digits: u32,
    low: TwoWords,
    /// Modulo p^⌊N/2⌋.
    high: TwoWords,
    head: Head,
    one: Pair,
    /// The pair that stands for W.
    radix: Pair,
    /// The pairs that stand for p, p², p⁴, …
    strides: [Pair; 8],
}

impl Halves {
    /// `None` if the low digit does not fit two words.
    pub(super) const fn new(prime: u64, digits: u32) -> Option<Self> {
        let Some(base) = (prime as u128).checked_pow(digits.div_ceil(2)) else { return None };
        let bases = [base, (prime as u128).pow(digits / 2)];
        let (mut strides, mut power, mut index) = ([[0; 2]; 8], U256::from_u64(prime), 0);
        while 1 << index < digits {
            (strides[index], power, index) = (pair_for(power, bases), power.wrapping_square(), index + 1);
        }
        Some(Self {
            prime: prime as u128,
            inverse_of_prime: invert_odd(prime as u128),
            reciprocal: u128::MAX / prime as u128,
            base_over_prime: base / prime as u128,
            digits,
            low: TwoWords::new(bases[0]),
            high: TwoWords::new(bases[1]),
            head: Head::new(prime, digits.div_ceil(2), 128),
            one: pair_for(U256::ONE, bases),
            radix: pair_for(U256::ONE.shl_vartime(128), bases),
            strides,
        })
    }

    pub(super) const fn one(&self) -> U256 {
        form::side_by_side(self.one)
    }

    /// The pair for the value whose Montgomery form, with the radix W², has these halves.
    #[inline(always)]
    pub(crate) fn split(&self, [low, high]: Pair) -> Pair {
        let (quotient, excess) = self.low.cancel(low);
        let (digit, borrow) = self.low.subtract(high, excess);
        [digit, self.high.subtract(0, self.high.cancel(quotient).1 + u128::from(borrow)).0]
    }

    /// The inverse of [`split`](Self::split).
    #[inline(always)]
    pub(crate) fn join(&self, pair: Pair) -> Pair {
        let [low, high] = self.multiply(pair, self.radix);
        multiply_add(high, self.low.modulus, low).into()
    }

    #[inline(always)]
    pub(crate) fn subtract(&self, left: Pair, right: Pair) -> Pair {
        let (low, borrow) = self.low.subtract(left[0], right[0]);
        [low, self.high.subtract(left[1], right[1] + u128::from(borrow)).0]
    }

    #[inline(always)]
    pub(crate) fn add(&self, left: Pair, right: Pair) -> Pair {
        let (low, carry) = self.low.add(left[0], right[0]);
        [low, self.high.add(left[1], right[1] + u128::from(carry)).0]
    }

    #[inline(always)]
    pub(crate) fn multiply(&self, left: Pair, right: Pair) -> Pair {
        // Reducing the low product takes a multiple of B from it, whose factor goes to the high digit.
        let (lowest, upper) = multiply_add(left[0], right[0], 0);
        let (quotient, excess) = self.low.cancel(lowest);
        let (low, borrow) = self.low.subtract(upper, excess);
        let (lowest, first) = multiply_add(left[0], right[1], quotient);
        let (lowest, second) = multiply_add(left[1], right[0], lowest);
        // Each is below the high modulus, as B < W. So is their sum if B < W/2.
        let has_spare_bit = self.low.modulus >> 127 == 0;
        let upper =
            if has_spare_bit { first + second } else { self.high.subtract(first, self.high.modulus - second).0 };
        [low, self.high.subtract(upper, self.high.cancel(lowest).1 + u128::from(borrow)).0]
    }

    /// Newton's iteration: on one word, then on the low digit, and once on both.
    #[inline]
    pub(crate) fn invert(&self, unit: Pair) -> Pair {
        let start = self.head.invert(self.head.of(&U128::from_u128(unit[0])), self.head.ring_radix);
        let (mut inverse, mut digits) = (u128::from(start), self.head.digits);
        while digits < self.low_digits() {
            let (error, _) = self.low.subtract(self.one[0], self.low.multiply(unit[0], inverse));
            (inverse, digits) = (self.low.add(inverse, self.low.multiply(inverse, error)).0, 2 * digits);
        }
        let (error, _) = self.high.subtract(self.one[1], self.multiply(unit, [inverse, 0])[1]);
        [inverse, self.high.multiply(inverse, error)]
    }

    #[inline(always)]
    fn low_digits(&self) -> u32 {
        self.digits.div_ceil(2)
    }

    /// The quotient by p, of a multiple. A division modulo W sends exactly those to small numbers.
    #[inline(always)]
    fn divided(&self, digit: u128) -> Option<u128> {
        Some(digit.wrapping_mul(self.inverse_of_prime)).filter(|&quotient| quotient <= self.reciprocal)
    }

    #[inline(always)]
    pub(crate) fn is_unit(&self, pair: Pair) -> bool {
        self.divided(pair[0]).is_none()
    }

    #[inline(always)]
    pub(crate) fn valuation(&self, pair: Pair) -> u32 {
        if self.is_unit(pair) { 0 } else { self.count_factors(pair) }
    }

    #[inline]
    fn count_factors(&self, pair: Pair) -> u32 {
        let zeros = |digit| core::iter::successors(self.divided(digit), |&rest| self.divided(rest)).count() as u32;
        match pair {
            [0, 0] => self.digits,
            [0, high] => self.low_digits() + zeros(high),
            [low, _] => zeros(low),
        }
    }

    #[inline(always)]
    pub(crate) fn shift_up(&self, pair: Pair, places: u32) -> Pair {
        if places == 0 { pair } else { self.multiply_by_power(pair, places) }
    }

    #[inline]
    fn multiply_by_power(&self, pair: Pair, places: u32) -> Pair {
        if places >= self.digits {
            return [0; 2];
        }
        set_bits(places).fold(pair, |product, index| self.multiply(product, self.strides[index]))
    }

    /// For a pair whose valuation is at least `places`.
    #[inline(always)]
    pub(crate) fn shift_down(&self, pair: Pair, places: u32) -> Pair {
        if places == 0 { pair } else { self.divide_by_power(pair, places) }
    }

    #[inline]
    fn divide_by_power(&self, pair: Pair, places: u32) -> Pair {
        let (pair, places) = places.checked_sub(self.low_digits()).map_or((pair, places), |rest| ([pair[1], 0], rest));
        (0..places).fold(pair, |[low, high], _| {
            // A product by the reciprocal falls short of the quotient by at most one.
            let estimate = multiply_add(high, self.reciprocal, 0).1;
            let quotient = estimate + u128::from(high - estimate * self.prime >= self.prime);
            let moved = (high - quotient * self.prime) * self.base_over_prime;
            [low.wrapping_mul(self.inverse_of_prime) + moved, quotient]
        })
    }
}

/// The pair that stands for `value`, given the moduli of the two digits.
const fn pair_for(value: U256, [low, high]: Pair) -> Pair {
    let base = U256::from_u128(low);
    let modulus = nonzero(base.wrapping_mul(&U128::from_u128(high)));
    let scaled = U256::rem_wide_vartime((value.shl_vartime(128), value.shr_vartime(128)), &modulus);
    let (high, low) = scaled.div_rem_vartime(&nonzero(base));
    [low_half(&low), low_half(&high)]
}

const fn low_half(value: &U256) -> u128 {
    let (mut half, mut index) = (0, U128::LIMBS);
    while index > 0 {
        index -= 1;
        half = half << Word::BITS | value.as_words()[index] as u128;
    }
    half
}
