//! A product of four words that stays in registers.
//!
//! Each row is a block of its own. One block for the whole would need its operands in memory, and
//! copying them there costs what the instructions gain. No row is `pure`, which would let the compiler
//! move it ahead of the test for those instructions.

use core::arch::asm;

use super::Adx;
use crate::kernel::{Limbs, Modular};

type Words = [u64; 4];

/// Adds `$factor` times four operands to `$window`. Gives the lowest word of the sum, and the other four.
macro_rules! add_row {
    ($window:ident, $factor:expr, [$first:literal, $second:literal, $third:literal, $fourth:literal], $($operands:tt)*) => {{
        let [mut word0, mut word1, mut word2, mut word3] = $window;
        let word4: u64;
        asm!(
            "xor {word4:e}, {word4:e}",
            concat!("mulx {high}, {low}, ", $first),
            "adcx {word0}, {low}",
            "adox {word1}, {high}",
            concat!("mulx {high}, {low}, ", $second),
            "adcx {word1}, {low}",
            "adox {word2}, {high}",
            concat!("mulx {high}, {low}, ", $third),
            "adcx {word2}, {low}",
            "adox {word3}, {high}",
            concat!("mulx {high}, {low}, ", $fourth),
            "adcx {word3}, {low}",
            "adox {word4}, {high}",
            "adc {word4}, 0",
            word0 = inout(reg) word0,
            word1 = inout(reg) word1,
            word2 = inout(reg) word2,
            word3 = inout(reg) word3,
            word4 = out(reg) word4,
            high = out(reg) _,
            low = out(reg) _,
            in("rdx") $factor,
            $($operands)*
        );
        (word0, [word1, word2, word3, word4])
    }};
}

impl Adx {
    /// The lowest word of `factor · source`, and the other four.
    #[inline(always)]
    fn first_row(self, factor: u64, source: Words) -> (u64, Words) {
        let ([mut lowest, second, third, fourth], mut rest) = (source, [0; 4]);
        // SAFETY: `self` proves that the processor has the instructions, which touch only the registers named.
        unsafe {
            asm!(
                "mulx {word1}, {word0}, {word0}",
                "mulx {word2}, {low}, {low}",
                "add {word1}, {low}",
                "mulx {word3}, {low}, {third}",
                "adc {word2}, {low}",
                "mulx {word4}, {low}, {fourth}",
                "adc {word3}, {low}",
                "adc {word4}, 0",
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
        (lowest, rest)
    }

    /// The lowest word of `window + factor · source`, and the other four.
    #[inline(always)]
    fn next_row(self, window: Words, factor: u64, source: Words) -> (u64, Words) {
        // SAFETY: `self` proves that the processor has the instructions, which touch only the registers named.
        unsafe {
            add_row!(
                window,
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
    fn clear_word<M: Modular>(self, window: Words) -> Words {
        // SAFETY: `self` proves that the processor has the instructions, which read four words of a slice of four.
        let (_, rest) = unsafe {
            add_row!(
                window,
                window[0].wrapping_mul(M::MODULUS.negated_inverse),
                ["[{modulus}]", "[{modulus} + 8]", "[{modulus} + 16]", "[{modulus} + 24]"],
                modulus = in(reg) M::MODULUS.value.words()[..4].as_ptr(),
                options(readonly, nostack),
            )
        };
        rest
    }

    /// `left · right / R`, reduced, for reduced values of four words.
    #[inline(always)]
    pub(in crate::kernel::x86) fn multiply_short<M: Modular>(self, left: &M::Limbs, right: &M::Limbs) -> M::Limbs {
        let words = |limbs: &M::Limbs| -> Words { core::array::from_fn(|place| limbs.words()[place]) };
        let (left, right, mut low) = (words(left), words(right), [0; 4]);
        let mut high;
        (low[0], high) = self.first_row(left[0], right);
        for place in 1..4 {
            (low[place], high) = self.next_row(high, left[place], right);
        }
        for _ in 0..4 {
            low = self.clear_word::<M>(low);
        }
        M::Limbs::from_low_words(&add_reduced::<M>(low, high))
    }
}

/// `sum + term`, less the modulus if it reaches that. The sum must be below twice the modulus.
#[inline(always)]
fn add_reduced<M: Modular>(mut sum: Words, term: Words) -> Words {
    // SAFETY: the instructions are on every x86-64 processor, and read four words of a slice of four.
    unsafe {
        asm!(
            "add {sum0}, {term0}",
            "adc {sum1}, {term1}",
            "adc {sum2}, {term2}",
            "adc {sum3}, {term3}",
            "sbb {top}, {top}",
            "mov {term0}, {sum0}",
            "mov {term1}, {sum1}",
            "mov {term2}, {sum2}",
            "mov {term3}, {sum3}",
            "sub {term0}, [{modulus}]",
            "sbb {term1}, [{modulus} + 8]",
            "sbb {term2}, [{modulus} + 16]",
            "sbb {term3}, [{modulus} + 24]",
            "sbb {top}, 0",
            "cmovnc {sum0}, {term0}",
            "cmovnc {sum1}, {term1}",
            "cmovnc {sum2}, {term2}",
            "cmovnc {sum3}, {term3}",
            sum0 = inout(reg) sum[0],
            sum1 = inout(reg) sum[1],
            sum2 = inout(reg) sum[2],
            sum3 = inout(reg) sum[3],
            term0 = inout(reg) term[0] => _,
            term1 = inout(reg) term[1] => _,
            term2 = inout(reg) term[2] => _,
            term3 = inout(reg) term[3] => _,
            top = out(reg) _,
            modulus = in(reg) M::MODULUS.value.words()[..4].as_ptr(),
            options(pure, readonly, nostack),
        );
    }
    sum
}
