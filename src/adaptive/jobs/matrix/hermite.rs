//! The Hermite form and its transform. For exact input the pivots' columns, and the zeros of the others, are learned.

use crate::adaptive::form::Any;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt, Zeros};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::{Certainty, Labelled};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::linalg::hermite::Blanks;
use crate::linalg::matrix::Matrix;
use crate::modular::matrix::Pattern;
use crate::thresholds::BLOCKED_HERMITE_ROWS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hermite {
    Form,
    Transform,
    /// As `Form`, but for inexact input any column with no digit may be taken for zero.
    OfLattice,
}

impl Step for Hermite {
    type Input = GivenMatrix;
    type Output = Labelled<Matrix<Any>>;

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<Matrix<K>>, Error> {
        let matrix = attempt.matrix;
        // A wider ring makes up for the digits that the blocks lose, so only exact input takes them.
        if cfg!(feature = "working-rings")
            && attempt.lessons.is_some()
            && *self != Self::Transform
            && (BLOCKED_HERMITE_ROWS..=matrix.columns()).contains(&matrix.rows())
            && let Some(form) = matrix.hermite_by_blocks(attempt.options.monitor)?
        {
            return Ok(Labelled::proved(form));
        }
        let zeros = if *self == Self::Transform { Zeros::None } else { Zeros::OfKernel };
        let pattern = attempt.lessons.map(|lessons| lessons.pattern(zeros)).transpose()?;
        let blanks = match pattern {
            Some(pattern) => Blanks::Known(&pattern.columns),
            None if *self == Self::OfLattice => Blanks::Any,
            None => Blanks::Last,
        };
        let found = attempt.matrix.hermite_form(*self == Self::Transform, blanks, attempt.options.monitor)?;
        if *self == Self::Transform {
            return Ok(Labelled::new(found.transform, found.certainty));
        }
        let mut form = Labelled::new(found.form, found.certainty);
        if let Some(pattern) = pattern {
            clear_unused(&mut form, pattern);
        }
        Ok(form)
    }
}

impl Job for Hermite {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        on_ladder::climb(*self, problem)
    }
}

/// Each other column is the same combination of the pivots' columns as it is in the matrix. So its entry is zero in a row
/// where all those that it uses are.
fn clear_unused<K: CdvrElement>(form: &mut Labelled<Matrix<K>>, pattern: &Pattern) {
    let dependent = (0..form.value.columns()).filter(|column| !pattern.columns.contains(column));
    for (column, support) in dependent.zip(pattern.sides.iter().flatten()) {
        for row in 0..form.value.rows() {
            let mut terms = pattern.columns.iter().zip(support);
            let is_zero = terms.all(|(&pivot, &is_used)| !is_used || form.value[(row, pivot)].is_exact_zero());
            if is_zero && !form.value[(row, column)].is_exact_zero() {
                form.value[(row, column)] = K::ZERO;
                form.certainty = Certainty::Modular;
            }
        }
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::input::matrix::MatrixLessons;
    use crate::adaptive::jobs::matrix::MatrixProblem;
    use crate::adaptive::number::Number;
    use crate::exact::scalar::Scalar;
    use crate::modular::matrix::{Sides, pattern};
    use crate::ring::Uniformizer;

    pub(super) fn climb(job: Hermite, problem: MatrixProblem<'_>) -> Result<Labelled<Matrix<Number>>, Error> {
        let ladder = problem.ladder;
        let matrix = &problem.input.entries;
        let is_large = ladder.is_widening && matrix.rows() >= BLOCKED_HERMITE_ROWS;
        let least = if is_large { problem.digits_for(matrix.entries().len() as u64) } else { ladder.digits };
        let mut result = ladder.climb(least, |rung| {
            let mut result = problem.attempt(rung, &job)?;
            if job == Hermite::Transform {
                // The zeros of a transform are not learned, and need only to be small.
                let lack =
                    ladder.lack(result.value.entries().iter().filter(|entry| !entry.is_blank_within(ladder.digits)));
                return Ok((result, lack));
            }
            if let Some(lessons) = problem.lessons {
                clear_cancelled(&mut result, lessons)?;
            }
            ladder.check_valuations(result.value.entries())?;
            let lack = ladder.lack(result.value.entries());
            Ok((result, lack))
        })?;
        ladder.cut(result.value.entries_mut());
        Ok(result)
    }

    /// Makes exact zeros of the entries that cancel.
    ///
    /// The columns P of the pivots hold finite sums of digits, an exact matrix T. Any other column a is then T·x, where
    /// A_P·x = a. So the zeros are those of the solution of [A_P, 0; T, 1]·(x, y) = (a, 0), which is learned modulo ℓ.
    fn clear_cancelled(result: &mut Labelled<Matrix<Number>>, lessons: &MatrixLessons<'_>) -> Result<(), Error> {
        let GivenMatrix { notation, entries, .. } = lessons.given;
        let form = &mut result.value;
        let is_ramified = matches!(notation.uniformizer, Some(Uniformizer::Eisenstein { .. }));
        if is_ramified || !form.entries().iter().any(Number::is_blank) {
            return Ok(());
        }
        let independent = lessons.pattern(Zeros::OfKernel)?;
        let rank = independent.columns.len();
        let Some(blocks) = blocks(entries, form, independent) else { return Ok(()) };
        let all: Vec<usize> = (0..form.columns()).collect();
        let mut sides = entries.select(&independent.rows, &all).entries().to_vec();
        sides.resize(2 * sides.len(), Scalar::zero());
        let learned = pattern(&blocks, Sides::Given(&Matrix::from_parts(sides, 2 * rank, all.len())), *notation)?;
        if learned.columns.len() < 2 * rank {
            return Ok(());
        }
        for (column, support) in learned.sides.iter().enumerate() {
            let Some(support) = support else { continue };
            for row in 0..rank {
                if !support[rank + row] && form[(row, column)].is_blank() {
                    form[(row, column)].make_zero();
                    result.certainty = Certainty::Modular;
                }
            }
        }
        Ok(())
    }

    /// [A_P, 0; T, 1], unless the form lacks a digit of T.
    fn blocks(matrix: &Matrix<Scalar>, form: &Matrix<Number>, independent: &Pattern) -> Option<Matrix<Scalar>> {
        let pivots = &independent.columns;
        let rank = pivots.len();
        let mut blocks = Vec::new();
        for &row in &independent.rows {
            blocks.extend(pivots.iter().map(|&pivot| matrix[(row, pivot)].clone()));
            blocks.resize(blocks.len() + rank, Scalar::zero());
        }
        for row in 0..rank {
            for (place, &pivot) in pivots.iter().enumerate() {
                let entry = &form[(row, pivot)];
                if !entry.is_zero() && entry.absolute_precision() < form[(place, pivot)].valuation() {
                    return None;
                }
                blocks.push(entry.exact_centre());
            }
            blocks.extend((0..rank).map(|other| if other == row { Scalar::one() } else { Scalar::zero() }));
        }
        Some(Matrix::from_parts(blocks, 2 * rank, 2 * rank))
    }
}
