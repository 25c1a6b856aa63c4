//! From characters to tokens.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;

use crate::error::parse::{Fault, ParseError, ParseErrorKind};
use crate::exact::notation::{name_length, starts_name};

/// The raised forms of the digits, and then of the minus sign.
pub(super) const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Number(&'a str),
    Name(&'a str),
    /// An exponent in raised digits.
    Raised(&'a str),
    Symbol(char),
    End,
}

/// What separates a token from the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
}

/// A cursor on one token. A copy can look ahead.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) end: usize,
    pub(super) start: usize,
    pub(super) token: Token<'a>,
    pub(super) gap: Gap,
    /// Whether the `e` of `3e2` is a variable, as it is under a ring of Singular's that has one.
    has_variable_e: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self::at(text, 0)
    }

    pub(super) fn at(text: &'a str, offset: usize) -> Self {
        Self { text, end: offset, start: offset, token: Token::End, gap: Gap::None, has_variable_e: false }.next()
    }

    /// The same place, in a text whose numbers have no powers of ten.
    pub(super) fn with_variable_e(self) -> Self {
        Self { gap: self.gap, ..Self { end: self.start, has_variable_e: true, ..self }.next() }
    }

    /// The digits and the radix, if this token and the next have the form of `0xcafe`, `0o17` or `0b101`.
    pub(super) fn radix_literal(&self) -> Option<(&'a str, u32)> {
        if self.token != Token::Number("0") {
            return None;
        }
        let Self { token: Token::Name(name), gap: Gap::None, .. } = self.next() else { return None };
        let radix = match name.as_bytes()[0].to_ascii_lowercase() {
            b'x' => 16,
            b'o' => 8,
            b'b' => 2,
            _ => return None,
        };
        let is_digit = |letter: char| letter.is_digit(radix);
        let digits = &name[1..];
        (digits.starts_with(is_digit) && digits.chars().all(|letter| is_digit(letter) || letter == '_'))
            .then_some((digits, radix))
    }

    #[must_use]
    pub(super) fn next(mut self) -> Self {
        self.advance();
        self
    }

    pub(super) fn advance(&mut self) {
        let rest = self.skip_gap();
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some(_) if rest.strip_prefix('.').unwrap_or(rest).starts_with(|first: char| first.is_ascii_digit()) => {
                let length = number_length(rest.as_bytes(), !self.has_variable_e);
                (Token::Number(&rest[..length]), length)
            }
            Some(first) if starts_name(first) => {
                let length = name_length(rest);
                (Token::Name(&rest[..length]), length)
            }
            Some(_) if rest.starts_with("**") => (Token::Symbol('^'), 2),
            Some(_) if rest.starts_with("!=") || rest.starts_with("<>") => (Token::Symbol('≠'), 2),
            Some(_) if rest.starts_with("==") => (Token::Symbol('='), 2),
            Some(_) if rest.starts_with("//") && !rest[2..].starts_with(char::is_whitespace) => (Token::Symbol('/'), 2),
            Some(first) if RAISED.contains(first) => {
                let length = rest.find(|character| !RAISED.contains(character)).unwrap_or(rest.len());
                (Token::Raised(&rest[..length]), length)
            }
            Some('{') => (Token::Symbol('['), 1),
            Some('}') => (Token::Symbol(']'), 1),
            Some(minus @ ('\u{2212}' | '\u{2013}')) => (Token::Symbol('-'), minus.len_utf8()),
            Some(times @ ('×' | '·' | '⋅')) => (Token::Symbol('*'), times.len_utf8()),
            Some(other) => (Token::Symbol(other), other.len_utf8()),
        };
        (self.token, self.end) = (token, self.start + length);
    }

    fn skip_gap(&mut self) -> &'a str {
        let mut rest = &self.text[self.end..];
        self.gap = Gap::None;
        while let Some(first) = rest.chars().next() {
            let (gap, length) = match first {
                '\n' | '\r' => (Gap::Line, 1),
                '#' => (Gap::Space, rest.find(['\n', '\r']).unwrap_or(rest.len())),
                '\\' if rest[1..].starts_with("\r\n") => (Gap::Space, 3),
                '\\' if rest[1..].starts_with(['\n', '\r']) => (Gap::Space, 2),
                // A byte order mark, a zero-width space, and the end of a DOS file.
                '\u{feff}' | '\u{200b}' | '\u{1a}' => (Gap::Space, first.len_utf8()),
                _ if first.is_whitespace() => (Gap::Space, first.len_utf8()),
                _ => break,
            };
            (self.gap, rest) = (self.gap.max(gap), &rest[length..]);
        }
        rest
    }

    pub(super) fn is(&self, symbol: char) -> bool {
        self.token == Token::Symbol(symbol)
    }

    pub(super) fn accept(&mut self, symbol: char) -> bool {
        let is_there = self.is(symbol);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub(super) fn accept_name(&mut self, name: &str) -> bool {
        let is_there = self.token == Token::Name(name);
        if is_there {
            self.advance();
        }
        is_there
    }

    /// This token and those after it, without the end.
    pub(super) fn tokens(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(Some(self), |lexer| Some(lexer.next())).take_while(|lexer| lexer.token != Token::End)
    }

    /// The names from here on, without the letters of numbers such as `0xcafe`.
    ///
    /// In `3x1 + 0x2` those letters are a variable. They count as a name if the text has it elsewhere, or one that
    /// differs from it only in its decimal digits.
    pub(super) fn names(self) -> impl Iterator<Item = (&'a str, Self)> {
        let previous = core::iter::once(None).chain(self.tokens().map(Some));
        let all = self.tokens().zip(previous).filter_map(|(lexer, previous)| match lexer.token {
            Token::Name(name) => Some((name, lexer, previous.is_some_and(|zero| zero.radix_literal().is_some()))),
            _ => None,
        });
        let shape = |name: &str| name.replace(|letter: char| letter.is_ascii_digit(), "0");
        let mut plain_shapes = None::<BTreeSet<String>>;
        all.clone().filter_map(move |(name, lexer, follows_zero)| {
            let gather = || all.clone().filter(|other| !other.2).map(|other| shape(other.0)).collect();
            (!follows_zero || plain_shapes.get_or_insert_with(gather).contains(&shape(name))).then_some((name, lexer))
        })
    }

    /// The parenthesis that closes this one.
    pub(super) fn closing(self) -> Option<Self> {
        let mut depth = 0;
        self.tokens().filter(|_| self.is('(')).find(|token| {
            depth += i64::from(token.is('(')) - i64::from(token.is(')'));
            depth == 0
        })
    }

    /// The length of the spaces before a token that starts its line.
    pub(super) fn indentation(&self) -> usize {
        self.text[..self.start].chars().rev().take_while(|&letter| letter == ' ' || letter == '\t').count()
    }

    /// Whether the token is the last of its line.
    pub(super) fn ends_line(&self) -> bool {
        let next = self.next();
        next.gap == Gap::Line || next.token == Token::End
    }

    /// A remark about this place, which is no error.
    pub(super) fn note(&self, remark: &str) -> String {
        format!("{}", self.error(ParseErrorKind::Syntax, remark))
    }

    pub(super) fn expect(&mut self, symbol: char) -> Result<(), ParseError> {
        if self.accept(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub(super) fn expect_end(&self, alternatives: &str) -> Result<(), ParseError> {
        if self.token == Token::End { Ok(()) } else { Err(self.unexpected(alternatives)) }
    }

    pub(super) fn unexpected(&self, expected: &str) -> ParseError {
        let found: String = match self.token {
            Token::End => "the end of the text".into(),
            _ => format!(
                "`{}`",
                self.text[self.start..self.end].chars().take(40).flat_map(char::escape_debug).collect::<String>()
            ),
        };
        self.error(ParseErrorKind::Syntax, format!("expected {expected}, found {found}"))
    }

    pub(super) fn error(&self, kind: ParseErrorKind, cause: impl Into<String>) -> ParseError {
        self.locate(Fault::new(kind, cause))
    }

    pub(super) fn locate(&self, fault: Fault) -> ParseError {
        fault.at(self.text, self.start)
    }
}

/// Digits, then perhaps a decimal part, then perhaps a power of ten.
fn number_length(bytes: &[u8], may_have_power: bool) -> usize {
    // A long integer may go on after a backslash at the end of its line.
    let digits_from = |mut end: usize| loop {
        end += match bytes[end..] {
            [b'0'..=b'9', b'\\', b'\r', b'\n', b'0'..=b'9', ..] => 4,
            [b'0'..=b'9', b'\\', b'\r' | b'\n', b'0'..=b'9', ..] => 3,
            [b'0'..=b'9', ..] => 1,
            _ => return end,
        };
    };
    let mut length = digits_from(0);
    if bytes.get(length) == Some(&b'.') {
        length = digits_from(length + 1);
    }
    match bytes[length..] {
        _ if !may_have_power => length,
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(length + 2),
        _ => length,
    }
}
