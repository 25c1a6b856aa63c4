//! The first digits of a value modulo an odd prime's power: as many as fit a 64-bit word.

use crate::kernel::Limbs;
use crate::word::{add_mod, invert_mod, invert_odd, largest_power, pow_mod, sub_mod};

const TABLE: u64 = 128;

/// Montgomery arithmetic modulo p^`digits`, with the radix 2^64.
#[derive(Debug)]
pub(super) struct Head {
    pub(super) digits: u32,
    pub(super) modulus: u64,
    /// Modulo 2^64.
    pub(super) inverse: u64,
    one: u64,
    radix_cubed: u64,
    /// The form of the whole ring's radix R.
    pub(super) ring_radix: u64,
    /// Inversion starts modulo this power of p, by a table if it is small enough.
    start: u64,
    start_digits: u32,
    table: [u8; TABLE as usize],
}

impl Head {
    pub(super) const UNUSED: Self = Self::new(3, 1, 64);

    pub(super) const fn new(prime: u64, all_digits: u32, ring_bits: u32) -> Self {
        let ((modulus, digits), (start, start_digits)) =
            (largest_power(prime, u64::MAX, all_digits), largest_power(prime, TABLE, all_digits));
        let (mut table, mut value) = ([0; TABLE as usize], 1);
        while start <= TABLE && value < start {
            table[value as usize] = if value % prime == 0 { 0 } else { invert_mod(value, start) as u8 };
            value += 1;
        }
        let (one, ring_radix) = (pow_mod(2, 64, modulus), pow_mod(2, ring_bits as u64 + 64, modulus));
        Self {
            digits,
            modulus,
            inverse: invert_odd(modulus as u128) as u64,
            one,
            radix_cubed: pow_mod(one, 3, modulus),
            ring_radix,
            start,
            start_digits,
            table,
        }
    }

    /// The high word of the multiple of the modulus that has this low word.
    #[inline(always)]
    fn cancel(&self, low: u64) -> u64 {
        ((u128::from(low.wrapping_mul(self.inverse)) * u128::from(self.modulus)) >> 64) as u64
    }

    /// `wide / 2^64`, for a value below 2^64 times the modulus.
    #[inline(always)]
    fn reduce(&self, wide: u128) -> u64 {
        sub_mod((wide >> 64) as u64, self.cancel(wide as u64), self.modulus)
    }

    #[inline(always)]
    pub(super) fn multiply(&self, left: u64, right: u64) -> u64 {
        self.reduce(u128::from(left) * u128::from(right))
    }

    /// The first digits of the value that has this Montgomery form in the whole ring.
    #[inline(always)]
    pub(super) fn of(&self, form: &impl Limbs) -> u64 {
        let words = form.words().chunks(size_of::<u64>() / size_of::<crypto_bigint::Word>());
        words.fold(0, |low, word| {
            self.reduce(u128::from(low) + u128::from(u64::from(crypto_bigint::U64::from_low_words(word))))
        })
    }

    /// `scale / unit`, given the form of the scale.
    #[inline(always)]
    pub(super) fn invert(&self, unit: u64, scale: u64) -> u64 {
        let start = unit % self.start;
        let start = if self.start <= TABLE { self.table[start as usize].into() } else { invert_mod(start, self.start) };
        let (mut inverse, mut digits) = (self.multiply(start, scale), self.start_digits);
        let mut error = sub_mod(self.one, self.multiply(start, self.multiply(unit, self.radix_cubed)), self.modulus);

        while digits < self.digits {
            inverse = add_mod(inverse, self.multiply(inverse, error), self.modulus);
            (error, digits) = (self.multiply(error, error), 2 * digits);
        }
        inverse
    }
}

/// The inverse modulo 2^64: (3x) xor 2 inverts five bits, and each of Newton's steps doubles them.
#[inline]
pub(super) fn invert_odd_word(odd: u64) -> u64 {
    let step = |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
    (0..4).fold(odd.wrapping_mul(3) ^ 2, step)
}
