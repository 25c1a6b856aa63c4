//! The steps of a reduction. In a large matrix, several of them share one update of the rows.
//!
//! A step subtracts from each row its entry in the pivot's column times the multipliers. That entry
//! stays in the row, so the subtraction can wait for as long as the multipliers are kept.
//!
//! ```text
//!                   waiting │ later columns
//!   before `stale`    final │ final           all updates made, or zero in the columns that wait
//!   from `stale` on   final │ old             true row = old row − Σ (entry in column w) · (multipliers of w)
//!   scratch                 │ multipliers     one row for each column that waits, in order
//! ```
//!
//! The invariant has three parts. The columns up to the end of `waiting` are final in every row. A row from `stale`
//! on lacks just the updates of `waiting` in the later columns. And a row before `stale` needs none, as it is cleared
//! past its superdiagonal; unless it had no pivot and kept inexact zeros there. So from the first such row, `broken`,
//! at most one update waits, and it is made in those rows too. The update is linear, so a combination of stale rows
//! is itself stale, which is how the row of the next pivot is formed. LAPACK's `dgehrd` delays its updates likewise.
//!
//! With exact multipliers, which are integral, no row's shift falls below the least that there was. So no row gets less
//! precise than the worst, which is all that the result claims. Updates then always wait, and leave rows unnormalized.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::Multipliers;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::linalg::rows::{BLOCK, Row, Rows, has_blocks};

pub(super) struct Similarity<'r, 'w, K: CdvrElement> {
    pub(super) rows: &'r mut Rows<'w, K>,
    size: usize,
    kind: Multipliers,
    /// The rows from here on keep multipliers.
    scratch: usize,
    /// The pivots' columns of the steps whose update is still to come.
    waiting: Range<usize>,
    /// The rows before this one have had every update.
    stale: usize,
    /// The first row that had no pivot. From there on, updates reach back to it and do not wait.
    broken: Option<usize>,
}

impl<'r, 'w, K: CdvrElement> Similarity<'r, 'w, K> {
    pub(super) fn new(rows: &'r mut Rows<'w, K>, size: usize, scratch: usize, kind: Multipliers) -> Self {
        Self { rows, size, kind, scratch, waiting: 0..0, stale: 0, broken: None }
    }

    /// Brings a pivot of least valuation to the superdiagonal, if there is a certain one, and returns its former column.
    pub(super) fn place_pivot(&mut self, step: usize) -> Option<usize> {
        if self.kind == Multipliers::Exact {
            self.rows.row_mut(step).normalize();
        }
        // A pivot whose row is dense already keeps a unit row sparse.
        let is_sparse = |index| {
            let extent = self.rows.row(index).extent();
            extent.len() <= 1 && !self.waiting.contains(&extent.start)
        };
        let row = self.rows.row(step);
        let candidates = row.within(step + 1..self.size).support();
        let best = candidates.filter_map(|column| Some((row.valuation(column)?, is_sparse(column), column))).min();
        if let Some((_, _, pivot)) = best.filter(|best| best.2 != step + 1) {
            self.rows.swap_rows(step + 1, pivot);
            (0..self.scratch + self.waiting.len())
                .for_each(|index| self.rows.row_mut(index).swap_entries(step + 1, pivot));
        }
        if best.is_none() {
            self.catch_up();
            self.broken.get_or_insert(step);
        }
        best.map(|best| best.2)
    }

    /// The row in which the next elimination will keep its multipliers.
    pub(super) fn next_slot(&self) -> usize {
        self.scratch + self.waiting.len()
    }

    /// Clears row `step` past its pivot, and returns the valuation of what that dropped.
    pub(super) fn eliminate(&mut self, step: usize) -> i32 {
        let (next, rest) = (step + 1, step + 2..self.size);
        if self.rows.row(step).extent().end <= rest.start {
            self.catch_up();
            return EXACT;
        }
        debug_assert!(
            self.waiting.is_empty() || self.waiting.end == next && self.stale == next && self.broken.is_none()
        );
        let slot = self.next_slot();
        let (mut multipliers, others) = self.rows.split(slot);
        multipliers.clear();
        multipliers.subtract_part(-others.row(step).get(next).inv(), others.row(step).within(rest.clone()));
        let mut dropped = EXACT;
        if self.kind == Multipliers::Exact {
            multipliers.forget_errors();
            self.update_row(step, next, slot, rest.start);
            self.rows.row_mut(step).normalize_from(rest.start);
            dropped = self.rows.row(step).within(rest.clone()).floor();
        } else {
            multipliers.normalize();
        }
        self.rows.row_mut(step).erase(rest);
        self.rows.row_mut(step).normalize();

        self.update_column(next);
        self.waiting = if self.waiting.is_empty() { next } else { self.waiting.start }..next + 1;
        self.stale = next;
        if !(const { has_blocks::<K>() }
            && slot + 1 < self.rows.count()
            && self.broken.is_none()
            && self.can_wait(slot))
        {
            self.catch_up();
        }
        let (mut row, others) = self.rows.split(next);
        let multipliers = others.row(slot);
        row.subtract(multipliers.support().map(|index| (-multipliers.get(index), others.row(index))));
        if const { has_blocks::<K>() } && !self.waiting.is_empty() {
            self.update_block(next..next + 1);
        }
        self.tidy(next, 0);
        self.stale = next + 1;
        dropped
    }

