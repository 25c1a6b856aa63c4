//! The characteristic polynomial, with the constant coefficient first.

use alloc::vec::Vec;

use crate::adaptive::form::Numbers;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::{Certainty, Labelled};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::modular::matrix::characteristic_support;

pub(crate) struct Charpoly;

impl Step for Charpoly {
    type Input = GivenMatrix;
    type Output = Labelled<Numbers>;

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<Vec<K>>, Error> {
        let mut coefficients = attempt.matrix.characteristic_polynomial_with(attempt.options)?;
        let Some(lessons) = attempt.lessons_for_blanks(&coefficients) else {
            return Ok(Labelled::proved(coefficients));
        };
        let support = characteristic_support(&lessons.given.entries, lessons.given.notation)?;
        for (coefficient, is_nonzero) in coefficients.iter_mut().zip(support) {
            if !is_nonzero {
                *coefficient = K::ZERO;
            }
        }
        Ok(Labelled::new(coefficients, Certainty::Modular))
    }
}

impl Job for Charpoly {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        problem.climb_to_digits(self, |labelled| &mut labelled.value)
    }
}
