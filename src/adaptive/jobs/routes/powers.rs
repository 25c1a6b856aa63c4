//! Square systems, some of whose equations are powers.
//!
//! Near an isolated solution the equations are a regular sequence. So raising one of them to the power k multiplies the
//! multiplicity of every solution by k, and changes nothing else. The quotient by the roots is as many times smaller, and
//! its solutions may be simple.

use super::{Climb, Route};
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::number::Number;
use crate::error::{Error, Limit};
use crate::exact::root::{exponent_bound, frobenius_root, tame_root};
use crate::exact::scalar::Scalar;
use crate::poly::owned::Polynomial;
use crate::search::result::Search;
use crate::solve::solution::{Solution, Solutions};
use crate::solve::valuations::Valuations;

const FROBENIUS_ROOTS: Route = Route {
    name: "p-th roots",
    applies: |problem| problem.input.notation.characteristic > 0 && is_exact_and_square(problem),
};

/// A lone polynomial has its square-free parts instead.
const TAME_ROOTS: Route =
    Route { name: "other roots", applies: |problem| problem.input.variables > 1 && is_exact_and_square(problem) };

fn is_exact_and_square(problem: Problem<'_>) -> bool {
    problem.input.polynomials.len() == problem.input.variables && problem.exact_lessons().is_some()
}

/// A result for the roots, and the factor by which they have divided every multiplicity.
type OnRoots<T> = Option<(T, usize)>;

/// Gives a root of the equation that has this number, and its exponent.
type FindRoot<'a> = &'a dyn Fn(usize, &Polynomial<Scalar>) -> Option<(Polynomial<Scalar>, u32)>;

/// Takes one root of each equation that has any. `climb` may come here again for more.
fn on_roots<T>(problem: Problem<'_>, find: FindRoot<'_>, climb: Climb<'_, T>) -> Result<OnRoots<T>, Error> {
    let mut lowered = None;
    let mut factor = 1usize;
    for (index, polynomial) in problem.input.polynomials.iter().enumerate() {
        if let Some((root, exponent)) = find(index, polynomial) {
            lowered.get_or_insert_with(|| problem.input.clone()).polynomials[index] = root;
            factor = factor.saturating_mul(exponent as usize);
        }
    }
    let Some(equations) = lowered else { return Ok(None) };
    Ok(Some((problem.with_equations(&equations, climb)?, factor)))
}

pub(in crate::adaptive::jobs) fn on_frobenius_roots<T>(
    problem: Problem<'_>,
    climb: Climb<'_, T>,
) -> Result<OnRoots<T>, Error> {
    let find = |_, polynomial: &Polynomial<Scalar>| frobenius_root(polynomial, problem.input.notation);
    FROBENIUS_ROOTS.take(problem, || on_roots(problem, &find, climb))
}

/// It gives up unless the result `is_final`: a multiple solution may show more than the simple one of the roots.
fn on_any_roots<T>(problem: Problem<'_>, climb: Climb<'_, T>, is_final: fn(&T) -> bool) -> Result<OnRoots<T>, Error> {
    if let Some(result) = on_frobenius_roots(problem, climb)? {
        return Ok(Some(result));
    }
    let find = |index: usize, polynomial: &Polynomial<Scalar>| {
        let may_be_power = exponent_bound(polynomial) > 1 && problem.lessons?.may_be_power(index).ok()?;
        may_be_power.then(|| tame_root(polynomial, problem.input.notation))?
    };
    TAME_ROOTS.take(problem, || {
        let found = unless_cancelled(on_roots(problem, &find, climb))?.flatten();
        Ok(found.filter(|(result, _)| is_final(result)))
    })
}

fn multiplied(count: usize, factor: usize) -> Result<usize, Error> {
    count.checked_mul(factor).filter(|&product| product < usize::MAX).ok_or(Error::TooLarge(Limit::IdealDegree))
}

pub(in crate::adaptive::jobs) fn solutions(
    problem: Problem<'_>,
    climb: Climb<'_, Solutions<Number>>,
) -> Result<Option<Solutions<Number>>, Error> {
    // Newton's method cannot show every coordinate that is zero to be so.
    let has_no_blank =
        |all: &Solutions<Number>| !all.points.iter().flat_map(Solution::coordinates).any(Number::is_blank);
    let Some((mut solutions, factor)) = on_any_roots(problem, climb, has_no_blank)? else {
        return Ok(None);
    };
    solutions.degree = multiplied(solutions.degree, factor)?;
    for point in &mut solutions.points {
        point.count *= factor;
        point.is_certified = false;
    }
    Ok(Some(solutions))
}

pub(in crate::adaptive::jobs) fn valuations(
    problem: Problem<'_>,
    climb: Climb<'_, Valuations>,
) -> Result<Option<Valuations>, Error> {
    let Some((found, factor)) = on_any_roots(problem, climb, |_| true)? else { return Ok(None) };
    multiplied(found.vectors().map(|(_, count)| count).sum(), factor)?;
    let vectors = found.vectors().map(|(vector, count)| (vector.to_vec(), count * factor));
    Ok(Some(Valuations::new(vectors.collect(), found.certainty)))
}

/// A search that shows the roots to have no solution, and so the system. That of the system takes far more boxes.
pub(in crate::adaptive::jobs) fn empty_search(
    problem: Problem<'_>,
    climb: Climb<'_, Search<Number>>,
) -> Result<Option<Search<Number>>, Error> {
    let is_empty = |found: &Search<Number>| found.points.is_empty() && found.open.is_empty();
    Ok(on_any_roots(problem, climb, is_empty)?.map(|(found, _)| found).filter(is_empty))
}
