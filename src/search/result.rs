//! What a search returns.

use alloc::vec::Vec;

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

    #[cfg(feature = "working-rings")]
    pub(crate) fn map<L>(&self, image: &dyn Fn(&K) -> L) -> Search<L> {
        Search {
            points: self.points.iter().map(|point| point.map(image)).collect(),
            open: self.open.iter().map(|balls| balls.iter().map(image).collect()).collect(),
            candidates: self.candidates,
            is_cut_short: self.is_cut_short,
        }
    }
}
