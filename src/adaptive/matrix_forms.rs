//! The names that all the matrix types share for their invariant factors and their characteristic polynomial.

use alloc::vec::Vec;

use super::matrix::{Answer, MatrixJob};
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::matrix::ExactMatrix;
use crate::linalg::matrix::Matrix;
use crate::linalg::small::SmallMatrix;
use crate::options::Options;
use crate::univariate::Univariate;

/// The invariant factors of a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invariants {
    /// The valuations of those that are certainly nonzero, in increasing order.
    pub valuations: Vec<i32>,
    /// The others have at least this valuation.
    pub precision: i32,
    /// How certain it is that the others are zero.
    pub certainty: Certainty,
}

impl Invariants {
    pub(crate) fn of<K>(Answer { valuations, precision, certainty, .. }: Answer<K>) -> Self {
        Self { valuations, precision, certainty }
    }
}

impl<K: CdvrElement> Matrix<K> {
    /// The invariant factors of the [Smith form](Self::smith).
    ///
    /// # Errors
    /// Only those of memory.
    pub fn invariants(&self) -> Result<Invariants, Error> {
        let smith = self.smith()?;
        Ok(Invariants {
            valuations: smith.valuations().collect(),
            precision: smith.precision(),
            certainty: smith.certainty(),
        })
    }

    /// The characteristic polynomial det(x − `self`).
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let a: Matrix<Qp<P7, U20>> = "[1, 2; 3, 4]".parse()?;
    /// assert_eq!(a.charpoly()?.coefficients(), [-2, -5, 1].map(Qp::from));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn charpoly(&self) -> Result<Univariate<K>, Error> {
        self.charpoly_with(Options::new())
    }

    /// As [`charpoly`](Self::charpoly), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn charpoly_with(&self, options: Options<'_>) -> Result<Univariate<K>, Error> {
        self.characteristic_polynomial_with(options).map(Univariate::new)
    }
}

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> SmallMatrix<K, ROWS, COLUMNS> {
    /// The invariant factors. With no allocator, [`smith_valuations`](Self::smith_valuations) has their valuations.
    ///
    /// # Errors
    /// Only those of memory.
    pub fn invariants(&self) -> Result<Invariants, Error> {
        Matrix::from(*self).invariants()
    }
}

impl<K: CdvrElement, const SIZE: usize> SmallMatrix<K, SIZE> {
    /// The characteristic polynomial det(x − `self`), with its leading 1.
    ///
    /// # Errors
    /// None: it returns a `Result` as the other matrix types do.
    pub fn charpoly(&self) -> Result<Univariate<K>, Error> {
        Ok(Univariate::new([&self.charpoly_tail()[..], &[K::one()]].concat()))
    }
}

impl ExactMatrix {
    /// The invariant factors.
    ///
    /// # Errors
    /// [`Error::Precision`] if the widest ring is not enough.
    pub fn invariants<K: CdvrElement>(&self) -> Result<Invariants, Error> {
        let answer = self.answer::<K>(MatrixJob::Smith(None), Options::new())?;
        if answer.is_short { Err(Undecided::Valuation.into()) } else { Ok(Invariants::of(answer)) }
    }

    /// The characteristic polynomial det(x − `self`).
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn charpoly<K: CdvrElement>(&self) -> Result<Univariate<K>, Error> {
        self.charpoly_with(Options::new())
    }

    /// As [`charpoly`](Self::charpoly), with the progress callback and the widest ring of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn charpoly_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<Univariate<K>, Error> {
        self.characteristic_polynomial_with(options).map(Univariate::new)
    }
}
