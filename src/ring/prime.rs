//! Primes as types.

use crypto_bigint::U1024;
use typenum::Unsigned;

use super::residue::lane::{Lane, LaneOfSize, lane_bytes};

/// A prime below 2^64, as a type. Declare one with [`prime!`](crate::prime).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not declared as a prime",
    note = "write `cdvr::ConstPrime<17, 5>`, with the prime's length in binary, or declare `cdvr::prime!(P17 = 17);`",
    note = "typenum's `P17` is a signed integer, and no prime of this crate"
)]
pub trait Prime: Sized + Send + Sync + 'static {
    /// The prime.
    const VALUE: u64;

    /// ⌈16·log₂p⌉.
    #[doc(hidden)]
    type ScaledLog: Unsigned;

    /// The smallest integer that holds a residue.
    #[doc(hidden)]
    type Lane: Lane;
}

/// Declares a prime below 2^64 as a type.
///
/// ```
/// use cdvr::prelude::*;
///
/// cdvr::prime!(P1009 = 1009);
/// assert_eq!(Qp::<P1009, U3>::from(-1).to_string(), "1008 + 1008*1009 + 1008*1009^2 + O(1009^3)");
/// ```
///
/// A composite number does not compile: "91 is not a prime".
///
/// ```compile_fail,E0080
/// cdvr::prime!(P91 = 91);
/// ```
///
/// Nor does a larger prime: "a prime must be below 2^64".
///
/// ```compile_fail,E0080
/// cdvr::prime!(Mersenne = 618970019642690137449562111);
/// ```
#[macro_export]
macro_rules! prime {
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $value:literal) => {
        const _: () = assert!(
            $value as u128 <= u64::MAX as u128,
            concat!(stringify!($value), " is over the limit: a prime must be below 2^64")
        );
        $crate::prime!(@declare $(#[$attribute])* $visibility $name = $value);
    };
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $value:expr) => {
        $crate::prime!(@declare $(#[$attribute])* $visibility $name = $value);
    };
    (@declare $(#[$attribute:meta])* $visibility:vis $name:ident = $value:expr) => {
        $(#[$attribute])*
        #[doc = concat!("The prime ", stringify!($value), ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name {}

        const _: () = assert!($crate::__private::is_prime($value), concat!(stringify!($value), " is not a prime"));

        impl $crate::Prime for $name {
            const VALUE: u64 = $value;
            type ScaledLog = $crate::typenum::U<{ $crate::__private::scaled_log($value) }>;
            type Lane = <[(); $crate::__private::lane_bytes($value)] as $crate::__private::LaneOfSize>::Lane;
        }
    };
}

/// The prime `P` as a type, with no macro. `BITS` is its length in binary, which sizes the numbers.
///
/// ```
/// use cdvr::ConstPrime;
/// use cdvr::prelude::*;
///
/// assert_eq!(Qp::<ConstPrime<101, 7>, U2>::from(-1).to_string(), "100 + 100*101 + O(101^2)");
/// ```
///
/// A composite number or another length does not compile.
///
/// ```compile_fail,E0080
/// # use cdvr::prelude::*;
/// let _ = Qp::<cdvr::ConstPrime<91, 7>, U2>::from(1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConstPrime<const P: u64, const BITS: usize> {}

macro_rules! lengths {
    ($($bits:literal)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const P: u64> Prime for ConstPrime<P, $bits> {
            const VALUE: u64 = {
                assert!(crate::word::is_prime(P), "the first parameter of `ConstPrime` is not a prime");
                assert!(P.ilog2() + 1 == $bits, "the second parameter of `ConstPrime` must be the length of the first in binary");
                P
            };
            type ScaledLog = typenum::U<{ 16 * $bits }>;
            type Lane = <[(); lane_bytes(u64::MAX >> (64 - $bits))] as LaneOfSize>::Lane;
        }
    )*};
}

lengths! {
    2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33
    34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64
}

/// ⌈16·log₂`prime`⌉, which is the length of `prime`^16 − 1.
pub const fn scaled_log(prime: u64) -> usize {
    let power = U1024::from_u64(prime).wrapping_square().wrapping_square().wrapping_square().wrapping_square();
    power.wrapping_sub(&U1024::ONE).bit_width_vartime() as usize
}

/// Ready-made primes. [`prime!`](crate::prime) declares any other.
pub mod primes {
    prime!(pub P2 = 2);
    prime!(pub P3 = 3);
    prime!(pub P5 = 5);
    prime!(pub P7 = 7);
    prime!(pub P11 = 11);
    prime!(pub P13 = 13);
    prime!(pub P65519 = 65519);
}
