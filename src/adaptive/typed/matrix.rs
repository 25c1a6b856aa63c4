//! The jobs on a [`Matrix`] of balls, which run on its own type.

use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt};
use crate::adaptive::jobs::matrix::smith::Invariants;
use crate::adaptive::jobs::{Job, Output};
use crate::adaptive::matrix_jobs::{MatrixJobs, MatrixOver};
use crate::certainty::{Certainty, Labelled};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::matrix::Matrix;
use crate::linalg::small::SmallMatrix;
use crate::options::Options;
use crate::stack::with_room_and_options;
use crate::univariate::Univariate;

impl<K: CdvrElement> MatrixOver<K> for Matrix<K> {
    type Entry = K;

    fn zero() -> K {
        K::ZERO
    }

    fn given(&self) -> &Self {
        self
    }

    fn with_entries(&self, entries: Self) -> Self {
        entries
    }

    fn digits(&self) -> u32 {
        K::DIGITS
    }

    fn run<J: Job<Input = GivenMatrix>>(
        &self,
        job: &J,
        sides: Option<&Self>,
        options: Options<'_>,
    ) -> Result<Output<J, K>, Error> {
        with_room_and_options::<K, _>(options, |options| {
            job.run(&MatrixAttempt { matrix: self, sides, lessons: None, options })
        })
    }
}

impl<K: CdvrElement> Matrix<K> {
    /// Every job, with options and with its certainty, in the form that all the matrix types share.
    pub fn jobs<'a>(&'a self, options: Options<'a>) -> MatrixJobs<'a, Self, K> {
        MatrixJobs::new(self, options)
    }

    /// The invariant factors of the [Smith form](Self::smith).
    ///
    /// # Errors
    /// Only those of memory.
    pub fn invariants(&self) -> Result<Invariants, Error> {
        self.jobs(Options::new()).invariants()
    }

    /// As [`MatrixJobs::lattice_sum`].
    pub fn lattice_sum(&self, other: &Self) -> Result<(Self, Certainty), Error> {
        self.jobs(Options::new()).lattice_sum(other).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_intersection`].
    pub fn lattice_intersection(&self, other: &Self) -> Result<(Self, Certainty), Error> {
        self.jobs(Options::new()).lattice_intersection(other).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_contains`].
    pub fn lattice_contains(&self, vectors: &Self) -> Result<(bool, Certainty), Error> {
        self.jobs(Options::new()).lattice_contains(vectors).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_index`].
    pub fn lattice_index(&self, sublattice: &Self) -> Result<(u64, Certainty), Error> {
        self.jobs(Options::new()).lattice_index(sublattice).map(Labelled::into_pair)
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
