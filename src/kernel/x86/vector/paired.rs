//! The block product with half the multiplications, by Winograd's pairing of terms.
//!
//! a·b + a'·b' = (a + b')·(a' + b) − a·a' − b·b', where a·a' serves a whole row of the target and
//! b·b' a whole column. This holds for each column of limbs, so sums may wrap on the way. A limb
//! needs one spare bit.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::{BLOCK_VECTORS, FACTOR_VECTORS, Shape, Simd, limbs, reduce, unroll};
use crate::kernel::{Limbs, MatMut, MatRef, Modular};

/// Past this, a block holds too few columns to pay for Σ a·a'.
pub(super) const MOST_LIMBS: usize = 20;

/// Terms between two reductions.
const TERMS: usize = 64;

/// The columns of a whole product, and room for its reduction.
type Wide<S, M> = <<M as Modular>::Limbs as Limbs>::PerWord<[<S as Simd>::Vector; 6]>;

/// `target -= factors · rows`, on reduced values.
#[inline(always)]
pub(super) fn sub_product<S: Simd, M: Modular>(
    simd: S,
    mut target: MatMut<'_, M>,
    factors: MatRef<'_, M>,
    rows: &[&[M]],
) {
    let mut panels = ArrayVec::<S::Vector, BLOCK_VECTORS>::new();
    let mut packed = ArrayVec::<S::Vector, FACTOR_VECTORS>::new();
    let (modulus, pair) = (reduce::modulus_limbs::<S, M>(simd), 2 * Shape::<S, M>::PADDED);
    for (chunk, rows) in rows.chunks(TERMS).enumerate() {
        let first_term = chunk * TERMS;
        let pairs = rows.len().div_ceil(2 * S::LANES) * S::LANES;
        let factor_vectors = pairs / S::LANES * pair;
        let block_width = BLOCK_VECTORS / ((pairs + 1) * pair) * S::LANES;
        for start in (0..target.columns()).step_by(block_width) {
            let columns = start..target.columns().min(start + block_width);
            pack_panels(simd, &mut panels, rows, columns.clone());
            let strip_height = FACTOR_VECTORS / (factor_vectors + pair);
            for top in (0..target.rows()).step_by(strip_height) {
                let strip = top..target.rows().min(top + strip_height);
                pack_strip(simd, &mut packed, factors.block(strip.clone(), first_term..first_term + rows.len()));
                // One panel stays in the first cache for the whole strip.
                for (first, panel) in columns.clone().step_by(S::LANES).zip(panels.chunks_exact((pairs + 1) * pair)) {
                    let (panel, column_excess) = panel.split_at(pairs * pair);
                    for (row, factors) in strip.clone().zip(packed.chunks_exact(factor_vectors + pair)) {
                        let (factors, row_excess) = factors.split_at(factor_vectors);
                        let mut sum = M::Limbs::per_word([simd.splat(0); 6]);
                        let sum = sum.as_mut().as_flattened_mut();
                        for index in 0..pair {
                            sum[index] = simd.subtract(row_excess[index], column_excess[index]);
                        }
                        add_pairs::<S, M>(simd, sum, bytemuck::cast_slice(factors), panel);
                        let entries = &mut target.row_mut(row)[first..columns.end.min(first + S::LANES)];
                        reduce::add_reduced(simd, entries, sum, modulus.as_ref().as_flattened());
                    }
                }
            }
        }
    }
}

/// For each group of columns: the limbs of terms k and k + `LANES` side by side, and then Σ b·b'.
#[inline(always)]
fn pack_panels<S: Simd, M: Modular>(
    simd: S,
    panels: &mut ArrayVec<S::Vector, BLOCK_VECTORS>,
    rows: &[&[M]],
    columns: Range<usize>,
) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let limbs = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::PADDED];
    panels.clear();
    for start in columns.clone().step_by(S::LANES) {
        let (first, end) = (panels.len(), columns.end.min(start + S::LANES));
        for rows in rows.chunks(2 * S::LANES) {
            for slot in 0..2 * S::LANES {
                let values = rows.get(slot / 2 + slot % 2 * S::LANES).map_or(&[][..], |row| &row[start..end]);
                limbs::load(simd, values, limbs);
                panels.try_extend_from_slice(limbs).expect("the block is sized to the buffer");
            }
        }
        let excess = own_products::<S, M>(simd, &panels[first..]);
        let excess = &excess.as_ref().as_flattened()[..2 * Shape::<S, M>::PADDED];
        panels.try_extend_from_slice(excess).expect("the block is sized to the buffer");
    }
}

