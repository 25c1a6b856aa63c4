//! The maps between Q_p and its extensions.

use num_traits::Pow;

use super::{Ball, Bounds, CdvrElement, Qp, Qpi, Qq};
use crate::error::Error;
use crate::ring::algebraic::Algebraic;
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::ring::{Eisenstein, Liftable, Ramified, RamifiedPrecision, TruncatedRing, Unramified};

impl<R: TruncatedRing> Ball<R> {
    /// The image under a map that is linear over Z_p and takes integers to integers.
    pub(super) fn linear_image<S: TruncatedRing>(&self, map: impl Fn(&R) -> S) -> Ball<S> {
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

    /// The product with a number of Q_p. It is no operator, so that `x.resize() * y` needs no annotation.
    #[must_use]
    pub fn times(&self, factor: Qp<F::Prime, N>) -> Self {
        *self * Self::embed(factor)
    }

    /// The coordinates over Q_p, on 1, a, a², ….
    pub fn coordinates(&self) -> impl ExactSizeIterator<Item = Qp<F::Prime, N>> + use<F, N> {
        let number = *self;
        (0..F::DEGREE as usize).map(move |index| number.linear_image(|unit| unit.coordinates()[index]))
    }

    /// The image under the automorphism that is x ↦ xᵖ on the residues. For many numbers,
    /// [`Frobenius`](crate::Frobenius) is far quicker.
    #[must_use]
    pub fn frobenius(&self) -> Self {
        let image = Unramified::conjugate_generator();
        self.linear_image(|unit| unit.at(image))
    }

    /// The sum of the conjugates.
    pub fn trace(&self) -> Qp<F::Prime, N> {
        self.linear_image(Algebraic::trace)
    }

    /// The product of the conjugates.
    pub fn norm(&self) -> Qp<F::Prime, N> {
        if self.is_exact_zero() {
            return Qp::ZERO;
        }
        let valuation = self.valuation.saturating_mul(F::DEGREE as i32);
        if !self.is_nonzero() {
            return Qp::big_o(valuation);
        }
        Qp::from_parts(0, self.unit.unit_norm::<F::Degree>(), self.relative as i32).shifted(valuation)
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

    /// The product with a number of Q_p.
    #[must_use]
    pub fn times<M: Precision<E::Prime>>(&self, factor: Qp<E::Prime, M>) -> Self {
        *self * Self::embed(factor)
    }

    /// The coordinates over Q_p, on 1, π, π², …, in a type with `M` digits.
    pub fn coordinates<M: Precision<E::Prime>>(&self) -> impl ExactSizeIterator<Item = Qp<E::Prime, M>> + use<E, N, M> {
        let number = *self;
        (0..Self::RAMIFICATION)
            .map(move |power| number.linear_form(power, |integer| integer.coordinates()[power as usize]))
    }

    /// The image under a map that is linear over Z_p, and takes O(π^(k·e + `slack` − e + 1)) into O(p^k).
    fn linear_form<M: Precision<E::Prime>>(
        &self,
        slack: i32,
        map: impl Fn(&Ramified<E, N>) -> Zp<E::Prime, N::Digits>,
    ) -> Qp<E::Prime, M> {
        if !self.is_nonzero() {
            return if self.is_exact_zero() {
                Ball::ZERO
            } else {
                self.blank_image(Self::powers_of_p(self.valuation - slack))
            };
        }
        let shift = self.valuation.div_euclid(Self::RAMIFICATION);
        let integer = *self * Self::from(E::Prime::VALUE).pow(-shift);
        let precision = Self::powers_of_p(integer.ceiling().min(N::I32) - slack);
        Qp::<E::Prime, N::Digits>::from_parts(shift, map(&integer.at_scale(0)), shift + precision).resize()
    }

    /// The trace to Q_p, in a type with `M` digits.
    pub fn trace<M: Precision<E::Prime>>(&self) -> Qp<E::Prime, M> {
        self.linear_form(0, Algebraic::trace)
    }

    /// The norm to Q_p, in a type with `M` digits.
    pub fn norm<M: Precision<E::Prime>>(&self) -> Qp<E::Prime, M> {
        if !self.is_nonzero() {
            return if self.is_exact_zero() { Ball::ZERO } else { self.blank_image(self.valuation) };
        }
        let unit = Qp::<E::Prime, N::Digits>::from_parts(
            0,
            self.unit.unit_norm::<E::Degree>(),
            Self::powers_of_p(self.relative as i32),
        );
        let constant = Qp::from(E::POLYNOMIAL[0]);
        unit.resize() * if Self::RAMIFICATION % 2 == 0 { constant } else { -constant }.pow(self.valuation)
    }

    fn blank_image<S: TruncatedRing>(&self, precision: i32) -> Ball<S> {
        if self.is_unknown() { Ball::UNKNOWN } else { Ball::big_o(precision) }
    }
}

/// The conversions to and from Q_p.
macro_rules! over_base {
    ([$($generics:tt)*] $field:ty, $base:ty) => {
        impl<$($generics)*> From<$base> for $field {
            fn from(number: $base) -> Self {
                Self::embed(number)
            }
        }

        impl<$($generics)*> TryFrom<$field> for $base {
            type Error = Error;

            /// The first coordinate, which holds the points of the ball that lie in Q_p. It fails with
            /// [`Error::OutOfDomain`] if there are none.
            fn try_from(number: $field) -> Result<Self, Error> {
                let mut coordinates = number.coordinates();
                let first = coordinates.next();
                first.filter(|_| !coordinates.any(|coordinate: Self| coordinate.is_nonzero())).ok_or(Error::OutOfDomain)
            }
        }
    };
}

over_base!([F: Liftable, N: Precision<F::Prime>] Qq<F, N>, Qp<F::Prime, N>);
over_base!([E: Eisenstein, N: RamifiedPrecision<E>, M: Precision<E::Prime>] Qpi<E, N>, Qp<E::Prime, M>);
