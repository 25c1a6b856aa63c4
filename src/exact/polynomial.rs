//! Polynomials over Q, built in code.

use alloc::vec::Vec;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::BigInt;

use super::arithmetic::Arithmetic;
use super::expansion::Expansion;
use super::notation::Notation;
use super::scalar::Scalar;
use crate::error::parse::Fault;
use crate::error::{Error, Limit};

/// A numbered variable, from which operators build an [`ExactPolynomial`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(usize);

impl Variable {
    /// The variable with this number, from 0.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The first few variables: `let [x, y] = Variable::first();`.
    pub fn first<const COUNT: usize>() -> [Self; COUNT] {
        core::array::from_fn(Self)
    }

    /// A power of the variable.
    pub fn pow(self, exponent: u32) -> ExactPolynomial {
        ExactPolynomial::from(self).pow(exponent)
    }
}

/// A polynomial with rational coefficients of any size. A constant one is an exact number.
///
/// `+`, `-` and `*` take polynomials, [`Variable`]s and integers, and `/` a nonzero constant. A long
/// number is parsed from text. No operator panics: a division by zero or an exponent past the limit
/// spreads, and [`ExactSystem::new`](crate::ExactSystem::new) reports it.
///
/// ```
/// use cdvr::{ExactPolynomial, Variable};
///
/// let [x, y] = Variable::first();
/// let huge: ExactPolynomial = "10^40/3".parse()?;
/// assert_eq!((x + y).pow(2) - 2*x*y, x*x + y*y);
/// assert_eq!((&huge * x.pow(3)).derivative(x), 3 * huge * x*x);
/// assert_eq!((x / 2 - 5).to_string(), "1/2*x_0 - 5");
/// # Ok::<(), cdvr::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactPolynomial {
    /// The length of each monomial.
    variables: usize,
    expansion: Result<Expansion, Error>,
}

type Operation = fn(&mut Arithmetic, Expansion, Expansion) -> Result<Expansion, Fault>;

impl ExactPolynomial {
    pub(crate) fn constant(value: Scalar) -> Self {
        Self { variables: 0, expansion: Ok(Expansion::term(Vec::new(), value)) }
    }

    /// The parameter t, which counts as a constant. A system or a matrix that has it needs a field of series.
    ///
    /// ```
    /// use cdvr::prelude::*;
    /// use cdvr::{ExactPolynomial, ExactSystem, Variable};
    ///
    /// let ([x], t) = (Variable::first(), ExactPolynomial::parameter());
    /// let system = ExactSystem::new(&["x"], [x - 1 / (1 - t)])?;
    /// assert_eq!(system.over::<F2t<U3>>()?.solve()?.points()[0].to_string(), "[1 + t + t^2 + O(t^3)]");
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    pub fn parameter() -> Self {
        Self::constant(Scalar::uniformizer())
    }

    /// The terms, as a polynomial in so many variables.
    pub(crate) fn expansion(self, variables: usize) -> Result<Expansion, Error> {
        let expansion = self.expansion?;
        let fits = expansion.terms().all(|term| term.0.iter().skip(variables).all(|&exponent| exponent == 0));
        if fits { Ok(expansion.padded(variables)) } else { Err(Error::ShapeMismatch) }
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    fn combine(self, other: Self, failure: Error, operation: Operation) -> Self {
        let variables = self.variables.max(other.variables);
        let padded = |operand: Self| {
            if operand.variables == variables { operand.expansion } else { operand.expansion(variables) }
        };
        let mut arithmetic = Arithmetic::unbounded(Notation::PARAMETRIC);
        let result = |left| operation(&mut arithmetic, left, padded(other)?).map_err(|_| failure);
        Self { variables, expansion: padded(self).and_then(result) }
    }

    /// A power of the polynomial.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        crate::ring::power(self.clone(), exponent.into(), 1.into(), |left, right| left * right)
    }

    /// The partial derivative.
    #[must_use]
    pub fn derivative(&self, Variable(variable): Variable) -> Self {
        let Ok(expansion) = &self.expansion else { return self.clone() };
        let term = |(monomial, coefficient): (&[u32], &Scalar)| {
            let (mut lower, exponent) = (monomial.to_vec(), *monomial.get(variable).filter(|&&exponent| exponent > 0)?);
            lower[variable] -= 1;
            Some(
                Self { variables: self.variables, expansion: Ok(Expansion::term(lower, coefficient.clone())) }
                    * exponent,
            )
        };
        expansion.terms().filter_map(term).sum()
    }
}

