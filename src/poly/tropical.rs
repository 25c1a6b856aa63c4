//! Orders on terms that take their valuations into account.

#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

/// A tropical order, for [`Order::Tropical`](crate::Order::Tropical).
///
/// With weights w, the leading term c·xᵅ of a polynomial has the highest degree, then the least v(c) + w·α, and then the
/// largest monomial for grevlex or lex. So w stands for the valuations of a point.
///
/// ```
/// use cdvr::Tropical;
/// use cdvr::prelude::*;
///
/// // With w = (0, −1/2), the term y² is larger than 2·x² and than x·y.
/// let system: System<Qp<P2, U20>> = "2*x^2 + x*y + y^2".parse()?;
/// let basis = system.basis(Order::Tropical(Tropical::new(&[0, -1]).over(2)))?;
/// assert_eq!(basis.polynomials()[0].terms().next().unwrap().0, [0, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Tropical<'a> {
    pub(crate) numerators: &'a [i32],
    pub(crate) denominator: u32,
    has_lex_ties: bool,
}

impl<'a> Tropical<'a> {
    /// The order with an integer weight for each variable, and grevlex for ties.
    pub const fn new(weights: &'a [i32]) -> Self {
        Self { numerators: weights, denominator: 1, has_lex_ties: false }
    }

    /// Gives the integers a common denominator. A job refuses 0 as [`Error::InvalidOrder`](crate::Error::InvalidOrder).
    pub const fn over(self, denominator: u32) -> Self {
        Self { denominator, ..self }
    }

    /// Takes lex for ties.
    pub const fn with_lex_ties(self) -> Self {
        Self { has_lex_ties: true, ..self }
    }

    /// The weights, each times their common denominator.
    pub const fn weights(self) -> &'a [i32] {
        self.numerators
    }

    /// The same order with other numerators.
    #[cfg(feature = "alloc")]
    pub(crate) fn with_numerators(self, numerators: &[i32]) -> Tropical<'_> {
        Tropical { numerators, denominator: self.denominator, has_lex_ties: self.has_lex_ties }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn has_lex_ties(self) -> bool {
        self.has_lex_ties
    }

    /// v + w·α, in units of one over the denominator.
    pub(crate) fn size(self, monomial: &[u32], valuation: i32) -> i64 {
        i64::from(valuation) * i64::from(self.denominator) + super::monomial::weight(monomial, self.numerators)
    }
}
