//! Primes from 2^64 to 2^1024 as types, and their rings.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Add, Mul, Shr};

use crypto_bigint::modular::{FixedMontyForm, FixedMontyParams};
use crypto_bigint::{U64, U1024, Uint};
use rand_core::Rng;
use typenum::{NonZero, Prod, Shright, Sum, U6, U63, Unsigned};

use super::macros::{derived_operators, plain_value, ring_operators};
use super::residue::sealed::Residue;
use super::sizes::WordCount;
use super::zp::{HasTables, Modulo, PrimeWords, Tables, write_decimal};
use super::{Integers, ResidueField, TruncatedRing, Uniformizer, invert_by_residue};
use crate::kernel::{self, Constant, Limbs, MatMut, MatRef, Modulus, portable, stored_as_words};
use crate::word::from_u64_words;

/// A prime from 2^64 to 2^1024, as a type. Declare one with [`large_prime!`](crate::large_prime).
pub trait LargePrime: Sized + Send + Sync + 'static {
    /// The 64-bit words of the prime, the lowest first.
    const WORDS: &'static [u64];
    #[doc(hidden)]
    type Bits: Unsigned;
    /// The number 1, as a precision for this prime.
    #[doc(hidden)]
    type One: LargePrecision<Self>;
}

/// Declares a prime from 2^64 to 2^1024 as a type, from its decimal digits.
///
/// ```
/// use cdvr::LargeQp;
/// use cdvr::prelude::*;
///
/// cdvr::large_prime!(M89 = "618970019642690137449562111");
/// let root = LargeQp::<M89, U3>::from(2).sqrt()?;
/// assert!((root * root).overlaps(&2.into()) && root.relative_precision() == 3);
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// A number that fails Miller and Rabin's test to the base 3 does not compile. That catches a slip, and is no proof.
///
/// ```compile_fail,E0080
/// cdvr::large_prime!(M67 = "147573952589676412927");
/// ```
#[macro_export]
macro_rules! large_prime {
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $digits:literal) => {
        $(#[$attribute])*
        #[doc = concat!("The prime ", $digits, ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name {}

        #[allow(long_running_const_eval)]
        const _: () = {
            const PARSED: ([u64; 16], usize) = $crate::__private::parse_decimal($digits).expect("a large prime has decimal digits, and at most 1024 bits");
            const BITS: usize = 64 * PARSED.1 - PARSED.0[PARSED.1 - 1].leading_zeros() as usize;
            const LIMBS: usize = 64 * PARSED.1 / $crate::crypto_bigint::Word::BITS as usize;
            assert!(BITS > 64, "declare a prime below 2^64 with `prime!`");
            assert!($crate::__private::passes_miller_rabin::<LIMBS>(&PARSED.0, 3), concat!($digits, " is not a prime"));

            impl $crate::ring::LargePrime for $name {
                const WORDS: &'static [u64] = PARSED.0.split_at(PARSED.1).0;
                type Bits = $crate::typenum::U<BITS>;
                type One = $crate::typenum::U1;
            }
        };
    };
}

/// The words of a decimal number of at most 1024 bits, and how many of them it uses.
pub const fn parse_decimal(digits: &str) -> Option<([u64; 16], usize)> {
    let (mut words, mut used, mut rest) = ([0; 16], 1, digits.as_bytes());
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        let (mut carry, mut index) = ((*digit - b'0') as u128, 0);
        while index < used || carry > 0 {
            if index == words.len() {
                return None;
            }
            carry += 10 * words[index] as u128;
            (words[index], carry, index) = (carry as u64, carry >> 64, index + 1);
        }
        (used, rest) = (index, after);
    }
    if rest.is_empty() { Some((words, used)) } else { None }
}

