//! Valuations and shifts. They act on the Montgomery form itself, since R is prime to p.

use super::Zp;
use super::tables::probe;
use crate::kernel::{Constant, Limbs, portable};
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::word::invert_odd;

impl<P: Prime, N: Precision<P>> Zp<P, N> {
    /// Modulo 2^64, for an odd prime.
    const INVERSE_OF_PRIME: u64 = invert_odd(P::VALUE as u128 | 1) as u64;

    /// A word that the [`probe`] and its divisors divide exactly if they divide the form.
    #[inline(always)]
    #[allow(clippy::unnecessary_cast, reason = "a word can be narrower")]
    fn folded(&self) -> u64 {
        let (modulus, _) = const { probe(P::VALUE) };
        let weighted = self.0.words().iter().map(|&word| word as u64).zip(&N::TABLES.weights[0]);
        if size_of::<Self>() == 8 {
            self.0.low_u64()
        } else if modulus < 1 << 24 {
            // Products of halves add up with no carry.
            let half = |word: u64| u64::from(word as u32);
            let halves = weighted.zip(&N::TABLES.weights[1]);
            halves.map(|((word, &low), &high)| half(word) * half(low) + (word >> 32) * half(high)).sum()
        } else if modulus < 1 << 56 {
            // One Montgomery step divides by 2^64, which is a unit.
            let sum: u128 = weighted.map(|(word, &weight)| u128::from(word) * u128::from(weight)).sum();
            let quotient = (sum as u64).wrapping_mul(Self::INVERSE_OF_PRIME);
            (sum >> 64) as u64 + modulus - ((u128::from(quotient) * u128::from(modulus)) >> 64) as u64
        } else {
            self.head()
        }
    }

    /// The first few digits, as an integer.
    #[inline]
    pub(super) fn head(&self) -> u64 {
        if P::VALUE == 2 { self.0.low_u64() } else { N::TABLES.head.of(&self.0) }
    }

    /// The zeros that the first few digits start with, found with no branch to mispredict.
    #[inline(always)]
    pub(super) fn count_first_zeros(&self, digits: u32) -> u32 {
        let (mut quotient, mut largest, mut count) = (self.folded(), u64::MAX, 0);
        for _ in 0..digits {
            // Dividing by a power of p modulo 2^64 sends exactly its multiples to small numbers.
            quotient = quotient.wrapping_mul(Self::INVERSE_OF_PRIME);
            largest /= P::VALUE;
            count += u32::from(quotient <= largest);
        }
        count
    }

    #[inline(always)]
    pub(super) fn count_zero_digits(&self) -> u32 {
        if P::VALUE == 2 {
            return self.0.trailing_zeros_vartime().min(N::U32);
        }
        let probed = const { probe(P::VALUE).1 }.min(N::U32);
        Some(self.count_first_zeros(probed))
            .filter(|&count| count < probed)
            .unwrap_or_else(|| Self::count_factors(*self))
    }

    /// Divides by p, p², p⁴, … while it can, and then by the same powers on the way back.
    #[inline(never)]
    fn count_factors(self) -> u32 {
        // The first digits nearly always tell.
        if let head @ 1.. = self.head() {
            let quotients = core::iter::successors(Some(head), |rest| Some(rest / P::VALUE));
            return quotients.take_while(|rest| rest.is_multiple_of(P::VALUE)).count() as u32;
        }
        if self == Self::ZERO {
            return N::U32;
        }
        let (mut rest, mut count) = (self.0, 0);
        let mut divide = |index: usize| {
            let stride = &N::TABLES.strides[index];
            let quotient = portable::low_product(&rest, &stride.inverse);
            let divides = 1 << index < N::U32 && !portable::is_below(&stride.largest_quotient, &quotient);
            if divides {
                (rest, count) = (quotient, count + (1 << index));
            }
            divides
        };
        let climbed = (0..).take_while(|&index| divide(index)).count();
        for index in (0..climbed).rev() {
            divide(index);
        }
        count
    }

    #[inline]
    pub(super) fn multiply_by_power(&self, places: u32) -> Self {
        if places >= N::U32 {
            Self::ZERO
        } else if P::VALUE == 2 {
            Self::wrap(self.0.shl_vartime(places) & Self::MODULUS.value)
        } else {
            set_bits(places).fold(*self, |value, index| value * Self::wrap(N::TABLES.strides[index].montgomery))
        }
    }

    #[inline]
    pub(super) fn divide_by_power(&self, places: u32) -> Self {
        if places >= N::U32 {
            Self::ZERO
        } else if P::VALUE == 2 {
            Self::wrap(self.0.shr_vartime(places))
        } else {
            let quotient = set_bits(places)
                .fold(self.0, |value, index| portable::low_product(&value, &N::TABLES.strides[index].inverse));
            // Only a value that is no multiple can land outside the ring.
            if portable::is_below(&quotient, &Self::MODULUS.value) { Self::wrap(quotient) } else { Self::ZERO }
        }
    }
}

#[inline]
pub(in crate::ring) fn set_bits(mut number: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let index = (number != 0).then(|| number.trailing_zeros() as usize);
        number &= number.wrapping_sub(1);
        index
    })
}
