//! Solving by a search of residue discs, where that should cost less than the quotient on the next ring.

use alloc::vec::Vec;

use super::Route;
use crate::adaptive::form::Any;
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::jobs::tree_search::{Searched, TreeSearch};
use crate::adaptive::jobs::{Rung, Step};
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Limit};
use crate::exact::equations::Equations;
use crate::f4::hilbert::bezout_bound;
use crate::groebner::Attempt;
use crate::options::Options;
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;
use crate::solve::Wanted;
use crate::solve::solution::Solutions;

// The costs of the two methods, in operations on terms.
/// A search rewrites every term for each pair of variables, in about so many boxes.
const BOXES_IN_A_SEARCH: u64 = 20;
/// The quotient takes δ³ products on the kernels, of which so many cost one such operation.
const PRODUCTS_PER_OPERATION: u64 = 2;
/// A search may fail, so it gets only one part in so many of what the quotient would cost.
const SEARCH_STAKE: u64 = 4;
/// A wider ring multiplies the cost of the quotient by the square of its width in units of so many bits.
const BITS_OF_UNIT_COST: u32 = 128;

/// Over few residues, qⁿ points cost less than δ³ products.
const SEARCH: Route = Route {
    name: "search",
    applies: |problem| suits_search(problem) && Limit::IdealDegree.check(bezout_degree(problem.input)).is_ok(),
};

/// Solutions at infinity leave a search of all Kⁿ open. But the quotient may show that the integral solutions are all there are,
/// in far fewer digits than it takes to part eigenvalues that agree modulo π.
const INTEGRAL_SEARCH: Route = Route {
    name: "integral search",
    applies: |problem| {
        let has_used_f4 = problem.lessons.is_some_and(|lessons| lessons.is_regular() == Some(false));
        has_used_f4 && suits_search(problem)
    },
};

fn suits_search(problem: Problem<'_>) -> bool {
    let equations = problem.input;
    let is_over_constants = equations.notation.is_series() && equations.is_constant();
    let is_square = equations.polynomials.len() == equations.variables && equations.variables > 1;
    let has_residues = equations.notation.kind().residues() > 0;
    problem.exact_lessons().is_some() && is_square && has_residues && !is_over_constants
}

/// The step that lists no solution if all are integral.
pub(crate) struct SolveUnlessIntegral;

impl Step for SolveUnlessIntegral {
    type Input = Equations;
    type Output = Solutions<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solutions<K>, Error> {
        attempt.solve_for(Wanted::UnlessIntegral)
    }
}

/// What has been staked on searches in one climb.
pub(in crate::adaptive::jobs) struct Stake {
    /// The divisor of the last search's limit on work.
    last_share: u64,
    attempts: usize,
    /// The integral solutions, if a search has found them all.
    integral: Option<Searched>,
}

impl Stake {
    pub(in crate::adaptive::jobs) fn new() -> Self {
        Self { last_share: u64::MAX, attempts: 0, integral: None }
    }

    /// The solutions, if a search is worth a try before the quotient on this ring, and leaves no box open.
    pub(in crate::adaptive::jobs) fn take(
        &mut self,
        problem: Problem<'_>,
        rung: &Rung,
    ) -> Result<Option<Solutions<Number>>, Error> {
        SEARCH.take(problem, || {
            let Some(share) = share(problem.input, bezout_degree(problem.input), rung.bits()) else { return Ok(None) };
            // The dearer the ring, the more a search is worth. One with little more work than the last would fail too.
            if share > self.last_share / SEARCH_STAKE {
                return Ok(None);
            }
            self.last_share = share;
            solve(problem, share)
        })
    }

    /// An attempt on this ring, if the integral solutions are known. They are searched for once, after a first attempt has failed.
    pub(in crate::adaptive::jobs) fn attempt_with_integral(
        &mut self,
        problem: Problem<'_>,
        rung: &Rung,
    ) -> Result<Option<Attempted>, Error> {
        self.attempts += 1;
        INTEGRAL_SEARCH.take(problem, || {
            if self.attempts == 2 {
                self.integral = search_integral(problem, rung)?;
            }
            let Some(searched) = &self.integral else { return Ok(None) };
            let mut solutions = problem.attempt(rung, &SolveUnlessIntegral)?;
            if !solutions.points.is_empty() {
                return Ok(Some(Attempted::ByQuotient(solutions)));
            }
            solutions.points = searched.found.points.clone();
            solutions.working_bits = Some(searched.bits.max(rung.bits()));
            Ok(Some(Attempted::Finished(solutions)))
        })
    }
}

