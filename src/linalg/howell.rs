//! Linear algebra modulo π^N, where nothing is a ball and so nothing is assumed.
//!
//! The Howell form is the Hermite form of the rows together with π^N times the identity, less the rows whose pivot is π^N.
//! So a pivot π^v leaves one more row to eliminate: its own, times π^(N − v).

use alloc::vec;
use alloc::vec::Vec;

use super::matrix::Matrix;
use super::product::{assign_multiple, sub_combination, sub_multiple, sub_product};
use crate::error::{Error, Limit, Undecided};
use crate::kernel::{MatMut, MatRef};
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;
use crate::thresholds::HOWELL_PANEL;

/// A submodule of (O_K/π^N)ⁿ, as its Howell form: the one set of generators that is in echelon, has powers of π for
/// pivots and only lower digits above them, and whose last rows span all its vectors that start with as many zeros.
///
/// Two modules are equal just if their forms are.
///
/// ```
/// use cdvr::linalg::Howell;
/// use cdvr::prelude::*;
///
/// // 2x + 4y = 6 modulo 8.
/// type R = Zp<P2, U3>;
/// let matrix = [[2, 4].map(R::from)];
/// let (one, kernel) = Howell::solve(MatRef::from_rows(&matrix), &[R::from(6)])?;
/// assert_eq!(one, [1, 1].map(R::from));
/// assert_eq!((kernel.rows().row(0), kernel.length()), (&[2, 1].map(R::from)[..], 4));
/// assert_eq!(Howell::solve(MatRef::from_rows(&matrix), &[R::from(3)]), Err(cdvr::Error::Inconsistent));
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Howell<R> {
    rows: Matrix<R>,
    pivots: Vec<Pivot>,
    /// The N of the modulus. The ring may have more digits, which are then zero.
    digits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Pivot {
    column: usize,
    valuation: u32,
}

impl<R: TruncatedRing> Howell<R> {
    /// The module that the rows span.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for the memory, and [`Error::Precision`] if a series over Q overflows.
    pub fn new(rows: MatRef<'_, R>) -> Result<Self, Error> {
        Self::modulo(rows, R::digit_capacity(), Monitor::SILENT)
    }

    /// The module of the x with `matrix` · x = 0.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn kernel(matrix: MatRef<'_, R>) -> Result<Self, Error> {
        Self::solve(matrix, &vec![R::ZERO; matrix.rows()]).map(|(_, kernel)| kernel)
    }

    /// One x with `matrix` · x = `right_side`, and the [`kernel`](Self::kernel), by which that x is [reduced](Self::reduce).
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if there is none, which is proved; [`Error::ShapeMismatch`]; and as [`new`](Self::new).
    pub fn solve(matrix: MatRef<'_, R>, right_side: &[R]) -> Result<(Vec<R>, Self), Error> {
        Self::solve_modulo(matrix, right_side, R::digit_capacity(), Monitor::SILENT)
    }

    /// The generators.
    pub fn rows(&self) -> MatRef<'_, R> {
        self.rows.view()
    }

    /// The length of the module. With q residues, it has q to that power vectors.
    pub fn length(&self) -> u64 {
        self.pivots.iter().map(|pivot| u64::from(self.digits - pivot.valuation)).sum()
    }

    /// Puts the representative of its class in the place of a vector. That is zero just if the vector is in the module.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn reduce(&self, vector: &mut [R]) -> Result<(), Error> {
        if vector.len() != self.rows.columns() {
            return Err(Error::ShapeMismatch);
        }
        for (row, pivot) in self.pivots.iter().enumerate() {
            reduce_by(&mut vector[pivot.column..], &self.rows.row(row)[pivot.column..], pivot.valuation);
        }
        vector.iter_mut().for_each(|entry| *entry = entry.truncate(self.digits));
        check_digits(vector)
    }

    /// The rows (A·x, x) whose first part is zero are the kernel, and (−b, 0) reduces to (0, x) for a solution x.
    pub(crate) fn solve_modulo(
        matrix: MatRef<'_, R>,
        right_side: &[R],
        digits: u32,
        monitor: Monitor<'_>,
    ) -> Result<(Vec<R>, Self), Error> {
        let (equations, unknowns) = (matrix.rows(), matrix.columns());
        if right_side.len() != equations {
            return Err(Error::ShapeMismatch);
        }
        check_size::<R>(unknowns, equations + unknowns)?;
        let mut pairs = vec![R::ZERO; unknowns * (equations + unknowns)];
        MatMut::dense(&mut pairs, unknowns, equations + unknowns).fill_with(|unknown, place| {
            match place.checked_sub(equations) {
                None => matrix[(place, unknown)],
                Some(other) if other == unknown => R::unity(),
                Some(_) => R::ZERO,
            }
        });
        let graph = Self::modulo(MatRef::dense(&pairs, unknowns, equations + unknowns), digits, monitor)?;
        let mut vector: Vec<R> =
            right_side.iter().map(|&entry| -entry).chain(core::iter::repeat_n(R::ZERO, unknowns)).collect();
        graph.reduce(&mut vector)?;
        if vector[..equations].iter().any(|&entry| entry != R::ZERO) {
            return Err(Error::Inconsistent);
        }
        let first = graph.pivots.partition_point(|pivot| pivot.column < equations);
        let (rows, columns): (Vec<_>, Vec<_>) =
            ((first..graph.pivots.len()).collect(), (equations..equations + unknowns).collect());
        let pivots = graph.pivots[first..].iter().map(|pivot| Pivot { column: pivot.column - equations, ..*pivot });
        Ok((
            vector.split_off(equations),
            Self { rows: graph.rows.select(&rows, &columns), pivots: pivots.collect(), digits },
        ))
    }

    /// The form modulo π^`digits`. Times the missing power of π, that is a module over the ring itself.
    pub(crate) fn modulo(rows: MatRef<'_, R>, digits: u32, monitor: Monitor<'_>) -> Result<Self, Error> {
        let columns = rows.columns();
        let spare = R::digit_capacity().checked_sub(digits).ok_or(Undecided::Modulus)?;
        check_size::<R>(rows.rows() + HOWELL_PANEL, columns + HOWELL_PANEL)?;
        let entries = (0..rows.rows()).flat_map(|row| rows.row(row)).map(|entry| entry.shift_up(spare)).collect();
        let multipliers = vec![R::ZERO; rows.rows() * HOWELL_PANEL];
        let mut state = Elimination { entries, multipliers, columns, pivots: Vec::new(), pending: 0, least: spare };
        for column in 0..columns {
            state.eliminate(column)?;
            if state.pending == HOWELL_PANEL {
                monitor.report(Stage::Elimination, column, columns)?;
                state.update_rows(state.rows(), column + 1..columns);
                state.pending = 0;
            }
        }
        let Elimination { mut entries, mut pivots, .. } = state;
        entries.truncate(pivots.len() * columns);
        pivots.iter_mut().for_each(|pivot| pivot.valuation -= spare);
        entries.iter_mut().filter(|entry| **entry != R::ZERO).for_each(|entry| *entry = entry.shift_down(spare));
        let mut rows = Matrix::from_parts(entries, pivots.len(), columns);
        reduce_above(&mut rows, &pivots, digits);
        check_digits(rows.entries()).map(|()| Self { rows, pivots, digits })
    }
}

