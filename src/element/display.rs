//! Balls as text, in the notation of Sage and PARI/GP.

use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

use super::{Ball, Bounds};
use crate::ring::TruncatedRing;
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

/// Hands what is written to a closure.
struct Sink<F>(F);

impl<F: FnMut(&str)> Write for Sink<F> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0(text);
        Ok(())
    }
}

impl<R: TruncatedRing> fmt::Display for Ball<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(width) = f.width() else { return self.write_unpadded(f) };
        let mut length = 0;
        let mut counter = Sink(|text: &str| length += text.chars().count());
        self.write_to(&mut counter, f.alternate())?;
        let (spare, fill) = (width.saturating_sub(length), f.fill());
        let before = match f.align() {
            Some(fmt::Alignment::Left) => 0,
            Some(fmt::Alignment::Center) => spare / 2,
            _ => spare,
        };
        (0..before).try_for_each(|_| f.write_char(fill))?;
        self.write_unpadded(f)?;
        (before..spare).try_for_each(|_| f.write_char(fill))
    }
}

impl<R: TruncatedRing> Hash for Ball<R> {
    /// A ring need not be `Hash`, so its first digits go in as text.
    fn hash<H: Hasher>(&self, state: &mut H) {
        const HASHED_DIGITS: u32 = 64;
        (self.valuation, self.relative).hash(state);
        for place in 0..self.relative.min(HASHED_DIGITS) {
            _ = write!(Sink(|text: &str| state.write(text.as_bytes())), "{},", self.unit.digit(place));
        }
    }
}

impl<R: TruncatedRing> Ball<R> {
    fn write_to(&self, sink: &mut dyn Write, is_alternate: bool) -> fmt::Result {
        if is_alternate { write!(sink, "{self:#}") } else { write!(sink, "{self}") }
    }

    fn write_unpadded(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_exact_zero() {
            return f.write_str("0");
        }
        if self.is_unknown() {
            return write!(f, "O({}^-Infinity)", R::uniformizer_kind());
        }
        let is_padic = R::uniformizer_kind().is_prime();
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
