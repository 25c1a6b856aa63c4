//! The transform P of a growing Smith form, whose eliminations are made a panel at a time.
//!
//! P starts as the identity, and a column of it changes only once its 1 has been in a pivot's row. The columns that have
//! changed are stored as the rows of a matrix D, in the order of their first change.
//!
//! An elimination subtracts multiples of one row of P from the others, which changes D by a matrix of rank one. Such
//! changes wait, so that one block product makes them all:
//!
//! ```text
//!   the columns of P = D − W·L      column j of W: the pivot's row of P at elimination j
//!                                   row j of L:    the multipliers of elimination j
//! ```
//!
//! Any other operation on the rows of P is linear, and so is made in D and in L alike. It is also made in the *previews*:
//! the images of a panel of columns that are still to be offered, which one block product has found beforehand.

use core::ops::Range;

use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::product::{sub_shared_product, sub_sparse_product};
use crate::linalg::{MatMut, MatRef, Workspace, WorkspaceSize};
use crate::ring::TruncatedRing;
use crate::thresholds::{BLOCKED_ELEMENT_BYTES, UPDATE_PANEL, UPDATE_PANEL_ROWS};

const NONE: u32 = u32::MAX;

/// Gives the entry of some columns, from the number of one and a row.
pub(crate) type Entries<'a, R> = &'a dyn Fn(usize, usize) -> R;

#[derive(Debug)]
pub(super) struct Left<'w, R> {
    /// D, of which `count` rows are in use, and the column of P that each one is.
    changed: MatMut<'w, R>,
    origins: &'w mut [u32],
    count: usize,
    /// Row i of D is zero before column i, or before this one if that is less. With units for pivots, D is triangular.
    triangular: usize,
    /// For each row of P, the unchanged column that has its 1 there, or `NONE`.
    ones: &'w mut [u32],
    /// W and L, for `waiting` eliminations. L is zero outside the columns of `reach`.
    pivot_rows: MatMut<'w, R>,
    multipliers: MatMut<'w, R>,
    waiting: usize,
    reach: Range<usize>,
    /// The images by P without the eliminations that wait. Those in `pending` are still to be offered.
    previews: MatMut<'w, R>,
    pending: Range<usize>,
    /// Scratch, with an entry for each elimination.
    weights: &'w mut [R],
}

impl<'w, R: TruncatedRing> Left<'w, R> {
    /// The eliminations that may wait, and the columns that may have a preview.
    pub(super) const fn panel(size: usize) -> usize {
        if size >= UPDATE_PANEL_ROWS && size_of::<R>() <= BLOCKED_ELEMENT_BYTES { UPDATE_PANEL } else { 1 }
    }

    pub(super) const fn workspace(size: usize) -> WorkspaceSize {
        let panel = WorkspaceSize::lines(Self::panel(size), size.saturating_mul(3).saturating_add(1), 0);
        WorkspaceSize::lines(size, size, 2).and(panel)
    }

    pub(super) fn new<K: CdvrElement<Ring = R>>(size: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        let panel = Self::panel(size);
        let ones = workspace.words(size)?;
        for (row, column) in ones.iter_mut().enumerate() {
            *column = row as u32;
        }
        Ok(Self {
            changed: MatMut::dense(workspace.elements(size * size)?, size, size),
            origins: workspace.words(size)?,
            count: 0,
            triangular: size,
            ones,
            pivot_rows: MatMut::dense(workspace.elements(size * panel)?, size, panel),
            multipliers: MatMut::dense(workspace.elements(panel * size)?, panel, size),
            waiting: 0,
            reach: 0..0,
            previews: MatMut::dense(workspace.elements(panel * size)?, panel, size),
            pending: 0..0,
            weights: workspace.elements(panel)?,
        })
    }

    pub(super) fn size(&self) -> usize {
        self.ones.len()
    }

