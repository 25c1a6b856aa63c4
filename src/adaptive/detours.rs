//! What another job, or the same over another prime, can tell about an exact system.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::job::{Outcome, SystemJob};
use super::ladder::{Input, Ladder, Rings};
use super::number::Number;
use crate::element::entry::significant_digits;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::f4::Goal;
use crate::groebner::Computed;
use crate::modular::lessons::Lessons;
use crate::options::Method;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::polygon::Valuation;
use crate::ring::Uniformizer;
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::Solution;
use crate::solve::valuations::Valuations;

/// A job on rational equations, over a prime that has nothing to do with them and so costs no digit. It runs on the
/// narrowest ring that holds so many.
fn over_prime<T: From<Outcome<Number>>>(
    input: Input<'_>,
    job: SystemJob<'_>,
    prime: u64,
    digits: u32,
) -> Result<(T, Notation), Error> {
    let notation = Notation { uniformizer: Some(Uniformizer::Prime(prime)), ..Notation::RATIONAL };
    let (ladder, equations) =
        (Ladder::new(Rings::PADIC, notation, digits, false, 0), input.equations.recast(notation)?);
    let input = Input { equations: &equations, options: input.options.with_method(Method::Auto), ..input };
    ladder.climb(1, |rung, _| Ok(((ladder.attempt(rung, input, job, true)?, notation), 0)))
}

/// The places of the coefficients that vanish over an unrelated prime too.
pub(super) fn zeros_of_parametrization(input: Input<'_>) -> BTreeSet<usize> {
    let image = over_prime::<Parametrization<Number>>(input, SystemJob::Parametrization, (1 << 28) - 57, 2);
    let numbers = image.iter().flat_map(|image| image.0.parts.iter().flatten()).enumerate();
    numbers
        .filter(|(_, number)| number.valuation().is_none() && significant_digits(*number) >= 2)
        .map(|pair| pair.0)
        .collect()
}

impl Ladder {
    /// The grevlex basis over Q, if its coefficients are short enough to be read from their digits at another prime.
    ///
    /// F4 can lose far more digits on its way than the basis that it ends in would. The guess is checked modulo ℓ: it
    /// spans the same ideal if that has the same degree as it, and as the sum of the two.
    pub(super) fn rational_basis(&self, input: Input<'_>) -> Result<Option<Equations>, Error> {
        let Input { equations, options, .. } = input;
        let applies =
            |lessons: &&Lessons<'_>| lessons.is_regular() == Some(false) && equations.notation.prime().is_some();
        let Some(lessons) =
            input.lessons.filter(applies).filter(|_| self.rungs.last().is_some_and(|rung| rung.bits() >= 4608))
        else {
            return Ok(None);
        };
        let ((basis, _), notation) =
            match over_prime::<Computed<Number>>(input, SystemJob::Basis(Order::Grevlex), u64::MAX - 58, 72) {
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => return Ok(None),
                Ok(computed) => computed,
            };
        let guess = |own: &Polynomial<Number>| {
            Some(Polynomial::from_parts(
                equations.variables,
                own.exponents().into(),
                own.coefficients().iter().map(Number::guess).collect::<Option<_>>()?,
            ))
        };
        let Some(polynomials) = basis.iter().map(guess).collect() else { return Ok(None) };
        let guessed =
            Equations { hidden: equations.hidden, ..Equations::new(notation, equations.variables, polynomials) }
                .recast(equations.notation)?;
        let sum = Equations::new(
            equations.notation,
            equations.variables,
            [&guessed.polynomials[..], &equations.polynomials].concat(),
        );
        let degree = |own: &Equations| {
            Lessons::of(own, Order::Grevlex, Goal::Complete, options)?.basis().ok().map(|learned| learned.degree)
        };
        let expected = Some(lessons.basis()?.degree);
        Ok((degree(&guessed) == expected && degree(&sum) == expected).then_some(guessed))
    }

    /// The valuations, if all the solutions lie in the field and show them.
    pub(super) fn valuations_of_solutions(&self, input: Input<'_>) -> Result<Option<Valuations>, Error> {
        // The scales of a solver's separating form are its own, so it needs its own lessons.
        let lessons = Lessons::of(input.equations, Order::Grevlex, Goal::Complete, input.options);
        let solutions = match self.solve(Input { lessons: lessons.as_ref(), ..input }) {
            Ok(solutions) if solutions.outside() == 0 && solutions.is_outside_exact() => solutions,
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            _ => return Ok(None),
        };
        let valuation = |number: &Number| {
            if number.is_zero() {
                Some(Valuation::INFINITY)
            } else {
                Some(Valuation::new(number.valuation()?.into(), 1))
            }
        };
        let vector = |point: &Solution<Number>| {
            Some((point.coordinates.iter().map(valuation).collect::<Option<Vec<_>>>()?, point.count))
        };
        Ok(solutions
            .points
            .iter()
            .map(vector)
            .collect::<Option<_>>()
            .map(|vectors| Valuations::new(vectors, solutions.certainty)))
    }
}
