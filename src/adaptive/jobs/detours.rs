//! What the same job over another prime can tell about an exact system.

use super::basis::Basis;
use super::engine::{Rings, Runs};
use super::problem::{Problem, unless_cancelled};
use super::{Engine, Step};
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::error::{Error, Limit};
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::f4::Goal;
use crate::modular::lessons::Lessons;
use crate::options::Method;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::Uniformizer;

/// The largest prime of one word, and its digits in the widest ring.
const WIDE_FIELD: (u64, u32) = (u64::MAX - 58, 72);
/// Numbers of more digits take too long to write out, which another prime needs.
const GREATEST_HEIGHT: u32 = 1 << 16;

fn notation(prime: u64) -> Notation {
    Notation { uniformizer: Some(Uniformizer::Prime(prime)), ..Notation::RATIONAL }
}

impl Problem<'_> {
    /// A step on rational equations, over a prime that has nothing to do with them and so costs no digit. It runs on the
    /// narrowest ring that holds so many.
    pub(super) fn over_prime<S: Step>(self, step: &S, (prime, digits): (u64, u32)) -> Result<S::Output<Number>, Error>
    where
        dyn Engine: Runs<S>,
    {
        if self.equations.height() > GREATEST_HEIGHT {
            return Err(Error::TooLarge(Limit::Valuation));
        }
        let (ladder, equations) =
            (Rings::PADIC.ladder(notation(prime), digits, false, 0), self.equations.recast(notation(prime))?);
        let problem = Problem { equations: &equations, options: self.options.with_method(Method::Auto), ..self };
        ladder.widest().enter(|| problem.attempt(ladder.widest(), step))
    }

    /// Does a job that depends on the ideal alone. If the widest ring fails, it starts again from the basis over Q.
    pub(super) fn on_ideal<T>(
        self,
        climb: impl Fn(Problem<'_>) -> Result<T, Error>,
        certainty: fn(&mut T) -> &mut Certainty,
    ) -> Result<T, Error> {
        let error = match climb(self) {
            Err(error @ Error::Precision(_)) => error,
            result => return result,
        };
        let mut output = self.with_equations(&self.rational_basis()?.ok_or(error)?, climb)?;
        *certainty(&mut output) = Certainty::Modular.min(*certainty(&mut output));
        Ok(output)
    }

    /// The grevlex basis over Q, if its coefficients are short enough to be read from their digits at another prime.
    ///
    /// F4 can lose far more digits on its way than the basis that it ends in would. The guess is checked modulo ℓ: it
    /// spans the same ideal if that has the same degree as it, and as the sum of the two.
    fn rational_basis(self) -> Result<Option<Equations>, Error> {
        let Self { equations, options, .. } = self;
        let may_help = equations.notation.prime().is_some()
            && self.ladder.widest().bits() as usize >= Limit::PrecisionBits.maximum();
        let Some(lessons) = self.lessons.filter(|lessons| may_help && lessons.is_regular() == Some(false)) else {
            return Ok(None);
        };
        let plain = Equations { hidden: 0, ..equations.clone() };
        let basis = Problem { equations: &plain, ..self }.over_prime(&Basis::of_generators(Order::Grevlex), WIDE_FIELD);
        let Some((basis, _)) = unless_cancelled(basis)? else { return Ok(None) };
        let guess = |polynomial: &Polynomial<Number>| {
            let coefficients = polynomial.coefficients().iter().map(Number::guess).collect::<Option<_>>()?;
            Some(Polynomial::from_parts(equations.variables, polynomial.exponents().into(), coefficients))
        };
        let Some(polynomials) = basis.iter().map(guess).collect() else { return Ok(None) };
        let guessed = Equations {
            hidden: equations.hidden,
            ..Equations::new(notation(WIDE_FIELD.0), equations.variables, polynomials)
        }
        .recast(equations.notation)?;
        let both = [&guessed.polynomials[..], &equations.polynomials].concat();
        let degree = |ideal: &Equations| {
            Lessons::of(ideal, Order::Grevlex, Goal::Complete, options)?.basis().ok().map(|learned| learned.degree)
        };
        let expected = Some(lessons.basis()?.degree);
        let is_same = degree(&guessed) == expected
            && degree(&Equations::new(equations.notation, equations.variables, both)) == expected;
        Ok(is_same.then_some(guessed))
    }
}
