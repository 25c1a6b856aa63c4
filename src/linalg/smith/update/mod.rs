//! A Smith form that takes one more column in quadratic time.

mod growing;
mod left;
mod right;

use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::linalg::{MatMut, Workspace, WorkspaceSize};
use crate::ring::TruncatedRing;
pub(crate) use growing::Growing;

/// The approximate Smith form of a matrix that grows by columns, each in O(size²) operations.
///
/// ```
/// use cdvr::linalg::{SmithUpdate, Workspace, WorkspaceSize};
/// use cdvr::prelude::*;
///
/// type K = Qp<P7, U20>;
/// const SIZE: WorkspaceSize = SmithUpdate::<K>::workspace(2, 2);
/// let (mut elements, mut words) = ([Zp::ZERO; SIZE.elements()], [0; SIZE.words()]);
/// let mut smith = SmithUpdate::new(2, 2, &mut Workspace::new(&mut elements, &mut words))?;
/// smith.push(&[49, 0].map(K::from))?;
/// assert!(smith.valuations().eq([2]));
/// smith.push(&[1, 7].map(K::from))?;
/// assert!(smith.valuations().eq([0, 3]));
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Debug)]
pub struct SmithUpdate<'w, K: CdvrElement> {
    form: Growing<'w, K::Ring>,
    shift: i32,
    precision: i32,
}

impl<'w, K: CdvrElement> SmithUpdate<'w, K> {
    /// The workspace for up to `max_columns` columns of `rows` entries.
    pub const fn workspace(rows: usize, max_columns: usize) -> WorkspaceSize {
        Growing::<K::Ring>::workspace(rows, max_columns)
    }

    /// The form of a matrix with no column yet.
    ///
    /// # Errors
    /// [`Error::WorkspaceTooSmall`].
    pub fn new(rows: usize, max_columns: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        Ok(Self { form: Growing::new(rows, max_columns, workspace)?, shift: EXACT, precision: EXACT })
    }

    /// Appends a column.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] for a column of another length, or one too many.
    pub fn push(&mut self, column: &[K]) -> Result<(), Error> {
        if column.len() != self.form.rows() || self.form.is_full() {
            return Err(Error::ShapeMismatch);
        }
        let shift = column.iter().map(K::floor).fold(self.shift, i32::min);
        self.form.multiply_by_power(self.shift.abs_diff(shift));
        let known = self.form.offer(|row| column[row].at_scale(shift));
        self.precision = column.iter().map(K::ceiling).fold(self.precision.min(shift + known as i32), i32::min);
        self.shift = shift;
        self.form.append();
        self.form.sort();
        Ok(())
    }

    /// The valuations of the invariant factors that are certainly nonzero, in increasing order.
    pub fn valuations(&self) -> impl Iterator<Item = i32> {
        self.form
            .levels()
            .iter()
            .map(|&level| self.shift + level as i32)
            .take_while(|&valuation| valuation < self.precision)
    }

    /// The number of those.
    pub fn rank(&self) -> usize {
        self.valuations().count()
    }

    /// The precision of P·A·Q, or `None` while all entries are exact zeros.
    pub fn precision(&self) -> Option<i32> {
        (self.precision < EXACT).then_some(self.precision)
    }

    /// Writes P and Q.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless they are square, with the matrix's height and present width.
    pub fn transforms(&self, mut left: MatMut<'_, K>, mut right: MatMut<'_, K>) -> Result<(), Error> {
        let is_square = |matrix: &MatMut<'_, K>, size: usize| matrix.rows() == size && matrix.columns() == size;
        if !is_square(&left, self.form.rows()) || !is_square(&right, self.form.columns) {
            return Err(Error::ShapeMismatch);
        }
        let ball = |entry: K::Ring| K::from_parts(0, entry, EXACT);
        left.fill_with(|_, _| ball(K::Ring::ZERO));
        self.form.left.for_each_entry(|row, column, entry| left[(row, column)] = ball(entry));
        right.fill_with(|row, column| ball(self.form.right.entry(row, column)));
        Ok(())
    }
}
