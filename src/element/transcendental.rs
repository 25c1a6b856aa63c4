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
use crate::ring::{
    Eisenstein, Liftable, Ramified, RamifiedPrecision, ResidueField, TruncatedRing, Uniformizer, Unramified,
};

/// Z_p, or the integers of one of its extensions. Only the library can name this trait.
pub trait Absolute: TruncatedRing {}

impl<P: Prime, N: Precision<P>> Absolute for Zp<P, N> {}
impl<F: Liftable, N: Precision<F::Prime>> Absolute for Unramified<F, N> {}
impl<E: Eisenstein, N: RamifiedPrecision<E>> Absolute for Ramified<E, N> {}

/// For [`Qp`](crate::Qp), [`Qq`](crate::Qq) and [`Qpi`](crate::Qpi).
impl<R: Absolute> Ball<R> {
    const PRIME: u64 = R::Residue::CHARACTERISTIC;
    /// The valuation of p.
    const INDEX: i32 =
        if let Uniformizer::Eisenstein { coefficients, .. } = R::UNIFORMIZER { coefficients.len() as i32 } else { 1 };
    /// The least valuation at which the exponential converges.
    const RADIUS: i32 = (Self::INDEX as u64 / (Self::PRIME - 1)) as i32 + 1;

    /// q − 1, for q residues.
    fn group_order() -> Self {
        Self::from(Self::PRIME).pow_unsigned(R::Residue::DEGREE.into()) - Self::ONE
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
        let slope = Self::group_order().inv();
        Some(super::newton::iterate(self.point(), &mut |root| root * slope * (root.to_group_order() - Self::ONE)))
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
        let unit =
            self.unit_part().ok_or(if self.is_exact_zero() { Error::OutOfDomain } else { Undecided::Domain.into() })?;
        let of_unit = unit.log_of_unit();
        if Self::INDEX == 1 || self.floor() == 0 {
            return Ok(of_unit);
        }
        let of_uniformizer =
            (Self::ONE.shifted(Self::INDEX) / Self::from(Self::PRIME)).log_of_unit() / Self::from(Self::INDEX);
        Ok(of_unit + Self::from(self.floor()) * of_uniformizer)
    }

    fn log_of_unit(self) -> Self {
        // A power, or for p = 2 a sign, removes the root of unity.
        let power = self.to_group_order();
        let near_one = if Self::PRIME == 2 && (power + Self::ONE).floor() > Self::INDEX { -power } else { power };
        // An error O(π^r) has a logarithm as large as the largest of its terms at the powers of p.
        let terms = (0..).map_while(|count| {
            Some(
                i64::try_from(Self::PRIME.checked_pow(count)?).ok()?.checked_mul(self.ceiling().into())?
                    - i64::from(count) * i64::from(Self::INDEX),
            )
        });
        let (offset, digits) = ((Self::ONE - near_one).point(), terms.fold(self.ceiling().into(), i64::min) as i32);
        let (mut sum, mut term) = (Self::ZERO, offset);
        for index in 1u64.. {
            // From here on, the terms gain more between two powers of p than the next denominator takes.
            if term.floor() >= Self::INDEX
                && term.floor() - Self::INDEX * (index.ilog(Self::PRIME) as i32 + 1) >= digits
            {
                break;
            }
            sum -= term / Self::from(index);
            term *= offset;
        }
        (sum / Self::group_order()).with_precision(digits)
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
        if self.floor() < Self::RADIUS {
            return Err(if self.is_nonzero() { Error::OutOfDomain } else { Undecided::Domain.into() });
        }
        // k! has fewer than k/(p − 1) factors p, which bounds the terms that matter.
        let growth = u128::from(Self::PRIME - 1) * self.floor() as u128 - Self::INDEX as u128;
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
