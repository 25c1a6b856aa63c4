//! Signed integers of fixed width, whose operations cost only the words in use.

use core::ops::Neg;

use crypto_bigint::Word;

use crate::kernel::Limbs;
use crate::kernel::portable::natural;

/// A sign and a magnitude. Zero is not negative. Callers leave room for every result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signed<U> {
    magnitude: U,
    /// The words in use.
    length: u16,
    is_negative: bool,
}

/// An integer of any width, borrowed. Its words have no leading zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Integer<'a> {
    pub(crate) words: &'a [Word],
    pub(crate) is_negative: bool,
}

impl Integer<'_> {
    pub(crate) const ZERO: Self = Self { words: &[], is_negative: false };
    pub(crate) const ONE: Self = Self { words: &[1], is_negative: false };

    pub(crate) fn bits(self) -> u32 {
        self.words.last().map_or(0, |top| self.words.len() as u32 * Word::BITS - top.leading_zeros())
    }
}

impl Neg for Integer<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative && !self.words.is_empty(), ..self }
    }
}

/// The two factors of a product.
pub(crate) type Factors<'a> = [Integer<'a>; 2];

impl<U: Limbs> Signed<U> {
    pub(crate) const ZERO: Self = Self { magnitude: U::ZERO, length: 0, is_negative: false };
    pub(crate) const ONE: Self = Self { magnitude: U::ONE, length: 1, is_negative: false };

    pub(crate) fn new(magnitude: U, is_negative: bool) -> Self {
        let mut integer = Self { magnitude, ..Self::ZERO };
        integer.settle(U::WORDS, is_negative);
        integer
    }

    /// An integer that fits.
    pub(crate) fn of(integer: Integer<'_>) -> Self {
        let mut copy = Self::ZERO;
        copy.assign(integer);
        copy
    }

    /// Finds the length of a magnitude that has at most so many words.
    #[inline]
    fn settle(&mut self, most: usize, is_negative: bool) {
        self.length = natural::trimmed(&self.magnitude.words()[..most]).len() as u16;
        self.is_negative = is_negative && self.length > 0;
    }

    #[inline]
    pub(crate) fn view(&self) -> Integer<'_> {
        Integer { words: &self.magnitude.words()[..self.length.into()], is_negative: self.is_negative }
    }

    #[inline]
    pub(crate) fn assign(&mut self, integer: Integer<'_>) {
        let length = integer.words.len();
        let words = self.magnitude.words_mut();
        words[..length].copy_from_slice(integer.words);
        if length < self.length.into() {
            words[length..self.length.into()].fill(0);
        }
        self.length = length as u16;
        self.is_negative = integer.is_negative;
    }

    pub(crate) fn magnitude(&self) -> &U {
        &self.magnitude
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.length == 0
    }

    pub(crate) fn is_one(&self) -> bool {
        self.view() == Integer::ONE
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.is_negative
    }

    pub(crate) fn with_sign(mut self, is_negative: bool) -> Self {
        self.is_negative = is_negative && !self.is_zero();
        self
    }

    /// The same integer in another width, if it fits.
    pub(crate) fn narrow<V: Limbs>(&self) -> Option<Signed<V>> {
        (usize::from(self.length) <= V::WORDS).then(|| Signed::of(self.view()))
    }

    /// A sum of products.
    pub(crate) fn dot<const TERMS: usize>(products: [Factors<'_>; TERMS]) -> Self {
        let mut sum = Self::ZERO;
        sum.add_products(products.into_iter());
        sum
    }

    /// The sum is kept in two's complement meanwhile, for which the last word has to be free.
    #[inline]
    pub(crate) fn add_products<'a>(&mut self, products: impl Iterator<Item = Factors<'a>> + Clone) {
        let mut longest = usize::from(self.length);
        for [left, right] in products.clone() {
            longest = longest.max(left.words.len() + right.words.len());
        }
        let length = U::WORDS.min(longest + 1);
        let sum = &mut self.magnitude.words_mut()[..length];
        for [left, right] in products {
            let is_subtracted = left.is_negative ^ right.is_negative ^ self.is_negative;
            natural::accumulate_product(sum, left.words, right.words, is_subtracted);
        }
        let has_changed_sign = sum[length - 1] >> (Word::BITS - 1) == 1;
        if has_changed_sign {
            natural::negate(sum);
        }
        self.settle(length, self.is_negative != has_changed_sign);
    }

    /// Becomes its remainder, with its own sign, by a positive divisor. The quotient goes where one is asked for.
    pub(crate) fn reduce(&mut self, divisor: Integer<'_>, quotient: Option<&mut Self>) {
        let length = usize::from(self.length);
        let rest = &mut self.magnitude.words_mut()[..length];
        match quotient {
            Some(quotient) => {
                quotient.assign(Integer::ZERO);
                natural::divide(rest, divisor.words, quotient.magnitude.words_mut());
                quotient.settle(length, self.is_negative);
            }
            None => natural::divide(rest, divisor.words, &mut []),
        }
        self.settle(length, self.is_negative);
    }

    /// Divides by a positive factor. `spare` is scratch.
    pub(crate) fn divide(&mut self, factor: Integer<'_>, spare: &mut Self) {
        spare.assign(self.view());
        spare.reduce(factor, Some(self));
        debug_assert!(spare.is_zero(), "the divisor is a factor");
    }

    /// A positive number becomes its greatest common divisor with another. `spare` is scratch.
    pub(crate) fn keep_common_factor(&mut self, other: Integer<'_>, spare: &mut Self) {
        if self.is_one() {
            return;
        }
        // One division finishes the usual case, where this is a factor of the other.
        spare.assign(other);
        spare.reduce(self.view(), None);
        if spare.is_zero() {
            return;
        }
        let length = usize::from(self.length);
        natural::gcd(&mut self.magnitude.words_mut()[..length], &mut spare.magnitude.words_mut()[..length]);
        self.settle(length, false);
        spare.settle(length, false);
        if self.is_zero() {
            self.assign(spare.view());
        }
    }
}
