//! Elimination over the field: along a modular run, or deciding at the precision there is.

use alloc::vec;
use alloc::vec::Vec;

use super::macaulay::{Macaulay, Multiple};
use super::modular::Step;
use super::{Columns, Eliminator};
use crate::element::Bounds;
use crate::linalg::echelon::Echelon;
use crate::linalg::rows::{Row, RowStore};
use crate::{CdvrElement, Certainty, Error, System, Undecided};

pub(super) struct Balls<K> {
    pub(super) polynomials: Vec<Vec<K>>,
    pub(super) certainty: Certainty,
    digits: i32,
}

/// A row on its way through the sparse reducers.
struct Scratch<K: CdvrElement> {
    dense: Vec<K>,
    store: RowStore<K>,
}

impl<K: CdvrElement> Scratch<K> {
    fn new(matrix: &Macaulay) -> Result<Self, Error> {
        Ok(Self { dense: vec![K::ZERO; matrix.free + matrix.reducers.len()], store: RowStore::new(1, matrix.free)? })
    }

    /// What the reducers leave of a row, once that is scaled to be primitive.
    fn remainder(&mut self, row: &Multiple, matrix: &Macaulay, polynomials: &[Vec<K>]) -> Row<'_, K> {
        let shift = -row.terms(polynomials).filter_map(|term| term.1.valuation()).min().unwrap_or(0);
        self.dense.fill(K::ZERO);
        row.terms(polynomials).for_each(|(column, entry)| self.dense[column] = entry.shifted(shift));
        for (offset, reducer) in matrix.reducers.iter().enumerate().rev() {
            let factor = self.dense[matrix.free + offset];
            if !factor.is_exact_zero() {
                reducer.terms(polynomials).skip(1).for_each(|(column, entry)| self.dense[column] -= factor * entry);
            }
        }
        let mut rows = self.store.rows();
        let mut remainder = rows.row_mut(0);
        remainder.clear();
        self.dense[..matrix.free].iter().enumerate().for_each(|(column, &entry)| remainder.set(column, entry));
        remainder.settle();
        self.store.row(0)
    }
}

impl<K: CdvrElement> Balls<K> {
    pub(super) fn new(system: &System<K>) -> Self {
        let polynomials = system.polynomials.iter().map(|polynomial| polynomial.coefficients().into()).collect();
        Self { polynomials, certainty: Certainty::Proved, digits: system.digits() }
    }

    /// With the pivots' columns known, they can be taken in the order that loses least.
    pub(super) fn replay(&mut self, Step { matrix, supports }: &Step) -> Result<(), Error> {
        let mut places = vec![None; matrix.free];
        supports.iter().enumerate().for_each(|(place, columns)| places[columns[0] as usize] = Some(place));
        let (is_pivot, is_lossless) =
            (|column: usize| places[column].is_some(), |pivot: K| pivot.relative_precision() == K::DIGITS);
        let (mut echelon, mut scratch) = (Echelon::new(matrix.free, supports.len())?, Scratch::new(matrix)?);
        for row in &matrix.rows {
            if echelon.rank() < supports.len() {
                echelon.offer(scratch.remainder(row, matrix, &self.polynomials), &is_pivot, &is_lossless)?;
            }
        }
        while echelon.rank() < supports.len() {
            echelon.promote_best(&is_pivot).then_some(()).ok_or(Undecided::Rank)?;
        }
        let mut values: Vec<_> = echelon.solve().collect();
        values.sort_unstable_by_key(|value| places[value.0]);
        self.polynomials.extend(values.iter().zip(supports).map(|(value, columns)| monic(value.1, columns)));
        self.certainty = Certainty::Modular;
        Ok(())
    }
}

impl<K: CdvrElement> Eliminator for Balls<K> {
    fn eliminate(&mut self, matrix: Macaulay) -> Result<Vec<Columns>, Error> {
        let (mut echelon, mut scratch) = (Echelon::new(matrix.free, matrix.rows.len())?, Scratch::new(&matrix)?);
        for row in &matrix.rows {
            echelon.offer(scratch.remainder(row, &matrix, &self.polynomials), &|_| true, &|_| false)?;
        }
        for column in (0..matrix.free).rev() {
            if !echelon.promote_best(&|other| other == column) {
                echelon.assume_zero(column);
            }
        }
        self.certainty = self.certainty.min(echelon.evidence.verdict(self.digits).ok_or(Undecided::Staircase)?);
        let keep = |(pivot, value): (usize, Row<'_, K>)| {
            let columns: Columns =
                core::iter::once(pivot).chain(value.support().rev()).map(|column| column as u32).collect();
            self.polynomials.push(monic(value, &columns));
            columns
        };
        Ok(echelon.solve().map(keep).collect())
    }
}

/// The coefficients of the leading monomial less its value.
fn monic<K: CdvrElement>(value: Row<'_, K>, columns: &[u32]) -> Vec<K> {
    core::iter::once(K::ONE).chain(columns[1..].iter().map(|&column| -value.get(column as usize))).collect()
}
