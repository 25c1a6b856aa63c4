//! A reduced echelon form that takes one row at a time, for Matrix-F5 and F4.
//!
//! A pivot row is kept as the value of its pivot's column: the combination of the other columns
//! that it equals. The rows of a block are free of each other's pivots, so a block reduces a row in
//! one call of the kernel. A row whose pivot would cost digits waits, in case a better one comes.

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use super::rows::{Row, RowStore, Rows, has_blocks};
use crate::certainty::Evidence;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::thresholds::BLOCKED_ECHELON_ROWS;

/// The pivots of a block.
pub(crate) const BLOCK: usize = 16;

/// The columns that may hold a pivot.
pub(crate) type Eligible<'a> = &'a dyn Fn(usize) -> bool;

/// What is added to the valuations in the eligible columns, from the `first` on. With these, the pivot of a row has to be
/// the entry of least sum, and the last among equals, whatever the unknown digits are.
pub(crate) struct Weights {
    pub(crate) first: usize,
    pub(crate) numerators: Vec<i64>,
    pub(crate) denominator: i64,
}

pub(crate) struct Echelon<K: CdvrElement> {
    /// The pivot rows, then the waiting rows, then scratch.
    store: RowStore<K>,
    pivots: Vec<usize>,
    waiting: usize,
    /// The waiting rows are free of this many pivots.
    applied: usize,
    pub(crate) evidence: Evidence,
    pub(crate) weights: Option<Weights>,
}

