//! Borrowed row-major matrices.

use core::ops::{Index, IndexMut, Range};

use crate::error::Error;

/// A borrowed matrix, stored row after row.
#[derive(Debug)]
pub struct MatRef<'a, T> {
    entries: &'a [T],
    layout: Layout,
}

/// A mutably borrowed matrix, stored row after row.
#[derive(Debug)]
pub struct MatMut<'a, T> {
    entries: &'a mut [T],
    layout: Layout,
}

#[derive(Clone, Copy, Debug)]
struct Layout {
    rows: usize,
    columns: usize,
    stride: usize,
}

impl Layout {
    #[inline]
    fn dense(rows: usize, columns: usize) -> Self {
        Self { rows, columns, stride: columns }
    }

    fn checked(length: usize, rows: usize, columns: usize) -> Result<Self, Error> {
        if rows.checked_mul(columns) == Some(length) {
            Ok(Self::dense(rows, columns))
        } else {
            Err(Error::ShapeMismatch)
        }
    }

    #[inline]
    fn row(self, row: usize) -> Range<usize> {
        assert!(row < self.rows, "row index out of bounds");
        row * self.stride..row * self.stride + self.columns
    }

    /// The layout of a block, and where it starts.
    #[inline]
    fn block(self, rows: Range<usize>, columns: Range<usize>) -> (Self, usize) {
        debug_assert!(rows.end <= self.rows && columns.end <= self.columns);
        let start = if rows.is_empty() { 0 } else { rows.start * self.stride + columns.start };
        (Self { rows: rows.len(), columns: columns.len(), stride: self.stride }, start)
    }
}

impl<T> Clone for MatRef<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for MatRef<'_, T> {}

impl<'a, T> MatRef<'a, T> {
    /// Views `entries` as a matrix.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there are `rows * columns` entries.
    pub fn new(entries: &'a [T], rows: usize, columns: usize) -> Result<Self, Error> {
        Ok(Self { layout: Layout::checked(entries.len(), rows, columns)?, entries })
    }

    /// Views an array of rows as a matrix.
    pub fn from_rows<const COLUMNS: usize>(rows: &'a [[T; COLUMNS]]) -> Self {
        Self::dense(rows.as_flattened(), rows.len(), COLUMNS)
    }

    #[inline]
    pub(crate) fn dense(entries: &'a [T], rows: usize, columns: usize) -> Self {
        Self { entries, layout: Layout::dense(rows, columns) }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.layout.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.layout.columns
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> &'a [T] {
        &self.entries[self.layout.row(row)]
    }

    #[inline]
    pub(crate) fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let (layout, start) = self.layout.block(rows, columns);
        Self { entries: &self.entries[start..], layout }
    }

    /// Rows that start `stride` entries apart, which may be fewer than they have.
    #[cfg(feature = "alloc")]
    pub(crate) fn overlapping(entries: &'a [T], rows: usize, columns: usize, stride: usize) -> Self {
        Self { entries, layout: Layout { rows, columns, stride } }
    }
}

impl<'a, T> MatMut<'a, T> {
    /// Views `entries` as a matrix.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there are `rows * columns` entries.
    pub fn new(entries: &'a mut [T], rows: usize, columns: usize) -> Result<Self, Error> {
        Ok(Self { layout: Layout::checked(entries.len(), rows, columns)?, entries })
    }

    /// Views an array of rows as a matrix.
    pub fn from_rows<const COLUMNS: usize>(rows: &'a mut [[T; COLUMNS]]) -> Self {
        let height = rows.len();
        Self::dense(rows.as_flattened_mut(), height, COLUMNS)
    }

    #[inline]
    pub(crate) fn line(entries: &'a mut [T]) -> Self {
        let columns = entries.len();
        Self::dense(entries, 1, columns)
    }

    #[inline]
    pub(crate) fn dense(entries: &'a mut [T], rows: usize, columns: usize) -> Self {
        Self { entries, layout: Layout::dense(rows, columns) }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.layout.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.layout.columns
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[self.layout.row(row)]
    }

    /// The same matrix, read-only.
    #[inline]
    pub fn view(&self) -> MatRef<'_, T> {
        MatRef { entries: self.entries, layout: self.layout }
    }

    /// The same matrix, for a shorter time.
    #[inline]
    pub fn reborrow(&mut self) -> MatMut<'_, T> {
        MatMut { entries: self.entries, layout: self.layout }
    }

    #[inline]
    pub(crate) fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let (layout, start) = self.layout.block(rows, columns);
        Self { entries: &mut self.entries[start..], layout }
    }

    /// The rows before `row`, and the rest.
    #[inline]
    pub(crate) fn split(self, row: usize) -> (Self, Self) {
        let middle = (row * self.layout.stride).min(self.entries.len());
        let (above, below) = self.entries.split_at_mut(middle);
        (
            Self { entries: above, layout: Layout { rows: row, ..self.layout } },
            Self { entries: below, layout: Layout { rows: self.layout.rows - row, ..self.layout } },
        )
    }

    /// Removes the first rows, and returns them.
    #[inline]
    pub(crate) fn split_off(&mut self, rows: usize) -> Self {
        let first;
        (first, *self) = Self { entries: core::mem::take(&mut self.entries), layout: self.layout }.split(rows);
        first
    }

    pub(crate) fn swap_rows(&mut self, first: usize, second: usize) {
        if first != second {
            let (mut above, mut below) = self.reborrow().split(first.max(second));
            above.row_mut(first.min(second)).swap_with_slice(below.row_mut(0));
        }
    }

    pub(crate) fn swap_columns(&mut self, first: usize, second: usize) {
        if first != second {
            (0..self.rows()).for_each(|row| self.row_mut(row).swap(first, second));
        }
    }

    #[inline]
    pub(crate) fn fill_with(&mut self, mut entry: impl FnMut(usize, usize) -> T) {
        for row in 0..self.rows() {
            for (column, slot) in self.row_mut(row).iter_mut().enumerate() {
                *slot = entry(row, column);
            }
        }
    }
}

#[cfg(feature = "alloc")]
impl Layout {
    #[inline]
    fn recut(self, count: impl Fn(usize) -> usize) -> Self {
        Self { rows: self.rows, columns: count(self.columns), stride: count(self.stride) }
    }
}

#[cfg(feature = "alloc")]
impl<'a, T> MatRef<'a, T> {
    /// The same memory as entries of another type, of which `count` says how many stand for so many of these.
    #[inline]
    pub(super) fn recut<S>(self, cast: impl Fn(&[T]) -> &[S], count: impl Fn(usize) -> usize) -> MatRef<'a, S> {
        MatRef { entries: cast(self.entries), layout: self.layout.recut(count) }
    }
}

#[cfg(feature = "alloc")]
impl<'a, T> MatMut<'a, T> {
    #[inline]
    pub(super) fn recut<S>(self, cast: impl Fn(&mut [T]) -> &mut [S], count: impl Fn(usize) -> usize) -> MatMut<'a, S> {
        MatMut { entries: cast(self.entries), layout: self.layout.recut(count) }
    }
}

impl<T> Index<(usize, usize)> for MatRef<'_, T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.row(row)[column]
    }
}

impl<T> Index<(usize, usize)> for MatMut<'_, T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.view().row(row)[column]
    }
}

impl<T> IndexMut<(usize, usize)> for MatMut<'_, T> {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.row_mut(row)[column]
    }
}
