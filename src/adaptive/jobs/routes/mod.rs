//! The routes: ways to a job's result other than climbing with its own step.
//!
//! A route has a name, a test of whether it applies, and a body. The body may still give up, and the job then goes on as if
//! the route had not applied. The manual's page on the architecture lists them in the order that each job tries them.

pub(super) mod definitions;
pub(super) mod differential;
pub(super) mod powers;
pub(super) mod rational_basis;
pub(super) mod reduction;
pub(super) mod searching;
pub(super) mod sections;
#[cfg(test)]
mod tests;
pub(super) mod wild;

use super::problem::Problem;
use crate::certainty::Certainty;
use crate::error::Error;
use crate::modular::square_free::Part;

/// The name of a route, and its test.
pub(super) struct Route {
    #[cfg_attr(not(test), allow(dead_code))]
    pub(super) name: &'static str,
    pub(super) applies: fn(Problem<'_>) -> bool,
}

/// The rest of a job, for a route that only changes the problem.
pub(super) type Climb<'c, T> = &'c dyn Fn(Problem<'_>) -> Result<T, Error>;

type OnParts<'c, T> = &'c dyn Fn(&[Part], Problem<'_>) -> Result<T, Error>;

impl Route {
    /// Runs `body` if the route applies. `None` if it does not, or has given up.
    pub(super) fn take<T>(
        &self,
        problem: Problem<'_>,
        body: impl FnOnce() -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        #[cfg(test)]
        if tests::is_closed(self.name) {
            return Ok(None);
        }
        if !(self.applies)(problem) {
            return Ok(None);
        }
        let result = body()?;
        #[cfg(test)]
        if result.is_some() {
            tests::note(self.name);
        }
        Ok(result)
    }
}

/// Series with no t are as cheap as their coefficients, on a ring that holds nothing else.
const CONSTANTS: Route =
    Route { name: "constants", applies: |problem| problem.input.notation.is_series() && problem.input.is_constant() };

/// Balls find the multiple roots of a polynomial slowly, and in characteristic p not at all. Exact arithmetic splits them off.
const SQUARE_FREE_PARTS: Route = Route {
    name: "square-free parts",
    applies: |problem| problem.exact_lessons().is_some() && problem.input.variables == 1,
};

impl Problem<'_> {
    /// Climbs from the ring of constants where that applies, and otherwise as usual.
    pub(super) fn with_constants<T>(self, climb: Climb<'_, T>) -> Result<T, Error> {
        let on_constants = || {
            let ladder = self.setting().ladder(self.input, true, self.options);
            climb(Problem { ladder: &ladder, ..self }).map(Some)
        };
        match CONSTANTS.take(self, on_constants)? {
            Some(result) => Ok(result),
            None => climb(self),
        }
    }

    /// The routes that every job has if it depends on the ideal alone: the constants first, and a rational basis last.
    pub(super) fn on_ideal<T>(self, climb: Climb<'_, T>, certainty: fn(&mut T) -> &mut Certainty) -> Result<T, Error> {
        self.with_constants(&|problem| problem.or_from_rational_basis(climb, certainty))
    }

    /// The result from the square-free parts of a lone polynomial, if it has several and they are worth finding.
    pub(super) fn by_square_free_parts<T>(self, body: OnParts<'_, T>) -> Result<Option<T>, Error> {
        SQUARE_FREE_PARTS.take(self, || match self.lessons.and_then(|lessons| lessons.square_free_parts()) {
            Some(parts) => body(&parts, self).map(Some),
            None => Ok(None),
        })
    }
}
