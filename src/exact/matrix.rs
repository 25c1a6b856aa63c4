//! A matrix over Q, which knows no prime and no precision.

use alloc::vec::Vec;

use super::arithmetic::Arithmetic;
use super::notation::Notation;
use super::polynomial::ExactPolynomial;
use super::scalar::Scalar;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::matrix::Matrix;

/// A matrix of rational numbers, or of rational functions of the [parameter](ExactPolynomial::parameter) t. Its results
/// have all N digits, and its rank is learned.
///
/// It reads and prints as a [`Matrix`] does, with no `O(…)`. Each method takes the field as a type
/// parameter; besides the errors named, it fails with [`Error::NotExact`] if a denominator is zero there.
///
/// ```
/// use cdvr::ExactMatrix;
/// use cdvr::prelude::*;
///
/// type K = Qp<P7, U20>;
/// let nearly_singular: ExactMatrix = "[1, 1; 1, 1 + 7^30]".parse()?;
/// assert_eq!(nearly_singular.determinant::<K>()?, K::ONE.shifted(30));
/// let singular: ExactMatrix = "[1, 2; 2, 4]".parse()?;
/// assert_eq!(singular.inverse::<K>(), Err(cdvr::Error::Singular));
/// assert_eq!(singular.smith_valuations::<K>()?, (vec![0], Certainty::Modular));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactMatrix(pub(crate) Matrix<Scalar>);

impl ExactMatrix {
    /// The matrix whose entries are `entry(row, column)`: integers, or constant [`ExactPolynomial`]s.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if an entry has a variable, and [`Error::OutOfDomain`] if it was divided by zero.
    pub fn from_fn<T: Into<ExactPolynomial>>(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self, Error> {
        let places = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let entries = places.map(|(row, column)| Ok(entry(row, column).into().expansion(0)?.into_scalar()));
        Ok(Self(Matrix::from_parts(entries.collect::<Result<_, Error>>()?, rows, columns)))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.0.columns()
    }

    /// The product `self · other`. The operator `*` panics where this fails.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        if self.columns() != other.rows() {
            return Err(Error::ShapeMismatch);
        }
        Self::from_fn(self.rows(), other.columns(), |row, column| {
            (0..other.rows()).map(|term| self.entry(row, term) * other.entry(term, column)).sum::<ExactPolynomial>()
        })
    }

    fn entry(&self, row: usize, column: usize) -> ExactPolynomial {
        ExactPolynomial::constant(self.0[(row, column)].clone())
    }

    /// The entries rounded to N digits.
    ///
    /// # Errors
    /// Only [`Error::NotExact`].
    pub fn round<K: CdvrElement>(&self) -> Result<Matrix<K>, Error> {
        Ok(self.recast(Notation::of::<K>())?.map_ref(Scalar::round))
    }

    pub(crate) fn recast(&self, notation: Notation) -> Result<Matrix<Scalar>, Error> {
        let arithmetic = Arithmetic::unbounded(notation);
        let images = self.0.entries().iter().map(|entry| arithmetic.import(entry, Notation::PARAMETRIC));
        Ok(Matrix::from_parts(images.collect::<Option<Vec<_>>>().ok_or(Error::NotExact)?, self.rows(), self.columns()))
    }
}

impl PartialEq for ExactMatrix {
    fn eq(&self, other: &Self) -> bool {
        let mut places = (0..self.rows()).flat_map(|row| (0..self.columns()).map(move |column| (row, column)));
        (self.rows(), self.columns()) == (other.rows(), other.columns())
            && places.all(|(row, column)| self.entry(row, column) == other.entry(row, column))
    }
}

impl Eq for ExactMatrix {}

macro_rules! products {
    ($($left:ty, $right:ty;)*) => {$(
        impl core::ops::Mul<$right> for $left {
            type Output = ExactMatrix;

            fn mul(self, other: $right) -> ExactMatrix {
                self.product(&other).unwrap_or_else(|error| panic!("cannot multiply the matrices: {error}"))
            }
        }
    )*};
}

products! {
    ExactMatrix, ExactMatrix;
    ExactMatrix, &ExactMatrix;
    &ExactMatrix, ExactMatrix;
    &ExactMatrix, &ExactMatrix;
}
