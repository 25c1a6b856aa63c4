//! Reading one number.

use alloc::format;
use core::str::FromStr;

use super::expression::{Parser, read_exact};
use super::lexer::Lexer;
use crate::element::{Ball, Bounds, Qp};
use crate::error::parse::{ParseError, ParseErrorKind};
use crate::exact::notation::Notation;
use crate::exact::polynomial::ExactPolynomial;
use crate::ring::TruncatedRing;
use crate::ring::prime::Prime;
use crate::ring::sizes::Precision;
use crate::ring::zp::Zp;

pub(crate) fn read(text: &str, notation: Notation) -> Result<crate::exact::scalar::Scalar, ParseError> {
    Ok(Parser::new(text, &[], notation).only_expression()?.into_scalar())
}

impl<R: TruncatedRing> FromStr for Ball<R> {
    type Err = ParseError;

    /// Reads any expression, such as `-22/7` or `3*7^-1 + 2 + O(7^5)`.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        Ok(read(text, Notation::of::<Self>())?.round())
    }
}

impl<P: Prime, N: Precision<P>> FromStr for Zp<P, N> {
    type Err = ParseError;

    /// Reads an expression whose value is integral and known modulo p^N.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let ball: Qp<P, N> = text.parse()?;
        if ball.floor() < 0 || ball.ceiling() < N::I32 {
            let cause = format!("the number is not an integer known modulo {}^{}", P::VALUE, N::U32);
            return Err(Lexer::new(text).error(ParseErrorKind::WrongField, cause));
        }
        Ok(ball.at_scale(0))
    }
}

impl FromStr for ExactPolynomial {
    type Err = ParseError;

    /// Reads a constant of any size, such as `10^40/3`.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        read_exact(text, read).map(Self::constant)
    }
}
