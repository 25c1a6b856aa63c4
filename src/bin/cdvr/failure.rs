//! Why the command stops.

use cdvr::{Error, Limit, ParseError};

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
            Some(prime) => format!(
                "\nthe file needs a FIELD such as F{prime}t:{}",
                digits.min(Limit::SeriesTerms.maximum() as u32)
            ),
            None => String::new(),
        };
        Self::Input(format!("{file}: {error}\n  {shown}\n  {:>width$}{hint}", '^', width = error.column() - skipped))
    }
}
