//! A polynomial in one variable over a field that is chosen at run time.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Add, Mul, Neg, Sub};

use super::field::Field;
use super::system::System;
use crate::adaptive::jobs::arithmetic::Operation;
use crate::adaptive::jobs::factor::Factor;
use crate::adaptive::jobs::univariate::{Gcd, Resultant, Roots};
use crate::adaptive::number::Number;
use crate::certainty::Labelled;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::error::parse::ParseError;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::scalar::Scalar;
use crate::factor::result::Factorization;
use crate::in_place::disc::Root;
use crate::options::Options;
use crate::poly::owned::Polynomial as Sparse;
use crate::poly::polygon::{Valuation, root_valuations};
use crate::ring::power;
use crate::univariate::Univariate;

/// A polynomial of [`Number`]s. Each method is described, with its errors, at its namesake on [`Univariate`].
///
/// One that is read with no `O(…)`, or comes from an [`ExactPolynomial`], keeps its exact coefficients for its roots,
/// factors, divisors and resultants. The results of arithmetic are balls, and `==` compares the balls.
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
#[derive(Clone, Debug, PartialEq, Eq)]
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
        field.check_numbers(&coefficients)?;
        Ok(Self::trimmed(field, coefficients))
    }

    /// A polynomial in the first variable, which stays exact.
    ///
    /// # Errors
    /// As [`ExactPolynomial::over`].
    pub fn from_exact(field: Field, polynomial: &ExactPolynomial) -> Result<Self, Error> {
        let equation =
            Equations::new(Notation::PARAMETRIC, 1, alloc::vec![polynomial.clone().expansion(1)?.into_polynomial(1)]);
        let image = equation.recast(field.notation)?.polynomials.pop();
        Ok(Self::of_scalars(field, image.unwrap_or(Sparse::from_parts(1, Vec::new(), Vec::new()))))
    }

    /// Reads a polynomial in any one variable.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn read(field: Field, text: &str) -> Result<Self, ParseError> {
        crate::text::system::read_univariate(text, field.notation).map(|terms| Self::of_scalars(field, terms))
    }

    fn of_scalars(field: Field, terms: Sparse<Scalar>) -> Self {
        let mut polynomial = Self::trimmed(field, field.round_all(&terms.dense(Scalar::zero())));
        if terms.coefficients().iter().all(Scalar::is_exact) {
            polynomial.terms.exact = Some(terms);
        }
        polynomial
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
        if self.field.notation != Notation::of::<K>() {
            return Err(Error::MixedFields);
        }
        Ok(match &self.terms.exact {
            Some(terms) => Univariate::from_exact(terms.clone()),
            None => Univariate::new(Number::balls(self.coefficients())),
        })
    }

    /// The equation in `x` that it is, whose solutions and factors are its own.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for the degree.
    pub fn to_system(&self) -> Result<System, Error> {
        Self::system(&[self])
    }

    /// The system of those polynomials that are not zero. It is exact if they all are.
    fn system(polynomials: &[&Self]) -> Result<System, Error> {
        let mut field = polynomials[0].field;
        let mut equations = Equations::new(field.notation, 1, Vec::new());
        for polynomial in polynomials {
            field = field.common(polynomial.field)?;
            crate::error::Limit::Exponent.check(polynomial.degree())?;
            if !polynomial.coefficients().is_empty() {
                equations.polynomials.push(polynomial.scalars());
            }
        }
        Ok(System::of_equations(field, alloc::vec!["x".into()], equations))
    }

    fn scalars(&self) -> Sparse<Scalar> {
        if let Some(terms) = &self.terms.exact {
            return terms.clone();
        }
        let terms = self.coefficients().iter().enumerate().rev().filter(|(_, number)| !number.is_zero());
        let (exponents, scalars) = terms.map(|(power, number)| (power as u32, number.scalar())).unzip();
        Sparse::from_parts(1, exponents, scalars)
    }

    /// The field of its coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// Whether it keeps exact coefficients.
    pub fn is_exact(&self) -> bool {
        self.terms.exact.is_some()
    }

    /// The roots in the field.
    pub fn roots(&self, options: Options<'_>) -> Result<Labelled<Vec<Root<Number>>>, Error> {
        Self::system(&[self])?.run(&Roots, options)
    }

    /// The monic irreducible factors.
    pub fn factor(&self, options: Options<'_>) -> Result<Factorization<Number>, Error> {
        Self::system(&[self])?.run(&Factor, options)
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self, options: Options<'_>) -> Result<Labelled<Self>, Error> {
        let system = Self::system(&[self, other])?;
        Ok(system.run(&Gcd, options)?.map(|terms| Self { field: system.field(), terms }))
    }

    /// The resultant.
    pub fn resultant(&self, other: &Self, options: Options<'_>) -> Result<Labelled<Number>, Error> {
        Self::system(&[self, other])?.run(&Resultant::OfTwo, options)
    }

    /// The discriminant.
    pub fn discriminant(&self, options: Options<'_>) -> Result<Labelled<Number>, Error> {
        Self::system(&[self])?.run(&Resultant::Discriminant, options)
    }

    /// The Newton polygon.
    pub fn newton_polygon(&self) -> Result<Vec<(Valuation, usize)>, Error> {
        root_valuations(self.coefficients())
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
        self.field.check_same(&point.field())?;
        let mut value = point.zero();
        for coefficient in self.coefficients().iter().rev() {
            value = value * point + coefficient;
        }
        Ok(value)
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
        let quotient = remainder.split_off(divisor.degree());
        Ok((Self::trimmed(field, quotient), Self::trimmed(field, remainder)))
    }

    #[track_caller]
    fn common_field(&self, other: &Self) -> Field {
        self.field.common(other.field).expect("the operands belong to different fields")
    }

    #[track_caller]
    fn zip_with(&self, other: &Self, operation: fn(Number, Number) -> Number) -> Self {
        let field = self.common_field(other);
        let powers = 0..=self.degree().max(other.degree());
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
            let field = left.field.common(right.field()).expect("the operands belong to different fields");
            Polynomial::trimmed(field, left.coefficients().iter().map(|term| term * right).collect())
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
