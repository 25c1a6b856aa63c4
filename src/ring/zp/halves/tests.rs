//! Pairs against big integers, at every precision of four words for several primes.

use std::vec::Vec;

use num_bigint::BigUint;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::{Halves, Pair};

const PRIMES: [u64; 7] = [3, 7, 251, 65_519, 4_294_967_291, 4_294_967_311, u64::MAX - 58];

struct Ring {
    halves: Halves,
    prime: BigUint,
    modulus: BigUint,
    inverse_radix: BigUint,
    /// Pairs with extreme and random digits.
    samples: Vec<Pair>,
}

fn rings() -> impl Iterator<Item = Ring> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let sizes = PRIMES.into_iter().flat_map(|prime| (1..=161).map(move |digits| (prime, digits)));
    sizes.filter_map(move |(prime, digits)| {
        let modulus = Some(BigUint::from(prime).pow(digits)).filter(|modulus| (193..=256).contains(&modulus.bits()))?;
        let halves = Halves::new(prime, digits)?;
        let [low, high] = [halves.low.modulus, halves.high.modulus].map(|base| {
            let random = u128::from(rng.next_u64()) << 64 | u128::from(rng.next_u64());
            [0, 1, u64::MAX.into(), base - 1, random].map(|digit| digit % base)
        });
        let samples = low.iter().flat_map(|&low| high.map(|high| [low, high])).collect();
        let inverse_radix = BigUint::from(2u8).pow(128).modinv(&modulus)?;
        Some(Ring { halves, prime: prime.into(), modulus, inverse_radix, samples })
    })
}

impl Ring {
    /// The class that a pair stands for. Its digits must be reduced.
    fn class(&self, [low, high]: Pair) -> BigUint {
        assert!(low < self.halves.low.modulus && high < self.halves.high.modulus);
        (BigUint::from(high) * self.halves.low.modulus + low) * &self.inverse_radix % &self.modulus
    }
}

#[test]
fn operators_match_big_integers() {
    for ring @ Ring { halves, modulus, samples, .. } in &rings().collect::<Vec<_>>() {
        for (&left, &right) in samples.iter().flat_map(|left| samples.iter().map(move |right| (left, right))) {
            let (x, y) = (ring.class(left), ring.class(right));
            let found = [halves.add(left, right), halves.subtract(left, right), halves.multiply(left, right)];
            assert_eq!(found.map(|pair| ring.class(pair)), [&x + &y, &x + modulus - &y, x * y].map(|z| z % modulus));
        }
    }
}

#[test]
fn montgomery_forms_and_inverses_match_big_integers() {
    for ring in rings() {
        for &pair in &ring.samples {
            let (class, form) = (ring.class(pair), ring.halves.join(pair));
            assert_eq!((BigUint::from(form[1]) << 128) + form[0], (&class << 256) % &ring.modulus);
            assert_eq!(ring.halves.split(form), pair);
            let inverse = ring.halves.is_unit(pair).then(|| ring.class(ring.halves.invert(pair)));
            assert_eq!(inverse, class.modinv(&ring.modulus));
        }
    }
}

#[test]
fn shifts_and_valuations_match_big_integers() {
    for ring @ Ring { halves, prime, modulus, samples, .. } in &rings().collect::<Vec<_>>() {
        let (digits, half) = (halves.digits, halves.low_digits());
        for places in [0, 1, 2, half - 1, half, half + 1, digits - 1, digits] {
            for &pair in samples {
                let (power, multiple) = (prime.pow(places), halves.shift_up(pair, places));
                let class = ring.class(pair) * &power % modulus;
                assert_eq!(ring.class(multiple), class);
                assert_eq!(ring.class(halves.shift_down(multiple, places)) * power % modulus, class);
                let zeros = (places..=digits).take_while(|&zeros| &class % prime.pow(zeros) == BigUint::ZERO).last();
                assert_eq!(Some(halves.valuation(multiple)), zeros);
            }
        }
    }
}

#[test]
fn every_precision_has_halves_unless_its_low_digit_is_too_wide() {
    assert!(rings().count() > 70);
    assert!(Halves::new(7, 90).is_some() && Halves::new(7, 91).is_none());
}