/// Whether a number is a strong probable prime to one base.
pub const fn passes_miller_rabin<const LIMBS: usize>(words: &[u64], base: u64) -> bool {
    let number = from_u64_words::<LIMBS>(words);
    let Some(odd) = number.to_odd().into_option_copied() else { return false };
    let (parameters, even) = (FixedMontyParams::new_vartime(odd), number.wrapping_sub(&Uint::ONE));
    let mut squarings = even.trailing_zeros_vartime();
    let mut power =
        FixedMontyForm::new(&U64::from_u64(base).resize(), &parameters).pow_vartime(&even.shr_vartime(squarings));
    if power.retrieve().cmp_vartime(&Uint::ONE).is_eq() {
        return true;
    }
    while squarings > 0 && power.retrieve().cmp_vartime(&even).is_ne() {
        (power, squarings) = (power.square(), squarings - 1);
    }
    squarings > 0
}

/// A number of digits that fits the large prime `P`: at least 1, and at most 4608 bits' worth.
pub trait LargePrecision<P: LargePrime>: Unsigned + Send + Sync {
    #[doc(hidden)]
    type Limbs: Limbs;
    #[doc(hidden)]
    const TABLES: &'static Tables<Self::Limbs>;
}

pub struct Large<P>(PhantomData<P>);

impl<P: LargePrime> PrimeWords for Large<P> {
    const WORDS: &'static [u64] = P::WORDS;
}

/// The 64-bit words in p^N, rounded up.
type Words<P, N> = Shright<Sum<Prod<N, <P as LargePrime>::Bits>, U63>, U6>;

impl<P: LargePrime, N> LargePrecision<P> for N
where
    N: Unsigned + NonZero + Send + Sync + Mul<P::Bits>,
    Prod<N, P::Bits>: Add<U63>,
    Sum<Prod<N, P::Bits>, U63>: Shr<U6>,
    Words<P, N>: WordCount,
    <Words<P, N> as WordCount>::Limbs: HasTables<Large<P>, N>,
{
    type Limbs = <Words<P, N> as WordCount>::Limbs;
    const TABLES: &'static Tables<Self::Limbs> = <Self::Limbs as HasTables<Large<P>, N>>::TABLES;
}

/// An integer modulo p^N for a large prime: the ring under [`LargeQp`](crate::LargeQp).
#[repr(transparent)]
pub struct LargeZp<P: LargePrime, N: LargePrecision<P>>(N::Limbs, PhantomData<P>);

plain_value!([P: LargePrime, N: LargePrecision<P>] LargeZp<P, N>: 0);
derived_operators!([P: LargePrime, N: LargePrecision<P>] LargeZp<P, N>);
stored_as_words!([P: LargePrime, N: LargePrecision<P>] LargeZp<P, N>, N::Limbs, PhantomData);
ring_operators! {
    [P: LargePrime, N: LargePrecision<P>] LargeZp<P, N>, |left, right|
    add: Self::wrap(portable::add(&left.0, &right.0, Self::MODULUS)),
    sub: Self::wrap(portable::subtract(&left.0, &right.0, Self::MODULUS)),
    mul: Self::wrap(kernel::multiply::<Self>(&left.0, &right.0)),
}

impl<P: LargePrime, N: LargePrecision<P>> LargeZp<P, N> {
    const fn wrap(form: N::Limbs) -> Self {
        Self(form, PhantomData)
    }
}

impl<P: LargePrime, N: LargePrecision<P>> Constant for LargeZp<P, N> {
    const MODULUS: &'static Modulus<N::Limbs> = &N::TABLES.modulus;
}

impl<P: LargePrime, N: LargePrecision<P>> fmt::Display for LargeZp<P, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, N::TABLES.integer(&self.0))
    }
}

impl<P: LargePrime, N: LargePrecision<P>, const LIMBS: usize> From<Uint<LIMBS>> for LargeZp<P, N> {
    fn from(integer: Uint<LIMBS>) -> Self {
        Self::wrap(N::TABLES.form_of_words(integer.as_words()))
    }
}

