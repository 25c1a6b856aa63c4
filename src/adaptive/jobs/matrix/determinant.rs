//! The determinant. That of an exact matrix is the exact zero if the rank modulo ℓ is short.

use crate::adaptive::form::Any;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt, Zeros};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::{Certainty, Labelled};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::linalg::characteristic;

pub(crate) struct Determinant;

impl Step for Determinant {
    type Input = GivenMatrix;
    type Output = Labelled<Any>;

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<K>, Error> {
        let determinant = match without_division(attempt) {
            Some(determinant) => determinant,
            None => attempt.matrix.determinant_with(attempt.options)?,
        };
        if let Some(lessons) = attempt.lessons_for_blanks(&[determinant])
            && lessons.pattern(Zeros::None)?.columns.len() < attempt.matrix.columns()
        {
            return Ok(Labelled::new(K::ZERO, Certainty::Modular));
        }
        Ok(Labelled::proved(determinant))
    }
}

impl Job for Determinant {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        problem.climb_to_digits(self, |labelled| core::slice::from_mut(&mut labelled.value))
    }
}

/// That of a small exact matrix over Q((t)), unless it has lost many digits.
fn without_division<K: CdvrElement>(attempt: &MatrixAttempt<'_, K>) -> Option<K> {
    attempt.lessons?;
    let size = attempt.matrix.rows();
    let constant = characteristic::without_division(attempt.matrix)?[0];
    let determinant = if size.is_multiple_of(2) { constant } else { -constant };
    let has_digits = determinant.relative_precision() + size as u32 / 4 >= K::capacity();
    has_digits.then_some(determinant)
}
