//! Reading a system.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

use super::doubts::{check_commas, check_prose, check_short_form, name_format};
use super::dressing::{undressed, unfenced};
use super::expression::{Parser, read_exact};
use super::header::{Header, Layout};
use super::lexer::{Gap, Lexer, Token};
use crate::element::CdvrElement;
use crate::error::Limit;
use crate::error::parse::{ParseError, ParseErrorKind};
use crate::exact::equations::Equations;
use crate::exact::expansion::Expansion;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::exact::system::ExactSystem;
use crate::poly::owned::Polynomial;
use crate::system::{Remarks, System};
use crate::univariate::Univariate;

impl<K: CdvrElement> FromStr for System<K> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (variables, equations, remarks) = read(text, Notation::of::<K>())?;
        Ok(Self::from_equations(variables, equations, remarks))
    }
}

impl FromStr for ExactSystem {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        read_exact(text, read).map(|(variables, equations, _)| Self { variables, equations })
    }
}

impl<K: CdvrElement> System<K> {
    /// Reads one more polynomial in the system's variables.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_polynomial(&self, text: &str) -> Result<Polynomial<K>, ParseError> {
        Ok(read_polynomial(text, &self.variables, Notation::of::<K>())?.map(Scalar::round))
    }
}

pub(crate) fn read_polynomial(
    text: &str,
    variables: &[String],
    notation: Notation,
) -> Result<Polynomial<Scalar>, ParseError> {
    Ok(Parser::new(text, variables, notation).only_expression()?.into_polynomial(variables.len()))
}

/// A polynomial in the first name that the field leaves free.
pub(crate) fn read_univariate(text: &str, notation: Notation) -> Result<Polynomial<Scalar>, ParseError> {
    let mut names = Lexer::new(text).names().map(|(name, _)| name);
    let name = names.find(|&name| notation.is_free_name(name) && name != "Mod").unwrap_or("x");
    read_polynomial(text, &[name.into()], notation)
}

pub(crate) fn read(text: &str, notation: Notation) -> Result<(Vec<String>, Equations, Remarks), ParseError> {
    let (text, fence_note) = &unfenced(text);
    let read = undressed(text).and_then(|(text, has_labels)| read_undressed(&text, has_labels, notation));
    let (mut variables, equations, mut remarks) = read.map_err(|error| name_format(text, error))?;
    remarks.notes.extend(fence_note.clone());
    // A header may take the series' own variable. The results need it, so the other gets a new name.
    if let Some(place) = variables.iter().position(|name| !notation.is_free_name(name)) {
        let mut new = variables[place].clone();
        while variables.contains(&new) {
            new.push('_');
        }
        remarks.notes.push(format!("the series are in `{}`, so that variable is renamed `{new}`", variables[place]));
        variables[place] = new;
    }
    Ok((variables, equations, remarks))
}

