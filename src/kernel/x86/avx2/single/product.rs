//! One wide Montgomery product.
//!
//! Each low limb of the product is folded: replaced by its multiple of a congruent row from a table.
//! One word of ordinary reduction follows.

use core::arch::x86_64::__m256i;

use bytemuck::{cast, cast_slice};

use super::folding::Folding;
use super::limbs::{Words, push_limbs, push_words};
use super::paired::{Parts, push_differences};
use super::sums::{Rows, Sweep};
use super::{BLOCK, LIMB_BITS, Lanes, Vectors, WIDTH, push};
use crate::kernel::native::Unreduced;
use crate::kernel::native::adx::Adx;
use crate::kernel::native::vector::Simd;
use crate::kernel::{Constant, Limbs};

/// Whether this product is valid modulo `M`, and quicker than one in words.
pub(in crate::kernel::native) const fn suits<M: Constant>() -> bool {
    !M::MODULUS.is_binary && M::Limbs::WORDS >= 14 && Folding::<M>::HAS_ROOM
}

/// `left · right / R` for reduced operands, with no branch on either.
#[inline(always)]
pub(in crate::kernel::native::avx2) fn multiply<M: Constant>(
    simd: Lanes,
    adx: Adx,
    left: &M::Limbs,
    right: &M::Limbs,
) -> Unreduced<M> {
    let (mut product, mut folded) = (Vectors::new(), Vectors::new());
    push_product::<M>(simd, &mut product, left, right);
    let carry = push_folded::<M>(simd, &mut folded, &product);
    reduce_last_word::<M>(adx, &folded, carry)
}

/// The columns of `left · right · 256^EXCESS`.
#[inline(always)]
fn push_product<M: Constant>(simd: Lanes, product: &mut Vectors, left: &M::Limbs, right: &M::Limbs) {
    let limbs = |bytes: usize| (M::MODULUS.bits as usize + 8 * bytes).div_ceil(LIMB_BITS as usize);
    let (mut factors, mut padded) = (Vectors::new(), Vectors::new());
    push_limbs::<M>(simd, &mut factors, left, Folding::<M>::EXCESS);
    push(&mut padded, [simd.splat(0); BLOCK]);
    push_limbs::<M>(simd, &mut padded, right, 0);
    push(&mut padded, [simd.splat(0); 2 * BLOCK]);
    let (pairs, mut sweep) = (cast_slice(&factors), Sweep::new(simd));
    for block in 0..(Folding::<M>::LIMBS + 4 * Folding::<M>::VECTORS).div_ceil(WIDTH) {
        let column = block * WIDTH;
        let end = limbs(Folding::<M>::EXCESS).min(column + WIDTH).div_ceil(2);
        let start = ((column + 1).saturating_sub(limbs(0)) / 2).min(end.saturating_sub(1));
        let rows = Rows { limbs: cast_slice(&padded), first: WIDTH + column - 2 * start, stride: -1 };
        push(product, sweep.sum::<BLOCK>(&pairs[start..end], rows));
    }
}

/// Columns congruent to the product over 2^(48·`LIMBS`). Returns what the first of them still lacks.
#[inline(always)]
fn push_folded<M: Constant>(simd: Lanes, folded: &mut Vectors, product: &[__m256i]) -> u64 {
    let (count, vectors) = (Folding::<M>::LIMBS, Folding::<M>::VECTORS);
    let (mut factors, mut sweep) = (Vectors::new(), Sweep::new(simd));
    for &columns in &product[..count.div_ceil(4)] {
        factors.push(sweep.shorten(columns));
    }
    // An odd count ends in a row of zeros.
    let mut differences = Parts::new();
    push_differences::<M>(simd, &mut differences, &cast_slice(&factors)[..count.div_ceil(2)]);
    // The table's last column is zero, so there the products are those of the factors alone.
    let of_factors = differences[vectors - 1].map(|part| simd.splat(cast::<_, [u64; 4]>(part)[3]));
    let ((low, high), mut sweep) = (cast_slice::<_, u64>(product).split_at(count), Sweep::new(simd));
    for ((difference, of_rows), high) in differences.iter().zip(Folding::<M>::ROW_PRODUCTS).zip(high.as_chunks::<4>().0)
    {
        let part = |part: usize| simd.subtract(simd.add(of_factors[part], cast(of_rows[part])), difference[part]);
        folded.push(simd.add(sweep.join(part(0), part(1)), cast(*high)));
    }
    low[count - 1] >> LIMB_BITS
}

/// The sum of the columns and the carry, over 2^64.
#[inline(always)]
fn reduce_last_word<M: Constant>(adx: Adx, columns: &[__m256i], carry: u64) -> Unreduced<M> {
    let mut words = Words::new();
    push_words(&mut words, &columns[..Folding::<M>::VECTORS], carry);
    let words = words.as_flattened_mut();
    let quotient = words[0].wrapping_mul(M::MODULUS.negated_inverse);
    let carry = adx.add_multiple(words, quotient, &M::MODULUS.value);
    let (top, overflow) = words[M::Limbs::WORDS].overflowing_add(carry);
    words[M::Limbs::WORDS] = top;
    (Limbs::from_low_words(&words[1..]), overflow)
}
