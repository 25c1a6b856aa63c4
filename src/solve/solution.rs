//! What solving returns.

use alloc::vec::Vec;

use super::roots::by_digits;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::sort::in_order;

/// A solution in Kⁿ, or a cluster of solutions. It prints as `[x, y]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution<K> {
    pub(crate) coordinates: Vec<K>,
    pub(crate) count: usize,
    pub(crate) is_certified: bool,
    pub(crate) is_single: bool,
}

impl<K> Solution<K> {
    pub(crate) fn certified(coordinates: Vec<K>) -> Self {
        Self { coordinates, count: 1, is_certified: true, is_single: true }
    }

    /// The same solution in other numbers.
    #[cfg(feature = "working-rings")]
    pub(crate) fn with_coordinates<L>(&self, coordinates: Vec<L>) -> Solution<L> {
        Solution { coordinates, count: self.count, is_certified: self.is_certified, is_single: self.is_single }
    }

    /// Whether the balls may hold several solutions, or none in Kⁿ. If not, they hold one, whose multiplicity is
    /// [`count`](Self::count).
    pub fn is_cluster(&self) -> bool {
        !self.is_single
    }

    /// A ball for each variable. They hold the solution, or all those of the cluster that lie in Kⁿ.
    pub fn coordinates(&self) -> &[K] {
        &self.coordinates
    }

    /// 1 for a simple solution. For a multiple one, or a cluster that the precision cannot split,
    /// the number of its solutions over the algebraic closure, with their multiplicities.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether Hensel's lemma, on the equations themselves, proves that the balls hold exactly one
    /// solution. With more equations than variables, it speaks of as many as there are variables,
    /// and the others vanish on the balls to their precision.
    pub fn is_certified(&self) -> bool {
        self.is_certified
    }
}

/// The points by the valuations and the digits of their coordinates, the last one first.
pub(crate) fn sorted<K: CdvrElement>(points: &[Solution<K>]) -> Vec<Solution<K>> {
    let compare = |left: &Solution<K>, right: &Solution<K>| {
        let mut pairs = left.coordinates.iter().zip(&right.coordinates).rev();
        pairs
            .find(|pair| !pair.0.overlaps(pair.1))
            .map_or(core::cmp::Ordering::Equal, |pair| by_digits(*pair.0, *pair.1))
    };
    in_order(points, compare).cloned().collect()
}

/// All the solutions in Kⁿ of a [`System`](crate::System).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions<K> {
    pub(crate) points: Vec<Solution<K>>,
    pub(crate) degree: usize,
    pub(crate) certainty: Certainty,
    pub(crate) digits_lost: u32,
    pub(crate) working_bits: Option<u32>,
}

impl<K> Solutions<K> {
    pub(crate) fn new(points: Vec<Solution<K>>, degree: usize, certainty: Certainty) -> Self {
        Self { points, degree, certainty, digits_lost: 0, working_bits: None }
    }

    /// Whether [`outside`](Self::outside) is the exact count, and not only a lower bound.
    pub fn is_outside_exact(&self) -> bool {
        !self.points.iter().any(Solution::is_cluster)
    }

    /// The width of the working ring that isolated the solutions of exact input, if one was used.
    pub fn working_bits(&self) -> Option<u32> {
        self.working_bits
    }

    /// The solutions and the clusters.
    pub fn points(&self) -> &[Solution<K>] {
        &self.points
    }

    /// δ: the number of solutions over the algebraic closure, with their multiplicities.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// How many of the δ solutions are known to lie outside Kⁿ. A cluster may hide more.
    pub fn outside(&self) -> usize {
        self.degree - self.points.iter().map(Solution::count).sum::<usize>()
    }

    /// Whether δ, and so the completeness of the list, is proved or assumed.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// How many fewer significant digits the worst coordinate has than the input's worst coefficient.
    pub fn digits_lost(&self) -> u32 {
        self.digits_lost
    }
}
