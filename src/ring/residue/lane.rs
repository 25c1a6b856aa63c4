//! The integers that store a residue, and those that sum their products.

/// An unsigned integer that holds a residue modulo a prime.
pub trait Lane: Copy + Eq + Into<u64> + Send + Sync + 'static {
    const ZERO: Self;
    const ONE: Self;

    type Sum: Copy + Eq + Send + Sync;
    const EMPTY: Self::Sum;
    /// The bits of a sum.
    const SUM_BITS: u32;

    fn narrow(value: u64) -> Self;
    fn accumulate(sum: &mut Self::Sum, left: Self, right: Self);
    fn reduce(sum: Self::Sum, prime: u64) -> u64;

    /// The same for a prime that is no constant, given ⌊(2^64 − 1)/`prime`⌋.
    #[inline(always)]
    fn reduce_by(sum: Self::Sum, prime: u64, _reciprocal: u64) -> u64 {
        Self::reduce(sum, prime)
    }
}

macro_rules! narrow_lanes {
    ($($lane:ty => $sum:ty),*) => {$(
        impl Lane for $lane {
            const ZERO: Self = 0;
            const ONE: Self = 1;

            type Sum = $sum;
            const EMPTY: $sum = 0;
            const SUM_BITS: u32 = <$sum>::BITS;

            #[inline(always)]
            fn narrow(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn accumulate(sum: &mut $sum, left: Self, right: Self) {
                *sum = sum.wrapping_add(<$sum>::from(left) * <$sum>::from(right));
            }

            #[inline(always)]
            fn reduce(sum: $sum, prime: u64) -> u64 {
                (sum % prime as $sum) as u64
            }

            #[inline(always)]
            fn reduce_by(sum: $sum, prime: u64, reciprocal: u64) -> u64 {
                let rest = u64::from(sum) - ((u128::from(sum) * u128::from(reciprocal)) >> 64) as u64 * prime;
                if rest >= prime { rest - prime } else { rest }
            }
        }

        impl LaneOfSize for [(); size_of::<$lane>()] {
            type Lane = $lane;
        }
    )*};
}

narrow_lanes!(u8 => u16, u16 => u32, u32 => u64);

impl Lane for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    /// The low 128 bits, and the carries out of them.
    type Sum = (u128, u64);
    const EMPTY: Self::Sum = (0, 0);
    const SUM_BITS: u32 = 192;

    #[inline(always)]
    fn narrow(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn accumulate(sum: &mut Self::Sum, left: Self, right: Self) {
        let (low, carry) = sum.0.overflowing_add(u128::from(left) * u128::from(right));
        *sum = (low, sum.1 + u64::from(carry));
    }

    #[inline]
    fn reduce((low, carries): Self::Sum, prime: u64) -> u64 {
        let high = (u128::from(carries) << 64 | low >> 64) % u128::from(prime);
        ((high << 64 | u128::from(low as u64)) % u128::from(prime)) as u64
    }
}

/// Maps `[(); bytes]` to the lane of that size.
pub trait LaneOfSize {
    /// That lane.
    type Lane: Lane;
}

impl LaneOfSize for [(); 8] {
    type Lane = u64;
}

/// The smallest lane whose sum has room for 1024 products.
pub const fn lane_bytes(prime: u64) -> usize {
    match prime {
        0..=8 => 1,
        9..=2048 => 2,
        2049..=0x800_0000 => 4,
        _ => 8,
    }
}
