//! The instructions, lane by lane. All are `unsafe`, to stand where the real ones do.

#![allow(non_camel_case_types, unsafe_op_in_unsafe_fn)]

pub(super) type __m512i = [u64; 8];

pub(super) fn is_present() -> bool {
    true
}

pub(super) unsafe fn enabled<T>(work: impl FnOnce() -> T) -> T {
    work()
}

fn product(left: u64, right: u64) -> u128 {
    u128::from(left % (1 << 52)) * u128::from(right % (1 << 52))
}

macro_rules! lanewise {
    ($lane:ident: $(fn $name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        pub(super) unsafe fn $name($($argument: $type),*) -> __m512i {
            core::array::from_fn(|$lane| $body)
        }
    )*};
}

type Vector = __m512i;

lanewise! { lane:
    fn _mm512_add_epi64(left: Vector, right: Vector) = left[lane].wrapping_add(right[lane]);
    fn _mm512_sub_epi64(left: Vector, right: Vector) = left[lane].wrapping_sub(right[lane]);
    fn _mm512_and_si512(left: Vector, right: Vector) = left[lane] & right[lane];
    fn _mm512_xor_si512(left: Vector, right: Vector) = left[lane] ^ right[lane];
    fn _mm512_sllv_epi64(value: Vector, bits: Vector) = value[lane].unbounded_shl(bits[lane] as u32);
    fn _mm512_srlv_epi64(value: Vector, bits: Vector) = value[lane].unbounded_shr(bits[lane] as u32);
    fn _mm512_shrdv_epi64(low: Vector, high: Vector, bits: Vector) =
        ((u128::from(high[lane]) << 64 | u128::from(low[lane])) >> (bits[lane] % 64)) as u64;
    fn _mm512_madd52lo_epu64(sum: Vector, left: Vector, right: Vector) =
        sum[lane] + (product(left[lane], right[lane]) % (1 << 52)) as u64;
    fn _mm512_madd52hi_epu64(sum: Vector, left: Vector, right: Vector) =
        sum[lane] + (product(left[lane], right[lane]) >> 52) as u64;
    fn _mm512_alignr_epi64(high: Vector, low: Vector, lanes: usize) = [low, high].as_flattened()[lane + lanes];
    fn _mm512_permutexvar_epi64(selectors: Vector, source: Vector) = source[selectors[lane] as usize % 8];
    fn _mm512_permutex2var_epi64(low: Vector, selectors: Vector, high: Vector) =
        [low, high].as_flattened()[selectors[lane] as usize % 16];
    fn _mm512_maskz_loadu_epi64(mask: u8, address: *const i64) =
        if mask >> lane & 1 == 1 { *address.add(lane) as u64 } else { 0 };
}

pub(super) unsafe fn _mm512_set1_epi64(value: i64) -> Vector {
    [value as u64; 8]
}

pub(super) unsafe fn _mm512_mask_storeu_epi64(address: *mut i64, mask: u8, value: Vector) {
    (0..8).filter(|lane| mask >> lane & 1 == 1).for_each(|lane| *address.add(lane) = value[lane] as i64);
}
