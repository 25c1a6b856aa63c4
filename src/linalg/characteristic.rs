//! Characteristic polynomials, from Hessenberg forms.
//!
//! The coefficient of x^(n − k) is a sum of k×k minors. An error O(π^e) in the matrix moves it by
//! at most e plus the k − 1 smallest invariant valuations.

use alloc::vec::Vec;

use super::hessenberg::{Multipliers, leading_minors, reduce, scratch_rows};
use super::rows::{self, Rows};
use super::smith::{Scaling, Smith};
use super::workspace::Arena;
use crate::element::{Bounds, EXACT};
use crate::progress::Monitor;
use crate::{CdvrElement, Error, MatRef};

/// det(x − `matrix`), constant term first.
pub(crate) fn characteristic_polynomial<K: CdvrElement>(
    matrix: MatRef<'_, K>,
    monitor: Monitor<'_>,
) -> Result<Vec<K>, Error> {
    let size = matrix.rows();
    if size != matrix.columns() {
        return Err(Error::NotSquare);
    }
    // Exact multipliers suit a matrix of even precision; balls suit a graded or sparse one.
    let mut coefficients = through_hessenberg(matrix, Multipliers::Exact, monitor)?;
    let floor = coefficients.iter().map(K::floor).fold(0, i32::min);
    if coefficients.iter().any(|coefficient| coefficient.ceiling() - floor < (K::DIGITS - K::DIGITS / 4) as i32) {
        for (coefficient, other) in
            coefficients.iter_mut().zip(through_hessenberg(matrix, Multipliers::Balls, monitor)?)
        {
            *coefficient = core::cmp::max_by_key(*coefficient, other, K::ceiling);
        }
    }
    coefficients[size] = K::ONE;
    Ok(coefficients)
}

fn through_hessenberg<K: CdvrElement>(
    matrix: MatRef<'_, K>,
    multipliers: Multipliers,
    monitor: Monitor<'_>,
) -> Result<Vec<K>, Error> {
    let size = matrix.rows();
    let count = size + scratch_rows::<K>(size);
    let mut arena = Arena::new(
        rows::storage(count, size).and(rows::storage(size + 1, size + 1).or(Smith::<K>::workspace(size, size))),
    )?;
    let mut workspace = arena.workspace();
    let (mut form, mut error) = (Rows::new(count, size, &mut workspace)?, EXACT);
    for index in 0..size {
        let mut row = form.row_mut(index);
        matrix.row(index).iter().enumerate().for_each(|(column, &entry)| row.set(column, entry));
        // A lone entry is the 1 of a unit row, or as good as any ball arithmetic can make it.
        if multipliers == Multipliers::Exact && row.view().extent().len() > 1 {
            error = error.min(row.view().ceiling());
            row.forget_errors();
        }
    }
    error = error.min(reduce(&mut form, size, size, multipliers, false, monitor)?.backward_error);
    error = (0..size).map(|index| form.row(index).within(index + 2..size).floor()).fold(error, i32::min);

    let mut coefficients: Vec<K> = {
        let mut workspace = workspace.reborrow();
        let mut minors = Rows::new(size + 1, size + 1, &mut workspace)?;
        leading_minors(&form, size, &mut minors);
        (0..=size).map(|degree| minors.row(size).get(degree)).collect()
    };
    if error < EXACT {
        let form = form.all();
        let entries = |row| (0..size).map(move |column| form.row(row).get(column).with_precision(error));
        let smith = Smith::from_fn(size, size, entries, Scaling::None, &mut workspace)?;
        let (mut invariants, mut precision) = (smith.valuations(), error);
        for coefficient in coefficients[..size].iter_mut().rev() {
            *coefficient = coefficient.with_precision(precision);
            precision = precision.saturating_add(invariants.next().unwrap_or(smith.precision()));
        }
    }
    Ok(coefficients)
}
