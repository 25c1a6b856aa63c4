//! How the ladder judges each job on a system: where it starts, and what it takes for enough.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::OnceCell;

use super::job::{Outcome, SystemJob};
use super::ladder::{Input, Ladder, Rung};
use super::number::Number;
use crate::certainty::Certainty;
use crate::element::entry::significant_digits;
use crate::error::{Error, Limit};
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::f4::hilbert::bezout_bound;
use crate::groebner::Computed;
use crate::modular::lessons::Lessons;
use crate::options::{Method, Options};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::search::result::Search;
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::{Solution, Solutions};
use crate::solve::valuations::Valuations;

/// Hensel's lemma needs a digit to spare on each side of the one that isolates.
const ISOLATING_DIGITS: u32 = 3;

impl Ladder {
    pub(crate) fn system(
        &self,
        equations: &Equations,
        job: SystemJob<'_>,
        options: Options<'_>,
    ) -> Result<Outcome<Number>, Error> {
        if !equations.nonzero.is_empty() && !job.is_pointwise() {
            return job.hiding(equations.nonzero.len(), |job| self.system(&equations.with_inverses(), job, options));
        }
        let lessons = Lessons::of(equations, Order::Grevlex, Goal::Complete, options);
        let input = Input { equations, lessons: lessons.as_ref(), options };
        let has_constants = equations.is_constant() && !job.is_pointwise() && !matches!(job, SystemJob::Factor);
        match self.with_constants(has_constants).run(input, job) {
            Err(error @ Error::Precision(_))
                if !job.is_pointwise() && !matches!(job, SystemJob::Change { .. } | SystemJob::MatrixF5) =>
            {
                let equations = self.rational_basis(input)?.ok_or(error)?;
                let lessons = Lessons::of(&equations, Order::Grevlex, Goal::Complete, options);
                self.run(Input { equations: &equations, lessons: lessons.as_ref(), options }, job)
                    .map(Outcome::into_learned)
            }
            outcome => outcome,
        }
    }

    fn run(&self, input: Input<'_>, job: SystemJob<'_>) -> Result<Outcome<Number>, Error> {
        match job {
            SystemJob::Basis(to) if input.options.method == Method::Sharpest => {
                self.sharpest(input, to).map(Outcome::Basis)
            }
            SystemJob::Basis(to) => self.basis(input, None, to).map(Outcome::Basis),
            SystemJob::Change { from, to } => self.basis(input, Some(from), to).map(Outcome::Basis),
            SystemJob::MatrixF5 => self.widened_basis(input, job, Certainty::Proved).map(Outcome::Basis),
            SystemJob::Solve => self.solve(input).map(Outcome::Solutions),
            SystemJob::Refine(_) => {
                self.lifted(input, job, self.digits).map(|lifted| Outcome::Solutions(self.finished(lifted)))
            }
            SystemJob::Parametrization => self.parametrization(input).map(Outcome::Parametrization),
            SystemJob::Factor => self.factor(input).map(Outcome::Factorization),
            SystemJob::Search { share } => Ok(Outcome::Search(self.search(input, share)?.0)),
            SystemJob::Valuations => self.valuations(input).map(Outcome::Valuations),
            // Any other job takes the first ring that holds N digits and gives a result.
            _ => self.climb(self.digits, |rung, is_last| Ok((self.attempt(rung, input, job, is_last)?, 0))),
        }
    }

