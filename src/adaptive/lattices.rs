//! Sums, intersections, inclusions and indices of lattices, each from Hermite forms.
//!
//! A lattice is the O_K-module that the rows of a matrix span. It need not have full rank.

use alloc::vec::Vec;

use super::matrix::MatrixJob;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::element::entry::Entry;
use crate::error::Error;
use crate::exact::matrix::ExactMatrix;
use crate::exact::scalar::Scalar;
use crate::linalg::hermite::Blanks;
use crate::linalg::matrix::Matrix;
use crate::options::Options;
use crate::progress::Monitor;
use crate::stack::with_room;

pub(crate) type Form<K> = Result<(Matrix<K>, Certainty), Error>;

/// The way from entries of type `T` to a Hermite form.
pub(crate) trait ToForm<T, K>: Fn(&Matrix<T>) -> Form<K> {}

impl<T, K, F: Fn(&Matrix<T>) -> Form<K>> ToForm<T, K> for F {}

/// The generators of two lattices, and the way from such entries to a Hermite form.
pub(crate) struct Pair<'a, T, F> {
    pub(crate) first: &'a Matrix<T>,
    pub(crate) second: &'a Matrix<T>,
    pub(crate) hermite: F,
}

impl<T: Clone, K: Entry, F: Fn(&Matrix<T>) -> Form<K>> Pair<'_, T, F> {
    fn columns(&self) -> Result<usize, Error> {
        Some(self.first.columns()).filter(|&columns| columns == self.second.columns()).ok_or(Error::ShapeMismatch)
    }

    pub(crate) fn sum(&self) -> Form<K> {
        let entries = [self.first.entries(), self.second.entries()].concat();
        (self.hermite)(&Matrix::from_parts(entries, self.first.rows() + self.second.rows(), self.columns()?))
    }

    /// Among the vectors (a + b, a), those that start with zero end in the intersection.
    pub(crate) fn intersection(&self, zero: T) -> Form<K> {
        let (columns, zeros) = (self.columns()?, alloc::vec![zero; self.first.columns()]);
        let doubled = (0..self.first.rows()).flat_map(|row| [self.first.row(row); 2]);
        let halves: Vec<&[T]> =
            doubled.chain((0..self.second.rows()).flat_map(|row| [self.second.row(row), &zeros])).collect();
        let (form, certainty) = (self.hermite)(&Matrix::from_parts(halves.concat(), halves.len() / 2, 2 * columns))?;
        let rows: Vec<usize> = (0..form.rows())
            .filter(|&row| form.row(row)[..columns].iter().all(|entry| pivot(entry).is_none()))
            .collect();
        Ok((form.select(&rows, &(columns..2 * columns).collect::<Vec<_>>()), certainty))
    }

    /// The first holds the second just if their sum has its rank and its pivots.
    pub(crate) fn contains(&self) -> Result<(bool, Certainty), Error> {
        let ((form, certainty), (sum, sum_certainty)) = ((self.hermite)(self.first)?, self.sum()?);
        Ok((pivots(&form) == pivots(&sum), certainty.min(sum_certainty)))
    }

    pub(crate) fn index(&self) -> Result<(u64, Certainty), Error> {
        let ((is_inside, inclusion), (outer, _), (inner, certainty)) =
            (self.contains()?, (self.hermite)(self.first)?, (self.hermite)(self.second)?);
        if !is_inside || outer.rows() != inner.rows() {
            return Err(if inclusion.min(certainty) == Certainty::Assumed {
                crate::error::Undecided::Rank.into()
            } else {
                Error::NotSublattice
            });
        }
        let length =
            pivots(&inner).iter().zip(pivots(&outer)).map(|(inner, outer)| u64::from(inner.abs_diff(outer))).sum();
        Ok((length, inclusion.min(certainty)))
    }
}

fn pivot(entry: &impl Entry) -> Option<i32> {
    Some(entry.size_and_digits()).filter(|&(_, digits)| digits > 0).map(|(valuation, _)| valuation)
}

fn pivots<K: Entry>(form: &Matrix<K>) -> Vec<i32> {
    (0..form.rows()).filter_map(|row| form.row(row).iter().find_map(pivot)).collect()
}

/// The lattices that the rows of two matrices span. Each fails with [`Error::ShapeMismatch`] for another number of
/// columns, and with [`Error::Precision`] if the digits cannot decide a pivot.
impl<K: CdvrElement> Matrix<K> {
    fn pair<'a>(&'a self, other: &'a Self) -> Pair<'a, K, impl ToForm<K, K>> {
        let hermite = |matrix: &Self| {
            with_room::<K, _>(|| matrix.hermite_form(false, Blanks::Any, Monitor::SILENT))
                .map(|found| (found.form, found.certainty))
        };
        Pair { first: self, second: other, hermite }
    }

    /// The [Hermite form](Self::hermite) of the sum.
    pub fn lattice_sum(&self, other: &Self) -> Result<(Self, Certainty), Error> {
        self.pair(other).sum()
    }

    /// The Hermite form of the intersection.
    pub fn lattice_intersection(&self, other: &Self) -> Result<(Self, Certainty), Error> {
        self.pair(other).intersection(K::ZERO)
    }

    /// Whether each row of `vectors` is in the lattice.
    pub fn lattice_contains(&self, vectors: &Self) -> Result<(bool, Certainty), Error> {
        self.pair(vectors).contains()
    }

    /// The length k of the quotient by a sublattice of the same rank: with q residues, the index is qᵏ. Any other
    /// lattice is [`Error::NotSublattice`].
    pub fn lattice_index(&self, sublattice: &Self) -> Result<(u64, Certainty), Error> {
        self.pair(sublattice).index()
    }
}

/// The modules that the rows span. Each method is described, with its errors, at its namesake on [`Matrix`].
impl ExactMatrix {
    fn pair<'a, K: CdvrElement>(&'a self, other: &'a Self) -> Pair<'a, Scalar, impl ToForm<Scalar, K>> {
        Pair { first: &self.0, second: &other.0, hermite: |matrix: &Matrix<Scalar>| Self(matrix.clone()).hermite() }
    }

    /// The Hermite form.
    pub fn hermite<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.answer(MatrixJob::Hermite, Options::new()).map(|answer| (answer.matrix, answer.certainty))
    }

    /// A transform to the Hermite form. An entry has N digits, or else is O(π^N).
    pub fn hermite_transform<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.answer(MatrixJob::HermiteTransform, Options::new()).map(|answer| (answer.matrix, answer.certainty))
    }

    /// The Howell form modulo π^N.
    pub fn howell<K: CdvrElement>(&self) -> Result<Matrix<K>, Error> {
        self.round()?.howell()
    }

    /// The Hermite form of the sum.
    pub fn lattice_sum<K: CdvrElement>(&self, other: &Self) -> Result<(Matrix<K>, Certainty), Error> {
        self.pair(other).sum()
    }

    /// The Hermite form of the intersection.
    pub fn lattice_intersection<K: CdvrElement>(&self, other: &Self) -> Result<(Matrix<K>, Certainty), Error> {
        self.pair(other).intersection(Scalar::zero())
    }

    /// Whether each row of `vectors` is in the lattice.
    pub fn lattice_contains<K: CdvrElement>(&self, vectors: &Self) -> Result<(bool, Certainty), Error> {
        self.pair::<K>(vectors).contains()
    }

    /// The length of the quotient by a sublattice.
    pub fn lattice_index<K: CdvrElement>(&self, sublattice: &Self) -> Result<(u64, Certainty), Error> {
        self.pair::<K>(sublattice).index()
    }
}
