//! Arithmetic on one wide value in doubles, with its limbs across the lanes.
//!
//! Limbs have 48 bits, so that four fill three words.

mod folding;
mod limbs;
mod paired;
pub(in crate::kernel::native) mod product;
mod sums;

use core::arch::x86_64::__m256i;

use arrayvec::ArrayVec;

const LIMB_BITS: u32 = 48;
const MASK: u64 = (1 << LIMB_BITS) - 1;
/// Vectors of limbs for the widest modulus and one word more.
const MOST_VECTORS: usize = 25;
/// Vectors of columns that are summed together, which takes all but one of the registers.
const BLOCK: usize = 3;
/// The columns of a block.
const WIDTH: usize = 4 * BLOCK;

type Lanes = super::Lanes<LIMB_BITS>;
type Vectors = ArrayVec<__m256i, { 2 * MOST_VECTORS + BLOCK }>;

#[inline(always)]
fn push<const COUNT: usize>(list: &mut Vectors, vectors: [__m256i; COUNT]) {
    list.try_extend_from_slice(&vectors).expect("the list is sized to the widest modulus");
}
