//! Multiplying by the inverses of L and U, by halves, so that block products do the work.

use core::ops::Range;

use super::Smith;
use crate::element::CdvrElement;
use crate::kernel::{MatMut, MatRef};
use crate::linalg::product::{assign_multiple, sub_product, sub_shared_product};
use crate::linalg::threads::Threads;
use crate::ring::TruncatedRing;

/// Rows that are substituted one at a time.
const LEAF: usize = 8;

/// Where to cut a range so that the halves fill whole vectors; `None` for a leaf.
fn middle(range: &Range<usize>) -> Option<usize> {
    (range.len() > LEAF).then(|| range.start + (range.len() / 2).next_multiple_of(LEAF))
}

/// Some right-hand sides, side by side.
pub(super) struct Strip<'a, R> {
    pub(super) block: MatMut<'a, R>,
    /// Whether other threads are busy with other strips.
    pub(super) is_shared: bool,
}

impl<'a, R: TruncatedRing> Strip<'a, R> {
    pub(super) fn alone(block: &'a mut MatMut<'_, R>) -> Self {
        Self { block: block.reborrow(), is_shared: false }
    }

    /// Subtracts from the rows `targets` the rows `sources`, times the entries of `factors` there.
    fn eliminate(&mut self, factors: MatRef<'_, R>, targets: Range<usize>, sources: Range<usize>, width: usize) {
        let product = if cfg!(feature = "rayon") && !self.is_shared { sub_shared_product } else { sub_product };
        let factors = factors.block(targets.clone(), sources.clone());
        let (above, below) = self.block.reborrow().split(targets.start.max(sources.start));
        if sources.start < targets.start {
            product(below.block(0..targets.len(), 0..width), factors, above.view().block(sources, 0..width));
        } else if !sources.is_empty() {
            product(above.block(targets, 0..width), factors, below.view().block(0..sources.len(), 0..width));
        }
    }
}

impl<K: CdvrElement> Smith<'_, K> {
    /// `strip = L⁻¹ · strip`. Columns of the identity, whose first 1 is in the row `diagonal`, keep
    /// their zeros above it, which saves two thirds of the work.
    pub(super) fn solve_lower(&self, strip: &mut Strip<'_, K::Ring>, diagonal: Option<usize>, line: &mut [K::Ring]) {
        let (first, rank, columns) = (diagonal.unwrap_or(0), self.rank(), strip.block.columns());
        let width = |rows: usize| if diagonal.is_some() { columns.min(rows - first) } else { columns };
        Threads::for_lines::<K::Ring>(rank / 2, rank / 2 * columns)
            .run(|| self.substitute_down(strip, first..rank, &width, line));
        strip.eliminate(self.factors, rank..self.summary.rows, first..rank, width(rank));
    }

    fn substitute_down(
        &self,
        strip: &mut Strip<'_, K::Ring>,
        rows: Range<usize>,
        width: &(dyn Fn(usize) -> usize + Sync),
        line: &mut [K::Ring],
    ) {
        if let Some(middle) = middle(&rows) {
            self.substitute_down(strip, rows.start..middle, width, line);
            strip.eliminate(self.factors, middle..rows.end, rows.start..middle, width(middle));
            return self.substitute_down(strip, middle..rows.end, width, line);
        }
        for row in rows.clone() {
            strip.eliminate(self.factors, row..row + 1, rows.start..row, width(row));
            let (entries, line) = (&mut strip.block.row_mut(row)[..width(row + 1)], &mut line[..width(row + 1)]);
            line.copy_from_slice(entries);
            assign_multiple(entries, self.inverse_pivots[row], line);
        }
    }

    /// `strip = U⁻¹ · strip`, where the strip has a row for each of the first columns of U.
    pub(super) fn solve_upper(&self, mut strip: Strip<'_, K::Ring>) {
        let (rows, columns) = (strip.block.rows(), strip.block.columns());
        let rank = self.rank().min(rows);
        strip.eliminate(self.factors, 0..rank, rank..rows, columns);
        Threads::for_lines::<K::Ring>(rank / 2, rank / 2 * columns).run(|| self.substitute_up(&mut strip, 0..rank));
    }

    fn substitute_up(&self, strip: &mut Strip<'_, K::Ring>, rows: Range<usize>) {
        let width = strip.block.columns();
        if let Some(middle) = middle(&rows) {
            self.substitute_up(strip, middle..rows.end);
            strip.eliminate(self.factors, rows.start..middle, middle..rows.end, width);
            return self.substitute_up(strip, rows.start..middle);
        }
        for row in rows.clone().rev() {
            strip.eliminate(self.factors, row..row + 1, row + 1..rows.end, width);
        }
    }

    /// The least valuation in each row of the pivot block's inverse: how far it magnifies an error.
    pub(super) fn inverse_row_valuations(&self, valuations: &mut [i32], scratch: &mut [K::Ring]) {
        valuations.fill(0);
        let units = self.levels.partition_point(|&level| level == 0);
        for first in (units..self.rank()).step_by(LEAF) {
            let end = self.rank().min(first + LEAF);
            let mut columns = MatMut::dense(scratch, end, end - first);
            columns.fill_with(|row, column| if row == first + column { K::Ring::unity() } else { K::Ring::ZERO });
            self.solve_upper(Strip::alone(&mut columns));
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
