//! A field as data: what its numbers are made of, and how they are written.

use num_bigint::BigInt;

use crate::element::{CdvrElement, Residue};
use crate::ring::residue::sealed::Residue as _;
use crate::ring::{ResidueField, TruncatedRing, Uniformizer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    /// Q itself has none.
    pub(crate) uniformizer: Option<Uniformizer>,
    /// The characteristic of the field itself, not of its residues.
    pub(crate) characteristic: u64,
    /// The low coefficients of the minimal polynomial of `a`, if there is an `a`.
    pub(crate) minimal_polynomial: &'static [u64],
    /// Those are from 0 to p − 1. If a user has named other integers with these residues, they stand here.
    pub(crate) named_polynomial: &'static [i64],
}

impl Notation {
    pub(crate) const RATIONAL: Self =
        Self { uniformizer: None, characteristic: 0, minimal_polynomial: &[], named_polynomial: &[] };

    /// Q with the parameter t, which any field of series can take.
    pub(crate) const PARAMETRIC: Self = Self { uniformizer: Some(Uniformizer::Variable("t")), ..Self::RATIONAL };

    pub(crate) fn of<K: CdvrElement>() -> Self {
        let uniformizer = K::Ring::uniformizer_kind();
        let is_series = matches!(uniformizer, Uniformizer::Variable(_));
        Self {
            uniformizer: Some(uniformizer),
            characteristic: if is_series { Residue::<K>::characteristic() } else { 0 },
            minimal_polynomial: Residue::<K>::polynomial(),
            named_polynomial: Residue::<K>::named_polynomial(),
        }
    }

    /// The low coefficients of the polynomial that `a` is a root of.
    pub(crate) fn polynomial_of_a(self) -> impl Iterator<Item = i128> {
        crate::ring::residue::lifted(self.minimal_polynomial, self.named_polynomial)
    }

    /// The prime that is the uniformizer, if one is.
    pub(crate) fn prime(self) -> Option<BigInt> {
        match self.uniformizer? {
            Uniformizer::Prime(prime) => Some(prime.into()),
            Uniformizer::LargePrime(words) => {
                Some(words.iter().rev().fold(BigInt::ZERO, |high, &low| (high << 64) + low))
            }
            _ => None,
        }
    }

    pub(crate) fn is_series(self) -> bool {
        self.uniformizer.is_some_and(Uniformizer::is_variable)
    }

    /// The field, as the working rings describe it.
    #[cfg(feature = "working-rings")]
    pub(crate) fn kind(self) -> crate::ring::working::FieldKind {
        let uniformizer = self.uniformizer.expect("Q itself has no working ring");
        let prime = match uniformizer {
            Uniformizer::Prime(prime) | Uniformizer::Eisenstein { prime, .. } => prime,
            Uniformizer::LargePrime(_) => u64::MAX,
            Uniformizer::Variable(_) => self.characteristic,
        };
        crate::ring::working::FieldKind {
            uniformizer,
            prime,
            polynomial: self.minimal_polynomial,
            named_polynomial: self.named_polynomial,
        }
    }

    /// The name of the uniformizer, unless it is a number.
    pub(crate) fn uniformizer_name(self) -> Option<&'static str> {
        match self.uniformizer? {
            Uniformizer::Prime(_) | Uniformizer::LargePrime(_) => None,
            Uniformizer::Variable(name) => Some(name),
            Uniformizer::Eisenstein { .. } => Some("pi"),
        }
    }

    pub(crate) fn has_generator(self) -> bool {
        self.minimal_polynomial.len() > 1
    }

    /// Whether `name` is one identifier, which the numbers do not use.
    pub(crate) fn is_free_name(self, name: &str) -> bool {
        let is_reserved = name == "O" || self.uniformizer_name() == Some(name) || name == "a" && self.has_generator();
        name.starts_with(starts_name) && name_length(name) == name.len() && !is_reserved
    }
}

pub(crate) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// The length of the name that `text` starts with. It takes in an index, as in `u[1]`, `u[1,2]` and `u(1)`.
pub(crate) fn name_length(text: &str) -> usize {
    let stem =
        text.find(|character: char| !starts_name(character) && !character.is_ascii_digit()).unwrap_or(text.len());
    let index = |open: char, close: char| {
        let inside = text[stem..]
            .strip_prefix(open)
            .filter(|inside| inside.starts_with(|first: char| first.is_ascii_digit()))?;
        let length = inside.find(|character: char| !(character.is_ascii_digit() || character == ',' && open == '['))?;
        inside[length..].starts_with(close).then_some(length + 2)
    };
    stem + index('[', ']').or_else(|| index('(', ')')).filter(|_| &text[..stem] != "O").unwrap_or(0)
}
