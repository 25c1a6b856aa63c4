//! Reading a matrix, as PARI/GP, Sage, Mathematica, NumPy or a spreadsheet writes it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

use super::doubts::{check_commas, check_tabs, name_format, note_points};
use super::dressing::{blanked, lines, unfenced};
use super::expression::{Parser, read_exact};
use super::lexer::{Gap, Lexer, Token};
use crate::element::CdvrElement;
use crate::error::parse::{Fault, ParseError, ParseErrorKind};
use crate::exact::matrix::ExactMatrix;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::linalg::small::SmallMatrix;

/// These would pass for comments.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

struct Reader<'a> {
    parser: Parser<'a>,
    entries: Vec<Scalar>,
    notes: Vec<String>,
    rows: usize,
    /// What stands between the entries of a row, if it is not a space.
    delimiter: Option<char>,
    /// Whether each row has its own brackets inside those of the matrix, so that a long one may be wrapped.
    is_nested: bool,
}

impl<K: CdvrElement> FromStr for Matrix<K> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse_with_notes(text).map(|read| read.0)
    }
}

impl<K: CdvrElement> Matrix<K> {
    /// As `parse`, with a sentence for each kind of place where the text may not mean what was read.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_with_notes(text: &str) -> Result<(Self, Vec<String>), ParseError> {
        read(text, Notation::of::<K>()).map(|(matrix, notes)| (matrix.map_ref(Scalar::round), notes))
    }
}

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> FromStr for SmallMatrix<K, ROWS, COLUMNS> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let matrix: Matrix<K> = text.parse()?;
        if (matrix.rows(), matrix.columns()) != (ROWS, COLUMNS) && matrix.entries().len() + ROWS * COLUMNS > 0 {
            let cause = format!("the matrix is {}×{}, and not {ROWS}×{COLUMNS}", matrix.rows(), matrix.columns());
            return Err(Lexer::new(text).error(ParseErrorKind::RaggedMatrix, cause));
        }
        Ok(Self::from_fn(|row, column| matrix[(row, column)]))
    }
}

impl FromStr for ExactMatrix {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        read_exact(text, read).map(|read| Self(read.0))
    }
}

pub(crate) fn read(text: &str, notation: Notation) -> Result<(Matrix<Scalar>, Vec<String>), ParseError> {
    let (mut text, mut notes) = (unfenced(text).0, Vec::from_iter(unfenced(text).1));
    if let Some((offset, line)) = { lines(&text).next() }
        && matches!(line.trim_start_matches('\u{feff}').trim().strip_prefix("sep="), Some("," | ";" | ""))
    {
        text = blanked(&text, core::iter::once(offset..offset + line.len())).into();
        notes.push("the `sep=` line is not read".into());
    }
    let (matrix, more_notes) = read_rows(&text, notation).or_else(|error| read_under_title(&text, notation, error))?;
    Ok((matrix, [notes, more_notes].concat()))
}

/// Reads a text without its first line, if that is words. One that has a cell for each column may be a row of unknowns.
fn read_under_title(
    text: &str,
    notation: Notation,
    error: ParseError,
) -> Result<(Matrix<Scalar>, Vec<String>), ParseError> {
    let has_words = |line: &str| line.contains(char::is_alphabetic) && !line.contains("O(");
    let title = lines(text).next().filter(|title| error.kind() != ParseErrorKind::TooLarge && has_words(title.1));
    let below = |(offset, line): (usize, &str)| {
        read_rows(&blanked(text, core::iter::once(offset..offset + line.len())), notation).ok()
    };
    let Some(((offset, line), (matrix, mut notes))) = title.zip(title.and_then(below)) else {
        return Err(name_format(text, error));
    };
    let cells = line.split([',', ';', '\t', ' ']).filter(|cell| !cell.is_empty());
    let stands_apart = text[offset..].lines().nth(1).is_some_and(|next| next.trim().is_empty());
    let is_prose = cells.clone().any(|cell| cell.chars().filter(|letter| letter.is_alphabetic()).count() > 2)
        && !line.contains(['*', '^', '+', '[']);
    // A row of numbers in which one cell has a stray word is no title either.
    let numbers =
        cells.clone().filter(|cell| !cell.contains(char::is_alphabetic) && cell.contains(char::is_numeric)).count();
    let may_be_row = cells.count() == matrix.columns() || numbers >= matrix.columns().saturating_sub(1).max(1);
    if is_prose && (stands_apart || !may_be_row) {
        notes.push(format!("the title `{}` is not read", line.trim()));
        return Ok((matrix, notes));
    }
    Err(Fault::new(error.kind(), "the first line has words, as a row of titles does; mend it, or put `#` before it")
        .at(text, offset))
}

fn read_rows(text: &str, notation: Notation) -> Result<(Matrix<Scalar>, Vec<String>), ParseError> {
    if let Some(offset) = SPREADSHEET_ERRORS.iter().filter_map(|error| text.find(error)).min() {
        return Err(Fault::new(ParseErrorKind::Syntax, "a spreadsheet's error stands for a number").at(text, offset));
    }
    let (text, start) = unwrapped(text)?;
    check_commas(text, start, false).and(check_tabs(text))?;
    let mut parser = Parser::new(text, &[], notation);
    parser.lexer = Lexer::at(text, start);
    let delimiter = delimiter(&text[start..])?;
    let mut reader = Reader { parser, entries: Vec::new(), notes: Vec::new(), rows: 0, delimiter, is_nested: false };
    reader.matrix()?;
    reader.parser.lexer.accept(';');
    reader.parser.lexer.expect_end("the end of the matrix")?;
    reader.notes.extend((delimiter == Some(';')).then(|| note_points(text)).flatten());
    let columns = reader.entries.len().checked_div(reader.rows).unwrap_or(0);
    Ok((Matrix::from_parts(reader.entries, reader.rows, columns), reader.notes))
}

