//! Roots and factors over a finite field, by the methods of Berlekamp and of Cantor and Zassenhaus: fast for any size of field.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Pow;
use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::arithmetic::Dense;
use super::modulus::Modulo;
use super::{Finite, Polynomials, Span};
use crate::ring::power;
use crate::thresholds::{CUT_BY_VALUES_PRIME, SCANNED_FIELD_SIZE};

/// Monic polynomials, each with its exponent.
pub(crate) type Factors<E> = Vec<(Vec<E>, usize)>;

/// Cuts a monic polynomial into monic parts, given one that is a constant modulo each of its irreducible factors.
type Cut<C> = fn(&C, Dense<C>, Dense<C>) -> Vec<Dense<C>>;

/// The polynomials over a finite field.
pub(crate) trait Factoring: Finite {
    /// The distinct roots of a nonzero polynomial, in no particular order.
    fn roots(&self, polynomial: &[Self::Element]) -> Vec<Self::Element> {
        let mut linear_part = self.monic(polynomial.into());
        if linear_part.len() > 2 {
            let x = [self.zero(), self.integer(1)];
            let frobenius = Modulo::new(self, &linear_part).power(&x, &Pow::pow(self.characteristic(), self.degree()));
            linear_part = self.gcd(linear_part, self.difference(frobenius, &x));
        }
        self.roots_of_split(linear_part)
    }

    /// The roots of a monic polynomial that is a product of distinct linear factors.
    fn roots_of_split(&self, polynomial: Vec<Self::Element>) -> Vec<Self::Element> {
        let count = polynomial.len() - 1;
        if let (1, Ok(prime @ ..=SCANNED_FIELD_SIZE)) = (self.degree(), u64::try_from(self.characteristic())) {
            let is_root = |point: &Self::Element| {
                let step = |high, term| self.add(&self.multiply(&high, point), term);
                polynomial.iter().rev().fold(self.zero(), step) == self.zero()
            };
            return (0..prime).map(|integer| self.integer(integer)).filter(is_root).take(count).collect();
        }
        let mut draw = |rng: &mut SplitMix64| vec![self.random(rng), self.random(rng)];
        let factors = self.split(polynomial, count, &mut draw, Self::cut_by_character);
        factors.iter().map(|factor| self.negate(&factor[0])).collect()
    }

    /// The monic square-free polynomials of which a nonzero polynomial is a product of powers, each with its exponent.
    fn square_free_parts(&self, polynomial: &[Self::Element]) -> Factors<Self::Element> {
        let monic = self.monic(polynomial.into());
        let repeated = self.gcd(monic.clone(), self.derivative(&monic));
        let (mut parts, repeated) = tame_parts(self, monic, repeated);
        if let (Ok(prime), 2..) = (usize::try_from(self.characteristic()), repeated.len()) {
            // What is left is a p-th power, and the p-th root of a coefficient is its power q/p.
            let frobenius = |element: Self::Element, _| {
                power(element, prime as u64, self.integer(1), |left, right| self.multiply(left, right))
            };
            let root: Vec<_> = repeated
                .into_iter()
                .step_by(prime)
                .map(|coefficient| (1..self.degree()).fold(coefficient, frobenius))
                .collect();
            parts.extend(self.square_free_parts(&root).into_iter().map(|(part, exponent)| (part, exponent * prime)));
        }
        parts
    }

    /// The monic irreducible factors of a nonzero polynomial, each with its exponent.
    fn factors(&self, polynomial: &[Self::Element]) -> Factors<Self::Element> {
        let mut factors = Vec::new();
        for (part, exponent) in self.square_free_parts(polynomial) {
            let constants = self.fixed_by_frobenius(&part);
            let mut draw = |rng: &mut SplitMix64| {
                constants
                    .iter()
                    .fold(Vec::new(), |sum, constant| self.sum(sum, &self.scaled(constant.clone(), &self.random(rng))))
            };
            let is_large = self.characteristic() >= CUT_BY_VALUES_PRIME.into();
            let cut: Cut<Self> = if is_large { Self::cut_by_values } else { Self::cut_by_character };
            factors
                .extend(self.split(part, constants.len(), &mut draw, cut).into_iter().map(|factor| (factor, exponent)));
        }
        factors
    }

