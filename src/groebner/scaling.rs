//! Rescaling the variables by powers of π, so that the terms of each equation are of like size.
//!
//! With xᵢ = π^sᵢ·yᵢ, a term c·xᵃ gets the valuation v(c) + a·s. The scales make these, less the mean of their
//! equation, least in the sense of squares. The eliminations scale each equation themselves.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::float::FloatCore;

use super::{Attempt, OnAttempt};
use crate::element::{CdvrElement, MAX_VALUATION};
use crate::error::Error;
use crate::poly::monomial::weight;
use crate::poly::owned::Polynomial;

/// A smaller spread of valuations in an equation is what random coefficients have.
const LEAST_SPREAD: i64 = 8;
const SWEEPS: usize = 200;

/// What a result lacks. Of two results, the one with the lesser is better.
#[derive(Default, PartialEq, PartialOrd)]
pub(crate) struct Loss {
    pub(crate) is_assumed: bool,
    pub(crate) uncertified: usize,
    pub(crate) digits: u32,
}

/// Polynomials in which each variable x has become π^scale · x.
pub(super) struct Rescaled<K> {
    pub(super) polynomials: Vec<Polynomial<K>>,
    pub(super) scales: Vec<i32>,
}

/// Takes a monic polynomial in rescaled variables back to the given ones.
pub(super) fn scale_back<K: CdvrElement>(polynomial: &mut Polynomial<K>, scales: &[i32]) {
    let leading = weight(polynomial.leader(), scales);
    polynomial.shift_terms(|monomial| leading - weight(monomial, scales));
}

/// The monomials and the valuations of an equation's nonzero terms.
type Sizes<'a> = Vec<(&'a [u32], i32)>;

fn spreads<'a>(equations: &'a [Sizes<'_>], scales: &'a [i32]) -> impl Iterator<Item = i64> {
    equations.iter().map(|terms| {
        let sizes = terms.iter().map(|&(monomial, valuation)| i64::from(valuation) + weight(monomial, scales));
        sizes.clone().max().unwrap_or(0) - sizes.min().unwrap_or(0)
    })
}

/// The scales, if they at least halve the spreads. Each sweep makes one at a time the best for the others.
fn choose(equations: &[Sizes<'_>], variables: usize) -> Option<Vec<i32>> {
    spreads(equations, &[]).max().filter(|&spread| spread >= LEAST_SPREAD)?;
    let mut scales = vec![0.0; variables];
    let mut sizes: Vec<Vec<f64>> =
        equations.iter().map(|terms| terms.iter().map(|term| term.1.into()).collect()).collect();
    for _ in 0..SWEEPS {
        let mut has_moved = false;
        for (variable, scale) in scales.iter_mut().enumerate() {
            let (mut slope, mut curvature) = (0.0, 0.0);
            for (terms, sizes) in equations.iter().zip(&sizes) {
                let exponents = terms.iter().map(|term| f64::from(term.0[variable]));
                let mean = exponents.clone().sum::<f64>() / terms.len() as f64;
                for (deviation, size) in exponents.map(|exponent| exponent - mean).zip(sizes) {
                    (slope, curvature) = (slope + deviation * size, curvature + deviation * deviation);
                }
            }
            let step = if curvature > 0.0 { -slope / curvature } else { 0.0 };
            for (term, size) in equations.iter().flatten().zip(sizes.iter_mut().flatten()) {
                *size += step * f64::from(term.0[variable]);
            }
            *scale += step;
            has_moved |= FloatCore::abs(step) > 1e-3;
        }
        if !has_moved {
            break;
        }
    }
    let scales: Vec<i32> = scales.into_iter().map(|scale| FloatCore::round(scale) as i32).collect();
    let is_in_range = equations
        .iter()
        .flatten()
        .all(|term| (i64::from(term.1) + weight(term.0, &scales)).abs() < MAX_VALUATION.into());
    (is_in_range && 2 * spreads(equations, &scales).sum::<i64>() <= spreads(equations, &[]).sum()).then_some(scales)
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// Does a job on the rescaled system, which has to scale its result back.
    ///
    /// Inexact input may be known to an even absolute precision, which rescaling would make uneven. So unless
    /// the result has no `loss`, such input is also tried as it is.
    pub(crate) fn rescaled<T>(&self, job: OnAttempt<'_, K, T>, loss: fn(&T) -> Loss) -> Result<T, Error> {
        let Some(Rescaled { polynomials, scales }) = self.evened_out() else { return job(self) };
        match job(&Attempt { polynomials: &polynomials, scales: &scales, ..*self }) {
            result if self.lessons.is_some() => result,
            Err(Error::Precision(_)) => job(self),
            Ok(scaled) if loss(&scaled) > Loss::default() => match job(self) {
                Ok(plain) if loss(&plain) <= loss(&scaled) => Ok(plain),
                Err(Error::Cancelled) => Err(Error::Cancelled),
                _ => Ok(scaled),
            },
            result => result,
        }
    }

    /// The system with its terms of like size, unless they are so already or no scales would help.
    pub(super) fn evened_out(&self) -> Option<Rescaled<K>> {
        let sizes = self.polynomials.iter().map(|polynomial| {
            polynomial.terms().filter_map(|(monomial, ball)| Some((monomial, ball.valuation()?))).collect()
        });
        let scales = choose(&sizes.collect::<Vec<_>>(), self.variables)?;
        let mut polynomials = self.polynomials.to_vec();
        polynomials.iter_mut().for_each(|polynomial| polynomial.scale_variables(&scales));
        Some(Rescaled { polynomials, scales })
    }

    /// The power of π that a variable was divided by.
    pub(crate) fn scale(&self, variable: usize) -> i32 {
        self.scales.get(variable).copied().unwrap_or(0)
    }
}
