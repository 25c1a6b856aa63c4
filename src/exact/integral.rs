//! Numerators and denominators: integer polynomials in `a` and in the uniformizer, which is called `t` here.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use super::arithmetic::{Arithmetic, too_much_work};
use super::notation::Notation;
use crate::element::bigint::{ball_from_integer, remainder, remove_factor};
use crate::element::{CdvrElement, Residue};
use crate::error::parse::Fault;
use crate::ring::Uniformizer;
use crate::ring::residue::sealed::Residue as _;

/// The work of a sum for each word of its operands.
const WORD_WORK: u64 = 10;

/// The work of handling one term, whatever its size.
const TERM_WORK: u64 = 100;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub(crate) t: u64,
    pub(crate) a: usize,
    pub(crate) integer: BigInt,
}

/// Nonzero terms by increasing powers, reduced by the characteristic and the minimal polynomial.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Integral(Vec<Term>);

impl Integral {
    pub(super) fn one() -> Self {
        Self(alloc::vec![Term { t: 0, a: 0, integer: BigInt::one() }])
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn is_one(&self) -> bool {
        matches!(&self.0[..], [Term { t: 0, a: 0, integer }] if integer.is_one())
    }

    pub(super) fn negate(&mut self) {
        self.0.iter_mut().for_each(|term| term.integer = -core::mem::take(&mut term.integer));
    }

    fn words(&self) -> u64 {
        self.0.iter().map(|term| term.integer.bits() / 64 + 1).sum()
    }

    /// The value in a field, whose first digit no cancellation can touch.
    pub(super) fn round<K: CdvrElement>(&self) -> K {
        let term = |term: &Term| {
            let integer = ball_from_integer::<K>(&term.integer).shifted(term.t.try_into().unwrap_or(i32::MAX));
            if term.a == 0 { integer } else { integer * K::from_residue(Residue::<K>::generator()).pow(term.a as i32) }
        };
        self.0.iter().map(term).reduce(|sum, term| sum + term).unwrap_or(K::ZERO)
    }

    pub(super) fn terms(&self) -> &[Term] {
        &self.0
    }

    /// In characteristic p, the p-th root of its product by t^`shift`, if that is a polynomial in t^p over the prime field.
    #[cfg(feature = "working-rings")]
    pub(super) fn frobenius_root(&self, shift: u64, prime: u64) -> Option<Self> {
        let root = |term: &Term| {
            (term.a == 0 && (term.t + shift).is_multiple_of(prime))
                .then(|| Term { t: (term.t + shift) / prime, ..term.clone() })
        };
        self.0.iter().map(root).collect::<Option<_>>().map(Self)
    }

    /// The value, if it is an integer.
    pub(super) fn integer(&self) -> Option<BigInt> {
        match &self.0[..] {
            [] => Some(BigInt::zero()),
            [Term { t: 0, a: 0, integer }] => Some(integer.clone()),
            _ => None,
        }
    }

    /// The factors of the product by π^`shift`, as a person would write them. A sum stands in parentheses, and 1 has none.
    pub(super) fn factors(&self, shift: u64, notation: Notation) -> Vec<String> {
        let power = |base: &dyn fmt::Display, exponent: u64| match exponent {
            0 => None,
            1 => Some(format!("{base}")),
            _ => Some(format!("{base}^{exponent}")),
        };
        let of_uniformizer = |exponent| notation.uniformizer.and_then(|uniformizer| power(&uniformizer, exponent));
        let unsigned = |term: &Term, shift: u64| -> Vec<String> {
            let integer = (!term.integer.magnitude().is_one()).then(|| format!("{}", term.integer.magnitude()));
            [integer, power(&"a", term.a as u64), of_uniformizer(term.t + shift)].into_iter().flatten().collect()
        };
        if let [term] = &self.0[..] {
            return unsigned(term, shift);
        }
        let mut sum = String::new();
        for term in &self.0 {
            let signs = if sum.is_empty() { ["", "-"] } else { [" + ", " - "] };
            sum = sum + signs[usize::from(term.integer.is_negative())] + &product_text(&unsigned(term, 0));
        }
        of_uniformizer(shift).into_iter().chain([format!("({sum})")]).collect()
    }

    /// Whether [`factors`](Self::factors) leaves out a minus sign.
    pub(super) fn is_negative_term(&self) -> bool {
        matches!(&self.0[..], [term] if term.integer.is_negative())
    }
}

pub(super) fn product_text(factors: &[String]) -> String {
    if factors.is_empty() { "1".into() } else { factors.join("*") }
}

impl Arithmetic {
    pub(super) fn integral(&self, integer: BigInt, power_of_a: usize) -> Integral {
        self.collect(alloc::vec![Term { t: 0, a: power_of_a, integer }])
    }