fn read_undressed(
    text: &str,
    has_labels: bool,
    notation: Notation,
) -> Result<(Vec<String>, Equations, Remarks), ParseError> {
    let Layout { text, start, variables, header, mut remarks } = Layout::of(text, notation)?;
    let mut first = Lexer::at(text, start);
    if header == Header::Singular && variables.iter().any(|name| name.eq_ignore_ascii_case("e")) {
        first = first.with_variable_e();
    }
    check_commas(text, first.start, true)?;
    if header == Header::None {
        check_short_form(first, &variables, has_labels)?;
    }
    let read_list = |separator: Option<Gap>, margin: usize| {
        let mut parser = Parser::new(text, &variables, notation);
        (parser.lexer, parser.separator, parser.margin) = (first, separator, margin);
        parser.is_singular = header == Header::Singular;
        parser.divisors = Some(Vec::new());
        list(&mut parser).map(|relations| (relations, parser.divisors.unwrap_or_default(), parser.joined_line))
    };
    // A sign that is indented continues a line, unless it clings to its term and an equation would be missing.
    let by_lines = || match read_list(Some(Gap::Line), if has_labels { usize::MAX } else { first.indentation() })? {
        (read, _, Some(sign)) if read.len() < variables.len() && sign.next().gap == Gap::None => {
            read_list(Some(Gap::Line), usize::MAX)
        }
        read => Ok(read),
    };
    let (relations, divisors, joined_line) = match (has_separators(first), header) {
        (true, _) => read_list(None, 0)?,
        // In msolve's format lines join where they can, so `x` and then `-1` is one polynomial.
        (false, Header::Msolve) => read_list(None, 0).or_else(|_| by_lines())?,
        (false, _) => by_lines()?,
    };
    if header == Header::None && relations.len() < variables.len() {
        check_prose(first)?;
    }
    let remark = "this line continues the polynomial before it; put a comma before it if it is another";
    remarks.notes.extend(joined_line.map(|place| place.note(remark)));
    let is_continued = |token: &Lexer<'_>| {
        token.gap == Gap::Line && (token.is('+') || token.is('-') && token.next().gap == Gap::Space)
    };
    if header != Header::Msolve && !has_separators(first) && joined_line.is_none() {
        let remark =
            "this line starts another polynomial; put its sign at the end of the line before to continue that one";
        remarks.notes.extend(first.next().tokens().find(is_continued).map(|place| place.note(remark)));
    }
    remarks.has_division = !divisors.is_empty();
    let mut equations = Equations { divisors: divisors.len(), ..Equations::new(notation, variables.len(), Vec::new()) };
    // A divisor is written as `1/(g) != 0`, which says no more than that it is one.
    let says_nothing = |(expansion, is_inequation): &(Expansion, bool)| {
        *is_inequation && expansion.as_scalar() == Some(&Scalar::one())
    };
    let relations = relations.into_iter().filter(|relation| !(remarks.has_division && says_nothing(relation)));
    for (expansion, is_inequation) in relations.chain(divisors.into_iter().map(|divisor| (divisor, true))) {
        let polynomial = expansion.into_polynomial(variables.len());
        if is_inequation {
            equations.nonzero.push(polynomial);
        } else if !polynomial.coefficients().is_empty() {
            equations.polynomials.push(polynomial);
        }
    }
    let too_many = |error| first.error(ParseErrorKind::TooLarge, format!("with one for each inequation, {error}"));
    Limit::Variables.check(variables.len() + equations.nonzero.len()).map_err(too_many)?;
    Ok((variables, equations, remarks))
}

/// Whether a comma or a semicolon stands between two polynomials.
fn has_separators(first: Lexer<'_>) -> bool {
    let mut depth = 0;
    first.tokens().any(|token| {
        depth += i64::from(token.is('(')) - i64::from(token.is(')'));
        depth == 0 && (token.is(',') || token.is(';')) && !matches!(token.next().token, Token::End | Token::Symbol(']'))
    })
}

fn list(parser: &mut Parser<'_>) -> Result<Vec<(Expansion, bool)>, ParseError> {
    let is_enclosed = parser.lexer.accept('[');
    let mut expansions = Vec::new();
    while !matches!(parser.lexer.token, Token::End | Token::Symbol(']' | ':' | ';')) {
        expansions.push(parser.relation()?);
        let is_new_line = parser.separator.is_some() && parser.lexer.gap == Gap::Line;
        if !(parser.lexer.accept(',') || parser.lexer.accept(';') || is_new_line) {
            break;
        }
    }
    if is_enclosed {
        parser.lexer.expect(']')?;
    }
    if !parser.lexer.accept(':') {
        parser.lexer.accept(';');
    }
    parser.lexer.expect_end("an operator or a comma").map(|()| expansions)
}

impl<K: CdvrElement> FromStr for Univariate<K> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        read_univariate(text, Notation::of::<K>()).map(Self::from_exact)
    }
}
