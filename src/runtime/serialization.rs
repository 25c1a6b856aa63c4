//! `serde` for a [`Number`]: its field as the command names it, and its text.

use alloc::format;
use alloc::string::String;

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::field::Field;
use crate::adaptive::number::Number;

/// The field of a stored number, which may have come from a type with more terms than a name can ask for.
#[inline]
fn named(name: &str) -> Option<Field> {
    let (field, digits) = name.rsplit_once(':')?;
    if !field.ends_with('t') {
        return Field::named(name).ok();
    }
    Field::named(&format!("{field}:1")).ok()?.with_digits_of_a_type(digits.parse().ok()?).ok()
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = self
            .field()
            .name()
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
