//! A product of three or four words that stays in registers.
//!
//! Each row is a block of its own. One block for the whole would need its operands in memory, and
//! copying them there costs what the instructions gain. No row is `pure`, which would let the compiler
//! move it ahead of the test for those instructions.

use core::arch::asm;

use super::Adx;
use crate::kernel::{Limbs, Modular, Unreduced, portable};

/// Adds `$factor` times the operands to `$window`, a `$limbs`. Gives the lowest word of the sum, and the others.
macro_rules! add_row {
    (
        $window:ident: $limbs:ty,
        $factor:expr,
        [$first:literal, $second:literal, $third:literal, $fourth:literal],
        $($operands:tt)*
    ) => {{
        let [mut word0, mut word1, mut word2, mut word3] = padded($window);
        let top: u64;
        asm!(
            "xor {top:e}, {top:e}",
            concat!("mulx {high}, {low}, ", $first),
            "adcx {word0}, {low}",
            "adox {word1}, {high}",
            concat!("mulx {high}, {low}, ", $second),
            "adcx {word1}, {low}",
            "adox {word2}, {high}",
            concat!("mulx {high}, {low}, ", $third),
            "adcx {word2}, {low}",
            ".if {words} == 4",
            "adox {word3}, {high}",
            concat!("mulx {high}, {low}, ", $fourth),
            "adcx {word3}, {low}",
            ".endif",
            "adox {top}, {high}",
            "adc {top}, 0",
            words = const <$limbs>::WORDS,
            word0 = inout(reg) word0,
            word1 = inout(reg) word1,
            word2 = inout(reg) word2,
            word3 = inout(reg) word3,
            top = out(reg) top,
            high = out(reg) _,
            low = out(reg) _,
            in("rdx") $factor,
            $($operands)*
        );
        (word0, <$limbs>::from_low_words(&[word1, word2, if <$limbs>::WORDS == 4 { word3 } else { top }, top]))
    }};
}

impl Adx {
    /// The lowest word of `factor · source`, and the others.
    #[inline(always)]
    fn first_row<U: Limbs>(self, factor: u64, source: &U) -> (u64, U) {
        let ([mut lowest, second, third, fourth], mut rest) = (padded(source), [0; 4]);
        // SAFETY: `self` proves that the processor has the instructions, which touch only the registers named.
        unsafe {
            asm!(
                "mulx {word1}, {word0}, {word0}",
                "mulx {word2}, {low}, {low}",
                "add {word1}, {low}",
                "mulx {word3}, {low}, {third}",
                "adc {word2}, {low}",
                ".if {words} == 4",
                "mulx {word4}, {low}, {fourth}",
                "adc {word3}, {low}",
                "adc {word4}, 0",
                ".else",
                "adc {word3}, 0",
                ".endif",
                words = const U::WORDS,
                word0 = inout(reg) lowest,
                word1 = out(reg) rest[0],
                word2 = out(reg) rest[1],
                word3 = out(reg) rest[2],
                word4 = out(reg) rest[3],
                low = inout(reg) second => _,
                third = in(reg) third,
                fourth = in(reg) fourth,
                in("rdx") factor,
                options(nomem, nostack),
            );
        }
        (lowest, U::from_low_words(&rest))
    }

    /// The lowest word of `window + factor · source`, and the others.
    #[inline(always)]
    fn next_row<U: Limbs>(self, window: &U, factor: u64, source: &U) -> (u64, U) {
        let source = padded(source);
        // SAFETY: `self` proves that the processor has the instructions, which touch only the registers named.
        unsafe {
            add_row!(
                window: U,
                factor,
                ["{first}", "{second}", "{third}", "{fourth}"],
                first = in(reg) source[0],
                second = in(reg) source[1],
                third = in(reg) source[2],
                fourth = in(reg) source[3],
                options(nomem, nostack),
            )
        }
    }

    /// Adds the multiple of the modulus that clears the lowest word, and drops that word.
    #[inline(always)]
    fn clear_word<M: Modular>(self, window: &M::Limbs) -> M::Limbs {
        // SAFETY: `self` proves that the processor has the instructions. They read the words of the modulus
        // and no more, as the caller has checked that there are three or four.
        let (_, rest) = unsafe {
            add_row!(
                window: M::Limbs,
                window.words()[0].wrapping_mul(M::MODULUS.negated_inverse),
                ["[{modulus}]", "[{modulus} + 8]", "[{modulus} + 16]", "[{modulus} + 24]"],
                modulus = in(reg) M::MODULUS.value.words().as_ptr(),
                options(readonly, nostack),
            )
        };
        rest
    }

    /// `left · right / R` for reduced values of three or four words.
    #[inline(always)]
    pub(in crate::kernel::x86) fn multiply_short<M: Modular>(self, left: &M::Limbs, right: &M::Limbs) -> Unreduced<M> {
        assert!(matches!(M::Limbs::WORDS, 3 | 4));
        let mut low = M::Limbs::ZERO;
        let mut high;
        (low.words_mut()[0], high) = self.first_row(left.words()[0], right);
        for place in 1..M::Limbs::WORDS {
            (low.words_mut()[place], high) = self.next_row(&high, left.words()[place], right);
        }
        for _ in 0..M::Limbs::WORDS {
            low = self.clear_word::<M>(&low);
        }
        portable::carrying_add(&low, &high)
    }
}

/// The words of a value. A fourth that it lacks is zero.
#[inline(always)]
fn padded(value: &impl Limbs) -> [u64; 4] {
    core::array::from_fn(|place| value.words().get(place).copied().unwrap_or(0))
}
