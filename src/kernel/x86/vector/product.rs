//! Packing, blocking and the inner loop.
//!
//! Nothing here uses a closure: it would be compiled without the instruction set.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::{Shape, Simd, limbs, reduce};
use crate::kernel::{Limbs, MatMut, MatRef, Modular};

/// Vectors of packed rows: a quarter of a 1 MB cache for a block, half a 32 KB one for a row.
const BLOCK_VECTORS: usize = 4096;
const ROW_VECTORS: usize = 256;
const FACTOR_VECTORS: usize = 768;

/// `target -= factors · rows`, on reduced values.
#[inline(always)]
pub(in crate::kernel::x86) fn sub_product<S: Simd, M: Modular>(
    simd: S,
    mut target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    let mut panels = ArrayVec::<S::Vector, BLOCK_VECTORS>::new();
    let mut packed = ArrayVec::<S::Vector, FACTOR_VECTORS>::new();
    let (height, width) = (target.rows(), target.columns());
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
                    while row + $height <= height {
                        // A single row keeps its factors from block to block.
                        if height > 1 || start == 0 {
                            pack_factors(simd, &mut packed, factors.block(row..row + $height, 0..rows.len()));
                        }
                        let strip = target.reborrow().block(row..row + $height, columns.clone());
                        update_strip::<S, M, $height>(simd, strip, bytemuck::cast_slice(&packed), &panels, rows.len());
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
            limbs::load(simd, &row[start..end], &mut limbs[..Shape::<S, M>::LIMBS]);
            panels.try_extend_from_slice(limbs).expect("the block is sized to the buffer");
        }
        start = end;
    }
}

/// Orders the negated limbs by group of terms, then row, then limb, a term to a lane.
#[inline(always)]
fn pack_factors<S: Simd, M: Modular>(
    simd: S,
    packed: &mut ArrayVec<S::Vector, FACTOR_VECTORS>,
    factors: MatRef<'_, M>,
) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let limbs = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::PADDED];
    packed.clear();
    let mut start = 0;
    while start < factors.columns() {
        let end = factors.columns().min(start + S::LANES);
        for row in 0..factors.rows() {
            limbs::load(simd, &factors.row(row)[start..end], &mut limbs[..Shape::<S, M>::LIMBS]);
            limbs::negate::<S, M>(simd, &mut limbs[..Shape::<S, M>::LIMBS]);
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
) {
    let (padded, tile) = (Shape::<S, M>::PADDED, Shape::<S, M>::TILE);
    let mut start = 0;
    while start < strip.columns() {
        let panel = &panels[start / S::LANES * terms * padded..][..terms * padded];
        let columns = start..strip.columns().min(start + S::LANES);
        start = columns.end;
        if padded == tile {
            let mut sums = multiply_tile::<S, M, ROWS>(simd, factors, panel, 0, 0);
            for (row, sum) in sums.iter_mut().enumerate() {
                let mut copy = *sum;
                reduce::add_reduced(simd, &mut strip.row_mut(row)[columns.clone()], &mut copy);
            }
            continue;
        }
        let mut buffer = M::Limbs::per_word([simd.splat(0); 6]);
        let sum = buffer.as_mut().as_flattened_mut();
        for left in (0..padded).step_by(tile) {
            // Modulo a power of two the upper half of the product is not needed.
            let reach = if M::MODULUS.is_binary { padded - left } else { padded };
            for right in (0..reach).step_by(tile) {
                let [part] = multiply_tile::<S, M, 1>(simd, factors, panel, left, right);
                for (column, &piece) in sum[left + right..][..2 * tile].iter_mut().zip(&part) {
                    *column = simd.add(*column, piece);
                }
            }
        }
        reduce::add_reduced(simd, &mut strip.row_mut(0)[columns], sum);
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
) -> [[S::Vector; 18]; ROWS] {
    let (padded, tile) = (Shape::<S, M>::PADDED, Shape::<S, M>::TILE);
    assert!(left + tile <= padded && right + tile <= padded);
    // The columns that can matter, where one tile is the whole product.
    let columns = match (padded == tile, M::MODULUS.is_binary) {
        (false, _) => 2 * tile,
        (true, true) => tile,
        (true, false) => (2 * M::MODULUS.bits).div_ceil(S::LIMB_BITS) as usize,
    };
    // A lone row would wait on its own sums, so its high parts get registers of their own.
    let mut lows = [[simd.splat(0); 18]; ROWS];
    let mut highs = [simd.splat(0); 18];
    for (factors, terms) in factors.chunks_exact(ROWS * padded * S::LANES).zip(panel.chunks(S::LANES * padded)) {
        for (lane, term) in terms.chunks_exact(padded).enumerate() {
            for (row, sum) in lows.iter_mut().enumerate() {
                for i in 0..tile {
                    let factor = simd.splat(factors[(row * padded + left + i) * S::LANES + lane % S::LANES]);
                    for j in 0..tile {
                        if i + j < columns {
                            sum[i + j] = simd.add_low(sum[i + j], factor, term[right + j]);
                        }
                        if i + j + 1 < columns {
                            let high = if ROWS == 1 { &mut highs[i + j + 1] } else { &mut sum[i + j + 1] };
                            *high = simd.add_high(*high, factor, term[right + j]);
                        }
                    }
                }
            }
        }
    }
    for (low, &high) in lows[0][..columns].iter_mut().zip(&highs) {
        *low = simd.add(*low, high);
    }
    lows
}
