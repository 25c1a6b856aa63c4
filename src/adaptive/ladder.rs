//! The working rings from the narrowest up, and when to take the next.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crypto_bigint::{U64, U256, U512, U1024, Uint};

use super::engine::{BasisJob, Engine, On, Task};
use super::matrix::{Answer, MatrixTask};
use super::number::Number;
use crate::certainty::Certainty;
use crate::element::Ball;
use crate::element::entry::significant_digits;
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::groebner::Computed;
use crate::modular::lessons::Lessons;
use crate::options::{Method, Options};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::working::{Scope, Working, digits_within};
use crate::solve::parametrization::Parametrization;
use crate::solve::solution::{Solution, Solutions};
use crate::solve::valuations::Valuations;

/// A type that the algorithms are compiled for.
#[derive(Clone, Copy)]
pub(crate) struct Rung {
    pub(crate) engine: &'static dyn Engine,
    pub(crate) bits: u32,
    /// Gives a working ring its prime.
    pub(crate) scope: Option<fn(u64) -> Scope>,
}

macro_rules! rung {
    ($limbs:ty, $bits:literal) => {
        Rung {
            engine: &On::<Ball<Working<$limbs, $bits>>>(PhantomData),
            bits: $bits,
            scope: Some(Working::<$limbs, $bits>::scope),
        }
    };
}

/// A static, so that the algorithms are compiled here and not in each crate that calls them.
static WORKING_RINGS: [Rung; 5] = [
    rung!(U64, 57),
    rung!(U256, 256),
    rung!(U512, 512),
    rung!(U1024, 1024),
    rung!(Uint<{ 4608 / crypto_bigint::Word::BITS as usize }>, 4608),
];

/// The attempts that a job may make, to give so many digits.
pub(crate) struct Ladder {
    prime: u64,
    digits: u32,
    rungs: Vec<Rung>,
    /// Whether the input is exact, so that a wider ring gives more digits.
    is_widening: bool,
}

impl Ladder {
    pub(crate) fn padic(prime: u64, digits: u32, is_exact: bool, widest_bits: u32) -> Self {
        let least = if is_exact { 1 } else { digits };
        let fitting = WORKING_RINGS.iter().filter(|rung| digits_within(prime, rung.bits) >= least).enumerate();
        let rungs = fitting.filter(|&(index, rung)| index == 0 || is_exact && rung.bits <= widest_bits);
        Self { prime, digits, rungs: rungs.map(|(_, rung)| *rung).collect(), is_widening: is_exact }
    }

    pub(crate) fn single(rung: Rung, prime: u64, digits: u32) -> Self {
        Self { prime, digits, rungs: vec![rung], is_widening: false }
    }

    fn capacity(&self, rung: &Rung) -> u32 {
        if self.is_widening { digits_within(self.prime, rung.bits) } else { self.digits }
    }

    fn enter<T>(&self, rung: &Rung, work: impl FnOnce() -> T) -> T {
        match rung.scope {
            Some(scope) => scope(self.prime).enter(work),
            None => work(),
        }
    }

    /// Makes attempts on rings of at least `least` digits, until one lacks none. Each says how many it lacks.
    ///
    /// The loss hardly depends on the width, so a short result says how wide to go.
    fn climb<T>(
        &self,
        mut least: u32,
        mut attempt: impl FnMut(&Rung, bool) -> Result<(T, u32), Error>,
    ) -> Result<T, Error> {
        let mut best = Err(Undecided::Digits.into());
        for (index, rung) in self.rungs.iter().enumerate() {
            let is_last = index + 1 == self.rungs.len();
            if self.capacity(rung) < least && !is_last {
                continue;
            }
            match self.enter(rung, || attempt(rung, is_last)) {
                Ok((result, 0)) => return Ok(result),
                Ok((result, shortfall)) => (best, least) = (Ok(result), self.capacity(rung) + shortfall),
                Err(error @ Error::Precision(_)) => best = best.or(Err(error)),
                Err(error) => return Err(error),
            }
        }
        best
    }

