//! Polynomials in one variable.

mod operators;
mod product;
mod series;

use alloc::vec;
use alloc::vec::Vec;

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::poly::polygon::{Valuation, root_valuations};
use crate::ring::power;

/// A polynomial in one variable. It reads in any variable, and prints in `x`.
///
/// `+`, `-`, `*` and `%` take polynomials by value or by reference, and all but `%` also a scalar. `*` and `/`
/// take a scalar or an integer. `%` panics where
/// [`div_rem`](Self::div_rem) fails. Only exact zeros are dropped from the top, so a difference may have a leading
/// coefficient with no digit.
///
/// One that is read from text with no `O(…)` keeps its exact coefficients, so that its roots, factors and greatest
/// common divisors get N digits. The results of arithmetic are balls.
///
/// ```
/// use cdvr::Univariate;
/// use cdvr::prelude::*;
///
/// let f: Univariate<Qp<P7, U20>> = "x^3 - 7*x - 6".parse()?;
/// assert!(f.discriminant()?.overlaps(&400.into()));
/// assert_eq!(f.roots()?.len(), 3);
/// assert!((&f * f.derivative()).evaluate(1.into()).overlaps(&48.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Univariate<K> {
    coefficients: Vec<K>,
    /// The polynomial before rounding, if it was read with no `O(…)`.
    pub(crate) exact: Option<Polynomial<Scalar>>,
}

/// It compares the balls.
impl<K: PartialEq> PartialEq for Univariate<K> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }
}

impl<K: Eq> Eq for Univariate<K> {}

impl<K> Univariate<K> {
    /// From coefficients whose last is no exact zero.
    pub(crate) fn from_trimmed(coefficients: Vec<K>) -> Self {
        Self { coefficients, exact: None }
    }

    /// The coefficients, the constant one first.
    pub fn coefficients(&self) -> &[K] {
        &self.coefficients
    }

    /// The degree, which is 0 for the zero polynomial too. A term whose coefficient may be zero counts.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }
}

impl<K: CdvrElement> Univariate<K> {
    /// The polynomial with these coefficients, the constant one first.
    pub fn new(coefficients: impl Into<Vec<K>>) -> Self {
        let mut coefficients = coefficients.into();
        while coefficients.pop_if(|top| top.is_exact_zero()).is_some() {}
        Self::from_trimmed(coefficients)
    }

    pub(crate) fn from_exact(polynomial: Polynomial<Scalar>) -> Self {
        let coefficients = polynomial.map(Scalar::round).dense(K::ZERO);
        Self {
            exact: polynomial.coefficients().iter().all(Scalar::is_exact).then_some(polynomial),
            ..Self::new(coefficients)
        }
    }

    /// The polynomial of the coefficients' images, which may lie in another field.
    pub fn map<L: CdvrElement>(&self, image: impl FnMut(K) -> L) -> Univariate<L> {
        Univariate::new(self.coefficients.iter().copied().map(image).collect::<Vec<_>>())
    }

    /// The variable itself.
    pub fn variable() -> Self {
        Self::new(vec![K::ZERO, K::one()])
    }

    /// The coefficient of a power.
    pub fn coefficient(&self, power: usize) -> K {
        self.coefficients.get(power).copied().unwrap_or(K::ZERO)
    }

    /// A ball that holds the value at every point of `point`.
    pub fn evaluate(&self, point: K) -> K {
        self.coefficients.iter().rev().fold(K::ZERO, |high, &low| high * point + low)
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self::new(
            self.coefficients
                .iter()
                .enumerate()
                .skip(1)
                .map(|(power, &term)| K::from(power) * term)
                .collect::<Vec<_>>(),
        )
    }

    /// The polynomial with `inner` in the place of its variable.
    #[must_use]
    pub fn compose(&self, inner: &Self) -> Self {
        self.coefficients.iter().rev().fold(Self::new(Vec::new()), |high, &low| high * inner + Self::new([low]))
    }

