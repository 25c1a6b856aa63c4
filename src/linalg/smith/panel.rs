//! The search for a panel's unit pivots, in a window of rows.
//!
//! It touches no other row, so it can run while those are still getting the previous panel's update.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::linalg::product::{assign_multiple, sub_combination};
use crate::linalg::{MatMut, MatRef};
use crate::ring::TruncatedRing;

pub(super) const WIDEST_PANEL: usize = 32;

/// What a search has found. Rows count from the top of its window.
#[derive(Default)]
pub(super) struct Panel {
    /// For each pivot, the column that changed places with its own. Only the window has done so yet.
    pub(super) columns: ArrayVec<u32, WIDEST_PANEL>,
    /// The window's rows, which have their part of L.
    pub(super) height: usize,
    /// The rows with no unit.
    pub(super) barren: Range<usize>,
    pub(super) is_odd_permutation: bool,
}

impl Panel {
    /// Makes the exchanges of columns in other rows. The first pivot is in column `first`.
    pub(super) fn swap_columns<T>(&self, first: usize, mut rows: MatMut<'_, T>) {
        let pairs = self.columns.iter().map(|&column| column as usize).zip(first..);
        let swaps: ArrayVec<_, WIDEST_PANEL> = pairs.filter(|(column, diagonal)| column != diagonal).collect();
        for row in (0..rows.rows()).take_while(|_| !swaps.is_empty()) {
            let row = rows.row_mut(row);
            swaps.iter().for_each(|&(column, diagonal)| row.swap(column, diagonal));
        }
    }
}

/// What a search needs beside its window. The first two start at the window's top.
pub(super) struct PivotSearch<'a, R> {
    pub(super) inverse_pivots: &'a mut [R],
    pub(super) row_order: &'a mut [u32],
    pub(super) line: &'a mut [R],
    /// The first pivot's column.
    pub(super) first: usize,
    /// The rows that may have a unit, and the most pivots to take.
    pub(super) candidates: usize,
    pub(super) width: usize,
}

impl<R: TruncatedRing> PivotSearch<'_, R> {
    /// `scratch` takes the panel's columns of L, transposed so that the kernel can combine them.
    pub(super) fn run(mut self, mut window: MatMut<'_, R>, scratch: &mut [R]) -> Panel {
        let (height, last) = (window.rows(), self.candidates.min(window.rows()));
        let mut panel = Panel { height, barren: last..last, ..Panel::default() };
        while panel.columns.len() < panel.barren.start.min(window.columns() - self.first).min(self.width) {
            let row = panel.columns.len();
            if let Some(column) = self.find_unit(window.view(), row) {
                self.accept_pivot(window.reborrow(), row, column, scratch);
                panel.columns.push(column as u32);
                panel.is_odd_permutation ^= column != self.first + row;
            } else {
                panel.barren.start -= 1;
                window.swap_rows(row, panel.barren.start);
                MatMut::dense(scratch, row, height).swap_columns(row, panel.barren.start);
                self.row_order.swap(row, panel.barren.start);
                panel.is_odd_permutation ^= row != panel.barren.start;
            }
        }
        panel
    }

    /// Brings a copy of a row up to date with the pivots above it, and looks in it for a unit.
    fn find_unit(&mut self, window: MatRef<'_, R>, row: usize) -> Option<usize> {
        let diagonal = self.first + row;
        let line = &mut self.line[diagonal..];
        line.copy_from_slice(&window.row(row)[diagonal..]);
        sub_combination(line, &window.row(row)[self.first..diagonal], window.block(0..row, diagonal..window.columns()));
        line.iter().position(|entry| entry.valuation() == 0 && entry.known_digits() > 0).map(|offset| diagonal + offset)
    }

    fn accept_pivot(&mut self, mut window: MatMut<'_, R>, row: usize, column: usize, scratch: &mut [R]) {
        let (diagonal, height) = (self.first + row, window.rows());
        window.swap_columns(diagonal, column);
        self.line.swap(diagonal, column);
        self.inverse_pivots[row] = self.line[diagonal].invert_unit();
        window[(row, diagonal)] = self.line[diagonal];
        assign_multiple(&mut window.row_mut(row)[diagonal + 1..], self.inverse_pivots[row], &self.line[diagonal + 1..]);

        let (above, below) = window.split(row + 1);
        solve_column(
            below.block(0..height - row - 1, self.first..diagonal + 1),
            above.view().block(0..row, self.first..diagonal + 1),
            MatMut::dense(scratch, row + 1, height).block(0..row + 1, row + 1..height),
        );
    }
}

/// Turns the last column of `block` into one of L, given the earlier ones as the rows of `panel`.
pub(super) fn solve_column<R: TruncatedRing>(mut block: MatMut<'_, R>, upper: MatRef<'_, R>, panel: MatMut<'_, R>) {
    let column = upper.rows();
    let (earlier, mut current) = panel.split(column);
    let current = current.row_mut(0);
    current.iter_mut().enumerate().for_each(|(row, slot)| *slot = block[(row, column)]);
    if const { size_of::<R>() <= crate::thresholds::LONG_BATCH_BYTES } {
        let mut factors = ArrayVec::<R, WIDEST_PANEL>::new();
        factors.extend((0..column).map(|row| upper[(row, column)]));
        sub_combination(current, &factors, earlier.view());
    } else {
        // A copy of the factors would crowd the stack.
        (0..column).for_each(|row| {
            sub_combination(current, &upper.row(row)[column..], earlier.view().block(row..row + 1, 0..current.len()))
        });
    }
    current.iter().enumerate().for_each(|(row, &entry)| block[(row, column)] = entry);
}
