//! Polynomials as truncated power series, and the moves of their terms.

use alloc::vec;
use alloc::vec::Vec;

use super::{Univariate, product};
use crate::element::CdvrElement;
use crate::error::Error;

impl<K: CdvrElement> Univariate<K> {
    /// `coefficient` · x^`power`.
    pub fn monomial(coefficient: K, power: usize) -> Self {
        Self::new([coefficient]).shift_up(power)
    }

    /// The product by x^`places`.
    #[must_use]
    pub fn shift_up(&self, places: usize) -> Self {
        Self::new([&vec![K::ZERO; places], self.coefficients()].concat())
    }

    /// The quotient by x^`places`, without the remainder.
    #[must_use]
    pub fn shift_down(&self, places: usize) -> Self {
        Self::new(self.coefficients.get(places..).unwrap_or_default())
    }

    /// The remainder modulo x^`length`.
    #[must_use]
    pub fn truncated(&self, length: usize) -> Self {
        Self::new(&self.coefficients[..self.coefficients.len().min(length)])
    }

    /// xᵈ·f(1/x), for the [`degree`](Self::degree) d.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self::new(self.coefficients.iter().rev().copied().collect::<Vec<_>>())
    }

    /// The product modulo x^`length`.
    #[must_use]
    pub fn truncated_product(&self, other: &Self, length: usize) -> Self {
        Self::new(product::product(&self.coefficients, &other.coefficients, length))
    }

    /// The inverse modulo x^`length`.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let f: Univariate<Qp<P7, U20>> = "1 - x - x^2".parse()?;
    /// assert_eq!(f.inverse_series(6)?.coefficients(), [1, 1, 2, 3, 5, 8].map(Qp::from));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfDomain`] if the constant term is zero, and [`Error::Precision`] if it may be.
    pub fn inverse_series(&self, length: usize) -> Result<Self, Error> {
        if self.coefficient(0).is_zero() {
            return Err(Error::OutOfDomain);
        }
        // Read from the top down, long division is the recurrence of the inverse.
        let mirror = self.truncated(length.max(1)).reversed();
        let (quotient, _) = Self::monomial(K::one(), mirror.degree() + length).div_rem(&mirror)?;
        Ok(quotient.shift_down(1).reversed())
    }

    /// The antiderivative whose constant term is zero.
    ///
    /// # Errors
    /// [`Error::OutOfDomain`] in characteristic p, if there is a term whose exponent is −1 modulo p.
    pub fn integral(&self) -> Result<Self, Error> {
        let divided = |(&term, exponent): (&K, usize)| {
            if term.is_zero() { Some(term) } else { term.checked_div(&K::from(exponent)) }
        };
        let terms = [Some(K::ZERO)].into_iter().chain(self.coefficients.iter().zip(1..).map(divided));
        terms.collect::<Option<Vec<_>>>().map(Self::new).ok_or(Error::OutOfDomain)
    }
}
