//! A point from sections of a variety: some variables get random values, and the rest are found.

use alloc::vec::Vec;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::Route;
use crate::adaptive::jobs::Job;
use crate::adaptive::jobs::point::Point;
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::jobs::solve::Solve;
use crate::adaptive::number::Number;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::integral::Term;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::f4::hilbert::bezout_bound;
use crate::poly::hilbert::HilbertSeries;
use crate::poly::owned::Polynomial;
use crate::progress::Progress;
use crate::search::point::Solubility;
use crate::word::random_below;

const SECTIONS: usize = 48;
/// A thin section leaves so many variables more than there are equations.
const SPARE_VARIABLES: usize = 2;
/// The part of the limits on work that one thin section may spend, as a divisor.
const SECTION_SHARE: u64 = 1 << 12;
/// The most reports of progress, and the highest degree, that the search for a dimension may come to.
const MOST_STEPS: usize = 1 << 10;
const HIGHEST_DEGREE: usize = 256;
const LARGEST_BEZOUT_BOUND: usize = 1 << 12;

/// With many variables, the singular zeros modulo π are too many to list before any of them is followed.
const THIN_SECTIONS: Route = Route {
    name: "thin sections",
    applies: |problem| problem.input.variables > problem.input.polynomials.len() + SPARE_VARIABLES + 1,
};

/// Hensel's lemma says nothing of more equations than the codimension. But `solve` does, once they have finitely many solutions.
const FINITE_SECTIONS: Route = Route { name: "finite sections", applies: may_have_short_basis };

/// The Bézout bound of the lowest degrees keeps out the systems whose basis would take longer than any walk.
fn may_have_short_basis(problem: Problem<'_>) -> bool {
    let mut degrees: Vec<u32> = problem.input.polynomials.iter().map(Polynomial::degree).collect();
    degrees.sort_unstable();
    degrees.truncate(problem.input.variables);
    let is_small = bezout_bound(&degrees) <= LARGEST_BEZOUT_BOUND;
    problem.exact_lessons().is_some() && problem.input.polynomials.len() > 1 && is_small
}

pub(in crate::adaptive::jobs) fn take(job: &Point, problem: Problem<'_>) -> Result<Option<Solubility<Number>>, Error> {
    let mut sections = Sections {
        whole: problem.input,
        is_projective: job.is_projective,
        rng: SplitMix64::seed_from_u64(problem.options.seed.unwrap_or(0)),
    };
    match THIN_SECTIONS.take(problem, || in_thin_sections(&mut sections, problem))? {
        Some(point) => Ok(Some(point)),
        None => FINITE_SECTIONS.take(problem, || in_finite_sections(&mut sections, problem)),
    }
}

struct Sections<'a> {
    whole: &'a Equations,
    is_projective: bool,
    rng: SplitMix64,
}

impl Sections<'_> {
    /// The equations with so many variables fixed. In a projective space the first value is 1.
    fn draw(&mut self, count: usize) -> Equations {
        let mut section = self.whole.clone();
        let mut variables: Vec<usize> = (0..section.variables).collect();
        for index in 0..count {
            let variable = variables.swap_remove(random_below(variables.len() as u64, &mut self.rng) as usize);
            let mut value = random_integer(section.notation, &mut self.rng);
            if value.is_zero() || self.is_projective && index == 0 {
                value = Scalar::one();
            }
            value.negate();
            section.polynomials.push(Polynomial::fixing(section.variables, variable, Scalar::one(), value));
        }
        section
    }
}

/// An exact element of O_K with several random digits.
fn random_integer(notation: Notation, rng: &mut SplitMix64) -> Scalar {
    const SERIES_TERMS: u64 = 6;
    let mut terms = Vec::new();
    for t in 0..if notation.prime().is_some() { 1 } else { SERIES_TERMS } {
        for a in 0..notation.minimal_polynomial.len().max(1) {
            terms.push(Term { t, a, integer: rng.next_u32().into() });
        }
    }
    Scalar::from_terms(notation, 0, terms, 1.into())
}

fn in_thin_sections(sections: &mut Sections<'_>, problem: Problem<'_>) -> Result<Option<Solubility<Number>>, Error> {
    let fixed = problem.input.variables - problem.input.polynomials.len() - SPARE_VARIABLES;
    let look = Point { is_projective: false, share: SECTION_SHARE };
    let rung = problem.ladder.first(problem.ladder.digits.saturating_mul(2));
    for _ in 0..SECTIONS {
        let section = sections.draw(fixed);
        let found = Problem { input: &section, ..problem }.without_lessons().attempt_on(rung, &look);
        if let Some(point @ Solubility::Point(_)) = unless_cancelled(found)? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

fn in_finite_sections(sections: &mut Sections<'_>, problem: Problem<'_>) -> Result<Option<Solubility<Number>>, Error> {
    let Some(series) = hilbert_series(problem)? else { return Ok(None) };
    let Some(dimension) = series.dimension() else { return Ok(None) };
    let is_complete_intersection = problem.input.variables - dimension == problem.input.polynomials.len();
    if is_complete_intersection || series.degree() > HIGHEST_DEGREE || sections.is_projective && dimension == 0 {
        return Ok(None);
    }
    let is_integral = |number: &Number| number.valuation().or(number.absolute_precision()).is_none_or(|size| size >= 0);
    for _ in 0..if dimension == 0 { 1 } else { SECTIONS } {
        let section = sections.draw(dimension).with_inverses();
        let solved = problem.with_equations(&section, |problem| Solve.climb(problem));
        let Some(solutions) = unless_cancelled(solved)? else { continue };
        for point in solutions.points {
            let coordinates = &point.coordinates[section.hidden..];
            if point.is_certified && coordinates.iter().all(is_integral) {
                return Ok(Some(Solubility::ModularPoint(coordinates.into())));
            }
        }
    }
    Ok(None)
}

/// That of the equations, unless their basis modulo ℓ is long in coming.
fn hilbert_series(problem: Problem<'_>) -> Result<Option<HilbertSeries>, Error> {
    use core::ops::ControlFlow;

    let steps = core::cell::Cell::new(0);
    let within_budget = |progress: Progress| {
        steps.set(steps.get() + 1);
        let is_cancelled = problem.options.monitor.report(progress.stage, progress.done, progress.total).is_err();
        if is_cancelled || steps.get() > MOST_STEPS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = problem.options.with_progress(&within_budget);
    let leaders = Problem { options, ..problem }.with_equations(problem.input, |problem| {
        Ok(problem.lessons.ok_or(Error::NotExact)?.basis_of_any_dimension()?.leaders())
    });
    match leaders {
        Err(Error::Cancelled) if steps.get() <= MOST_STEPS => Err(Error::Cancelled),
        Err(_) => Ok(None),
        Ok(leaders) => Ok(HilbertSeries::of_leaders(problem.input.variables, leaders.iter().map(Vec::as_slice)).ok()),
    }
}
