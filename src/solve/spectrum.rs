//! Solutions as eigenvalues and eigenvectors of the multiplication by a linear form.

use alloc::vec::Vec;
use core::cmp::Reverse;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::roots::roots;
use crate::element::entry::Entry;
use crate::element::{Bounds, CdvrElement, newton};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::in_place::disc::{Root, value_and_slope};
use crate::in_place::points::{hull, random_weight};
use crate::linalg::characteristic::{Hessenberg, characteristic_polynomial, with_second_opinion};
use crate::linalg::hessenberg::Multipliers;
use crate::linalg::matrix::Matrix;
use crate::modular::lessons::Separation;
use crate::poly::staircase::Successor;
use crate::progress::Monitor;
use crate::univariate::Univariate;

/// The most random forms that are tried after the last variable.
const RANDOM_FORMS: usize = 4;

/// A linear form, and the values in K that it takes on the solutions.
#[derive(Clone)]
pub(super) struct Spectrum<K: CdvrElement> {
    pub(super) form: Vec<K>,
    /// The form's matrix, and below it the coordinates of each variable.
    matrix: Matrix<K>,
    hessenberg: Hessenberg<K>,
    pub(super) polynomial: Vec<K>,
    pub(super) values: Vec<Root<K>>,
}

/// A polynomial of which 0 is known to be a root of at least this multiplicity.
pub(crate) fn with_zero_root<K: CdvrElement>(polynomial: &[K], multiplicity: usize) -> Vec<K> {
    let mut polynomial = polynomial.to_vec();
    polynomial[..multiplicity].fill(K::ZERO);
    polynomial
}

/// The form that is one variable.
pub(crate) fn only<K: CdvrElement>(variable: usize, variables: usize) -> Vec<K> {
    (0..variables).map(|other| if other == variable { K::one() } else { K::ZERO }).collect()
}

pub(super) fn learned_form<K: CdvrElement>(separation: &Separation) -> Vec<K> {
    form_of_numbers(&separation.weights)
}

/// The form whose weights have these numbers.
pub(crate) fn form_of_numbers<K: CdvrElement>(numbers: &[u32]) -> Vec<K> {
    fn weight<K: CdvrElement>(number: u64) -> K {
        match number.checked_div(K::characteristic_of(None)) {
            None | Some(0) => K::from(number),
            Some(higher) => K::from(number) + weight::<K>(higher).shifted(1),
        }
    }
    numbers.iter().map(|&number| weight(number.into())).collect()
}

/// The first rows of the matrix of a form: row k holds its product with monomial k.
pub(super) fn matrix_of<K: CdvrElement>(form: &[K], rows: usize, quotient: &Quotient<'_, K>) -> Matrix<K> {
    let mut matrix = Matrix::zeros(rows, quotient.degree);
    add_form(form, matrix.entries_mut(), quotient);
    matrix
}

fn add_form<K: CdvrElement>(form: &[K], entries: &mut [K], quotient: &Quotient<'_, K>) {
    let multiplication = quotient.multiplication();
    for (variable, &weight) in form.iter().enumerate().filter(|(_, weight)| !weight.is_exact_zero()) {
        let weighted = |entry: K| if weight == K::one() { entry } else { weight * entry };
        for (monomial, row) in entries.chunks_mut(quotient.degree).enumerate() {
            match multiplication.successor(variable, monomial) {
                Successor::Inside(column) => row[column] += weight,
                Successor::Border(index) => {
                    let image = multiplication.border.row(index);
                    image.support().for_each(|column| row[column] += weighted(image.get(column)));
                }
            }
        }
    }
}

/// The characteristic polynomial of a form.
pub(crate) fn polynomial_of<K: CdvrElement>(
    form: &[K],
    quotient: &Quotient<'_, K>,
    monitor: Monitor<'_>,
) -> Result<Vec<K>, Error> {
    characteristic_polynomial(&matrix_of(form, quotient.degree, quotient), monitor)
}

