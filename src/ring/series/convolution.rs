//! Products of long series over F_p.
//!
//! The coefficients are taken for integers, and multiplied by transforms modulo primes q that together exceed every sum.
//! A whole sum of products takes one inverse transform.

use super::transform::{PIECE, PRIME_BITS, PRIMES, Prime, ROOTS};
use crate::kernel;
use crate::ring::residue::Lane;
use crate::thresholds::TRANSFORM_COST;
use crate::word::{add_mod, invert_mod, mul_mod, sub_mod};

/// A coefficient, as the integer that stands for it.
pub(crate) trait Term: Copy {
    fn get(self) -> u64;
    fn of(value: u64) -> Self;
}

/// Products over F_p, in borrowed room.
pub(crate) struct Convolution<'a> {
    characteristic: u64,
    primes: &'static [Prime],
    /// The two factors, and then the sum modulo each q.
    room: &'a mut [u32],
}

/// The primes that hold a sum of as many products of series as a block product has.
const fn primes_for(characteristic: u64, terms: usize) -> usize {
    let largest = (characteristic - 1) as f64;
    let mut bound = largest * largest * (terms * kernel::MAX_TERMS) as f64;
    let mut count = 0;
    while bound >= 1.0 {
        bound /= 0.999 * (1 << PRIME_BITS) as f64;
        count += 1;
    }
    count
}

const fn size_for(terms: usize) -> usize {
    if terms < PIECE { 2 * PIECE } else { (2 * terms).next_power_of_two() }
}

impl<'a> Convolution<'a> {
    /// The room for series of so many terms, if transforms beat the school method on coefficients of so many bytes.
    pub(crate) const fn room(characteristic: u64, terms: usize, bytes: usize) -> Option<usize> {
        let primes = primes_for(characteristic, terms);
        let size = size_for(terms);
        let pays = terms * terms * bytes >= TRANSFORM_COST.saturating_mul(primes * size);
        if pays && size <= 2 * ROOTS * PIECE { Some((2 + primes) * size) } else { None }
    }

    pub(crate) fn new(characteristic: u64, terms: usize, room: &'a mut [u32]) -> Self {
        Self { characteristic, primes: &PRIMES[..primes_for(characteristic, terms)], room }
    }

