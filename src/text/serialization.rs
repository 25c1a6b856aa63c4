//! `serde`: a value is its field's name and its text, so reading it validates it.

use alloc::format;
use alloc::string::String;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::write::ExactText;
use crate::element::{Ball, CdvrElement};
use crate::exact::matrix::ExactMatrix;
use crate::exact::system::ExactSystem;
use crate::linalg::matrix::Matrix;
use crate::ring::prime::Prime;
use crate::ring::residue::sealed::Residue as _;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};
use crate::system::System;

/// Text alone does not always tell the field: `1 + O(t^3)` is a series over any.
fn field_name<R: TruncatedRing>() -> String {
    match (R::uniformizer_kind(), R::Residue::characteristic(), R::Residue::polynomial()) {
        (prime, _, []) if prime.is_prime() => format!("Q{prime}"),
        (Uniformizer::Eisenstein { prime, coefficients }, ..) => format!("Q{prime}(pi){coefficients:?}"),
        (uniformizer, 0, _) => format!("Q(({uniformizer}))"),
        (uniformizer, prime, []) => format!("F{prime}(({uniformizer}))"),
        (uniformizer, prime, polynomial) => format!("F{prime}{polynomial:?}(({uniformizer}))"),
    }
}

/// An exact system is stored with no `O(…)`, and so reads back exact.
fn stored_text<K: CdvrElement>(system: &System<K>) -> String {
    match &system.exact {
        Some(equations) => format!("{}", ExactText(&system.variables, equations)),
        None => format!("{system:#}"),
    }
}

macro_rules! through_text {
    ($([$($generics:tt)*] $type:ty, $field:expr, |$value:ident| $shown:expr;)*) => {$(
        impl<$($generics)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                ($field, format!("{:#}", $shown)).serialize(serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let (field, text) = <(String, String)>::deserialize(deserializer)?;
                if field != $field {
                    return Err(D::Error::custom(format!("the value is over {field}, not {}", $field)));
                }
                text.parse().map_err(D::Error::custom)
            }
        }
    )*};
}

through_text! {
    [R: TruncatedRing] Ball<R>, field_name::<R>(), |ball| ball;
    [P: Prime, N: Precision<P>] Zp<P, N>, field_name::<Self>(), |class| Ball::from(*class);
    [K: CdvrElement] Matrix<K>, field_name::<K::Ring>(), |matrix| matrix;
    [K: CdvrElement] System<K>, field_name::<K::Ring>(), |system| stored_text(system);
    [] ExactSystem, "Q", |system| system;
    [] ExactMatrix, "Q", |matrix| matrix;
}
