//! What the values of linear forms show of the solutions: how many differ, and their multiplicities.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::{Lessons, once};
use crate::error::{Error, Undecided};
use crate::exact::scalar::Scalar;
use crate::modular::field::{Element, ModularField};
use crate::modular::operator::unit_vector;
use crate::modular::quotient::ModularQuotient;
use crate::poly::dense::{Factoring, Polynomials};
use crate::poly::monomial::degree;
use crate::poly::owned::Polynomial;
use crate::word::random_below;

/// The weights of a separating form are below this, so that they fit their type.
const WEIGHT_BOUND: u64 = 1 << 31;
/// Weights below this are as good as generic, and tell how many solutions differ.
const GENERIC_WEIGHT_BOUND: u64 = 1 << 61;

/// Over Q((t)) the first weights are at most this.
const SMALL_WEIGHT_BOUND: u64 = 2;

/// The forms with no t that are tried on a system with none.
const CONSTANT_FORMS: usize = 4;
/// The forms that are drawn before a separation gives up. Each fails with a chance of at most one in four.
const SEPARATING_FORMS: usize = 64;

/// A random linear form over a large field, and its characteristic polynomial.
#[derive(Clone)]
pub(super) struct Spectrum {
    field: ModularField,
    form: Vec<Element>,
    polynomial: Vec<Element>,
}

/// A linear form that takes another value at each solution.
#[derive(Clone)]
pub(crate) struct Separation {
    /// The numbers of the weights. In characteristic p, their digits are the coefficients of a polynomial in t.
    pub(crate) weights: Vec<u32>,
    /// The number of solutions, without their multiplicities.
    pub(crate) distinct: usize,
}

impl Separation {
    fn of(weights: &[u64], distinct: usize) -> Self {
        Self { weights: weights.iter().map(|&weight| weight as u32).collect(), distinct }
    }
}

