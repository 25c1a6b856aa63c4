//! Newton's iteration in one variable.

use super::{Bounds, CdvrElement, EXACT};

/// Subtracts `step`, the value over the slope, for as long as that gets smaller. The last step gives the result its
/// precision; that it holds a root is for the caller to argue, from Hensel's lemma.
pub(crate) fn iterate<K: CdvrElement>(mut root: K, step: &mut dyn FnMut(K) -> K) -> K {
    let mut reached = -EXACT;
    loop {
        let step = step(root);
        if !step.is_nonzero() || step.floor() <= reached {
            return root.with_precision(step.floor());
        }
        (root, reached) = ((root - step).centre(), step.floor());
    }
}
