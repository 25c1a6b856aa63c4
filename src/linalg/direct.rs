//! Elimination on the balls themselves. It is slower than on a flat precision, but each entry keeps its own.

use crate::element::{Bounds, CdvrElement};
use crate::kernel::MatMut;

/// What counts as a pivot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pivots {
    /// An entry that is nonzero and certainly the largest left, so that its valuation is an invariant factor's.
    Invariant,
    /// An entry that is nonzero. One that is alone in its row or column comes first, as it costs no arithmetic.
    Any,
}

/// The part of a matrix that is eliminated. Rows to its right and columns below it follow along.
pub(crate) struct Block<'a, K> {
    pub(crate) matrix: MatMut<'a, K>,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
}

impl<K: CdvrElement> Block<'_, K> {
    fn pivot(&self, step: usize, kind: Pivots) -> Option<(usize, usize)> {
        let places = || (step..self.rows).flat_map(|row| (step..self.columns).map(move |column| (row, column)));
        let nonzero = || places().filter(|&place| self.matrix[place].is_nonzero());
        let is_alone = |&(row, column): &(usize, usize)| {
            (step..self.columns).all(|other| other == column || self.matrix[(row, other)].is_exact_zero())
                || (step..self.rows).all(|other| other == row || self.matrix[(other, column)].is_exact_zero())
        };
        let largest = nonzero().min_by_key(|&place| (self.matrix[place].floor(), -self.matrix[place].ceiling()))?;
        match kind {
            Pivots::Any => nonzero().find(is_alone).or(Some(largest)),
            Pivots::Invariant => {
                places().all(|place| self.matrix[place].floor() >= self.matrix[largest].floor()).then_some(largest)
            }
        }
    }

    /// Brings pivots to the diagonal and clears the entries below them. `exchange` hears of each step's row and
    /// column. Returns the number of pivots.
    pub(super) fn triangularize(&mut self, kind: Pivots, mut exchange: impl FnMut(usize, usize, usize)) -> usize {
        let mut step = 0;
        while let Some((row, column)) = self.pivot(step, kind) {
            self.matrix.swap_rows(step, row);
            self.matrix.swap_columns(step, column);
            exchange(step, row, column);
            let (above, mut below) = self.matrix.reborrow().split(step + 1);
            let pivot_row = &above.view().row(step)[step..];
            let inverse = if step + 1 < self.rows { pivot_row[0].inv() } else { K::ZERO };
            for row in 0..self.rows - step - 1 {
                let entries = &mut below.row_mut(row)[step..];
                let multiplier = core::mem::replace(&mut entries[0], K::ZERO) * inverse;
                if multiplier.is_exact_zero() {
                    continue;
                }
                for (entry, other) in entries.iter_mut().zip(pivot_row).skip(1).filter(|pair| !pair.1.is_exact_zero()) {
                    *entry -= multiplier * *other;
                }
            }
            step += 1;
        }
        step
    }
}

impl<K: CdvrElement> Block<'_, K> {
    /// Makes the largest entry of each row a unit.
    pub(crate) fn scale_rows(&mut self) {
        for row in 0..self.rows {
            let entries = self.matrix.row_mut(row);
            let size = entries[..self.columns].iter().filter_map(K::valuation).min().unwrap_or(0);
            entries.iter_mut().for_each(|entry| *entry = entry.shifted(-size));
        }
    }

    /// Solves for the right-hand sides beside the block, if every column has a pivot. `unknowns` is scratch.
    pub(crate) fn solve(&mut self, unknowns: &mut [usize], mut solution: MatMut<'_, K>) -> bool {
        let size = self.columns;
        unknowns.iter_mut().enumerate().for_each(|(index, place)| *place = index);
        if self.triangularize(Pivots::Any, |step, _, column| unknowns.swap(step, column)) < size {
            return false;
        }
        for step in (0..size).rev() {
            let row = self.matrix.view().row(step);
            let inverse = row[step].inv();
            for side in 0..solution.columns() {
                let known: K = (step + 1..size).map(|later| row[later] * solution[(unknowns[later], side)]).sum();
                solution[(unknowns[step], side)] = (row[size + side] - known) * inverse;
            }
        }
        true
    }
}

/// Turns columns that have the identity among their rows into a basis of the integral vectors in their span.
///
/// Such columns are that basis just if they are integral. While they are not, the row of the largest entry takes the
/// place of one of the identity. Each exchange finds a larger minor, so they end.
pub(crate) fn saturate<K: CdvrElement>(mut basis: MatMut<'_, K>) {
    let (rows, columns) = (basis.rows(), basis.columns());
    loop {
        let places = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let fractional = places.filter_map(|place| Some((basis[place].valuation().filter(|&size| size < 0)?, place)));
        let Some((size, (pivot_row, pivot_column))) = fractional.min() else { return };
        if columns == 1 {
            // A power of π is enough, and costs no digit.
            return (0..rows).for_each(|row| basis[(row, 0)] = basis[(row, 0)].shifted(-size));
        }
        let inverse = basis[(pivot_row, pivot_column)].inv();
        for row in (0..rows).filter(|&row| row != pivot_row) {
            let factor = basis[(row, pivot_column)] * inverse;
            for column in 0..columns {
                basis[(row, column)] = basis[(row, column)] - factor * basis[(pivot_row, column)];
            }
            basis[(row, pivot_column)] = factor;
        }
        basis.row_mut(pivot_row).fill(K::ZERO);
        basis[(pivot_row, pivot_column)] = K::one();
    }
}
