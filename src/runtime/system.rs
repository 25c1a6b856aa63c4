//! A system over a field that is chosen at run time.

use alloc::string::String;
use alloc::vec::Vec;

use super::field::Field;
use crate::adaptive::jobs::{self, Outline, SystemJob};
use crate::adaptive::number::Number;
use crate::certainty::Certainty;
use crate::error::parse::ParseError;
use crate::error::{Error, Limit};
use crate::exact::arithmetic::Arithmetic;
use crate::exact::equations::Equations;
use crate::exact::expansion::Expansion;
use crate::exact::system::{ExactSystem, checked_names};
use crate::factor::extension::Everywhere;
use crate::factor::result::{ConjugateClass, Factorization};
use crate::groebner::basis::Basis;
use crate::groebner::tropical::initial::InitialIdeal;
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::tropical::Tropical;
use crate::search::congruences::Congruences;
use crate::search::result::Search;
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::{Solution, Solutions};
use crate::solve::valuations::Valuations;
use crate::system::Remarks;

/// Polynomials in named variables. Each method is described, with its errors, at its namesake on [`crate::System`].
#[derive(Clone, Debug)]
pub struct System {
    field: Field,
    variables: Vec<String>,
    equations: Equations,
    remarks: Remarks,
}

impl System {
    /// Reads a system in any of [the formats](crate::manual::text).
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn read(field: Field, text: &str) -> Result<Self, ParseError> {
        let (variables, equations, remarks) = crate::text::system::read(text, field.notation)?;
        Ok(Self { field, variables, equations, remarks })
    }

    /// An exact system over the field, where it stays exact.
    ///
    /// # Errors
    /// As [`ExactSystem::over`].
    pub fn from_exact(field: Field, system: &ExactSystem) -> Result<Self, Error> {
        let variables = checked_names(&system.variables, field.notation)?;
        Ok(Self::of_equations(field, variables, system.equations.recast(field.notation)?))
    }

    /// An inexact system. Each polynomial is the sum of some terms, each given by its exponents and its coefficient.
    ///
    /// # Errors
    /// [`Error::MixedFields`], and as [`System::new`](crate::System::new).
    pub fn from_terms(
        field: Field,
        variables: &[impl AsRef<str>],
        polynomials: impl IntoIterator<Item = impl IntoIterator<Item = (impl AsRef<[u32]>, Number)>>,
    ) -> Result<Self, Error> {
        let variables = checked_names(variables, field.notation)?;
        let mut equations = Equations::new(field.notation, variables.len(), Vec::new());
        let mut arithmetic = Arithmetic::unbounded(field.notation);
        for terms in polynomials {
            let mut sum = Expansion::default();
            for (monomial, number) in terms {
                let monomial = monomial.as_ref();
                if monomial.len() != variables.len() {
                    return Err(Error::ShapeMismatch);
                }
                monomial.iter().try_for_each(|&exponent| Limit::Exponent.check(exponent as usize))?;
                let term = Expansion::term(monomial.into(), field.scalars(&[number])?.remove(0));
                arithmetic.add(&mut sum, term).map_err(|_| Error::TooLarge(Limit::Valuation))?;
            }
            let polynomial = sum.into_polynomial(variables.len());
            if !polynomial.coefficients().is_empty() {
                equations.polynomials.push(polynomial);
            }
        }
        Ok(Self::of_equations(field, variables, equations))
    }

    pub(super) fn of_equations(field: Field, variables: Vec<String>, equations: Equations) -> Self {
        Self { field, variables, equations, remarks: Remarks::default() }
    }

