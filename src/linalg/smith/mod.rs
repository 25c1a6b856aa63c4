//! The Smith normal form.
//!
//! A matrix is held as π^shift · A + O(π^(shift + digits)), with A over the truncated ring. A pivot
//! of least valuation makes every multiplier integral, so elimination loses no digit: the Smith form
//! is an LU factorization with complete pivoting, A = L · diag(π^level) · U.

mod factor;
mod load;
#[cfg(feature = "alloc")]
mod owned;
mod panel;
mod solve;
mod transform;
mod transversal;
mod triangular;
pub(crate) mod update;

use super::{MatMut, MatRef, Workspace, WorkspaceSize};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::progress::Monitor;
use crate::ring::TruncatedRing;
use crate::thresholds::SMALL_MATRIX_ROWS;
pub(crate) use load::Scaling;
#[cfg(feature = "alloc")]
pub use owned::SmithForm;
pub use transform::Transform;
use transversal::Transversal;
pub use update::SmithUpdate;

/// The Smith form P·A·Q = diag(π^a₁, π^a₂, …) of a matrix of any shape and rank, in a workspace.
///
/// The factors stay in the workspace; P, Q and solutions are computed on demand. See
/// [`Workspace`] for an example, and [`Matrix::smith`](crate::Matrix::smith) for the owning form.
#[derive(Clone, Copy, Debug)]
pub struct Smith<'w, K: CdvrElement> {
    /// L on and below the diagonal, and above it U, whose diagonal is 1.
    factors: MatRef<'w, K::Ring>,
    inverse_pivots: &'w [K::Ring],
    levels: &'w [u32],
    rows: Axis<'w>,
    columns: Axis<'w>,
    summary: Summary,
}

/// The permutation and the scaling of the rows, or of the columns.
#[derive(Clone, Copy, Debug)]
struct Axis<'w> {
    order: &'w [u32],
    scales: &'w [i32],
}

impl Axis<'_> {
    /// The original index at a position in pivot order, and the power of π taken out of it.
    #[inline]
    fn at(&self, position: usize) -> (usize, i32) {
        let index = self.order[position] as usize;
        (index, self.scales[index])
    }
}

#[derive(Clone, Copy, Debug)]
struct Summary {
    rows: usize,
    columns: usize,
    shift: i32,
    digits: u32,
    rank: usize,
    /// The block that is left after the last pivot vanishes modulo π^`exhausted`.
    exhausted: u32,
    is_odd_permutation: bool,
    /// Whether exact zeros alone make the columns dependent.
    has_dependent_columns: bool,
}

impl Summary {
    const fn storage(rows: usize, columns: usize) -> WorkspaceSize {
        WorkspaceSize::lines(rows, columns, 0)
            .and(WorkspaceSize::lines(rows, 1, 3))
            .and(WorkspaceSize::lines(columns, 0, 2))
    }
}

impl<'w, K: CdvrElement> Smith<'w, K> {
    /// The workspace that [`new`](Self::new) and [`balanced`](Self::balanced) need.
    pub const fn workspace(rows: usize, columns: usize) -> WorkspaceSize {
        Summary::storage(rows, columns).and(factor::workspace(rows, columns))
    }

    /// Factors a matrix, at the precision of its least precise entry.
    ///
    /// The factors keep a part of the workspace; the rest stays available.
    ///
    /// # Errors
    /// [`Error::WorkspaceTooSmall`].
    pub fn new(matrix: MatRef<'_, K>, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        Self::scaled(matrix, Scaling::None, Monitor::SILENT, workspace)
    }

    /// Factors a matrix after scaling its rows and columns by powers of π to even out the precision.
    ///
    /// Determinants, solutions and kernels are those of the matrix itself, and are more precise
    /// when its entries differ in precision. Valuations and precision describe the scaled matrix.
    ///
    /// # Errors
    /// [`Error::WorkspaceTooSmall`].
    pub fn balanced(matrix: MatRef<'_, K>, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        Self::scaled(matrix, Scaling::Balanced, Monitor::SILENT, workspace)
    }

