//! A field and a precision, as a value.

use core::fmt;
use core::marker::PhantomData;

use typenum::U64;

use crate::adaptive::engine::On;
use crate::adaptive::ladder::{Ladder, Rung};
use crate::element::{Ball, CdvrElement};
use crate::error::{Error, Limit};
use crate::exact::notation::Notation;
use crate::ring::working::{Digit, Working, digits_within};
use crate::ring::{Series, TruncatedRing, Uniformizer};
use crate::word::is_prime;

/// A field, and the significant digits that results in it are to have.
#[derive(Clone, Copy)]
pub struct Field {
    pub(super) notation: Notation,
    pub(super) digits: u32,
    /// Q_p has the working rings instead.
    only_rung: Option<Rung>,
}

fn check(prime: u64, digits: u32) -> Result<(), Error> {
    match (is_prime(prime), digits) {
        (false, _) => Err(Error::NotPrime),
        (_, 0) => Err(Error::OutOfDomain),
        _ => Ok(()),
    }
}

impl Field {
    /// Q_p, with so many digits.
    ///
    /// # Errors
    /// [`Error::NotPrime`], [`Error::OutOfDomain`] for no digit, and [`Error::TooLarge`] if p^N has over 4608 bits.
    pub fn padic(prime: u64, digits: u32) -> Result<Self, Error> {
        check(prime, digits)?;
        if digits > digits_within(prime, Limit::PrecisionBits.maximum() as u32) {
            return Err(Error::TooLarge(Limit::PrecisionBits));
        }
        let notation = Notation { uniformizer: Some(Uniformizer::Prime(prime)), ..Notation::RATIONAL };
        Ok(Self { notation, digits, only_rung: None })
    }

    /// F_p((t)), with so many terms.
    ///
    /// # Errors
    /// [`Error::NotPrime`], [`Error::OutOfDomain`] for no term, and [`Error::TooLarge`] for over 64.
    // Being inline, it is compiled only for the programs that call it.
    #[inline]
    pub fn series(prime: u64, terms: u32) -> Result<Self, Error> {
        check(prime, terms).and(Limit::SeriesTerms.check(terms as usize))?;
        let notation =
            Notation { uniformizer: Some(Uniformizer::Variable("t")), characteristic: prime, ..Notation::RATIONAL };
        let scope = Working::<crypto_bigint::U128, 128>::scope;
        let rung = Rung { engine: &On::<Ball<Series<Digit, U64>>>(PhantomData), bits: 0, scope: Some(scope) };
        Ok(Self { notation, digits: terms, only_rung: Some(rung) })
    }

    /// The field of a type, whose algorithms are then compiled into the program.
    pub fn of<K: CdvrElement>() -> Self {
        let only_rung = if const { K::Ring::INTEGERS.is_some() } {
            None
        } else {
            Some(Rung { engine: &On::<K>(PhantomData), bits: 0, scope: None })
        };
        Self { notation: Notation::of::<K>(), digits: K::DIGITS, only_rung }
    }

    /// The same field with another number of digits.
    ///
    /// # Errors
    /// As for making it.
    pub fn with_digits(&self, digits: u32) -> Result<Self, Error> {
        Self::padic(self.notation.prime().ok_or(Error::OutOfDomain)?, digits)
    }

    pub(super) fn ladder(&self, is_exact: bool, widest_bits: u32) -> Ladder {
        let prime = self.notation.prime().unwrap_or(self.notation.characteristic);
        match self.only_rung {
            Some(rung) => Ladder::single(rung, prime, self.digits),
            None => Ladder::padic(prime, self.digits, is_exact, widest_bits),
        }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").field("notation", &self.notation).field("digits", &self.digits).finish_non_exhaustive()
    }
}
