//! Arithmetic on [`Number`]s, and the ways into a field and out of it.

use alloc::vec::Vec;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::field::Field;
use crate::adaptive::jobs::arithmetic::Operation;
use crate::adaptive::jobs::engine::Setting;
use crate::adaptive::number::{Number, Operator};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::error::parse::ParseError;
use crate::exact::arithmetic::Arithmetic;
use crate::exact::notation::Notation;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::scalar::Scalar;
use crate::options::Options;

impl Field {
    /// The number with N digits of an integer or a constant [`ExactPolynomial`].
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] if it has a variable, and [`Error::NotExact`] if the field lacks it.
    pub fn number(&self, value: impl Into<ExactPolynomial>) -> Result<Number, Error> {
        let scalar = value.into().expansion(0)?.into_scalar();
        let imported =
            Arithmetic::unbounded(self.notation).import(&scalar, Notation::PARAMETRIC).ok_or(Error::NotExact)?;
        Ok(self.round(&imported))
    }

    /// Reads any expression, such as `-22/7` or `3*7^-1 + 2 + O(7^5)`.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse(&self, text: &str) -> Result<Number, ParseError> {
        crate::text::number::read(text, self.notation).map(|scalar| self.round(&scalar))
    }

    pub(super) fn round(&self, scalar: &Scalar) -> Number {
        self.round_all(core::slice::from_ref(scalar)).remove(0)
    }

    pub(super) fn round_all(&self, scalars: &[Scalar]) -> Vec<Number> {
        self.apply(Operation::Round(scalars)).expect("rounding cannot fail")
    }

    fn of_empty_sums() -> Self {
        Self::padic(2, crate::error::Limit::PrecisionBits.maximum() as u32).expect("that is the limit")
    }

    /// That of two numbers, which has the lesser N.
    pub(super) fn common(self, other: Self) -> Result<Self, Error> {
        self.check_same(&other).map(|()| core::cmp::min_by_key(self, other, |field| field.digits))
    }

    fn single(&self, operation: Operation<'_>) -> Result<Number, Error> {
        self.apply(operation).map(|mut numbers| numbers.remove(0))
    }

    pub(super) fn apply(&self, operation: Operation<'_>) -> Result<Vec<Number>, Error> {
        self.run(&operation, Options::new())
    }
}

impl<R: crate::ring::TruncatedRing> From<crate::element::Ball<R>> for Number {
    /// The same ball, in the [field of its type](Field::of).
    fn from(ball: crate::element::Ball<R>) -> Self {
        let setting = Setting::of::<crate::element::Ball<R>>(false);
        Self::of_all(&[ball], Some(alloc::sync::Arc::new(setting))).remove(0)
    }
}

/// The operators take numbers by value or by reference, or an `i64` on either side, and work as those of
/// [`Ball`](crate::Ball) do. The result has the lesser N. They panic for two fields, where the `try_` methods return
/// [`Error::MixedFields`].
impl Number {
    /// The field that the number belongs to.
    pub fn field(&self) -> Field {
        let setting: &Setting = self.home().downcast_ref().expect("the home of a number is its setting");
        Field { notation: self.notation(), digits: setting.digits, rings: setting.rings }
    }

    /// The same ball in a compile-time type, cut if that has fewer digits.
    ///
    /// # Errors
    /// [`Error::MixedFields`].
    pub fn to<K: CdvrElement>(&self) -> Result<K, Error> {
        if self.notation() == Notation::of::<K>() { Ok(self.ball()) } else { Err(Error::MixedFields) }
    }

    fn digits_of_field(&self) -> u32 {
        self.home().downcast_ref::<Setting>().expect("the home of a number is its setting").digits
    }

    fn combined(&self, other: &Self, operator: Operator) -> Result<Self, Error> {
        let digits = self.digits_of_field();
        if digits <= other.digits_of_field()
            && let Some(mut result) = self.combined_in_place(other, operator)
        {
            result.keep_digits(digits);
            return Ok(result);
        }
        let operation = match operator {
            Operator::Add => Operation::Add,
            Operator::Subtract => Operation::Subtract,
            Operator::Multiply => Operation::Multiply,
        };
        let [own, others] = [self.field(), other.field()];
        let field = match own.common(others) {
            Err(_) if self.is_empty_sum() => others,
            Err(_) if other.is_empty_sum() => own,
            field => field?,
        };
        field.single(operation([self, other]))
    }

