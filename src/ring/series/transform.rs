//! Number-theoretic transforms modulo a few primes q.
//!
//! A transform starts from x^size − 1, and splits each modulus x^(2h) − w² into x^h − w and x^h + w. It stops at pieces of
//! one vector's length, which are multiplied by the school method.

use crate::kernel;
use crate::word::{invert_mod, invert_odd, is_prime, mul_mod, pow_mod};

pub(super) const PIECE: usize = 8;
/// A transform has at most twice so many pieces, which is enough for the longest series.
pub(super) const ROOTS: usize = 1024;
/// Each q is just below 2^30, so five hold a sum of 2^21 products of words.
const MOST_PRIMES: usize = 5;
pub(super) const PRIME_BITS: u32 = 30;

pub(super) static PRIMES: [Prime; MOST_PRIMES] = {
    let mut primes =
        [const { Prime { value: 0, inverse: 0, roots: [Factor { value: 0, quotient: 0 }; ROOTS] } }; MOST_PRIMES];
    let mut candidate = (1 << PRIME_BITS) + 1;
    let mut count = 0;
    while count < MOST_PRIMES {
        candidate -= 2 * ROOTS as u64;
        if is_prime(candidate) {
            primes[count] = Prime::new(candidate);
            count += 1;
        }
    }
    primes
};

/// A residue w, and ⌊w·2^32/q⌋, which spares its products a division.
#[derive(Clone, Copy)]
struct Factor {
    value: u32,
    quotient: u32,
}

pub(super) struct Prime {
    pub(super) value: u32,
    /// Its inverse modulo 2^32.
    inverse: u32,
    /// On every level, root j splits part j. The squares of roots 2j and 2j + 1 are root j and its negative.
    roots: [Factor; ROOTS],
}

impl Factor {
    const fn new(value: u64, prime: u64) -> Self {
        Self { value: value as u32, quotient: ((value << 32) / prime) as u32 }
    }

    #[inline(always)]
    fn times(self, other: u32, prime: u32) -> u32 {
        let estimate = ((u64::from(self.quotient) * u64::from(other)) >> 32) as u32;
        below(self.value.wrapping_mul(other).wrapping_sub(estimate.wrapping_mul(prime)), prime)
    }

    #[inline(always)]
    fn negated(self, prime: u32) -> Self {
        Self { value: prime - self.value, quotient: !self.quotient }
    }
}

/// Reduces a value below twice the bound, with no branch.
#[inline(always)]
fn below(value: u32, bound: u32) -> u32 {
    value.min(value.wrapping_sub(bound))
}

/// Ends a turn of a loop on pieces. Without it the compiler gathers several of them into the lanes of a vector.
#[inline(always)]
fn keep_apart() {
    core::hint::black_box(());
}

/// Every shift of the right factor is a window on `doubled`.
#[inline(always)]
fn piece_product(left: &[u32; PIECE], doubled: &[u32]) -> [u64; PIECE] {
    let mut sums = [0; PIECE];
    for (shift, &factor) in left.iter().enumerate() {
        // The compiler would otherwise load the windows' common terms once, one by one.
        let window: &[u32; PIECE] = core::hint::black_box(doubled[PIECE - shift..].first_chunk().expect("two pieces"));
        for lane in 0..PIECE {
            sums[lane] += u64::from(factor) * u64::from(window[lane]);
        }
    }
    sums
}

impl Prime {
    const fn new(prime: u64) -> Self {
        let mut nonsquare = 2;
        while pow_mod(nonsquare, prime / 2, prime) == 1 {
            nonsquare += 1;
        }
        let primitive = pow_mod(nonsquare, prime / (2 * ROOTS as u64), prime);
        let mut roots = [Factor { value: 0, quotient: 0 }; ROOTS];
        let mut power = 1;
        let mut exponent: usize = 0;
        while exponent < ROOTS {
            roots[exponent.reverse_bits() >> (usize::BITS - ROOTS.ilog2())] = Factor::new(power, prime);
            power = mul_mod(power, primitive, prime);
            exponent += 1;
        }
        Self { value: prime as u32, inverse: invert_odd(prime as u128) as u32, roots }
    }

    pub(super) fn forward(&self, values: &mut [u32]) {
        let prime = self.value;
        let levels = (0..(values.len() / PIECE).ilog2()).rev();
        self.butterflies(
            values,
            levels,
            #[inline(always)]
            |part| self.roots[part],
            #[inline(always)]
            |root, low, high| {
                let product = root.times(high, prime);
                [below(low + product, prime), below(low + prime - product, prime)]
            },
        );
    }

