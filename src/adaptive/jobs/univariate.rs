//! The jobs on polynomials in one variable. Their input is the system of those that are not zero.

use alloc::string::String;
use alloc::vec::Vec;

use super::basis::Basis;
use super::solve::Solve;
use super::{Job, Output, Step, SystemJob};
use crate::adaptive::form::{Any, Numbers, Value};
use crate::certainty::{Certainty, Labelled};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::groebner::Attempt;
use crate::in_place::disc::Root;
use crate::poly::order::Order;
use crate::solve::solution::Solutions;
use crate::univariate::Univariate;

/// The roots of one polynomial, which are its solutions.
pub(crate) struct Roots;

impl Step for Roots {
    type Input = Equations;
    type Output = Solutions<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Solutions<K>, Error> {
        Solve.run(attempt)
    }
}

impl Job for Roots {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Solutions<super::Number>, Error> {
        Solve.climb(problem)
    }
}

impl SystemJob for Roots {
    type Answer<K: Value> = Labelled<Vec<Root<K>>>;

    fn answer<K: Value>(&self, solutions: Solutions<K>, _: &[String]) -> Result<Self::Answer<K>, Error> {
        let mut roots = Vec::new();
        for mut point in solutions.points {
            let value = point.coordinates.remove(0);
            roots.push(Root { isolating_disc: value.clone(), value, count: point.count });
        }
        Ok(Labelled::new(roots, solutions.certainty))
    }
}

/// The greatest common divisor, which is the Gröbner basis.
pub(crate) struct Gcd;

const BASIS: Basis<'static> = Basis { order: Order::Grevlex };

impl Step for Gcd {
    type Input = Equations;
    type Output = Labelled<Numbers>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Labelled<Vec<K>>, Error> {
        if attempt.polynomials.is_empty() {
            return Ok(Labelled::proved(Vec::new()));
        }
        let (basis, report) = BASIS.run(attempt)?;
        Ok(Labelled::new(basis[0].dense(K::ZERO), report.certainty))
    }
}

impl Job for Gcd {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Labelled<Vec<super::Number>>, Error> {
        if problem.input.polynomials.is_empty() {
            return Ok(Labelled::proved(Vec::new()));
        }
        let (basis, report) = BASIS.climb(problem)?;
        Ok(Labelled::new(basis[0].dense(basis[0].coefficients()[0].zero()), report.certainty))
    }
}

impl SystemJob for Gcd {
    type Answer<K: Value> = Labelled<Univariate<K>>;

    fn answer<K: Value>(&self, coefficients: Labelled<Vec<K>>, _: &[String]) -> Result<Self::Answer<K>, Error> {
        Ok(coefficients.map(Univariate::from_trimmed))
    }
}

/// An attempt is enough when the number has N digits, or the run modulo ℓ has found a common root.
#[derive(Clone, Copy)]
pub(crate) enum Resultant {
    OfTwo,
    /// Of one polynomial and its derivative, as the discriminant scales it.
    Discriminant,
}

impl Step for Resultant {
    type Input = Equations;
    type Output = Labelled<Any>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Output<Self, K>, Error> {
        let dense = |index: usize| match attempt.polynomials.get(index) {
            Some(polynomial) => Univariate::new(polynomial.dense(K::ZERO)),
            None => Univariate::new([]),
        };
        let first = dense(0);
        let value = match self {
            Self::OfTwo => first.resultant_of_balls(&dense(1), attempt.options)?,
            Self::Discriminant => first.discriminant_of_balls(attempt.options)?,
        };
        if let Some(lessons) = attempt.lessons
            && !value.is_nonzero()
            && !value.is_exact_zero()
        {
            let has_common_root = match self {
                Self::OfTwo => lessons.basis()?.degree > 0,
                Self::Discriminant => lessons.distinct_roots()? < first.degree(),
            };
            if has_common_root {
                return Ok(Labelled::new(K::ZERO, Certainty::Modular));
            }
        }
        Ok(Labelled::proved(value))
    }
}

impl Job for Resultant {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: super::Problem<'_>) -> Result<Labelled<super::Number>, Error> {
        problem.climb_to_digits(self, |labelled| core::slice::from_mut(&mut labelled.value))
    }
}

impl SystemJob for Resultant {
    type Answer<K: Value> = Labelled<K>;

    const KEEPS_TYPE: bool = true;

    fn answer<K: Value>(&self, number: Labelled<K>, _: &[String]) -> Result<Labelled<K>, Error> {
        Ok(number)
    }
}
