//! Systems over F_q(t) with a *wild* solution: one whose multiplicity the characteristic divides.
//!
//! No number of digits tells such a solution from an inseparable one nearby. But the characteristic polynomial of a linear
//! form has its coefficients in F_q(t). They are read from their digits and checked modulo ℓ, and then split exactly.
//!
//! With the separable parts of each coordinate's polynomial, the ideal becomes radical and keeps all its solutions in the
//! field. Each part of a separating form's polynomial then picks out those of one multiplicity.

use alloc::vec;
use alloc::vec::Vec;

use super::problem::{Problem, unless_cancelled};
use super::solve::Solve;
use super::{Image, Step, Value};
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::integral::Term;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::modular::square_free::{Part, over_rational_functions, separable_product, simplest_function};

use crate::poly::owned::Polynomial;
use crate::solve::solution::Solutions;
use crate::solve::spectrum::{form_of_numbers, polynomial_of};

/// The characteristic polynomials of the forms whose weights have these numbers.
pub(crate) struct Eliminants<'a>(&'a [Vec<u32>]);

impl Step for Eliminants<'_> {
    type Output<K: Value> = Vec<Vec<K>>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Vec<K>>, Error> {
        attempt.on_complete_quotient(|quotient, _| {
            self.0
                .iter()
                .map(|weights| polynomial_of(&form_of_numbers(weights), quotient, attempt.options.monitor))
                .collect()
        })
    }

    fn convert<K: Value, L: Value>(polynomials: Vec<Vec<K>>, image: impl Image<K, L>) -> Vec<Vec<L>> {
        polynomials.iter().map(|balls| balls.iter().map(image).collect()).collect()
    }
}

/// The square-free parts of a system's eliminants.
pub(super) struct Split {
    /// For each variable that is not hidden.
    coordinates: Vec<Vec<Part>>,
    /// The numbers of a separating form's weights, and its parts.
    weights: Vec<u32>,
    pub(super) form: Vec<Part>,
}

impl Split {
    /// `None` unless the system has a wild solution, and some ring has the digits to show its eliminants.
    pub(super) fn of(problem: Problem<'_>) -> Result<Option<Self>, Error> {
        let (Equations { notation, variables, hidden, .. }, ladder) = (problem.equations, problem.ladder);
        let Some(lessons) = problem.lessons.filter(|_| ladder.is_widening) else { return Ok(None) };
        if unless_cancelled(lessons.has_wild_solution())? != Some(true) {
            return Ok(None);
        }
        // An attempt that has rescaled the variables has learned a form for those scales, so this learns anew.
        let split = problem.with_equations(problem.equations, |problem| {
            let lessons = problem.lessons.ok_or(Error::NotExact)?;
            let weights = lessons.separation(&[])?.weights.clone();
            let unit = |variable| (0..*variables).map(|other| u32::from(other == variable)).collect();
            let forms: Vec<Vec<u32>> = (*hidden..*variables).map(unit).chain([weights.clone()]).collect();
            let parts = |(weights, numbers): (&Vec<u32>, &Vec<Number>)| {
                let guess =
                    |number: &Number| simplest_function(*notation, &number.scalar(), number.relative_precision());
                let exact: Vec<Scalar> = numbers.iter().map(guess).collect();
                let is_right = lessons.is_characteristic_polynomial(&exact, weights)?;
                let whole = is_right.then(|| Part::new(*notation, exact, 1, 1)).ok_or(Undecided::Digits)?;
                over_rational_functions(&whole.equation).ok_or(Error::Inseparable)
            };
            ladder.climb(1, |rung| {
                let polynomials = problem.attempt(rung, &Eliminants(&forms))?;
                let mut coordinates = forms.iter().zip(&polynomials).map(parts).collect::<Result<Vec<_>, _>>()?;
                let form = coordinates.pop().unwrap_or_default();
                Ok((Self { coordinates, weights: weights.clone(), form }, Lack::Nothing))
            })
        });
        unless_cancelled(split)
    }

    /// Whether every solution is separable, so that the form's value generates its field.
    pub(super) fn is_separable(&self) -> bool {
        self.coordinates.iter().flatten().all(|part| part.stride == 1)
    }

    /// The solutions in the field. A further, last variable stands for the form.
    pub(super) fn solutions(&self, problem: Problem<'_>) -> Result<Solutions<Number>, Error> {
        let Equations { notation, variables, hidden, polynomials, .. } = problem.equations;
        let widened = |polynomial: &Polynomial<Scalar>, first: usize| {
            let padding = variables + 1 - first - polynomial.variables();
            let exponents =
                polynomial.monomials().flat_map(|monomial| [&vec![0; first], monomial, &vec![0; padding]].concat());
            Polynomial::from_parts(variables + 1, exponents.collect(), polynomial.coefficients().to_vec())
        };
        let separable = self.coordinates.iter().map(|parts| separable_product(*notation, parts));
        let mut radical: Vec<_> = polynomials.iter().map(|polynomial| widened(polynomial, 0)).collect();
        radical.extend(separable.zip(*hidden..).map(|(polynomial, variable)| widened(&polynomial, variable)));
        radical.push(self.definition_of_form(problem.equations));

        let count = |part: &Part| part.equation.polynomials[0].degree() as usize * part.stride * part.multiplicity;
        let mut all = Solutions::new(Vec::new(), self.form.iter().map(count).sum(), Certainty::Modular);
        for part in self.form.iter().filter(|part| part.stride == 1) {
            let picked = [&radical[..], &[widened(&part.equation.polynomials[0], *variables)]].concat();
            let found =
                problem.setting().run(&Solve, &Equations::new(*notation, variables + 1, picked), problem.options)?;
            found.is_outside_exact().then_some(()).ok_or(Undecided::Root)?;
            all.working_bits = all.working_bits.max(found.working_bits);
            for mut point in found.points {
                point.coordinates.pop();
                (point.count, point.is_certified) = (part.multiplicity, point.is_certified && part.multiplicity == 1);
                all.points.push(point);
            }
        }
        Ok(all)
    }

    /// The form less the further variable. The digits of a weight's number are its coefficients in t.
    fn definition_of_form(&self, Equations { notation, variables, .. }: &Equations) -> Polynomial<Scalar> {
        let (prime, mut exponents, mut coefficients) = (notation.characteristic, Vec::new(), Vec::new());
        let numbers = self.weights.iter().map(|&number| u64::from(number)).chain([prime - 1]);
        for (variable, number) in numbers.enumerate().filter(|term| term.1 > 0) {
            let quotients =
                core::iter::successors(Some(number), |rest| Some(rest / prime)).take_while(|&rest| rest > 0);
            let terms = quotients.zip(0..).map(|(rest, t)| Term { t, a: 0, integer: (rest % prime).into() });
            exponents.extend((0..=*variables).map(|other| u32::from(other == variable)));
            coefficients.push(Scalar::from_terms(*notation, 0, terms.collect(), 1.into()));
        }
        Polynomial::from_parts(variables + 1, exponents, coefficients)
    }
}
