//! From a sum of products back to reduced values.

use super::limbs::{self, bits_from, carry_through, limb_of};
use super::{Shape, Simd, unroll};
use crate::kernel::{Limbs, Modular, Modulus};

/// The modulus, in the forms that a reduction needs.
#[derive(Clone, Copy)]
pub(in crate::kernel::native) struct Divisor<'a, S: Simd, M: Modular> {
    given: &'a Modulus<M::Limbs>,
    /// Each limb in every lane, and a zero after them.
    pub(super) limbs: &'a [S::Vector],
    /// 2^24 over the modulus's first 12 bits.
    reciprocal: u64,
}

impl<'a, S: Simd, M: Modular> Divisor<'a, S, M> {
    #[inline(always)]
    pub(super) fn new(given: &'a Modulus<M::Limbs>, limbs: &'a [S::Vector]) -> Self {
        let modulus = M::resolve(given);
        let dropped = modulus.bits.saturating_sub(12) as usize;
        // Rounding the divisor up keeps every estimate at or below the true quotient.
        let leading = limb_of(modulus.value.words(), dropped, 12) + u64::from(dropped > 0);
        Self { given, limbs, reciprocal: (1 << 24) / leading }
    }

    #[inline(always)]
    fn whole(self) -> &'a Modulus<M::Limbs> {
        M::resolve(self.given)
    }
}

/// Adds `sum / R` to `target`. `sum` has at most `MAX_TERMS` products, and room for carries.
#[inline(always)]
pub(super) fn add_reduced<S: Simd, M: Modular>(
    simd: S,
    target: &mut [M],
    sum: &mut [S::Vector],
    modulus: Divisor<'_, S, M>,
) {
    if const { !M::IS_BINARY } {
        clear_low_bits::<S, M>(simd, sum, modulus);
    }
    if const { !M::IS_BINARY && M::Limbs::WORDS == 1 && M::BITS <= 57 } {
        return add_within_word(simd, target, sum, modulus);
    }
    add_cleared(simd, target, sum, modulus);
}

/// [`add_reduced`] for a sum that is a multiple of R.
#[inline(always)]
pub(super) fn add_cleared<S: Simd, M: Modular>(
    simd: S,
    target: &mut [M],
    sum: &mut [S::Vector],
    modulus: Divisor<'_, S, M>,
) {
    let count = Shape::<S, M>::LIMBS;
    let mut buffer = M::Limbs::per_word([simd.splat(0); 4]);
    let value = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::ROOMY];
    limbs::load(simd, target, value);
    if const { M::IS_BINARY } {
        let mut carry = simd.splat(0);
        unroll!(index below Shape::<S, M>::LIMBS => {
            value[index] = carry_through(simd, simd.add(value[index], sum[index]), &mut carry);
        });
        value[count - 1] = simd.and(value[count - 1], modulus.limbs[count - 1]);
    } else {
        add_high_bits::<S, M>(simd, value, sum);
        subtract_estimated_multiple::<S, M>(simd, value, modulus);
        subtract_modulus_if_possible::<S, M>(simd, value, modulus.limbs);
    }
    limbs::store(simd, target, &value[..count]);
}

/// The limbs of the modulus, and a zero after them.
#[inline(always)]
pub(super) fn modulus_limbs<S: Simd, M: Modular>(
    simd: S,
    modulus: &Modulus<M::Limbs>,
) -> <M::Limbs as Limbs>::PerWord<[S::Vector; 4]> {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 4]);
    unroll!(index below Shape::<S, M>::LIMBS => {
        buffer.as_mut().as_flattened_mut()[index] =
            simd.splat(limb_of(M::resolve(modulus).value.words(), index * S::LIMB_BITS as usize, S::LIMB_BITS));
    });
    buffer
}

/// Makes `sum` a multiple of R by adding a multiple of the modulus.
#[inline(always)]
pub(super) fn clear_low_bits<S: Simd, M: Modular>(simd: S, sum: &mut [S::Vector], modulus: Divisor<'_, S, M>) {
    let count = Shape::<S, M>::LIMBS;
    unroll!(step below (64 * M::Limbs::WORDS).div_ceil(S::LIMB_BITS as usize) => {
        let (quotient, is_whole) = quotient_limb::<S, M>(simd, sum[step], step, modulus);
        let window = &mut sum[step..][..=count];
        let mut next = window[0];
        unroll!(index below Shape::<S, M>::LIMBS => {
            window[index] = simd.add_low(next, quotient, modulus.limbs[index]);
            next = simd.add_high(window[index + 1], quotient, modulus.limbs[index]);
        });
        window[count] = next;
        if is_whole {
            window[1] = simd.add(window[1], simd.shift_right(window[0], S::LIMB_BITS));
        }
    });
}

