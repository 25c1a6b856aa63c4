//! LU factorization with pivots of least valuation, by block products.
//!
//! All unit pivots are eliminated, a panel at a time; what is left is divided by the power of π
//! that it shares, and the search goes on one level up.

use super::Summary;
use crate::linalg::product::{assign_multiple, sub_combination, sub_product};
use crate::linalg::{MatMut, MatRef, Workspace, WorkspaceSize};
use crate::{CdvrElement, Error, TruncatedRing};

/// Pivots between two block products. Inside a panel, work is done a row at a time, which is slower;
/// each block product pays one reduction an entry.
const fn panel_width(rows: usize) -> usize {
    match rows {
        0..=24 => rows,
        25..=160 => 16,
        _ => 32,
    }
}

pub(super) const fn workspace(rows: usize, columns: usize) -> WorkspaceSize {
    WorkspaceSize::lines(rows, panel_width(rows), 0).and(WorkspaceSize::lines(1, columns, 0))
}

struct Elimination<'a, R> {
    matrix: MatMut<'a, R>,
    inverse_pivots: &'a mut [R],
    row_order: &'a mut [u32],
    column_order: &'a mut [u32],
    /// The panel's columns of L, transposed so that the kernel can combine them.
    panel: &'a mut [R],
    line: &'a mut [R],
    rank: usize,
    /// The rows from here on have no unit at this level.
    candidates: usize,
    is_odd_permutation: bool,
}

pub(super) fn factor<K: CdvrElement>(
    matrix: MatMut<'_, K::Ring>,
    inverse_pivots: &mut [K::Ring],
    levels: &mut [u32],
    orders: &mut [u32],
    summary: &mut Summary,
    mut workspace: Workspace<'_, K>,
) -> Result<(), Error> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let (row_order, column_order) = orders.split_at_mut(rows);
    for order in [&mut *row_order, &mut *column_order] {
        order.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    }
    let (panel, line) = (workspace.elements(rows * panel_width(rows))?, workspace.elements(columns)?);
    let mut state = Elimination {
        matrix,
        inverse_pivots,
        row_order,
        column_order,
        panel,
        line,
        rank: 0,
        candidates: rows,
        is_odd_permutation: false,
    };
    let mut level = 0;
    while level < summary.digits {
        let first = state.rank;
        state.candidates = rows;
        while state.has_candidates() {
            state.eliminate_panel();
        }
        levels[first..state.rank].fill(level);
        match state.divide_remainder(summary.digits - level) {
            // Neither a unit nor a multiple of π: the ring has dropped digits.
            0 => break,
            places => level += places,
        }
    }
    (summary.rank, summary.exhausted, summary.is_odd_permutation) = (state.rank, level, state.is_odd_permutation);
    Ok(())
}

impl<R: TruncatedRing> Elimination<'_, R> {
    fn has_candidates(&self) -> bool {
        self.rank < self.candidates.min(self.matrix.columns())
    }

    fn eliminate_panel(&mut self) {
        let (rows, columns, first) = (self.matrix.rows(), self.matrix.columns(), self.rank);
        while self.has_candidates() && self.rank < first + panel_width(rows) {
            match self.find_unit(first) {
                Some(column) => self.accept_pivot(first, column),
                None => {
                    self.candidates -= 1;
                    self.swap_rows(first, self.rank, self.candidates);
                }
            }
        }
        let rank = self.rank;
        let mut multipliers = MatMut::dense(self.panel, rows - rank, rank - first);
        let (above, below) = self.matrix.reborrow().split(rank);
        (0..rows - rank).for_each(|row| multipliers.row_mut(row).copy_from_slice(&below.view().row(row)[first..rank]));
        sub_product(
            below.block(0..rows - rank, rank..columns),
            multipliers.view(),
            above.view().block(first..rank, rank..columns),
        );
    }

    /// Brings a copy of the next row up to date with the panel, and looks in it for a unit.
    fn find_unit(&mut self, first: usize) -> Option<usize> {
        let (matrix, rank) = (self.matrix.view(), self.rank);
        let line = &mut self.line[rank..];
        line.copy_from_slice(&matrix.row(rank)[rank..]);
        sub_combination(line, &matrix.row(rank)[first..rank], matrix.block(first..rank, rank..matrix.columns()));
        line.iter().position(|entry| entry.valuation() == 0 && entry.known_digits() > 0).map(|offset| rank + offset)
    }

    fn accept_pivot(&mut self, first: usize, column: usize) {
        let (rows, rank) = (self.matrix.rows(), self.rank);
        self.matrix.swap_columns(rank, column);
        self.line.swap(rank, column);
        self.column_order.swap(rank, column);
        self.is_odd_permutation ^= rank != column;

        self.inverse_pivots[rank] = self.line[rank].invert_unit();
        self.matrix[(rank, rank)] = self.line[rank];
        assign_multiple(&mut self.matrix.row_mut(rank)[rank + 1..], self.inverse_pivots[rank], &self.line[rank + 1..]);

        // The pivot's column below the diagonal, brought up to date with the panel.
        let (earlier, current) = self.panel.split_at_mut((rank - first) * rows);
        let (current, factors) = (&mut current[rank + 1..rows], &mut self.line[first..rank]);
        current.iter_mut().zip(rank + 1..).for_each(|(slot, row)| *slot = self.matrix[(row, rank)]);
        factors.iter_mut().zip(first..).for_each(|(slot, row)| *slot = self.matrix[(row, rank)]);
        sub_combination(
            current,
            factors,
            MatRef::dense(earlier, rank - first, rows).block(0..rank - first, rank + 1..rows),
        );
        current.iter().zip(rank + 1..).for_each(|(&entry, row)| self.matrix[(row, rank)] = entry);
        self.rank += 1;
    }

    fn swap_rows(&mut self, first: usize, upper: usize, lower: usize) {
        self.matrix.swap_rows(upper, lower);
        MatMut::dense(self.panel, self.rank - first, self.matrix.rows()).swap_columns(upper, lower);
        self.row_order.swap(upper, lower);
        self.is_odd_permutation ^= upper != lower;
    }

    /// Takes the common power of π, up to `limit`, out of the block that is left.
    fn divide_remainder(&mut self, limit: u32) -> u32 {
        let (rank, rows) = (self.rank, self.rank..self.matrix.rows());
        let entries = rows.clone().flat_map(|row| &self.matrix.view().row(row)[rank..]);
        let places = entries.map(R::valuation).fold(limit, u32::min);
        if places < limit {
            rows.for_each(|row| {
                self.matrix.row_mut(row)[rank..].iter_mut().for_each(|entry| *entry = entry.shift_down(places))
            });
        }
        places
    }
}
