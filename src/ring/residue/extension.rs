//! The finite fields that are not prime.

use core::fmt;

use rand_core::Rng;

use super::sealed::{Accumulate, Form, Residue};
use super::{FiniteField, Fp, ResidueField};
use crate::ring::macros::{plain_value, ring_operators};
use crate::ring::notation::write_in_generator;
use crate::ring::power;
use crate::ring::prime::Prime;
use crate::ring::sizes::{Coefficients, Terms};

/// A defining polynomial, as a type. Declare one with [`finite_field!`](crate::finite_field).
pub trait Extension: Send + Sync + 'static {
    /// The characteristic.
    type Prime: Prime;
    /// The coefficients, from the constant one up to the leading 1.
    const POLYNOMIAL: &'static [u64];

    #[doc(hidden)]
    type Degree: Terms;
    #[doc(hidden)]
    const GENERATOR: <Self::Degree as Terms>::Coefficients<Fp<Self::Prime>>;
}

/// Declares the polynomial that defines a finite field: monic, of degree 2 to 32, constant first.
///
/// ```
/// use cdvr::prelude::*;
/// use cdvr::ring::Fq;
///
/// cdvr::finite_field!(Gaussian = P7, [1, 0, 1]); // a² + 1
/// type K = Fqt<Fq<Gaussian>, U4>;
/// assert_eq!("(a + t)^2".parse::<K>()?.to_string(), "6 + 2*a*t + t^2 + O(t^4)");
/// # Ok::<(), cdvr::ParseError>(())
/// ```
///
/// A reducible polynomial does not compile:
///
/// ```compile_fail,E0080
/// cdvr::finite_field!(Split = cdvr::primes::P5, [1, 0, 1]);
/// ```
#[macro_export]
macro_rules! finite_field {
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $prime:ty, $coefficients:expr) => {
        $(#[$attribute])*
        #[doc = concat!("The polynomial with the coefficients `", stringify!($coefficients), "`, the constant one first.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name {}

        #[allow(long_running_const_eval)]
        const _: () = assert!(
            $crate::__private::is_irreducible(<$prime as $crate::Prime>::VALUE, &$coefficients),
            concat!("the polynomial ", stringify!($coefficients), " is reducible")
        );

        impl $crate::ring::Extension for $name {
            type Prime = $prime;
            const POLYNOMIAL: &'static [u64] = &$coefficients;
            type Degree = $crate::typenum::U<{ <[u64]>::len(&$coefficients) - 1 }>;
            const GENERATOR: [$crate::ring::Fp<$prime>; <[u64]>::len(&$coefficients) - 1] = {
                let mut generator = [$crate::ring::ResidueField::ZERO; <[u64]>::len(&$coefficients) - 1];
                generator[1] = $crate::ring::ResidueField::ONE;
                generator
            };
        }
    };
}

/// Ready-made finite fields, on Conway polynomials, as in Sage and Magma.
pub mod fields {
    use crate::ring::prime::primes::{P2, P3, P5, P7};

    macro_rules! conway {
        ($($field:ident $polynomial:ident = $prime:ty, $coefficients:expr;)*) => {$(
            finite_field!(pub $polynomial = $prime, $coefficients);
            #[doc = concat!("The field defined by [`", stringify!($polynomial), "`].")]
            pub type $field = super::Fq<$polynomial>;
        )*};
    }

    conway! {
        F4 Conway4 = P2, [1, 1, 1];
        F8 Conway8 = P2, [1, 1, 0, 1];
        F9 Conway9 = P3, [2, 2, 1];
        F16 Conway16 = P2, [1, 1, 0, 0, 1];
        F25 Conway25 = P5, [2, 4, 1];
        F27 Conway27 = P3, [1, 2, 0, 1];
        F49 Conway49 = P7, [3, 6, 1];
        F256 Conway256 = P2, [1, 0, 1, 1, 1, 0, 0, 0, 1];
    }
}

type Base<E> = Fp<<E as Extension>::Prime>;
type Sums<E> = <<E as Extension>::Degree as Terms>::Array<<Base<E> as Accumulate>::Sum>;

/// An element of the finite field that `E` defines, written as a polynomial in `a`.
pub struct Fq<E: Extension>(<E::Degree as Terms>::Coefficients<Base<E>>);

