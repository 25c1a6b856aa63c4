//! The digits of an inexact basis that the differential shows. It takes three wider rings at most.

use alloc::collections::BTreeMap;

use super::basis::Basis;
use super::problem::Problem;
use super::{Image, Step, Value};
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::{Attempt, Computed};
use crate::options::Method;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;

/// The basis of the centres first gets half as many digits again as the input has, and at least so many more.
const SPARE_DIGITS: u32 = 32;
const ATTEMPTS: usize = 3;

/// The reduced basis of inexact generators with the precision that they determine, as far as so many digits go.
pub(crate) struct Sharpest<'a> {
    order: Order<'a>,
    digits: u32,
}

impl Step for Sharpest<'_> {
    type Output<K: Value> = Computed<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        attempt.sharpest(self.order, self.digits)
    }

    fn convert<K: Value, L: Value>(computed: Computed<K>, image: impl Image<K, L>) -> Computed<L> {
        Basis::convert(computed, image)
    }
}

/// The default method's basis, with every coefficient that the differential makes more precise.
pub(super) fn sharpened(
    (mut basis, mut report): Computed<Number>,
    order: Order<'_>,
    problem: Problem<'_>,
) -> Result<Computed<Number>, Error> {
    let (Problem { ladder, equations, options, .. }, digits) = (problem, problem.ladder.digits);
    let is_full = ladder.lack(basis.iter().flat_map(Polynomial::coefficients)) == Lack::Nothing;
    report.is_optimal = Some(is_full);
    if ladder.is_widening || is_full || report.certainty != Certainty::Proved || equations.is_exact() {
        return Ok((basis, report));
    }
    let wider = problem.rings.ladder(equations.notation, digits, true, options.widest_bits).suited(false, &|| 0);
    let first = wider.first(digits + SPARE_DIGITS.max(digits / 2));
    for rung in core::iter::successors(Some(first), |rung| wider.after(rung, Lack::Unknown)).take(ATTEMPTS) {
        let attempt = || Problem { lessons: None, ..problem }.attempt(&rung.as_last(), &Sharpest { order, digits });
        let (sharper, sharper_report) = match rung.enter(attempt) {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(Error::Precision(_)) => continue,
            Err(_) => break,
            Ok(computed) => computed,
        };
        basis.iter_mut().zip(&sharper).for_each(|(polynomial, sharper)| keep_sharper(polynomial, sharper));
        (report.method, report.is_optimal, report.condition_number) =
            (Method::Sharpest, sharper_report.is_optimal, None);
        if report.is_optimal() {
            break;
        }
    }
    ladder.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
    let kept = digits - problem.digits_lost(basis.iter().flat_map(Polynomial::coefficients));
    report.measure(&[], &basis);
    report.digits_lost = equations.fewest_digits().min(digits).saturating_sub(kept);
    Ok((basis, report))
}

fn keep_sharper(polynomial: &mut Polynomial<Number>, other: &Polynomial<Number>) {
    let others: BTreeMap<_, _> = other.monomials().zip(other.coefficients()).collect();
    for (monomial, number) in polynomial.terms_mut() {
        if let Some(&better) =
            others.get(monomial).filter(|other| other.absolute_precision() > number.absolute_precision())
        {
            *number = better.clone();
        }
    }
}
