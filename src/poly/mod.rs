//! Monomials, orders and polynomials. A monomial is the slice of its exponents.

#[cfg(feature = "alloc")]
mod algebra;
#[cfg(feature = "alloc")]
pub(crate) mod dense;
#[cfg(feature = "alloc")]
pub(crate) mod division;
#[cfg(feature = "alloc")]
pub(crate) mod hilbert;
pub(crate) mod monomial;
pub(crate) mod order;
#[cfg(feature = "alloc")]
pub(crate) mod owned;
#[cfg(feature = "alloc")]
pub(crate) mod polygon;
pub(crate) mod staircase;
#[cfg(feature = "alloc")]
pub(crate) mod table;

pub(crate) mod tropical;
pub(crate) mod walk;
#[cfg(feature = "alloc")]
pub(crate) mod weights;

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Limit};

/// A borrowed polynomial, for the in-place algorithms.
///
/// ```
/// use cdvr::PolynomialRef;
/// use cdvr::prelude::*;
///
/// // x·y² − 3
/// let coefficients = [1, -3].map(Qp::<P7, U20>::from);
/// let polynomial = PolynomialRef::new(2, &[1, 2, 0, 0], &coefficients)?;
/// assert_eq!(polynomial.evaluate(&[2.into(), 3.into()])?, 15.into());
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PolynomialRef<'a, K> {
    variables: usize,
    exponents: &'a [u32],
    coefficients: &'a [K],
}

impl<'a, K: CdvrElement> PolynomialRef<'a, K> {
    /// The polynomial with these coefficients, and `variables` exponents for each.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], or [`Error::TooLarge`] for too many variables or a huge exponent.
    pub fn new(variables: usize, exponents: &'a [u32], coefficients: &'a [K]) -> Result<Self, Error> {
        Limit::Variables.check(variables)?;
        if variables == 0 || exponents.len() != variables.saturating_mul(coefficients.len()) {
            return Err(Error::ShapeMismatch);
        }
        exponents.iter().try_for_each(|&exponent| Limit::Exponent.check(exponent as usize))?;
        Ok(Self { variables, exponents, coefficients })
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The exponents and the coefficient of each term.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&'a [u32], K)> + ExactSizeIterator + Clone + use<'a, K> {
        self.exponents.chunks_exact(self.variables).zip(self.coefficients.iter().copied())
    }

    /// A ball that holds the value at every point of the given balls.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless there is a coordinate for each variable.
    pub fn evaluate(&self, point: &[K]) -> Result<K, Error> {
        if point.len() != self.variables {
            return Err(Error::ShapeMismatch);
        }
        let term = |(monomial, coefficient): (&[u32], K)| {
            let factors = point.iter().zip(monomial).filter(|&(_, &exponent)| exponent > 0);
            factors.fold(coefficient, |product, (base, &exponent)| product * base.pow(exponent as i32))
        };
        Ok(self.terms().map(term).sum())
    }

    /// The terms that are not exactly zero.
    pub(crate) fn nonzero_terms(&self) -> impl Iterator<Item = (&'a [u32], K)> + Clone + use<'a, K> {
        self.terms().filter(|term| !term.1.is_exact_zero())
    }

    /// The first monomial of those, if there is one.
    pub(crate) fn leader(&self) -> &'a [u32] {
        let first = self.coefficients.iter().position(|coefficient| !coefficient.is_exact_zero()).unwrap_or(0);
        &self.exponents[first * self.variables..][..self.variables]
    }
}
