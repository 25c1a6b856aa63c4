//! The critical pairs, thinned by the criteria of Gebauer and Möller (1988).

use alloc::vec::Vec;

use super::macaulay::{Product, Supports};
use crate::poly::table::Monomial;
use crate::thresholds::F4_MANY_PAIRS;

struct Pair {
    polynomials: [usize; 2],
    lcm: Monomial,
}

#[derive(Default)]
pub(super) struct Pairs {
    pairs: Vec<Pair>,
    /// The polynomials whose leading monomials no later one divides.
    pub(super) active: Vec<usize>,
    /// How often only a part of the pairs of a degree was taken.
    probes: u32,
}

impl Pairs {
    pub(super) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn insert(&mut self, new: usize, supports: &mut Supports) {
        let (table, terms) = (&mut supports.monomials, &supports.terms);
        let leader = terms[new][0];
        if table.degree(leader) == 0 {
            *self = Self { pairs: Vec::new(), active: alloc::vec![new], probes: 0 };
            return;
        }
        // An old pair goes if the new polynomial makes two smaller ones out of it.
        self.pairs.retain(|pair| {
            !table.divides(leader, pair.lcm)
                || pair.polynomials.iter().any(|&old| table.lcm(terms[old][0], leader) == pair.lcm)
        });
        let with_new = |&old: &usize| Pair { polynomials: [old, new], lcm: table.lcm(terms[old][0], leader) };
        let mut candidates: Vec<_> = self.active.iter().map(with_new).collect();

        // A pair of coprime monomials is not needed, but still makes those above it unnecessary.
        let is_coprime =
            |pair: &Pair| table.degree(pair.lcm) == table.degree(leader) + table.degree(terms[pair.polynomials[0]][0]);
        candidates.sort_by_key(|pair| (table.degree(pair.lcm), !is_coprime(pair)));
        let mut kept = Vec::<Pair>::new();
        for pair in candidates {
            if !kept.iter().any(|lower| table.divides(lower.lcm, pair.lcm)) {
                kept.push(pair);
            }
        }
        self.pairs.extend(kept.into_iter().filter(|pair| !is_coprime(pair)));
        self.active.retain(|&old| !table.divides(leader, terms[old][0]));
        self.active.push(new);
    }

    pub(super) fn least_degree(&self, supports: &Supports) -> Option<u32> {
        self.pairs.iter().map(|pair| supports.monomials.degree(pair.lcm)).min()
    }

    /// Takes out the pairs of one degree, and returns both halves of their S-polynomials.
    ///
    /// Of very many, the sparsest go first, and twice as many each time: what they bring may make the rest needless.
    pub(super) fn select(&mut self, degree: u32, supports: &mut Supports) -> Vec<Product> {
        let mut chosen: Vec<_> =
            self.pairs.extract_if(.., |pair| supports.monomials.degree(pair.lcm) == degree).collect();
        if chosen.len() > F4_MANY_PAIRS {
            chosen
                .sort_by_key(|pair| pair.polynomials.iter().map(|&member| supports.terms[member].len()).sum::<usize>());
            let count = (F4_MANY_PAIRS / 32).saturating_mul(1 << self.probes.min(20));
            self.pairs.extend(chosen.drain(count.min(chosen.len())..));
            self.probes += 1;
        }
        let mut rows = Vec::with_capacity(2 * chosen.len());
        for pair in chosen {
            rows.extend(pair.polynomials.map(|polynomial| supports.multiple(polynomial, pair.lcm)));
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    pub(super) fn minimal(&self, supports: &Supports) -> Vec<usize> {
        let divides = |divisor: usize, multiple: usize| {
            supports.monomials.divides(supports.leader(divisor), supports.leader(multiple))
        };
        let is_divided = |member: usize| self.active.iter().any(|&other| other != member && divides(other, member));
        self.active.iter().copied().filter(|&polynomial| !is_divided(polynomial)).collect()
    }
}
