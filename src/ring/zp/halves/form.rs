//! How a ring lends its words to a pair.

use crypto_bigint::{U128, U256};

use super::{Halves, Pair};
use crate::kernel::Limbs;
use crate::ring::zp::two_words::low_bits;
use crate::{Precision, Prime, Zp};

/// What code that is generic over the ring needs, to keep pairs in values of `R`.
pub struct InHalves<R> {
    pub(crate) halves: &'static Halves,
    /// The words of the pair that stands for 1.
    pub(crate) one: R,
    read: fn(&R) -> Pair,
    write: fn(Pair) -> R,
}

impl<R> InHalves<R> {
    #[inline(always)]
    pub(crate) fn read(&self, words: &R) -> Pair {
        (self.read)(words)
    }

    #[inline(always)]
    pub(crate) fn write(&self, pair: Pair) -> R {
        (self.write)(pair)
    }
}

impl<P: Prime, N: Precision<P>> InHalves<Zp<P, N>> {
    pub(in crate::ring::zp) const OF_RING: Option<Self> = match N::HALVES {
        Some((halves, one)) => Some(Self { halves, one: Zp::wrap(one), read: Self::cut, write: Self::paste }),
        None => None,
    };

    #[inline(always)]
    fn cut(value: &Zp<P, N>) -> Pair {
        let (low, high) = value.0.words().split_at(N::Limbs::WORDS / 2);
        [low_bits(low), low_bits(high)]
    }

    #[inline(always)]
    fn paste(pair: Pair) -> Zp<P, N> {
        Zp::wrap(N::Limbs::from_low_words(side_by_side(pair).as_words()))
    }
}

#[inline(always)]
pub(super) const fn side_by_side([low, high]: Pair) -> U256 {
    U128::from_u128(low).concat(&U128::from_u128(high))
}
