//! A list of polynomials in the variables of a system.

use alloc::string::String;
use alloc::vec::Vec;

use super::system::read_polynomial;
use crate::element::CdvrElement;
use crate::error::parse::ParseError;
use crate::exact::list::PolynomialList;
use crate::exact::notation::Notation;
use crate::system::System;

impl<K: CdvrElement> System<K> {
    /// Reads polynomials in the system's variables, with commas between them or one to a line. Exact ones stay exact.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_polynomials(&self, text: &str) -> Result<PolynomialList, ParseError> {
        read_list(text, &self.variables, Notation::of::<K>())
    }
}

/// The same text with spaces for all but its line breaks.
fn blanked(text: &str) -> String {
    text.chars().map(|letter| if letter == '\n' { letter } else { ' ' }).collect()
}

pub(crate) fn read_list(text: &str, variables: &[String], notation: Notation) -> Result<PolynomialList, ParseError> {
    let mut plain = String::new();
    for line in text.split_inclusive('\n') {
        let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
        plain += code;
        plain += &blanked(comment);
    }
    let mut ends = outer_places(&plain, ',');
    if ends.is_empty() {
        ends = outer_places(&plain, '\n');
    }
    ends.push(plain.len());

    let mut polynomials = Vec::new();
    let mut start = 0;
    for end in ends {
        let piece = &plain[start..end];
        if !piece.trim().is_empty() {
            // An error is found again behind blanks, so that it has its place in the whole text.
            let in_place = |_| read_polynomial(&(blanked(&plain[..start]) + piece), variables, notation);
            polynomials.push(read_polynomial(piece, variables, notation).or_else(in_place)?);
        }
        start = end + 1;
    }
    Ok(PolynomialList { notation, variables: variables.into(), polynomials })
}

/// The places of a separator outside all brackets.
fn outer_places(text: &str, separator: char) -> Vec<usize> {
    let mut depth = 0usize;
    let mut places = Vec::new();
    for (place, letter) in text.char_indices() {
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ if letter == separator && depth == 0 => places.push(place),
            _ => {}
        }
    }
    places
}
