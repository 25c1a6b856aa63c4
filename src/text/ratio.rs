//! Quotients of polynomials, which an equation may have on its sides.

use crate::error::parse::Fault;
use crate::exact::arithmetic::Arithmetic;
use crate::exact::expansion::Expansion;

/// It is not brought to lowest terms: the zeros of every divisor are excluded anyway.
pub(super) struct Ratio {
    pub(super) numerator: Expansion,
    /// `None` for 1.
    pub(super) denominator: Option<Expansion>,
}

impl From<Expansion> for Ratio {
    fn from(numerator: Expansion) -> Self {
        Self { numerator, denominator: None }
    }
}

fn times(arithmetic: &mut Arithmetic, polynomial: Expansion, factor: Option<&Expansion>) -> Result<Expansion, Fault> {
    match factor {
        Some(factor) => arithmetic.multiply(&polynomial, factor),
        None => Ok(polynomial),
    }
}

fn both(
    arithmetic: &mut Arithmetic,
    left: Option<Expansion>,
    right: Option<Expansion>,
) -> Result<Option<Expansion>, Fault> {
    match left {
        Some(left) => times(arithmetic, left, right.as_ref()).map(Some),
        None => Ok(right),
    }
}

impl Ratio {
    pub(super) fn plus(self, other: Self, arithmetic: &mut Arithmetic) -> Result<Self, Fault> {
        let mut numerator = times(arithmetic, self.numerator, other.denominator.as_ref())?;
        let term = times(arithmetic, other.numerator, self.denominator.as_ref())?;
        arithmetic.add(&mut numerator, term)?;
        Ok(Self { numerator, denominator: both(arithmetic, self.denominator, other.denominator)? })
    }

    pub(super) fn times(self, other: Self, arithmetic: &mut Arithmetic) -> Result<Self, Fault> {
        let numerator = arithmetic.multiply(&self.numerator, &other.numerator)?;
        Ok(Self { numerator, denominator: both(arithmetic, self.denominator, other.denominator)? })
    }

    pub(super) fn power(self, exponent: u64, one: &Expansion, arithmetic: &mut Arithmetic) -> Result<Self, Fault> {
        let mut raise = |base| arithmetic.power(base, exponent, one.clone());
        Ok(Self { numerator: raise(self.numerator)?, denominator: self.denominator.map(raise).transpose()? })
    }
}
