//! A borrowed matrix in the order of nalgebra, faer and Fortran.

use core::ops::Index;

use super::smith::{Scaling, Smith};
use super::workspace::Workspace;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::kernel::MatRef;
use crate::progress::Monitor;

/// A borrowed matrix, stored column after column. A [`MatRef`] of the same slice would be its transpose.
///
/// ```
/// use cdvr::linalg::ColumnMajor;
/// use cdvr::prelude::*;
///
/// let storage = [1, 2, 3, 4, 5, 6].map(Qp::<P7, U20>::from);
/// let matrix = Matrix::from(ColumnMajor::new(&storage, 2, 3)?);
/// assert_eq!(matrix, "[1, 3, 5; 2, 4, 6]".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ColumnMajor<'a, T>(MatRef<'a, T>);

impl<T> Clone for ColumnMajor<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ColumnMajor<'_, T> {}

impl<'a, T> ColumnMajor<'a, T> {
    /// Views `entries` as a matrix.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there are `rows * columns` entries.
    pub fn new(entries: &'a [T], rows: usize, columns: usize) -> Result<Self, Error> {
        MatRef::new(entries, columns, rows).map(Self)
    }

    /// Views storage whose columns start `stride` entries apart, as faer pads them.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if the columns overlap or end past the slice.
    pub fn with_stride(entries: &'a [T], rows: usize, columns: usize, stride: usize) -> Result<Self, Error> {
        let end = columns.saturating_sub(1).checked_mul(stride).and_then(|last| last.checked_add(rows));
        let fits = stride >= rows && (columns == 0 || end.is_some_and(|end| end <= entries.len()));
        fits.then(|| Self(MatRef::dense(entries, columns, stride).block(0..columns, 0..rows)))
            .ok_or(Error::ShapeMismatch)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.columns()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.0.rows()
    }

    /// The transpose, which is stored row after row.
    pub fn transpose(self) -> MatRef<'a, T> {
        self.0
    }
}

impl<K: CdvrElement> ColumnMajor<'_, K> {
    /// As [`Smith::new`], with no copy.
    ///
    /// # Errors
    /// [`Error::WorkspaceTooSmall`].
    pub fn smith<'w>(self, workspace: &mut Workspace<'w, K>) -> Result<Smith<'w, K>, Error> {
        self.factor(Scaling::None, workspace)
    }

    /// As [`Smith::balanced`], with no copy.
    ///
    /// # Errors
    /// [`Error::WorkspaceTooSmall`].
    pub fn balanced<'w>(self, workspace: &mut Workspace<'w, K>) -> Result<Smith<'w, K>, Error> {
        self.factor(Scaling::Balanced, workspace)
    }

    fn factor<'w>(self, scaling: Scaling, workspace: &mut Workspace<'w, K>) -> Result<Smith<'w, K>, Error> {
        let entries = |row| (0..self.columns()).map(move |column| self[(row, column)]);
        Smith::from_fn(self.rows(), self.columns(), entries, scaling, Monitor::SILENT, workspace)
    }
}

impl<T> Index<(usize, usize)> for ColumnMajor<'_, T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.0[(column, row)]
    }
}
