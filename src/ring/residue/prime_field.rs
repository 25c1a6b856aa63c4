//! The integers modulo a prime.

use core::fmt;

use rand_core::Rng;

use super::sealed::{Accumulate, Residue};
use super::{FiniteField, Lane, ResidueField};
use crate::ring::macros::{plain_value, ring_operators};
use crate::ring::prime::Prime;
use crate::word::{add_mod, invert_mod, mul_mod, random_below, sub_mod};

/// An integer modulo the prime `P`: a digit of a p-adic number, or a coefficient of a series.
pub struct Fp<P: Prime>(P::Lane);

impl<P: Prime> Fp<P> {
    /// The representative from 0 to p − 1.
    #[inline(always)]
    pub fn value(self) -> u64 {
        self.0.into()
    }

    #[inline(always)]
    fn reduced(value: u64) -> Self {
        Self(P::Lane::narrow(value))
    }
}

plain_value!([P: Prime] Fp<P>: 0);
ring_operators! {
    [P: Prime] Fp<P>, |left, right|
    add: Self::reduced(add_mod(left.value(), right.value(), P::VALUE)),
    sub: Self::reduced(sub_mod(left.value(), right.value(), P::VALUE)),
    mul: Self::reduced(mul_mod(left.value(), right.value(), P::VALUE)),
}

impl<P: Prime> fmt::Display for Fp<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.value())
    }
}

impl<P: Prime> Residue for Fp<P> {
    fn coordinate_value(&self, _: usize) -> u64 {
        self.value()
    }
}

impl<P: Prime> ResidueField for Fp<P> {
    const CHARACTERISTIC: u64 = P::VALUE;
    const DEGREE: u32 = 1;
    const ZERO: Self = Self(P::Lane::ZERO);
    const ONE: Self = Self(P::Lane::ONE);
    const GENERATOR: Self = Self::ONE;

    #[inline]
    fn from_u64(value: u64) -> Self {
        Self::reduced(value % P::VALUE)
    }

    fn inverse(&self) -> Option<Self> {
        (*self != Self::ZERO).then(|| Self::reduced(invert_mod(self.value(), P::VALUE)))
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::reduced(random_below(P::VALUE, rng))
    }
}

impl<P: Prime> Accumulate for Fp<P> {
    type Sum = <P::Lane as Lane>::Sum;
    const CAPACITY: usize = {
        let spare_bits = P::Lane::SUM_BITS - 2 * (u64::BITS - (P::VALUE - 1).leading_zeros());
        1 << if spare_bits < 30 { spare_bits } else { 30 }
    };

    #[inline(always)]
    fn empty() -> Self::Sum {
        P::Lane::EMPTY
    }

    #[inline(always)]
    fn accumulate(sum: &mut Self::Sum, left: Self, right: Self) {
        P::Lane::accumulate(sum, left.0, right.0);
    }

    #[inline(always)]
    fn reduce(sum: Self::Sum) -> Self {
        Self::reduced(P::Lane::reduce(sum, P::VALUE))
    }
}

impl<P: Prime> FiniteField for Fp<P> {}
