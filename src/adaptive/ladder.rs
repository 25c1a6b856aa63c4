//! The working rings from the narrowest up, and when to take the next.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;
use std::sync::OnceLock;

use super::engine::{Engine, On, Rounded, Task};
use super::job::{Outcome, SystemJob};
use super::matrix::{Answer, MatrixTask};
use super::number::Number;
use crate::element::{Ball, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::ring::residue::sealed::Residue as _;
use crate::ring::working::plan::{self, Plan, Planner, SIZES};
use crate::ring::working::{Giant, Scope, Words1, Words4, Words8, Words16, Words72};
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};

/// A static, so that the algorithms are compiled here and not in each crate that calls them.
static ENGINES: [&dyn Engine; 5] = [
    &On::<Ball<Words1>>(PhantomData),
    &On::<Ball<Words4>>(PhantomData),
    &On::<Ball<Words8>>(PhantomData),
    &On::<Ball<Words16>>(PhantomData),
    &On::<Ball<Words72>>(PhantomData),
];

/// The rings that a field's jobs run on.
#[derive(Clone, Copy)]
pub(crate) struct Rings {
    planner: Option<Planner>,
    /// The algorithms for the largest elements or, with no planner, for the field's own type.
    last: Option<&'static dyn Engine>,
}

impl Rings {
    pub(crate) const PADIC: Self = Self { planner: Some(plan::padic), last: None };

    /// Being inline, the largest elements are compiled only for the programs that come here. A debug build, which
    /// is repeated more often and costs less, has them in the library.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn with_giant(planner: Planner) -> Self {
        Self { planner: Some(planner), last: Some(&On::<Ball<Giant>>(PhantomData)) }
    }

    pub(crate) fn of<K: CdvrElement>() -> Self {
        if const { !K::Ring::HAS_WORKING_RINGS } {
            Self { planner: None, last: Some(&On::<K>(PhantomData)) }
        } else if const { matches!(K::Ring::UNIFORMIZER, Uniformizer::Prime(_)) && Residue::<K>::DEGREE == 1 } {
            Self::PADIC
        } else if const { matches!(K::Ring::UNIFORMIZER, Uniformizer::LargePrime(_)) } {
            Self::with_giant(plan::large_prime)
        } else if const { !K::Ring::UNIFORMIZER.is_variable() } {
            Self::with_giant(plan::extension)
        } else if const { Residue::<K>::IS_FINITE } {
            Self::with_giant(plan::series)
        } else {
            Self::with_giant(plan::rational)
        }
    }
}

/// A ring, and the algorithms for its elements.
#[derive(Clone)]
pub(crate) struct Rung {
    pub(super) engine: &'static dyn Engine,
    /// Its place among the rungs of its field.
    pub(super) index: usize,
    /// A compile-time type has none.
    plan: Option<Plan>,
    scope: OnceLock<Scope>,
}

impl Rung {
    pub(super) fn bits(&self) -> u32 {
        self.plan.map_or(0, |plan| plan.bits())
    }

    /// Runs `work` in the ring. If that could not hold a result, a wider one has to.
    pub(super) fn enter<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let Some(plan) = self.plan else { return work() };
        let scope = self.scope.get_or_init(|| Scope::new(plan));
        let result = scope.enter(work);
        if scope.has_strayed() && !matches!(result, Err(Error::Cancelled)) {
            Err(Undecided::Digits.into())
        } else {
            result
        }
    }
}

/// A job's input.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) equations: &'a Equations,
    pub(super) lessons: Option<&'a Lessons<'a>>,
    pub(super) options: Options<'a>,
}

/// The attempts that a job may make, to give so many digits.
pub(crate) struct Ladder {
    rings: Rings,
    pub(super) digits: u32,
    pub(super) rungs: Vec<Rung>,
    /// Whether the input is exact, so that a wider ring gives more digits.
    pub(super) is_widening: bool,
}

impl Ladder {
    pub(crate) fn new(rings: Rings, notation: Notation, digits: u32, is_exact: bool, widest_bits: u32) -> Self {
        let rung = |index, plan: Option<Plan>| {
            let size = plan.and_then(|plan| SIZES.iter().position(|&words| words == plan.words));
            let engine = size.and_then(|size| ENGINES.get(size).copied()).or(rings.last);
            Rung {
                engine: engine.expect("every size that is planned has its engine"),
                index,
                plan,
                scope: OnceLock::new(),
            }
        };
        let Some(planner) = rings.planner else {
            return Self { rings, digits, rungs: vec![rung(0, None)], is_widening: false };
        };
        let mut plans = planner(notation.kind(), digits, is_exact);
        plans.retain(|plan| is_exact || plan.digits >= digits);
        let narrowest = plans.iter().position(|plan| !plan.is_constant).unwrap_or(0);
        let allowed = plans
            .into_iter()
            .enumerate()
            .filter(|(index, plan)| *index <= narrowest || is_exact && plan.bits() <= widest_bits);
        Self {
            rings,
            digits,
            rungs: allowed.map(|(index, plan)| rung(index, Some(plan))).collect(),
            is_widening: is_exact,
        }
    }

