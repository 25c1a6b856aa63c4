//! Arithmetic on [`Number`]s. They are inexact, so they have one ring, and one attempt is all there is.

use alloc::vec;
use alloc::vec::Vec;

use super::{Job, Problem, Step};
use crate::adaptive::form::{Any, Numbers};
use crate::adaptive::input::numbers::{BareField, Rounding};
use crate::adaptive::number::Number;
use crate::element::{Ball, Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::exact::scalar::Scalar;
use crate::groebner::basis::normal_form;
use crate::linalg::matrix::Matrix;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::{TruncatedRing, Uniformizer};
use crate::univariate::Univariate;

#[derive(Clone, Copy)]
pub(crate) enum Operation<'a> {
    Round(&'a [Scalar]),
    Add([&'a Number; 2]),
    Subtract([&'a Number; 2]),
    Multiply([&'a Number; 2]),
    Power(&'a Number, i32),
    Root(&'a Number, u32),
    Log(&'a Number),
    Exp(&'a Number),
    Teichmuller(&'a Number),
    /// It gives the entries row after row.
    MatrixProduct([&'a Matrix<Scalar>; 2]),
    /// Of two polynomials.
    Product([&'a [Number]; 2]),
    /// It gives the remainder, filled up with zeros to the divisor's degree, and then the quotient.
    Division([&'a [Number]; 2]),
}

impl Step for Operation<'_> {
    type Input = BareField;
    type Output = Numbers;

    fn run<K: CdvrElement>(&self, rounding: &Rounding<'_, K>) -> Result<Vec<K>, Error> {
        let polynomial = |numbers: &[Number]| Univariate::<K>::new(Number::balls(numbers));
        Ok(vec![match *self {
            Self::Add([left, right]) => left.ball::<K>() + right.ball(),
            Self::Subtract([left, right]) => left.ball::<K>() - right.ball(),
            Self::Multiply([left, right]) => left.ball::<K>() * right.ball(),
            Self::Power(base, exponent) => base.ball::<K>().pow(exponent),
            Self::Root(radicand, degree) => radicand.ball::<K>().nth_root(degree)?,
            Self::Log(number) => padic::<K>(number)?.padic_log()?.into(),
            Self::Exp(number) => padic::<K>(number)?.padic_exp()?.into(),
            Self::Teichmuller(number) => padic::<K>(number)?.padic_teichmuller().ok_or(Undecided::Domain)?.into(),
            Self::Round(scalars) => return Ok(scalars.iter().map(|scalar| rounding.of(scalar)).collect()),
            Self::Product([left, right]) => return Ok((polynomial(left) * polynomial(right)).coefficients().into()),
            Self::MatrixProduct(factors) => {
                let [left, right] = factors.map(|scalars| scalars.map_ref(|scalar| rounding.of(scalar)));
                return Ok(left.product(&right)?.entries().into());
            }
            Self::Division([dividend, divisor]) => {
                let (quotient, remainder) = polynomial(dividend).div_rem(&polynomial(divisor))?;
                let mut both = remainder.coefficients().to_vec();
                both.resize(divisor.len() - 1, K::ZERO);
                both.extend_from_slice(quotient.coefficients());
                return Ok(both);
            }
        }])
    }
}

/// The ball of a number in a field that has a logarithm.
fn padic<K: CdvrElement>(number: &Number) -> Result<Ball<K::Ring>, Error> {
    match K::Ring::uniformizer_kind() {
        Uniformizer::Prime(_) | Uniformizer::Eisenstein { .. } => Ok(number.ball::<K>().ball()),
        _ => Err(Error::OutOfDomain),
    }
}

impl Job for Operation<'_> {
    fn climb(&self, problem: Problem<'_, BareField, ()>) -> Result<Vec<Number>, Error> {
        let mut numbers = problem.attempt_on(problem.ladder.widest(), self)?;
        for number in &mut numbers {
            number.keep_digits(problem.ladder.digits);
        }
        Ok(numbers)
    }
}

/// The remainder of a polynomial modulo a reduced basis.
pub(crate) struct NormalForm<'a> {
    pub(crate) polynomial: &'a Polynomial<Number>,
    pub(crate) basis: &'a [Polynomial<Number>],
    pub(crate) order: Order<'a>,
}

impl Step for NormalForm<'_> {
    type Input = BareField;
    type Output = Polynomial<Any>;

    fn run<K: CdvrElement>(&self, rounding: &Rounding<'_, K>) -> Result<Polynomial<K>, Error> {
        let balls =
            |polynomial: &Polynomial<Number>| polynomial.with_coefficients(Number::balls(polynomial.coefficients()));
        let basis: Vec<Polynomial<K>> = self.basis.iter().map(balls).collect();
        normal_form(&balls(self.polynomial), &basis, self.order, rounding.options)
    }
}

impl Job for NormalForm<'_> {
    fn climb(&self, problem: Problem<'_, BareField, ()>) -> Result<Polynomial<Number>, Error> {
        let mut remainder = problem.attempt_on(problem.ladder.widest(), self)?;
        problem.ladder.cut(remainder.coefficients_mut());
        Ok(remainder)
    }
}
