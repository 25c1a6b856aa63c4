//! The Hermite form over O_K, by elimination on the balls.
//!
//! The pivot of a column is its entry of least valuation, so every multiplier is integral and every step unimodular.

use crate::certainty::{Certainty, Evidence, Yardstick};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::kernel::MatMut;
use crate::progress::{Monitor, Stage};

/// What is made of a column whose remaining entries have no digit.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Blanks<'a> {
    /// It is taken for zero only if all that remains of the matrix is blank too.
    Last,
    /// It is taken for zero.
    Any,
    /// Just these columns have pivots.
    Known(&'a [usize]),
}

/// Brings a matrix to the Hermite form of the O_K-module that its rows span, and returns the rank with its certainty.
///
/// The form is in echelon, each pivot is a power π^v, and an entry above a pivot has only digits below v. The rows past
/// the rank become zero. `transform` undergoes the same row operations: from the identity it becomes a unimodular U with
/// U·A = H.
///
/// ```
/// use cdvr::linalg::hermite_in_place;
/// use cdvr::prelude::*;
///
/// let mut rows = [[2, 11], [0, 7], [4, 1]].map(|row| row.map(Qp::<P7, U20>::from));
/// assert_eq!(hermite_in_place(MatMut::from_rows(&mut rows), None)?, (2, Certainty::Proved));
/// assert_eq!(rows, [[1, 2], [0, 7], [0, 0]].map(|row| row.map(Qp::from)));
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// # Errors
/// [`Error::Precision`] if the digits cannot decide a pivot, and [`Error::ShapeMismatch`] if `transform` has another
/// number of rows.
pub fn hermite_in_place<K: CdvrElement>(
    matrix: MatMut<'_, K>,
    transform: Option<MatMut<'_, K>>,
) -> Result<(usize, Certainty), Error> {
    eliminate(matrix, transform, Blanks::Last, Monitor::SILENT)
}

pub(crate) fn eliminate<K: CdvrElement>(
    mut matrix: MatMut<'_, K>,
    transform: Option<MatMut<'_, K>>,
    blanks: Blanks<'_>,
    monitor: Monitor<'_>,
) -> Result<(usize, Certainty), Error> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let mut transform = transform.unwrap_or(MatMut::dense(&mut [], rows, 0));
    if transform.rows() != rows {
        return Err(Error::ShapeMismatch);
    }
    let (mut rank, mut certainty) = (0, Certainty::Proved);
    let given = matrix.view();
    let yardstick = Yardstick::of((0..rows).flat_map(|row| given.row(row)));
    let mut evidence = Evidence::NONE;
    for column in 0..columns {
        monitor.report(Stage::Elimination, column, columns)?;
        let nonzero = (rank..rows).filter(|&row| matrix[(row, column)].is_nonzero());
        let Some(best) = nonzero.min_by_key(|&row| (matrix[(row, column)].floor(), -matrix[(row, column)].ceiling()))
        else {
            let weakest = (rank..rows).map(|row| matrix[(row, column)].floor()).min().unwrap_or(0);
            let of_column = take_for_zero(&mut matrix, rank, column, blanks)?;
            if of_column == Certainty::Assumed {
                evidence.zero(weakest - yardstick.size);
                evidence.verdict(yardstick.digits).ok_or(Undecided::Rank)?;
            }
            certainty = certainty.min(of_column);
            continue;
        };
        let valuation = matrix[(best, column)].floor();
        if (rank..rows).any(|row| matrix[(row, column)].floor() < valuation) {
            return Err(Undecided::Valuation.into());
        }
        // The digits that a pivot lacks are those that have cancelled in it.
        evidence.pivot(yardstick.digits - matrix[(best, column)].relative_precision() as i32);
        let scale = matrix[(best, column)].shifted(-valuation).inv();
        for part in [&mut matrix.reborrow(), &mut transform.reborrow()] {
            part.swap_rows(rank, best);
            part.row_mut(rank).iter_mut().for_each(|entry| *entry *= scale);
        }
        matrix[(rank, column)] = K::one().shifted(valuation);
        for row in (0..rows).filter(|&row| row != rank) {
            let entry = matrix[(row, column)];
            let (kept, multiplier) =
                if row < rank { split(entry, valuation) } else { (K::ZERO, entry.shifted(-valuation)) };
            subtract_row(&mut matrix, row, multiplier, rank, column + 1);
            subtract_row(&mut transform, row, multiplier, rank, 0);
            matrix[(row, column)] = kept;
        }
        rank += 1;
    }
    Ok((rank, certainty))
}

/// The digits of an entry below `valuation`, and the quotient of the others by that power of π.
fn split<K: CdvrElement>(entry: K, valuation: i32) -> (K, K) {
    if entry.ceiling() < valuation {
        return (entry, K::big_o(0));
    }
    let kept = entry.with_precision(valuation).centre();
    (kept, (entry - kept).shifted(-valuation))
}

fn subtract_row<K: CdvrElement>(matrix: &mut MatMut<'_, K>, target: usize, multiplier: K, source: usize, first: usize) {
    for column in (first..matrix.columns()).filter(|_| !multiplier.is_exact_zero()) {
        let entry = matrix[(source, column)];
        if !entry.is_exact_zero() {
            matrix[(target, column)] -= multiplier * entry;
        }
    }
}

/// Clears a column from the row `rank` down, where it has no digit, and says how certain those zeros are.
fn take_for_zero<K: CdvrElement>(
    matrix: &mut MatMut<'_, K>,
    rank: usize,
    column: usize,
    blanks: Blanks<'_>,
) -> Result<Certainty, Error> {
    let rows = rank..matrix.rows();
    let has_digits_left = || rows.clone().any(|row| matrix.view().row(row)[column..].iter().any(K::is_nonzero));
    let certainty = match blanks {
        _ if rows.clone().all(|row| matrix[(row, column)].is_exact_zero()) => Certainty::Proved,
        Blanks::Known(pivots) if !pivots.contains(&column) => Certainty::Modular,
        Blanks::Last if !has_digits_left() => Certainty::Assumed,
        Blanks::Any => Certainty::Assumed,
        _ => return Err(Undecided::Rank.into()),
    };
    rows.for_each(|row| matrix[(row, column)] = K::ZERO);
    Ok(certainty)
}