    /// The rings that exact input would have.
    pub(super) fn widened(&self, notation: Notation, widest_bits: u32) -> Self {
        Self::new(self.rings, notation, self.digits, true, widest_bits).with_constants(false)
    }

    /// The same without the ring of constants, unless it is `wanted`.
    pub(super) fn with_constants(&self, wanted: bool) -> Self {
        let rungs = self.rungs.iter().filter(|rung| wanted || !rung.plan.is_some_and(|plan| plan.is_constant));
        Self { rungs: rungs.cloned().collect(), ..*self }
    }

    pub(super) fn capacity(&self, rung: &Rung) -> u32 {
        rung.plan.filter(|_| self.is_widening).map_or(self.digits, |plan| plan.digits)
    }

    /// Makes attempts on rings of at least `least` digits, until one lacks none. Each says how many it lacks.
    ///
    /// The loss hardly depends on the width, so a short result says how wide to go.
    pub(super) fn climb<T>(
        &self,
        mut least: u32,
        mut attempt: impl FnMut(&Rung, bool) -> Result<(T, u32), Error>,
    ) -> Result<T, Error> {
        let mut best: Result<(T, u32), Error> = Err(Undecided::Digits.into());
        for (index, rung) in self.rungs.iter().enumerate() {
            let is_last = index + 1 == self.rungs.len();
            if self.capacity(rung) < least && !is_last {
                continue;
            }
            match rung.enter(|| attempt(rung, is_last)) {
                Ok((result, 0)) => return Ok(result),
                // Over Q, more terms come with fewer bits, and may do worse.
                Ok((_, shortfall)) if best.as_ref().is_ok_and(|best| best.1 < shortfall) => {}
                Ok((result, shortfall)) => (best, least) = (Ok((result, shortfall)), self.capacity(rung) + shortfall),
                Err(error @ Error::Precision(_)) => best = best.or(Err(error)),
                Err(Error::OverBudget { .. }) if best.is_ok() => break,
                Err(error) => return Err(error),
            }
        }
        best.map(|best| best.0)
    }

    pub(super) fn task<'a>(
        &self,
        rung: &Rung,
        equations: &'a Equations,
        lessons: Option<&'a Lessons<'a>>,
        options: Options<'a>,
        is_last: bool,
    ) -> Task<'a> {
        Task { equations, lessons, options, digits: self.capacity(rung), is_last }
    }

    pub(super) fn attempt<T: From<Outcome<Number>>>(
        &self,
        rung: &Rung,
        Input { equations, lessons, options }: Input<'_>,
        job: SystemJob<'_>,
        is_last: bool,
    ) -> Result<T, Error> {
        rung.engine.system(self.task(rung, equations, lessons, options, is_last), job).map(T::from)
    }

    /// Rounds an inexact matrix once, for all its jobs.
    pub(crate) fn round(&self, matrix: &Matrix<Scalar>) -> Result<Rounded, Error> {
        self.rungs[0].enter(|| Ok(self.rungs[0].engine.round(matrix, self.digits)))
    }

    pub(super) fn shortfall<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> u32 {
        numbers.into_iter().map(|number| number.shortfall(self.digits)).max().unwrap_or(0)
    }

    pub(crate) fn matrix(&self, task: &MatrixTask<'_>) -> Result<Answer<Number>, Error> {
        let (least, is_judged_alone) = task.needs(self.digits);
        let ladder = self.is_widening.then(|| self.with_constants(task.is_constant()));
        let mut answer = ladder.as_ref().unwrap_or(self).climb(least, |rung, _| {
            let answer = rung.engine.matrix(task, self.capacity(rung))?;
            let shortfall = match is_judged_alone {
                true => self.shortfall(answer.matrix.entries()),
                false => self.digits.saturating_sub(answer.transform_digits),
            };
            let shortfall = shortfall.max(answer.is_short.into());
            Ok((answer, shortfall))
        })?;
        answer.matrix.entries_mut().iter_mut().for_each(|number| number.cut(self.digits));
        Ok(answer)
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