fn check_size<R>(rows: usize, columns: usize) -> Result<(), Error> {
    Limit::WorkspaceMebibytes.check(rows.saturating_mul(columns).saturating_mul(size_of::<R>()) >> 20)
}

fn check_digits<R: TruncatedRing>(entries: &[R]) -> Result<(), Error> {
    if entries.iter().all(|entry| entry.known_digits() == R::digit_capacity()) {
        Ok(())
    } else {
        Err(Undecided::Digits.into())
    }
}

/// Leaves only the digits below `valuation` in a first entry, by a row that starts with that power of π.
fn reduce_by<R: TruncatedRing>(target: &mut [R], row: &[R], valuation: u32) {
    let kept = if valuation == 0 { R::ZERO } else { target[0].truncate(valuation) };
    let multiplier = (target[0] - kept).shift_down(valuation);
    sub_multiple(&mut target[1..], multiplier, &row[1..]);
    target[0] = kept;
}

/// Reduces each row by those below it, from the last up.
///
/// A reduced row is zero above every unit pivot. So those pivots' multipliers can be read at once, and only the other
/// columns, which are few in most matrices, need any arithmetic.
fn reduce_above<R: TruncatedRing>(rows: &mut Matrix<R>, pivots: &[Pivot], digits: u32) {
    let mut is_open = vec![true; rows.columns()];
    pivots.iter().for_each(|pivot| is_open[pivot.column] = pivot.valuation > 0);
    let open: Vec<usize> = (0..rows.columns()).filter(|&column| is_open[column]).collect();
    let (mut narrow, mut factors) = (rows.select(&(0..pivots.len()).collect::<Vec<_>>(), &open), Vec::new());
    for index in (0..pivots.len()).rev() {
        let (mut above, below) = narrow.view_mut().split(index + 1);
        let (target, later) = (above.row_mut(index), &pivots[index + 1..]);
        factors.clear();
        factors.extend(later.iter().map(|pivot| core::mem::replace(&mut rows[(index, pivot.column)], R::ZERO)));
        factors
            .iter_mut()
            .zip(later)
            .filter(|(_, pivot)| pivot.valuation > 0)
            .for_each(|(factor, _)| *factor = R::ZERO);
        sub_combination(target, &factors, below.view());
        for (row, pivot) in later.iter().enumerate().filter(|(_, pivot)| pivot.valuation > 0) {
            let place = open.partition_point(|&column| column < pivot.column);
            reduce_by(&mut target[place..], &below.view().row(row)[place..], pivot.valuation);
        }
        open.iter().zip(&*target).for_each(|(&column, entry)| rows[(index, column)] = entry.truncate(digits));
        if pivots[index].valuation == 0 {
            rows[(index, pivots[index].column)] = R::unity();
        }
    }
}

