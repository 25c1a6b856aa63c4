//! Division with remainder, and the reduced form of a Gröbner basis.

use alloc::vec::Vec;

use super::monomial::{Scratch, divides};
use super::table::Monomials;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Limit, Undecided};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::progress::{Monitor, Stage};
use crate::sort::{Heap, in_order};

/// The terms that are still to be divided.
struct Rest<'a, K> {
    order: Order<'a>,
    monomials: Monomials,
    coefficients: Vec<K>,
    waiting: Heap,
}

impl<K: CdvrElement> Rest<'_, K> {
    /// Adds a term that is below all those taken so far.
    fn add(&mut self, monomial: &[u32], coefficient: K) {
        let number = self.monomials.number(monomial);
        if let Some(known) = self.coefficients.get_mut(number as usize) {
            *known += coefficient;
        } else {
            self.coefficients.push(coefficient);
            self.waiting.push(number, &self.monomials.comparison(self.order));
        }
    }

    fn take_leading(&mut self) -> Option<(Scratch, K)> {
        let number = self.waiting.pop(&self.monomials.comparison(self.order))?;
        Some((self.monomials.exponents(number).iter().copied().collect(), self.coefficients[number as usize]))
    }
}

/// Divisions by monic polynomials, which share one allowance of steps.
pub(crate) struct Division<'a> {
    order: Order<'a>,
    steps: usize,
    monitor: Monitor<'a>,
}

impl<'a> Division<'a> {
    pub(crate) fn new(order: Order<'a>, monitor: Monitor<'a>) -> Self {
        Self { order, steps: 0, monitor }
    }

    pub(crate) fn remainder<K: CdvrElement>(
        &mut self,
        dividend: &Polynomial<K>,
        divisors: &[Polynomial<K>],
    ) -> Result<Polynomial<K>, Error> {
        let divisor_of = |monomial: &[u32]| divisors.iter().find(|divisor| divides(divisor.leader(), monomial));

        let (variables, order) = (dividend.variables(), self.order);
        let mut rest =
            Rest { order, monomials: Monomials::new(variables), coefficients: Vec::new(), waiting: Heap::default() };
        dividend.terms().for_each(|(monomial, coefficient)| rest.add(monomial, coefficient));
        let (mut remainder, mut product) = (Polynomial::zero(variables), Scratch::new());
        while let Some((monomial, factor)) = rest.take_leading() {
            let Some(divisor) = divisor_of(&monomial) else {
                remainder.push(&monomial, factor);
                continue;
            };
            self.monitor.report(Stage::Division, self.steps, Limit::DivisionSteps.maximum())?;
            self.steps += divisor.terms().len();
            Limit::DivisionSteps.check(self.steps)?;
            for (term, coefficient) in divisor.terms().skip(1) {
                product.clear();
                product.extend(
                    monomial
                        .iter()
                        .zip(divisor.leader())
                        .zip(term)
                        .map(|((exponent, leader), other)| exponent - leader + other),
                );
                product.iter().try_for_each(|&exponent| Limit::Exponent.check(exponent as usize))?;
                rest.add(&product, -(factor * coefficient));
            }
        }
        Ok(remainder)
    }
}

/// The reduced basis that a Gröbner basis with sorted terms stands for, by increasing leading monomials.
pub(crate) fn reduce_basis<K: CdvrElement>(
    sorted: Vec<Polynomial<K>>,
    order: Order<'_>,
    is_checked: bool,
) -> Result<Vec<Polynomial<K>>, Error> {
    let (mut basis, mut division) =
        (Vec::<Polynomial<K>>::with_capacity(sorted.len()), Division::new(order, Monitor::SILENT));
    for polynomial in in_order(&sorted, |left, right| order.compare(left.leader(), right.leader())) {
        if !basis.iter().any(|smaller| divides(smaller.leader(), polynomial.leader())) {
            basis.push(monic(division.remainder(polynomial, &basis)?)?);
        } else if is_checked && division.remainder(polynomial, &basis)?.coefficients().iter().any(K::is_nonzero) {
            return Err(Error::NotGroebnerBasis);
        }
    }
    Ok(basis)
}

fn monic<K: CdvrElement>(mut polynomial: Polynomial<K>) -> Result<Polynomial<K>, Error> {
    if let [leading, tail @ ..] = polynomial.coefficients_mut()
        && *leading != K::one()
    {
        let inverse = K::one().checked_div(leading).ok_or(Undecided::LeadingCoefficient)?;
        tail.iter_mut().for_each(|coefficient| *coefficient *= inverse);
        *leading = K::one();
    }
    Ok(polynomial)
}
