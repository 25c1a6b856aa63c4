//! From a sum of products back to reduced values.

use super::limbs::{self, bits_from, limb_of, modulus_limb, propagate};
use super::{Shape, Simd};
use crate::kernel::{Limbs, Modular};

/// Adds `sum / R` to `target`. `sum` has at most `MAX_TERMS` products, and room for carries.
#[inline(always)]
pub(super) fn add_reduced<S: Simd, M: Modular>(simd: S, target: &mut [M], sum: &mut [S::Vector]) {
    let count = Shape::<S, M>::LIMBS;
    let mut buffer = M::Limbs::per_word([simd.splat(0); 4]);
    let value = &mut buffer.as_mut().as_flattened_mut()[..count + 1];
    limbs::load(simd, target, &mut value[..count]);
    if M::MODULUS.is_binary {
        for index in 0..count {
            value[index] = simd.add(value[index], sum[index]);
        }
        propagate(simd, &mut value[..count]);
        value[count - 1] = simd.and(value[count - 1], modulus_limb::<S, M>(simd, count - 1));
    } else {
        // Below 131 moduli, so eight more bits hold it.
        let value = &mut value[..(M::MODULUS.bits + 8).div_ceil(S::LIMB_BITS) as usize];
        add_montgomery_quotient::<S, M>(simd, value, sum);
        subtract_estimated_multiple::<S, M>(simd, value);
        subtract_modulus_if_possible::<S, M>(simd, value);
    }
    limbs::store(simd, target, &value[..count]);
}

/// Clears the low bits of `sum` with a multiple of the modulus, and adds what is above them.
#[inline(always)]
fn add_montgomery_quotient<S: Simd, M: Modular>(simd: S, value: &mut [S::Vector], sum: &mut [S::Vector]) {
    let (count, width, cleared) = (Shape::<S, M>::LIMBS, S::LIMB_BITS as usize, 64 * M::Limbs::WORDS);
    let mask = simd.splat(Shape::<S, M>::MASK);
    let inverse = simd.splat(M::MODULUS.negated_inverse & Shape::<S, M>::MASK);
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let modulus = &mut buffer.as_mut().as_flattened_mut()[..count];
    for (index, limb) in modulus.iter_mut().enumerate() {
        *limb = modulus_limb::<S, M>(simd, index);
    }
    for step in 0..cleared.div_ceil(width) {
        let bits = width.min(cleared - step * width);
        let quotient = simd.add_low(simd.splat(0), simd.and(sum[step], mask), inverse);
        let quotient = simd.and(quotient, simd.splat((1 << bits) - 1));
        let window = &mut sum[step..=step + count];
        let mut next = window[0];
        for index in 0..count {
            window[index] = simd.add_low(next, quotient, modulus[index]);
            next = simd.add_high(window[index + 1], quotient, modulus[index]);
        }
        window[count] = next;
        if bits == width {
            window[1] = simd.add(window[1], simd.shift_right(window[0], S::LIMB_BITS));
        }
    }
    let upper = &mut sum[cleared / width..][..=value.len()];
    propagate(simd, upper);
    for (index, limb) in value.iter_mut().enumerate() {
        *limb = simd.add(*limb, simd.and(bits_from(simd, upper, width, cleared % width + index * width, width), mask));
    }
    propagate(simd, value);
}

/// Limb `index` of −modulus.
#[inline(always)]
fn complement_limb<S: Simd, M: Modular>(simd: S, index: usize) -> S::Vector {
    // The modulus is odd, so the 1 of the two's complement causes no carry.
    simd.xor(modulus_limb::<S, M>(simd, index), simd.splat(Shape::<S, M>::MASK ^ u64::from(index == 0)))
}

/// Brings `value` below twice the modulus, with a quotient estimated from 12 leading bits.
#[inline(always)]
fn subtract_estimated_multiple<S: Simd, M: Modular>(simd: S, value: &mut [S::Vector]) {
    let dropped = M::MODULUS.bits.saturating_sub(12) as usize;
    let divisor = limb_of(M::MODULUS.value.words(), dropped, 12) + u64::from(dropped > 0);
    let leading = bits_from(simd, value, S::LIMB_BITS as usize, dropped, 20);
    let quotient = simd.shift_right(simd.add_low(simd.splat(0), leading, simd.splat((1 << 24) / divisor)), 24);
    for index in 0..value.len() {
        let limb = complement_limb::<S, M>(simd, index);
        value[index] = simd.add_low(value[index], quotient, limb);
        if index + 1 < value.len() {
            value[index + 1] = simd.add_high(value[index + 1], quotient, limb);
        }
    }
    propagate(simd, value);
}

#[inline(always)]
fn subtract_modulus_if_possible<S: Simd, M: Modular>(simd: S, value: &mut [S::Vector]) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 4]);
    let difference = &mut buffer.as_mut().as_flattened_mut()[..value.len()];
    for (index, limb) in difference.iter_mut().enumerate() {
        *limb = simd.add(value[index], complement_limb::<S, M>(simd, index));
    }
    // A carry of 1 means no borrow; minus 1, it is a mask of the lanes to keep.
    let keep = simd.add(propagate(simd, difference), simd.splat(u64::MAX));
    for (limb, &reduced) in value.iter_mut().zip(&*difference) {
        *limb = simd.xor(reduced, simd.and(simd.xor(*limb, reduced), keep));
    }
}
