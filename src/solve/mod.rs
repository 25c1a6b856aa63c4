//! From equations to their solutions.

mod coarse;
mod newton;
pub(crate) mod roots;
mod solution;
mod spectrum;

use alloc::vec::Vec;

use crate::element::Bounds;
use crate::fglm::quotient::Quotient;
use crate::progress::{Monitor, Stage};
use crate::{CdvrElement, Certainty, Error, Options, Polynomial, System, TruncatedRing};
use newton::Square;
use roots::{Root, roots};
pub use solution::{Solution, Solutions};
use spectrum::{Spectrum, hull};

impl<K: CdvrElement> System<K> {
    /// All the solutions in Kⁿ of a zero-dimensional system.
    ///
    /// A simple solution is refined on the equations themselves, so it has the precision that their
    /// Jacobian allows. A multiple one comes back as a cluster, with its count.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U3>> = "x, y \n 0 \n x^2 - 2, x*y - 1".parse()?;
    /// let solutions = system.solve()?;
    /// assert_eq!(format!("{:#}", solutions.points()[0]), "[235 + O(7^3), 289 + O(7^3)]");
    /// assert_eq!((solutions.degree(), solutions.outside()), (2, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`], [`Error::PositiveDimension`], [`Error::TooLarge`], [`Error::OutOfMemory`].
    pub fn solve(&self) -> Result<Solutions<K>, Error> {
        self.solve_with(Options::new())
    }

    /// As [`solve`](Self::solve), with a progress callback. The other options do not apply.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn solve_with(&self, options: Options<'_>) -> Result<Solutions<K>, Error> {
        if let ([_], [polynomial]) = (&self.variables[..], &self.polynomials[..]) {
            return self.solve_univariate(polynomial);
        }
        K::Ring::on_coarse_ring(coarse::Lifting(self, options)).unwrap_or_else(|| self.solve_directly(options))
    }

    /// One equation needs no matrices, and so keeps each coefficient's own precision.
    fn solve_univariate(&self, polynomial: &Polynomial<K>) -> Result<Solutions<K>, Error> {
        let degree = polynomial.degree() as usize;
        let mut coefficients = alloc::vec![K::ZERO; degree + 1];
        polynomial.terms().for_each(|(monomial, coefficient)| coefficients[monomial[0] as usize] = coefficient);
        let point = |root: &Root<K>| Solution {
            coordinates: alloc::vec![root.value()],
            count: root.count(),
            is_certified: root.count() == 1,
        };
        let points = roots(&coefficients)?.iter().map(point).collect();
        Ok(Solutions { points, degree, certainty: Certainty::Proved, input_precision: self.precision() })
    }

    fn solve_directly(&self, options: Options<'_>) -> Result<Solutions<K>, Error> {
        self.with_algebra(options, |quotient, certainty| {
            let points = match quotient.degree {
                0 => Vec::new(),
                count if self.polynomials.iter().all(Polynomial::is_homogeneous) => {
                    alloc::vec![Solution {
                        coordinates: alloc::vec![K::ZERO; quotient.variables],
                        count,
                        is_certified: count == 1
                    }]
                }
                _ => self.points(quotient, options.monitor)?,
            };
            Ok(Solutions { points, degree: quotient.degree, certainty, input_precision: self.precision() })
        })
    }

    /// Runs Newton's method from the centres of `start`, and certifies the solution that it reaches.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let system: System<Qp<P7, U3>> = "x \n 0 \n x^2 - 2".parse()?;
    /// assert_eq!(system.refine(&[3.into()])?.to_string(), "[3 + 7 + 2*7^2 + O(7^3)]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Precision`] if the method does not converge or the Jacobian may be singular,
    /// [`Error::Inconsistent`] if a further equation does not vanish there,
    /// [`Error::Underdetermined`], and [`Error::ShapeMismatch`] for another number of coordinates.
    pub fn refine(&self, start: &[K]) -> Result<Solution<K>, Error> {
        if start.len() != self.variables.len() {
            return Err(Error::ShapeMismatch);
        }
        if self.polynomials.len() < start.len() {
            return Err(Error::Underdetermined);
        }
        let coordinates = Square::choose(&self.polynomials, start)?.refine(start)?;
        for polynomial in &self.polynomials {
            if polynomial.evaluate(&coordinates)?.is_nonzero() {
                return Err(Error::Inconsistent);
            }
        }
        Ok(Solution { coordinates, count: 1, is_certified: true })
    }

    fn points(&self, quotient: &mut Quotient<'_, K>, monitor: Monitor<'_>) -> Result<Vec<Solution<K>>, Error> {
        quotient.complete(monitor)?;
        let (spectrum, mut points) = (Spectrum::separating(quotient, monitor)?, Vec::new());
        for (done, value) in spectrum.values.iter().enumerate() {
            monitor.report(Stage::Refinement, done, spectrum.values.len())?;
            points.extend(self.point(value, &spectrum, quotient, monitor)?);
        }
        Ok(points)
    }

    fn point(
        &self,
        value: &Root<K>,
        spectrum: &Spectrum<K>,
        quotient: &Quotient<'_, K>,
        monitor: Monitor<'_>,
    ) -> Result<Option<Solution<K>>, Error> {
        let is_isolated = |point: &[K]| value.isolating_disc.contains(&spectrum.value_at(point));
        let solution = |rough: Vec<K>| {
            let refined = match (value.count() == 1).then(|| self.sharpen(&rough, is_isolated)) {
                Some(Err(Error::Precision(_))) | None => None,
                Some(result) => result?,
            };
            Ok::<_, Error>(Solution {
                is_certified: refined.is_some(),
                coordinates: refined.unwrap_or(rough),
                count: value.count(),
            })
        };
        let first = if value.count() == 1 { spectrum.by_eigenvector(value.value(), quotient)? } else { None };
        match first.map(solution).transpose()? {
            Some(first) if first.is_certified => Ok(Some(first)),
            first => {
                let Some(second) = spectrum.by_perturbation(value, quotient, monitor)? else { return Ok(None) };
                solution(first.map_or(second.clone(), |first| intersection(&first.coordinates, &second))).map(Some)
            }
        }
    }

    /// Refines the solution that `rough` holds, unless Newton's method may have found another.
    fn sharpen(&self, rough: &[K], is_isolated: impl Fn(&[K]) -> bool) -> Result<Option<Vec<K>>, Error> {
        let square = Square::choose(&self.polynomials, rough)?;
        let refined = square.refine(rough)?;
        let both: Vec<K> = refined.iter().zip(rough).map(|(&left, &right)| hull(left, right)).collect();
        let is_same = self.polynomials.len() == rough.len() && is_isolated(&refined) || square.separates(&both)?;
        Ok(is_same.then(|| intersection(&refined, rough)))
    }
}

/// Of two boxes around the same point.
fn intersection<K: CdvrElement>(left: &[K], right: &[K]) -> Vec<K> {
    left.iter().zip(right).map(|(&left, &right)| core::cmp::max_by_key(left, right, K::ceiling)).collect()
}
