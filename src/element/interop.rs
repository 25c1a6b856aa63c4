//! Conversions to and from `num-bigint` and `num-rational`.

use num_bigint::{BigInt, BigUint};

use super::Ball;
use crate::element::bigint::{ball_from_integer, ring_from_integer};
use crate::kernel::Limbs;
use crate::ring::TruncatedRing;
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::word::from_words;

impl<R: TruncatedRing> From<&BigInt> for Ball<R> {
    fn from(integer: &BigInt) -> Self {
        ball_from_integer(integer)
    }
}

impl<P: Prime, N: Precision<P>> From<&BigInt> for Zp<P, N> {
    fn from(integer: &BigInt) -> Self {
        ring_from_integer(integer)
    }
}

impl<P: Prime, N: Precision<P>> From<Zp<P, N>> for BigUint {
    /// The representative from 0 to p^N − 1.
    fn from(class: Zp<P, N>) -> Self {
        from_words(class.integer().words())
    }
}

#[cfg(feature = "num-rational")]
mod rational {
    use num_rational::BigRational;
    use num_traits::{CheckedDiv, Pow, Zero};

    use super::*;
    use crate::element::Bounds;
    use crate::element::Qp;
    use crate::error::Error;

    impl<R: TruncatedRing> TryFrom<&BigRational> for Ball<R> {
        type Error = Error;

        /// Fails with [`Error::OutOfDomain`] if the denominator is zero in the field.
        fn try_from(fraction: &BigRational) -> Result<Self, Error> {
            Self::from(fraction.numer()).checked_div(&Self::from(fraction.denom())).ok_or(Error::OutOfDomain)
        }
    }

    impl<P: Prime, N: Precision<P>> Qp<P, N> {
        /// The sum of the known digits.
        pub fn to_big_rational(&self) -> BigRational {
            if !self.is_nonzero() {
                return BigRational::zero();
            }
            self.scale() * BigInt::from(BigUint::from(self.unit.truncate(self.relative)))
        }

        /// As [`rational_reconstruction`](Self::rational_reconstruction), for terms of any size.
        pub fn big_rational_reconstruction(&self) -> Option<BigRational> {
            if !self.is_nonzero() {
                return (self.floor() > 0).then(BigRational::zero);
            }
            let (is_negative, numerator, denominator) = self.reconstruct_unit()?;
            let size = self.scale()
                * BigRational::new(from_words(numerator.words()).into(), from_words(denominator.words()).into());
            Some(if is_negative { -size } else { size })
        }

        fn scale(&self) -> BigRational {
            Pow::pow(BigRational::from(BigInt::from(P::VALUE)), self.valuation)
        }
    }
}
