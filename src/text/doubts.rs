//! Texts that could be read, but not surely as they were meant; and the names of formats that are not read.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::dressing::lines;
use super::lexer::{Gap, Lexer, Token};
use crate::error::parse::{Fault, ParseError, ParseErrorKind};

fn refusal(text: &str, offset: usize, cause: impl Into<String>) -> ParseError {
    Fault::new(ParseErrorKind::Syntax, cause).at(text, offset)
}

/// Replaces an error by the name of the format, if the text is in one that is known and not read.
pub(super) fn name_format(text: &str, error: ParseError) -> ParseError {
    let is_latex = |line: &str| {
        line.contains(['$', '&']) && line.contains('\\')
            || line.contains("^{")
            || line.contains("_{")
            || line.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
    };
    let congruence = |(offset, line): (usize, &str)| {
        ["≡", "(mod ", " mod "].into_iter().find_map(|sign| Some(offset + line.find(sign)?))
    };
    if let Some(offset) = text.find("%%MatrixMarket") {
        refusal(text, offset, "the text is in the Matrix Market format, which is not read; write the rows out in full")
    } else if let Some((offset, _)) = lines(text).find(|line| is_latex(line.1)) {
        refusal(text, offset, "the text is LaTeX, which is not read; write `x^2 + 1/2*y` and `[1, 2; 3, 4]`")
    } else if let Some(offset) = lines(text).find_map(congruence) {
        let cause = "write a congruence as an equation, `5x = 6`, and give its modulus as the field: for 4 = 2^2 that is \
                     `cdvr congruences Q2:2`. Any other modulus takes one run for each power of a prime in it";
        refusal(text, offset, cause)
    } else {
        error
    }
}

/// Refuses a comma that may stand inside a number, as in `1,000`. In a system, no equation is a bare number.
pub(super) fn check_commas(text: &str, start: usize, is_system: bool) -> Result<(), ParseError> {
    for (offset, line) in lines(&text[start..]) {
        let bytes = line.as_bytes();
        let is_spaced = bytes.windows(3).any(|triple| match triple {
            [b' ', b'+' | b'-' | b'=', b' '] => is_system,
            [last, b',', b' '] => last.is_ascii_alphanumeric(),
            _ => false,
        });
        let mut depth = 0;
        for (place, triple) in bytes.windows(3).enumerate() {
            depth += i32::from(triple[0] == b'(') - i32::from(triple[0] == b')');
            if !matches!(triple, [b'0'..=b'9', b',', b'0'..=b'9']) || depth > 0 && line.contains("Mod(") {
                continue;
            }
            let rest = line[place + 2..].trim_start_matches(|digit: char| digit.is_ascii_digit());
            let is_index = is_system
                && rest.starts_with(']')
                && line[..place]
                    .trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == ',')
                    .ends_with('[');
            let is_thousands = line.len() - rest.len() == place + 5;
            let is_bare = is_system && rest.trim_start().chars().next().is_none_or(|next| ",;]".contains(next));
            if !is_index && (is_thousands && (triple[2] == b'0' || is_bare || is_spaced) || is_spaced && is_bare) {
                let cause = "this comma may be part of a number; write `1000` and `2.5`, or put a space after it";
                return Err(refusal(text, start + offset + place + 1, cause));
            }
        }
    }
    Ok(())
}

/// A spreadsheet that puts semicolons between cells may put points between thousands.
pub(super) fn note_points(text: &str) -> Option<String> {
    let is_doubtful = |cell: &&str| {
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        cell.trim_start_matches('-').split_once('.').is_some_and(|(high, low)| {
            (1..=3).contains(&high.len())
                && !high.starts_with('0')
                && low.len() == 3
                && is_digits(high)
                && is_digits(low)
        })
    };
    let cell = text.split([';', '\n', '\r', '"']).map(str::trim).find(is_doubtful)?;
    Some(format!("`{cell}` was read as a decimal; if its point separates thousands, remove it"))
}

