//! From equations to their solutions, at one precision.

mod constants;
mod eigen;
mod integral;
pub(crate) mod multiple;
pub(crate) mod newton;
pub(crate) mod parametrization;
pub(crate) mod prepared;
pub(crate) mod roots;
pub(crate) mod solution;
pub(crate) mod spectrum;
mod template;
pub(crate) mod valuations;

use alloc::vec;
use alloc::vec::Vec;

use crate::certainty::Certainty;
use crate::element::entry::digits_lost;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::groebner::Attempt;
use crate::groebner::scaling::Loss;
use crate::linalg::matrix::uneven::keep_sharper;
use crate::modular::lessons::Lessons;
use crate::poly::owned::Polynomial;
use crate::progress::Stage;

use crate::in_place::disc::Root;
use crate::in_place::points::hull;
use newton::Square;
use roots::roots;
use solution::{Solution, Solutions};
use spectrum::{Spectrum, learned_form, only};

/// So many eigenvectors by elimination cost less than an attempt on the next ring.
const KERNELS_PER_ATTEMPT: usize = 16;

/// The solutions that an attempt has to list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    /// All or, if it is proved that every one in Kⁿ is integral, none. The caller has the integral ones.
    UnlessIntegral,
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn solve(&self) -> Result<Solutions<K>, Error> {
        self.solve_for(Wanted::All)
    }

    pub(crate) fn solve_for(&self, wanted: Wanted) -> Result<Solutions<K>, Error> {
        let loss = |solutions: &Solutions<K>| Loss {
            is_assumed: solutions.certainty == Certainty::Assumed,
            uncertified: solutions.points.iter().filter(|point| !point.is_certified).count(),
            digits: solutions.digits_lost,
        };
        self.rescaled(&|attempt| attempt.solve_as_scaled(wanted), loss)
    }

    fn solve_as_scaled(&self, wanted: Wanted) -> Result<Solutions<K>, Error> {
        let mut solutions = match (self.variables, self.polynomials) {
            (1, [polynomial]) => self.solve_univariate(polynomial),
            _ => self.solve_in_quotient(wanted),
        }?;
        let is_blank =
            |point: &Solution<K>| point.coordinates.iter().all(|ball| !ball.is_nonzero() && ball.floor() <= 0);
        if solutions.points.iter().any(is_blank) {
            return Err(Undecided::Digits.into());
        }
        for point in &mut solutions.points {
            point
                .coordinates
                .iter_mut()
                .enumerate()
                .for_each(|(variable, ball)| *ball = ball.shifted(self.scale(variable)));
        }
        let coordinates = solutions.points.iter().flat_map(Solution::coordinates);
        solutions.digits_lost = digits_lost(self.polynomials.iter().flat_map(Polynomial::coefficients), coordinates);
        Ok(solutions)
    }

    /// The exact answer. If the digits do not reach it, `None` asks for clusters, unless a wider attempt will follow.
    /// No width reaches a multiplicity that the characteristic divides.
    fn unless_short<T>(&self, exact: Result<T, Error>) -> Result<Option<T>, Error> {
        match exact {
            Err(Error::Precision(_))
                if self.is_last || self.lessons.map_or(Ok(false), Lessons::has_wild_solution)? =>
            {
                Ok(None)
            }
            exact => exact.map(Some),
        }
    }

    /// One equation needs no matrices, and so keeps each coefficient's own precision.
    fn solve_univariate(&self, polynomial: &Polynomial<K>) -> Result<Solutions<K>, Error> {
        let degree = polynomial.degree() as usize;
        self.options.monitor.report(Stage::Refinement, 0, degree)?;
        let coefficients = polynomial.dense(K::ZERO);
        let solutions = |roots: &[Root<K>], is_split: bool, certainty| {
            let point = |root: &Root<K>| {
                let is_single = is_split || root.count() == 1 || root.value().is_exact_zero();
                Solution {
                    coordinates: vec![root.value()],
                    count: root.count(),
                    is_certified: root.count() == 1,
                    is_single,
                }
            };
            Solutions::new(roots.iter().map(point).collect(), degree, certainty)
        };
        let rough = solutions(&roots(&coefficients)?, false, Certainty::Proved);
        let Some(lessons) = self.lessons.filter(|_| !rough.is_outside_exact()) else { return Ok(rough) };
        let split = self.unless_short(multiple::split_roots(&coefficients, lessons.distinct_roots()?, false))?;
        Ok(split.map_or(rough, |roots| solutions(&roots, true, Certainty::Modular)))
    }

    fn solve_in_quotient(&self, wanted: Wanted) -> Result<Solutions<K>, Error> {
        let mut solutions = None;
        self.with_algebra(&mut |quotient, certainty| {
            if wanted == Wanted::UnlessIntegral && self.has_only_integral_solutions(quotient)? {
                solutions = Some(Solutions::new(Vec::new(), quotient.degree, certainty));
                return Ok(());
            }
            let (points, points_certainty) = match quotient.degree {
                0 => (Vec::new(), certainty),
                count if self.polynomials.iter().all(Polynomial::is_homogeneous) => {
                    let coordinates = vec![K::ZERO; self.variables];
                    (vec![Solution { coordinates, count, is_certified: count == 1, is_single: true }], certainty)
                }
                _ => {
                    let (mut points, certainty) = self.points(quotient)?;
                    // The zeros of a square system are proved later, from its equations.
                    if let Some(lessons) = self.lessons.filter(|_| self.polynomials.len() > self.variables) {
                        multiple::mark_zeros(&mut points, &|point| point.is_single, lessons, quotient, self)?;
                    }
                    (points, certainty)
                }
            };
            debug_assert!(
                points.iter().map(Solution::count).sum::<usize>() <= quotient.degree,
                "there are at most δ solutions"
            );
            solutions = Some(Solutions::new(points, quotient.degree, certainty.min(points_certainty)));
            Ok(())
        })?;
        solutions.ok_or(Undecided::Root.into())
    }

    fn has_only_integral_solutions(&self, quotient: &mut Quotient<'_, K>) -> Result<bool, Error> {
        self.check_memory(quotient.degree)?;
        quotient.complete(self.options.monitor)?;
        Ok(self.scales.iter().all(|&scale| scale >= 0) && integral::has_only_integral_solutions(quotient)?)
    }

    fn points(&self, quotient: &mut Quotient<'_, K>) -> Result<(Vec<Solution<K>>, Certainty), Error> {
        let monitor = self.options.monitor;
        self.check_memory(quotient.degree)?;
        quotient.complete(monitor)?;
        if self.is_constant()
            && let Some(points) = self.unless_short(self.constant_points(quotient))?
        {
            return Ok((points, Certainty::Proved));
        }
        // The last variable's matrix is sparse, and most often it separates. Only F4 modulo ℓ could tell beforehand.
        let lessons = self.lessons;
        let is_learned = lessons.is_some_and(|lessons| lessons.is_regular().is_some());
        let by_last = || Spectrum::of(only(self.variables - 1, self.variables), self.is_last, quotient, monitor);
        let first = (!is_learned).then(by_last).transpose()?;
        if let Some(lessons) = lessons.filter(|_| !first.as_ref().is_some_and(Spectrum::is_simple))
            && let Some(points) = self.unless_short(self.exact_points(lessons, first.as_ref(), quotient))?
        {
            return Ok(points);
        }
        let spectrum = first.map_or_else(by_last, Ok)?.or_better(quotient, monitor)?;
        // Exact input comes here with a cluster only if no wider ring would help.
        let is_last = self.is_last || lessons.is_some() && !spectrum.is_simple();
        Ok((Attempt { is_last, ..*self }.points_of(&spectrum, quotient)?, Certainty::Proved))
    }

    /// With a form that is known to separate, a cluster is either one multiple solution or a lack of digits.
    fn exact_points(
        &self,
        lessons: &Lessons<'_>,
        first: Option<&Spectrum<K>>,
        quotient: &Quotient<'_, K>,
    ) -> Result<(Vec<Solution<K>>, Certainty), Error> {
        let separation = lessons.separation(self.scales)?;
        let is_radical = separation.distinct == quotient.degree;
        let (origin, form) = (if is_radical { 0 } else { lessons.origin()? }, learned_form::<K>(separation));
        if !is_radical && origin + separation.distinct == quotient.degree + 1 {
            return Ok((self.points_beside_origin(&form, origin, quotient)?, Certainty::Modular));
        }
        if !is_radical && multiple::is_brief(self) {
            let polynomial = multiple::exact_polynomial_of(&form, quotient, self)?;
            if roots(&polynomial)?.iter().any(|value| value.count() > 1) {
                return self.multiple_points([&form, &polynomial], origin, lessons, quotient);
            }
        }
        let spectrum = match first {
            Some(first) if first.form == form && is_radical => first,
            _ => &Spectrum::of(form, self.is_last || !is_radical, quotient, self.options.monitor)?,
        };
        if spectrum.is_simple() {
            return Ok((self.points_of(spectrum, quotient)?, Certainty::Proved));
        }
        if is_radical {
            return Err(Undecided::Root.into());
        }
        self.multiple_points([&spectrum.form, &spectrum.polynomial], origin, lessons, quotient)
    }

    /// The solutions, from a separating form and its polynomial, which has multiple roots.
    fn multiple_points(
        &self,
        spectrum: [&[K]; 2],
        origin: usize,
        lessons: &Lessons<'_>,
        quotient: &Quotient<'_, K>,
    ) -> Result<(Vec<Solution<K>>, Certainty), Error> {
        let distinct = lessons.separation(self.scales)?.distinct;
        let mut points = multiple::points(spectrum, distinct, origin, quotient, self)?;
        for point in points.iter_mut().filter(|point| point.count == 1) {
            *point = Solution::certified(self.sharpen(&point.coordinates, &|_| false)?);
        }
        multiple::mark_zeros(&mut points, &|point| point.count > 1, lessons, quotient, self)?;
        Ok((points, Certainty::Modular))
    }

    /// The solutions, where the origin has this multiplicity and all the others are simple.
    ///
    /// A thorough spectrum takes several times as long as a plain one, but less than the ring after a wide one would.
    fn points_beside_origin(
        &self,
        form: &[K],
        count: usize,
        quotient: &Quotient<'_, K>,
    ) -> Result<Vec<Solution<K>>, Error> {
        let simple_points = |is_thorough: bool| {
            let spectrum = Spectrum::of(form.into(), is_thorough, quotient, self.options.monitor)?;
            Attempt { is_last: false, ..*self }.points_of(&spectrum.without_origin(count)?, quotient)
        };
        let is_wide = size_of::<K::Ring>() > size_of::<u64>();
        let mut points = match simple_points(self.is_last) {
            Err(Error::Precision(_)) if is_wide && !self.is_last => simple_points(true),
            points => points,
        }?;
        points.push(Solution {
            coordinates: vec![K::ZERO; self.variables],
            count,
            is_certified: false,
            is_single: true,
        });
        Ok(points)
    }

    /// One Hessenberg form gives a start for every simple value. Only where that fails does a value cost more.
    fn points_of(&self, spectrum: &Spectrum<K>, quotient: &Quotient<'_, K>) -> Result<Vec<Solution<K>>, Error> {
        let (monitor, is_square) = (self.options.monitor, self.polynomials.len() == self.variables);
        let starts = if is_square { spectrum.guesses() } else { spectrum.enclosures(monitor) }?;
        let (mut points, mut kernels_left) = (Vec::new(), KERNELS_PER_ATTEMPT);
        for (index, value) in spectrum.values.iter().enumerate() {
            monitor.report(Stage::Refinement, index, spectrum.values.len())?;
            let is_isolated = |point: &[K]| value.isolating_disc.contains(&spectrum.value_at(point));
            let refined = match (value.count(), starts.row(index)) {
                (1, guess) if is_square => {
                    Square::choose(self.polynomials, guess)?.refine(guess).ok().filter(|point| is_isolated(point))
                }
                (1, enclosure) => self.sharpen(enclosure, &is_isolated).ok(),
                _ => None,
            };
            match refined {
                Some(coordinates) => points.push(Solution::certified(coordinates)),
                None if !self.is_last => {
                    kernels_left = kernels_left.checked_sub(1).filter(|_| value.count() == 1).ok_or(Undecided::Root)?;
                    let rough = spectrum.by_eigenvector(value.value(), quotient)?.ok_or(Undecided::Root)?;
                    points.push(Solution::certified(self.sharpen(&rough, &is_isolated)?));
                }
                None => points.extend(self.enclose(value, spectrum, quotient)?),
            }
        }
        Ok(points)
    }

    /// The slow ways to the solutions with a value, which make do with fewer digits.
    fn enclose(
        &self,
        value: &Root<K>,
        spectrum: &Spectrum<K>,
        quotient: &Quotient<'_, K>,
    ) -> Result<Option<Solution<K>>, Error> {
        let is_isolated = |point: &[K]| value.isolating_disc.contains(&spectrum.value_at(point));
        let count = value.count();
        let solution = |coordinates: Vec<K>| match (count == 1).then(|| self.sharpen(&coordinates, &is_isolated)) {
            Some(Ok(refined)) => Solution::certified(refined),
            _ => Solution { coordinates, count, is_certified: false, is_single: count == 1 },
        };
        let first = if count == 1 { spectrum.by_eigenvector(value.value(), quotient)? } else { None };
        match first.map(solution) {
            Some(first) if first.is_certified => Ok(Some(first)),
            first => {
                let Some(mut second) = spectrum.by_perturbation(value, quotient, self.options.monitor)? else {
                    return Ok(None);
                };
                first.iter().for_each(|first| keep_sharper(&mut second, &first.coordinates));
                Ok(Some(solution(second)))
            }
        }
    }

    pub(crate) fn refine(&self, start: &[K]) -> Result<Solution<K>, Error> {
        if self.polynomials.len() < start.len() {
            let mut equations = self.polynomials.to_vec();
            for variable in Square::free_variables(self.polynomials, start)? {
                let equation = Polynomial::fixing(start.len(), variable, K::one(), -start[variable].centre());
                equations.push(equation.sorted(crate::poly::order::Order::Grevlex));
            }
            return Attempt { polynomials: &equations, ..*self }.refine(start);
        }
        self.options.monitor.report(Stage::Refinement, 0, 1)?;
        let coordinates = Square::choose(self.polynomials, start)?.follow(start)?.ok_or(Error::NoConvergence)?;
        let mut inexact_zeros = 0;
        for polynomial in self.polynomials {
            let value = polynomial.evaluate(&coordinates)?;
            if value.is_nonzero() {
                return Err(Error::Inconsistent);
            }
            inexact_zeros += usize::from(!value.is_exact_zero());
        }
        if !self.is_surely_allowed(&coordinates) {
            return Err(Undecided::Valuation.into());
        }
        // Newton's method speaks of as many equations as there are variables. No digits show that a further one holds.
        let is_certified = self.polynomials.len() == start.len() || inexact_zeros == 0;
        Ok(Solution { is_certified, ..Solution::certified(coordinates) })
    }

    /// Whether the digits show that no point of a box breaks an inequation.
    pub(crate) fn is_surely_allowed(&self, balls: &[K]) -> bool {
        self.nonzero.iter().all(|polynomial| polynomial.evaluate(balls).is_ok_and(|value| value.is_nonzero()))
    }

    /// Refines the solution that `rough` holds, unless Newton's method may have found another.
    ///
    /// The result is Newton's box alone: `rough` may rest on an assumption, and a certificate must not.
    pub(crate) fn sharpen(&self, rough: &[K], is_isolated: &dyn Fn(&[K]) -> bool) -> Result<Vec<K>, Error> {
        let mut square = Square::choose(self.polynomials, rough)?;
        let refined = square.refine(rough)?;
        let both: Vec<K> = refined.iter().zip(rough).map(|(&left, &right)| hull(left, right)).collect();
        let is_same = self.polynomials.len() == rough.len() && is_isolated(&refined) || square.separates(&both)?;
        if is_same { Ok(refined) } else { Err(Undecided::Root.into()) }
    }
}
