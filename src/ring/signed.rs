//! Signed integers of fixed width, whose products cost only the words in use.

use core::ops::{Add, Neg};

use crypto_bigint::{Limb, U128, U512, U2048, U4096, Word};

use crate::kernel::Limbs;
use crate::kernel::portable::{exact_quotient, is_below};
use crate::word::invert_odd;

/// A sign and a magnitude. Zero is not negative. Callers leave room for every result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signed<U> {
    magnitude: U,
    is_negative: bool,
}

impl<U: Limbs> Signed<U> {
    pub(crate) const ZERO: Self = Self::from_magnitude(U::ZERO);
    pub(crate) const ONE: Self = Self::from_magnitude(U::ONE);

    pub(crate) const fn from_magnitude(magnitude: U) -> Self {
        Self { magnitude, is_negative: false }
    }

    pub(crate) fn new(magnitude: U, is_negative: bool) -> Self {
        Self { magnitude, is_negative: is_negative && magnitude.words().iter().any(|&word| word != 0) }
    }

    pub(crate) fn magnitude(&self) -> &U {
        &self.magnitude
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.magnitude.words().iter().all(|&word| word == 0)
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.is_negative
    }

    pub(crate) fn abs(&self) -> Self {
        Self::from_magnitude(self.magnitude)
    }

    pub(crate) fn with_sign_of(&self, other: &Self) -> Self {
        Self::new(self.magnitude, other.is_negative)
    }

    pub(crate) fn used_words(&self) -> &[Word] {
        &self.magnitude.words()[..self.magnitude.bits_vartime().div_ceil(Word::BITS) as usize]
    }

    /// The same integer in another width, if it fits.
    pub(crate) fn narrow<V: Limbs>(&self) -> Option<Signed<V>> {
        (self.used_words().len() <= V::WORDS).then(|| self.widen())
    }

    pub(crate) fn widen<V: Limbs>(&self) -> Signed<V> {
        Signed { magnitude: V::from_low_words(self.magnitude.words()), is_negative: self.is_negative }
    }

    /// The product, in a type at least twice as wide.
    pub(crate) fn times<V: Limbs>(&self, other: &Self) -> Signed<V> {
        let mut product = V::ZERO;
        add_product(product.words_mut(), self.used_words(), other.used_words());
        Signed::new(product, self.is_negative != other.is_negative)
    }

    /// The quotient by a divisor that is not zero, unless that leaves a remainder.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let twos = divisor.magnitude.trailing_zeros_vartime();
        if self.is_zero() || self.magnitude.trailing_zeros_vartime() < twos {
            return self.is_zero().then_some(*self);
        }
        let [dividend, odd] = [self, divisor].map(|integer| Self::from_magnitude(integer.magnitude.shr_vartime(twos)));
        let (mut quotient, inverse) = (U::ZERO, invert_odd(odd.magnitude.low_u64().into()) as Word);
        exact_quotient(quotient.words_mut(), dividend.used_words(), odd.used_words(), inverse)
            .then(|| Self::new(quotient, self.is_negative != divisor.is_negative))
    }

    pub(crate) fn divide(&self, divisor: &Self) -> Self {
        self.exact_quotient(divisor).expect("the divisor is a factor")
    }

    /// The nonnegative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if other.is_zero() {
            return self.abs();
        }
        // One division finishes the usual case, where one operand divides the other.
        let (small, large) = if is_below(&self.magnitude, &other.magnitude) {
            (self.magnitude, other.magnitude)
        } else {
            (other.magnitude, self.magnitude)
        };
        if small.bits_vartime() == 1 {
            return Self::ONE;
        }
        let rest = large.div_rem_vartime(&small).1;
        Self::from_magnitude(match small.bits_vartime() {
            0 => large,
            _ if rest.bits_vartime() == 0 => small,
            1..=128 => gcd_in::<U, U128>(&small, &rest),
            129..=512 => gcd_in::<U, U512>(&small, &rest),
            513..=2048 if U::WORDS > U2048::LIMBS => gcd_in::<U, U2048>(&small, &rest),
            2049..=4096 if U::WORDS > U4096::LIMBS => gcd_in::<U, U4096>(&small, &rest),
            _ => small.gcd_vartime(&rest),
        })
    }
}

/// `sum += left · right`, where the sum has room.
pub(crate) fn add_product(sum: &mut [Word], left: &[Word], right: &[Word]) {
    for (offset, &factor) in left.iter().enumerate() {
        let ((window, above), mut carry) = (sum[offset..].split_at_mut(right.len()), Limb::ZERO);
        for (word, &other) in window.iter_mut().zip(right) {
            (Limb(*word), carry) = Limb(factor).carrying_mul_add(Limb(other), Limb(*word), carry);
        }
        for word in above {
            if carry.0 == 0 {
                break;
            }
            (Limb(*word), carry) = Limb(*word).carrying_add(carry, Limb::ZERO);
        }
    }
}

/// A gcd costs by the width of its type, so small operands move to a small one.
fn gcd_in<U: Limbs, V: Limbs>(left: &U, right: &U) -> U {
    U::from_low_words(V::from_low_words(left.words()).gcd_vartime(&V::from_low_words(right.words())).words())
}

impl<U: Limbs> Add for Signed<U> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_negative == other.is_negative {
            return Self { magnitude: self.magnitude.wrapping_add(&other.magnitude), ..self };
        }
        let (large, small) = if is_below(&self.magnitude, &other.magnitude) { (other, self) } else { (self, other) };
        Self::new(large.magnitude.wrapping_sub(&small.magnitude), large.is_negative)
    }
}

impl<U: Limbs> Neg for Signed<U> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(self.magnitude, !self.is_negative)
    }
}
