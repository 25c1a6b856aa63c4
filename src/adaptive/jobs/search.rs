//! The solutions in a region, by a search of residue discs. An attempt is enough when no box is open, or when those that
//! are have N digits and hide no simple solution.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::search::result::Search as Found;

pub(crate) struct Search;

impl Step for Search {
    type Input = Equations;
    type Output = Found<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Found<K>, Error> {
        attempt.search(1)
    }
}

impl Job for Search {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Found<super::Number>, Error> {
        on_ladder::climb(problem)
    }
}

impl SystemJob for Search {
    type Answer<K: Value> = Found<K>;

    const TAKES_INEQUATIONS: bool = true;

    fn answer<K: Value>(&self, output: Found<K>, _: &[String]) -> Result<Found<K>, Error> {
        Ok(output)
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use core::cell::LazyCell;

    use super::*;
    use crate::adaptive::jobs::lifting::rational_solution;
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::routes::{Route, powers};
    use crate::adaptive::jobs::solve::{Solve, has_small_quotient};
    use crate::adaptive::jobs::tree_search::TreeSearch;
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;
    use crate::element::entry::{Entry, significant_digits};
    use crate::solve::solution::{Solution, Solutions};

    const WHOLE: TreeSearch = TreeSearch { share: 1 };
    /// It is enough where all the solutions are simple.
    const BRIEF: TreeSearch = TreeSearch { share: 64 };

    /// A search never ends around a multiple solution. The quotient of a small system says which ones are.
    const QUOTIENT: Route = Route { name: "quotient", applies: has_small_quotient };

    pub(super) fn climb(problem: Problem<'_>) -> Result<Found<Number>, Error> {
        match QUOTIENT.take(problem, || beside_quotient(problem))? {
            Some(found) => Ok(found),
            None => Ok(WHOLE.climb(problem)?.found),
        }
    }

    fn beside_quotient(problem: Problem<'_>) -> Result<Option<Found<Number>>, Error> {
        let solved = LazyCell::new(|| solutions_in_region(problem));
        let known = || solved.as_ref().map(Option::as_ref).map_err(|&error| error);
        if problem.input.polynomials.len() < problem.input.variables {
            // They can still contradict each other.
            return Ok(known()?.cloned().map(Found::of_solutions));
        }
        let hides_nothing = |found: &Found<Number>| match known()? {
            Some(known) => Ok(is_as_fine(found, known, problem.ladder.digits)),
            None => Ok(false),
        };
        let found = BRIEF.climb_until(problem, &hides_nothing)?.found;
        if found.open.is_empty() || hides_nothing(&found)? {
            return Ok(Some(found));
        }
        let Some(known) = known()? else { return Ok(None) };
        if let Some(proved) = prove(known, problem)? {
            return Ok(Some(proved));
        }
        Ok(Some(Found::of_solutions(known.clone())))
    }

    /// Where all the solutions are simple, a whole search ends, and proves what the quotient knows only modulo ℓ.
    fn prove(known: &Solutions<Number>, problem: Problem<'_>) -> Result<Option<Found<Number>>, Error> {
        let will_end = problem.options.least_valuation.is_some() && known.points.iter().all(Solution::is_certified);
        if !will_end || known.certainty == Certainty::Proved {
            return Ok(None);
        }
        // If this try fails, the whole search still has to follow.
        let brief = |problem: Problem<'_>| Ok(BRIEF.climb(problem)?.found);
        if let Some(found) = unless_cancelled(powers::empty_search(problem, &brief))?.flatten() {
            return Ok(Some(found));
        }
        match unless_cancelled(WHOLE.climb(problem))? {
            Some(searched) if searched.found.open.is_empty() => Ok(Some(searched.found)),
            _ => Ok(None),
        }
    }

    /// What the quotient knows, if it tells all the solutions apart and certifies the simple ones.
    fn solutions_in_region(problem: Problem<'_>) -> Result<Option<Solutions<Number>>, Error> {
        let equations = problem.input;
        let solved = problem.setting().run_on_system(&Solve, equations, problem.options);
        let Some(mut all) = unless_cancelled(solved)? else { return Ok(None) };
        let least = problem.options.least_valuation.unwrap_or(i32::MIN);
        let is_outside = |number: &Number| number.valuation().is_some_and(|valuation| valuation < least);
        all.points.retain(|point| !point.coordinates.iter().any(is_outside));
        for point in &mut all.points {
            let is_inside = point.coordinates.iter().all(|number| number.size_and_digits().0 >= least);
            if !is_inside || point.is_cluster() || !point.is_certified && point.count == 1 {
                return Ok(None);
            }
            // A certificate speaks of as many equations as there are variables. Any more need a rational point.
            if equations.polynomials.len() > equations.variables {
                point.is_certified &= rational_solution(&point.coordinates, equations).is_some();
            }
        }
        Ok(Some(all))
    }

    /// Whether a search has certified all that is known to be simple, and leaves one box of N digits for each other solution.
    fn is_as_fine(found: &Found<Number>, known: &Solutions<Number>, digits: u32) -> bool {
        let certified = known.points.iter().filter(|point| point.is_certified).count();
        found.points.len() == certified
            && found.open.len() == known.points.len() - certified
            && found.open.iter().flatten().all(|number| significant_digits(number) >= digits)
    }
}
