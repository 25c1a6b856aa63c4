//! The lines that declare a polynomial ring in Sage, Macaulay2, Oscar and gfan, and the ranges of variables in those and
//! in Singular's.
//!
//! ```text
//!   R.<y,x> = QQ[]            R.<y,x> = PolynomialRing(GF(7), order='lex')     Sage
//!   R = QQ[y,x]               R = ZZ/7[x_1..x_3, MonomialOrder => Lex]         Macaulay2
//!   R, (y,x) = polynomial_ring(QQ, ["y", "x"])                                 Oscar
//!   Q[y,x]                    Z/7Z[y,x]                                        gfan
//! ```

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Limit;

/// What such a line says, as it is written.
pub(super) struct Declaration<'a> {
    /// The coefficients, such as `QQ` or `GF(7)`.
    pub(super) base: &'a str,
    /// Names, and ranges of them.
    pub(super) variables: Vec<&'a str>,
    pub(super) order: Option<&'a str>,
    /// The length of the declaration.
    pub(super) length: usize,
}

/// The coefficients that a declaration names.
pub(super) enum Base<'a> {
    /// A field of this characteristic, in decimal.
    Characteristic(&'a str),
    /// The p-adic numbers for this prime.
    Padic(&'a str),
}

fn nesting(letter: char) -> i64 {
    i64::from("([{".contains(letter)) - i64::from(")]}".contains(letter))
}

/// The items of a list, at its commas outside brackets.
pub(super) fn items(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |letter: char| {
        depth += nesting(letter);
        letter == ',' && depth == 0
    };
    list.split(is_separator).map(str::trim).collect()
}

/// What stands between a bracket at the start of the text and the one that closes it.
pub(super) fn enclosed(text: &str, open: char) -> Option<&str> {
    let inside = text.strip_prefix(open)?;
    let mut depth = 1;
    let end = inside.find(|letter: char| {
        depth += nesting(letter);
        depth == 0
    })?;
    Some(&inside[..end])
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['\'', '"', ':'])
}

impl<'a> Base<'a> {
    pub(super) fn of(text: &'a str) -> Option<Self> {
        if ["QQ", "Q", "ZZ", "RationalField()"].contains(&text) {
            return Some(Self::Characteristic("0"));
        }
        if let Some(modulus) = text.strip_prefix("ZZ/").or_else(|| text.strip_prefix("Z/")?.strip_suffix('Z')) {
            return is_number(modulus).then_some(Self::Characteristic(modulus));
        }
        let (name, _) = text.split_once('(')?;
        let arguments = items(enclosed(&text[name.len()..], '(')?);
        match name {
            _ if !is_number(arguments[0]) => None,
            "GF" | "FiniteField" if arguments.len() == 1 => Some(Self::Characteristic(arguments[0])),
            "Qp" | "Zp" | "padic_field" => Some(Self::Padic(arguments[0])),
            _ => None,
        }
    }
}

impl<'a> Declaration<'a> {
    /// The declaration that a text starts with, if it has one.
    pub(super) fn at_start_of(text: &'a str) -> Option<Self> {
        let line = text.split(['\n', '\r', ';']).next()?;
        let (left, right) = match line.split_once('=') {
            Some((left, _)) if !left.contains('[') => (left.trim(), text[left.len() + 1..].trim_start()),
            _ => ("", text),
        };
        let mut declaration = Self::of_call(right).or_else(|| Self::of_brackets(right))?;
        declaration.length += text.len() - right.len();
        // The names on the left are those that the polynomials use.
        if let Some((_, names)) = left.split_once(".<") {
            declaration.variables = items(names.strip_suffix('>')?);
        } else if let Some((_, names)) = left.split_once(',') {
            let names = names.trim();
            match enclosed(names, '(') {
                Some(names) => declaration.variables = items(names.trim_end_matches([',', ' '])),
                None if declaration.variables.len() == 1 => declaration.variables = items(names),
                None => {}
            }
        } else if !left.is_empty() && !is_identifier(left) {
            return None;
        }
        Some(declaration)
    }

    /// `PolynomialRing(base, …)` or `polynomial_ring(base, …)`.
    fn of_call(text: &'a str) -> Option<Self> {
        let call = ["PolynomialRing", "polynomial_ring"].into_iter().find_map(|name| text.strip_prefix(name))?;
        let inside = enclosed(call, '(')?;
        let length = text.len() - call.len() + inside.len() + 2;
        let (inside, keywords) = inside.split_once(';').unwrap_or((inside, ""));
        let arguments = items(inside);
        let mut declaration = Self { base: arguments[0], variables: Vec::new(), order: None, length };
        for argument in arguments.into_iter().skip(1).chain(items(keywords)) {
            declaration.take(argument);
        }
        Some(declaration)
    }

    /// `base[…]`.
    fn of_brackets(text: &'a str) -> Option<Self> {
        let base = &text[..text.find('[')?];
        Base::of(base.trim())?;
        let inside = enclosed(&text[base.len()..], '[')?;
        // `Q[1]` is the name of a variable.
        if inside.starts_with(|letter: char| letter.is_ascii_digit()) {
            return None;
        }
        let length = base.len() + inside.len() + 2;
        let mut declaration = Self { base: base.trim(), variables: Vec::new(), order: None, length };
        for argument in items(inside) {
            declaration.take(argument);
        }
        Some(declaration)
    }

    /// Takes in an order, a name or a list of names. Any other option says nothing of the equations.
    fn take(&mut self, argument: &'a str) {
        let (key, value) = argument.split_once('=').unwrap_or(("names", argument));
        let value = value.trim_start_matches('>').trim();
        match key.trim() {
            "order" | "MonomialOrder" | "internal_ordering" | "ordering" => self.order = Some(unquoted(value)),
            "names" if !is_number(value) => {
                let list = enclosed(value, '[').or_else(|| enclosed(value, '(')).unwrap_or(value);
                self.variables.extend(items(list).into_iter().map(unquoted).filter(|name| !name.is_empty()));
            }
            _ => {}
        }
    }
}

/// The names that an item stands for: itself, or those of `x(1..3)`, `x_1..x_3` or `a..c`, in either direction. `None` for a
/// range of another form. A range stops just past the limit on variables.
pub(super) fn expanded(item: &str) -> Option<Vec<String>> {
    let Some((first, last)) = item.split_once("..") else { return Some(alloc::vec![item.into()]) };
    let (first, last) = (first.trim(), last.trim());
    let numbers = |first: u32, last: u32| {
        let count = first.abs_diff(last).min(Limit::Variables.maximum() as u32);
        (0..=count).map(move |step| if first <= last { first + step } else { first - step })
    };
    if let Some((stem, first)) = first.split_once('(') {
        let indices = numbers(first.trim().parse().ok()?, last.strip_suffix(')')?.trim().parse().ok()?);
        return Some(indices.map(|index| format!("{stem}({index})")).collect());
    }
    if let ([first], [last]) = (first.as_bytes(), last.as_bytes()) {
        return numbers((*first).into(), (*last).into()).map(|code| Some(char::from_u32(code)?.into())).collect();
    }
    let stem = first.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let indices = numbers(first[stem.len()..].parse().ok()?, last.strip_prefix(stem)?.parse().ok()?);
    Some(indices.map(|index| format!("{stem}{index}")).collect())
}