    pub(crate) fn scaled(
        matrix: MatRef<'_, K>,
        scaling: Scaling,
        monitor: Monitor<'_>,
        workspace: &mut Workspace<'w, K>,
    ) -> Result<Self, Error> {
        Self::from_fn(
            matrix.rows(),
            matrix.columns(),
            |row| matrix.row(row).iter().copied(),
            scaling,
            monitor,
            workspace,
        )
    }

    pub(crate) fn from_fn<I: Iterator<Item = K>>(
        rows: usize,
        columns: usize,
        entries: impl Fn(usize) -> I + Sync,
        scaling: Scaling,
        monitor: Monitor<'_>,
        workspace: &mut Workspace<'w, K>,
    ) -> Result<Self, Error> {
        // Constants have nothing to balance.
        let scaling =
            if <K::Ring as crate::ring::TruncatedRing>::holds_only_constants() { Scaling::None } else { scaling };
        let size = Summary::storage(rows, columns);
        let (elements, words) = (workspace.elements(size.elements())?, workspace.words(size.words())?);
        let (matrix, inverse_pivots) = elements.split_at_mut(rows * columns);
        let (scales, indices) = words.split_at_mut(rows + columns);
        let (mut matrix, scales) = (MatMut::dense(matrix, rows, columns), bytemuck::cast_slice_mut(scales));
        // Loads and factors, with the given scales or with new ones, and also returns the determinant's digits.
        let mut attempt = |scales: &mut [i32], indices: &mut [u32], is_given: bool| {
            let (orders, levels) = indices.split_at_mut(rows + columns);
            let (mut summary, survey) = match is_given {
                true => (load::load_scaled(&mut matrix, &entries, scales), None),
                false => {
                    let (summary, survey) =
                        load::load(&mut matrix, &entries, scaling, scales, bytemuck::cast_slice_mut(orders));
                    (summary, Some(survey))
                }
            };
            factor::factor(
                matrix.reborrow(),
                inverse_pivots,
                levels,
                orders,
                &mut summary,
                monitor,
                workspace.reborrow(),
            )?;
            let kept = if summary.rank == rows { summary.digits - levels.last().copied().unwrap_or(0) } else { 0 };
            Ok::<_, Error>((summary, survey, kept))
        };
        let (mut summary, survey, kept) = attempt(scales, indices, false)?;
        let may_gain = |survey: &load::Survey| {
            let least = (0..rows)
                .flat_map(&entries)
                .filter(K::is_nonzero)
                .map(|entry| entry.relative_precision())
                .min()
                .unwrap_or(0);
            let tolerance = if survey.has_exact_zero || rows <= SMALL_MATRIX_ROWS { 0 } else { least / 4 };
            kept == 0 || kept + tolerance < least
        };
        let is_open =
            scaling == Scaling::Balanced && rows == columns && !summary.has_dependent_columns && kept < K::capacity();
        if is_open && survey.filter(|survey| survey.is_uneven).is_some_and(|survey| may_gain(&survey)) {
            // `None` stands for the first scales, and a margin for those of a transversal.
            let mut rerun = |margin: Option<i32>| {
                let found = margin.map(|margin| {
                    let sizes = |row: usize, visit: &mut dyn FnMut(usize, i32)| {
                        entries(row)
                            .enumerate()
                            .for_each(|(column, entry)| visit(column, transversal::size(&entry, margin)));
                    };
                    transversal::scale(&sizes, scales, bytemuck::cast_slice_mut(indices))
                });
                let (summary, _, kept) = attempt(scales, indices, matches!(found, Some(Transversal::Found)))?;
                Ok::<_, Error>((
                    Summary { has_dependent_columns: matches!(found, Some(Transversal::None)), ..summary },
                    kept,
                ))
            };
            let most = (0..rows).flat_map(&entries).map(|entry| entry.relative_precision()).fold(0, u32::max);
            let (mut best, mut best_merit, mut last) = (None, (kept, summary.rank), None);
            for margin in [0, most as i32] {
                let (trial, trial_kept) = rerun(Some(margin))?;
                (summary, last) = (trial, Some(margin));
                if (trial_kept, trial.rank) >= best_merit {
                    (best, best_merit) = (last, (trial_kept, trial.rank));
                }
                if trial.has_dependent_columns || 2 * trial.digits >= most {
                    break;
                }
            }
            if best != last {
                summary = rerun(best)?.0;
            }
        }
        Ok(Self::from_storage(elements, words, summary))
    }

