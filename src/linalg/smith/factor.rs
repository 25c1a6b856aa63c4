//! LU factorization with pivots of least valuation, by block products.
//!
//! All unit pivots are eliminated, a panel at a time; what is left is divided by the power of π
//! that it shares, and the search goes on one level up.

use arrayvec::ArrayVec;

use super::Summary;
use crate::linalg::product::{assign_multiple, sub_combination, sub_product_on};
use crate::linalg::threads::{Threads, join};
use crate::linalg::{MatMut, MatRef, Workspace, WorkspaceSize};
use crate::{CdvrElement, Error, TruncatedRing};

const TALL: usize = 160;
const WIDEST_PANEL: usize = 32;

/// Pivots between two block products. Inside a panel, work is done a row at a time, which is slower;
/// each block product pays one reduction an entry.
const fn panel_width(rows: usize) -> usize {
    match rows {
        0..=24 => rows,
        25..=TALL => 16,
        _ => WIDEST_PANEL,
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
    /// The rows before this one get their columns of L as the pivots are found.
    window: usize,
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
        window: rows,
        is_odd_permutation: false,
    };
    let mut level = 0;
    while level < summary.digits {
        let first = state.rank;
        state.candidates = rows;
        Threads::for_rows::<K::Ring>(rows, panel_width(rows) * columns).run(|| {
            while state.has_candidates() {
                state.eliminate_panel();
            }
        });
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
        // In a tall matrix the rows below the panel are left to one job, which threads can share.
        self.window = if rows > TALL { self.candidates.min(first + panel_width(rows)) } else { rows };
        let last = self.window.min(self.candidates);
        let mut untried = last;
        while self.rank < untried.min(columns).min(first + panel_width(rows)) {
            match self.find_unit(first) {
                Some(column) => self.accept_pivot(first, column),
                None => {
                    untried -= 1;
                    self.swap_rows(self.rank - first, self.rank, untried);
                }
            }
        }
        let (above, below) = self.matrix.reborrow().split(self.rank);
        let upper = above.view().block(first..self.rank, first..columns);
        let threads = Threads::for_rows::<R>(rows - self.rank, upper.rows() * upper.columns());
        update_rows(
            threads,
            below.block(0..rows - self.rank, first..columns),
            self.window - self.rank,
            upper,
            self.panel,
        );
        for row in (untried..last).rev() {
            self.candidates -= 1;
            self.swap_rows(0, row, self.candidates);
        }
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
        let (above, below) = self.matrix.reborrow().split(rank + 1);
        let upper = above.view().block(first..rank, first..rank + 1);
        let panel = MatMut::dense(self.panel, rank + 1 - first, rows).block(0..rank + 1 - first, rank + 1..self.window);
        solve_column(below.block(0..self.window - rank - 1, first..rank + 1), upper, panel);
        self.rank += 1;
    }

    /// Also swaps their entries in the first columns of the panel.
    fn swap_rows(&mut self, panel_columns: usize, upper: usize, lower: usize) {
        self.matrix.swap_rows(upper, lower);
        MatMut::dense(self.panel, panel_columns, self.matrix.rows()).swap_columns(upper, lower);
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

/// Turns the last column of `block` into one of L, given the earlier ones as the rows of `panel`.
fn solve_column<R: TruncatedRing>(mut block: MatMut<'_, R>, upper: MatRef<'_, R>, panel: MatMut<'_, R>) {
    let column = upper.rows();
    let (earlier, mut current) = panel.split(column);
    let (current, mut factors) = (current.row_mut(0), ArrayVec::<R, WIDEST_PANEL>::new());
    factors.extend((0..column).map(|row| upper[(row, column)]));
    current.iter_mut().enumerate().for_each(|(row, slot)| *slot = block[(row, column)]);
    sub_combination(current, &factors, earlier.view());
    current.iter().enumerate().for_each(|(row, &entry)| block[(row, column)] = entry);
}

/// Eliminates a panel's rows of U from `block`, whose first `solved` rows have their part of L.
fn update_rows<R: TruncatedRing>(
    threads: Threads,
    mut block: MatMut<'_, R>,
    solved: usize,
    upper: MatRef<'_, R>,
    scratch: &mut [R],
) {
    let (rows, pivots, columns) = (block.rows(), upper.rows(), upper.columns());
    if let Some((middle, threads)) = threads.split(rows) {
        let ((above, below), scratch) = (block.split(middle), scratch.split_at_mut(middle * pivots));
        return join(
            || update_rows(threads[0], above, solved.min(middle), upper, scratch.0),
            || update_rows(threads[1], below, solved.saturating_sub(middle), upper, scratch.1),
        );
    }
    for column in (0..pivots).filter(|_| solved < rows) {
        let panel = MatMut::dense(scratch, column + 1, rows - solved);
        solve_column(block.reborrow().block(solved..rows, 0..column + 1), upper.block(0..column, 0..column + 1), panel);
    }
    let mut multipliers = MatMut::dense(scratch, rows, pivots);
    (0..rows).for_each(|row| multipliers.row_mut(row).copy_from_slice(&block.view().row(row)[..pivots]));
    sub_product_on(
        threads,
        block.block(0..rows, pivots..columns),
        multipliers.view(),
        upper.block(0..pivots, pivots..columns),
    );
}
