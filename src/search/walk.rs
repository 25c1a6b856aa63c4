//! The one walk through the tree of residue discs. Searches, points, counts and congruences are its four users.
//!
//! The walk hands its user one [`Event`] at a time, and the user answers by what it calls next:
//!
//! ```text
//!   Box ──── cut ────▶ Zero ─┬─ descend ─▶ a later Box
//!    │                 Line ─┤
//!    │                 Pause ┴─ nothing: the next zero
//!    └─ nothing: the    │
//!       box is decided  └────▶ Done, after the last zero
//! ```
//!
//! Two things always hold. The boxes that are decided, cut or waiting are disjoint, and cover the first ones. And a part
//! has a digit more than its box in some variable, so that no branch stands still.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::equation::Rewriter;
use super::region::Region;
use super::residual::Residual;
use super::tree::Tree;
use super::zeros::Stop;
use crate::element::{CdvrElement, Residue};
use crate::error::Error;
use crate::progress::{Monitor, Stage};
use crate::ring::residue::{nth_element, size};

/// The points that are tried between two reports of progress.
pub(super) const POINTS_PER_PAUSE: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// A part is walked before the next one is found. Only one path is in memory.
    DepthFirst,
    /// All the parts of a box are found first, and wait in the [`Tree`].
    LightestFirst,
}

/// How a box is cut into smaller ones.
#[allow(clippy::large_enum_variant, reason = "nearly every box is cut by its zeros")]
pub(super) enum Parts<F> {
    /// By the zeros modulo π of some equations.
    Zeros(Residual<F>),
    /// By the next digit of one variable, of which so many values are done. Each part is entered unasked.
    Digits { variable: usize, done: u64 },
}

/// A box that is being cut, with what the user keeps about it.
pub(super) struct Frame<K: CdvrElement, N> {
    pub(super) region: Region<K>,
    pub(super) parts: Parts<Residue<K>>,
    pub(super) note: N,
    /// The number of digits that its latest part has fixed.
    pub(super) fixed: usize,
}

impl<K: CdvrElement, N> Frame<K, N> {
    /// The zeros that an event has come from.
    pub(super) fn zeros(&mut self) -> &mut Residual<Residue<K>> {
        match &mut self.parts {
            Parts::Zeros(zeros) => zeros,
            Parts::Digits { .. } => unreachable!("digits give no event"),
        }
    }
}

pub(super) enum Event<K: CdvrElement, N> {
    /// A box that the user has to decide or to cut.
    Box(Region<K>),
    /// The innermost frame is at a zero.
    Zero,
    /// It is at the start of a [line](Stop::Line) of candidates.
    Line,
    /// It has tried many points in vain, so the user can look at its limits.
    Pause,
    /// It has no more parts, and is handed back.
    Done(alloc::boxed::Box<Frame<K, N>>),
}

/// A box that waits: a first one, or the part of an earlier node that has these digits.
pub(super) enum Waiting<K: CdvrElement> {
    First(Region<K>),
    Part(usize, Vec<(usize, Residue<K>)>),
}

pub(super) struct Walk<K: CdvrElement, N = ()> {
    order: Order,
    /// The boxes that are being cut, the innermost last. Lightest first, there is one at most.
    path: Vec<Frame<K, N>>,
    /// Depth first, the box to hand out next.
    entered: Option<Region<K>>,
    /// Lightest first: the tree, and the node of the latest box.
    pub(super) tree: Tree<Waiting<K>>,
    pub(super) node: usize,
    /// The parts of that box so far, and each earlier box with the number of its parts that still wait.
    parts: Vec<Waiting<K>>,
    parents: BTreeMap<usize, (Region<K>, usize)>,
    boxes: usize,
}

impl<K: CdvrElement, N> Walk<K, N> {
    pub(super) fn new(order: Order) -> Self {
        Self {
            order,
            path: Vec::new(),
            entered: None,
            tree: Tree::new(),
            node: 0,
            parts: Vec::new(),
            parents: BTreeMap::new(),
            boxes: 0,
        }
    }

    /// Adds a first box. A walk that goes depth first has only one.
    pub(super) fn plant(&mut self, region: Region<K>) {
        match self.order {
            Order::DepthFirst => self.entered = Some(region),
            Order::LightestFirst => self.tree.plant(Waiting::First(region)),
        }
    }

    /// The number of boxes that are being cut.
    pub(super) fn depth(&self) -> usize {
        self.path.len()
    }

    pub(super) fn innermost(&mut self) -> Option<&mut Frame<K, N>> {
        self.path.last_mut()
    }

