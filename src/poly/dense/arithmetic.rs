//! Sums, products, division and Euclid's algorithm.

use alloc::vec;
use alloc::vec::Vec;

use super::Coefficients;
use super::convolution::{Shifts, is_wide, subtract_product};
use crate::thresholds::{DIVISION_BLOCK, INVERSE_DIVISION_TERMS, WIDE_DIVISION_BLOCK};

pub(super) type Dense<C> = Vec<<C as Coefficients>::Element>;

/// The polynomials over a ring.
pub(crate) trait Polynomials: Coefficients {
    fn trimmed(&self, mut polynomial: Dense<Self>) -> Dense<Self> {
        let zero = self.zero();
        while polynomial.pop_if(|top| *top == zero).is_some() {}
        polynomial
    }

    fn difference(&self, mut left: Dense<Self>, right: &[Self::Element]) -> Dense<Self> {
        left.resize(left.len().max(right.len()), self.zero());
        left.iter_mut().zip(right).for_each(|(term, other)| *term = self.subtract(term, other));
        self.trimmed(left)
    }

    fn sum(&self, mut left: Dense<Self>, right: &[Self::Element]) -> Dense<Self> {
        left.resize(left.len().max(right.len()), self.zero());
        left.iter_mut().zip(right).for_each(|(term, other)| *term = self.add(term, other));
        self.trimmed(left)
    }

    fn negated(&self, polynomial: &[Self::Element]) -> Dense<Self> {
        polynomial.iter().map(|term| self.negate(term)).collect()
    }

    fn scaled(&self, mut polynomial: Dense<Self>, factor: &Self::Element) -> Dense<Self> {
        polynomial.iter_mut().for_each(|term| *term = self.multiply(term, factor));
        polynomial
    }

    fn monic(&self, polynomial: Dense<Self>) -> Dense<Self> {
        let leading = polynomial.last().filter(|&leading| *leading != self.integer(1));
        let Some(inverse) = leading.map(|leading| self.invert(leading)) else { return polynomial };
        self.scaled(polynomial, &inverse)
    }

    fn derivative(&self, polynomial: &[Self::Element]) -> Dense<Self> {
        let terms = polynomial.iter().zip(0..).skip(1);
        self.trimmed(terms.map(|(term, power)| self.multiply(&self.integer(power), term)).collect())
    }

    fn product(&self, left: &[Self::Element], right: &[Self::Element]) -> Dense<Self> {
        let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
        if short.is_empty() {
            return Vec::new();
        }
        let mut product = vec![self.zero(); short.len() + long.len() - 1];
        subtract_product(self, &mut product, &self.negated(short), long);
        self.trimmed(product)
    }

    /// Just so many first coefficients of a product.
    fn low_product(&self, left: &[Self::Element], right: &[Self::Element], length: usize) -> Dense<Self> {
        let mut product = self.product(&left[..left.len().min(length)], &right[..right.len().min(length)]);
        product.resize(length, self.zero());
        product
    }

    /// The first coefficients of the inverse of a series, by Newton's method: if f·g = 1 + xᵏ·e, then g − xᵏ·g·e is better.
    fn inverse_series(&self, series: &[Self::Element], length: usize) -> Dense<Self> {
        if length == 1 {
            return vec![self.invert(&series[0])];
        }
        let mut inverse = self.inverse_series(series, length.div_ceil(2));
        let error = &self.low_product(series, &inverse, length)[inverse.len()..];
        let correction = self.low_product(&inverse, error, error.len());
        inverse.extend(correction.iter().map(|term| self.negate(term)));
        inverse
    }

