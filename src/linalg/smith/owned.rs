//! The Smith form that owns its factors.

use alloc::vec::Vec;

use super::{Scaling, Smith, Summary, Transform};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::linalg::direct::{Block, Pivots};
use crate::linalg::matrix::Matrix;
use crate::linalg::workspace::Arena;
use crate::linalg::{MatMut, Workspace};
use crate::progress::Monitor;

/// The Smith form of a [`Matrix`]. Each method is described at its namesake on [`Smith`].
///
/// ```
/// use cdvr::linalg::Transform;
/// use cdvr::prelude::*;
///
/// let a: Matrix<Qp<P7, U20>> = "[7, 14; 21, 91]".parse()?;
/// let smith = a.smith()?;
/// assert!(smith.valuations().eq([1, 2]));
/// let diagonal = smith.transform(Transform::Left)?.product(&a)?.product(&smith.transform(Transform::Right)?)?;
/// assert!(diagonal[(1, 1)].overlaps(&49.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SmithForm<K: CdvrElement> {
    storage: Arena<K>,
    summary: Summary,
    /// The valuations, where the entries' own precisions show more of them than the least one does.
    deeper: Option<(Vec<i32>, Matrix<K>)>,
}

impl<K: CdvrElement> SmithForm<K> {
    pub(crate) fn of(matrix: &Matrix<K>, scaling: Scaling, monitor: Monitor<'_>) -> Result<Self, Error> {
        let mut storage = Arena::new(Smith::<K>::workspace(matrix.rows(), matrix.columns()))?;
        let summary = Smith::scaled(matrix.view(), scaling, monitor, &mut storage.workspace())?.summary;
        Ok(Self { storage, summary, deeper: None })
    }

    /// Looks for the invariant factors that lie below the least precise entry.
    pub(crate) fn deepened(mut self, matrix: &Matrix<K>) -> Self {
        let (rows, columns) = (matrix.rows(), matrix.columns());
        let is_finer = |entry: &K| entry.ceiling() > self.precision();
        if self.rank() < rows.min(columns) && matrix.entries().iter().any(is_finer) {
            let mut form = matrix.clone();
            let rank = Block { matrix: form.view_mut(), rows, columns }.triangularize(Pivots::Invariant, |_, _, _| {});
            let valuations = (0..rank).map(|step| form[(step, step)].floor());
            self.deeper = (rank > self.rank()).then(|| (valuations.collect(), matrix.clone()));
        }
        self
    }

    pub(crate) fn view(&self) -> Smith<'_, K> {
        Smith::from_storage(&self.storage.elements, &self.storage.words, self.summary)
    }

    /// Allocates a result and a workspace for one of the in-place methods.
    fn compute(
        &self,
        rows: usize,
        columns: usize,
        method: impl FnOnce(Smith<'_, K>, MatMut<'_, K>, &mut Workspace<'_, K>) -> Result<(), Error>,
    ) -> Result<Matrix<K>, Error> {
        let mut scratch =
            Arena::new(Smith::<K>::solve_workspace(self.summary.rows.max(self.summary.columns), columns))?;
        let mut result = Matrix::zeros(rows, columns);
        method(self.view(), result.view_mut(), &mut scratch.workspace())?;
        Ok(result)
    }

    /// The number of invariant factors that are certainly nonzero.
    pub fn rank(&self) -> usize {
        self.valuations().len()
    }

    /// Whether the rank is proved.
    pub fn certainty(&self) -> Certainty {
        if self.rank() == self.summary.rows.min(self.summary.columns) { Certainty::Proved } else { Certainty::Assumed }
    }

    /// The valuations of the invariant factors, in increasing order.
    pub fn valuations(&self) -> impl ExactSizeIterator<Item = i32> {
        self.deeper.as_ref().map_or_else(|| self.view().valuations().collect(), |deeper| deeper.0.clone()).into_iter()
    }

    /// The precision of the approximate form. The invariant factors past the rank have at least this valuation.
    pub fn precision(&self) -> i32 {
        self.view().precision()
    }

    /// The largest valuation, or `None` for rank zero.
    pub fn condition_number(&self) -> Option<i32> {
        self.valuations().last()
    }

    /// P, Q or an inverse, for the approximate form.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], [`Error::TooLarge`].
    pub fn transform(&self, which: Transform) -> Result<Matrix<K>, Error> {
        let size = self.view().transform_size(which);
        self.compute(size, size, |smith, target, workspace| smith.transform(which, target, workspace))
    }

    /// P, Q or an inverse, for the exact form.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], [`Error::TooLarge`].
    pub fn exact_transform(&self, which: Transform) -> Result<Matrix<K>, Error> {
        if let Some((_, matrix)) = &self.deeper {
            return transform_on_balls(matrix, which);
        }
        let size = self.view().transform_size(which);
        self.compute(size, size, |smith, target, workspace| smith.exact_transform(which, target, workspace))
    }

    /// The solution X of A·X = B.
    ///
    /// # Errors
    /// As [`Smith::solve`].
    pub fn solve(&self, right_sides: &Matrix<K>) -> Result<Matrix<K>, Error> {
        match &self.deeper {
            Some((_, matrix)) => matrix.solve(right_sides),
            None => self.solve_flat(right_sides, Monitor::SILENT),
        }
    }

    pub(crate) fn solve_flat(&self, right_sides: &Matrix<K>, monitor: Monitor<'_>) -> Result<Matrix<K>, Error> {
        self.compute(self.summary.columns, right_sides.columns(), |smith, target, workspace| {
            smith.solve_watched(right_sides.view(), target, monitor, workspace)
        })
    }

    pub(crate) fn inverse(&self, monitor: Monitor<'_>) -> Result<Matrix<K>, Error> {
        self.compute(self.summary.rows, self.summary.columns, |smith, target, workspace| {
            smith.inverse_watched(target, monitor, workspace)
        })
    }

    pub(crate) fn kernel(&self) -> Result<Matrix<K>, Error> {
        let size = self.summary.columns;
        self.compute(size, size - self.rank(), |smith, target, workspace| smith.kernel(target, workspace))
    }
}

/// An exact transform, from the elimination of A in [A, 1; 1, 0], which leaves [P·A·Q, P; Q, 0].
fn transform_on_balls<K: CdvrElement>(matrix: &Matrix<K>, which: Transform) -> Result<Matrix<K>, Error> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let mut all = Matrix::from_fn(rows + columns, columns + rows, |row, column| match (row < rows, column < columns) {
        (true, true) => matrix[(row, column)],
        (true, false) => i32::from(column == columns + row).into(),
        (false, _) => i32::from(row == rows + column && column < columns).into(),
    });
    let rank = Block { matrix: all.view_mut(), rows, columns }.triangularize(Pivots::Invariant, |_, _, _| {});
    for step in 0..rank {
        let (inverse, valuation) = (all[(step, step)].inv(), all[(step, step)].floor());
        for column in step + 1..columns {
            let multiplier = all[(step, column)] * inverse;
            (rows..rows + columns)
                .for_each(|row| all[(row, column)] = all[(row, column)] - multiplier * all[(row, step)]);
        }
        all.view_mut().row_mut(step)[columns..].iter_mut().for_each(|entry| *entry *= inverse.shifted(valuation));
    }
    let (left, right) = (all.block(0..rows, columns..columns + rows), all.block(rows..rows + columns, 0..columns));
    match which {
        Transform::Left => Ok(left),
        Transform::Right => Ok(right),
        Transform::LeftInverse => left.inverse(),
        Transform::RightInverse => right.inverse(),
    }
}
