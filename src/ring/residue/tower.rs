//! A finite field that is chosen at run time. An element is a word, whose digits in base p are its coordinates.
//!
//! It is F_p[a, z] modulo the residue field's polynomial in `a`, and an irreducible polynomial in z.
//! Their degrees are coprime, so the second stays irreducible over F_p[a].

use alloc::vec;
use alloc::vec::Vec;

use rand_xoshiro::SplitMix64;

use crate::ring::power;
use crate::ring::residue::is_irreducible;
use crate::word::{add_mod, dot_mod, mul_mod, random_below, sub_mod};

/// A word has at most 64 digits, and a product of two such grids has under four times as many.
const MOST_DIGITS: usize = 64;

#[derive(Clone)]
pub(crate) struct WordField {
    pub(crate) prime: u64,
    pub(crate) size: u64,
    /// The coefficients below the leading 1, for `a` and for z.
    inner: Vec<u64>,
    outer: Vec<u64>,
    logarithms: Option<Logarithms>,
}

/// The largest extension whose tables cost less to build than a small job does.
const TABULATED_SIZE: u64 = 256;

/// A small field as the powers of a generator g of its units.
#[derive(Clone)]
struct Logarithms {
    /// Of each element. That of zero is twice the order of g, so that any sum with it lies past the powers.
    of: Vec<u16>,
    /// The powers of g twice over and then zeros, each with its coordinates in lanes of so many bits.
    powers: Vec<u64>,
    lane_bits: u32,
}

impl Logarithms {
    fn of(field: &WordField) -> Option<Self> {
        let (order, degree) = (field.size as usize - 1, field.inner.len() as u32);
        let powers_of = |base: u64| {
            let powers =
                core::iter::successors(Some(base), move |&power| (power != 1).then(|| field.multiply(power, base)));
            Some(powers.collect::<Vec<_>>()).filter(|powers| powers.len() == order)
        };
        let mut cycle = (field.prime..field.size).find_map(powers_of)?;
        cycle.rotate_right(1);
        let (mut of, lane_bits) = (vec![2 * order as u16; order + 1], u64::BITS / degree);
        cycle.iter().zip(0..).for_each(|(&power, exponent)| of[power as usize] = exponent);
        let spread = |&power: &u64| {
            field.digits(power, 0).iter().map(|&(place, digit)| digit << (place as u32 * lane_bits)).sum::<u64>()
        };
        let mut powers: Vec<u64> = cycle.iter().chain(&cycle).map(spread).collect();
        powers.resize(4 * order + 1, 0);
        Some(Self { of, powers, lane_bits })
    }

    /// The sum of at most 128 products, which a lane holds for every field of this size.
    #[inline]
    fn sum(&self, field: &WordField, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let product =
            |(left, right): (u64, u64)| self.powers[usize::from(self.of[left as usize] + self.of[right as usize])];
        let (lanes, prime): (u64, u32) = (pairs.map(product).sum(), field.prime as u32);
        let lane = |place: u32| (lanes >> (place * self.lane_bits) & ((1 << self.lane_bits) - 1)) as u32;
        (0..field.inner.len() as u32).rev().fold(0, |high, place| high * prime + lane(place) % prime).into()
    }
}

impl WordField {
    /// The field that the polynomial of `a` defines, or F_p if there is none.
    pub(crate) fn new(prime: u64, polynomial: &[u64]) -> Self {
        let inner = if polynomial.is_empty() { vec![0] } else { polynomial.to_vec() };
        let field = Self { prime, size: prime.pow(inner.len() as u32), inner, outer: vec![0], logarithms: None };
        let is_tabulated = field.size > prime && field.size <= TABULATED_SIZE;
        Self { logarithms: is_tabulated.then(|| Logarithms::of(&field)).flatten(), ..field }
    }

    /// A random extension that is as large as is worth while.
    pub(crate) fn enlarged(self, rng: &mut SplitMix64) -> Self {
        let Self { prime, inner, .. } = self;
        let size = |degree: usize| prime.checked_pow((degree * inner.len()) as u32);
        let suits = |&degree: &usize| size(degree).is_some() && num_integer::gcd(degree, inner.len()) == 1;
        // Past 48 bits, more digits would cost more than they add.
        let large_enough = (1..=32).filter(suits).find(|&degree| size(degree) >= Some(1 << 48));
        let degree = large_enough.or((1..=32).rfind(suits)).unwrap_or(1);
        let mut outer = vec![0; degree];
        // About one polynomial in so many as its degree is irreducible.
        const DRAWS: usize = 1 << 14;
        let is_found = (0..DRAWS).any(|draw| {
            if draw > 0 {
                outer.fill_with(|| random_below(prime, rng));
            }
            degree == 1 || is_irreducible(prime, &[&outer[..], &[1]].concat())
        });
        assert!(is_found, "there are irreducible polynomials of every degree");
        Self { prime, size: size(degree).unwrap_or(prime), inner, outer, logarithms: None }
    }

