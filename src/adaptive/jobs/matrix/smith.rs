//! The invariant factors, and the transforms to the Smith form.

use alloc::vec::Vec;

use crate::adaptive::form::{Any, Plain};
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt, Zeros};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::uneven::fewest_digits;
use crate::linalg::smith::Scaling;
use crate::linalg::smith::SmithForm;
use crate::linalg::smith::Transform;

/// The invariant factors of a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invariants {
    /// The valuations of those that are certainly nonzero, in increasing order.
    pub valuations: Vec<i32>,
    /// The others have at least this valuation.
    pub precision: i32,
    /// How certain it is that the others are zero.
    pub certainty: Certainty,
}

/// It gives the transform if one is named, and otherwise an empty matrix.
pub(crate) struct Smith(pub(crate) Option<Transform>);

#[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
pub(crate) struct Findings {
    pub(crate) invariants: Invariants,
    /// Whether an exact matrix has more invariant factors than these digits show.
    pub(crate) is_short: bool,
    /// The fewest significant digits in any of the four transforms of an exact matrix, if one was asked for. They depend on
    /// the pivots, so all have to come from the same attempt, and are judged together.
    transform_digits: u32,
}

impl Step for Smith {
    type Input = GivenMatrix;
    type Output = (Matrix<Any>, Plain<Findings>);

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<(Matrix<K>, Findings), Error> {
        let mut smith = SmithForm::of(attempt.matrix, Scaling::None, attempt.options.monitor)?;
        // Looking deeper goes ball by ball, and finds nothing once the form has the rank of an exact matrix.
        let may_have_more = match attempt.lessons {
            _ if smith.certainty() == Certainty::Proved => false,
            Some(lessons) => smith.rank() < lessons.pattern(Zeros::None)?.columns.len(),
            None => true,
        };
        if may_have_more {
            smith = smith.deepened(attempt.matrix);
        }
        let invariants = Invariants {
            valuations: smith.valuations().collect(),
            precision: smith.precision(),
            certainty: smith.certainty(),
        };
        let mut findings = Findings { invariants, is_short: false, transform_digits: u32::MAX };
        if let Some(lessons) = attempt.lessons
            && smith.certainty() < Certainty::Proved
        {
            findings.is_short = smith.rank() < lessons.pattern(Zeros::None)?.columns.len();
            findings.invariants.certainty = if findings.is_short { Certainty::Assumed } else { Certainty::Modular };
        }
        let Some(chosen) = self.0 else { return Ok((Matrix::zeros(0, 0), findings)) };
        if attempt.lessons.is_some() {
            for which in [Transform::Left, Transform::LeftInverse, Transform::Right, Transform::RightInverse] {
                let digits = fewest_digits(smith.exact_transform(which)?.entries());
                findings.transform_digits = findings.transform_digits.min(digits);
            }
        }
        Ok((smith.exact_transform(chosen)?, findings))
    }
}

impl Job for Smith {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        use crate::adaptive::input::Input;
        use crate::adaptive::ladder::Lack;

        let ladder = problem.ladder;
        // The zeros of a transform are not learned, so the ring leaves room for the smallest entries that the input suggests.
        let room = if self.0.is_some() { problem.input.height().saturating_mul(2) } else { 0 };
        let (mut transform, findings) = ladder.climb(ladder.digits.saturating_add(room), |rung| {
            let (transform, findings) = problem.attempt(rung, self)?;
            let lack = Lack::digits(ladder.digits.saturating_sub(findings.transform_digits));
            let lack = lack.max(Lack::unless(!findings.is_short));
            Ok(((transform, findings), lack))
        })?;
        ladder.cut(transform.entries_mut());
        Ok((transform, findings))
    }
}
