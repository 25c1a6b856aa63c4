//! The inner loop: products of a few limbs by a few, summed in registers over all terms.

use core::marker::PhantomData;

use super::super::panels::{Operands, ZEROS};
use super::super::{Shape, unroll};
use super::{Floating, LIMB_BITS, MIDDLE, RoundedSum, anchor};
use crate::kernel::Modular;

/// An operand is below 2^(44 + `group`), so from here a sum has room for 256/`group` products.
/// A column gets at most four from each group of terms.
const fn start(group: usize) -> u64 {
    anchor(LIMB_BITS + group as u32)
}

/// The integers that go to a sum's own column, which may be negative, and to the next.
#[inline(always)]
fn parts<S: Floating, const GROUP: usize>(simd: S, sum: RoundedSum<S>) -> [S::Vector; 2] {
    let rounded = simd.add_doubles(sum.rounded, sum.error);
    let error = simd.add_doubles(simd.subtract_doubles(sum.rounded, rounded), sum.error);
    let low = simd.subtract(simd.add_doubles(error, simd.splat(MIDDLE)), simd.splat(MIDDLE));
    [low, simd.shift_left(simd.subtract(rounded, simd.splat(start(GROUP))), GROUP as u32)]
}

/// How a product of limbs is cut, so that the sums and one operand fit 16 registers.
struct Tiling<S, M>(PhantomData<(S, M)>);

impl<S: Floating, M: Modular> Tiling<S, M> {
    const LIMBS: usize = Shape::<S, M>::LIMBS;
    /// Modulo a power of two the upper half of the product is not needed.
    const IS_TRIANGLE: bool = M::IS_BINARY && Self::LIMBS <= 4;
    const HEIGHT: usize = if Self::LIMBS <= 4 { Self::LIMBS } else { 3 };
    const WIDTH: usize = if Self::LIMBS == 4 && !Self::IS_TRIANGLE { 2 } else { Self::HEIGHT };
}

#[inline(always)]
pub(super) fn add_products<S: Floating, M: Modular, const GROUP: usize>(
    simd: S,
    sum: &mut [S::Vector],
    operands: Operands<'_, S>,
) {
    let (limbs, height, width) = (Tiling::<S, M>::LIMBS, Tiling::<S, M>::HEIGHT, Tiling::<S, M>::WIDTH);
    macro_rules! sweep {
        ($left:expr, $is_short:literal) => {
            let reach = if M::IS_BINARY { limbs - $left } else { limbs };
            let whole = reach.div_ceil(width).min(limbs / width);
            for index in 0..whole {
                add_tile::<S, M, GROUP, $is_short, false>(simd, sum, operands, $left, index * width);
            }
            if const { !Tiling::<S, M>::LIMBS.is_multiple_of(Tiling::<S, M>::WIDTH) } && whole * width < reach {
                add_tile::<S, M, GROUP, $is_short, true>(simd, sum, operands, $left, whole * width);
            }
        };
    }
    for index in 0..limbs / height {
        sweep!(index * height, false);
    }
    if const { !Tiling::<S, M>::LIMBS.is_multiple_of(Tiling::<S, M>::HEIGHT) } {
        sweep!(limbs / height * height, true);
    }
}

/// The part of [`add_products`] for one tile: the limbs from `left` on, by those from `right` on.
#[inline(always)]
fn add_tile<S: Floating, M: Modular, const GROUP: usize, const IS_SHORT: bool, const IS_NARROW: bool>(
    simd: S,
    sum: &mut [S::Vector],
    Operands { factors, panel }: Operands<'_, S>,
    left: usize,
    right: usize,
) {
    let (limbs, zero) = (Tiling::<S, M>::LIMBS, simd.splat(0));
    let height = if IS_SHORT { limbs % Tiling::<S, M>::HEIGHT } else { Tiling::<S, M>::HEIGHT };
    let width = if IS_NARROW { limbs % Tiling::<S, M>::WIDTH } else { Tiling::<S, M>::WIDTH };
    let count = if Tiling::<S, M>::IS_TRIANGLE { limbs } else { height + width - 1 };
    assert!(left <= limbs - height && right <= limbs - width);
    let empty = RoundedSum::<S> { rounded: simd.splat(start(GROUP)), error: zero };
    let (mut columns, mut others) = ([empty; 5], [zero; 4]);
    let length = GROUP * limbs * S::LANES;
    let (mut factors, step) = if factors.is_empty() { (&ZEROS[..], 0) } else { (factors, length) };
    for groups in panel.chunks(length) {
        let lanes = &factors[..length];
        for (lane, group) in (0..S::LANES).zip(groups.chunks_exact(GROUP * limbs)) {
            unroll!(j in [0 1 2 3] below 4 => if j < width {
                others[j] = group[right + j];
                if GROUP == 2 {
                    others[j] = simd.add_doubles(others[j], simd.splat(lanes[(limbs + right + j) * S::LANES + lane]));
                }
            });
            unroll!(i in [0 1 2 3] below 4 => if i < height {
                let mut limb = simd.splat(lanes[(left + i) * S::LANES + lane]);
                if GROUP == 2 {
                    limb = simd.add_doubles(limb, group[limbs + left + i]);
                }
                unroll!(j in [0 1 2 3] below 4 => if j < width && i + j < count {
                    simd.add_exactly(&mut columns[(i + j) % 5], limb, others[j]);
                    // Nothing needs the top of a triangle's last column, so nothing need wait for it.
                    if Tiling::<S, M>::IS_TRIANGLE && i + j == count - 1 {
                        columns[count - 1].rounded = empty.rounded;
                    }
                });
            });
        }
        factors = &factors[step..];
    }
    let (sum, mut carried) = (&mut sum[left + right..][..=count], zero);
    unroll!(index in [0 1 2 3 4] below 5 => if index < count {
        let [low, high] = parts::<S, GROUP>(simd, columns[index]);
        (sum[index], carried) = (simd.add(simd.add(sum[index], carried), low), high);
    });
    sum[count] = simd.add(sum[count], carried);
}
