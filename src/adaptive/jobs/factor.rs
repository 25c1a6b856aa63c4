//! Irreducible factors. They are told apart on the narrowest ring that can, and lifted through the wider ones until each
//! coefficient has N digits past its factor's Newton polygon.

use alloc::string::String;

use super::{Job, Step, SystemJob};
use crate::adaptive::form::{Any, Value};
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::factor::result::{ConjugateClass, Factorization};
use crate::groebner::Attempt;

/// The factors of one polynomial in one variable.
pub(crate) struct Factor;

/// The multiplicity, e and f of the solutions outside the field, from the factors of a separating form's polynomial.
pub(crate) struct ConjugateClasses;

impl Step for Factor {
    type Input = Equations;
    type Output = Factorization<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Factorization<K>, Error> {
        attempt.factor()
    }
}

impl Job for Factor {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Factorization<super::Number>, Error> {
        on_ladder::climb(on_ladder::Wanted::Digits, problem)
    }
}

impl SystemJob for Factor {
    type Answer<K: Value> = Factorization<K>;

    fn check(&self, system: super::Outline<'_>) -> Result<(), Error> {
        if system.variables.len() > 1 || system.equations > 1 { Err(Error::ShapeMismatch) } else { Ok(()) }
    }

    fn answer<K: Value>(&self, output: Factorization<K>, _: &[String]) -> Result<Factorization<K>, Error> {
        Ok(output)
    }
}

impl Step for ConjugateClasses {
    type Input = Equations;
    type Output = Factorization<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Factorization<K>, Error> {
        attempt.factor()
    }
}

impl Job for ConjugateClasses {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Factorization<super::Number>, Error> {
        on_ladder::climb(on_ladder::Wanted::Classes, problem)
    }
}

impl SystemJob for ConjugateClasses {
    type Answer<K: Value> = (alloc::vec::Vec<ConjugateClass>, Certainty);

    fn answer<K: Value>(&self, found: Factorization<K>, _: &[String]) -> Result<Self::Answer<K>, Error> {
        Ok(found.outside())
    }
}