    /// Shows each entry of P that may be nonzero, with its row and its column.
    pub(super) fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, R)) {
        for (row, &one) in self.ones.iter().enumerate() {
            if one != NONE {
                visit(row, one as usize, R::unity());
            }
            for (index, &column) in self.origins[..self.count].iter().enumerate() {
                let mut entry = self.changed[(index, row)];
                for step in 0..self.waiting {
                    entry = entry - self.pivot_rows[(index, step)] * self.multipliers[(step, row)];
                }
                visit(row, column as usize, entry);
            }
        }
    }

    pub(super) fn has_preview(&self) -> bool {
        !self.pending.is_empty()
    }

    pub(super) fn drop_previews(&mut self) {
        self.pending = 0..0;
    }

    /// Finds the images of the next columns, one for each row of `scratch`, and returns them as rows.
    pub(super) fn preview(&mut self, entry: Entries<'_, R>, mut scratch: MatMut<'_, R>) -> MatRef<'_, R> {
        self.catch_up();
        self.find_previews(entry, scratch.reborrow());
        self.previews.view().block(0..scratch.rows(), 0..self.size())
    }

    fn find_previews(&mut self, entry: Entries<'_, R>, scratch: MatMut<'_, R>) {
        let size = self.size();
        self.pending = 0..scratch.rows();
        let mut images = self.previews.reborrow().block(self.pending.clone(), 0..size);
        images.fill_with(|column, row| match self.ones[row] {
            NONE => R::ZERO,
            one => entry(column, one as usize),
        });
        let mut negated = scratch.block(self.pending.clone(), 0..self.count);
        negated.fill_with(|column, index| -entry(column, self.origins[index] as usize));
        sub_sparse_product(images, negated.view(), self.changed.view(), &|rows| rows.start.min(self.triangular)..size);
    }

    /// Writes the product of P and a column, which must be the next with a preview if there is one.
    pub(super) fn apply(&mut self, entry: &dyn Fn(usize) -> R, image: &mut [R], scratch: &mut [R]) {
        if !self.has_preview() {
            self.find_previews(&|_, row| entry(row), MatMut::line(scratch));
        }
        image.copy_from_slice(self.previews.view().row(self.pending.start));
        self.pending.start += 1;
        if self.waiting == 0 {
            return;
        }

        let entries = &mut scratch[..self.count];
        for (slot, &origin) in entries.iter_mut().zip(&*self.origins) {
            *slot = -entry(origin as usize);
        }
        let mut weights = MatMut::line(&mut self.weights[..self.waiting]);
        weights.fill_with(|_, _| R::ZERO);
        let steps = 0..self.waiting;
        sub_sparse_product(weights.reborrow(), MatMut::line(entries).view(), self.pivot_rows.view(), &|_| {
            steps.clone()
        });
        sub_sparse_product(MatMut::line(image), weights.view(), self.multipliers.view(), &|_| self.reach.clone());
    }

    pub(super) fn swap_rows(&mut self, first: usize, second: usize) {
        if first == second {
            return;
        }
        self.ones.swap(first, second);
        self.for_each_line(|line| line.swap(first, second));
        self.note_change(first.min(second)..first.max(second) + 1);
    }

    pub(super) fn scale_row(&mut self, row: usize, factor: R) {
        self.store_column_at(row);
        self.for_each_line(|line| {
            if line[row] != R::ZERO {
                line[row] = line[row] * factor;
            }
        });
    }

    /// Subtracts a multiple of one row from another.
    pub(super) fn subtract_row(&mut self, target: usize, factor: R, source: usize) {
        self.store_column_at(source);
        self.for_each_line(|line| {
            if line[source] != R::ZERO {
                line[target] = line[target] - factor * line[source];
            }
        });
        self.note_change(target..target + 1);
    }

    /// Subtracts from each row a multiple of the row `source`. The multipliers are zero there, and outside the `targets`.
    /// It spends them.
    pub(super) fn eliminate(&mut self, source: usize, targets: Range<usize>, multipliers: &mut [R]) {
        self.store_column_at(source);
        self.multipliers.row_mut(self.waiting).copy_from_slice(multipliers);

        let pivot_row = &mut multipliers[..self.count];
        for (index, slot) in pivot_row.iter_mut().enumerate() {
            *slot = self.changed[(index, source)];
        }
        subtract_waiting(
            MatMut::dense(pivot_row, self.count, 1),
            self.pivot_rows.view(),
            self.multipliers.view().block(0..self.waiting, source..source + 1),
        );
        for (index, &entry) in pivot_row.iter().enumerate() {
            self.pivot_rows[(index, self.waiting)] = entry;
        }

        if self.waiting == 0 {
            self.reach = targets.clone();
        }
        self.waiting += 1;
        self.note_change(targets);
        if self.waiting == self.weights.len() {
            self.catch_up();
        }
    }

    /// Makes the eliminations that wait. No preview outlasts them, as each offer makes at most one.
    fn catch_up(&mut self) {
        debug_assert!(!self.has_preview());
        subtract_waiting(
            self.changed.reborrow().block(0..self.count, self.reach.clone()),
            self.pivot_rows.view(),
            self.multipliers.view().block(0..self.waiting, self.reach.clone()),
        );
        self.waiting = 0;
    }

    /// Moves to D the unchanged column that has its 1 in this row, if there is one, as it is about to change.
    fn store_column_at(&mut self, row: usize) {
        let origin = core::mem::replace(&mut self.ones[row], NONE);
        if origin == NONE {
            return;
        }
        let column = self.changed.row_mut(self.count);
        column.fill(R::ZERO);
        column[row] = R::unity();
        self.pivot_rows.row_mut(self.count).fill(R::ZERO);
        self.origins[self.count] = origin;
        self.count += 1;
        self.note_change(row..row + 1);
    }

    /// Keeps `triangular` and `reach` true, when these rows of P may have new entries.
    fn note_change(&mut self, rows: Range<usize>) {
        if rows.start + 1 < self.count {
            self.triangular = self.triangular.min(rows.start);
        }
        self.reach = self.reach.start.min(rows.start)..self.reach.end.max(rows.end);
    }

    /// Visits the rows of D and of L, and the previews.
    fn for_each_line(&mut self, mut work: impl FnMut(&mut [R])) {
        let matrices = [&mut self.changed, &mut self.multipliers, &mut self.previews];
        for (matrix, rows) in matrices.into_iter().zip([0..self.count, 0..self.waiting, self.pending.clone()]) {
            for row in rows {
                work(matrix.row_mut(row));
            }
        }
    }
}

/// Subtracts W times some columns of L. It passes over the rows in which W is zero, as most are if P has blocks.
fn subtract_waiting<R: TruncatedRing>(
    mut target: MatMut<'_, R>,
    pivot_rows: MatRef<'_, R>,
    multipliers: MatRef<'_, R>,
) {
    let height = target.rows();
    let steps = 0..multipliers.rows();
    let mut start = 0;
    for index in 0..=height {
        if index < height && pivot_rows.row(index)[steps.clone()].iter().any(|&entry| entry != R::ZERO) {
            continue;
        }
        if start < index {
            let part = target.reborrow().block(start..index, 0..multipliers.columns());
            sub_shared_product(part, pivot_rows.block(start..index, steps.clone()), multipliers);
        }
        start = index + 1;
    }
}
