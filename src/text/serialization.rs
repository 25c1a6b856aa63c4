//! `serde`: a value is its field's name and its text, so reading it validates it.

use alloc::format;
use alloc::string::String;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::ring::residue::sealed::Residue as _;
use crate::ring::{ResidueField, Uniformizer};
use crate::{Ball, CdvrElement, Matrix, Precision, Prime, System, TruncatedRing, Zp};

/// Text alone does not always tell the field: `1 + O(t^3)` is a series over any.
fn field_name<R: TruncatedRing>() -> String {
    match (R::UNIFORMIZER, R::Residue::CHARACTERISTIC, R::Residue::POLYNOMIAL) {
        (Uniformizer::Prime(prime), _, []) => format!("Q{prime}"),
        (uniformizer, 0, _) => format!("Q(({uniformizer}))"),
        (uniformizer, prime, []) => format!("F{prime}(({uniformizer}))"),
        (uniformizer, prime, polynomial) => format!("F{prime}{polynomial:?}(({uniformizer}))"),
    }
}

macro_rules! through_text {
    ($([$($generics:tt)*] $type:ty, $ring:ty, |$value:ident| $shown:expr;)*) => {$(
        impl<$($generics)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                (field_name::<$ring>(), format!("{:#}", $shown)).serialize(serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let (field, text) = <(String, String)>::deserialize(deserializer)?;
                if field != field_name::<$ring>() {
                    return Err(D::Error::custom(format!("the value is over {field}, not {}", field_name::<$ring>())));
                }
                text.parse().map_err(D::Error::custom)
            }
        }
    )*};
}

through_text! {
    [R: TruncatedRing] Ball<R>, R, |ball| ball;
    [P: Prime, N: Precision<P>] Zp<P, N>, Self, |class| Ball::from(*class);
    [K: CdvrElement] Matrix<K>, K::Ring, |matrix| matrix;
    [K: CdvrElement] System<K>, K::Ring, |system| system;
}
