//! Why the command stops.

use cdvr::runtime::Field;
use cdvr::{Error, Limit, ParseError};

/// A composite number is tried for factors up to this.
const TRIAL_DIVISORS: u64 = 1 << 20;

pub fn least_factor(number: u64) -> Option<u64> {
    (2..TRIAL_DIVISORS).find(|&factor| number > 1 && number.is_multiple_of(factor))
}

pub enum Failure {
    Input(String),
    Precision(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Precision(_) => Self::Precision(error.to_string()),
            Error::TooLarge(Limit::BezoutBound | Limit::ResiduePoints | Limit::BasisWork | Limit::CountWork) => {
                Self::Input(format!("{error}; `--insist` goes on all the same"))
            }
            Error::OverBudget { .. } => {
                Self::Input(format!("{error}; `--memory` sets that, and `search` needs little"))
            }
            _ => Self::Input(error.to_string()),
        }
    }
}

impl From<lexopt::Error> for Failure {
    fn from(error: lexopt::Error) -> Self {
        Self::Input(format!("{error}; see `cdvr --help`"))
    }
}

impl Failure {
    /// Shows the part of the line around the fault, with a caret under it.
    pub fn in_text(error: &ParseError, file: &str, text: &str, digits: u32) -> Self {
        const CONTEXT: usize = 50;
        let line = text.trim_start_matches('\u{feff}').lines().nth(error.line() - 1).unwrap_or("");
        let skipped = error.column().saturating_sub(CONTEXT);
        let visible = |character: char| if character.is_control() { ' ' } else { character };
        let shown: String = line.chars().skip(skipped).take(2 * CONTEXT).map(visible).collect();
        let hint = match error.stated_characteristic() {
            Some(0) => format!("\nthe file needs a FIELD such as Q7:{digits} or Qt:6"),
            Some(modulus) => advice_on_modulus(modulus, digits),
            None => String::new(),
        };
        Self::Input(format!("{file}: {error}\n  {shown}\n  {:>width$}{hint}", '^', width = error.column() - skipped))
    }
}

/// The field for a text that works modulo a number.
fn advice_on_modulus(modulus: u64, digits: u32) -> String {
    let Ok(field) = Field::unramified(modulus, 1) else {
        let Some(prime) = least_factor(modulus) else { return String::new() };
        let exponent = (1..64)
            .take_while(|&exponent| prime.checked_pow(exponent).is_some_and(|power| modulus.is_multiple_of(power)))
            .count();
        return format!(
            "\nthe file needs a FIELD such as Q{prime}:{exponent}, with one run for each power of a prime in {modulus}"
        );
    };
    match field.polynomial().len() {
        0 => {
            format!("\nthe file needs a FIELD such as F{modulus}t:{}", digits.min(Limit::SeriesTerms.maximum() as u32))
        }
        exponent => {
            let prime = (modulus as f64).powf((exponent as f64).recip()).round();
            format!(
                "\nthe file needs the FIELD Q{prime}:{exponent}, with each number modulo {modulus} as `Mod(a, {modulus})` or plain"
            )
        }
    }
}
