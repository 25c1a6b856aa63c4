//! Polynomials as they were given, before any rounding.

use alloc::vec::Vec;

use super::arithmetic::Arithmetic;
use super::notation::Notation;
use super::scalar::Scalar;

use crate::error::Error;
use crate::poly::owned::{Polynomial, with_inverses};

/// Nonzero polynomials, each in decreasing grevlex order.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub(crate) notation: Notation,
    pub(crate) variables: usize,
    pub(crate) polynomials: Vec<Polynomial<Scalar>>,
    /// The polynomials that must not vanish, which may be zero.
    pub(crate) nonzero: Vec<Polynomial<Scalar>>,
    /// So many first variables stand for the inverses of such polynomials.
    pub(crate) hidden: usize,
}

impl Equations {
    pub(crate) fn new(notation: Notation, variables: usize, polynomials: Vec<Polynomial<Scalar>>) -> Self {
        Self { notation, variables, polynomials, nonzero: Vec::new(), hidden: 0 }
    }

    fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        self.polynomials.iter().chain(&self.nonzero).flat_map(Polynomial::coefficients)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.scalars().all(Scalar::is_exact)
    }

    /// Whether the uniformizer does not occur in them.
    pub(crate) fn is_constant(&self) -> bool {
        self.scalars().all(Scalar::is_constant)
    }

    /// The fewest significant digits of an inexact coefficient that has any.
    #[cfg(feature = "working-rings")]
    pub(crate) fn fewest_digits(&self) -> u32 {
        let mut arithmetic = Arithmetic::unbounded(self.notation);
        self.scalars().filter_map(|scalar| arithmetic.significant_digits(scalar)).min().unwrap_or(u32::MAX)
    }

    /// The same solutions, from equations alone.
    pub(crate) fn with_inverses(&self) -> Self {
        let (hidden, mut minus_one) = (self.nonzero.len(), Scalar::one());
        minus_one.negate();
        Self {
            hidden,
            ..Self::new(
                self.notation,
                hidden + self.variables,
                with_inverses(&self.polynomials, &self.nonzero, minus_one),
            )
        }
    }

    /// The same exact equations over another field.
    pub(crate) fn recast(&self, notation: Notation) -> Result<Self, Error> {
        let arithmetic = Arithmetic::unbounded(notation);
        let recast = |polynomial: &Polynomial<Scalar>| {
            let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
            for (monomial, coefficient) in polynomial.monomials().zip(polynomial.coefficients()) {
                let image = arithmetic.import(coefficient, self.notation).ok_or(Error::NotExact)?;
                if !image.is_zero() {
                    exponents.extend_from_slice(monomial);
                    coefficients.push(image);
                }
            }
            Ok(Polynomial::from_parts(self.variables, exponents, coefficients))
        };
        let mut polynomials = self.polynomials.iter().map(recast).collect::<Result<Vec<_>, Error>>()?;
        polynomials.retain(|polynomial| !polynomial.coefficients().is_empty());
        Ok(Self { notation, polynomials, nonzero: self.nonzero.iter().map(recast).collect::<Result<_, _>>()?, ..*self })
    }

    /// Whether these polynomials are exactly zero at a point. Too much work counts as no.
    #[cfg(feature = "working-rings")]
    pub(crate) fn vanish_at(&self, polynomials: &[Polynomial<Scalar>], point: &[Scalar]) -> bool {
        let mut arithmetic = Arithmetic::for_text(self.notation, 0);
        let mut value = |polynomial: &Polynomial<Scalar>| {
            let mut sum = Scalar::zero();
            for (monomial, coefficient) in polynomial.monomials().zip(polynomial.coefficients()) {
                let factors = point.iter().zip(monomial);
                let mut factors = factors.flat_map(|(base, &exponent)| core::iter::repeat_n(base, exponent as usize));
                let term = factors
                    .try_fold(coefficient.clone(), |term, base| arithmetic.multiply_scalars(&term, base).ok())?;
                sum = arithmetic.add_scalars(sum, term).ok()?;
            }
            Some(sum)
        };
        polynomials.iter().all(|polynomial| value(polynomial).is_some_and(|value| value.is_zero()))
    }
}
