//! The digits of an inexact basis that the differential shows. It takes three wider rings at most.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Route;
use crate::adaptive::form::{Any, Plain};
use crate::adaptive::jobs::Step;
use crate::adaptive::jobs::problem::Problem;
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::fglm::report::Report;
use crate::groebner::{Attempt, Computed};
use crate::options::Method;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;

/// Ball arithmetic loses more digits than inexact generators must. A run on their centres shows how many they must.
const DIFFERENTIAL: Route =
    Route { name: "differential", applies: |problem| !problem.ladder.is_widening && !problem.input.is_exact() };

/// The basis of the centres first gets half as many digits again as the input has, and at least so many more.
const SPARE_DIGITS: u32 = 32;
const ATTEMPTS: usize = 3;

/// The reduced basis of inexact generators with the precision that they determine, as far as so many digits go.
pub(crate) struct Sharpest<'a> {
    order: Order<'a>,
    digits: u32,
}

impl Step for Sharpest<'_> {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Report>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        attempt.sharpest(self.order, self.digits)
    }
}

/// Gives the default method's basis every coefficient that the differential makes more precise.
pub(in crate::adaptive::jobs) fn sharpen(
    (basis, report): &mut Computed<Number>,
    order: Order<'_>,
    problem: Problem<'_>,
) -> Result<(), Error> {
    let is_full = problem.ladder.lack(basis.iter().flat_map(Polynomial::coefficients)) == Lack::Nothing;
    report.is_optimal = Some(is_full);
    if is_full || report.certainty != Certainty::Proved {
        return Ok(());
    }
    DIFFERENTIAL.take(problem, || {
        on_wider_rings(basis, report, order, problem)?;
        let digits = problem.ladder.digits;
        problem.ladder.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
        let kept = digits - problem.digits_lost(basis.iter().flat_map(Polynomial::coefficients));
        report.measure(&[], basis);
        report.digits_lost = problem.input.fewest_digits().min(digits).saturating_sub(kept);
        Ok(Some(()))
    })?;
    Ok(())
}

fn on_wider_rings(
    basis: &mut [Polynomial<Number>],
    report: &mut Report,
    order: Order<'_>,
    problem: Problem<'_>,
) -> Result<(), Error> {
    let digits = problem.ladder.digits;
    let wider =
        problem.rings.ladder(problem.input.notation, digits, true, problem.options.widest_bits).suited(false, &|| 0);
    let first = wider.first(digits + SPARE_DIGITS.max(digits / 2));
    for rung in core::iter::successors(Some(first), |rung| wider.after(rung, Lack::Unknown)).take(ATTEMPTS) {
        let (sharper, sharper_report) =
            match problem.without_lessons().attempt_on(&rung.as_last(), &Sharpest { order, digits }) {
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(Error::Precision(_)) => continue,
                Err(_) => break,
                Ok(computed) => computed,
            };
        for (polynomial, sharper) in basis.iter_mut().zip(&sharper) {
            keep_sharper(polynomial, sharper);
        }
        report.method = Method::Sharpest;
        report.is_optimal = sharper_report.is_optimal;
        report.condition_number = None;
        if report.is_optimal() {
            break;
        }
    }
    Ok(())
}

fn keep_sharper(polynomial: &mut Polynomial<Number>, other: &Polynomial<Number>) {
    let others: BTreeMap<_, _> = other.monomials().zip(other.coefficients()).collect();
    for (monomial, number) in polynomial.terms_mut() {
        if let Some(&better) = others.get(monomial)
            && better.absolute_precision() > number.absolute_precision()
        {
            *number = better.clone();
        }
    }
}
