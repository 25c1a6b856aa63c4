//! What the kernels know of an integer type and of its modulus.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::{BitAnd, BitXor};

use crypto_bigint::{NonZero, Uint, WideWord, Word};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq};

/// A `crypto_bigint::Uint` of any width.
pub trait Limbs:
    Copy
    + Ord
    + Hash
    + Debug
    + Send
    + Sync
    + 'static
    + BitAnd<Output = Self>
    + BitXor<Output = Self>
    + ConditionallySelectable
    + ConstantTimeEq
{
    const WORDS: usize;
    const ZERO: Self;
    const ONE: Self;

    /// One `T` for each word: the way to size a buffer by the width.
    type PerWord<T: Copy>: Copy + AsMut<[T]> + AsRef<[T]>;

    fn per_word<T: Copy>(fill: T) -> Self::PerWord<T>;
    fn words(&self) -> &[Word];
    fn words_mut(&mut self) -> &mut [Word];
    fn from_u64(value: u64) -> Self;
    fn wrapping_add(&self, other: &Self) -> Self;
    fn wrapping_sub(&self, other: &Self) -> Self;
    fn wrapping_mul(&self, other: &Self) -> Self;
    fn shl_vartime(&self, bits: u32) -> Self;
    fn shr_vartime(&self, bits: u32) -> Self;
    fn bits_vartime(&self) -> u32;
    fn trailing_zeros_vartime(&self) -> u32;
    /// Quotient and remainder; a zero divisor leaves all in the remainder.
    fn div_rem_vartime(&self, divisor: &Self) -> (Self, Self);
    fn gcd_vartime(&self, other: &Self) -> Self;
    /// The inverse, and whether there is one, in constant time.
    fn invert(&self, modulus: &Modulus<Self>) -> (Self, Choice);

    #[inline(always)]
    fn low_u64(&self) -> u64 {
        crypto_bigint::U64::from_low_words(self.words()).into()
    }

    /// Writes the value over the first of `words`.
    #[inline]
    fn store(&self, words: &mut [Word]) {
        words[..Self::WORDS].copy_from_slice(self.words());
    }

    /// The low words of `words`, padded with zeros.
    #[inline]
    fn from_low_words(words: &[Word]) -> Self {
        let (mut value, length) = (Self::ZERO, words.len().min(Self::WORDS));
        value.words_mut()[..length].copy_from_slice(&words[..length]);
        value
    }
}

impl<const WORDS: usize> Limbs for Uint<WORDS> {
    const WORDS: usize = WORDS;
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    type PerWord<T: Copy> = [T; WORDS];

    #[inline(always)]
    fn per_word<T: Copy>(fill: T) -> [T; WORDS] {
        [fill; WORDS]
    }

