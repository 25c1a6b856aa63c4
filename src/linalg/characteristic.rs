//! Characteristic polynomials and eigenvectors, from one Hessenberg form.
//!
//! The coefficient of x^(n − k) is a sum of k×k minors. An error O(π^e) in the matrix moves it by
//! at most e plus the k − 1 smallest invariant valuations.

use alloc::vec::Vec;

use super::berkowitz::berkowitz;
use super::hessenberg::{Multipliers, leading_minors, reduce, scratch_rows};
use super::matrix::uneven::{fewest_digits, is_worth_balls, keep_sharper};
use super::rows::RowStore;
use super::smith::{Scaling, SmithForm};
use super::threads::Threads;
use crate::element::{Bounds, CdvrElement, EXACT, MAX_VALUATION, Residue};
use crate::error::Error;
use crate::linalg::matrix::Matrix;
use crate::progress::Monitor;
use crate::ring::ResidueField;
use crate::thresholds::{DIVISION_FREE_ROWS, TINY_MATRIX_ROWS};

/// A lower Hessenberg matrix that is similar to a square one, and some row vectors in its basis.
#[derive(Clone)]
pub(crate) struct Hessenberg<K: CdvrElement> {
    /// The matrix, then the vectors.
    rows: RowStore<K>,
    size: usize,
    vectors: usize,
    multipliers: Multipliers,
    /// The form is similar to a matrix that is within O(π^`error`) of any input.
    error: i32,
    /// The polynomial of the form itself, once that is computed. It has no error of the input's.
    pub(crate) form_polynomial: Vec<K>,
}

/// det(x − `matrix`), constant term first.
pub(crate) fn characteristic_polynomial<K: CdvrElement>(
    matrix: &Matrix<K>,
    monitor: Monitor<'_>,
) -> Result<Vec<K>, Error> {
    let coefficients = Hessenberg::new(matrix, matrix.rows(), Multipliers::Exact, monitor)?.polynomial(true)?;
    with_second_opinion(coefficients, matrix, monitor)
}

/// The same with no division, for a small matrix over Q((t)). There a quotient has far longer integers than its operands.
pub(crate) fn without_division<K: CdvrElement>(matrix: &Matrix<K>) -> Option<Vec<K>> {
    let size = matrix.rows();
    if Residue::<K>::characteristic() > 0 || size != matrix.columns() || !(1..=DIVISION_FREE_ROWS).contains(&size) {
        return None;
    }
    let mut lines = [(); 4].map(|()| alloc::vec![K::ZERO; size]);
    berkowitz(matrix.entries(), K::ZERO, K::is_exact_zero, lines.each_mut().map(Vec::as_mut_slice));
    let [mut coefficients, ..] = lines;
    coefficients.push(K::one());
    Some(coefficients)
}

/// Exact multipliers suit a matrix of even precision. If they have lost much, balls may suit a graded or sparse one.
pub(crate) fn with_second_opinion<K: CdvrElement>(
    mut coefficients: Vec<K>,
    matrix: &Matrix<K>,
    monitor: Monitor<'_>,
) -> Result<Vec<K>, Error> {
    let (size, floor) = (coefficients.len() - 1, coefficients.iter().map(K::floor).fold(0, i32::min));
    let is_short = |coefficient: &K| coefficient.ceiling() - floor < (K::capacity() - K::capacity() / 4) as i32;
    let entries = &matrix.entries()[..size * size];
    let is_graded = matrix.unevenness() > 0 && is_worth_balls(&coefficients, fewest_digits(entries), size);
    if is_graded || coefficients.iter().any(is_short) {
        keep_sharper(&mut coefficients, &Hessenberg::new(matrix, size, Multipliers::Balls, monitor)?.polynomial(true)?);
    }
    if is_graded && size <= TINY_MATRIX_ROWS {
        let mut lines = [[K::ZERO; TINY_MATRIX_ROWS]; 4];
        berkowitz(entries, K::ZERO, K::is_exact_zero, lines.each_mut().map(|line| &mut line[..size]));
        keep_sharper(&mut coefficients, &lines[0][..size]);
    }
    Ok(coefficients)
}

