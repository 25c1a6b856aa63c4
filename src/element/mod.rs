//! Numbers with a precision.

pub(crate) mod arithmetic;
mod ball;
#[cfg(feature = "alloc")]
pub(crate) mod bigint;
mod convert;
mod display;
pub(crate) mod entry;
mod extension;
pub(crate) mod frobenius;
#[cfg(feature = "num-bigint")]
mod interop;
pub(crate) mod newton;
pub(crate) mod padic;
mod radical;
pub(crate) mod transcendental;

use core::fmt::{Debug, Display};
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{CheckedDiv, FromPrimitive, Inv, MulAdd, One, Pow, Zero};
use rand_core::Rng;

use crate::ring::large::LargeZp;
use crate::ring::zp::Zp;
use crate::ring::{BinarySeries, Fp, Ramified, RationalSeries, Series, TruncatedRing, Unramified};
pub use ball::Ball;
pub(crate) use ball::{EXACT, MAX_VALUATION};

/// A p-adic number with up to `N` significant digits.
pub type Qp<P, N> = Ball<Zp<P, N>>;
/// The same for a prime over 2^64, which [`large_prime!`](crate::large_prime) declares.
pub type LargeQp<P, N> = Ball<LargeZp<P, N>>;

/// A number of the unramified extension of Q_p whose residues are `F`, such as [`F9`](crate::fields::F9), with up
/// to `N` significant digits.
///
/// ```
/// use cdvr::prelude::*;
///
/// let i = Qq::<F9, U20>::from(-1).sqrt()?;
/// assert!(i.frobenius().overlaps(&-i) && i.norm().overlaps(&Qp::ONE));
/// # Ok::<(), cdvr::Error>(())
/// ```
pub type Qq<F, N> = Ball<Unramified<F, N>>;
/// A number of the totally ramified extension of Q_p that [`eisenstein!`](crate::eisenstein) declared as `E`, with
/// up to `N` significant powers of π.
pub type Qpi<E, N> = Ball<Ramified<E, N>>;
/// A Laurent series over F_p with up to `N` significant terms.
pub type Fpt<P, N> = Ball<Series<Fp<P>, N>>;
/// A Laurent series over a finite field, such as [`F9`](crate::fields::F9), with up to `N` terms.
pub type Fqt<F, N> = Ball<Series<F, N>>;
/// A Laurent series over F_2 with up to `N` significant terms, one bit each.
pub type F2t<N> = Ball<BinarySeries<N>>;
/// A Laurent series over Q with up to `N` significant terms, on integers of `W` bits.
pub type Qt<N, W> = Ball<RationalSeries<N, W>>;

/// The field in which the digits of `K` lie.
pub type Residue<K> = <<K as CdvrElement>::Ring as TruncatedRing>::Residue;

mod sealed {
    pub trait Sealed {}

    impl<R: crate::ring::TruncatedRing> Sealed for super::Ball<R> {}
}

/// Stands for `FromStr` where there is an allocator, and for nothing where there is none.
#[cfg(feature = "alloc")]
pub trait Readable: core::str::FromStr<Err = crate::error::parse::ParseError> {}
#[cfg(not(feature = "alloc"))]
pub trait Readable {}

impl<R: TruncatedRing> Readable for Ball<R> {}

