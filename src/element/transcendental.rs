//! The p-adic logarithm and exponential.
//!
//! Both are isometries where their series converge best, so a result is as precise as its argument.

use num_traits::Inv;

use super::Bounds;
use crate::ring::power;
use crate::{CdvrElement, Error, Precision, Prime, Qp, Undecided};

impl<P: Prime, N: Precision<P>> Qp<P, N> {
    /// The least valuation at which the exponential converges.
    const RADIUS: i32 = if P::VALUE == 2 { 2 } else { 1 };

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
        let near_one = match P::VALUE {
            2 if (unit - Self::ONE).floor() < 2 => -unit,
            prime => power(unit, prime - 1, Self::ONE, |left, right| left * right),
        };
        let (offset, digits) = ((Self::ONE - near_one).point(), unit.ceiling());
        let (mut sum, mut term) = (Self::ZERO, offset);
        for index in 1u64.. {
            if term.floor() - index.ilog(P::VALUE) as i32 >= digits {
                break;
            }
            sum -= term / Self::from(index);
            term *= offset;
        }
        Ok((sum / Self::from(P::VALUE - 1)).with_precision(digits))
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
        let growth = u128::from(P::VALUE - 1) * self.floor() as u128 - 1;
        let terms = (u128::from(P::VALUE - 1) * u128::from(N::U32)).div_ceil(growth) as u64;
        // Horner's rule on one denominator needs a single inversion.
        let (mut numerator, mut denominator) = (Self::ONE, Self::ONE);
        for index in (1..=terms).rev() {
            denominator *= Self::from(index);
            numerator = numerator * self.point() + denominator;
        }
        Ok((numerator * denominator.inv()).with_precision(self.ceiling()))
    }
}