/// Refuses rows whose empty cells between tabs differ, since the entries after those would move to other columns.
pub(super) fn check_tabs(text: &str) -> Result<(), ParseError> {
    let is_filled = |line: &str| line.trim_end().split('\t').map(|cell| !cell.trim().is_empty()).collect::<Vec<_>>();
    let is_table = !text.contains(['[', ',', ';'])
        && lines(text).all(|line| {
            line.1.split('\t').all(|cell| Lexer::new(cell).tokens().skip(1).all(|token| token.gap == Gap::None))
        });
    let first = lines(text).next().map(|line| is_filled(line.1)).unwrap_or_default();
    let has_gap = |cells: &[bool]| cells.contains(&false);
    match lines(text)
        .find(|line| is_table && is_filled(line.1) != first && (has_gap(&first) || has_gap(&is_filled(line.1))))
    {
        Some((offset, _)) => Err(refusal(
            text,
            offset,
            "this row and the first differ in their empty cells between tabs; write 0 in each",
        )),
        None => Ok(()),
    }
}

/// The letters and the exponents of a monomial in Singular's short form, such as `x2y`, which never writes 0 or 1.
pub(super) fn short_monomial(name: &str) -> Option<Vec<(&str, u32)>> {
    let (mut rest, mut powers) = (name, Vec::new());
    while !rest.is_empty() {
        let (letter, after) =
            rest.split_at_checked(1).filter(|_| rest.starts_with(|letter: char| letter.is_ascii_alphabetic()))?;
        rest = after.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let digits = &after[..after.len() - rest.len()];
        let exponent = if digits.is_empty() { 1 } else { digits.parse::<u16>().ok().filter(|&number| number > 1)? };
        powers.push((letter, exponent.into()));
    }
    Some(powers)
}

/// With no header, `x2-2` is either Singular's x² − 2 or linear in a variable `x2`.
pub(super) fn check_short_form(first: Lexer<'_>, variables: &[String], has_labels: bool) -> Result<(), ParseError> {
    let is_spelled_out = |token: Lexer<'_>| {
        token.is('*')
            || token.is('^')
            || (token.is('+') || token.is('-')) && token.gap == Gap::Space && token.next().gap == Gap::Space
    };
    let is_doubtful =
        |name: &&String| name.len() > 1 && (has_labels || name.contains(|letter: char| letter.is_ascii_digit()));
    let is_short = !first.tokens().any(is_spelled_out) && variables.iter().all(|name| short_monomial(name).is_some());
    match variables.iter().find(is_doubtful).filter(|_| is_short) {
        None => Ok(()),
        Some(name) => {
            let cause = format!(
                "`{name}` may be a monomial in Singular's short form; give its `ring` line or a header, or set `short = 0`"
            );
            Err(first.error(ParseErrorKind::Variable, cause))
        }
    }
}

/// With no header and too few equations, a word that stands beside another or alone is prose, and not a variable.
pub(super) fn check_prose(first: Lexer<'_>) -> Result<(), ParseError> {
    let (mut follows_operand, mut starts_line) = (false, true);
    for lexer in first.tokens() {
        let next = lexer.next();
        if let Token::Name(name) = lexer.token
            && name.chars().count() > 1
            && name.chars().all(char::is_alphabetic)
        {
            let is_before_operand = next.gap == Gap::Space && matches!(next.token, Token::Name(_));
            if is_before_operand || lexer.ends_line() && (starts_line || follows_operand) {
                let cause = format!(
                    "`{name}` seems to be a word of prose; put `#` before a comment, or list the variables in a header"
                );
                return Err(lexer.error(ParseErrorKind::Variable, cause));
            }
        }
        (follows_operand, starts_line) =
            (next.gap == Gap::Space && matches!(lexer.token, Token::Name(_) | Token::Number(_)), next.gap == Gap::Line);
    }
    Ok(())
}
