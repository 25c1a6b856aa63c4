//! The solutions in a region, by a search of residue discs. An attempt is enough when no box is open, or when those that
//! are have N digits and hide no simple solution.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::groebner::Attempt;
use crate::search::result::Search as Found;

pub(crate) struct TreeSearch {
    /// The limit on its work is divided by this.
    pub(crate) share: u64,
}

impl Step for TreeSearch {
    type Output<K: Value> = Found<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Found<K>, Error> {
        attempt.search(self.share)
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(found: Found<K>, image: impl Image<K, L>) -> Found<L> {
        found.map(&image)
    }
}

impl Job for TreeSearch {
    const IS_POINTWISE: bool = true;
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;
    use core::cell::OnceCell;

    use super::*;
    use crate::adaptive::jobs::Climb;
    use crate::adaptive::jobs::newton::{make_blanks_zero, rational_solution};
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::solve::{ISOLATING_DIGITS, Solve};
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;
    use crate::element::entry::{Entry, significant_digits};
    use crate::exact::equations::Equations;
    use crate::f4::hilbert::bezout_bound;
    use crate::poly::owned::Polynomial;
    use crate::solve::solution::{Solution, Solutions};

    /// Up to this bound on δ, the quotient costs less than a search around a multiple solution. One variable needs none.
    const SMALL_DEGREE: usize = 256;
    /// The search of such a system first gets one part in so many of its work, which is enough where all are simple.
    const FIRST_SHARE: u64 = 64;

    impl Climb for TreeSearch {
        fn climb(&self, problem: Problem<'_>) -> Result<Found<Number>, Error> {
            let known = OnceCell::new();
            let known = || {
                known.get_or_init(|| solutions_in_region(problem)).as_ref().map(Option::as_ref).map_err(|&error| error)
            };
            let hides_nothing = |found: &Found<Number>| {
                Ok(known()?.is_some_and(|known| is_as_fine(found, known, problem.ladder.digits)))
            };
            if is_small(problem) {
                if problem.equations.polynomials.len() < problem.equations.variables {
                    // They can still contradict each other.
                    return known()?.cloned().map(Found::of_solutions).ok_or(Error::TooFewEquations);
                }
                let (found, _) = TreeSearch { share: FIRST_SHARE }.climb_alone(problem, &hides_nothing)?;
                if found.open.is_empty() || hides_nothing(&found)? {
                    return Ok(found);
                } else if let Some(known) = known()? {
                    // Where all are simple, a whole search ends, and proves what the quotient only knows modulo ℓ.
                    let will_end = problem.options.least_valuation.is_some()
                        && known.points.iter().all(|point| point.is_certified);
                    let whole = (will_end && known.certainty != Certainty::Proved)
                        .then(|| self.climb_alone(problem, &|_| Ok(false)));
                    let proved =
                        whole.map(unless_cancelled).transpose()?.flatten().filter(|(found, _)| found.open.is_empty());
                    return Ok(proved.map_or_else(|| Found::of_solutions(known.clone()), |(found, _)| found));
                }
            }
            Ok(self.climb_alone(problem, &|_| Ok(false))?.0)
        }
    }

    fn is_small(problem: Problem<'_>) -> bool {
        let Equations { variables, polynomials, .. } = problem.equations;
        let mut degrees: Vec<u32> = polynomials.iter().map(Polynomial::degree).collect();
        degrees.sort_unstable_by_key(|&degree| core::cmp::Reverse(degree));
        degrees.truncate(*variables);
        let bound = bezout_bound(&degrees);
        let is_cheap = bound <= SMALL_DEGREE
            || (*variables, polynomials.len()) == (1, 1) && bound <= crate::error::Limit::IdealDegree.maximum();
        problem.ladder.is_widening && problem.lessons.is_some() && is_cheap
    }

