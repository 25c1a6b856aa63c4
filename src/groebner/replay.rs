//! F4 over the field, along the trace of a run modulo ℓ.
//!
//! The trace gives each matrix, its rank and the terms of its echelon form. So nothing has to be decided here, and
//! the pivots can be taken in the order that loses least.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::f4::macaulay::Macaulay;
use crate::linalg::echelon::Echelon;
use crate::linalg::rows::{RowStore, Rows};
use crate::modular::elimination::TracedStep;
use crate::modular::lessons::Learned;
use crate::poly::owned::Polynomial;
use crate::progress::{Monitor, Stage};

use crate::ring::residue::size;
use crate::thresholds::F4_BLOCK_ROWS;

/// The reduced basis of generators whose terms are in the order of the run.
pub(super) fn basis<K: CdvrElement>(
    generators: &[Polynomial<K>],
    learned: &Learned,
    is_last: bool,
    monitor: Monitor<'_>,
) -> Result<Vec<Polynomial<K>>, Error> {
    let mut coefficients: Vec<K> = generators.iter().flat_map(Polynomial::coefficients).copied().collect();
    for (done, step) in learned.trace.iter().enumerate() {
        monitor.report(Stage::F4, done, learned.trace.len())?;
        replay(step, is_last, &mut coefficients)?;
    }
    Ok(learned.shape.fill(generators[0].variables(), &coefficients))
}

/// So many random combinations more than the rank are independent modulo π, but for a chance of about one in 256.
///
/// A dependence costs a digit or two. On a ring that has many, and that a wider one can follow, one in 4 is rare enough.
fn spare_combinations<K: CdvrElement>(is_last: bool) -> Option<usize> {
    const MANY_DIGITS: u32 = 128;
    let bits_of_safety = if is_last || K::capacity() < MANY_DIGITS { 8 } else { 2 };
    Some(bits_of_safety / size::<Residue<K>>().checked_ilog2()? as usize)
}

fn replay<K: CdvrElement>(
    TracedStep { matrix, supports }: &TracedStep,
    is_last: bool,
    coefficients: &mut Vec<K>,
) -> Result<(), Error> {
    let (rank, rows) = (supports.len(), matrix.rows.len());
    let mut places = vec![None; matrix.free];
    supports.iter().enumerate().for_each(|(place, columns)| places[columns[0] as usize] = Some(place));
    let is_pivot = |column: usize| places[column].is_some();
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

    debug_assert_eq!(echelon.rank(), rank, "the run modulo ℓ gave the rank");
    let mut values: Vec<_> = vec![None; rank];
    echelon.solve().for_each(|(column, value)| {
        values[places[column].expect("only the learned columns hold pivots")] = Some(value)
    });
    for (value, columns) in values.into_iter().zip(supports) {
        let value = value.expect("each learned column holds a pivot");
        coefficients.push(K::one());
        coefficients.extend(columns[1..].iter().map(|&column| -value.get(column as usize)));
    }
    Ok(())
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