    /// The field of its coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// Reads one more polynomial in the system's variables.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_polynomial(&self, text: &str) -> Result<Polynomial<Number>, ParseError> {
        let polynomial = crate::text::system::read_polynomial(text, &self.variables, self.field.notation)?;
        Ok(polynomial.with_coefficients(self.field.round_all(polynomial.coefficients())))
    }

    /// The names of the variables, the largest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// What the reader chose where the text left it a choice.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// The monomial order that the text names, or the name of one that the library lacks.
    pub fn stated_order(&self) -> Result<Option<Order<'_>>, &str> {
        self.remarks.stated_order()
    }

    pub(super) fn run<J: SystemJob>(&self, job: &J, options: Options<'_>) -> Result<J::Answer<Number>, Error> {
        job.check(Outline {
            variables: &self.variables,
            equations: self.equations.polynomials.len(),
            has_inequations: !self.equations.nonzero.is_empty(),
            has_division: self.remarks.has_division,
        })?;
        let output = self.field.setting(self.is_exact()).run_on_system(job, &self.equations, options)?;
        job.answer(output, &self.variables)
    }

    /// Whether the text divides by a polynomial, so that the equations are its numerators.
    pub fn has_division(&self) -> bool {
        self.remarks.has_division
    }

    /// Whether the text had no `O(…)`.
    pub fn is_exact(&self) -> bool {
        self.equations.is_exact()
    }

    /// The solutions in Kⁿ.
    pub fn solve(&self, options: Options<'_>) -> Result<Solutions<Number>, Error> {
        self.run(&jobs::solve::Solve, options)
    }

    /// The integral solutions, or those of another least valuation, by a search of residue discs.
    pub fn search(&self, options: Options<'_>) -> Result<Search<Number>, Error> {
        self.run(&jobs::search::Search, options)
    }

    /// All the solutions modulo π^N.
    pub fn congruences(&self, options: Options<'_>) -> Result<Congruences<Number>, Error> {
        self.run(&jobs::congruences::Congruences { digits: self.field.digits }, options)
    }

    /// One point in O_Kⁿ, or `None` if there is none.
    pub fn point(&self, options: Options<'_>) -> Result<Option<Solution<Number>>, Error> {
        self.run(&jobs::point::Point::AFFINE, options)
    }

    /// One point in weighted projective space, or `None` if there is none.
    pub fn projective_point(&self, options: Options<'_>) -> Result<Option<Solution<Number>>, Error> {
        self.run(&jobs::point::Point::PROJECTIVE, options)
    }

    /// The solution that Newton's method reaches from the centres of `start`.
    pub fn refine(&self, start: &[Number], options: Options<'_>) -> Result<Solution<Number>, Error> {
        self.field.check_numbers(start)?;
        self.run(&jobs::newton::Refine(start), options)
    }

    /// The reduced Gröbner basis for an order.
    pub fn basis(&self, order: Order<'_>, options: Options<'_>) -> Result<Basis<Number>, Error> {
        self.run(&jobs::basis::Basis { order }, options)
    }

    /// Takes the polynomials as a Gröbner basis for one order, and gives the reduced one for another.
    pub fn change_ordering(
        &self,
        from: Order<'_>,
        to: Order<'_>,
        options: Options<'_>,
    ) -> Result<Basis<Number>, Error> {
        self.run(&jobs::basis::ChangeOrdering { from, to }, options)
    }

    /// The reduced grevlex basis by Matrix-F5 alone.
    pub fn matrix_f5(&self, options: Options<'_>) -> Result<Basis<Number>, Error> {
        self.run(&jobs::basis::MatrixF5, options)
    }

    /// One solution of each conjugate class, in the field that it generates.
    pub fn solve_everywhere(&self, options: Options<'_>) -> Result<Everywhere<Number>, Error> {
        self.run(&jobs::everywhere::SolveEverywhere(self.field.digits), options)
    }

    /// The initial ideal for the weights of a tropical order.
    pub fn initial_ideal(&self, weights: Tropical<'_>, options: Options<'_>) -> Result<InitialIdeal<Number>, Error> {
        self.run(&jobs::initial::Initial(weights), options)
    }

    /// The valuations of all the solutions over the algebraic closure.
    pub fn valuations(&self, options: Options<'_>) -> Result<Valuations, Error> {
        self.run(&jobs::valuations::Valuations, options)
    }

    /// The solutions outside Kⁿ, as classes of conjugates.
    pub fn conjugate_classes(&self, options: Options<'_>) -> Result<(Vec<ConjugateClass>, Certainty), Error> {
        self.run(&jobs::factor::ConjugateClasses, options)
    }

    /// The [factors](crate::Univariate::factor) of one polynomial in one variable, without those that an inequation
    /// excludes. Any other system is [`Error::ShapeMismatch`].
    pub fn factor(&self, options: Options<'_>) -> Result<Factorization<Number>, Error> {
        self.run(&jobs::factor::Factor, options)
    }

    /// The rational univariate representation.
    pub fn parametrization(&self, options: Options<'_>) -> Result<Parametrization<Number>, Error> {
        self.run(&jobs::parametrization::Parametrization, options)
    }
}

impl Basis<Number> {
    /// The remainder of a polynomial modulo the ideal.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] for another number of variables, [`Error::MixedFields`], and [`Error::TooLarge`].
    pub fn normal_form(&self, polynomial: &Polynomial<Number>) -> Result<Polynomial<Number>, Error> {
        self.normal_form_with(polynomial, Options::new())
    }

    /// As [`normal_form`](Self::normal_form), with the progress callback of these options.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn normal_form_with(
        &self,
        polynomial: &Polynomial<Number>,
        options: Options<'_>,
    ) -> Result<Polynomial<Number>, Error> {
        self.check_variables(polynomial)?;
        let Some(first) = self.polynomials().first() else { return Ok(polynomial.clone()) };
        let field = first.coefficients()[0].field();
        field.check_numbers(polynomial.coefficients())?;
        field.run(&jobs::arithmetic::NormalForm { polynomial, basis: self.polynomials(), order: self.order() }, options)
    }
}
