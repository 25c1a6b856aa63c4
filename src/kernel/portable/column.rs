//! A sum of many products of words, which stays in three registers.

use crypto_bigint::Word;

#[derive(Clone, Copy, Default)]
pub(super) struct Column([Word; 3]);

impl Column {
    #[inline(always)]
    pub(super) fn add(&mut self, left: Word, right: Word) {
        let [low, high, top] = &mut self.0;
        // Compilers regroup these carries into twice the instructions.
        // SAFETY: every x86-64 processor has the instructions, which touch only the registers named.
        #[cfg(all(target_arch = "x86_64", not(cpubits = "32")))]
        unsafe {
            core::arch::asm!(
                "mul {right}",
                "add {low}, rax",
                "adc {high}, rdx",
                "adc {top}, 0",
                right = in(reg) right,
                low = inout(reg) *low,
                high = inout(reg) *high,
                top = inout(reg) *top,
                inout("rax") left => _,
                out("rdx") _,
                options(pure, nomem, nostack),
            );
        }
        #[cfg(not(all(target_arch = "x86_64", not(cpubits = "32"))))]
        {
            use crypto_bigint::WideWord;
            let sum = WideWord::from(*high) << Word::BITS | WideWord::from(*low);
            let (sum, carry) = sum.overflowing_add(WideWord::from(left) * WideWord::from(right));
            (*low, *high, *top) = (sum as Word, (sum >> Word::BITS) as Word, top.wrapping_add(Word::from(carry)));
        }
    }

    #[inline(always)]
    pub(super) fn lowest(&self) -> Word {
        self.0[0]
    }

    /// Removes the lowest word.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Word {
        let [low, high, top] = self.0;
        self.0 = [high, top, 0];
        low
    }
}