    #[inline(always)]
    fn words(&self) -> &[Word] {
        self.as_words()
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [Word] {
        self.as_mut_words()
    }

    #[inline(always)]
    fn from_u64(value: u64) -> Self {
        Self::from_u64(value)
    }

    #[inline(always)]
    fn wrapping_add(&self, other: &Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn wrapping_sub(&self, other: &Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    fn wrapping_mul(&self, other: &Self) -> Self {
        self.wrapping_mul(other)
    }

    #[inline]
    fn shl_vartime(&self, bits: u32) -> Self {
        self.unbounded_shl_vartime(bits)
    }

    #[inline]
    fn shr_vartime(&self, bits: u32) -> Self {
        if bits >= Word::BITS {
            return self.unbounded_shr_vartime(bits);
        }
        // A shift within a word, as after most cancellations, stays in registers.
        let word = |index: usize| WideWord::from(self.as_words().get(index).copied().unwrap_or(0));
        Self::from_words(core::array::from_fn(|index| ((word(index + 1) << Word::BITS | word(index)) >> bits) as Word))
    }

    #[inline]
    fn bits_vartime(&self) -> u32 {
        self.bit_width_vartime()
    }

    #[inline]
    fn trailing_zeros_vartime(&self) -> u32 {
        if self.as_words()[0] != 0 { self.as_words()[0].trailing_zeros() } else { self.trailing_zeros_vartime() }
    }

    fn div_rem_vartime(&self, divisor: &Self) -> (Self, Self) {
        divisor.as_nz_vartime().map_or((Self::ZERO, *self), |divisor: &NonZero<Self>| self.div_rem_vartime(divisor))
    }

    fn gcd_vartime(&self, other: &Self) -> Self {
        self.gcd_vartime(other)
    }

    fn invert(&self, modulus: &Modulus<Self>) -> (Self, Choice) {
        let inverse = match modulus.value.to_odd().into_option() {
            Some(odd) if !modulus.is_binary => self.invert_odd_mod(&odd),
            _ => self.invert_mod2k(modulus.bits),
        };
        (inverse.unwrap_or(Self::ZERO), inverse.is_some().into())
    }
}

/// A power of a prime. Values modulo an odd one are in Montgomery form, with R = 2^width.
#[derive(Clone, Debug)]
pub struct Modulus<U> {
    /// An odd modulus, or the mask of a power of two.
    pub(crate) value: U,
    /// The length of `value`.
    pub(crate) bits: u32,
    pub(crate) is_binary: bool,
    /// −1/`value` modulo 2^64.
    pub(crate) negated_inverse: u64,
}

/// A value that is its words and nothing else.
///
/// # Safety
/// The type has the layout of its `Limbs`, and any words make a valid value.
pub unsafe trait Words: Copy {
    type Limbs: Limbs;

    fn limbs(&self) -> &Self::Limbs;
    fn from_limbs(limbs: Self::Limbs) -> Self;
}

/// Implements [`Words`] for a tuple struct whose first field is its limbs, and whose others are markers.
macro_rules! stored_as_words {
    ([$($generics:tt)*] $type:ty, $limbs:ty $(, $marker:expr)?) => {
        // SAFETY: `from_limbs` builds the type from any limbs, and the assertion leaves it no room for more.
        #[allow(unsafe_code)]
        unsafe impl<$($generics)*> $crate::kernel::Words for $type {
            type Limbs = $limbs;

            #[inline(always)]
            fn limbs(&self) -> &$limbs {
                const { assert!(size_of::<Self>() == size_of::<$limbs>() && align_of::<Self>() == align_of::<$limbs>()) };
                &self.0
            }

            #[inline(always)]
            fn from_limbs(limbs: $limbs) -> Self {
                Self(limbs $(, $marker)?)
            }
        }
    };
}
pub(crate) use stored_as_words;

/// An integer modulo a number whose size, at least, is known at compile time.
pub(crate) trait Modular: Words {
    /// No modulus of this type is longer.
    const BITS: u32;
    const IS_BINARY: bool;
    /// The modulus, if it is always the same. The kernels then fold it into their instructions.
    const FIXED: Option<&'static Modulus<Self::Limbs>>;

    /// The modulus that a kernel was given, as a constant where it is one.
    #[inline(always)]
    fn resolve(given: &Modulus<Self::Limbs>) -> &Modulus<Self::Limbs> {
        Self::FIXED.unwrap_or(given)
    }

    /// The Montgomery product of two reduced values.
    fn multiply(left: &Self::Limbs, right: &Self::Limbs, given: &Modulus<Self::Limbs>) -> Self::Limbs;
}

/// An integer modulo a constant.
pub(crate) trait Constant: Words {
    const MODULUS: &'static Modulus<Self::Limbs>;
}

impl<M: Constant> Modular for M {
    const BITS: u32 = M::MODULUS.bits;
    const IS_BINARY: bool = M::MODULUS.is_binary;
    const FIXED: Option<&'static Modulus<M::Limbs>> = Some(M::MODULUS);

    #[inline(always)]
    fn multiply(left: &M::Limbs, right: &M::Limbs, _: &Modulus<M::Limbs>) -> M::Limbs {
        super::multiply::<M>(left, right)
    }
}
