//! The integers of Q_9, the unramified quadratic extension of Q_3, modulo 3^N.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use cdvr::prelude::*;
use cdvr::rand_core::Rng;
use cdvr::ring::{ResidueField, Uniformizer};
use cdvr::{Precision, TruncatedRing};

/// `self.0 + self.1 · a`, where a² + 2a + 2 = 0 as in F_9.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unramified<N: Precision<P3>>(Zp<P3, N>, Zp<P3, N>);

impl<N: Precision<P3>> Unramified<N> {
    fn map(self, operation: impl Fn(Zp<P3, N>) -> Zp<P3, N>) -> Self {
        Self(operation(self.0), operation(self.1))
    }
}

impl<N: Precision<P3>> Add for Unramified<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<N: Precision<P3>> Sub for Unramified<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<N: Precision<P3>> Neg for Unramified<N> {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(Zp::neg)
    }
}

impl<N: Precision<P3>> Mul for Unramified<N> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let wrapped = Zp::from(2) * self.1 * other.1;
        Self(self.0 * other.0 - wrapped, self.0 * other.1 + self.1 * other.0 - wrapped)
    }
}

impl<N: Precision<P3>> fmt::Display for Unramified<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}*a + {})", self.1, self.0)
    }
}

impl<N: Precision<P3> + Eq + fmt::Debug> TruncatedRing for Unramified<N> {
    type Residue = F9;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = Uniformizer::Prime(3);
    const ZERO: Self = Self(Zp::ZERO, Zp::ZERO);
    const ONE: Self = Self(Zp::ONE, Zp::ZERO);

    fn from_u64(value: u64) -> Self {
        Self(value.into(), Zp::ZERO)
    }

    fn from_residue(residue: F9) -> Self {
        Self(Zp::from_residue(residue.coefficients()[0]), Zp::from_residue(residue.coefficients()[1]))
    }

    fn digit(&self, place: u32) -> F9 {
        let [low, high] = [self.0, self.1].map(|part| F9::from_u64(part.digit(place).value()));
        low + high * F9::GENERATOR
    }

    fn valuation(&self) -> u32 {
        self.0.valuation().min(self.1.valuation())
    }

    fn shift_up(&self, places: u32) -> Self {
        self.map(|part| part.shift_up(places))
    }

    fn shift_down(&self, places: u32) -> Self {
        self.map(|part| part.shift_down(places))
    }

    fn truncate(&self, digits: u32) -> Self {
        self.map(|part| part.truncate(digits))
    }

    fn invert_unit(&self) -> Self {
        let conjugate = Self(self.0 - self.1 - self.1, -self.1);
        let inverse_norm = (*self * conjugate).0.invert_unit();
        conjugate.map(|part| part * inverse_norm)
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self(Zp::random(rng), Zp::random(rng))
    }
}
