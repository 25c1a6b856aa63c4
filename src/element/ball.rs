//! The representation of a ball, and the constructors that keep it normal.

use crate::ring::TruncatedRing;

/// The largest size of a valuation.
pub(crate) const MAX_VALUATION: i32 = 1 << 24;
/// The valuation and the precision of the exact zero. A few of these can be added safely.
pub(crate) const EXACT: i32 = 1 << 28;

/// The set π^v · unit + O(π^k), with at most N digits in the unit; or the exact zero.
///
/// [`Qp`](crate::Qp) and the series fields are aliases of this type, and
/// [`CdvrElement`](crate::CdvrElement) has its methods. The result of an operator contains the
/// result for every choice of points in the operands. No operation panics, and all take variable time.
///
/// - `==` asks whether two balls are the same set. [`overlaps`](crate::CdvrElement::overlaps) asks
///   whether they could stand for the same number.
/// - `is_zero` holds for the exact zero alone. A ball O(π^k), which `x - x` gives, is an inexact
///   zero: its [`valuation`](crate::CdvrElement::valuation) is `None`.
/// - Dividing by a ball that contains zero gives the whole field, which
///   [`is_unknown`](Self::is_unknown) and spreads like a NaN. `checked_div` returns `None` instead.
/// - Valuations run from −2²⁴ to 2²⁴. Above, a result widens to O(π^(2²⁴)); below, to the whole field.
/// - `{}` prints as Sage does. `{:#}` prints a p-adic number as a fraction.
///
/// ```
/// use cdvr::prelude::*;
///
/// type K = Qp<P7, U4>;
/// let x = K::from(12) / K::from(49);
/// assert_eq!(format!("{x}"), "5*7^-2 + 7^-1 + O(7^2)");
/// assert_eq!(format!("{x:#}"), "12/7^2 + O(7^2)");
/// assert_eq!(x - x, K::big_o(2));
/// assert!((K::ONE / (x - x)).is_unknown());
/// ```
#[derive(Clone, Copy)]
pub struct Ball<R> {
    /// Its digits from `relative` on are arbitrary: clearing them would cost a division.
    pub(super) unit: R,
    /// With no significant digit, the absolute precision.
    pub(super) valuation: i32,
    pub(super) relative: u32,
}

impl<R: TruncatedRing> Ball<R> {
    /// The exact zero.
    pub const ZERO: Self = Self { unit: R::ZERO, valuation: EXACT, relative: 0 };
    /// 1 + O(π^N).
    pub const ONE: Self = Self { unit: R::ONE, valuation: 0, relative: R::DIGITS };
    pub(crate) const UNKNOWN: Self = Self { unit: R::ZERO, valuation: -EXACT, relative: 0 };

    /// Whether this is the whole field, as after a division by a ball that contains zero.
    pub fn is_unknown(&self) -> bool {
        self.valuation == -EXACT
    }

    #[inline]
    pub(super) fn inexact_zero(precision: i32) -> Self {
        if precision < -MAX_VALUATION {
            Self::UNKNOWN
        } else {
            Self { valuation: precision.min(MAX_VALUATION), ..Self::ZERO }
        }
    }

    /// From a `unit` of valuation zero.
    #[inline(always)]
    pub(super) fn normal(unit: R, valuation: i32, relative: u32) -> Self {
        let relative =
            if unit.known_digits() < R::digit_capacity() { relative.min(unit.known_digits()) } else { relative };
        if relative > 0 && valuation.unsigned_abs() <= MAX_VALUATION as u32 {
            Self { unit, valuation, relative }
        } else {
            Self::inexact_zero(valuation)
        }
    }

    /// π^`shift` · `value` + O(π^`precision`), where `value` is known modulo π^N at best.
    #[inline(always)]
    pub(super) fn scaled(value: R, shift: i32, precision: i32) -> Self {
        let (digits, zeros) = ((precision - shift).min(value.known_digits() as i32), value.valuation());
        if zeros as i32 >= digits {
            return Self::inexact_zero(shift + digits);
        }
        Self::normal(value.shift_down(zeros), shift + zeros as i32, digits as u32 - zeros)
    }

    #[inline]
    pub(super) fn capped(self, precision: i32) -> Self {
        if precision <= self.valuation {
            return Self::inexact_zero(precision);
        }
        match self.valuation {
            EXACT => Self::inexact_zero(precision),
            _ => Self { relative: self.relative.min(precision.abs_diff(self.valuation)), ..self },
        }
    }

    #[inline]
    pub(super) fn times_power(self, places: i32) -> Self {
        if self.valuation.abs() == EXACT {
            self
        } else {
            Self::normal(self.unit, self.valuation.saturating_add(places), self.relative)
        }
    }
}

impl<R: TruncatedRing> PartialEq for Ball<R> {
    fn eq(&self, other: &Self) -> bool {
        (self.valuation, self.relative) == (other.valuation, other.relative)
            && (self.relative == 0 || self.unit == other.unit || (self.unit - other.unit).valuation() >= self.relative)
    }
}

impl<R: TruncatedRing> Eq for Ball<R> {}
