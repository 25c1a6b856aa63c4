//! A polynomial in one variable over a field that is chosen at run time.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Add, Mul, Neg, Sub};

use super::field::Field;
use super::system::System;
use crate::adaptive::number::Number;
use crate::adaptive::operation::Operation;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::scalar::Scalar;
use crate::ring::power;
use crate::univariate::Univariate;

/// A polynomial of [`Number`]s. Each method is described, with its errors, at its namesake on [`Univariate`].
///
/// `+`, `-` and `*` take polynomials by value or by reference, and `*` also a number. They panic for two fields.
///
/// ```
/// use cdvr::Variable;
/// use cdvr::runtime::{Field, Polynomial};
///
/// let (field, [x]) = (Field::padic(11, 5)?, Variable::first());
/// let [f, g] = [x.pow(3) - 2, x - 3].map(|exact| Polynomial::from_exact(field, &exact).unwrap());
/// assert_eq!(f.div_rem(&g)?.1.coefficient(0), field.number(25)?);
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial {
    field: Field,
    terms: Univariate<Number>,
}

impl Polynomial {
    /// The polynomial with these coefficients, the constant one first.
    ///
    /// # Errors
    /// [`Error::MixedFields`].
    pub fn new(field: Field, coefficients: impl Into<Vec<Number>>) -> Result<Self, Error> {
        let coefficients = coefficients.into();
        coefficients.iter().try_for_each(|number| field.check_same(&number.field()))?;
        Ok(Self::trimmed(field, coefficients))
    }

    /// A polynomial in the first variable, rounded to N digits.
    ///
    /// # Errors
    /// As [`ExactPolynomial::over`].
    pub fn from_exact(field: Field, polynomial: &ExactPolynomial) -> Result<Self, Error> {
        let equation =
            Equations::new(Notation::PARAMETRIC, 1, alloc::vec![polynomial.clone().expansion(1)?.into_polynomial(1)]);
        let mut scalars = alloc::vec![Scalar::zero(); equation.polynomials[0].degree() as usize + 1];
        for (monomial, scalar) in equation.recast(field.notation)?.polynomials.iter().flat_map(|image| image.terms()) {
            scalars[monomial[0] as usize] = scalar;
        }
        Ok(Self::trimmed(field, field.apply(Operation::Round(&scalars))?))
    }

    fn trimmed(field: Field, mut coefficients: Vec<Number>) -> Self {
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        Self { field, terms: Univariate::from_trimmed(coefficients) }
    }

    /// The same balls in a compile-time type.
    ///
    /// # Errors
    /// [`Error::MixedFields`].
    pub fn to<K: CdvrElement>(&self) -> Result<Univariate<K>, Error> {
        self.coefficients().iter().map(Number::to).collect::<Result<Vec<K>, _>>().map(Univariate::new)
    }

    /// The equation in `x` that it is, whose solutions and factors are its own.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for the degree.
    pub fn to_system(&self) -> Result<System, Error> {
        let terms = self.coefficients().iter().zip(0..).map(|(number, power)| ([power], number.clone()));
        System::from_terms(self.field, &["x"], [terms])
    }

    /// The coefficients, the constant one first.
    pub fn coefficients(&self) -> &[Number] {
        self.terms.coefficients()
    }

    /// The coefficient of a power.
    pub fn coefficient(&self, power: usize) -> Number {
        self.coefficients().get(power).cloned().unwrap_or_else(|| self.field.round(&Scalar::zero()))
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.terms.degree()
    }

    /// The value at a point.
    ///
    /// # Errors
    /// [`Error::MixedFields`].
    pub fn evaluate(&self, point: &Number) -> Result<Number, Error> {
        self.coefficients()
            .iter()
            .try_rfold(self.coefficient(usize::MAX), |high, low| high.try_mul(point)?.try_add(low))
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self::trimmed(
            self.field,
            self.coefficients().iter().zip(0..).skip(1).map(|(term, power)| term * power).collect(),
        )
    }

    /// A power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        let one = Self::trimmed(self.field, alloc::vec![self.field.round(&Scalar::one())]);
        power(self.clone(), exponent.into(), one, |left, right| left * right)
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        let field = self.field.common(divisor.field)?;
        let mut remainder = field.apply(Operation::Division([self.coefficients(), divisor.coefficients()]))?;
        Ok((Self::trimmed(field, remainder.split_off(divisor.degree())), Self::trimmed(field, remainder)))
    }

    #[track_caller]
    fn common_field(&self, other: &Self) -> Field {
        self.field.common(other.field).expect("the operands belong to different fields")
    }

    #[track_caller]
    fn zip_with(&self, other: &Self, operation: fn(Number, Number) -> Number) -> Self {
        let (field, powers) = (self.common_field(other), 0..=self.degree().max(other.degree()));
        Self::trimmed(field, powers.map(|power| operation(self.coefficient(power), other.coefficient(power))).collect())
    }

    #[track_caller]
    fn product(&self, other: &Self) -> Self {
        let field = self.common_field(other);
        let product = field.apply(Operation::Product([self.coefficients(), other.coefficients()]));
        Self::trimmed(field, product.expect("a product cannot fail"))
    }
}

macro_rules! operators {
    ($($left:ty: $($right:ty),*;)*) => {$(
        $(
            operators!(@one Add add, $left, $right, |left, right| left.zip_with(&right, Add::add));
            operators!(@one Sub sub, $left, $right, |left, right| left.zip_with(&right, Sub::sub));
            operators!(@one Mul mul, $left, $right, |left, right| left.product(&right));
        )*
        operators!(@one Mul mul, $left, &Number, |left, right| {
            Polynomial::trimmed(left.field, left.coefficients().iter().map(|term| term * right).collect())
        });

        impl Neg for $left {
            type Output = Polynomial;

            fn neg(self) -> Polynomial {
                Polynomial::trimmed(self.field, self.coefficients().iter().map(Neg::neg).collect())
            }
        }
    )*};
    (@one $trait:ident $method:ident, $left:ty, $right:ty, |$first:ident, $second:ident| $body:expr) => {
        impl $trait<$right> for $left {
            type Output = Polynomial;

            fn $method(self, $second: $right) -> Polynomial {
                let $first = self;
                $body
            }
        }
    };
}

operators! {
    Polynomial: Polynomial, &Polynomial;
    &Polynomial: Polynomial, &Polynomial;
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(f)
    }
}