impl<K: CdvrElement> Hessenberg<K> {
    /// Reduces the first `size` rows of `matrix`, which has so many columns. Any further rows are the vectors.
    pub(crate) fn new(
        matrix: &Matrix<K>,
        size: usize,
        multipliers: Multipliers,
        monitor: Monitor<'_>,
    ) -> Result<Self, Error> {
        let (mut store, mut error) = (matrix.tracked(scratch_rows::<K>(size))?, EXACT);
        let mut rows = store.rows();
        for index in (0..size).filter(|_| multipliers == Multipliers::Exact) {
            let mut row = rows.row_mut(index);
            // A lone entry is the 1 of a unit row, or as good as any ball arithmetic can make it.
            if row.view().extent().len() > 1 {
                error = error.min(row.view().ceiling());
                row.forget_errors();
            }
        }
        error = error.min(reduce(&mut rows, size, matrix.rows(), multipliers, false, monitor)?.backward_error);
        (0..matrix.rows()).for_each(|index| rows.row_mut(index).normalize());
        error = (0..size).map(|index| rows.row(index).within(index + 2..size).floor()).fold(error, i32::min);
        // The form's own roundings are within that error.
        (0..size).filter(|_| multipliers == Multipliers::Exact).for_each(|index| {
            if rows.row(index).ceiling() >= error {
                rows.row_mut(index).forget_errors();
            }
        });
        Ok(Self { rows: store, size, vectors: matrix.rows() - size, multipliers, error, form_polynomial: Vec::new() })
    }

    /// The characteristic polynomial of every input.
    ///
    /// The coefficients share one window of N digits, in which small ones drown beside the leading 1. With
    /// `is_thorough`, they are computed again as balls where that has cost them.
    pub(crate) fn polynomial(&mut self, is_thorough: bool) -> Result<Vec<K>, Error> {
        let size = self.size;
        let mut minors = RowStore::new(size + 1, size + 1)?;
        Threads::for_lines::<K::Ring>(size, size.div_ceil(4))
            .run(|| leading_minors(&self.rows.rows(), size, &mut minors.rows()));
        let mut coefficients: Vec<K> = (0..=size).map(|degree| minors.row(size).get(degree)).collect();
        drop(minors);
        let bounds = self.error_bounds(&coefficients, if is_thorough { 0 } else { self.error / 4 })?;
        let tolerance = if size <= TINY_MATRIX_ROWS { 0 } else { K::capacity() as i32 / 4 };
        let is_drowned =
            |(ball, &bound): (&K, &i32)| ball.ceiling() + tolerance < bound.min(ball.floor() + K::capacity() as i32);
        if is_thorough && coefficients.iter().zip(&bounds).any(is_drowned) {
            keep_sharper(&mut coefficients, &self.polynomial_on_balls());
        }
        self.form_polynomial.clone_from(&coefficients);
        for (coefficient, &bound) in coefficients.iter_mut().zip(&bounds).filter(|pair| *pair.1 < EXACT) {
            *coefficient = coefficient.with_precision(bound);
        }
        coefficients[size] = K::one();
        Ok(coefficients)
    }

    /// The invariant valuations, with `cut` in the place of those that are no less. Only rows that reach below it count.
    fn invariants(&self, cut: i32) -> Result<Vec<i32>, Error> {
        let rows: Vec<_> = (0..self.size).map(|index| self.rows.row(index)).filter(|row| row.floor() < cut).collect();
        let blurred = Matrix::from_fn(rows.len(), self.size, |row, column| rows[row].get(column).with_precision(cut));
        let smith = SmithForm::of(&blurred, Scaling::None, Monitor::SILENT)?;
        Ok(smith.valuations().chain(core::iter::repeat(smith.precision().min(cut))).take(self.size).collect())
    }

