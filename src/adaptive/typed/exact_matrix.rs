//! The jobs on an [`ExactMatrix`], for a compile-time field.

use alloc::vec::Vec;

use super::run_exact;
use crate::adaptive::input::matrix::GivenMatrix;
use crate::adaptive::jobs::matrix::smith::Invariants;
use crate::adaptive::jobs::{Job, Output};
use crate::adaptive::matrix_jobs::{MatrixJobs, MatrixOver};
use crate::certainty::{Certainty, Labelled};
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::matrix::ExactMatrix;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::options::Options;
use crate::univariate::Univariate;

impl<K: CdvrElement> MatrixOver<K> for ExactMatrix {
    type Entry = Scalar;

    fn zero() -> Scalar {
        Scalar::zero()
    }

    fn given(&self) -> &Matrix<Scalar> {
        &self.0
    }

    fn with_entries(&self, entries: Matrix<Scalar>) -> Self {
        Self(entries)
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
        let notation = Notation::of::<K>();
        let mut given = GivenMatrix::new(notation, self.recast(notation)?);
        if let Some(sides) = sides {
            given.sides = Some(sides.recast(notation)?.into());
        }
        run_exact::<K, J>(job, &given, options)
    }
}

/// [`jobs`](Self::jobs) has every job, with its certainty. The other methods are short ways to some of them.
impl ExactMatrix {
    /// Every job over the field `K`, with options, in the form that all the matrix types share.
    pub fn jobs<'a, K: CdvrElement>(&'a self, options: Options<'a>) -> MatrixJobs<'a, Self, K> {
        MatrixJobs::new(self, options)
    }

    /// As [`MatrixJobs::determinant`].
    pub fn determinant<K: CdvrElement>(&self) -> Result<K, Error> {
        self.jobs::<K>(Options::new()).determinant().map(Labelled::into_value)
    }

    /// As [`MatrixJobs::determinant`], with options.
    pub fn determinant_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<K, Error> {
        self.jobs::<K>(options).determinant().map(Labelled::into_value)
    }

    /// As [`MatrixJobs::inverse`].
    pub fn inverse<K: CdvrElement>(&self) -> Result<Matrix<K>, Error> {
        self.jobs::<K>(Options::new()).inverse().map(Labelled::into_value)
    }

    /// As [`MatrixJobs::inverse`], with options.
    pub fn inverse_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<Matrix<K>, Error> {
        self.jobs::<K>(options).inverse().map(Labelled::into_value)
    }

    /// As [`MatrixJobs::solve`].
    pub fn solve<K: CdvrElement>(&self, right_sides: &Self) -> Result<Matrix<K>, Error> {
        self.jobs::<K>(Options::new()).solve(right_sides).map(Labelled::into_value)
    }

    /// As [`MatrixJobs::solve`], with options.
    pub fn solve_with<K: CdvrElement>(&self, right_sides: &Self, options: Options<'_>) -> Result<Matrix<K>, Error> {
        self.jobs::<K>(options).solve(right_sides).map(Labelled::into_value)
    }

    /// As [`MatrixJobs::kernel`].
    pub fn kernel<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.jobs::<K>(Options::new()).kernel().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::kernel`], with options.
    pub fn kernel_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<(Matrix<K>, Certainty), Error> {
        self.jobs::<K>(options).kernel().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::charpoly`].
    pub fn charpoly<K: CdvrElement>(&self) -> Result<Univariate<K>, Error> {
        self.jobs::<K>(Options::new()).charpoly().map(Labelled::into_value)
    }

    /// As [`MatrixJobs::charpoly`], with options.
    pub fn charpoly_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<Univariate<K>, Error> {
        self.jobs::<K>(options).charpoly().map(Labelled::into_value)
    }

    /// As [`MatrixJobs::hermite`].
    pub fn hermite<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.jobs::<K>(Options::new()).hermite().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::hermite_transform`].
    pub fn hermite_transform<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.jobs::<K>(Options::new()).hermite_transform().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::howell`].
    pub fn howell<K: CdvrElement>(&self) -> Result<Matrix<K>, Error> {
        self.jobs::<K>(Options::new()).howell()
    }

    /// As [`MatrixJobs::lattice_sum`].
    pub fn lattice_sum<K: CdvrElement>(&self, other: &Self) -> Result<(Matrix<K>, Certainty), Error> {
        self.jobs::<K>(Options::new()).lattice_sum(other).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_intersection`].
    pub fn lattice_intersection<K: CdvrElement>(&self, other: &Self) -> Result<(Matrix<K>, Certainty), Error> {
        self.jobs::<K>(Options::new()).lattice_intersection(other).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_contains`].
    pub fn lattice_contains<K: CdvrElement>(&self, vectors: &Self) -> Result<(bool, Certainty), Error> {
        self.jobs::<K>(Options::new()).lattice_contains(vectors).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_index`].
    pub fn lattice_index<K: CdvrElement>(&self, sublattice: &Self) -> Result<(u64, Certainty), Error> {
        self.jobs::<K>(Options::new()).lattice_index(sublattice).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::invariants`], but a precision error if the widest ring does not show them all.
    pub fn invariants<K: CdvrElement>(&self) -> Result<Invariants, Error> {
        self.all_invariants::<K>(Options::new())
    }

    fn all_invariants<K: CdvrElement>(&self, options: Options<'_>) -> Result<Invariants, Error> {
        let findings = self.jobs::<K>(options).findings()?;
        if findings.is_short { Err(Undecided::Valuation.into()) } else { Ok(findings.invariants) }
    }

    /// The valuations of the nonzero [invariant factors](Self::invariants), and how certain their number is.
    pub fn smith_valuations<K: CdvrElement>(&self) -> Result<(Vec<i32>, Certainty), Error> {
        self.smith_valuations_with::<K>(Options::new())
    }

    /// As [`smith_valuations`](Self::smith_valuations), with options.
    pub fn smith_valuations_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<(Vec<i32>, Certainty), Error> {
        self.all_invariants::<K>(options).map(|invariants| (invariants.valuations, invariants.certainty))
    }

    /// The coefficients of `charpoly`, the constant one first.
    #[doc(hidden)]
    pub fn characteristic_polynomial<K: CdvrElement>(&self) -> Result<Vec<K>, Error> {
        self.characteristic_polynomial_with::<K>(Options::new())
    }

    #[doc(hidden)]
    pub fn characteristic_polynomial_with<K: CdvrElement>(&self, options: Options<'_>) -> Result<Vec<K>, Error> {
        self.charpoly_with::<K>(options).map(|polynomial| polynomial.coefficients().to_vec())
    }
}