/// An echelon form in the making. The last `pending` pivots have not yet been applied to the rows below them, so that
/// most of the work is block products.
struct Elimination<R> {
    entries: Vec<R>,
    /// For each row, its multipliers of the pending pivots.
    multipliers: Vec<R>,
    columns: usize,
    pivots: Vec<Pivot>,
    pending: usize,
    /// No entry has a lower valuation.
    least: u32,
}

impl<R: TruncatedRing> Elimination<R> {
    fn rows(&self) -> usize {
        self.multipliers.len() / HOWELL_PANEL
    }

    /// Applies the pending pivots to these columns of the rows from the next pivot's place up to `end`.
    fn update_rows(&mut self, end: usize, columns: core::ops::Range<usize>) {
        let (rank, rows) = (self.pivots.len(), self.rows());
        let multipliers = MatRef::dense(&self.multipliers, rows, HOWELL_PANEL).block(rank..end, 0..self.pending);
        let (above, below) = MatMut::dense(&mut self.entries, rows, self.columns).split(rank);
        sub_product(
            below.block(0..end - rank, columns.clone()),
            multipliers,
            above.view().block(rank - self.pending..rank, columns),
        );
    }

    fn eliminate(&mut self, column: usize) -> Result<(), Error> {
        let (rank, rows, columns) = (self.pivots.len(), self.rows(), self.columns);
        self.update_rows(rows, column..column + 1);
        let (mut best, mut valuation) = (rank, R::digit_capacity());
        for row in rank..rows {
            let entry = &self.entries[row * columns + column];
            check_digits(core::slice::from_ref(entry))?;
            if valuation > self.least && entry.valuation() < valuation {
                (best, valuation) = (row, entry.valuation());
            }
        }
        if valuation == R::digit_capacity() {
            return Ok(());
        }
        MatMut::dense(&mut self.entries, rows, columns).swap_rows(rank, best);
        MatMut::dense(&mut self.multipliers, rows, HOWELL_PANEL).swap_rows(rank, best);
        self.update_rows(rank + 1, column + 1..columns);
        let pivot_row = &mut self.entries[rank * columns..][column..columns];
        let unscaled = pivot_row.to_vec();
        assign_multiple(pivot_row, unscaled[0].shift_down(valuation).invert_unit(), &unscaled);
        for row in rank + 1..rows {
            let entry = core::mem::replace(&mut self.entries[row * columns + column], R::ZERO);
            self.multipliers[row * HOWELL_PANEL + self.pending] = entry.shift_down(valuation);
        }
        if valuation > self.least {
            self.entries.extend_from_within(rank * columns..(rank + 1) * columns);
            self.entries[rows * columns..]
                .iter_mut()
                .for_each(|entry| *entry = entry.shift_up(R::digit_capacity() - valuation));
            self.multipliers.resize((rows + 1) * HOWELL_PANEL, R::ZERO);
        }
        self.pivots.push(Pivot { column, valuation });
        self.pending += 1;
        Ok(())
    }
}
