//! Exact fractions, each with or without an `O(…)`.

use alloc::format;
#[cfg(feature = "working-rings")]
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigInt;
use num_traits::One;

use super::arithmetic::Arithmetic;
use super::integral::{Integral, Term, product_text};
use super::notation::Notation;
use crate::element::{CdvrElement, EXACT, MAX_VALUATION};
use crate::error::parse::{Fault, ParseErrorKind};

/// π^shift · numerator / denominator + O(π^precision).
/// `==` compares how it is written, and may miss equal numbers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scalar {
    shift: i64,
    numerator: Integral,
    denominator: Integral,
    precision: Option<i64>,
}

impl Scalar {
    fn whole(numerator: Integral) -> Self {
        Self { shift: 0, numerator, denominator: Integral::one(), precision: None }
    }

    pub(crate) fn zero() -> Self {
        Self::whole(Integral::default())
    }

    /// π^`shift` times the sum of these terms, over a denominator that is not zero in the field.
    #[cfg(feature = "working-rings")]
    pub(crate) fn from_terms(notation: Notation, shift: i64, terms: Vec<Term>, denominator: BigInt) -> Self {
        let arithmetic = Arithmetic::unbounded(notation);
        Self {
            shift,
            numerator: arithmetic.collect(terms),
            denominator: arithmetic.integral(denominator, 0),
            precision: None,
        }
    }

    /// The quotient of two sums of terms, of which the second is not zero.
    #[cfg(feature = "working-rings")]
    pub(crate) fn quotient(notation: Notation, numerator: Vec<Term>, denominator: Vec<Term>) -> Self {
        let arithmetic = Arithmetic::unbounded(notation);
        Self { denominator: arithmetic.collect(denominator), ..Self::whole(arithmetic.collect(numerator)) }
    }

    /// In characteristic p, the p-th root of an exact number, if it shows as it is written.
    #[cfg(feature = "working-rings")]
    pub(crate) fn frobenius_root(&self, prime: u64) -> Option<Self> {
        let period = i64::try_from(prime).ok()?;
        Some(Self {
            shift: self.shift.div_euclid(period),
            numerator: self.numerator.frobenius_root(self.shift.rem_euclid(period) as u64, prime)?,
            denominator: self.denominator.frobenius_root(0, prime)?,
            precision: None,
        })
    }

    /// Whether it is written as a fraction of two integers times a power of π.
    #[cfg(feature = "working-rings")]
    pub(super) fn is_term(&self) -> bool {
        self.numerator.integer().is_some() && self.denominator.integer().is_some()
    }

