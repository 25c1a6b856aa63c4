//! The block product for any vector instruction set.
//!
//! A lane holds one column of the target. Values are cut into short limbs, so that a 64-bit lane
//! can collect thousands of limb products before a carry is needed.

mod limbs;
mod product;
mod reduce;

use core::marker::PhantomData;

use crate::kernel::{MAX_TERMS, Modular};
pub(super) use limbs::limb_of;
pub(super) use product::sub_product;

/// Operations on vectors of 64-bit lanes. A product of two limbs adds less than 2^52 to a lane.
pub(super) trait Simd: Copy {
    type Vector: bytemuck::Pod;
    const LANES: usize;
    const LIMB_BITS: u32;
    /// The most limbs whose product fits in the registers.
    const MAX_TILE: usize;
    /// Registers to spend on sums.
    const ACCUMULATORS: usize;

    fn splat(self, value: u64) -> Self::Vector;
    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn and(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn xor(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn shift_left(self, value: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right(self, value: Self::Vector, bits: u32) -> Self::Vector;
    /// Adds the part of a product that belongs in its own column.
    fn add_low(self, sum: Self::Vector, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Adds the part of a product, if any, that belongs in the next column.
    fn add_high(self, sum: Self::Vector, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Transposes up to `LANES` values into one vector a word, with zeros in the other lanes.
    fn load<M: Modular>(self, values: &[M], words: &mut [Self::Vector]);
    /// The inverse of `load`.
    fn store<M: Modular>(self, values: &mut [M], words: &[Self::Vector]);
}

/// How the values of `M` are laid out for `S`.
struct Shape<S, M>(PhantomData<(S, M)>);

impl<S: Simd, M: Modular> Shape<S, M> {
    const MASK: u64 = (1 << S::LIMB_BITS) - 1;
    const LIMBS: usize = M::MODULUS.bits.div_ceil(S::LIMB_BITS) as usize;
    /// Limbs of each operand multiplied in registers at a time.
    const TILE: usize = match Self::LIMBS {
        limbs if limbs <= S::MAX_TILE => limbs,
        limbs if limbs.next_multiple_of(5) < limbs.next_multiple_of(4) => 5,
        _ => 4,
    };
    const PADDED: usize = Self::LIMBS.next_multiple_of(Self::TILE);
    /// Terms between two reductions: each, like the reduction, adds 2·LIMBS pieces to a lane.
    const TERMS: usize = {
        let terms = (4096 / (2 * Self::LIMBS) - 2) / S::LANES * S::LANES;
        if terms < MAX_TERMS { terms } else { MAX_TERMS }
    };
    /// Rows of the target computed together.
    const ROWS: usize = {
        let columns = if M::MODULUS.is_binary { Self::TILE } else { 2 * Self::TILE };
        if Self::PADDED > Self::TILE { 1 } else { S::ACCUMULATORS / columns }
    };
}

/// `load` one word at a time, for where shuffles do not pay.
#[inline(always)]
pub(super) fn load_by_words<V: bytemuck::Pod, M: Modular>(values: &[M], words: &mut [V]) {
    use crate::kernel::Limbs;
    for (index, vector) in words.iter_mut().enumerate() {
        *vector = V::zeroed();
        for (lane, value) in bytemuck::cast_slice_mut(core::slice::from_mut(vector)).iter_mut().zip(values) {
            *lane = value.limbs().words()[index];
        }
    }
}

/// The inverse of [`load_by_words`].
#[inline(always)]
pub(super) fn store_by_words<V: bytemuck::Pod, M: Modular>(values: &mut [M], words: &[V]) {
    use crate::kernel::Limbs;
    let lanes: &[u64] = bytemuck::cast_slice(words);
    for (lane, value) in values.iter_mut().enumerate() {
        let mut limbs = M::Limbs::ZERO;
        for (index, word) in limbs.words_mut().iter_mut().enumerate() {
            *word = lanes[index * size_of::<V>() / 8 + lane];
        }
        *value = M::from_limbs(limbs);
    }
}

/// Implements methods of [`Simd`] that are one expression on registers.
macro_rules! lane_operations {
    ($(fn $name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> Self::Vector {
            // SAFETY: `self` proves that the processor has the instruction, which touches no memory.
            unsafe { $body }
        }
    )*};
}
pub(super) use lane_operations;
