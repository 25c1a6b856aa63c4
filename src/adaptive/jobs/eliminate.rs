//! Elimination: the grevlex basis of the polynomials of the ideal in which some variables do not occur.

use alloc::string::String;
use alloc::vec::Vec;

use super::basis::Basis;
use super::{Job, Outline, Step, SystemJob};
use crate::adaptive::form::{Any, Plain, Value};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::fglm::report::Report;
use crate::groebner::basis::Basis as Answer;
use crate::groebner::{Attempt, Computed};
use crate::modular::lessons::Lessons;
use crate::poly::hilbert::HilbertSeries;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;

/// For each visible variable, whether it is eliminated.
pub(crate) struct Eliminate(Vec<bool>);

impl Eliminate {
    pub(crate) fn of(names: &[impl AsRef<str>], variables: &[String]) -> Result<Self, Error> {
        if !names.iter().all(|name| variables.iter().any(|variable| variable == name.as_ref())) {
            return Err(Error::UnknownVariable);
        }
        Ok(Self(variables.iter().map(|variable| names.iter().any(|name| variable == name.as_ref())).collect()))
    }

    fn count(&self) -> usize {
        self.0.iter().filter(|&&is_eliminated| is_eliminated).count()
    }

    /// The polynomials with the eliminated variables right after the hidden ones, which they then count among.
    fn rearranged<T: Clone>(&self, polynomials: &[Polynomial<T>], hidden: usize) -> Vec<Polynomial<T>> {
        let mut places: Vec<usize> = (0..hidden).collect();
        for is_eliminated in [true, false] {
            places
                .extend((0..self.0.len()).filter(|&place| self.0[place] == is_eliminated).map(|place| hidden + place));
        }
        polynomials.iter().map(|polynomial| polynomial.in_variables(&places).reordered(Order::Grevlex)).collect()
    }

    fn equations(&self, given: &Equations) -> Equations {
        let equations =
            Equations::new(given.notation, given.variables, self.rearranged(&given.polynomials, given.hidden));
        Equations { hidden: given.hidden + self.count(), ..equations }
    }
}

const GREVLEX: Basis<'static> = Basis { order: Order::Grevlex };

impl Step for Eliminate {
    type Input = Equations;
    type Output = (Vec<Polynomial<Any>>, Plain<Report>);

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Computed<K>, Error> {
        let polynomials = self.rearranged(attempt.polynomials, attempt.hidden);
        let equations = attempt.lessons.map(|lessons| self.equations(lessons.equations()));
        let lessons =
            equations.as_ref().and_then(|exact| Lessons::of(exact, Order::Grevlex, Goal::Complete, attempt.options));
        let hidden = attempt.hidden + self.count();
        GREVLEX.run(&Attempt { polynomials: &polynomials, hidden, lessons: lessons.as_ref(), ..*attempt })
    }
}

impl Job for Eliminate {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Computed<super::Number>, Error> {
        problem.with_equations(&self.equations(problem.input), |problem| GREVLEX.climb(problem))
    }
}

impl SystemJob for Eliminate {
    type Answer<K: Value> = Answer<K>;

    fn check(&self, system: Outline<'_>) -> Result<(), Error> {
        if self.count() < system.variables.len() { Ok(()) } else { Err(Error::UnknownVariable) }
    }

    fn hide<K: Value>(computed: &mut Computed<K>, hidden: usize) {
        Basis::hide(computed, hidden);
    }

    fn answer<K: Value>(&self, mut computed: Computed<K>, variables: &[String]) -> Result<Answer<K>, Error> {
        Basis::hide(&mut computed, self.count());
        let kept = variables.iter().zip(&self.0).filter(|(_, is_eliminated)| !**is_eliminated);
        let kept: Vec<String> = kept.map(|(name, _)| name.clone()).collect();
        computed.1.describe(&HilbertSeries::of_leaders(kept.len(), computed.0.iter().map(Polynomial::leader))?);
        GREVLEX.answer(computed, &kept)
    }
}
