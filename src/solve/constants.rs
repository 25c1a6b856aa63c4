//! Systems over a field of series k((t)) that have no t.
//!
//! Their solutions are algebraic over k, so those in k((t))ⁿ lie in kⁿ. Every number on the way is in k too, and its
//! constant term is all of it: the arithmetic is exact.
//!
//! Over a small k no linear form may take a different value at each solution. So the variables part them one at a time.
//! The quotient A is a product of local algebras, one for each solution. Let e generate the ideal of A that some of those
//! make up, and let f·g be a polynomial in a variable that kills e, with f and g coprime. Then g·e generates the ideal of
//! those among them on which f vanishes. Its dimension counts them, with their multiplicities.

use alloc::vec;
use alloc::vec::Vec;

use super::roots::residues;
use super::solution::{Solution, sorted};
use super::spectrum::{Spectrum, matrix_of, only};
use crate::element::entry::Entry;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::groebner::Attempt;
use crate::linalg::echelon::Echelon;
use crate::linalg::rows::{Row, RowStore};
use crate::modular::lessons::Separation;
use crate::poly::polygon::Valuation;
use crate::progress::{Monitor, Stage};

/// Some of the solutions, and what is known of each of their coordinates.
struct Part<K: CdvrElement, T> {
    /// One row: e.
    generator: RowStore<K>,
    coordinates: Vec<T>,
}

/// The products of an element and the powers of a variable, and a monic polynomial in that variable that kills it.
struct Orbit<K: CdvrElement> {
    products: RowStore<K>,
    polynomial: Vec<K>,
}

/// The constant that a ball holds, with all its terms.
fn exact<K: CdvrElement>(ball: K) -> Result<K, Error> {
    Ok(K::from_residue(ball.residue().ok_or(Undecided::Digits)?))
}

/// Makes exact zeros in a parametrization. Each coefficient is a sum of products of the form's values at distinct solutions.
/// So it is a polynomial in t, of at most their number times the degree of the weights.
pub(super) fn mark_zero_coefficients<K: CdvrElement>(parts: &mut [Vec<K>], separation: &Separation) {
    let weight_degree = |&number: &u32| u64::from(number).checked_ilog(K::characteristic_of(None)).unwrap_or(0);
    let degree = separation.distinct * separation.weights.iter().map(weight_degree).max().unwrap_or(0) as usize;
    for coefficient in parts.iter_mut().flatten() {
        if !coefficient.is_nonzero() && coefficient.floor() > degree as i32 {
            *coefficient = K::ZERO;
        }
    }
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// Whether the system is exact, over a field of series, and has no t.
    pub(super) fn is_constant(&self) -> bool {
        self.lessons.is_some_and(|lessons| lessons.is_constant())
    }

    pub(super) fn constant_points(&self, quotient: &Quotient<'_, K>) -> Result<Vec<Solution<K>>, Error> {
        let algebra = Algebra { quotient, monitor: self.options.monitor };
        let spectrum = Spectrum::of(only(self.variables - 1, self.variables), false, quotient, algebra.monitor)?;
        let mut points = if spectrum.is_simple() {
            self.points_of(&spectrum, quotient)?
        } else {
            sorted(&algebra.points(&spectrum.polynomial)?)
        };
        for point in points.iter_mut().filter(|point| point.count == 1) {
            if !point.is_certified {
                *point = Solution::certified(self.sharpen(&point.coordinates, &|_| false)?);
            }
            point.coordinates = point.coordinates.iter().copied().map(exact).collect::<Result<_, _>>()?;
        }
        Ok(points)
    }

    /// Each coordinate is zero or a unit. A hidden variable is an inverse, and never zero.
    pub(super) fn constant_valuations(
        &self,
        quotient: &Quotient<'_, K>,
    ) -> Result<Vec<(Vec<Valuation>, usize)>, Error> {
        let algebra = Algebra { quotient, monitor: self.options.monitor };
        let units = vec![Valuation::new(0, 1); self.variables];
        let mut parts = vec![algebra.whole(units.clone())?];
        for variable in self.hidden..self.variables {
            let matrix = matrix_of(&only(variable, self.variables), quotient.degree, quotient);
            if matrix.balanced(self.options)?.valuations().count() < quotient.degree {
                parts = algebra.split_at_zero(&parts, variable)?;
            }
        }

        // The solutions with no zero coordinate are mostly the most, and are counted as the rest.
        let mut vectors = Vec::new();
        let mut rest = quotient.degree;
        for part in parts.into_iter().filter(|part| part.coordinates != units) {
            let count = algebra.dimension(part.generator.row(0))?;
            rest = rest.checked_sub(count).ok_or(Undecided::Valuation)?;
            vectors.push((part.coordinates, count));
        }
        vectors.extend((rest > 0).then_some((units, rest)));
        Ok(vectors)
    }
}

