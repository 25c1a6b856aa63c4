//! The weights for which polynomials are homogeneous.

use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::dense::{Coefficients, Fractions, Span};
use super::monomial::degree;
use super::owned::Polynomial;

/// The greatest weight. A point has a chart for each valuation below a weight.
const GREATEST_WEIGHT: u32 = 1 << 10;
/// Where there is a choice, so many small values of the free weights are tried.
const TRIES: u32 = 1 << 12;

/// Coprime positive weights for which each polynomial is homogeneous: all 1 if those will do.
pub(crate) fn homogeneous_weights<K>(polynomials: &[Polynomial<K>], variables: usize) -> Option<Vec<u32>> {
    if polynomials.iter().all(Polynomial::is_homogeneous) {
        return Some(alloc::vec![1; variables]);
    }
    if let Some(weights) = of_pure_powers(polynomials, variables) {
        return Some(weights);
    }
    // The weights are orthogonal to the difference of any two monomials of a polynomial.
    let mut span = Span::new(&Fractions);
    for polynomial in polynomials {
        for monomial in polynomial.monomials() {
            let difference = |(&exponent, &leading): (&u32, &u32)| (BigInt::from(exponent) - leading, BigInt::one());
            span.insert(monomial.iter().zip(polynomial.leader()).map(difference).collect());
        }
    }
    let (rows, pivots) = (span.reduced(), span.pivots());
    let free: Vec<usize> = (0..variables).filter(|variable| !pivots.contains(variable)).collect();
    let base = (2..)
        .take_while(|&base: &u32| base.checked_pow(free.len().max(1) as u32).is_some_and(|count| count <= TRIES))
        .last()
        .unwrap_or(2);
    let weights = |number: u32| {
        let mut weights = alloc::vec![Fractions.zero(); variables];
        let digits = core::iter::successors(Some(number), |rest| Some(rest / base));
        free.iter()
            .zip(digits)
            .for_each(|(&variable, rest)| weights[variable] = Fractions.integer(u64::from(rest % base) + 1));
        for row in &rows {
            let (_, lower) = row.split_last()?;
            weights[lower.len()] = lower.iter().zip(&weights).fold(Fractions.zero(), |sum, (entry, weight)| {
                Fractions.subtract(&sum, &Fractions.multiply(entry, weight))
            });
        }
        weights.iter().all(|weight| weight.0.is_positive()).then_some(())?;
        let scale = weights.iter().fold(BigInt::one(), |common, weight| common.lcm(&weight.1));
        let whole: Vec<BigInt> = weights.iter().map(|weight| &weight.0 * &scale / &weight.1).collect();
        let common = whole.iter().fold(BigInt::ZERO, |common, weight| common.gcd(weight));
        whole.iter().map(|weight| (weight / &common).to_u32().filter(|&weight| weight <= GREATEST_WEIGHT)).collect()
    };
    (0..if free.len() > 1 { TRIES } else { 1 }).find_map(weights)
}

/// The weights, if the first polynomial has a power of each variable alone, as that of a hyperelliptic curve mostly does.
fn of_pure_powers<K>(polynomials: &[Polynomial<K>], variables: usize) -> Option<Vec<u32>> {
    let pure = |variable: usize| {
        let mut monomials = polynomials.first()?.monomials();
        Some(monomials.find(|monomial| monomial[variable] > 0 && monomial[variable] == degree(monomial))?[variable])
    };
    let common = (0..variables).try_fold(1, |common: u32, variable| {
        Some(common.lcm(&pure(variable)?)).filter(|&lcm| lcm <= GREATEST_WEIGHT)
    })?;
    let weights: Vec<u32> = (0..variables).map(|variable| Some(common / pure(variable)?)).collect::<Option<_>>()?;
    let size = |monomial: &[u32]| {
        monomial.iter().zip(&weights).map(|(&exponent, &weight)| u64::from(exponent * weight)).sum::<u64>()
    };
    let is_homogeneous =
        |polynomial: &Polynomial<K>| polynomial.monomials().all(|monomial| size(monomial) == size(polynomial.leader()));
    polynomials.iter().all(is_homogeneous).then_some(weights)
}
