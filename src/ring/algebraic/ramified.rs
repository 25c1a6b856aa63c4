//! The integers of a totally ramified extension of Q_p.

use core::fmt;
use core::ops::{Add, Div};

use rand_core::Rng;
use typenum::{Quot, Sum, Unsigned};

use super::Algebraic;
use crate::kernel::{MatMut, MatRef};
use crate::ring::macros::ring_operators;
use crate::ring::prime::Prime;
use crate::ring::residue::Fp;
use crate::ring::sizes::{Coefficients, Precision, Terms};
use crate::ring::slices::QuotientRing;
use crate::ring::zp::Zp;
use crate::ring::{Integers, TruncatedRing, Uniformizer, lift_inverse};

/// An Eisenstein polynomial, as a type. Declare one with [`eisenstein!`](crate::eisenstein).
pub trait Eisenstein: Send + Sync + 'static {
    /// The prime.
    type Prime: Prime;
    /// The coefficients, from the constant one up to the leading 1.
    const POLYNOMIAL: &'static [i64];

    #[doc(hidden)]
    type Degree: Terms;
}

/// Declares an Eisenstein polynomial: monic, of degree 2 to 32, constant first. Its root is written `pi`.
///
/// ```
/// use cdvr::prelude::*;
///
/// cdvr::eisenstein!(CubeRoot = P3, [-3, 0, 0, 1]);
/// type K = Qpi<CubeRoot, U8>;
/// assert_eq!("3 + pi^-1".parse::<K>()?.to_string(), "pi^-1 + pi^3 + O(pi^7)");
/// assert!(K::uniformizer().norm::<U2>().overlaps(&3.into()));
/// # Ok::<(), cdvr::ParseError>(())
/// ```
///
/// Any other polynomial does not compile:
///
/// ```compile_fail,E0080
/// cdvr::eisenstein!(Square = cdvr::primes::P3, [-9, 0, 1]);
/// ```
#[macro_export]
macro_rules! eisenstein {
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $prime:ty, $coefficients:expr) => {
        $(#[$attribute])*
        #[doc = concat!("The polynomial with the coefficients `", stringify!($coefficients), "`, the constant one first.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name {}

        const _: () = assert!(
            $crate::__private::is_eisenstein(<$prime as $crate::Prime>::VALUE, &$coefficients),
            concat!(stringify!($coefficients), " is not a monic Eisenstein polynomial of degree 2 to 32")
        );

        impl $crate::ring::Eisenstein for $name {
            type Prime = $prime;
            const POLYNOMIAL: &'static [i64] = &$coefficients;
            type Degree = $crate::typenum::U<{ <[i64]>::len(&$coefficients) - 1 }>;
        }
    };
}

/// Whether the polynomial is monic, p divides its other coefficients, and p² does not divide the constant one.
pub const fn is_eisenstein(prime: u64, polynomial: &[i64]) -> bool {
    let [constant, .., 1] = polynomial else { return false };
    let mut power = 0;
    while power + 1 < polynomial.len() && polynomial[power].unsigned_abs().is_multiple_of(prime) {
        power += 1;
    }
    power + 1 == polynomial.len() && matches!(power, 2..=32) && !(constant.unsigned_abs() / prime).is_multiple_of(prime)
}

/// A number of powers of π that fits the extension `E`. It holds for `typenum`'s `U1`, `U2`, ….
pub trait RamifiedPrecision<E: Eisenstein>: Unsigned + Send + Sync {
    /// The digits of a coordinate: one more than N/e.
    #[doc(hidden)]
    type Digits: Precision<E::Prime>;
}

impl<E: Eisenstein, N> RamifiedPrecision<E> for N
where
    N: Unsigned + typenum::NonZero + Send + Sync + Add<E::Degree>,
    Sum<N, E::Degree>: Div<E::Degree>,
    Quot<Sum<N, E::Degree>, E::Degree>: Precision<E::Prime>,
{
    type Digits = Quot<Sum<N, E::Degree>, E::Degree>;
}

/// Z_p\[π\] modulo π^N, for a root π of the polynomial `E`.
///
/// The coordinates hold a few digits more, which mean nothing.
pub struct Ramified<E: Eisenstein, N: RamifiedPrecision<E>>(
    <E::Degree as Terms>::Coefficients<Zp<E::Prime, N::Digits>>,
);

impl<E: Eisenstein, N: RamifiedPrecision<E>> Clone for Ramified<E, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> Copy for Ramified<E, N> {}

