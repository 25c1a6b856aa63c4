//! Hessenberg forms, by similarities with pivots of least valuation.
//!
//! Internally row k holds the image of basis vector k, so the form is *lower* Hessenberg. A step
//! replaces vector k + 1 by the new part of the image of vector k, as Arnoldi's method does; vector 0
//! never changes.

pub(crate) mod arnoldi;
mod minors;
mod steps;

use super::rows::{self, Rows};

use super::{MatMut, Workspace, WorkspaceSize};
use crate::element::{CdvrElement, EXACT};
use crate::error::Error;
use crate::progress::{Monitor, Stage};
use crate::thresholds::SHARED_UPDATE_SIZE;
pub(crate) use minors::leading_minors;
use steps::Similarity;

/// What the multipliers of a step are taken to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Multipliers {
    /// Balls, which hold the true ones for every input: what they clear is exactly zero.
    Balls,
    /// Exact numbers, for a matrix taken as exact: what they fail to clear is a backward error.
    Exact,
}

/// What a reduction could not make exact.
pub(crate) struct Defects {
    /// Whether a row had no certain pivot, and so keeps inexact zeros past the superdiagonal.
    pub(crate) has_broken_down: bool,
    /// The valuation of what was dropped.
    pub(crate) backward_error: i32,
}

/// The scratch rows with which [`reduce`] is fastest. One is enough.
pub(crate) const fn scratch_rows<K: CdvrElement>(size: usize) -> usize {
    match size {
        _ if !rows::has_blocks::<K>() || size < SHARED_UPDATE_SIZE => 1,
        ..16 => size,
        _ => 16,
    }
}

/// Reduces the first `size` rows, which must be normalized. Those from `scratch` on are scratch; those
/// between are vectors, whose coordinates follow the changes of basis.
pub(crate) fn reduce<K: CdvrElement>(
    rows: &mut Rows<'_, K>,
    size: usize,
    scratch: usize,
    multipliers: Multipliers,
    stop_at_breakdown: bool,
    monitor: Monitor<'_>,
) -> Result<Defects, Error> {
    let mut defects = Defects { has_broken_down: false, backward_error: EXACT };
    let mut similarity = Similarity::new(rows, size, scratch, multipliers);
    // The last step has nothing to clear, so no update is left waiting.
    for step in 0..size.saturating_sub(1) {
        monitor.report(Stage::ChangeOfOrdering, step, size)?;
        if similarity.place_pivot(step).is_some() {
            defects.backward_error = defects.backward_error.min(similarity.eliminate(step));
        } else {
            defects.has_broken_down = true;
            if stop_at_breakdown {
                break;
            }
        }
    }
    Ok(defects)
}

/// The workspace that [`hessenberg_in_place`] needs.
pub const fn hessenberg_workspace(size: usize) -> WorkspaceSize {
    rows::storage(size.saturating_add(1), size)
}

/// Replaces a square matrix by a similar upper Hessenberg one.
///
/// Every matrix in the input's balls is similar to one in the output's, by a change of basis that
/// fixes the first vector. The entries below the subdiagonal are exact zeros, except in a column
/// with no certain pivot, where they are inexact ones.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::WorkspaceTooSmall`].
pub fn hessenberg_in_place<K: CdvrElement>(
    mut matrix: MatMut<'_, K>,
    workspace: &mut Workspace<'_, K>,
) -> Result<(), Error> {
    let size = matrix.rows();
    if size != matrix.columns() {
        return Err(Error::NotSquare);
    }
    let mut workspace = workspace.reborrow();
    let mut rows = Rows::new(size + 1, size, &mut workspace)?;
    for column in 0..size {
        (0..size).for_each(|row| rows.row_mut(column).set(row, matrix[(row, column)]));
    }
    reduce(&mut rows, size, size, Multipliers::Balls, false, Monitor::SILENT)?;
    matrix.fill_with(|row, column| rows.row(column).get(row));
    Ok(())
}
