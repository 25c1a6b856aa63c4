//! Quotients of polynomials, which an equation may have on its sides.

use alloc::vec::Vec;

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

/// A sum that adds parts of equal length, as a merge sort does. Adding each term to all before it would take quadratic time.
pub(super) struct Sum {
    /// The earlier parts, each with its number of terms, which decreases.
    earlier: Vec<(Ratio, usize)>,
    latest: Ratio,
    latest_terms: usize,
}

impl Sum {
    pub(super) fn of(first: Ratio) -> Self {
        Self { earlier: Vec::new(), latest: first, latest_terms: 1 }
    }

    pub(super) fn push(&mut self, term: Ratio, arithmetic: &mut Arithmetic) -> Result<(), Fault> {
        let before = core::mem::replace(&mut self.latest, term);
        self.earlier.push((before, self.latest_terms));
        self.latest_terms = 1;
        while let Some((part, terms)) = self.earlier.pop_if(|part| part.1 <= self.latest_terms) {
            let later = core::mem::replace(&mut self.latest, Expansion::default().into());
            self.latest = part.plus(later, arithmetic)?;
            self.latest_terms += terms;
        }
        Ok(())
    }

    pub(super) fn total(self, arithmetic: &mut Arithmetic) -> Result<Ratio, Fault> {
        let mut total = self.latest;
        for (part, _) in self.earlier.into_iter().rev() {
            total = part.plus(total, arithmetic)?;
        }
        Ok(total)
    }
}
