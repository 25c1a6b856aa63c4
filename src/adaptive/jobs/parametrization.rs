//! The rational univariate representation. An attempt is enough when each coefficient has N digits, or is a small zero.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::solve::parametrization::Parametrization as Representation;

pub(crate) struct Parametrization;

impl Step for Parametrization {
    type Input = Equations;
    type Output = Representation<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Representation<K>, Error> {
        attempt.parametrization()
    }
}

impl Job for Parametrization {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Representation<super::Number>, Error> {
        on_ladder::by_any_route(problem)
    }
}

impl SystemJob for Parametrization {
    type Answer<K: Value> = Representation<K>;

    fn hide<K: Value>(all: &mut Representation<K>, hidden: usize) {
        all.hide(hidden);
    }

    fn answer<K: Value>(&self, output: Representation<K>, _: &[String]) -> Result<Representation<K>, Error> {
        Ok(output)
    }
}

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::collections::BTreeSet;
    use alloc::vec::Vec;
    use core::cell::LazyCell;

    use super::*;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::routes::rational_basis::OtherPrime;
    use crate::adaptive::jobs::routes::{powers, wild};
    use crate::adaptive::number::Number;

    /// It fits the ring of one word.
    const NARROW_FIELD: OtherPrime = OtherPrime { prime: (1 << 28) - 57, digits: 2 };

    /// The traces do not see a solution whose multiplicity the characteristic divides, so two routes make it simple first.
    pub(super) fn by_any_route(problem: Problem<'_>) -> Result<Representation<Number>, Error> {
        if let Some((all, _)) = powers::on_frobenius_roots(problem, &by_any_route)? {
            return Ok(all);
        }
        let on_ideal = |problem: Problem<'_>| problem.on_ideal(&climb, |all| &mut all.certainty);
        match wild::Split::of(problem)? {
            None => on_ideal(problem),
            Some(split) if split.is_separable() => problem.with_equations(&split.radical(problem.input), on_ideal),
            Some(_) => match on_ideal(problem) {
                Err(Error::Precision(_)) => Err(Error::Inseparable),
                result => result,
            },
        }
    }

    fn climb(problem: Problem<'_>) -> Result<Representation<Number>, Error> {
        let ladder = problem.ladder;
        let zeros = LazyCell::new(|| zeros(problem));
        // A zero cannot be given significant digits, and needs only to be small enough.
        let unsettled = |all: &Representation<Number>| {
            let mut numbers = Vec::new();
            for (place, number) in all.parts.iter().flatten().enumerate() {
                if !(number.is_blank_within(ladder.digits) && ladder.is_widening && zeros.contains(&place)) {
                    numbers.push(number.clone());
                }
            }
            numbers
        };
        let mut all = ladder.climb(problem.ample_digits(), |rung| {
            let all = problem.attempt(rung, &Parametrization)?;
            let lack = ladder.lack(&unsettled(&all));
            Ok((all, lack))
        })?;
        ladder.check_valuations(&unsettled(&all))?;
        ladder.cut(all.parts.iter_mut().flatten());
        Ok(all)
    }

    /// The places of the coefficients that vanish over an unrelated prime too.
    fn zeros(problem: Problem<'_>) -> BTreeSet<usize> {
        let mut places = BTreeSet::new();
        let Ok(image) = problem.over_prime(&Parametrization, NARROW_FIELD) else { return places };
        for (place, number) in image.parts.iter().flatten().enumerate() {
            if number.is_blank_within(NARROW_FIELD.digits) {
                places.insert(place);
            }
        }
        places
    }
}
