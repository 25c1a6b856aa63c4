//! The p-adic logarithm and exponential, and Teichmüller lifts.
//!
//! The first two are isometries where their series converge best, so a result is as precise as its argument.

use num_traits::{Inv, One};

use super::{Ball, Bounds};
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::ring::prime::Prime;
use crate::ring::residue::degree;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::ring::{
    Eisenstein, Liftable, Ramified, RamifiedPrecision, ResidueField, TruncatedRing, Uniformizer, Unramified,
};

use crate::thresholds::SPLIT_EXPONENTIAL_DIGITS;

/// Up to this prime, the binomial coefficients of a power p fit a word.
const LARGEST_RAISING_PRIME: u64 = 61;

/// Z_p, or the integers of one of its extensions. Only the library can name this trait.
pub trait Absolute: TruncatedRing {}

impl<P: Prime, N: Precision<P>> Absolute for Zp<P, N> {}
impl<F: Liftable, N: Precision<F::Prime>> Absolute for Unramified<F, N> {}
impl<E: Eisenstein, N: RamifiedPrecision<E>> Absolute for Ramified<E, N> {}

/// The fields of characteristic 0 with finitely many residues: [`Qp`](crate::Qp), [`Qq`](crate::Qq) and [`Qpi`](crate::Qpi).
/// Each method is described at its namesake on [`Ball`]. This trait is sealed.
///
/// ```
/// use cdvr::PadicElement;
/// use cdvr::prelude::*;
///
/// fn cube_root_near_one<K: PadicElement>(x: K) -> Result<K, cdvr::Error> {
///     (x.log()? / K::from(3)).exp()
/// }
/// assert!(cube_root_near_one(Qp::<P7, U20>::from(512))?.overlaps(&8.into()));
/// # Ok::<(), cdvr::Error>(())
/// ```
pub trait PadicElement: CdvrElement {
    /// The logarithm.
    fn log(&self) -> Result<Self, Error> {
        self.ball().padic_log().map(Self::from)
    }

    /// The exponential.
    fn exp(&self) -> Result<Self, Error> {
        self.ball().padic_exp().map(Self::from)
    }

    /// The Teichmüller lift.
    fn teichmuller(&self) -> Option<Self> {
        self.ball().padic_teichmuller().map(Self::from)
    }
}

impl<R: Absolute> PadicElement for Ball<R> {}

/// For [`Qp`](crate::Qp), [`Qq`](crate::Qq) and [`Qpi`](crate::Qpi).
impl<R: Absolute> Ball<R> {
    /// The root of unity with the same residue, at full precision; zero for a residue of zero.
    ///
    /// `None` if the number has no [`residue`](CdvrElement::residue).
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let root = Qp::<P5, U4>::from(2).teichmuller().unwrap();
    /// assert_eq!(root.to_string(), "2 + 5 + 2*5^2 + 5^3 + O(5^4)");
    /// ```
    pub fn teichmuller(&self) -> Option<Self> {
        self.padic_teichmuller()
    }

    /// The logarithm, on Iwasawa's branch: log p = 0.
    ///
    /// Its absolute precision is the relative precision of the argument. In a ramified field it may be less: the
    /// series has denominators there.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// assert_eq!(Qp::<P7, U4>::from(8).log()?.to_string(), "7 + 3*7^2 + 7^3 + O(7^4)");
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfDomain`] for the exact zero, and [`Error::Precision`] for an inexact one.
    pub fn log(&self) -> Result<Self, Error> {
        self.padic_log()
    }

    /// The exponential, for a valuation over that of p divided by p − 1: in Q_p at least 1, or 2 if p = 2.
    ///
    /// It has the absolute precision of the argument, up to N.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let x = Qp::<P7, U20>::from(8);
    /// assert_eq!(x.log()?.exp()?, x);
    /// # Ok::<(), cdvr::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfDomain`] where the series diverges, and [`Error::Precision`] where it may.
    pub fn exp(&self) -> Result<Self, Error> {
        self.padic_exp()
    }
}

/// The same for any ring that is p-adic, with a prime of one word. A working ring knows only at run time whether it is.
impl<R: TruncatedRing> Ball<R> {
    fn prime() -> u64 {
        R::Residue::characteristic()
    }

    /// The valuation of p.
    fn ramification() -> i32 {
        if let Uniformizer::Eisenstein { coefficients, .. } = R::uniformizer_kind() {
            coefficients.len() as i32
        } else {
            1
        }
    }

    /// The least valuation at which the exponential converges.
    fn radius() -> i32 {
        (Self::ramification() as u64 / (Self::prime() - 1)) as i32 + 1
    }

    /// q − 1, for q residues.
    fn group_order() -> Self {
        Self::from(Self::prime()).pow_unsigned(degree::<R::Residue>().into()) - Self::one()
    }

    /// The power q − 1 = (p − 1)·(1 + p + p² + …).
    fn to_group_order(self) -> Self {
        let factor = self.pow_unsigned(Self::prime() - 1);
        (1..degree::<R::Residue>()).fold(factor, |power, _| power.pow_unsigned(Self::prime()) * factor)
    }

    pub(crate) fn padic_teichmuller(&self) -> Option<Self> {
        if self.residue()? == ResidueField::ZERO {
            return Some(Self::ZERO);
        }
        // Newton's iteration on x^(q − 1) = 1.
        let slope = Self::group_order().inv();
        Some(super::newton::iterate(self.point(), &mut |root| root * slope * (root.to_group_order() - Self::one())))
    }

