//! What the degrees of a square system predict.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use crate::error::Limit;
use crate::poly::monomial::times_variable;
use crate::poly::staircase::IsReducible;

/// The product of the degrees.
pub(crate) fn bezout_bound(degrees: &[u32]) -> usize {
    degrees.iter().fold(1, |product: usize, &degree| product.saturating_mul(degree as usize))
}

/// The first dimensions of the quotient by a regular sequence, degree by degree: the coefficients of
/// the product of the polynomials 1 + t + … + t^(d − 1).
pub(crate) fn series(degrees: &[u32], terms: usize) -> Vec<usize> {
    degrees.iter().fold(vec![1], |series, &degree| {
        let window = |end: usize| {
            let terms = &series[end.saturating_sub(degree as usize)..end.min(series.len())];
            terms.iter().fold(0, |sum: usize, &term| sum.saturating_add(term))
        };
        (1..series.len() + degree as usize).take(terms).map(window).collect()
    })
}

/// Whether the staircase has the predicted size in every degree below `degree`, or until it passes the limit.
pub(super) fn is_generic(degrees: &[u32], degree: u32, is_reducible: IsReducible<'_>) -> bool {
    let (mut layer, mut total) = (BTreeSet::from([vec![0; degrees.len()]]), 0);
    for expected in series(degrees, degree as usize) {
        layer.retain(|monomial| !is_reducible(monomial));
        total += expected;
        if layer.len() != expected || total > Limit::IdealDegree.maximum() {
            return layer.len() == expected;
        }
        let products = |monomial: &Vec<u32>| -> Vec<Vec<u32>> {
            (0..degrees.len()).map(|variable| times_variable(monomial, variable).collect()).collect()
        };
        layer = layer.iter().flat_map(products).collect();
    }
    true
}
