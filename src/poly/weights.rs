//! The weights for which polynomials are homogeneous.

use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::dense::{Coefficients, Fractions, Span};
use super::monomial::degree;
use super::owned::Polynomial;
use crate::error::{Error, Limit};

/// A point has a chart for each valuation below a weight.
const GREATEST_WEIGHT: u32 = Limit::Weight.maximum() as u32;
/// Where there is a choice, so many small values of the free weights are tried first.
const TRIES: u32 = 1 << 12;
/// The most exchanges in the search for any positive weights.
const EXCHANGES: usize = 1 << 12;

type Fraction = <Fractions as Coefficients>::Element;

/// Coprime positive weights for which each polynomial is homogeneous: all 1 if those will do.
pub(crate) fn homogeneous_weights<K>(polynomials: &[Polynomial<K>], variables: usize) -> Result<Vec<u32>, Error> {
    if polynomials.iter().all(Polynomial::is_homogeneous) {
        return Ok(alloc::vec![1; variables]);
    }
    if let Some(weights) = of_pure_powers(polynomials, variables) {
        return Ok(weights);
    }
    // The weights are orthogonal to the difference of any two monomials of a polynomial.
    let mut span = Span::new(&Fractions);
    for polynomial in polynomials {
        for monomial in polynomial.monomials() {
            let difference = |(&exponent, &leading): (&u32, &u32)| (BigInt::from(exponent) - leading, BigInt::one());
            span.insert(monomial.iter().zip(polynomial.leader()).map(difference).collect());
        }
    }
    let relations = Relations::of(span.reduced(), variables);
    if let Some(weights) = relations.small_weights() {
        return Ok(weights);
    }
    whole(&relations.positive_weights()?).ok_or(Error::TooLarge(Limit::Weight))
}

/// Linear equations, each solved for a weight of its own: that is minus the sum of the row's entries times the free ones.
struct Relations {
    rows: Vec<Vec<Fraction>>,
    solved: Vec<usize>,
    variables: usize,
}

impl Relations {
    /// From a reduced echelon form whose rows end at their pivots.
    fn of(mut rows: Vec<Vec<Fraction>>, variables: usize) -> Self {
        let solved = rows.iter().map(|row| row.len() - 1).collect();
        for row in &mut rows {
            row.resize(variables, Fractions.zero());
        }
        Self { rows, solved, variables }
    }

    fn free(&self) -> Vec<usize> {
        (0..self.variables).filter(|variable| !self.solved.contains(variable)).collect()
    }

    /// All the weights, where the free ones are these.
    fn weights(&self, free: &[usize], values: impl Iterator<Item = u32>) -> Vec<Fraction> {
        let mut weights = alloc::vec![Fractions.zero(); self.variables];
        for (&variable, value) in free.iter().zip(values) {
            weights[variable] = Fractions.integer(value.into());
        }
        for (row, &variable) in self.rows.iter().zip(&self.solved) {
            for &other in free {
                let term = Fractions.multiply(&row[other], &weights[other]);
                weights[variable] = Fractions.subtract(&weights[variable], &term);
            }
        }
        weights
    }

    fn small_weights(&self) -> Option<Vec<u32>> {
        let free = self.free();
        let fits = |base: &u32| base.checked_pow(free.len().max(1) as u32).is_some_and(|count| count <= TRIES);
        let base = (2..=TRIES).take_while(fits).last().unwrap_or(2);
        for number in 0..if free.len() > 1 { TRIES } else { 1 } {
            let digits = core::iter::successors(Some(number), |rest| Some(rest / base));
            if let Some(weights) = whole(&self.weights(&free, digits.map(|rest| rest % base + 1))) {
                return Some(weights);
            }
        }
        None
    }

    /// Weights of at least 1, by the dual simplex method with Bland's rule.
    ///
    /// The free weights are 1. If a solved one is less, and no free one raises it by growing, there are no such weights.
    /// Otherwise the two change places.
    fn positive_weights(mut self) -> Result<Vec<Fraction>, Error> {
        for _ in 0..EXCHANGES {
            let free = self.free();
            let weights = self.weights(&free, core::iter::repeat(1));
            let is_short = |row: &usize| weights[self.solved[*row]].0 < weights[self.solved[*row]].1;
            let Some(row) = (0..self.rows.len()).filter(is_short).min_by_key(|&row| self.solved[row]) else {
                return Ok(weights);
            };
            let raising = free.into_iter().find(|&variable| self.rows[row][variable].0.is_negative());
            self.solve_for(row, raising.ok_or(Error::NotHomogeneous)?);
        }
        Err(Error::TooLarge(Limit::Weight))
    }

    fn solve_for(&mut self, row: usize, variable: usize) {
        let scale = Fractions.invert(&self.rows[row][variable]);
        let pivot_row: Vec<_> = self.rows[row].iter().map(|entry| Fractions.multiply(entry, &scale)).collect();
        for other in &mut self.rows {
            let factor = [other[variable].clone()];
            Fractions.subtract_rows(other, &factor, &[&pivot_row]);
        }
        self.rows[row] = pivot_row;
        self.solved[row] = variable;
    }
}

/// The coprime integers in the same ratios, if they are positive and within the limit.
fn whole(weights: &[Fraction]) -> Option<Vec<u32>> {
    if !weights.iter().all(|weight| weight.0.is_positive()) {
        return None;
    }
    let scale = weights.iter().fold(BigInt::one(), |common, weight| common.lcm(&weight.1));
    let whole: Vec<BigInt> = weights.iter().map(|weight| &weight.0 * &scale / &weight.1).collect();
    let common = whole.iter().fold(BigInt::ZERO, |common, weight| common.gcd(weight));
    whole.iter().map(|weight| (weight / &common).to_u32().filter(|&weight| weight <= GREATEST_WEIGHT)).collect()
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
