//! What stands around the polynomials of a system, in the formats of other programs.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::lexer::{Gap, Lexer, Token};
use super::rings::{Base, Declaration, enclosed, expanded, items};
use crate::error::Limit;
use crate::error::parse::{ParseError, ParseErrorKind};
use crate::exact::notation::Notation;
use crate::poly::order::{Order, OwnedOrder};
use crate::ring::Uniformizer;
use crate::system::Remarks;

/// What names the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Header {
    None,
    Msolve,
    Singular,
    Sage,
    /// The ring line of another program.
    Declaration,
}

/// A text with its header read.
pub(super) struct Layout<'a> {
    /// The text up to the end of the polynomials, and where they start.
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) variables: Vec<String>,
    pub(super) header: Header,
    pub(super) remarks: Remarks,
}

impl<'a> Layout<'a> {
    pub(super) fn of(text: &'a str, notation: Notation) -> Result<Self, ParseError> {
        let first = Lexer::new(text);
        let mut layout =
            Self { text, start: first.start, variables: Vec::new(), header: Header::None, remarks: Remarks::default() };
        let comment = |label: &str| text[..first.start].find(label).map(|offset| offset + label.len());
        if let Some(offset) = comment("monomial order:") {
            layout.remarks.order = text[offset..].lines().next().map(|name| Err(name.trim().into()));
        }
        match (first.token, first.next().token, comment("variable order:")) {
            (Token::End, ..) => return Err(first.unexpected("the names of the variables, or a polynomial")),
            // msolve prints a basis as a list, under a header of comments.
            (Token::Symbol('['), _, Some(names)) => {
                if let Some(number) = comment("field characteristic:") {
                    check_characteristic(&Lexer::at(text, number), notation)?;
                }
                (layout.variables, layout.header) = (names_at(&mut Lexer::at(text, names), notation)?, Header::Msolve);
            }
            _ if starts_with_names(first) => layout.read_msolve(first, notation)?,
            (Token::Name("ring"), Token::Name(_), _) => layout.read_singular(first, notation)?,
            (Token::Name("Ideal"), Token::Symbol('('), _) => layout.read_sage(first, notation)?,
            (Token::Name("Principal"), Token::Name("ideal"), _) => layout.read_sage(first.next(), notation)?,
            (Token::Number(count), ..) if is_phcpack(first) => layout.read_phcpack(first, count)?,
            _ => layout.read_any_declaration(first, notation)?,
        }
        if layout.variables.is_empty() {
            layout.find_variables(notation)?;
        }
        let variables = layout.variables.len();
        layout.remarks.order =
            layout.remarks.order.take().map(|order| order.or_else(|name| named_order(&name, variables).ok_or(name)));
        Ok(layout)
    }

    /// `x, y`, and the characteristic on the next line.
    fn read_msolve(&mut self, mut lexer: Lexer<'_>, notation: Notation) -> Result<(), ParseError> {
        self.variables = names_at(&mut lexer, notation)?;
        if lexer.gap != Gap::Line || !lexer.ends_line() {
            return Err(
                lexer.unexpected("a line of variables with commas between, then the characteristic on its own line")
            );
        }
        check_characteristic(&lexer, notation)?;
        (self.start, self.header) = (lexer.end, Header::Msolve);
        Ok(())
    }

