//! Hessenberg forms, by similarities with pivots of least valuation.
//!
//! Internally row k holds the image of basis vector k, so the form is *lower* Hessenberg. A step
//! replaces vector k + 1 by the new part of the image of vector k, as Arnoldi's method does; vector 0
//! never changes.

use super::rows::{self, Rows};
use super::{MatMut, Workspace, WorkspaceSize};
use crate::element::{Bounds, EXACT};
use crate::progress::{Monitor, Stage};
use crate::{CdvrElement, Error};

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

/// Reduces the first `size` rows, which must be settled. The last row is scratch; those between are
/// vectors, whose coordinates follow the changes of basis.
pub(crate) fn reduce<K: CdvrElement>(
    rows: &mut Rows<'_, K>,
    size: usize,
    multipliers: Multipliers,
    stop_at_breakdown: bool,
    monitor: Monitor<'_>,
) -> Result<Defects, Error> {
    let mut defects = Defects { has_broken_down: false, backward_error: EXACT };
    for step in 0..size.saturating_sub(1) {
        monitor.report(Stage::ChangeOfOrdering, step, size)?;
        if let Some(pivot) = choose_pivot(rows, step, size) {
            swap_vectors(rows, step + 1, pivot);
            if rows.row(step).extent().end > step + 2 {
                defects.backward_error = defects.backward_error.min(eliminate(rows, step, size, multipliers));
            }
        } else {
            defects.has_broken_down = true;
            if stop_at_breakdown {
                break;
            }
        }
    }
    Ok(defects)
}

/// Among the entries of least valuation, one whose row is dense already keeps a unit row sparse.
fn choose_pivot<K: CdvrElement>(rows: &Rows<'_, K>, step: usize, size: usize) -> Option<usize> {
    let row = rows.row(step);
    let candidates = row
        .within(step + 1..size)
        .support()
        .filter_map(|column| Some((row.valuation(column)?, rows.row(column).extent().len() <= 1, column)));
    candidates.min().map(|(_, _, column)| column)
}

fn swap_vectors<K: CdvrElement>(rows: &mut Rows<'_, K>, first: usize, second: usize) {
    if first != second {
        rows.swap_rows(first, second);
        (0..rows.count() - 1).for_each(|index| rows.row_mut(index).swap_entries(first, second));
    }
}

/// Clears row `step` past its pivot, and returns the valuation of what that dropped.
fn eliminate<K: CdvrElement>(rows: &mut Rows<'_, K>, step: usize, size: usize, kind: Multipliers) -> i32 {
    let (next, scratch, rest) = (step + 1, rows.count() - 1, step + 2..size);
    let (mut multipliers, others) = rows.split(scratch);
    multipliers.clear();
    multipliers.subtract_part(-others.row(step).get(next).inv(), others.row(step).within(rest.clone()));
    if kind == Multipliers::Exact {
        multipliers.forget_errors()
    } else {
        multipliers.settle()
    }

    let mut dropped = EXACT;
    for index in 0..scratch {
        if index == step && kind == Multipliers::Balls || !rows.row(index).has(next) {
            continue;
        }
        let (mut row, others) = rows.split(index);
        row.subtract_part(row.view().get(next), others.row(scratch).within(rest.clone()));
        row.settle();
        if index == step {
            dropped = rest.clone().map(|column| row.view().get(column).floor()).fold(EXACT, i32::min);
        }
    }
    rows.row_mut(step).erase(rest);
    rows.row_mut(step).settle();

    let (mut row, others) = rows.split(next);
    let multipliers = others.row(scratch);
    row.subtract(multipliers.support().map(|index| (-multipliers.get(index), others.row(index))));
    row.settle();
    dropped
}

/// Fills row k of `minors` with the characteristic polynomial of the leading k×k block, constant
/// term first, for k up to `size`. Entries past the superdiagonal are ignored.
pub(crate) fn leading_minors<K: CdvrElement>(form: &Rows<'_, K>, size: usize, minors: &mut Rows<'_, K>) {
    minors.row_mut(0).set(0, K::ONE);
    for step in 0..size {
        let (mut minor, earlier) = minors.split(step + 1);
        minor.assign_moved(earlier.row(step), |degree| Some(degree + 1));
        let (row, mut pivots) = (form.row(step), K::ONE);
        minor.subtract((row.extent().start..=step).rev().map(|column| {
            if column < step {
                pivots *= form.row(column).get(column + 1);
            }
            (row.get(column) * pivots, earlier.row(column))
        }));
        minor.settle();
    }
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
    reduce(&mut rows, size, Multipliers::Balls, false, Monitor::SILENT)?;
    matrix.fill_with(|row, column| rows.row(column).get(row));
    Ok(())
}