    /// A power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        power(self.clone(), exponent.into(), Self::new([K::one()]), |left, right| left * right)
    }

    /// The quotient and the remainder.
    ///
    /// # Errors
    /// [`Error::OutOfDomain`] for the zero divisor, and [`Error::Precision`] if its leading coefficient may be zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        divisor.coefficients.last().ok_or(Error::OutOfDomain)?.valuation().ok_or(Undecided::LeadingCoefficient)?;
        let (quotient, remainder) = product::divide(&self.coefficients, &divisor.coefficients);
        Ok((Self::new(quotient), Self::new(remainder)))
    }

    /// The matrix of (a, b) ↦ a·`self` + b·`other`, for a and b of degrees below these, from the top coefficients down.
    fn sylvester(&self, other: &Self, [firsts, others]: [usize; 2]) -> Matrix<K> {
        Matrix::from_fn(firsts + others, firsts + others, |row, column| {
            let (polynomial, top) = if column < others { (self, firsts + column) } else { (other, column) };
            top.checked_sub(row).map_or(K::ZERO, |power| polynomial.coefficient(power))
        })
    }

    pub(crate) fn resultant_of_balls(&self, other: &Self, options: Options<'_>) -> Result<K, Error> {
        let (Some(first_top), Some(others)) = (self.coefficients.last(), other.coefficients.last()) else {
            return Ok(K::ZERO);
        };
        first_top.valuation().and(others.valuation()).ok_or(Undecided::LeadingCoefficient)?;
        self.sylvester(other, [self.degree(), other.degree()]).determinant_with(options)
    }

    pub(crate) fn discriminant_of_balls(&self, options: Options<'_>) -> Result<K, Error> {
        let degree @ 1.. = self.degree() else { return Ok(K::ZERO) };
        let resultant = self.sylvester(&self.derivative(), [degree, degree - 1]).determinant_with(options)?;
        let signed = if degree % 4 < 2 { resultant } else { -resultant };
        Ok(signed.checked_div(&self.coefficients[degree]).ok_or(Undecided::LeadingCoefficient)?)
    }

    /// The Newton polygon, as the valuations of the roots in increasing order, each with the number that have it.
    ///
    /// # Errors
    /// [`Error::Precision`] if a coefficient with no digit could be a vertex, and [`Error::PositiveDimension`] for 0.
    pub fn newton_polygon(&self) -> Result<Vec<(Valuation, usize)>, Error> {
        root_valuations(&self.coefficients)
    }

    fn zip_with(&self, other: &Self, operation: fn(K, K) -> K) -> Self {
        let powers = 0..self.coefficients.len().max(other.coefficients.len());
        Self::new(powers.map(|power| operation(self.coefficient(power), other.coefficient(power))).collect::<Vec<_>>())
    }
}

impl ExactPolynomial {
    /// The polynomial over a field, where it stays exact.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if a variable other than the first occurs, [`Error::NotExact`] if the field lacks a
    /// coefficient, and any error that the polynomial holds.
    pub fn over<K: CdvrElement>(&self) -> Result<Univariate<K>, Error> {
        let equation = Equations::new(Notation::PARAMETRIC, 1, vec![self.clone().expansion(1)?.into_polynomial(1)]);
        Ok(equation
            .recast(Notation::of::<K>())?
            .polynomials
            .pop()
            .map_or_else(|| Univariate::new([]), Univariate::from_exact))
    }
}

impl<K: CdvrElement> From<ExactPolynomial> for Univariate<K> {
    /// As [`ExactPolynomial::over`]. Where that fails, this is the constant that [is unknown](crate::Ball::is_unknown).
    fn from(polynomial: ExactPolynomial) -> Self {
        polynomial.over().unwrap_or_else(|_| Self::new([K::ZERO.inv()]))
    }
}

impl<K: CdvrElement> From<Vec<K>> for Univariate<K> {
    fn from(coefficients: Vec<K>) -> Self {
        Self::new(coefficients)
    }
}

impl<K: CdvrElement> TryFrom<&Polynomial<K>> for Univariate<K> {
    type Error = Error;

    /// Fails with [`Error::ShapeMismatch`] if more than one variable occurs.
    fn try_from(polynomial: &Polynomial<K>) -> Result<Self, Error> {
        let occurs = |&variable: &usize| polynomial.monomials().any(|monomial| monomial[variable] > 0);
        if (0..polynomial.variables()).filter(occurs).count() > 1 {
            return Err(Error::ShapeMismatch);
        }
        Ok(Self::new(polynomial.dense(K::ZERO)))
    }
}

impl<K: CdvrElement> From<&Univariate<K>> for Polynomial<K> {
    fn from(univariate: &Univariate<K>) -> Self {
        let mut polynomial = Self::zero(1);
        univariate
            .coefficients
            .iter()
            .enumerate()
            .rev()
            .for_each(|(power, &term)| polynomial.push(&[power as u32], term));
        polynomial
    }
}
