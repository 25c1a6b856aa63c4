//! Monomial orders.

use core::cmp::Ordering;
use core::str::FromStr;

use super::tropical::Tropical;
use crate::error::Error;

/// A monomial order. The first variable is the largest.
///
/// `"lex"`, `"grlex"` and `"grevlex"` parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order<'a> {
    /// By the exponent of the first variable, then of the second, and so on.
    Lex,
    /// By total degree, then as [`Lex`](Self::Lex).
    Grlex,
    /// By total degree, then by the smaller exponent of the last variable, and so on backwards.
    Grevlex,
    /// As [`Grevlex`](Self::Grevlex), with a positive weight for each variable: Singular's `wp`.
    Weighted(&'a [u32]),
    /// By grevlex on the first block of variables, then on the next. These are the blocks' sizes.
    Block(&'a [usize]),
    /// By degree, and then by the valuations of the terms at a point. It is no order on monomials alone, and
    /// needs an allocator.
    Tropical(Tropical<'a>),
    /// By grevlex on so many first variables, then by another order on the rest. Only the library makes this one.
    #[doc(hidden)]
    #[non_exhaustive]
    Eliminating(usize, &'a Order<'a>),
}

/// The exponents of a monomial that need not be in memory.
pub(crate) trait Exponents: DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone {}

impl<T: DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone> Exponents for T {}

impl Order<'_> {
    pub(crate) fn check(self, variables: usize) -> Result<(), Error> {
        let fits = match self {
            Self::Weighted(weights) => weights.len() == variables && !weights.contains(&0),
            Self::Tropical(order) => order.numerators.len() == variables && order.denominator > 0,
            Self::Block(sizes) => sizes.iter().try_fold(variables, |left, &size| left.checked_sub(size)) == Some(0),
            _ => true,
        };
        if fits { Ok(()) } else { Err(Error::InvalidOrder) }
    }

    /// Whether it compares degrees first, among the variables that it does not eliminate.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_graded(self) -> bool {
        match self {
            Self::Eliminating(_, rest) => rest.is_graded(),
            order => matches!(order, Self::Grevlex | Self::Grlex),
        }
    }

    /// Grevlex on the variables after so many first ones, which it eliminates.
    #[cfg(feature = "alloc")]
    pub(crate) fn grevlex_after(count: usize) -> Order<'static> {
        if count == 0 { Order::Grevlex } else { Order::Eliminating(count, &Order::Grevlex) }
    }

    pub(crate) fn is_tropical(self) -> bool {
        matches!(self, Self::Tropical(_))
    }

    pub(crate) fn compare(self, left: &[u32], right: &[u32]) -> Ordering {
        self.compare_exponents(left.iter().copied(), right.iter().copied())
    }

    pub(crate) fn compare_exponents(self, left: impl Exponents, right: impl Exponents) -> Ordering {
        let differences = left.zip(right).map(|(left, right)| i64::from(left) - i64::from(right));
        match self {
            #[cfg(feature = "alloc")]
            Self::Eliminating(count, rest) => {
                Self::Grevlex.sign(differences.clone().take(count)).then_with(|| rest.sign(differences.skip(count)))
            }
            _ => self.sign(differences),
        }
    }

    fn sign(self, differences: impl DoubleEndedIterator<Item = i64> + ExactSizeIterator + Clone) -> Ordering {
        fn grevlex(differences: impl DoubleEndedIterator<Item = i64> + Clone) -> Ordering {
            differences.clone().sum::<i64>().cmp(&0).then_with(|| first_sign(differences.rev()).reverse())
        }
        fn first_sign(mut differences: impl Iterator<Item = i64>) -> Ordering {
            differences.find(|&difference| difference != 0).unwrap_or(0).cmp(&0)
        }
        match self {
            Self::Eliminating(..) => unreachable!("variables are eliminated once"),
            Self::Tropical(_) => unreachable!("a tropical order compares terms"),
            Self::Lex => first_sign(differences),
            Self::Grlex => differences.clone().sum::<i64>().cmp(&0).then_with(|| first_sign(differences)),
            Self::Grevlex => grevlex(differences),
            Self::Weighted(weights) => {
                grevlex(differences.zip(weights).map(|(difference, &weight)| difference * i64::from(weight)))
            }
            Self::Block(sizes) => {
                let mut end = 0;
                sizes.iter().fold(Ordering::Equal, |ordering, &size| {
                    end += size;
                    ordering.then_with(|| grevlex(differences.clone().take(end).skip(end - size)))
                })
            }
        }
    }
}

