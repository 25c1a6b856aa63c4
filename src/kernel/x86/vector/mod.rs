//! The block product for any vector instruction set.
//!
//! A lane holds one column of the target. Values are cut into short limbs, so that a 64-bit lane
//! can collect thousands of limb products before a carry is needed.

pub(super) mod doubles;
pub(super) mod integers;
mod limbs;
pub(super) mod panels;
mod product;
mod reduce;
mod sums;

use core::marker::PhantomData;

use crate::kernel::{MAX_TERMS, MatMut, MatRef, Modular, Modulus};
pub(super) use limbs::limb_of;

/// The bits of a limb that is multiplied as a double.
const DOUBLE_LIMB_BITS: u32 = 45;
/// Vectors of packed rows, which stay in the second cache, and of packed factors.
const BLOCK_VECTORS: usize = 4096;
const FACTOR_VECTORS: usize = 768;
/// Vectors that stay in the first cache beside a single row.
const ROW_VECTORS: usize = 256;

/// `target -= factors · rows`, on reduced values.
#[inline]
pub(super) fn sub_product<S: Simd, M: Modular>(
    simd: S,
    modulus: &Modulus<M::Limbs>,
    target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    if const { Shape::<S, M>::IS_ONE_TILE } && target.rows() < 2 {
        return sub_each_row(simd, modulus, target, factors, rows);
    }
    simd.run(
        #[inline(always)]
        || product::sub_product(simd, modulus, target, factors, rows),
    );
}

/// [`sub_product`] with no packing of the rows, for values of one tile.
#[inline]
pub(super) fn sub_each_row<S: Simd, M: Modular>(
    simd: S,
    modulus: &Modulus<M::Limbs>,
    mut target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    for row in 0..target.rows() {
        simd.run(
            #[inline(always)]
            || product::sub_combination(simd, modulus, target.row_mut(row), factors.row(row), rows),
        );
    }
}

/// Operations on vectors of 64-bit lanes.
///
/// # Safety
/// A value of the type exists only where the processor has its instructions.
pub(super) unsafe trait Simd: Copy {
    type Vector: bytemuck::Pod;
    const LANES: usize;
    const LIMB_BITS: u32;
    /// Whether a product of limbs goes to two columns, half to each.
    const SPLITS_PRODUCTS: bool;
    /// The most limbs whose product fits in the registers.
    const MAX_TILE: usize;
    /// Registers to spend on sums.
    const ACCUMULATORS: usize;

