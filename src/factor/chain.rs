//! Mac Lane's inductive valuations on polynomials, as the method of Okutsu and Montes builds them.
//!
//! Level i has a monic *key* polynomial φᵢ, and gives it a value. A polynomial of lower degree than the next key is a sum
//! of terms aₛ·φᵢˢ, with each aₛ of lower degree than φᵢ; its value is the least of theirs. Values are counted in units
//! of 1/E, where E is the product of the levels' ramification indices so far.
//!
//! A *monomial* is a product of powers of π and of the keys, listed by its exponents. Some monomial Bᵢ in the earlier
//! keys has the value of φᵢ^e, and the class zᵢ of φᵢ^e/Bᵢ generates the level's residue field over the one before.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use crate::poly::dense::{Coefficients, Polynomials, Tower, Truncated};
use crate::poly::polygon::Valuation;
use crate::ring::{ResidueField, TruncatedRing, power};

/// An element of a level's residue field.
pub(super) type Class<R> = Vec<<R as TruncatedRing>::Residue>;

struct Level<R: TruncatedRing> {
    below: Chain<R>,
    key: Vec<R>,
    /// The value of the key, in units of 1/E.
    slope: Valuation,
    /// B.
    balance: Vec<i64>,
    /// z, and its inverse once that is needed.
    root: Class<R>,
    inverse_root: OnceCell<Class<R>>,
}

#[derive(Clone)]
pub(super) struct Chain<R: TruncatedRing> {
    top: Option<Rc<Level<R>>>,
    /// E.
    pub(super) ramification: i64,
    pub(super) field: Rc<Tower<R::Residue>>,
}

/// The first coefficients of a polynomial in the powers of a monic one.
pub(super) fn expand<R: TruncatedRing>(polynomial: &[R], key: &[R], count: usize) -> Vec<Vec<R>> {
    let ring = Truncated::<R>::RING;
    if is_variable(key) {
        return polynomial.iter().take(count).map(|&term| ring.trimmed(vec![term])).collect();
    }
    let (mut rest, mut coefficients) = (polynomial.to_vec(), Vec::new());
    while !rest.is_empty() && coefficients.len() < count {
        let (quotient, remainder) = ring.divide(rest, key);
        coefficients.push(remainder);
        rest = quotient;
    }
    coefficients
}

/// Whether a monic polynomial is x.
fn is_variable<R: TruncatedRing>(key: &[R]) -> bool {
    key.len() == 2 && key[0] == R::ZERO
}

/// A constant whose quotient by π^`places` has this class.
fn constant<R: TruncatedRing>(class: &Class<R>, places: i64) -> R {
    debug_assert!(places >= 0 || class[0] == R::Residue::ZERO, "a key polynomial is integral");
    R::from_residue(class[0]).shift_up(places as u32)
}

/// `monomial / factor^exponent`.
fn divided(monomial: &[i64], factor: &[i64], exponent: i64) -> Vec<i64> {
    monomial.iter().zip(factor).map(|(power, other)| power - exponent * other).collect()
}

impl<R: TruncatedRing> Chain<R> {
    const RING: Truncated<R> = Truncated::RING;

    /// The valuation of the constants.
    pub(super) fn ground() -> Self {
        Self { top: None, ramification: 1, field: Tower::ground() }
    }

    /// One more level, for an irreducible factor of the residual polynomial of a side.
    pub(super) fn augmented(&self, key: &[R], slope: Valuation, factor: &[Class<R>]) -> Self {
        let (field, root) = self.field.extended(factor);
        let balance = self.monomial(slope.numerator);
        let level = Level { below: self.clone(), key: key.into(), slope, balance, root, inverse_root: OnceCell::new() };
        Self { top: Some(Rc::new(level)), ramification: self.ramification * slope.denominator, field }
    }

    /// The value of a polynomial of lower degree than the next key, or `None` for zero.
    pub(super) fn value(&self, polynomial: &[R]) -> Option<i64> {
        let Some(level) = &self.top else {
            return polynomial.first().filter(|&&term| term != R::ZERO).map(|term| term.valuation().into());
        };
        let Valuation { numerator, denominator } = level.slope;
        let terms = expand(polynomial, &level.key, usize::MAX).into_iter().zip(0..);
        terms
            .filter_map(|(coefficient, power)| Some(level.below.value(&coefficient)? * denominator + power * numerator))
            .min()
    }

    /// A monomial with this value.
    fn monomial(&self, value: i64) -> Vec<i64> {
        let Some(level) = &self.top else { return vec![value] };
        let Valuation { numerator, denominator } = level.slope;
        let exponent = (0..denominator)
            .find(|step| (value - step * numerator) % denominator == 0)
            .expect("the slope is in lowest terms");
        let mut monomial = level.below.monomial((value - exponent * numerator) / denominator);
        monomial.push(exponent);
        monomial
    }

    fn root_power(&self, level: &Level<R>, exponent: i64) -> Class<R> {
        let base =
            if exponent < 0 { level.inverse_root.get_or_init(|| self.field.invert(&level.root)) } else { &level.root };
        power(base.clone(), exponent.unsigned_abs(), self.field.integer(1), |left, right| {
            self.field.multiply(left, right)
        })
    }

