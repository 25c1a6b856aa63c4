//! Series over Q, on one common denominator. All their arithmetic is that of a [`Sum`].

use core::fmt;

use rand_core::Rng;

use super::sum::Sum;
use crate::kernel::{MatMut, MatRef};
use crate::ring::macros::{derived_operators, ring_operators};
use crate::ring::signed::{Integer, Signed};
use crate::ring::sizes::{Coefficients, Terms, Width};
use crate::ring::{Rational, ResidueField, TruncatedRing, Uniformizer, notation};

/// A power series over Q modulo t^N, on integers of `W` bits: the ring under [`Qt`](crate::Qt).
///
/// An overflow lowers [`known_digits`](TruncatedRing::known_digits); it never gives a wrong term.
pub struct RationalSeries<N: Terms, W: Width> {
    /// Integers, zero from `known` on.
    numerators: N::Coefficients<Signed<W::Single>>,
    denominator: Signed<W::Single>,
    known: u32,
}

impl<N: Terms, W: Width> RationalSeries<N, W> {
    /// The numerators that are known.
    pub(super) fn terms(&self) -> &[Signed<W::Single>] {
        &self.numerators.as_ref()[..self.known as usize]
    }

    pub(super) fn without_last_zeros(&self) -> &[Signed<W::Single>] {
        let length = self.terms().iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1);
        &self.terms()[..length]
    }

    pub(super) fn denominator(&self) -> Integer<'_> {
        self.denominator.view()
    }

    fn term(&self, place: usize) -> Integer<'_> {
        self.terms().get(place).map_or(Integer::ZERO, Signed::view)
    }

    pub(super) fn assign<'a>(
        &mut self,
        denominator: Integer<'_>,
        known: u32,
        mut numerator: impl FnMut(usize) -> Integer<'a>,
    ) {
        self.known = known.min(N::U32);
        for (place, slot) in self.numerators.as_mut().iter_mut().enumerate() {
            slot.assign(if place < self.known as usize { numerator(place) } else { Integer::ZERO });
        }
        self.denominator.assign(if self.valuation() < self.known { denominator } else { Integer::ONE });
    }

    /// If so many terms are known, the zeros after them count as known too.
    pub(super) fn pad_after(&mut self, terms: u32) {
        if self.known >= terms {
            self.known = N::U32;
        }
    }

    pub(crate) fn assign_shifted_up(&mut self, source: &Self, places: u32) {
        let term = |place: usize| place.checked_sub(places as usize).map_or(Integer::ZERO, |place| source.term(place));
        self.assign(source.denominator(), source.known.saturating_add(places), term);
    }

    pub(crate) fn assign_shifted_down(&mut self, source: &Self, places: u32) {
        let known = if source.known == N::U32 { N::U32 } else { source.known.saturating_sub(places) };
        self.assign(source.denominator(), known, |place| source.term(place.saturating_add(places as usize)));
    }

    pub(crate) fn assign_truncated(&mut self, source: &Self, terms: u32) {
        self.assign(source.denominator(), source.known.min(terms), |place| source.term(place));
        self.pad_after(terms);
    }

    fn made_by(work: impl FnOnce(&mut Self)) -> Self {
        let mut series = Self::ZERO;
        work(&mut series);
        series
    }

    /// The sum or, if the other `is_subtracted`, the difference.
    fn sum(mut self, other: &Self, is_subtracted: bool) -> Self {
        let mut sum = Sum::ZERO;
        sum.add(&mut self, other, is_subtracted);
        self
    }
}

derived_operators!([N: Terms, W: Width] RationalSeries<N, W>);
ring_operators! {
    [N: Terms, W: Width] RationalSeries<N, W>, |left, right|
    add: left.sum(&right, false),
    sub: left.sum(&right, true),
    mul: left.product_within(&right, N::U32),
}

impl<N: Terms, W: Width> Clone for RationalSeries<N, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: Terms, W: Width> Copy for RationalSeries<N, W> {}

impl<N: Terms, W: Width> PartialEq for RationalSeries<N, W> {
    fn eq(&self, other: &Self) -> bool {
        let agrees = |place: usize| {
            let products = [[self.term(place), other.denominator()], [-other.term(place), self.denominator()]];
            Signed::<W::Double>::dot(products).is_zero()
        };
        self.known == other.known && (0..self.known as usize).all(agrees)
    }
}

impl<N: Terms, W: Width> Eq for RationalSeries<N, W> {}

impl<N: Terms, W: Width> fmt::Display for RationalSeries<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::write_series(f, self)
    }
}

impl<N: Terms, W: Width> fmt::Debug for RationalSeries<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::write_series(f, self)
    }
}

impl<N: Terms, W: Width> TruncatedRing for RationalSeries<N, W> {
    type Residue = Rational<W>;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = super::VARIABLE;
    // The widest working ring has 128 terms, or 2^17 bits for fewer.
    const HAS_WORKING_RINGS: bool = N::U32 <= 128 && N::U32.next_power_of_two() * W::U32 <= 1 << 17;
    const ZERO: Self = Self { numerators: Coefficients::ZERO, denominator: Signed::ONE, known: N::U32 };
    const ONE: Self = Self { numerators: Coefficients::ONE, ..Self::ZERO };

    fn from_u64(value: u64) -> Self {
        Self::from_residue(Rational::from_u64(value))
    }

