//! The algorithms for one type, behind a trait object. Exact or inexact numbers go in, and [`Number`]s come out.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::RefCell;
use core::marker::PhantomData;

use super::{Engine, Ladder, Step};

use crate::adaptive::matrix::{Answer, MatrixTask};
use crate::adaptive::number::Number;
use crate::adaptive::operation::Operation;
use crate::element::{Ball, Bounds, CdvrElement, Residue};
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::groebner::Attempt;
use crate::linalg::matrix::Matrix;
use crate::modular::lessons::Lessons;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::ring::residue::sealed::Residue as _;
use crate::ring::working::plan::{self, Planner, SIZES};
use crate::ring::working::{Giant, Words1, Words4, Words16, Words72};
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};
use crate::stack::{needs_room, with_room, with_room_and_options};

/// A system, for one attempt.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(super) setting: Setting,
    pub(super) equations: &'a Equations,
    pub(super) lessons: Option<&'a Lessons<'a>>,
    pub(super) options: Options<'a>,
    /// The most significant digits that a coefficient is given.
    pub(super) digits: u32,
    pub(super) is_last: bool,
}

pub(crate) trait Runs<S: Step> {
    fn run(&self, step: &S, task: Task<'_>) -> Result<S::Output<Number>, Error>;
}

/// What an engine does besides the steps on systems.
pub(crate) trait Numbers: Sync {
    fn apply(&self, operation: Operation<'_>, setting: Setting) -> Result<Vec<Number>, Error>;
    fn matrix(&self, task: &MatrixTask<'_>, digits: u32, setting: Setting) -> Result<Answer<Number>, Error>;
    fn round(&self, matrix: &Matrix<Scalar>, digits: u32) -> Rounded;
}

/// A matrix of an engine's balls.
pub(crate) type Rounded = Box<dyn Any + Send + Sync>;

pub(super) struct On<K>(PhantomData<K>);

/// The engine for elements of so many words. It is never inline, so that the algorithms are compiled here and not in each
/// crate that calls them.
#[inline(never)]
fn engine_of(words: usize) -> Option<&'static dyn Engine> {
    let engines: [&dyn Engine; SIZES.len() - 1] = [
        &On::<Ball<Words1>>(PhantomData),
        &On::<Ball<Words4>>(PhantomData),
        &On::<Ball<Words16>>(PhantomData),
        &On::<Ball<Words72>>(PhantomData),
    ];
    engines.get(SIZES.iter().position(|&size| size == words)?).copied()
}

/// The rings that a field's jobs run on.
#[derive(Clone, Copy)]
pub(crate) struct Rings {
    planner: Option<Planner>,
    /// The algorithms for the largest elements or, with no planner, for the field's own type.
    last: Option<&'static dyn Engine>,
}

/// A field's rings, the digits that results are to have, and whether the input is exact.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) rings: Rings,
    pub(crate) digits: u32,
    pub(crate) is_exact: bool,
}

impl Rings {
    /// Whether they are only a type's own, whose digits cannot change.
    pub(crate) fn is_own_type(self) -> bool {
        self.planner.is_none()
    }
    pub(crate) const PADIC: Self = Self { planner: Some(plan::padic), last: None };

    /// Being inline, the largest elements are compiled only for the programs that come here. A debug build, which
    /// is repeated more often and costs less, has them in the library, and so has one with the feature `largest-rings`.
    #[cfg_attr(not(any(debug_assertions, feature = "largest-rings")), inline)]
    #[cfg_attr(any(debug_assertions, feature = "largest-rings"), inline(never))]
    pub(crate) fn with_giant(planner: Planner) -> Self {
        Self { planner: Some(planner), last: Some(&On::<Ball<Giant>>(PhantomData)) }
    }