/// The text up to the end of the matrix in `Mat(…)`, `matrix(QQ, …)` or `np.array(…, dtype=…)`, and where it starts.
fn unwrapped(text: &str) -> Result<(&str, usize), ParseError> {
    let mut lexer = Lexer::new(text);
    if lexer.accept_name("np") || lexer.accept_name("numpy") {
        lexer.expect('.')?;
    }
    if !["array", "matrix", "Matrix", "Mat"].into_iter().any(|name| lexer.accept_name(name)) {
        return Ok((text, 0));
    }
    lexer.expect('(')?;
    if lexer.accept_name("QQ") || lexer.accept_name("ZZ") {
        lexer.expect(',')?;
    }
    let close = lexer.tokens().filter(|token| token.is(']')).last().filter(|_| lexer.is('['));
    let close = close.ok_or_else(|| lexer.unexpected("the rows in brackets"))?;
    let mut rest = close.next();
    if rest.is(',') && rest.next().token == Token::Name("dtype") {
        rest = rest.tokens().find(|token| token.is(')')).unwrap_or(rest);
    }
    rest.expect(')')?;
    rest.accept(';');
    rest.expect_end("the end of the matrix").map(|()| (&text[..close.end], lexer.start))
}

/// Whether this parenthesis holds a comma of its own, and so is a row.
fn is_tuple(open: Lexer<'_>) -> bool {
    let mut depth = 0;
    let depths = open.tokens().map(|token| {
        depth += i64::from(token.is('(')) - i64::from(token.is(')'));
        (depth, token)
    });
    open.is('(') && depths.take_while(|place| place.0 > 0).any(|(depth, token)| depth == 1 && token.is(','))
}

/// Commas if there are any. Over several lines with no brackets, a spreadsheet may use semicolons.
fn delimiter(text: &str) -> Result<Option<char>, ParseError> {
    let lines = || lines(text).map(|line| line.1.trim());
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

impl Reader<'_> {
    fn matrix(&mut self) -> Result<(), ParseError> {
        let lexer = self.parser.lexer;
        let is_enclosed = lexer.is('[') || is_tuple(lexer);
        self.parser.separator = match (self.delimiter.is_some(), is_enclosed) {
            (false, _) => Some(Gap::Space),
            (true, false) => Some(Gap::Line),
            (true, true) => None,
        };
        if is_enclosed && (lexer.next().is('[') || is_tuple(lexer.next())) {
            self.is_nested = true;
            self.parser.lexer.advance();
            self.groups()?;
            return self.parser.lexer.expect(if lexer.is('[') { ']' } else { ')' });
        }
        match lexer.token {
            Token::End => Err(lexer.unexpected("a matrix")),
            _ if is_enclosed => self.groups(),
            _ => self.rows(),
        }
    }

    /// Rows in brackets or parentheses, one or several to a pair.
    fn groups(&mut self) -> Result<(), ParseError> {
        while let Token::Symbol(open @ ('[' | '(')) = self.parser.lexer.token {
            self.parser.lexer.advance();
            // PARI/GP writes the empty matrix as `[;]`.
            self.parser.lexer.accept(';');
            self.rows()?;
            self.parser.lexer.expect(if open == '[' { ']' } else { ')' })?;
            self.parser.lexer.accept(',');
        }
        Ok(())
    }

    /// Accountants write −6 as `(6)`.
    fn note_parentheses(&mut self) {
        let open = self.parser.lexer;
        if self.notes.is_empty() && open.is('(') && matches!(open.next().token, Token::Number(_)) {
            let close = open.next().next();
            if close.is(')') && !matches!(close.next().token, Token::Symbol('*' | '/' | '^')) {
                self.notes
                    .push(open.note("a number in parentheses is read as positive; write a minus sign if it is not"));
            }
        }
    }

    fn is_at_end(&self) -> bool {
        matches!(self.parser.lexer.token, Token::End | Token::Symbol(']' | ')'))
    }

    /// A spreadsheet writes an empty row as its delimiters alone. Says whether it has passed one.
    fn skip_empty_row(&mut self) -> bool {
        let is_delimiter = |token: &Lexer<'_>| self.delimiter.is_some_and(|delimiter| token.is(delimiter));
        let last = self.parser.lexer.tokens().take_while(is_delimiter).find(Lexer::ends_line);
        last.map(|last| self.parser.lexer = last.next()).is_some()
    }

    fn rows(&mut self) -> Result<(), ParseError> {
        while !self.is_at_end() {
            if self.skip_empty_row() {
                continue;
            }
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
            self.note_parentheses();
            self.entries.push(self.parser.expression()?.into_scalar());
            if is_quoted {
                self.parser.lexer.expect('"')?;
            }
            if self.parser.separator.is_some() && self.parser.lexer.gap == Gap::Line && self.skip_empty_row() {
                return Ok(());
            }
            let is_delimited = self.delimiter.is_some_and(|delimiter| self.parser.lexer.accept(delimiter));
            let is_new_line = !self.is_nested && self.parser.separator.is_some() && self.parser.lexer.gap == Gap::Line;
            if self.parser.lexer.accept(';') || self.is_at_end() || is_new_line {
                return Ok(());
            }
            if !is_delimited && (self.delimiter.is_some() || self.parser.lexer.gap == Gap::None) {
                return Err(self.parser.lexer.unexpected("an operator, `,` or `;`"));
            }
        }
    }
}
