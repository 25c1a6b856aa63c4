//! Multiple solutions of an exact system, whose number of distinct solutions is known.
//!
//! A root of multiplicity m keeps only one digit in m of its polynomial f. But let the distinct roots be θⱼ, with
//! multiplicities mⱼ, and g = Π (x − θⱼ) of degree r. Then f′/f = Σ mⱼ/(x − θⱼ) = h/g in lowest terms. So f′·g = f·h is
//! a linear system of full rank for g and h, whose loss of digits does not grow with the precision, and
//! mⱼ = h(θⱼ)/g′(θⱼ). In characteristic p, a multiplicity that p divides drops out of the sum, and the rank falls short.

use alloc::vec::Vec;
use core::cell::OnceCell;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::roots::roots;
use super::solution::Solution;
use super::spectrum::{matrix_of, only, polynomial_of, random_unit, with_zero_root};
use crate::element::entry::Entry;
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::groebner::Attempt;
use crate::in_place::disc::Root;
use crate::linalg::characteristic::without_division;
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::uneven::keep_sharper;
use crate::modular::lessons::Lessons;
use crate::ring::residue::size;
use crate::univariate::Univariate;

/// The multiplicity of the root 0, if exact zeros show all of it; otherwise 0.
///
/// Setting that root aside spares a singular point at the origin all the work. But where a blank coefficient follows
/// the exact zeros, the rest may have the same root again, and it would be counted twice.
pub(crate) fn zeros_apart<K: CdvrElement>(polynomial: &[K]) -> usize {
    let zeros = polynomial.iter().take_while(|coefficient| coefficient.is_exact_zero()).count();
    if polynomial.get(zeros).is_some_and(K::is_nonzero) { zeros } else { 0 }
}

/// Whether an attempt leaves out the second ways to a result, which may keep more digits. Over Q((t)) a Smith form and a
/// Hessenberg form are the slower ways, as their integers grow longest, and a wider ring makes up for them.
pub(super) fn is_brief<K: CdvrElement>(attempt: &Attempt<'_, K>) -> bool {
    size::<Residue<K>>() == 0 && !attempt.is_last
}

/// The polynomials g and h.
pub(crate) fn radical<K: CdvrElement>(
    polynomial: &[K],
    distinct: usize,
    is_brief: bool,
) -> Result<[Univariate<K>; 2], Error> {
    let zeros = zeros_apart(polynomial);
    if zeros > 0 && K::from(zeros).is_exact_zero() {
        return Err(Undecided::Root.into());
    } else if zeros > 0 {
        let ([radical, numerator], x) =
            (radical(&polynomial[zeros..], distinct - 1, is_brief)?, Univariate::variable());
        return Ok([&radical * &x, numerator * x + radical * K::from(zeros)]);
    }
    let whole = Univariate::new(polynomial);
    let slope = whole.derivative();
    if distinct == whole.degree() {
        let inverse = polynomial[distinct].inv();
        return Ok([whole * inverse, slope * inverse]);
    }
    let entry = |factor: &Univariate<K>, row: usize, shift: usize| {
        row.checked_sub(shift).map_or(K::ZERO, |power| factor.coefficient(power))
    };
    let rows = whole.degree() + distinct;
    let products = Matrix::from_fn(rows, 2 * distinct, |row, column| match column.checked_sub(distinct) {
        None => -entry(&slope, row, column),
        Some(shift) => entry(&whole, row, shift),
    });
    let sides = Matrix::from_fn(rows, 1, |row, _| entry(&slope, row, distinct));
    let solved = if is_brief { products.solve_consistent_on_balls(&sides) } else { products.solve(&sides) };
    let unknowns = match solved {
        Err(Error::Singular | Error::Inconsistent | Error::Underdetermined) => return Err(Undecided::Root.into()),
        unknowns => unknowns?,
    };
    let (lower, numerator) = unknowns.entries().split_at(distinct);
    Ok([Univariate::new([lower, &[K::one()]].concat()), Univariate::new(numerator)])
}

