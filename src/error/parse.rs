//! Why a text could not be read.

use alloc::string::String;
use core::fmt;

/// Where and why a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    line: usize,
    column: usize,
    kind: ParseErrorKind,
    cause: String,
    pub(crate) characteristic: Option<u64>,
}

/// The kind of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// Something is missing or out of place.
    Syntax,
    /// A name is unknown, repeated or reserved.
    Variable,
    /// The characteristic, or the base of an `O(…)`, is that of another field; or a number does
    /// not belong to the ring asked for.
    WrongField,
    /// A divisor may be zero, or holds a variable outside a system.
    Division,
    /// The rows of a matrix differ in length, or it has not the shape of its type.
    RaggedMatrix,
    /// The text is past one of the [limits](crate::manual::text).
    TooLarge,
}

/// A [`ParseError`] that has no position yet.
pub(crate) struct Fault(pub(crate) ParseErrorKind, pub(crate) String);

impl Fault {
    pub(crate) fn new(kind: ParseErrorKind, cause: impl Into<String>) -> Self {
        Self(kind, cause.into())
    }

    pub(crate) fn at(self, text: &str, offset: usize) -> ParseError {
        let before = text[..offset].trim_start_matches('\u{feff}');
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|character| !matches!(character, '\n' | '\r')).count();
        ParseError { line, column, kind: self.0, cause: self.1, characteristic: None }
    }
}

impl ParseError {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The kind of fault. `Display` gives the details.
    pub fn kind(&self) -> ParseErrorKind {
        self.kind
    }

    /// The characteristic that the text states, if the fault is that the field has another.
    pub fn stated_characteristic(&self) -> Option<u64> {
        self.characteristic
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)
    }
}

impl core::error::Error for ParseError {}
