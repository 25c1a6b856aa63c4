//! The integers of an unramified extension of Q_p.

use core::fmt;

use rand_core::Rng;

use super::Algebraic;
use crate::kernel::{MatMut, MatRef};
use crate::ring::macros::{plain_value, ring_operators};
use crate::ring::notation::write_in_generator;
use crate::ring::prime::Prime;
use crate::ring::residue::{Extension, FiniteField, Fp, Fq, fits_word};
use crate::ring::sizes::{Coefficients, Precision, Terms};
use crate::ring::slices::QuotientRing;
use crate::ring::zp::Zp;
use crate::ring::{Integers, TruncatedRing, Uniformizer, invert_by_residue, power};

/// A finite field, [`Fp`] or [`Fq`], as the residues of an [`Unramified`] ring. This trait is sealed.
pub trait Liftable: FiniteField {
    /// The characteristic.
    type Prime: Prime;
    #[doc(hidden)]
    type Degree: Terms;

    #[doc(hidden)]
    fn coordinate(&self, index: usize) -> Fp<Self::Prime>;

    #[doc(hidden)]
    fn from_coordinates(coordinate: impl FnMut(usize) -> Fp<Self::Prime>) -> Self;
}

impl<P: Prime> Liftable for Fp<P> {
    type Prime = P;
    type Degree = typenum::U1;

    fn coordinate(&self, _: usize) -> Self {
        *self
    }

    fn from_coordinates(mut coordinate: impl FnMut(usize) -> Self) -> Self {
        coordinate(0)
    }
}

impl<E: Extension> Liftable for Fq<E> {
    type Prime = E::Prime;
    type Degree = E::Degree;

    fn coordinate(&self, index: usize) -> Fp<E::Prime> {
        self.coefficients()[index]
    }

    fn from_coordinates(coordinate: impl FnMut(usize) -> Fp<E::Prime>) -> Self {
        Self::from_fn(coordinate)
    }
}

/// Z_p\[a\] modulo p^N, where the polynomial of `a` is that of `F` with its coefficients from 0 to p − 1, as in Sage.
pub struct Unramified<F: Liftable, N: Precision<F::Prime>>(<F::Degree as Terms>::Coefficients<Zp<F::Prime, N>>);

plain_value!([F: Liftable, N: Precision<F::Prime>] Unramified<F, N>: 0);
ring_operators! {
    [F: Liftable, N: Precision<F::Prime>] Unramified<F, N>, |left, right|
    add: Self::from_fn(|index| left.coordinates()[index] + right.coordinates()[index]),
    sub: Self::from_fn(|index| left.coordinates()[index] - right.coordinates()[index]),
    mul: left.product(&right),
}

impl<F: Liftable, N: Precision<F::Prime>> Algebraic for Unramified<F, N> {
    type Base = Zp<F::Prime, N>;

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
        Zp::from_u64(F::polynomial().get(power).copied().unwrap_or(0))
    }
}

impl<F: Liftable, N: Precision<F::Prime>> Unramified<F, N> {
    fn evaluate(coefficients: impl DoubleEndedIterator<Item = Zp<F::Prime, N>>, point: Self) -> (Self, Self) {
        coefficients.rev().fold((Self::ZERO, Self::ZERO), |(value, slope), low| {
            (value * point + Self::from_base(low), slope * point + value)
        })
    }

    /// The image of `a` under the automorphism that lifts x ↦ xᵖ: the root of its polynomial that is near aᵖ.
    pub(crate) fn conjugate_generator() -> Self {
        let (mut image, mut inverse) =
            (power(Self::ONE.times_generator(), F::CHARACTERISTIC, Self::ONE, Self::product), None);
        for _ in 0..N::U32.next_power_of_two().ilog2() {
            let (value, slope) = Self::evaluate((0..F::DEGREE as usize).map(Self::coefficient).chain([Zp::ONE]), image);
            // The slope's inverse needs only as many digits as the root has so far.
            let old = inverse.unwrap_or_else(|| Self::from_residue(slope.digit(0).inverse().unwrap_or(F::ZERO)));
            image = image - value * *inverse.insert(old + old * (Self::ONE - old * slope));
        }
        image
    }

    /// The value with `point` in the place of `a`.
    pub(crate) fn at(&self, point: Self) -> Self {
        self.coordinates().iter().rev().fold(Self::ZERO, |high, &low| high * point + Self::from_base(low))
    }
}

impl<F: Liftable, N: Precision<F::Prime>> fmt::Display for Unramified<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::ZERO {
            return f.write_str("0");
        }
        let terms = self.coordinates().iter().enumerate().rev().filter(|term| *term.1 != Zp::ZERO);
        f.write_str("(")?;
        write_in_generator(f, terms.map(|(exponent, coordinate)| (exponent, coordinate, *coordinate == Zp::ONE)))?;
        f.write_str(")")
    }
}

impl<F: Liftable, N: Precision<F::Prime>> TruncatedRing for Unramified<F, N> {
    type Residue = F;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = Uniformizer::Prime(F::Prime::VALUE);
    const HAS_WORKING_RINGS: bool = fits_word::<F>();
    const INTEGERS: Option<Integers<Self>> = Some(Self::COORDINATES);
    const ZERO: Self = Self(Coefficients::ZERO);
    const ONE: Self = Self(Coefficients::ONE);

    fn from_u64(value: u64) -> Self {
        Self::from_base(Zp::from_u64(value))
    }

    fn from_residue(residue: F) -> Self {
        Self::from_fn(|index| Zp::from_residue(residue.coordinate(index)))
    }

    fn digit(&self, place: u32) -> F {
        F::from_coordinates(|index| self.coordinates()[index].digit(place))
    }

    #[inline]
    fn valuation(&self) -> u32 {
        Self::quotient().order(self.coordinates(), false)
    }

    fn shift_up(&self, places: u32) -> Self {
        Self::from_fn(|index| self.coordinates()[index].shift_up(places))
    }

    fn shift_down(&self, places: u32) -> Self {
        Self::from_fn(|index| self.coordinates()[index].shift_down(places))
    }

    fn truncate(&self, digits: u32) -> Self {
        Self::from_fn(|index| self.coordinates()[index].truncate(digits))
    }

    fn invert_unit(&self) -> Self {
        invert_by_residue(*self)
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_fn(|_| Zp::random(rng))
    }

    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        Self::subtract_product(target, factors, rows);
    }
}
