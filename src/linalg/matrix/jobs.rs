//! What elimination gives of a matrix: its Smith form, determinant, inverse, solutions and kernel.

use alloc::vec::Vec;

use super::Matrix;
use crate::certainty::{Certainty, Evidence, Yardstick};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::characteristic::characteristic_polynomial;
use crate::linalg::smith::{Scaling, SmithForm};
use crate::linalg::workspace::Arena;
use crate::linalg::{hessenberg_in_place, hessenberg_workspace};
use crate::options::Options;
use crate::stack::{with_room, with_room_and_options};

impl<K: CdvrElement> Matrix<K> {
    /// The Smith form. Its valuations are those that the entries show, each at its own precision; its
    /// approximate transforms hold to the precision of the least precise entry.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn smith(&self) -> Result<SmithForm<K>, Error> {
        self.smith_with(Options::new())
    }

    /// As [`smith`](Self::smith), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn smith_with(&self, options: Options<'_>) -> Result<SmithForm<K>, Error> {
        with_room_and_options::<K, _>(options, |options| {
            Ok(SmithForm::of(self, Scaling::None, options.monitor)?.deepened(self))
        })
    }

    pub(crate) fn balanced(&self, options: Options<'_>) -> Result<SmithForm<K>, Error> {
        with_room_and_options::<K, _>(options, |options| SmithForm::of(self, Scaling::Balanced, options.monitor))
    }

    pub(super) fn square(&self) -> Result<&Self, Error> {
        if self.rows == self.columns { Ok(self) } else { Err(Error::NotSquare) }
    }

    /// The rank that the digits show, and whether it is proved or only a lower bound.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn rank(&self) -> Result<(usize, Certainty), Error> {
        let balanced = self.balanced(Options::new())?;
        let deep = (balanced.certainty() < Certainty::Proved).then(|| self.smith()).transpose()?;
        let smith = deep.filter(|deep| deep.rank() > balanced.rank()).unwrap_or(balanced);
        Ok((smith.rank(), smith.certainty()))
    }

    /// The determinant. That of a matrix which is singular at its precision is an inexact zero.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn determinant(&self) -> Result<K, Error> {
        self.determinant_with(Options::new())
    }

    /// As [`determinant`](Self::determinant), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn determinant_with(&self, options: Options<'_>) -> Result<K, Error> {
        with_room_and_options::<K, _>(options, |options| self.square()?.balanced(options)?.view().determinant())
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::Singular`] if its exact zeros make the matrix so, and
    /// [`Error::Precision`] if it is singular at its precision.
    pub fn inverse(&self) -> Result<Self, Error> {
        self.inverse_with(Options::new())
    }

    /// As [`inverse`](Self::inverse), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn inverse_with(&self, options: Options<'_>) -> Result<Self, Error> {
        with_room_and_options::<K, _>(options, |options| {
            let flat = self.square()?.balanced(options)?.inverse(options.monitor);
            if self.unevenness() == 0 { flat } else { self.with_second_opinion(flat, &Self::identity(self.rows)) }
        })
    }

    /// The solution X of `self` · X = `right_sides`, for a square or overdetermined system.
    ///
    /// # Errors
    /// As [`Smith::solve`](crate::linalg::Smith::solve).
    pub fn solve(&self, right_sides: &Self) -> Result<Self, Error> {
        self.solve_with(right_sides, Options::new())
    }

    /// As [`solve`](Self::solve), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn solve_with(&self, right_sides: &Self, options: Options<'_>) -> Result<Self, Error> {
        with_room_and_options::<K, _>(options, |options| {
            self.with_second_opinion(self.balanced(options)?.solve_flat(right_sides, options.monitor), right_sides)
        })
    }

    /// For a system of any shape and rank: one solution X of `self` · X = `right_sides`, a basis of the
    /// [`kernel`](Self::kernel) whose combinations give the others, and how certain the rank and the
    /// existence of a solution are.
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
        self.general_solution_with(right_sides, Options::new())
    }

    pub(crate) fn general_solution_with(
        &self,
        right_sides: &Self,
        options: Options<'_>,
    ) -> Result<(Self, Self, Certainty), Error> {
        let smith = self.balanced(options)?;
        let (rows, pivots): (Vec<_>, Vec<_>) = ((0..self.rows).collect(), smith.view().pivot_columns().collect());
        let independent = self.select(&rows, &pivots);
        let part = match independent.solve_with(right_sides, options) {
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
        // Equations past the rank hold only as far as their digits show, unless exact zeros make them hold.
        let is_consistent = self.rows == pivots.len() || independent.is_surely_consistent(right_sides);
        Ok((
            solution,
            self.kernel_on_evidence(&smith)?,
            if is_consistent { smith.certainty() } else { Certainty::Assumed },
        ))
    }

    /// Whether rows or columns of exact zeros leave no room for more.
    fn has_rank_at_most(&self, rank: usize) -> bool {
        let used = |matrix: &Self| (0..matrix.rows).filter(|&row| !matrix.row(row).iter().all(K::is_zero)).count();
        used(self).min(used(&self.transpose())) <= rank
    }

    /// A basis of the kernel, a vector to a column, and how certain its dimension is.
    ///
    /// It is also a basis over O_K of the integral vectors in the kernel, if no entry is a ball that reaches outside O_K.
    ///
    /// # Errors
    /// [`Error::Precision`] if too few digits speak for the zeros that it would have to assume.
    pub fn kernel(&self) -> Result<(Self, Certainty), Error> {
        self.kernel_with(Options::new())
    }

    /// As [`kernel`](Self::kernel), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn kernel_with(&self, options: Options<'_>) -> Result<(Self, Certainty), Error> {
        with_room_and_options::<K, _>(options, |options| {
            let smith = self.balanced(options)?;
            Ok((self.kernel_on_evidence(&smith)?, smith.certainty()))
        })
    }

    /// The kernel that the digits leave room for, however few they are.
    pub(crate) fn widest_kernel(&self) -> Result<(Self, Certainty), Error> {
        with_room::<K, _>(|| {
            let smith = self.balanced(Options::new())?;
            Ok((smith.kernel()?, smith.certainty()))
        })
    }

    /// The kernel of a balanced form, if the matrix times it vanishes to enough digits. The pivots have cost those already.
    fn kernel_on_evidence(&self, smith: &SmithForm<K>) -> Result<Self, Error> {
        let kernel = smith.kernel()?;
        if smith.certainty() == Certainty::Proved {
            return Ok(kernel);
        }
        let yardstick = Yardstick::of(self.entries.iter());
        let mut evidence = Evidence::NONE;
        for value in self.product(&kernel)?.entries() {
            if !value.is_exact_zero() {
                evidence.zero(value.floor() - yardstick.size);
            }
        }
        evidence.verdict(yardstick.digits).ok_or(Undecided::Rank)?;
        Ok(kernel)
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

    /// The coefficients of `charpoly`, the constant one first.
    #[doc(hidden)]
    pub fn characteristic_polynomial(&self) -> Result<Vec<K>, Error> {
        self.characteristic_polynomial_with(Options::new())
    }

    #[doc(hidden)]
    pub fn characteristic_polynomial_with(&self, options: Options<'_>) -> Result<Vec<K>, Error> {
        with_room_and_options::<K, _>(options, |options| characteristic_polynomial(self.square()?, options.monitor))
    }
}
