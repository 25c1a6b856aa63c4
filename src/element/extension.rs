//! The maps between Q_p and its extensions.

use num_traits::Pow;

use super::{Ball, Bounds, CdvrElement, Qp, Qpi, Qq};
use crate::ring::algebraic::Algebraic;
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::ring::{Eisenstein, Liftable, Ramified, RamifiedPrecision, TruncatedRing, Unramified};

impl<R: TruncatedRing> Ball<R> {
    /// The image under a map that is linear over Z_p and takes integers to integers.
    fn linear_image<S: TruncatedRing>(&self, map: impl Fn(&R) -> S) -> Ball<S> {
        match self.relative {
            0 => Ball { unit: S::ZERO, valuation: self.valuation, relative: 0 },
            _ => Ball::from_parts(self.valuation, map(&self.unit), self.ceiling()),
        }
    }
}

impl<F: Liftable, N: Precision<F::Prime>> Qq<F, N> {
    /// `a`, the root of the polynomial that defines the field. For a prime field it is 1.
    pub fn generator() -> Self {
        Self::from_residue(F::GENERATOR)
    }

    /// The image of a p-adic number.
    pub fn embed(number: Qp<F::Prime, N>) -> Self {
        number.linear_image(|&unit| Unramified::from_base(unit))
    }

    /// The image under the automorphism that is x ↦ xᵖ on the residues.
    #[must_use]
    pub fn frobenius(&self) -> Self {
        self.linear_image(Unramified::frobenius())
    }

    /// The sum of the conjugates.
    pub fn trace(&self) -> Qp<F::Prime, N> {
        self.linear_image(Algebraic::trace)
    }

    /// The product of the conjugates.
    pub fn norm(&self) -> Qp<F::Prime, N> {
        let frobenius = Unramified::frobenius();
        let conjugates = core::iter::successors(Some(*self), |conjugate| Some(conjugate.linear_image(&frobenius)));
        conjugates.take(F::DEGREE as usize).product::<Self>().linear_image(|unit| unit.coordinates()[0])
    }
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> Qpi<E, N> {
    const RAMIFICATION: i32 = E::POLYNOMIAL.len() as i32 - 1;

    /// The least power of p that lies in O(π^`places`).
    fn powers_of_p(places: i32) -> i32 {
        -(-places).div_euclid(Self::RAMIFICATION)
    }

    /// The image of a p-adic number of any precision.
    pub fn embed<M: Precision<E::Prime>>(number: Qp<E::Prime, M>) -> Self {
        if !number.is_nonzero() {
            return if number.is_exact_zero() {
                Self::ZERO
            } else {
                Self::big_o(number.floor().saturating_mul(Self::RAMIFICATION))
            };
        }
        let short: Qp<E::Prime, N::Digits> = number.resize();
        let unit = Self::from_parts(0, Ramified::from_base(short.unit), short.relative as i32 * Self::RAMIFICATION);
        unit * Self::from(E::Prime::VALUE).pow(number.valuation)
    }

    /// The trace to Q_p, in a type with `M` digits.
    pub fn trace<M: Precision<E::Prime>>(&self) -> Qp<E::Prime, M> {
        if !self.is_nonzero() {
            return if self.is_exact_zero() { Ball::ZERO } else { self.blank_image(Self::powers_of_p(self.valuation)) };
        }
        let shift = self.valuation.div_euclid(Self::RAMIFICATION);
        let integer = *self * Self::from(E::Prime::VALUE).pow(-shift);
        let precision = Self::powers_of_p(integer.ceiling().min(N::I32));
        Qp::<E::Prime, N::Digits>::from_parts(shift, integer.at_scale(0).trace(), shift + precision).resize()
    }

    /// The norm to Q_p, in a type with `M` digits.
    pub fn norm<M: Precision<E::Prime>>(&self) -> Qp<E::Prime, M> {
        if !self.is_nonzero() {
            return if self.is_exact_zero() { Ball::ZERO } else { self.blank_image(self.valuation) };
        }
        let unit =
            Qp::<E::Prime, N::Digits>::from_parts(0, self.unit.unit_norm(), Self::powers_of_p(self.relative as i32));
        let constant = Qp::from(E::POLYNOMIAL[0]);
        unit.resize() * if Self::RAMIFICATION % 2 == 0 { constant } else { -constant }.pow(self.valuation)
    }

    fn blank_image<S: TruncatedRing>(&self, precision: i32) -> Ball<S> {
        if self.is_unknown() { Ball::UNKNOWN } else { Ball::big_o(precision) }
    }
}
