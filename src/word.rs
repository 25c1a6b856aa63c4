//! Arithmetic modulo one 64-bit word, and between words and integers of any size.

use crypto_bigint::Uint;
#[cfg(feature = "alloc")]
use {crypto_bigint::Word, num_bigint::BigUint};

#[inline]
pub(crate) const fn add_mod(left: u64, right: u64, modulus: u64) -> u64 {
    if left >= modulus - right { left - (modulus - right) } else { left + right }
}

#[inline]
pub(crate) const fn sub_mod(left: u64, right: u64, modulus: u64) -> u64 {
    if left >= right { left - right } else { left + (modulus - right) }
}

/// The product of two reduced values.
#[inline]
pub(crate) const fn mul_mod(left: u64, right: u64, modulus: u64) -> u64 {
    if modulus <= 1 << 32 { left * right % modulus } else { (left as u128 * right as u128 % modulus as u128) as u64 }
}

/// The sum of the products of reduced values, which is reduced once.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn dot_mod(pairs: impl Iterator<Item = (u64, u64)>, modulus: u64) -> u64 {
    let (mut sum, mut carries) = (0u128, 0u64);
    for (left, right) in pairs {
        let (next, carry) = sum.overflowing_add(u128::from(left) * u128::from(right));
        (sum, carries) = (next, carries + u64::from(carry));
    }
    if carries > 0 {
        let high = (u128::from(carries) << 64 | sum >> 64) % u128::from(modulus);
        sum = high << 64 | u128::from(sum as u64);
    }
    (sum % u128::from(modulus)) as u64
}

pub(crate) const fn pow_mod(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut result = 1;
    base %= modulus;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = mul_mod(result, base, modulus);
        }
        (base, exponent) = (mul_mod(base, base, modulus), exponent / 2);
    }
    result
}

/// The inverse of a reduced value that is prime to the modulus.
#[inline]
pub(crate) const fn invert_mod(value: u64, modulus: u64) -> u64 {
    // The cofactors alternate in sign, so their sizes are enough.
    let (mut remainders, mut cofactors, mut is_negative) = ((modulus, value), (0, 1), false);
    while remainders.1 > 1 {
        cofactors = (cofactors.1, cofactors.0 + remainders.0 / remainders.1 * cofactors.1);
        remainders = (remainders.1, remainders.0 % remainders.1);
        is_negative = !is_negative;
    }
    if is_negative { modulus - cofactors.1 } else { cofactors.1 }
}

/// The inverse of an odd number modulo 2^128.
pub(crate) const fn invert_odd(value: u128) -> u128 {
    let mut inverse = value;
    while value.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2u128.wrapping_sub(value.wrapping_mul(inverse)));
    }
    inverse
}

/// The largest power of `prime` up to a bound and an exponent, and at least the first.
pub(crate) const fn largest_power(prime: u64, bound: u64, most_digits: u32) -> (u64, u32) {
    let (mut power, mut digits) = (prime, 1);
    while digits < most_digits && power <= bound / prime {
        (power, digits) = (power * prime, digits + 1);
    }
    (power, digits)
}

/// So many draws in a row may be too large. At least half are taken, so only a generator that is stuck gets that far.
pub(crate) const REJECTED_DRAWS: usize = 128;

/// A uniform number below a positive bound.
pub(crate) fn random_below<G: rand_core::Rng + ?Sized>(bound: u64, rng: &mut G) -> u64 {
    let spare_bits = (bound - 1).leading_zeros();
    for _ in 0..REJECTED_DRAWS {
        let candidate = rng.next_u64().unbounded_shr(spare_bits);
        if candidate < bound {
            return candidate;
        }
    }
    rng.next_u64() % bound
}

#[cfg(feature = "alloc")]
pub(crate) fn from_words(words: &[Word]) -> BigUint {
    #[allow(clippy::unnecessary_cast, reason = "a word can be narrower")]
    let halves = |&word: &Word| (0..Word::BITS).step_by(32).map(move |shift| (word >> shift) as u32);
    BigUint::new(words.iter().flat_map(halves).collect())
}

#[cfg(feature = "alloc")]
pub(crate) fn to_words(integer: &BigUint) -> alloc::vec::Vec<Word> {
    let mut halves = integer.iter_u32_digits();
    let count = halves.len().div_ceil(Word::BITS as usize / 32);
    let mut word = |_| (0..Word::BITS).step_by(32).map(|shift| Word::from(halves.next().unwrap_or(0)) << shift).sum();
    (0..count).map(&mut word).collect()
}

/// The integer with these 64-bit words, the lowest first.
pub(crate) const fn from_u64_words<const WORDS: usize>(words: &[u64]) -> Uint<WORDS> {
    let [low, high @ ..] = words else { return Uint::ZERO };
    from_u64_words::<WORDS>(high).unbounded_shl_vartime(64).wrapping_add(&Uint::from_u64(*low))
}

/// Miller–Rabin on the first twelve primes, which decides every 64-bit number.
pub const fn is_prime(candidate: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    let mut index = 0;
    while index < BASES.len() {
        if candidate < 2 || candidate.is_multiple_of(BASES[index]) {
            return candidate == BASES[index];
        }
        if is_witness(BASES[index], candidate) {
            return false;
        }
        index += 1;
    }
    true
}

const fn is_witness(base: u64, odd: u64) -> bool {
    let mut squarings = (odd - 1).trailing_zeros();
    let mut power = pow_mod(base, (odd - 1) >> squarings, odd);
    if power == 1 {
        return false;
    }
    while squarings > 0 && power != odd - 1 {
        (power, squarings) = (mul_mod(power, power, odd), squarings - 1);
    }
    squarings == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_matches_trial_division_and_sees_through_pseudoprimes() {
        for number in 0..3000u64 {
            assert_eq!(is_prime(number), number > 1 && (2..number).all(|divisor| number % divisor != 0), "{number}");
        }
        assert!(!is_prime(3_825_123_056_546_413_051));
        assert!(is_prime(u64::MAX - 58));
    }

    #[test]
    fn draws_reach_every_number_below_their_bound_and_no_other() {
        let mut rng = <rand_xoshiro::SplitMix64 as rand_core::SeedableRng>::seed_from_u64(0);
        for bound in 1..10 {
            let seen = (0..500).fold(0u64, |seen, _| seen | 1 << random_below(bound, &mut rng));
            assert_eq!(seen, (1 << bound) - 1);
        }
    }

    #[test]
    fn inverses_multiply_to_one() {
        for modulus in [2, 7, 343, 65_519, u64::MAX - 58] {
            for value in [1, 3 % modulus, modulus / 2, modulus - 1] {
                assert_eq!(mul_mod(value, invert_mod(value, modulus), modulus), 1, "{value} modulo {modulus}");
            }
        }
    }
}
