//! The grammar of expressions.

use alloc::format;
use alloc::string::String;

use num_bigint::BigInt;

use super::error::{Fault, ParseError, ParseErrorKind};
use super::exact::{Arithmetic, Expansion, Scalar};
use super::lexer::{Gap, Lexer, Token};
use crate::CdvrElement;
use crate::element::EXACT;
use crate::ring::Uniformizer;

const MAX_NESTING: usize = 200;

pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) variables: &'a [String],
    /// A gap this wide can end an expression outside parentheses, as it does in some matrices.
    pub(super) separator: Option<Gap>,
    arithmetic: Arithmetic,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new<K: CdvrElement>(text: &'a str, variables: &'a [String]) -> Self {
        Self { lexer: Lexer::new(text), variables, separator: None, arithmetic: Arithmetic::new::<K>(text), depth: 0 }
    }

    /// The whole text as one expression.
    pub(super) fn only_expression(mut self) -> Result<Expansion, ParseError> {
        let value = self.expression()?;
        self.lexer.expect_end("an operator").map(|()| value)
    }

    pub(super) fn expression(&mut self) -> Result<Expansion, ParseError> {
        let mut sum = self.product()?;
        while (self.lexer.is('+') || self.lexer.is('-')) && !self.sign_starts_entry() {
            let (sign, term) = (self.lexer, self.product()?);
            self.arithmetic.add(&mut sum, term).map_err(|fault| sign.locate(fault))?;
        }
        Ok(sum)
    }

    /// Where spaces separate entries, `1 -2` is two of them and `1 - 2` is one.
    fn sign_starts_entry(&self) -> bool {
        self.depth == 0
            && self.separator.is_some_and(|separator| self.lexer.gap >= separator)
            && (self.lexer.gap == Gap::Line || self.lexer.next().gap == Gap::None)
    }

    fn product(&mut self) -> Result<Expansion, ParseError> {
        let mut product = self.power()?;
        while self.lexer.is('*') || self.lexer.is('/') {
            let operator = self.lexer;
            self.lexer.advance();
            let factor = self.power()?;
            let factor = if operator.is('/') { self.arithmetic.invert(factor) } else { Ok(factor) };
            product = factor
                .and_then(|factor| self.arithmetic.multiply(&product, &factor))
                .map_err(|fault| operator.locate(fault))?;
        }
        Ok(product)
    }

    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while self.lexer.is('+') || self.lexer.is('-') {
            is_negative ^= self.lexer.is('-');
            self.lexer.advance();
        }
        is_negative
    }

    fn power(&mut self) -> Result<Expansion, ParseError> {
        let is_negative = self.signs();
        let mut value = self.atom()?;
        let operator = self.lexer;
        if self.lexer.accept('^') {
            let (exponent, one) = (self.exponent()?, self.constant(Scalar::one()));
            value = self.arithmetic.power(value, exponent, one).map_err(|fault| operator.locate(fault))?;
        }
        if is_negative {
            value.negate();
        }
        Ok(value)
    }

    fn exponent(&mut self) -> Result<i64, ParseError> {
        let is_enclosed = self.lexer.accept('(');
        let is_negative = self.signs();
        let size = match self.lexer.token {
            Token::Number(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => digits.parse::<i32>(),
            _ => return Err(self.lexer.unexpected("a whole number as exponent")),
        };
        let size =
            i64::from(size.map_err(|_| self.lexer.error(ParseErrorKind::TooLarge, "the exponent is over the limit"))?);
        self.lexer.advance();
        if is_enclosed {
            self.lexer.expect(')')?;
        }
        Ok(if is_negative { -size } else { size })
    }

    fn constant(&self, value: Scalar) -> Expansion {
        Expansion::term(alloc::vec![0; self.variables.len()], value)
    }

    fn atom(&mut self) -> Result<Expansion, ParseError> {
        let value = match self.lexer.token {
            Token::Symbol('(') => return self.enclosed(),
            Token::Name("O") => return self.big_o(),
            Token::Number(literal) => self.number(literal),
            Token::Name(name) => self.name(name),
            _ => return Err(self.lexer.unexpected("a number, a variable or `(`")),
        };
        let value = value.map_err(|fault| self.lexer.locate(fault))?;
        self.lexer.advance();
        Ok(value)
    }

    fn enclosed(&mut self) -> Result<Expansion, ParseError> {
        if self.depth == MAX_NESTING {
            return Err(self
                .lexer
                .error(ParseErrorKind::TooLarge, format!("the nesting is over the limit of {MAX_NESTING}")));
        }
        self.lexer.expect('(')?;
        self.depth += 1;
        let value = self.expression()?;
        self.depth -= 1;
        self.lexer.expect(')').map(|()| value)
    }

    fn name(&self, name: &str) -> Result<Expansion, Fault> {
        if self.variables.iter().any(|variable| variable == name) {
            return Ok(Expansion::term(
                self.variables.iter().map(|variable| u32::from(variable == name)).collect(),
                Scalar::one(),
            ));
        }
        match self.arithmetic.uniformizer {
            Uniformizer::Variable(series) if series == name => Ok(self.constant(Scalar::uniformizer())),
            _ if name == "a" && self.arithmetic.minimal_polynomial.len() > 1 => {
                Ok(self.constant(self.arithmetic.generator()))
            }
            _ => Err(Fault::new(ParseErrorKind::Variable, format!("unknown variable `{name}`"))),
        }
    }

    fn number(&mut self, literal: &str) -> Result<Expansion, Fault> {
        let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let decimals = decimals.trim_end_matches('0');
        self.arithmetic.charge((literal.len() as u64 / 19).pow(2))?;
        let digits = BigInt::parse_bytes(["0", whole, decimals].concat().as_bytes(), 10);
        let (Some(digits), Ok(exponent)) = (digits, exponent.parse::<i32>()) else {
            return Err(Fault::new(ParseErrorKind::TooLarge, "the power of ten is over the limit"));
        };
        let (value, places) =
            (self.constant(self.arithmetic.integer(digits)), i64::from(exponent) - decimals.len() as i64);
        if places == 0 {
            return Ok(value);
        }
        let (ten, one) = (self.constant(self.arithmetic.integer(10.into())), self.constant(Scalar::one()));
        let scale = self.arithmetic.power(ten, places, one)?;
        self.arithmetic.multiply(&value, &scale)
    }

    fn big_o(&mut self) -> Result<Expansion, ParseError> {
        let start = self.lexer;
        self.lexer.advance();
        let precision = match self.plain_precision() {
            Some(precision) => Some(precision),
            None => {
                self.lexer = start.next();
                let argument = self.enclosed()?;
                argument
                    .as_scalar()
                    .map_or(Ok(None), |scalar| self.arithmetic.logarithm(scalar))
                    .map_err(|fault| start.locate(fault))?
            }
        };
        let wrong_base = || {
            start.error(ParseErrorKind::WrongField, format!("O(…) takes a power of {}", self.arithmetic.uniformizer))
        };
        Ok(self.constant(Scalar::big_o(precision.ok_or_else(wrong_base)?)))
    }

    /// The k of a literal `(π^k)`, which needs no arithmetic.
    fn plain_precision(&mut self) -> Option<i64> {
        let base = self.lexer.next();
        let is_uniformizer = match (self.arithmetic.uniformizer, base.token) {
            (Uniformizer::Prime(prime), Token::Number(digits)) => digits.parse() == Ok(prime),
            (Uniformizer::Variable(series), Token::Name(name)) => name == series,
            _ => false,
        };
        if !(self.lexer.is('(') && is_uniformizer && base.next().is('^')) {
            return None;
        }
        self.lexer = base.next().next();
        let precision = if self.lexer.is('-') && self.lexer.next().token == Token::Name("Infinity") {
            self.lexer = self.lexer.next().next();
            -i64::from(EXACT)
        } else {
            self.exponent().ok()?
        };
        self.lexer.accept(')').then_some(precision)
    }
}