    /// Subtracts the products of the pairs.
    pub(crate) fn subtract_products<'t, T: Term + 't>(
        &mut self,
        target: &mut [T],
        pairs: impl Iterator<Item = [&'t [T]; 2]> + Clone,
    ) {
        let size = size_for(target.len());
        let characteristic = self.characteristic;
        self.convolve(size, pairs);
        self.read(size, 0, target, |old, sum| sub_mod(old, sum, characteristic));
    }

    pub(crate) fn multiply<T: Term>(&mut self, target: &mut [T], other: &[T]) {
        let size = size_for(target.len());
        self.convolve(size, [[&*target, other]].into_iter());
        self.read(size, 0, target, |_, sum| sum);
    }

    /// Newton's iteration. A product that wraps around spoils only the terms that a step knows already.
    pub(crate) fn invert<T: Term>(&mut self, unit: &[T], inverse: &mut [T]) {
        let characteristic = self.characteristic;
        inverse[0] = T::of(invert_mod(unit[0].get(), characteristic));
        let mut known = 1;
        while known < unit.len() {
            let size = 2 * known.max(PIECE);
            let end = unit.len().min(2 * known);
            let (start, next) = inverse[..end].split_at_mut(known);
            self.convolve(size, [[&unit[..end], &*start]].into_iter());
            self.read(size, known, next, |_, error| sub_mod(0, error, characteristic));
            self.convolve(size, [[&*next, &*start]].into_iter());
            self.read(size, 0, next, |_, correction| correction);
            known = end;
        }
    }

    /// Leaves in the room the sum of the products modulo x^`size` − 1.
    fn convolve<'t, T: Term + 't>(&mut self, size: usize, pairs: impl Iterator<Item = [&'t [T]; 2]> + Clone) {
        let (factors, sums) = self.room.split_at_mut(2 * size);
        for (prime, sum) in self.primes.iter().zip(sums.chunks_exact_mut(size)) {
            let modulus = u64::from(prime.value);
            sum.fill(0);
            for pair in pairs.clone() {
                for (values, series) in factors.chunks_exact_mut(size).zip(pair) {
                    let (terms, padding) = values.split_at_mut(series.len());
                    let terms = terms.iter_mut().zip(series);
                    if self.characteristic <= modulus {
                        terms.for_each(|(value, term)| *value = term.get() as u32);
                    } else {
                        terms.for_each(|(value, term)| *value = (term.get() % modulus) as u32);
                    }
                    padding.fill(0);
                    prime.forward(values);
                }
                prime.add_product(sum, &factors[..size], &factors[size..]);
            }
            prime.backward(sum);
        }
    }

    /// Combines each term of the target with one of that sum, from its place `first` on.
    ///
    /// By Garner's method, the residues become the digits of the sum in the mixed base q₀, q₁, ….
    fn read<T: Term>(&mut self, size: usize, first: usize, target: &mut [T], combine: impl Fn(u64, u64) -> u64) {
        let characteristic = self.characteristic;
        let places = first..first + target.len();
        let sums = &mut self.room[2 * size..];
        for (index, prime) in self.primes.iter().enumerate() {
            let (earlier, later) = sums.split_at_mut(index * size);
            prime.find_digits(&mut later[places.clone()], size, earlier.chunks_exact(size).map(|sum| &sum[first..]));
        }
        let reciprocal = u64::MAX / characteristic;
        for (term, place) in target.iter_mut().zip(places) {
            let digit =
                |index: usize| <u32 as Lane>::reduce_by(sums[index * size + place].into(), characteristic, reciprocal);
            let mut value = digit(self.primes.len() - 1);
            for (index, prime) in self.primes.iter().enumerate().rev().skip(1) {
                value = add_mod(mul_mod(value, prime.value.into(), characteristic), digit(index), characteristic);
            }
            *term = T::of(combine(term.get(), value));
        }
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use rand_core::SeedableRng;

    use super::*;
    use crate::word::{dot_mod, random_below};

    impl Term for u64 {
        fn get(self) -> u64 {
            self
        }

        fn of(value: u64) -> Self {
            value
        }
    }

    fn school_product(left: &[u64], right: &[u64], prime: u64) -> Vec<u64> {
        let term = |place: usize| dot_mod((0..=place).map(|index| (left[index], right[place - index])), prime);
        (0..left.len()).map(term).collect()
    }

    #[test]
    fn products_and_inverses_agree_with_the_school_method() {
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(1);
        for prime in [2, 7, 65519, (1 << 31) - 1, (1 << 61) - 1, u64::MAX - 58] {
            for terms in [1, 7, 8, 33, 200] {
                let mut room = vec![u32::MAX; 7 * size_for(terms)];
                let mut convolution = Convolution::new(prime, terms, &mut room);
                let [mut left, right] =
                    [(); 2].map(|()| Vec::from_iter((0..terms).map(|_| random_below(prime, &mut rng))));
                left[0] = left[0].max(1);
                let mut product = left.clone();
                convolution.multiply(&mut product, &right);
                assert_eq!(product, school_product(&left, &right, prime));

                let mut inverse = right.clone();
                convolution.invert(&left, &mut inverse);
                assert_eq!(school_product(&product, &inverse, prime), right);
            }
        }
    }

    /// The square of −1 − t − t² − … has k + 1 at place k, and as an integer the largest sums that there are.
    #[test]
    fn the_primes_hold_the_largest_sums() {
        let cases =
            [(3, 8192, 1), (257, 120, kernel::MAX_TERMS), (65519, 64, kernel::MAX_TERMS), (u64::MAX - 58, 32, 128)];
        for (prime, terms, count) in cases {
            let mut room = vec![0; 7 * size_for(terms)];
            let factor = vec![prime - 1; terms];
            let mut sum = vec![0; terms];
            let pairs = core::iter::repeat_n([&factor[..]; 2], count);
            Convolution::new(prime, terms, &mut room).subtract_products(&mut sum, pairs);
            assert!((0..terms).all(|place| sum[place] == sub_mod(0, ((place + 1) * count) as u64 % prime, prime)));
        }
    }
}
