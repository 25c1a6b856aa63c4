//! The matrix that owns its entries.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use super::rows::{self, Rows};
use super::smith::{Scaling, SmithForm};
use super::workspace::Arena;
use super::{MatMut, MatRef, characteristic_polynomial, hessenberg_in_place, hessenberg_workspace};
use crate::progress::Monitor;
use crate::{CdvrElement, Certainty, Error};

/// A matrix of balls. It reads and prints as `[a, b; c, d]`, and `matrix[(row, column)]` is an entry.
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
        Self::from_fn(size, size, |row, column| if row == column { K::ONE } else { K::ZERO })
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

    /// A view, for the in-place algorithms.
    pub fn view(&self) -> MatRef<'_, K> {
        MatRef::dense(&self.entries, self.rows, self.columns)
    }

    /// A mutable view, for the in-place algorithms.
    pub fn view_mut(&mut self) -> MatMut<'_, K> {
        MatMut::dense(&mut self.entries, self.rows, self.columns)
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
        let mut arena = Arena::new(rows::storage(other.rows + 1, other.columns))?;
        let mut rows = Rows::new(other.rows + 1, other.columns, &mut arena.workspace())?;
        for index in 0..other.rows {
            other
                .view()
                .row(index)
                .iter()
                .enumerate()
                .for_each(|(column, &entry)| rows.row_mut(index).set(column, entry));
        }
        let ((mut sum, terms), mut product) = (rows.split(other.rows), Self::zeros(self.rows, other.columns));
        for index in 0..self.rows {
            sum.clear();
            sum.subtract(self.view().row(index).iter().enumerate().map(|(term, &factor)| (-factor, terms.row(term))));
            product
                .view_mut()
                .row_mut(index)
                .iter_mut()
                .enumerate()
                .for_each(|(column, slot)| *slot = sum.view().get(column));
        }
        Ok(product)
    }

    /// The Smith form, at the precision of the least precise entry.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn smith(&self) -> Result<SmithForm<K>, Error> {
        SmithForm::of(self, Scaling::None)
    }

    pub(crate) fn balanced(&self) -> Result<SmithForm<K>, Error> {
        SmithForm::of(self, Scaling::Balanced)
    }

    fn square(&self) -> Result<&Self, Error> {
        if self.rows == self.columns { Ok(self) } else { Err(Error::NotSquare) }
    }

    /// The rank that the digits show, and whether it is proved or only a lower bound.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn rank(&self) -> Result<(usize, Certainty), Error> {
        self.balanced().map(|smith| (smith.rank(), smith.certainty()))
    }

    /// The determinant. That of a matrix which is singular at its precision is an inexact zero.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn determinant(&self) -> Result<K, Error> {
        self.square()?.balanced()?.view().determinant()
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotSquare`], and [`Error::Precision`] if the matrix is singular at its precision.
    pub fn inverse(&self) -> Result<Self, Error> {
        self.square()?.balanced()?.inverse()
    }

    /// The solution X of `self` · X = `right_sides`, for a square or overdetermined system.
    ///
    /// # Errors
    /// As [`Smith::solve`](super::Smith::solve).
    pub fn solve(&self, right_sides: &Self) -> Result<Self, Error> {
        self.balanced()?.solve(right_sides)
    }

    /// A basis of the kernel, a vector to a column, and how certain its dimension is.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn kernel(&self) -> Result<(Self, Certainty), Error> {
        let smith = self.balanced()?;
        Ok((smith.kernel()?, smith.certainty()))
    }

    /// A similar upper Hessenberg matrix, as [`hessenberg_in_place`] describes it.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn hessenberg(&self) -> Result<Self, Error> {
        let mut form = self.square()?.clone();
        hessenberg_in_place(form.view_mut(), &mut Arena::new(hessenberg_workspace(self.rows))?.workspace())?;
        Ok(form)
    }

    /// The coefficients of det(x − `self`), the constant one first.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let a: Matrix<Qp<P7, U20>> = "[1, 2; 3, 4]".parse()?;
    /// let coefficients = a.characteristic_polynomial()?;
    /// assert_eq!(coefficients, [-2, -5, 1].map(Qp::from));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn characteristic_polynomial(&self) -> Result<Vec<K>, Error> {
        characteristic_polynomial(self.view(), Monitor::SILENT)
    }
}

impl<K: CdvrElement> Index<(usize, usize)> for Matrix<K> {
    type Output = K;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &K {
        &self.view().row(row)[column]
    }
}

impl<K: CdvrElement> IndexMut<(usize, usize)> for Matrix<K> {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut K {
        &mut self.entries[row * self.columns..][..self.columns][column]
    }
}
