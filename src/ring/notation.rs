//! Sums of digits times powers, written as Sage writes them.

use core::fmt::{self, Display, Formatter};
use crypto_bigint::U1024;

use super::residue::sealed::Form;
use super::zp::write_decimal;
use super::{ResidueField, TruncatedRing, Uniformizer};
use crate::word::from_u64_words;

impl Display for Uniformizer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Prime(prime) => write!(f, "{prime}"),
            Self::LargePrime(words) => write_decimal(f, from_u64_words::<{ U1024::LIMBS }>(words)),
            Self::Variable(name) => f.write_str(name),
            Self::Eisenstein { .. } => f.write_str("pi"),
        }
    }
}

pub(crate) fn write_power(f: &mut Formatter<'_>, base: &dyn Display, exponent: i32) -> fmt::Result {
    if exponent == 1 { write!(f, "{base}") } else { write!(f, "{base}^{exponent}") }
}

/// Writes `digit*base^exponent`, without the factors that are 1.
pub(crate) fn write_term<F: ResidueField>(
    f: &mut Formatter<'_>,
    digit: &F,
    base: &dyn Display,
    exponent: i32,
) -> fmt::Result {
    if *digit != F::ONE || exponent == 0 {
        if digit.form() == Form::Sum { write!(f, "({digit})") } else { write!(f, "{digit}") }?;
    }
    if exponent == 0 {
        return Ok(());
    }
    f.write_str(if *digit == F::ONE { "" } else { "*" })?;
    write_power(f, base, exponent)
}

/// Writes the first `count` digits of `π^shift · value`, or 0.
pub(crate) fn write_digits<R: TruncatedRing>(f: &mut Formatter<'_>, value: &R, count: u32, shift: i32) -> fmt::Result {
    use super::residue::sealed::Residue;
    let mut signs = ["", "-"];
    for (place, digit) in
        (0..count).map(|place| (place, value.digit(place))).filter(|(_, digit)| *digit != R::Residue::ZERO)
    {
        let is_negative = digit.form() == Form::Negative;
        f.write_str(signs[usize::from(is_negative)])?;
        write_term(f, &if is_negative { -digit } else { digit }, &R::uniformizer_kind(), shift + place as i32)?;
        signs = [" + ", " - "];
    }
    if signs[0].is_empty() { f.write_str("0") } else { Ok(()) }
}

/// Writes a whole series as one factor.
pub(crate) fn write_series<R: TruncatedRing>(f: &mut Formatter<'_>, value: &R) -> fmt::Result {
    f.write_str("(")?;
    write_digits(f, value, value.known_digits(), 0)?;
    if value.known_digits() < R::digit_capacity() {
        write!(f, " + O({}^{})", R::uniformizer_kind(), value.known_digits())?;
    }
    f.write_str(")")
}

/// Writes a polynomial in `a`, given its terms from the top down with whether each coefficient is 1, or 0 if it has none.
pub(crate) fn write_in_generator(
    f: &mut Formatter<'_>,
    terms: impl Iterator<Item = (usize, impl Display, bool)>,
) -> fmt::Result {
    let mut separator = "";
    for (exponent, coefficient, is_one) in terms {
        f.write_str(core::mem::replace(&mut separator, " + "))?;
        match (exponent, is_one) {
            (0, _) => write!(f, "{coefficient}"),
            (_, true) => write_power(f, &"a", exponent as i32),
            (_, false) => write!(f, "{coefficient}*").and_then(|()| write_power(f, &"a", exponent as i32)),
        }?;
    }
    if separator.is_empty() { f.write_str("0") } else { Ok(()) }
}
