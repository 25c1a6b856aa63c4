//! The jobs on a system, one to a file.
//!
//! Each file says three things. Its [`Step`] is what runs at one precision. Its [`Job`] says how it treats inequations.
//! Its [`Climb`] says when an attempt is enough, and what to try next.

pub(crate) mod basis;
pub(crate) mod congruences;
#[cfg(feature = "working-rings")]
mod definitions;
#[cfg(feature = "working-rings")]
mod detours;
#[cfg(feature = "working-rings")]
pub(crate) mod engine;
pub(crate) mod factor;
pub(crate) mod initial;
#[cfg(feature = "working-rings")]
pub(crate) mod newton;
pub(crate) mod parametrization;
pub(crate) mod point;
#[cfg(feature = "working-rings")]
pub(crate) mod problem;
pub(crate) mod search;
#[cfg(feature = "working-rings")]
mod sharpest;
pub(crate) mod solve;
pub(crate) mod valuations;
#[cfg(feature = "working-rings")]
mod wild;

use crate::element::CdvrElement;
use crate::element::entry::Entry;
use crate::error::Error;
use crate::groebner::Attempt;
#[cfg(feature = "working-rings")]
use {
    crate::adaptive::number::Number,
    engine::{Numbers, On, Runs},
    problem::Problem,
};

/// A ball of some type, or a `Number`.
pub(crate) trait Value: Entry + Send + Sync + 'static {}

impl<T: Entry + Send + Sync + 'static> Value for T {}

/// A map from one kind of number to another.
#[cfg(feature = "working-rings")]
pub(crate) trait Image<K, L>: Fn(&K) -> L + Copy + Send + Sync + 'static {}

#[cfg(feature = "working-rings")]
impl<K, L, F: Fn(&K) -> L + Copy + Send + Sync + 'static> Image<K, L> for F {}

/// Work on a system at one precision.
pub(crate) trait Step: Sync {
    type Output<K: Value>: Send;

    fn run<K: CdvrElement>(&self, attempt: &Attempt<'_, K>) -> Result<Self::Output<K>, Error>;

    /// The same result in other numbers.
    #[cfg(feature = "working-rings")]
    fn convert<K: Value, L: Value>(output: Self::Output<K>, image: impl Image<K, L>) -> Self::Output<L>;
}

/// A step that is a whole job.
pub(crate) trait Job: Step {
    /// Whether it looks at points one by one, and so takes inequations as they are. Any other job gets equations alone,
    /// whose first variables stand for the inverses of what must not vanish.
    const IS_POINTWISE: bool = false;

    /// Takes so many first variables out of a result.
    fn hide<K: Value>(_output: &mut Self::Output<K>, _hidden: usize) {}
}

/// A job on the working rings.
pub(crate) trait Climb: Job {
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: Problem<'_>) -> Result<Self::Output<Number>, Error>;
}

#[cfg(not(feature = "working-rings"))]
impl<J: Job> Climb for J {}

#[cfg(feature = "working-rings")]
macro_rules! engine {
    ($($step:ty,)*) => {
        /// Every step, compiled for one size of element.
        pub(crate) trait Engine: Numbers $(+ for<'a> Runs<$step>)* {}

        impl<K: CdvrElement> Engine for On<K> {}
    };
}

#[cfg(feature = "working-rings")]
engine! {
    basis::Basis<'a>,
    congruences::Congruences,
    definitions::Evaluate<'a>,
    factor::Factor,
    factor::LiftFactors<'a>,
    initial::Initial<'a>,
    newton::Refine<'a>,
    newton::Sharpen<'a>,
    parametrization::Parametrization,
    point::Point,
    search::TreeSearch,
    sharpest::Sharpest<'a>,
    solve::Solve,
    valuations::Valuations,
    wild::Eliminants<'a>,
}

#[cfg(feature = "working-rings")]
pub(crate) type Ladder = super::ladder::Ladder<dyn Engine>;
#[cfg(feature = "working-rings")]
pub(crate) type Rung = super::ladder::Rung<dyn Engine>;