    fn from_storage(elements: &'w [K::Ring], words: &'w [u32], summary: Summary) -> Self {
        let Summary { rows, columns, rank, .. } = summary;
        let (scales, orders) = (bytemuck::cast_slice(&words[..rows + columns]), &words[rows + columns..]);
        Self {
            factors: MatRef::dense(&elements[..rows * columns], rows, columns),
            inverse_pivots: &elements[rows * columns..][..rank],
            levels: &orders[rows + columns..][..rank],
            rows: Axis { order: &orders[..rows], scales: &scales[..rows] },
            columns: Axis { order: &orders[rows..][..columns], scales: &scales[rows..] },
            summary,
        }
    }

    /// The number of invariant factors that are certainly nonzero.
    pub fn rank(&self) -> usize {
        self.summary.rank
    }

    /// Whether the rank is proved, which it is when it is full, or only a lower bound.
    pub fn certainty(&self) -> Certainty {
        if self.rank() == self.summary.rows.min(self.summary.columns) { Certainty::Proved } else { Certainty::Assumed }
    }

    /// The valuations of those invariant factors, in increasing order.
    pub fn valuations(&self) -> impl ExactSizeIterator<Item = i32> + use<'w, K> {
        let shift = self.summary.shift;
        self.levels.iter().map(move |&level| shift + level as i32)
    }

    /// The precision of P·A·Q. The invariant factors past the rank have at least this valuation.
    pub fn precision(&self) -> i32 {
        self.summary.shift + self.summary.exhausted as i32
    }

    /// The largest of the [`valuations`](Self::valuations), or `None` for rank zero.
    pub fn condition_number(&self) -> Option<i32> {
        self.valuations().last()
    }

    /// The determinant, with every digit that a flat precision determines.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn determinant(&self) -> Result<K, Error> {
        let Summary { rows, columns, shift, digits, rank, exhausted, .. } = self.summary;
        if rows != columns {
            return Err(Error::NotSquare);
        }
        if self.summary.has_dependent_columns {
            return Ok(K::ZERO);
        }
        let scales = self.rows.scales.iter().chain(self.columns.scales).map(|&scale| i64::from(scale));
        let levels = self.levels.iter().map(|&level| i64::from(level));
        let valuation = scales.chain(levels).sum::<i64>()
            + rows as i64 * i64::from(shift)
            + (rows - rank) as i64 * i64::from(exhausted);
        let valuation = valuation.clamp((-EXACT).into(), EXACT.into()) as i32;
        if rank < rows {
            return Ok(K::big_o(valuation));
        }
        let unit = (0..rank).fold(K::Ring::unity(), |product, index| product * self.factors[(index, index)]);
        let signed = if self.summary.is_odd_permutation { -unit } else { unit };
        Ok(K::from_parts(valuation, signed, valuation + (digits - self.last_level()) as i32))
    }

    fn last_level(&self) -> u32 {
        self.levels.last().copied().unwrap_or(0)
    }

    /// The columns that hold the pivots.
    #[cfg(feature = "alloc")]
    pub(crate) fn pivot_columns(&self) -> impl Iterator<Item = usize> {
        self.columns.order[..self.rank()].iter().map(|&column| column as usize)
    }

    /// The rows that hold the pivots: the matrix has its rank on them alone.
    #[cfg(feature = "alloc")]
    pub(crate) fn pivot_rows(&self) -> impl Iterator<Item = usize> {
        self.rows.order[..self.rank()].iter().map(|&row| row as usize)
    }
}
