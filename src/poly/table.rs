//! A table of monomials, each stored once and known by a number.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::monomial::{Scratch, degree, divides};
use super::order::Order;

/// The slots of a new table, which is a power of two.
const FIRST_SLOTS: usize = 256;

pub(crate) type Monomial = u32;

const EMPTY: Monomial = Monomial::MAX;

#[derive(Clone, Copy)]
struct Summary {
    /// Linear in the exponents, so that of a product is a sum.
    hash: u64,
    /// A few bits for each variable, one for each exponent that it exceeds. A multiple has all of a divisor's.
    mask: u64,
    degree: u32,
}

pub(crate) struct Monomials {
    exponents: Vec<u32>,
    summaries: Vec<Summary>,
    /// A hash table with linear probing, at most half full.
    slots: Vec<Monomial>,
    weights: Vec<u64>,
}

impl Monomials {
    pub(crate) fn new(variables: usize) -> Self {
        let mut rng = SplitMix64::seed_from_u64(0);
        let weights = (0..variables).map(|_| rng.next_u64()).collect();
        Self { exponents: Vec::new(), summaries: Vec::new(), slots: vec![EMPTY; FIRST_SLOTS], weights }
    }

    pub(crate) fn variables(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.summaries.len()
    }

    #[inline]
    pub(crate) fn exponents(&self, monomial: Monomial) -> &[u32] {
        &self.exponents[monomial as usize * self.weights.len()..][..self.weights.len()]
    }

    pub(crate) fn comparison(&self, order: Order<'_>) -> impl Fn(Monomial, Monomial) -> Ordering {
        move |left, right| order.compare(self.exponents(left), self.exponents(right))
    }

    pub(crate) fn degree(&self, monomial: Monomial) -> u32 {
        self.summaries[monomial as usize].degree
    }

    #[inline]
    pub(crate) fn divides(&self, divisor: Monomial, multiple: Monomial) -> bool {
        self.summaries[divisor as usize].mask & !self.summaries[multiple as usize].mask == 0
            && divides(self.exponents(divisor), self.exponents(multiple))
    }

    /// The slot of the monomial with this hash that `is_it` accepts, or else the empty slot where it belongs.
    #[inline]
    fn slot(&self, hash: u64, is_it: impl Fn(&[u32]) -> bool) -> usize {
        let mut slot = (hash >> 32) as usize & (self.slots.len() - 1);
        while let found = self.slots[slot]
            && found != EMPTY
            && !(self.summaries[found as usize].hash == hash && is_it(self.exponents(found)))
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    pub(crate) fn number(&mut self, exponents: &[u32]) -> Monomial {
        let weighted =
            exponents.iter().zip(&self.weights).map(|(&exponent, weight)| weight.wrapping_mul(exponent.into()));
        let hash = weighted.fold(0, u64::wrapping_add);
        let slot = self.slot(hash, |other| other == exponents);
        if self.slots[slot] != EMPTY {
            return self.slots[slot];
        }
        let bits = (64 / exponents.len() as u32).clamp(1, 16);
        let places = exponents.iter().zip((0..64).step_by(bits as usize));
        let mask = places.fold(0, |mask, (&exponent, place)| mask | ((1 << exponent.min(bits)) - 1) << place);
        self.slots[slot] = self.len() as Monomial;
        self.exponents.extend_from_slice(exponents);
        self.summaries.push(Summary { hash, mask, degree: degree(exponents) });
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 4 * self.slots.len()];
            for monomial in 0..self.len() {
                let slot = self.slot(self.summaries[monomial].hash, |_| false);
                self.slots[slot] = monomial as Monomial;
            }
        }
        self.len() as Monomial - 1
    }

    #[inline]
    pub(crate) fn product(&mut self, left: Monomial, right: Monomial) -> Monomial {
        let hash = self.summaries[left as usize].hash.wrapping_add(self.summaries[right as usize].hash);
        let (first, second) = (self.exponents(left), self.exponents(right));
        let is_it = |other: &[u32]| {
            let faults = first.iter().zip(second).zip(other).map(|((first, second), sum)| (first + second) ^ sum);
            faults.fold(0, |all, fault| all | fault) == 0
        };
        match self.slots[self.slot(hash, is_it)] {
            EMPTY => self.combine(left, right, |left, right| left + right),
            found => found,
        }
    }

    pub(crate) fn quotient(&mut self, multiple: Monomial, divisor: Monomial) -> Monomial {
        self.combine(multiple, divisor, |high, low| high - low)
    }

    pub(crate) fn with_exponent(&mut self, monomial: Monomial, variable: usize, exponent: u32) -> Monomial {
        let original = self.exponents(monomial);
        let change = u64::from(exponent).wrapping_sub(original[variable].into()).wrapping_mul(self.weights[variable]);
        let is_it = |other: &[u32]| {
            other[variable] == exponent
                && (0..original.len()).all(|index| index == variable || other[index] == original[index])
        };
        match self.slots[self.slot(self.summaries[monomial as usize].hash.wrapping_add(change), is_it)] {
            EMPTY => {
                let mut exponents: Scratch = original.iter().copied().collect();
                exponents[variable] = exponent;
                self.number(&exponents)
            }
            found => found,
        }
    }

    pub(crate) fn lcm(&mut self, left: Monomial, right: Monomial) -> Monomial {
        self.combine(left, right, u32::max)
    }

    fn combine(&mut self, left: Monomial, right: Monomial, operation: impl Fn(u32, u32) -> u32) -> Monomial {
        let mut exponents = Scratch::new();
        exponents.extend(
            self.exponents(left).iter().zip(self.exponents(right)).map(|(&left, &right)| operation(left, right)),
        );
        self.number(&exponents)
    }
}