    /// What the quotient knows, if it tells all the solutions apart and certifies the simple ones.
    fn solutions_in_region(problem: Problem<'_>) -> Result<Option<Solutions<Number>>, Error> {
        let Some(mut all) = unless_cancelled(problem.setting().run(&Solve, problem.equations, problem.options))? else {
            return Ok(None);
        };
        let least = problem.options.least_valuation.unwrap_or(i32::MIN);
        let is_outside = |number: &Number| number.valuation().is_some_and(|valuation| valuation < least);
        all.points.retain(|point| !point.coordinates.iter().any(is_outside));
        let is_clear = |point: &Solution<Number>| {
            let is_inside = point.coordinates.iter().all(|number| number.size_and_digits().0 >= least);
            is_inside && !point.is_cluster() && (point.is_certified || point.count > 1)
        };
        if !all.points.iter().all(is_clear) {
            return Ok(None);
        }
        // A certificate speaks of as many equations as there are variables. Any more need a rational point.
        if problem.equations.polynomials.len() > problem.equations.variables {
            for point in &mut all.points {
                point.is_certified &= rational_solution(&point.coordinates, problem.equations).is_some();
            }
        }
        Ok(Some(all))
    }

    /// Whether a search has certified all that is known to be simple, and leaves one box of N digits for each other solution.
    fn is_as_fine(found: &Found<Number>, known: &Solutions<Number>, digits: u32) -> bool {
        let certified = known.points.iter().filter(|point| point.is_certified).count();
        (found.points.len(), found.open.len()) == (certified, known.points.len() - certified)
            && found.open.iter().flatten().all(|number| significant_digits(number) >= digits)
    }

    impl TreeSearch {
        /// Widens while boxes are open for lack of digits, unless the search `is_enough` with them. Also gives the width
        /// of the ring that isolated the solutions.
        pub(in crate::adaptive::jobs) fn climb_alone(
            &self,
            problem: Problem<'_>,
            is_enough: &dyn Fn(&Found<Number>) -> Result<bool, Error>,
        ) -> Result<(Found<Number>, u32), Error> {
            let mut narrower = None;
            let (mut found, bits) = problem.ladder.climb(ISOLATING_DIGITS, |rung| {
                let mut found = problem.attempt(rung, self)?;
                // Work runs out sooner on a wider ring, so there is no use in going on.
                if let Some(narrower) = narrower.take().filter(|_| found.is_cut_short) {
                    return Ok((narrower, Lack::Nothing));
                }
                prove_candidates(&mut found, problem.equations);
                let lack = problem
                    .lift(&mut found.points, rung)?
                    .max(Lack::unless(found.open.is_empty() || found.is_cut_short || is_enough(&found)?));
                let lack = if found.is_cut_short { Lack::Nothing } else { lack };
                narrower = (lack != Lack::Nothing).then(|| (found.clone(), rung.bits()));
                Ok(((found, rung.bits()), lack))
            })?;
            problem.finish_points(&mut found.points)?;
            problem.ladder.cut(found.open.iter_mut().flatten());
            Ok((found, bits))
        }
    }

    /// A box that holds one solution at most is certified if a point of it solves every equation exactly, and dropped if
    /// that point breaks an inequation. If either is too much work to tell, the box stays open.
    fn prove_candidates(found: &mut Found<Number>, equations: &Equations) {
        let is_allowed = |balls: &[Number]| {
            let point = rational_solution(balls, equations)?;
            let verdicts: Vec<_> =
                equations.nonzero.iter().map(|polynomial| equations.vanishes_at(polynomial, &point)).collect();
            if verdicts.contains(&Some(true)) { Some(false) } else { (!verdicts.contains(&None)).then_some(true) }
        };
        let candidates: Vec<_> = found.open.drain(..core::mem::take(&mut found.candidates)).collect();
        for mut balls in candidates {
            match is_allowed(&balls) {
                Some(true) => {
                    make_blanks_zero(&mut balls);
                    found.points.push(Solution::certified(balls));
                }
                Some(false) => {}
                None => {
                    found.open.insert(found.candidates, balls);
                    found.candidates += 1;
                }
            }
        }
    }
}
