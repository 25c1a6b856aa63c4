//! One wide Montgomery product in doubles, with the limbs of a value across the lanes.
//!
//! Each low limb of the product is folded: replaced by its multiple of a congruent row from a table.
//! One word of ordinary reduction follows. Limbs have 48 bits, so that four fill three words.

mod folding;
mod sums;

use core::arch::x86_64::*;

use arrayvec::ArrayVec;
use bytemuck::{cast, cast_slice, pod_read_unaligned};

use crate::kernel::x86::adx::Adx;
use crate::kernel::x86::vector::doubles::to_double;
use crate::kernel::x86::vector::{Simd, unroll};
use crate::kernel::{Limbs, Modular, Unreduced};
use folding::{Folding, MOST_VECTORS};
use sums::{Rows, Sweep};

const LIMB_BITS: u32 = 48;
const MASK: u64 = (1 << LIMB_BITS) - 1;
/// Vectors of columns that are summed together, which takes all but one of the registers.
const BLOCK: usize = 3;

type Lanes = super::Lanes<LIMB_BITS>;
type Vectors = ArrayVec<__m256i, { 2 * MOST_VECTORS + BLOCK }>;

/// Whether this product is valid modulo `M`, and quicker than one in words.
pub(in crate::kernel::x86) const fn suits<M: Modular>() -> bool {
    !M::MODULUS.is_binary && M::Limbs::WORDS >= 14 && Folding::<M>::HAS_ROOM
}

/// `left · right / R` for reduced operands, with no branch on either.
#[inline(always)]
pub(super) fn multiply<M: Modular>(simd: Lanes, adx: Adx, left: &M::Limbs, right: &M::Limbs) -> Unreduced<M> {
    let (mut product, mut folded) = (Vectors::new(), Vectors::new());
    push_product::<M>(simd, &mut product, left, right);
    let carry = push_folded::<M>(simd, &mut folded, &product);
    reduce_last_word::<M>(adx, &folded, carry)
}

/// The columns of `left · right · 256^EXCESS`.
#[inline(always)]
fn push_product<M: Modular>(simd: Lanes, product: &mut Vectors, left: &M::Limbs, right: &M::Limbs) {
    let limbs = |bytes: usize| (M::MODULUS.bits as usize + 8 * bytes).div_ceil(LIMB_BITS as usize);
    let (mut factors, mut padded, width) = (Vectors::new(), Vectors::new(), 4 * BLOCK);
    push_limbs::<M>(simd, &mut factors, left, Folding::<M>::EXCESS);
    push(&mut padded, [simd.splat(0); BLOCK]);
    push_limbs::<M>(simd, &mut padded, right, 0);
    push(&mut padded, [simd.splat(0); 2 * BLOCK]);
    let (pairs, mut sweep) = (cast_slice(&factors), Sweep::new(simd));
    for block in 0..(Folding::<M>::LIMBS + 4 * Folding::<M>::VECTORS).div_ceil(width) {
        let column = block * width;
        let end = limbs(Folding::<M>::EXCESS).min(column + width).div_ceil(2);
        let start = ((column + 1).saturating_sub(limbs(0)) / 2).min(end.saturating_sub(1));
        let rows = Rows { limbs: cast_slice(&padded), first: width + column - 2 * start, stride: -1 };
        push(product, sweep.sum::<BLOCK>(&pairs[start..end], rows));
    }
}

/// Columns congruent to the product over 2^(48·`LIMBS`). Returns what the first of them still lacks.
#[inline(always)]
fn push_folded<M: Modular>(simd: Lanes, folded: &mut Vectors, product: &[__m256i]) -> u64 {
    let (count, vectors) = (Folding::<M>::LIMBS, Folding::<M>::VECTORS);
    let (mut factors, mut sweep) = (Vectors::new(), Sweep::new(simd));
    for &columns in &product[..count.div_ceil(4)] {
        factors.push(sweep.shorten(columns));
    }
    // An odd count ends in a row of zeros.
    let (pairs, mut sweep) = (&cast_slice(&factors)[..count.div_ceil(2)], Sweep::new(simd));
    let rows = |vector| Rows { limbs: &Folding::<M>::TABLE.0, first: 4 * vector, stride: 4 * vectors as isize };
    for block in 0..vectors / BLOCK {
        push(folded, sweep.sum::<BLOCK>(pairs, rows(block * BLOCK)));
    }
    match vectors % BLOCK {
        1 => push(folded, sweep.sum::<1>(pairs, rows(vectors - 1))),
        2 => push(folded, sweep.sum::<2>(pairs, rows(vectors - 2))),
        _ => {}
    }
    let (low, high) = cast_slice::<_, u64>(product).split_at(count);
    for (sum, high) in folded.iter_mut().zip(high.as_chunks::<4>().0) {
        *sum = simd.add(*sum, cast(*high));
    }
    low[count - 1] >> LIMB_BITS
}

/// The sum of the columns and the carry, over 2^64.
#[inline(always)]
fn reduce_last_word<M: Modular>(adx: Adx, columns: &[__m256i], carry: u64) -> Unreduced<M> {
    let (mut words, mut carry) = (ArrayVec::<[u64; 3], MOST_VECTORS>::new(), u128::from(carry));
    for &vector in &columns[..Folding::<M>::VECTORS] {
        let columns = cast::<_, [u64; 4]>(vector).map(u128::from);
        let first = carry + columns[0] + (columns[1] << 48);
        let second = (first >> 64) + (columns[2] << 32);
        let third = (second >> 64) + (columns[3] << 16);
        words.push([first as u64, second as u64, third as u64]);
        carry = third >> 64;
    }
    let words = words.as_flattened_mut();
    let quotient = words[0].wrapping_mul(M::MODULUS.negated_inverse);
    let carry = adx.add_multiple(words, quotient, &M::MODULUS.value);
    let (top, overflow) = words[M::Limbs::WORDS].overflowing_add(carry);
    words[M::Limbs::WORDS] = top;
    (Limbs::from_low_words(&words[1..]), overflow)
}

#[inline(always)]
fn push<const COUNT: usize>(list: &mut Vectors, vectors: [__m256i; COUNT]) {
    list.try_extend_from_slice(&vectors).expect("the list is sized to the widest modulus");
}

/// The limbs of `value · 256^shift`, as doubles.
#[inline(always)]
fn push_limbs<M: Modular>(simd: Lanes, limbs: &mut Vectors, value: &M::Limbs, shift: usize) {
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
