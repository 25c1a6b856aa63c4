//! An equation on the unit box O_Kⁿ, and the arithmetic that rewrites it.
//!
//! A coefficient stands for any function on the box, given by an integral power series, whose values lie in its ball.
//! So a term that is smaller than the constant's error can be left out: the constant's ball holds it.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::element::{Bounds, CdvrElement, EXACT, Residue};
use crate::poly::owned::Polynomial;
use crate::poly::table::{Monomial, Monomials};
use crate::ring::power;

/// The first monomial that an [`Rewriter`] numbers.
pub(super) const ONE: Monomial = 0;

/// The constant term comes first, even if it is zero.
#[derive(Clone)]
pub(super) struct Equation<K>(pub(super) Vec<(Monomial, K)>);

impl<K: CdvrElement> Equation<K> {
    /// Whether the constant term comes first, and only there.
    pub(super) fn is_well_formed(&self) -> bool {
        self.0.iter().rposition(|term| term.0 == ONE) == Some(0)
    }

    /// The least absolute precision of a coefficient. For a congruence, that is its modulus.
    pub(super) fn precision(&self) -> i32 {
        self.0.iter().map(|term| term.1.ceiling()).fold(EXACT, i32::min)
    }

    /// Divides by the content and returns its valuation, if the digits show what is then left modulo π.
    pub(super) fn normalize(&mut self) -> Option<i32> {
        let content = self.0.iter().map(|term| term.1.floor()).fold(EXACT, i32::min);
        if content >= self.precision() {
            return None;
        }
        if content != 0 {
            self.0.iter_mut().for_each(|term| term.1 = term.1.shifted(-content));
        }
        Some(content)
    }

    /// The terms of a normalized equation that do not vanish modulo π.
    pub(super) fn units(&self) -> impl Iterator<Item = (Monomial, K)> + Clone {
        self.0.iter().copied().filter(|term| term.1.floor() == 0)
    }

    /// A normalized equation modulo π.
    pub(super) fn first_digits(&self) -> Self {
        let terms = self.0[..1].iter().copied().chain(self.units().filter(|term| term.0 != ONE));
        Self(terms.map(|(monomial, coefficient)| (monomial, coefficient.with_precision(1))).collect())
    }

    /// Whether a normalized equation is a unit on the whole box.
    pub(super) fn is_unit(&self) -> bool {
        self.units().all(|term| term.0 == ONE)
    }

    pub(super) fn coefficient(&self, monomial: Monomial) -> K {
        self.0.iter().find(|term| term.0 == monomial).map_or(K::ZERO, |term| term.1)
    }
}

/// The monomials of a search, and room for one sum of terms.
pub(super) struct Rewriter<K> {
    pub(super) variables: usize,
    pub(super) monomials: Monomials,
    /// The sum so far, by monomials. Only those in `touched` can be other than zero.
    sums: Vec<K>,
    touched: Vec<Monomial>,
    /// The terms that were added so far.
    pub(super) work: u64,
    /// Past so much work, no box is rewritten and no variable substituted.
    pub(super) allowance: u64,
}

impl<K: CdvrElement> Rewriter<K> {
    pub(super) fn new(variables: usize, allowance: u64) -> Self {
        let mut monomials = Monomials::new(variables);
        assert_eq!(monomials.number(&vec![0; variables]), ONE);
        Self { variables, monomials, sums: vec![K::ZERO], touched: Vec::new(), work: 0, allowance }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work > self.allowance
    }

    fn add(&mut self, monomial: Monomial, coefficient: K) {
        if self.sums.len() <= monomial as usize {
            self.sums.resize(self.monomials.len(), K::ZERO);
        }
        let sum = &mut self.sums[monomial as usize];
        if sum.is_exact_zero() {
            *sum = coefficient;
            self.touched.push(monomial);
        } else {
            *sum += coefficient;
        }
        self.work += 1;
    }

