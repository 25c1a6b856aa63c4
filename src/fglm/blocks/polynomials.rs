//! The polynomials Q_k that stand for the vectors of a Hessenberg form in blocks.
//!
//! No decision waits for them. So the steps along a chain are queued, and those of a panel take the polynomials that were
//! known before it in block products.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::most_chains;
use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::linalg::rows::{self, BLOCK, Row, Rows, has_blocks};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::thresholds::SHARED_UPDATE_SIZE;

/// For each vector: the pivot that made it, s_k and 1/s_k.
struct Scales<'w, K: CdvrElement> {
    pivots: Rows<'w, K>,
    values: Rows<'w, K>,
    inverses: Rows<'w, K>,
}

impl<K: CdvrElement> Scales<'_, K> {
    fn set(&mut self, index: usize, pivot: K, is_head: bool) {
        let scale = if is_head { pivot } else { self.values.row(index - 1).get(0) * pivot };
        self.pivots.row_mut(index).set(0, pivot);
        self.values.row_mut(index).set(0, scale);
        self.inverses.row_mut(index).set(0, scale.inv());
    }

    fn pivot(&self, index: usize) -> K {
        self.pivots.row(index).get(0)
    }

    fn inverse(&self, index: usize) -> K {
        self.inverses.row(index).get(0)
    }

    /// Each i from k = `latest` down to 0, with s_k / s_i.
    ///
    /// Within the chain from `head` that is a product of pivots, and a division would only lose digits.
    fn ratios(&self, head: usize, latest: usize) -> impl Iterator<Item = (usize, K)> {
        let scale = self.values.row(latest).get(0);
        let mut product = K::one();
        (0..=latest).rev().map(move |index| {
            if index < head {
                return (index, scale * self.inverse(index));
            }
            let ratio = product;
            product *= self.pivot(index);
            (index, ratio)
        })
    }
}

/// Column i of each polynomial is for monomial i of the staircase.
pub(super) struct Polynomials<'w, K: CdvrElement> {
    /// Q_0, Q_1, …, and then the candidate's. The last row is scratch.
    rows: Rows<'w, K>,
    /// For each chain that has ended, its relation without the leading term.
    tails: Rows<'w, K>,
    scales: Scales<'w, K>,
    /// The chain of each monomial.
    chains: &'w mut [u32],
    count: usize,
    /// The head of the latest chain.
    head: usize,
    /// The polynomials that are still to be made, and for each the coordinates of z times the vector before it.
    queued: Range<usize>,
    coordinates: Rows<'w, K>,
}

impl<'w, K: CdvrElement> Polynomials<'w, K> {
    /// The longest queue.
    const fn panel(degree: usize) -> usize {
        if has_blocks::<K>() && degree >= SHARED_UPDATE_SIZE { BLOCK } else { 1 }
    }

    pub(super) const fn workspace(degree: usize) -> WorkspaceSize {
        let count = degree.saturating_add(2).saturating_add(most_chains(degree));
        let polynomials = rows::storage(count, degree.saturating_add(1));
        let numbers = rows::storage(degree.saturating_mul(3), 1).and(WorkspaceSize::lines(degree, 0, 1));
        polynomials.and(numbers).and(rows::storage(Self::panel(degree), degree))
    }

    /// Q_0 = 1.
    pub(super) fn new(degree: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        let mut polynomials = Self {
            rows: Rows::new(degree + 2, degree + 1, workspace)?,
            tails: Rows::new(most_chains(degree), degree + 1, workspace)?,
            scales: Scales {
                pivots: Rows::new(degree, 1, workspace)?,
                values: Rows::new(degree, 1, workspace)?,
                inverses: Rows::new(degree, 1, workspace)?,
            },
            chains: workspace.words(degree)?,
            count: 1,
            head: 0,
            queued: 0..0,
            coordinates: Rows::new(Self::panel(degree), degree, workspace)?,
        };
        polynomials.rows.row_mut(0).set(0, K::one());
        polynomials.scales.set(0, K::one(), true);
        polynomials.chains[0] = 0;
        Ok(polynomials)
    }

    pub(super) fn chain_of(&self, monomial: usize) -> usize {
        self.chains[monomial] as usize
    }

    pub(super) fn latest_chain(&self) -> usize {
        self.chain_of(self.count - 1)
    }