/// The roots in K with their true multiplicities, for a polynomial that has so many distinct roots in all.
pub(super) fn split_roots<K: CdvrElement>(
    polynomial: &[K],
    distinct: usize,
    is_brief: bool,
) -> Result<Vec<Root<K>>, Error> {
    if distinct + 1 == polynomial.len() {
        let roots = roots(polynomial)?;
        return if roots.iter().all(|root| root.count == 1) { Ok(roots) } else { Err(Undecided::Root.into()) };
    }
    let [radical, numerator] = radical(polynomial, distinct, is_brief)?;
    let (slope, clusters) = (radical.derivative(), OnceCell::new());
    let with_multiplicity = |root: Root<K>| {
        let multiplicity = numerator.evaluate(root.value) / slope.evaluate(root.value);
        let mut counts = (1..polynomial.len()).filter(|&count| multiplicity.overlaps(&K::from(count)));
        match (root.count, counts.next(), counts.next()) {
            (1, Some(count), None) => Ok(Root { count, ..root }),
            (1, Some(_), Some(_)) if distinct == 1 => Ok(Root { count: polynomial.len() - 1, ..root }),
            // That gives it only modulo the characteristic. The roots in its disc are as many.
            (1, Some(_), Some(_)) if K::characteristic_of(None) > 0 => {
                let clusters = clusters.get_or_init(|| roots(polynomial)).as_ref().map_err(|&error| error)?;
                let nearby = clusters.iter().find(|cluster| cluster.isolating_disc == root.isolating_disc);
                Ok(Root { count: nearby.ok_or(Undecided::Root)?.count, ..root })
            }
            _ => Err(Undecided::Root.into()),
        }
    };
    roots(radical.coefficients())?.into_iter().map(with_multiplicity).collect()
}

/// The root in each value's disc, which is known to be there with the value's multiplicity m. It is a root of the
/// derivative of order m − 1 too, and that mostly has no other there.
fn by_derivatives<K: CdvrElement>(polynomial: &[K], values: &[Root<K>]) -> Option<Vec<K>> {
    let (mut derivative, mut found) = (Univariate::new(polynomial), alloc::vec![K::ZERO; values.len()]);
    for count in 1..=values.iter().map(Root::count).max()? {
        if values.iter().any(|value| value.count == count) {
            let roots = roots(derivative.coefficients()).ok()?;
            for (slot, value) in found.iter_mut().zip(values).filter(|pair| pair.1.count == count) {
                let mut near = roots.iter().filter(|root| root.value.overlaps(&value.isolating_disc));
                *slot = near.next().filter(|root| root.count == 1 && near.next().is_none())?.value;
            }
        }
        derivative = derivative.derivative();
    }
    Some(found)
}

/// The characteristic polynomial of a form, for exact input. Over Q((t)) the way with no division is faster and keeps its
/// integers short, but may lose more terms. A wider ring makes up for those, so only the last one takes both ways.
pub(super) fn exact_polynomial_of<K: CdvrElement>(
    form: &[K],
    quotient: &Quotient<'_, K>,
    attempt: &Attempt<'_, K>,
) -> Result<Vec<K>, Error> {
    let monitor = attempt.options.monitor;
    let is_over_q = size::<Residue<K>>() == 0;
    let quick = if is_over_q { without_division(&matrix_of(form, quotient.degree, quotient)) } else { None };
    let Some(mut polynomial) = quick else { return polynomial_of(form, quotient, monitor) };
    if attempt.is_last {
        keep_sharper(&mut polynomial, &polynomial_of(form, quotient, monitor)?);
    }
    Ok(polynomial)
}

