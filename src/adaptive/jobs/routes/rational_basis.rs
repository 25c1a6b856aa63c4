//! What the same job over another prime can tell about an exact system.

use alloc::vec::Vec;

use super::{Climb, Route};
use crate::adaptive::jobs::basis::Basis;
use crate::adaptive::jobs::engine::{Rings, Runs};
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::jobs::{Engine, Output, Step};
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::error::{Error, Limit};
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::f4::Goal;
use crate::modular::lessons::Lessons;
use crate::options::Method;
use crate::poly::order::Order;
use crate::ring::Uniformizer;

/// A prime that has nothing to do with the equations, and so many of its digits.
#[derive(Clone, Copy)]
pub(in crate::adaptive::jobs) struct OtherPrime {
    pub(in crate::adaptive::jobs) prime: u64,
    pub(in crate::adaptive::jobs) digits: u32,
}

/// The largest prime of one word, in the widest ring.
const WIDE_FIELD: OtherPrime = OtherPrime { prime: u64::MAX - 58, digits: 72 };
/// Numbers of more digits take too long to write out, which another prime needs.
const GREATEST_HEIGHT: u32 = 1 << 16;

/// F4 can lose far more digits on its way than the basis that it ends in would. So where it has failed on the widest ring,
/// the job starts again from that basis over Q.
const RATIONAL_BASIS: Route = Route {
    name: "rational basis",
    applies: |problem| {
        let has_failed_widest = problem.ladder.widest().bits() as usize >= Limit::PrecisionBits.maximum();
        let has_used_f4 = problem.lessons.is_some_and(|lessons| lessons.is_regular() == Some(false));
        problem.input.notation.prime().is_some() && has_failed_widest && has_used_f4
    },
};

impl OtherPrime {
    fn notation(self) -> Notation {
        Notation { uniformizer: Some(Uniformizer::Prime(self.prime)), ..Notation::RATIONAL }
    }
}

impl Problem<'_> {
    /// A step on rational equations over another prime, which costs no digit. It runs on the narrowest ring that will do.
    pub(in crate::adaptive::jobs) fn over_prime<S: Step<Input = Equations>>(
        self,
        step: &S,
        other: OtherPrime,
    ) -> Result<Output<S, Number>, Error>
    where
        dyn Engine: Runs<S>,
    {
        if self.input.height() > GREATEST_HEIGHT {
            return Err(Error::TooLarge(Limit::Valuation));
        }
        let ladder = Rings::PADIC.ladder(other.notation(), other.digits, false, 0);
        let equations = self.input.recast(other.notation())?;
        let problem = Problem { input: &equations, options: self.options.with_method(Method::Auto), ..self };
        problem.attempt_on(ladder.widest(), step)
    }

    /// Climbs and, after a precision error, takes the route.
    pub(in crate::adaptive::jobs) fn or_from_rational_basis<T>(
        self,
        climb: Climb<'_, T>,
        certainty: fn(&mut T) -> &mut Certainty,
    ) -> Result<T, Error> {
        let error = match climb(self) {
            Err(error @ Error::Precision(_)) => error,
            result => return result,
        };
        let basis = RATIONAL_BASIS.take(self, || self.rational_basis())?.ok_or(error)?;
        let mut output = self.with_equations(&basis, climb)?;
        let certainty = certainty(&mut output);
        *certainty = Certainty::Modular.min(*certainty);
        Ok(output)
    }

    /// The grevlex basis over Q, if its coefficients are short enough to be read from their digits at another prime.
    ///
    /// The guess is checked modulo ℓ: it spans the same ideal if that has the same degree as it, and as the sum of the two.
    fn rational_basis(self) -> Result<Option<Equations>, Error> {
        let equations = self.input;
        let Some(guessed) = self.guess_basis()? else { return Ok(None) };
        let degree = |ideal: &Equations| {
            let lessons = Lessons::of(ideal, Order::Grevlex, Goal::Complete, self.options)?;
            lessons.basis().ok().map(|learned| learned.degree)
        };
        let expected = Some(self.lessons.ok_or(Error::NotExact)?.basis()?.degree);
        let both = [&guessed.polynomials[..], &equations.polynomials].concat();
        let sum = Equations::new(equations.notation, equations.variables, both);
        let is_same = degree(&guessed) == expected && degree(&sum) == expected;
        Ok(is_same.then_some(guessed))
    }

    fn guess_basis(self) -> Result<Option<Equations>, Error> {
        let plain = Equations { hidden: 0, ..self.input.clone() };
        let computed = Problem { input: &plain, ..self }.over_prime(&Basis { order: Order::Grevlex }, WIDE_FIELD);
        let Some((basis, _)) = unless_cancelled(computed)? else { return Ok(None) };
        let mut polynomials = Vec::new();
        for polynomial in &basis {
            let Some(fractions) = polynomial.coefficients().iter().map(Number::guess).collect() else {
                return Ok(None);
            };
            polynomials.push(polynomial.with_coefficients(fractions));
        }
        let guessed = Equations::new(WIDE_FIELD.notation(), plain.variables, polynomials);
        Equations { hidden: self.input.hidden, ..guessed }.recast(plain.notation).map(Some)
    }
}
