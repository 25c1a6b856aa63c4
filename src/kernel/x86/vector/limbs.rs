//! Between 64-bit words and short limbs.

use super::{Shape, Simd, unroll};
use crate::kernel::{Limbs, Modular};

/// The `bits` bits of `words` from `start` on.
#[inline(always)]
pub(in crate::kernel::native) fn limb_of(words: &[u64], start: usize, bits: u32) -> u64 {
    let low = if start / 64 < words.len() { words[start / 64] } else { 0 };
    let high = if start / 64 + 1 < words.len() { words[start / 64 + 1] } else { 0 };
    ((u128::from(high) << 64 | u128::from(low)) >> (start % 64)) as u64 & ((1 << bits) - 1)
}

/// The bits from `start` on of a number with digits of `width` bits; the caller masks the excess.
#[inline(always)]
pub(super) fn bits_from<S: Simd>(simd: S, digits: &[S::Vector], width: usize, start: usize, count: usize) -> S::Vector {
    let (first, offset) = (start / width, start % width);
    let mut bits = if first < digits.len() { simd.shift_right(digits[first], offset as u32) } else { simd.splat(0) };
    unroll!(step in [1 2 3] below 4 => if step * width < offset + count && first + step < digits.len() {
        bits = simd.xor(bits, simd.shift_left(digits[first + step], (step * width - offset) as u32));
    });
    bits
}

/// Writes the limbs of up to `LANES` values.
#[inline(always)]
pub(super) fn load<S: Simd, M: Modular>(simd: S, values: &[M], limbs: &mut [S::Vector]) {
    let (mut words, width) = (M::Limbs::per_word(simd.splat(0)), S::LIMB_BITS as usize);
    simd.load(values, words.as_mut());
    unroll!(index below Shape::<S, M>::LIMBS => {
        let bits = bits_from(simd, words.as_ref(), 64, index * width, width);
        limbs[index] = simd.and(bits, simd.splat(Shape::<S, M>::MASK));
    });
}

/// Writes up to `LANES` values from limbs that hold no carries.
#[inline(always)]
pub(super) fn store<S: Simd, M: Modular>(simd: S, values: &mut [M], limbs: &[S::Vector]) {
    let mut words = M::Limbs::per_word(simd.splat(0));
    unroll!(index below M::Limbs::WORDS => {
        words.as_mut()[index] = bits_from(simd, limbs, S::LIMB_BITS as usize, index * 64, 64);
    });
    simd.store(values, words.as_ref());
}

/// Adds a carry to a limb's sum, and returns the limb. Its excess is the next carry.
#[inline(always)]
pub(super) fn carry_through<S: Simd>(simd: S, sum: S::Vector, carry: &mut S::Vector) -> S::Vector {
    let total = simd.add(sum, *carry);
    *carry = simd.shift_right(total, S::LIMB_BITS);
    simd.and(total, simd.splat((1 << S::LIMB_BITS) - 1))
}

/// Replaces x by a value congruent to −x and at most the modulus, so that the rest only adds.
#[inline(always)]
pub(super) fn negate<S: Simd, M: Modular>(simd: S, limbs: &mut [S::Vector], modulus: &[S::Vector]) {
    let mut carry = simd.splat(1);
    unroll!(index below Shape::<S, M>::LIMBS => {
        let modulus = if M::IS_BINARY { simd.splat(0) } else { modulus[index] };
        let complement = simd.xor(limbs[index], simd.splat(Shape::<S, M>::MASK));
        limbs[index] = carry_through(simd, simd.add(complement, modulus), &mut carry);
    });
}
