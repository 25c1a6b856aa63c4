//! Series over F_p for an odd prime, each coefficient in as few bytes as hold it.

use core::marker::PhantomData;

use crypto_bigint::Word;
use rand_xoshiro::SplitMix64;

use super::family::{Family, set_small, with_any_words};
use crate::kernel::{self, flat::Product};
use crate::ring::residue::Lane;
use crate::ring::series::convolution::{Convolution, Term};
use crate::ring::slices;
use crate::word::{add_mod, dot_mod, invert_mod, mul_mod, random_below, sub_mod};

/// The longest series that is inverted on the stack.
const MOST_BYTES: usize = 18 * 1024;

/// How a coefficient is stored. The widest is bytes, as words may be aligned to less than it.
pub(super) trait Stored: Term + bytemuck::Pod + PartialEq + Send + Sync {}

macro_rules! stored {
    ($($type:ty: $get:expr, $of:expr;)*) => {$(
        impl Stored for $type {}

        impl Term for $type {
            #[inline(always)]
            fn get(self) -> u64 {
                $get(self)
            }

            #[inline(always)]
            fn of(value: u64) -> Self {
                $of(value)
            }
        }
    )*};
}

stored! {
    u8: u64::from, |value| value as u8;
    u16: u64::from, |value| value as u16;
    u32: u64::from, |value| value as u32;
    [u8; 8]: u64::from_ne_bytes, u64::to_ne_bytes;
}

/// Coefficients are stored as `S` and multiplied as `L`, in blocks of `BLOCK` whose sums stay in registers.
pub(super) struct Packed<S, L, const BLOCK: usize> {
    prime: S,
    reciprocal: u64,
    terms: usize,
    /// The products of blocks that a sum holds.
    capacity: usize,
    /// What transforms need, if the series are long enough for them.
    room: Option<usize>,
    lane: PhantomData<L>,
}

impl<S: Stored, L: Lane, const BLOCK: usize> Packed<S, L, BLOCK> {
    pub(super) fn new(prime: u64, terms: u32) -> Self {
        let products = if L::SUM_BITS > 64 { u64::MAX } else { (u64::MAX >> (64 - L::SUM_BITS)) / (prime - 1).pow(2) };
        let capacity = (products / BLOCK as u64).min(1 << 30) as usize;
        let terms = terms as usize;
        let room = Convolution::room(prime, terms, size_of::<L>());
        Self { prime: S::of(prime), reciprocal: u64::MAX / prime, terms, capacity, room, lane: PhantomData }
    }

    fn by_transforms(&self, room: usize, work: impl FnOnce(&mut Convolution<'_>)) {
        with_any_words(room * size_of::<u32>() / size_of::<Word>(), |words| {
            work(&mut Convolution::new(self.prime.get(), self.terms, bytemuck::cast_slice_mut(words)));
        });
    }

    #[inline(always)]
    fn terms<'a>(&self, words: &'a [Word]) -> &'a [S] {
        &bytemuck::cast_slice(&words[..self.words()])[..self.terms]
    }

    #[inline(always)]
    fn terms_mut<'a>(&self, words: &'a mut [Word]) -> &'a mut [S] {
        &mut bytemuck::cast_slice_mut(&mut words[..self.words()])[..self.terms]
    }

    #[inline(always)]
    fn words(&self) -> usize {
        (self.terms * size_of::<S>()).div_ceil(size_of::<Word>())
    }

    #[inline(always)]
    fn block(terms: &[S], index: usize) -> [L; BLOCK] {
        match terms[index * BLOCK..].first_chunk::<BLOCK>() {
            Some(whole) => core::array::from_fn(|place| L::narrow(whole[place].get())),
            None => core::array::from_fn(|place| {
                terms.get(index * BLOCK + place).map_or(L::ZERO, |term| L::narrow(term.get()))
            }),
        }
    }

    /// Subtracts from `block` its part, which has this index, of the sum of the pairs' products.
    #[inline(always)]
    fn subtract_block<'a>(&self, block: &mut [S], index: usize, pairs: impl Iterator<Item = (&'a [S], &'a [S])>) {
        let mut flush = |sums: [L::Sum; BLOCK]| {
            for (term, sum) in block.iter_mut().zip(sums) {
                *term =
                    S::of(sub_mod(term.get(), L::reduce_by(sum, self.prime.get(), self.reciprocal), self.prime.get()));
            }
        };
        let (mut sums, mut room) = ([L::EMPTY; BLOCK], self.capacity);
        for (left, right) in pairs {
            for (position, factors) in left.chunks(BLOCK).enumerate().take(index + 1) {
                if room == 0 {
                    flush(sums);
                    (sums, room) = ([L::EMPTY; BLOCK], self.capacity);
                }
                room -= 1;
                // Every shift of the other factor is a window on two of its blocks.
                let lower = if position < index { Self::block(right, index - position - 1) } else { [L::ZERO; BLOCK] };
                let both = [lower, Self::block(right, index - position)];
                for (factor, shift) in factors.iter().zip(0..BLOCK) {
                    slices::add_shifted(
                        &mut sums,
                        L::narrow(factor.get()),
                        both.as_flattened(),
                        [shift, 0],
                        L::accumulate,
                    );
                }
            }
        }
        flush(sums);
    }

    #[inline(always)]
    fn combine(&self, target: &mut [Word], other: &[Word], operation: impl Fn(u64, u64, u64) -> u64) {
        let (pairs, prime) = (self.terms_mut(target).iter_mut().zip(self.terms(other)), self.prime.get());
        pairs.for_each(|(term, other)| *term = S::of(operation(term.get(), other.get(), prime)));
    }
}