impl<K: CdvrElement> Spectrum<K> {
    /// Without `is_thorough`, clusters are left to a wider ring and get no second Hessenberg form.
    pub(super) fn of(
        form: Vec<K>,
        is_thorough: bool,
        quotient: &Quotient<'_, K>,
        monitor: Monitor<'_>,
    ) -> Result<Self, Error> {
        let (variables, degree) = (quotient.variables, quotient.degree);
        let mut matrix = Matrix::zeros(degree + variables, degree);
        add_form(&form, &mut matrix.entries_mut()[..degree * degree], quotient);
        for (variable, row) in matrix.entries_mut().chunks_mut(degree).skip(degree).enumerate() {
            add_form(&only(variable, variables), row, quotient);
        }
        let mut hessenberg = Hessenberg::new(&matrix, degree, Multipliers::Exact, monitor)?;
        let mut polynomial = hessenberg.polynomial(is_thorough)?;
        let mut values = roots(&polynomial);
        if is_thorough && !values.as_ref().is_ok_and(|values| values.iter().all(|value| value.count() == 1)) {
            polynomial = with_second_opinion(polynomial, &matrix, monitor)?;
            values = roots(&polynomial);
        }
        Ok(Self { form, matrix, hessenberg, polynomial, values: values? })
    }

    /// The same without the value 0 of the origin, which has this multiplicity. The others have to be simple.
    pub(super) fn without_origin(self, count: usize) -> Result<Self, Error> {
        let polynomial = with_zero_root(&self.polynomial, count);
        let mut values = roots(&polynomial)?;
        values.retain(|value| !value.value().is_exact_zero());
        let rest = Self { polynomial, values, ..self };
        if rest.is_simple() && rest.polynomial[count].is_nonzero() { Ok(rest) } else { Err(Undecided::Root.into()) }
    }

    pub(super) fn is_simple(&self) -> bool {
        self.confusion().0 == 0
    }

    /// For each value, a point near its solution, with no guarantee.
    pub(super) fn guesses(&self) -> Result<Matrix<K>, Error> {
        // The recurrence magnifies a value's distance from the form's own eigenvalue, which is known far better.
        let mut step = |value: K| {
            let [residual, slope] = value_and_slope(&self.hessenberg.form_polynomial, value);
            residual / slope
        };
        let polished = |root: &Root<K>| {
            let refined = (root.count() == 1).then(|| newton::iterate(root.value().centre(), &mut step));
            refined.filter(|refined| root.value().contains(refined)).unwrap_or(root.value())
        };
        self.hessenberg.evaluate(&self.values.iter().map(polished).collect::<Vec<_>>())
    }

    /// For each simple value, balls that hold its solution.
    pub(super) fn enclosures(&self, monitor: Monitor<'_>) -> Result<Matrix<K>, Error> {
        let values: Vec<K> = self.values.iter().map(Root::value).collect();
        Hessenberg::new(&self.matrix, self.matrix.columns(), Multipliers::Balls, monitor)?.evaluate(&values)
    }

    /// Less is better: the solutions left in clusters, then the number of distinct values.
    fn confusion(&self) -> (usize, Reverse<usize>) {
        (self.values.iter().map(Root::count).filter(|&count| count > 1).sum(), Reverse(self.values.len()))
    }

    /// Searches for a form that tells the solutions apart.
    pub(super) fn or_better(self, quotient: &Quotient<'_, K>, monitor: Monitor<'_>) -> Result<Self, Error> {
        let mut best = self;
        let mut rng = SplitMix64::seed_from_u64(0);
        for _ in 0..RANDOM_FORMS {
            if best.confusion().0 == 0 || quotient.variables == 1 {
                break;
            }
            let other = Self::of(random_form(quotient.variables, &mut rng), true, quotient, monitor)?;
            best = core::cmp::min_by_key(best, other, Self::confusion);
        }
        Ok(best)
    }