pub(in crate::adaptive::jobs) enum Attempted {
    /// The points have all their digits.
    Finished(Solutions<Number>),
    /// As the plain step gives them.
    ByQuotient(Solutions<Number>),
}

fn search_integral(problem: Problem<'_>, rung: &Rung) -> Result<Option<Searched>, Error> {
    let degree = problem.lessons.ok_or(Error::NotExact)?.basis()?.degree;
    let Some(share) = share(problem.input, degree, rung.bits()) else { return Ok(None) };
    if is_plainly_singular_at_origin(problem.input) {
        return Ok(None);
    }
    let integral = Problem { options: problem.options.with_least_valuation(0), ..problem };
    // A box that stays open is most often a multiple solution, which no wider ring closes.
    let searched = unless_cancelled(TreeSearch { share }.climb_until(integral, &|_| Ok(true)))?;
    Ok(searched.filter(|searched| searched.found.open.is_empty()))
}

fn bezout_degree(equations: &Equations) -> usize {
    bezout_bound(&equations.polynomials.iter().map(Polynomial::degree).collect::<Vec<_>>())
}

/// The divisor of a search's limit on work that makes it cost less than the quotient on a ring of so many bits;
/// `None` if even the search that one expects would cost more.
fn share(equations: &Equations, degree: usize, bits: u32) -> Option<u64> {
    let nonlinear = equations.polynomials.iter().filter(|polynomial| polynomial.degree() > 1).count();
    let terms: usize = equations.polynomials.iter().map(|polynomial| polynomial.coefficients().len()).sum();
    let points = equations.notation.kind().residues().saturating_pow(nonlinear as u32);
    let search = points.saturating_add(BOXES_IN_A_SEARCH * (terms * equations.variables.pow(2)) as u64);
    let width = u64::from(bits / BITS_OF_UNIT_COST).pow(2).max(1);
    let quotient = (degree as u64).pow(3) / PRODUCTS_PER_OPERATION * width;
    if search >= quotient {
        return None;
    }
    let stake = (quotient / SEARCH_STAKE).max(1);
    Some((Limit::SearchWork.maximum() as u64 / stake).max(1))
}

/// Whether no equation has a constant term, and one has no linear term either. No search closes the box of that point.
fn is_plainly_singular_at_origin(equations: &Equations) -> bool {
    let mut orders = equations.polynomials.iter().map(|polynomial| polynomial.monomials().map(degree).min());
    orders.clone().all(|order| order > Some(0)) && orders.any(|order| order > Some(1))
}

/// It needs top-degree parts that are regular modulo ℓ. Then they are regular, and δ is Bézout's number.
fn solve(problem: Problem<'_>, share: u64) -> Result<Option<Solutions<Number>>, Error> {
    let Problem { input: equations, options, .. } = problem;
    let lessons = problem.lessons.ok_or(Error::NotExact)?;
    let degree = bezout_degree(equations);
    // A budget that the caller has lowered refuses the same systems whichever way they would be solved.
    let is_over_budget = options.mebibytes < Options::new().mebibytes
        && options.check_quotient_memory(equations.variables, degree, size_of::<u64>()).is_err();
    if is_over_budget
        || is_plainly_singular_at_origin(equations)
        || lessons.has_plain_zero_at_infinity()?
        || !lessons.has_regular_top()?
    {
        return Ok(None);
    }
    let everywhere = Problem { options: options.with_any_valuation(), ..problem };
    match unless_cancelled(TreeSearch { share }.climb(everywhere))? {
        Some(searched) if searched.found.open.is_empty() => {
            let solutions = Solutions::new(searched.found.points, degree, Certainty::Proved);
            Ok(Some(Solutions { working_bits: Some(searched.bits), ..solutions }))
        }
        _ => Ok(None),
    }
}