#[cfg(feature = "working-rings")]
pub(crate) use on_ladder::LiftFactors;

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::Rung;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::routes::wild::Split;
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::element::entry::Entry;
    use crate::factor::result::Factor as Irreducible;
    use crate::modular::square_free::Part;

    /// On one ring, lifting multiplies the digits by at most this, so that its first steps are done on narrower ones.
    const GROWTH_ON_A_RING: u32 = 4;
    /// A wider ring than this takes a single step, which doubles them.
    const CHEAP_LIFTING_BITS: u32 = 512;

    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) enum Wanted {
        /// Only each factor's multiplicity, e and f.
        Classes,
        Digits,
    }

    /// The factors that a narrower ring has found, with more digits.
    pub(crate) struct LiftFactors<'a>(&'a [Irreducible<Number>]);

    impl Step for LiftFactors<'_> {
        type Input = Equations;
        type Output = Vec<Irreducible<Any>>;

        fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Irreducible<K>>, Error> {
            let mut factors: Vec<Irreducible<K>> = self.0.iter().map(|factor| factor.map(&Number::balls)).collect();
            attempt.lift_factors(&mut factors)?;
            Ok(factors)
        }
    }

    pub(super) fn climb(wanted: Wanted, problem: Problem<'_>) -> Result<Factorization<Number>, Error> {
        if let Some(found) = problem.by_square_free_parts(&|parts, problem| by_parts(wanted, parts, problem))? {
            return Ok(found);
        }
        problem.or_from_rational_basis(&|problem| climb_as_given(wanted, problem), |found| &mut found.exclusions)
    }

    /// If g(xˢ) is square-free and s is a power of the characteristic, each irreducible factor h of g gives the
    /// irreducible h(xˢ). The residue field is perfect, so that inseparable step is totally ramified.
    fn by_parts(wanted: Wanted, parts: &[Part], problem: Problem<'_>) -> Result<Factorization<Number>, Error> {
        let mut factors = Vec::new();
        for part in parts {
            let found = problem.with_equations(&part.equation, |problem| climb_as_given(wanted, problem))?;
            for mut factor in found.factors {
                factor.coefficients = spread(&factor.coefficients, part.stride);
                factor.class.multiplicity *= part.multiplicity;
                factor.class.ramification_index *= part.stride;
                factors.push(factor);
            }
        }
        factors.sort_by_key(|factor| (factor.class.degree(), factor.class));
        Ok(Factorization { factors, multiplicities: Certainty::Modular, exclusions: Certainty::Proved })
    }

    /// The coefficients of h(xˢ), from those of h.
    fn spread(coefficients: &[Number], stride: usize) -> Vec<Number> {
        let mut spread = alloc::vec![coefficients[0].zero(); (coefficients.len() - 1) * stride + 1];
        for (power, number) in coefficients.iter().enumerate() {
            spread[power * stride] = number.clone();
        }
        spread
    }

    fn climb_as_given(wanted: Wanted, problem: Problem<'_>) -> Result<Factorization<Number>, Error> {
        let ladder = problem.ladder;
        let mut may_split = wanted == Wanted::Classes && problem.input.variables > 1;
        let mut found = ladder.climb(1, |rung| {
            let mut found = match problem.attempt(rung, &Factor) {
                Err(error @ Error::Precision(_)) if may_split => {
                    may_split = false;
                    let split = Split::of(problem)?.filter(Split::is_separable).ok_or(error)?;
                    by_parts(wanted, &split.form, problem)?
                }
                found => found?,
            };
            let lack = if wanted == Wanted::Digits { lift(&mut found.factors, rung, problem)? } else { Lack::Nothing };
            Ok((found, lack))
        })?;
        for factor in &mut found.factors {
            cut(factor, problem)?;
        }
        Ok(found)
    }

    fn cut(factor: &mut Irreducible<Number>, problem: Problem<'_>) -> Result<(), Error> {
        let ladder = problem.ladder;
        let precisions = wanted_precisions(factor, ladder.digits);
        ladder.check_valuations(factor.coefficients.iter().filter(|number| number.valuation().is_some()))?;
        for (number, precision) in factor.coefficients.iter_mut().zip(precisions) {
            if number.is_zero() {
                continue;
            }
            number.cut(ladder.digits);
            if ladder.is_widening {
                number.cut_at(precision);
            }
        }
        factor.lifting = None;
        Ok(())
    }

    /// Lifts the factors on the rings past `first`, and says what they still lack.
    fn lift(factors: &mut Vec<Irreducible<Number>>, first: &Rung, problem: Problem<'_>) -> Result<Lack, Error> {
        let ladder = problem.ladder;
        let mut rung = first;
        let mut reached = first.digits;
        loop {
            let lacking = lacking_digits(factors, ladder.digits);
            let is_liftable = lacking > 0 && factors.iter().any(|factor| factor.lifting.is_some());
            let next = match ladder.after(rung, Lack::Digits(0)) {
                Some(next) if is_liftable => next,
                _ => return Ok(Lack::digits(lacking)),
            };
            let mut goal = reached + lacking;
            while goal > 2 * reached && ladder.first(goal).bits() > CHEAP_LIFTING_BITS {
                goal = goal.div_ceil(2);
            }
            let target = ladder.first(goal.min(GROWTH_ON_A_RING * reached));
            rung = core::cmp::max_by_key(target, next, |rung| rung.digits);
            reached = rung.digits.min(reached + lacking);
            *factors = problem.without_lessons().attempt_on(&rung.within(reached), &LiftFactors(factors))?;
        }
    }

    /// The precision of each coefficient that is so many digits past the factor's Newton polygon.
    fn wanted_precisions(factor: &Irreducible<Number>, digits: u32) -> impl Iterator<Item = i32> + use<> {
        let degree = factor.coefficients.len() as i64 - 1;
        let height = factor.coefficients[0].size_and_digits().0;
        (0..=degree).rev().map(move |depth| digits as i32 - (-depth * i64::from(height)).div_euclid(degree) as i32)
    }

    fn lacking_digits(factors: &[Irreducible<Number>], digits: u32) -> u32 {
        let terms = factors.iter().flat_map(|factor| factor.coefficients.iter().zip(wanted_precisions(factor, digits)));
        terms.filter_map(|(number, wanted)| Some(wanted - number.absolute_precision()?)).fold(0, i32::max) as u32
    }
}
