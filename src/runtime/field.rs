//! A field and a precision, as a value.

use alloc::vec::Vec;
use core::fmt;
use std::sync::{Mutex, PoisonError};

use crypto_bigint::U1024;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::adaptive::input::numbers::BareField;
use crate::adaptive::jobs::engine::{Rings, Setting};
use crate::adaptive::jobs::{Job, Output};
use crate::adaptive::number::Number;
use crate::element::CdvrElement;
use crate::error::{Error, Limit};
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::options::Options;
use crate::ring::large::{parse_decimal, passes_miller_rabin};
use crate::ring::residue::fields::*;
use crate::ring::residue::is_irreducible;
use crate::ring::working::plan;
use crate::ring::{Extension, Uniformizer};
use crate::word::is_prime;

/// A field, and the significant digits that results in it are to have.
///
/// The constructors but [`padic`](Self::padic) are inline, so what they need is compiled only for the programs that call them.
#[derive(Clone, Copy)]
pub struct Field {
    pub(super) notation: Notation,
    pub(super) digits: u32,
    pub(super) rings: Rings,
}

/// The same words for as long as the program runs. Each list is kept once, however often it is asked for.
pub(super) fn interned<T: bytemuck::Pod>(list: &[T]) -> &'static [T] {
    static LISTS: Mutex<Vec<&[u64]>> = Mutex::new(Vec::new());
    let words: &[u64] = bytemuck::cast_slice(list);
    let mut lists = LISTS.lock().unwrap_or_else(PoisonError::into_inner);
    let known = lists.iter().copied().find(|&list| list == words);
    bytemuck::cast_slice(known.unwrap_or_else(|| {
        lists.push(words.to_vec().leak());
        lists[lists.len() - 1]
    }))
}

/// The prime of a finite field, and the low coefficients of the polynomial of `a`.
pub(super) fn finite_field(size: u64) -> Result<(u64, &'static [u64]), Error> {
    fn conway<E: Extension>() -> (u64, &'static [u64]) {
        (<E::Prime as crate::ring::prime::Prime>::VALUE, &E::POLYNOMIAL[..E::POLYNOMIAL.len() - 1])
    }
    let root =
        |degree: u32| if degree == 1 { size } else { (size as f64).powf(f64::from(degree).recip()).round() as u64 };
    let degree = (1..64)
        .find(|&degree| root(degree).checked_pow(degree) == Some(size) && is_prime(root(degree)))
        .ok_or(Error::NotPrime)?;
    Limit::ResidueDegree.check(degree as usize)?;
    let prime = root(degree);
    let ready = [
        conway::<Conway4>,
        conway::<Conway8>,
        conway::<Conway9>,
        conway::<Conway16>,
        conway::<Conway25>,
        conway::<Conway27>,
        conway::<Conway49>,
        conway::<Conway256>,
    ];
    if degree == 1 {
        return Ok((prime, &[]));
    }
    for field in ready {
        let (known_prime, polynomial) = field();
        if known_prime == prime && polynomial.len() == degree as usize {
            return Ok((prime, polynomial));
        }
    }
    // Otherwise the first irreducible one, of those with small coefficients.
    let base = prime.min(64);
    for number in 0..base.pow(degree) {
        let mut coefficients: Vec<u64> = (0..degree).map(|power| number / base.pow(power) % base).collect();
        coefficients.push(1);
        if is_irreducible(prime, &coefficients) {
            return Ok((prime, interned(&coefficients[..degree as usize])));
        }
    }
    Err(Error::OutOfDomain)
}

impl Field {
    pub(super) fn new(notation: Notation, digits: u32, rings: Rings) -> Result<Self, Error> {
        Self { notation, digits, rings }.with_digits(digits)
    }

    /// Q_p, with so many digits.
    ///
    /// # Errors
    /// [`Error::NotPrime`], [`Error::OutOfDomain`] for no digit, and [`Error::TooLarge`] if p^N has over 4608 bits.
    pub fn padic(prime: u64, digits: u32) -> Result<Self, Error> {
        let notation = Notation { uniformizer: Some(Uniformizer::Prime(prime)), ..Notation::RATIONAL };
        if is_prime(prime) { Self::new(notation, digits, Rings::padic()) } else { Err(Error::NotPrime) }
    }

    /// Q_p for a prime of up to 1024 bits, given in decimal. One over 2^64 is tested and not proved: it has to pass 32
    /// rounds of Miller and Rabin's test.
    ///
    /// # Errors
    /// As [`padic`](Self::padic), and [`Error::TooLarge`] for a longer prime. Over 2^64, p^N may have 9216 bits.
    #[inline]
    pub fn large_padic(prime: &str, digits: u32) -> Result<Self, Error> {
        let is_number = prime.bytes().all(|byte| byte.is_ascii_digit());
        let (words, used) =
            parse_decimal(prime).ok_or(if is_number { Error::TooLarge(Limit::PrimeBits) } else { Error::NotPrime })?;
        if used == 1 {
            return Self::padic(words[0], digits);
        }
        let mut rng = SplitMix64::seed_from_u64(words[0]);
        if !(0..32).all(|_| passes_miller_rabin::<{ U1024::LIMBS }>(&words, rng.next_u64().max(2))) {
            return Err(Error::NotPrime);
        }
        let notation =
            Notation { uniformizer: Some(Uniformizer::LargePrime(interned(&words[..used]))), ..Notation::RATIONAL };
        Self::new(notation, digits, Rings::with_giant(plan::large_prime))
    }

