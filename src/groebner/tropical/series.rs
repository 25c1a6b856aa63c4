//! The Hilbert series of a quotient, which tells a tropical walk each degree's rank and when to stop.

use alloc::vec;
use alloc::vec::Vec;
use core::num::Wrapping;

use crate::poly::monomial::{degree, divides};

/// The numerator over (1 − t)ⁿ, with no trailing zero. Its terms can be huge where the dimensions are not, so they wrap.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct HilbertSeries(Vec<Wrapping<i64>>);

impl HilbertSeries {
    /// That of a regular sequence: the product of the 1 − tᵈ.
    pub(super) fn of_regular(degrees: impl Iterator<Item = u32>) -> Self {
        degrees.fold(Self(vec![Wrapping(1)]), |product, degree| product.clone().plus(-1, degree, &product))
    }

    /// That of a monomial ideal I. For a monomial m, it is that of I + m, plus that of I : m shifted by the degree of m.
    pub(super) fn of_leaders(mut leaders: Vec<Vec<u32>>) -> Self {
        leaders.sort_by_key(|leader| degree(leader));
        let mut minimal = Vec::<Vec<u32>>::new();
        for leader in leaders {
            if !minimal.iter().any(|lower| divides(lower, &leader)) {
                minimal.push(leader);
            }
        }
        let uses = |&variable: &usize| minimal.iter().filter(|leader| leader[variable] > 0).count();
        let Some(variable) =
            (0..minimal.first().map_or(0, Vec::len)).max_by_key(uses).filter(|variable| uses(variable) > 1)
        else {
            return Self::of_regular(minimal.iter().map(|leader| degree(leader)));
        };
        let exponent =
            minimal.iter().map(|leader| leader[variable]).filter(|&exponent| exponent > 0).min().unwrap_or(1);
        let mut quotient = minimal.clone();
        quotient.iter_mut().for_each(|leader| leader[variable] = leader[variable].saturating_sub(exponent));
        minimal.push((0..minimal[0].len()).map(|other| if other == variable { exponent } else { 0 }).collect());
        Self::of_leaders(minimal).plus(1, exponent, &Self::of_leaders(quotient))
    }

    /// `self + factor · t^shift · other`.
    fn plus(mut self, factor: i64, shift: u32, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len() + shift as usize), Wrapping(0));
        self.0[shift as usize..].iter_mut().zip(&other.0).for_each(|(sum, term)| *sum += Wrapping(factor) * term);
        while self.0.pop_if(|top| top.0 == 0).is_some() {}
        self
    }

    /// The dimension in each degree, from 0 on.
    pub(super) fn dimensions(&self, variables: usize) -> impl Iterator<Item = usize> {
        let terms = self.0.iter().copied().chain(core::iter::repeat(Wrapping(0)));
        terms.scan(vec![Wrapping(0); variables], |sums, term| {
            let dimension = sums.iter_mut().fold(term, |lower, sum| {
                *sum += lower;
                *sum
            });
            Some(dimension.0.try_into().unwrap_or(usize::MAX))
        })
    }
}