impl<E: Eisenstein, N: RamifiedPrecision<E>> PartialEq for Ramified<E, N> {
    fn eq(&self, other: &Self) -> bool {
        (*self - *other).valuation() == N::U32
    }
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> Eq for Ramified<E, N> {}

impl<E: Eisenstein, N: RamifiedPrecision<E>> fmt::Debug for Ramified<E, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> fmt::Display for Ramified<E, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::ring::notation::write_series(f, self)
    }
}

ring_operators! {
    [E: Eisenstein, N: RamifiedPrecision<E>] Ramified<E, N>, |left, right|
    add: Self::from_fn(|index| left.coordinates()[index] + right.coordinates()[index]),
    sub: Self::from_fn(|index| left.coordinates()[index] - right.coordinates()[index]),
    mul: left.product(&right),
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> Algebraic for Ramified<E, N> {
    type Base = Zp<E::Prime, N::Digits>;

    #[inline(always)]
    fn coordinates(&self) -> &[Self::Base] {
        self.0.as_ref()
    }

    #[inline(always)]
    fn coordinates_mut(&mut self) -> &mut [Self::Base] {
        self.0.as_mut()
    }

    #[inline(always)]
    fn coefficient(power: usize) -> Self::Base {
        let size = Zp::from_u64(E::POLYNOMIAL[power].unsigned_abs());
        if E::POLYNOMIAL[power] < 0 { -size } else { size }
    }
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> Ramified<E, N> {
    const DEGREE: usize = E::POLYNOMIAL.len() - 1;

    /// The quotients by π, π², …, each after the digit before it was taken away, and those digits.
    fn expansion(&self) -> impl Iterator<Item = (Fp<E::Prime>, Self)> {
        let cofactor =
            Zp::<E::Prime, N::Digits>::from_u64(E::POLYNOMIAL[0].unsigned_abs() / E::Prime::VALUE).invert_unit();
        let (cofactor, mut rest) = (if E::POLYNOMIAL[0] < 0 { -cofactor } else { cofactor }, *self);
        let ring = Self::quotient();
        core::iter::repeat_with(move || {
            let digit = rest.coordinates()[0].digit(0);
            let multiple = (rest.coordinates()[0] - Zp::from_residue(digit)).shift_down(1) * cofactor;
            ring.strip_digit(rest.coordinates_mut(), &[multiple], &[-multiple]);
            (digit, rest)
        })
    }
}

impl<E: Eisenstein, N: RamifiedPrecision<E>> TruncatedRing for Ramified<E, N> {
    type Residue = Fp<E::Prime>;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = Uniformizer::Eisenstein {
        prime: E::Prime::VALUE,
        coefficients: E::POLYNOMIAL.split_at(Self::DEGREE).0,
        multiples_of_a: &[],
    };
    const HAS_WORKING_RINGS: bool = true;
    const INTEGERS: Option<Integers<Self>> = Some(Self::COORDINATES);
    const ZERO: Self = Self(Coefficients::ZERO);
    const ONE: Self = Self(Coefficients::ONE);

    fn from_u64(value: u64) -> Self {
        Self::from_base(Zp::from_u64(value))
    }

    fn from_residue(residue: Self::Residue) -> Self {
        Self::from_u64(residue.value())
    }

    fn digit(&self, place: u32) -> Self::Residue {
        let higher = (place > 0).then(|| self.expansion().nth(place as usize)).flatten();
        higher.map_or_else(|| self.coordinates()[0].digit(0), |(digit, _)| digit)
    }

    fn valuation(&self) -> u32 {
        Self::quotient().order(self.coordinates(), true).min(N::U32)
    }

    fn shift_up(&self, places: u32) -> Self {
        if places >= N::U32 { Self::ZERO } else { (0..places).fold(*self, |value, _| value.times_generator()) }
    }

    fn shift_down(&self, places: u32) -> Self {
        match places {
            0 => *self,
            _ => self.expansion().take(places.min(N::U32) as usize).last().map_or(*self, |(_, rest)| rest),
        }
    }

    fn truncate(&self, digits: u32) -> Self {
        if digits >= N::U32 { *self } else { *self - self.shift_down(digits).shift_up(digits) }
    }

    fn invert_unit(&self) -> Self {
        lift_inverse(*self, Self::from_base(self.coordinates()[0].invert_unit()), 1)
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_fn(|_| Zp::random(rng))
    }

    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        Self::subtract_product(target, factors, rows);
    }
}
