//! A long walk through residue points, cut into stretches that threads can share.
//!
//! A stretch is all the points with the same values of the outer variables. The cuts do not depend on the number of
//! threads, so neither do the order of the zeros and the work that is counted.

use alloc::vec::Vec;
use core::ops::Range;

use super::zeros::{Stop, Zeros};
use crate::linalg::threads::Threads;
use crate::ring::ResidueField;
use crate::thresholds::{SEARCH_LANES, SEARCH_STRETCH};

struct Lane<F> {
    zeros: Zeros<F>,
    /// The zeros of its last stretch, one after another, and how many of those values were handed out.
    found: Vec<F>,
    taken: usize,
}

pub(super) struct Lanes<F> {
    lanes: Vec<Lane<F>>,
    /// The number of outer variables, and the stretches that are still to come.
    outer: usize,
    stretches: Range<u64>,
    threads: Threads,
}

impl<F: ResidueField> Lanes<F> {
    /// For a walk that has not begun, unless it expects a zero before the lanes have had a stretch each.
    pub(super) fn of(zeros: &Zeros<F>, threads: Threads) -> Option<Self> {
        let (points, expected) = zeros.estimate();
        let (outer, count) = zeros.outer_wheels(SEARCH_STRETCH)?;
        if points / expected < SEARCH_LANES as u64 * SEARCH_STRETCH {
            return None;
        }
        let lanes = (0..SEARCH_LANES).map(|_| Lane { zeros: zeros.clone(), found: Vec::new(), taken: 0 }).collect();
        Some(Self { lanes, outer, stretches: 0..count, threads })
    }

    /// Leaves the next zero in `whole` and counts the turns there, or pauses after a stretch for each lane.
    pub(super) fn advance(&mut self, whole: &mut Zeros<F>) -> Stop {
        if let Some(lane) = self.lanes.iter_mut().find(|lane| lane.taken < lane.found.len()) {
            let start = lane.taken;
            lane.taken += whole.point.len();
            whole.point.copy_from_slice(&lane.found[start..lane.taken]);
            return Stop::Zero;
        }
        if self.stretches.is_empty() {
            return Stop::End;
        }
        let outer = self.outer;
        let walk = |(lane, stretch): (&mut Lane<F>, u64)| {
            let before = lane.zeros.turns;
            lane.zeros.confine(outer, stretch);
            lane.found.clear();
            lane.taken = 0;
            while let Stop::Zero = lane.zeros.advance(u64::MAX) {
                lane.found.extend_from_slice(&lane.zeros.point);
            }
            lane.zeros.turns - before
        };
        self.threads.share(self.lanes.iter_mut().zip(&mut self.stretches), walk, |turns| whole.turns += turns);
        Stop::Paused
    }
}
