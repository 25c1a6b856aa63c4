//! Polynomials as they were given, before any rounding.

use alloc::vec::Vec;

use super::arithmetic::Arithmetic;
use super::notation::Notation;
use super::scalar::Scalar;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::poly::owned::Polynomial;

/// Nonzero polynomials, each in decreasing grevlex order.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub(crate) notation: Notation,
    pub(crate) variables: usize,
    pub(crate) polynomials: Vec<Polynomial<Scalar>>,
}

impl Equations {
    pub(crate) fn is_exact(&self) -> bool {
        self.polynomials.iter().flat_map(Polynomial::coefficients).all(Scalar::is_exact)
    }

    /// Whether the uniformizer does not occur in them.
    pub(crate) fn is_constant(&self) -> bool {
        self.polynomials.iter().flat_map(Polynomial::coefficients).all(Scalar::is_constant)
    }

    pub(crate) fn round<K: CdvrElement>(&self) -> Vec<Polynomial<K>> {
        self.polynomials.iter().map(|polynomial| polynomial.map(Scalar::round)).collect()
    }

    /// The same exact equations over another field.
    pub(crate) fn recast(&self, notation: Notation) -> Result<Self, Error> {
        let (arithmetic, mut polynomials) = (Arithmetic::unbounded(notation), Vec::new());
        for polynomial in &self.polynomials {
            let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
            for (monomial, coefficient) in polynomial.monomials().zip(polynomial.coefficients()) {
                let image = arithmetic.import(coefficient, self.notation).ok_or(Error::NotExact)?;
                if !image.is_zero() {
                    exponents.extend_from_slice(monomial);
                    coefficients.push(image);
                }
            }
            if !coefficients.is_empty() {
                polynomials.push(Polynomial::from_parts(self.variables, exponents, coefficients));
            }
        }
        Ok(Self { notation, variables: self.variables, polynomials })
    }

    /// Whether every polynomial is exactly zero at a point. Too much work counts as no.
    #[cfg(feature = "working-rings")]
    pub(crate) fn vanish_at(&self, point: &[Scalar]) -> bool {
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
        self.polynomials.iter().all(|polynomial| value(polynomial).is_some_and(|value| value.is_zero()))
    }
}