    /// Whether the uniformizer does not occur in it.
    pub(crate) fn is_constant(&self) -> bool {
        self.shift == 0 && self.numerator.terms().iter().chain(self.denominator.terms()).all(|term| term.t == 0)
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn with_precision(self, precision: Option<i64>) -> Self {
        Self { precision, ..self }
    }

    pub(crate) fn from_integer(integer: BigInt) -> Self {
        Self::whole(Arithmetic::unbounded(Notation::RATIONAL).integral(integer, 0))
    }

    pub(crate) fn one() -> Self {
        Self::whole(Integral::one())
    }

    pub(crate) fn uniformizer() -> Self {
        Self { shift: 1, ..Self::one() }
    }

    pub(crate) fn big_o(precision: i64) -> Self {
        Self { precision: Some(precision), ..Self::whole(Integral::default()) }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.precision.is_none()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.is_exact() && self.numerator.is_zero()
    }

    pub(crate) fn negate(&mut self) {
        self.numerator.negate();
    }

    pub(crate) fn round<K: CdvrElement>(&self) -> K {
        let mut value = self.numerator.round::<K>();
        if !self.denominator.is_one() {
            value /= self.denominator.round();
        }
        let value = value.shifted(self.shift as i32);
        self.precision
            .map_or(value, |precision| value.with_precision(precision.clamp((-EXACT).into(), EXACT.into()) as i32))
    }

    /// About how many digits it takes to write the number.
    #[cfg(feature = "working-rings")]
    pub(crate) fn height(&self, notation: Notation) -> u32 {
        let bits_per_digit = notation.prime().map_or(u64::MAX, |prime| prime.bits() - 1);
        let terms = self.numerator.terms().iter().chain(self.denominator.terms());
        let longest = terms.map(|term| term.t.saturating_add(term.integer.bits() / bits_per_digit)).max().unwrap_or(0);
        longest.saturating_add(self.shift.unsigned_abs()).try_into().unwrap_or(u32::MAX)
    }

    /// The power of π, and the terms of the numerator and of the denominator.
    pub(crate) fn parts(&self) -> (i64, &[Term], &[Term]) {
        (self.shift, self.numerator.terms(), self.denominator.terms())
    }

    /// The number in lowest terms with a positive denominator, if it is exact and in Q.
    pub(crate) fn rational(&self, notation: Notation) -> Option<(BigInt, BigInt)> {
        if !self.is_exact() || notation.characteristic > 0 {
            return None;
        }
        let base = if self.shift == 0 { BigInt::one() } else { notation.prime()? };
        let power = |exponent: i64| base.pow(exponent.max(0) as u32);
        let (numerator, denominator) =
            (self.numerator.integer()? * power(self.shift), self.denominator.integer()? * power(-self.shift));
        let common = num_integer::Integer::gcd(&numerator, &denominator) * num_traits::Signed::signum(&denominator);
        Some((numerator / &common, denominator / common))
    }

    /// Writes an exact number as a product that reads back as it.
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, notation: Notation) -> fmt::Result {
        if self.numerator.is_zero() {
            return f.write_str("0");
        }
        let sign = if self.numerator.is_negative_term() == self.denominator.is_negative_term() { "" } else { "-" };
        write!(f, "{sign}{}", product_text(&self.numerator.factors(self.shift.max(0) as u64, notation)))?;
        match &self.denominator.factors((-self.shift).max(0) as u64, notation)[..] {
            [] => Ok(()),
            [divisor] => write!(f, "/{divisor}"),
            divisors => write!(f, "/({})", product_text(divisors)),
        }
    }
}

impl Arithmetic {
    pub(crate) fn integer(&self, integer: BigInt) -> Scalar {
        if self.prime.as_ref() == Some(&integer) {
            Scalar::uniformizer()
        } else {
            Scalar::whole(self.integral(integer, 0))
        }
    }

    /// The fraction, unless its denominator is zero in the field.
    pub(crate) fn fraction(&self, numerator: BigInt, denominator: BigInt) -> Option<Scalar> {
        let denominator = Some(self.integral(denominator, 0)).filter(|denominator| !denominator.is_zero())?;
        Some(Scalar { denominator, ..Scalar::whole(self.integral(numerator, 0)) })
    }

    /// A number of the field `from` as one of this field, if it is the same field, or the number is rational or, for
    /// series, a rational function of t.
    pub(crate) fn import(&self, scalar: &Scalar, from: Notation) -> Option<Scalar> {
        if from == self.notation {
            return Some(scalar.clone());
        }
        if from == Notation::PARAMETRIC && self.notation.is_series() && !scalar.is_constant() {
            let [numerator, denominator] =
                [&scalar.numerator, &scalar.denominator].map(|part| self.collect(part.terms().to_vec()));
            return (!denominator.is_zero()).then_some(Scalar { numerator, denominator, ..*scalar });
        }
        let (numerator, denominator) = scalar.rational(from)?;
        self.fraction(numerator, denominator)
    }

    pub(crate) fn generator(&self) -> Scalar {
        Scalar::whole(self.integral(1.into(), 1))
    }

