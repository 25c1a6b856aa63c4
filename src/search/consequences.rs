//! Equations over the residue field that follow from the given ones, and lack their last variable.
//!
//! n dense quadrics in n variables have n·(n + 1) products by 1 and by a variable. Only about half as many of their
//! monomials have the last variable, so elimination leaves cubics without it. A walk that tests those first turns the
//! last wheel q times less often. This is the first step of Joux and Vitse's crossbred method.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::zeros::Zeros;
use crate::poly::dense::{Residues, Span};
use crate::poly::monomial::times_variable;
use crate::poly::owned::Polynomial;
use crate::ring::ResidueField;
use crate::ring::residue::size;
use crate::thresholds::{ELIMINATION_PER_POINT, LEAST_SIEVED_SIZE};

/// Each further one is tested q times less often than the one before, so a few do all that more could.
const MOST_KEPT: usize = 3;
const MOST_WORK: u64 = 1 << 28;

/// Some consequences that are not constant, if finding them costs much less than the walk `plain` would.
pub(super) fn consequences<F: ResidueField>(polynomials: &[Polynomial<F>], plain: &Zeros<F>) -> Vec<Polynomial<F>> {
    let order: Vec<usize> = plain.variables().collect();
    let variables = plain.point.len();
    let rows = (polynomials.len() * (order.len() + 1)) as u64;
    let allowance = plain.estimate().0.saturating_mul(ELIMINATION_PER_POINT).min(MOST_WORK);
    let is_affordable = |columns: usize| (rows * rows).saturating_mul(columns as u64) <= allowance;
    let most_terms = polynomials.iter().map(|given| given.coefficients().len()).max().unwrap_or(0);
    if size::<F>() < LEAST_SIEVED_SIZE || !(2..=polynomials.len()).contains(&order.len()) || !is_affordable(most_terms)
    {
        return Vec::new();
    }

    // A monomial is written from the last wheel to the first, so that those with the last variable are the greatest.
    // The variable past all the others stands for 1.
    let key = |monomial: &[u32], factor: usize| -> Vec<u32> {
        let product: Vec<u32> = times_variable(monomial, factor).collect();
        order.iter().rev().map(|&variable| product[variable]).collect()
    };
    let products =
        || polynomials.iter().flat_map(|given| order.iter().chain([&variables]).map(move |&factor| (given, factor)));
    let keys = products().flat_map(|(given, factor)| given.monomials().map(move |monomial| key(monomial, factor)));
    let mut columns: BTreeMap<_, usize> = keys.map(|key| (key, 0)).collect();
    if !is_affordable(columns.len()) {
        return Vec::new();
    }
    columns.values_mut().zip(0..).for_each(|(column, index)| *column = index);
    let field = Residues::<F>::FIELD;
    let mut span = Span::new(&field);
    for (polynomial, factor) in products() {
        let mut row = vec![F::ZERO; columns.len()];
        polynomial.terms().for_each(|(monomial, coefficient)| row[columns[&key(monomial, factor)]] = coefficient);
        span.insert(row);
    }

    let free_of_last = columns.keys().take_while(|key| key[0] == 0).count();
    let polynomial = |row: &Vec<F>| {
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (key, &coefficient) in columns.keys().zip(row).filter(|term| *term.1 != F::ZERO) {
            let start = exponents.len();
            exponents.resize(start + variables, 0);
            order.iter().rev().zip(key).for_each(|(&variable, &exponent)| exponents[start + variable] = exponent);
            coefficients.push(coefficient);
        }
        Polynomial::from_parts(variables, exponents, coefficients)
    };
    let reduced = span.reduced();
    let found = reduced.iter().rev().take_while(|row| row.len() <= free_of_last).map(polynomial);
    found.filter(|given| given.degree() > 0).take(MOST_KEPT).collect()
}
