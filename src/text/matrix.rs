//! Reading a matrix, as PARI/GP, Sage, Python or a spreadsheet writes it.

use alloc::format;
use alloc::vec::Vec;
use core::str::FromStr;

use super::error::{ParseError, ParseErrorKind};
use super::expression::Parser;
use super::lexer::{Gap, Token};
use crate::{CdvrElement, Matrix};

struct Reader<'a, K> {
    parser: Parser<'a>,
    entries: Vec<K>,
    rows: usize,
    has_commas: bool,
}

impl<K: CdvrElement> FromStr for Matrix<K> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let has_commas =
            text.split(['\n', '\r']).any(|line| line.split('#').next().is_some_and(|code| code.contains(',')));
        let mut reader = Reader { parser: Parser::new::<K>(text, &[]), entries: Vec::new(), rows: 0, has_commas };
        reader.matrix()?;
        reader.parser.lexer.accept(';');
        reader.parser.lexer.expect_end("the end of the matrix")?;
        let columns = reader.entries.len().checked_div(reader.rows).unwrap_or(0);
        Ok(Self::from_fn(reader.rows, columns, |row, column| reader.entries[row * columns + column]))
    }
}

impl<K: CdvrElement> Reader<'_, K> {
    fn matrix(&mut self) -> Result<(), ParseError> {
        let lexer = self.parser.lexer;
        self.parser.separator = match (self.has_commas, lexer.is('[')) {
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
            self.entries.push(self.parser.expression()?.round());
            let has_comma = self.parser.lexer.accept(',');
            let is_new_line = self.parser.separator.is_some() && self.parser.lexer.gap == Gap::Line;
            if self.parser.lexer.accept(';') || self.is_at_end() || is_new_line {
                return Ok(());
            }
            if !has_comma && (self.has_commas || self.parser.lexer.gap == Gap::None) {
                return Err(self.parser.lexer.unexpected("an operator, `,` or `;`"));
            }
        }
    }
}
