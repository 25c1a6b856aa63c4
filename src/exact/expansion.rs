//! Polynomials with exact coefficients.

use alloc::collections::BTreeMap;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::arithmetic::Arithmetic;
use super::scalar::Scalar;
use crate::error::Limit;
use crate::error::parse::{Fault, ParseErrorKind};
use crate::poly::monomial::combine;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::power;

/// The work of one product of terms, apart from its integers and its exponents.
const TERM_WORK: u64 = 300;

/// The nonzero terms, by their exponents.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion(BTreeMap<Vec<u32>, Scalar>);

impl Expansion {
    pub(crate) fn term(monomial: Vec<u32>, coefficient: Scalar) -> Self {
        let mut terms = BTreeMap::new();
        if !coefficient.is_zero() {
            terms.insert(monomial, coefficient);
        }
        Self(terms)
    }

    pub(crate) fn of(polynomial: &Polynomial<Scalar>) -> Self {
        Self(polynomial.terms().map(|(monomial, coefficient)| (monomial.to_vec(), coefficient)).collect())
    }

    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Scalar)> {
        self.0.iter().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    pub(crate) fn negate(&mut self) {
        self.0.values_mut().for_each(Scalar::negate);
    }

    /// The only coefficient of a nonzero constant.
    pub(crate) fn as_scalar(&self) -> Option<&Scalar> {
        self.0
            .last_key_value()
            .filter(|(monomial, _)| monomial.iter().all(|&exponent| exponent == 0))
            .map(|term| term.1)
    }

    /// The value of an expansion in no variable.
    pub(crate) fn into_scalar(mut self) -> Scalar {
        self.0.pop_last().map_or_else(Scalar::zero, |term| term.1)
    }

    /// The same polynomial in more variables.
    pub(crate) fn padded(self, variables: usize) -> Self {
        let pad = |(mut monomial, coefficient): (Vec<u32>, Scalar)| {
            monomial.resize(variables, 0);
            (monomial, coefficient)
        };
        Self(self.0.into_iter().map(pad).collect())
    }

    /// The terms in decreasing grevlex order.
    pub(crate) fn into_polynomial(self, variables: usize) -> Polynomial<Scalar> {
        let (monomials, coefficients): (Vec<_>, Vec<_>) = self.0.into_iter().unzip();
        Polynomial::from_parts(variables, monomials.concat(), coefficients).reordered(Order::Grevlex)
    }
}

impl Arithmetic {
    fn add_term(&mut self, sum: &mut Expansion, monomial: Vec<u32>, mut coefficient: Scalar) -> Result<(), Fault> {
        if let Some(earlier) = sum.0.remove(&monomial) {
            coefficient = self.add_scalars(earlier, coefficient)?;
        }
        if !coefficient.is_zero() {
            sum.0.insert(monomial, coefficient);
        }
        Ok(())
    }

    pub(crate) fn add(&mut self, sum: &mut Expansion, other: Expansion) -> Result<(), Fault> {
        other.0.into_iter().try_for_each(|(monomial, coefficient)| self.add_term(sum, monomial, coefficient))
    }

    pub(crate) fn multiply(&mut self, left: &Expansion, right: &Expansion) -> Result<Expansion, Fault> {
        let variables = left.0.keys().next().map_or(0, Vec::len) as u64;
        self.charge((left.0.len() as u64 * right.0.len() as u64).saturating_mul(TERM_WORK + 8 * variables))?;
        let mut product = Expansion::default();
        for (first, second) in left.terms().flat_map(|first| right.terms().map(move |second| (first, second))) {
            let monomial = combine(first.0, second.0, |left, right| left + right);
            let largest = monomial.iter().copied().max().unwrap_or(0);
            Limit::Exponent
                .check(largest as usize)
                .map_err(|error| Fault::new(ParseErrorKind::TooLarge, error.to_string()))?;
            let coefficient = self.multiply_scalars(first.1, second.1)?;
            self.add_term(&mut product, monomial, coefficient)?;
        }
        Ok(product)
    }

    pub(crate) fn invert(&mut self, mut divisor: Expansion) -> Result<Expansion, Fault> {
        let is_constant = divisor.as_scalar().is_some();
        match divisor.0.pop_last() {
            Some((monomial, scalar)) if is_constant => Ok(Expansion::term(monomial, self.invert_scalar(scalar)?)),
            Some(_) => Err(Fault::new(ParseErrorKind::Division, "division by a variable")),
            None => Err(Fault::new(ParseErrorKind::Division, "division by zero")),
        }
    }

    pub(crate) fn power(&mut self, base: Expansion, exponent: u64, one: Expansion) -> Result<Expansion, Fault> {
        let mut fault = None;
        let result = power(base, exponent, one, |left, right| {
            self.multiply(left, right).unwrap_or_else(|error| {
                fault = Some(error);
                Expansion::default()
            })
        });
        fault.map_or(Ok(result), Err)
    }
}