/// For each row: the limbs of its negated factors, a term to a lane, and then −Σ a·a' in every lane.
#[inline(always)]
fn pack_strip<S: Simd, M: Modular>(simd: S, packed: &mut ArrayVec<S::Vector, FACTOR_VECTORS>, factors: MatRef<'_, M>) {
    let mut buffer = M::Limbs::per_word([simd.splat(0); 3]);
    let limbs = &mut buffer.as_mut().as_flattened_mut()[..Shape::<S, M>::PADDED];
    packed.clear();
    for row in 0..factors.rows() {
        let (first, mut groups) = (packed.len(), factors.row(row).chunks(S::LANES));
        for _ in 0..groups.len().next_multiple_of(2) {
            limbs::load(simd, groups.next().unwrap_or(&[]), limbs);
            limbs::negate::<S, M>(simd, limbs);
            packed.try_extend_from_slice(limbs).expect("the strip is sized to the buffer");
        }
        let excess = own_products::<S, M>(simd, &packed[first..]);
        for column in &excess.as_ref().as_flattened()[..2 * Shape::<S, M>::PADDED] {
            let lanes: &[u64] = bytemuck::cast_slice(core::slice::from_ref(column));
            packed.push(simd.splat(lanes.iter().fold(0, |total, &lane| total.wrapping_sub(lane))));
        }
    }
}

/// The sum of the products within each pair.
#[inline(always)]
fn own_products<S: Simd, M: Modular>(simd: S, pairs: &[S::Vector]) -> Wide<S, M> {
    let mut sum = M::Limbs::per_word([simd.splat(0); 6]);
    add_pairs::<S, M>(simd, sum.as_mut().as_flattened_mut(), &[], pairs);
    sum
}

/// Adds Σ (a + b')·(a' + b) to the columns of `sum`. With no `factors`, every a is zero.
#[inline(never)]
fn add_pairs<S: Simd, M: Modular>(simd: S, sum: &mut [S::Vector], factors: &[u64], panel: &[S::Vector]) {
    let (padded, tile) = (Shape::<S, M>::PADDED, Shape::<S, M>::TILE);
    simd.run(
        #[inline(always)]
        || {
            if const { !Shape::<S, M>::IS_ONE_TILE } {
                for right in (0..padded).step_by(tile) {
                    let reach = if M::MODULUS.is_binary { padded - right } else { padded };
                    for left in (0..reach).step_by(tile) {
                        add_tile::<S, M, 7>(simd, sum, factors, panel, left, right);
                    }
                }
            } else if const { M::MODULUS.is_binary || Shape::<S, M>::TILE <= 5 } {
                add_tile::<S, M, 7>(simd, sum, factors, panel, 0, 0);
            } else {
                // The sums and one operand would not fit the registers together.
                add_tile::<S, M, 3>(simd, sum, factors, panel, 0, 0);
                add_tile::<S, M, 4>(simd, sum, factors, panel, 0, 3);
            }
        },
    );
}

/// The part of [`add_pairs`] for a tile of limbs from `left` on, by at most `WIDTH` from `right` on.
#[inline(always)]
fn add_tile<S: Simd, M: Modular, const WIDTH: usize>(
    simd: S,
    sum: &mut [S::Vector],
    factors: &[u64],
    panel: &[S::Vector],
    left: usize,
    right: usize,
) {
    let (padded, tile, zero) = (Shape::<S, M>::PADDED, Shape::<S, M>::TILE, simd.splat(0));
    let width = WIDTH.min(if Shape::<S, M>::IS_ONE_TILE { tile - right } else { tile });
    let columns = if Shape::<S, M>::IS_ONE_TILE && M::MODULUS.is_binary { tile } else { tile + width - 1 };
    assert!(left + tile <= padded && right + width <= padded);
    let (sum, mut sums, mut others) = (&mut sum[left + right..][..columns], [zero; 13], [zero; 7]);
    unroll!(column in [0 1 2 3 4 5 6 7 8 9] below 10 => if column < columns { sums[column] = sum[column] });
    let (mut factors, step) = if factors.is_empty() { (&ZEROS[..], 0) } else { (factors, 2 * padded * S::LANES) };
    // A row's own products can end in a short group.
    for pairs in panel.chunks(2 * padded * S::LANES) {
        let group = &factors[..2 * padded * S::LANES];
        for (lane, pair) in (0..S::LANES).zip(pairs.chunks_exact(2 * padded)) {
            unroll!(j in [0 1 2 3 4 5 6] below WIDTH => if j < width {
                others[j] = simd.add(simd.splat(group[(padded + right + j) * S::LANES + lane]), pair[right + j]);
            });
            unroll!(i in [0 1 2 3 4 5 6] below Shape::<S, M>::TILE => {
                let limb = simd.add(simd.splat(group[(left + i) * S::LANES + lane]), pair[padded + left + i]);
                unroll!(j in [0 1 2 3 4 5 6] below WIDTH => if j < width && i + j < columns {
                    sums[i + j] = simd.add_low(sums[i + j], limb, others[j]);
                });
            });
        }
        factors = &factors[step..];
    }
    unroll!(column in [0 1 2 3 4 5 6 7 8 9] below 10 => if column < columns { sum[column] = sums[column] });
}

/// Enough for a pair of the widest factors.
static ZEROS: [u64; 2 * MOST_LIMBS * 8] = [0; _];
