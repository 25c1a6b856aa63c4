//! The grammar of expressions.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigInt;

use super::doubts::short_monomial;
use super::lexer::{Gap, Lexer, RAISED, Token};
use super::ratio::{Ratio, Sum};
use crate::element::EXACT;
use crate::error::parse::{Fault, ParseError, ParseErrorKind};
use crate::exact::arithmetic::Arithmetic;
use crate::exact::expansion::Expansion;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;

const MAX_NESTING: usize = 200;

pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) variables: &'a [String],
    /// A gap this wide can end an expression outside parentheses, as it does in some matrices.
    pub(super) separator: Option<Gap>,
    /// A sign that starts a line continues the line before, if it is indented by more than this.
    pub(super) margin: usize,
    /// Whether `x2y` is a monomial and `3/2` one number, as in Singular.
    pub(super) is_singular: bool,
    /// The first sign that starts a line and was taken to continue the line before.
    pub(super) joined_line: Option<Lexer<'a>>,
    /// The polynomials that were divided by, if that is allowed.
    pub(super) divisors: Option<Vec<Expansion>>,
    arithmetic: Arithmetic,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, variables: &'a [String], notation: Notation) -> Self {
        Self {
            lexer: Lexer::new(text),
            variables,
            separator: None,
            margin: usize::MAX,
            is_singular: false,
            joined_line: None,
            divisors: None,
            arithmetic: Arithmetic::for_text(notation, text.len()),
            depth: 0,
        }
    }

    /// The whole text as one expression.
    pub(super) fn only_expression(mut self) -> Result<Expansion, ParseError> {
        let value = self.expression()?;
        self.lexer.expect_end("an operator").map(|()| value)
    }

    /// An expression, or the difference of the two sides of an equation or an inequation, and whether it is the latter.
    /// Those may be sympy's `Eq(left, right)` and `Ne(left, right)`.
    pub(super) fn relation(&mut self) -> Result<(Expansion, bool), ParseError> {
        let is_function = |name: &&str| self.lexer.next().is('(') && !self.variables.iter().any(|known| known == name);
        let call = ["Eq", "Ne"].into_iter().filter(is_function).find(|&name| self.lexer.token == Token::Name(name));
        let (mut left, sign) = (
            if call.is_some_and(|name| self.lexer.accept_name(name)) { self.opened() } else { self.sum() }?,
            self.lexer,
        );
        if if call.is_some() { self.lexer.accept(',') } else { self.lexer.accept('=') || self.lexer.accept('≠') } {
            let mut right = self.sum()?;
            right.numerator.negate();
            left = left.plus(right, &mut self.arithmetic).map_err(|fault| sign.locate(fault))?;
        }
        if call.is_some() {
            self.lexer.expect(')')?;
        }
        Ok((left.numerator, sign.is('≠') || call == Some("Ne")))
    }

    /// An expression that has no division by a polynomial.
    pub(super) fn expression(&mut self) -> Result<Expansion, ParseError> {
        debug_assert!(self.divisors.is_none());
        self.sum().map(|sum| sum.numerator)
    }

    fn invert(&mut self, Ratio { numerator, denominator }: Ratio) -> Result<Ratio, Fault> {
        let above = denominator.unwrap_or_else(|| self.constant(Scalar::one()));
        let has_variable = numerator.as_scalar().is_none() && numerator.terms().next().is_some();
        if let Some(divisors) = self.divisors.as_mut().filter(|_| has_variable) {
            let is_same = |known: &Expansion| known.terms().eq(numerator.terms());
            divisors.extend((!divisors.iter().any(is_same)).then(|| numerator.clone()));
            return Ok(Ratio { numerator: above, denominator: Some(numerator) });
        }
        let inverse = self.arithmetic.invert(numerator)?;
        self.arithmetic.multiply(&above, &inverse).map(Ratio::from)
    }

    fn raise(&mut self, base: Ratio, exponent: i64) -> Result<Ratio, Fault> {
        let base = if exponent < 0 { self.invert(base)? } else { base };
        base.power(exponent.unsigned_abs(), &self.constant(Scalar::one()), &mut self.arithmetic)
    }

    fn sum(&mut self) -> Result<Ratio, ParseError> {
        let mut sum = Sum::of(self.product()?);
        let mut sign = self.lexer;
        while (self.lexer.is('+') || self.lexer.is('-')) && !self.sign_starts_entry() {
            if self.depth == 0 && self.lexer.gap == Gap::Line && (self.lexer.is('-') || self.separator.is_some()) {
                self.joined_line.get_or_insert(self.lexer);
            }
            sign = self.lexer;
            let term = self.product()?;
            sum.push(term, &mut self.arithmetic).map_err(|fault| sign.locate(fault))?;
        }
        sum.total(&mut self.arithmetic).map_err(|fault| sign.locate(fault))
    }

    /// Where spaces separate entries, `1 -2` is two of them and `1 - 2` is one.
    fn sign_starts_entry(&self) -> bool {
        self.depth == 0
            && self.separator.is_some_and(|separator| self.lexer.gap >= separator)
            && if self.lexer.gap == Gap::Line {
                self.lexer.indentation() <= self.margin
            } else {
                self.lexer.next().gap == Gap::None
            }
    }

    fn product(&mut self) -> Result<Ratio, ParseError> {
        let mut product = self.power()?;
        loop {
            let operator = self.lexer;
            if !(self.lexer.accept('*') || self.lexer.accept('/') || self.factor_follows()) {
                return Ok(product);
            }
            let factor = self.power()?;
            let factor = if operator.is('/') { self.invert(factor) } else { Ok(factor) };
            product = factor
                .and_then(|factor| product.times(factor, &mut self.arithmetic))
                .map_err(|fault| operator.locate(fault))?;
        }
    }

    /// Whether a factor follows with no `*`, as in `2x` and `2 x (y + 1)`. It never does across lines or entries.
    fn factor_follows(&self) -> bool {
        let widest = if self.depth == 0 { self.separator.unwrap_or(Gap::Line) } else { Gap::Line };
        self.lexer.gap < widest && matches!(self.lexer.token, Token::Name(_) | Token::Symbol('('))
    }

    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while self.lexer.is('+') || self.lexer.is('-') {
            is_negative ^= self.lexer.is('-');
            self.lexer.advance();
        }
        is_negative
    }

    fn power(&mut self) -> Result<Ratio, ParseError> {
        let is_negative = self.signs();
        let mut value = self.atom()?;
        let operator = self.lexer;
        let exponent = if self.lexer.accept('^') { Some(self.exponent()?) } else { self.raised_exponent()? };
        if let Some(exponent) = exponent {
            value = self.raise(value, exponent).map_err(|fault| operator.locate(fault))?;
        }
        if is_negative {
            value.numerator.negate();
        }
        Ok(value)
    }

    fn raised_exponent(&mut self) -> Result<Option<i64>, ParseError> {
        let Token::Raised(raised) = self.lexer.token else { return Ok(None) };
        let lowered = |character| RAISED.chars().zip("0123456789-".chars()).find(|pair| pair.0 == character);
        let digits: String = raised.chars().filter_map(lowered).map(|pair| pair.1).collect();
        let exponent = digits.parse::<i32>().map_err(|_| self.lexer.unexpected("a whole number as exponent"))?;
        self.lexer.advance();
        Ok(Some(exponent.into()))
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

    fn atom(&mut self) -> Result<Ratio, ParseError> {
        let next = matches!(self.lexer.token, Token::Number(_)).then(|| self.lexer.next());
        if let Some(next @ Lexer { token: Token::Name(name), gap: Gap::None, .. }) = next {
            let monomial = self.short_monomial(name);
            if let Some((digits, radix)) = self.lexer.radix_literal()
                && monomial.is_none()
                && !self.variables.iter().any(|variable| variable == name)
            {
                self.lexer = next.next();
                let integer = BigInt::parse_bytes(digits.as_bytes(), radix).expect("the digits are of that radix");
                return Ok(self.constant(self.arithmetic.integer(integer)).into());
            }
            if monomial.is_some() && next.next().is('^') {
                let cause = "Singular reads `2x^2` as (2x)²; write `2*x^2`, `2x2` or `(2x)^2`";
                return Err(self.lexer.error(ParseErrorKind::Syntax, cause));
            }
        }
        if let Some(fraction) = self.singular_fraction()? {
            return Ok(fraction);
        }
        let value = match self.lexer.token {
            Token::Symbol('(') => return self.enclosed(),
            Token::Name("O") => return self.big_o().map(Ratio::from),
            Token::Name("Mod") if self.lexer.next().is('(') => return self.residue_class(),
            Token::Number(literal) => self.number(literal),
            Token::Name(name) => self.name(name),
            _ => return Err(self.lexer.unexpected("a number, a variable or `(`")),
        };
        let value = value.map_err(|fault| self.lexer.locate(fault))?;
        self.lexer.advance();
        Ok(value.into())
    }

    /// Singular takes two integers with a slash and no space between them for one number, so that `3/2^2` is 9/4.
    fn singular_fraction(&mut self) -> Result<Option<Ratio>, ParseError> {
        if !self.is_singular {
            return Ok(None);
        }
        let slash = self.lexer.next();
        let below = slash.next();
        let (Token::Number(numerator), Token::Number(denominator)) = (self.lexer.token, below.token) else {
            return Ok(None);
        };
        let after = below.next();
        let starts_monomial = after.gap == Gap::None && matches!(after.token, Token::Name(_));
        if !slash.is('/') || slash.gap != Gap::None || below.gap != Gap::None || starts_monomial {
            return Ok(None);
        }
        let mut fraction = || {
            let denominator = self.number(denominator)?;
            let inverse = self.invert(denominator.into())?;
            Ratio::from(self.number(numerator)?).times(inverse, &mut self.arithmetic)
        };
        let fraction = fraction().map_err(|fault| slash.locate(fault))?;
        self.lexer = after;
        Ok(Some(fraction))
    }

    /// PARI/GP's `Mod(3, 7)`. Over the p-adic numbers the modulus is a power of p, and the class is a ball.
    fn residue_class(&mut self) -> Result<Ratio, ParseError> {
        self.lexer.advance();
        let value = self.opened()?;
        self.lexer.expect(',')?;
        let start = self.lexer;
        if self.arithmetic.prime.is_some() {
            let modulus = self.nested()?;
            if let Some(precision @ 1..) =
                self.exponent_of_uniformizer(&modulus).map_err(|fault| start.locate(fault))?
            {
                self.lexer.expect(')')?;
                let error = self.constant(Scalar::big_o(precision));
                return value.plus(error.into(), &mut self.arithmetic).map_err(|fault| start.locate(fault));
            }
            if !start.next().is(')') {
                return Err(start.error(ParseErrorKind::WrongField, "the modulus is no power of the field's prime"));
            }
        }
        super::header::check_characteristic(&start, self.arithmetic.notation)?;
        self.lexer = start.next();
        self.lexer.expect(')').map(|()| value)
    }

    /// The k for which a value is exactly π^k.
    fn exponent_of_uniformizer(&mut self, value: &Ratio) -> Result<Option<i64>, Fault> {
        match value.numerator.as_scalar() {
            Some(scalar) if value.denominator.is_none() => self.arithmetic.logarithm(scalar),
            _ => Ok(None),
        }
    }

    fn enclosed(&mut self) -> Result<Ratio, ParseError> {
        let value = self.opened()?;
        self.lexer.expect(')').map(|()| value)
    }

    /// A parenthesis, and the expression after it.
    fn opened(&mut self) -> Result<Ratio, ParseError> {
        self.check_nesting()?;
        self.lexer.expect('(')?;
        self.nested()
    }

    fn check_nesting(&self) -> Result<(), ParseError> {
        if self.depth < MAX_NESTING {
            return Ok(());
        }
        Err(self.lexer.error(ParseErrorKind::TooLarge, format!("the nesting is over the limit of {MAX_NESTING}")))
    }

    /// An expression inside parentheses.
    fn nested(&mut self) -> Result<Ratio, ParseError> {
        self.check_nesting()?;
        self.depth += 1;
        let value = self.sum()?;
        self.depth -= 1;
        Ok(value)
    }

    fn name(&self, name: &str) -> Result<Expansion, Fault> {
        if self.variables.iter().any(|variable| variable == name) {
            return Ok(Expansion::term(
                self.variables.iter().map(|variable| u32::from(variable == name)).collect(),
                Scalar::one(),
            ));
        }
        if let Some(monomial) = self.short_monomial(name) {
            return Ok(Expansion::term(monomial, Scalar::one()));
        }
        match self.arithmetic.notation.uniformizer_name() {
            Some(uniformizer) if uniformizer == name => Ok(self.constant(Scalar::uniformizer())),
            _ if name == "a" && self.arithmetic.notation.has_generator() => {
                Ok(self.constant(self.arithmetic.generator()))
            }
            _ => Err(Fault::new(ParseErrorKind::Variable, format!("unknown variable `{name}`"))),
        }
    }

    fn short_monomial(&self, name: &str) -> Option<Vec<u32>> {
        let mut monomial = alloc::vec![0; self.variables.len()];
        for (letter, exponent) in short_monomial(name).filter(|_| self.is_singular)? {
            let place = &mut monomial[self.variables.iter().position(|variable| variable == letter)?];
            *place = (*place == 0).then_some(exponent)?;
        }
        Some(monomial)
    }

    fn number(&mut self, literal: &str) -> Result<Expansion, Fault> {
        let literal = literal.replace(['\\', '\r', '\n'], "");
        let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((&literal, "0"));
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
        let scale = self.raise(self.constant(self.arithmetic.integer(10.into())).into(), places)?;
        self.arithmetic.multiply(&value, &scale.numerator)
    }

    fn big_o(&mut self) -> Result<Expansion, ParseError> {
        let start = self.lexer;
        let Some(uniformizer) = self.arithmetic.notation.uniformizer else {
            return Err(start.error(ParseErrorKind::WrongField, "an exact number has no O(…)"));
        };
        self.lexer.advance();
        let precision = match self.plain_precision() {
            Some(precision) => Some(precision),
            None => {
                self.lexer = start.next();
                let argument = self.enclosed()?;
                if argument.numerator.as_scalar().is_none() && argument.numerator.terms().next().is_some() {
                    let cause = format!(
                        "O(…) takes a power of {uniformizer}, and no variable: end a series with `+ O({uniformizer}^k)`, where {uniformizer}^k divides every term that is left out"
                    );
                    return Err(start.error(ParseErrorKind::WrongField, cause));
                }
                self.exponent_of_uniformizer(&argument).map_err(|fault| start.locate(fault))?
            }
        };
        let wrong_base = || start.error(ParseErrorKind::WrongField, format!("O(…) takes a power of {uniformizer}"));
        Ok(self.constant(Scalar::big_o(precision.ok_or_else(wrong_base)?)))
    }

    /// The k of a literal `(π^k)`, which needs no arithmetic.
    fn plain_precision(&mut self) -> Option<i64> {
        let base = self.lexer.next();
        let is_uniformizer = match base.token {
            Token::Number(digits) => {
                self.arithmetic.prime.is_some() && digits.len() < 400 && digits.parse().ok() == self.arithmetic.prime
            }
            Token::Name(name) => self.arithmetic.notation.uniformizer_name() == Some(name),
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

/// Reads a text over Q or, if it has a `t` that is no variable, over Q with that parameter.
pub(super) fn read_exact<T>(
    text: &str,
    read: impl Fn(&str, Notation) -> Result<T, ParseError>,
) -> Result<T, ParseError> {
    let has_name = |name| Lexer::new(text).tokens().any(|lexer| lexer.token == Token::Name(name));
    match read(text, Notation::RATIONAL) {
        Err(error) if error.kind() == ParseErrorKind::Variable && has_name("t") && !has_name("O") => {
            read(text, Notation::PARAMETRIC)
        }
        result => result,
    }
}
