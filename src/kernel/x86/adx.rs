//! Montgomery products on two carry chains at once, which compilers do not produce.

use crate::kernel::{Limbs, Modulus, portable};

cpufeatures::new!(features, "adx", "bmi2");

/// Proof that the processor has the features above.
#[derive(Clone, Copy)]
pub(super) struct Adx(());

impl Adx {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    /// `sum += factor · source` on the first words of `sum`. Returns the word that carries out.
    #[inline(always)]
    pub(super) fn add_multiple<U: Limbs>(self, sum: &mut [u64], factor: u64, source: &U) -> u64 {
        let carry;
        // SAFETY: `self` proves that the processor has the instructions. Both operands have
        // `U::WORDS` words, and the block touches no other memory.
        unsafe {
            core::arch::asm!(
                "xor {carry:e}, {carry:e}",
                ".set .Loffset, 0",
                ".rept {words}",
                "mulx {high}, {low}, [{source} + .Loffset]",
                "adcx {low}, {carry}",
                "adox {low}, [{sum} + .Loffset]",
                "mov [{sum} + .Loffset], {low}",
                "mov {carry}, {high}",
                ".set .Loffset, .Loffset + 8",
                ".endr",
                "mov {low:e}, 0",
                "adcx {carry}, {low}",
                "adox {carry}, {low}",
                words = const U::WORDS,
                sum = in(reg) sum[..U::WORDS].as_mut_ptr(),
                source = in(reg) source.words()[..U::WORDS].as_ptr(),
                in("rdx") factor,
                carry = out(reg) carry,
                low = out(reg) _,
                high = out(reg) _,
                options(nostack),
            );
        }
        carry
    }

    /// `left · right / R` for a reduced `right`, with no branch on a value.
    pub(super) fn multiply<U: Limbs>(self, left: &U, right: &U, modulus: &Modulus<U>) -> (U, bool) {
        let (mut buffer, mut overflow, words) = (U::per_word([0; 2]), false, U::WORDS);
        let sum = buffer.as_mut().as_flattened_mut();
        for (place, &factor) in left.words().iter().enumerate() {
            let product_carry = self.add_multiple(&mut sum[place..], factor, right);
            let quotient = sum[place].wrapping_mul(modulus.negated_inverse);
            let reduction_carry = self.add_multiple(&mut sum[place..], quotient, &modulus.value);
            (sum[place + words], overflow) = portable::add_words(product_carry, reduction_carry, overflow);
        }
        (Limbs::from_low_words(&sum[words..]), overflow)
    }
}
