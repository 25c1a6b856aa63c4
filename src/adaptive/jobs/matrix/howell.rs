//! Howell forms and linear congruences modulo π^N. One attempt is enough, on the first ring that holds N digits.

use crate::adaptive::form::Any;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt};
use crate::adaptive::jobs::{Job, Step};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::matrix::Matrix;

/// It gives the form of the rows. If the input has a right-hand side, it gives a solution, and below that the generators of
/// the kernel.
pub(crate) struct Howell {
    /// The N of the modulus.
    pub(crate) digits: u32,
}

impl Step for Howell {
    type Input = GivenMatrix;
    type Output = Matrix<Any>;

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<Matrix<K>, Error> {
        let monitor = attempt.options.monitor;
        monitor.report(crate::progress::Stage::Elimination, 0, attempt.matrix.columns())?;
        match attempt.sides {
            None => attempt.matrix.howell_modulo(self.digits, monitor),
            Some(side) if side.rows().min(side.columns()) > 1 => Err(Error::ShapeMismatch),
            Some(side) => attempt.matrix.solutions_modulo(side.entries(), self.digits, monitor),
        }
    }
}

impl Job for Howell {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        let ladder = problem.ladder;
        let mut form = ladder
            .climb(ladder.digits, |rung| Ok((problem.attempt(rung, self)?, crate::adaptive::ladder::Lack::Nothing)))?;
        ladder.cut(form.entries_mut());
        Ok(form)
    }
}
