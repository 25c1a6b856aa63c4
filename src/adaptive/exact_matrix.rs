//! The jobs on an [`ExactMatrix`], for a compile-time field.

use alloc::vec::Vec;

use super::matrix::{Answer, MatrixJob, MatrixTask};
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::matrix::ExactMatrix;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::options::Options;

impl ExactMatrix {
    pub(super) fn answer<K: CdvrElement>(&self, job: MatrixJob<'_>, options: Options<'_>) -> Result<Answer<K>, Error> {
        let notation = Notation::of::<K>();
        let matrix = self.recast(notation)?;
        #[cfg(feature = "working-rings")]
        if const { super::typed::has_working_rings::<K>() } {
            use super::jobs::engine::{Rings, Setting};
            let setting = Setting { rings: Rings::of::<K>(), digits: K::DIGITS, is_exact: true };
            let ladder = setting.rings.ladder(notation, K::DIGITS, true, options.widest_bits);
            let answer = ladder.matrix(&MatrixTask::new(&matrix, notation, job, options), setting)?;
            return Ok(answer.map(|numbers| numbers.iter().map(super::number::Number::ball).collect()));
        }
        MatrixTask::new(&matrix, notation, job, options).with_room::<K, _>(|task| task.attempt(None, &Scalar::round))
    }

    /// The determinant. That of a singular matrix is the exact zero, as certain as [`Certainty::Modular`].
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn determinant<K: CdvrElement>(&self) -> Result<K, Error> {
        self.determinant_with::<K>(Options::new())
    }

    /// As [`determinant`](Self::determinant), with the progress callback and the widest ring of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn determinant_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<K, Error> {
        Ok(self.answer(MatrixJob::Determinant, options)?.matrix[(0, 0)])
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::Singular`], and [`Error::Precision`] if the widest ring is not enough.
    pub fn inverse<K: CdvrElement>(&self) -> Result<Matrix<K>, Error> {
        self.inverse_with::<K>(Options::new())
    }

    /// As [`inverse`](Self::inverse), with the progress callback and the widest ring of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn inverse_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<Matrix<K>, Error> {
        Ok(self.answer(MatrixJob::Inverse, options)?.matrix)
    }

    /// A solution X of `self` · X = `right_sides`, for any shape and rank. The [`kernel`](Self::kernel) gives the others.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::Inconsistent`], and [`Error::Precision`] if the widest ring is not enough.
    pub fn solve<K: CdvrElement>(&self, right_sides: &Self) -> Result<Matrix<K>, Error> {
        self.solve_with::<K>(right_sides, Options::new())
    }

    /// As [`solve`](Self::solve), with the progress callback and the widest ring of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn solve_with<K: CdvrElement>(&self, right_sides: &Self, options: Options<'_>) -> Result<Matrix<K>, Error> {
        Ok(self.answer(MatrixJob::Solve(&right_sides.recast(Notation::of::<K>())?), options)?.matrix)
    }

    /// A basis of the kernel, a vector to a column, and how certain its dimension is.
    ///
    /// It is also a basis over O_K of the integral vectors in the kernel.
    ///
    /// # Errors
    /// [`Error::Precision`] if the widest ring is not enough.
    pub fn kernel<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.kernel_with::<K>(Options::new())
    }

    /// As [`kernel`](Self::kernel), with the progress callback and the widest ring of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn kernel_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<(Matrix<K>, Certainty), Error> {
        self.answer(MatrixJob::Kernel, options).map(|answer| (answer.matrix, answer.certainty))
    }

    /// The valuations of the nonzero invariant factors, and how certain their number is.
    ///
    /// # Errors
    /// [`Error::Precision`] if the widest ring is not enough.
    pub fn smith_valuations<K: CdvrElement>(&self) -> Result<(Vec<i32>, Certainty), Error> {
        self.smith_valuations_with::<K>(Options::new())
    }

    /// As [`smith_valuations`](Self::smith_valuations), with the progress callback and the widest ring of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn smith_valuations_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<(Vec<i32>, Certainty), Error> {
        let answer = self.answer::<K>(MatrixJob::Smith(None), options)?;
        if answer.is_short { Err(Undecided::Valuation.into()) } else { Ok((answer.valuations, answer.certainty)) }
    }

    /// The coefficients of `charpoly`, the constant one first.
    #[doc(hidden)]
    pub fn characteristic_polynomial<K: CdvrElement>(&self) -> Result<Vec<K>, Error> {
        self.characteristic_polynomial_with::<K>(Options::new())
    }

    #[doc(hidden)]
    pub fn characteristic_polynomial_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<Vec<K>, Error> {
        Ok(self.answer(MatrixJob::CharacteristicPolynomial, options)?.matrix.entries().to_vec())
    }
}
