//! Systems over F_q(t) with a *wild* solution: one whose multiplicity the characteristic divides.
//!
//! No number of digits tells such a solution from an inseparable one nearby. But the characteristic polynomial of a linear
//! form has its coefficients in F_q(t). They are read from their digits and checked modulo ℓ, and then split exactly.
//!
//! With the separable parts of each coordinate's polynomial, the ideal becomes radical and keeps all its solutions in the
//! field. Each part of a separating form's polynomial then picks out those of one multiplicity.

use alloc::vec;
use alloc::vec::Vec;

use super::Route;
use crate::adaptive::form::Numbers;
use crate::adaptive::jobs::Step;
use crate::adaptive::jobs::problem::{Problem, unless_cancelled};
use crate::adaptive::ladder::Lack;
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::integral::Term;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::modular::lessons::Lessons;
use crate::modular::square_free::{Part, over_rational_functions, separable_product, simplest_function};
use crate::poly::owned::Polynomial;
use crate::solve::solution::Solutions;
use crate::solve::spectrum::{form_of_numbers, polynomial_of};

const WILD_SPLIT: Route = Route {
    name: "wild split",
    applies: |problem| problem.exact_lessons().is_some() && problem.input.notation.characteristic > 0,
};

/// The characteristic polynomials of the forms whose weights have these numbers.
pub(crate) struct Eliminants<'a>(&'a [Vec<u32>]);

impl Step for Eliminants<'_> {
    type Input = Equations;
    type Output = Vec<Numbers>;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Vec<Vec<K>>, Error> {
        attempt.on_complete_quotient(|quotient, _| {
            let mut polynomials = Vec::with_capacity(self.0.len());
            for weights in self.0 {
                polynomials.push(polynomial_of(&form_of_numbers(weights), quotient, attempt.options.monitor)?);
            }
            Ok(polynomials)
        })
    }
}

/// The square-free parts of a system's eliminants.
pub(in crate::adaptive::jobs) struct Split {
    /// For each variable that is not hidden.
    coordinates: Vec<Vec<Part>>,
    /// The numbers of a separating form's weights, and its parts.
    weights: Vec<u32>,
    pub(in crate::adaptive::jobs) form: Vec<Part>,
}

impl Split {
    /// `None` unless the system has a wild solution, and some ring has the digits to show its eliminants.
    pub(in crate::adaptive::jobs) fn of(problem: Problem<'_>) -> Result<Option<Self>, Error> {
        WILD_SPLIT.take(problem, || {
            let lessons = problem.lessons.ok_or(Error::NotExact)?;
            if unless_cancelled(lessons.has_wild_solution())? != Some(true) {
                return Ok(None);
            }
            // An attempt that has rescaled the variables has learned a form for those scales, so this learns anew.
            unless_cancelled(problem.with_equations(problem.input, Self::climb))
        })
    }

    fn climb(problem: Problem<'_>) -> Result<Self, Error> {
        let Equations { variables, hidden, .. } = *problem.input;
        let lessons = problem.lessons.ok_or(Error::NotExact)?;
        let weights = &lessons.separation(&[])?.weights;
        let unit = |variable| (0..variables).map(|other| u32::from(other == variable)).collect();
        let forms: Vec<Vec<u32>> = (hidden..variables).map(unit).chain([weights.clone()]).collect();
        problem.ladder.climb(1, |rung| {
            let mut coordinates = Vec::new();
            for (form, polynomial) in forms.iter().zip(problem.attempt(rung, &Eliminants(&forms))?) {
                coordinates.push(exact_parts(&polynomial, form, lessons, problem.input)?);
            }
            let form = coordinates.pop().unwrap_or_default();
            Ok((Self { coordinates, weights: weights.clone(), form }, Lack::Nothing))
        })
    }

    /// Whether every solution is separable, so that the form's value generates its field.
    pub(in crate::adaptive::jobs) fn is_separable(&self) -> bool {
        self.coordinates.iter().flatten().all(|part| part.stride == 1)
    }