impl FromStr for Order<'_> {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "lex" => Ok(Self::Lex),
            "grlex" => Ok(Self::Grlex),
            "grevlex" => Ok(Self::Grevlex),
            _ => Err(Error::InvalidOrder),
        }
    }
}

/// An order that owns its weights or blocks.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub(crate) enum OwnedOrder {
    Named(Order<'static>),
    Weighted(alloc::vec::Vec<u32>),
    Block(alloc::vec::Vec<usize>),
    /// The numerators, and the order without them.
    Tropical(alloc::vec::Vec<i32>, Tropical<'static>),
}

#[cfg(feature = "alloc")]
impl OwnedOrder {
    pub(crate) fn new(order: Order<'_>) -> Self {
        match order {
            Order::Lex => Self::Named(Order::Lex),
            Order::Grlex => Self::Named(Order::Grlex),
            Order::Grevlex => Self::Named(Order::Grevlex),
            Order::Weighted(weights) => Self::Weighted(weights.into()),
            Order::Block(sizes) => Self::Block(sizes.into()),
            Order::Tropical(order) => Self::Tropical(order.numerators.into(), order.with_numerators(&[])),
            Order::Eliminating(..) => unreachable!("no result has hidden variables"),
        }
    }

    pub(crate) fn view(&self) -> Order<'_> {
        match self {
            Self::Named(order) => *order,
            Self::Weighted(weights) => Order::Weighted(weights),
            Self::Block(sizes) => Order::Block(sizes),
            Self::Tropical(numerators, order) => Order::Tropical(order.with_numerators(numerators)),
        }
    }
}

#[cfg(feature = "alloc")]
impl Tropical<'_> {
    /// The order among monomials of one degree and one size.
    pub(crate) fn ties(self) -> Order<'static> {
        if self.has_lex_ties() { Order::Grlex } else { Order::Grevlex }
    }

    /// Compares two terms, each given by its monomial and its valuation.
    pub(crate) fn compare(self, left: (&[u32], i32), right: (&[u32], i32)) -> Ordering {
        let degree = super::monomial::degree;
        (degree(left.0).cmp(&degree(right.0)))
            .then_with(|| self.size(right.0, right.1).cmp(&self.size(left.0, left.1)))
            .then_with(|| self.ties().compare(left.0, right.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_order_ranks_the_monomials_as_defined() {
        let increasing: [(Order<'_>, [[u32; 3]; 4]); 5] = [
            (Order::Lex, [[0, 0, 3], [0, 2, 0], [1, 0, 0], [1, 0, 1]]),
            (Order::Grlex, [[1, 0, 0], [0, 2, 0], [1, 0, 1], [0, 0, 3]]),
            (Order::Grevlex, [[1, 0, 0], [1, 0, 1], [0, 2, 0], [0, 0, 3]]),
            (Order::Weighted(&[3, 2, 1]), [[0, 0, 3], [1, 0, 0], [1, 0, 1], [0, 2, 0]]),
            (Order::Block(&[1, 2]), [[0, 2, 0], [0, 0, 3], [1, 0, 0], [1, 0, 1]]),
        ];
        for (order, monomials) in increasing {
            assert!(monomials.is_sorted_by(|low, high| order.compare(low, high).is_lt()), "{order:?}");
        }
    }
}
