//! Fields and their numbers.

use cdvr::runtime;
use num_bigint::BigInt;
use pyo3::prelude::*;

use crate::jobs::{Error, guarded, raised, unread};

#[pyclass(frozen, eq, module = "cdvr._native")]
#[derive(PartialEq)]
pub struct Field(pub runtime::Field);

#[pymethods]
impl Field {
    #[staticmethod]
    fn named(name: &str) -> PyResult<Self> {
        guarded(|| runtime::Field::named(name)).map(Self)
    }

    #[staticmethod]
    fn padic(prime: u64, digits: u32) -> PyResult<Self> {
        runtime::Field::padic(prime, digits).map(Self).map_err(raised)
    }

    fn name(&self) -> String {
        self.0.name().unwrap_or_default()
    }

    fn digits(&self) -> u32 {
        self.0.digits()
    }

    /// The coefficients of the polynomial of `a` below its leading 1.
    fn polynomial(&self) -> Vec<i128> {
        let mut coefficients = self.0.unramified_polynomial();
        coefficients.pop();
        coefficients
    }

    fn extended_by_steps(&self, unramified: Option<&str>, eisenstein: Option<&str>) -> PyResult<Self> {
        guarded(|| self.0.extended_by_steps(unramified, eisenstein)).map(Self)
    }

    fn parse(&self, text: &str) -> PyResult<Number> {
        guarded(|| Ok(self.0.parse(text)))?.map(Number).map_err(unread)
    }
}

#[pyclass(frozen, eq, from_py_object, module = "cdvr._native")]
#[derive(Clone, PartialEq)]
pub struct Number(pub runtime::Number);

pub fn wrapped(numbers: &[runtime::Number]) -> Vec<Number> {
    numbers.iter().cloned().map(Number).collect()
}

pub fn unwrapped(numbers: Vec<Number>) -> Vec<runtime::Number> {
    numbers.into_iter().map(|number| number.0).collect()
}

#[pymethods]
impl Number {
    fn field(&self) -> Field {
        Field(self.0.field())
    }

    fn text(&self, is_compact: bool) -> String {
        if is_compact { format!("{:#}", self.0) } else { self.0.to_string() }
    }

    fn add(&self, other: &Self) -> PyResult<Self> {
        guarded(|| self.0.try_add(&other.0)).map(Self)
    }

    fn subtract(&self, other: &Self) -> PyResult<Self> {
        guarded(|| self.0.try_sub(&other.0)).map(Self)
    }

    fn multiply(&self, other: &Self) -> PyResult<Self> {
        guarded(|| self.0.try_mul(&other.0)).map(Self)
    }

    fn divide(&self, other: &Self) -> PyResult<Self> {
        guarded(|| self.0.try_div(&other.0)).map(Self)
    }

    fn pow(&self, exponent: i32) -> PyResult<Self> {
        guarded(|| Ok(self.0.pow(exponent))).map(Self)
    }

    fn nth_root(&self, degree: u32) -> PyResult<Self> {
        guarded(|| self.0.nth_root(degree)).map(Self)
    }

    fn log(&self) -> PyResult<Self> {
        guarded(|| self.0.log()).map(Self)
    }

    fn exp(&self) -> PyResult<Self> {
        guarded(|| self.0.exp()).map(Self)
    }

    fn teichmuller(&self) -> PyResult<Self> {
        let lift = guarded(|| Ok(self.0.teichmuller()))?;
        lift.map(Self).ok_or_else(|| Error::new_err("only a p-adic number that has a residue has a Teichmüller lift"))
    }

    fn with_precision(&self, precision: i32) -> PyResult<Self> {
        guarded(|| Ok(self.0.with_precision(precision))).map(Self)
    }

    fn valuation(&self) -> Option<i32> {
        self.0.valuation()
    }

    fn absolute_precision(&self) -> Option<i32> {
        self.0.absolute_precision()
    }

    fn relative_precision(&self) -> u32 {
        self.0.relative_precision()
    }

    fn fraction(&self) -> PyResult<Option<(BigInt, BigInt)>> {
        guarded(|| Ok(self.0.to_rational().map(|fraction| fraction.into_raw())))
    }
}
