//! The Hilbert series of a quotient. It gives the dimension and the degree, and tells a walk each degree's rank.

use alloc::vec;
use alloc::vec::Vec;
use core::num::Wrapping;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::error::{Error, Limit};
use crate::poly::monomial::{degree, divides};

/// The numerator over (1 − t)ⁿ, with no trailing zero. Its terms can be huge where the dimensions are not, so a walk lets
/// them wrap.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Numerator<T = Wrapping<i64>>(Vec<T>);

impl<T: Signed + Clone> Numerator<T> {
    /// That of a regular sequence: the product of the 1 − tᵈ.
    pub(crate) fn of_regular(degrees: impl Iterator<Item = u32>) -> Self {
        degrees.fold(Self(vec![T::one()]), |product, degree| product.clone().plus(-T::one(), degree, &product))
    }

    /// That of a monomial ideal I. For a monomial m, it is that of I + m, plus that of I : m shifted by the degree of m.
    pub(crate) fn of_leaders(mut leaders: Vec<Vec<u32>>) -> Self {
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
        Self::of_leaders(minimal).plus(T::one(), exponent, &Self::of_leaders(quotient))
    }

    /// `self + factor · t^shift · other`.
    fn plus(mut self, factor: T, shift: u32, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len() + shift as usize), T::zero());
        for (sum, term) in self.0[shift as usize..].iter_mut().zip(&other.0) {
            *sum = sum.clone() + factor.clone() * term.clone();
        }
        while self.0.pop_if(|top| top.is_zero()).is_some() {}
        self
    }
}

impl Numerator {
    /// The least degree in which this quotient is larger than one by an ideal that holds its own, and by how much.
    pub(crate) fn first_excess(&self, smaller: &Self) -> Option<(u32, usize)> {
        let difference = self.clone().plus(Wrapping(-1), 0, smaller).0;
        let degree = difference.iter().position(|term| term.0 != 0)?;
        Some((degree as u32, difference[degree].0 as usize))
    }

    /// The dimension in each degree, from 0 on.
    pub(crate) fn dimensions(&self, variables: usize) -> impl Iterator<Item = usize> {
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

/// The Hilbert series h(t)/(1 − t)^d of the quotient by some monomials, in lowest terms. Its term in t^k counts the
/// monomials of degree k that none of them divides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    numerator: Vec<i64>,
    dimension: usize,
    degree: usize,
}

impl HilbertSeries {
    pub(crate) fn of_leaders<'a>(variables: usize, leaders: impl Iterator<Item = &'a [u32]>) -> Result<Self, Error> {
        let mut terms = Numerator::<BigInt>::of_leaders(leaders.map(<[u32]>::to_vec).collect()).0;
        let mut dimension = variables;
        // The partial sums are the quotient by 1 − t, and the last one is the remainder.
        while !terms.is_empty() && terms.iter().sum::<BigInt>().is_zero() {
            for index in 1..terms.len() {
                terms[index] = &terms[index] + &terms[index - 1];
            }
            terms.pop();
            dimension -= 1;
        }
        let too_large = Error::TooLarge(Limit::IdealDegree);
        let degree = terms.iter().sum::<BigInt>().try_into().map_err(|_| too_large)?;
        let numerator = terms.iter().map(i64::try_from).collect::<Result<_, _>>().map_err(|_| too_large)?;
        Ok(Self { numerator, dimension, degree })
    }

    /// The coefficients of h, constant term first. The unit ideal has none.
    pub fn numerator(&self) -> &[i64] {
        &self.numerator
    }

    /// d, the dimension of the quotient, or `None` for the unit ideal.
    pub fn dimension(&self) -> Option<usize> {
        (self.degree > 0).then_some(self.dimension)
    }

    /// h(1), the degree. In dimension 0 it is the number of solutions, with their multiplicities.
    pub fn degree(&self) -> usize {
        self.degree
    }
}