    fn from_residue(residue: Rational<W>) -> Self {
        let [numerator, denominator] = residue.parts();
        let known = if residue.is_overflow() { 0 } else { N::U32 };
        Self::made_by(|series| {
            series.assign(denominator, known, |place| if place == 0 { numerator } else { Integer::ZERO })
        })
    }

    fn digit(&self, place: u32) -> Rational<W> {
        self.terms()
            .get(place as usize)
            .map_or(Rational::OVERFLOW, |term| Rational::new(Signed::of(term.view()), Signed::of(self.denominator())))
    }

    fn valuation(&self) -> u32 {
        self.terms().iter().take_while(|term| term.is_zero()).count() as u32
    }

    fn shift_up(&self, places: u32) -> Self {
        Self::made_by(|series| series.assign_shifted_up(self, places))
    }

    fn shift_down(&self, places: u32) -> Self {
        Self::made_by(|series| series.assign_shifted_down(self, places))
    }

    fn truncate(&self, digits: u32) -> Self {
        Self::made_by(|series| series.assign_truncated(self, digits))
    }

    fn product_within(&self, other: &Self, digits: u32) -> Self {
        let mut sum = Sum::ZERO;
        Self::made_by(|product| sum.multiply([self, other], digits, product))
    }

    fn invert_unit(&self) -> Self {
        self.inverse_within(N::U32)
    }

    fn inverse_within(&self, wanted: u32) -> Self {
        // Cutting each step to its right terms keeps the integers within the length of the result's.
        let mut inverse = Self::from_residue(self.digit(0).inverse().unwrap_or(Rational::OVERFLOW));
        for digits in (1..=wanted.next_power_of_two().ilog2()).map(|step| wanted.min(1 << step)) {
            let error = Self::ONE - self.product_within(&inverse, digits);
            inverse = inverse + inverse.product_within(&error, digits);
        }
        inverse
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        let mut series = Self::ZERO;
        for numerator in series.numerators.as_mut() {
            numerator.assign(Rational::<W>::random(rng).parts()[0]);
        }
        series
    }

    fn known_digits(&self) -> u32 {
        self.known
    }

    fn sub_product(mut target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        let mut sum = Sum::ZERO;
        for index in 0..target.rows() {
            for (column, entry) in target.row_mut(index).iter_mut().enumerate() {
                sum.assign(entry);
                for (factor, row) in factors.row(index).iter().zip(rows) {
                    sum.add_product(factor, &row[column], true);
                }
                sum.finish(entry);
            }
        }
    }
}

/// The words of a series in a working ring. The zero series has only zeros.
///
/// A header of 16-bit numbers holds the count of unknown terms, and then the lengths of the denominator and the numerators,
/// each with the sign of its integer. A denominator of 1 has length 0. The integers follow with no gaps, and then zeros.
#[cfg(feature = "working-rings")]
mod stored {
    use crypto_bigint::Word;

    use super::*;
    use crate::kernel::Limbs;

    const LENGTHS: usize = 2;

    impl<N: Terms, W: Width> RationalSeries<N, W> {
        const HEADER: usize = (LENGTHS + N::USIZE).div_ceil(size_of::<Word>() / size_of::<i16>());
        pub(crate) const WORDS: usize = Self::HEADER + (N::USIZE + 1) * W::Single::WORDS;

        fn header(words: &[Word]) -> &[i16] {
            &bytemuck::cast_slice(&words[..Self::HEADER])[..LENGTHS + N::USIZE]
        }

        pub(crate) fn stored_known_digits(words: &[Word]) -> u32 {
            N::U32 - Self::header(words)[0] as u32
        }

        pub(crate) fn stored_valuation(words: &[Word]) -> u32 {
            let lengths = &Self::header(words)[LENGTHS..][..Self::stored_known_digits(words) as usize];
            lengths.iter().take_while(|&&length| length == 0).count() as u32
        }

        /// Becomes the series that these words hold.
        pub(crate) fn read(&mut self, words: &[Word]) {
            let header = Self::header(words);
            let mut rest = &words[Self::HEADER..];
            let mut next = |length: i16| {
                let (words, later) = rest.split_at(length.unsigned_abs().into());
                rest = later;
                Integer { words, is_negative: length < 0 }
            };
            let denominator = if header[1] == 0 { Integer::ONE } else { next(header[1]) };
            self.assign(denominator, Self::stored_known_digits(words), |place| next(header[LENGTHS + place]));
        }

        /// Writes over the words of another series.
        pub(crate) fn store(&self, words: &mut [Word]) {
            let former: usize = Self::header(words)[1..].iter().map(|length| usize::from(length.unsigned_abs())).sum();
            let (header, body) = words.split_at_mut(Self::HEADER);
            let header: &mut [i16] = bytemuck::cast_slice_mut(header);
            header[0] = (N::U32 - self.known) as i16;

            let denominator = if self.denominator.is_one() { Integer::ZERO } else { self.denominator() };
            let integers = [denominator].into_iter().chain(self.numerators.as_ref().iter().map(Signed::view));
            let mut end = 0;
            for (slot, integer) in header[1..].iter_mut().zip(integers) {
                let length = integer.words.len();
                *slot = if integer.is_negative { -(length as i16) } else { length as i16 };
                body[end..][..length].copy_from_slice(integer.words);
                end += length;
            }
            body[end..former.max(end)].fill(0);
        }
    }
}