impl<E: Extension> Fq<E> {
    /// The coefficients of 1, a, a², ….
    #[inline(always)]
    pub fn coefficients(&self) -> &[Fp<E::Prime>] {
        self.0.as_ref()
    }

    #[inline(always)]
    pub(crate) fn from_fn(mut coefficient: impl FnMut(usize) -> Base<E>) -> Self {
        let mut element = Self::ZERO;
        element.0.as_mut().iter_mut().enumerate().for_each(|(index, slot)| *slot = coefficient(index));
        element
    }

    #[inline(always)]
    fn times_generator(&self) -> Self {
        let (old, top) = (self.coefficients(), self.coefficients()[Self::DEGREE as usize - 1]);
        Self::from_fn(
            |index| if index == 0 { Fp::ZERO } else { old[index - 1] } - top * Fp::from_u64(E::POLYNOMIAL[index]),
        )
    }
}

plain_value!([E: Extension] Fq<E>: 0);
ring_operators! {
    [E: Extension] Fq<E>, |left, right|
    add: Self::from_fn(|index| left.coefficients()[index] + right.coefficients()[index]),
    sub: Self::from_fn(|index| left.coefficients()[index] - right.coefficients()[index]),
    mul: {
        let mut sum = Self::empty();
        Self::accumulate(&mut sum, left, right);
        Self::reduce(sum)
    },
}

impl<E: Extension> fmt::Display for Fq<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients().iter().enumerate().rev().filter(|term| *term.1 != Fp::ZERO);
        write_in_generator(f, terms.map(|(exponent, coordinate)| (exponent, coordinate, *coordinate == Fp::ONE)))
    }
}

impl<E: Extension> Residue for Fq<E> {
    fn polynomial() -> &'static [u64] {
        &E::POLYNOMIAL[..E::POLYNOMIAL.len() - 1]
    }

    fn coordinate_value(&self, index: usize) -> u64 {
        self.coefficients()[index].value()
    }

    fn form(&self) -> Form {
        if self.coefficients().iter().filter(|&&digit| digit != Fp::ZERO).count() > 1 { Form::Sum } else { Form::Plain }
    }
}

impl<E: Extension> ResidueField for Fq<E> {
    const CHARACTERISTIC: u64 = E::Prime::VALUE;
    const DEGREE: u32 = E::POLYNOMIAL.len() as u32 - 1;
    const ZERO: Self = Self(Coefficients::ZERO);
    const ONE: Self = Self(Coefficients::ONE);
    const GENERATOR: Self = Self(E::GENERATOR);

    fn from_u64(value: u64) -> Self {
        Self::from_fn(|index| Fp::from_u64(if index == 0 { value } else { 0 }))
    }

    /// The product of the other conjugates, divided by the norm.
    fn inverse(&self) -> Option<Self> {
        let (mut conjugate, mut others) = (*self, Self::ONE);
        for _ in 1..Self::DEGREE {
            conjugate = power(conjugate, Self::CHARACTERISTIC, Self::ONE, |&left, &right| left * right);
            others = others * conjugate;
        }
        let scale = (others * *self).coefficients()[0].inverse()?;
        Some(Self::from_fn(|index| others.coefficients()[index] * scale))
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_fn(|_| Fp::random(rng))
    }
}

impl<E: Extension> Accumulate for Fq<E> {
    /// The product as a polynomial in `a`, in two halves.
    type Sum = [Sums<E>; 2];
    const CAPACITY: usize = Base::<E>::CAPACITY / Self::DEGREE as usize;

    #[inline(always)]
    fn empty() -> Self::Sum {
        [E::Degree::filled(Base::<E>::empty()); 2]
    }

    #[inline(always)]
    fn accumulate(sum: &mut Self::Sum, left: Self, right: Self) {
        let degree = Self::DEGREE as usize;
        for (i, &first) in left.coefficients().iter().enumerate() {
            for (j, &second) in right.coefficients().iter().enumerate() {
                Fp::accumulate(&mut sum[(i + j) / degree].as_mut()[(i + j) % degree], first, second);
            }
        }
    }

    #[inline]
    fn reduce(sum: Self::Sum) -> Self {
        let [low, high] = sum.map(|half| Self::from_fn(|index| Fp::reduce(half.as_ref()[index])));
        (0..Self::DEGREE).fold(high, |high, _| high.times_generator()) + low
    }
}

impl<E: Extension> FiniteField for Fq<E> {}
