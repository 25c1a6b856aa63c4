//! Arithmetic on one reduced value at a time, with no branch on a value.

use crypto_bigint::{WideWord, Word};

use crate::kernel::{Limbs, Modulus};

/// `left · right + first + second`, low word first. It cannot overflow.
#[inline(always)]
pub(super) fn multiply_add(left: Word, right: Word, first: Word, second: Word) -> (Word, Word) {
    let wide = WideWord::from(left) * WideWord::from(right) + WideWord::from(first) + WideWord::from(second);
    (wide as Word, (wide >> Word::BITS) as Word)
}

/// Defines an operation with a carry, on words and on integers. Only the intrinsic compiles to one chain of them.
macro_rules! with_carry {
    ($name:ident, $chain:ident, $intrinsic:ident, $overflowing:ident) => {
        #[inline(always)]
        pub(crate) fn $name(left: Word, right: Word, carry: bool) -> (Word, bool) {
            #[cfg(all(target_arch = "x86_64", not(cpubits = "32")))]
            {
                let mut result = 0;
                // SAFETY: every x86-64 processor has the instruction.
                #[allow(unused_unsafe, reason = "newer compilers know that")]
                let carry = unsafe { core::arch::x86_64::$intrinsic(carry.into(), left, right, &mut result) };
                (result, carry != 0)
            }
            #[cfg(not(all(target_arch = "x86_64", not(cpubits = "32"))))]
            {
                let (partial, first) = left.$overflowing(right);
                let (result, second) = partial.$overflowing(Word::from(carry));
                (result, first | second)
            }
        }

        #[inline(always)]
        pub(crate) fn $chain<U: Limbs>(left: &U, right: &U) -> (U, bool) {
            let (mut result, mut carry) = (U::ZERO, false);
            // A loop's counter would break the chain, so it is touched only every eight words.
            for run in 0..U::WORDS / 8 {
                for index in 8 * run..8 * run + 8 {
                    (result.words_mut()[index], carry) = $name(left.words()[index], right.words()[index], carry);
                }
            }
            for index in U::WORDS / 8 * 8..U::WORDS {
                (result.words_mut()[index], carry) = $name(left.words()[index], right.words()[index], carry);
            }
            (result, carry)
        }
    };
}

with_carry!(add_words, carrying_add, _addcarry_u64, overflowing_add);
with_carry!(subtract_words, borrowing_sub, _subborrow_u64, overflowing_sub);

/// Hides a mask from the optimizer, which would otherwise turn its use into a branch.
#[inline(always)]
fn opaque(mask: Word) -> Word {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "arm"))]
    {
        // A word can be wider than a register; the sign restores it.
        let mut mask = mask as isize;
        // SAFETY: the template is a comment; the register is left as it is.
        unsafe { core::arch::asm!("/* {0} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags)) };
        mask as Word
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "arm")))]
    core::hint::black_box(mask)
}

/// Adds the modulus to a difference whose `sign` is all ones, and not to one whose sign is zero.
#[inline(always)]
fn restore<U: Limbs>(difference: &U, sign: Word, modulus: &Modulus<U>) -> U {
    let (mut correction, mask) = (modulus.value, opaque(sign));
    correction.words_mut().iter_mut().for_each(|word| *word &= mask);
    carrying_add(difference, &correction).0
}

/// Whether twice the modulus fits the width.
#[inline(always)]
fn has_spare_bit<U: Limbs>(modulus: &Modulus<U>) -> bool {
    modulus.bits < U::WORDS as u32 * Word::BITS
}

/// Reduces a value below twice the modulus, whose extra top bit is `overflow`.
#[inline(always)]
pub(crate) fn reduce_once<U: Limbs>(value: &U, overflow: Word, modulus: &Modulus<U>) -> U {
    let (difference, borrow) = borrowing_sub(value, &modulus.value);
    let sign = subtract_words(overflow, 0, borrow).0;
    if U::WORDS < 8 {
        return restore(&difference, sign, modulus);
    }
    // A long choice is made in vectors, which is quicker than a third chain of carries.
    let (mut reduced, keep) = (difference, opaque(sign));
    reduced.words_mut().iter_mut().zip(value.words()).for_each(|(word, &kept)| *word ^= (*word ^ kept) & keep);
    reduced
}

#[inline(always)]
pub(crate) fn add<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> U {
    let (sum, carry) = carrying_add(left, right);
    if modulus.is_binary {
        sum & modulus.value
    } else {
        reduce_once(&sum, Word::from(carry & !has_spare_bit(modulus)), modulus)
    }
}

