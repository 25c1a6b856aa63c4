//! IFMA's arithmetic in plain Rust, so that the 52-bit block product is tested on any processor.

use super::vector::{self, Simd};
use crate::kernel::{MatMut, MatRef, Modular};

type Vector = [u64; 8];

#[derive(Clone, Copy)]
struct Emulated;

pub(in crate::kernel) fn sub_product<M: Modular>(target: MatMut<'_, M>, factors: MatRef<'_, M>, rows: &[&[M]]) {
    vector::sub_product(Emulated, target, factors, rows);
}

fn product(left: u64, right: u64) -> u128 {
    u128::from(left % (1 << 52)) * u128::from(right % (1 << 52))
}

macro_rules! lanewise {
    ($lane:ident: $(fn $name:ident($($argument:ident: $type:ty),*) = $body:expr;)*) => {$(
        #[inline(never)]
        fn $name(self, $($argument: $type),*) -> Vector {
            core::array::from_fn(|$lane| $body)
        }
    )*};
}

impl Simd for Emulated {
    type Vector = Vector;
    const LANES: usize = super::Ifma::LANES;
    const LIMB_BITS: u32 = super::Ifma::LIMB_BITS;
    const SPLITS_PRODUCTS: bool = true;
    const MAX_TILE: usize = super::Ifma::MAX_TILE;
    const ACCUMULATORS: usize = super::Ifma::ACCUMULATORS;

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn splat(self, value: u64) -> Vector {
        [value; 8]
    }

    lanewise! { lane:
        fn add(left: Vector, right: Vector) = left[lane].wrapping_add(right[lane]);
        fn subtract(left: Vector, right: Vector) = left[lane].wrapping_sub(right[lane]);
        fn and(left: Vector, right: Vector) = left[lane] & right[lane];
        fn xor(left: Vector, right: Vector) = left[lane] ^ right[lane];
        fn shift_left(value: Vector, bits: u32) = value[lane].unbounded_shl(bits);
        fn shift_right(value: Vector, bits: u32) = value[lane].unbounded_shr(bits);
        fn add_low(sum: Vector, left: Vector, right: Vector) = sum[lane] + (product(left[lane], right[lane]) % (1 << 52)) as u64;
        fn add_high(sum: Vector, left: Vector, right: Vector) = sum[lane] + (product(left[lane], right[lane]) >> 52) as u64;
    }

    fn load<M: Modular>(self, values: &[M], words: &mut [Vector]) {
        vector::load_by_words(values, words);
    }

    fn store<M: Modular>(self, values: &mut [M], words: &[Vector]) {
        vector::store_by_words(values, words);
    }
}
