//! The p-adic logarithm and exponential, and Teichmüller lifts.
//!
//! The first two are isometries where their series converge best, so a result is as precise as its argument.

use num_traits::Inv;

use super::{Ball, Bounds};
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::ring::{Liftable, ResidueField, TruncatedRing, Unramified};

/// Z_p, or an unramified extension of it. Only the library can name this trait.
pub trait Absolute: TruncatedRing {}

impl<P: Prime, N: Precision<P>> Absolute for Zp<P, N> {}
impl<F: Liftable, N: Precision<F::Prime>> Absolute for Unramified<F, N> {}

/// For [`Qp`](crate::Qp) and [`Qq`](crate::Qq).
impl<R: Absolute> Ball<R> {
    const PRIME: u64 = R::Residue::CHARACTERISTIC;
    /// The least valuation at which the exponential converges.
    const RADIUS: i32 = if Self::PRIME == 2 { 2 } else { 1 };

    /// q − 1, for q residues.
    fn group_order() -> Self {
        Self::ONE.shifted(R::Residue::DEGREE as i32) - Self::ONE
    }

    /// The power q − 1 = (p − 1)·(1 + p + p² + …).
    fn to_group_order(self) -> Self {
        let factor = self.pow_unsigned(Self::PRIME - 1);
        (1..R::Residue::DEGREE).fold(factor, |power, _| power.pow_unsigned(Self::PRIME) * factor)
    }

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
        if self.residue()? == ResidueField::ZERO {
            return Some(Self::ZERO);
        }
        // Newton's iteration on x^(q − 1) = 1.
        let (mut root, slope) = (self.point(), Self::group_order().inv());
        for _ in 0..R::DIGITS.next_power_of_two().ilog2() {
            root -= root * slope * (root.to_group_order() - Self::ONE);
        }
        Some(root)
    }

    /// The logarithm, on Iwasawa's branch: log p = 0.
    ///
    /// Its absolute precision is the relative precision of the argument.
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
        let unit =
            self.unit_part().ok_or(if self.is_exact_zero() { Error::OutOfDomain } else { Undecided::Domain.into() })?;
        // A power, or for p = 2 a sign, removes the root of unity.
        let power = unit.to_group_order();
        let near_one = if Self::PRIME == 2 && (power + Self::ONE).floor() >= 2 { -power } else { power };
        let (offset, digits) = ((Self::ONE - near_one).point(), unit.ceiling());
        let (mut sum, mut term) = (Self::ZERO, offset);
        for index in 1u64.. {
            if term.floor() - index.ilog(Self::PRIME) as i32 >= digits {
                break;
            }
            sum -= term / Self::from(index);
            term *= offset;
        }
        Ok((sum / Self::group_order()).with_precision(digits))
    }

    /// The exponential, for a valuation of at least 1, or 2 if p = 2.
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
        if self.floor() < Self::RADIUS {
            return Err(if self.is_nonzero() { Error::OutOfDomain } else { Undecided::Domain.into() });
        }
        // k! has fewer than k/(p − 1) factors p, which bounds the terms that matter.
        let growth = u128::from(Self::PRIME - 1) * self.floor() as u128 - 1;
        let terms = (u128::from(Self::PRIME - 1) * u128::from(R::DIGITS)).div_ceil(growth) as u64;
        // Horner's rule on one denominator needs a single inversion.
        let (mut numerator, mut denominator) = (Self::ONE, Self::ONE);
        for index in (1..=terms).rev() {
            denominator *= Self::from(index);
            numerator = numerator * self.point() + denominator;
        }
        Ok((numerator * denominator.inv()).with_precision(self.ceiling()))
    }
}
