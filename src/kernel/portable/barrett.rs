//! Arithmetic modulo a number whose length is known only at run time, on plain integers.

use crypto_bigint::{NonZero, U128, U256, U1024, Uint, Word};

use super::column::Column;
use super::natural::with_carries;
use super::product::for_each_column;
use super::scalar::{add_words, subtract_words};
use crate::kernel::Limbs;

/// The columns of a sum of products of nine words, the longest that has code of its own.
const SPELLED_COLUMNS: usize = 19;

const MOST_WORDS: usize = U1024::LIMBS;

/// A modulus m of L words in the base B, with the reciprocal ⌊B^(2L + 1)/m⌋ that Barrett's reduction needs.
///
/// An operand may have more than L words, which are zero.
pub(crate) struct Barrett {
    modulus: [Word; MOST_WORDS + 1],
    reciprocal: [Word; MOST_WORDS + 2],
    length: usize,
}

impl Barrett {
    /// For an odd modulus over 1.
    pub(crate) fn new(modulus: &U1024) -> Self {
        type Wide = Uint<{ 2 * MOST_WORDS + 2 }>;
        let length = modulus.bit_width_vartime().div_ceil(Word::BITS) as usize;
        let power = Wide::ONE.shl_vartime(Word::BITS * (2 * length as u32 + 1));
        let reciprocal = power.wrapping_div_vartime(&NonZero::new(*modulus).expect("the modulus is not zero"));
        Self { modulus: modulus.resize().to_words(), reciprocal: reciprocal.resize().to_words(), length }
    }

    #[inline(always)]
    pub(crate) fn subtract(&self, target: &mut [Word], other: &[Word]) {
        let length = self.length.min(target.len());
        if with_carries(&mut target[..length], other, subtract_words) {
            with_carries(&mut target[..length], &self.modulus, add_words);
        }
    }

    pub(crate) fn add(&self, target: &mut [Word], other: &[Word]) {
        let target = &mut target[..self.length];
        if with_carries(target, other, add_words) || !is_below(target, &self.modulus) {
            with_carries(target, &self.modulus, subtract_words);
        }
    }

    pub(crate) fn multiply<const WORDS: usize>(&self, target: &mut [Word], other: &[Word; WORDS]) {
        let mut negated = [0; WORDS];
        self.subtract(&mut negated, target);
        target.fill(0);
        self.subtract_dot(target, &[[&negated, other]]);
    }

    /// Subtracts a product of two random numbers, which is uniform enough for a search and to part factors.
    pub(crate) fn randomize<const WORDS: usize>(&self, target: &mut [Word], rng: &mut impl rand_core::Rng) {
        let [left, right]: [[Word; WORDS]; 2] = [(); 2].map(|()| core::array::from_fn(|_| rng.next_u64() as Word));
        self.subtract_dot(target, &[[&left, &right]]);
    }

    /// The inverse of a reduced value, or zero.
    pub(crate) fn invert(&self, target: &mut [Word]) {
        // An inverse costs by the width of its type.
        fn in_type<const LIMBS: usize>(target: &mut [Word], modulus: &[Word]) {
            let modulus = Uint::<LIMBS>::from_low_words(modulus).to_odd().expect("the modulus is odd");
            Uint::from_low_words(target).invert_odd_mod_vartime(&modulus).unwrap_or(Uint::ZERO).store(target);
        }
        match self.length {
            length if length <= U128::LIMBS => in_type::<{ U128::LIMBS }>(target, &self.modulus),
            length if length <= U256::LIMBS => in_type::<{ U256::LIMBS }>(target, &self.modulus),
            _ => in_type::<MOST_WORDS>(target, &self.modulus),
        }
    }

    /// `target -= Σ left · right`, with one reduction. Only the inner loops are compiled for each of the usual lengths.
    #[inline(never)]
    pub(crate) fn subtract_dot<const WORDS: usize>(&self, target: &mut [Word], pairs: &[[&[Word; WORDS]; 2]]) {
        match self.length {
            2 => self.subtract_dot_of_length(2, target, pairs),
            3 => self.subtract_dot_of_length(3, target, pairs),
            4 => self.subtract_dot_of_length(4, target, pairs),
            6 if const { WORDS >= 6 } => self.subtract_dot_of_length(6, target, pairs),
            8 if const { WORDS >= 8 } => self.subtract_dot_of_length(8, target, pairs),
            9 if const { WORDS >= 9 } => self.subtract_dot_of_length(9, target, pairs),
            length => self.subtract_dot_of_length(length, target, pairs),
        }
    }