    /// `ring r = 0, (x, y), dp;`.
    fn read_singular(&mut self, first: Lexer<'_>, notation: Notation) -> Result<(), ParseError> {
        let mut lexer = first.next().next();
        lexer.expect('=')?;
        let has_parameter = lexer.accept('(');
        check_characteristic(&lexer, notation)?;
        lexer.advance();
        if has_parameter {
            if lexer.accept(',')
                && !notation.uniformizer_name().is_some_and(|name| notation.is_series() && lexer.accept_name(name))
            {
                let cause = "the only parameter that a ring may have is `t`, over a field of series";
                return Err(lexer.error(ParseErrorKind::Variable, cause));
            }
            lexer.expect(')')?;
            self.remarks
                .notes
                .extend(notation.is_series().then(|| "the ring's parameter is the variable of the series".into()));
        }
        lexer.expect(',')?;
        let end = lexer.tokens().find(|token| token.is(';')).ok_or_else(|| lexer.unexpected("an order and `;`"))?;
        let rest = self.text[lexer.start..end.start].trim();
        let mut parts = items(rest);
        let order = if parts.len() > 1 { parts.pop() } else { None };
        let order = order.ok_or_else(|| lexer.unexpected("the variables, a comma and an order"))?;
        if let [list] = parts[..]
            && let Some(inside) = enclosed(list, '(').filter(|inside| inside.len() + 2 == list.len())
        {
            parts = items(inside);
        }
        self.variables = declared_names(&parts, &lexer, notation)?;
        self.remarks.order = Some(Err(order.into()));
        self.start = end.end;
        self.header = Header::Singular;
        Ok(())
    }

    /// The ring line of Sage, Macaulay2, Oscar or gfan, if there is one, and the `I = ideal(…)` that may follow it.
    fn read_any_declaration(&mut self, first: Lexer<'a>, notation: Notation) -> Result<(), ParseError> {
        let Some(declaration) = Declaration::at_start_of(&self.text[first.start..]) else { return Ok(()) };
        match Base::of(declaration.base) {
            Some(Base::Characteristic(number)) => check_stated_characteristic(number, &first, notation)?,
            Some(Base::Padic(prime)) if notation.uniformizer.is_none() || prime.parse().ok() == notation.prime() => {}
            _ => {
                let cause = format!("the coefficients are in `{}`, which is not the field", declaration.base);
                return Err(first.error(ParseErrorKind::WrongField, cause));
            }
        }
        self.variables = declared_names(&declaration.variables, &first, notation)?;
        self.remarks.order = declaration.order.map(|name| Err(name.into()));
        self.header = Header::Declaration;

        let mut lexer = Lexer::at(self.text, first.start + declaration.length);
        lexer.accept(';');
        self.start = lexer.start;
        if let Some(open) = ideal_call(lexer) {
            let close = open.closing().ok_or_else(|| open.unexpected("an ideal whose parenthesis is closed"))?;
            let mut rest = close.next();
            rest.accept(';');
            rest.expect_end("the end of the text after the ideal")?;
            // Oscar names the ring before the list.
            let [ring, comma] = [open.next(), open.next().next()];
            let names_ring = matches!(ring.token, Token::Name(_)) && comma.is(',') && comma.next().is('[');
            self.start = if names_ring { comma.end } else { open.end };
            self.text = &self.text[..close.start];
        }
        Ok(())
    }

