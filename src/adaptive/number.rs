//! A ball whose field is known only at run time.

use alloc::format;
use alloc::string::String;
use core::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::element::entry::Entry;
use crate::element::{Bounds, CdvrElement, EXACT, MAX_VALUATION};
use crate::exact::scalar::Scalar;
use crate::ring::notation::write_power;
use crate::ring::{TruncatedRing, Uniformizer};
use crate::word::{from_words, to_words};

/// A result in a field that was chosen at run time. It prints as a [`Ball`](crate::Ball) does, and has no arithmetic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    valuation: i32,
    relative: u32,
    is_one: bool,
    digits: Digits,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Digits {
    /// The unit is below p^relative.
    Padic {
        prime: u64,
        unit: BigUint,
    },
    Text {
        text: String,
        characteristic: u64,
    },
}

impl Number {
    pub(crate) fn of<K: CdvrElement>(ball: &K) -> Self {
        let (valuation, relative, is_one) = (ball.floor(), ball.relative_precision(), *ball == K::one());
        let (Some(integers), Uniformizer::Prime(prime)) = (K::Ring::INTEGERS, K::Ring::uniformizer_kind()) else {
            let digits = Digits::Text { text: format!("{ball:#}"), characteristic: K::characteristic_of(None) };
            return Self { valuation, relative, is_one, digits };
        };
        let mut unit = BigUint::ZERO;
        (integers.read)(&ball.at_scale(valuation), &mut |words| unit = from_words(words));
        if relative < K::capacity() {
            unit %= BigUint::from(prime).pow(relative);
        }
        Self { valuation, relative, is_one, digits: Digits::Padic { prime, unit } }
    }

    /// The same p-adic ball, in a type for the same prime.
    pub(crate) fn ball<K: CdvrElement>(&self) -> K {
        match (&self.digits, K::Ring::INTEGERS) {
            _ if self.valuation == EXACT => K::ZERO,
            (Digits::Padic { unit, .. }, Some(integers)) => {
                K::from_parts(self.valuation, (integers.write)(&to_words(unit)), self.valuation + self.relative as i32)
            }
            _ => K::big_o(self.valuation),
        }
    }

    /// The same p-adic ball, as a text would have given it.
    pub(crate) fn scalar(&self) -> Scalar {
        let centre = match &self.digits {
            Digits::Padic { unit, .. } if self.relative > 0 => {
                Scalar::shifted_fraction(self.valuation.into(), unit.clone().into(), BigInt::one())
            }
            _ => Scalar::zero(),
        };
        centre.with_precision(self.absolute_precision().map(i64::from))
    }

    /// Keeps at most so many significant digits of a p-adic number.
    pub(crate) fn cut(&mut self, digits: u32) {
        // Newton's method takes a zero to the limit of valuations, which says nothing of use.
        if self.valuation == MAX_VALUATION {
            self.valuation = digits as i32;
        }
        if let Digits::Padic { prime, unit } = &mut self.digits
            && self.relative >= digits
        {
            *unit %= BigUint::from(*prime).pow(digits);
            (self.relative, self.is_one) = (digits, self.valuation == 0 && unit.is_one());
        }
    }

    pub(crate) fn make_zero(&mut self) {
        self.valuation = EXACT;
    }

    /// The digits that it lacks to have so many. An inexact zero lacks them all.
    pub(crate) fn shortfall(&self, digits: u32) -> u32 {
        if self.is_zero() { 0 } else { digits.saturating_sub(self.relative) }
    }

    /// Whether this is the exact zero.
    pub fn is_zero(&self) -> bool {
        self.valuation == EXACT
    }

    /// The valuation, or `None` if no nonzero digit is known.
    pub fn valuation(&self) -> Option<i32> {
        (self.relative > 0).then_some(self.valuation)
    }

    /// The k of O(π^k), or `None` for the exact zero.
    pub fn absolute_precision(&self) -> Option<i32> {
        (!self.is_zero()).then(|| self.valuation + self.relative as i32)
    }

