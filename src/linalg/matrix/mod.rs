//! The matrix that owns its entries.

mod operators;

use alloc::vec::Vec;
use core::ops::{Index, IndexMut, Range};

use super::characteristic::characteristic_polynomial;
use super::direct::{Block, Pivots};
use super::rows::{BLOCK, RowStore, has_blocks};
use super::smith::{Scaling, SmithForm};
use super::workspace::Arena;
use super::{MatMut, MatRef, hessenberg_in_place, hessenberg_workspace};
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::progress::Monitor;
use crate::stack::with_room;

/// A matrix of balls. It reads and prints as `[a, b; c, d]`, and `matrix[(row, column)]` is an entry.
///
/// `+`, `-` and `*` take matrices by value or by reference, and `*` also a scalar or a slice for a column.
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

    #[cfg(feature = "working-rings")]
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

    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |row, column| self[(rows[row], columns[column])])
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

    /// The Smith form. Its valuations are those that the entries show, each at its own precision; its
    /// approximate transforms hold to the precision of the least precise entry.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn smith(&self) -> Result<SmithForm<K>, Error> {
        with_room::<K, _>(|| SmithForm::of(self, Scaling::None).map(|form| form.deepened(self)))
    }

    pub(crate) fn balanced(&self) -> Result<SmithForm<K>, Error> {
        with_room::<K, _>(|| SmithForm::of(self, Scaling::Balanced))
    }

    fn square(&self) -> Result<&Self, Error> {
        if self.rows == self.columns { Ok(self) } else { Err(Error::NotSquare) }
    }

    /// The rank that the digits show, and whether it is proved or only a lower bound.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn rank(&self) -> Result<(usize, Certainty), Error> {
        let balanced = self.balanced()?;
        let deep = (balanced.certainty() < Certainty::Proved).then(|| self.smith()).transpose()?;
        let smith = deep.filter(|deep| deep.rank() > balanced.rank()).unwrap_or(balanced);
        Ok((smith.rank(), smith.certainty()))
    }

    /// The determinant. That of a matrix which is singular at its precision is an inexact zero.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn determinant(&self) -> Result<K, Error> {
        with_room::<K, _>(|| self.square()?.balanced()?.view().determinant())
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::Singular`] if its exact zeros make the matrix so, and
    /// [`Error::Precision`] if it is singular at its precision.
    pub fn inverse(&self) -> Result<Self, Error> {
        with_room::<K, _>(|| self.square()?.balanced()?.inverse())
    }

    /// The solution X of `self` · X = `right_sides`, for a square or overdetermined system.
    ///
    /// # Errors
    /// As [`Smith::solve`](super::Smith::solve).
    pub fn solve(&self, right_sides: &Self) -> Result<Self, Error> {
        with_room::<K, _>(|| self.balanced()?.solve(right_sides))
    }

    /// For a system of any shape and rank: one solution X of `self` · X = `right_sides`, a basis of the
    /// [`kernel`](Self::kernel) whose combinations give the others, and how certain the rank is.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let a: Matrix<Qp<P7, U20>> = "[1, 2, 3; 0, 1, 1]".parse()?;
    /// let (one, kernel, certainty) = a.general_solution(&"[6; 2]".parse()?)?;
    /// assert!((&a * (one + kernel))[(0, 0)].overlaps(&6.into()) && certainty == Certainty::Proved);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`]; [`Error::Inconsistent`] if no input has a solution, and [`Error::Precision`]
    /// if only those of a higher rank could.
    pub fn general_solution(&self, right_sides: &Self) -> Result<(Self, Self, Certainty), Error> {
        let smith = self.balanced()?;
        let (rows, pivots): (Vec<_>, Vec<_>) = ((0..self.rows).collect(), smith.view().pivot_columns().collect());
        let part = match self.select(&rows, &pivots).solve(right_sides) {
            Err(Error::Inconsistent)
                if smith.certainty() < Certainty::Proved && !self.has_rank_at_most(smith.rank()) =>
            {
                return Err(Undecided::Rank.into());
            }
            part => part?,
        };
        let mut solution = Self::zeros(self.columns, right_sides.columns);
        pivots
            .iter()
            .enumerate()
            .for_each(|(place, &row)| solution.view_mut().row_mut(row).copy_from_slice(part.row(place)));
        Ok((solution, smith.kernel()?, smith.certainty()))
    }

    /// The solution of a square system by elimination on the balls, if that finds every pivot.
    pub(crate) fn solve_on_balls(&self, right_side: &[K]) -> Option<Vec<K>> {
        let size = self.rows;
        let row_size = |row: usize| self.row(row).iter().filter_map(K::valuation).min().unwrap_or(0);
        let sizes: Vec<i32> = (0..size).map(row_size).collect();
        let mut form = Self::from_fn(size, size + 1, |row, column| {
            self.row(row).get(column).unwrap_or(&right_side[row]).shifted(-sizes[row])
        });
        let mut unknowns: Vec<usize> = (0..size).collect();
        let mut block = Block { matrix: form.view_mut(), rows: size, columns: size };
        (block.triangularize(Pivots::Any, |step, _, column| unknowns.swap(step, column)) == size).then_some(())?;
        let mut solution = alloc::vec![K::ZERO; size];
        for step in (0..size).rev() {
            let known: K = (step + 1..size).map(|later| form[(step, later)] * solution[unknowns[later]]).sum();
            solution[unknowns[step]] = (form[(step, size)] - known) / form[(step, step)];
        }
        Some(solution)
    }

    /// Whether rows or columns of exact zeros leave no room for more.
    fn has_rank_at_most(&self, rank: usize) -> bool {
        let used = |matrix: &Self| (0..matrix.rows).filter(|&row| !matrix.row(row).iter().all(K::is_zero)).count();
        used(self).min(used(&self.transpose())) <= rank
    }

    /// A basis of the kernel, a vector to a column, and how certain its dimension is.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn kernel(&self) -> Result<(Self, Certainty), Error> {
        let smith = self.balanced()?;
        Ok((with_room::<K, _>(|| smith.kernel())?, smith.certainty()))
    }

    /// A similar upper Hessenberg matrix, as [`hessenberg_in_place`] describes it.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn hessenberg(&self) -> Result<Self, Error> {
        let mut form = self.square()?.clone();
        let mut arena = Arena::new(hessenberg_workspace(self.rows))?;
        with_room::<K, _>(|| hessenberg_in_place(form.view_mut(), &mut arena.workspace()))?;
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
        with_room::<K, _>(|| characteristic_polynomial(self.square()?, Monitor::SILENT))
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