    /// `Ideal (…) of Multivariate Polynomial Ring in x, y over Rational Field`.
    fn read_sage(&mut self, first: Lexer<'a>, notation: Notation) -> Result<(), ParseError> {
        let word = |from: Lexer<'a>, word| {
            let found = from.tokens().find(|token| token.token == Token::Name(word));
            found.ok_or_else(|| first.error(ParseErrorKind::Syntax, "expected `Ideal (…) of … Ring in … over …`"))
        };
        let of = word(first, "of")?;
        self.variables = names_at(&mut word(of, "in")?.next(), notation)?;
        if let Ok(size) = word(of, "size") {
            check_characteristic(&size.next(), notation)?;
        }
        let close = self.text[..of.start].trim_end().strip_suffix(')').ok_or_else(|| of.unexpected("`)`"))?;
        (self.text, self.start, self.header) = (close, first.next().end, Header::Sage);
        Ok(())
    }

    /// The number of polynomials, each of which ends with `;`. What follows them is commentary.
    fn read_phcpack(&mut self, first: Lexer<'_>, count: &str) -> Result<(), ParseError> {
        let start = if first.ends_line() { first } else { first.next() };
        let mut ends = start.tokens().filter(|token| token.is(';'));
        let end = count.parse::<usize>().ok().and_then(|count| ends.nth(count.checked_sub(1)?));
        let end = end.ok_or_else(|| {
            first.error(ParseErrorKind::Syntax, format!("expected {count} polynomials, each with its `;`"))
        })?;
        let is_imaginary = |token: &Lexer<'_>| matches!(token.token, Token::Name("i" | "I")) && token.start < end.start;
        if let Some(unit) = start.tokens().find(is_imaginary) {
            return Err(unit.error(ParseErrorKind::WrongField, "PHCpack's imaginary unit is not in the field"));
        }
        if let Some(later) = ends.next() {
            self.remarks.notes.push(later.note("what follows the announced number of polynomials is not read"));
        }
        (self.text, self.start) = (&self.text[..end.start], start.end);
        Ok(())
    }

    /// With no header, the variables are the names that occur, in natural order.
    fn find_variables(&mut self, notation: Notation) -> Result<(), ParseError> {
        let (mut applied, mut uses_generator) = (Vec::new(), false);
        for (name, lexer) in Lexer::at(self.text, self.start).names() {
            uses_generator |= name == "a" && notation.has_generator();
            let is_infinite_precision = name == "Infinity" && self.text.contains("^-Infinity)");
            if notation.is_free_name(name)
                && !is_infinite_precision
                && !self.variables.iter().any(|known| known == name)
            {
                if lexer.next().is('(') && lexer.next().gap == Gap::None {
                    applied.extend((!["Mod", "Eq", "Ne"].contains(&name)).then_some((name, lexer)));
                } else {
                    push_name(&mut self.variables, name, &lexer)?;
                }
            }
        }
        self.remarks.notes.extend(uses_generator.then(|| "a is the generator of the field, and not an unknown".into()));
        // `x(y + 1)` is a product, but `sqrt(y + 1)` must not pass for one.
        if let Some((name, place)) = applied.iter().find(|(name, _)| !self.variables.iter().any(|known| known == name))
        {
            let cause = format!("`{name}(…)` is no function that the reader knows; write `{name}*(…)` for a product");
            return Err(place.error(ParseErrorKind::Variable, cause));
        }
        if self.variables.is_empty() {
            return Err(Lexer::at(self.text, self.start).error(ParseErrorKind::Variable, "the text has no variable"));
        }
        self.variables.sort_by_cached_key(|name| natural_key(name));
        self.remarks.notes.push(format!("the text has no header, so the variables are {}", self.variables.join(", ")));
        let is_letter = |letter: char| self.variables.iter().any(|name| name.chars().eq([letter]));
        let is_product =
            |name: &&String| name.chars().count() > 1 && name.chars().all(|c| is_letter(c) || c.is_ascii_digit());
        if let Some(name) = self.variables.iter().find(is_product) {
            self.remarks
                .notes
                .push(format!("`{name}` is read as one variable; write `*` and `^` for a product or a power"));
        }
        Ok(())
    }
}