#[inline(always)]
pub(crate) fn subtract<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> U {
    let (difference, borrow) = borrowing_sub(left, right);
    if modulus.is_binary {
        difference & modulus.value
    } else {
        restore(&difference, Word::from(borrow).wrapping_neg(), modulus)
    }
}

/// `left < right`, in fewer instructions than `Ord` takes.
#[inline(always)]
pub(crate) fn is_below<U: Limbs>(left: &U, right: &U) -> bool {
    borrowing_sub(left, right).1
}

/// The low half of a product.
#[inline(always)]
pub(crate) fn low_product<U: Limbs>(left: &U, right: &U) -> U {
    let mut product = U::ZERO;
    for (offset, &factor) in left.words().iter().enumerate() {
        let mut carry = 0;
        for (word, &other) in product.words_mut()[offset..].iter_mut().zip(right.words()) {
            (*word, carry) = multiply_add(factor, other, *word, carry);
        }
    }
    product
}

/// `left · right / R`, reduced. `right` must be reduced; `left` may be any value.
#[inline(always)]
pub(crate) fn multiply<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> U {
    if modulus.is_binary {
        return low_product(left, right) & modulus.value;
    }
    let (sum, overflow) = unreduced_product(left, right, modulus);
    reduce_once(&sum, overflow.into(), modulus)
}

/// `left · right / R` modulo an odd modulus and below twice that, with its extra top bit.
#[inline(always)]
pub(crate) fn unreduced_product<U: Limbs>(left: &U, right: &U, modulus: &Modulus<U>) -> (U, bool) {
    let (mut sum, mut overflow) = (U::ZERO, false);
    let (right, odd) = (right.words(), modulus.value.words());
    for &factor in left.words() {
        let words = sum.words_mut();
        let (lowest, mut product_carry) = multiply_add(factor, right[0], words[0], 0);
        let quotient = lowest.wrapping_mul(modulus.negated_inverse as Word);
        let (_, mut reduction_carry) = multiply_add(quotient, odd[0], lowest, 0);
        for index in 1..U::WORDS {
            let word;
            (word, product_carry) = multiply_add(factor, right[index], words[index], product_carry);
            (words[index - 1], reduction_carry) = multiply_add(quotient, odd[index], word, reduction_carry);
        }
        (words[U::WORDS - 1], overflow) = if has_spare_bit(modulus) {
            (product_carry.wrapping_add(reduction_carry), false)
        } else {
            add_words(product_carry, reduction_carry, overflow)
        };
    }
    (sum, overflow)
}

/// Divides in place by an odd word, given its inverse modulo the base, and says whether it left no remainder.
///
/// From the lowest word up, each word of the quotient is the one whose multiple cancels it.
#[inline]
pub(crate) fn divide_exactly(words: &mut [Word], divisor: Word, inverse: Word) -> bool {
    let mut carry = 0;
    for word in words {
        let (rest, borrow) = word.overflowing_sub(carry);
        *word = rest.wrapping_mul(inverse);
        carry = multiply_add(*word, divisor, 0, 0).1 + Word::from(borrow);
    }
    carry == 0
}

/// A reduced value times one word, modulo an odd modulus of at least two words.
///
/// The top words of the product over those of the modulus, rounded up, give a quotient that is too small by at most 3.
pub(crate) fn multiply_by_word<U: Limbs>(value: &U, factor: Word, modulus: &Modulus<U>) -> U {
    let times = |integer: &U, factor: Word| {
        let (mut product, mut carry) = (*integer, 0);
        product.words_mut().iter_mut().for_each(|word| (*word, carry) = multiply_add(*word, factor, 0, carry));
        (product, carry)
    };
    let (index, offset) = ((modulus.bits / Word::BITS - 1) as usize, modulus.bits % Word::BITS);
    let window = |(low, top): (&U, Word), index: usize| {
        let word = |index: usize| low.words().get(index).copied().unwrap_or(if index == U::WORDS { top } else { 0 });
        ((WideWord::from(word(index + 1)) << Word::BITS | WideWord::from(word(index))) >> offset) as Word
    };
    let (product, top) = times(value, factor);
    let [low, high] = [index, index + 1].map(|index| WideWord::from(window((&product, top), index)));
    let quotient = (high << Word::BITS | low) / (WideWord::from(window((&modulus.value, 0), index)) + 1);
    let (multiple, carry) = times(&modulus.value, quotient as Word);
    let (mut rest, borrow) = borrowing_sub(&product, &multiple);
    let mut top = top - carry - Word::from(borrow);
    while top > 0 || !is_below(&rest, &modulus.value) {
        let borrow;
        (rest, borrow) = borrowing_sub(&rest, &modulus.value);
        top -= Word::from(borrow);
    }
    rest
}