    pub(crate) fn of<K: CdvrElement>() -> Self {
        if const { !K::Ring::HAS_WORKING_RINGS } {
            Self { planner: None, last: Some(&On::<K>(PhantomData)) }
        } else if const { matches!(K::Ring::UNIFORMIZER, Uniformizer::Prime(_)) && Residue::<K>::DEGREE == 1 } {
            Self::padic()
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

    /// Those of Q_p, with the rings in reserve if the library has their elements anyway.
    pub(crate) fn padic() -> Self {
        #[cfg(feature = "largest-rings")]
        return Self::with_giant(plan::padic_with_reserve);
        #[cfg(not(feature = "largest-rings"))]
        Self::PADIC
    }

    /// Whether one of them holds so many digits of an inexact number.
    #[cfg(feature = "serde")]
    pub(crate) fn can_hold(self, notation: Notation, digits: u32) -> bool {
        let Some(planner) = self.planner else { return false };
        (1..=plan::MOST_RESERVE_DIGITS).contains(&digits)
            && planner(notation.kind(), digits, false).iter().any(|plan| plan.digits >= digits)
    }

    /// A ring's tables cost as much as a small job, so each thread keeps its last few ladders.
    pub(crate) fn ladder(self, notation: Notation, digits: u32, is_exact: bool, widest_bits: u32) -> Arc<Ladder> {
        const KEPT_LADDERS: usize = 8;
        std::thread_local! {
            static KEPT: RefCell<Vec<(Request, Arc<Ladder>)>> = const { RefCell::new(Vec::new()) };
        }
        let engine = |words: Option<usize>| words.and_then(engine_of).or(self.last).expect("every size has its engine");
        let Some(planner) = self.planner else { return Arc::new(Ladder::of_own_type(engine(None), digits)) };
        let request = Request { planner: planner as usize, notation, digits, is_exact, widest_bits };
        let build = || {
            let plans = planner(notation.kind(), digits, is_exact).into_iter();
            Arc::new(Ladder::new(plans.map(|plan| (plan, engine(Some(plan.words)))), digits, is_exact, widest_bits))
        };
        let look_up = |kept: &RefCell<Vec<(Request, Arc<Ladder>)>>| {
            let mut kept = kept.borrow_mut();
            if let Some((_, ladder)) = kept.iter().find(|(earlier, _)| *earlier == request) {
                return ladder.clone();
            }
            kept.truncate(KEPT_LADDERS - 1);
            kept.insert(0, (request, build()));
            kept[0].1.clone()
        };
        // A thread that is ending may have none.
        KEPT.try_with(look_up).unwrap_or_else(|_| build())
    }
}

/// All that a ladder depends on.
#[derive(PartialEq)]
struct Request {
    /// Its address. One function may have two, which only costs a second ladder.
    planner: usize,
    notation: Notation,
    digits: u32,
    is_exact: bool,
    widest_bits: u32,
}

fn round<K: CdvrElement>(scalar: &Scalar, digits: u32) -> K {
    let ball: K = scalar.round();
    if digits < K::capacity() && ball.is_nonzero() { ball.with_precision(ball.floor() + digits as i32) } else { ball }
}

impl Task<'_> {
    /// The equations and the inequations as balls.
    fn rounded<K: CdvrElement>(&self) -> [Vec<Polynomial<K>>; 2] {
        let rounded = |polynomial: &Polynomial<Scalar>| polynomial.map(|scalar| round(scalar, self.digits));
        [&self.equations.polynomials, &self.equations.nonzero].map(|list| list.iter().map(rounded).collect())
    }

    fn run_here<K: CdvrElement, S: Step>(self, step: &S) -> Result<S::Output<Number>, Error> {
        debug_assert!(self.equations.is_well_formed() && self.digits <= K::capacity());
        let (Self { equations, lessons, options, is_last, .. }, [polynomials, nonzero]) = (self, self.rounded::<K>());
        let output = step.run(&Attempt {
            variables: equations.variables,
            polynomials: &polynomials,
            nonzero: &nonzero,
            divisors: equations.divisors,
            hidden: equations.hidden,
            lessons,
            options,
            scales: &[],
            is_last,
        })?;
        let setting = Some(self.setting);
        Ok(S::convert(output, move |ball: &K| Number::of_all(core::slice::from_ref(ball), setting).remove(0)))
    }
}

impl<K: CdvrElement, S: Step> Runs<S> for On<K> {
    /// The widest elements need a thread of their own. The lessons cannot go there, and are learned again.
    fn run(&self, step: &S, task: Task<'_>) -> Result<S::Output<Number>, Error> {
        if const { !needs_room::<K>() } {
            return task.run_here::<K, S>(step);
        }
        let (Task { setting, equations, digits, is_last, .. }, syllabus) = (task, task.lessons.map(Lessons::syllabus));
        with_room_and_options::<K, _>(task.options, |options| {
            let lessons = syllabus.and_then(|(order, goal)| Lessons::of(equations, order, goal, options));
            Task { setting, equations, lessons: lessons.as_ref(), options, digits, is_last }.run_here::<K, S>(step)
        })
    }
}

impl<K: CdvrElement> Numbers for On<K> {
    fn apply(&self, operation: Operation<'_>, setting: Setting) -> Result<Vec<Number>, Error> {
        let run = || Ok(Number::of_all(&operation.run::<K>(&|scalar| round(scalar, setting.digits))?, Some(setting)));
        let mut numbers: Vec<Number> = with_room::<K, Result<_, Error>>(run)?;
        numbers.iter_mut().for_each(|number| number.keep_digits(setting.digits));
        Ok(numbers)
    }

    fn matrix(&self, task: &MatrixTask<'_>, digits: u32, setting: Setting) -> Result<Answer<Number>, Error> {
        let rounded = task.rounded.and_then(|rounded| rounded.downcast_ref());
        task.with_room::<K, _>(|task| {
            Ok(task
                .attempt::<K>(rounded, &|scalar| round(scalar, digits))?
                .map(|balls| Number::of_all(balls, Some(setting))))
        })
    }

    fn round(&self, matrix: &Matrix<Scalar>, digits: u32) -> Rounded {
        Box::new(with_room::<K, _>(|| matrix.map_ref(|scalar| round::<K>(scalar, digits))))
    }
}

impl Ladder {
    /// Rounds an inexact matrix once, for all its jobs.
    pub(crate) fn round(&self, matrix: &Matrix<Scalar>) -> Result<Rounded, Error> {
        let rung = self.first(0);
        rung.enter(|| Ok(rung.engine.round(matrix, self.digits)))
    }

    /// One operation, on the only ring of inexact input.
    pub(crate) fn apply(&self, operation: Operation<'_>, setting: Setting) -> Result<Vec<Number>, Error> {
        self.widest().enter(|| self.widest().engine.apply(operation, setting))
    }

    pub(crate) fn matrix(&self, task: &MatrixTask<'_>, setting: Setting) -> Result<Answer<Number>, Error> {
        let suited = self.is_widening.then(|| self.suited(task.is_constant(), &|| task.height()));
        let mut answer = suited.as_ref().unwrap_or(self).climb(task.least_digits(self.digits), |rung| {
            let mut answer = rung.engine.matrix(task, rung.digits, setting)?;
            task.learn_hermite_zeros(&mut answer)?;
            task.lack(&answer, self).map(|lack| (answer, lack))
        })?;
        self.cut(answer.matrix.entries_mut());
        Ok(answer)
    }
}
