//! Which box a search takes next, and which of its boxes it reports as open.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// Whatever the box holds is certified, or lies in its children.
    Closed,
    /// Its digits cannot decide it.
    Open,
    /// The work ran out.
    Abandoned,
}

struct Node {
    parent: Option<usize>,
    /// The product of the numbers of children on the way here.
    weight: u64,
    children: usize,
    fate: Fate,
    has_simple_zero: bool,
}

/// The node of least weight comes first. So a lone branch is followed to its end, however deep, before a curve, which
/// branches at every step, can use up the work.
pub(super) struct Tree<T> {
    nodes: Vec<Node>,
    waiting: BTreeMap<(u64, usize), T>,
}

impl<T> Tree<T> {
    pub(super) fn new() -> Self {
        Self { nodes: Vec::new(), waiting: BTreeMap::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    fn add(&mut self, parent: Option<usize>, weight: u64, fate: Fate) -> usize {
        if let Some(parent) = parent {
            self.nodes[parent].children += 1;
        }
        self.nodes.push(Node { parent, weight, children: 0, fate, has_simple_zero: false });
        self.nodes.len() - 1
    }

    pub(super) fn plant(&mut self, root: T) {
        let index = self.add(None, 0, Fate::Closed);
        self.waiting.insert((0, index), root);
    }

    pub(super) fn branch(&mut self, parent: usize, children: Vec<T>) {
        let weight = self.weight(parent).saturating_mul(children.len() as u64);
        for child in children {
            let index = self.add(Some(parent), weight, Fate::Closed);
            self.waiting.insert((weight, index), child);
        }
    }

    /// Adds a child that is open from the start.
    pub(super) fn open_leaf(&mut self, parent: usize) -> usize {
        self.add(Some(parent), 0, Fate::Open)
    }

    pub(super) fn next(&mut self) -> Option<(usize, T)> {
        self.waiting.pop_first().map(|((_, index), item)| (index, item))
    }

    pub(super) fn record(&mut self, index: usize, fate: Fate) {
        self.nodes[index].fate = fate;
    }

    pub(super) fn weight(&self, index: usize) -> u64 {
        self.nodes[index].weight.max(1)
    }

    pub(super) fn has_children(&self, index: usize) -> bool {
        self.nodes[index].children > 0
    }

    /// Notes a simple zero, so that the node is not reported in the place of its children.
    pub(super) fn keep_apart(&mut self, index: usize) {
        self.nodes[index].has_simple_zero = true;
    }

    /// Which nodes are reported. A curve leaves a great many abandoned ones, so a node with no simple zero below it
    /// stands for all of them there. A chart does not, if its children are few enough to tell more.
    pub(super) fn reported(&self) -> Vec<bool> {
        const FEW: usize = 64;
        let mut has_simple_zero: Vec<bool> = self.nodes.iter().map(|node| node.has_simple_zero).collect();
        // The children under which a node was abandoned. A child comes after its parent.
        let mut unfinished = alloc::vec![0; self.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                debug_assert!(parent < index);
                has_simple_zero[parent] |= has_simple_zero[index];
                unfinished[parent] += usize::from(node.fate == Fate::Abandoned || unfinished[index] > 0);
            }
        }
        let mut is_reported = Vec::<bool>::new();
        let mut is_covered = Vec::<bool>::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let is_inside = node.parent.is_some_and(|parent| is_covered[parent]);
            let most_apart = if node.parent.is_none() { FEW } else { 1 };
            let stands_for_all = !has_simple_zero[index] && unfinished[index] > most_apart;
            is_reported.push(!is_inside && (node.fate != Fate::Closed || stands_for_all));
            is_covered.push(is_inside || is_reported[index]);
        }
        is_reported
    }
}
