//! A matrix over a field that is chosen at run time.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::panic::AssertUnwindSafe;

use super::field::Field;
use crate::adaptive::jobs::Ladder;
use crate::adaptive::jobs::engine::Rounded;
use crate::adaptive::matrix::{Answer, MatrixJob, MatrixTask};
use crate::adaptive::matrix_forms::Invariants;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::error::Error;
use crate::error::parse::ParseError;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix as Dense;
use crate::linalg::smith::Transform;
use crate::options::Options;
use crate::univariate::Univariate;

/// A matrix, exact or not. Each method is described, with its errors, at its namesake on
/// [`ExactMatrix`](crate::ExactMatrix), and also says how certain the rank and the exact zeros are.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(super) field: Field,
    pub(super) entries: Dense<Scalar>,
    notes: Vec<String>,
    prepared: Option<Arc<Prepared>>,
}

/// An inexact matrix has one ring, and is rounded into it as it is read.
struct Prepared(AssertUnwindSafe<(Arc<Ladder>, Rounded)>);

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared").finish_non_exhaustive()
    }
}

impl Matrix {
    /// Reads a matrix in any of [the formats](crate::manual::text).
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn read(field: Field, text: &str) -> Result<Self, ParseError> {
        let (entries, notes) = crate::text::matrix::read(text, field.notation)?;
        Ok(Self::of_scalars(field, entries, notes))
    }

    /// The matrix with these entries, row after row. It is inexact, unless all are exact zeros.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] and [`Error::MixedFields`].
    pub fn new(field: Field, entries: &[Number], rows: usize, columns: usize) -> Result<Self, Error> {
        crate::kernel::MatRef::new(entries, rows, columns)?;
        Ok(Self::of_scalars(field, Dense::from_parts(field.scalars(entries)?, rows, columns), Vec::new()))
    }

    /// An exact matrix over the field, where it stays exact.
    ///
    /// # Errors
    /// [`Error::NotExact`] if the field lacks an entry.
    pub fn from_exact(field: Field, matrix: &crate::exact::matrix::ExactMatrix) -> Result<Self, Error> {
        Ok(Self::of_scalars(field, matrix.recast(field.notation)?, Vec::new()))
    }

    pub(super) fn of_scalars(field: Field, entries: Dense<Scalar>, notes: Vec<String>) -> Self {
        let ladder = (!entries.entries().iter().all(Scalar::is_exact)).then(|| field.ladder(false, u32::MAX));
        let rounded = ladder.as_ref().and_then(|ladder| ladder.round(&entries).ok());
        let prepared = ladder.zip(rounded).map(|both| Arc::new(Prepared(AssertUnwindSafe(both))));
        Self { field, entries, notes, prepared }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.rows(), self.entries.columns())
    }

    /// Whether the text had no `O(…)`.
    pub fn is_exact(&self) -> bool {
        self.entries.entries().iter().all(Scalar::is_exact)
    }

    /// The places where the text may not mean what was read, a sentence for each kind.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn answer(&self, job: MatrixJob<'_>, options: Options<'_>) -> Result<Answer<Number>, Error> {
        let mut task = MatrixTask::new(&self.entries, self.field.notation, job, options);
        let Some(prepared) = &self.prepared else {
            return self
                .field
                .ladder(task.is_exact, options.widest_bits)
                .matrix(&task, self.field.setting(task.is_exact));
        };
        let (ladder, rounded) = &*prepared.0;
        task.rounded = Some(&**rounded);
        ladder.matrix(&task, self.field.setting(false))
    }

    pub(super) fn labelled(
        &self,
        job: MatrixJob<'_>,
        options: Options<'_>,
    ) -> Result<(Dense<Number>, Certainty), Error> {
        self.answer(job, options).map(|answer| (answer.matrix, answer.certainty))
    }

    /// The determinant.
    pub fn determinant(&self) -> Result<(Number, Certainty), Error> {
        self.determinant_with(Options::new())
    }

    /// As [`determinant`](Self::determinant), with the progress callback and the widest ring of these options.
    pub fn determinant_with(&self, options: Options<'_>) -> Result<(Number, Certainty), Error> {
        self.labelled(MatrixJob::Determinant, options).map(|(row, certainty)| (row[(0, 0)].clone(), certainty))
    }

    /// The inverse.
    pub fn inverse(&self) -> Result<(Dense<Number>, Certainty), Error> {
        self.inverse_with(Options::new())
    }

    /// As [`inverse`](Self::inverse), with the progress callback and the widest ring of these options.
    pub fn inverse_with(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.labelled(MatrixJob::Inverse, options)
    }

    /// A solution X of `self` · X = `right_sides`, which must be over the same field.
    pub fn solve(&self, right_sides: &Self) -> Result<(Dense<Number>, Certainty), Error> {
        self.solve_with(right_sides, Options::new())
    }

    /// As [`solve`](Self::solve), with the progress callback and the widest ring of these options.
    pub fn solve_with(&self, right_sides: &Self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        if self.field.notation != right_sides.field.notation {
            return Err(Error::ShapeMismatch);
        }
        self.labelled(MatrixJob::Solve(&right_sides.entries), options)
    }

    /// A basis of the kernel, a vector to a column.
    pub fn kernel(&self) -> Result<(Dense<Number>, Certainty), Error> {
        self.kernel_with(Options::new())
    }

    /// As [`kernel`](Self::kernel), with the progress callback and the widest ring of these options.
    pub fn kernel_with(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.labelled(MatrixJob::Kernel, options)
    }

    /// The coefficients of `charpoly`, the constant one first.
    #[doc(hidden)]
    pub fn characteristic_polynomial(&self) -> Result<(Vec<Number>, Certainty), Error> {
        self.characteristic_polynomial_with(Options::new())
    }

    #[doc(hidden)]
    pub fn characteristic_polynomial_with(&self, options: Options<'_>) -> Result<(Vec<Number>, Certainty), Error> {
        self.labelled(MatrixJob::CharacteristicPolynomial, options)
            .map(|(row, certainty)| (row.entries().to_vec(), certainty))
    }

    /// The characteristic polynomial.
    pub fn charpoly(&self) -> Result<(Univariate<Number>, Certainty), Error> {
        self.charpoly_with(Options::new())
    }

    /// As [`charpoly`](Self::charpoly), with the progress callback and the widest ring of these options.
    pub fn charpoly_with(&self, options: Options<'_>) -> Result<(Univariate<Number>, Certainty), Error> {
        self.characteristic_polynomial_with(options)
            .map(|(coefficients, certainty)| (Univariate::from_trimmed(coefficients), certainty))
    }

    /// The invariant factors.
    pub fn invariants(&self) -> Result<Invariants, Error> {
        self.invariants_with(Options::new())
    }

    /// As [`invariants`](Self::invariants), with the progress callback and the widest ring of these options.
    pub fn invariants_with(&self, options: Options<'_>) -> Result<Invariants, Error> {
        self.answer(MatrixJob::Smith(None), options).map(Invariants::of)
    }

    /// A [transform](crate::linalg::SmithForm::exact_transform) that brings the matrix to its Smith form.
    pub fn transform(&self, which: Transform) -> Result<(Dense<Number>, Certainty), Error> {
        self.transform_with(which, Options::new())
    }

    /// As [`transform`](Self::transform), with the progress callback and the widest ring of these options.
    pub fn transform_with(&self, which: Transform, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.labelled(MatrixJob::Smith(Some(which)), options)
    }
}
