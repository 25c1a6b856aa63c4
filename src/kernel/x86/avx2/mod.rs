//! AVX2: four lanes of limbs, as integers or as doubles, and carry-less multiplication.

pub(super) mod single;

use core::arch::x86_64::*;

use super::adx::Adx;
use super::vector::doubles::{self, Doubles, Floating, RoundedSum};
use super::vector::integers::IntegerLimbs;
use super::vector::{self, Simd, panels};
use crate::kernel::native::Unreduced;
use crate::kernel::{Constant, Limbs, MatMut, MatRef, Modular, Modulus, portable};
use crate::thresholds;

cpufeatures::new!(features, "avx2", "bmi2", "fma", "pclmulqdq");

/// Proof that the processor has the features above.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

/// The same proof, with a length of limb.
#[derive(Clone, Copy)]
struct Lanes<const BITS: u32>(Avx2);

impl Avx2 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[inline]
    pub(super) fn sub_product<M: Modular>(
        self,
        modulus: &Modulus<M::Limbs>,
        target: MatMut<'_, M>,
        factors: MatRef<'_, M>,
        rows: &[&[M]],
    ) {
        let (short, long) = (Lanes::<26>(self), Lanes::<{ doubles::LIMB_BITS }>(self));
        let is_tall = target.rows() >= thresholds::PAIRED_ROWS;
        if const { M::BITS <= 57 } {
            // Two limbs of 29 bits still leave room for 60 terms.
            vector::sub_product(Lanes::<29>(self), modulus, target, factors, rows);
        } else if const { M::IS_BINARY && M::BITS <= 4 * 26 } {
            vector::sub_product(short, modulus, target, factors, rows);
        } else if const { M::BITS <= 7 * 26 } {
            if !is_tall {
                vector::sub_each_row(short, modulus, target, factors, rows);
            } else if const { M::BITS <= 6 * 26 } {
                panels::sub_product::<_, IntegerLimbs, M, 2>(short, modulus, target, factors, rows);
            } else {
                panels::sub_product::<_, Doubles, M, 2>(long, modulus, target, factors, rows);
            }
        } else if is_tall && rows.len() >= thresholds::PAIRED_TERMS {
            panels::sub_product::<_, Doubles, M, 2>(long, modulus, target, factors, rows);
        } else {
            panels::sub_product::<_, Doubles, M, 1>(long, modulus, target, factors, rows);
        }
    }

    #[inline]
    pub(super) fn multiply<M: Constant>(self, adx: Adx, left: &M::Limbs, right: &M::Limbs) -> Unreduced<M> {
        self.run(
            #[inline(always)]
            || single::product::multiply::<M>(Lanes(self), adx, left, right),
        )
    }

    #[inline]
    pub(super) fn carryless_dot<U: Limbs>(self, pairs: impl Iterator<Item = (U, U)>) -> U {
        self.run(
            #[inline(always)]
            || {
                portable::carryless_dot(
                    pairs,
                    #[inline(always)]
                    |left, right| self.carryless_product(left, right),
                )
            },
        )
    }

    #[inline(always)]
    fn carryless_product(self, left: u64, right: u64) -> u128 {
        // SAFETY: `self` proves that the processor has carry-less multiplication.
        bytemuck::cast(unsafe {
            _mm_clmulepi64_si128(_mm_cvtsi64_si128(left as i64), _mm_cvtsi64_si128(right as i64), 0)
        })
    }

    /// Runs `work`, which is inlined here, with the features enabled.
    #[inline]
    pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi2,fma,pclmulqdq")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            super::align_frame::<__m256i>();
            work()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { enabled(work) }
    }
}

// SAFETY: it holds an `Avx2`, which only `detect` makes.
unsafe impl<const BITS: u32> Simd for Lanes<BITS> {
    type Vector = __m256i;
    const LANES: usize = 4;
    const LIMB_BITS: u32 = BITS;
    const SPLITS_PRODUCTS: bool = false;
    const MAX_TILE: usize = 7;
    const ACCUMULATORS: usize = 12;

