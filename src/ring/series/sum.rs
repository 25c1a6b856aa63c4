//! A sum of products of series over Q, on one common denominator.
//!
//! A product is a convolution of integers. While the denominators divide that of the sum, nothing is reduced. Any other
//! one first has the sum *fitted*: brought to lowest terms, less the last terms if they still outgrow the width W. So
//! the integers here, and their products by what brings two denominators together, have at most three times that width.

use super::RationalSeries;
use crate::kernel::Limbs;
use crate::ring::TruncatedRing;
use crate::ring::signed::{Integer, Signed};
use crate::ring::sizes::{Coefficients, Terms, Width};

type Wide<W> = Signed<<W as Width>::Triple>;

pub(crate) struct Sum<N: Terms, W: Width> {
    /// Only those before `known` mean anything.
    numerators: N::Coefficients<Wide<W>>,
    denominator: Wide<W>,
    known: usize,
    is_fitted: bool,
    spare: Wide<W>,
}

impl<N: Terms, W: Width> Sum<N, W> {
    pub(crate) const ZERO: Self = Self {
        numerators: Coefficients::ZERO,
        denominator: Signed::ONE,
        known: N::USIZE,
        is_fitted: true,
        spare: Signed::ZERO,
    };

    /// Writes the product, or some series that has its first terms, over a target.
    pub(crate) fn multiply(
        &mut self,
        [left, right]: [&RationalSeries<N, W>; 2],
        terms: u32,
        target: &mut RationalSeries<N, W>,
    ) {
        self.assign(&RationalSeries::ZERO);
        self.known = terms.min(N::U32) as usize;
        self.add_product(left, right, false);
        self.finish(target);
        target.pad_after(terms);
    }

    /// Adds or subtracts in place.
    pub(crate) fn add(&mut self, target: &mut RationalSeries<N, W>, other: &RationalSeries<N, W>, is_subtracted: bool) {
        if other.valuation() < N::U32 {
            self.assign(target);
            self.add_product(other, &RationalSeries::ONE, is_subtracted);
            self.finish(target);
        }
    }

    /// Forgets what it was.
    pub(crate) fn assign(&mut self, series: &RationalSeries<N, W>) {
        for (numerator, term) in self.numerators.as_mut().iter_mut().zip(series.terms()) {
            numerator.assign(term.view());
        }
        self.denominator.assign(series.denominator());
        self.known = series.terms().len();
        self.is_fitted = true;
    }

    pub(crate) fn add_product(
        &mut self,
        left: &RationalSeries<N, W>,
        right: &RationalSeries<N, W>,
        is_subtracted: bool,
    ) {
        let [left_start, right_start] = [left, right].map(|series| series.valuation() as usize);
        self.known = self.known.min(left.terms().len() + right_start).min(right.terms().len() + left_start);
        if left_start + right_start >= self.known {
            return;
        }
        let scale = self.extend_denominator(&Signed::dot([[left.denominator(), right.denominator()]]));
        let [left, right] = [left, right].map(RationalSeries::without_last_zeros);
        let end = self.known.min(left.len() + right.len() - 1);
        for place in left_start + right_start..end {
            let indices =
                left_start.max((place + 1).saturating_sub(right.len()))..left.len().min(place + 1 - right_start);
            let products = indices.map(|index| {
                let factor = left[index].view();
                [if is_subtracted { -factor } else { factor }, right[place - index].view()]
            });
            let numerator = &mut self.numerators.as_mut()[place];
            if scale.is_one() {
                numerator.add_products(products);
            } else {
                self.spare.assign(Integer::ZERO);
                self.spare.add_products(products);
                numerator.add_products([[self.spare.view(), scale.view()]].into_iter());
            }
        }
        self.is_fitted = false;
    }

    /// Makes the denominator a multiple of another, and returns their quotient, which fits the width.
    fn extend_denominator(&mut self, other: &Wide<W>) -> Wide<W> {
        let mut quotient = Signed::ZERO;
        self.spare.assign(self.denominator.view());
        self.spare.reduce(other.view(), Some(&mut quotient));
        if self.spare.is_zero() && quotient.view().words.len() <= W::Single::WORDS {
            return quotient;
        }

        self.fit();
        let mut common = self.denominator;
        common.keep_common_factor(other.view(), &mut self.spare);
        quotient.assign(self.denominator.view());
        quotient.divide(common.view(), &mut self.spare);
        let mut missing = *other;
        missing.divide(common.view(), &mut self.spare);
        for integer in self.numerators.as_mut()[..self.known].iter_mut().chain([&mut self.denominator]) {
            self.spare.assign(integer.view());
            integer.assign(Integer::ZERO);
            integer.add_products([[self.spare.view(), missing.view()]].into_iter());
        }
        quotient
    }

    fn fit(&mut self) {
        if self.is_fitted {
            return;
        }
        self.reduce();
        let terms = &self.numerators.as_ref()[..self.known];
        if terms.iter().chain([&self.denominator]).any(|integer| integer.view().bits() > W::U32) {
            self.known = self.terms_that_fit();
            self.reduce();
        }
        self.is_fitted = true;
    }

    /// Brings the known terms to lowest terms. The last one has the longest denominator, and so is asked first.
    fn reduce(&mut self) {
        let terms = &mut self.numerators.as_mut()[..self.known];
        let mut common = self.denominator;
        for term in terms.iter().rev() {
            common.keep_common_factor(term.view(), &mut self.spare);
        }
        if !common.is_one() {
            for integer in terms.iter_mut().chain([&mut self.denominator]) {
                integer.divide(common.view(), &mut self.spare);
            }
        }
    }

    /// How many first terms are sure to fit the width, once they are reduced by themselves.
    fn terms_that_fit(&mut self) -> usize {
        let mut common = self.denominator;
        let mut longest = common.view().bits();
        for (place, term) in self.numerators.as_ref()[..self.known].iter().enumerate() {
            common.keep_common_factor(term.view(), &mut self.spare);
            longest = longest.max(term.view().bits());
            if longest - common.view().bits() >= W::U32 {
                return place;
            }
        }
        self.known
    }

    /// Writes the sum over a series.
    pub(crate) fn finish(&mut self, target: &mut RationalSeries<N, W>) {
        self.fit();
        target.assign(self.denominator.view(), self.known as u32, |place| self.numerators.as_ref()[place].view());
    }
}