impl<K: CdvrElement> Echelon<K> {
    pub(crate) fn new(width: usize, expected_rank: usize) -> Result<Self, Error> {
        let store = RowStore::new(expected_rank + 2, width)?;
        Ok(Self {
            store,
            pivots: Vec::with_capacity(expected_rank),
            waiting: 0,
            applied: 0,
            evidence: Evidence::NONE,
            weights: None,
        })
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Forgets the rows that wait.
    pub(crate) fn drop_waiting(&mut self) {
        self.waiting = 0;
    }

    pub(crate) fn waiting(&self) -> Range<usize> {
        self.rank()..self.rank() + self.waiting
    }

    /// A row with the value of each pivot in its place. It is kept just past the waiting rows.
    pub(crate) fn remainder(&mut self, row: Row<'_, K>) -> Result<Row<'_, K>, Error> {
        let index = self.waiting().end;
        if self.store.count() < index + 2 {
            self.store.reserve(index + index / 2 + 2)?;
        }
        self.store.rows().row_mut(index).assign(row);
        self.reduce(index, 0..self.rank());
        Ok(self.store.row(index))
    }

    /// Frees rows that are about to be offered of the pivots in whole blocks, by block products.
    pub(crate) fn prepare(&self, rows: &mut Rows<'_, K>, targets: Range<usize>) {
        for (block, columns) in self.pivots.chunks_exact(BLOCK).enumerate() {
            let sources: [_; BLOCK] = core::array::from_fn(|offset| self.store.row(block * BLOCK + offset));
            rows.subtract_rows(targets.clone(), &sources, &|row, _, source| -row.get(columns[source]));
            erase_columns(rows, targets.clone(), columns);
        }
        for target in targets {
            rows.row_mut(target).normalize();
        }
    }

    /// Reduces a row. It becomes a pivot row if its best entry `is_good`, and waits otherwise.
    pub(crate) fn offer(
        &mut self,
        row: Row<'_, K>,
        eligible: Eligible<'_>,
        is_good: &dyn Fn(K, usize) -> bool,
    ) -> Result<(), Error> {
        self.remainder(row)?;
        let index = self.waiting().end;
        let row = self.store.row(index);
        match best_entry(row, eligible, self.weights.as_ref()) {
            Some((_, column)) => {
                self.waiting += 1;
                if is_good(row.get(column), column) {
                    self.promote(index, column);
                }
            }
            None => row
                .support()
                .filter(|&column| eligible(column))
                .for_each(|column| self.evidence.zero(row.get(column).floor())),
        }
        Ok(())
    }

    /// Makes a pivot of the waiting entry that leaves its row the most digits, if any is nonzero.
    pub(crate) fn promote_best(&mut self, eligible: Eligible<'_>) -> bool {
        if self.applied < self.rank() {
            self.waiting().for_each(|index| self.reduce(index, self.applied..self.rank()));
            self.applied = self.rank();
        }
        let candidate = |index: usize| {
            let row = self.store.row(index);
            best_entry(row, eligible, self.weights.as_ref())
                .map(|(valuation, column)| (valuation - row.ceiling(), index, column))
        };
        self.waiting().filter_map(candidate).min().map(|(_, index, column)| self.promote(index, column)).is_some()
    }

    /// Takes a column to be zero in the waiting rows, after `promote_best` found no pivot in it.
    pub(crate) fn assume_zero(&mut self, column: usize) {
        for index in self.waiting() {
            self.evidence.zero(self.store.row(index).get(column).floor());
            self.store.rows().row_mut(index).erase(column..column + 1);
        }
    }

    /// Frees every pivot row of all pivots, and returns each with its column.
    pub(crate) fn solve(&mut self) -> impl Iterator<Item = (usize, Row<'_, K>)> {
        if const { has_blocks::<K>() } && self.rank() >= BLOCKED_ECHELON_ROWS {
            self.solve_in_blocks();
        } else {
            for index in (0..self.rank()).rev() {
                self.reduce(index, (index + 1).next_multiple_of(BLOCK)..self.rank());
            }
        }
        self.pivots.iter().enumerate().map(|(index, &column)| (column, self.store.row(index)))
    }

    fn solve_in_blocks(&mut self) {
        let rank = self.rank();
        let mut rows = self.store.rows();
        for end in (BLOCK..rank).step_by(BLOCK).rev() {
            let targets = end - BLOCK..end;
            for first in (end..rank).step_by(2 * BLOCK) {
                let sources = first..rank.min(first + 2 * BLOCK);
                let coefficient = |row: Row<'_, K>, _, source: usize| -row.get(self.pivots[source]);
                rows.subtract_block(targets.clone(), sources.clone(), 0..usize::MAX, &coefficient);
                erase_columns(&mut rows, targets.clone(), &self.pivots[sources]);
            }
            for target in targets {
                rows.row_mut(target).normalize();
            }
        }
    }

    fn reduce(&mut self, index: usize, mut pivots: Range<usize>) {
        let mut rows = self.store.rows();
        let ((mut row, others), mut has_changed) = (rows.split(index), false);
        while !pivots.is_empty() {
            let block = pivots.start..pivots.end.min((pivots.start + 1).next_multiple_of(BLOCK));
            let mut terms = ArrayVec::<_, BLOCK>::new();
            for (pivot, &column) in block.clone().zip(&self.pivots[block.clone()]) {
                if row.view().has(column) {
                    terms.push((-row.view().get(column), others.row(pivot)));
                    row.erase(column..column + 1);
                }
            }
            has_changed |= !terms.is_empty();
            row.subtract(terms.iter().copied());
            pivots.start = block.end;
        }
        if has_changed {
            row.normalize();
        }
    }

    fn promote(&mut self, index: usize, column: usize) {
        let (rank, scratch) = (self.rank(), self.waiting().end);
        let mut rows = self.store.rows();
        let pivot = rows.row(index).get(column);
        rows.row_mut(index).erase(column..column + 1);
        rows.swap_rows(index, rank);
        rows.swap_rows(rank, scratch);
        let (mut value, others) = rows.split(rank);
        value.clear();
        value.subtract([(pivot.inv(), others.row(scratch))]);
        value.normalize();
        self.evidence.pivot(pivot.floor());
        self.pivots.push(column);
        self.waiting -= 1;
        (rank - rank % BLOCK..rank).for_each(|earlier| self.reduce(earlier, rank..rank + 1));
    }
}

fn erase_columns<K: CdvrElement>(rows: &mut Rows<'_, K>, targets: Range<usize>, columns: &[usize]) {
    for target in targets {
        let mut row = rows.row_mut(target);
        for &column in columns {
            row.erase(column..column + 1);
        }
    }
}

/// The least valuation of an eligible entry, and the last column that has it.
fn best_entry<K: CdvrElement>(
    row: Row<'_, K>,
    eligible: Eligible<'_>,
    weights: Option<&Weights>,
) -> Option<(i32, usize)> {
    let entries = row.support().rev().filter(|&column| eligible(column));
    if let Some(Weights { first, numerators, denominator }) = weights {
        let column = entries
            .min_by_key(|&column| i64::from(row.entry_floor(column)) * denominator + numerators[column - first])?;
        return Some((row.valuation(column)?, column));
    }
    entries.filter_map(|column| Some((row.valuation(column)?, column))).min_by_key(|entry| entry.0)
}
