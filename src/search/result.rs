//! What a search returns.

use alloc::vec::Vec;

use crate::certainty::Certainty;
use crate::solve::solution::Solution;

/// The solutions that [`System::search`](crate::System::search) has certified, and the boxes that it could not decide.
/// Together they hold every solution in the region, for every input in the balls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Search<K> {
    pub(crate) points: Vec<Solution<K>>,
    pub(crate) open: Vec<Vec<K>>,
    /// How many of the first open boxes hold one solution at most, which further equations leave in doubt.
    pub(crate) candidates: usize,
    pub(crate) is_cut_short: bool,
    pub(crate) certainty: Certainty,
}

impl<K> Search<K> {
    /// The certified solutions, which are simple.
    pub fn points(&self) -> &[Solution<K>] {
        &self.points
    }

    /// The boxes that may hold more solutions, as a ball for each variable. One that reaches infinity has the whole
    /// field for its coordinates. If there is none, the [`points`](Self::points) are all the solutions.
    pub fn open_boxes(&self) -> &[Vec<K>] {
        &self.open
    }

    /// Whether boxes are open because the search reached its limit on work, as it does on a curve of solutions.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// How certain it is that no solution is missing. That is proved, unless a small exact system had too many boxes
    /// and was solved through its quotient. The certificates of the [`points`](Self::points) hold in either case.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// Solutions that were found another way. Those with no certificate are open boxes.
    #[cfg(feature = "working-rings")]
    pub(crate) fn of_solutions(solutions: crate::solve::solution::Solutions<K>) -> Self {
        let (points, others): (_, Vec<_>) = solutions.points.into_iter().partition(Solution::is_certified);
        let open = others.into_iter().map(|point| point.coordinates).collect();
        Self { points, open, candidates: 0, is_cut_short: false, certainty: solutions.certainty }
    }
}
