//! Between `Zp` and other integers.

use core::fmt;

use arrayvec::ArrayVec;
use crypto_bigint::{Uint, Word};

use super::{Modulo, Zp};
use crate::kernel::Limbs;
use crate::ring::TruncatedRing;
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;

impl<P: Prime, N: Precision<P>> Zp<P, N> {
    /// The class of the integer with these words, least significant first.
    pub(crate) fn from_words(words: &[Word]) -> Self {
        Self::wrap(Self::MODULO.form_of_words(words))
    }

    /// The representative from 0 to p^N − 1, if it fits the width asked for.
    ///
    /// ```
    /// use cdvr::crypto_bigint::U64 as Word;
    /// use cdvr::prelude::*;
    ///
    /// assert_eq!(Zp::<P7, U3>::from(-1).to_uint(), Some(Word::from(342u32)));
    /// assert_eq!(Zp::<P7, U64>::from(-1).to_uint(), None::<Word>);
    /// ```
    pub fn to_uint<const LIMBS: usize>(&self) -> Option<Uint<LIMBS>> {
        let integer = self.integer();
        (integer.bits_vartime() <= Uint::<LIMBS>::BITS).then(|| Limbs::from_low_words(integer.words()))
    }

    /// The same integer modulo p^M. New digits are zero.
    pub fn resize<M: Precision<P>>(&self) -> Zp<P, M> {
        Zp::from_words(self.integer().words())
    }
}

impl<P: Prime, N: Precision<P>, const LIMBS: usize> From<Uint<LIMBS>> for Zp<P, N> {
    fn from(integer: Uint<LIMBS>) -> Self {
        Self::from_words(integer.as_words())
    }
}

macro_rules! from_primitives {
    ($($type:ty)*) => {$(
        impl<P: Prime, N: Precision<P>> From<$type> for Zp<P, N> {
            fn from(integer: $type) -> Self {
                // The sign is bit 64, which no branch has to look at.
                let wide = i128::from(integer);
                let [low, sign, largest] = [wide as u64, (wide >> 64) as u64 & 1, u64::MAX].map(<Self as TruncatedRing>::from_u64);
                low - sign * largest - sign
            }
        }
    )*};
}

from_primitives!(i32 i64 u32 u64);

impl<P: Prime, N: Precision<P>> num_traits::FromPrimitive for Zp<P, N> {
    fn from_i64(integer: i64) -> Option<Self> {
        Some(integer.into())
    }

    fn from_u64(integer: u64) -> Option<Self> {
        Some(integer.into())
    }

    fn from_f64(number: f64) -> Option<Self> {
        num_traits::ToPrimitive::to_i64(&number).filter(|&integer| integer as f64 == number).map(Self::from)
    }
}

impl<P: Prime, N: Precision<P>> fmt::Display for Zp<P, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, self.integer())
    }
}

pub(crate) fn write_decimal<U: Limbs>(f: &mut fmt::Formatter<'_>, mut integer: U) -> fmt::Result {
    const GROUP: u64 = 10u64.pow(19);
    // 4608 bits, the widest integer stored, make 74 groups.
    let mut groups = ArrayVec::<u64, 74>::new();
    while integer >= U::from_u64(GROUP) {
        let (quotient, remainder) = integer.div_rem_vartime(&U::from_u64(GROUP));
        groups.push(remainder.low_u64());
        integer = quotient;
    }
    write!(f, "{}", integer.low_u64())?;
    groups.iter().rev().try_for_each(|group| write!(f, "{group:019}"))
}