    /// A basis of the b with b^q = b modulo a square-free polynomial. Those are a constant modulo each of its factors.
    fn fixed_by_frobenius(&self, modulus: &[Self::Element]) -> Vec<Vec<Self::Element>> {
        let (degree, one) = (modulus.len() - 1, self.integer(1));
        if degree == 1 {
            return vec![vec![one]];
        }
        let quotient = Modulo::new(self, modulus);
        let image = quotient.power(&[self.zero(), one.clone()], &Pow::pow(self.characteristic(), self.degree()));
        let (mut span, mut independent, mut basis) = (Span::new(self), Vec::new(), Vec::new());
        for (exponent, mut row) in quotient.first_powers(&image).enumerate() {
            row[exponent] = self.subtract(&row[exponent], &one);
            if let Some(multipliers) = span.insert(row) {
                let mut fixed = vec![self.zero(); exponent];
                independent
                    .iter()
                    .zip(span.coefficients(multipliers))
                    .for_each(|(&place, coefficient): (&usize, _)| fixed[place] = coefficient);
                fixed.push(self.negate(&one));
                basis.push(fixed);
            } else {
                independent.push(exponent);
            }
        }
        basis
    }

    /// The factors of a product of so many distinct monic irreducible polynomials. `draw` gives a polynomial that is a
    /// random constant modulo each of them.
    fn split(
        &self,
        product: Dense<Self>,
        count: usize,
        draw: &mut dyn FnMut(&mut SplitMix64) -> Dense<Self>,
        cut: Cut<Self>,
    ) -> Vec<Dense<Self>> {
        let (mut open, mut factors, mut rng) = (vec![product], Vec::new(), SplitMix64::seed_from_u64(0));
        // A draw parts two given factors with a chance of at least one in three.
        const DRAWS: usize = 4096;
        for _ in 0..DRAWS {
            factors.extend(open.extract_if(.., |part| part.len() <= 2).filter(|part| part.len() > 1));
            if factors.len() + open.len() == count {
                factors.append(&mut open);
                return factors;
            }
            let drawn = self.trimmed(draw(&mut rng));
            for part in core::mem::take(&mut open) {
                match self.remainder(drawn.clone(), &part) {
                    constant if constant.len() <= 1 => open.push(part),
                    element => open.extend(cut(self, part, element)),
                }
            }
        }
        unreachable!("the polynomial is a product of {count} distinct factors")
    }

    /// A [`Cut`] in two. The element's trace to F_p is 1, or for an odd p a square, modulo about half of the factors.
    fn cut_by_character(&self, product: Dense<Self>, element: Dense<Self>) -> Vec<Dense<Self>> {
        let (prime, quotient) = (self.characteristic(), Modulo::new(self, &product));
        let trace = (1..self.degree()).fold(element.clone(), |sum, _| self.sum(quotient.power(&sum, &prime), &element));
        let character = quotient.power(&trace, &(prime >> 1));
        let half = self.gcd(product.clone(), self.difference(character, &[self.integer(1)]));
        vec![self.divide(product, &half).0, half]
    }

    /// A [`Cut`] with a part for each value that the element takes. In a large field those are mostly the factors.
    ///
    /// The values are the roots of its minimal polynomial. So the long powers are taken modulo that, of small degree.
    fn cut_by_values(&self, mut product: Dense<Self>, element: Dense<Self>) -> Vec<Dense<Self>> {
        let (quotient, mut span, mut power) = (Modulo::new(self, &product), Span::new(self), vec![self.integer(1)]);
        let multipliers = loop {
            let mut row = power.clone();
            row.resize(product.len() - 1, self.zero());
            match span.insert(row) {
                Some(multipliers) => break multipliers,
                None => power = quotient.product(&power, &element),
            }
        };
        let mut minimal = self.negated(&span.coefficients(multipliers));
        minimal.push(self.integer(1));
        let mut parts = Vec::new();
        for value in self.roots_of_split(minimal).into_iter().skip(1) {
            let part = self.gcd(product.clone(), self.difference(element.clone(), &[value]));
            product = self.divide(product, &part).0;
            parts.push(part);
        }
        parts.push(product);
        parts
    }
}

impl<C: Finite + ?Sized> Factoring for C {}

/// Splits off the factors of a monic polynomial whose exponents p does not divide, given its gcd with its derivatives.
/// They leave one round after another. Returns their products by exponents, and the p-th power that is left.
pub(crate) fn tame_parts<F: Polynomials + ?Sized>(
    field: &F,
    monic: Vec<F::Element>,
    mut repeated: Vec<F::Element>,
) -> (Factors<F::Element>, Vec<F::Element>) {
    let mut parts = Vec::new();
    let mut left = field.divide(monic, &repeated).0;
    let mut exponent = 1;
    while left.len() > 1 {
        let staying = field.gcd(repeated.clone(), left.clone());
        let leaving = field.divide(left, &staying).0;
        if leaving.len() > 1 {
            parts.push((leaving, exponent));
        }
        repeated = field.divide(repeated, &staying).0;
        left = staying;
        exponent += 1;
    }
    (parts, repeated)
}