#[derive(Clone, Copy)]
struct Algebra<'a, 'w, K: CdvrElement> {
    quotient: &'a Quotient<'w, K>,
    monitor: Monitor<'a>,
}

impl<K: CdvrElement> Algebra<'_, '_, K> {
    fn whole<T>(self, coordinates: Vec<T>) -> Result<Part<K, T>, Error> {
        let mut generator = RowStore::new(1, self.quotient.degree)?;
        generator.rows().row_mut(0).set(0, K::one());
        Ok(Part { generator, coordinates })
    }

    /// The solutions in kⁿ, given the characteristic polynomial of the last variable.
    fn points(self, characteristic: &[K]) -> Result<Vec<Solution<K>>, Error> {
        let last = self.quotient.variables - 1;
        let whole = self.whole(vec![K::ZERO; last + 1])?;
        let mut orbit = Orbit { products: whole.generator.clone(), polynomial: characteristic.to_vec() };
        for power in 1..self.quotient.degree {
            self.push_product(&mut orbit.products, power, last, power - 1)?;
        }
        let mut parts = self.split_at_roots(&whole, last, &orbit)?;
        for variable in (0..last).rev() {
            for part in core::mem::take(&mut parts) {
                let orbit = self.orbit(&part, variable)?;
                parts.extend(self.split_at_roots(&part, variable, &orbit)?);
            }
        }

        let mut points = Vec::new();
        for Part { generator, coordinates } in parts {
            let count = self.dimension(generator.row(0))?;
            points.push(Solution { coordinates, count, is_certified: false, is_single: true });
        }
        Ok(points)
    }

    /// A part for each value in k that a variable takes.
    fn split_at_roots(self, part: &Part<K, K>, variable: usize, orbit: &Orbit<K>) -> Result<Vec<Part<K, K>>, Error> {
        let residues: Option<Vec<_>> = orbit.polynomial.iter().map(K::residue).collect();
        let mut parts = Vec::new();
        for (root, count) in residues.and_then(|residues| residues::roots(&residues)).ok_or(Undecided::Root)? {
            let value = K::from_residue(root);
            // Each pass of Horner's rule leaves the quotient by x − value above its remainder.
            let mut cofactor = orbit.polynomial.clone();
            for pass in 0..count {
                for power in (pass..cofactor.len() - 1).rev() {
                    cofactor[power] = cofactor[power] + value * cofactor[power + 1];
                }
            }
            parts.push(self.narrowed(part, orbit, &cofactor[count..], (variable, value))?);
        }
        Ok(parts)
    }

    /// Of each part, those in which a variable is zero and is not.
    fn split_at_zero(self, parts: &[Part<K, Valuation>], variable: usize) -> Result<Vec<Part<K, Valuation>>, Error> {
        let mut finer = Vec::new();
        for part in parts {
            let orbit = self.orbit(part, variable)?;
            let zeros = orbit.polynomial.iter().take_while(|term| term.is_exact_zero()).count();
            if zeros > 0 {
                finer.push(self.narrowed(part, &orbit, &orbit.polynomial[zeros..], (variable, Valuation::INFINITY))?);
            }
            if zeros + 1 < orbit.polynomial.len() {
                let mut power = vec![K::ZERO; zeros];
                power.push(K::one());
                finer.push(self.narrowed(part, &orbit, &power, (variable, Valuation::new(0, 1)))?);
            }
        }
        Ok(finer)
    }

