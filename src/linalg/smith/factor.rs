//! LU factorization with pivots of least valuation, by block products.
//!
//! All unit pivots are eliminated, a panel at a time; what is left is divided by the power of π
//! that it shares, and the search goes on one level up.

use core::ops::Range;

use super::Summary;
use super::panel::{Panel, PivotSearch, WIDEST_PANEL, solve_column};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::product::sub_product;
use crate::linalg::threads::Threads;
use crate::linalg::{MatMut, MatRef, Workspace, WorkspaceSize};
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;
use crate::thresholds::{NARROW_PANEL_ROWS, ONE_PANEL_ROWS};

const PANELS_PER_REPORT: usize = 2;

/// Pivots between two block products. Inside a panel, work is done a row at a time, which is slower;
/// each block product costs one reduction an entry.
const fn panel_width(rows: usize) -> usize {
    match rows {
        _ if rows <= ONE_PANEL_ROWS => rows,
        _ if rows <= NARROW_PANEL_ROWS => 16,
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
    /// A panel's width for each row.
    scratch: &'a mut [R],
    line: &'a mut [R],
    rank: usize,
    /// The rows from here on have no unit at this level.
    candidates: usize,
    is_odd_permutation: bool,
}

/// Some rows below a panel, for one thread to update.
struct Update<'a, R> {
    part: MatMut<'a, R>,
    /// So many first rows have their part of L already.
    solved: usize,
    scratch: &'a mut [R],
    /// The search for the next panel, if that lies in these rows.
    search: Option<PivotSearch<'a, R>>,
}

pub(super) fn factor<K: CdvrElement>(
    matrix: MatMut<'_, K::Ring>,
    inverse_pivots: &mut [K::Ring],
    levels: &mut [u32],
    orders: &mut [u32],
    summary: &mut Summary,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
) -> Result<(), Error> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let (row_order, column_order) = orders.split_at_mut(rows);
    for order in [&mut *row_order, &mut *column_order] {
        order.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    }
    let (scratch, line) = (workspace.elements(rows * panel_width(rows))?, workspace.elements(columns)?);
    let mut state = Elimination {
        matrix,
        inverse_pivots,
        row_order,
        column_order,
        scratch,
        line,
        rank: 0,
        candidates: rows,
        is_odd_permutation: false,
    };
    let mut level = 0;
    while level < summary.digits {
        let first = state.rank;
        state.candidates = rows;
        let (threads, mut next) = (Threads::for_lines::<K::Ring>(rows, panel_width(rows) * columns), None);
        while next.is_some() || state.has_candidates() {
            monitor.report(Stage::Elimination, state.rank, rows.min(columns))?;
            threads.run(|| next = state.eliminate_units(next.take()));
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

    /// Eliminates a few panels, from one that may be found already, and returns the next if it is.
    fn eliminate_units(&mut self, mut next: Option<Panel>) -> Option<Panel> {
        for _ in 0..PANELS_PER_REPORT {
            next =
                next.or_else(|| self.has_candidates().then(|| self.search())).and_then(|panel| self.eliminate(&panel));
        }
        next
    }

    /// In a tall matrix the rows below a panel are left to jobs that threads can share.
    fn window(&self) -> Range<usize> {
        let rows = self.matrix.rows();
        self.rank..if rows > NARROW_PANEL_ROWS { self.candidates.min(self.rank + panel_width(rows)) } else { rows }
    }

    /// The next search, and the memory that it does not hold.
    fn prepare_search(&mut self) -> (PivotSearch<'_, R>, MatMut<'_, R>, &mut [R]) {
        let search = PivotSearch {
            inverse_pivots: &mut self.inverse_pivots[self.rank..],
            row_order: &mut self.row_order[self.rank..],
            line: self.line,
            first: self.rank,
            candidates: self.candidates - self.rank,
            width: panel_width(self.matrix.rows()),
        };
        (search, self.matrix.reborrow(), self.scratch)
    }

    fn search(&mut self) -> Panel {
        let (window, columns) = (self.window(), self.matrix.columns());
        let (search, matrix, scratch) = self.prepare_search();
        search.run(matrix.block(window, 0..columns), scratch)
    }

    /// Updates the other rows. With threads, one of them goes on to find the next panel meanwhile.
    fn eliminate(&mut self, panel: &Panel) -> Option<Panel> {
        let (rows, columns, first) = (self.matrix.rows(), self.matrix.columns(), self.rank);
        let (rank, solved) = (first + panel.columns.len(), first + panel.height);
        panel.swap_columns(first, self.matrix.reborrow().block(0..first, 0..columns));
        panel.swap_columns(first, MatMut::dense(self.column_order, 1, columns));
        (self.rank, self.is_odd_permutation) = (rank, self.is_odd_permutation ^ panel.is_odd_permutation);

        let threads = Threads::for_lines::<R>(rows - rank, (rank - first) * (columns - first));
        let looks_ahead = threads.are_several() && solved == rank && self.has_candidates();
        let window = looks_ahead.then(|| self.window());
        let parts = window.clone().into_iter().chain(threads.parts(window.map_or(rank, |window| window.end)..rows));
        let (search, matrix, mut scratch) = self.prepare_search();
        let ((above, mut below), mut search) = (matrix.split(rank), Some(search).filter(|_| looks_ahead));
        let jobs = parts.filter_map(|part| {
            let scratch = scratch.split_off_mut(..part.len() * panel_width(rows))?;
            let solved = solved.clamp(part.start, part.end) - part.start;
            Some(Update { part: below.split_off(part.len()), solved, scratch, search: search.take() })
        });
        let (upper, mut next) = (above.view().block(first..rank, first..columns), None);
        let update = |Update { mut part, solved, scratch, search }: Update<'_, R>| {
            let height = part.rows();
            panel.swap_columns(first, part.reborrow().block(solved..height, 0..columns));
            update_rows(part.reborrow().block(0..height, first..columns), solved, upper, scratch);
            Some(search?.run(part, scratch))
        };
        threads.share(jobs, update, |found| next = found.or(next.take()));

        for row in panel.barren.clone().rev().map(|row| first + row) {
            self.candidates -= 1;
            self.matrix.swap_rows(row, self.candidates);
            self.row_order.swap(row, self.candidates);
            self.is_odd_permutation ^= row != self.candidates;
        }
        next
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

/// Eliminates a panel's rows of U from `block`, whose first `solved` rows have their part of L.
fn update_rows<R: TruncatedRing>(mut block: MatMut<'_, R>, solved: usize, upper: MatRef<'_, R>, scratch: &mut [R]) {
    let (rows, pivots, columns) = (block.rows(), upper.rows(), upper.columns());
    for column in (0..pivots).filter(|_| solved < rows) {
        let panel = MatMut::dense(scratch, column + 1, rows - solved);
        solve_column(block.reborrow().block(solved..rows, 0..column + 1), upper.block(0..column, 0..column + 1), panel);
    }
    let mut multipliers = MatMut::dense(scratch, rows, pivots);
    (0..rows).for_each(|row| multipliers.row_mut(row).copy_from_slice(&block.view().row(row)[..pivots]));
    sub_product(block.block(0..rows, pivots..columns), multipliers.view(), upper.block(0..pivots, pivots..columns));
}
