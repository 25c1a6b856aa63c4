//! The Frobenius automorphism of an unramified field, prepared for many arguments.

use core::fmt;

use super::Qq;
use crate::ring::algebraic::Algebraic;
use crate::ring::sizes::{Precision, Terms};
use crate::ring::{Liftable, TruncatedRing, Unramified};

/// The matrix of Frobenius on [`Qq`]. An image then costs less than one product, where [`Qq::frobenius`] costs hundreds.
///
/// ```
/// use cdvr::Frobenius;
/// use cdvr::prelude::*;
///
/// let (sigma, a) = (Frobenius::new(), Qq::<F27, U20>::generator());
/// assert_eq!(sigma.apply(a), a.frobenius());
/// assert_eq!(sigma.apply(sigma.apply(sigma.apply(a))), a);
/// ```
pub struct Frobenius<F: Liftable, N: Precision<F::Prime>> {
    /// The images of 1, a, a², ….
    images: <F::Degree as Terms>::Array<Unramified<F, N>>,
}

impl<F: Liftable, N: Precision<F::Prime>> Frobenius<F, N> {
    /// Finds the image of `a`, and its powers.
    pub fn new() -> Self {
        let (image, mut images) = (Unramified::conjugate_generator(), F::Degree::filled(Unramified::ONE));
        let powers = core::iter::successors(Some(Unramified::ONE), |&power| Some(power * image));
        images.as_mut().iter_mut().zip(powers).for_each(|(slot, power)| *slot = power);
        Self { images }
    }

    /// The image of a number, at the same precision.
    pub fn apply(&self, number: Qq<F, N>) -> Qq<F, N> {
        number.linear_image(|unit| {
            let terms = self.images.as_ref().iter().zip(unit.coordinates());
            terms.fold(Unramified::ZERO, |sum, (image, &coordinate)| sum + image.scaled(coordinate))
        })
    }
}

impl<F: Liftable, N: Precision<F::Prime>> Default for Frobenius<F, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: Liftable, N: Precision<F::Prime>> Clone for Frobenius<F, N> {
    fn clone(&self) -> Self {
        Self { images: self.images }
    }
}

impl<F: Liftable, N: Precision<F::Prime>> fmt::Debug for Frobenius<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Frobenius").field(&self.images.as_ref()).finish()
    }
}