/// An element of a complete discretely valued field, known to a finite precision.
///
/// Every algorithm is written over this trait. It is implemented by [`Ball`] alone, whose
/// documentation says what the operators mean; a new field is a new [`TruncatedRing`].
///
/// ```
/// use cdvr::prelude::*;
///
/// fn geometric_series<K: CdvrElement>() -> K {
///     K::ONE / (K::ONE - K::uniformizer())
/// }
/// assert_eq!(geometric_series::<Qp<P5, U3>>().to_string(), "1 + 5 + 5^2 + O(5^3)");
/// assert_eq!(geometric_series::<F2t<U3>>().to_string(), "1 + t + t^2 + O(t^3)");
/// ```
pub trait CdvrElement:
    sealed::Sealed
    + Readable
    + Copy
    + Eq
    + Default
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + From<Ball<<Self as CdvrElement>::Ring>>
    + Into<Ball<<Self as CdvrElement>::Ring>>
    + From<i32>
    + From<i64>
    + From<u32>
    + From<u64>
    + From<usize>
    + FromPrimitive
    + Zero
    + One
    + Sum
    + Product
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + Inv<Output = Self>
    + Pow<i32, Output = Self>
    + MulAdd<Output = Self>
    + CheckedDiv
{
    /// The ring that holds the significant digits.
    type Ring: TruncatedRing;
    /// The most significant digits that a value has: the N of the type.
    const DIGITS: u32 = <Self::Ring as TruncatedRing>::DIGITS;
    /// The exact zero.
    const ZERO: Self;
    /// 1 + O(π^N).
    const ONE: Self;

    /// π^`shift` · `digits` + O(π^`precision`), cut to N significant digits.
    fn from_parts(shift: i32, digits: Self::Ring, precision: i32) -> Self {
        Ball::scaled(digits, shift.clamp(-EXACT, 2 * MAX_VALUATION), precision.clamp(-EXACT, EXACT)).into()
    }

    /// The inexact zero O(π^`precision`).
    fn big_o(precision: i32) -> Self {
        Ball::inexact_zero(precision).into()
    }

    /// π, which is p or t.
    fn uniformizer() -> Self {
        Self::one().shifted(1)
    }

    /// The fraction, or `None` if its denominator is zero in the field.
    fn from_fraction(numerator: i64, denominator: i64) -> Option<Self> {
        Self::from(numerator).checked_div(&Self::from(denominator))
    }

    /// The number whose digit at π⁰ is `residue` and whose other digits are zero.
    fn from_residue(residue: Residue<Self>) -> Self {
        if residue == crate::ring::ResidueField::ZERO {
            return Self::ZERO;
        }
        Self::from_parts(0, Self::Ring::from_residue(residue), EXACT)
    }

    /// A Haar-random integer of the field, known to O(π^N). Over Q the terms are small integers.
    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_parts(0, Self::Ring::random(rng), EXACT)
    }

    /// The valuation, or `None` if no nonzero digit is known.
    #[inline]
    fn valuation(&self) -> Option<i32> {
        self.is_nonzero().then(|| self.floor())
    }

    /// The k of O(π^k), or `None` for the exact zero.
    #[inline]
    fn absolute_precision(&self) -> Option<i32> {
        (!self.is_exact_zero()).then(|| self.ceiling())
    }

    /// The number of significant digits.
    #[inline]
    fn relative_precision(&self) -> u32 {
        self.ball().relative
    }

    /// The number divided by π^valuation, or `None` if no nonzero digit is known.
    fn unit_part(&self) -> Option<Self> {
        self.valuation().map(|valuation| self.shifted(-valuation))
    }

    /// The significant digits, from that of π^valuation up.
    fn digits(&self) -> impl Iterator<Item = Residue<Self>> {
        let unit = self.ball().unit;
        (0..self.relative_precision()).map(move |place| unit.digit(place))
    }

    /// The class modulo π, or `None` if the number is not integral or that digit is unknown.
    fn residue(&self) -> Option<Residue<Self>> {
        match self.floor() {
            0 if self.is_nonzero() => Some(self.ball().unit.digit(0)),
            floor => (floor > 0).then_some(crate::ring::ResidueField::ZERO),
        }
    }

    /// The known digits as an element of the ring, or `None` if the number may not be integral.
    fn lift(&self) -> Option<Self::Ring> {
        (self.floor() >= 0).then(|| self.centre().at_scale(0))
    }

    /// The number whose unknown digits are all zero, at full precision.
    #[must_use]
    fn centre(&self) -> Self {
        let ball = self.ball();
        if self.is_nonzero() {
            Self::from_parts(ball.valuation, ball.unit.truncate(ball.relative), EXACT)
        } else {
            Self::ZERO
        }
    }

    /// The number plus O(π^`precision`).
    #[must_use]
    #[inline]
    fn with_precision(&self, precision: i32) -> Self {
        self.ball().capped(precision).into()
    }

    /// The product by π^`places`, which loses nothing.
    #[must_use]
    #[inline]
    fn shifted(&self, places: i32) -> Self {
        self.ball().times_power(places).into()
    }

    /// A square root: the one with the smaller digit where the two first differ.
    ///
    /// # Errors
    /// As [`nth_root`](Self::nth_root).
    fn sqrt(&self) -> Result<Self, crate::error::Error> {
        self.nth_root(2)
    }

    /// A root of xⁿ = `self`. [`roots`](crate::roots) gives all of them.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// assert_eq!(Qp::<P7, U3>::from(2).sqrt()?.to_string(), "3 + 7 + 2*7^2 + O(7^3)");
    /// assert_eq!(Qp::<P7, U3>::from(2).nth_root(3), Err(cdvr::Error::NoRoot));
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NoRoot`; `Precision` if only some points of the ball have a root, as when the field's
    /// characteristic divides n; `OutOfDomain` for n = 0, and `TooLarge` for n over 8192.
    fn nth_root(&self, n: u32) -> Result<Self, crate::error::Error> {
        radical::nth_root(*self, n)
    }

    /// Whether the two balls have a point in common: Sage's `==`.
    fn overlaps(&self, other: &Self) -> bool {
        !(*self - *other).is_nonzero()
    }

    /// Whether the whole of `other` lies in this ball.
    fn contains(&self, other: &Self) -> bool {
        self.ceiling() <= other.ceiling() && self.overlaps(other)
    }
}

impl<R: TruncatedRing> CdvrElement for Ball<R> {
    type Ring = R;
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
}

/// The view of a ball that the algorithms take: bounds as plain integers, [`EXACT`] for infinity.
pub(crate) trait Bounds: CdvrElement {
    /// The most significant digits that a value has.
    #[inline(always)]
    fn capacity() -> u32 {
        Self::Ring::digit_capacity()
    }

    #[inline(always)]
    fn ball(&self) -> Ball<Self::Ring> {
        (*self).into()
    }

    /// No point of the ball has a lower valuation.
    #[inline(always)]
    fn floor(&self) -> i32 {
        self.ball().valuation
    }

    /// The absolute precision.
    #[inline(always)]
    fn ceiling(&self) -> i32 {
        self.ball().valuation + self.ball().relative as i32
    }

    /// Whether zero lies outside the ball.
    #[inline(always)]
    fn is_nonzero(&self) -> bool {
        self.ball().relative > 0
    }

    #[inline(always)]
    fn is_exact_zero(&self) -> bool {
        self.ball().valuation == EXACT
    }

    /// A point of the ball divided by π^`shift`, for a shift of at most `floor()`.
    #[inline(always)]
    fn at_scale(&self, shift: i32) -> Self::Ring {
        if self.is_nonzero() { self.ball().aligned(shift) } else { Self::Ring::ZERO }
    }

    /// Some point of the ball, at full precision: cheaper than `centre`, but not canonical.
    #[inline]
    fn point(&self) -> Self {
        let ball = self.ball();
        match ball.relative {
            0 => Self::ZERO,
            _ if ball.unit.known_digits() < Self::capacity() => self.centre(),
            _ => Ball { relative: Self::capacity(), ..ball }.into(),
        }
    }
}

impl<K: CdvrElement> Bounds for K {}