/// The multiple of the modulus that clears column `step`, and whether all of that column is below R.
#[inline(always)]
pub(super) fn quotient_limb<S: Simd, M: Modular>(
    simd: S,
    column: S::Vector,
    step: usize,
    modulus: Divisor<'_, S, M>,
) -> (S::Vector, bool) {
    let width = S::LIMB_BITS as usize;
    let bits = width.min(64 * M::Limbs::WORDS - step * width);
    let inverse = simd.splat(modulus.whole().negated_inverse & Shape::<S, M>::MASK);
    (simd.and(simd.add_low(simd.splat(0), column, inverse), simd.splat((1 << bits) - 1)), bits == width)
}

/// With seven bits to spare, 128·m² is below m·R. Montgomery's step adds less than m·R again, so `target + sum / R`
/// is below 3·m, and a lane holds it whole.
#[inline(always)]
fn add_within_word<S: Simd, M: Modular>(simd: S, target: &mut [M], sum: &[S::Vector], modulus: Divisor<'_, S, M>) {
    let (mut word, first, offset) = ([simd.splat(0)], 64 / S::LIMB_BITS as usize, 64 % S::LIMB_BITS);
    simd.load(target, &mut word);
    let mut value = simd.add(word[0], simd.shift_right(sum[first], offset));
    unroll!(step in [1 2] below 3 => if step as u32 * S::LIMB_BITS < offset + 64 {
        value = simd.add(value, simd.shift_left(sum[first + step], step as u32 * S::LIMB_BITS - offset));
    });
    let negated = simd.splat(modulus.whole().value.low_u64().wrapping_neg());
    for _ in 0..2 {
        // The difference's sign bit, minus 1, is a mask of the lanes to subtract in.
        let fits = simd.add(simd.shift_right(simd.add(value, negated), 63), simd.splat(u64::MAX));
        value = simd.add(value, simd.and(negated, fits));
    }
    simd.store(target, &[value]);
}

/// `value += sum / R`.
#[inline(always)]
fn add_high_bits<S: Simd, M: Modular>(simd: S, value: &mut [S::Vector], sum: &mut [S::Vector]) {
    let (width, cleared, mask) = (S::LIMB_BITS as usize, 64 * M::Limbs::WORDS, simd.splat(Shape::<S, M>::MASK));
    let (upper, mut carries) = (&mut sum[cleared / width..][..=Shape::<S, M>::ROOMY], [simd.splat(0); 2]);
    upper[0] = carry_through(simd, upper[0], &mut carries[0]);
    unroll!(index below Shape::<S, M>::ROOMY => {
        upper[index + 1] = carry_through(simd, upper[index + 1], &mut carries[0]);
        let limb = simd.and(bits_from(simd, &upper[index..][..2], width, cleared % width, width), mask);
        value[index] = carry_through(simd, simd.add(value[index], limb), &mut carries[1]);
    });
}

/// Limb `index` of −modulus.
#[inline(always)]
fn complement_limb<S: Simd>(simd: S, modulus: &[S::Vector], index: usize) -> S::Vector {
    // The modulus is odd, so the 1 of the two's complement causes no carry.
    simd.xor(modulus[index], simd.splat(((1 << S::LIMB_BITS) - 1) ^ u64::from(index == 0)))
}

/// Brings `value` below twice the modulus, with a quotient estimated from 12 leading bits.
///
/// The true quotient is below 130. Rounding the modulus up to 12 bits lowers it by at most one part in 2^11, the
/// reciprocal by one in 2^12, and cutting the value by 2^−11. That is under 0.1 in all, so the estimate is at most
/// one short once it is rounded down.
#[inline(always)]
fn subtract_estimated_multiple<S: Simd, M: Modular>(simd: S, value: &mut [S::Vector], modulus: Divisor<'_, S, M>) {
    let dropped = modulus.whole().bits.saturating_sub(12) as usize;
    let leading = bits_from(simd, value, S::LIMB_BITS as usize, dropped, 20);
    let quotient = simd.shift_right(simd.add_low(simd.splat(0), leading, simd.splat(modulus.reciprocal)), 24);
    let mut carry = simd.splat(0);
    unroll!(index below Shape::<S, M>::ROOMY => {
        let limb = complement_limb(simd, modulus.limbs, index);
        value[index] = carry_through(simd, simd.add_low(value[index], quotient, limb), &mut carry);
        if index + 1 < value.len() {
            value[index + 1] = simd.add_high(value[index + 1], quotient, limb);
        }
    });
}

#[inline(always)]
fn subtract_modulus_if_possible<S: Simd, M: Modular>(simd: S, value: &mut [S::Vector], modulus: &[S::Vector]) {
    let (mut buffer, mut carry) = (M::Limbs::per_word([simd.splat(0); 4]), simd.splat(0));
    let difference = buffer.as_mut().as_flattened_mut();
    unroll!(index below Shape::<S, M>::ROOMY => {
        difference[index] = carry_through(simd, simd.add(value[index], complement_limb(simd, modulus, index)), &mut carry);
    });
    // A carry of 1 means no borrow; minus 1, it is a mask of the lanes to keep.
    let keep = simd.add(carry, simd.splat(u64::MAX));
    unroll!(index below Shape::<S, M>::LIMBS => {
        value[index] = simd.xor(difference[index], simd.and(simd.xor(value[index], difference[index]), keep));
    });
}
