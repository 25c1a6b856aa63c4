//! Reading a system in msolve's format.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::str::FromStr;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::error::{ParseError, ParseErrorKind};
use super::exact::{Expansion, Scalar, characteristic};
use super::expression::Parser;
use super::lexer::{Gap, Lexer, Token};
use crate::poly::system::{Shadow, is_free_name};
use crate::ring::word::is_prime;
use crate::ring::{ResidueField, Uniformizer};
use crate::{CdvrElement, Error, Limit, Order, Polynomial, Residue, System, TruncatedRing};

type Terms<'a> = Vec<(&'a [u32], &'a Scalar)>;

impl<K: CdvrElement> FromStr for System<K> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut lexer = Lexer::new(text);
        let variables = header::<K>(text, &mut lexer)?;
        let mut parser = Parser::new::<K>(text, &variables);
        parser.lexer = lexer;
        let expansions = list(&mut parser)?;
        let exact: Vec<Terms<'_>> = expansions.iter().map(sorted_terms).filter(|terms| !terms.is_empty()).collect();
        let polynomials = exact.iter().map(|terms| round(terms, variables.len())).collect();
        Ok(Self { polynomials, shadow: shadow::<K>(text, &exact), variables })
    }
}

impl<K: CdvrElement> System<K> {
    /// Reads one more polynomial in the system's variables.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_polynomial(&self, text: &str) -> Result<Polynomial<K>, ParseError> {
        let expansion = Parser::new::<K>(text, &self.variables).only_expression()?;
        Ok(round(&sorted_terms(&expansion), self.variables.len()))
    }
}

fn header<K: CdvrElement>(text: &str, lexer: &mut Lexer<'_>) -> Result<Vec<String>, ParseError> {
    // msolve prints a basis as a list, under a header of comments.
    let after = |label: &str| text[..lexer.start].find(label).map(|offset| Lexer::at(text, offset + label.len()));
    if let (true, Some(mut names)) = (lexer.is('['), after("variable order:")) {
        after("field characteristic:").map_or(Ok(()), |number| check_characteristic::<K>(&number))?;
        return variables::<K>(&mut names);
    }
    let names = variables::<K>(lexer)?;
    if lexer.gap != Gap::Line || lexer.next().gap != Gap::Line && lexer.next().token != Token::End {
        return Err(
            lexer.unexpected("a line of variables with commas between, then the characteristic on its own line")
        );
    }
    check_characteristic::<K>(lexer)?;
    lexer.advance();
    Ok(names)
}

fn variables<K: CdvrElement>(lexer: &mut Lexer<'_>) -> Result<Vec<String>, ParseError> {
    let mut names = Vec::<String>::new();
    while let Token::Name(name) = lexer.token {
        if names.iter().any(|earlier| earlier == name) {
            return Err(lexer.error(ParseErrorKind::Variable, format!("the variable `{name}` is repeated")));
        }
        if !is_free_name::<K>(name) {
            return Err(
                lexer.error(ParseErrorKind::Variable, format!("the name `{name}` is reserved for the field's numbers"))
            );
        }
        names.push(name.into());
        Limit::Variables
            .check(names.len())
            .map_err(|error: Error| lexer.error(ParseErrorKind::TooLarge, error.to_string()))?;
        lexer.advance();
        if !lexer.accept(',') {
            break;
        }
    }
    if names.is_empty() { Err(lexer.unexpected("the names of the variables")) } else { Ok(names) }
}

fn check_characteristic<K: CdvrElement>(lexer: &Lexer<'_>) -> Result<(), ParseError> {
    let expected = characteristic::<K>();
    match lexer.token {
        Token::Number(digits) if digits.parse() == Ok(expected) => Ok(()),
        Token::Number(digits) => {
            Err(lexer
                .error(ParseErrorKind::WrongField, format!("the field has characteristic {expected}, not {digits}")))
        }
        _ => Err(lexer.unexpected("the characteristic")),
    }
}

fn list(parser: &mut Parser<'_>) -> Result<Vec<Expansion>, ParseError> {
    let is_enclosed = parser.lexer.accept('[');
    let mut expansions = Vec::new();
    while !matches!(parser.lexer.token, Token::End | Token::Symbol(']')) {
        expansions.push(parser.expression()?);
        if !parser.lexer.accept(',') {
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

fn sorted_terms(expansion: &Expansion) -> Terms<'_> {
    let mut terms: Terms<'_> = expansion.terms().collect();
    terms.sort_by(|left, right| Order::Grevlex.compare(right.0, left.0));
    terms
}

fn round<K: CdvrElement>(terms: &Terms<'_>, variables: usize) -> Polynomial<K> {
    let mut polynomial = Polynomial::with_capacity(variables, terms.len());
    terms.iter().for_each(|(monomial, coefficient)| polynomial.push(monomial, coefficient.round()));
    polynomial
}

/// The image of an exact system over Q or Q(t). The text seeds the prime, so that runs repeat.
fn shadow<K: CdvrElement>(text: &str, polynomials: &[Terms<'_>]) -> Option<Shadow> {
    if characteristic::<K>() > 0
        || Residue::<K>::DEGREE > 1
        || polynomials.iter().flatten().any(|term| !term.1.is_exact())
    {
        return None;
    }
    let seed = text.bytes().fold(0, |hash, byte| SplitMix64::seed_from_u64(hash ^ u64::from(byte)).next_u64());
    let mut rng = SplitMix64::seed_from_u64(seed);
    core::iter::repeat_with(|| (rng.next_u64() >> 2 | 1 << 61, rng.next_u64()))
        .filter(|&(prime, _)| is_prime(prime))
        .take(4)
        .find_map(|(prime, t)| {
            let uniformizer = if let Uniformizer::Prime(p) = K::Ring::UNIFORMIZER { p } else { t };
            let image =
                |terms: &Terms<'_>| terms.iter().map(|term| term.1.modulo(prime, uniformizer)).collect::<Option<_>>();
            Some(Shadow { prime, coefficients: polynomials.iter().map(image).collect::<Option<_>>()? })
        })
}