    fn task<'a>(
        &self,
        rung: &Rung,
        equations: &'a Equations,
        lessons: Option<&'a Lessons<'a>>,
        options: Options<'a>,
        is_last: bool,
    ) -> Task<'a> {
        Task { equations, lessons, options, digits: self.capacity(rung), is_last }
    }

    fn shortfall<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> u32 {
        numbers.into_iter().map(|number| number.shortfall(self.digits)).max().unwrap_or(0)
    }

    fn digits_lost<'a>(&self, numbers: impl Iterator<Item = &'a Number>) -> u32 {
        self.digits - numbers.map(significant_digits).fold(self.digits, u32::min)
    }

    /// The reduced basis for `to`, of generators or else of a Gröbner basis for `from`.
    pub(crate) fn basis(
        &self,
        equations: &Equations,
        from: Option<Order<'_>>,
        to: Order<'_>,
        options: Options<'_>,
    ) -> Result<Computed<Number>, Error> {
        let goal = if options.is_checked { Goal::Verify } else { Goal::Trust };
        let (job, lessons, certainty) = match (self.is_basis_already(equations, from, to, options)?, from) {
            (Some((lessons, certainty)), _) => (BasisJob::Reduce(to), Some(lessons), certainty),
            (None, Some(from)) => {
                (BasisJob::Change { from, to }, Lessons::of(equations, from, goal, options), Certainty::Proved)
            }
            (None, None) => (
                BasisJob::Complete(to),
                Lessons::of(equations, Order::Grevlex, Goal::Complete, options),
                Certainty::Proved,
            ),
        };
        let (mut basis, mut report) = self.climb(self.digits, |rung, is_last| {
            let (basis, mut report) =
                rung.engine.basis(self.task(rung, equations, lessons.as_ref(), options, is_last), job)?;
            report.working_bits = self.is_widening.then_some(rung.bits);
            let shortfall = self.shortfall(basis.iter().flat_map(Polynomial::coefficients));
            Ok(((basis, report), shortfall))
        })?;
        basis.iter_mut().flat_map(Polynomial::coefficients_mut).for_each(|number| number.cut(self.digits));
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
            && options.method == Method::Auto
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
    pub(crate) fn solve(&self, equations: &Equations, options: Options<'_>) -> Result<Solutions<Number>, Error> {
        // Hensel's lemma needs a digit to spare on each side of the one that isolates.
        const LEAST_DIGITS: u32 = 3;
        let lessons = Lessons::of(equations, Order::Grevlex, Goal::Complete, options);
        let mut solutions = self.climb(LEAST_DIGITS, |rung, is_last| {
            let mut solutions = rung.engine.solve(self.task(rung, equations, lessons.as_ref(), options, is_last))?;
            if self.is_widening {
                solutions.working_bits = Some(rung.bits);
                self.lift(&mut solutions.points, rung.bits, equations, options)?;
            }
            // A lifted coordinate that has no digit in the widest ring will have none there after another attempt.
            let is_open = |point: &Solution<_>, number: &Number| !point.is_certified || number.valuation().is_some();
            let open = solutions
                .points
                .iter()
                .flat_map(|point| point.coordinates.iter().filter(move |number| is_open(point, number)));
            let shortfall = self.shortfall(open).max((!solutions.is_outside_exact()).into());
            Ok((solutions, shortfall))
        })?;
        solutions.points.iter_mut().flat_map(|point| &mut point.coordinates).for_each(|number| number.cut(self.digits));
        if self.is_widening {
            solutions.digits_lost = self.digits_lost(solutions.points.iter().flat_map(Solution::coordinates));
        }
        Ok(solutions)
    }

    fn lift(
        &self,
        points: &mut [Solution<Number>],
        bits: u32,
        equations: &Equations,
        options: Options<'_>,
    ) -> Result<(), Error> {
        let widest = self.rungs.last().map_or(0, |rung| rung.bits);
        for rung in self
            .rungs
            .iter()
            .filter(|rung| rung.bits > bits && (self.capacity(rung) >= self.digits || rung.bits == widest))
        {
            let certified = points.iter_mut().filter(|point| point.is_certified).map(|point| &mut point.coordinates);
            let mut short: Vec<_> = certified.collect();
            short.iter_mut().for_each(|point| prove_zeros(point, equations));
            short.retain(|point| self.shortfall(point.iter()) > 0);
            if !short.is_empty() {
                self.enter(rung, || rung.engine.lift(self.task(rung, equations, None, options, true), &mut short))?;
            }
        }
        Ok(())
    }

    pub(crate) fn valuations(&self, equations: &Equations, options: Options<'_>) -> Result<Valuations, Error> {
        let lessons = Lessons::of(equations, Order::Grevlex, Goal::Complete, options);
        self.climb(1, |rung, is_last| {
            Ok((rung.engine.valuations(self.task(rung, equations, lessons.as_ref(), options, is_last))?, 0))
        })
    }

    pub(crate) fn parametrization(
        &self,
        equations: &Equations,
        options: Options<'_>,
    ) -> Result<Parametrization<Number>, Error> {
        let lessons = Lessons::of(equations, Order::Grevlex, Goal::Complete, options);
        let mut result = self.climb(self.digits, |rung, is_last| {
            let result = rung.engine.parametrization(self.task(rung, equations, lessons.as_ref(), options, is_last))?;
            let is_open = |number: &&Number| significant_digits(*number) < self.digits;
            let shortfall = self.shortfall(result.parts.iter().flatten().filter(is_open));
            Ok((result, shortfall))
        })?;
        result.parts.iter_mut().flatten().for_each(|number| number.cut(self.digits));
        Ok(result)
    }

    pub(crate) fn matrix(&self, task: &MatrixTask<'_>) -> Result<Answer<Number>, Error> {
        let mut answer = self.climb(self.digits, |rung, _| {
            let answer = rung.engine.matrix(task, self.capacity(rung))?;
            let shortfall = if answer.is_short {
                1
            } else {
                self.shortfall(answer.matrix.entries().iter().filter(|_| task.wants_all_digits()))
            };
            Ok((answer, shortfall))
        })?;
        answer.matrix.entries_mut().iter_mut().for_each(|number| number.cut(self.digits));
        Ok(answer)
    }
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
    let is_rational =
        || point.iter().map(Number::guess).collect::<Option<Vec<_>>>().is_some_and(|guess| equations.vanish_at(&guess));
    if is_structural || is_rational() {
        point.iter_mut().zip(is_blank).filter(|pair| pair.1).for_each(|pair| pair.0.make_zero());
    }
}

#[cfg(test)]
mod tests {
    use crate::prelude::*;

    #[test]
    fn each_working_ring_tells_apart_what_the_one_before_cannot() {
        fn check<K: CdvrElement>(prime: u64, gaps: [i32; 5]) {
            for (gap, bits) in gaps.into_iter().zip([57, 256, 512, 1024, 4608]) {
                let text = alloc::format!("(x - 1)*(x - 1 - {prime}^{gap}), 3*y - x");
                let solutions = text.parse::<System<K>>().unwrap().solve().unwrap();
                assert_eq!((solutions.points().len(), solutions.working_bits()), (2, Some(bits)));
                assert!(solutions.points().iter().all(|point| point.coordinates()[1] == K::from(3).inv()));
            }
        }
        check::<Qp<P2, U10>>(2, [12, 70, 180, 300, 1200]);
        check::<Qp<P7, U4>>(7, [5, 25, 60, 100, 400]);
    }
}
