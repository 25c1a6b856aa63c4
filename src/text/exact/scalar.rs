//! Exact fractions, each with or without an `O(…)`.

use alloc::format;

use num_bigint::BigInt;

use super::integral::Integral;
use super::{Arithmetic, Fault, ParseErrorKind};
use crate::CdvrElement;
use crate::element::{EXACT, MAX_VALUATION};
use crate::ring::Uniformizer;
use crate::ring::word::{invert_mod, mul_mod, pow_mod};

/// π^shift · numerator / denominator + O(π^precision).
#[derive(Clone)]
pub(in crate::text) struct Scalar {
    shift: i64,
    numerator: Integral,
    denominator: Integral,
    precision: Option<i64>,
}

impl Scalar {
    fn whole(numerator: Integral) -> Self {
        Self { shift: 0, numerator, denominator: Integral::one(), precision: None }
    }

    pub(in crate::text) fn one() -> Self {
        Self::whole(Integral::one())
    }

    pub(in crate::text) fn uniformizer() -> Self {
        Self { shift: 1, ..Self::one() }
    }

    pub(in crate::text) fn big_o(precision: i64) -> Self {
        Self { precision: Some(precision), ..Self::whole(Integral::default()) }
    }

    pub(in crate::text) fn is_exact(&self) -> bool {
        self.precision.is_none()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.is_exact() && self.numerator.is_zero()
    }

    pub(super) fn negate(&mut self) {
        self.numerator.negate();
    }

    pub(in crate::text) fn round<K: CdvrElement>(&self) -> K {
        let mut value = self.numerator.round::<K>();
        if !self.denominator.is_one() {
            value /= self.denominator.round();
        }
        let value = value.shifted(self.shift as i32);
        self.precision
            .map_or(value, |precision| value.with_precision(precision.clamp((-EXACT).into(), EXACT.into()) as i32))
    }

    /// The value modulo a prime at a value of `t`, unless that is zero or infinite.
    pub(in crate::text) fn modulo(&self, prime: u64, uniformizer: u64) -> Option<u64> {
        let power = |exponent: i64| pow_mod(uniformizer, exponent.max(0) as u64, prime);
        let numerator = mul_mod(self.numerator.modulo(prime, uniformizer), power(self.shift), prime);
        let denominator = mul_mod(self.denominator.modulo(prime, uniformizer), power(-self.shift), prime);
        (numerator != 0 && denominator != 0).then(|| mul_mod(numerator, invert_mod(denominator, prime), prime))
    }
}

impl Arithmetic {
    pub(in crate::text) fn integer(&self, integer: BigInt) -> Scalar {
        match self.uniformizer {
            Uniformizer::Prime(prime) if u64::try_from(&integer) == Ok(prime) => Scalar::uniformizer(),
            _ => Scalar::whole(self.integral(integer, 0)),
        }
    }

    pub(in crate::text) fn generator(&self) -> Scalar {
        Scalar::whole(self.integral(1.into(), 1))
    }

    pub(super) fn add_scalars(&mut self, left: Scalar, right: Scalar) -> Result<Scalar, Fault> {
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

    pub(super) fn multiply_scalars(&mut self, left: &Scalar, right: &Scalar) -> Result<Scalar, Fault> {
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

    pub(super) fn invert_scalar(&mut self, divisor: Scalar) -> Result<Scalar, Fault> {
        let valuation = self
            .scalar_valuation(&divisor)?
            .filter(|&valuation| divisor.precision.is_none_or(|precision| valuation < precision));
        let valuation =
            valuation.ok_or_else(|| Fault::new(ParseErrorKind::Division, "division by a number that may be zero"))?;
        let precision = divisor.precision.map(|precision| precision.saturating_sub(2 * valuation));
        Ok(Scalar { shift: -divisor.shift, numerator: divisor.denominator, denominator: divisor.numerator, precision })
    }

    fn scalar_valuation(&mut self, scalar: &Scalar) -> Result<Option<i64>, Fault> {
        if scalar.numerator.is_zero() {
            return Ok(None);
        }
        Ok(Some(scalar.shift + self.valuation(&scalar.numerator)? - self.valuation(&scalar.denominator)?))
    }

    /// The k for which `scalar` is exactly π^k.
    pub(in crate::text) fn logarithm(&mut self, scalar: &Scalar) -> Result<Option<i64>, Fault> {
        let Some(valuation) = self.scalar_valuation(scalar)? else { return Ok(None) };
        let mut power = Scalar { shift: valuation, ..Scalar::one() };
        power.negate();
        Ok(self.add_scalars(scalar.clone(), power)?.is_zero().then_some(valuation))
    }
}
