//! Series over F_2, one bit a coefficient.

use core::fmt;
use core::ops::BitXor;

use rand_core::Rng;

use crate::kernel::{self, Constant, Limbs, MatMut, MatRef, Words};
use crate::ring::macros::{derived_operators, plain_value, ring_operators};
use crate::ring::prime::primes::P2;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::ring::{Fp, TruncatedRing, Uniformizer, lift_inverse, notation};

/// A power series over F_2 modulo t^N, packed in words: the ring under [`F2t`](crate::F2t).
// Its digits lie where those of a 2-adic integer do; only the carries differ.
pub struct BinarySeries<N: Precision<P2>>(Zp<P2, N>);

impl<N: Precision<P2>> BinarySeries<N> {
    #[inline]
    fn from_bits(bits: N::Limbs) -> Self {
        Self(Zp::from_limbs(bits & Zp::<P2, N>::MODULUS.value))
    }

    #[inline]
    fn bits(&self) -> N::Limbs {
        *self.0.limbs()
    }
}

plain_value!([N: Precision<P2>] BinarySeries<N>: 0);
derived_operators!([N: Precision<P2>] BinarySeries<N>);
ring_operators! {
    [N: Precision<P2>] BinarySeries<N>, |left, right|
    add: Self::from_bits(left.bits().bitxor(right.bits())),
    sub: Self::from_bits(left.bits().bitxor(right.bits())),
    mul: Self::from_bits(kernel::carryless_dot(core::iter::once((left.bits(), right.bits())))),
}

impl<N: Precision<P2>> fmt::Display for BinarySeries<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::write_series(f, self)
    }
}

impl<N: Precision<P2>> TruncatedRing for BinarySeries<N> {
    type Residue = Fp<P2>;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = super::VARIABLE;
    const HAS_WORKING_RINGS: bool = true;
    const ZERO: Self = Self(Zp::ZERO);
    const ONE: Self = Self(Zp::ONE);

    fn from_u64(value: u64) -> Self {
        Self::from_bits(N::Limbs::from_u64(value % 2))
    }

    fn from_residue(residue: Fp<P2>) -> Self {
        Self::from_u64(residue.value())
    }

    fn digit(&self, place: u32) -> Fp<P2> {
        self.0.digit(place)
    }

    #[inline]
    fn valuation(&self) -> u32 {
        self.0.valuation()
    }

    #[inline]
    fn shift_up(&self, places: u32) -> Self {
        Self(self.0.shift_up(places))
    }

    #[inline]
    fn shift_down(&self, places: u32) -> Self {
        Self(self.0.shift_down(places))
    }

    fn truncate(&self, digits: u32) -> Self {
        Self(self.0.truncate(digits))
    }

    fn invert_unit(&self) -> Self {
        lift_inverse(*self, Self::ONE, 1)
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self(Zp::random(rng))
    }

    fn sub_product(mut target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        for index in 0..target.rows() {
            for (column, entry) in target.row_mut(index).iter_mut().enumerate() {
                let pairs =
                    factors.row(index).iter().zip(rows).map(|(factor, row)| (factor.bits(), row[column].bits()));
                *entry -= Self::from_bits(kernel::carryless_dot(pairs));
            }
        }
    }
}
