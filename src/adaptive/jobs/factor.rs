//! Irreducible factors. They are told apart on the narrowest ring that can, and lifted through the wider ones until each
//! coefficient has N digits past its factor's Newton polygon.

#[cfg(feature = "working-rings")]
use super::Image;
use super::{Job, Step, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::factor::result::Factorization;
use crate::groebner::Attempt;

pub(crate) struct Factor {
    /// Whether the coefficients are wanted, and not only each factor's multiplicity, e and f.
    #[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
    pub(crate) needs_digits: bool,
}

impl Step for Factor {
    type Output<K: Value> = Factorization<K>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Factorization<K>, Error> {
        attempt.factor()
    }

    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(found: Factorization<K>, image: impl Image<K, L>) -> Factorization<L> {
        found.map(&image)
    }
}

impl Job for Factor {}

#[cfg(feature = "working-rings")]
pub(crate) use on_ladder::LiftFactors;

#[cfg(feature = "working-rings")]
mod on_ladder {
    use alloc::vec::Vec;

    use super::*;
    use crate::adaptive::jobs::problem::Problem;
    use crate::adaptive::jobs::wild::Split;
    use crate::adaptive::jobs::{Climb, Rung};
    use crate::adaptive::ladder::Lack;
    use crate::adaptive::number::Number;
    use crate::certainty::Certainty;
    use crate::element::entry::Entry;
    use crate::factor::result::Factor as Irreducible;
    use crate::modular::square_free::Part;

    /// On one ring, lifting multiplies the digits by at most this, so that its first steps are done on narrower ones.
    const GROWTH_ON_A_RING: u32 = 4;
    /// A wider ring than this takes a single step, which doubles them.
    const CHEAP_LIFTING_BITS: u32 = 512;

    /// The factors that a narrower ring has found, with more digits.
    pub(crate) struct LiftFactors<'a>(&'a [Irreducible<Number>]);

    impl Step for LiftFactors<'_> {
        type Output<K: Value> = Vec<Irreducible<K>>;

        fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Irreducible<K>>, Error> {
            let mut factors: Vec<Irreducible<K>> = self.0.iter().map(|factor| factor.map(&Number::ball)).collect();
            attempt.lift_factors(&mut factors).map(|()| factors)
        }

        fn convert<K: Value, L: Value>(factors: Vec<Irreducible<K>>, image: impl Image<K, L>) -> Vec<Irreducible<L>> {
            factors.iter().map(|factor| factor.map(&image)).collect()
        }
    }

    impl Climb for Factor {
        fn climb(&self, problem: Problem<'_>) -> Result<Factorization<Number>, Error> {
            let has_residues = problem.equations.notation.kind().residues() > 0;
            match problem
                .lessons
                .filter(|_| problem.ladder.is_widening && has_residues)
                .and_then(|lessons| lessons.square_free_parts())
            {
                Some(parts) => self.by_parts(&parts, problem),
                None => problem.on_ideal(|problem| self.climb_as_given(problem), |found| &mut found.exclusions),
            }
        }
    }

    impl Factor {
        /// If g(xˢ) is square-free and s is a power of the characteristic, each irreducible factor h of g gives the
        /// irreducible h(xˢ). The residue field is perfect, so that inseparable step is totally ramified.
        fn by_parts(&self, parts: &[Part], problem: Problem<'_>) -> Result<Factorization<Number>, Error> {
            let mut factors = Vec::new();
            for part in parts {
                for mut factor in
                    problem.with_equations(&part.equation, |problem| self.climb_as_given(problem))?.factors
                {
                    let mut zero = factor.coefficients[0].clone();
                    zero.make_zero();
                    let spread =
                        |number: &Number| core::iter::repeat_n(zero.clone(), part.stride - 1).chain([number.clone()]);
                    factor.coefficients = factor.coefficients.iter().flat_map(spread).skip(part.stride - 1).collect();
                    factor.class.multiplicity *= part.multiplicity;
                    factor.class.ramification_index *= part.stride;
                    factors.push(factor);
                }
            }
            factors.sort_by_key(|factor| (factor.class.degree(), factor.class));
            Ok(Factorization { factors, multiplicities: Certainty::Modular, exclusions: Certainty::Proved })
        }

        fn climb_as_given(&self, problem: Problem<'_>) -> Result<Factorization<Number>, Error> {
            let ladder = problem.ladder;
            let mut may_be_wild = !self.needs_digits && problem.equations.variables > 1;
            let mut found = ladder.climb(1, |rung| {
                let mut found = match problem.attempt(rung, self) {
                    Err(error @ Error::Precision(_)) if core::mem::take(&mut may_be_wild) => {
                        let split = Split::of(problem)?.filter(Split::is_separable).ok_or(error)?;
                        self.by_parts(&split.form, problem)?
                    }
                    found => found?,
                };
                let lack = if self.needs_digits { lift(&mut found.factors, rung, problem)? } else { Lack::Nothing };
                Ok((found, lack))
            })?;
            for factor in &mut found.factors {
                let wanted = wanted_precisions(factor, ladder.digits);
                ladder.check_valuations(factor.coefficients.iter().filter(|number| number.valuation().is_some()))?;
                for (number, precision) in
                    factor.coefficients.iter_mut().zip(wanted).filter(|(number, _)| !number.is_zero())
                {
                    number.cut(ladder.digits);
                    if ladder.is_widening {
                        number.cut_at(precision);
                    }
                }
                factor.lifting = None;
            }
            Ok(found)
        }
    }

    /// Lifts the factors on the rings past `first`, and says what they still lack.
    fn lift(factors: &mut Vec<Irreducible<Number>>, first: &Rung, problem: Problem<'_>) -> Result<Lack, Error> {
        let (ladder, mut rung, mut reached) = (problem.ladder, first, first.digits);
        loop {
            let lacking = lacking_digits(factors, ladder.digits);
            let is_liftable = lacking > 0 && factors.iter().any(|factor| factor.lifting.is_some());
            let Some(next) = ladder.after(rung, Lack::Digits(0)).filter(|_| is_liftable) else {
                return Ok(Lack::digits(lacking));
            };
            let mut goal = reached + lacking;
            while goal > 2 * reached && ladder.first(goal).bits() > CHEAP_LIFTING_BITS {
                goal = goal.div_ceil(2);
            }
            let target = ladder.first(goal.min(GROWTH_ON_A_RING * reached));
            rung = core::cmp::max_by_key(target, next, |rung| rung.digits);
            reached = rung.digits.min(reached + lacking);
            let attempt = || Problem { lessons: None, ..problem }.attempt(&rung.within(reached), &LiftFactors(factors));
            *factors = rung.enter(attempt)?;
        }
    }

    /// The precision of each coefficient that is so many digits past the factor's Newton polygon.
    fn wanted_precisions(factor: &Irreducible<Number>, digits: u32) -> impl Iterator<Item = i32> + use<> {
        let (degree, height) = (factor.coefficients.len() as i64 - 1, factor.coefficients[0].size_and_digits().0);
        (0..=degree).rev().map(move |depth| digits as i32 - (-depth * i64::from(height)).div_euclid(degree) as i32)
    }

    fn lacking_digits(factors: &[Irreducible<Number>], digits: u32) -> u32 {
        let terms = factors.iter().flat_map(|factor| factor.coefficients.iter().zip(wanted_precisions(factor, digits)));
        terms.filter_map(|(number, wanted)| Some(wanted - number.absolute_precision()?)).fold(0, i32::max) as u32
    }
}
