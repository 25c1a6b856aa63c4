//! The order in which FGLM visits the monomials.

use crate::poly::monomial::times_variable;
use crate::poly::order::Order;

/// A staircase that grows from 1, and the next monomial that could join it.
///
/// For each variable, the products with the staircase so far form an increasing queue.
pub(crate) struct Walk<'w> {
    order: Order<'w>,
    /// The staircase, then the candidate.
    monomials: &'w mut [u32],
    cursors: &'w mut [u32],
    length: usize,
}

impl<'w> Walk<'w> {
    pub(crate) const fn words(variables: usize, degree: usize) -> usize {
        variables.saturating_mul(degree.saturating_add(2))
    }

    /// A walk whose candidate is 1.
    pub(crate) fn new(variables: usize, order: Order<'w>, words: &'w mut [u32]) -> Self {
        words[..2 * variables].fill(0);
        let (cursors, monomials) = words.split_at_mut(variables);
        Self { order, monomials, cursors, length: 0 }
    }

    /// A walk that goes on from here, and leaves this one as it is. It takes a word for each variable.
    pub(crate) fn fork<'f>(&'f mut self, cursors: &'f mut [u32]) -> Walk<'f> {
        cursors.copy_from_slice(self.cursors);
        Walk { order: self.order, monomials: self.monomials, cursors, length: self.length }
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    pub(crate) fn monomial(&self, index: usize) -> &[u32] {
        &self.monomials[index * self.cursors.len()..][..self.cursors.len()]
    }

    pub(crate) fn candidate(&self) -> &[u32] {
        self.monomial(self.length)
    }

    pub(crate) fn accept(&mut self) {
        self.length += 1;
    }

    /// Moves to the next monomial whose divisors are all in the staircase, and returns it as a
    /// variable and an index.
    pub(crate) fn advance(&mut self) -> Option<(usize, usize)> {
        let variables = self.cursors.len();
        let (staircase, candidate) = self.monomials.split_at_mut(self.length * variables);
        let head = |variable: usize, cursor: u32| {
            Some(times_variable(staircase.chunks_exact(variables).nth(cursor as usize)?, variable))
        };
        loop {
            let heads =
                (0..variables).rev().filter_map(|variable| Some((variable, head(variable, self.cursors[variable])?)));
            let (variable, least) =
                heads.min_by(|left, right| self.order.compare_exponents(left.1.clone(), right.1.clone()))?;
            let (index, mut divisors) = (self.cursors[variable] as usize, 0);
            for (other, cursor) in self.cursors.iter_mut().enumerate() {
                if head(other, *cursor).is_some_and(|product| product.eq(least.clone())) {
                    (*cursor, divisors) = (*cursor + 1, divisors + 1);
                }
            }
            if divisors == least.clone().filter(|&exponent| exponent > 0).count() {
                candidate.iter_mut().zip(least).for_each(|(slot, exponent)| *slot = exponent);
                return Some((variable, index));
            }
        }
    }
}
