//! What other programs and papers put around polynomials: labels, numbers of lines, and the word `ideal`.
//!
//! It is overwritten with spaces, so that every line and column stays where it was.

use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::lexer::{Gap, Lexer, Token};
use crate::error::parse::{Fault, ParseError, ParseErrorKind};

/// The text without its dressing, and whether it had Singular's labels.
pub(super) fn undressed(text: &str) -> Result<(String, bool), ParseError> {
    let mut spans = labels(text);
    let has_labels = !spans.is_empty();
    spans.extend(line_numbers(text)?.into_iter().chain(ideal(text)));
    Ok((blanked(text, spans), has_labels))
}

/// The text with spaces over these spans.
pub(super) fn blanked(text: &str, spans: impl IntoIterator<Item = Range<usize>>) -> String {
    let mut is_dressing = alloc::vec![false; text.len()];
    spans.into_iter().for_each(|span| is_dressing[span].fill(true));
    let plain = |(offset, character): (usize, char)| {
        if is_dressing[offset] && !character.is_whitespace() { ' ' } else { character }
    };
    text.char_indices().map(plain).collect()
}

/// The text without a Markdown fence on its first and last lines, and a note if it had one.
pub(super) fn unfenced(text: &str) -> (Cow<'_, str>, Option<String>) {
    let fence = |(offset, line): (usize, &str)| {
        let line_text = line.trim_start_matches('\u{feff}').trim();
        let language = line_text.strip_prefix("```").or(line_text.strip_prefix("~~~"))?.trim_start_matches(['`', '~']);
        language.trim().chars().all(char::is_alphanumeric).then_some(offset..offset + line.len())
    };
    match lines(text).next().and_then(fence).and_then(|open| Some([open, lines(text).last().and_then(fence)?])) {
        Some(fences) => (blanked(text, fences).into(), Some("the Markdown fence is not read".into())),
        None => (text.into(), None),
    }
}

/// The lines that are more than comments, each with its offset.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = text
        .split(['\n', '\r'])
        .scan(0, |offset, line| Some((core::mem::replace(offset, *offset + line.len() + 1), line)));
    lines
        .map(|(offset, line)| (offset, line.split('#').next().unwrap_or(line)))
        .filter(|line| !line.1.trim().is_empty())
}

/// The `i[1]=` with which Singular prints a generator. It is an equation if a name of that family is used otherwise,
/// or if another polynomial has no label.
fn labels(text: &str) -> Vec<Range<usize>> {
    let (mut families, mut has_plain_name) = (BTreeMap::<&str, Option<Vec<Range<usize>>>>::new(), false);
    for lexer in Lexer::new(text).tokens() {
        let Token::Name(name) = lexer.token else { continue };
        let Some((stem, _)) = name.split_once('[') else {
            has_plain_name = true;
            continue;
        };
        let sign = lexer.next();
        match families.entry(stem).or_insert(Some(Vec::new())) {
            Some(spans) if sign.is('=') && sign.gap == Gap::None && sign.end - sign.start == 1 => {
                spans.push(lexer.start..sign.end)
            }
            spans => *spans = None,
        }
    }
    let has_unknown = has_plain_name || families.values().any(Option::is_none);
    let spans: Vec<_> = families.into_values().flatten().flatten().filter(|_| has_unknown).collect();
    if spans.is_empty() || !labels_every_polynomial(text, &spans) { Vec::new() } else { spans }
}

fn labels_every_polynomial(text: &str, labels: &[Range<usize>]) -> bool {
    let starts: BTreeSet<usize> = labels.iter().map(|label| label.start).collect();
    let is_operator = |lexer: &Lexer<'_>| matches!(lexer.token, Token::Symbol('+' | '-' | '*' | '/' | '^' | '='));
    let tokens = Lexer::new(text).tokens();
    let mut previous = None::<Lexer<'_>>;
    // What stands before the first label is a header, unless it has a relation of its own.
    let has_header = matches!(Lexer::new(text).token, Token::Name("ring"))
        || !tokens.clone().take_while(|lexer| !starts.contains(&lexer.start)).any(|lexer| is_operator(&lexer));
    has_header
        && tokens.skip_while(|lexer| !starts.contains(&lexer.start)).all(|lexer| {
            let Some(previous) = previous.replace(lexer) else { return true };
            let starts_polynomial = previous.is(',')
                || previous.is(';')
                || lexer.gap == Gap::Line && !is_operator(&previous) && !is_operator(&lexer);
            let is_relation = (lexer.is('=') || lexer.is('≠')) && !starts.contains(&previous.start);
            !is_relation && (!starts_polynomial || starts.contains(&lexer.start))
        })
}

/// Numbers that count the lines, as `1.`, `1)`, `1:`, `(1)` or `[1]` before each, or as `(1)` after each.
fn line_numbers(text: &str) -> Result<Vec<Range<usize>>, ParseError> {
    let numbered = |open: &str, close: &str, is_before: bool| {
        let (mut spans, mut last) = (Vec::new(), None::<usize>);
        for (offset, line) in lines(text) {
            let mut words = line
                .split(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
                .filter(|word| !word.is_empty());
            let word = if is_before { words.next() } else { words.next_back() }?;
            let neighbour = if is_before { words.next()?.chars().next() } else { words.next_back()?.chars().last() }?;
            let number =
                word.strip_prefix(open)?.strip_suffix(close)?.parse().ok().filter(|_| !"*/^=".contains(neighbour))?;
            let is_operand = (close.is_empty() || !is_before) && "+-".contains(neighbour);
            (!is_operand && last.replace(number).map_or(number <= 1, |last| number == last + 1)).then_some(())?;
            let start = offset + if is_before { line.find(word) } else { line.rfind(word) }?;
            spans.push(start..start + word.len());
        }
        Some(spans).filter(|spans| spans.len() > 1)
    };
    if let Some(bare) = numbered("", "", true) {
        let cause = "the lines seem to be numbered; remove the numbers, or write `*` after a factor";
        return Err(Fault::new(ParseErrorKind::Syntax, cause).at(text, bare[0].start));
    }
    let forms =
        [("", ".", true), ("", ")", true), ("", ":", true), ("(", ")", true), ("[", "]", true), ("(", ")", false)];
    Ok(forms.into_iter().find_map(|(open, close, is_before)| numbered(open, close, is_before)).unwrap_or_default())
}

/// Singular's `ideal i =`, and Macaulay2's `I = ideal(…)`, with or without a name.
fn ideal(text: &str) -> Vec<Range<usize>> {
    let is_word = |lexer: &Lexer<'_>| lexer.token == Token::Name("ideal");
    let declaration = |word: Lexer<'_>| {
        let (name, sign) = (word.next(), word.next().next());
        (matches!(name.token, Token::Name(_)) && sign.is('=')).then_some(word.start..sign.end)
    };
    let first = Lexer::new(text);
    let mut spans: Vec<_> = first.tokens().filter(is_word).filter_map(declaration).collect();
    let word = if first.next().is('=') && matches!(first.token, Token::Name(_)) { first.next().next() } else { first };
    if is_word(&word) && word.next().is('[') {
        spans.push(first.start..word.end);
    } else if is_word(&word)
        && let Some(close) = word.next().closing()
    {
        spans.extend([first.start..word.next().end, close.start..close.end]);
    }
    spans
}
