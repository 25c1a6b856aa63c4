//! Linear systems and inverses. Where the digits of an exact one leave a doubt, it is solved on the rows and columns that
//! the run modulo ℓ names.

use alloc::vec::Vec;

use crate::adaptive::form::Any;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt, Zeros};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::{Certainty, Labelled};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::matrix::Matrix;
use crate::modular::matrix::Pattern;
use crate::options::Options;

#[derive(Clone, Copy)]
pub(crate) enum Solve {
    /// For the right-hand sides of the input.
    System,
    Inverse,
}

impl Step for Solve {
    type Input = GivenMatrix;
    type Output = Labelled<Matrix<Any>>;

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<Matrix<K>>, Error> {
        match self {
            Self::System => system(attempt),
            Self::Inverse => inverse(attempt),
        }
    }
}

impl Job for Solve {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        problem.climb_to_digits(self, |labelled| labelled.value.entries_mut())
    }
}

fn system<K: CdvrElement>(attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<Matrix<K>>, Error> {
    let MatrixAttempt { matrix, options, .. } = *attempt;
    let sides = attempt.sides.ok_or(Error::ShapeMismatch)?;
    if sides.rows() != matrix.rows() {
        return Err(Error::ShapeMismatch);
    }
    let Some(lessons) = attempt.lessons else {
        let (solution, _, certainty) = matrix.general_solution_with(sides, options)?;
        return Ok(Labelled::new(solution, certainty));
    };
    let solution = matrix.solve_with(sides, options);
    if is_in_doubt(&solution, attempt) {
        return as_learned(matrix, sides, lessons.pattern(Zeros::OfSolution)?, options);
    }
    solution.map(Labelled::proved)
}

fn inverse<K: CdvrElement>(attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<Matrix<K>>, Error> {
    let MatrixAttempt { matrix, options, .. } = *attempt;
    let inverse = matrix.inverse_with(options);
    if let Some(lessons) = attempt.lessons
        && is_in_doubt(&inverse, attempt)
    {
        let pattern = lessons.pattern(Zeros::OfInverse)?;
        if pattern.columns.len() < matrix.columns() {
            return Err(Error::Singular);
        }
        return as_learned(matrix, &Matrix::identity(matrix.rows()), pattern, options);
    }
    inverse.map(Labelled::proved)
}

/// Whether the result for an exact system rests on a zero that the digits cannot show.
fn is_in_doubt<K: CdvrElement>(result: &Result<Matrix<K>, Error>, attempt: &MatrixAttempt<'_, K>) -> bool {
    match result {
        Ok(solution) => {
            attempt.matrix.rows() > attempt.matrix.columns() || attempt.lessons_for_blanks(solution.entries()).is_some()
        }
        Err(error) => matches!(error, Error::Precision(_) | Error::Underdetermined | Error::Singular),
    }
}

/// The solution that uses only the first independent columns.
pub(super) fn as_learned<K: CdvrElement>(
    matrix: &Matrix<K>,
    sides: &Matrix<K>,
    pattern: &Pattern,
    options: Options<'_>,
) -> Result<Labelled<Matrix<K>>, Error> {
    if pattern.sides.contains(&None) {
        return Err(Error::Inconsistent);
    }
    let every: Vec<usize> = (0..sides.columns()).collect();
    let square = matrix.select(&pattern.rows, &pattern.columns);
    let part = square.solve_with(&sides.select(&pattern.rows, &every), options)?;
    let mut solution = Matrix::zeros(matrix.columns(), sides.columns());
    for (side, support) in pattern.sides.iter().flatten().enumerate() {
        for (place, &is_nonzero) in support.iter().enumerate() {
            if is_nonzero {
                solution[(pattern.columns[place], side)] = part[(place, side)];
            }
        }
    }
    Ok(Labelled::new(solution, Certainty::Modular))
}
