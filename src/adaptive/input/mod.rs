//! What jobs work on, as it was given: equations, a matrix, or only a field. Each says how it is rounded for an attempt.

mod equations;
pub(crate) mod matrix;
#[cfg(feature = "working-rings")]
pub(crate) mod numbers;

use crate::element::{Bounds, CdvrElement};
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::options::Options;

/// The kind of input of a job.
pub(crate) trait Input: Sync + Sized + 'static {
    /// What a run modulo ℓ teaches about it, if it is exact.
    type Lessons<'a>;
    /// The same input as balls of one type.
    type Rounded<'a, K: CdvrElement>;

    #[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
    fn notation(&self) -> Notation;

    fn lessons<'a>(&'a self, options: Options<'a>) -> Option<Self::Lessons<'a>>;

    /// Lends the rounded input to `work`, once, where the stack has room for its numbers.
    fn lend<K: CdvrElement>(task: Task<'_, Self, Self::Lessons<'_>>, work: Work<'_, Self, K>);

    /// About how many digits it takes to write its longest number.
    #[cfg(feature = "working-rings")]
    fn height(&self) -> u32;

    /// Whether every job on it can start on the ring of constants.
    #[cfg(feature = "working-rings")]
    fn suits_constants(&self) -> bool {
        false
    }
}

pub(crate) type Work<'w, I, K> = &'w mut (dyn for<'r> FnMut(&<I as Input>::Rounded<'r, K>) + Send);

/// An input and its lessons, for one attempt.
pub(crate) struct Task<'a, I, L> {
    pub(crate) input: &'a I,
    pub(crate) lessons: Option<&'a L>,
    pub(crate) options: Options<'a>,
    /// The most significant digits that a number is given.
    pub(crate) digits: u32,
    /// Whether no wider attempt can follow.
    pub(crate) is_last: bool,
}

/// The ball with at most so many significant digits.
pub(crate) fn round<K: CdvrElement>(scalar: &Scalar, digits: u32) -> K {
    let ball: K = scalar.round();
    if digits < K::capacity() && ball.is_nonzero() { ball.with_precision(ball.floor() + digits as i32) } else { ball }
}
