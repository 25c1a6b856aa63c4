//! Gröbner bases in Tate algebras, after Caruso, Vaccon and Verron.
//!
//! O_K{X} is the ring of the series whose coefficients tend to 0, and modulo π^N it is a ring of polynomials. Weights w put
//! π^wᵢ·xᵢ for xᵢ. Everything here works in those scaled variables, on values of the ring and not on balls.
//!
//! Over K, the basis is that of the saturation by π, and no number of digits shows that a remainder is zero. But the
//! homogenised ideal of exact polynomials has a known Hilbert series, and its initial ideal has the same. So its basis is
//! complete once its leading monomials have that series, and setting the new variable to 1 gives the basis that is wanted.

mod buchberger;
mod division;
pub(crate) mod result;

use alloc::vec::Vec;

use super::Attempt;
use super::members::NormalForm;
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::exact::scalar::Scalar;
use crate::options::Options;
use crate::poly::hilbert::Numerator;
use crate::poly::monomial::{divides, weight};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::TruncatedRing;
use crate::sort::in_order;
use buchberger::{Buchberger, Scalars};
use division::{Divider, Series};
use result::Facts;

/// The weights of a Tate algebra, and the digits that are wanted. No weights are all 0.
#[derive(Clone, Copy)]
pub(crate) struct Algebra<'a> {
    pub(crate) weights: &'a [i32],
    pub(crate) digits: u32,
}

/// A polynomial in the scaled variables, over the ring, and its precision.
type Flat<R> = (Polynomial<R>, u32);

/// A basis over K whose tails are not reduced, and how certain it is.
type Saturation<R> = (Vec<Flat<R>>, Certainty);

fn scaled<K: CdvrElement>(polynomial: &Polynomial<K>, weights: &[i32]) -> Result<Polynomial<K>, Error> {
    for monomial in polynomial.monomials() {
        Limit::Valuation.check(weight(monomial, weights).unsigned_abs().try_into().unwrap_or(usize::MAX))?;
    }
    let mut scaled = polynomial.clone();
    scaled.scale_variables(weights);
    Ok(scaled)
}

fn least<K: CdvrElement>(polynomial: &Polynomial<K>, bound: fn(&K) -> i32) -> i32 {
    polynomial.coefficients().iter().map(bound).fold(EXACT, i32::min)
}

/// The scaled polynomial over its content. One that shows no term is an error, and is not dropped.
fn primitive<K: CdvrElement>(polynomial: &Polynomial<K>, weights: &[i32]) -> Result<Flat<K::Ring>, Error> {
    let scaled = scaled(polynomial, weights)?;
    let content = least(&scaled, K::floor);
    match (least(&scaled, K::ceiling) - content).min(K::capacity() as i32) {
        ..=0 => Err(Undecided::LeadingCoefficient.into()),
        precision => Ok((scaled.map(|ball| ball.at_scale(content)), precision as u32)),
    }
}

/// The scaled polynomial modulo π^N.
fn integral<K: CdvrElement>(polynomial: &Polynomial<K>, algebra: Algebra<'_>) -> Result<Flat<K::Ring>, Error> {
    let scaled = scaled(polynomial, algebra.weights)?;
    if scaled.coefficients().iter().any(|ball| ball.is_nonzero() && ball.floor() < 0) {
        return Err(Error::NotIntegral);
    }
    if least(&scaled, K::ceiling) < algebra.digits as i32 {
        return Err(Undecided::Digits.into());
    }
    Ok((scaled.map(|ball| ball.at_scale(0)), algebra.digits))
}

fn start<'a, R: TruncatedRing>(
    variables: usize,
    generators: &[Flat<R>],
    scalars: Scalars,
    options: Options<'a>,
) -> Buchberger<'a, R> {
    let mut divider = Divider::new(variables, options);
    let generators = generators.iter().map(|(polynomial, precision)| divider.series(polynomial, *precision)).collect();
    Buchberger::new(divider, generators, scalars)
}

impl<R: TruncatedRing> Buchberger<'_, R> {
    fn basis(&self) -> Vec<Flat<R>> {
        let flat = |series: &Series<R>| (self.divider.polynomial(series), series.precision);
        self.minimal.iter().map(|&divisor| flat(&self.divider.divisors[divisor].series)).collect()
    }
}

