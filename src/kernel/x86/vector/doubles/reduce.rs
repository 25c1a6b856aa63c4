//! Montgomery's reduction of a sum whose columns may be negative.

use super::super::reduce::Divisor;
use super::super::{Shape, reduce, unroll};
use super::{Floating, LIMB_BITS, MIDDLE, anchor, to_double};
use crate::kernel::{Limbs, Modular};

#[inline(always)]
pub(super) fn clear_low_bits<S: Floating, M: Modular>(simd: S, sum: &mut [S::Vector], modulus: Divisor<'_, S, M>) {
    const ANCHOR: u64 = anchor(LIMB_BITS);
    let count = Shape::<S, M>::LIMBS;
    let shifted_anchor = simd.add_doubles(simd.splat(ANCHOR), simd.splat(MIDDLE));
    unroll!(step below (64 * M::Limbs::WORDS).div_ceil(LIMB_BITS as usize) => {
        let (quotient, is_whole) = reduce::quotient_limb::<S, M>(simd, sum[step], step, modulus);
        let (quotient, window, mut high) = (to_double(simd, quotient), &mut sum[step..][..=count], simd.splat(ANCHOR));
        // The bits of both parts are read as integers, less their anchors.
        unroll!(index below Shape::<S, M>::LIMBS => {
            let rounded = simd.add_fused(simd.splat(ANCHOR), quotient, modulus.limbs[index]);
            let low = simd.add_fused(simd.subtract_doubles(shifted_anchor, rounded), quotient, modulus.limbs[index]);
            let parts = simd.subtract(simd.add(low, high), simd.splat(ANCHOR.wrapping_add(MIDDLE)));
            (window[index], high) = (simd.add(window[index], parts), rounded);
        });
        window[count] = simd.add(window[count], simd.subtract(high, simd.splat(ANCHOR)));
        if is_whole {
            window[1] = simd.add(window[1], simd.shift_right(window[0], LIMB_BITS));
        }
    });
}
