//! A square matrix that starts as the identity, and knows which of its rows are still unit vectors.
//!
//! Most columns that FGLM offers in a change between two near orders are unit vectors, and so most rows of its transforms
//! stay such. Even for dense columns, a row of P's transpose changes only once it has held a pivot.

use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::product::{sub_multiple, sub_shared_product, sub_sparse_combination};
use crate::linalg::{MatMut, MatRef, Workspace};
use crate::ring::TruncatedRing;

const DENSE: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Transform<'w, R> {
    matrix: MatMut<'w, R>,
    /// For each row, the column of its 1, or `DENSE`.
    ones: &'w mut [u32],
}

impl<'w, R: TruncatedRing> Transform<'w, R> {
    pub(super) fn new<K: CdvrElement<Ring = R>>(size: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        let mut matrix = MatMut::dense(workspace.elements(size * size)?, size, size);
        matrix.fill_with(|row, column| if row == column { R::unity() } else { R::ZERO });
        let ones = workspace.words(size)?;
        for (row, column) in ones.iter_mut().enumerate() {
            *column = row as u32;
        }
        Ok(Self { matrix, ones })
    }

    pub(super) fn size(&self) -> usize {
        self.ones.len()
    }

    pub(super) fn view(&self) -> MatRef<'_, R> {
        self.matrix.view()
    }

    /// Subtracts a combination of the first rows, which must be zero past the target's length. It spends the factors.
    pub(super) fn combine(&self, target: &mut [R], factors: &mut [R]) {
        combine(self.matrix.view(), self.ones, target, factors);
    }

    /// The same for a later row, which must be the first whose column is still that of the identity.
    pub(super) fn combine_into(&mut self, row: usize, factors: &mut [R]) {
        if factors.iter().any(|&factor| factor != R::ZERO) {
            let (earlier, mut later) = self.matrix.reborrow().split(row);
            combine(earlier.view(), self.ones, &mut later.row_mut(0)[..row], factors);
            self.ones[row] = DENSE;
        }
    }

    /// Subtracts a multiple of one row from another, in the first columns.
    pub(super) fn subtract_row(&mut self, target: usize, factor: R, source: usize, width: usize) {
        let (mut above, mut below) = self.matrix.reborrow().split(target.max(source));
        let upper = &mut above.row_mut(target.min(source))[..width];
        let lower = &mut below.row_mut(0)[..width];
        if target < source {
            sub_multiple(upper, factor, lower);
        } else {
            sub_multiple(lower, factor, upper);
        }
        self.ones[target] = DENSE;
    }

    pub(super) fn swap_rows(&mut self, first: usize, second: usize) {
        self.matrix.swap_rows(first, second);
        self.ones.swap(first, second);
    }

    pub(super) fn swap_columns(&mut self, first: usize, second: usize) {
        for (row, one) in self.ones.iter_mut().enumerate() {
            if *one == first as u32 {
                *one = second as u32;
            } else if *one == second as u32 {
                *one = first as u32;
            } else if *one != DENSE {
                continue;
            }
            self.matrix.row_mut(row).swap(first, second);
        }
    }

    /// Whether a row may have an entry in a column. If so it counts as dense from now on, as it is about to change.
    fn touch(&mut self, row: usize, column: usize) -> bool {
        if self.ones[row] == column as u32 {
            self.ones[row] = DENSE;
        }
        self.ones[row] == DENSE
    }

    pub(super) fn scale_column(&mut self, column: usize, factor: R) {
        for row in 0..self.size() {
            if self.touch(row, column) {
                self.matrix[(row, column)] = self.matrix[(row, column)] * factor;
            }
        }
    }

    /// Subtracts multiples of the column `source`, which is not changed itself, from those from `first` on.
    pub(super) fn subtract_column(&mut self, source: usize, first: usize, multipliers: &[R], scratch: &mut [R]) {
        let columns = first..first + multipliers.len();
        let mut start = 0;
        for row in 0..=self.size() {
            if row < self.size() && self.touch(row, source) && self.matrix[(row, source)] != R::ZERO {
                scratch[row] = self.matrix[(row, source)];
                continue;
            }
            if start < row {
                sub_shared_product(
                    self.matrix.reborrow().block(start..row, columns.clone()),
                    MatRef::dense(&scratch[start..row], row - start, 1),
                    MatRef::dense(multipliers, 1, multipliers.len()),
                );
            }
            start = row + 1;
        }
    }
}

fn combine<R: TruncatedRing>(matrix: MatRef<'_, R>, ones: &[u32], target: &mut [R], factors: &mut [R]) {
    for (factor, &one) in factors.iter_mut().zip(ones) {
        if one != DENSE && *factor != R::ZERO {
            target[one as usize] = target[one as usize] - core::mem::replace(factor, R::ZERO);
        }
    }
    sub_sparse_combination(target, factors, matrix.block(0..factors.len(), 0..target.len()));
}
