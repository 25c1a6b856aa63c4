//! A basis of the kernel, which is also one of its integral vectors.

use alloc::vec::Vec;

use super::solve::as_learned;
use crate::adaptive::form::Any;
use crate::adaptive::input::matrix::{GivenMatrix, MatrixAttempt, MatrixLessons, Zeros};
use crate::adaptive::jobs::{Job, Step};
use crate::certainty::{Certainty, Labelled};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::direct::saturate;
use crate::linalg::matrix::Matrix;
use crate::modular::matrix::{Pattern, Sides, pattern};
use crate::options::Options;

pub(crate) struct Kernel;

impl Step for Kernel {
    type Input = GivenMatrix;
    type Output = Labelled<Matrix<Any>>;

    fn run<K: CdvrElement>(&self, attempt: &MatrixAttempt<'_, K>) -> Result<Labelled<Matrix<K>>, Error> {
        match attempt.lessons {
            Some(lessons) => integral_kernel(attempt.matrix, lessons, attempt.options),
            None => {
                attempt.matrix.kernel_with(attempt.options).map(|(kernel, certainty)| Labelled::new(kernel, certainty))
            }
        }
    }
}

impl Job for Kernel {
    #[cfg(feature = "working-rings")]
    fn climb(
        &self,
        problem: super::MatrixProblem<'_>,
    ) -> Result<crate::adaptive::jobs::Output<Self, crate::adaptive::number::Number>, Error> {
        problem.climb_to_digits(self, |labelled| labelled.value.entries_mut())
    }
}

/// The balls show which columns have integral relations to the others. With those put last, the zeros are learned.
fn integral_kernel<K: CdvrElement>(
    matrix: &Matrix<K>,
    lessons: &MatrixLessons<'_>,
    options: Options<'_>,
) -> Result<Labelled<Matrix<K>>, Error> {
    let mut kernel = relations(matrix, lessons.pattern(Zeros::OfKernel)?, options)?;
    let before = kernel.value.clone();
    saturate(kernel.value.view_mut());
    if before.columns() < 2 || before == kernel.value {
        return Ok(kernel);
    }
    let free = unit_rows(&kernel.value).ok_or(Undecided::Rank)?;
    let mut order: Vec<usize> = (0..matrix.columns()).filter(|column| !free.contains(column)).collect();
    order.extend(free);
    let rows: Vec<usize> = (0..matrix.rows()).collect();
    let learned = pattern(&lessons.given.entries.select(&rows, &order), Sides::Dependent, lessons.given.notation)?;
    let permuted = relations(&matrix.select(&rows, &order), &learned, options)?.value;
    if permuted.entries().iter().any(|entry| entry.floor() < 0) {
        return Err(Undecided::Valuation.into());
    }
    for (place, &row) in order.iter().enumerate() {
        kernel.value.view_mut().row_mut(row).copy_from_slice(permuted.row(place));
    }
    Ok(kernel)
}

/// For each vector of a basis, the last row in which it is 1 and the others are zero.
fn unit_rows<K: CdvrElement>(basis: &Matrix<K>) -> Option<Vec<usize>> {
    let is_unit_row = |row: usize, vector: usize| {
        let mut entries = basis.row(row).iter().enumerate();
        entries.all(|(place, &entry)| entry == if place == vector { K::one() } else { K::ZERO })
    };
    (0..basis.columns()).map(|vector| (0..basis.rows()).rfind(|&row| is_unit_row(row, vector))).collect()
}

/// For each dependent column, its relation to the first independent ones.
fn relations<K: CdvrElement>(
    matrix: &Matrix<K>,
    pattern: &Pattern,
    options: Options<'_>,
) -> Result<Labelled<Matrix<K>>, Error> {
    let dependent: Vec<usize> = (0..matrix.columns()).filter(|column| !pattern.columns.contains(column)).collect();
    let sides = -matrix.select(&(0..matrix.rows()).collect::<Vec<_>>(), &dependent);
    let mut kernel = as_learned(matrix, &sides, pattern, options)?;
    for (side, &column) in dependent.iter().enumerate() {
        kernel.value[(column, side)] = K::one();
    }
    if dependent.is_empty() {
        kernel.certainty = Certainty::Proved;
    }
    Ok(kernel)
}