    pub(super) fn collect(&self, mut terms: Vec<Term>) -> Integral {
        let degree = self.notation.minimal_polynomial.len();
        loop {
            terms.sort_by_key(|term| (term.t, term.a));
            terms.dedup_by(|next, kept| {
                let is_like = (next.t, next.a) == (kept.t, kept.a);
                if is_like {
                    kept.integer += &next.integer;
                }
                is_like
            });
            if self.notation.characteristic > 0 {
                terms
                    .iter_mut()
                    .for_each(|term| term.integer = remainder(&term.integer, self.notation.characteristic).into());
            }
            terms.retain(|term| !term.integer.is_zero());
            if let Some(top) = terms.iter().map(|term| term.a).max().filter(|&top| top >= degree.max(1)) {
                for Term { t, integer, .. } in terms.extract_if(.., |term| term.a == top).collect::<Vec<_>>() {
                    let lower = self.notation.polynomial_of_a().zip(top - degree..);
                    terms.extend(lower.map(|(coefficient, a)| Term { t, a, integer: -(&integer * coefficient) }));
                }
                continue;
            }
            let Some(uniformizer @ Uniformizer::Eisenstein { coefficients, .. }) = self.notation.uniformizer else {
                return Integral(terms);
            };
            let top = terms.last().map_or(0, |term| term.t);
            let Some(shift) = top.checked_sub(coefficients.len() as u64) else { return Integral(terms) };
            for Term { a, integer, .. } in terms.split_off(terms.partition_point(|term| term.t < top)) {
                for lower in uniformizer.eisenstein_terms() {
                    terms.push(Term {
                        t: shift + lower.pi as u64,
                        a: a + lower.a,
                        integer: -(&integer * lower.integer),
                    });
                }
            }
        }
    }

    pub(super) fn sum(&mut self, mut left: Integral, right: Integral) -> Result<Integral, Fault> {
        self.charge(TERM_WORK + WORD_WORK * (left.words() + right.words()))?;
        left.0.extend(right.0);
        Ok(self.collect(left.0))
    }

    pub(super) fn product(&mut self, left: Integral, right: &Integral) -> Result<Integral, Fault> {
        if right.is_one() {
            return Ok(left);
        }
        let pairs = (left.0.len() as u64).saturating_mul(right.0.len() as u64);
        self.charge(pairs.saturating_mul(TERM_WORK).saturating_add(left.words().saturating_mul(right.words())))?;
        let product = |left: &Term, right: &Term| {
            Some(Term { t: left.t.checked_add(right.t)?, a: left.a + right.a, integer: &left.integer * &right.integer })
        };
        let terms = left.0.iter().flat_map(|left| right.0.iter().map(move |right| product(left, right)));
        Ok(self.collect(terms.collect::<Option<_>>().ok_or_else(too_much_work)?))
    }

    pub(super) fn shifted(&mut self, mut value: Integral, places: u64) -> Result<Integral, Fault> {
        match (self.notation.uniformizer, self.prime.clone().filter(|_| places > 0)) {
            (Some(Uniformizer::Eisenstein { coefficients, .. }), _) if places > 0 => {
                self.charge(places.saturating_mul(TERM_WORK + places).saturating_mul(10 * coefficients.len() as u64))?;
                value.0.iter_mut().for_each(|term| term.t += places);
                Ok(self.collect(value.0))
            }
            (_, Some(prime)) => {
                self.charge((places * prime.bits() / 64).saturating_pow(2))?;
                self.product(value, &self.integral(Pow::pow(prime, places), 0))
            }
            _ => {
                value.0.iter_mut().for_each(|term| term.t = term.t.saturating_add(places));
                Ok(value)
            }
        }
    }

    /// The valuation of a nonzero value.
    pub(super) fn valuation(&mut self, value: &Integral) -> Result<i64, Fault> {
        self.charge(value.words().saturating_pow(2))?;
        let valuation = match (self.notation.uniformizer, &self.prime) {
            (Some(Uniformizer::Eisenstein { prime, coefficients, .. }), _) => {
                let valuation =
                    |term: &Term| remove_factor(&term.integer, &prime.into()).0 * coefficients.len() as u64 + term.t;
                value.0.iter().map(valuation).min()
            }
            (_, Some(prime)) => value.0.iter().map(|term| remove_factor(&term.integer, prime).0).min(),
            _ => value.0.first().map(|term| term.t),
        };
        i32::try_from(valuation.unwrap_or(0)).map(i64::from).map_err(|_| too_much_work())
    }

    /// Takes the common integer factor out of a fraction.
    pub(super) fn cancel(&mut self, numerator: &mut Integral, denominator: &mut Integral) -> Result<(), Fault> {
        if self.notation.characteristic > 0 || denominator.is_one() {
            return Ok(());
        }
        self.charge(denominator.words().saturating_mul(TERM_WORK + numerator.words() + 64 * denominator.words()))?;
        let mut integers = denominator.0.iter().chain(&numerator.0).map(|term| &term.integer);
        let first = integers.next().cloned().unwrap_or_else(BigInt::one);
        let common = integers
            .fold(first, |common, integer| if common.is_one() { common } else { common.gcd(&(integer % &common)) });
        numerator.0.iter_mut().chain(&mut denominator.0).for_each(|term| term.integer /= &common);
        Ok(())
    }
}
