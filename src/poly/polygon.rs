//! Newton polygons.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;

use crate::element::EXACT;
use crate::element::entry::Entry;
use crate::error::{Error, Undecided};

/// The valuation of a number in the algebraic closure: a fraction, or infinity for zero. It prints as `1/2` or `inf`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Valuation {
    pub(crate) numerator: i64,
    pub(crate) denominator: i64,
}

impl Valuation {
    /// The valuation of zero.
    pub const INFINITY: Self = Self { numerator: 1, denominator: 0 };

    pub(crate) fn new(numerator: i64, denominator: i64) -> Self {
        let common = num_integer::gcd(numerator, denominator);
        Self { numerator: numerator / common, denominator: denominator / common }
    }

    pub(crate) fn whole(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// The numerator and the positive denominator in lowest terms, or `None` for infinity.
    pub fn fraction(self) -> Option<(i64, i64)> {
        (self.denominator > 0).then_some((self.numerator, self.denominator))
    }

    /// `self + weight · other`, for a finite `other`.
    pub(crate) fn plus(self, weight: i64, other: Self) -> Self {
        Self::new(
            self.numerator * other.denominator + weight * other.numerator * self.denominator,
            self.denominator * other.denominator,
        )
    }
}

impl Ord for Valuation {
    fn cmp(&self, other: &Self) -> Ordering {
        (i128::from(self.numerator) * i128::from(other.denominator))
            .cmp(&(i128::from(other.numerator) * i128::from(self.denominator)))
    }
}

impl PartialOrd for Valuation {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            0 => f.write_str("inf"),
            1 => write!(f, "{}", self.numerator),
            denominator => write!(f, "{}/{denominator}", self.numerator),
        }
    }
}

/// The valuations of the roots in increasing order, each with the number of roots that have it.
pub(crate) fn root_valuations<K: Entry>(coefficients: &[K]) -> Result<Vec<(Valuation, usize)>, Error> {
    let size = |power: usize| coefficients[power].size_and_digits().0;
    let is_blank = |power: usize| coefficients[power].size_and_digits().1 == 0 && size(power) != EXACT;
    let mut right = (0..coefficients.len()).rfind(|&power| size(power) != EXACT).ok_or(Error::PositiveDimension)?;
    if is_blank(right) {
        return Err(Undecided::LeadingCoefficient.into());
    }
    let mut sides = Vec::new();
    while right > 0 {
        let slope = |left: usize| match size(left) {
            EXACT => Valuation::INFINITY,
            height => Valuation::new((height - size(right)).into(), (right - left) as i64),
        };
        // The side ends at the farthest of the lowest points, which must not be one that could lie higher.
        let left = (0..right).min_by_key(|&left| slope(left)).unwrap_or(0);
        if is_blank(left) {
            return Err(Undecided::Valuation.into());
        }
        sides.push((slope(left), right - left));
        right = left;
    }
    Ok(sides)
}
