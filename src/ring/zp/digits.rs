//! Valuations and shifts. They act on the Montgomery form itself, since R is prime to p.

use super::Zp;
use super::tables::probe;
use crate::kernel::{Limbs, Modular, portable};
use crate::ring::word::invert_odd;
use crate::{Precision, Prime};

impl<P: Prime, N: Precision<P>> Zp<P, N> {
    /// A word that the [`probe`] and its divisors divide exactly if they divide the form.
    #[inline(always)]
    fn folded(&self) -> u64 {
        let (modulus, _) = const { probe(P::VALUE) };
        if size_of::<Self>() == 8 {
            return self.0.low_u64();
        }
        let weighted = self.0.words().iter().zip(&N::TABLES.weights).skip(1);
        let products = weighted.map(|(&word, &weight)| u128::from(word) * u128::from(weight));
        let lowest = u128::from(self.0.words()[0]);
        if modulus >= 1 << 56 {
            return products.fold(lowest, |sum, product| (sum + product) % u128::from(modulus)) as u64;
        }
        // One Montgomery step divides by 2^64, which is a unit.
        let sum = lowest + products.sum::<u128>();
        let quotient = (sum as u64).wrapping_mul(const { invert_odd(probe(P::VALUE).0 as u128 | 1) as u64 });
        (sum >> 64) as u64 + modulus - ((u128::from(quotient) * u128::from(modulus)) >> 64) as u64
    }

    /// The first few digits, as an integer.
    #[inline]
    pub(super) fn head(&self) -> u64 {
        if P::VALUE == 2 { self.0.low_u64() } else { N::TABLES.head.of(&self.0) }
    }

    /// The valuation. For a small prime, the first few digits take no branch, which would often be mispredicted.
    #[inline(always)]
    pub(super) fn count_zero_digits(&self) -> u32 {
        if P::VALUE == 2 {
            return self.0.trailing_zeros_vartime().min(N::U32);
        }
        let (mut quotient, mut largest, mut count, probed) = (self.folded(), u64::MAX, 0, const { probe(P::VALUE).1 });
        for _ in 0..probed {
            // Dividing by a power of p modulo 2^64 sends exactly its multiples to small numbers.
            (quotient, largest) =
                (quotient.wrapping_mul(const { invert_odd(P::VALUE as u128 | 1) as u64 }), largest / P::VALUE);
            count += u32::from(quotient <= largest);
        }
        if count < probed.min(N::U32) { count } else { self.count_factors() }
    }

    /// Divides by p, p², p⁴, … while it can, and then by the same powers on the way back.
    #[inline(never)]
    fn count_factors(&self) -> u32 {
        // The first digits nearly always tell.
        if let head @ 1.. = self.head() {
            let quotients = core::iter::successors(Some(head), |rest| Some(rest / P::VALUE));
            return quotients.take_while(|rest| rest.is_multiple_of(P::VALUE)).count() as u32;
        }
        if *self == Self::ZERO {
            return N::U32;
        }
        let (mut rest, mut count) = (self.0, 0);
        let mut divide = |index: usize| {
            let stride = &N::TABLES.strides[index];
            let quotient = portable::low_product(&rest, &stride.inverse);
            let divides = 1 << index < N::U32 && quotient <= stride.largest_quotient;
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
            if quotient < Self::MODULUS.value { Self::wrap(quotient) } else { Self::ZERO }
        }
    }
}

fn set_bits(mut number: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let index = (number != 0).then(|| number.trailing_zeros() as usize);
        number &= number.wrapping_sub(1);
        index
    })
}
