//! AVX-512 IFMA: eight lanes of 52-bit limbs.

mod single;

use super::avx512::{self, *};
use super::vector::{self, Simd};
use crate::kernel::{Limbs, Modular, Modulus};

/// The widest values that are transposed by shuffles.
const SHUFFLED_WORDS: usize = 5;

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub(super) struct Ifma(());

impl Ifma {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        avx512::is_present().then_some(Self(()))
    }

    pub(super) fn multiply<U: Limbs>(self, left: &U, right: &U, modulus: &Modulus<U>) -> (U, bool) {
        self.run(
            #[inline(always)]
            || single::multiply(self, left, right, modulus),
        )
    }

    /// Lane `i` of the result is lane `positions[i]` of the concatenated `sources`.
    #[inline(always)]
    fn shuffle(self, sources: &[__m512i], positions: [usize; 8]) -> __m512i {
        let mut result = sources[0];
        for (index, &source) in sources.iter().enumerate().skip(1) {
            let mut selectors = [0; 8];
            for (lane, (selector, position)) in selectors.iter_mut().zip(positions).enumerate() {
                *selector = match position / 8 {
                    owner if owner == index => 8 + position % 8,
                    0 if index == 1 => position,
                    _ => lane,
                };
            }
            // SAFETY: `self` proves that the processor has the instruction.
            result = unsafe { _mm512_permutex2var_epi64(result, bytemuck::cast(selectors), source) };
        }
        result
    }
}

/// One bit for each word of `values`.
#[inline(always)]
fn word_mask<M: Modular>(values: &[M]) -> u64 {
    const { assert!(size_of::<M>() == 8 * M::Limbs::WORDS) };
    (1 << (values.len().min(8) * M::Limbs::WORDS)) - 1
}

// SAFETY: only `detect` makes one.
unsafe impl Simd for Ifma {
    type Vector = __m512i;
    const LANES: usize = 8;
    const LIMB_BITS: u32 = 52;
    const SPLITS_PRODUCTS: bool = true;
    const MAX_TILE: usize = 7;
    const ACCUMULATORS: usize = 24;

    #[inline]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { avx512::enabled(work) }
    }

    vector::lane_operations! {
        fn splat(value: u64) = _mm512_set1_epi64(value as i64);
        fn add(left: __m512i, right: __m512i) = _mm512_add_epi64(left, right);
        fn subtract(left: __m512i, right: __m512i) = _mm512_sub_epi64(left, right);
        fn and(left: __m512i, right: __m512i) = _mm512_and_si512(left, right);
        fn xor(left: __m512i, right: __m512i) = _mm512_xor_si512(left, right);
        fn shift_left(value: __m512i, bits: u32) = _mm512_sllv_epi64(value, _mm512_set1_epi64(bits.into()));
        fn shift_right(value: __m512i, bits: u32) = _mm512_srlv_epi64(value, _mm512_set1_epi64(bits.into()));
        fn add_low(sum: __m512i, left: __m512i, right: __m512i) = _mm512_madd52lo_epu64(sum, left, right);
        fn add_high(sum: __m512i, left: __m512i, right: __m512i) = _mm512_madd52hi_epu64(sum, left, right);
    }

    #[inline(always)]
    fn load<M: Modular>(self, values: &[M], words: &mut [__m512i]) {
        let count = M::Limbs::WORDS;
        if count > SHUFFLED_WORDS {
            return vector::load_by_words(values, words);
        }
        let (mut raw, mask) = ([self.splat(0); SHUFFLED_WORDS], word_mask(values));
        for (index, vector) in raw[..count].iter_mut().enumerate() {
            let address = values.as_ptr().cast::<i64>().wrapping_add(8 * index);
            // SAFETY: `M` is its words and nothing else, and the mask admits only those of `values`.
            *vector = unsafe { _mm512_maskz_loadu_epi64((mask >> (8 * index)) as u8, address) };
        }
        for (index, word) in words.iter_mut().enumerate() {
            let mut positions = [0; 8];
            for (lane, position) in positions.iter_mut().enumerate() {
                *position = lane * count + index;
            }
            *word = self.shuffle(&raw[..count], positions);
        }
    }

    #[inline(always)]
    fn store<M: Modular>(self, values: &mut [M], words: &[__m512i]) {
        let count = M::Limbs::WORDS;
        if count > SHUFFLED_WORDS {
            return vector::store_by_words(values, words);
        }
        let mask = word_mask(values);
        for index in 0..count {
            let mut positions = [0; 8];
            for (lane, position) in positions.iter_mut().enumerate() {
                *position = (8 * index + lane) % count * 8 + (8 * index + lane) / count;
            }
            let address = values.as_mut_ptr().cast::<i64>().wrapping_add(8 * index);
            // SAFETY: as in `load`; any words make a valid `M`.
            unsafe { _mm512_mask_storeu_epi64(address, (mask >> (8 * index)) as u8, self.shuffle(words, positions)) };
        }
    }
}