    /// The part that a proper factor of the orbit's polynomial leaves, in which one more coordinate is known.
    fn narrowed<T: Clone>(
        self,
        part: &Part<K, T>,
        orbit: &Orbit<K>,
        factor: &[K],
        (variable, known): (usize, T),
    ) -> Result<Part<K, T>, Error> {
        let mut generator = RowStore::new(1, self.quotient.degree)?;
        let mut rows = generator.rows();
        let mut row = rows.row_mut(0);
        row.subtract(factor.iter().enumerate().map(|(power, &term)| (term, orbit.products.row(power))));
        row.normalize();
        let mut coordinates = part.coordinates.clone();
        coordinates[variable] = known;
        Ok(Part { generator, coordinates })
    }

    /// The orbit of a part's generator, with the least polynomial.
    fn orbit<T>(self, part: &Part<K, T>, variable: usize) -> Result<Orbit<K>, Error> {
        // The columns from δ on say which combination of the products a row is.
        let degree = self.quotient.degree;
        let mut products = part.generator.clone();
        let mut echelon = Echelon::new(2 * degree + 1, 1)?;
        let mut scratch = RowStore::new(1, 2 * degree + 1)?;
        let mut scratch = scratch.rows();
        for power in 0..=degree {
            let mut relation = scratch.row_mut(0);
            relation.assign(products.row(power));
            relation.set(degree + power, K::one());
            if !self.insert(&mut echelon, relation.view())? {
                let rest = echelon.remainder(relation.view())?;
                let polynomial = (0..=power).map(|power| exact(rest.get(degree + power))).collect::<Result<_, _>>()?;
                return Ok(Orbit { products, polynomial });
            }
            self.push_product(&mut products, power + 1, variable, power)?;
        }
        Err(Undecided::Rank.into())
    }

    /// The dimension of the ideal that an element generates.
    fn dimension(self, generator: Row<'_, K>) -> Result<usize, Error> {
        let degree = self.quotient.degree;
        let mut echelon = Echelon::new(degree, 1)?;
        let mut basis = RowStore::new(1, degree)?;
        basis.rows().row_mut(0).assign(generator);
        self.insert(&mut echelon, generator)?;
        let mut source = 0;
        while source < echelon.rank() {
            for variable in 0..self.quotient.variables {
                let next = echelon.rank();
                self.push_product(&mut basis, next, variable, source)?;
                self.insert(&mut echelon, basis.row(next))?;
            }
            source += 1;
        }
        Ok(echelon.rank())
    }

    /// Adds a row to an echelon form, and says whether its first δ columns were independent of the others'.
    fn insert(self, echelon: &mut Echelon<K>, row: Row<'_, K>) -> Result<bool, Error> {
        let degree = self.quotient.degree;
        let rank = echelon.rank();
        echelon.offer(row, &|column| column < degree, &|_, _| true)?;
        if echelon.rank() > rank {
            return Ok(true);
        }
        // Over Q a constant that has outgrown its integers has no digit either.
        let is_zero = echelon.remainder(row)?.within(0..degree).floor() > 0;
        if is_zero { Ok(false) } else { Err(Undecided::Rank.into()) }
    }

    /// Makes a row, which may be a new last one, the product of a variable and another.
    fn push_product(self, rows: &mut RowStore<K>, target: usize, variable: usize, source: usize) -> Result<(), Error> {
        self.monitor.report(Stage::Refinement, target, self.quotient.degree + 1)?;
        if rows.count() <= target {
            rows.reserve((2 * target).min(self.quotient.degree + 2))?;
        }
        let mut rows = rows.rows();
        let (mut product, others) = rows.split(target);
        self.quotient.multiplication().apply(variable, others.row(source), &mut product);
        Ok(())
    }
}
