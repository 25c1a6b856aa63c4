//! The jobs on a matrix, in the one form that all the matrix types share.

mod lattices;

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::form::Value;
use super::input::matrix::GivenMatrix;
use super::jobs::matrix::charpoly::Charpoly;
use super::jobs::matrix::determinant::Determinant;
use super::jobs::matrix::hermite::Hermite;
use super::jobs::matrix::howell::Howell;
use super::jobs::matrix::kernel::Kernel;
use super::jobs::matrix::smith::{Findings, Invariants, Smith};
use super::jobs::matrix::solve::Solve;
use super::jobs::{Job, Output};
use crate::certainty::Labelled;
use crate::error::Error;
use crate::linalg::matrix::Matrix;
use crate::linalg::smith::Transform;
use crate::options::Options;
use crate::univariate::Univariate;

/// A type of matrix whose jobs give numbers of type `K`.
pub(crate) trait MatrixOver<K: Value>: Sized {
    type Entry: Clone;

    fn zero() -> Self::Entry;

    fn given(&self) -> &Matrix<Self::Entry>;

    /// Another matrix over the same field.
    fn with_entries(&self, entries: Matrix<Self::Entry>) -> Self;

    fn check_field(&self, _other: &Self) -> Result<(), Error> {
        Ok(())
    }

    /// The N of its field.
    fn digits(&self) -> u32;

    fn run<J: Job<Input = GivenMatrix>>(
        &self,
        job: &J,
        sides: Option<&Self>,
        options: Options<'_>,
    ) -> Result<Output<J, K>, Error>;
}

/// The jobs on a matrix, with some [`Options`]. They have the same names, results and errors for a [`Matrix`], an
/// [`ExactMatrix`](crate::ExactMatrix) and a run-time matrix, whose methods `jobs` make this.
///
/// A result is [`Labelled`] with the certainty of its rank and of its exact zeros. That of an exact matrix has N digits.
/// Every job fails with [`Error::Cancelled`] if the progress callback asks for it, with [`Error::Precision`] if the digits
/// cannot decide it, and with [`Error::MixedFields`] for matrices over two fields.
///
/// ```
/// use cdvr::ExactMatrix;
/// use cdvr::prelude::*;
///
/// type K = Qp<P7, U20>;
/// let exact: ExactMatrix = "[1, 2; 2, 4]".parse()?;
/// let determinant = exact.jobs::<K>(Options::new()).determinant()?;
/// assert_eq!((*determinant.value(), determinant.certainty()), (K::ZERO, Certainty::Modular));
///
/// let rounded: Matrix<K> = exact.round()?;
/// assert_eq!(rounded.jobs(Options::new()).determinant()?.into_value(), K::big_o(20));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct MatrixJobs<'a, M, K> {
    matrix: &'a M,
    options: Options<'a>,
    number: PhantomData<K>,
}

/// All the solutions of linear congruences. See [`MatrixJobs::solve_modulo`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinearSolutions<K> {
    /// One solution.
    pub solution: Vec<K>,
    /// Generators of the differences of two, in Howell form, a vector to a row.
    pub kernel: Matrix<K>,
}

impl<'a, M, K> MatrixJobs<'a, M, K> {
    pub(crate) fn new(matrix: &'a M, options: Options<'a>) -> Self {
        Self { matrix, options, number: PhantomData }
    }
}

#[allow(private_bounds, reason = "only the library's matrices have jobs")]
impl<M: MatrixOver<K>, K: Value> MatrixJobs<'_, M, K> {
    fn run<J: Job<Input = GivenMatrix>>(&self, job: J) -> Result<Output<J, K>, Error> {
        self.matrix.run(&job, None, self.options)
    }

    fn run_with_sides<J: Job<Input = GivenMatrix>>(&self, job: J, sides: &M) -> Result<Output<J, K>, Error> {
        self.matrix.check_field(sides)?;
        self.matrix.run(&job, Some(sides), self.options)
    }

    /// The determinant, or [`Error::NotSquare`]. That of an inexact matrix which is singular at its precision is an inexact zero.
    pub fn determinant(&self) -> Result<Labelled<K>, Error> {
        self.run(Determinant)
    }

    /// The inverse, or [`Error::NotSquare`] or [`Error::Singular`].
    pub fn inverse(&self) -> Result<Labelled<Matrix<K>>, Error> {
        self.run(Solve::Inverse)
    }

    /// A solution X of A·X = `right_sides`, for any shape and rank; or [`Error::ShapeMismatch`] or [`Error::Inconsistent`].
    /// The [`kernel`](Self::kernel) gives the others.
    pub fn solve(&self, right_sides: &M) -> Result<Labelled<Matrix<K>>, Error> {
        self.run_with_sides(Solve::System, right_sides)
    }

    /// A basis of the kernel, a vector to a column. It is also a basis over O_K of the integral vectors in the kernel.
    pub fn kernel(&self) -> Result<Labelled<Matrix<K>>, Error> {
        self.run(Kernel)
    }

    /// The characteristic polynomial det(x − A), or [`Error::NotSquare`].
    pub fn charpoly(&self) -> Result<Labelled<Univariate<K>>, Error> {
        Ok(self.run(Charpoly)?.map(Univariate::from_trimmed))
    }

    /// The invariant factors.
    pub fn invariants(&self) -> Result<Invariants, Error> {
        Ok(self.findings()?.invariants)
    }

    pub(crate) fn findings(&self) -> Result<Findings, Error> {
        Ok(self.run(Smith(None))?.1)
    }

    /// A [transform](crate::linalg::SmithForm::exact_transform) that brings the matrix to its Smith form.
    pub fn transform(&self, which: Transform) -> Result<Labelled<Matrix<K>>, Error> {
        let (transform, findings) = self.run(Smith(Some(which)))?;
        Ok(Labelled::new(transform, findings.invariants.certainty))
    }

    /// The [Hermite form](crate::linalg::hermite_in_place) of the O_K-module that the rows span, with no zero row.
    pub fn hermite(&self) -> Result<Labelled<Matrix<K>>, Error> {
        self.run(Hermite::Form)
    }

    /// A unimodular U for which U·A is the Hermite form above rows of zeros.
    pub fn hermite_transform(&self) -> Result<Labelled<Matrix<K>>, Error> {
        self.run(Hermite::Transform)
    }

    /// The [Howell form](crate::linalg::Howell) of the rows modulo π^N, or [`Error::NotIntegral`]. It is always proved.
    pub fn howell(&self) -> Result<Matrix<K>, Error> {
        self.run(Howell { digits: self.matrix.digits() })
    }

    /// The x with A·x = `right_side` modulo π^N, for a side of one row or one column; or [`Error::Inconsistent`].
    pub fn solve_modulo(&self, right_side: &M) -> Result<LinearSolutions<K>, Error> {
        let rows = self.run_with_sides(Howell { digits: self.matrix.digits() }, right_side)?;
        let (solution, kernel) = rows.split_first_row();
        Ok(LinearSolutions { solution, kernel })
    }

    /// Generators of the x with A·x = 0 modulo π^N, in Howell form, a vector to a row.
    pub fn kernel_modulo(&self) -> Result<Matrix<K>, Error> {
        let rows = self.matrix.given().rows();
        let zeros = self.matrix.with_entries(Matrix::from_parts(alloc::vec![M::zero(); rows], rows, 1));
        Ok(self.solve_modulo(&zeros)?.kernel)
    }
}