/// The solutions in Kⁿ, from a form that separates all the distinct ones, its polynomial, and the multiplicity of the origin.
///
/// Adding ε·x to the form moves each value by ε times its solution's x. For a small ε no value leaves its disc, and
/// for a random one no two values outside K collide.
pub(super) fn points<K: CdvrElement>(
    [separating, polynomial]: [&[K]; 2],
    distinct: usize,
    origin: usize,
    quotient: &Quotient<'_, K>,
    attempt: &Attempt<'_, K>,
) -> Result<Vec<Solution<K>>, Error> {
    let polynomial = with_zero_root(polynomial, origin);
    let mut values = split_roots(&polynomial, distinct, is_brief(attempt))?;
    // The radical loses more digits than a derivative does.
    let others = by_derivatives(&polynomial, &values).filter(|_| distinct > 1).unwrap_or_default();
    values
        .iter_mut()
        .zip(others)
        .for_each(|(value, other)| value.value = core::cmp::max_by_key(other, value.value, K::ceiling));
    let point = |value: &Root<K>| Solution {
        coordinates: Vec::new(),
        count: value.count,
        is_certified: false,
        is_single: true,
    };
    let mut points: Vec<_> = values.iter().map(point).collect();
    let Some(radius) = values.iter().map(|value| value.isolating_disc.ceiling()).max() else { return Ok(points) };
    let mut rng = SplitMix64::seed_from_u64(0);
    for variable in 0..quotient.variables {
        if separating == only(variable, quotient.variables) {
            points.iter_mut().zip(&values).for_each(|(point, value)| point.coordinates.push(value.value));
            continue;
        }
        let places = if distinct == 1 { 0 } else { radius - quotient.least_entry(variable) };
        let step = random_unit::<K>(&mut rng).shifted(places);
        let mut form = separating.to_vec();
        form[variable] += step;
        let polynomial = with_zero_root(&exact_polynomial_of(&form, quotient, attempt)?, origin);
        let mut moved = by_derivatives(&polynomial, &values).filter(|_| distinct > 1);
        if moved.is_none() {
            let roots = split_roots(&polynomial, distinct, is_brief(attempt))?;
            let moved_root = |value: &Root<K>| {
                roots.iter().map(Root::value).find(|root| distinct == 1 || value.isolating_disc.contains(root))
            };
            moved = values.iter().map(moved_root).collect();
        }
        for ((point, value), moved) in points.iter_mut().zip(&values).zip(moved.ok_or(Undecided::Root)?) {
            point.coordinates.push((moved - value.value) / step);
        }
    }
    Ok(points)
}

/// Makes an exact zero of each coordinate that is smaller than any nonzero one can be.
pub(super) fn mark_zeros<K: CdvrElement>(
    points: &mut [Solution<K>],
    is_marked: &dyn Fn(&Solution<K>) -> bool,
    lessons: &Lessons<'_>,
    quotient: &Quotient<'_, K>,
    attempt: &Attempt<'_, K>,
) -> Result<(), Error> {
    for variable in 0..quotient.variables {
        let is_blank = |ball: K| !ball.is_nonzero() && !ball.is_exact_zero();
        let is_open = |point: &Solution<K>| is_marked(point) && is_blank(point.coordinates[variable]);
        if !points.iter().any(is_open) {
            continue;
        }
        let polynomial = exact_polynomial_of(&only(variable, quotient.variables), quotient, attempt)?;
        let nonzero_part = &polynomial[lessons.zeros(variable)?..];
        let Some(constant) = nonzero_part[0].valuation() else { continue };
        // The first slope of the Newton polygon bounds the valuation of every root.
        let slopes = nonzero_part
            .iter()
            .zip(0..)
            .skip(1)
            .map(|(coefficient, power)| (constant - coefficient.floor()).div_euclid(power));
        let largest = slopes.max().unwrap_or(i32::MIN);
        for point in points.iter_mut().filter(|point| is_open(point) && point.coordinates[variable].floor() > largest) {
            point.coordinates[variable] = K::ZERO;
        }
    }
    Ok(())
}
