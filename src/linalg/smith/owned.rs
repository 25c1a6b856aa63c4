//! The Smith form that owns its factors.

use super::{Scaling, Smith, Summary, Transform};
use crate::linalg::workspace::Arena;
use crate::linalg::{MatMut, Workspace};
use crate::{CdvrElement, Certainty, Error, Matrix};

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
}

impl<K: CdvrElement> SmithForm<K> {
    pub(crate) fn of(matrix: &Matrix<K>, scaling: Scaling) -> Result<Self, Error> {
        let mut storage = Arena::new(Smith::<K>::workspace(matrix.rows(), matrix.columns()))?;
        let (view, workspace) = (matrix.view(), &mut storage.workspace());
        let summary =
            if scaling == Scaling::None { Smith::new(view, workspace) } else { Smith::balanced(view, workspace) }?
                .summary;
        Ok(Self { storage, summary })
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
        self.summary.rank
    }

    /// Whether the rank is proved.
    pub fn certainty(&self) -> Certainty {
        self.view().certainty()
    }

    /// The valuations of the invariant factors, in increasing order.
    pub fn valuations(&self) -> impl ExactSizeIterator<Item = i32> {
        self.view().valuations()
    }

    /// The least valuation of the invariant factors past the rank.
    pub fn precision(&self) -> i32 {
        self.view().precision()
    }

    /// The largest valuation, or `None` for rank zero.
    pub fn condition_number(&self) -> Option<i32> {
        self.view().condition_number()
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
        let size = self.view().transform_size(which);
        self.compute(size, size, |smith, target, workspace| smith.exact_transform(which, target, workspace))
    }

    /// The solution X of A·X = B.
    ///
    /// # Errors
    /// As [`Smith::solve`].
    pub fn solve(&self, right_sides: &Matrix<K>) -> Result<Matrix<K>, Error> {
        self.compute(self.summary.columns, right_sides.columns(), |smith, target, workspace| {
            smith.solve(right_sides.view(), target, workspace)
        })
    }

    pub(crate) fn inverse(&self) -> Result<Matrix<K>, Error> {
        self.compute(self.summary.rows, self.summary.columns, |smith, target, workspace| {
            smith.inverse(target, workspace)
        })
    }

    pub(crate) fn kernel(&self) -> Result<Matrix<K>, Error> {
        let size = self.summary.columns;
        self.compute(size, size - self.rank(), |smith, target, workspace| smith.kernel(target, workspace))
    }
}
