//! The algorithms for one type, behind a trait object. Exact or inexact numbers go in, and [`Number`]s come out.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;

use super::job::{Outcome, SystemJob};
use super::matrix::{Answer, MatrixTask};
use super::number::Number;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::scalar::Scalar;
use crate::factor::result::Factor;
use crate::groebner::Attempt;
use crate::linalg::matrix::Matrix;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::stack::{needs_room, with_room, with_room_and_options};

use crate::poly::owned::Polynomial;

/// A system, for one attempt.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) equations: &'a Equations,
    pub(crate) lessons: Option<&'a Lessons<'a>>,
    pub(crate) options: Options<'a>,
    /// The most significant digits that a coefficient is given.
    pub(crate) digits: u32,
    pub(crate) is_last: bool,
}

pub(crate) trait Engine: Sync {
    fn system(&self, task: Task<'_>, job: SystemJob<'_>) -> Result<Outcome<Number>, Error>;

    /// Refines certified boxes in place. One that Newton's method fails on stays as it is.
    fn lift(&self, task: Task<'_>, boxes: &mut [&mut Vec<Number>]) -> Result<(), Error>;

    /// The factors that a narrower ring has found, with more digits.
    fn lift_factors(&self, task: Task<'_>, factors: &[Factor<Number>]) -> Result<Vec<Factor<Number>>, Error>;

    fn matrix(&self, task: &MatrixTask<'_>, digits: u32) -> Result<Answer<Number>, Error>;

    fn round(&self, matrix: &Matrix<Scalar>, digits: u32) -> Rounded;
}

/// A matrix of an engine's balls.
pub(crate) type Rounded = Box<dyn Any + Send + Sync>;

pub(crate) struct On<K>(pub(crate) PhantomData<K>);

fn round<K: CdvrElement>(scalar: &Scalar, digits: u32) -> K {
    let ball: K = scalar.round();
    if digits < K::capacity() && ball.is_nonzero() { ball.with_precision(ball.floor() + digits as i32) } else { ball }
}

impl Task<'_> {
    /// The widest elements need a thread of their own. The lessons cannot go there, and are learned again.
    fn attempt<K: CdvrElement, T: Send>(self, job: impl FnOnce(&Attempt<'_, K>) -> T + Send) -> T {
        if const { !needs_room::<K>() } {
            return self.attempt_here(job);
        }
        let (Self { equations, digits, is_last, .. }, syllabus) = (self, self.lessons.map(Lessons::syllabus));
        with_room_and_options::<K, _>(self.options, |options| {
            let lessons = syllabus.and_then(|(order, goal)| Lessons::of(equations, order, goal, options));
            Task { equations, lessons: lessons.as_ref(), options, digits, is_last }.attempt_here(job)
        })
    }

    fn attempt_here<K: CdvrElement, T>(self, job: impl FnOnce(&Attempt<'_, K>) -> T) -> T {
        let Self { equations, lessons, options, digits, is_last } = self;
        let rounded = |polynomial: &Polynomial<Scalar>| polynomial.map(|scalar| round(scalar, digits));
        let [polynomials, nonzero] =
            [&equations.polynomials, &equations.nonzero].map(|own| own.iter().map(rounded).collect::<Vec<_>>());
        job(&Attempt {
            variables: equations.variables,
            polynomials: &polynomials,
            nonzero: &nonzero,
            hidden: equations.hidden,
            lessons,
            options,
            scales: &[],
            is_last,
        })
    }
}

impl<K: CdvrElement> Engine for On<K> {
    fn system(&self, task: Task<'_>, job: SystemJob<'_>) -> Result<Outcome<Number>, Error> {
        task.attempt::<K, _>(|attempt| Ok(attempt.run(job)?.map(Number::of)))
    }

    fn lift(&self, task: Task<'_>, boxes: &mut [&mut Vec<Number>]) -> Result<(), Error> {
        task.attempt::<K, _>(|attempt| {
            let total = boxes.len();
            for (done, numbers) in boxes.iter_mut().enumerate() {
                attempt.options.monitor.report(crate::progress::Stage::Refinement, done, total)?;
                let rough: Vec<K> = numbers.iter().map(Number::ball).collect();
                let is_inside = |refined: &[K]| rough.iter().zip(refined).all(|(outer, inner)| outer.contains(inner));
                let refined = attempt.sharpen(&rough, &is_inside).unwrap_or_default();
                for (number, ball) in numbers.iter_mut().zip(refined) {
                    if number.absolute_precision().is_some_and(|precision| precision <= ball.ceiling()) {
                        *number = Number::of(&ball);
                    }
                }
            }
            Ok(())
        })
    }

    fn lift_factors(&self, task: Task<'_>, factors: &[Factor<Number>]) -> Result<Vec<Factor<Number>>, Error> {
        task.attempt::<K, _>(|attempt| {
            let mut factors: Vec<Factor<K>> = factors.iter().map(|own| own.map(&Number::ball)).collect();
            attempt.lift_factors(&mut factors)?;
            Ok(factors.iter().map(|own| own.map(&Number::of)).collect())
        })
    }

    fn matrix(&self, task: &MatrixTask<'_>, digits: u32) -> Result<Answer<Number>, Error> {
        let rounded = task.rounded.and_then(|rounded| rounded.downcast_ref());
        task.with_room::<K, _>(|task| Ok(task.attempt::<K>(rounded, &|scalar| round(scalar, digits))?.map(&Number::of)))
    }

    fn round(&self, matrix: &Matrix<Scalar>, digits: u32) -> Rounded {
        Box::new(with_room::<K, _>(|| matrix.map_ref(|scalar| round::<K>(scalar, digits))))
    }
}
