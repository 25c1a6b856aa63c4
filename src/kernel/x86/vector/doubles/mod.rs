//! The block product on limbs of 45 bits, multiplied exactly in double precision.
//!
//! Adding a product to a large constant rounds its low bits away, and a second fused multiply-add
//! recovers them. That takes twice the instructions of a product of 26-bit integers, for three times
//! the work. Every value is an integer, and rounding is to nearest, as Rust requires.

mod reduce;
mod tile;

use super::Simd;
use super::panels::{Multiplier, Operands};
use super::reduce::Divisor;
use crate::kernel::Modular;

pub(in crate::kernel::native) const LIMB_BITS: u32 = super::DOUBLE_LIMB_BITS;

/// What each column borrows from the next, so that none is negative when the carries move.
/// A column gets under 512 low parts, of at most 2^46 each.
const LOAN: u64 = 1 << 11;

/// Operations on lanes that hold doubles.
pub(in crate::kernel::native) trait Floating: Simd {
    fn add_doubles(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn subtract_doubles(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Rounds `sum.rounded + left · right` once, and adds what that leaves out to `sum.error`.
    fn add_exactly(self, sum: &mut RoundedSum<Self>, left: Self::Vector, right: Self::Vector);
    /// `sum + left · right`, rounded once.
    fn add_fused(self, sum: Self::Vector, left: Self::Vector, right: Self::Vector) -> Self::Vector;
}

/// For lanes with limbs of [`LIMB_BITS`], and at least four limbs.
pub(in crate::kernel::native) struct Doubles;

impl<S: Floating> Multiplier<S> for Doubles {
    #[inline(always)]
    fn operand(simd: S, limb: S::Vector) -> S::Vector {
        to_double(simd, limb)
    }

    #[inline(always)]
    fn empty_column(index: usize) -> u64 {
        (LOAN << LIMB_BITS) - if index > 0 { LOAN } else { 0 }
    }

    #[inline(never)]
    fn add_products<M: Modular, const GROUP: usize>(simd: S, sum: &mut [S::Vector], operands: Operands<'_, S>) {
        simd.run(
            #[inline(always)]
            || tile::add_products::<S, M, GROUP>(simd, sum, operands),
        );
    }

    #[inline(always)]
    fn clear_low_bits<M: Modular>(simd: S, sum: &mut [S::Vector], modulus: Divisor<'_, S, M>) {
        reduce::clear_low_bits::<S, M>(simd, sum, modulus);
    }
}

/// A sum of products, as its rounding and the error of that. The first starts at an [`anchor`], which
/// sets its unit. Both are exact while the first stays below twice that, and the second below 2^53.
#[derive(Clone, Copy)]
pub(in crate::kernel::native) struct RoundedSum<S: Simd> {
    pub rounded: S::Vector,
    pub error: S::Vector,
}

/// The bits of 2^(52 + `unit`). From there to its double, the bits count in steps of 2^`unit`.
pub(in crate::kernel::native) const fn anchor(unit: u32) -> u64 {
    (1023 + 52 + unit as u64) << 52
}

/// The bits of 3·2^51, around which the bits count in ones both ways.
pub(in crate::kernel::native) const MIDDLE: u64 = anchor(0) + (1 << 51);

#[inline(always)]
pub(in crate::kernel::native) fn to_double<S: Floating>(simd: S, limb: S::Vector) -> S::Vector {
    simd.subtract_doubles(simd.xor(limb, simd.splat(anchor(0))), simd.splat(anchor(0)))
}
