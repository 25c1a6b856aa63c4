//! The roots of a quadratic over an odd field, many times over: Tonelli and Shanks's method, prepared once.

use alloc::vec::Vec;

use crate::ring::ResidueField;
use crate::ring::residue::radical::raise_small;
use crate::ring::residue::{nth_element, size};

/// For a field of 1 + `odd`·2^`twos` elements.
#[derive(Clone, Copy)]
pub(super) struct SquareRoots<F> {
    odd: u64,
    twos: u32,
    /// A root of unity of order 2^`twos`.
    unity: F,
}

impl<F: ResidueField> SquareRoots<F> {
    /// `None` for an even field, or one whose size a word does not hold.
    pub(super) fn new() -> Option<Self> {
        let order = Some(size::<F>()).filter(|&size| size % 2 == 1 && size < u64::MAX)? - 1;
        let twos = order.trailing_zeros();
        let odd = order >> order.trailing_zeros();
        // The prime field may be all squares, so the search starts from the top.
        let nonsquare =
            (1..=order).rev().map(nth_element::<F>).find(|&element| raise_small(element, order / 2) != F::ONE)?;
        Some(Self { odd, twos, unity: raise_small(nonsquare, odd) })
    }

    /// All along, root² = radicand · error, and the order of the error falls.
    fn of(&self, radicand: F) -> Option<F> {
        let power = raise_small(radicand, self.odd / 2);
        let mut root = power * radicand;
        let mut error = power * power * radicand;
        let mut unity = self.unity;
        let mut twos = self.twos;
        while error != F::ONE {
            let squares = core::iter::successors(Some(error), |&value| Some(value * value));
            let order = squares.take(twos as usize).position(|value| value == F::ONE)? as u32;
            let factor = raise_small(unity, 1 << (twos - order - 1));
            root = root * factor;
            unity = factor * factor;
            twos = order;
            error = error * unity;
        }
        Some(root)
    }

    /// Adds the distinct roots of a polynomial of degree 2.
    pub(super) fn solve(&self, [constant, linear, leading]: [F; 3], roots: &mut Vec<F>) {
        let discriminant = linear * linear - F::from_u64(4) * leading * constant;
        let root = if discriminant == F::ZERO { Some(F::ZERO) } else { self.of(discriminant) };
        if let Some((root, inverse)) = root.and_then(|root| Some((root, (leading + leading).inverse()?))) {
            roots.push((root - linear) * inverse);
            roots.extend((root != F::ZERO).then(|| (-root - linear) * inverse));
        }
    }
}
