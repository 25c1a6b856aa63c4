//! A matrix over a field that is chosen at run time.

use alloc::string::String;
use alloc::vec::Vec;

use super::field::Field;
use crate::adaptive::input::matrix::GivenMatrix;
use crate::adaptive::jobs::matrix::Round;
use crate::adaptive::jobs::matrix::smith::Invariants;
use crate::adaptive::jobs::{Job, Output};
use crate::adaptive::matrix_jobs::{MatrixJobs, MatrixOver};
use crate::adaptive::number::Number;
use crate::certainty::{Certainty, Labelled};
use crate::error::Error;
use crate::error::parse::ParseError;
use crate::exact::arithmetic::Arithmetic;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix as Dense;
use crate::linalg::smith::Transform;
use crate::options::Options;
use crate::univariate::Univariate;

/// A matrix, exact or not. [`jobs`](Self::jobs) has every job on it, and the methods after that are short ways to them.
#[derive(Clone, Debug)]
pub struct Matrix {
    field: Field,
    given: GivenMatrix,
    notes: Vec<String>,
}

impl MatrixOver<Number> for Matrix {
    type Entry = Scalar;

    fn zero() -> Scalar {
        Scalar::zero()
    }

    fn given(&self) -> &Dense<Scalar> {
        &self.given.entries
    }

    fn with_entries(&self, entries: Dense<Scalar>) -> Self {
        Self::of_scalars(self.field, entries, Vec::new())
    }

    fn check_field(&self, other: &Self) -> Result<(), Error> {
        self.field.check_same(&other.field)
    }

    fn digits(&self) -> u32 {
        self.field.digits
    }

    fn run<J: Job<Input = GivenMatrix>>(
        &self,
        job: &J,
        sides: Option<&Self>,
        options: Options<'_>,
    ) -> Result<Output<J, Number>, Error> {
        let given = GivenMatrix { sides: sides.map(|sides| sides.given.entries.clone()), ..self.given.clone() };
        self.field.setting(given.is_exact()).run(job, &given, options)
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

    /// An exact matrix of integers, given row after row.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there are just so many.
    pub fn from_integers(field: Field, integers: &[i64], rows: usize, columns: usize) -> Result<Self, Error> {
        if Some(integers.len()) != rows.checked_mul(columns) {
            return Err(Error::ShapeMismatch);
        }
        let arithmetic = Arithmetic::unbounded(field.notation);
        let entries = integers.iter().map(|&integer| arithmetic.integer(integer.into())).collect();
        Ok(Self::of_scalars(field, Dense::from_parts(entries, rows, columns), Vec::new()))
    }

    /// An inexact matrix has one ring, and is rounded into it at once.
    fn of_scalars(field: Field, entries: Dense<Scalar>, notes: Vec<String>) -> Self {
        let mut matrix = Self { field, given: GivenMatrix::new(field.notation, entries), notes };
        if !matrix.is_exact() {
            matrix.given.balls = matrix.run(&Round, None, Options::new()).ok();
        }
        matrix
    }

    /// The field of its entries.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.given.entries.rows(), self.given.entries.columns())
    }

    /// Its entries, to N digits.
    pub fn entries(&self) -> Dense<Number> {
        let (rows, columns) = self.shape();
        Dense::from_parts(self.field.round_all(self.given.entries.entries()), rows, columns)
    }

    /// The product of the two matrices' [`entries`](Self::entries).
    pub fn product(&self, other: &Self) -> Result<Dense<Number>, Error> {
        let field = self.field.common(other.field)?;
        let (rows, inner) = self.shape();
        let (other_rows, columns) = other.shape();
        if inner != other_rows {
            return Err(Error::ShapeMismatch);
        }
        let factors = [&*self.given.entries, &*other.given.entries];
        Ok(Dense::from_parts(
            field.apply(crate::adaptive::jobs::arithmetic::Operation::MatrixProduct(factors))?,
            rows,
            columns,
        ))
    }

    /// Whether the text had no `O(…)`.
    pub fn is_exact(&self) -> bool {
        self.given.entries.entries().iter().all(Scalar::is_exact)
    }