impl<S: Stored, L: Lane, const BLOCK: usize> Family for Packed<S, L, BLOCK> {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        self.combine(target, other, add_mod);
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.combine(target, other, sub_mod);
    }

    /// A block of the product needs only the blocks up to its own, so they are replaced from the top down.
    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        let (terms_of_target, other) = (self.terms_mut(target), self.terms(other));
        if let Some(room) = self.room {
            return self.by_transforms(room, |convolution| convolution.multiply(terms_of_target, other));
        }
        kernel::vectorized(
            #[inline(always)]
            || {
                for index in (0..self.terms.div_ceil(BLOCK)).rev() {
                    let mut negated = [S::of(0); BLOCK];
                    self.subtract_block(
                        &mut negated[..BLOCK.min(self.terms - index * BLOCK)],
                        index,
                        core::iter::once((&*terms_of_target, other)),
                    );
                    let terms = terms_of_target[index * BLOCK..].iter_mut().zip(negated);
                    terms.for_each(|(term, negated)| *term = S::of(sub_mod(0, negated.get(), self.prime.get())));
                }
            },
        );
    }

    fn sub_product(&self, product: Product<'_>) {
        let (rows, stride) = (product.rows, product.stride);
        if let Some(room) = self.room {
            return self.by_transforms(room, |convolution| {
                product.for_each_entry(|entry, factors, start| {
                    let pairs = factors.chunks_exact(stride).zip(rows);
                    let pairs = pairs.map(|(factor, row)| [self.terms(factor), self.terms(&row[start..])]);
                    convolution.subtract_products(self.terms_mut(entry), pairs);
                });
            });
        }
        kernel::vectorized(
            #[inline(always)]
            || {
                product.for_each_entry(
                    #[inline(always)]
                    |entry, factors, start| {
                        for (index, block) in self.terms_mut(entry).chunks_mut(BLOCK).enumerate() {
                            let pairs = factors.chunks_exact(stride).zip(rows);
                            self.subtract_block(
                                block,
                                index,
                                pairs.map(|(factor, row)| (self.terms(factor), self.terms(&row[start..]))),
                            );
                        }
                    },
                );
            },
        );
    }

    /// Each block of the inverse cancels what the earlier ones have left, so all cost about one product.
    fn start_inverse(&self, unit: &mut [Word], _wanted: u32) -> u32 {
        let prime = self.prime.get();
        let inverse = self.terms_mut(unit);
        if inverse[0].get() == 0 || size_of_val(inverse) > MOST_BYTES {
            return 0;
        }
        let mut copy = [0; MOST_BYTES / size_of::<Word>()];
        let copy = self.terms_mut(&mut copy);
        copy.copy_from_slice(inverse);
        let unit = &*copy;
        if let Some(room) = self.room {
            self.by_transforms(room, |convolution| convolution.invert(unit, inverse));
            return self.terms as u32;
        }
        inverse.fill(S::of(0));

        let scale = invert_mod(unit[0].get(), prime);
        inverse[0] = S::of(scale);
        for place in 1..BLOCK.min(self.terms) {
            let pairs = (0..place).map(|earlier| (inverse[earlier].get(), unit[place - earlier].get()));
            inverse[place] = S::of(mul_mod(sub_mod(0, dot_mod(pairs, prime), prime), scale, prime));
        }
        kernel::vectorized(
            #[inline(always)]
            || {
                for index in 1..self.terms.div_ceil(BLOCK) {
                    let (known, next) = inverse.split_at_mut(index * BLOCK);
                    let length = BLOCK.min(next.len());
                    let mut rest = [S::of(0); BLOCK];
                    self.subtract_block(&mut rest[..length], index, core::iter::once((&*known, unit)));
                    let error = rest.map(|term| S::of(sub_mod(0, term.get(), prime)));
                    self.subtract_block(&mut next[..length], 0, core::iter::once((&error[..], &*known)));
                }
            },
        );
        self.terms as u32
    }

    fn assign_integer(&self, target: &mut [Word], integer: &[Word]) {
        let step = |high: u128, &low: &Word| (high << Word::BITS | u128::from(low)) % u128::from(self.prime.get());
        self.terms_mut(target)[0] = S::of(integer.iter().rev().skip_while(|&&word| word == 0).fold(0, step) as u64);
    }

    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]) {
        set_small(digit, self.terms(value)[place as usize].get());
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        slices::order(self.terms(value), S::of(0))
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        slices::shift_up(self.terms_mut(target), places as usize, S::of(0));
    }

    fn shift_down(&self, target: &mut [Word], places: u32) {
        slices::shift_down(self.terms_mut(target), places as usize, S::of(0));
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        self.terms_mut(target)[digits as usize..].fill(S::of(0));
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.terms_mut(target).fill_with(|| S::of(random_below(self.prime.get(), rng)));
    }
}
