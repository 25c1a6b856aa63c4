//! A matrix as the input of a job. If it is exact, the run modulo ℓ gives its rank and the zeros of the result.

use core::any::Any;
use core::cell::OnceCell;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::{Input, Task, Work, round};
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::modular::field::ModularField;
use crate::modular::matrix::{Pattern, Sides, pattern};
use crate::options::Options;
use crate::stack::{needs_room, with_room_and_options};

/// Only run-time matrices are shared between jobs, and a small processor has no atomic counts.
#[cfg(feature = "working-rings")]
pub(crate) type Shared<T> = alloc::sync::Arc<T>;
#[cfg(not(feature = "working-rings"))]
pub(crate) type Shared<T> = alloc::boxed::Box<T>;

/// A matrix of one engine's balls.
pub(crate) type AnyBalls = Shared<dyn Any + Send + Sync>;

/// A matrix, and the right-hand sides of a system on it. A copy shares their entries.
#[cfg_attr(feature = "working-rings", derive(Clone))]
pub(crate) struct GivenMatrix {
    pub(crate) notation: Notation,
    pub(crate) entries: Shared<Matrix<Scalar>>,
    pub(crate) sides: Option<Shared<Matrix<Scalar>>>,
    /// An inexact matrix has one ring, and may have been rounded into it already.
    pub(crate) balls: Option<AnyBalls>,
}

// Nothing in it ever changes.
impl UnwindSafe for GivenMatrix {}
impl RefUnwindSafe for GivenMatrix {}

impl fmt::Debug for GivenMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}

impl GivenMatrix {
    pub(crate) fn new(notation: Notation, entries: Matrix<Scalar>) -> Self {
        Self { notation, entries: entries.into(), sides: None, balls: None }
    }

    fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        self.entries.entries().iter().chain(self.sides.iter().flat_map(|sides| sides.entries()))
    }

    /// Whether it is exact, over a field that has a run modulo ℓ.
    pub(crate) fn is_exact(&self) -> bool {
        self.balls.is_none() && ModularField::exists(self.notation) && self.scalars().all(Scalar::is_exact)
    }
}

/// Whose zeros a [`Pattern`] is to have, besides the rank.
#[derive(Clone, Copy)]
pub(crate) enum Zeros {
    None,
    OfInverse,
    OfSolution,
    OfKernel,
}

/// Each pattern is learned only when the digits leave a doubt, and once for all the attempts.
pub(crate) struct MatrixLessons<'a> {
    pub(crate) given: &'a GivenMatrix,
    patterns: [OnceCell<Result<Pattern, Error>>; 4],
}

impl MatrixLessons<'_> {
    pub(crate) fn pattern(&self, zeros: Zeros) -> Result<&Pattern, Error> {
        let sides = match (zeros, &self.given.sides) {
            (Zeros::OfInverse, _) => Sides::Identity,
            (Zeros::OfSolution, Some(sides)) => Sides::Given(sides),
            (Zeros::OfKernel, _) => Sides::Dependent,
            _ => Sides::None,
        };
        let learn = || pattern(&self.given.entries, sides, self.given.notation);
        self.patterns[zeros as usize].get_or_init(learn).as_ref().map_err(|&error| error)
    }
}

/// A matrix at one precision.
pub(crate) struct MatrixAttempt<'a, K> {
    pub(crate) matrix: &'a Matrix<K>,
    pub(crate) sides: Option<&'a Matrix<K>>,
    /// Present for exact input.
    pub(crate) lessons: Option<&'a MatrixLessons<'a>>,
    pub(crate) options: Options<'a>,
}

impl<K: CdvrElement> MatrixAttempt<'_, K> {
    /// The lessons, if there are any and one of these balls is an inexact zero that they could settle.
    pub(crate) fn lessons_for_blanks(&self, balls: &[K]) -> Option<&MatrixLessons<'_>> {
        let has_blank = balls.iter().any(|ball| !ball.is_nonzero() && !ball.is_exact_zero());
        if has_blank { self.lessons } else { None }
    }
}

impl Input for GivenMatrix {
    type Lessons<'a> = MatrixLessons<'a>;
    type Rounded<'a, K: CdvrElement> = MatrixAttempt<'a, K>;

    fn notation(&self) -> Notation {
        self.notation
    }

    fn lessons<'a>(&'a self, _: Options<'a>) -> Option<MatrixLessons<'a>> {
        self.is_exact().then(|| MatrixLessons { given: self, patterns: Default::default() })
    }

    fn lend<K: CdvrElement>(task: Task<'_, Self, MatrixLessons<'_>>, work: Work<'_, Self, K>) {
        if const { !needs_room::<K>() } {
            return lend_here(task, work);
        }
        let Task { input, digits, is_last, .. } = task;
        with_room_and_options::<K, _>(task.options, |options| {
            lend_here(Task { input, lessons: input.lessons(options).as_ref(), options, digits, is_last }, work);
        });
    }

    #[cfg(feature = "working-rings")]
    fn height(&self) -> u32 {
        self.entries.entries().iter().map(|entry| entry.height(self.notation)).max().unwrap_or(0)
    }

    #[cfg(feature = "working-rings")]
    fn suits_constants(&self) -> bool {
        self.notation.is_series() && self.scalars().all(Scalar::is_constant)
    }
}

fn lend_here<K: CdvrElement>(task: Task<'_, GivenMatrix, MatrixLessons<'_>>, work: Work<'_, GivenMatrix, K>) {
    let Task { input, lessons, options, digits, .. } = task;
    let rounded = |scalars: &Matrix<Scalar>| scalars.map_ref(|scalar| round(scalar, digits));
    let own;
    let matrix = match input.balls.as_ref().and_then(|balls| balls.downcast_ref()) {
        Some(matrix) => matrix,
        None => {
            own = rounded(&input.entries);
            &own
        }
    };
    let sides = input.sides.as_deref().map(rounded);
    work(&MatrixAttempt { matrix, sides: sides.as_ref(), lessons, options });
}
