//! Pairs of terms on a few limbs, each short enough to have a spare bit in an integer product.

use super::panels::{Multiplier, Operands, ZEROS};
use super::reduce::Divisor;
use super::{Shape, Simd, reduce, unroll};
use crate::kernel::Modular;

/// For at most six limbs.
pub(in crate::kernel::native) struct IntegerLimbs;

impl<S: Simd> Multiplier<S> for IntegerLimbs {
    #[inline(always)]
    fn operand(_: S, limb: S::Vector) -> S::Vector {
        limb
    }

    #[inline(always)]
    fn empty_column(_: usize) -> u64 {
        0
    }

    #[inline(never)]
    fn add_products<M: Modular, const GROUP: usize>(simd: S, sum: &mut [S::Vector], operands: Operands<'_, S>) {
        assert!(GROUP == 2 && Shape::<S, M>::LIMBS <= 6);
        simd.run(
            #[inline(always)]
            || {
                if const { M::IS_BINARY || Shape::<S, M>::LIMBS <= 5 } {
                    add_tile::<S, M>(simd, sum, operands, 0, Shape::<S, M>::LIMBS);
                } else {
                    // The sums and one operand would not fit the registers together.
                    add_tile::<S, M>(simd, sum, operands, 0, 3);
                    add_tile::<S, M>(simd, sum, operands, 3, 3);
                }
            },
        );
    }

    #[inline(always)]
    fn clear_low_bits<M: Modular>(simd: S, sum: &mut [S::Vector], modulus: Divisor<'_, S, M>) {
        reduce::clear_low_bits::<S, M>(simd, sum, modulus);
    }
}

/// The part of the sum for all limbs of one operand, by `width` limbs of the other from `right` on.
#[inline(always)]
fn add_tile<S: Simd, M: Modular>(
    simd: S,
    sum: &mut [S::Vector],
    Operands { factors, panel }: Operands<'_, S>,
    right: usize,
    width: usize,
) {
    let (limbs, zero) = (Shape::<S, M>::LIMBS, simd.splat(0));
    let count = if M::IS_BINARY { limbs } else { limbs + width - 1 };
    let (sum, mut columns, mut others) = (&mut sum[right..][..count], [zero; 9], [zero; 6]);
    unroll!(index in [0 1 2 3 4 5 6 7 8] below 9 => if index < count { columns[index] = sum[index] });
    let length = 2 * limbs * S::LANES;
    let (mut factors, step) = if factors.is_empty() { (&ZEROS[..], 0) } else { (factors, length) };
    for pairs in panel.chunks(length) {
        let lanes = &factors[..length];
        for (lane, pair) in (0..S::LANES).zip(pairs.chunks_exact(2 * limbs)) {
            unroll!(j in [0 1 2 3 4 5] below 6 => if j < width {
                others[j] = simd.add(simd.splat(lanes[(limbs + right + j) * S::LANES + lane]), pair[right + j]);
            });
            unroll!(i in [0 1 2 3 4 5] below Shape::<S, M>::LIMBS => {
                let limb = simd.add(simd.splat(lanes[i * S::LANES + lane]), pair[limbs + i]);
                unroll!(j in [0 1 2 3 4 5] below 6 => if j < width && i + j < count {
                    columns[(i + j) % 9] = simd.add_low(columns[(i + j) % 9], limb, others[j]);
                });
            });
        }
        factors = &factors[step..];
    }
    unroll!(index in [0 1 2 3 4 5 6 7 8] below 9 => if index < count { sum[index] = columns[index] });
}