    #[inline]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    vector::lane_operations! {
        fn splat(value: u64) = _mm256_set1_epi64x(value as i64);
        fn add(left: __m256i, right: __m256i) = _mm256_add_epi64(left, right);
        fn subtract(left: __m256i, right: __m256i) = _mm256_sub_epi64(left, right);
        fn and(left: __m256i, right: __m256i) = _mm256_and_si256(left, right);
        fn xor(left: __m256i, right: __m256i) = _mm256_xor_si256(left, right);
        fn shift_left(value: __m256i, bits: u32) = _mm256_sllv_epi64(value, _mm256_set1_epi64x(bits.into()));
        fn shift_right(value: __m256i, bits: u32) = _mm256_srlv_epi64(value, _mm256_set1_epi64x(bits.into()));
        fn add_low(sum: __m256i, left: __m256i, right: __m256i) =
            if BITS > 32 { multiply_add_long(sum, left, right) } else { multiply_add(sum, left, right) };
    }

    #[inline(always)]
    fn add_high(self, sum: __m256i, _: __m256i, _: __m256i) -> __m256i {
        sum
    }

    #[inline(always)]
    fn load<M: Modular>(self, values: &[M], words: &mut [__m256i]) {
        match values.first_chunk::<4>() {
            Some(values) => vector::load_by_words(values, words),
            None => vector::load_by_words(values, words),
        }
    }

    #[inline(always)]
    fn store<M: Modular>(self, values: &mut [M], words: &[__m256i]) {
        match values.first_chunk_mut::<4>() {
            Some(values) => vector::store_by_words(values, words),
            None => vector::store_by_words(values, words),
        }
    }
}

macro_rules! on_doubles {
    ($(fn $name:ident($($argument:ident),*) = $body:expr;)*) => {
        vector::lane_operations! {$(
            fn $name($($argument: __m256i),*) = {
                $(let $argument = _mm256_castsi256_pd($argument);)*
                _mm256_castpd_si256($body)
            };
        )*}
    };
}

impl<const BITS: u32> Floating for Lanes<BITS> {
    on_doubles! {
        fn add_doubles(left, right) = _mm256_add_pd(left, right);
        fn subtract_doubles(left, right) = _mm256_sub_pd(left, right);
        fn add_fused(sum, left, right) = _mm256_fmadd_pd(left, right, sum);
    }

    #[inline(always)]
    fn add_exactly(self, sum: &mut RoundedSum<Self>, left: __m256i, right: __m256i) {
        // SAFETY: `self` proves that the processor has the instructions.
        (sum.rounded, sum.error) = unsafe { multiply_add_exactly(sum.rounded, sum.error, left, right) };
    }
}

/// With intrinsics, the compiler would put off the last step until the sums spill.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn multiply_add_exactly(mut rounded: __m256i, mut error: __m256i, left: __m256i, right: __m256i) -> (__m256i, __m256i) {
    // SAFETY: the instructions are AVX's and FMA's, and touch only the registers named.
    unsafe {
        core::arch::asm!(
            "vmovapd {rest}, {rounded}",
            "vfmadd231pd {rounded}, {left}, {right}",
            "vsubpd {rest}, {rest}, {rounded}",
            "vfmadd231pd {rest}, {left}, {right}",
            "vaddpd {error}, {error}, {rest}",
            rounded = inout(ymm_reg) rounded,
            error = inout(ymm_reg) error,
            left = in(ymm_reg) left,
            right = in(ymm_reg) right,
            rest = out(ymm_reg) _,
            options(pure, nomem, nostack),
        );
    }
    (rounded, error)
}

/// Adds the products of the lanes' low halves. With intrinsics, the compiler would mask each
/// operand, and regroup the sums until they spill.
#[inline]
#[target_feature(enable = "avx2")]
fn multiply_add(mut sum: __m256i, left: __m256i, right: __m256i) -> __m256i {
    // SAFETY: both instructions are AVX2's, and touch only the registers named.
    unsafe {
        core::arch::asm!(
            "vpmuludq {product}, {left}, {right}",
            "vpaddq {sum}, {sum}, {product}",
            sum = inout(ymm_reg) sum,
            left = in(ymm_reg) left,
            right = in(ymm_reg) right,
            product = out(ymm_reg) _,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sum
}

/// Adds the products of whole lanes modulo 2^64, which is all that the quotients of a reduction need.
#[inline]
#[target_feature(enable = "avx2")]
fn multiply_add_long(sum: __m256i, left: __m256i, right: __m256i) -> __m256i {
    let crossed = _mm256_add_epi64(
        _mm256_mul_epu32(_mm256_srli_epi64(left, 32), right),
        _mm256_mul_epu32(left, _mm256_srli_epi64(right, 32)),
    );
    _mm256_add_epi64(_mm256_add_epi64(sum, _mm256_mul_epu32(left, right)), _mm256_slli_epi64(crossed, 32))
}
