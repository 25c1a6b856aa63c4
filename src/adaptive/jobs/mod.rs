//! The jobs, one to a file.
//!
//! A job's [`Step`] is what runs at one precision. [`Job::climb`] says when an attempt is enough, and which routes to try.
//! A job on a system is also a [`SystemJob`], which checks its arguments and words its answer.

pub(crate) mod basis;
pub(crate) mod congruences;
pub(crate) mod eliminate;
pub(crate) mod everywhere;
pub(crate) mod factor;
pub(crate) mod ideal;
pub(crate) mod initial;
pub(crate) mod matrix;
pub(crate) mod newton;
pub(crate) mod parametrization;
pub(crate) mod point;
pub(crate) mod search;
pub(crate) mod solve;
pub(crate) mod univariate;
pub(crate) mod valuations;

#[cfg(feature = "working-rings")]
pub(crate) mod arithmetic;
#[cfg(feature = "working-rings")]
pub(crate) mod engine;
#[cfg(feature = "working-rings")]
mod lifting;
#[cfg(feature = "working-rings")]
mod problem;
#[cfg(feature = "working-rings")]
mod routes;
#[cfg(feature = "working-rings")]
mod tree_search;

use alloc::string::String;

use super::form::{Form, Value};
use super::input::Input;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::exact::equations::Equations;
use crate::f4::Goal;
use crate::options::Options;
use crate::poly::order::Order;
#[cfg(feature = "working-rings")]
use {
    super::number::Number,
    engine::{On, Runs},
    problem::Problem,
};

/// Work at one precision.
pub(crate) trait Step: Sync {
    type Input: Input;
    type Output: Form;

    fn run<K: CdvrElement>(&self, attempt: &Rounded<'_, Self, K>) -> Result<Output<Self, K>, Error>;
}

pub(crate) type Rounded<'a, S, K> = <<S as Step>::Input as Input>::Rounded<'a, K>;
pub(crate) type Output<S, K> = <<S as Step>::Output as Form>::Of<K>;

/// A step that is a whole job. On a type that has no working rings, one run of it is all that can be done.
pub(crate) trait Job: Step {
    /// Does the job on the working rings.
    #[cfg(feature = "working-rings")]
    fn climb(&self, problem: ProblemOf<'_, '_, Self::Input>) -> Result<Output<Self, Number>, Error>;
}

#[cfg(feature = "working-rings")]
pub(crate) type ProblemOf<'a, 'l, I> = Problem<'a, I, <I as Input>::Lessons<'l>>;

/// What a job may ask of a system before any work.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub(crate) variables: &'a [String],
    pub(crate) equations: usize,
    pub(crate) has_inequations: bool,
    /// Whether its text divides by a polynomial.
    pub(crate) has_division: bool,
}

/// A job on a system.
pub(crate) trait SystemJob: Job<Input = Equations> {
    /// What the caller gets.
    type Answer<K: Value>;

    /// Whether it takes inequations as they are. Any other job gets equations alone, whose first variables stand for the
    /// inverses of what must not vanish.
    const TAKES_INEQUATIONS: bool = false;

    /// Whether inexact input stays on the caller's type. Other jobs are compiled only for the working rings.
    #[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
    const KEEPS_TYPE: bool = false;

    /// Refuses arguments that do not fit the system.
    fn check(&self, _system: Outline<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// The order and the goal of the run modulo ℓ, on a type that has no working rings.
    fn syllabus(&self, _options: Options<'_>) -> (Order<'_>, Goal) {
        (Order::Grevlex, Goal::Complete)
    }

    /// Takes so many first variables out of a result.
    fn hide<K: Value>(_output: &mut Output<Self, K>, _hidden: usize) {}

    fn answer<K: Value>(&self, output: Output<Self, K>, variables: &[String]) -> Result<Self::Answer<K>, Error>;
}

#[cfg(feature = "working-rings")]
macro_rules! engine {
    ($($step:ty,)*) => {
        /// Every step, compiled for one size of element.
        pub(crate) trait Engine: Sync $(+ for<'a> Runs<$step>)* {}

        impl<K: CdvrElement> Engine for On<K> {}
    };
}

#[cfg(feature = "working-rings")]
engine! {
    arithmetic::NormalForm<'a>,
    arithmetic::Operation<'a>,
    basis::Basis<'a>,
    basis::ChangeOrdering<'a>,
    basis::MatrixF5,
    congruences::Congruences,
    everywhere::SolveEverywhere,
    factor::Factor,
    factor::LiftFactors<'a>,
    ideal::Reduce<'a>,
    ideal::Tate<'a>,
    initial::Initial<'a>,
    lifting::Sharpen<'a>,
    matrix::charpoly::Charpoly,
    matrix::determinant::Determinant,
    matrix::hermite::Hermite,
    matrix::howell::Howell,
    matrix::kernel::Kernel,
    matrix::Round,
    matrix::smith::Smith,
    matrix::solve::Solve,
    newton::Refine<'a, Number>,
    parametrization::Parametrization,
    point::Point,
    routes::definitions::Evaluate<'a>,
    routes::differential::Sharpest<'a>,
    routes::reduction::Reduce<'a>,
    routes::searching::SolveUnlessIntegral,
    routes::wild::Eliminants<'a>,
    solve::Solve,
    tree_search::TreeSearch,
    univariate::Resultant,
    valuations::Valuations,
}

#[cfg(feature = "working-rings")]
pub(crate) type Ladder = super::ladder::Ladder<dyn Engine>;
#[cfg(feature = "working-rings")]
pub(crate) type Rung = super::ladder::Rung<dyn Engine>;