    /// The sum.
    pub fn try_add(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, Operator::Add)
    }

    /// The difference.
    pub fn try_sub(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, Operator::Subtract)
    }

    /// The product.
    pub fn try_mul(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, Operator::Multiply)
    }

    /// The quotient. A divisor that may be zero gives the whole field.
    pub fn try_div(&self, other: &Self) -> Result<Self, Error> {
        self.try_mul(&other.pow(-1))
    }

    /// Whether the two balls have a point in common. Those of two fields have none.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.try_sub(other).is_ok_and(|difference| difference.valuation().is_none())
    }

    /// A power.
    #[must_use]
    pub fn pow(&self, exponent: i32) -> Self {
        self.field().single(Operation::Power(self, exponent)).expect("a power cannot fail")
    }

    /// The number plus O(π^`precision`).
    #[must_use]
    pub fn with_precision(&self, precision: i32) -> Self {
        self.field().round(&Scalar::big_o(precision.into())) + self
    }

    /// As [`CdvrElement::sqrt`], with its errors.
    pub fn sqrt(&self) -> Result<Self, Error> {
        self.nth_root(2)
    }

    /// As [`CdvrElement::nth_root`], with its errors.
    pub fn nth_root(&self, n: u32) -> Result<Self, Error> {
        self.field().single(Operation::Root(self, n))
    }

    /// As [`Ball::log`](crate::Ball::log), with its errors. It is [`Error::OutOfDomain`] for series and for a prime over 2^64.
    pub fn log(&self) -> Result<Self, Error> {
        self.field().single(Operation::Log(self))
    }

    /// As [`Ball::exp`](crate::Ball::exp), in the fields that have [`log`](Self::log).
    pub fn exp(&self) -> Result<Self, Error> {
        self.field().single(Operation::Exp(self))
    }

    /// As [`Ball::teichmuller`](crate::Ball::teichmuller), in the fields that have [`log`](Self::log).
    pub fn teichmuller(&self) -> Option<Self> {
        self.field().single(Operation::Teichmuller(self)).ok()
    }

    fn is_empty_sum(&self) -> bool {
        self.is_zero() && self.field() == Field::of_empty_sums()
    }

    fn integer(&self, integer: i64) -> Self {
        let field = self.field();
        field.round(&Arithmetic::unbounded(field.notation).integer(integer.into()))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $fallible:ident;)*) => {$(
        operators!(@pair $trait $method $fallible, Number, Number);
        operators!(@pair $trait $method $fallible, Number, &Number);
        operators!(@pair $trait $method $fallible, &Number, Number);
        operators!(@pair $trait $method $fallible, &Number, &Number);
        operators!(@integer $trait $method, Number);
        operators!(@integer $trait $method, &Number);

        impl<T> $assign_trait<T> for Number
        where
            Number: $trait<T, Output = Number>,
        {
            fn $assign(&mut self, other: T) {
                *self = self.clone().$method(other);
            }
        }
    )*};
    (@pair $trait:ident $method:ident $fallible:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Number;

            #[track_caller]
            fn $method(self, other: $right) -> Number {
                self.$fallible(&other).expect("the operands belong to different fields")
            }
        }
    };
    (@integer $trait:ident $method:ident, $number:ty) => {
        impl $trait<i64> for $number {
            type Output = Number;

            fn $method(self, integer: i64) -> Number {
                let other = self.integer(integer);
                self.$method(other)
            }
        }

        impl $trait<$number> for i64 {
            type Output = Number;

            fn $method(self, number: $number) -> Number {
                number.integer(self).$method(number)
            }
        }
    };
}

operators! {
    Add add AddAssign add_assign try_add;
    Sub sub SubAssign sub_assign try_sub;
    Mul mul MulAssign mul_assign try_mul;
    Div div DivAssign div_assign try_div;
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        0 - self
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// It panics for two fields. An empty sum has no field to take its zero from. It is the exact zero of Q_2 with the most
/// digits, which alone can be combined with a number of any field.
impl core::iter::Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or_else(|| Field::of_empty_sums().round(&Scalar::zero()))
    }
}

impl<'a> core::iter::Sum<&'a Number> for Number {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.cloned().sum()
    }
}
