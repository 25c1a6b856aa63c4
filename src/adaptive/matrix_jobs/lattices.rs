//! Sums, intersections, inclusions and indices of lattices, each from Hermite forms.
//!
//! A lattice is the O_K-module that the rows of a matrix span. It need not have full rank.

use alloc::vec::Vec;

use super::{MatrixJobs, MatrixOver};
use crate::adaptive::form::Value;
use crate::adaptive::jobs::matrix::hermite::Hermite;
use crate::certainty::{Certainty, Labelled};
use crate::element::entry::Entry;
use crate::error::{Error, Undecided};
use crate::linalg::matrix::Matrix;

/// The lattices that the rows of two matrices span. Each fails with [`Error::ShapeMismatch`] for another number of columns.
#[allow(private_bounds, reason = "only the library's matrices have jobs")]
impl<M: MatrixOver<K>, K: Value> MatrixJobs<'_, M, K> {
    fn form_of(&self, rows: Matrix<M::Entry>) -> Result<Labelled<Matrix<K>>, Error> {
        self.matrix.with_entries(rows).run(&Hermite::OfLattice, None, self.options)
    }

    fn common_columns(&self, other: &M) -> Result<usize, Error> {
        self.matrix.check_field(other)?;
        let columns = self.matrix.given().columns();
        if columns == other.given().columns() { Ok(columns) } else { Err(Error::ShapeMismatch) }
    }

    /// The Hermite form of the sum.
    pub fn lattice_sum(&self, other: &M) -> Result<Labelled<Matrix<K>>, Error> {
        let columns = self.common_columns(other)?;
        let [first, second] = [self.matrix.given(), other.given()];
        self.form_of(Matrix::from_parts(
            [first.entries(), second.entries()].concat(),
            first.rows() + second.rows(),
            columns,
        ))
    }

    /// The Hermite form of the intersection.
    pub fn lattice_intersection(&self, other: &M) -> Result<Labelled<Matrix<K>>, Error> {
        let columns = self.common_columns(other)?;
        let [first, second] = [self.matrix.given(), other.given()];
        // Among the vectors (a + b, a), those that start with zero end in the intersection.
        let mut pairs = Vec::new();
        for row in 0..first.rows() {
            pairs.extend_from_slice(first.row(row));
            pairs.extend_from_slice(first.row(row));
        }
        for row in 0..second.rows() {
            pairs.extend_from_slice(second.row(row));
            pairs.resize(pairs.len() + columns, M::zero());
        }
        let form = self.form_of(Matrix::from_parts(pairs, first.rows() + second.rows(), 2 * columns))?;
        Ok(form.map(|form| {
            let starts_with_zero =
                |row: &usize| form.row(*row)[..columns].iter().all(|entry| valuation(entry).is_none());
            let rows: Vec<usize> = (0..form.rows()).filter(starts_with_zero).collect();
            form.select(&rows, &(columns..2 * columns).collect::<Vec<_>>())
        }))
    }

    /// Whether each row of `vectors` is in the lattice.
    pub fn lattice_contains(&self, vectors: &M) -> Result<Labelled<bool>, Error> {
        // It holds them just if their sum has its rank and its pivots.
        let sum = self.lattice_sum(vectors)?;
        let form = self.form_of(self.matrix.given().clone())?;
        Ok(Labelled::new(pivots(&form.value) == pivots(&sum.value), form.certainty.min(sum.certainty)))
    }

    /// The length k of the quotient by a sublattice of the same rank: with q residues, the index is qᵏ. Any other
    /// lattice is [`Error::NotSublattice`].
    pub fn lattice_index(&self, sublattice: &M) -> Result<Labelled<u64>, Error> {
        let is_inside = self.lattice_contains(sublattice)?;
        let outer = self.form_of(self.matrix.given().clone())?.value;
        let inner = self.form_of(sublattice.given().clone())?;
        let certainty = is_inside.certainty.min(inner.certainty);
        if !is_inside.value || outer.rows() != inner.value.rows() {
            return Err(if certainty == Certainty::Assumed { Undecided::Rank.into() } else { Error::NotSublattice });
        }
        let steps = pivots(&inner.value).into_iter().zip(pivots(&outer));
        Ok(Labelled::new(steps.map(|(inner, outer)| u64::from(inner.abs_diff(outer))).sum(), certainty))
    }
}

fn valuation(entry: &impl Entry) -> Option<i32> {
    let (size, digits) = entry.size_and_digits();
    (digits > 0).then_some(size)
}

fn pivots<K: Entry>(form: &Matrix<K>) -> Vec<i32> {
    (0..form.rows()).filter_map(|row| form.row(row).iter().find_map(valuation)).collect()
}
