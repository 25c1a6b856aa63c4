//! Solving by a search of residue discs, where that should cost less than the quotient on the next ring.

use alloc::vec::Vec;

use super::Route;
use crate::adaptive::jobs::Rung;
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::jobs::tree_search::TreeSearch;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::error::{Error, Limit};
use crate::exact::equations::Equations;
use crate::f4::hilbert::bezout_bound;
use crate::options::Options;
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;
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
    applies: |problem| {
        let equations = problem.input;
        let is_over_constants = equations.notation.is_series() && equations.is_constant();
        let is_square = equations.polynomials.len() == equations.variables && equations.variables > 1;
        let has_residues = equations.notation.kind().residues() > 0;
        problem.exact_lessons().is_some()
            && is_square
            && has_residues
            && !is_over_constants
            && Limit::IdealDegree.check(bezout_degree(equations)).is_ok()
    },
};

/// What has been staked on searches in one climb.
pub(in crate::adaptive::jobs) struct Stake {
    /// The divisor of the last search's limit on work.
    last_share: u64,
}

impl Stake {
    pub(in crate::adaptive::jobs) fn new() -> Self {
        Self { last_share: u64::MAX }
    }

    /// The solutions, if a search is worth a try before the quotient on this ring, and leaves no box open.
    pub(in crate::adaptive::jobs) fn take(
        &mut self,
        problem: Problem<'_>,
        rung: &Rung,
    ) -> Result<Option<Solutions<Number>>, Error> {
        SEARCH.take(problem, || {
            let Some(share) = share(problem.input, rung.bits()) else { return Ok(None) };
            // The dearer the ring, the more a search is worth. One with little more work than the last would fail too.
            if share > self.last_share / SEARCH_STAKE {
                return Ok(None);
            }
            self.last_share = share;
            solve(problem, share)
        })
    }
}

fn bezout_degree(equations: &Equations) -> usize {
    bezout_bound(&equations.polynomials.iter().map(Polynomial::degree).collect::<Vec<_>>())
}

/// The divisor of a search's limit on work that makes it cost less than the quotient on a ring of so many bits;
/// `None` if even the search that one expects would cost more.
fn share(equations: &Equations, bits: u32) -> Option<u64> {
    let nonlinear = equations.polynomials.iter().filter(|polynomial| polynomial.degree() > 1).count();
    let terms: usize = equations.polynomials.iter().map(|polynomial| polynomial.coefficients().len()).sum();
    let points = equations.notation.kind().residues().saturating_pow(nonlinear as u32);
    let search = points.saturating_add(BOXES_IN_A_SEARCH * (terms * equations.variables.pow(2)) as u64);
    let width = u64::from(bits / BITS_OF_UNIT_COST).pow(2).max(1);
    let quotient = (bezout_degree(equations) as u64).pow(3) / PRODUCTS_PER_OPERATION * width;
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