    /// The places where the text may not mean what was read, a sentence for each kind.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Every job, with options and with its certainty, in the form that all the matrix types share.
    pub fn jobs<'a>(&'a self, options: Options<'a>) -> MatrixJobs<'a, Self, Number> {
        MatrixJobs::new(self, options)
    }

    /// As [`MatrixJobs::determinant`].
    pub fn determinant(&self) -> Result<(Number, Certainty), Error> {
        self.jobs(Options::new()).determinant().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::determinant`], with options.
    pub fn determinant_with(&self, options: Options<'_>) -> Result<(Number, Certainty), Error> {
        self.jobs(options).determinant().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::inverse`].
    pub fn inverse(&self) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(Options::new()).inverse().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::inverse`], with options.
    pub fn inverse_with(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).inverse().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::solve`].
    pub fn solve(&self, right_sides: &Self) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(Options::new()).solve(right_sides).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::solve`], with options.
    pub fn solve_with(&self, right_sides: &Self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).solve(right_sides).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::kernel`].
    pub fn kernel(&self) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(Options::new()).kernel().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::kernel`], with options.
    pub fn kernel_with(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).kernel().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::charpoly`].
    pub fn charpoly(&self) -> Result<(Univariate<Number>, Certainty), Error> {
        self.jobs(Options::new()).charpoly().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::charpoly`], with options.
    pub fn charpoly_with(&self, options: Options<'_>) -> Result<(Univariate<Number>, Certainty), Error> {
        self.jobs(options).charpoly().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::invariants`].
    pub fn invariants(&self) -> Result<Invariants, Error> {
        self.jobs(Options::new()).invariants()
    }

    /// As [`MatrixJobs::invariants`], with options.
    pub fn invariants_with(&self, options: Options<'_>) -> Result<Invariants, Error> {
        self.jobs(options).invariants()
    }

    /// As [`MatrixJobs::transform`].
    pub fn transform(&self, which: Transform) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(Options::new()).transform(which).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::transform`], with options.
    pub fn transform_with(&self, which: Transform, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).transform(which).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::hermite`].
    pub fn hermite(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).hermite().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::hermite_transform`].
    pub fn hermite_transform(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).hermite_transform().map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::howell`].
    pub fn howell(&self, options: Options<'_>) -> Result<Dense<Number>, Error> {
        self.jobs(options).howell()
    }

    /// As [`MatrixJobs::kernel_modulo`].
    pub fn kernel_modulo(&self, options: Options<'_>) -> Result<Dense<Number>, Error> {
        self.jobs(options).kernel_modulo()
    }

    /// As [`MatrixJobs::solve_modulo`].
    pub fn solve_modulo(&self, right_side: &Self, options: Options<'_>) -> Result<(Vec<Number>, Dense<Number>), Error> {
        self.jobs(options).solve_modulo(right_side).map(|all| (all.solution, all.kernel))
    }

    /// As [`MatrixJobs::lattice_sum`].
    pub fn lattice_sum(&self, other: &Self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).lattice_sum(other).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_intersection`].
    pub fn lattice_intersection(
        &self,
        other: &Self,
        options: Options<'_>,
    ) -> Result<(Dense<Number>, Certainty), Error> {
        self.jobs(options).lattice_intersection(other).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_contains`].
    pub fn lattice_contains(&self, vectors: &Self, options: Options<'_>) -> Result<(bool, Certainty), Error> {
        self.jobs(options).lattice_contains(vectors).map(Labelled::into_pair)
    }

    /// As [`MatrixJobs::lattice_index`].
    pub fn lattice_index(&self, sublattice: &Self, options: Options<'_>) -> Result<(u64, Certainty), Error> {
        self.jobs(options).lattice_index(sublattice).map(Labelled::into_pair)
    }

    /// The coefficients of `charpoly`, the constant one first.
    #[doc(hidden)]
    pub fn characteristic_polynomial(&self) -> Result<(Vec<Number>, Certainty), Error> {
        self.characteristic_polynomial_with(Options::new())
    }

    #[doc(hidden)]
    pub fn characteristic_polynomial_with(&self, options: Options<'_>) -> Result<(Vec<Number>, Certainty), Error> {
        self.charpoly_with(options).map(|(polynomial, certainty)| (polynomial.coefficients().to_vec(), certainty))
    }
}