/// The parenthesis of `ideal(`, `I = ideal(` or `I = R.ideal(`, if the text goes on so.
fn ideal_call(mut lexer: Lexer<'_>) -> Option<Lexer<'_>> {
    for symbol in ['=', '.'] {
        if matches!(lexer.token, Token::Name(_)) && lexer.next().is(symbol) {
            lexer = lexer.next().next();
        }
    }
    let is_call = (lexer.accept_name("ideal") || lexer.accept_name("Ideal")) && lexer.is('(');
    is_call.then_some(lexer)
}

/// The variables of a ring line, whose items are names and ranges.
fn declared_names(items: &[&str], place: &Lexer<'_>, notation: Notation) -> Result<Vec<String>, ParseError> {
    let mut names = Vec::new();
    for item in items {
        let is_name = |name: &String| Lexer::new(name).token == Token::Name(name);
        let Some(range) = expanded(item).filter(|range| range.iter().all(is_name)) else {
            let cause = format!("`{item}` is neither a variable nor a range such as `x(1..3)` or `x_1..x_3`");
            return Err(place.error(ParseErrorKind::Variable, cause));
        };
        for name in &range {
            declare(&mut names, name, place, notation)?;
        }
    }
    if names.is_empty() { Err(place.unexpected("a ring with the names of its variables")) } else { Ok(names) }
}

/// Whether the text starts with a list of bare names, and goes on in another line.
fn starts_with_names(mut lexer: Lexer<'_>) -> bool {
    let mut count = 0;
    while let Token::Name(_) = lexer.token {
        (lexer, count) = (lexer.next(), count + 1);
        if !lexer.accept(',') {
            // A single name may be the first of several polynomials, one a line.
            return lexer.gap == Gap::Line && lexer.token != Token::End && count > 1 || is_characteristic(lexer);
        }
    }
    count > 0 && is_characteristic(lexer)
}

fn is_characteristic(lexer: Lexer<'_>) -> bool {
    matches!(lexer.token, Token::Number(_)) && lexer.gap == Gap::Line && lexer.ends_line()
}

fn is_phcpack(first: Lexer<'_>) -> bool {
    let has_counts = first.ends_line() || matches!(first.next().token, Token::Number(_)) && first.next().ends_line();
    has_counts && first.tokens().any(|token| token.is(';'))
}

/// Runs of digits compare as numbers, so x2 comes before x10.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}

/// The order that another program calls so.
fn named_order(name: &str, variables: usize) -> Option<OwnedOrder> {
    const GREVLEX: &str = "graded reverse lexicographical";
    Some(OwnedOrder::new(match name {
        GREVLEX | "dp" | "degrevlex" | "GRevLex" => Order::Grevlex,
        "lexicographical" | "lp" | "lex" | "Lex" => Order::Lex,
        "Dp" | "deglex" | "GLex" => Order::Grlex,
        _ => {
            let eliminated = name.strip_prefix("eliminating first ")?.strip_suffix(GREVLEX)?;
            let first =
                if eliminated.starts_with("variable") { 1 } else { eliminated.split(' ').next()?.parse().ok()? };
            return Some(OwnedOrder::new(Order::Block(&[first, variables.checked_sub(first)?])));
        }
    }))
}

fn names_at(lexer: &mut Lexer<'_>, notation: Notation) -> Result<Vec<String>, ParseError> {
    let mut names = Vec::<String>::new();
    while let Token::Name(name) = lexer.token {
        declare(&mut names, name, lexer, notation)?;
        lexer.advance();
        if !lexer.accept(',') {
            break;
        }
    }
    if names.is_empty() { Err(lexer.unexpected("the names of the variables")) } else { Ok(names) }
}

fn declare(names: &mut Vec<String>, name: &str, place: &Lexer<'_>, notation: Notation) -> Result<(), ParseError> {
    if names.iter().any(|earlier| earlier == name) {
        return Err(place.error(ParseErrorKind::Variable, format!("the variable `{name}` is repeated")));
    }
    let is_parameter = matches!(notation.uniformizer, Some(Uniformizer::Variable(parameter)) if parameter == name);
    if !notation.is_free_name(name) && !is_parameter {
        let cause = format!("the name `{name}` is reserved for the field's numbers");
        return Err(place.error(ParseErrorKind::Variable, cause));
    }
    push_name(names, name, place)
}

fn push_name(names: &mut Vec<String>, name: &str, place: &Lexer<'_>) -> Result<(), ParseError> {
    names.push(name.into());
    Limit::Variables.check(names.len()).map_err(|error| place.error(ParseErrorKind::TooLarge, error.to_string()))
}

pub(super) fn check_characteristic(lexer: &Lexer<'_>, notation: Notation) -> Result<(), ParseError> {
    match lexer.token {
        Token::Number(digits) => check_stated_characteristic(digits, lexer, notation),
        _ => Err(lexer.unexpected("the characteristic")),
    }
}

fn check_stated_characteristic(digits: &str, place: &Lexer<'_>, notation: Notation) -> Result<(), ParseError> {
    let expected = notation.characteristic;
    if digits.parse() == Ok(expected) {
        return Ok(());
    }
    let mut error =
        place.error(ParseErrorKind::WrongField, format!("the field has characteristic {expected}, not {digits}"));
    error.characteristic = digits.parse().ok();
    Err(error)
}