    /// The candidate is the head of a chain, and has these coordinates.
    pub(super) fn start_chain(&mut self, coordinates: Row<'_, K>) {
        debug_assert!(self.queued.is_empty(), "the chain before has ended");
        let (mut candidate, earlier) = self.rows.split(self.count);
        candidate.clear();
        candidate.set(self.count, K::one());
        let factor = |index: usize| coordinates.get(index) * self.scales.inverse(index);
        let indices = coordinates.within(0..self.count).support();
        candidate.subtract(indices.map(|index| (factor(index), earlier.row(index))));
        candidate.normalize();
    }

    /// The candidate is z times the latest monomial, whose vector has an image with these coordinates.
    pub(super) fn continue_chain(&mut self, coordinates: Row<'_, K>) {
        if self.queued.len() == self.coordinates.count() {
            self.catch_up();
        }
        if self.queued.is_empty() {
            self.queued = self.count..self.count;
        }
        self.coordinates.row_mut(self.queued.len()).assign(coordinates);
        self.rows.row_mut(self.count).clear();
        self.queued.end += 1;
    }

    /// The candidate's polynomial is the next Q.
    pub(super) fn accept(&mut self, pivot: K, is_head: bool) {
        self.chains[self.count] = self.chains[self.count - 1] + u32::from(is_head);
        if is_head {
            self.head = self.count;
        }
        self.scales.set(self.count, pivot, is_head);
        self.count += 1;
    }

    pub(super) fn candidate(&mut self) -> Row<'_, K> {
        self.catch_up();
        self.rows.row(self.count)
    }

    /// The candidate's polynomial is the relation of the latest chain.
    pub(super) fn end_chain(&mut self) {
        self.catch_up();
        let mut tail = self.tails.row_mut(self.latest_chain());
        tail.assign(self.rows.row(self.count));
        tail.erase(self.count..self.count + 1);
        tail.normalize();
    }

    /// The rows Q_k / s_k are the inverse of the staircase's normal forms, up to a unimodular factor.
    pub(super) fn condition_number(&mut self) -> Option<i32> {
        self.catch_up();
        (0..self.count).map(|index| -self.rows.row(index).floor() - self.scales.inverse(index).floor()).max()
    }

    /// Makes the polynomials that are queued.
    fn catch_up(&mut self) {
        let mut first = 0;
        if const { has_blocks::<K>() } && self.queued.len() > 1 {
            self.subtract_earlier_terms();
            first = self.queued.start;
        }
        for step in self.queued.clone() {
            self.finish(step, first);
        }
        self.queued = 0..0;
    }

    /// Starts each queued polynomial with its multiples of those before the queue.
    fn subtract_earlier_terms(&mut self) {
        let Range { start, end } = self.queued;
        // A ratio splits at the start of the queue, into a part for the step and one for the earlier polynomial.
        let mut later = ArrayVec::<K, BLOCK>::from_iter([K::one()]);
        for step in start..end - 1 {
            later.push(later[step - start] * self.scales.pivot(step));
        }
        let mut ratios = self.scales.ratios(self.head, start - 1);
        for top in (0..start).rev().step_by(BLOCK) {
            let earlier: ArrayVec<K, BLOCK> = ratios.by_ref().take(BLOCK).map(|(_, ratio)| ratio).collect();
            let factor = |_: Row<'_, K>, step: usize, index: usize| {
                self.coordinates.row(step - start).get(index) * later[step - start] * earlier[top - index]
            };
            self.rows.subtract_block(start..end, top + 1 - earlier.len()..top + 1, 0..start, &factor);
        }
    }

    /// Adds to a queued polynomial z times the one before it, and takes away its multiples of those from `first` on.
    fn finish(&mut self, step: usize, first: usize) {
        let scratch = self.rows.count() - 1;
        let ends_chain = |column: usize| column < self.head && self.chains[column] != self.chains[column + 1];
        let (mut moved, others) = self.rows.split(scratch);
        moved.assign_moved(others.row(step - 1), |column| if ends_chain(column) { None } else { Some(column + 1) });

        let (mut polynomial, others) = self.rows.split(step);
        let latest = others.row(step - 1);
        let overflows = latest.support().filter(|&column| ends_chain(column));
        let overflows = overflows.map(|column| (latest.get(column), self.tails.row(self.chains[column] as usize)));

        let coordinates = self.coordinates.row(step - self.queued.start);
        let least = first.max(coordinates.extent().start);
        let ratios = self.scales.ratios(self.head, step - 1).take(step.saturating_sub(least));
        let multiples = ratios.map(|(index, ratio)| (coordinates.get(index) * ratio, others.row(index)));
        polynomial.subtract(overflows.chain([(-K::one(), others.row(scratch))]).chain(multiples));
        polynomial.normalize();
    }
}