    /// The class of a polynomial divided by a monomial whose value is no greater.
    ///
    /// Only the terms aₛ·φˢ with s = n + j·e count, for the exponent n of φ, and φ^(j·e) is Bʲ·zʲ.
    fn class(&self, polynomial: &[R], monomial: &[i64]) -> Class<R> {
        let Some(level) = &self.top else {
            let is_level = self.value(polynomial) == Some(monomial[0]);
            return vec![if is_level {
                polynomial[0].shift_down(monomial[0] as u32).digit(0)
            } else {
                R::Residue::ZERO
            }];
        };
        let (exponent, lower, step) =
            (monomial[monomial.len() - 1], &monomial[..monomial.len() - 1], level.slope.denominator);
        let mut sum = self.field.zero();
        for (coefficient, power) in
            expand(polynomial, &level.key, usize::MAX).iter().zip(0..).filter(|term| (term.1 - exponent) % step == 0)
        {
            let steps = (power - exponent) / step;
            let class = level.below.class(coefficient, &divided(lower, &level.balance, steps));
            if class.iter().any(|&digit| digit != R::Residue::ZERO) {
                sum = self
                    .field
                    .add(&sum, &self.field.multiply(&self.field.embed(class), &self.root_power(level, steps)));
            }
        }
        sum
    }

    /// A polynomial whose quotient by the monomial has this class.
    fn representative(&self, class: &Class<R>, monomial: &[i64]) -> Vec<R> {
        let Some(level) = &self.top else { return Self::RING.trimmed(vec![constant(class, monomial[0])]) };
        let (exponent, lower, step) =
            (monomial[monomial.len() - 1], &monomial[..monomial.len() - 1], level.slope.denominator);
        let steps = exponent.div_euclid(step);
        let parts = level.below.field.polynomial(&self.field.multiply(class, &self.root_power(level, steps)));
        let sum = level.below.in_powers(&level.key, level.slope, &parts, &divided(lower, &level.balance, -steps));
        Self::RING.product(&sum, &raised(&level.key, exponent.rem_euclid(step)))
    }

    /// Σ aⱼ·`key`^(j·e), where aⱼ·Bʲ divided by the monomial has the j-th class.
    fn in_powers(&self, key: &[R], slope: Valuation, classes: &[Class<R>], monomial: &[i64]) -> Vec<R> {
        if self.top.is_none() && is_variable(key) {
            let mut sum = vec![R::ZERO; classes.len() * slope.denominator as usize];
            for ((term, class), steps) in sum.iter_mut().step_by(slope.denominator as usize).zip(classes).zip(0..) {
                *term = constant(class, monomial[0] - steps * slope.numerator);
            }
            return Self::RING.trimmed(sum);
        }
        let (stride, balance) = (raised(key, slope.denominator), self.monomial(slope.numerator));
        classes.iter().enumerate().rev().fold(Vec::new(), |high, (steps, class)| {
            let lifted = self.representative(class, &divided(monomial, &balance, steps as i64));
            Self::RING.sum(Self::RING.product(&high, &stride), &lifted)
        })
    }

    /// The polynomial whose roots are the classes z of the roots on a side, given the coefficients along it.
    pub(super) fn residual_polynomial(&self, coefficients: &[Vec<R>], slope: Valuation) -> Vec<Class<R>> {
        let first = self.monomial(self.value(&coefficients[0]).expect("a side ends in a nonzero coefficient"));
        let balance = self.monomial(slope.numerator);
        let terms = coefficients.iter().step_by(slope.denominator as usize).zip(0..);
        terms.map(|(coefficient, steps)| self.class(coefficient, &divided(&first, &balance, steps))).collect()
    }

    /// A power of π past which every monomial has only integral parts: the value of the next key, rounded up.
    pub(super) fn depth(&self) -> i64 {
        let Some(level) = &self.top else { return 0 };
        let residue_degree = (self.field.dimension / level.below.field.dimension) as i64;
        let value = level.slope.numerator * level.slope.denominator * residue_degree;
        (value + self.ramification - 1) / self.ramification
    }

    /// A polynomial whose quotient by π^`depth` has this value, of 0 or 1, and this class.
    pub(super) fn element(&self, class: &Class<R>, value: i64) -> Vec<R> {
        self.representative(class, &self.monomial(self.depth() * self.ramification + value))
    }

    /// The next key: a monic polynomial whose residual polynomial for this slope is `factor`.
    pub(super) fn next_key(&self, key: &[R], slope: Valuation, factor: &[Class<R>]) -> Vec<R> {
        let monomial: Vec<_> =
            self.monomial(slope.numerator).iter().map(|exponent| exponent * (factor.len() - 1) as i64).collect();
        self.in_powers(key, slope, factor, &monomial)
    }
}

fn raised<R: TruncatedRing>(polynomial: &[R], exponent: i64) -> Vec<R> {
    power(polynomial.to_vec(), exponent as u64, vec![R::unity()], |left, right| Truncated::RING.product(left, right))
}
