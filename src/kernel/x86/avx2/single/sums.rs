//! Sums of rows of limbs, each row times one factor, a few vectors of columns at a time.

use core::arch::x86_64::*;

use super::{LIMB_BITS, Lanes, MASK};
use crate::kernel::native::vector::Simd;
use crate::kernel::native::vector::doubles::{Floating, MIDDLE, RoundedSum, anchor, to_double};

/// Pairs of terms between two flushes. Fifteen products stay below 2^100, and their errors below 2^51.
const RUN: usize = 15;
/// What each column borrows from the next, so that its errors cannot make it negative.
/// They come from at most 96 products, and each is at most half a limb.
const LOAN: u64 = 1 << 6;

/// Row i starts at `limbs[first + i · stride]`.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) limbs: &'a [f64],
    pub(super) first: usize,
    pub(super) stride: isize,
}

/// The first columns of Σ factor · row: a low part, which can be negative, and a high one worth 2^48.
#[inline(always)]
pub(super) fn sum_parts<const VECTORS: usize>(
    simd: Lanes,
    pairs: &[[f64; 2]],
    rows: Rows<'_>,
) -> [[__m256i; VECTORS]; 2] {
    let reach =
        isize::try_from((2 * pairs.len()).saturating_sub(1)).ok().and_then(|steps| steps.checked_mul(rows.stride));
    let last = reach.and_then(|reach| rows.first.checked_add_signed(reach));
    let room = rows.limbs.len().checked_sub(4 * VECTORS);
    assert!(last.zip(room).is_some_and(|(last, room)| rows.first.max(last) <= room), "a row lies outside the table");
    let mut row = rows.limbs.as_ptr().wrapping_add(rows.first);
    let empty = RoundedSum { rounded: simd.splat(anchor(LIMB_BITS)), error: simd.splat(MIDDLE) };
    let [mut lows, mut highs] = [[simd.splat(0); VECTORS]; 2];
    for run in pairs.chunks(RUN) {
        // Even and odd terms have sums of their own, so that neither waits for the other.
        let mut sums = [[empty; VECTORS]; 2];
        for pair in run {
            for (sums, factor) in sums.iter_mut().zip(pair) {
                for (index, sum) in sums.iter_mut().enumerate() {
                    // SAFETY: the first and the last row are in bounds, and so are those between.
                    let limbs = unsafe { row.cast::<__m256i>().add(index).read_unaligned() };
                    simd.add_exactly(sum, simd.splat(factor.to_bits()), limbs);
                }
                row = row.wrapping_offset(rows.stride);
            }
        }
        for index in 0..VECTORS {
            for sum in [sums[0][index], sums[1][index]] {
                lows[index] = simd.add(lows[index], simd.subtract(sum.error, empty.error));
                highs[index] = simd.add(highs[index], simd.subtract(sum.rounded, empty.rounded));
            }
        }
    }
    [lows, highs]
}

/// Works through the columns of one number from the lowest, and holds what passes to the next vector.
pub(super) struct Sweep {
    simd: Lanes,
    pending: __m256i,
}

impl Sweep {
    #[inline(always)]
    pub(super) fn new(simd: Lanes) -> Self {
        Self { simd, pending: simd.splat(0) }
    }

    /// The next columns of Σ factor · row, as integers.
    #[inline(always)]
    pub(super) fn sum<const VECTORS: usize>(&mut self, pairs: &[[f64; 2]], rows: Rows<'_>) -> [__m256i; VECTORS] {
        let [mut lows, highs] = sum_parts(self.simd, pairs, rows);
        for (low, high) in lows.iter_mut().zip(highs) {
            *low = self.join(*low, high);
        }
        lows
    }

    /// The next columns, from their two parts.
    #[inline(always)]
    pub(super) fn join(&mut self, low: __m256i, high: __m256i) -> __m256i {
        let simd = self.simd;
        let repaid = self.move_up(simd.subtract(high, simd.splat(LOAN)));
        simd.add(simd.add(low, simd.splat(LOAN << LIMB_BITS)), repaid)
    }

    /// The next columns as factors. Their carries move once, which leaves each barely over a limb.
    #[inline(always)]
    pub(super) fn shorten(&mut self, columns: __m256i) -> __m256i {
        let simd = self.simd;
        let carries = self.move_up(simd.shift_right(columns, LIMB_BITS));
        to_double(simd, simd.add(simd.and(columns, simd.splat(MASK)), carries))
    }

    #[inline(always)]
    fn move_up(&mut self, lanes: __m256i) -> __m256i {
        // SAFETY: `self.simd` proves that the processor has the instructions.
        unsafe {
            let rotated = _mm256_permute4x64_epi64(lanes, 0b10_01_00_11);
            _mm256_blend_epi32(rotated, core::mem::replace(&mut self.pending, rotated), 0b11)
        }
    }
}
