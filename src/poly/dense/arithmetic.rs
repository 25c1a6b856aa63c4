//! Sums, products, division and Euclid's algorithm.

use alloc::vec;
use alloc::vec::Vec;

use arrayvec::ArrayVec;
use num_bigint::BigUint;

use super::Coefficients;

/// The shifted copies of a polynomial that are subtracted together, with one reduction for each coefficient.
const BLOCK: usize = 16;

type Dense<C> = Vec<<C as Coefficients>::Element>;

/// The polynomials over a ring.
pub(crate) trait Polynomials: Coefficients {
    fn trimmed(&self, mut polynomial: Dense<Self>) -> Dense<Self> {
        let zero = self.zero();
        while polynomial.pop_if(|top| *top == zero).is_some() {}
        polynomial
    }

    fn difference(&self, mut left: Dense<Self>, right: &[Self::Element]) -> Dense<Self> {
        left.resize(left.len().max(right.len()), self.zero());
        left.iter_mut().zip(right).for_each(|(own, other)| *own = self.subtract(own, other));
        self.trimmed(left)
    }

    fn sum(&self, mut left: Dense<Self>, right: &[Self::Element]) -> Dense<Self> {
        left.resize(left.len().max(right.len()), self.zero());
        left.iter_mut().zip(right).for_each(|(own, other)| *own = self.add(own, other));
        self.trimmed(left)
    }

    fn scaled(&self, mut polynomial: Dense<Self>, factor: &Self::Element) -> Dense<Self> {
        polynomial.iter_mut().for_each(|term| *term = self.multiply(term, factor));
        polynomial
    }

    fn monic(&self, polynomial: Dense<Self>) -> Dense<Self> {
        let Some(inverse) = polynomial.last().map(|top| self.invert(top)) else { return polynomial };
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
        let (mut product, shifts) = (vec![self.zero(); short.len() + long.len() - 1], Shifts::of(self, long));
        for (index, block) in short.chunks(BLOCK).enumerate() {
            let factors: ArrayVec<_, BLOCK> = block.iter().map(|factor| self.negate(factor)).collect();
            shifts.subtract(self, &mut product[index * BLOCK..][..long.len() + block.len() - 1], &factors);
        }
        self.trimmed(product)
    }

    /// The quotient and the remainder, for a divisor whose leading coefficient is a unit.
    fn divide(&self, mut rest: Dense<Self>, divisor: &[Self::Element]) -> (Dense<Self>, Dense<Self>) {
        let (leading, lower) = divisor.split_last().expect("the divisor is not zero");
        let degree = lower.len();
        if rest.len() <= degree {
            return (Vec::new(), rest);
        }
        let inverse = (*leading != self.integer(1)).then(|| self.invert(leading));
        let (shifts, mut end) = (Shifts::of(self, lower), rest.len());
        // The top of `rest` becomes the quotient, a block at a time. Then the block's multiples leave what is below it.
        while end > degree {
            let start = end.saturating_sub(BLOCK).max(degree);
            for top in (start..end).rev() {
                let (own, above) = rest[top..end].split_at_mut(1);
                let entry = self.subtract_dot(&own[0], above.iter().zip(lower.iter().rev()));
                own[0] = inverse.as_ref().map_or_else(|| entry.clone(), |inverse| self.multiply(&entry, inverse));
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

    fn power_modulo(&self, base: &[Self::Element], exponent: &BigUint, modulus: &[Self::Element]) -> Dense<Self> {
        (0..exponent.bits()).rev().fold(vec![self.integer(1)], |power, bit| {
            let square = self.product_modulo(&power, &power, modulus);
            if exponent.bit(bit) { self.product_modulo(&square, base, modulus) } else { square }
        })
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

/// A polynomial between zeros, so that its products by 1, x, x², … are windows of one slice.
struct Shifts<E>(Vec<E>);

impl<E: Clone> Shifts<E> {
    fn of<C: Coefficients<Element = E> + ?Sized>(ring: &C, polynomial: &[E]) -> Self {
        let mut padded = Vec::with_capacity(polynomial.len() + 2 * BLOCK);
        padded.resize(BLOCK, ring.zero());
        padded.extend_from_slice(polynomial);
        padded.resize(polynomial.len() + 2 * BLOCK, ring.zero());
        Self(padded)
    }

    /// Subtracts the first terms of the product by `factors`.
    fn subtract<C: Coefficients<Element = E> + ?Sized>(&self, ring: &C, target: &mut [E], factors: &[E]) {
        let rows: ArrayVec<_, BLOCK> =
            (0..factors.len()).map(|shift| &self.0[BLOCK - shift..][..target.len()]).collect();
        if !target.is_empty() {
            ring.subtract_rows(target, factors, &rows);
        }
    }
}
