//! Square systems in characteristic p, some of whose equations are p-th powers.
//!
//! Near an isolated solution the equations are a regular sequence. So raising one of them to the power p multiplies the
//! multiplicity of every solution by p, and changes nothing else.

use super::{Climb, Route};
use crate::adaptive::jobs::problem::Problem;
use crate::adaptive::number::Number;
use crate::error::{Error, Limit};
use crate::exact::scalar::Scalar;
use crate::poly::owned::Polynomial;
use crate::solve::solution::Solutions;

/// The quotient by the roots is p times smaller for each, and its solutions may be simple.
const ROOTS_OF_POWERS: Route = Route {
    name: "roots of powers",
    applies: |problem| {
        let equations = problem.input;
        let is_square = equations.polynomials.len() == equations.variables;
        equations.notation.characteristic > 0 && is_square && problem.exact_lessons().is_some()
    },
};

/// The p-th root of a polynomial that is not constant.
fn root(polynomial: &Polynomial<Scalar>, prime: u64) -> Option<Polynomial<Scalar>> {
    let divisor = u32::try_from(prime).ok()?;
    if polynomial.degree() == 0 || polynomial.exponents().iter().any(|exponent| exponent % divisor != 0) {
        return None;
    }
    let exponents = polynomial.exponents().iter().map(|exponent| exponent / divisor).collect();
    let coefficients =
        polynomial.coefficients().iter().map(|scalar| scalar.frobenius_root(prime)).collect::<Option<_>>()?;
    Some(Polynomial::from_parts(polynomial.variables(), exponents, coefficients))
}

/// The result for the roots, and the factor by which they have divided every multiplicity.
pub(in crate::adaptive::jobs) fn on_roots<T>(
    problem: Problem<'_>,
    climb: Climb<'_, T>,
) -> Result<Option<(T, usize)>, Error> {
    ROOTS_OF_POWERS.take(problem, || {
        let prime = problem.input.notation.characteristic;
        if problem.input.polynomials.iter().all(|polynomial| root(polynomial, prime).is_none()) {
            return Ok(None);
        }
        let mut equations = problem.input.clone();
        let mut factor = 1usize;
        for polynomial in &mut equations.polynomials {
            while let Some(lower) = root(polynomial, prime) {
                *polynomial = lower;
                factor = factor.saturating_mul(prime as usize);
            }
        }
        Ok(Some((problem.with_equations(&equations, climb)?, factor)))
    })
}

pub(in crate::adaptive::jobs) fn take(
    problem: Problem<'_>,
    climb: Climb<'_, Solutions<Number>>,
) -> Result<Option<Solutions<Number>>, Error> {
    let Some((mut solutions, factor)) = on_roots(problem, climb)? else { return Ok(None) };
    solutions.degree = solutions.degree.checked_mul(factor).ok_or(Error::TooLarge(Limit::IdealDegree))?;
    for point in &mut solutions.points {
        point.count *= factor;
        point.is_certified = false;
    }
    Ok(Some(solutions))
}