    /// Takes the sum, without the terms that the constant's error holds.
    fn finish(&mut self) -> Equation<K> {
        let constant = core::mem::take(&mut self.sums[ONE as usize]);
        let mut terms = Vec::with_capacity(self.touched.len() + 1);
        terms.push((ONE, constant));
        for monomial in self.touched.drain(..) {
            let coefficient = core::mem::take(&mut self.sums[monomial as usize]);
            if coefficient.floor() < constant.ceiling() {
                terms.push((monomial, coefficient));
            }
        }
        Equation(terms)
    }

    pub(super) fn read(&mut self, polynomial: &Polynomial<K>) -> Equation<K> {
        for (exponents, coefficient) in polynomial.terms() {
            let monomial = self.monomials.number(exponents);
            self.add(monomial, coefficient);
        }
        self.finish()
    }

    pub(super) fn write(&self, equation: &Equation<K>) -> Polynomial<K> {
        let mut polynomial = Polynomial::with_capacity(self.variables, equation.0.len());
        equation.0.iter().for_each(|&(monomial, ball)| polynomial.push(self.monomials.exponents(monomial), ball));
        polynomial
    }

    /// `target − multiplier · source`.
    pub(super) fn subtract(
        &mut self,
        target: &Equation<K>,
        multiplier: &[(Monomial, K)],
        source: &Equation<K>,
    ) -> Equation<K> {
        target.0.iter().for_each(|&(monomial, coefficient)| self.add(monomial, coefficient));
        for &(outer, factor) in multiplier {
            let negated = -factor;
            for &(inner, coefficient) in &source.0 {
                let monomial = if outer == ONE { inner } else { self.monomials.product(outer, inner) };
                self.add(monomial, negated * coefficient);
            }
        }
        self.finish()
    }

    /// Goes to the part of the box in which some variables have these first digits.
    pub(super) fn zoom_all(&mut self, equations: &mut [Equation<K>], digits: &[(usize, Residue<K>)]) {
        digits.iter().for_each(|&(variable, digit)| self.zoom(equations, variable, K::from_residue(digit)));
    }

    /// Puts `y + factor·z` in the place of a variable y, for another variable z and an integral factor. No exponent may
    /// reach the characteristic of the residues.
    pub(super) fn shear(&mut self, equations: &mut [Equation<K>], [variable, other]: [usize; 2], factor: K) {
        for equation in equations {
            for &(monomial, coefficient) in &equation.0 {
                let [exponent, start] = [variable, other].map(|place| self.monomials.exponents(monomial)[place]);
                let mut binomial = coefficient;
                for moved in 0..=exponent {
                    if moved > 0 {
                        binomial *= factor * K::from(exponent + 1 - moved) / K::from(moved);
                    }
                    let lower = self.monomials.with_exponent(monomial, variable, exponent - moved);
                    let term = self.monomials.with_exponent(lower, other, start + moved);
                    self.add(term, binomial);
                }
            }
            *equation = self.finish();
        }
    }

    /// Puts `digit + π·y` in the place of a variable y.
    fn zoom(&mut self, equations: &mut [Equation<K>], variable: usize, digit: K) {
        let mut expansions = BTreeMap::new();
        for equation in equations {
            for &(monomial, coefficient) in &equation.0 {
                let exponent = self.monomials.exponents(monomial)[variable];
                if exponent == 0 || digit.is_exact_zero() {
                    self.add(monomial, coefficient.shifted(exponent as i32));
                    continue;
                }
                let expansion = expansions.entry(exponent).or_insert_with(|| binomial_power(digit, exponent));
                for (&factor, power) in expansion.iter().zip(0..) {
                    let lower = self.monomials.with_exponent(monomial, variable, power);
                    self.add(lower, coefficient * factor);
                }
            }
            *equation = self.finish();
        }
    }
}

/// The coefficients of (unit + π·y)ᵉ. Those past the N-th are left out, as the error of the first holds them.
fn binomial_power<K: CdvrElement>(unit: K, exponent: u32) -> Vec<K> {
    power(vec![unit, K::uniformizer()], exponent.into(), vec![K::one()], |left, right| {
        let mut product = vec![K::ZERO; (left.len() + right.len() - 1).min(K::capacity() as usize + 1)];
        for (offset, &factor) in left.iter().enumerate() {
            product[offset..].iter_mut().zip(right).for_each(|(sum, &term)| *sum += factor * term);
        }
        product
    })
}
