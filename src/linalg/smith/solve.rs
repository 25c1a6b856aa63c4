//! Solutions, inverses and kernels.
//!
//! If (A + E)·x' = b + e, then x' − x = A⁻¹·(e − E·x'). So entry i of a solution is right up to the
//! least valuation in row i of A⁻¹, plus that of the errors e and E·x.

use super::Smith;
use super::triangular::Strip;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Undecided};
use crate::linalg::product::shift;
use crate::linalg::threads::Threads;
use crate::linalg::{MatMut, MatRef, Workspace, WorkspaceSize};
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;

const SIDES_PER_REPORT: usize = 128;

/// Right-hand sides over the ring, each with a shift and a number of known digits.
struct Sides<'a, R> {
    block: MatMut<'a, R>,
    /// The index of the first among all the sides.
    first: usize,
    shifts: &'a mut [i32],
    digits: &'a mut [i32],
}

impl<K: CdvrElement> Smith<'_, K> {
    /// The further workspace for `count` solutions, the columns of an inverse or the vectors of a
    /// kernel, or the columns of a transform. `size` is the matrix's larger dimension.
    pub const fn solve_workspace(size: usize, count: usize) -> WorkspaceSize {
        WorkspaceSize::lines(count, size.saturating_add(1), 2).and(WorkspaceSize::lines(
            1,
            Self::inverse_row_scratch(size),
            size,
        ))
    }

    /// Solves A·X = B, for A square or overdetermined.
    ///
    /// The solution of an overdetermined system holds for the inputs that have one.
    ///
    /// # Errors
    /// [`Error::Precision`] if the columns of A are not certainly independent,
    /// [`Error::Singular`] if their exact zeros make them dependent,
    /// [`Error::Inconsistent`], [`Error::Underdetermined`], [`Error::ShapeMismatch`],
    /// [`Error::WorkspaceTooSmall`].
    pub fn solve(
        &self,
        right_sides: MatRef<'_, K>,
        solutions: MatMut<'_, K>,
        workspace: &mut Workspace<'_, K>,
    ) -> Result<(), Error> {
        self.solve_watched(right_sides, solutions, Monitor::SILENT, workspace)
    }

    pub(super) fn solve_watched(
        &self,
        right_sides: MatRef<'_, K>,
        mut solutions: MatMut<'_, K>,
        monitor: Monitor<'_>,
        workspace: &mut Workspace<'_, K>,
    ) -> Result<(), Error> {
        if (right_sides.rows(), solutions.rows(), solutions.columns())
            != (self.summary.rows, self.summary.columns, right_sides.columns())
        {
            return Err(Error::ShapeMismatch);
        }
        let store = |row, column, value| solutions[(row, column)] = value;
        self.solve_with(right_sides.columns(), |row, column| right_sides[(row, column)], store, monitor, workspace)
    }

    /// Hands out each solution's entries in no particular order.
    pub(crate) fn solve_with(
        &self,
        count: usize,
        entry: impl Fn(usize, usize) -> K + Sync,
        store: impl FnMut(usize, usize, K) + Send,
        monitor: Monitor<'_>,
        workspace: &mut Workspace<'_, K>,
    ) -> Result<(), Error> {
        let scaled = |position: usize, column: usize| {
            let (row, scale) = self.rows.at(position);
            entry(row, column).shifted(-scale)
        };
        let load = |sides: &mut Sides<'_, K::Ring>| {
            for (column, (shift, digits)) in (sides.first..).zip(sides.shifts.iter_mut().zip(&mut *sides.digits)) {
                let entries = (0..self.summary.rows).map(|position| scaled(position, column));
                let (floor, ceiling) = entries.fold((EXACT, EXACT), |(floor, ceiling), entry| {
                    (floor.min(entry.floor()), ceiling.min(entry.ceiling()))
                });
                (*shift, *digits) = (floor, ceiling - floor);
            }
            sides
                .block
                .fill_with(|position, column| scaled(position, sides.first + column).at_scale(sides.shifts[column]));
        };
        self.solve_in_strips(count, false, &load, store, monitor, workspace.reborrow())
    }

    /// Inverts a square matrix. The result loses at most twice the condition number.
    ///
    /// # Errors
    /// [`Error::Precision`] if the matrix is singular at its precision, [`Error::Singular`], [`Error::NotSquare`],
    /// [`Error::ShapeMismatch`], [`Error::WorkspaceTooSmall`].
    pub fn inverse(&self, inverse: MatMut<'_, K>, workspace: &mut Workspace<'_, K>) -> Result<(), Error> {
        self.inverse_watched(inverse, Monitor::SILENT, workspace)
    }

    pub(super) fn inverse_watched(
        &self,
        mut inverse: MatMut<'_, K>,
        monitor: Monitor<'_>,
        workspace: &mut Workspace<'_, K>,
    ) -> Result<(), Error> {
        let size = self.summary.rows;
        if size != self.summary.columns {
            return Err(Error::NotSquare);
        }
        if (inverse.rows(), inverse.columns()) != (size, size) {
            return Err(Error::ShapeMismatch);
        }
        let load = |sides: &mut Sides<'_, K::Ring>| {
            sides
                .block
                .fill_with(|row, column| if row == sides.first + column { K::Ring::unity() } else { K::Ring::ZERO });
            (sides.first..).zip(&mut *sides.shifts).for_each(|(position, shift)| *shift = -self.rows.at(position).1);
            sides.digits.fill(K::capacity() as i32);
        };
        let store = |row, position, value| inverse[(row, self.rows.at(position).0)] = value;
        self.solve_in_strips(size, true, &load, store, monitor, workspace.reborrow())
    }

    /// Threads take strips of columns, which never wait for each other.
    fn solve_in_strips(
        &self,
        count: usize,
        is_identity: bool,
        load: &(dyn Fn(&mut Sides<'_, K::Ring>) + Sync),
        mut store: impl FnMut(usize, usize, K) + Send,
        monitor: Monitor<'_>,
        mut workspace: Workspace<'_, K>,
    ) -> Result<(), Error> {
        let (rows, rank) = (self.summary.rows, self.rank());
        if rows < self.summary.columns {
            return Err(Error::Underdetermined);
        }
        if rank < self.summary.columns {
            return Err(if self.summary.has_dependent_columns { Error::Singular } else { Undecided::Rank.into() });
        }
        let magnification = workspace.integers(rank)?;
        self.inverse_row_valuations(magnification, workspace.elements(Self::inverse_row_scratch(rank))?);
        // An inconsistent side must be found before anything is stored.
        let batch = if rows == rank && monitor.0.is_some() { SIDES_PER_REPORT } else { count.max(1) };
        for first in (0..count).step_by(batch) {
            monitor.report(Stage::Substitution, first, count)?;
            let (columns, mut workspace) = (first..count.min(first + batch), workspace.reborrow());
            let mut memory = workspace.take(WorkspaceSize::lines(columns.len(), rows.saturating_add(1), 2))?;
            let threads =
                if rows == rank { Threads::for_lines::<K::Ring>(columns.len(), rank * rank) } else { Threads::ONE };
            let jobs = threads.parts(columns).map(|columns| {
                let block = MatMut::dense(memory.elements(rows * columns.len())?, rows, columns.len());
                let (shifts, digits) = (memory.integers(columns.len())?, memory.integers(columns.len())?);
                Ok((Sides { block, first: columns.start, shifts, digits }, memory.elements(columns.len())?))
            });
            let mut outcome = Ok(());
            threads.share(
                jobs,
                |job: Result<_, Error>| {
                    let (mut sides, line) = job?;
                    load(&mut sides);
                    self.solve_sides(&mut sides, is_identity, threads.are_several(), line).map(|()| sides)
                },
                |solved| match solved {
                    Ok(sides) => self.store_solutions(&sides, magnification, &mut store),
                    Err(error) => outcome = Err(error),
                },
            );
            outcome?;
        }
        Ok(())
    }

    fn solve_sides(
        &self,
        sides: &mut Sides<'_, K::Ring>,
        is_identity: bool,
        is_shared: bool,
        line: &mut [K::Ring],
    ) -> Result<(), Error> {
        let mut strip = Strip { block: sides.block.reborrow(), is_shared };
        self.solve_lower(&mut strip, is_identity.then_some(sides.first), line);
        for (column, (shift, digits)) in sides.shifts.iter_mut().zip(&mut *sides.digits).enumerate() {
            let (scale, error) = self.divide_by_invariants(&mut strip.block, column, *digits)?;
            *shift += if *shift == EXACT { 0 } else { scale - self.summary.shift };
            *digits = error - scale;
        }
        self.solve_upper(Strip { block: strip.block.block(0..self.rank(), 0..line.len()), is_shared });
        Ok(())
    }

    fn store_solutions(
        &self,
        sides: &Sides<'_, K::Ring>,
        magnification: &[i32],
        mut store: impl FnMut(usize, usize, K),
    ) {
        for (position, magnification) in magnification.iter().enumerate() {
            let (row, scale) = self.columns.at(position);
            let entries = sides.block.view().row(position).iter().zip(&*sides.shifts).zip(&*sides.digits);
            for (column, ((&value, &shift), digits)) in (sides.first..).zip(entries) {
                let precision = shift - scale + digits + magnification;
                store(
                    row,
                    column,
                    if shift == EXACT { K::ZERO } else { K::from_parts(shift - scale, value, precision) },
                );
            }
        }
    }

    /// Divides a column by diag(π^level) and by the power of π that keeps it integral.
    /// Returns that power, and the valuation of the errors e and E·x.
    fn divide_by_invariants(
        &self,
        block: &mut MatMut<'_, K::Ring>,
        column: usize,
        digits: i32,
    ) -> Result<(i32, i32), Error> {
        let mut scale = K::capacity() as i32;
        for (row, &level) in self.levels.iter().enumerate().rev() {
            if scale <= -(level as i32) {
                break;
            }
            scale = scale.min(block[(row, column)].valuation() as i32 - level as i32);
        }
        for (row, &level) in self.levels.iter().enumerate().filter(|&(_, &level)| scale + level as i32 != 0) {
            block[(row, column)] = shift(&block[(row, column)], -scale - level as i32);
        }
        let error = digits.min(self.summary.digits as i32 + scale);
        let mut residuals = (self.rank()..block.rows()).map(|row| &block[(row, column)]);
        if residuals.any(|residual| (residual.valuation() as i32) < error.min(residual.known_digits() as i32)) {
            return Err(Error::Inconsistent);
        }
        Ok((scale, error))
    }

    /// Writes a basis of the kernel, a vector to a column: `columns − rank` of them.
    ///
    /// It holds for the inputs whose rank is [`rank`](Self::rank); see [`certainty`](Self::certainty).
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::WorkspaceTooSmall`].
    pub fn kernel(&self, mut basis: MatMut<'_, K>, workspace: &mut Workspace<'_, K>) -> Result<(), Error> {
        let (size, rank) = (self.summary.columns, self.rank());
        if (basis.rows(), basis.columns()) != (size, size - rank) {
            return Err(Error::ShapeMismatch);
        }
        let mut workspace = workspace.reborrow();
        let mut block = MatMut::dense(workspace.elements(size * (size - rank))?, size, size - rank);
        block.fill_with(|row, vector| if row == rank + vector { K::Ring::unity() } else { K::Ring::ZERO });
        self.solve_upper(Strip::alone(&mut block));
        let magnification = workspace.integers(rank)?;
        self.inverse_row_valuations(magnification, workspace.elements(Self::inverse_row_scratch(rank))?);
        for (position, vector) in (0..size).flat_map(|position| (0..size - rank).map(move |vector| (position, vector)))
        {
            let (row, scale) = self.columns.at(position);
            let shift = self.columns.at(rank + vector).1 - scale;
            basis[(row, vector)] = match magnification.get(position) {
                Some(magnification) => {
                    K::from_parts(shift, block[(position, vector)], shift + self.summary.digits as i32 + magnification)
                }
                None if position == rank + vector => K::one(),
                None => K::ZERO,
            };
        }
        crate::linalg::direct::saturate(basis);
        Ok(())
    }
}
