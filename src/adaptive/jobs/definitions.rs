//! Equations that only define a variable. They are set aside, and evaluated at the solutions of the others.
//!
//! An equation c·x + g, where c is a constant and x occurs nowhere else, changes neither the number of solutions nor
//! their multiplicities. But it multiplies Bézout's number, and can fill a Gröbner basis with terms.

use alloc::vec;
use alloc::vec::Vec;

use super::newton::{make_blanks_zero, rational_solution};
use super::problem::Problem;
use super::{Image, Step, Value};
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::poly::owned::Polynomial;
use crate::solve::solution::{Solution, Solutions};
use crate::thresholds::LEAST_DEFINITIONS;

/// An equation, and the variable that it defines.
#[derive(Clone, Copy)]
struct Definition {
    equation: usize,
    variable: usize,
}

/// The definitions in the order that they were set aside. Each uses only the variables of later ones and of the rest.
fn definitions(equations: &Equations) -> Vec<Definition> {
    let occurring = |polynomial: &Polynomial<Scalar>| {
        let mut terms = vec![0; equations.variables];
        polynomial.monomials().for_each(|monomial| {
            terms.iter_mut().zip(monomial).for_each(|(count, &exponent)| *count += usize::from(exponent > 0))
        });
        terms
    };
    let counts: Vec<Vec<usize>> = equations.polynomials.iter().map(occurring).collect();
    let mut totals: Vec<usize> =
        (0..equations.variables).map(|variable| counts.iter().map(|terms| terms[variable]).sum()).collect();
    let (mut found, mut is_left) = (Vec::new(), vec![true; counts.len()]);
    // One variable and one equation stay, so that the rest is a system.
    while found.len() + 1 < equations.variables.min(counts.len()) {
        let defined = |variable: usize| {
            let equation = (0..counts.len()).find(|&equation| is_left[equation] && counts[equation][variable] > 0)?;
            let is_alone = |monomial: &[u32]| monomial[variable] == 1 && crate::poly::monomial::degree(monomial) == 1;
            equations.polynomials[equation].monomials().any(is_alone).then_some(Definition { equation, variable })
        };
        let Some(next) = (0..equations.variables).filter(|&variable| totals[variable] == 1).find_map(defined) else {
            break;
        };
        totals.iter_mut().zip(&counts[next.equation]).for_each(|(total, count)| *total -= count);
        is_left[next.equation] = false;
        found.push(next);
    }
    found
}

/// The values of all the variables, from those of the ones that are `kept`.
pub(crate) struct Evaluate<'a> {
    definitions: &'a [Definition],
    kept: &'a [usize],
    points: &'a [Solution<Number>],
}

impl Step for Evaluate<'_> {
    type Output<K: Value> = Vec<Solution<K>>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Solution<K>>, Error> {
        let complete = |point: &Solution<Number>| {
            let mut coordinates = vec![K::ZERO; attempt.variables];
            self.kept
                .iter()
                .zip(&point.coordinates)
                .for_each(|(&variable, number)| coordinates[variable] = number.ball());
            for &Definition { equation, variable } in self.definitions.iter().rev() {
                let polynomial = &attempt.polynomials[equation];
                let slope: K = polynomial.terms().filter(|term| term.0[variable] > 0).map(|term| term.1).sum();
                coordinates[variable] = -polynomial.evaluate(&coordinates)? / slope;
            }
            let Solution { count, is_certified, is_single, .. } = *point;
            Ok(Solution { coordinates, count, is_certified, is_single })
        };
        self.points.iter().map(complete).collect()
    }

    fn convert<K: Value, L: Value>(points: Vec<Solution<K>>, image: impl Image<K, L>) -> Vec<Solution<L>> {
        points.iter().map(|point| point.map(&image)).collect()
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
pub(super) fn solve(
    problem: Problem<'_>,
    solve_rest: &dyn Fn(Problem<'_>) -> Result<Solutions<Number>, Error>,
) -> Result<Option<Solutions<Number>>, Error> {
    let Problem { ladder, equations, .. } = problem;
    let may_apply = ladder.is_widening && equations.variables > LEAST_DEFINITIONS;
    let definitions = if may_apply { definitions(equations) } else { Vec::new() };
    if definitions.len() < LEAST_DEFINITIONS {
        return Ok(None);
    }
    let kept: Vec<usize> = (0..equations.variables)
        .filter(|&variable| definitions.iter().all(|known| known.variable != variable))
        .collect();
    let left = equations
        .polynomials
        .iter()
        .enumerate()
        .filter(|(index, _)| definitions.iter().all(|known| known.equation != *index));
    let rest = Equations::new(
        equations.notation,
        kept.len(),
        left.map(|(_, polynomial)| polynomial.in_variables(&kept)).collect(),
    );
    let mut solutions = ladder.climb(ladder.digits, |rung| {
        let finer = ladder.with_digits(rung.digits);
        let mut solutions = Problem { ladder: &finer, ..problem }.with_equations(&rest, solve_rest)?;
        solutions.points =
            problem.attempt(rung, &Evaluate { definitions: &definitions, kept: &kept, points: &solutions.points })?;
        prove_zeros(&mut solutions.points, equations);
        let lack: Lack = ladder.lack(solutions.points.iter().flat_map(Solution::coordinates));
        Ok((solutions, lack))
    })?;
    ladder.check_valuations(solutions.points.iter().flat_map(Solution::coordinates))?;
    ladder.cut(solutions.points.iter_mut().flat_map(|point| &mut point.coordinates));
    solutions.digits_lost = problem.digits_lost(solutions.points.iter().flat_map(Solution::coordinates));
    Ok(Some(solutions))
}