    pub(crate) fn add_scalars(&mut self, left: Scalar, right: Scalar) -> Result<Scalar, Fault> {
        let precision = left.precision.into_iter().chain(right.precision).min();
        if left.numerator.is_zero() || right.numerator.is_zero() {
            return Ok(Scalar { precision, ..if left.numerator.is_zero() { right } else { left } });
        }
        let shift = left.shift.min(right.shift);
        let mut first = self.shifted(left.numerator, left.shift.abs_diff(shift))?;
        let mut second = self.shifted(right.numerator, right.shift.abs_diff(shift))?;
        let mut denominator = left.denominator;
        if denominator != right.denominator {
            (first, second) = (self.product(first, &right.denominator)?, self.product(second, &denominator)?);
            denominator = self.product(denominator, &right.denominator)?;
        }
        let mut numerator = self.sum(first, second)?;
        self.cancel(&mut numerator, &mut denominator)?;
        Ok(Scalar { shift, numerator, denominator, precision })
    }

    pub(crate) fn multiply_scalars(&mut self, left: &Scalar, right: &Scalar) -> Result<Scalar, Fault> {
        let mut precision = None;
        for (error, factor) in [(left.precision, right), (right.precision, left)] {
            if let Some(error) = error {
                let size = self.scalar_valuation(factor)?.into_iter().chain(factor.precision).min();
                precision = precision.into_iter().chain(size.map(|size| error.saturating_add(size))).min();
            }
        }
        let shift = left.shift + right.shift;
        if shift.abs() > i64::from(MAX_VALUATION) {
            return Err(Fault::new(
                ParseErrorKind::TooLarge,
                format!("a valuation is over the limit of {MAX_VALUATION}"),
            ));
        }
        let numerator = self.product(left.numerator.clone(), &right.numerator)?;
        Ok(Scalar {
            shift,
            numerator,
            denominator: self.product(left.denominator.clone(), &right.denominator)?,
            precision,
        })
    }

    pub(crate) fn invert_scalar(&mut self, divisor: Scalar) -> Result<Scalar, Fault> {
        let valuation = self
            .scalar_valuation(&divisor)?
            .filter(|&valuation| divisor.precision.is_none_or(|precision| valuation < precision));
        let valuation =
            valuation.ok_or_else(|| Fault::new(ParseErrorKind::Division, "division by a number that may be zero"))?;
        let precision = divisor.precision.map(|precision| precision.saturating_sub(2 * valuation));
        Ok(Scalar { shift: -divisor.shift, numerator: divisor.denominator, denominator: divisor.numerator, precision })
    }

    pub(crate) fn scalar_valuation(&mut self, scalar: &Scalar) -> Result<Option<i64>, Fault> {
        if scalar.numerator.is_zero() {
            return Ok(None);
        }
        Ok(Some(scalar.shift + self.valuation(&scalar.numerator)? - self.valuation(&scalar.denominator)?))
    }

    /// Those of an inexact number that has any.
    #[cfg(feature = "working-rings")]
    pub(crate) fn significant_digits(&mut self, scalar: &Scalar) -> Option<u32> {
        u32::try_from(scalar.precision? - self.scalar_valuation(scalar).ok()??).ok().filter(|&digits| digits > 0)
    }

    /// Whether an exact number lies in a ball; `None` if that is too much work to tell.
    #[cfg(feature = "working-rings")]
    pub(crate) fn holds(&mut self, ball: &Scalar, point: &Scalar) -> Option<bool> {
        let mut negated = point.clone();
        negated.negate();
        let distance =
            self.add_scalars(ball.clone(), negated).and_then(|difference| self.scalar_valuation(&difference));
        distance.ok().map(|distance| distance.is_none() || ball.precision.is_some() && distance >= ball.precision)
    }

    /// The k for which `scalar` is exactly π^k.
    pub(crate) fn logarithm(&mut self, scalar: &Scalar) -> Result<Option<i64>, Fault> {
        let Some(valuation) = self.scalar_valuation(scalar)? else { return Ok(None) };
        let mut power = Scalar { shift: valuation, ..Scalar::one() };
        power.negate();
        Ok(self.add_scalars(scalar.clone(), power)?.is_zero().then_some(valuation))
    }
}
