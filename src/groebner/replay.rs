//! F4 over the field, along the trace of a run modulo ℓ.
//!
//! The trace gives each matrix, its rank and the terms of its echelon form. So nothing has to be decided here, and
//! the pivots can be taken in the order that loses least.
//!
//! Most rows of a matrix are needless, so only some that suffice modulo ℓ are reduced. Those may be dependent modulo π, which
//! costs digits. So the last ring, after which no wider one could make up for them, takes combinations of all the rows.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::Attempt;
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::f4::Columns;
use crate::f4::macaulay::Macaulay;
use crate::linalg::echelon::Echelon;
use crate::linalg::rows::{RowStore, Rows};
use crate::modular::elimination::TracedStep;
use crate::modular::lessons::{Learned, Lessons};
use crate::poly::owned::Polynomial;
use crate::progress::Stage;
use crate::ring::residue::size;
use crate::thresholds::{F4_BLOCK_ROWS, THINNED_ENTRIES, THINNED_RANK};

pub(super) struct Replayed<K> {
    pub(super) basis: Vec<Polynomial<K>>,
    /// Whether every term that the trace leaves out was an exact zero. Then the polynomials are proved to be in the ideal.
    pub(super) is_whole: bool,
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// The reduced basis, if the terms of the polynomials are in the order of the run.
    pub(super) fn replay(&self, lessons: &Lessons<'_>, learned: &Learned) -> Result<Replayed<K>, Error> {
        let mut coefficients: Vec<K> = self.polynomials.iter().flat_map(Polynomial::coefficients).copied().collect();
        let mut is_whole = true;
        for (done, step) in learned.trace.iter().enumerate() {
            self.options.monitor.report(Stage::F4, done, learned.trace.len())?;
            let matrix =
                if self.may_thin() && repays_thinning(step) { &lessons.thinned(learned, step)? } else { &step.matrix };
            let echelon = eliminate(matrix, &step.supports, &coefficients, self.is_last)?;
            is_whole &= append(echelon, &step.supports, &mut coefficients);
        }
        Ok(Replayed { basis: learned.shape.fill(self.variables, &coefficients), is_whole })
    }

    /// Whether to leave out needless rows. On one word, finding them costs as much as reducing them.
    pub(super) fn may_thin(&self) -> bool {
        !self.is_last && size_of::<K::Ring>() > size_of::<u64>()
    }
}

fn repays_thinning(TracedStep { matrix, supports }: &TracedStep) -> bool {
    supports.len() < matrix.rows.len() && supports.len() <= THINNED_RANK && matrix.entries() >= THINNED_ENTRIES
}

/// So many random combinations more than the rank are independent modulo π, but for a chance of about one in 256.
///
/// A dependence costs a digit or two. On a ring that has many, and that a wider one can follow, one in 4 is rare enough.
fn spare_combinations<K: CdvrElement>(is_last: bool) -> Option<usize> {
    const MANY_DIGITS: u32 = 128;
    let bits_of_safety = if is_last || K::capacity() < MANY_DIGITS { 8 } else { 2 };
    Some(bits_of_safety / size::<Residue<K>>().checked_ilog2()? as usize)
}

/// The place among the new polynomials of the one that a column leads.
fn place_of(column: usize, supports: &[Columns]) -> Option<usize> {
    supports.binary_search_by(|columns| column.cmp(&(columns[0] as usize))).ok()
}

/// The echelon form of the rows' remainders.
fn eliminate<K: CdvrElement>(
    matrix: &Macaulay,
    supports: &[Columns],
    coefficients: &[K],
    is_last: bool,
) -> Result<Echelon<K>, Error> {
    let (rank, rows) = (supports.len(), matrix.rows.len());
    let leads: Vec<bool> = (0..matrix.free).map(|column| place_of(column, supports).is_some()).collect();
    let is_pivot = |column: usize| leads[column];
    let is_lossless = |pivot: K, _| pivot.relative_precision() == K::capacity();

    // Most rows reduce to zero, so a few random combinations of all of them stand in for them.
    let combinations = spare_combinations::<K>(is_last).map(|spare| rank + spare).filter(|&count| 2 * count <= rows);
    let count = combinations.unwrap_or(rows);
    let width = count.div_ceil(count.div_ceil(2 * F4_BLOCK_ROWS));
    let mut rng = SplitMix64::seed_from_u64(coefficients.len() as u64);
    let (mut echelon, mut remainder) = (Echelon::new(matrix.free, rank)?, RowStore::new(1, matrix.free)?);
    let mut store = RowStore::new(matrix.columns() + rows, width)?;
    let (mut lines, mut entries) = (store.rows(), Vec::new());
    let mut first = 0;
    while echelon.rank() < rank {
        // Combinations that are dependent after all are made up for, until they are no fewer than the rows.
        if first >= count && echelon.promote_best(&is_pivot) {
            continue;
        } else if first >= rows {
            return Err(Undecided::Rank.into());
        }
        for (row, terms) in matrix.rows.iter().enumerate() {
            let size = coefficients[terms.clone()].iter().filter_map(K::valuation).min().unwrap_or(0);
            let weight = |lane| match combinations {
                Some(_) => K::random(&mut rng).point().shifted(-size),
                None if first + lane == row => K::one().shifted(-size),
                None => K::ZERO,
            };
            entries.clear();
            entries.extend((0..width).map(weight));
            lines.row_mut(matrix.columns() + row).assign_entries(&entries);
        }
        reduce(matrix, coefficients, &mut lines);
        for lane in 0..width {
            if echelon.rank() < rank {
                entries.clear();
                entries.extend((0..matrix.free).map(|column| lines.row(column).get(lane)));
                remainder.rows().row_mut(0).assign_entries(&entries);
                echelon.offer(remainder.row(0), &is_pivot, &is_lossless)?;
            }
        }
        first += width;
    }
    Ok(echelon)
}

/// Appends the coefficients of the new polynomials, and says whether only exact zeros were left out.
fn append<K: CdvrElement>(mut echelon: Echelon<K>, supports: &[Columns], coefficients: &mut Vec<K>) -> bool {
    let mut values = vec![None; supports.len()];
    for (column, value) in echelon.solve() {
        values[place_of(column, supports).expect("only the learned columns hold pivots")] = Some(value);
    }
    let mut is_whole = true;
    for (value, columns) in values.into_iter().zip(supports) {
        let value = value.expect("each learned column holds a pivot");
        coefficients.push(K::one());
        coefficients.extend(columns[1..].iter().map(|&column| -value.get(column as usize)));
        let kept = columns[1..].iter().filter(|&&column| value.has(column as usize));
        is_whole &= kept.count() == value.support().count();
    }
    is_whole
}

/// Fills the lines of the columns, given those of the rows.
fn reduce<K: CdvrElement>(matrix: &Macaulay, coefficients: &[K], lines: &mut Rows<'_, K>) {
    for column in (0..matrix.columns()).rev() {
        let (mut line, later) = lines.split(column);
        line.clear();
        let entries = matrix.column(column).iter();
        line.subtract(entries.map(|entry| (coefficients[entry.coefficient as usize], later.row(entry.line as usize))));
        line.normalize();
    }
}
