//! The transform Q of a growing Smith form, whose columns are stored as rows.
//!
//! Most columns that FGLM offers in a change between two near orders are unit vectors, and so most of Q's stay such.

use core::ops::Range;

use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::product::{sub_multiple, sub_sparse_product};
use crate::linalg::{MatMut, Workspace, WorkspaceSize};
use crate::ring::TruncatedRing;

const DENSE: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Right<'w, R> {
    columns: MatMut<'w, R>,
    /// For each column that is a unit vector, the row of its 1. The others have `DENSE`.
    ones: &'w mut [u32],
    /// The columns before this one end on the diagonal. With units for pivots, all do.
    triangular: usize,
}

impl<'w, R: TruncatedRing> Right<'w, R> {
    pub(super) const fn workspace(size: usize) -> WorkspaceSize {
        WorkspaceSize::lines(size, size, 1)
    }

    /// The identity.
    pub(super) fn new<K: CdvrElement<Ring = R>>(size: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        let mut columns = MatMut::dense(workspace.elements(size * size)?, size, size);
        columns.fill_with(|column, row| if row == column { R::unity() } else { R::ZERO });
        let ones = workspace.words(size)?;
        for (column, row) in ones.iter_mut().enumerate() {
            *row = column as u32;
        }
        Ok(Self { columns, ones, triangular: size })
    }

    pub(super) fn size(&self) -> usize {
        self.ones.len()
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> R {
        self.columns[(column, row)]
    }

    /// Subtracts from each target a combination of the first columns, which must be zero past the targets' length. It spends
    /// the factors.
    pub(super) fn combine(&self, mut targets: MatMut<'_, R>, mut factors: MatMut<'_, R>) {
        for index in 0..targets.rows() {
            let target = targets.row_mut(index);
            for (factor, &one) in factors.row_mut(index).iter_mut().zip(&*self.ones) {
                if one != DENSE && *factor != R::ZERO {
                    target[one as usize] = target[one as usize] - core::mem::replace(factor, R::ZERO);
                }
            }
        }
        let height = targets.columns();
        let extent = |columns: Range<usize>| if columns.end <= self.triangular { 0..columns.end } else { 0..height };
        sub_sparse_product(targets, factors.view(), self.columns.view(), &extent);
    }

    /// Sets the entries above the diagonal in the first column that is still the identity's.
    pub(super) fn extend(&mut self, entries: &[R]) {
        let column = entries.len();
        if entries.iter().any(|&entry| entry != R::ZERO) {
            self.columns.row_mut(column)[..column].copy_from_slice(entries);
            self.ones[column] = DENSE;
        }
    }

    /// Subtracts a multiple of one column from another, in the first rows.
    pub(super) fn subtract_column(&mut self, target: usize, factor: R, source: usize, height: usize) {
        let (mut before, mut after) = self.columns.reborrow().split(target.max(source));
        let earlier = &mut before.row_mut(target.min(source))[..height];
        let later = &mut after.row_mut(0)[..height];
        if target < source {
            sub_multiple(earlier, factor, later);
        } else {
            sub_multiple(later, factor, earlier);
        }
        self.ones[target] = DENSE;
        self.triangular = self.triangular.min(target);
    }

    pub(super) fn swap_columns(&mut self, first: usize, second: usize) {
        if first != second {
            self.columns.swap_rows(first, second);
            self.ones.swap(first, second);
            self.triangular = self.triangular.min(first).min(second);
        }
    }
}