    /// Equations for the separable solutions, on which each is simple.
    pub(in crate::adaptive::jobs) fn radical(&self, equations: &Equations) -> Equations {
        let mut polynomials = equations.polynomials.clone();
        for (parts, variable) in self.coordinates.iter().zip(equations.hidden..) {
            polynomials.push(among(equations.variables, &separable_product(equations.notation, parts), variable));
        }
        Equations { hidden: equations.hidden, ..Equations::new(equations.notation, equations.variables, polynomials) }
    }

    /// For each multiplicity, a radical ideal of the separable solutions that have it. A further, last variable stands for the form.
    pub(in crate::adaptive::jobs) fn by_multiplicity(&self, equations: &Equations) -> Vec<(Equations, usize)> {
        let variables = equations.variables + 1;
        let mut radical = Vec::new();
        for polynomial in &self.radical(equations).polynomials {
            radical.push(among(variables, polynomial, 0));
        }
        radical.push(self.definition_of_form(equations));
        let mut ideals = Vec::new();
        for part in self.form.iter().filter(|part| part.stride == 1) {
            let picked =
                [&radical[..], &[among(variables, &part.equation.polynomials[0], equations.variables)]].concat();
            ideals.push((Equations::new(equations.notation, variables, picked), part.multiplicity));
        }
        ideals
    }

    /// The solutions in the field, given the way to those of a radical ideal.
    pub(in crate::adaptive::jobs) fn solutions(
        &self,
        equations: &Equations,
        solve: &dyn Fn(&Equations) -> Result<Solutions<Number>, Error>,
    ) -> Result<Solutions<Number>, Error> {
        let count = |part: &Part| part.equation.polynomials[0].degree() as usize * part.stride * part.multiplicity;
        let mut all = Solutions::new(Vec::new(), self.form.iter().map(count).sum(), Certainty::Modular);
        for (ideal, multiplicity) in self.by_multiplicity(equations) {
            let found = solve(&ideal)?;
            if !found.is_outside_exact() {
                return Err(Undecided::Root.into());
            }
            all.working_bits = all.working_bits.max(found.working_bits);
            for mut point in found.points {
                point.coordinates.pop();
                point.count = multiplicity;
                point.is_certified &= multiplicity == 1;
                all.points.push(point);
            }
        }
        Ok(all)
    }

    /// The form less the further variable. The digits of a weight's number are its coefficients in t.
    fn definition_of_form(&self, Equations { notation, variables, .. }: &Equations) -> Polynomial<Scalar> {
        let prime = notation.characteristic;
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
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

/// A polynomial in so many variables, of which its own are those from `first` on.
fn among(variables: usize, polynomial: &Polynomial<Scalar>, first: usize) -> Polynomial<Scalar> {
    let mut exponents = vec![0; variables * polynomial.coefficients().len()];
    for (wide, monomial) in exponents.chunks_mut(variables).zip(polynomial.monomials()) {
        wide[first..][..monomial.len()].copy_from_slice(monomial);
    }
    Polynomial::from_parts(variables, exponents, polynomial.coefficients().to_vec())
}

/// The square-free parts of a form's characteristic polynomial, if these digits of it show its rational functions.
fn exact_parts(
    numbers: &[Number],
    form: &[u32],
    lessons: &Lessons<'_>,
    equations: &Equations,
) -> Result<Vec<Part>, Error> {
    let notation = equations.notation;
    let guess = |number: &Number| simplest_function(notation, &number.scalar(), number.relative_precision());
    let exact: Vec<Scalar> = numbers.iter().map(guess).collect();
    if !lessons.is_characteristic_polynomial(&exact, form)? {
        return Err(Undecided::Digits.into());
    }
    over_rational_functions(&Part::new(notation, exact, 1, 1).equation).ok_or(Error::Inseparable)
}