/// A basis of the homogeneous ideal that has this series, saturated by π. Its tails are not reduced.
fn homogeneous_basis<K: CdvrElement>(
    generators: &[Polynomial<K>],
    series: &Numerator,
    weights: &[i32],
    options: Options<'_>,
) -> Result<Vec<Flat<K::Ring>>, Error> {
    let Some(first) = generators.first() else { return Ok(Vec::new()) };
    let flats = generators.iter().map(|generator| primitive(generator, weights)).collect::<Result<Vec<_>, _>>()?;
    let mut run = start(first.variables(), &flats, Scalars::Field, options);
    run.complete_to(series)?;
    Ok(run.basis())
}

/// Generators of the initial ideal of a homogeneous ideal that has this series.
pub(super) fn initial_forms<K: CdvrElement>(
    generators: &[Polynomial<K>],
    series: &Numerator,
    weights: &[i32],
    options: Options<'_>,
) -> Result<Vec<Polynomial<Residue<K>>>, Error> {
    let first_digits = |(polynomial, _): &Flat<K::Ring>| {
        let units = polynomial.coefficients().iter().take_while(|coefficient| coefficient.valuation() == 0);
        let digits: Vec<_> = units.map(|unit| unit.digit(0)).collect();
        let exponents = polynomial.exponents()[..digits.len() * polynomial.variables()].to_vec();
        Polynomial::from_parts(polynomial.variables(), exponents, digits)
    };
    Ok(homogeneous_basis(generators, series, weights, options)?.iter().map(first_digits).collect())
}

/// The reduced form, to at most so many digits, of a monic basis.
fn reduced<R: TruncatedRing>(basis: &[Flat<R>], digits: u32, options: Options<'_>) -> Result<Vec<Flat<R>>, Error> {
    let Some(first) = basis.first() else { return Ok(Vec::new()) };
    let mut divider = Divider::new(first.0.variables(), options);
    let mut leaders = Vec::<&[u32]>::new();
    for (polynomial, precision) in
        in_order(basis, |left, right| Order::Grevlex.compare(left.0.leader(), right.0.leader()))
    {
        if !leaders.iter().any(|lower| divides(lower, polynomial.leader())) {
            leaders.push(polynomial.leader());
            let divisor = divider.series(polynomial, digits.min(*precision)).into_divisor(&divider.monomials);
            divider.divisors.push(divisor);
        }
    }
    let mut reduced = Vec::new();
    for divisor in 0..leaders.len() {
        divider.reduce_tail(divisor)?;
        let series = &divider.divisors[divisor].series;
        reduced.push((divider.polynomial(series), series.precision));
    }
    Ok(reduced)
}

/// The balls of a series in the given variables, times π^`shift`. The constant term is there even if it is O(π^k).
fn unscaled<K: CdvrElement>(
    (polynomial, precision): &Flat<K::Ring>,
    weights: &[i32],
    shift: i64,
) -> Result<Polynomial<K>, Error> {
    let precision = *precision as i32;
    let mut balls = polynomial.map(|&value| K::from_parts(0, value, precision));
    let one = alloc::vec![0; balls.variables()];
    if !polynomial.monomials().any(|monomial| monomial == one) {
        balls.push(&one, K::big_o(precision));
    }
    for monomial in balls.monomials() {
        Limit::Valuation.check((shift - weight(monomial, weights)).unsigned_abs().try_into().unwrap_or(usize::MAX))?;
    }
    balls.shift_terms(|monomial| shift - weight(monomial, weights));
    Ok(balls)
}

impl<'a, K: CdvrElement> Attempt<'a, K> {
    /// The reduced basis over K, in the visible variables.
    pub(crate) fn tate_basis(&self, algebra: Algebra<'_>) -> Result<(Vec<Polynomial<K>>, Facts), Error> {
        let (basis, certainty) = match self.lessons {
            Some(_) => self.saturation_of_polynomials(algebra.weights)?,
            None => self.saturation_of_series(algebra.weights)?,
        };
        let basis = reduced(&basis, algebra.digits, self.options)?;
        let digits = basis.iter().map(|flat| flat.1).fold(algebra.digits, u32::min);
        if digits == 0 {
            return Err(Undecided::Digits.into());
        }
        let monic = |flat: &Flat<K::Ring>| unscaled(flat, algebra.weights, weight(flat.0.leader(), algebra.weights));
        Ok((basis.iter().map(monic).collect::<Result<_, _>>()?, Facts { certainty, digits, is_flat: true }))
    }

