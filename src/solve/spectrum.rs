//! Solutions as eigenvalues and eigenvectors of the multiplication by a linear form.

use alloc::vec::Vec;
use core::cmp::Reverse;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::roots::{Root, roots};
use crate::element::Bounds;
use crate::fglm::quotient::Quotient;
use crate::fglm::staircase::Successor;
use crate::linalg::characteristic_polynomial;
use crate::progress::Monitor;
use crate::ring::ResidueField;
use crate::{CdvrElement, Error, Matrix, Residue, Undecided};

/// The most random forms that are tried after the last variable.
const RANDOM_FORMS: usize = 4;

/// A linear form, and the values in K that it takes on the solutions.
pub(super) struct Spectrum<K> {
    form: Vec<K>,
    matrix: Matrix<K>,
    pub(super) values: Vec<Root<K>>,
}

fn only<K: CdvrElement>(variable: usize, quotient: &Quotient<'_, K>) -> Vec<K> {
    (0..quotient.variables).map(|other| if other == variable { K::ONE } else { K::ZERO }).collect()
}

/// The first rows of the matrix of a form: row k holds its product with monomial k.
fn matrix_of<K: CdvrElement>(form: &[K], rows: usize, quotient: &Quotient<'_, K>) -> Matrix<K> {
    let (mut matrix, multiplication) = (Matrix::zeros(rows, quotient.degree), quotient.multiplication());
    for (variable, &weight) in form.iter().enumerate().filter(|(_, weight)| !weight.is_exact_zero()) {
        let weighted = |entry: K| if weight == K::ONE { entry } else { weight * entry };
        for row in 0..rows {
            match multiplication.successor(variable, row) {
                Successor::Inside(column) => matrix[(row, column)] += weight,
                Successor::Border(index) => {
                    let image = multiplication.border.row(index);
                    image.support().for_each(|column| matrix[(row, column)] += weighted(image.get(column)));
                }
            }
        }
    }
    matrix
}

impl<K: CdvrElement> Spectrum<K> {
    fn of(form: Vec<K>, quotient: &Quotient<'_, K>, monitor: Monitor<'_>) -> Result<Self, Error> {
        let matrix = matrix_of(&form, quotient.degree, quotient);
        Ok(Self { values: roots(&characteristic_polynomial(matrix.view(), monitor)?)?, form, matrix })
    }

    /// Less is better: the solutions left in clusters, then the number of distinct values.
    fn confusion(&self) -> (usize, Reverse<usize>) {
        (self.values.iter().map(Root::count).filter(|&count| count > 1).sum(), Reverse(self.values.len()))
    }

    /// Searches for a form that tells the solutions apart.
    pub(super) fn separating(quotient: &Quotient<'_, K>, monitor: Monitor<'_>) -> Result<Self, Error> {
        let mut best = Self::of(only(quotient.variables - 1, quotient), quotient, monitor)?;
        let mut rng = SplitMix64::seed_from_u64(0);
        for _ in 0..RANDOM_FORMS {
            if best.confusion().0 == 0 || quotient.variables == 1 {
                break;
            }
            // Over Q the residues alone are varied enough, and longer series would overflow sooner.
            let mut weight = || {
                if Residue::<K>::CHARACTERISTIC == 0 {
                    K::from_residue(ResidueField::random(&mut rng))
                } else {
                    K::random(&mut rng).point()
                }
            };
            let other = Self::of((0..quotient.variables).map(|_| weight()).collect(), quotient, monitor)?;
            best = core::cmp::min_by_key(best, other, Self::confusion);
        }
        Ok(best)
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
        let mut singular = self.matrix.clone();
        (0..quotient.degree).for_each(|index| singular[(index, index)] -= value);
        let (kernel, _) = singular.kernel()?;
        let Some(scale) = (kernel.columns() == 1).then(|| K::ONE.checked_div(&kernel[(0, 0)])).flatten() else {
            return Ok(None);
        };
        let coordinate = |variable: usize| {
            let image = matrix_of(&only(variable, quotient), 1, quotient);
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
        if self.form == only(variable, quotient) {
            return Ok(Some(value.value()));
        }
        let matrix = matrix_of(&only(variable, quotient), quotient.degree, quotient);
        let (disc, least) = (value.isolating_disc, matrix.entries().iter().map(K::floor).fold(0, i32::min));
        let places = if value.count() == quotient.degree { 0 } else { disc.ceiling() - least };
        let mut form = self.form.clone();
        form[variable] += K::ONE.shifted(places);
        let moved = Self::of(form, quotient, monitor)?.values.into_iter().map(|moved| moved.value());
        let shifts = moved
            .filter(|moved| value.count() == quotient.degree || disc.overlaps(moved))
            .map(|moved| (moved - value.value()).shifted(-places));
        match shifts.reduce(hull) {
            None if value.count() == 1 => Err(Undecided::Root.into()),
            coordinate => Ok(coordinate),
        }
    }
}

/// The smallest ball that holds both.
pub(super) fn hull<K: CdvrElement>(left: K, right: K) -> K {
    if left == right { left } else { left.with_precision((left - right).floor()) }
}
