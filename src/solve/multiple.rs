//! Multiple solutions of an exact system, whose number of distinct solutions is known.
//!
//! A root of multiplicity m keeps only one digit in m of its polynomial. But let the distinct roots be θⱼ, with
//! multiplicities mⱼ, and g = Π (x − θⱼ) of degree r. The power sums sₖ = Σ mⱼ·θⱼᵏ follow from the coefficients with no
//! division, and obey the recurrence whose polynomial is g. So g solves a Hankel system of full rank r, whose loss of
//! digits does not grow with the precision.

use alloc::vec;
use alloc::vec::Vec;

use super::roots::{Root, roots};
use super::solution::Solution;
use super::spectrum::{Spectrum, only, polynomial_of};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::linalg::matrix::Matrix;
use crate::modular::lessons::Lessons;
use crate::progress::Monitor;

/// The first power sums of the roots, by Newton's identities.
fn power_sums<K: CdvrElement>(polynomial: &[K], count: usize) -> Vec<K> {
    let (degree, inverse) = (polynomial.len() - 1, polynomial[polynomial.len() - 1].inv());
    let mut sums = vec![K::from(degree)];
    for power in 1..count {
        let own = if power <= degree { K::from(power) * polynomial[degree - power] } else { K::ZERO };
        let earlier = (1..power.min(degree + 1)).map(|back| polynomial[degree - back] * sums[power - back]);
        sums.push(-(own + earlier.sum::<K>()) * inverse);
    }
    sums
}

/// The polynomial g, and the power sums.
pub(super) fn radical<K: CdvrElement>(polynomial: &[K], distinct: usize) -> Result<(Vec<K>, Vec<K>), Error> {
    let sums = power_sums(polynomial, 2 * distinct);
    let hankel = Matrix::from_fn(distinct, distinct, |row, column| sums[row + column]);
    let lower = hankel.solve(&Matrix::from_fn(distinct, 1, |row, _| -sums[row + distinct]));
    let lower = lower.map_err(|error| if error == Error::Singular { Undecided::Root.into() } else { error })?;
    Ok(([lower.entries(), &[K::one()]].concat(), sums))
}

/// The roots in K with their true multiplicities, for a polynomial that has so many distinct roots in all.
pub(super) fn split_roots<K: CdvrElement>(polynomial: &[K], distinct: usize) -> Result<Vec<Root<K>>, Error> {
    if distinct + 1 == polynomial.len() {
        let roots = roots(polynomial)?;
        return if roots.iter().all(|root| root.count == 1) { Ok(roots) } else { Err(Undecided::Root.into()) };
    }
    let (radical, sums) = radical(polynomial, distinct)?;
    let with_multiplicity = |root: Root<K>| {
        // The quotient of g by x − θ vanishes at the other roots. So its sum over all of them is m times its value at θ.
        let (mut coefficient, mut sum, mut value) = (K::ZERO, K::ZERO, K::ZERO);
        for power in (0..distinct).rev() {
            coefficient = coefficient * root.value + radical[power + 1];
            (sum, value) = (sum + coefficient * sums[power], value * root.value + coefficient);
        }
        let mut counts = (1..polynomial.len()).filter(|&count| sum.overlaps(&(K::from(count) * value)));
        match (root.count, counts.next(), counts.next()) {
            (1, Some(count), None) => {
                let is_zero = polynomial[0].is_exact_zero() && root.isolating_disc.contains(&K::ZERO);
                Ok(Root { count, value: if is_zero { K::ZERO } else { root.value }, ..root })
            }
            _ => Err(Undecided::Root.into()),
        }
    };
    roots(&radical)?.into_iter().map(with_multiplicity).collect()
}

/// The solutions in Kⁿ, from a form that separates all the distinct ones.
///
/// Adding π^k·x to the form moves each value by π^k times its solution's x. For a large k no value leaves its disc.
pub(super) fn points<K: CdvrElement>(
    spectrum: &Spectrum<K>,
    distinct: usize,
    quotient: &Quotient<'_, K>,
    monitor: Monitor<'_>,
) -> Result<Vec<Solution<K>>, Error> {
    let values = split_roots(&spectrum.polynomial, distinct)?;
    let point = |value: &Root<K>| Solution {
        coordinates: Vec::new(),
        count: value.count,
        is_certified: false,
        is_single: true,
    };
    let mut points: Vec<_> = values.iter().map(point).collect();
    let Some(radius) = values.iter().map(|value| value.isolating_disc.ceiling()).max() else { return Ok(points) };
    for variable in 0..quotient.variables {
        let (places, mut form) =
            (if distinct == 1 { 0 } else { radius - quotient.least_entry(variable) }, spectrum.form.clone());
        form[variable] += K::one().shifted(places);
        let moved = split_roots(&polynomial_of(&form, quotient, monitor)?, distinct)?;
        for (point, value) in points.iter_mut().zip(&values) {
            let own = moved.iter().find(|moved| distinct == 1 || value.isolating_disc.contains(&moved.value));
            point.coordinates.push((own.ok_or(Undecided::Root)?.value - value.value).shifted(-places));
        }
    }
    Ok(points)
}

/// Makes an exact zero of each coordinate of a multiple solution that is smaller than any nonzero one can be.
pub(super) fn mark_zeros<K: CdvrElement>(
    points: &mut [Solution<K>],
    lessons: &Lessons<'_>,
    quotient: &Quotient<'_, K>,
    monitor: Monitor<'_>,
) -> Result<(), Error> {
    for variable in 0..quotient.variables {
        let is_open = |point: &Solution<K>| point.count > 1 && !point.coordinates[variable].is_nonzero();
        if !points.iter().any(is_open) {
            continue;
        }
        let polynomial = polynomial_of(&only(variable, quotient.variables), quotient, monitor)?;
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