    /// Runs `work`, which must be `#[inline(always)]`, with the instructions enabled.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    fn splat(self, value: u64) -> Self::Vector;
    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn subtract(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn and(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn xor(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn shift_left(self, value: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right(self, value: Self::Vector, bits: u32) -> Self::Vector;
    /// Adds the part of a product that belongs in its own column.
    fn add_low(self, sum: Self::Vector, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Adds the part of a product, if any, that belongs in the next column.
    fn add_high(self, sum: Self::Vector, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Transposes the first `LANES` values, or all if they are fewer, into one vector a word, with zeros in the other lanes.
    fn load<M: Modular>(self, values: &[M], words: &mut [Self::Vector]);
    /// The inverse of `load`.
    fn store<M: Modular>(self, values: &mut [M], words: &[Self::Vector]);
}

/// How the values of `M` are laid out for `S`.
struct Shape<S, M>(PhantomData<(S, M)>);

impl<S: Simd, M: Modular> Shape<S, M> {
    const MASK: u64 = (1 << S::LIMB_BITS) - 1;
    const LIMBS: usize = M::BITS.div_ceil(S::LIMB_BITS) as usize;
    /// Limbs of a sum before its last reduction.
    ///
    /// With a modulus m < R, each of the 128 terms is at most m², and Montgomery's step adds less than m·R. So the
    /// quotient by R is below 129·m, and with the target below 130·m: eight more bits than m has will hold it.
    const ROOMY: usize = (M::BITS + 8).div_ceil(S::LIMB_BITS) as usize;
    /// Limbs of each operand multiplied in registers at a time.
    const TILE: usize = match Self::LIMBS {
        limbs if limbs <= S::MAX_TILE => limbs,
        limbs if limbs.next_multiple_of(5) < limbs.next_multiple_of(4) => 5,
        _ => 4,
    };
    const PADDED: usize = Self::LIMBS.next_multiple_of(Self::TILE);
    const IS_ONE_TILE: bool = Self::PADDED == Self::TILE;
    /// A bound on what one term adds to a lane.
    ///
    /// A column of a product has at most one product for each limb, and that is below 2^(2·bits). Split in halves,
    /// it has two parts below 2^bits instead. Of two limbs with a short last one, the middle column's two products
    /// are each below half the bound.
    const GROWTH: u64 = {
        let (limbs, bits) = (Self::LIMBS as u64, S::LIMB_BITS);
        let last = M::BITS - (limbs as u32 - 1) * bits;
        match limbs {
            _ if S::SPLITS_PRODUCTS => limbs * (2 << bits),
            2 if last < bits => 1 << (2 * bits),
            _ => limbs << (2 * bits),
        }
    };
    /// Terms between two reductions. A lane must keep room for three more: Montgomery's step adds one product's
    /// worth, and the carries less.
    const TERMS: usize = {
        let by_sums = least((u64::MAX / Self::GROWTH).saturating_sub(3) as usize, MAX_TERMS);
        let by_buffers = least(FACTOR_VECTORS / Self::PADDED * S::LANES, BLOCK_VECTORS / Self::PADDED);
        least(by_sums, by_buffers) / S::LANES * S::LANES
    };
    /// Rows of the target computed together.
    const ROWS: usize = {
        let columns = if M::IS_BINARY { Self::TILE } else { 2 * Self::TILE - !S::SPLITS_PRODUCTS as usize };
        if Self::IS_ONE_TILE { S::ACCUMULATORS / columns } else { 1 }
    };
}

const fn least(left: usize, right: usize) -> usize {
    if left < right { left } else { right }
}

#[inline(always)]
fn prefetch<M>(first: *const M, count: usize) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    for offset in (0..count * size_of::<M>()).step_by(64) {
        // SAFETY: a prefetch is only a hint, and may name any address.
        unsafe { _mm_prefetch(first.cast::<i8>().wrapping_add(offset), _MM_HINT_T0) };
    }
}

/// `load` one word at a time, for where shuffles would be slower.
#[inline(always)]
pub(super) fn load_by_words<V: bytemuck::Pod, M: Modular>(values: &[M], words: &mut [V]) {
    use crate::kernel::Limbs;
    for (index, vector) in words.iter_mut().enumerate() {
        let mut lanes = [0; 8];
        unroll!(lane in [0 1 2 3 4 5 6 7] below size_of::<V>() / 8 => if lane < values.len() {
            lanes[lane] = values[lane].limbs().words()[index];
        });
        *vector = bytemuck::pod_read_unaligned(&bytemuck::bytes_of(&lanes)[..size_of::<V>()]);
    }
}

/// The inverse of [`load_by_words`].
#[inline(always)]
pub(super) fn store_by_words<V: bytemuck::Pod, M: Modular>(values: &mut [M], words: &[V]) {
    use crate::kernel::Limbs;
    let lanes: &[u64] = bytemuck::cast_slice(words);
    unroll!(lane in [0 1 2 3 4 5 6 7] below size_of::<V>() / 8 => if lane < values.len() {
        let mut limbs = M::Limbs::ZERO;
        for (index, word) in limbs.words_mut().iter_mut().enumerate() {
            *word = lanes[index * size_of::<V>() / 8 + lane];
        }
        values[lane] = M::from_limbs(limbs);
    });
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

/// A loop that is always written out, so that what it indexes can live in registers.
macro_rules! unroll {
    ($index:ident in [$($value:literal)*] below $count:expr => $body:expr) => {{
        $(if const { $value < $count } {
            let $index: usize = $value;
            $body;
        })*
    }};
    // Written out only if it is short.
    ($index:ident below $count:expr => $body:expr) => {
        if const { $count <= 12 } {
            unroll!($index in [0 1 2 3 4 5 6 7 8 9 10 11] below $count => $body)
        } else {
            for $index in 0..$count {
                $body;
            }
        }
    };
}
pub(super) use unroll;
