//! Packing, blocking and the inner loop.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::reduce::Divisor;
use super::sums::{Columns, Sums};
use super::{BLOCK_VECTORS, FACTOR_VECTORS, ROW_VECTORS, Shape, Simd, limbs, prefetch, reduce, unroll};
use crate::kernel::{Limbs, MatMut, MatRef, Modular, Modulus};

/// `target -= factors · rows`, on reduced values.
#[inline(always)]
pub(super) fn sub_product<S: Simd, M: Modular>(
    simd: S,
    modulus: &Modulus<M::Limbs>,
    mut target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    let mut panels = ArrayVec::<S::Vector, BLOCK_VECTORS>::new();
    let mut packed = ArrayVec::<S::Vector, FACTOR_VECTORS>::new();
    let (height, width) = (target.rows(), target.columns());
    let limbs = reduce::modulus_limbs::<S, M>(simd, modulus);
    let modulus = Divisor::<S, M>::new(modulus, limbs.as_ref().as_flattened());
    let budget = if height == 1 { ROW_VECTORS } else { BLOCK_VECTORS };
    for (chunk, rows) in rows.chunks(Shape::<S, M>::TERMS).enumerate() {
        let first_term = chunk * Shape::<S, M>::TERMS;
        let factors = factors.block(0..height, first_term..first_term + rows.len());
        let block_width = (budget / (rows.len() * Shape::<S, M>::PADDED)).max(1) * S::LANES;
        let mut start = 0;
        while start < width {
            let columns = start..width.min(start + block_width);
            pack_rows(simd, &mut panels, rows, columns.clone());
            let mut row = 0;
            macro_rules! sweep {
                ($height:literal) => {
                    while height - row >= $height {
                        // A single row keeps its factors from block to block.
                        if height > 1 || start == 0 {
                            pack_factors(simd, &mut packed, factors.block(row..row + $height, 0..rows.len()), modulus);
                        }
                        let strip = target.reborrow().block(row..row + $height, columns.clone());
                        update_strip::<S, M, $height>(
                            simd,
                            strip,
                            bytemuck::cast_slice(&packed),
                            &panels,
                            rows.len(),
                            modulus,
                        );
                        row += $height;
                    }
                };
            }
            if const { Shape::<S, M>::ROWS >= 4 } {
                sweep!(4);
            } else if const { Shape::<S, M>::ROWS >= 2 } {
                sweep!(2);
            }
            sweep!(1);
            start = columns.end;
        }
    }
}

/// Orders the limbs by group of columns, then term, then limb.
#[inline(always)]
fn pack_rows<S: Simd, M: Modular>(
    simd: S,
    panels: &mut ArrayVec<S::Vector, BLOCK_VECTORS>,
    rows: &[&[M]],
    columns: Range<usize>,
) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let limbs = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::PADDED];
    panels.clear();
    let mut start = columns.start;
    while start < columns.end {
        let end = columns.end.min(start + S::LANES);
        for row in rows {
            limbs::load(simd, &row[start..end], limbs);
            panels.try_extend_from_slice(limbs).expect("the block is sized to the buffer");
        }
        start = end;
    }
}

/// Orders the negated limbs by group of terms, then row, then limb, a term to a lane.
#[inline(always)]
fn pack_factors<S: Simd, M: Modular, const CAPACITY: usize>(
    simd: S,
    packed: &mut ArrayVec<S::Vector, CAPACITY>,
    factors: MatRef<'_, M>,
    modulus: Divisor<'_, S, M>,
) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let limbs = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::PADDED];
    packed.clear();
    let mut start = 0;
    while start < factors.columns() {
        let end = factors.columns().min(start + S::LANES);
        for row in 0..factors.rows() {
            limbs::load(simd, &factors.row(row)[start..end], limbs);
            limbs::negate::<S, M>(simd, limbs, modulus.limbs);
            packed.try_extend_from_slice(limbs).expect("the terms are sized to the buffer");
        }
        start = end;
    }
}

