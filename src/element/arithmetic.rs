//! The field operations on balls.

use core::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{CheckedDiv, Inv, Pow};

use super::{Ball, Bounds, EXACT};
use crate::ring::macros::{binary_forms, derived_operators};
use crate::ring::{TruncatedRing, power};

impl<R: TruncatedRing> Ball<R> {
    #[inline(always)]
    fn combine<const IS_SUM: bool>(self, other: Self) -> Self {
        let relative = self.relative.min(other.relative);
        if self.valuation != other.valuation || relative == 0 {
            // Only a copy is lent out, so that the common case keeps its operands in registers.
            return Self::combine_unaligned(&[self, other], if IS_SUM { Add::add } else { Sub::sub });
        }
        let unit = if IS_SUM { self.unit + other.unit } else { self.unit - other.unit };
        if unit.is_whole_unit() {
            return Self { unit, valuation: self.valuation, relative };
        }
        Self::scaled(unit, self.valuation, self.valuation + relative as i32)
    }

    /// A point of the ball divided by π^`shift`.
    #[inline(always)]
    pub(super) fn aligned(&self, shift: i32) -> R {
        if self.relative == 0 { R::ZERO } else { self.unit.shift_up((self.valuation - shift) as u32) }
    }

    #[inline]
    fn combine_unaligned([left, right]: &[Self; 2], operation: fn(R, R) -> R) -> Self {
        let (shift, precision) = (left.valuation.min(right.valuation), left.ceiling().min(right.ceiling()));
        if precision <= shift {
            return if shift == EXACT { Self::ZERO } else { Self::inexact_zero(precision) };
        }
        // The operand of lower valuation decides the first digit, so the result is a unit.
        Self::normal(operation(left.aligned(shift), right.aligned(shift)), shift, (precision - shift) as u32)
    }
}

impl<R: TruncatedRing> Add for Ball<R> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine::<true>(other)
    }
}

impl<R: TruncatedRing> Sub for Ball<R> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine::<false>(other)
    }
}

impl<R: TruncatedRing> Neg for Ball<R> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { unit: -self.unit, ..self }
    }
}

impl<R: TruncatedRing> Mul for Ball<R> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (valuation, relative) = (self.valuation + other.valuation, self.relative.min(other.relative));
        if relative > 0 {
            Self::normal(self.unit.product_within(&other.unit, relative), valuation, relative)
        } else if self.is_unknown() || other.is_unknown() {
            Self::UNKNOWN
        } else if self.is_exact_zero() || other.is_exact_zero() {
            Self::ZERO
        } else {
            Self::inexact_zero(valuation)
        }
    }
}

impl<R: TruncatedRing> Inv for Ball<R> {
    type Output = Self;

    #[inline]
    fn inv(self) -> Self {
        if self.relative == 0 {
            Self::UNKNOWN
        } else {
            Self::normal(self.unit.inverse_within(self.relative), -self.valuation, self.relative)
        }
    }
}

impl<R: TruncatedRing> Div for Ball<R> {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        self.mul(other.inv())
    }
}

impl<R: TruncatedRing> CheckedDiv for Ball<R> {
    fn checked_div(&self, other: &Self) -> Option<Self> {
        Some(*self / *other).filter(|quotient| !quotient.is_unknown())
    }
}

impl<R: TruncatedRing> Pow<i32> for Ball<R> {
    type Output = Self;

    fn pow(self, exponent: i32) -> Self {
        power(
            if exponent < 0 { self.inv() } else { self },
            exponent.unsigned_abs().into(),
            num_traits::One::one(),
            |left, right| left * right,
        )
    }
}

impl<R: TruncatedRing> Pow<i32> for &Ball<R> {
    type Output = Ball<R>;

    fn pow(self, exponent: i32) -> Ball<R> {
        (*self).pow(exponent)
    }
}

derived_operators!([R: TruncatedRing] Ball<R>, one: Self::normal(R::unity(), 0, R::digit_capacity()));
binary_forms!([R: TruncatedRing] Ball<R>, Div div DivAssign div_assign);

/// The operators on references, as one bound. Rust does not pass a bound on `&K` on from one on `K`, so generic code
/// has to state it.
///
/// ```
/// use cdvr::RefOps;
/// use cdvr::prelude::*;
///
/// fn dot<K: CdvrElement>(left: &[K], right: &[K]) -> K
/// where
///     for<'a> &'a K: RefOps<K>,
/// {
///     left.iter().zip(right).map(|(x, y)| x * y).sum()
/// }
/// let vector = [1, 2].map(Qp::<P7, U20>::from);
/// assert_eq!(dot::<Qp<P7, U20>>(&vector, &vector), 5.into());
/// ```
pub trait RefOps<K>:
    Sized
    + Neg<Output = K>
    + Add<Output = K>
    + Sub<Output = K>
    + Mul<Output = K>
    + Div<Output = K>
    + Add<K, Output = K>
    + Sub<K, Output = K>
    + Mul<K, Output = K>
    + Div<K, Output = K>
{
}

impl<R: TruncatedRing> RefOps<Ball<R>> for &Ball<R> {}

/// The bound under which generic code can write `x * 2`. Every field has it.
///
/// ```
/// use cdvr::IntegerOps;
/// use cdvr::prelude::*;
///
/// fn affine<K: IntegerOps>(x: K) -> K {
///     x * 2 + 1
/// }
/// assert_eq!(affine(Qp::<P7, U20>::from(2)), 5.into());
/// ```
pub trait IntegerOps:
    super::CdvrElement
    + Add<i64, Output = Self>
    + Sub<i64, Output = Self>
    + Mul<i64, Output = Self>
    + Div<i64, Output = Self>
{
}

impl<R: TruncatedRing> IntegerOps for Ball<R> {}

/// One type of integer alone, so that a literal needs no suffix.
macro_rules! with_integers {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident;)*) => {$(
        impl<R: TruncatedRing> $trait<i64> for Ball<R> {
            type Output = Self;

            fn $method(self, integer: i64) -> Self {
                self.$method(Self::from(integer))
            }
        }

        impl<R: TruncatedRing> $trait<Ball<R>> for i64 {
            type Output = Ball<R>;

            fn $method(self, ball: Ball<R>) -> Ball<R> {
                Ball::<R>::from(self).$method(ball)
            }
        }

        impl<R: TruncatedRing> core::ops::$assign_trait<i64> for Ball<R> {
            fn $assign(&mut self, integer: i64) {
                *self = $trait::$method(*self, integer);
            }
        }
    )*};
}

with_integers! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
}

impl<R: TruncatedRing> Ball<R> {
    /// A power with an unsigned exponent.
    #[must_use]
    pub fn pow_unsigned(self, exponent: u64) -> Self {
        self.pow_words(&[exponent])
    }

    /// A power whose exponent has these 64-bit words, the lowest first, as `BigUint::to_u64_digits` gives them.
    #[must_use]
    pub fn pow_words(self, exponent: &[u64]) -> Self {
        let bits = exponent.iter().rev().flat_map(|word| (0..64).rev().map(move |bit| word >> bit & 1 == 1));
        let step = |power: Self, is_set| if is_set { power * power * self } else { power * power };
        bits.skip_while(|is_set| !is_set).fold(num_traits::One::one(), step)
    }
}
