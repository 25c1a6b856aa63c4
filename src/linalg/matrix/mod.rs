//! The matrix that owns its entries.

mod jobs;
pub(crate) mod modules;
mod operators;
pub(crate) mod uneven;

use alloc::vec::Vec;
use core::ops::{Index, IndexMut, Range};

use super::rows::{BLOCK, RowStore, has_blocks};
use super::{MatMut, MatRef};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::stack::with_room;

/// A matrix of balls. It reads and prints as `[a, b; c, d]`, and `matrix[(row, column)]` is an entry.
///
/// `+`, `-` and `*` take matrices by value or by reference, and `*` also a slice for a column. `*` and `/` take a
/// scalar or an integer.
/// They panic if the shapes do not match; [`product`](Self::product) returns an error instead.
///
/// Besides the errors named, any method can fail with [`Error::OutOfMemory`] or [`Error::TooLarge`].
///
/// ```
/// use cdvr::prelude::*;
///
/// let a: Matrix<Qp<P7, U4>> = "[1, 2; 3, 13]".parse()?;
/// assert_eq!(a.determinant()?.to_string(), "7 + O(7^4)");
/// assert_eq!(format!("{:#}", a.inverse()?[(1, 1)]), "1/7 + O(7^2)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<K> {
    entries: Vec<K>,
    rows: usize,
    columns: usize,
}

impl<K> Matrix<K> {
    pub(crate) fn from_parts(entries: Vec<K>, rows: usize, columns: usize) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self { entries, rows, columns }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[K] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [K] {
        &mut self.entries
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> &[K] {
        self.view().row(row)
    }

    /// A view, for the in-place algorithms.
    pub fn view(&self) -> MatRef<'_, K> {
        MatRef::dense(&self.entries, self.rows, self.columns)
    }

    /// A mutable view, for the in-place algorithms.
    pub fn view_mut(&mut self) -> MatMut<'_, K> {
        MatMut::dense(&mut self.entries, self.rows, self.columns)
    }

    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self
    where
        K: Clone,
    {
        let entries = rows.iter().flat_map(|&row| columns.iter().map(move |&column| self[(row, column)].clone()));
        Self::from_parts(entries.collect(), rows.len(), columns.len())
    }

    pub(crate) fn map_ref<L>(&self, image: impl FnMut(&K) -> L) -> Matrix<L> {
        Matrix::from_parts(self.entries.iter().map(image).collect(), self.rows, self.columns)
    }
}

impl<K: CdvrElement> Matrix<K> {
    /// The matrix with these entries, row after row.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there are `rows * columns` of them.
    pub fn new(entries: Vec<K>, rows: usize, columns: usize) -> Result<Self, Error> {
        MatRef::new(&entries, rows, columns)?;
        Ok(Self { entries, rows, columns })
    }

    /// The matrix whose entries are `entry(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, entry: impl FnMut(usize, usize) -> K) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        matrix.view_mut().fill_with(entry);
        matrix
    }

    /// A matrix of exact zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { entries: alloc::vec![K::ZERO; rows.saturating_mul(columns)], rows, columns }
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |row, column| if row == column { K::one() } else { K::ZERO })
    }

    /// The matrix of the entries' images, which may lie in another field.
    pub fn map<L: CdvrElement>(&self, mut image: impl FnMut(K) -> L) -> Matrix<L> {
        self.map_ref(|&entry| image(entry))
    }

    /// One column.
    ///
    /// # Panics
    /// If there is no such column.
    pub fn column(&self, column: usize) -> Vec<K> {
        self.block(0..self.rows, column..column + 1).entries
    }

    /// A copy of some rows and columns.
    ///
    /// # Panics
    /// If a range ends past the matrix.
    #[must_use]
    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && columns.end <= self.columns, "the block lies outside the matrix");
        Self::from_fn(rows.len(), columns.len(), |row, column| self[(rows.start + row, columns.start + column)])
    }

    /// The matrix as tracked rows, and so many more of zeros.
    pub(crate) fn tracked(&self, spare: usize) -> Result<RowStore<K>, Error> {
        let mut store = RowStore::new(self.rows + spare, self.columns)?;
        (0..self.rows).for_each(|index| store.rows().row_mut(index).assign_entries(self.row(index)));
        Ok(store)
    }

    /// The sum of the diagonal.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn trace(&self) -> Result<K, Error> {
        Ok((0..self.square()?.rows).map(|index| self[(index, index)]).sum())
    }

    /// A power, which for a negative exponent is that of the inverse.
    ///
    /// # Errors
    /// As [`inverse`](Self::inverse).
    pub fn pow(&self, exponent: i64) -> Result<Self, Error> {
        let base = if exponent < 0 { self.inverse() } else { self.square().cloned() };
        let multiply = |left: &Result<Self, Error>, right: &Result<Self, Error>| match (left, right) {
            (Ok(left), Ok(right)) => left.product(right),
            (Err(error), _) | (_, Err(error)) => Err(*error),
        };
        crate::ring::power(Ok(base?), exponent.unsigned_abs(), Ok(Self::identity(self.rows)), multiply)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| self[(column, row)])
    }

    /// The product `self · other`.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        if self.columns != other.rows {
            return Err(Error::ShapeMismatch);
        }
        with_room::<K, _>(|| {
            // The rows of `other`, and after them a block of rows of the product.
            let (mut store, mut product) =
                (other.tracked(BLOCK.min(self.rows))?, Self::zeros(self.rows, other.columns));
            let mut rows = store.rows();
            for first in (0..self.rows).step_by(BLOCK).filter(|_| other.columns > 0) {
                let sums = other.rows..other.rows + BLOCK.min(self.rows - first);
                let factor = |sum: usize, term: usize| -self[(first + sum - other.rows, term)];
                if const { has_blocks::<K>() } && sums.len() > 1 {
                    for start in (0..other.rows).step_by(BLOCK) {
                        let terms = start..other.rows.min(start + BLOCK);
                        rows.subtract_block(sums.clone(), terms, 0..other.columns, &|_, sum, term| factor(sum, term));
                    }
                } else {
                    for index in sums.clone() {
                        let (mut sum, terms) = rows.split(index);
                        sum.subtract((0..other.rows).map(|term| (factor(index, term), terms.row(term))));
                    }
                }
                for (index, row) in sums.zip(first..) {
                    (0..other.columns).for_each(|column| product[(row, column)] = rows.row(index).get(column));
                    rows.row_mut(index).clear();
                }
            }
            Ok(product)
        })
    }
}

impl<K> Index<(usize, usize)> for Matrix<K> {
    type Output = K;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &K {
        &self.view().row(row)[column]
    }
}

impl<K> IndexMut<(usize, usize)> for Matrix<K> {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut K {
        &mut self.entries[row * self.columns..][..self.columns][column]
    }
}
