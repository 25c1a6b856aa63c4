//! `serde` for a [`Number`]: its field as the command names it, and its text.

use alloc::format;
use alloc::string::String;

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::field::{Field, finite_field};
use crate::adaptive::number::Number;
use crate::ring::Uniformizer;

/// The name of a field that a constructor of [`Field`] makes.
fn name(field: Field) -> Option<String> {
    let kind = field.notation.kind();
    let digits = field.digits;
    let is_ready_made =
        || kind.polynomial.is_empty() || finite_field(kind.residues()).is_ok_and(|made| made.1 == kind.polynomial);
    match kind.uniformizer {
        Uniformizer::LargePrime(_) => Some(format!("Q{}:{digits}", field.notation.prime()?)),
        Uniformizer::Variable("t") if kind.prime == 0 => Some(format!("Qt:{digits}")),
        Uniformizer::Variable("t") if is_ready_made() => Some(format!("F{}t:{digits}", kind.residues())),
        Uniformizer::Prime(_) if is_ready_made() => Some(format!("Q{}:{digits}", kind.residues())),
        _ => None,
    }
}

#[inline]
fn named(name: &str) -> Option<Field> {
    let (field, digits) = name.split_once(':')?;
    let digits = digits.parse().ok()?;
    match field.split_at_checked(1)? {
        ("Q", "t") => Field::rational_series(1).and_then(|field| field.with_digits_of_a_type(digits)),
        ("Q", size) => {
            size.parse().map_or_else(|_| Field::large_padic(size, digits), |size| Field::unramified(size, digits))
        }
        ("F", size) => Field::series(size.strip_suffix('t')?.parse().ok()?, 1)
            .and_then(|field| field.with_digits_of_a_type(digits)),
        _ => return None,
    }
    .ok()
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = name(self.field())
            .filter(|name| named(name).is_some())
            .ok_or_else(|| S::Error::custom("the field has no name at run time; store the number in its type"))?;
        (name, format!("{self:#}")).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (name, text) = <(String, String)>::deserialize(deserializer)?;
        named(&name)
            .ok_or_else(|| D::Error::custom(format!("there is no field {name}")))?
            .parse(&text)
            .map_err(D::Error::custom)
    }
}
