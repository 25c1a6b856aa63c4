//! Primes as types.

use crypto_bigint::U1024;
use typenum::Unsigned;

use super::residue::lane::Lane;

/// A prime below 2^64, as a type. Declare one with [`prime!`](crate::prime).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not declared as a prime",
    note = "declare a prime that `cdvr::primes` lacks with `cdvr::prime!(P17 = 17);`"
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
