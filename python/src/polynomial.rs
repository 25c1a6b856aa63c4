//! Polynomials in one variable.

use cdvr::{Factorization, Options, Valuation, runtime};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::jobs::{Keywords, guarded, label, unread};
use crate::number::{Field, Number, unwrapped, wrapped};

/// A job on a polynomial with integer coefficients, of at most this degree and over Q_p with so many digits, is short.
const LOW_DEGREE: usize = 16;
const FEW_DIGITS: u32 = 100;

/// For each factor its coefficients, its multiplicity, e and f; and the certainty.
pub type Factors = (Vec<(Vec<Number>, usize, usize, usize)>, &'static str);
/// A numerator and a denominator, or `None` for infinity.
pub type Fraction = Option<(i64, i64)>;

pub fn factors(found: &Factorization<runtime::Number>) -> Factors {
    let parts = |factor: &cdvr::Factor<runtime::Number>| {
        (wrapped(factor.coefficients()), factor.multiplicity(), factor.ramification_index(), factor.residue_degree())
    };
    (found.factors().iter().map(parts).collect(), label(found.certainty()))
}

#[pyclass(frozen, module = "cdvr._native")]
pub struct Polynomial {
    terms: runtime::Polynomial,
    is_small: bool,
}

impl Polynomial {
    fn of(terms: runtime::Polynomial) -> Self {
        Self { terms, is_small: false }
    }

    fn run<T: Send + 'static>(
        &self,
        keywords: &Bound<'_, PyDict>,
        job: impl FnOnce(&runtime::Polynomial, Options<'_>) -> Result<T, cdvr::Error> + Send + 'static,
    ) -> PyResult<T> {
        let terms = self.terms.clone();
        Keywords::of(keywords)?.run_if_long(keywords.py(), !self.is_small, move |options| job(&terms, options))
    }
}

#[pymethods]
impl Polynomial {
    #[staticmethod]
    fn read(field: &Field, text: &str) -> PyResult<Self> {
        guarded(|| Ok(runtime::Polynomial::read(field.0, text)))?.map(Self::of).map_err(unread)
    }

    #[staticmethod]
    fn of_integers(field: &Field, integers: Vec<i64>) -> PyResult<Self> {
        // The reader is faster than the operators of an `ExactPolynomial`.
        let mut text = String::from("0");
        for (power, integer) in integers.iter().enumerate().filter(|term| *term.1 != 0) {
            text += &format!("{integer:+}*x^{power}");
        }
        let is_small = integers.len() <= LOW_DEGREE + 1 && field.0.digits() <= FEW_DIGITS;
        Ok(Self { is_small, ..Self::read(field, &text)? })
    }

    #[staticmethod]
    fn of_numbers(field: &Field, numbers: Vec<Number>) -> PyResult<Self> {
        guarded(|| runtime::Polynomial::new(field.0, unwrapped(numbers))).map(Self::of)
    }

    fn coefficients(&self) -> Vec<Number> {
        wrapped(self.terms.coefficients())
    }

    fn is_exact(&self) -> bool {
        self.terms.is_exact()
    }

    fn evaluate(&self, point: &Number) -> PyResult<Number> {
        guarded(|| self.terms.evaluate(&point.0)).map(Number)
    }

    fn derivative(&self) -> PyResult<Vec<Number>> {
        guarded(|| Ok(wrapped(self.terms.derivative().coefficients())))
    }

    fn div_rem(&self, other: &Self) -> PyResult<(Vec<Number>, Vec<Number>)> {
        let (quotient, remainder) = guarded(|| self.terms.div_rem(&other.terms))?;
        Ok((wrapped(quotient.coefficients()), wrapped(remainder.coefficients())))
    }

    fn roots(&self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<(Number, usize)>, &'static str)> {
        let found = self.run(options, |terms, options| terms.roots(options))?;
        Ok((found.value().iter().map(|root| (Number(root.value()), root.count())).collect(), label(found.certainty())))
    }

    fn factor(&self, options: &Bound<'_, PyDict>) -> PyResult<Factors> {
        Ok(factors(&self.run(options, |terms, options| terms.factor(options))?))
    }

    fn gcd(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(Vec<Number>, &'static str)> {
        let [own, other] = [self.terms.clone(), other.terms.clone()];
        let found = Keywords::of(options)?.run(options.py(), move |options| own.gcd(&other, options))?;
        Ok((wrapped(found.value().coefficients()), label(found.certainty())))
    }

    fn resultant(&self, other: &Self, options: &Bound<'_, PyDict>) -> PyResult<(Number, &'static str)> {
        let [own, other] = [self.terms.clone(), other.terms.clone()];
        let found = Keywords::of(options)?.run(options.py(), move |options| own.resultant(&other, options))?;
        Ok((Number(found.value().clone()), label(found.certainty())))
    }

    fn discriminant(&self, options: &Bound<'_, PyDict>) -> PyResult<(Number, &'static str)> {
        let found = self.run(options, |terms, options| terms.discriminant(options))?;
        Ok((Number(found.value().clone()), label(found.certainty())))
    }

    fn newton_polygon(&self) -> PyResult<Vec<(Fraction, usize)>> {
        let sides = guarded(|| self.terms.newton_polygon())?;
        Ok(sides.into_iter().map(|(valuation, count)| (Valuation::fraction(valuation), count)).collect())
    }
}
