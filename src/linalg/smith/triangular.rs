//! Multiplying by the inverses of L and U, by halves, so that block products do the work.

use core::ops::Range;

use super::Smith;
use crate::linalg::product::{assign_multiple, sub_product};
use crate::linalg::threads::Threads;
use crate::{CdvrElement, MatMut, TruncatedRing};

/// Rows that are substituted one at a time.
const LEAF: usize = 8;

/// Where to cut a range so that the halves fill whole vectors; `None` for a leaf.
fn middle(range: &Range<usize>) -> Option<usize> {
    (range.len() > LEAF).then(|| range.start + (range.len() / 2).next_multiple_of(LEAF))
}

impl<K: CdvrElement> Smith<'_, K> {
    /// Subtracts from the rows `targets` of `block` the rows `sources`, times the factors' entries.
    fn eliminate(&self, block: &mut MatMut<'_, K::Ring>, targets: Range<usize>, sources: Range<usize>, width: usize) {
        let factors = self.factors.block(targets.clone(), sources.clone());
        let (above, below) = block.reborrow().split(targets.start.max(sources.start));
        if sources.start < targets.start {
            sub_product(below.block(0..targets.len(), 0..width), factors, above.view().block(sources, 0..width));
        } else if !sources.is_empty() {
            sub_product(above.block(targets, 0..width), factors, below.view().block(0..sources.len(), 0..width));
        }
    }

    /// `block = L⁻¹ · block`. A lower triangular block stays so, which saves two thirds of the work.
    pub(super) fn solve_lower(&self, block: &mut MatMut<'_, K::Ring>, is_triangular: bool, line: &mut [K::Ring]) {
        let (rank, columns) = (self.rank(), block.columns());
        let width = |rows: usize| if is_triangular { rows } else { columns };
        Threads::for_rows::<K::Ring>(rank / 2, rank / 2 * columns)
            .run(|| self.substitute_down(block, 0..rank, &width, line));
        self.eliminate(block, rank..self.summary.rows, 0..rank, width(rank));
    }

    fn substitute_down(
        &self,
        block: &mut MatMut<'_, K::Ring>,
        rows: Range<usize>,
        width: &(dyn Fn(usize) -> usize + Sync),
        line: &mut [K::Ring],
    ) {
        if let Some(middle) = middle(&rows) {
            self.substitute_down(block, rows.start..middle, width, line);
            self.eliminate(block, middle..rows.end, rows.start..middle, width(middle));
            return self.substitute_down(block, middle..rows.end, width, line);
        }
        for row in rows.clone() {
            self.eliminate(block, row..row + 1, rows.start..row, width(row));
            let (entries, line) = (&mut block.row_mut(row)[..width(row + 1)], &mut line[..width(row + 1)]);
            line.copy_from_slice(entries);
            assign_multiple(entries, self.inverse_pivots[row], line);
        }
    }

    /// `block = U⁻¹ · block`, where the block has a row for each of the first columns of U.
    pub(super) fn solve_upper(&self, block: &mut MatMut<'_, K::Ring>) {
        let rank = self.rank().min(block.rows());
        self.eliminate(block, 0..rank, rank..block.rows(), block.columns());
        Threads::for_rows::<K::Ring>(rank / 2, rank / 2 * block.columns()).run(|| self.substitute_up(block, 0..rank));
    }

    fn substitute_up(&self, block: &mut MatMut<'_, K::Ring>, rows: Range<usize>) {
        if let Some(middle) = middle(&rows) {
            self.substitute_up(block, middle..rows.end);
            self.eliminate(block, rows.start..middle, middle..rows.end, block.columns());
            return self.substitute_up(block, rows.start..middle);
        }
        for row in rows.clone().rev() {
            self.eliminate(block, row..row + 1, row + 1..rows.end, block.columns());
        }
    }

    /// The least valuation in each row of the pivot block's inverse: how far it magnifies an error.
    pub(super) fn inverse_row_valuations(&self, valuations: &mut [i32], scratch: &mut [K::Ring]) {
        valuations.fill(0);
        let units = self.levels.partition_point(|&level| level == 0);
        for first in (units..self.rank()).step_by(LEAF) {
            let end = self.rank().min(first + LEAF);
            let mut columns = MatMut::dense(scratch, end, end - first);
            columns.fill_with(|row, column| if row == first + column { K::Ring::ONE } else { K::Ring::ZERO });
            self.solve_upper(&mut columns);
            for (row, least) in valuations[..end].iter_mut().enumerate() {
                let entries = columns.view().row(row).iter().zip(&self.levels[first..]);
                *least = entries.map(|(entry, &level)| entry.valuation() as i32 - level as i32).fold(*least, i32::min);
            }
        }
    }

    pub(super) const fn inverse_row_scratch(rank: usize) -> usize {
        rank.saturating_mul(if rank < LEAF { rank } else { LEAF })
    }
}
