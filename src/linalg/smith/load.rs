//! From a matrix of balls to one over the ring, with one precision.

use core::ops::Range;

use super::Summary;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::kernel::MatMut;
use crate::linalg::threads::Threads;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scaling {
    None,
    /// Each column, and then each row, is scaled until its least precise entry is O(1).
    /// If that costs a square matrix digits, the scales of a [transversal](super::transversal) are tried.
    Balanced,
}

/// What a first look at the entries shows.
pub(super) struct Survey {
    /// Whether they differ in absolute precision.
    pub(super) is_uneven: bool,
    pub(super) has_exact_zero: bool,
}

/// Fills `matrix` and the scales of its rows, then columns. `scratch` is as long as `scales`.
pub(super) fn load<K: CdvrElement, I: Iterator<Item = K>>(
    matrix: &mut MatMut<'_, K::Ring>,
    entries: &(impl Fn(usize) -> I + Sync),
    scaling: Scaling,
    scales: &mut [i32],
    scratch: &mut [i32],
) -> (Summary, Survey) {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let (row_scales, column_scales) = scales.split_at_mut(rows);
    let floors = &mut scratch[..columns];
    column_scales.fill(EXACT);
    floors.fill(EXACT);
    let mut highest = -EXACT;
    for row in 0..rows {
        for (entry, (ceiling, floor)) in entries(row).zip(column_scales.iter_mut().zip(floors.iter_mut())) {
            highest = highest.max(entry.ceiling());
            (*ceiling, *floor) = (entry.ceiling().min(*ceiling), entry.floor().min(*floor));
        }
    }
    let is_uneven = column_scales.iter().any(|&ceiling| ceiling < highest);
    let is_zero_row = |row| highest == EXACT && entries(row).all(|entry| entry.is_exact_zero());
    let has_dependent_columns = column_scales.contains(&EXACT) || rows == columns && (0..rows).any(is_zero_row);
    let (mut shift, mut precision) = (EXACT, 0);
    if scaling == Scaling::Balanced && is_uneven {
        // A column of exact zeros is as precise as any other.
        let best = column_scales.iter().copied().filter(|&scale| scale < EXACT).max().unwrap_or(0);
        column_scales.iter_mut().for_each(|scale| *scale = best.min(*scale));
        for (row, row_scale) in row_scales.iter_mut().enumerate() {
            let (mut ceiling, mut floor) = (i32::MAX, i32::MAX);
            for (entry, scale) in entries(row).zip(&*column_scales) {
                if !entry.is_exact_zero() {
                    (ceiling, floor) = (ceiling.min(entry.ceiling() - scale), floor.min(entry.floor() - scale));
                }
            }
            (*row_scale, shift) = if ceiling == i32::MAX { (0, shift) } else { (ceiling, shift.min(floor - ceiling)) };
        }
    } else {
        precision = column_scales.iter().copied().min().unwrap_or(EXACT);
        shift = floors.iter().copied().min().unwrap_or(EXACT);
        row_scales.fill(0);
        column_scales.fill(0);
    }
    if shift == EXACT {
        (shift, precision) = (0, K::capacity() as i32);
    }
    let summary = Summary { has_dependent_columns, ..fill(matrix, entries, scales, shift, precision) };
    (summary, Survey { is_uneven, has_exact_zero: highest == EXACT })
}

/// Fills `matrix` for scales that make every entry integral.
pub(super) fn load_scaled<K: CdvrElement, I: Iterator<Item = K>>(
    matrix: &mut MatMut<'_, K::Ring>,
    entries: &(impl Fn(usize) -> I + Sync),
    scales: &[i32],
) -> Summary {
    let (row_scales, column_scales) = scales.split_at(matrix.rows());
    let mut precision = K::capacity() as i32;
    for (row, row_scale) in row_scales.iter().enumerate() {
        let ceilings = entries(row).zip(column_scales).map(|(entry, scale)| entry.ceiling() - row_scale - scale);
        precision = ceilings.fold(precision, i32::min);
    }
    fill(matrix, entries, scales, 0, precision)
}

fn fill<K: CdvrElement, I: Iterator<Item = K>>(
    matrix: &mut MatMut<'_, K::Ring>,
    entries: &(impl Fn(usize) -> I + Sync),
    scales: &[i32],
    shift: i32,
    precision: i32,
) -> Summary {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let (row_scales, column_scales) = scales.split_at(rows);
    let fill = |(mut part, rows): (MatMut<'_, K::Ring>, Range<usize>)| {
        for (offset, row) in rows.enumerate() {
            for ((slot, entry), scale) in part.row_mut(offset).iter_mut().zip(entries(row)).zip(column_scales) {
                *slot = entry.at_scale(shift + row_scales[row] + scale);
            }
        }
    };
    let (threads, mut rest) = (Threads::for_lines::<K::Ring>(rows, 8 * columns), matrix.reborrow());
    threads.share(threads.parts(0..rows).map(|rows| (rest.split_off(rows.len()), rows)), fill, |()| ());
    let digits = (precision - shift) as u32;
    Summary {
        rows,
        columns,
        shift,
        digits,
        rank: 0,
        exhausted: digits,
        is_odd_permutation: false,
        has_dependent_columns: false,
    }
}
