//! Reports from a long run.

use core::fmt;
use core::ops::ControlFlow;

use crate::error::Error;

/// A part of a long computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Matrix-F5; a step is a degree.
    MatrixF5,
    /// F4 modulo a prime; a step is a pair of polynomials, whose number grows, or a row of one matrix.
    Learning,
    /// F4 over the field, with steps of the same kinds.
    F4,
    /// The multiplication matrices; a step is a monomial on the border of the staircase.
    MultiplicationMatrices,
    /// FGLM or a Hessenberg form; a step is one of the δ dimensions.
    ChangeOfOrdering,
    /// Locating and refining the solutions; a step is a solution.
    Refinement,
    /// A search; a step is a box, and their number grows.
    Search,
    /// The zeros modulo π in one box of a search; a step is a point, and their number is an estimate.
    Residues,
    /// The elimination of a matrix; a step is a pivot.
    Elimination,
    /// Substitution in a factored matrix; a step is a right-hand side.
    Substitution,
    /// Telling factors apart; a step is a factor, and their number grows.
    Factoring,
    /// A division of polynomials; a step is an operation on a term, and their number is the limit.
    Division,
    /// Buchberger's algorithm in a Tate algebra.
    Buchberger,
}

/// Where a computation stands. See [`Options::with_progress`](crate::Options::with_progress).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is running.
    pub stage: Stage,
    /// Its finished steps.
    pub done: usize,
    /// All its steps, as far as they are known.
    pub total: usize,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.stage {
            Stage::MatrixF5 => "Matrix-F5",
            Stage::Learning => "F4 modulo a prime",
            Stage::F4 => "F4",
            Stage::MultiplicationMatrices => "multiplication matrices",
            Stage::ChangeOfOrdering => "change of ordering",
            Stage::Refinement => "refinement",
            Stage::Search => "boxes",
            Stage::Residues => "residue points",
            Stage::Elimination => "elimination",
            Stage::Substitution => "substitution",
            Stage::Division => "division",
            Stage::Buchberger => "Buchberger's algorithm",
            Stage::Factoring => "factors",
        };
        write!(f, "{name}: {}/{}", self.done, self.total)
    }
}

/// The caller's callback, if there is one.
#[derive(Clone, Copy)]
pub(crate) struct Monitor<'a>(pub(crate) Option<&'a dyn Fn(Progress) -> ControlFlow<()>>);

impl Monitor<'_> {
    pub(crate) const SILENT: Self = Self(None);

    pub(crate) fn report(self, stage: Stage, done: usize, total: usize) -> Result<(), Error> {
        match self.0.map(|callback| callback(Progress { stage, done, total })) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Monitor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "callback" } else { "silent" })
    }
}
