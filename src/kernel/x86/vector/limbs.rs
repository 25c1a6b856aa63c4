//! Between 64-bit words and short limbs.

use super::{Shape, Simd};
use crate::kernel::{Limbs, Modular};

/// The `bits` bits of `words` from `start` on.
#[inline(always)]
pub(in crate::kernel::x86) fn limb_of(words: &[u64], start: usize, bits: u32) -> u64 {
    let low = if start / 64 < words.len() { words[start / 64] } else { 0 };
    let high = if start / 64 + 1 < words.len() { words[start / 64 + 1] } else { 0 };
    ((u128::from(high) << 64 | u128::from(low)) >> (start % 64)) as u64 & ((1 << bits) - 1)
}

/// Limb `index` of the modulus, in every lane.
#[inline(always)]
pub(super) fn modulus_limb<S: Simd, M: Modular>(simd: S, index: usize) -> S::Vector {
    simd.splat(limb_of(M::MODULUS.value.words(), index * S::LIMB_BITS as usize, S::LIMB_BITS))
}

/// The bits from `start` on of a number with digits of `width` bits; the caller masks the excess.
#[inline(always)]
pub(super) fn bits_from<S: Simd>(simd: S, digits: &[S::Vector], width: usize, start: usize, count: usize) -> S::Vector {
    let mut bits = simd.splat(0);
    for index in start / width..(start + count).div_ceil(width).min(digits.len()) {
        let piece = match (index * width).checked_sub(start) {
            Some(distance) => simd.shift_left(digits[index], distance as u32),
            None => simd.shift_right(digits[index], (start - index * width) as u32),
        };
        bits = simd.xor(bits, piece);
    }
    bits
}

/// Fills `limbs` with those of up to `LANES` values.
#[inline(always)]
pub(super) fn load<S: Simd, M: Modular>(simd: S, values: &[M], limbs: &mut [S::Vector]) {
    let (mut words, width) = (M::Limbs::per_word(simd.splat(0)), S::LIMB_BITS as usize);
    simd.load(values, words.as_mut());
    for (index, limb) in limbs.iter_mut().enumerate() {
        *limb = simd.and(bits_from(simd, words.as_ref(), 64, index * width, width), simd.splat(Shape::<S, M>::MASK));
    }
}

/// Writes up to `LANES` values from limbs that hold no carries.
#[inline(always)]
pub(super) fn store<S: Simd, M: Modular>(simd: S, values: &mut [M], limbs: &[S::Vector]) {
    let mut words = M::Limbs::per_word(simd.splat(0));
    for (index, word) in words.as_mut().iter_mut().enumerate() {
        *word = bits_from(simd, limbs, S::LIMB_BITS as usize, index * 64, 64);
    }
    simd.store(values, words.as_ref());
}

/// Moves each limb's excess into the next, and returns the last one's.
#[inline(always)]
pub(super) fn propagate<S: Simd>(simd: S, limbs: &mut [S::Vector]) -> S::Vector {
    let mut carry = simd.splat(0);
    for limb in limbs {
        let sum = simd.add(*limb, carry);
        *limb = simd.and(sum, simd.splat((1 << S::LIMB_BITS) - 1));
        carry = simd.shift_right(sum, S::LIMB_BITS);
    }
    carry
}

/// Replaces x by a value congruent to −x and at most the modulus, so that the rest only adds.
#[inline(always)]
pub(super) fn negate<S: Simd, M: Modular>(simd: S, limbs: &mut [S::Vector]) {
    for (index, limb) in limbs.iter_mut().enumerate() {
        *limb = simd.xor(*limb, simd.splat(Shape::<S, M>::MASK));
        if !M::MODULUS.is_binary {
            *limb = simd.add(*limb, modulus_limb::<S, M>(simd, index));
        }
    }
    limbs[0] = simd.add(limbs[0], simd.splat(1));
    propagate(simd, limbs);
}
