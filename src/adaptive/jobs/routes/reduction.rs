//! Exact polynomials that are a Gröbner basis for the target order already, and need only to be reduced.

use alloc::vec::Vec;

use super::Route;
use crate::adaptive::form::{Any, Plain};
use crate::adaptive::jobs::Step;
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::fglm::report::Report;
use crate::groebner::{Attempt, Computed};
use crate::modular::lessons::Lessons;
use crate::options::Method;
use crate::poly::monomial::degree;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;

/// Reducing goes ball by ball, so it needs no matrices and keeps the smallest coefficient.
const REDUCTION: Route = Route {
    name: "reduction",
    applies: |problem| problem.exact_lessons().is_some() && problem.options.plain_method() == Method::Auto,
};

pub(crate) struct Reduce<'a>(Order<'a>);

impl Step for Reduce<'_> {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Report>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        attempt.reduced(self.0)
    }
}

/// The reduced basis, if the polynomials are a basis with finitely many solutions. `is_stated` if the caller says so.
pub(in crate::adaptive::jobs) fn take(
    order: Order<'_>,
    is_stated: bool,
    problem: Problem<'_>,
) -> Result<Option<Computed<Number>>, Error> {
    REDUCTION.take(problem, || {
        let equations = problem.input;
        if !has_pure_powers(equations, order) {
            return Ok(None);
        }
        let lessons = Lessons::of(equations, order, Goal::Verify, problem.options).ok_or(Error::NotExact)?;
        // Pure powers alone are coprime, so Buchberger's first criterion proves it.
        let is_coprime = equations.polynomials.len() == equations.variables;
        if !is_coprime && unless_cancelled(lessons.basis())?.is_none() {
            return Ok(None);
        }
        let (basis, mut report) = Problem { lessons: Some(&lessons), ..problem }.climb_to_basis(&Reduce(order))?;
        if !is_coprime && !is_stated {
            report.certainty = report.certainty.min(Certainty::Modular);
        }
        Ok(Some((basis, report)))
    })
}

/// Whether each variable has a power that is a leading monomial.
fn has_pure_powers(equations: &Equations, order: Order<'_>) -> bool {
    let mut has_power = alloc::vec![false; equations.variables];
    for polynomial in &equations.polynomials {
        let Some(leader) = polynomial.monomials().max_by(|left, right| order.compare(left, right)) else { continue };
        if let Some(variable) = leader.iter().position(|&exponent| exponent > 0 && exponent == degree(leader)) {
            has_power[variable] = true;
        }
    }
    !has_power.contains(&false)
}