impl PartialEq for ExactPolynomial {
    /// A polynomial that holds an error equals nothing.
    fn eq(&self, other: &Self) -> bool {
        (self - other).expansion.is_ok_and(|difference| difference.terms().next().is_none())
    }
}

impl From<Variable> for ExactPolynomial {
    fn from(Variable(index): Variable) -> Self {
        let term = |()| Expansion::term((0..=index).map(|other| u32::from(other == index)).collect(), Scalar::one());
        let variables = index.saturating_add(1);
        Self {
            variables: variables.min(Limit::Variables.maximum()),
            expansion: Limit::Variables.check(variables).map(term),
        }
    }
}

impl From<&ExactPolynomial> for ExactPolynomial {
    fn from(polynomial: &Self) -> Self {
        polynomial.clone()
    }
}

macro_rules! from_integers {
    ($($(#[$attribute:meta])* $type:ty),*) => {$(
        $(#[$attribute])*
        impl From<$type> for ExactPolynomial {
            fn from(integer: $type) -> Self {
                Self::constant(Scalar::from_integer(BigInt::from(integer)))
            }
        }
    )*};
}

from_integers!(
    i32,
    i64,
    i128,
    u32,
    u64,
    u128,
    usize,
    #[cfg(feature = "num-bigint")]
    BigInt
);

#[cfg(feature = "num-rational")]
impl From<num_rational::BigRational> for ExactPolynomial {
    fn from(fraction: num_rational::BigRational) -> Self {
        let (numerator, denominator) = fraction.into_raw();
        Self::from(numerator) / denominator
    }
}

const EXPONENT: Error = Error::TooLarge(Limit::Exponent);
const ADD: Operation = |arithmetic, mut left, right| arithmetic.add(&mut left, right).map(|()| left);
const SUBTRACT: Operation = |arithmetic, left, mut right| {
    right.negate();
    ADD(arithmetic, left, right)
};
const MULTIPLY: Operation = |arithmetic, left, right| arithmetic.multiply(&left, &right);
const DIVIDE: Operation = |arithmetic, left, right| {
    let inverse = arithmetic.invert(right)?;
    arithmetic.multiply(&left, &inverse)
};

macro_rules! operators {
    ($($trait:ident $method:ident: $operation:ident, $failure:expr;)*) => {$(
        operators!(@left $trait $method $operation $failure, ExactPolynomial, &ExactPolynomial, Variable);
        // With one type of integer on the left, a bare literal there needs no suffix.
        operators!(@right $trait $method $operation $failure, ExactPolynomial, &ExactPolynomial, Variable);
    )*};
    (@left $trait:ident $method:ident $operation:ident $failure:expr, $($left:ty),*) => {$(
        impl<T: Into<ExactPolynomial>> $trait<T> for $left {
            type Output = ExactPolynomial;

            fn $method(self, other: T) -> ExactPolynomial {
                ExactPolynomial::from(self).combine(other.into(), $failure, $operation)
            }
        }
    )*};
    (@right $trait:ident $method:ident $operation:ident $failure:expr, $($right:ty),*) => {$(
        impl $trait<$right> for i64 {
            type Output = ExactPolynomial;

            fn $method(self, other: $right) -> ExactPolynomial {
                ExactPolynomial::from(self).combine(other.into(), $failure, $operation)
            }
        }
    )*};
}

operators! {
    Add add: ADD, EXPONENT;
    Sub sub: SUBTRACT, EXPONENT;
    Mul mul: MULTIPLY, EXPONENT;
    Div div: DIVIDE, Error::OutOfDomain;
}

macro_rules! assignments {
    ($($trait:ident $method:ident $operator:tt;)*) => {$(
        impl<T: Into<ExactPolynomial>> $trait<T> for ExactPolynomial {
            fn $method(&mut self, other: T) {
                *self = core::mem::replace(self, 0.into()) $operator other;
            }
        }
    )*};
}

assignments!(AddAssign add_assign +; SubAssign sub_assign -; MulAssign mul_assign *;);

macro_rules! negations {
    ($($type:ty),*) => {$(
        impl Neg for $type {
            type Output = ExactPolynomial;

            fn neg(self) -> ExactPolynomial {
                ExactPolynomial::from(0) - self
            }
        }
    )*};
}

negations!(ExactPolynomial, &ExactPolynomial, Variable);

impl<T: Into<ExactPolynomial>> core::iter::Sum<T> for ExactPolynomial {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(0.into(), Add::add)
    }
}

impl<T: Into<ExactPolynomial>> core::iter::Product<T> for ExactPolynomial {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(1.into(), Mul::mul)
    }
}
