//! Naive algorithms over Q, which share nothing with the library, and random inputs for them.

pub mod linear;
pub mod polynomial;

use cdvr::prelude::*;
use cdvr::ring::{Fp, ResidueField};
use cdvr::{Residue, TruncatedRing};
use num_bigint::BigInt;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub type Q = num_rational::BigRational;

pub fn integer(value: i64) -> Q {
    Q::from_integer(value.into())
}

pub fn prime<K: CdvrElement>() -> u64 {
    Residue::<K>::CHARACTERISTIC
}

pub fn power<K: CdvrElement>(exponent: i32) -> Q {
    Q::from_integer(prime::<K>().into()).pow(exponent)
}

pub fn valuation<K: CdvrElement>(value: &Q) -> Option<i32> {
    let count = |integer: &BigInt| {
        let quotients = std::iter::successors(Some(integer.clone()), |rest| Some(rest / prime::<K>()));
        quotients.take_while(|rest| (rest % prime::<K>()).is_zero()).count() as i32
    };
    (!value.is_zero()).then(|| count(value.numer()) - count(value.denom()))
}

/// The p-adic fields.
pub trait Padic: CdvrElement {
    /// The sum of the known digits.
    fn rational(&self) -> Q;

    fn holds(&self, value: &Q) -> bool {
        let distance = valuation::<Self>(&(self.rational() - value));
        distance.is_none() || self.absolute_precision().is_some_and(|precision| distance >= Some(precision))
    }
}

impl<P: cdvr::Prime, R: TruncatedRing<Residue = Fp<P>>> Padic for cdvr::Ball<R> {
    fn rational(&self) -> Q {
        let digits: Vec<u64> = self.digits().map(Fp::value).collect();
        let unit = digits.iter().rev().fold(BigInt::zero(), |high, &digit| high * P::VALUE + digit);
        power::<Self>(self.valuation().unwrap_or(0)) * unit
    }
}

pub struct Dice(pub Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        low + self.below((high - low + 1) as usize) as i32
    }

    /// An integral ball known to that precision.
    pub fn integral<K: CdvrElement>(&mut self, precision: i32) -> K {
        K::random(&mut self.0).with_precision(precision)
    }

    /// A ball of any valuation and precision, now and then a zero of either kind.
    pub fn ball<K: CdvrElement>(&mut self) -> K {
        let precision = self.between(0, K::DIGITS as i32 + 3);
        if self.below(12) == 0 { K::ZERO } else { self.integral::<K>(precision).shifted(self.between(-3, 3)) }
    }

    /// A random point of a ball.
    pub fn lift<K: Padic>(&mut self, ball: &K) -> Q {
        ball.absolute_precision()
            .map_or(Q::zero(), |precision| ball.rational() + power::<K>(precision) * integer(self.below(1000) as i64))
    }
}