    pub(crate) fn padic_log(&self) -> Result<Self, Error> {
        let unit =
            self.unit_part().ok_or(if self.is_exact_zero() { Error::OutOfDomain } else { Undecided::Domain.into() })?;
        let of_unit = unit.log_of_unit();
        if Self::ramification() == 1 || self.floor() == 0 {
            return Ok(of_unit);
        }
        let of_uniformizer = (Self::one().shifted(Self::ramification()) / Self::from(Self::prime())).log_of_unit()
            / Self::from(Self::ramification());
        Ok(of_unit + Self::from(self.floor()) * of_uniformizer)
    }

    fn log_of_unit(self) -> Self {
        // A power, or for p = 2 a sign, removes the root of unity.
        let power = self.to_group_order();
        let near_one =
            if Self::prime() == 2 && (power + Self::one()).floor() > Self::ramification() { -power } else { power };
        // An error O(π^r) has a logarithm as large as the largest of its terms at the powers of p.
        let terms = (0..).map_while(|count| {
            Some(
                i64::try_from(Self::prime().checked_pow(count)?).ok()?.checked_mul(self.ceiling().into())?
                    - i64::from(count) * i64::from(Self::ramification()),
            )
        });
        let digits = terms.fold(self.ceiling().into(), i64::min) as i32;
        let (numerator, denominator) = (near_one - Self::one()).point().log_of_one_plus(digits);
        (numerator / (denominator * Self::group_order())).with_precision(digits)
    }

    /// log(1 + x) up to O(π^`digits`), as a numerator and a denominator.
    ///
    /// Each power p of 1 + x makes x smaller by p, and the series shorter. With k of them, at p products each, and 3·N/k
    /// products for the series, the least cost is at k² = 3·N/p.
    fn log_of_one_plus(mut self, mut digits: i32) -> (Self, Self) {
        let prime = Self::prime();
        let mut scale = Self::one();
        if prime <= LARGEST_RAISING_PRIME && self.is_nonzero() && self.floor() >= Self::radius() {
            let wanted = (3 * digits.max(0) as u64 / prime).isqrt() as i32;
            for _ in 0..(wanted - self.floor()) / Self::ramification() {
                self = self.raised_offset();
                scale *= Self::from(prime);
                digits += Self::ramification();
            }
        }

        // From its last term on, the series gains more between two powers of p than the next denominator takes.
        let is_past = |&index: &u64| {
            let size = index as i64 * i64::from(self.floor());
            let lost = Self::ramification() * (index.ilog(prime) as i32 + 1);
            size >= Self::ramification().into() && size - i64::from(lost) >= digits.into()
        };
        let terms = (1..).find(is_past).unwrap_or(0);
        // Horner's rule on one denominator needs no inversion.
        let mut numerator = Self::ZERO;
        let mut denominator = Self::one();
        for index in (1..terms).rev() {
            let index = Self::from(index);
            numerator = self * (denominator - index * numerator);
            denominator *= index;
        }
        (numerator, denominator * scale)
    }

    /// (1 + x)^p − 1, by a sum in which nothing cancels.
    fn raised_offset(self) -> Self {
        let prime = Self::prime();
        let mut binomial = 1;
        let mut sum = self;
        for step in 1..prime {
            binomial = (u128::from(binomial) * u128::from(prime + 1 - step) / u128::from(step)) as u64;
            sum = (sum + Self::from(binomial)) * self;
        }
        sum
    }

    pub(crate) fn padic_exp(&self) -> Result<Self, Error> {
        if self.floor() < Self::radius() {
            return Err(if self.is_nonzero() { Error::OutOfDomain } else { Undecided::Domain.into() });
        }
        let digits = R::digit_capacity();
        let mut rest = self.point();
        let mut factor = Self::one();
        let mut precision = self.ceiling();
        if Self::prime() <= LARGEST_RAISING_PRIME
            && Self::ramification() == 1
            && digits >= SPLIT_EXPONENTIAL_DIGITS as u32
        {
            // A guess with a few digits leaves a small argument, for the cost of one logarithm.
            let (numerator, denominator) = rest.exp_series(2 * digits.isqrt());
            factor = (numerator / denominator).point();
            let (numerator, denominator) = (factor - Self::one()).point().log_of_one_plus(digits as i32);
            rest -= numerator / denominator;
            precision = precision.min(rest.ceiling());
            rest = rest.point();
        }
        let (numerator, denominator) = rest.exp_series(digits);
        Ok((factor * numerator * denominator.inv()).with_precision(precision))
    }

    /// The exponential up to so many digits, as a numerator and a denominator.
    fn exp_series(self, digits: u32) -> (Self, Self) {
        // k! has fewer than k/(p − 1) factors p, which bounds the terms that matter.
        let growth = u128::from(Self::prime() - 1) * self.floor() as u128 - Self::ramification() as u128;
        let terms = (u128::from(Self::prime() - 1) * u128::from(digits)).div_ceil(growth) as u64;
        let mut numerator = Self::one();
        let mut denominator = Self::one();
        for index in (1..=terms).rev() {
            denominator *= Self::from(index);
            numerator = numerator * self + denominator;
        }
        (numerator, denominator)
    }
}
