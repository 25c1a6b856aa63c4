//! Packing and blocking, for terms taken singly or in Winograd's pairs.
//!
//! a·b + a'·b' = (a + b')·(a' + b) − a·a' − b·b', where a·a' serves a whole row of the target and
//! b·b' a whole column. That halves the multiplications. `GROUP` is 2 for pairs, and otherwise 1.

use core::marker::PhantomData;
use core::ops::Range;

use arrayvec::ArrayVec;

use super::reduce::Divisor;
use super::{BLOCK_VECTORS, FACTOR_VECTORS, ROW_VECTORS, Shape, Simd, least, limbs, prefetch, reduce, unroll};
use crate::kernel::{Limbs, MatMut, MatRef, Modular, Modulus, Words};

/// The most terms of one sum. A [`Multiplier`] must keep so many exact.
const MOST_TERMS: usize = 64;

/// A way to multiply limbs. The columns of its sums may wrap on the way.
pub(in crate::kernel::native) trait Multiplier<S: Simd> {
    /// A limb in the form that is multiplied.
    fn operand(simd: S, limb: S::Vector) -> S::Vector;
    /// Column `index` of a sum that is worth zero.
    fn empty_column(index: usize) -> u64;
    /// Adds Σ a·b to the columns of `sum`; or, for groups of two terms, Σ (a + b')·(a' + b).
    fn add_products<M: Modular, const GROUP: usize>(simd: S, sum: &mut [S::Vector], operands: Operands<'_, S>);
    /// Makes `sum` a multiple of R by adding a multiple of the modulus, whose limbs are operands.
    fn clear_low_bits<M: Modular>(simd: S, sum: &mut [S::Vector], modulus: Divisor<'_, S, M>);
}

/// The limbs of a row's factors, a term to a lane, and those of a panel, a column to a lane.
#[derive(Clone, Copy)]
pub(in crate::kernel::native) struct Operands<'a, S: Simd> {
    /// With none, [`ZEROS`] stands in.
    pub(super) factors: &'a [u64],
    /// It can end before the lanes of the factors do.
    pub(super) panel: &'a [S::Vector],
}

/// Enough for four pairs of the widest factors, in the shortest limbs that are paired at that width.
pub(super) static ZEROS: [u64; 8 * 4608_usize.div_ceil(super::DOUBLE_LIMB_BITS as usize)] = [0; _];

/// The columns of a product, and room for its reduction.
type Wide<S, M> = <<M as Words>::Limbs as Limbs>::PerWord<[<S as Simd>::Vector; 6]>;

struct Layout<S, M, const GROUP: usize>(PhantomData<(S, M)>);

impl<S: Simd, M: Modular, const GROUP: usize> Layout<S, M, GROUP> {
    const LIMBS: usize = Shape::<S, M>::LIMBS;
    /// The columns of a sum that its reduction reads.
    const COLUMNS: usize = match M::IS_BINARY {
        true => Self::LIMBS,
        false => 64 * M::Limbs::WORDS / S::LIMB_BITS as usize + Shape::<S, M>::ROOMY + 1,
    };
    /// The vectors of Σ a·a' or Σ b·b', which follow a row or a panel.
    const EXCESS: usize = (GROUP - 1) * 2 * Self::LIMBS;
    /// Terms between two reductions. Pairs leave room for a few panels, which share each Σ a·a'.
    const TERMS: usize = {
        let fitting = match GROUP {
            1 => FACTOR_VECTORS / Self::LIMBS * S::LANES,
            _ if Self::LIMBS > 48 => 16,
            _ => BLOCK_VECTORS / 4 / Self::LIMBS,
        };
        least(fitting, MOST_TERMS) / (GROUP * S::LANES) * (GROUP * S::LANES)
    };
}

/// `target -= factors · rows`, on reduced values.
#[inline]
pub(in crate::kernel::native) fn sub_product<S: Simd, X: Multiplier<S>, M: Modular, const GROUP: usize>(
    simd: S,
    modulus: &Modulus<M::Limbs>,
    target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    simd.run(
        #[inline(always)]
        || sub_blocks::<S, X, M, GROUP>(simd, modulus, target, factors, rows),
    );
}

#[inline(always)]
fn sub_blocks<S: Simd, X: Multiplier<S>, M: Modular, const GROUP: usize>(
    simd: S,
    given: &Modulus<M::Limbs>,
    mut target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    let mut panels = ArrayVec::<S::Vector, BLOCK_VECTORS>::new();
    let mut packed = ArrayVec::<S::Vector, FACTOR_VECTORS>::new();
    let (excess, height) = (Layout::<S, M, GROUP>::EXCESS, target.rows());
    let (limbs, mut operands) = (reduce::modulus_limbs::<S, M>(simd, given), M::Limbs::per_word([simd.splat(0); 3]));
    let (limbs, operands) = (limbs.as_ref().as_flattened(), operands.as_mut().as_flattened_mut());
    unroll!(index below Shape::<S, M>::LIMBS => operands[index] = X::operand(simd, limbs[index]));
    let (modulus, operand) = (Divisor::<S, M>::new(given, limbs), Divisor::<S, M>::new(given, operands));
    let mut sum: Wide<S, M> = M::Limbs::per_word([simd.splat(0); 6]);
    let sum = sum.as_mut().as_flattened_mut();
    for (chunk, rows) in rows.chunks(Layout::<S, M, GROUP>::TERMS).enumerate() {
        let first_term = chunk * Layout::<S, M, GROUP>::TERMS;
        let terms = if GROUP == 1 { rows.len() } else { rows.len().next_multiple_of(2 * S::LANES) };
        let (panel_length, row_length) =
            (terms * Shape::<S, M>::LIMBS, terms.div_ceil(S::LANES) * Shape::<S, M>::LIMBS);
        let strip_height = FACTOR_VECTORS / (row_length + excess);
        // A lone strip is packed once, so narrow blocks cost nothing and stay in the first cache.
        let budget = if height <= strip_height { ROW_VECTORS } else { BLOCK_VECTORS };
        let block_width = (budget / (panel_length + excess)).max(1) * S::LANES;
        for start in (0..target.columns()).step_by(block_width) {
            let columns = start..target.columns().min(start + block_width);
            pack_panels::<S, X, M, GROUP>(simd, &mut panels, rows, columns.clone());
            for top in (0..height).step_by(strip_height) {
                let strip = top..height.min(top + strip_height);
                if height > strip_height || start == 0 {
                    let factors = factors.block(strip.clone(), first_term..first_term + rows.len());
                    pack_strip::<S, X, M, GROUP>(simd, &mut packed, factors, limbs);
                }
                // One panel stays in the first cache for the whole strip.
                for (index, first) in columns.clone().step_by(S::LANES).enumerate() {
                    let (panel, column_excess) = panels[index * (panel_length + excess)..].split_at(panel_length);
                    for row in strip.clone() {
                        let (factors, row_excess) = packed[(row - top) * (row_length + excess)..].split_at(row_length);
                        unroll!(index below Layout::<S, M, GROUP>::COLUMNS => {
                            sum[index] = simd.splat(X::empty_column(index));
                            if index < excess {
                                sum[index] = simd.subtract(sum[index], simd.add(row_excess[index], column_excess[index]));
                            }
                        });
                        X::add_products::<M, GROUP>(
                            simd,
                            sum,
                            Operands { factors: bytemuck::cast_slice(factors), panel },
                        );
                        if const { !M::IS_BINARY } {
                            X::clear_low_bits::<M>(simd, sum, operand);
                        }
                        let entries = &mut target.row_mut(row)[first..columns.end.min(first + S::LANES)];
                        reduce::add_cleared(simd, entries, sum, modulus);
                    }
                }
            }
        }
    }
}

/// For each group of columns: the limbs of each term, or those of terms k and k + `LANES` side by
/// side and then Σ b·b'.
#[inline(always)]
fn pack_panels<S: Simd, X: Multiplier<S>, M: Modular, const GROUP: usize>(
    simd: S,
    panels: &mut ArrayVec<S::Vector, BLOCK_VECTORS>,
    rows: &[&[M]],
    columns: Range<usize>,
) {
    panels.clear();
    for start in columns.clone().step_by(S::LANES) {
        let (first, end) = (panels.len(), columns.end.min(start + S::LANES));
        if GROUP == 1 {
            for row in rows {
                // There are more rows than the processor can follow by itself.
                prefetch(row.as_ptr().wrapping_add(start + 2 * S::LANES), S::LANES);
                push_limbs::<S, X, M, _>(simd, panels, &row[start..end], None);
            }
            continue;
        }
        for rows in rows.chunks(2 * S::LANES) {
            for slot in 0..2 * S::LANES {
                let values = rows.get(slot / 2 + slot % 2 * S::LANES).map_or(&[][..], |row| &row[start..end]);
                push_limbs::<S, X, M, _>(simd, panels, values, None);
            }
        }
        let excess = products_within_pairs::<S, X, M>(simd, &panels[first..]);
        let excess = &excess.as_ref().as_flattened()[..Layout::<S, M, GROUP>::EXCESS];
        panels.try_extend_from_slice(excess).expect("the block is sized to the buffer");
    }
}

/// For each row: the limbs of its negated factors, a term to a lane, and then any Σ a·a' in every lane.
#[inline(always)]
fn pack_strip<S: Simd, X: Multiplier<S>, M: Modular, const GROUP: usize>(
    simd: S,
    packed: &mut ArrayVec<S::Vector, FACTOR_VECTORS>,
    factors: MatRef<'_, M>,
    modulus: &[S::Vector],
) {
    packed.clear();
    for row in 0..factors.rows() {
        let (first, mut groups) = (packed.len(), factors.row(row).chunks(S::LANES));
        for _ in 0..groups.len().next_multiple_of(GROUP) {
            push_limbs::<S, X, M, _>(simd, packed, groups.next().unwrap_or(&[]), Some(modulus));
        }
        if GROUP == 2 {
            let excess = products_within_pairs::<S, X, M>(simd, &packed[first..]);
            for column in &excess.as_ref().as_flattened()[..Layout::<S, M, GROUP>::EXCESS] {
                let lanes: &[u64] = bytemuck::cast_slice(core::slice::from_ref(column));
                packed.push(simd.splat(lanes.iter().fold(0, |total, &lane| total.wrapping_add(lane))));
            }
        }
    }
}

#[inline(always)]
fn push_limbs<S: Simd, X: Multiplier<S>, M: Modular, const CAPACITY: usize>(
    simd: S,
    packed: &mut ArrayVec<S::Vector, CAPACITY>,
    values: &[M],
    negated_modulo: Option<&[S::Vector]>,
) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let limbs = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::LIMBS];
    limbs::load(simd, values, limbs);
    if let Some(modulus) = negated_modulo {
        limbs::negate::<S, M>(simd, limbs, modulus);
    }
    unroll!(index below Shape::<S, M>::LIMBS => limbs[index] = X::operand(simd, limbs[index]));
    packed.try_extend_from_slice(limbs).expect("the block is sized to the buffer");
}

/// The sum of the products within each pair.
#[inline(always)]
fn products_within_pairs<S: Simd, X: Multiplier<S>, M: Modular>(simd: S, pairs: &[S::Vector]) -> Wide<S, M> {
    let mut sum = M::Limbs::per_word([simd.splat(0); 6]);
    X::add_products::<M, 2>(simd, sum.as_mut().as_flattened_mut(), Operands { factors: &[], panel: pairs });
    sum
}
