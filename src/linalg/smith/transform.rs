//! The matrices P and Q, and their inverses.

use super::Smith;
use super::triangular::Strip;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::{MatMut, Workspace};
use crate::ring::TruncatedRing;

/// One of the unimodular matrices of a Smith form P·A·Q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// P.
    Left,
    /// P⁻¹.
    LeftInverse,
    /// Q.
    Right,
    /// Q⁻¹.
    RightInverse,
}

impl<K: CdvrElement> Smith<'_, K> {
    /// Writes a transform of the approximate Smith form.
    ///
    /// P and Q are chosen, not measured, so they have all N digits. For every A in the input's
    /// balls, P·A·Q is the diagonal matrix plus O(π^[`precision`](Self::precision)).
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::WorkspaceTooSmall`].
    pub fn transform(
        &self,
        which: Transform,
        target: MatMut<'_, K>,
        workspace: &mut Workspace<'_, K>,
    ) -> Result<(), Error> {
        self.write_transform(which, K::Ring::digit_capacity(), target, workspace.reborrow())
    }

    /// Writes a transform of the exact Smith form.
    ///
    /// Every A in the input's balls that has this rank has a P and a Q in these balls for which
    /// P·A·Q is exactly diagonal. Clearing the O(π^precision) costs the condition number in digits.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::WorkspaceTooSmall`].
    pub fn exact_transform(
        &self,
        which: Transform,
        target: MatMut<'_, K>,
        workspace: &mut Workspace<'_, K>,
    ) -> Result<(), Error> {
        self.write_transform(which, self.summary.exhausted - self.last_level(), target, workspace.reborrow())
    }

    pub(super) fn transform_size(&self, which: Transform) -> usize {
        if matches!(which, Transform::Left | Transform::LeftInverse) { self.summary.rows } else { self.summary.columns }
    }

    fn write_transform(
        &self,
        which: Transform,
        digits: u32,
        mut target: MatMut<'_, K>,
        mut workspace: Workspace<'_, K>,
    ) -> Result<(), Error> {
        let (size, rank) = (self.transform_size(which), self.rank());
        if (target.rows(), target.columns()) != (size, size) {
            return Err(Error::ShapeMismatch);
        }
        let mut block = MatMut::dense(workspace.elements(size * size)?, size, size);
        block.fill_with(|row, column| match which {
            Transform::LeftInverse if column < rank && column <= row => self.factors[(row, column)],
            Transform::RightInverse if row < rank && row < column => self.factors[(row, column)],
            _ if row == column => K::Ring::unity(),
            _ => K::Ring::ZERO,
        });
        match which {
            Transform::Left => self.solve_lower(&mut Strip::alone(&mut block), Some(0), workspace.elements(size)?),
            Transform::Right => self.solve_upper(Strip::alone(&mut block)),
            Transform::LeftInverse | Transform::RightInverse => {}
        }
        let (axis, permutes_rows, sign) = match which {
            Transform::Left => (self.rows, false, -1),
            Transform::LeftInverse => (self.rows, true, 1),
            Transform::Right => (self.columns, true, -1),
            Transform::RightInverse => (self.columns, false, 1),
        };
        for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
            let (index, scale) = axis.at(if permutes_rows { row } else { column });
            let entry = K::from_parts(0, block[(row, column)], digits as i32).shifted(sign * scale);
            target[if permutes_rows { (index, column) } else { (row, index) }] = entry;
        }
        Ok(())
    }
}
