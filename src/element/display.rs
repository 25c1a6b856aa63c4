//! Balls as text that Sage and PARI/GP read.

use core::fmt;

use super::{Ball, Bounds};
use crate::TruncatedRing;
use crate::ring::Uniformizer;
use crate::ring::notation::{write_digits, write_power};

impl<R: TruncatedRing> Ball<R> {
    fn write_fraction(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.unit.truncate(self.relative))?;
        if self.valuation == 0 {
            return Ok(());
        }
        f.write_str(if self.valuation < 0 { "/" } else { "*" })?;
        write_power(f, &R::uniformizer_kind(), self.valuation.abs())
    }
}

impl<R: TruncatedRing> fmt::Display for Ball<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_exact_zero() {
            return f.write_str("0");
        }
        if self.is_unknown() {
            return write!(f, "O({}^-Infinity)", R::uniformizer_kind());
        }
        let is_padic = matches!(R::uniformizer_kind(), Uniformizer::Prime(_));
        if self.is_nonzero() {
            if f.alternate() && is_padic {
                self.write_fraction(f)
            } else {
                write_digits(f, &self.unit, self.relative, self.valuation)
            }?;
            f.write_str(" + ")?;
        }
        f.write_str("O(")?;
        write_power(f, &R::uniformizer_kind(), self.ceiling())?;
        f.write_str(")")
    }
}

impl<R: TruncatedRing> fmt::Debug for Ball<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}
