//! The monomials outside a monomial ideal, and those on its border.

use crate::error::{Error, Limit};
use crate::poly::monomial::{Scratch, times_variable};
use crate::poly::order::Order;
use crate::sort::sort_indices;

/// Tells the monomials of the ideal.
pub(crate) type IsReducible<'a> = &'a dyn Fn(&[u32]) -> bool;

/// The product of a variable and a monomial of a basis of the quotient.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Successor {
    /// The monomial of the basis with that index.
    Inside(usize),
    /// The monomial of the border with that index.
    Border(usize),
}

impl Successor {
    const BORDER: u32 = 1 << 31;

    pub(crate) fn pack(self) -> u32 {
        match self {
            Self::Inside(index) => index as u32,
            Self::Border(index) => index as u32 | Self::BORDER,
        }
    }

    #[inline]
    pub(crate) fn unpack(word: u32) -> Self {
        if word & Self::BORDER == 0 {
            Self::Inside(word as usize)
        } else {
            Self::Border((word ^ Self::BORDER) as usize)
        }
    }

    #[inline]
    pub(crate) fn inside(self) -> Option<usize> {
        if let Self::Inside(index) = self { Some(index) } else { None }
    }

    #[inline]
    pub(crate) fn border(self) -> Option<usize> {
        if let Self::Border(index) = self { Some(index) } else { None }
    }
}

/// Both sets are indexed in increasing order.
#[derive(Clone, Copy)]
pub(crate) struct Staircase<'w> {
    pub(crate) variables: usize,
    pub(crate) degree: usize,
    /// The monomials in lex order, for searching; the place there of each index, and the converse.
    monomials: &'w [u32],
    places: &'w [u32],
    indices: &'w [u32],
    /// The packed successor of each product, which is numbered `variable * degree + index`.
    pub(crate) successors: &'w [u32],
    /// A product for each monomial of the border.
    border: &'w [u32],
}

/// The number of monomials outside the ideal.
pub(crate) fn count(variables: usize, is_reducible: IsReducible<'_>) -> Result<usize, Error> {
    let high_power =
        |variable| (0..variables).map(|index| if index == variable { u32::MAX } else { 0 }).collect::<Scratch>();
    if !(0..variables).all(|variable| is_reducible(&high_power(variable))) {
        return Err(Error::PositiveDimension);
    }
    let degree = enumerate(variables, is_reducible, Limit::IdealDegree.maximum() + 1, |_, _| {});
    Limit::IdealDegree.check(degree).map(|()| degree)
}

/// Visits up to `limit` monomials in lex order, as an odometer whose wheels turn over at the ideal.
fn enumerate(
    variables: usize,
    is_reducible: IsReducible<'_>,
    limit: usize,
    mut visit: impl FnMut(usize, &[u32]),
) -> usize {
    let (mut monomial, mut count) = (core::iter::repeat_n(0, variables).collect::<Scratch>(), 0);
    while count < limit {
        if !is_reducible(&monomial) {
            visit(count, &monomial);
            count += 1;
            monomial[variables - 1] += 1;
        } else if let Some(wheel @ 1..) = monomial.iter().rposition(|&exponent| exponent > 0) {
            monomial[wheel] = 0;
            monomial[wheel - 1] += 1;
        } else {
            break;
        }
    }
    count
}

impl<'w> Staircase<'w> {
    pub(crate) const fn words(variables: usize, degree: usize) -> usize {
        degree.saturating_mul(variables.saturating_mul(3).saturating_add(2))
    }

    pub(crate) fn new(
        variables: usize,
        degree: usize,
        order: Order<'_>,
        is_reducible: IsReducible<'_>,
        words: &'w mut [u32],
    ) -> Self {
        let (monomials, words) = words.split_at_mut(variables * degree);
        let (successors, words) = words.split_at_mut(variables * degree);
        let (border, words) = words.split_at_mut(variables * degree);
        let (places, indices) = words.split_at_mut(degree);
        enumerate(variables, is_reducible, degree, |place, monomial| {
            monomials[place * variables..][..variables].copy_from_slice(monomial);
            places[place] = place as u32;
        });
        let at = |place: u32| &monomials[place as usize * variables..][..variables];
        sort_indices(places, &|left, right| order.compare(at(left), at(right)));
        places.iter().zip(0..).for_each(|(&place, index)| indices[place as usize] = index);
        let inside = Self { variables, degree, monomials, places, indices, successors: &[], border: &[] };
        let length = inside.link(order, successors, border);
        Self { successors, border: &border[..length], ..inside }
    }

