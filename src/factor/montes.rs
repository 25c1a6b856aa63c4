//! Tells the irreducible factors apart by Newton polygons of higher order.
//!
//! A *branch* is a key φ and a number k: the factors whose roots give φ more than a known value have the degree
//! k·deg φ in all. The polygon of the first k + 1 coefficients of f in the powers of φ splits them by that value, and
//! the residual polynomial of each side splits them further. A branch with k = 1 is one irreducible factor.
//!
//! f is known modulo π^m, and so are those coefficients. A side is used only if it lies below m, so every decision
//! holds for each polynomial in the balls.

use alloc::vec;
use alloc::vec::Vec;

use super::chain::{Chain, expand};
use super::lifting::{EvenPolynomial, Inverse};
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::poly::dense::Polynomials;
use crate::poly::polygon::Valuation;
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;

const REFINEMENTS_BEFORE_DIVIDING: u32 = 4;

pub(super) struct Branch<R: TruncatedRing> {
    pub(super) chain: Chain<R>,
    pub(super) key: Vec<R>,
    count: usize,
    /// The roots give the key more than this value, a fraction of the chain's unit.
    bound: Valuation,
    /// How many keys of this degree came before.
    refinements: u32,
}

impl<K: CdvrElement> EvenPolynomial<K> {
    /// A branch for each irreducible factor whose roots have a valuation from 0 up to but not including 1. In the
    /// polygon of f, those belong to the terms from `left` to `right`.
    pub(super) fn leaves(
        &self,
        left: usize,
        right: usize,
        monitor: Monitor<'_>,
    ) -> Result<Vec<Branch<K::Ring>>, Error> {
        let x = vec![K::Ring::ZERO, K::Ring::unity()];
        let mut open = self.split(
            &Branch { chain: Chain::ground(), key: x, count: right, bound: Valuation::whole(-1), refinements: 0 },
            left,
        )?;
        let mut leaves = Vec::new();
        while let Some(mut branch) = open.pop() {
            monitor.report(Stage::Factoring, leaves.len(), leaves.len() + open.len() + 1)?;
            if branch.count == 1 {
                leaves.push(branch);
            } else {
                self.recentre(&mut branch);
                open.extend(self.split(&branch, 0)?);
            }
        }
        Ok(leaves)
    }

    /// The branches of the polygon's sides, from its right end to the term `last`.
    fn split(
        &self,
        Branch { chain, key, count, bound, refinements }: &Branch<K::Ring>,
        last: usize,
    ) -> Result<Vec<Branch<K::Ring>>, Error> {
        let (coefficients, noise) =
            (expand(&self.coefficients, key, count + 1), i64::from(self.digits) * chain.ramification);
        let values: Vec<i64> = coefficients
            .iter()
            .map(|coefficient| chain.value(coefficient).map_or(noise, |value| value.min(noise)))
            .collect();
        let (mut right, mut bound, mut branches) = (*count, *bound, Vec::new());
        while right > last {
            let slope_from = |left: usize| Valuation::new(values[left] - values[right], (right - left) as i64);
            let left = (0..right)
                .reduce(|best, other| if slope_from(other) < slope_from(best) { other } else { best })
                .unwrap_or(0);
            let slope = slope_from(left);
            if values[left] == noise {
                // One root too near the key to measure is still alone there.
                (right == 1 && bound < slope).then_some(()).ok_or(Undecided::Factors)?;
                branches.push(Branch {
                    chain: chain.clone(),
                    key: key.clone(),
                    count: 1,
                    bound,
                    refinements: *refinements,
                });
                break;
            }
            debug_assert!(bound < slope, "the slopes of a branch increase");
            let residual = chain.residual_polynomial(&coefficients[left..=right], slope);
            for (factor, count) in chain.field.irreducible_factors(&residual).ok_or(Undecided::Factors)? {
                let next = chain.next_key(key, slope, &factor);
                // A key of the same degree takes the place of this one.
                let is_refinement = next.len() == key.len();
                let chain = if is_refinement { chain.clone() } else { chain.augmented(key, slope, &factor) };
                let value = slope.numerator * slope.denominator * (factor.len() - 1) as i64;
                let refinements = if is_refinement { refinements + 1 } else { 0 };
                branches.push(Branch { chain, key: next, count, bound: Valuation::whole(value), refinements });
            }
            (right, bound) = (left, slope);
        }
        Ok(branches)
    }

    /// Moves the key towards the k-th root of the branch's factors, by Newton's method. Without that, factors which
    /// share many digits would be followed one digit at a time.
    fn recentre(&self, branch: &mut Branch<K::Ring>) {
        let [.., before, last] = &expand(&self.coefficients, &branch.key, branch.count + 1)[..] else { return };
        let count = K::Ring::from_u64(branch.count as u64);
        // Dividing by a count that is no unit takes a linear system, which only a long run of refinements repays.
        if count.valuation() > 0 && branch.refinements < REFINEMENTS_BEFORE_DIVIDING {
            return;
        }
        let (slope, size) = (Self::RING.scaled(last.clone(), &count), before.iter().map(K::Ring::valuation).min());
        // The step doubles the shared digits only if the inverse has as many.
        if let Some(inverse) = Inverse::of::<K>(&slope, &branch.key)
            && let Some(step) = inverse.with_accuracy(size.unwrap_or(0), &slope, &branch.key).times(before, &branch.key)
            && branch.allows(&step)
        {
            branch.key = Self::RING.sum(core::mem::take(&mut branch.key), &step);
        }
    }

    /// The factor of a leaf. If Newton's method stays as near to the leaf's key as its roots are, it has found that one.
    pub(super) fn factor_of(&self, leaf: &Branch<K::Ring>) -> Result<(Self, Inverse<K::Ring>), Error> {
        let (factor, inverse) = self.lift(leaf.key.clone(), None, &leaf.chain).ok_or(Undecided::Factors)?;
        let moved = Self::RING.difference(factor.coefficients.clone(), &leaf.key);
        let is_leaf =
            leaf.allows(&moved) && leaf.bound < Valuation::whole(i64::from(factor.digits) * leaf.chain.ramification);
        if is_leaf { Ok((factor, inverse)) } else { Err(Undecided::Factors.into()) }
    }
}

impl<R: TruncatedRing> Branch<R> {
    /// Whether the key plus this has the same branch.
    fn allows(&self, step: &[R]) -> bool {
        self.chain.value(step).is_none_or(|value| self.bound < Valuation::whole(value))
    }
}