    fn digits_lost<'a>(&self, numbers: impl Iterator<Item = &'a Number>) -> u32 {
        self.digits - numbers.map(significant_digits).fold(self.digits, u32::min)
    }

    fn cut<'a>(&self, numbers: impl Iterator<Item = &'a mut Number>) {
        numbers.for_each(|number| number.cut(self.digits));
    }

    /// The reduced basis for `to`, of generators or else of a Gröbner basis for `from`.
    fn basis(&self, input: Input<'_>, from: Option<Order<'_>>, to: Order<'_>) -> Result<Computed<Number>, Error> {
        let Input { equations, options, .. } = input;
        let goal = if options.is_checked { Goal::Verify } else { Goal::Trust };
        let (job, lessons, certainty) = match (self.is_basis_already(equations, from, to, options)?, from) {
            (Some((lessons, certainty)), _) => (SystemJob::Reduce(to), Some(lessons), certainty),
            (None, Some(from)) => {
                (SystemJob::Change { from, to }, Lessons::of(equations, from, goal, options), Certainty::Proved)
            }
            (None, None) => (SystemJob::Basis(to), None, Certainty::Proved),
        };
        self.widened_basis(Input { lessons: lessons.as_ref().or(input.lessons), ..input }, job, certainty)
    }

    fn widened_basis(
        &self,
        input: Input<'_>,
        job: SystemJob<'_>,
        certainty: Certainty,
    ) -> Result<Computed<Number>, Error> {
        let (mut basis, mut report) = self.climb(self.digits, |rung, is_last| {
            let (basis, mut report): Computed<Number> = self.attempt(rung, input, job, is_last)?;
            report.working_bits = self.is_widening.then_some(rung.bits());
            let shortfall = self.shortfall(basis.iter().flat_map(Polynomial::coefficients));
            Ok(((basis, report), shortfall))
        })?;
        self.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
        let lost_before = report.digits_lost;
        report.measure(&[], &basis);
        report.certainty = report.certainty.min(certainty);
        report.start_precision = report.start_precision.min(self.digits as i32);
        let coefficients = basis.iter().flat_map(Polynomial::coefficients);
        report.digits_lost = if self.is_widening { self.digits_lost(coefficients) } else { lost_before };
        Ok((basis, report))
    }

    /// Whether exact input is a Gröbner basis for the order that is asked for.
    fn is_basis_already<'a>(
        &self,
        equations: &'a Equations,
        from: Option<Order<'_>>,
        to: Order<'a>,
        options: Options<'a>,
    ) -> Result<Option<(Lessons<'a>, Certainty)>, Error> {
        let leader =
            |polynomial: &'a Polynomial<_>| polynomial.monomials().max_by(|left, right| to.compare(left, right));
        let leaders: Vec<&[u32]> = equations.polynomials.iter().filter_map(leader).collect();
        let has_pure_power = |variable: usize| {
            leaders.iter().any(|leader| leader[variable] > 0 && leader[variable] == leader.iter().sum::<u32>())
        };
        let is_candidate = self.is_widening
            && options.plain_method() == Method::Auto
            && from.is_none_or(|from| from == to)
            && (0..equations.variables).all(has_pure_power);
        let Some(lessons) = Lessons::of(equations, to, Goal::Verify, options).filter(|_| is_candidate) else {
            return Ok(None);
        };
        // Pure powers alone are coprime, so Buchberger's first criterion proves it.
        if leaders.len() == equations.variables {
            return Ok(Some((lessons, Certainty::Proved)));
        }
        match lessons.basis() {
            Ok(_) => Ok(Some((lessons, if from.is_some() { Certainty::Proved } else { Certainty::Modular }))),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(_) => Ok(None),
        }
    }

    /// Isolates the solutions on the narrowest ring that can, and lifts them.
    pub(super) fn solve(&self, input: Input<'_>) -> Result<Solutions<Number>, Error> {
        let searched = self.solve_by_search(input)?;
        Ok(self.finished(searched.map_or_else(|| self.lifted(input, SystemJob::Solve, ISOLATING_DIGITS), Ok)?))
    }

    /// Does a job that gives solutions, on rings of at least `least` digits, until they are apart and can be lifted.
    fn lifted(&self, input: Input<'_>, job: SystemJob<'_>, least: u32) -> Result<Solutions<Number>, Error> {
        self.climb(least, |rung, is_last| {
            let mut solutions: Solutions<Number> = self.attempt(rung, input, job, is_last)?;
            solutions.working_bits = self.is_widening.then_some(rung.bits());
            let lacking = self.lift(&mut solutions.points, rung, input)?;
            let has_cluster = !solutions.is_outside_exact();
            Ok((solutions, lacking.max(has_cluster.into())))
        })
    }

    fn finished(&self, mut solutions: Solutions<Number>) -> Solutions<Number> {
        self.cut(solutions.points.iter_mut().flat_map(|point| &mut point.coordinates));
        if self.is_widening {
            solutions.digits_lost = self.digits_lost(solutions.points.iter().flat_map(Solution::coordinates));
        }
        solutions
    }

    /// The solutions of an exact system by a search, if that looks cheaper than the quotient and leaves no box open.
    ///
    /// It needs top-degree parts that are regular modulo ℓ. Then they are regular, and δ is Bézout's number.
    fn solve_by_search(&self, input: Input<'_>) -> Result<Option<Solutions<Number>>, Error> {
        let is_over_constants = input.equations.notation.is_series() && input.equations.is_constant();
        let Some(lessons) = input.lessons.filter(|_| self.is_widening && !is_over_constants) else { return Ok(None) };
        let degrees: Vec<u32> = input.equations.polynomials.iter().map(Polynomial::degree).collect();
        let degree = bezout_bound(&degrees);
        let Some(share) = self.search_share(input.equations, degree) else { return Ok(None) };
        // A budget that the caller has lowered refuses the same systems whichever way they would be solved.
        let is_over_budget = input.options.mebibytes < Options::new().mebibytes
            && input.options.check_quotient_memory(degrees.len(), degree, size_of::<u64>()).is_err();
        if is_over_budget || lessons.has_plain_zero_at_infinity()? || !lessons.has_regular_top()? {
            return Ok(None);
        }

        let input = Input { options: input.options.with_any_valuation(), ..input };
        match self.search(input, share) {
            Ok((search, bits)) if search.open.is_empty() => Ok(Some(Solutions {
                working_bits: Some(bits),
                ..Solutions::new(search.points, degree, Certainty::Proved)
            })),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(None),
        }
    }

    /// The divisor of a search's limit on work that makes it cost no more than the quotient; `None` if even the search
    /// that one expects would cost more. All is counted in operations on terms, from measurements.
    fn search_share(&self, equations: &Equations, degree: usize) -> Option<u64> {
        let Equations { variables, polynomials, .. } = equations;
        (polynomials.len() == *variables && *variables > 1 && Limit::IdealDegree.check(degree).is_ok()).then_some(())?;
        let free = polynomials.iter().filter(|polynomial| polynomial.degree() > 1).count() as u32;
        let terms: u64 = polynomials.iter().map(|polynomial| polynomial.coefficients().len() as u64).sum();
        let points = Some(equations.notation.kind().residues()).filter(|&size| size > 0)?.saturating_pow(free);
        let (search, quotient) =
            (points.saturating_add(20 * terms * (*variables as u64).pow(2)), (degree as u64).pow(3) / 2);
        (search < quotient).then(|| (Limit::SearchWork.maximum() as u64 / (quotient / 4).max(1)).max(1))
    }

    /// Widens while boxes are open for lack of digits. Also gives the width of the ring that isolated the solutions.
    fn search(&self, input: Input<'_>, share: u64) -> Result<(Search<Number>, u32), Error> {
        let mut narrower = None;
        let (mut search, bits) = self.climb(ISOLATING_DIGITS, |rung, is_last| {
            let mut search: Search<Number> = self.attempt(rung, input, SystemJob::Search { share }, is_last)?;
            if search.is_cut_short
                && let Some(narrower) = narrower.take()
            {
                return Ok((narrower, 0));
            }
            self.prove_candidates(&mut search, input.equations);
            let shortfall = self.lift(&mut search.points, rung, input)?.max((!search.open.is_empty()).into());
            let shortfall = if search.is_cut_short { 0 } else { shortfall };
            narrower = (shortfall > 0).then(|| (search.clone(), rung.bits()));
            Ok(((search, rung.bits()), shortfall))
        })?;
        self.cut(
            search.points.iter_mut().flat_map(|point| &mut point.coordinates).chain(search.open.iter_mut().flatten()),
        );
        Ok((search, bits))
    }

    /// A box that holds one solution at most is certified if a point of it solves every equation exactly, and
    /// dropped if that point breaks an inequation.
    fn prove_candidates(&self, search: &mut Search<Number>, equations: &Equations) {
        let proved: Vec<_> =
            search.open.extract_if(..search.candidates, |balls| is_rational(balls, equations)).collect();
        search.candidates -= proved.len();
        for mut balls in proved {
            let point: Vec<_> = balls.iter().filter_map(Number::guess).collect();
            if equations.nonzero.chunks(1).any(|own| equations.vanish_at(own, &point)) {
                continue;
            }
            balls.iter_mut().filter(|number| number.valuation().is_none()).for_each(Number::make_zero);
            search.points.push(Solution::certified(balls));
        }
    }

    /// Gives certified points their N digits on the rings past `first`, and returns the most digits that a point lacks.
    fn lift(&self, points: &mut [Solution<Number>], first: &Rung, input: Input<'_>) -> Result<u32, Error> {
        let Input { equations, options, .. } = input;
        let widest = self.rungs.last().map_or(0, |rung| rung.index);
        let is_useful =
            |rung: &&Rung| rung.index > first.index && (self.capacity(rung) >= self.digits || rung.index == widest);
        let mut short: Vec<_> =
            points.iter_mut().filter(|point| point.is_certified).map(|point| &mut point.coordinates).collect();
        for rung in self.rungs.iter().filter(is_useful) {
            short.iter_mut().for_each(|point| prove_zeros(point, equations));
            short.retain(|point| self.shortfall(point.iter()) > 0);
            if !short.is_empty() {
                rung.enter(|| rung.engine.lift(self.task(rung, equations, None, options, true), &mut short))?;
            }
        }
        // A lifted coordinate that has no digit in the widest ring will have none there after another attempt.
        let is_open = |point: &Solution<_>, number: &Number| {
            !point.is_certified
                || number.valuation().is_some()
                || (number.absolute_precision() < Some(self.capacity(first) as i32))
        };
        Ok(self
            .shortfall(points.iter().flat_map(|point| point.coordinates.iter().filter(move |own| is_open(point, own)))))
    }

    /// Matching the valuations of many solutions takes many digits. If all lie in the field, they show their own.
    fn valuations(&self, input: Input<'_>) -> Result<Valuations, Error> {
        let mut may_solve = self.is_widening && input.equations.variables > 2;
        self.climb(1, |rung, is_last| match self.attempt(rung, input, SystemJob::Valuations, is_last) {
            Err(error @ Error::Precision(_)) if core::mem::take(&mut may_solve) => {
                Ok((self.valuations_of_solutions(input)?.ok_or(error)?, 0))
            }
            valuations => Ok((valuations?, 0)),
        })
    }

    /// The default method's basis, with every coefficient that the differential makes more precise.
    fn sharpest(&self, input: Input<'_>, order: Order<'_>) -> Result<Computed<Number>, Error> {
        let input = Input { options: input.options.with_method(Method::Auto), ..input };
        let (mut basis, mut report) = self.basis(input, None, order)?;
        let is_full =
            |basis: &[Polynomial<Number>]| self.shortfall(basis.iter().flat_map(Polynomial::coefficients)) == 0;
        report.is_optimal = Some(is_full(&basis));
        if self.is_widening || is_full(&basis) || report.certainty != Certainty::Proved || input.equations.is_exact() {
            return Ok((basis, report));
        }
        let wider = self.widened(input.equations.notation, input.options.widest_bits);
        let least = self.digits + (self.digits / 2).max(32);
        let is_ample = |rung: &&Rung| {
            wider.capacity(rung) >= least || wider.rungs.last().is_some_and(|last| last.index == rung.index)
        };
        for rung in wider.rungs.iter().filter(is_ample).take(2) {
            let job = SystemJob::Sharpest { order, digits: self.digits };
            let (sharper, own): Computed<Number> =
                match rung.enter(|| wider.attempt(rung, Input { lessons: None, ..input }, job, true)) {
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    Err(Error::Precision(_)) => continue,
                    Err(_) => break,
                    Ok(computed) => computed,
                };
            for (polynomial, sharper) in basis.iter_mut().zip(&sharper) {
                let sharper: BTreeMap<_, _> = sharper.monomials().zip(sharper.coefficients()).collect();
                for (monomial, number) in polynomial.terms_mut() {
                    let better =
                        sharper.get(monomial).filter(|other| other.absolute_precision() > number.absolute_precision());
                    better.into_iter().for_each(|&other| *number = other.clone());
                }
            }
            (report.method, report.is_optimal, report.condition_number) = (Method::Sharpest, own.is_optimal, None);
            if own.is_optimal == Some(true) {
                break;
            }
        }
        self.cut(basis.iter_mut().flat_map(Polynomial::coefficients_mut));
        let kept = |basis: &[Polynomial<Number>]| {
            self.digits - self.digits_lost(basis.iter().flat_map(Polynomial::coefficients))
        };
        let given = input.equations.fewest_digits().min(self.digits);
        report.measure(&[], &basis);
        report.digits_lost = given.saturating_sub(kept(&basis));
        Ok((basis, report))
    }

    fn parametrization(&self, input: Input<'_>) -> Result<Parametrization<Number>, Error> {
        let zeros = OnceCell::new();
        let mut result = self.climb(self.digits, |rung, is_last| {
            let result: Parametrization<Number> = self.attempt(rung, input, SystemJob::Parametrization, is_last)?;
            // A zero cannot be given significant digits, and needs only to be small enough.
            let is_settled = |place: usize, number: &Number| {
                number.valuation().is_none()
                    && number.absolute_precision() >= Some(self.digits as i32)
                    && self.is_widening
                    && zeros.get_or_init(|| super::detours::zeros_of_parametrization(input)).contains(&place)
            };
            let open = result.parts.iter().flatten().enumerate().filter(|&(place, number)| !is_settled(place, number));
            let shortfall = self.shortfall(open.map(|pair| pair.1));
            Ok((result, shortfall))
        })?;
        self.cut(result.parts.iter_mut().flatten());
        Ok(result)
    }
}

