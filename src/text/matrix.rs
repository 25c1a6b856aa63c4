//! Reading a matrix, as PARI/GP, Sage, Python or a spreadsheet writes it.

use alloc::format;
use alloc::vec::Vec;
use core::str::FromStr;

use super::error::{Fault, ParseError, ParseErrorKind};
use super::expression::Parser;
use super::lexer::{Gap, Lexer, Token};
use crate::{CdvrElement, Matrix};

/// These would pass for comments.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

struct Reader<'a, K> {
    parser: Parser<'a>,
    entries: Vec<K>,
    rows: usize,
    /// What stands between the entries of a row, if it is not a space.
    delimiter: Option<char>,
}

impl<K: CdvrElement> FromStr for Matrix<K> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if let Some(offset) = SPREADSHEET_ERRORS.iter().filter_map(|error| text.find(error)).min() {
            return Err(
                Fault::new(ParseErrorKind::Syntax, "a spreadsheet's error stands for a number").at(text, offset)
            );
        }
        let mut reader =
            Reader { parser: Parser::new::<K>(text, &[]), entries: Vec::new(), rows: 0, delimiter: delimiter(text)? };
        reader.matrix()?;
        reader.parser.lexer.accept(';');
        reader.parser.lexer.expect_end("the end of the matrix")?;
        let columns = reader.entries.len().checked_div(reader.rows).unwrap_or(0);
        Ok(Self::from_fn(reader.rows, columns, |row, column| reader.entries[row * columns + column]))
    }
}

/// Commas if there are any. Over several lines with no brackets, a spreadsheet may use semicolons.
fn delimiter(text: &str) -> Result<Option<char>, ParseError> {
    let lines = || {
        text.split(['\n', '\r'])
            .filter_map(|line| line.split('#').next())
            .map(str::trim)
            .filter(|line| !line.is_empty())
    };
    let has_semicolons = !Lexer::new(text).is('[')
        && lines().count() > 1
        && lines().any(|line| line.trim_end_matches(';').contains(';'));
    match (lines().any(|line| line.contains(',')), has_semicolons) {
        (true, true) => Err(Lexer::new(text)
            .error(ParseErrorKind::Syntax, "the lines have both `,` and `;`: write decimals with a point")),
        (true, false) => Ok(Some(',')),
        (false, _) => Ok(has_semicolons.then_some(';')),
    }
}

impl<K: CdvrElement> Reader<'_, K> {
    fn matrix(&mut self) -> Result<(), ParseError> {
        let lexer = self.parser.lexer;
        self.parser.separator = match (self.delimiter.is_some(), lexer.is('[')) {
            (false, _) => Some(Gap::Space),
            (true, false) => Some(Gap::Line),
            (true, true) => None,
        };
        match (lexer.token, lexer.next().token) {
            (Token::Symbol('['), Token::Symbol('[')) => {
                self.parser.lexer.advance();
                self.groups()?;
                self.parser.lexer.expect(']')
            }
            (Token::Symbol('['), _) => self.groups(),
            (Token::End, _) => Err(lexer.unexpected("a matrix")),
            _ => self.rows(),
        }
    }

    /// Rows in brackets, one or several to a pair.
    fn groups(&mut self) -> Result<(), ParseError> {
        while self.parser.lexer.accept('[') {
            // PARI/GP writes the empty matrix as `[;]`.
            self.parser.lexer.accept(';');
            self.rows()?;
            self.parser.lexer.expect(']')?;
            self.parser.lexer.accept(',');
        }
        Ok(())
    }

    fn is_at_end(&self) -> bool {
        matches!(self.parser.lexer.token, Token::End | Token::Symbol(']'))
    }

    fn rows(&mut self) -> Result<(), ParseError> {
        while !self.is_at_end() {
            let (start, before) = (self.parser.lexer, self.entries.len());
            self.row()?;
            let length = self.entries.len() - before;
            if length * self.rows != before {
                let cause =
                    format!("row {} has {length} entries, and those before it {}", self.rows + 1, before / self.rows);
                return Err(start.error(ParseErrorKind::RaggedMatrix, cause));
            }
            self.rows += 1;
        }
        Ok(())
    }

    fn row(&mut self) -> Result<(), ParseError> {
        loop {
            let is_quoted = self.parser.lexer.accept('"');
            self.entries.push(self.parser.expression()?.round());
            if is_quoted {
                self.parser.lexer.expect('"')?;
            }
            let is_delimited = self.delimiter.is_some_and(|delimiter| self.parser.lexer.accept(delimiter));
            let is_new_line = self.parser.separator.is_some() && self.parser.lexer.gap == Gap::Line;
            if self.parser.lexer.accept(';') || self.is_at_end() || is_new_line {
                return Ok(());
            }
            if !is_delimited && (self.delimiter.is_some() || self.parser.lexer.gap == Gap::None) {
                return Err(self.parser.lexer.unexpected("an operator, `,` or `;`"));
            }
        }
    }
}
