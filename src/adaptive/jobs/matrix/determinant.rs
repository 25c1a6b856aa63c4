//! The determinant. That of an exact matrix is the exact zero if the rank modulo ℓ is short.

use alloc::vec::Vec;

use crate::adaptive::form::Any;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt, Zeros};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::{Certainty, Labelled};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::linalg::berkowitz::berkowitz;
use crate::thresholds::DIVISION_FREE_ROWS;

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

/// Over Q a quotient of series has far longer integers than they have, so a small exact matrix is not divided.
fn without_division<K: CdvrElement>(attempt: &MatrixAttempt<'_, K>) -> Option<K> {
    let notation = attempt.lessons?.given.notation;
    let size = attempt.matrix.rows();
    let is_over_q = notation.is_series() && notation.characteristic == 0;
    if !is_over_q || size != attempt.matrix.columns() || !(1..=DIVISION_FREE_ROWS).contains(&size) {
        return None;
    }
    let mut lines = [(); 4].map(|()| alloc::vec![K::ZERO; size]);
    berkowitz(attempt.matrix.entries(), K::ZERO, lines.each_mut().map(Vec::as_mut_slice));
    let determinant = if size.is_multiple_of(2) { lines[0][0] } else { -lines[0][0] };
    let has_digits = determinant.relative_precision() + size as u32 / 4 >= K::capacity();
    has_digits.then_some(determinant)
}