/// Whether the simplest point of a box solves exact equations.
fn is_rational(balls: &[Number], equations: &Equations) -> bool {
    let guess = balls.iter().map(Number::guess).collect::<Option<Vec<_>>>();
    guess.is_some_and(|guess| equations.is_exact() && equations.vanish_at(&equations.polynomials, &guess))
}

/// Makes exact zeros of the coordinates of a certified box that have no digit, if that can be proved.
///
/// The box holds one solution, so it is enough to find a rational one in it. It is also enough that these zeros alone
/// solve as many equations as there are of them: the Jacobian is then block triangular, and Newton's method, which
/// converges from any point of the box, never moves them.
fn prove_zeros(point: &mut [Number], equations: &Equations) {
    let is_blank: Vec<bool> = point.iter().map(|number| number.valuation().is_none()).collect();
    if point.iter().all(|number| number.valuation().is_some() || number.is_zero()) {
        return;
    }
    let vanishes =
        |monomial: &[u32]| monomial.iter().zip(&is_blank).any(|(&exponent, &is_blank)| is_blank && exponent > 0);
    let solved = equations.polynomials.iter().filter(|polynomial| polynomial.monomials().all(vanishes)).count();
    let is_structural =
        equations.polynomials.len() == point.len() && solved == is_blank.iter().filter(|&&is_blank| is_blank).count();

    if is_structural || is_rational(point, equations) {
        point.iter_mut().zip(is_blank).filter(|pair| pair.1).for_each(|pair| pair.0.make_zero());
    }
}
