//! The FIELD operand.

use cdvr::Error;
use cdvr::prelude::*;
use cdvr::runtime::Field;

use super::failure::Failure;

pub const FIELDS: &str = "\
FIELD is Qp:N, for any prime p below 2^64 and N digits, with p^N of at most 4608 bits (Q7:20);
Fpt:N, for any such prime and up to 64 terms (F7t:32); F9t:16; or Qt:6.";

#[derive(Clone, Copy)]
pub enum Kind {
    Padic,
    PrimeSeries(u64),
    NineSeries,
    RationalSeries,
}

#[derive(Clone, Copy)]
pub struct Named {
    pub field: Field,
    pub kind: Kind,
    pub size: u64,
    pub digits: u32,
}

impl Named {
    /// The same field with another N, if that is within its limit.
    pub fn with_digits(&self, digits: u32) -> Option<Self> {
        let field = self.field.with_digits(digits).ok()?;
        Some(Self { field, digits, ..*self })
    }

    /// π^N.
    pub fn modulus(&self) -> String {
        let base = if matches!(self.kind, Kind::Padic) { self.size.to_string() } else { "t".into() };
        format!("{base}^{}", self.digits)
    }
}

fn parts(name: &str) -> Option<(bool, u64, u32)> {
    let (field, digits) = name.split_once(':')?;
    let series = field.strip_prefix('F').and_then(|rest| rest.strip_suffix('t'));
    Some((series.is_some(), series.or(field.strip_prefix('Q'))?.parse().ok()?, digits.parse().ok()?))
}

pub fn parse(name: &str) -> Result<Named, Failure> {
    let unknown = |cause: &str| Failure::Input(format!("cannot use the field `{name}`: {cause}\n{FIELDS}"));
    let typed = |field, kind, size, digits| Ok(Named { field, kind, size, digits });
    match name {
        "F2t:64" => return typed(Field::of::<F2t<U64>>(), Kind::PrimeSeries(2), 2, 64),
        "F9t:16" => return typed(Field::of::<Fqt<F9, U16>>(), Kind::NineSeries, 9, 16),
        "Qt:6" => return typed(Field::of::<Qt<U6, U2048>>(), Kind::RationalSeries, 0, 6),
        _ => {}
    }
    let (is_series, size, digits) = parts(name).ok_or_else(|| unknown("the name is unknown"))?;
    let (build, kind): (fn(u64, u32) -> _, _) =
        if is_series { (Field::series, Kind::PrimeSeries(size)) } else { (Field::padic, Kind::Padic) };
    match build(size, digits) {
        Ok(field) => typed(field, kind, size, digits),
        Err(Error::NotPrime) => {
            let factor = (2..1 << 20).find(|&factor| size > 1 && size.is_multiple_of(factor));
            let prime = factor.or((2..=size.max(2)).rfind(|&other| Field::padic(other, 1).is_ok())).unwrap_or(2);
            let other = if is_series { format!("F{prime}t:{digits}") } else { format!("Q{prime}:{digits}") };
            Err(unknown(&format!("{size} is not a prime; {other} would do")))
        }
        Err(Error::OutOfDomain) => Err(unknown("it needs at least one digit")),
        Err(error) => Err(unknown(&error.to_string())),
    }
}
