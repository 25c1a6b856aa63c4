//! The modules that the rows of a run-time matrix span.

use alloc::vec::Vec;

use super::matrix::Matrix;
use crate::adaptive::lattices::{Pair, ToForm};
use crate::adaptive::matrix::MatrixJob;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::error::Error;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix as Dense;
use crate::options::Options;

/// Each method is described, with its errors, at its namesake on [`crate::Matrix`].
impl Matrix {
    /// The Hermite form.
    pub fn hermite(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.labelled(MatrixJob::Hermite, options)
    }

    /// A transform to the Hermite form.
    pub fn hermite_transform(&self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.labelled(MatrixJob::HermiteTransform, options)
    }

    /// The Howell form modulo π^N.
    pub fn howell(&self, options: Options<'_>) -> Result<Dense<Number>, Error> {
        self.labelled(MatrixJob::Howell { digits: self.field.digits }, options).map(|(form, _)| form)
    }

    /// Generators of the kernel modulo π^N, a vector to a row.
    pub fn kernel_modulo(&self, options: Options<'_>) -> Result<Dense<Number>, Error> {
        self.solutions_modulo(&alloc::vec![Scalar::zero(); self.entries.rows()], options).map(|(_, kernel)| kernel)
    }

    /// One solution modulo π^N for a right side of one column or one row, and generators of the kernel.
    pub fn solve_modulo(&self, right_side: &Self, options: Options<'_>) -> Result<(Vec<Number>, Dense<Number>), Error> {
        self.field.check_same(&right_side.field)?;
        if right_side.entries.rows().min(right_side.entries.columns()) > 1 {
            return Err(Error::ShapeMismatch);
        }
        self.solutions_modulo(right_side.entries.entries(), options)
    }

    fn solutions_modulo(
        &self,
        right_side: &[Scalar],
        options: Options<'_>,
    ) -> Result<(Vec<Number>, Dense<Number>), Error> {
        Ok(self
            .labelled(MatrixJob::SolveModulo { right_side, digits: self.field.digits }, options)?
            .0
            .split_first_row())
    }

    fn pair<'a>(
        &'a self,
        other: &'a Self,
        options: Options<'a>,
    ) -> Result<Pair<'a, Scalar, impl ToForm<Scalar, Number>>, Error> {
        self.field.check_same(&other.field)?;
        let hermite = move |entries: &Dense<Scalar>| {
            Self::of_scalars(self.field, entries.clone(), Vec::new()).labelled(MatrixJob::Lattice, options)
        };
        Ok(Pair { first: &self.entries, second: &other.entries, hermite })
    }

    /// The Hermite form of the sum of two lattices.
    pub fn lattice_sum(&self, other: &Self, options: Options<'_>) -> Result<(Dense<Number>, Certainty), Error> {
        self.pair(other, options)?.sum()
    }

    /// The Hermite form of their intersection.
    pub fn lattice_intersection(
        &self,
        other: &Self,
        options: Options<'_>,
    ) -> Result<(Dense<Number>, Certainty), Error> {
        self.pair(other, options)?.intersection(Scalar::zero())
    }

    /// Whether each row of `vectors` is in the lattice.
    pub fn lattice_contains(&self, vectors: &Self, options: Options<'_>) -> Result<(bool, Certainty), Error> {
        self.pair(vectors, options)?.contains()
    }

    /// The length of the quotient by a sublattice.
    pub fn lattice_index(&self, sublattice: &Self, options: Options<'_>) -> Result<(u64, Certainty), Error> {
        self.pair(sublattice, options)?.index()
    }
}