    /// How far the form's error can move each coefficient below the leading one, or up to `slack` digits further.
    ///
    /// The negative invariants are few and quickly found. The others add up to what those leave of the determinant.
    fn error_bounds(&self, coefficients: &[K], slack: i32) -> Result<Vec<i32>, Error> {
        if self.error >= EXACT {
            return Ok(alloc::vec![EXACT; self.size]);
        }
        let is_nearly_all = |negative: i64| {
            coefficients[0].is_nonzero() && i64::from(coefficients[0].floor()) - negative <= slack.into()
        };
        let is_promising = self.error > 0 && is_nearly_all(coefficients.iter().map(K::floor).fold(0, i32::min).into());
        let invariants = match is_promising.then(|| self.invariants(0)).transpose()? {
            Some(negative) if is_nearly_all(negative.iter().map(|&size| i64::from(size)).sum()) => negative,
            _ => self.invariants(self.error)?,
        };
        let (mut bounds, mut precision) = (alloc::vec![0; self.size], self.error);
        for (bound, invariant) in bounds.iter_mut().rev().zip(invariants) {
            (*bound, precision) = (precision.min(MAX_VALUATION), precision.saturating_add(invariant));
        }
        Ok(bounds)
    }

    /// The recurrence of [`leading_minors`], with a precision for each number.
    fn polynomial_on_balls(&self) -> Vec<K> {
        let mut minors = alloc::vec![alloc::vec![K::one()]];
        for step in 0..self.size {
            let (mut minor, mut pivots) = ([&[K::ZERO], &minors[step][..]].concat(), K::one());
            for column in (self.rows.row(step).extent().start..=step).rev() {
                if column < step {
                    pivots *= self.rows.row(column).get(column + 1);
                }
                let factor = self.rows.row(step).get(column) * pivots;
                minor.iter_mut().zip(&minors[column]).for_each(|(term, &earlier)| *term -= factor * earlier);
            }
            minors.push(minor);
        }
        minors.swap_remove(self.size)
    }

    /// Row j has the products of the vectors with the eigenvector for `values[j]` whose first entry is 1.
    ///
    /// Row k of the form says that θ·w_k = Σ H[k, i]·w_i over i up to k + 1, which gives w_(k+1). All the values go
    /// through that together, side by side in a row. With balls for multipliers the results hold for every input.
    /// With exact ones they are only guesses, and their precision means nothing.
    pub(crate) fn evaluate(&self, values: &[K]) -> Result<Matrix<K>, Error> {
        if values.is_empty() {
            return Ok(Matrix::zeros(0, self.vectors));
        }
        let mut store = RowStore::new(self.size + 1, values.len())?;
        let (mut rows, mut line) = (store.rows(), alloc::vec![K::one(); values.len()]);
        let is_guess = self.multipliers == Multipliers::Exact;
        let plain = |ball: K| if is_guess { ball.point() } else { ball };
        let mut combine = |index: usize, count: usize, line: &mut [K]| {
            if index < self.size {
                rows.row_mut(index).assign_entries(line);
            }
            let ((mut sum, earlier), weights) = (rows.split(self.size), self.rows.row(index));
            sum.clear();
            sum.subtract(weights.within(0..count).support().map(|term| (plain(weights.get(term)), earlier.row(term))));
            (0..line.len()).map(|column| sum.view().get(column)).collect::<Vec<_>>()
        };
        for step in 0..self.size {
            let (sums, inverse) = (combine(step, step + 1, &mut line), self.rows.row(step).get(step + 1).inv());
            for ((entry, &value), sum) in line.iter_mut().zip(values).zip(sums).filter(|_| step + 1 < self.size) {
                *entry = plain((plain(value) * *entry + sum) * inverse);
            }
        }
        let products: Vec<Vec<K>> =
            (0..self.vectors).map(|vector| combine(self.size + vector, self.size, &mut line)).collect();
        Ok(Matrix::from_fn(values.len(), self.vectors, |value, vector| -products[vector][value]))
    }
}
