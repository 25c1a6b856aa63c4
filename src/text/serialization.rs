//! `serde`: a value is its field's name and its text, so reading it validates it.

use alloc::format;
use alloc::string::String;
use core::fmt;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::write::{ExactText, write_exact};
use crate::element::{Ball, CdvrElement};
use crate::exact::matrix::ExactMatrix;
use crate::exact::notation::Notation;
use crate::exact::system::ExactSystem;
use crate::linalg::matrix::Matrix;
use crate::linalg::small::SmallMatrix;
use crate::ring::prime::Prime;
use crate::ring::residue::sealed::Residue as _;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};
use crate::system::System;
use crate::univariate::Univariate;

/// Text alone does not always tell the field: `1 + O(t^3)` is a series over any.
fn field_name<R: TruncatedRing>() -> String {
    match (R::uniformizer_kind(), R::Residue::characteristic(), R::Residue::polynomial()) {
        (prime, _, []) if prime.is_prime() => format!("Q{prime}"),
        (Uniformizer::Eisenstein { prime, coefficients, .. }, ..) => format!("Q{prime}(pi){coefficients:?}"),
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

/// The same for a polynomial.
struct Stored<'a, K>(&'a Univariate<K>);

impl<K: CdvrElement> fmt::Display for Stored<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.exact {
            Some(exact) => write_exact(f, exact, &["x".into()], Notation::of::<K>()),
            None => self.0.fmt(f),
        }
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
    [K: CdvrElement, const ROWS: usize, const COLUMNS: usize] SmallMatrix<K, ROWS, COLUMNS>, field_name::<K::Ring>(), |matrix| matrix;
    [K: CdvrElement] Univariate<K>, field_name::<K::Ring>(), |polynomial| Stored(polynomial);
    [] ExactSystem, "Q", |system| system;
    [] ExactMatrix, "Q", |matrix| matrix;
}