    /// Division a block of the quotient at a time. Read from the top down, a block is the product of the dividend and the
    /// inverse of the divisor. Blocks of a third of the divisor's degree balance the cost of that inverse against theirs.
    fn divide_by_inverse(&self, mut rest: Dense<Self>, divisor: &[Self::Element]) -> (Dense<Self>, Dense<Self>) {
        let (degree, mut end) = (divisor.len() - 1, rest.len());
        let length = end - degree;
        let block = length.div_ceil(length.div_ceil(degree.min(length).div_ceil(3).max(INVERSE_DIVISION_TERMS)));
        let mirror = |terms: &[Self::Element]| terms.iter().rev().take(block).cloned().collect::<Vec<_>>();
        let inverse = self.inverse_series(&mirror(divisor), block);
        while end > degree {
            let start = end.saturating_sub(block).max(degree);
            let mut quotient = self.low_product(&mirror(&rest[start..end]), &inverse, end - start);
            quotient.reverse();
            subtract_product(self, &mut rest[start - degree..end - 1], &quotient, &divisor[..degree]);
            rest[start..end].clone_from_slice(&quotient);
            end = start;
        }
        (rest.split_off(degree), self.trimmed(rest))
    }

    /// The quotient and the remainder, for a divisor whose leading coefficient is a unit.
    fn divide(&self, mut rest: Dense<Self>, divisor: &[Self::Element]) -> (Dense<Self>, Dense<Self>) {
        let (leading, lower) = divisor.split_last().expect("the divisor is not zero");
        let degree = lower.len();
        if rest.len() <= degree {
            return (Vec::new(), rest);
        }
        if const { Self::HAS_BLOCK_KERNEL } && degree.min(rest.len() - degree) >= INVERSE_DIVISION_TERMS {
            return self.divide_by_inverse(rest, divisor);
        }
        let inverse = (*leading != self.integer(1)).then(|| self.invert(leading));
        let block = if is_wide::<Self>() { WIDE_DIVISION_BLOCK } else { DIVISION_BLOCK };
        let (shifts, mut end) = (Shifts::of(self, lower, block.min(rest.len() - degree)), rest.len());
        // The top of `rest` becomes the quotient, a block at a time. Then the block's multiples leave what is below it.
        while end > degree {
            let start = end.saturating_sub(block).max(degree);
            for top in (start..end).rev() {
                let (current, above) = rest[top..end].split_at_mut(1);
                let entry = self.subtract_dot(&current[0], above.iter().zip(lower.iter().rev()));
                current[0] = inverse.as_ref().map_or_else(|| entry.clone(), |inverse| self.multiply(&entry, inverse));
            }
            let (below, factors) = rest[..end].split_at_mut(start);
            shifts.subtract(self, &mut below[start - degree..], factors);
            end = start;
        }
        (rest.split_off(degree), self.trimmed(rest))
    }

    fn remainder(&self, dividend: Dense<Self>, divisor: &[Self::Element]) -> Dense<Self> {
        self.divide(dividend, divisor).1
    }

    fn product_modulo(
        &self,
        left: &[Self::Element],
        right: &[Self::Element],
        modulus: &[Self::Element],
    ) -> Dense<Self> {
        self.remainder(self.product(left, right), modulus)
    }

    /// Euclid's algorithm over a field. `step` sees each quotient, and the last remainder that is not zero comes back.
    fn euclid(&self, mut left: Dense<Self>, mut right: Dense<Self>, step: &mut dyn FnMut(Dense<Self>)) -> Dense<Self> {
        while !right.is_empty() {
            let (quotient, remainder) = self.divide(left, &right);
            step(quotient);
            (left, right) = (right, remainder);
        }
        left
    }

    /// The inverse modulo a polynomial, over a field, if they are coprime.
    fn invert_modulo(&self, element: Dense<Self>, modulus: &[Self::Element]) -> Option<Dense<Self>> {
        let mut cofactors = (Vec::new(), vec![self.integer(1)]);
        let constant = self.euclid(modulus.into(), element, &mut |quotient| {
            let next = self.difference(core::mem::take(&mut cofactors.0), &self.product(&quotient, &cofactors.1));
            cofactors.0 = core::mem::replace(&mut cofactors.1, next);
        });
        (constant.len() == 1).then(|| self.scaled(cofactors.0, &self.invert(&constant[0])))
    }

    /// The monic greatest common divisor, over a field.
    fn gcd(&self, left: Dense<Self>, right: Dense<Self>) -> Dense<Self> {
        self.monic(self.euclid(left, right, &mut drop))
    }
}

impl<C: Coefficients + ?Sized> Polynomials for C {}
