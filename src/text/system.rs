//! Reading a system.

use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;

use super::expression::Parser;
use super::header::Layout;
use super::lexer::{Gap, Lexer, Token};
use crate::element::CdvrElement;
use crate::error::parse::ParseError;
use crate::exact::equations::Equations;
use crate::exact::expansion::Expansion;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::exact::system::ExactSystem;
use crate::poly::owned::Polynomial;
use crate::poly::univariate::Univariate;
use crate::system::{Remarks, System};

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
        read(text, Notation::RATIONAL).map(|(variables, equations, _)| Self { variables, equations })
    }
}

impl<K: CdvrElement> System<K> {
    /// Reads one more polynomial in the system's variables.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_polynomial(&self, text: &str) -> Result<Polynomial<K>, ParseError> {
        let expansion = Parser::new(text, &self.variables, Notation::of::<K>()).only_expression()?;
        Ok(expansion.into_polynomial(self.variables.len()).map(Scalar::round))
    }
}

pub(crate) fn read(text: &str, notation: Notation) -> Result<(Vec<String>, Equations, Remarks), ParseError> {
    let Layout { text, start, variables, is_msolve, mut remarks } = Layout::of(text, notation)?;
    let first = Lexer::at(text, start);
    let read_list = |separator: Option<Gap>| {
        let mut parser = Parser::new(text, &variables, notation);
        (parser.lexer, parser.separator) = (first, separator);
        list(&mut parser).map(|expansions| (expansions, parser.joined_line))
    };
    let (expansions, joined_line) = match (has_separators(first), is_msolve) {
        (true, _) => read_list(None)?,
        // In msolve's format lines join where they can, so `x` and then `-1` is one polynomial.
        (false, true) => read_list(None).or_else(|_| read_list(Some(Gap::Line)))?,
        (false, false) => read_list(Some(Gap::Line))?,
    };
    let remark = "this line continues the polynomial before it; put a comma before it if it is another";
    remarks.notes.extend(joined_line.map(|place| place.note(remark)));
    let is_continued = |token: &Lexer<'_>| token.gap == Gap::Line && token.is('+');
    if !is_msolve && !has_separators(first) {
        let remark =
            "this line starts another polynomial; put its sign at the end of the line before to continue that one";
        remarks.notes.extend(first.next().tokens().find(is_continued).map(|place| place.note(remark)));
    }
    let polynomials = expansions.into_iter().map(|expansion| expansion.into_polynomial(variables.len()));
    let polynomials = polynomials.filter(|polynomial| !polynomial.coefficients().is_empty()).collect();
    let equations = Equations { notation, variables: variables.len(), polynomials };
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

/// Passes over Singular's `ideal i =`, and over the `i[1]=` with which it prints a generator.
pub(super) fn skip_label(lexer: Lexer<'_>) -> Lexer<'_> {
    let Token::Name(name) = lexer.token else { return lexer };
    let next = lexer.next();
    if name == "ideal" && matches!(next.token, Token::Name(_)) && next.next().is('=') {
        return next.next().next();
    }
    if !(name.ends_with(']') && next.is('=') && next.gap == Gap::None && next.end - next.start == 1) {
        return lexer;
    }
    // `u[1]=2` is an equation if that name is used again, or another of its family is, other than as a label.
    let stem = &name[..=name.find('[').unwrap_or(0)];
    let is_label = |token: &Lexer<'_>| token.next().is('=') && token.next().gap == Gap::None;
    let mut family =
        lexer.restarted().tokens().filter(|token| matches!(token.token, Token::Name(other) if other.starts_with(stem)));
    let has_unknown = next.tokens().any(|token| matches!(token.token, Token::Name(other) if !other.starts_with(stem)));
    if has_unknown && family.all(|token| is_label(&token)) { next.next() } else { lexer }
}

fn list(parser: &mut Parser<'_>) -> Result<Vec<Expansion>, ParseError> {
    let is_enclosed = parser.lexer.accept('[');
    let mut expansions = Vec::new();
    while !matches!(parser.lexer.token, Token::End | Token::Symbol(']' | ':' | ';')) {
        let is_variable =
            matches!(parser.lexer.token, Token::Name(name) if parser.variables.iter().any(|known| known == name));
        if !is_variable {
            parser.lexer = skip_label(parser.lexer);
        }
        expansions.push(parser.equation()?);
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
        let mut start = Lexer::new(text)
            .tokens()
            .filter_map(|lexer| if let Token::Name(name) = lexer.token { Some(name) } else { None });
        let name = start.find(|name| Notation::of::<K>().is_free_name(name)).unwrap_or("x");
        let expansion = Parser::new(text, &[name.into()], Notation::of::<K>()).only_expression()?;
        let polynomial = expansion.into_polynomial(1).map(Scalar::round::<K>);
        Ok(Self::new((0..=polynomial.degree()).map(|power| polynomial.coefficient(&[power])).collect::<Vec<_>>()))
    }
}