    /// Finds every product's successor, and returns the length of the border.
    fn link(&self, order: Order<'_>, successors: &mut [u32], border: &mut [u32]) -> usize {
        let product =
            |number: u32| times_variable(self.monomial(number as usize % self.degree), number as usize / self.degree);
        let (mut outside, mut length) = (0, 0);
        for (successor, number) in successors.iter_mut().zip(0..) {
            match self.index_of(product(number)) {
                Some(index) => *successor = Successor::Inside(index).pack(),
                None => (border[outside], outside) = (number, outside + 1),
            }
        }
        sort_indices(&mut border[..outside], &|left, right| order.compare_exponents(product(left), product(right)));
        for position in 0..outside {
            let number = border[position];
            if length == 0 || product(number).ne(product(border[length - 1])) {
                (border[length], length) = (number, length + 1);
            }
            successors[number as usize] = Successor::Border(length - 1).pack();
        }
        length
    }

    /// Whether each product by the last variable that leaves the staircase is a leading monomial.
    pub(crate) fn is_semi_stable(&self) -> bool {
        let mut products = (0..self.degree).filter_map(|index| self.successor(self.variables - 1, index).border());
        products.all(|index| self.factor(index).is_none())
    }

    pub(crate) fn border_length(&self) -> usize {
        self.border.len()
    }

    pub(crate) fn monomial(&self, index: usize) -> &'w [u32] {
        &self.monomials[self.places[index] as usize * self.variables..][..self.variables]
    }

    #[inline]
    pub(crate) fn last_exponent(&self, index: usize) -> usize {
        self.monomial(index)[self.variables - 1] as usize
    }

    /// A monomial times a power of the last variable, if that is inside. It is so many places on in lex order.
    pub(crate) fn along_last(&self, index: usize, power: usize) -> Option<usize> {
        let other = *self.indices.get(self.places[index] as usize + power)? as usize;
        (self.last_exponent(other) == self.last_exponent(index) + power).then_some(other)
    }

    pub(crate) fn index_of(&self, monomial: impl Iterator<Item = u32> + Clone) -> Option<usize> {
        let mut range = 0..self.degree;
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            match self.monomials[middle * self.variables..][..self.variables].iter().copied().cmp(monomial.clone()) {
                core::cmp::Ordering::Less => range.start = middle + 1,
                core::cmp::Ordering::Greater => range.end = middle,
                core::cmp::Ordering::Equal => return Some(self.indices[middle] as usize),
            }
        }
        None
    }

    fn index_of_quotient(&self, monomial: &[u32], variable: usize) -> Option<usize> {
        let exponents = monomial.iter().enumerate().map(|(index, exponent)| exponent - u32::from(index == variable));
        (monomial[variable] > 0).then(|| self.index_of(exponents)).flatten()
    }

    pub(crate) fn successor(&self, variable: usize, index: usize) -> Successor {
        Successor::unpack(self.successors[variable * self.degree + index])
    }

    /// The index on the border of a minimal generator of the ideal; `None` for any other monomial.
    pub(crate) fn border_index(&self, leader: &[u32]) -> Option<usize> {
        let variable = leader.iter().position(|&exponent| exponent > 0)?;
        let index = self.successor(variable, self.index_of_quotient(leader, variable)?).border()?;
        self.factor(index).is_none().then_some(index)
    }

    /// A monomial of the border as a variable times an earlier one, unless it is a minimal generator.
    ///
    /// The last variable that will do is taken: its matrix tends to have the fewest dense rows.
    pub(crate) fn factor(&self, border_index: usize) -> Option<(usize, usize)> {
        let number = self.border[border_index] as usize;
        let (first, monomial) = (number / self.degree, self.monomial(number % self.degree));
        (0..self.variables).rev().find_map(|variable| {
            Some((variable, self.successor(first, self.index_of_quotient(monomial, variable)?).border()?))
        })
    }
}