    /// One column at a time over all the pairs, so that the sum stays in registers.
    #[inline(always)]
    fn subtract_dot_of_length<const WORDS: usize>(
        &self,
        length: usize,
        target: &mut [Word],
        pairs: &[[&[Word; WORDS]; 2]],
    ) {
        let (mut sum, mut column) = ([0; 2 * MOST_WORDS + 1], Column::default());
        for_each_column::<SPELLED_COLUMNS>(
            2 * length + 1,
            #[inline(always)]
            |place| {
                let span = (place + 1).saturating_sub(length)..length.min(place + 1);
                for [left, right] in pairs {
                    span.clone().for_each(|index| column.add(left[index], right[place - index]));
                }
                sum[place] = column.pop();
            },
        );
        self.subtract(&mut target[..length], &self.reduce(length, &sum[..=2 * length]));
    }

    /// The remainder of a number of 2L + 1 words.
    ///
    /// Its top words times the reciprocal give the quotient. The low columns of that product are left out, so the quotient
    /// may be too small by 3.
    #[inline(always)]
    fn reduce(&self, length: usize, wide: &[Word]) -> [Word; MOST_WORDS + 1] {
        let (mut quotient, mut rest, mut column) = ([0; MOST_WORDS + 3], [0; MOST_WORDS + 1], Column::default());
        let (top, reciprocal) = (&wide[length - 1..], &self.reciprocal[..length + 2]);
        for (place, word) in (length..).zip(&mut quotient[..length + 3]) {
            let first = place.saturating_sub(length + 1);
            top[first..]
                .iter()
                .zip(reciprocal[..=place - first].iter().rev())
                .for_each(|(&left, &right)| column.add(left, right));
            *word = column.pop();
        }
        let (mut column, mut borrow) = (Column::default(), false);
        for place in 0..=length {
            quotient[2..]
                .iter()
                .zip(self.modulus[..=place].iter().rev())
                .for_each(|(&left, &right)| column.add(left, right));
            (rest[place], borrow) = subtract_words(wide[place], column.pop(), borrow);
        }
        while !is_below(&rest[..=length], &self.modulus) {
            with_carries(&mut rest[..=length], &self.modulus, subtract_words);
        }
        rest
    }
}

fn is_below(left: &[Word], right: &[Word]) -> bool {
    left.iter().rev().lt(right[..left.len()].iter().rev())
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use num_bigint::BigUint;
    use rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::word::from_words;

    #[test]
    fn sums_of_products_agree_with_big_integers() {
        let mut rng = rand_xoshiro::SplitMix64::seed_from_u64(1);
        for bits in [65, 127, 128, 129, 521, 961, 1024] {
            let ones = U1024::MAX.shr_vartime(1024 - bits);
            for modulus in [ones, U1024::ONE.shl_vartime(bits - 1) | U1024::ONE] {
                let (ring, big) = (Barrett::new(&modulus), from_words(modulus.as_words()));
                let mut draw = || match rng.next_u32() % 3 {
                    0 => modulus.wrapping_sub(&U1024::ONE),
                    _ => {
                        let any = U1024::from_words(core::array::from_fn(|_| rng.next_u64() as Word));
                        Limbs::div_rem_vartime(&any, &modulus).1
                    }
                };
                for terms in [0, 1, 2, 7, 128] {
                    let values: Vec<_> = (0..terms).map(|_| [draw(), draw()]).collect();
                    let pairs: Vec<_> = values.iter().map(|pair| pair.each_ref().map(Uint::as_words)).collect();
                    let products = pairs.iter().map(|[left, right]| from_words(*left) * from_words(*right));
                    let sum = &big - products.sum::<BigUint>() % &big;
                    let mut found = [0; MOST_WORDS];
                    ring.subtract_dot(&mut found, &pairs);
                    assert_eq!(from_words(&found), &sum % &big);
                    let other = draw();
                    ring.add(&mut found, other.words());
                    assert_eq!(from_words(&found), (&sum + from_words(other.words())) % &big);
                    ring.subtract(&mut found, other.words());
                    assert_eq!(from_words(&found), &sum % &big);
                    ring.invert(&mut found);
                    assert_eq!(from_words(&found), sum.modinv(&big).unwrap_or_default());
                }
            }
        }
    }
}