    /// The number of significant digits.
    pub fn relative_precision(&self) -> u32 {
        self.relative
    }

    /// A numerator and a denominator for the unit, whose product is at most the modulus over 2^`margin`.
    fn unit_fraction(&self, margin: u32) -> Option<(BigInt, BigInt)> {
        let Digits::Padic { prime, unit } = &self.digits else { return None };
        let modulus = BigInt::from(*prime).pow(self.relative);
        let bound = (&modulus >> margin).sqrt();
        let (mut remainders, mut cofactors) = ((modulus, BigInt::from(unit.clone())), (BigInt::zero(), BigInt::one()));
        while remainders.1 > bound {
            let (quotient, rest) = remainders.0.div_rem(&remainders.1);
            remainders = (remainders.1, rest);
            cofactors = (cofactors.1.clone(), cofactors.0 - quotient * cofactors.1);
        }
        let is_found = self.relative == 0 || cofactors.1.abs() <= bound && remainders.1.gcd(&cofactors.1).is_one();
        is_found.then(|| (remainders.1 * cofactors.1.signum(), cofactors.1.abs()))
    }

    /// The simplest exact number in the ball.
    pub(crate) fn guess(&self) -> Option<Scalar> {
        let (numerator, denominator) = self.unit_fraction(1)?;
        Some(if self.relative == 0 {
            Scalar::zero()
        } else {
            Scalar::shifted_fraction(self.valuation.into(), numerator, denominator)
        })
    }

    /// A fraction in a p-adic ball, as text, if it is so simple that one ball in a million holds one by chance.
    ///
    /// It is a guess: the number need not be rational.
    pub fn small_fraction(&self) -> Option<String> {
        let Digits::Padic { prime, .. } = self.digits else { return None };
        if self.relative == 0 {
            return self.is_zero().then(|| "0".into());
        }
        let (numerator, denominator) = self.unit_fraction(20).filter(|_| self.valuation.abs() <= 4096)?;
        let power = |exponent: i32| BigInt::from(prime).pow(exponent.max(0) as u32);
        let (numerator, denominator) = (numerator * power(self.valuation), denominator * power(-self.valuation));
        Some(if denominator.is_one() { format!("{numerator}") } else { format!("{numerator}/{denominator}") })
    }
}

impl Entry for Number {
    fn size_and_digits(&self) -> (i32, u32) {
        (self.valuation, self.relative)
    }

    fn is_plain_one(&self) -> bool {
        self.is_one
    }

    fn characteristic_of(sample: Option<&Self>) -> u64 {
        if let Some(Self { digits: Digits::Text { characteristic, .. }, .. }) = sample { *characteristic } else { 0 }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prime, unit) = match &self.digits {
            Digits::Text { text, .. } => return f.write_str(text),
            _ if self.is_zero() => return f.write_str("0"),
            Digits::Padic { prime, .. } if self.valuation == -EXACT => return write!(f, "O({prime}^-Infinity)"),
            Digits::Padic { prime, unit } => (*prime, unit),
        };
        let mut rest = unit.clone();
        for place in (self.valuation..).take(if f.alternate() { self.relative.min(1) } else { self.relative } as usize)
        {
            let digit = if f.alternate() { rest.clone() } else { &rest % prime };
            rest /= prime;
            match (digit.is_zero(), place) {
                (true, _) => continue,
                (_, 0) => write!(f, "{digit}")?,
                _ if f.alternate() => write!(f, "{digit}{}", if place < 0 { "/" } else { "*" })
                    .and_then(|()| write_power(f, &prime, place.abs()))?,
                _ if digit.is_one() => write_power(f, &prime, place)?,
                _ => write!(f, "{digit}*").and_then(|()| write_power(f, &prime, place))?,
            }
            f.write_str(" + ")?;
        }
        f.write_str("O(")?;
        write_power(f, &prime, self.valuation + self.relative as i32)?;
        f.write_str(")")
    }
}