impl<P: LargePrime, N: LargePrecision<P>> TruncatedRing for LargeZp<P, N> {
    type Residue = LargeFp<P>;

    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = Uniformizer::LargePrime(P::WORDS);
    const ZERO: Self = Self::wrap(Limbs::ZERO);
    const ONE: Self = Self::wrap(N::TABLES.one);
    const HAS_WORKING_RINGS: bool = true;
    const INTEGERS: Option<Integers<Self>> = Some(Integers {
        read: |class, visit| visit(N::TABLES.integer(&class.0).words()),
        write: |words| Self::wrap(N::TABLES.form_of_words(words)),
    });

    fn from_u64(value: u64) -> Self {
        U64::from_u64(value).into()
    }

    fn from_residue(residue: LargeFp<P>) -> Self {
        residue.value().into()
    }

    fn digit(&self, place: u32) -> LargeFp<P> {
        LargeFp(U1024::from_low_words(N::TABLES.digit(&self.0, place).words()).into())
    }

    fn valuation(&self) -> u32 {
        N::TABLES.valuation(&self.0)
    }

    fn shift_up(&self, places: u32) -> Self {
        Self::wrap(N::TABLES.shift_up(&self.0, places))
    }

    fn shift_down(&self, places: u32) -> Self {
        Self::wrap(N::TABLES.shift_down(&self.0, places))
    }

    fn truncate(&self, digits: u32) -> Self {
        Self::wrap(N::TABLES.truncate(&self.0, digits))
    }

    fn invert_unit(&self) -> Self {
        invert_by_residue(*self)
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::wrap(N::TABLES.random(rng))
    }

    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        assert!(rows.len() == factors.columns() && target.rows() == factors.rows(), "the shapes do not match");
        kernel::sub_product(Self::MODULUS, target, factors, rows);
    }
}

/// An integer modulo a large prime: a digit of a [`LargeQp`](crate::LargeQp).
pub struct LargeFp<P: LargePrime>(LargeZp<P, P::One>);

impl<P: LargePrime> LargeFp<P> {
    const TABLES: &'static Tables<<P::One as LargePrecision<P>>::Limbs> = <P::One as LargePrecision<P>>::TABLES;

    /// The representative from 0 to p − 1.
    pub fn value(self) -> U1024 {
        U1024::from_low_words(Self::TABLES.integer(&self.0.0).words())
    }
}

plain_value!([P: LargePrime] LargeFp<P>: 0);
ring_operators! {
    [P: LargePrime] LargeFp<P>, |left, right|
    add: Self(left.0 + right.0),
    sub: Self(left.0 - right.0),
    mul: Self(left.0 * right.0),
}

impl<P: LargePrime> fmt::Display for LargeFp<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<P: LargePrime> Residue for LargeFp<P> {
    fn large_characteristic() -> Option<&'static [u64]> {
        Some(P::WORDS)
    }

    fn large_value(&self) -> U1024 {
        self.value()
    }

    fn from_large_value(value: &U1024) -> Self {
        Self((*value).into())
    }
}

impl<P: LargePrime> ResidueField for LargeFp<P> {
    const CHARACTERISTIC: u64 = panic!("the prime does not fit a word: see `LargePrime::WORDS`");
    const DEGREE: u32 = 1;
    const ZERO: Self = Self(TruncatedRing::ZERO);
    const ONE: Self = Self(TruncatedRing::ONE);
    const GENERATOR: Self = Self::ONE;

    fn characteristic() -> u64 {
        u64::MAX
    }

    fn from_u64(value: u64) -> Self {
        Self(TruncatedRing::from_u64(value))
    }

    fn inverse(&self) -> Option<Self> {
        let (inverse, exists) = Self::TABLES.integer(&self.0.0).invert(&Self::TABLES.modulus);
        bool::from(exists).then(|| Self(LargeZp::wrap(Self::TABLES.form(&inverse))))
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self(TruncatedRing::random(rng))
    }
}
