//! Matrices.

use std::sync::Arc;

use cdvr::linalg::Transform;
use cdvr::{Labelled, MatrixJobs, runtime};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::jobs::{Error, Keywords, guarded, label, unread};
use crate::number::{Field, Number, unwrapped, wrapped};

/// A job on a matrix of at most so many entries is short.
const FEW_ENTRIES: usize = 16;

/// The entries row after row, and the numbers of rows and of columns.
pub type Entries = (Vec<Number>, usize, usize);
type Jobs<'a> = MatrixJobs<'a, runtime::Matrix, runtime::Number>;

pub fn entries(matrix: &cdvr::Matrix<runtime::Number>) -> Entries {
    (wrapped(matrix.entries()), matrix.rows(), matrix.columns())
}

fn labelled(result: Labelled<cdvr::Matrix<runtime::Number>>) -> (Entries, &'static str) {
    (entries(result.value()), label(result.certainty()))
}

#[pyclass(frozen, module = "cdvr._native")]
pub struct Matrix(Arc<runtime::Matrix>);

impl Matrix {
    fn run<T: Send + 'static>(
        &self,
        keywords: &Bound<'_, PyDict>,
        job: impl FnOnce(Jobs<'_>) -> Result<T, cdvr::Error> + Send + 'static,
    ) -> PyResult<T> {
        let matrix = self.0.clone();
        let (rows, columns) = matrix.shape();
        let is_long = rows * columns > FEW_ENTRIES || matrix.field().name().is_none_or(|name| name.contains('t'));
        Keywords::of(keywords)?.run_if_long(keywords.py(), is_long, move |options| job(matrix.jobs(options)))
    }
}

#[pymethods]
impl Matrix {
    #[staticmethod]
    fn read(field: &Field, text: &str) -> PyResult<Self> {
        Ok(Self(guarded(|| Ok(runtime::Matrix::read(field.0, text)))?.map_err(unread)?.into()))
    }

    #[staticmethod]
    fn of_integers(field: &Field, integers: Vec<i64>, rows: usize, columns: usize) -> PyResult<Self> {
        Ok(Self(guarded(|| runtime::Matrix::from_integers(field.0, &integers, rows, columns))?.into()))
    }

    #[staticmethod]
    fn of_numbers(field: &Field, numbers: Vec<Number>, rows: usize, columns: usize) -> PyResult<Self> {
        Ok(Self(guarded(|| runtime::Matrix::new(field.0, &unwrapped(numbers), rows, columns))?.into()))
    }

    fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    fn is_exact(&self) -> bool {
        self.0.is_exact()
    }

    fn entries(&self) -> PyResult<Vec<Number>> {
        guarded(|| Ok(wrapped(self.0.entries().entries())))
    }

    fn product(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<Entries> {
        let [left, right] = [self.0.clone(), other.0.clone()];
        Keywords::of(options)?.run(options.py(), move |_| left.product(&right)).map(|product| entries(&product))
    }

    fn determinant(&self, options: &Bound<'_, PyDict>) -> PyResult<(Number, &'static str)> {
        let found = self.run(options, |jobs| jobs.determinant())?;
        Ok((Number(found.value().clone()), label(found.certainty())))
    }

    fn charpoly(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Number>, &'static str)> {
        let found = self.run(options, |jobs| jobs.charpoly())?;
        Ok((wrapped(found.value().coefficients()), label(found.certainty())))
    }

    fn invariants(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<i32>, i32, &'static str)> {
        let found = self.run(options, |jobs| jobs.invariants())?;
        Ok((found.valuations, found.precision, label(found.certainty)))
    }

    /// A job that gives a matrix, by its name.
    fn unary(&self, name: &str, options: &Bound<'_, PyDict>) -> PyResult<(Entries, &'static str)> {
        let transform = |which| self.run(options, move |jobs| jobs.transform(which)).map(labelled);
        match name {
            "inverse" => self.run(options, |jobs| jobs.inverse()).map(labelled),
            "kernel" => self.run(options, |jobs| jobs.kernel()).map(labelled),
            "hermite" => self.run(options, |jobs| jobs.hermite()).map(labelled),
            "hermite_transform" => self.run(options, |jobs| jobs.hermite_transform()).map(labelled),
            "howell" => Ok((entries(&self.run(options, |jobs| jobs.howell())?), "proved")),
            "kernel_modulo" => Ok((entries(&self.run(options, |jobs| jobs.kernel_modulo())?), "proved")),
            "left" => transform(Transform::Left),
            "right" => transform(Transform::Right),
            "left_inverse" => transform(Transform::LeftInverse),
            "right_inverse" => transform(Transform::RightInverse),
            _ => Err(Error::new_err(format!("there is no transform `{name}`"))),
        }
    }

    fn solve(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(Entries, &'static str)> {
        let other = other.0.clone();
        self.run(options, move |jobs| jobs.solve(&other)).map(labelled)
    }

    fn solve_modulo(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Number>, Entries)> {
        let [matrix, side] = [self.0.clone(), other.0.clone()];
        let (one, kernel) =
            Keywords::of(options)?.run(options.py(), move |options| matrix.solve_modulo(&side, options))?;
        Ok((wrapped(&one), entries(&kernel)))
    }

    fn lattice_sum(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(Entries, &'static str)> {
        let other = other.0.clone();
        self.run(options, move |jobs| jobs.lattice_sum(&other)).map(labelled)
    }

    fn lattice_intersection(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(Entries, &'static str)> {
        let other = other.0.clone();
        self.run(options, move |jobs| jobs.lattice_intersection(&other)).map(labelled)
    }

    fn lattice_contains(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(bool, &'static str)> {
        let other = other.0.clone();
        let found = self.run(options, move |jobs| jobs.lattice_contains(&other))?;
        Ok((*found.value(), label(found.certainty())))
    }

    fn lattice_index(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(u64, &'static str)> {
        let other = other.0.clone();
        let found = self.run(options, move |jobs| jobs.lattice_index(&other))?;
        Ok((*found.value(), label(found.certainty())))
    }
}
