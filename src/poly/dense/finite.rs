//! Roots and factors over a finite field, by Cantor and Zassenhaus's method: fast for any size of field.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Pow;
use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::{Finite, Polynomials};

/// The polynomials over a finite field.
pub(crate) trait Factoring: Finite {
    /// The distinct roots of a nonzero polynomial, in no particular order.
    fn roots(&self, polynomial: &[Self::Element]) -> Vec<Self::Element> {
        let mut linear_part = self.monic(polynomial.into());
        if linear_part.len() > 2 {
            let x = [self.zero(), self.integer(1)];
            let frobenius = self.power_modulo(&x, &Pow::pow(self.characteristic(), self.degree()), &linear_part);
            linear_part = self.gcd(linear_part, self.difference(frobenius, &x));
        }
        let factors = self.split(linear_part, 1, &mut |rng| vec![self.random(rng), self.random(rng)]);
        factors.iter().map(|factor| self.negate(&factor[0])).collect()
    }

    /// The factors of a product of distinct monic irreducible polynomials of one degree.
    ///
    /// `draw` gives a polynomial that is a random constant modulo each of them. Its trace to F_p is 1, or for an odd p
    /// a square, modulo about half of them.
    fn split(
        &self,
        product: Vec<Self::Element>,
        degree: usize,
        draw: &mut dyn FnMut(&mut SplitMix64) -> Vec<Self::Element>,
    ) -> Vec<Vec<Self::Element>> {
        let (prime, mut rng) = (self.characteristic(), SplitMix64::seed_from_u64(0));
        let (mut open, mut factors) = (vec![product], Vec::new());
        loop {
            factors.extend(open.extract_if(.., |part| part.len() <= degree + 1).filter(|part| part.len() > 1));
            if open.is_empty() {
                return factors;
            }
            let drawn = self.trimmed(draw(&mut rng));
            for part in core::mem::take(&mut open) {
                let element = self.remainder(drawn.clone(), &part);
                let trace = (1..self.degree())
                    .fold(element.clone(), |sum, _| self.sum(self.power_modulo(&sum, &prime, &part), &element));
                let character = self.power_modulo(&trace, &(&prime >> 1), &part);
                let half = self.gcd(part.clone(), self.difference(character, &[self.integer(1)]));
                open.extend([self.divide(part, &half).0, half]);
            }
        }
    }
}

impl<C: Finite + ?Sized> Factoring for C {}
