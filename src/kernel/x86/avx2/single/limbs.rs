//! Between words and vectors of limbs.

use core::arch::x86_64::*;

use arrayvec::ArrayVec;
use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::folding::Folding;
use super::{Lanes, MOST_VECTORS, Vectors};
use crate::kernel::native::vector::doubles::to_double;
use crate::kernel::native::vector::unroll;
use crate::kernel::{Constant, Limbs};

/// Three words for each vector.
pub(super) type Words = ArrayVec<[u64; 3], MOST_VECTORS>;

/// The limbs of `value · 256^shift`, as doubles.
#[inline(always)]
pub(super) fn push_limbs<M: Constant>(simd: Lanes, limbs: &mut Vectors, value: &M::Limbs, shift: usize) {
    let bytes = cast_slice(value.words());
    unroll!(index in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24] below Folding::<M>::VECTORS => {
        let start = (24 * index) as isize - shift as isize;
        // SAFETY: `simd` proves that the processor has the instruction.
        let vector = unsafe { _mm256_set_m128i(two_limbs(simd, bytes, start + 12), two_limbs(simd, bytes, start)) };
        limbs.push(to_double(simd, vector));
    });
}

/// The limbs from byte `start` on, which can reach past either end.
#[inline(always)]
fn two_limbs(_: Lanes, bytes: &[u8], start: isize) -> __m128i {
    let nearest = start.max(0).min(bytes.len() as isize - 16);
    let window = pod_read_unaligned(&bytes[nearest as usize..][..16]);
    // SAFETY: the first argument proves that the processor has the instructions.
    unsafe {
        let order = _mm_setr_epi8(0, 1, 2, 3, 4, 5, -64, -64, 6, 7, 8, 9, 10, 11, -64, -64);
        let positions = _mm_add_epi8(order, _mm_set1_epi8((start - nearest) as i8));
        // A position outside the window gets its top bit set, and so reads zero.
        _mm_shuffle_epi8(window, _mm_adds_epu8(positions, _mm_set1_epi8(0x70)))
    }
}

/// The words of the sum of the columns and a first carry, without the last carry.
#[inline(always)]
pub(super) fn push_words(words: &mut Words, columns: &[__m256i], carry: u64) {
    let mut carry = u128::from(carry);
    for &vector in columns {
        let columns = cast::<_, [u64; 4]>(vector).map(u128::from);
        let first = carry + columns[0] + (columns[1] << 48);
        let second = (first >> 64) + (columns[2] << 32);
        let third = (second >> 64) + (columns[3] << 16);
        words.push([first as u64, second as u64, third as u64]);
        carry = third >> 64;
    }
}
