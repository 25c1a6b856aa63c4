//! The digits of a ball, in the form in which single values are quickest.

use core::ops::{Add, Mul, Neg, Sub};

use crate::TruncatedRing;

/// A value of the ring: as it is or, where the ring offers that, in halves that take the same words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Significand<R>(R);

impl<R: TruncatedRing> Significand<R> {
    pub(super) const ZERO: Self = Self(R::ZERO);
    pub(super) const ONE: Self = Self(if let Some(form) = R::IN_HALVES { form.one } else { R::ONE });

    #[inline(always)]
    pub(super) fn new(value: R) -> Self {
        Self(match R::IN_HALVES {
            Some(form) => form.write(form.halves.split(form.read(&value))),
            None => value,
        })
    }

    #[inline(always)]
    pub(super) fn value(&self) -> R {
        match R::IN_HALVES {
            Some(form) => form.write(form.halves.join(form.read(&self.0))),
            None => self.0,
        }
    }

    /// A ring that has halves drops no digit, whatever its words hold.
    #[inline(always)]
    pub(super) fn known_digits(&self) -> u32 {
        self.0.known_digits()
    }

    #[inline(always)]
    pub(super) fn is_whole_unit(&self) -> bool {
        match R::IN_HALVES {
            Some(form) => form.halves.is_unit(form.read(&self.0)),
            None => self.0.is_whole_unit(),
        }
    }

    #[inline(always)]
    pub(super) fn valuation(&self) -> u32 {
        match R::IN_HALVES {
            Some(form) => form.halves.valuation(form.read(&self.0)),
            None => self.0.valuation(),
        }
    }

    #[inline(always)]
    pub(super) fn shift_up(&self, places: u32) -> Self {
        Self(match R::IN_HALVES {
            Some(form) => form.write(form.halves.shift_up(form.read(&self.0), places)),
            None => self.0.shift_up(places),
        })
    }

    #[inline(always)]
    pub(super) fn shift_down(&self, places: u32) -> Self {
        Self(match R::IN_HALVES {
            Some(form) => form.write(form.halves.shift_down(form.read(&self.0), places)),
            None => self.0.shift_down(places),
        })
    }

    #[inline(always)]
    pub(super) fn invert_unit(&self) -> Self {
        Self(match R::IN_HALVES {
            Some(form) => form.write(form.halves.invert(form.read(&self.0))),
            None => self.0.invert_unit(),
        })
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident: $on_pairs:ident or $plain:ident,)*) => {$(
        impl<R: TruncatedRing> $operator for Significand<R> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(match R::IN_HALVES {
                    Some(form) => form.write(form.halves.$on_pairs(form.read(&self.0), form.read(&other.0))),
                    None => self.0.$plain(other.0),
                })
            }
        }
    )*};
}

operators! {
    Add add: add or sum_vartime,
    Sub sub: subtract or difference_vartime,
    Mul mul: multiply or product_vartime,
}

impl<R: TruncatedRing> Neg for Significand<R> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        if R::IN_HALVES.is_some() { Self::ZERO - self } else { Self(-self.0) }
    }
}