    /// Makes the updates that wait.
    pub(super) fn catch_up(&mut self) {
        if const { has_blocks::<K>() } && self.waiting.len() > 1 {
            self.catch_up_in_blocks();
        } else if !self.waiting.is_empty() {
            let earlier = self.broken.map_or(0..0, |first| first..self.stale - 1);
            for index in earlier.chain(self.stale..self.scratch) {
                self.update_row(index, self.waiting.start, self.scratch, self.waiting.end);
            }
        }
        self.waiting = 0..0;
    }

    fn update_row(&mut self, index: usize, pivot: usize, multipliers: usize, first: usize) {
        if self.rows.row(index).has(pivot) {
            let (mut row, others) = self.rows.split(index);
            row.subtract_part(row.view().get(pivot), others.row(multipliers).within(first..self.size));
            self.tidy(index, first);
        }
    }

    fn tidy(&mut self, index: usize, first: usize) {
        if self.kind == Multipliers::Balls {
            self.rows.row_mut(index).normalize_from(first);
        }
    }

    /// Whether a row that is not yet up to date has an entry in a column that waits.
    fn is_affected(&self, index: usize) -> bool {
        let row = self.rows.row(index);
        row.within(self.waiting.clone()).support().next().is_some()
    }

    /// Makes the updates that wait in the column after theirs.
    fn update_column(&mut self, column: usize) {
        if const { !has_blocks::<K>() } || self.waiting.is_empty() {
            return;
        }
        let multipliers = (0..self.waiting.len()).map(|offset| self.rows.row(self.scratch + offset).get(column));
        let multipliers: ArrayVec<K, BLOCK> = multipliers.collect();
        for index in self.stale..self.scratch {
            if self.is_affected(index) {
                let row = self.rows.row(index);
                let products = self.waiting.clone().zip(&multipliers).map(|(pivot, &factor)| row.get(pivot) * factor);
                let sum = products.sum::<K>();
                self.rows.row_mut(index).add_at(column, -sum);
            }
        }
    }

    /// Whether combining the rows before their update is as precise as after it.
    ///
    /// An update can make a row smaller, and so the error that an inexact multiplier gives it. That
    /// cannot matter while this error is below what some row brings to every column anyway.
    fn can_wait(&self, multipliers: usize) -> bool {
        if self.kind == Multipliers::Exact {
            return true;
        }
        let (multipliers, mut at_stake, mut unavoidable) = (self.rows.row(multipliers), EXACT, EXACT);
        for index in multipliers.support().filter(|&index| self.is_affected(index)) {
            let (multiplier, row) = (multipliers.get(index), self.rows.row(index));
            at_stake = at_stake.min(multiplier.ceiling() + row.within(self.waiting.start..self.size).floor());
            unavoidable = unavoidable.min(multiplier.floor() + row.within(self.waiting.end..self.size).best_ceiling());
        }
        unavoidable <= at_stake
    }

    fn catch_up_in_blocks(&mut self) {
        let mut index = self.stale;
        while index < self.scratch {
            // A block product needs its targets side by side, so they are lent the places of others.
            let (first, mut origins) = (index, ArrayVec::<usize, BLOCK>::new());
            while index < self.scratch && !origins.is_full() {
                if self.is_affected(index) {
                    self.rows.swap_rows(first + origins.len(), index);
                    origins.push(index);
                }
                index += 1;
            }
            self.update_block(first..first + origins.len());
            for (offset, &origin) in origins.iter().enumerate().rev() {
                self.tidy(first + offset, self.waiting.end);
                self.rows.swap_rows(first + offset, origin);
            }
        }
    }

    fn update_block(&mut self, targets: Range<usize>) {
        let (scratch, Range { start, end }) = (self.scratch, self.waiting.clone());
        let pivot_entry = |row: Row<'_, K>, _, source| row.get(start + source - scratch);
        self.rows.subtract_block(targets, scratch..scratch + end - start, end..self.size, &pivot_entry);
    }
}