    /// Undoes `forward`, but for a factor of 2 on each level.
    pub(super) fn backward(&self, values: &mut [u32]) {
        let prime = self.value;
        let levels = 0..(values.len() / PIECE).ilog2();
        self.butterflies(
            values,
            levels,
            // Between two powers of 2, the roots in reverse are the negated inverses.
            #[inline(always)]
            |part| part.checked_ilog2().map_or(self.roots[0], |top| self.roots[part ^ ((1 << top) - 1)].negated(prime)),
            #[inline(always)]
            |root, low, high| [below(low + high, prime), root.times(low + prime - high, prime)],
        );
    }

    /// On level k, each half of a part has 2^k pieces.
    #[inline(always)]
    fn butterflies(
        &self,
        values: &mut [u32],
        levels: impl Iterator<Item = u32>,
        root: impl Fn(usize) -> Factor,
        butterfly: impl Fn(Factor, u32, u32) -> [u32; 2],
    ) {
        let pieces = values.as_chunks_mut::<PIECE>().0;
        kernel::vectorized(
            #[inline(always)]
            || {
                for level in levels {
                    for (index, part) in pieces.chunks_exact_mut(2 << level).enumerate() {
                        let root = root(index);
                        let (lows, highs) = part.split_at_mut(1 << level);
                        for (low, high) in lows.iter_mut().zip(highs) {
                            // On copies, the compiler sees that the lanes do not overlap.
                            let mut new_low = *low;
                            let mut new_high = *high;
                            for (first, second) in new_low.iter_mut().zip(&mut new_high) {
                                [*first, *second] = butterfly(root, *first, *second);
                            }
                            *low = new_low;
                            *high = new_high;
                            keep_apart();
                        }
                    }
                }
            },
        );
    }

    /// Adds the product of two transforms, over 2^32.
    pub(super) fn add_product(&self, sums: &mut [u32], left: &[u32], right: &[u32]) {
        // Several pieces go through each stage together, so that no load waits for a store just before it.
        const BATCH: usize = 8 * PIECE;
        let prime = self.value;
        kernel::vectorized(
            #[inline(always)]
            || {
                let mut doubled = [[[0; PIECE]; 2]; BATCH / PIECE];
                let mut wide = [0; BATCH];
                let batches = sums.chunks_mut(BATCH).zip(left.chunks(BATCH).zip(right.chunks(BATCH)));
                for ((sums, (left, right)), roots) in batches.zip(self.roots.chunks(BATCH / PIECE / 2)) {
                    // What a shift pushes out of a piece comes back times its root.
                    for (index, (both, &piece)) in doubled.iter_mut().zip(right.as_chunks::<PIECE>().0).enumerate() {
                        let root = if index % 2 == 0 { roots[index / 2] } else { roots[index / 2].negated(prime) };
                        *both = [core::array::from_fn(|lane| root.times(piece[lane], prime)), piece];
                        keep_apart();
                    }
                    let factors = left.as_chunks::<PIECE>().0.iter().zip(&doubled);
                    for (product, (left, both)) in wide.as_chunks_mut::<PIECE>().0.iter_mut().zip(factors) {
                        *product = piece_product(left, both.as_flattened());
                    }
                    for (sum, &wide) in sums.iter_mut().zip(&wide) {
                        let multiple = u64::from((wide as u32).wrapping_mul(self.inverse)) * u64::from(prime);
                        let high = below((wide >> 32) as u32, prime);
                        *sum = below(*sum + below(high + prime - (multiple >> 32) as u32, prime), prime);
                    }
                }
            },
        );
    }

    /// Turns what `backward` has left of a transform of this size into digits, given those at the earlier primes.
    pub(super) fn find_digits<'d>(&self, values: &mut [u32], size: usize, earlier: impl Iterator<Item = &'d [u32]>) {
        let prime = self.value;
        let modulus = u64::from(prime);
        let scale = Factor::new((1 << 32) / (size / PIECE) as u64 % modulus, modulus);
        kernel::vectorized(
            #[inline(always)]
            || {
                for value in &mut *values {
                    *value = scale.times(*value, prime);
                }
                for (digits, base) in earlier.zip(&PRIMES) {
                    let inverse = Factor::new(invert_mod(u64::from(base.value) % modulus, modulus), modulus);
                    for (value, &digit) in values.iter_mut().zip(digits) {
                        *value = inverse.times(*value + 2 * prime - digit, prime);
                    }
                }
            },
        );
    }
}
