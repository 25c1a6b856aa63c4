//! Sums of the rows of the folding table, two terms to a multiplication.
//!
//! This is Winograd's identity: f·s + g·t = f·g + s·t − (f − t)(g − s). Differences, unlike sums, are no
//! longer than a limb.

use core::arch::x86_64::__m256i;

use arrayvec::ArrayVec;
use bytemuck::cast;

use super::folding::Folding;
use super::{LIMB_BITS, Lanes, MOST_VECTORS};
use crate::kernel::Constant;
use crate::kernel::native::vector::Simd;
use crate::kernel::native::vector::doubles::{Floating, MIDDLE, RoundedSum, anchor};

/// Products between two flushes. Seven stay within 2^99 either way.
const RUN: usize = 7;
/// Vectors of columns that are summed together: enough to hide the latency of each.
const GROUP: usize = 4;

/// For each vector of columns a low part, and a high one worth 2^48. Either can be negative.
pub(super) type Parts = ArrayVec<[__m256i; 2], MOST_VECTORS>;

/// Σ (f − t)(g − s) in every column, where each of the `pairs` [f, g] has the table's next rows s and t.
#[inline(always)]
pub(super) fn push_differences<M: Constant>(simd: Lanes, parts: &mut Parts, pairs: &[[f64; 2]]) {
    let width = Folding::<M>::VECTORS;
    for group in 0..width / GROUP {
        parts.extend(sum_differences::<M, GROUP>(simd, pairs, GROUP * group));
    }
    match width % GROUP {
        1 => parts.extend(sum_differences::<M, 1>(simd, pairs, width - 1)),
        2 => parts.extend(sum_differences::<M, 2>(simd, pairs, width - 2)),
        3 => parts.extend(sum_differences::<M, 3>(simd, pairs, width - 3)),
        _ => {}
    }
}

#[inline(always)]
fn sum_differences<M: Constant, const VECTORS: usize>(
    simd: Lanes,
    pairs: &[[f64; 2]],
    first: usize,
) -> [[__m256i; 2]; VECTORS] {
    let (table, width) = (Folding::<M>::TABLE.0.as_chunks::<4>().0, Folding::<M>::VECTORS);
    // The sums are signed, so both start in the middle of their range.
    let empty = RoundedSum { rounded: simd.splat(anchor(LIMB_BITS) + (1 << 51)), error: simd.splat(MIDDLE) };
    let mut parts = [[simd.splat(0); 2]; VECTORS];
    for (run, rows) in pairs.chunks(RUN).zip(table.chunks(2 * RUN * width)) {
        let mut sums = [empty; VECTORS];
        for (pair, rows) in run.iter().zip(rows.chunks_exact(2 * width)) {
            let (even, odd) = (simd.splat(pair[0].to_bits()), simd.splat(pair[1].to_bits()));
            for (index, sum) in (first..).zip(&mut sums) {
                let left = simd.subtract_doubles(even, cast(rows[width + index]));
                simd.add_exactly(sum, left, simd.subtract_doubles(odd, cast(rows[index])));
            }
        }
        for ([low, high], sum) in parts.iter_mut().zip(sums) {
            *low = simd.add(*low, simd.subtract(sum.error, empty.error));
            *high = simd.add(*high, simd.subtract(sum.rounded, empty.rounded));
        }
    }
    parts
}