#[inline(always)]
fn update_strip<S: Simd, M: Modular, const ROWS: usize>(
    simd: S,
    mut strip: MatMut<'_, M>,
    factors: &[u64],
    panels: &[S::Vector],
    terms: usize,
    modulus: Divisor<'_, S, M>,
) {
    let (padded, tile) = (Shape::<S, M>::PADDED, Shape::<S, M>::TILE);
    let mut start = 0;
    while start < strip.columns() {
        let panel = &panels[start / S::LANES * terms * padded..][..terms * padded];
        let columns = start..strip.columns().min(start + S::LANES);
        start = columns.end;
        if const { Shape::<S, M>::IS_ONE_TILE } {
            let sums = multiply_tile::<S, M, ROWS>(simd, factors, panel, 0, 0);
            unroll!(row in [0 1 2 3] below ROWS => {
                reduce::add_reduced(simd, &mut strip.row_mut(row)[columns.clone()], &mut { sums[row] }, modulus);
            });
            continue;
        }
        let mut buffer = M::Limbs::per_word([simd.splat(0); 6]);
        let sum = buffer.as_mut().as_flattened_mut();
        for left in (0..padded).step_by(tile) {
            // Modulo a power of two the upper half of the product is not needed.
            let reach = if M::IS_BINARY { padded - left } else { padded };
            for right in (0..reach).step_by(tile) {
                let [part] = multiply_tile::<S, M, 1>(simd, factors, panel, left, right);
                for (column, &piece) in sum[left + right..][..2 * tile].iter_mut().zip(&part) {
                    *column = simd.add(*column, piece);
                }
            }
        }
        reduce::add_reduced(simd, &mut strip.row_mut(0)[columns], sum, modulus);
    }
}

/// Sums, over all terms, the products of one tile of limbs from `left` on by one from `right` on.
#[inline(always)]
fn multiply_tile<S: Simd, M: Modular, const ROWS: usize>(
    simd: S,
    factors: &[u64],
    panel: &[S::Vector],
    left: usize,
    right: usize,
) -> [Columns<S>; ROWS] {
    let (padded, mut sums) = (Shape::<S, M>::PADDED, Sums::<S, M, ROWS>::new(simd));
    assert!(left + Shape::<S, M>::TILE <= padded && right + Shape::<S, M>::TILE <= padded);
    for (index, term) in panel.chunks_exact(padded).enumerate() {
        sums.add(&factors[left * S::LANES..], index, &term[right..]);
    }
    sums.finish()
}

/// `target -= factors · rows` for one row of one tile, which has no use for packed rows.
#[inline(always)]
pub(super) fn sub_combination<S: Simd, M: Modular>(
    simd: S,
    modulus: &Modulus<M::Limbs>,
    target: &mut [M],
    factors: &[M],
    rows: &[&[M]],
) {
    let (mut packed, limbs) = (ArrayVec::<S::Vector, ROW_VECTORS>::new(), reduce::modulus_limbs::<S, M>(simd, modulus));
    let modulus = Divisor::<S, M>::new(modulus, limbs.as_ref().as_flattened());
    for (factors, rows) in factors.chunks(Shape::<S, M>::TERMS).zip(rows.chunks(Shape::<S, M>::TERMS)) {
        pack_factors(simd, &mut packed, MatRef::dense(factors, 1, factors.len()), modulus);
        let (packed, mut start) = (bytemuck::cast_slice(&packed), 0);
        // Short values leave registers for several vectors of columns, which share the factors.
        while const { Shape::<S, M>::ROWS >= if S::SPLITS_PRODUCTS { 6 } else { 4 } }
            && start + 3 * S::LANES <= target.len()
        {
            update_groups::<S, M, 3>(simd, &mut target[start..][..3 * S::LANES], packed, rows, start, modulus);
            start += 3 * S::LANES;
        }
        while start < target.len() {
            update_groups::<S, M, 1>(simd, &mut target[start..], packed, rows, start, modulus);
            start += S::LANES;
        }
    }
}

/// Updates the first vectors of `entries`, whose columns in `rows` begin at `start`.
#[inline(always)]
fn update_groups<S: Simd, M: Modular, const GROUPS: usize>(
    simd: S,
    entries: &mut [M],
    factors: &[u64],
    rows: &[&[M]],
    start: usize,
    modulus: Divisor<'_, S, M>,
) {
    let (mut sums, mut limbs) = ([Sums::<S, M, 1>::new(simd); GROUPS], [simd.splat(0); 7]);
    let width = entries.len().min(GROUPS * S::LANES);
    for (index, row) in rows.iter().enumerate() {
        let values = &row[start..start + width];
        // There are more rows than the processor can follow by itself.
        prefetch(values.as_ptr().wrapping_add(2 * GROUPS * S::LANES), GROUPS * S::LANES);
        unroll!(group in [0 1 2] below GROUPS => {
            limbs::load(simd, &values[group * S::LANES..], &mut limbs);
            sums[group].add(factors, index, &limbs);
        });
    }
    unroll!(group in [0 1 2] below GROUPS => {
        let entries = &mut entries[group * S::LANES..width.min((group + 1) * S::LANES)];
        reduce::add_reduced(simd, entries, &mut sums[group].finish()[0], modulus);
    });
}
