//! The jobs on a matrix. An attempt is enough when each entry of the result has N digits, or is known to be zero.

pub(crate) mod charpoly;
pub(crate) mod determinant;
pub(crate) mod hermite;
pub(crate) mod howell;
pub(crate) mod kernel;
pub(crate) mod smith;
pub(crate) mod solve;

#[cfg(feature = "working-rings")]
pub(crate) use on_ladder::{MatrixProblem, Round};

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::sync::Arc;

    use crate::adaptive::form::Plain;
    use crate::adaptive::input::matrix::{AnyBalls, GivenMatrix, MatrixAttempt, MatrixLessons};
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::{Job, Step};
    use crate::element::CdvrElement;
    use crate::error::Error;

    pub(crate) type MatrixProblem<'a> = Problem<'a, GivenMatrix, MatrixLessons<'a>>;

    /// Rounds an inexact matrix once, for all its jobs.
    pub(crate) struct Round;

    impl Step for Round {
        type Input = GivenMatrix;
        type Output = Plain<AnyBalls>;

        fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<AnyBalls, Error> {
            Ok(Arc::new(attempt.matrix.clone()))
        }
    }

    impl Job for Round {
        fn climb(&self, problem: MatrixProblem<'_>) -> Result<AnyBalls, Error> {
            problem.attempt_on(problem.ladder.first(0), self)
        }
    }
}