    /// The frame that the latest event has come from.
    pub(super) fn frame(&mut self) -> &mut Frame<K, N> {
        self.innermost().expect("a box is being cut")
    }

    /// Goes on with the parts of the box that was handed out last.
    pub(super) fn cut(&mut self, region: Region<K>, parts: Parts<Residue<K>>, note: N) {
        debug_assert!(self.entered.is_none() && (self.order == Order::DepthFirst || self.path.is_empty()));
        self.path.push(Frame { region, parts, note, fixed: 0 });
    }

    /// Makes a box of the zero that the walk is at.
    pub(super) fn descend(&mut self, rewriter: &mut Rewriter<K>) {
        let digits = self.frame().zeros().digits.clone();
        self.enter(digits, rewriter);
    }

    /// Makes one box of the whole line that the walk is at.
    pub(super) fn descend_into_line(&mut self, rewriter: &mut Rewriter<K>) {
        let digits = self.frame().zeros().skip_line();
        debug_assert!(!digits.is_empty(), "a line lies in a smaller box");
        self.enter(digits, rewriter);
    }

    fn enter(&mut self, digits: Vec<(usize, Residue<K>)>, rewriter: &mut Rewriter<K>) {
        debug_assert!(self.entered.is_none(), "the last part has been handed out");
        self.frame().fixed = digits.len();
        match self.order {
            Order::DepthFirst => self.entered = Some(self.frame().region.part(&digits, rewriter)),
            Order::LightestFirst => self.parts.push(Waiting::Part(self.node, digits)),
        }
    }

    /// Stops cutting the innermost box. The parts that it has so far are walked.
    pub(super) fn leave(&mut self) -> Frame<K, N> {
        let mut frame = self.path.pop().expect("a box is being cut");
        if !self.parts.is_empty() {
            let region = core::mem::replace(&mut frame.region, Region::of(Vec::new(), Vec::new()));
            self.parents.insert(self.node, (region, self.parts.len()));
            self.tree.branch(self.node, core::mem::take(&mut self.parts));
        }
        frame
    }

    /// Stops cutting the innermost box, and forgets its parts: the user answers for all of it.
    pub(super) fn give_up(&mut self) -> Frame<K, N> {
        self.parts.clear();
        self.leave()
    }

    /// The next event, or `None` at the end.
    pub(super) fn next(
        &mut self,
        rewriter: &mut Rewriter<K>,
        monitor: Monitor<'_>,
    ) -> Result<Option<Event<K, N>>, Error> {
        // Each turn enters a part of a box that has finitely many, or returns.
        while self.entered.is_none() {
            let Some(frame) = self.path.last_mut() else { break };
            let stop = match &mut frame.parts {
                Parts::Zeros(zeros) => zeros.advance(POINTS_PER_PAUSE),
                Parts::Digits { done, .. } if *done == size::<Residue<K>>() => Stop::End,
                Parts::Digits { variable, done } => {
                    let digits = vec![(*variable, nth_element(*done))];
                    *done += 1;
                    self.enter(digits, rewriter);
                    continue;
                }
            };
            return Ok(Some(match stop {
                Stop::Zero => Event::Zero,
                Stop::Line => Event::Line,
                Stop::End => Event::Done(self.leave().into()),
                Stop::Paused => {
                    let zeros = frame.zeros();
                    monitor.report(
                        Stage::Residues,
                        zeros.turns().min(zeros.tries()) as usize,
                        zeros.tries() as usize,
                    )?;
                    Event::Pause
                }
            }));
        }
        let Some(region) = self.entered.take().or_else(|| self.lightest(rewriter)) else { return Ok(None) };
        debug_assert!(region.is_well_formed());
        monitor.report(Stage::Search, self.boxes, self.tree.len().max(self.boxes + self.path.len() + 1))?;
        self.boxes += 1;
        Ok(Some(Event::Box(region)))
    }

    fn lightest(&mut self, rewriter: &mut Rewriter<K>) -> Option<Region<K>> {
        let (node, waiting) = self.tree.next()?;
        self.node = node;
        let (parent, digits) = match waiting {
            Waiting::First(region) => return Some(region),
            Waiting::Part(parent, digits) => (parent, digits),
        };
        let (region, left) = self.parents.get_mut(&parent).expect("a box is kept until its last part is taken");
        let part = region.part(&digits, rewriter);
        *left -= 1;
        if *left == 0 {
            self.parents.remove(&parent);
        }
        Some(part)
    }
}
