//! Equations that only define a variable. They are set aside, and evaluated at the solutions of the others.
//!
//! An equation c·x + g, where c is a constant and x occurs nowhere else, changes neither the number of solutions nor
//! their multiplicities. But it multiplies Bézout's number, and can fill a Gröbner basis with terms.

use alloc::vec;
use alloc::vec::Vec;

use super::{Climb, Route};
use crate::adaptive::form::Any;
use crate::adaptive::jobs::Step;
use crate::adaptive::jobs::lifting::{make_blanks_zero, rational_solution};
use crate::adaptive::jobs::problem::Problem;
use crate::adaptive::number::Number;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;
use crate::solve::solution::{Solution, Solutions};
use crate::thresholds::LEAST_DEFINITIONS;

const DEFINITIONS: Route = Route {
    name: "definitions",
    applies: |problem| problem.ladder.is_widening && problem.input.variables > LEAST_DEFINITIONS,
};

/// An equation, and the variable that it defines.
#[derive(Clone, Copy)]
struct Definition {
    equation: usize,
    variable: usize,
}

/// For each variable, the number of terms that it occurs in.
fn occurrences(polynomial: &Polynomial<Scalar>) -> Vec<usize> {
    let mut counts = vec![0; polynomial.variables()];
    for monomial in polynomial.monomials() {
        for (count, &exponent) in counts.iter_mut().zip(monomial) {
            *count += usize::from(exponent > 0);
        }
    }
    counts
}

/// The definitions in the order that they were set aside. Each uses only the variables of later ones and of the rest.
fn definitions(equations: &Equations) -> Vec<Definition> {
    let mut counts: Vec<Vec<usize>> = equations.polynomials.iter().map(occurrences).collect();
    let mut totals: Vec<usize> =
        (0..equations.variables).map(|variable| counts.iter().map(|terms| terms[variable]).sum()).collect();
    let mut found = Vec::new();
    // One variable and one equation stay, so that the rest is a system.
    while found.len() + 1 < equations.variables.min(counts.len()) {
        let mut lone = (0..equations.variables).filter(|&variable| totals[variable] == 1);
        let Some(next) = lone.find_map(|variable| definition_of(variable, &counts, equations)) else { break };
        for (total, count) in totals.iter_mut().zip(&mut counts[next.equation]) {
            *total -= core::mem::take(count);
        }
        found.push(next);
    }
    found
}

/// The definition of a variable that is left in one term only, if that term is linear.
fn definition_of(variable: usize, counts: &[Vec<usize>], equations: &Equations) -> Option<Definition> {
    let equation = counts.iter().position(|terms| terms[variable] > 0)?;
    let is_alone = |monomial: &[u32]| monomial[variable] == 1 && degree(monomial) == 1;
    equations.polynomials[equation].monomials().any(is_alone).then_some(Definition { equation, variable })
}

/// The values of all the variables, from those of the ones that are `kept`.
pub(crate) struct Evaluate<'a> {
    definitions: &'a [Definition],
    kept: &'a [usize],
    points: &'a [Solution<Number>],
}

impl Step for Evaluate<'_> {
    type Input = Equations;
    type Output = Vec<Solution<Any>>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Solution<K>>, Error> {
        let mut completed = Vec::with_capacity(self.points.len());
        for point in self.points {
            let mut coordinates = vec![K::ZERO; attempt.variables];
            for (&variable, number) in self.kept.iter().zip(&point.coordinates) {
                coordinates[variable] = number.ball();
            }
            for &Definition { equation, variable } in self.definitions.iter().rev() {
                let polynomial = &attempt.polynomials[equation];
                let slope: K = polynomial.terms().filter(|term| term.0[variable] > 0).map(|term| term.1).sum();
                coordinates[variable] = -polynomial.evaluate(&coordinates)? / slope;
            }
            completed.push(point.with_coordinates(coordinates));
        }
        Ok(completed)
    }
}

/// Makes exact zeros of the coordinates that have no digit, where a rational solution shows them.
///
/// The boxes were cut to a number of digits, so one may hold the solution of another too. A rational solution in a box is
/// that box's own only if no other box meets it.
fn prove_zeros(points: &mut [Solution<Number>], equations: &Equations) {
    for index in 0..points.len() {
        let point = &points[index];
        if !point.is_certified || !point.coordinates.iter().any(Number::is_blank) {
            continue;
        }
        let meets = |other: &&Solution<Number>| {
            point.coordinates.iter().zip(&other.coordinates).all(|(own, other)| own.may_equal(other))
        };
        let is_alone = points.iter().filter(meets).count() == 1;
        if is_alone && rational_solution(&point.coordinates, equations).is_some() {
            make_blanks_zero(&mut points[index].coordinates);
        }
    }
}

/// The solutions of an exact system with many definitions, given the way to solve the rest; `None` for any other system.
pub(in crate::adaptive::jobs) fn take(
    problem: Problem<'_>,
    solve_rest: Climb<'_, Solutions<Number>>,
) -> Result<Option<Solutions<Number>>, Error> {
    DEFINITIONS.take(problem, || {
        let definitions = definitions(problem.input);
        if definitions.len() < LEAST_DEFINITIONS {
            return Ok(None);
        }
        solve(&definitions, problem, solve_rest).map(Some)
    })
}

fn solve(
    definitions: &[Definition],
    problem: Problem<'_>,
    solve_rest: Climb<'_, Solutions<Number>>,
) -> Result<Solutions<Number>, Error> {
    let Problem { ladder, input: equations, .. } = problem;
    let is_kept = |variable: &usize| definitions.iter().all(|known| known.variable != *variable);
    let kept: Vec<usize> = (0..equations.variables).filter(is_kept).collect();
    let mut rest = Equations::new(equations.notation, kept.len(), Vec::new());
    for (index, polynomial) in equations.polynomials.iter().enumerate() {
        if definitions.iter().all(|known| known.equation != index) {
            rest.polynomials.push(polynomial.in_variables(&kept));
        }
    }
    let mut solutions = ladder.climb(ladder.digits, |rung| {
        let finer = ladder.with_digits(rung.digits);
        let mut solutions = Problem { ladder: &finer, ..problem }.with_equations(&rest, solve_rest)?;
        solutions.points = problem.attempt(rung, &Evaluate { definitions, kept: &kept, points: &solutions.points })?;
        prove_zeros(&mut solutions.points, equations);
        let lack = ladder.lack(solutions.points.iter().flat_map(Solution::coordinates));
        Ok((solutions, lack))
    })?;
    ladder.check_valuations(solutions.points.iter().flat_map(Solution::coordinates))?;
    ladder.cut(solutions.points.iter_mut().flat_map(|point| &mut point.coordinates));
    solutions.digits_lost = problem.digits_lost(solutions.points.iter().flat_map(Solution::coordinates));
    Ok(solutions)
}
