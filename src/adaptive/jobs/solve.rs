//! All the solutions in the field. An attempt is enough when it tells them apart: Newton's method then gives the digits.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::solve::solution::Solutions;

pub(crate) struct Solve;

impl Step for Solve {
    type Input = Equations;
    type Output = Solutions<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solutions<K>, Error> {
        attempt.solve()
    }
}

impl Job for Solve {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Solutions<super::Number>, Error> {
        on_ladder::climb(problem)
    }
}

impl SystemJob for Solve {
    type Answer<K: Value> = Solutions<K>;

    fn hide<K: Value>(solutions: &mut Solutions<K>, hidden: usize) {
        for point in &mut solutions.points {
            point.coordinates.drain(..hidden);
        }
    }

    fn answer<K: Value>(&self, output: Solutions<K>, _: &[String]) -> Result<Solutions<K>, Error> {
        Ok(output)
    }
}

#[cfg(feature = "working-rings")]
pub(super) use on_ladder::{climb_as_given, has_small_quotient};

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::lifting::{ISOLATING_DIGITS, make_blanks_zero, rational_solution};
    use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
    use crate::adaptive::jobs::routes::{definitions, powers, searching, wild};
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;
    use crate::error::Limit;
    use crate::f4::hilbert::bezout_bound;
    use crate::modular::square_free::Part;
    use crate::poly::owned::Polynomial;
    use crate::solve::solution::Solution;

    /// Up to this bound on δ, another job can afford to ask for the solutions. One variable needs no such bound.
    const SMALL_DEGREE: usize = 256;

    pub(super) fn climb(problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
        if let Some(solutions) = problem.by_square_free_parts(&by_parts)? {
            return Ok(solutions);
        }
        if let Some(solutions) = powers::solutions(problem, &|problem| Solve.climb(problem))? {
            return Ok(solutions);
        }
        if let Some(solutions) = definitions::take(problem, &climb_on_ideal)? {
            return Ok(solutions);
        }
        climb_on_ideal(problem)
    }

    fn climb_on_ideal(problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
        problem.on_ideal(&climb_as_given, |all| &mut all.certainty)
    }

    pub(in crate::adaptive::jobs) fn climb_as_given(problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
        let mut searching = searching::Stake::new();
        let mut has_tried_split = false;
        let mut solutions = problem.ladder.climb(ISOLATING_DIGITS, |rung| {
            if let Some(solutions) = searching.take(problem, rung)? {
                return Ok((solutions, Lack::Nothing));
            }
            let mut solutions = match searching.attempt_with_integral(problem, rung)? {
                Some(searching::Attempted::Finished(solutions)) => return Ok((solutions, Lack::Nothing)),
                Some(searching::Attempted::ByQuotient(solutions)) => solutions,
                None => problem.attempt(rung, &Solve)?,
            };
            solutions.working_bits = problem.working_bits(rung);
            prove_clusters(&mut solutions, problem)?;
            if !solutions.is_outside_exact() && !has_tried_split {
                has_tried_split = true;
                if let Some(exact) = by_wild_split(problem)? {
                    return Ok((exact, Lack::Nothing));
                }
            }
            let lack = problem.lift(&mut solutions.points, rung)?.max(Lack::unless(solutions.is_outside_exact()));
            Ok((solutions, lack))
        })?;
        problem.finish_points(&mut solutions.points)?;
        if problem.ladder.is_widening {
            solutions.digits_lost = problem.digits_lost(solutions.points.iter().flat_map(Solution::coordinates));
        }
        Ok(solutions)
    }

    /// Whether the system is exact, and its quotient cheap.
    pub(in crate::adaptive::jobs) fn has_small_quotient(problem: Problem<'_>) -> bool {
        let Equations { variables, polynomials, .. } = problem.input;
        let mut degrees: Vec<u32> = polynomials.iter().map(Polynomial::degree).collect();
        degrees.sort_unstable_by_key(|&degree| core::cmp::Reverse(degree));
        degrees.truncate(*variables);
        let is_univariate = *variables == 1 && polynomials.len() == 1;
        let most = if is_univariate { Limit::IdealDegree.maximum() } else { SMALL_DEGREE };
        problem.exact_lessons().is_some() && bezout_bound(&degrees) <= most
    }

    /// The roots of a polynomial, from those of its square-free parts. An inseparable part has none in the field.
    fn by_parts(parts: &[Part], problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
        let degree = problem.input.polynomials[0].degree() as usize;
        let mut all = Solutions::new(Vec::new(), degree, Certainty::Modular);
        for part in parts.iter().filter(|part| part.stride == 1) {
            let roots = problem.with_equations(&part.equation, climb_as_given)?;
            for mut root in roots.points {
                root.count *= part.multiplicity;
                root.is_certified &= part.multiplicity == 1;
                all.points.push(root);
            }
            all.digits_lost = all.digits_lost.max(roots.digits_lost);
            all.working_bits = all.working_bits.max(roots.working_bits);
        }
        Ok(all)
    }

    fn by_wild_split(problem: Problem<'_>) -> Result<Option<Solutions<Number>>, Error> {
        let Some(split) = wild::Split::of(problem)? else { return Ok(None) };
        let solve = |radical: &Equations| problem.setting().run(&Solve, radical, problem.options);
        unless_cancelled(split.solutions(problem.input, &solve))
    }

    /// A cluster is one solution if its simplest point solves the equations, with a multiplicity that is its whole count.
    fn prove_clusters(solutions: &mut Solutions<Number>, problem: Problem<'_>) -> Result<(), Error> {
        let Some(lessons) = problem.lessons else { return Ok(()) };
        for cluster in solutions.points.iter_mut().filter(|point| point.is_cluster()) {
            let Some(point) = rational_solution(&cluster.coordinates, problem.input) else { continue };
            if unless_cancelled(lessons.multiplicity_at(&point))? == Some(cluster.count) {
                make_blanks_zero(&mut cluster.coordinates);
                cluster.is_single = true;
                solutions.certainty = solutions.certainty.min(Certainty::Modular);
            }
        }
        Ok(())
    }
}