impl Lessons<'_> {
    /// The last variable if it will do, and otherwise a form with small weights. Each
    /// variable is first divided by π to the power of its scale, if it has one; those must always be the same.
    pub(crate) fn separation(&self, scales: &[i32]) -> Result<&Separation, Error> {
        let variables = self.equations.variables;
        let degree = self.basis()?.degree;
        let last: Vec<u32> = (1..=variables).map(|variable| u32::from(variable == variables)).collect();
        let learn = |quotient: &mut ModularQuotient, field: &ModularField| {
            let mut count = |weights: &[u64]| {
                let mut form: Vec<_> = weights.iter().map(|&weight| field.weight(weight)).collect();
                for (weight, &scale) in form.iter_mut().zip(scales) {
                    *weight = field.multiply(*weight, field.uniformizer_power((-scale).into()));
                }
                let polynomial =
                    quotient.with_form(field, &form, self.options.monitor, |form| form.minimal_polynomial())?;
                debug_assert!(polynomial.len() <= degree + 1, "a minimal polynomial has a degree of at most δ");
                Ok::<_, Error>(field.distinct_roots(&polynomial))
            };
            let mut rng = SplitMix64::seed_from_u64(1);
            let mut draw = |bound: u64| -> Vec<u64> {
                (0..variables)
                    .map(
                        |variable| if variable < self.equations.hidden { 0 } else { 1 + random_below(bound, &mut rng) },
                    )
                    .collect()
            };
            let by_last = count(&last.iter().map(|&weight| weight.into()).collect::<Vec<_>>())?;
            let mut distinct = (by_last == degree || variables == self.equations.hidden + 1).then_some(by_last);
            if self.is_least && distinct.is_none() {
                // Constant weights can prove that all the solutions differ, but may be too few to show that they do not.
                let mut best = Separation { weights: last.clone(), distinct: by_last };
                for _ in 0..CONSTANT_FORMS {
                    let weights = draw((self.equations.notation.characteristic - 1).min(WEIGHT_BOUND));
                    let found = count(&weights)?;
                    if found > best.distinct {
                        best = Separation::of(&weights, found);
                    }
                    if found == degree {
                        return Ok(best);
                    }
                }
                let generic = self.over_large_field()?.separation(scales)?.clone();
                return Ok(if generic.distinct == best.distinct { best } else { generic });
            }
            // Weights below a bound make two given solutions collide with a chance of at most one in that bound.
            // Over Q((t)) their bits come back in every term, so it pays to try small ones first.
            let notation = self.equations.notation;
            let is_over_q = notation.is_series() && notation.characteristic == 0;
            let mut bound = if is_over_q { SMALL_WEIGHT_BOUND } else { 2 * (degree as u64).pow(2) };
            for _ in 0..SEPARATING_FORMS {
                if distinct == Some(by_last) {
                    return Ok(Separation { weights: last.clone(), distinct: by_last });
                }
                let weights = draw(bound);
                let found = count(&weights)?;
                if found < degree && distinct.is_none() {
                    distinct = Some(count(&draw(GENERIC_WEIGHT_BOUND))?);
                }
                if found >= distinct.unwrap_or(degree) && found > by_last {
                    return Ok(Separation::of(&weights, found));
                }
                bound = (4 * bound).min(WEIGHT_BOUND);
            }
            Err(Undecided::Root.into())
        };
        once(&self.separation, || self.with_quotient(learn))
    }

    /// How many of the δ solutions have this coordinate zero.
    pub(crate) fn zeros(&self, variable: usize) -> Result<usize, Error> {
        let learn = |quotient: &mut ModularQuotient, field: &ModularField| {
            let form = unit_vector(field, self.equations.variables, variable);
            let polynomial =
                quotient.with_form(field, &form, self.options.monitor, |form| form.characteristic_polynomial())?;
            Ok(polynomial.iter().take_while(|coefficient| coefficient.is_zero()).count())
        };
        once(&self.zeros[variable], || self.with_quotient(learn)).copied()
    }

    /// Whether these are the coefficients of the characteristic polynomial of the form whose weights have these numbers.
    #[cfg(feature = "working-rings")]
    pub(crate) fn is_characteristic_polynomial(&self, coefficients: &[Scalar], weights: &[u32]) -> Result<bool, Error> {
        if self.is_least {
            return self.over_large_field()?.is_characteristic_polynomial(coefficients, weights);
        }
        self.with_quotient(|quotient, field| {
            let form: Vec<_> = weights.iter().map(|&number| field.weight(number.into())).collect();
            let learned =
                quotient.with_form(field, &form, self.options.monitor, |form| form.characteristic_polynomial())?;
            Ok(coefficients.iter().map(|scalar| field.image(scalar)).eq(learned.into_iter().map(Some)))
        })
    }

    fn spectrum(&self) -> Result<&Spectrum, Error> {
        once(&self.spectrum, || {
            if self.is_least {
                return self.over_large_field()?.spectrum().cloned();
            }
            let field = self.image()?.field.clone();
            let mut rng = SplitMix64::seed_from_u64(2);
            if self.is_univariate() {
                return Ok(Spectrum { form: vec![field.integer(1)], polynomial: self.univariate()?.1, field });
            }
            let form: Vec<_> = (0..self.equations.variables).map(|_| field.random_element(&mut rng)).collect();
            let polynomial = self.with_quotient(|quotient, field| {
                quotient.with_form(field, &form, self.options.monitor, |form| form.characteristic_polynomial())
            })?;
            Ok(Spectrum { field, form, polynomial })
        })
    }

    /// The multiplicity of a point as a solution.
    pub(crate) fn multiplicity_at(&self, point: &[Scalar]) -> Result<usize, Error> {
        let Spectrum { field, form, polynomial } = self.spectrum()?;
        let mut negated_value = Element::ZERO;
        for (coordinate, &weight) in point.iter().zip(form) {
            negated_value =
                field.subtract(negated_value, field.multiply(weight, field.image(coordinate).ok_or(Undecided::Root)?));
        }
        let divided = |rest: &Vec<Element>| {
            let (quotient, remainder) = field.divide(rest.clone(), &[negated_value, field.integer(1)]);
            remainder.is_empty().then_some(quotient)
        };
        Ok(core::iter::successors(Some(polynomial.clone()), divided).count() - 1)
    }

    /// The multiplicity of the origin, which is 0 if it is no solution.
    pub(crate) fn origin(&self) -> Result<usize, Error> {
        let has_constant =
            self.equations.polynomials.iter().flat_map(Polynomial::monomials).any(|monomial| degree(monomial) == 0);
        if has_constant { Ok(0) } else { self.multiplicity_at(&vec![Scalar::zero(); self.equations.variables]) }
    }

    /// Whether the characteristic divides the multiplicity of a solution.
    pub(crate) fn has_wild_solution(&self) -> Result<bool, Error> {
        if self.equations.notation.characteristic == 0 {
            return Ok(false);
        }
        let Spectrum { field, polynomial, .. } = self.spectrum()?;
        Ok(field.square_free_parts(polynomial).iter().any(|part| field.integer(part.1 as u64).is_zero()))
    }
}
