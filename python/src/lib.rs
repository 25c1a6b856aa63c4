//! The native half of the Python module. Each method forwards to `cdvr::runtime`, and gives plain tuples and lists, which
//! the Python half dresses.

mod jobs;
mod matrix;
mod number;
mod polynomial;
mod system;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        jobs::{Error, PrecisionError},
        matrix::Matrix,
        number::{Field, Number},
        polynomial::Polynomial,
        system::{Basis, Boxes, System},
    };
}