    /// The unramified extension of Q_p that has so many residues. See [`polynomial`](Self::polynomial) for its `a`.
    ///
    /// # Errors
    /// As [`padic`](Self::padic), with [`Error::NotPrime`] for no power of a prime, and [`Error::TooLarge`] for a degree over 16.
    #[inline]
    pub fn unramified(residues: u64, digits: u32) -> Result<Self, Error> {
        let (prime, minimal_polynomial) = finite_field(residues)?;
        let base = Self::padic(prime, digits)?;
        let rings =
            Rings::with_giant(if minimal_polynomial.is_empty() { plan::padic_with_reserve } else { plan::extension });
        Self::new(Notation { minimal_polynomial, ..base.notation }, digits, rings)
    }

    /// F_q((t)), with so many terms.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if q is no power of a prime, [`Error::OutOfDomain`] for no term, and [`Error::TooLarge`] for
    /// over 1024 or for a degree over 16.
    #[inline]
    pub fn series(residues: u64, terms: u32) -> Result<Self, Error> {
        let (characteristic, minimal_polynomial) = finite_field(residues)?;
        Self::new(
            Notation { characteristic, minimal_polynomial, ..Notation::PARAMETRIC },
            terms,
            Rings::with_giant(plan::series),
        )
    }

    /// Q((t)), with so many terms.
    ///
    /// # Errors
    /// [`Error::OutOfDomain`] for no term, and [`Error::TooLarge`] for over 64.
    #[inline]
    pub fn rational_series(terms: u32) -> Result<Self, Error> {
        Self::new(Notation::PARAMETRIC, terms, Rings::rational())
    }

    /// The field of a type. For a ring of your own, its algorithms are then compiled into the program.
    pub fn of<K: CdvrElement>() -> Self {
        Self { notation: Notation::of::<K>(), digits: K::DIGITS, rings: Rings::of::<K>() }
    }

    /// The same field with another number of digits.
    ///
    /// # Errors
    /// As for making it, and [`Error::OutOfDomain`] for a ring of your own.
    pub fn with_digits(&self, digits: u32) -> Result<Self, Error> {
        let kind = self.notation.kind();
        match kind.uniformizer {
            _ if digits == 0 || self.rings.is_own_type() => Err(Error::OutOfDomain),
            Uniformizer::Variable(_) if kind.prime == 0 => Limit::RationalTerms.check(digits as usize),
            Uniformizer::Variable(_) if kind.polynomial.len() > Limit::ResidueDegree.maximum() => {
                Err(Error::TooLarge(Limit::ResidueDegree))
            }
            Uniformizer::Variable(_) => Limit::SeriesTerms.check(digits as usize),
            Uniformizer::LargePrime(_) if digits <= kind.digits_within(plan::LARGE_PRIME_BITS) => Ok(()),
            Uniformizer::Eisenstein { .. } if self.rings.can_hold(self.notation, digits) => Ok(()),
            Uniformizer::Eisenstein { .. } => Err(Error::TooLarge(Limit::PrecisionBits)),
            _ if digits > kind.digits_within(Limit::PrecisionBits.maximum() as u32) => {
                Err(Error::TooLarge(Limit::PrecisionBits))
            }
            _ => Ok(()),
        }?;
        Ok(Self { digits, ..*self })
    }

    /// As [`with_digits`](Self::with_digits), up to the most that the rings hold. A type may have more terms than the
    /// constructors take, and its numbers are stored with them.
    #[cfg(feature = "serde")]
    pub(super) fn with_digits_of_a_type(&self, digits: u32) -> Result<Self, Error> {
        if self.rings.can_hold(self.notation, digits) { Ok(Self { digits, ..*self }) } else { self.with_digits(digits) }
    }

    /// The coefficients modulo p of the polynomial of `a` below its leading 1, the constant one first; none if there is no `a`.
    ///
    /// It is Conway's polynomial for the [ready-made fields](crate::fields), and otherwise the first irreducible one
    /// when the coefficients, each below 64, are read as the digits of a number.
    pub fn polynomial(&self) -> &[u64] {
        self.notation.minimal_polynomial
    }

    /// The bits of the widest working ring that exact input may use under these options; `None` for a ring of your own.
    pub fn widest_ring(&self, options: Options<'_>) -> Option<u32> {
        self.rings.ladder(self.notation, self.digits, true, options.widest_bits).widest_bits()
    }

    /// The N of the field.
    pub fn digits(&self) -> u32 {
        self.digits
    }

    /// Does a job that brings its own numbers.
    pub(super) fn run<J: Job<Input = BareField>>(
        &self,
        job: &J,
        options: Options<'_>,
    ) -> Result<Output<J, Number>, Error> {
        self.setting(false).run(job, &BareField(self.notation), options)
    }

    pub(super) fn check_same(&self, other: &Self) -> Result<(), Error> {
        if self.notation == other.notation { Ok(()) } else { Err(Error::MixedFields) }
    }

    pub(super) fn check_numbers(&self, numbers: &[Number]) -> Result<(), Error> {
        if numbers.iter().all(|number| number.notation() == self.notation) { Ok(()) } else { Err(Error::MixedFields) }
    }

    /// Numbers of this field, as a text would have given them.
    pub(super) fn scalars(&self, numbers: &[Number]) -> Result<Vec<Scalar>, Error> {
        self.check_numbers(numbers)?;
        Ok(numbers.iter().map(Number::scalar).collect())
    }

    pub(super) fn setting(&self, is_exact: bool) -> Setting {
        Setting { rings: self.rings, digits: self.digits, is_exact }
    }
}

/// Two fields are equal if they have the same numbers and the same N.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.notation == other.notation && self.digits == other.digits
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").field("notation", &self.notation).field("digits", &self.digits).finish_non_exhaustive()
    }
}
