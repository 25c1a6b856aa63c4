//! A finite field of characteristic p that is as large as fits a word.
//!
//! It is F_p[a, z] modulo the residue field's polynomial in `a`, and an irreducible polynomial in z.
//! Their degrees are coprime, so the second stays irreducible over F_p[a].

use alloc::vec;
use alloc::vec::Vec;

use crypto_bigint::U64;
use rand_xoshiro::SplitMix64;

use super::field::Element;
use crate::exact::notation::Notation;
use crate::ring::residue::is_irreducible;
use crate::word::{add_mod, mul_mod, random_below, sub_mod};

/// A word has at most 64 digits, and a product of two such grids has under four times as many.
const MOST_DIGITS: usize = 64;

pub(super) struct Extension {
    prime: u64,
    pub(super) size: u64,
    /// The coefficients below the leading 1, for `a` and for z.
    inner: Vec<u64>,
    outer: Vec<u64>,
}

impl Extension {
    pub(super) fn random(notation: Notation, rng: &mut SplitMix64) -> Self {
        let prime = notation.characteristic;
        let inner = if notation.has_generator() { notation.minimal_polynomial.to_vec() } else { vec![0] };
        let size = |degree: usize| prime.checked_pow((degree * inner.len()) as u32);
        let suits = |&degree: &usize| size(degree).is_some() && num_integer::gcd(degree, inner.len()) == 1;
        // Past 48 bits, more digits would cost more than they add.
        let large_enough = (1..=32).filter(suits).find(|&degree| size(degree) >= Some(1 << 48));
        let degree = large_enough.or((1..=32).rfind(suits)).unwrap_or(1);
        let mut outer = vec![0; degree];
        while degree > 1 && !is_irreducible(prime, &[&outer[..], &[1]].concat()) {
            outer.fill_with(|| random_below(prime, rng));
        }
        Self { prime, size: size(degree).unwrap_or(prime), inner, outer }
    }

    pub(super) fn generator(&self) -> Element {
        Element(U64::from_u64(if self.inner.len() > 1 { self.prime } else { 1 }))
    }

    /// The nonzero digits, each with its place in a product, where a power of z takes `stride` places.
    fn digits(&self, element: Element, stride: usize) -> arrayvec::ArrayVec<(usize, u64), MOST_DIGITS> {
        let quotients = core::iter::successors(Some(u64::from(element.0)), |rest| Some(rest / self.prime));
        let places = (0..self.outer.len()).flat_map(|z| (0..self.inner.len()).map(move |a| z * stride + a));
        places
            .zip(quotients.take_while(|&rest| rest > 0).map(|rest| rest % self.prime))
            .filter(|digit| digit.1 > 0)
            .collect()
    }

    /// `start ± Σ left · right`, reduced once.
    pub(super) fn add_products(
        &self,
        start: Element,
        is_negative: bool,
        pairs: &mut dyn Iterator<Item = (Element, Element)>,
    ) -> Element {
        let (prime, inner, outer) = (self.prime, self.inner.len(), self.outer.len());
        let (stride, mut sums) = (2 * inner - 1, [0; 4 * MOST_DIGITS]);
        let sums = &mut sums[..stride * (2 * outer - 1)];
        for (left, right) in pairs.filter(|pair| !pair.0.is_zero() && !pair.1.is_zero()) {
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
        Element(U64::from_u64(kept.rev().fold(0, |high, low| high * prime + low)))
    }
}
