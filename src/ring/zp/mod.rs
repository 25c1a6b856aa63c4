//! The integers modulo p^N.

mod constant_time;
mod convert;
mod head;
mod modulo;
pub(super) mod tables;

use core::marker::PhantomData;

use rand_core::Rng;

use super::macros::{derived_operators, plain_value, ring_operators};

use super::{Fp, Integers, ResidueField, TruncatedRing, Uniformizer, lift_inverse};
use crate::kernel::{self, Constant, Limbs, MatMut, MatRef, Modulus, portable, stored_as_words};
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
pub(crate) use convert::write_decimal;
pub(super) use modulo::Modulo;
pub use tables::{HasTables, PrimeWords, Tables};

/// An integer modulo p^N, in as few 64-bit words as hold it when log₂p is rounded up to a sixteenth.
///
/// `+`, `-`, `*`, [`invert`](Self::invert) and the `subtle` traits take a time that does not depend
/// on the values. `==`, printing and the methods of [`TruncatedRing`] take variable time.
///
/// ```
/// use cdvr::prelude::*;
///
/// type R = Zp<P7, U3>;
/// assert_eq!(R::from(100) * R::from(4), R::from(57));
/// assert_eq!(R::from(2).invert().unwrap().to_string(), "172");
/// assert_eq!(size_of::<Zp<P2, U150>>(), 24);
/// ```
#[repr(transparent)]
pub struct Zp<P: Prime, N: Precision<P>>(N::Limbs, PhantomData<P>);

impl<P: Prime, N: Precision<P>> Zp<P, N> {
    /// Zero.
    pub const ZERO: Self = Self::wrap(N::Limbs::ZERO);
    /// One.
    pub const ONE: Self = Self::wrap(N::TABLES.one);

    #[inline(always)]
    const fn wrap(limbs: N::Limbs) -> Self {
        Self(limbs, PhantomData)
    }

    const MODULO: Fixed<P, N> = Fixed(PhantomData);

    /// The representative from 0 to p^N − 1.
    #[inline]
    pub(crate) fn integer(&self) -> N::Limbs {
        Self::MODULO.integer(&self.0)
    }
}

/// Tables that are constants, which fold into the instructions.
struct Fixed<P, N>(PhantomData<(P, N)>);

impl<P: Prime, N: Precision<P>> Modulo for Fixed<P, N> {
    type Limbs = N::Limbs;

    #[inline(always)]
    fn tables(&self) -> &Tables<N::Limbs> {
        N::TABLES
    }

    #[inline(always)]
    fn product(&self, left: &N::Limbs, right: &N::Limbs) -> N::Limbs {
        kernel::multiply::<Zp<P, N>>(left, right)
    }
}

plain_value!([P: Prime, N: Precision<P>] Zp<P, N>: 0);
derived_operators!([P: Prime, N: Precision<P>] Zp<P, N>);
ring_operators! {
    [P: Prime, N: Precision<P>] Zp<P, N>, |left, right|
    add: Self::wrap(portable::add(&left.0, &right.0, Self::MODULUS)),
    sub: Self::wrap(portable::subtract(&left.0, &right.0, Self::MODULUS)),
    mul: Self::wrap(kernel::multiply::<Self>(&left.0, &right.0)),
}

impl<P: Prime, N: Precision<P>> core::hash::Hash for Zp<P, N> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<P: Prime, N: Precision<P>> num_traits::Pow<u32> for Zp<P, N> {
    type Output = Self;

    /// The time depends on the exponent alone.
    fn pow(self, exponent: u32) -> Self {
        super::power(self, exponent.into(), Self::ONE, |left, right| left * right)
    }
}

impl<P: Prime, N: Precision<P>> num_traits::Inv for Zp<P, N> {
    type Output = Option<Self>;

    /// The inverse of a unit, in variable time.
    fn inv(self) -> Option<Self> {
        (self.valuation() == 0).then(|| self.invert_unit())
    }
}

stored_as_words!([P: Prime, N: Precision<P>] Zp<P, N>, N::Limbs, PhantomData);

impl<P: Prime, N: Precision<P>> Constant for Zp<P, N> {
    const MODULUS: &'static Modulus<N::Limbs> = &N::TABLES.modulus;
}

impl<P: Prime, N: Precision<P>> TruncatedRing for Zp<P, N> {
    type Residue = Fp<P>;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = Uniformizer::Prime(P::VALUE);
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
    const HAS_WORKING_RINGS: bool = true;
    const INTEGERS: Option<Integers<Self>> =
        Some(Integers { read: |class, visit| visit(class.integer().words()), write: Self::from_words });

    #[inline]
    fn from_u64(value: u64) -> Self {
        Self::wrap(Self::MODULO.form(&N::Limbs::from_u64(value)))
    }

    fn from_residue(residue: Fp<P>) -> Self {
        TruncatedRing::from_u64(residue.value())
    }

    fn digit(&self, place: u32) -> Fp<P> {
        Fp::from_u64(Self::MODULO.digit(&self.0, place).low_u64())
    }

    #[inline]
    fn valuation(&self) -> u32 {
        Self::MODULO.valuation(&self.0)
    }

    #[inline]
    fn shift_up(&self, places: u32) -> Self {
        if places == 0 { *self } else { Self::wrap(Self::MODULO.shift_up(&self.0, places)) }
    }

    #[inline]
    fn shift_down(&self, places: u32) -> Self {
        if places == 0 { *self } else { Self::wrap(Self::MODULO.shift_down(&self.0, places)) }
    }

    fn truncate(&self, digits: u32) -> Self {
        Self::wrap(Self::MODULO.truncate(&self.0, digits))
    }

    fn invert_unit(&self) -> Self {
        let (start, digits) = Self::MODULO.start_inverse(&self.0);
        lift_inverse(*self, Self::wrap(start), digits)
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::wrap(Self::MODULO.random(rng))
    }

    #[inline(always)]
    fn is_whole_unit(&self) -> bool {
        P::VALUE > 2 && Self::MODULO.count_first_zeros(&self.0, 1) == 0
    }

    #[inline]
    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        assert!(rows.len() == factors.columns() && target.rows() == factors.rows(), "the shapes do not match");
        kernel::sub_product(Self::MODULUS, target, factors, rows);
    }
}
