//! The integers modulo the prime of the scope.

use core::fmt;

use rand_core::Rng;

use crate::ring::macros::{plain_value, ring_operators};
use crate::ring::residue::sealed::{Accumulate, Residue};
use crate::ring::residue::{FiniteField, Lane, ResidueField};
use crate::word::{add_mod, invert_mod, mul_mod, random_below, sub_mod};

/// A digit of a working ring, or a coefficient of a series whose prime is chosen at run time.
pub(crate) struct Digit(pub(super) u64);

plain_value!([] Digit: 0);
ring_operators! {
    [] Digit, |left, right|
    add: Self(add_mod(left.0, right.0, Self::characteristic())),
    sub: Self(sub_mod(left.0, right.0, Self::characteristic())),
    mul: Self(mul_mod(left.0, right.0, Self::characteristic())),
}

impl fmt::Display for Digit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl Residue for Digit {}

impl ResidueField for Digit {
    const CHARACTERISTIC: u64 = panic!("the prime is known only at run time");
    const DEGREE: u32 = 1;
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1);
    const GENERATOR: Self = Self(1);

    fn characteristic() -> u64 {
        super::scope::prime()
    }

    fn from_u64(value: u64) -> Self {
        Self(value % Self::characteristic())
    }

    fn inverse(&self) -> Option<Self> {
        (self.0 != 0).then(|| Self(invert_mod(self.0, Self::characteristic())))
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self(random_below(Self::characteristic(), rng))
    }
}

impl Accumulate for Digit {
    type Sum = <u64 as Lane>::Sum;
    const CAPACITY: usize = 1 << 30;

    #[inline(always)]
    fn empty() -> Self::Sum {
        u64::EMPTY
    }

    #[inline(always)]
    fn accumulate(sum: &mut Self::Sum, left: Self, right: Self) {
        u64::accumulate(sum, left.0, right.0);
    }

    fn reduce(sum: Self::Sum) -> Self {
        Self(u64::reduce(sum, Self::characteristic()))
    }
}

impl FiniteField for Digit {}