    /// A form whose δ values in the algebraic closure are proved to differ.
    pub(super) fn squarefree_form(
        quotient: &Quotient<'_, K>,
        hidden: usize,
        monitor: Monitor<'_>,
    ) -> Result<Option<Vec<K>>, Error> {
        let (mut form, mut rng) = (only(quotient.variables - 1, quotient.variables), SplitMix64::seed_from_u64(0));
        for _ in 0..=RANDOM_FORMS {
            let polynomial = Univariate::new(polynomial_of(&form, quotient, monitor)?);
            if polynomial.discriminant_of_balls(crate::options::Options::new())?.is_nonzero() {
                return Ok(Some(form));
            }
            form = random_form(quotient.variables, &mut rng);
            form[..hidden].fill(K::ZERO);
        }
        Ok(None)
    }

    pub(super) fn value_at(&self, point: &[K]) -> K {
        self.form.iter().zip(point).map(|(&weight, &coordinate)| weight * coordinate).sum()
    }

    /// Balls that hold every solution in Kⁿ with that value, or `None` if there is none.
    pub(super) fn by_perturbation(
        &self,
        value: &Root<K>,
        quotient: &Quotient<'_, K>,
        monitor: Monitor<'_>,
    ) -> Result<Option<Vec<K>>, Error> {
        (0..quotient.variables).map(|variable| self.coordinate(value, variable, quotient, monitor)).collect()
    }

    /// A faster way to the solution with a simple value, if the digits allow: the eigenvector lists the
    /// monomials of the basis there, up to a factor.
    pub(super) fn by_eigenvector(&self, value: K, quotient: &Quotient<'_, K>) -> Result<Option<Vec<K>>, Error> {
        let mut singular = self.matrix.block(0..quotient.degree, 0..quotient.degree);
        (0..quotient.degree).for_each(|index| singular[(index, index)] -= value);
        let (kernel, _) = singular.widest_kernel()?;
        let Some(scale) = (kernel.columns() == 1).then(|| K::one().checked_div(&kernel[(0, 0)])).flatten() else {
            return Ok(None);
        };
        let coordinate = |variable: usize| {
            let image = matrix_of(&only(variable, quotient.variables), 1, quotient);
            scale * image.entries().iter().zip(kernel.entries()).map(|(&weight, &entry)| weight * entry).sum::<K>()
        };
        Ok(Some((0..quotient.variables).map(coordinate).collect()))
    }

    /// Adding a small multiple of a variable to the form moves each value by that multiple of its
    /// coordinate, but not out of its disc.
    fn coordinate(
        &self,
        value: &Root<K>,
        variable: usize,
        quotient: &Quotient<'_, K>,
        monitor: Monitor<'_>,
    ) -> Result<Option<K>, Error> {
        if self.form == only(variable, quotient.variables) {
            return Ok(Some(value.value()));
        }
        let (disc, least) = (value.isolating_disc, quotient.least_entry(variable));
        let places = if value.count() == quotient.degree { 0 } else { disc.ceiling() - least };
        let mut form = self.form.clone();
        form[variable] += K::one().shifted(places);
        let moved = roots(&polynomial_of(&form, quotient, monitor)?)?.into_iter().map(|moved| moved.value());
        let shifts = moved
            .filter(|moved| value.count() == quotient.degree || disc.overlaps(moved))
            .map(|moved| (moved - value.value()).shifted(-places));
        match shifts.reduce(hull) {
            None if value.count() == 1 => Err(Undecided::Root.into()),
            coordinate => Ok(coordinate),
        }
    }
}

pub(super) fn random_unit<K: CdvrElement>(rng: &mut SplitMix64) -> K {
    (0..crate::word::REJECTED_DRAWS).find_map(|_| random_weight::<K>(rng).unit_part()).unwrap_or_else(K::one)
}

fn random_form<K: CdvrElement>(variables: usize, rng: &mut SplitMix64) -> Vec<K> {
    (0..variables).map(|_| random_weight(rng)).collect()
}
