//! The critical pairs, thinned by Gebauer and Möller's criteria.

use alloc::vec::Vec;

use super::macaulay::{Product, Supports};
use crate::poly::monomial::{combine, degree, divides};

struct Pair {
    polynomials: [usize; 2],
    lcm: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Pairs {
    pairs: Vec<Pair>,
    /// The polynomials whose leading monomials no later one divides.
    pub(super) active: Vec<usize>,
}

impl Pairs {
    pub(super) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn insert(&mut self, new: usize, supports: &Supports) {
        let leader = supports.leader(new);
        if degree(leader) == 0 {
            *self = Self { pairs: Vec::new(), active: alloc::vec![new] };
            return;
        }
        let lcm_with = |old: usize| combine(supports.leader(old), leader, u32::max);
        self.pairs.retain(|pair| {
            !divides(leader, &pair.lcm) || pair.polynomials.iter().any(|&old| lcm_with(old) == pair.lcm)
        });

        // A pair of coprime monomials is not needed, but still makes those above it unnecessary.
        let is_coprime =
            |pair: &Pair| degree(&pair.lcm) == degree(leader) + degree(supports.leader(pair.polynomials[0]));
        let mut candidates: Vec<_> =
            self.active.iter().map(|&old| Pair { polynomials: [old, new], lcm: lcm_with(old) }).collect();
        candidates.sort_by_key(|pair| (degree(&pair.lcm), !is_coprime(pair)));
        let mut kept = Vec::<Pair>::new();
        for pair in candidates {
            if !kept.iter().any(|lower| divides(&lower.lcm, &pair.lcm)) {
                kept.push(pair);
            }
        }
        self.pairs.extend(kept.into_iter().filter(|pair| !is_coprime(pair)));
        self.active.retain(|&old| !divides(leader, supports.leader(old)));
        self.active.push(new);
    }

    /// Takes out the pairs of least degree, and returns both halves of their S-polynomials.
    pub(super) fn select(&mut self, supports: &Supports) -> Vec<Product> {
        let least = self.pairs.iter().map(|pair| degree(&pair.lcm)).min();
        let halves = |pair: Pair| {
            pair.polynomials
                .map(|polynomial| (polynomial, combine(&pair.lcm, supports.leader(polynomial), |high, low| high - low)))
        };
        let mut rows: Vec<_> =
            self.pairs.extract_if(.., |pair| Some(degree(&pair.lcm)) == least).flat_map(halves).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    pub(super) fn minimal(&self, supports: &Supports) -> Vec<usize> {
        let is_divided = |own: usize| {
            self.active.iter().any(|&other| other != own && divides(supports.leader(other), supports.leader(own)))
        };
        self.active.iter().copied().filter(|&polynomial| !is_divided(polynomial)).collect()
    }
}