    pub(crate) fn generator(&self) -> u64 {
        if self.inner.len() > 1 { self.prime } else { 1 }
    }

    pub(crate) fn multiply(&self, left: u64, right: u64) -> u64 {
        match &self.logarithms {
            Some(logarithms) => logarithms.sum(self, core::iter::once((left, right))),
            None if self.size == self.prime => mul_mod(left, right, self.prime),
            None => self.add_products(0, false, &mut core::iter::once((left, right))),
        }
    }

    /// `start − Σ left · right`, for at most 128 pairs.
    #[inline]
    pub(crate) fn subtract_products(&self, start: u64, mut pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        match &self.logarithms {
            Some(logarithms) => self.subtract(start, logarithms.sum(self, pairs)),
            None if self.size == self.prime => sub_mod(start, dot_mod(pairs, self.prime), self.prime),
            None => self.add_products(start, true, &mut pairs),
        }
    }

    pub(crate) fn subtract(&self, left: u64, right: u64) -> u64 {
        match (self.prime, left, right) {
            (2, ..) | (_, _, 0) => left ^ right,
            (prime, ..) => {
                self.subtract(left / prime, right / prime) * prime + sub_mod(left % prime, right % prime, prime)
            }
        }
    }

    pub(crate) fn invert(&self, element: u64) -> u64 {
        power(element, self.size - 2, 1, |&left, &right| self.multiply(left, right))
    }

    /// The nonzero digits, each with its place in a product, where a power of z takes `stride` places.
    pub(crate) fn digits(&self, element: u64, stride: usize) -> arrayvec::ArrayVec<(usize, u64), MOST_DIGITS> {
        let quotients = core::iter::successors(Some(element), |rest| Some(rest / self.prime));
        let places = (0..self.outer.len()).flat_map(|z| (0..self.inner.len()).map(move |a| z * stride + a));
        places
            .zip(quotients.take_while(|&rest| rest > 0).map(|rest| rest % self.prime))
            .filter(|digit| digit.1 > 0)
            .collect()
    }

    /// `start ± Σ left · right`, reduced once.
    fn add_products(&self, start: u64, is_negative: bool, pairs: &mut dyn Iterator<Item = (u64, u64)>) -> u64 {
        let (prime, inner, outer) = (self.prime, self.inner.len(), self.outer.len());
        let (stride, mut sums) = (2 * inner - 1, [0; 4 * MOST_DIGITS]);
        let sums = &mut sums[..stride * (2 * outer - 1)];
        for (left, right) in pairs.filter(|pair| pair.0 != 0 && pair.1 != 0) {
            let others = self.digits(right, stride);
            for (place, digit) in self.digits(left, stride) {
                for &(other_place, other) in &others {
                    let sum = &mut sums[place + other_place];
                    // Products below 2^32 cannot fill a word in one batch of terms.
                    *sum = if prime <= 1 << 16 {
                        *sum + digit * other
                    } else {
                        add_mod(*sum, mul_mod(digit, other, prime), prime)
                    };
                }
            }
        }
        sums.iter_mut().for_each(|sum| *sum %= prime);
        for place in (0..sums.len()).rev().filter(|place| place % stride >= inner || place / stride >= outer) {
            let (top, (polynomial, step)) =
                (sums[place], if place % stride >= inner { (&self.inner, 1) } else { (&self.outer, stride) });
            for (distance, &coefficient) in (1..).zip(polynomial.iter().rev()).filter(|_| top > 0) {
                let lower = &mut sums[place - distance * step];
                *lower = sub_mod(*lower, mul_mod(top, coefficient, prime), prime);
            }
        }
        if is_negative {
            sums.iter_mut().for_each(|sum| *sum = sub_mod(0, *sum, prime));
        }
        self.digits(start, stride)
            .into_iter()
            .for_each(|(place, digit)| sums[place] = add_mod(sums[place], digit, prime));
        let kept = sums.chunks(stride).take(outer).flat_map(|power| &power[..inner]);
        kept.rev().fold(0, |high, low| high * prime + low)
    }
}
