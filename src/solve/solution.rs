//! What solving returns.

use alloc::vec::Vec;

use crate::{CdvrElement, Certainty};

/// A solution in Kⁿ, or a cluster of solutions. It prints as `[x, y]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution<K> {
    pub(super) coordinates: Vec<K>,
    pub(super) count: usize,
    pub(super) is_certified: bool,
}

impl<K: CdvrElement> Solution<K> {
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

/// All the solutions in Kⁿ of a [`System`](crate::System).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solutions<K> {
    pub(super) points: Vec<Solution<K>>,
    pub(super) degree: usize,
    pub(super) certainty: Certainty,
    pub(super) input_precision: i32,
}

impl<K: CdvrElement> Solutions<K> {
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

    /// How far the least precise coordinate is below the least absolute precision of the input.
    pub fn digits_lost(&self) -> u32 {
        let precisions = self.points.iter().flat_map(Solution::coordinates).filter_map(K::absolute_precision);
        precisions.fold(self.input_precision, i32::min).abs_diff(self.input_precision)
    }
}