    fn saturation_of_polynomials(&self, weights: &[i32]) -> Result<Saturation<K::Ring>, Error> {
        let (affine, certainty) = self.visible_grevlex_basis()?;
        let visible: Vec<usize> = (0..self.variables - self.hidden).collect();
        Limit::Variables.check(visible.len() + 1)?;
        let series = Numerator::of_leaders(affine.iter().map(|polynomial| polynomial.leader().to_vec()).collect());
        let homogenised: Vec<_> = affine.iter().map(Polynomial::homogenised).collect();
        let basis = homogeneous_basis(&homogenised, &series, weights, self.options)?;
        let affine = |(polynomial, precision): &Flat<K::Ring>| (polynomial.in_variables(&visible), *precision);
        Ok((basis.iter().map(affine).collect(), certainty))
    }

    fn saturation_of_series(&self, weights: &[i32]) -> Result<Saturation<K::Ring>, Error> {
        if self.hidden > 0 {
            return Err(Error::HasInequations);
        }
        let flats = self.polynomials.iter().map(|given| primitive(given, weights)).collect::<Result<Vec<_>, _>>()?;
        let mut run = start(self.variables, &flats, Scalars::Field, self.options);
        run.complete()?;
        let basis = run.basis();
        // Nothing can be missing from the unit ideal.
        if basis.iter().any(|flat| flat.0.leader().iter().all(|&exponent| exponent == 0)) {
            return Ok((basis, Certainty::Proved));
        }
        let input_digits = flats.iter().map(|flat| flat.1).min().unwrap_or(0);
        Ok((basis, run.evidence.verdict(input_digits as i32).ok_or(Undecided::Staircase)?))
    }

    fn integral_run(&self, algebra: Algebra<'_>) -> Result<Buchberger<'a, K::Ring>, Error> {
        let flats = self.polynomials.iter().map(|given| integral(given, algebra)).collect::<Result<Vec<_>, _>>()?;
        let mut run = start(self.variables, &flats, Scalars::Integers, self.options);
        run.complete()?;
        run.reduce_tails()?;
        let precisions = run.divider.divisors.iter().map(|divisor| divisor.series.precision);
        if precisions.fold(run.precision, u32::min) < algebra.digits { Err(Undecided::Digits.into()) } else { Ok(run) }
    }

    /// The reduced basis over O_K, modulo π^N.
    pub(crate) fn integral_tate_basis(&self, algebra: Algebra<'_>) -> Result<(Vec<Polynomial<K>>, Facts), Error> {
        let basis = self.integral_run(algebra)?.basis();
        let level = |flat: &Flat<K::Ring>| flat.0.coefficients()[0].valuation();
        let by_leaders = |left: &Flat<K::Ring>, right: &Flat<K::Ring>| {
            level(left).cmp(&level(right)).then_with(|| Order::Grevlex.compare(left.0.leader(), right.0.leader()))
        };
        let balls = in_order(&basis, by_leaders).map(|flat| unscaled(flat, algebra.weights, 0));
        let is_flat = basis.iter().all(|flat| level(flat) == 0);
        Ok((balls.collect::<Result<_, _>>()?, Facts { certainty: Certainty::Proved, digits: algebra.digits, is_flat }))
    }

    /// Normal forms modulo the ideal and π^N.
    pub(crate) fn integral_normal_forms(
        &self,
        asked: &[Polynomial<Scalar>],
        digits: u32,
    ) -> Result<Vec<NormalForm<K>>, Error> {
        let algebra = Algebra { weights: &[], digits };
        let mut divider = self.integral_run(algebra)?.divider;
        let mut forms = Vec::new();
        for polynomial in asked {
            let series = divider.series(&integral::<K>(&polynomial.map(Scalar::round), algebra)?.0, digits);
            let remainder = divider.remainder(&series.terms, digits)?;
            if remainder.precision < digits {
                return Err(Undecided::Digits.into());
            }
            let polynomial = divider.polynomial(&remainder).map(|&value| K::from_parts(0, value, digits as i32));
            let is_member = remainder.terms.is_empty();
            forms.push(NormalForm { polynomial, is_member, certainty: Certainty::Proved, is_exact: false });
        }
        Ok(forms)
    }
}
