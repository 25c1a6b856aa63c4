//! Division with remainder, and the reduced form of a Gröbner basis.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::monomial::{combine, divides};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Limit, Undecided};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::sort::in_order;

#[derive(PartialEq, Eq)]
struct Ranked<'a>(Vec<u32>, Order<'a>);

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0, &other.0)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Divisions by monic polynomials, which share one allowance of steps.
pub(crate) struct Division<'a> {
    order: Order<'a>,
    steps: usize,
}

impl<'a> Division<'a> {
    pub(crate) fn new(order: Order<'a>) -> Self {
        Self { order, steps: 0 }
    }

    pub(crate) fn remainder<K: CdvrElement>(
        &mut self,
        dividend: &Polynomial<K>,
        divisors: &[Polynomial<K>],
    ) -> Result<Polynomial<K>, Error> {
        let divisor_of = |monomial: &[u32]| divisors.iter().find(|divisor| divides(divisor.leader(), monomial));

        let mut rest: BTreeMap<_, _> = dividend
            .terms()
            .map(|(monomial, coefficient)| (Ranked(monomial.into(), self.order), coefficient))
            .collect();
        let mut remainder = Polynomial::zero(dividend.view().variables());
        while let Some((Ranked(monomial, _), factor)) = rest.pop_last() {
            let Some(divisor) = divisor_of(&monomial) else {
                remainder.push(&monomial, factor);
                continue;
            };
            self.steps += divisor.terms().len();
            Limit::DivisionSteps.check(self.steps)?;
            let quotient = combine(&monomial, divisor.leader(), |high, low| high - low);
            for (term, coefficient) in divisor.terms().skip(1) {
                let product = combine(term, &quotient, |left, right| left + right);
                product.iter().try_for_each(|&exponent| Limit::Exponent.check(exponent as usize))?;
                *rest.entry(Ranked(product, self.order)).or_insert(K::ZERO) -= factor * coefficient;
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
    let (mut basis, mut division) = (Vec::<Polynomial<K>>::with_capacity(sorted.len()), Division::new(order));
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
