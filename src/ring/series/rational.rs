//! Series over Q, on one common denominator.
//!
//! A product is then a convolution of integers. Common factors are looked for only when a result
//! outgrows the width; if that is not enough, its last terms are dropped and count as unknown.

use core::borrow::Borrow;
use core::fmt;

use rand_core::Rng;

use crate::kernel::{Limbs, MatMut, MatRef};
use crate::ring::macros::{derived_operators, ring_operators};
use crate::ring::signed::{Signed, add_product};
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

/// A result before it is fitted into the width.
struct Unreduced<N: Terms, W: Width> {
    numerators: N::Coefficients<Signed<W::Double>>,
    denominator: Signed<W::Double>,
    known: u32,
}

impl<N: Terms, W: Width> Unreduced<N, W> {
    fn new(denominator: Signed<W::Double>, known: u32) -> Self {
        Self { numerators: Coefficients::ZERO, denominator, known: known.min(N::U32) }
    }

    fn add_product(&mut self, left: &RationalSeries<N, W>, right: &RationalSeries<N, W>) {
        self.known = self.known.min(left.known + right.valuation()).min(right.known + left.valuation());
        let [left, right] = [left, right].map(|series| {
            let mut words = N::filled((&[][..], false));
            words
                .as_mut()
                .iter_mut()
                .zip(series.terms())
                .for_each(|(slot, term)| *slot = (term.used_words(), term.is_negative()));
            words
        });
        for (place, sum) in self.numerators.as_mut()[..self.known as usize].iter_mut().enumerate() {
            // The products of each sign are added up apart, on the words that they reach.
            let mut by_sign = [W::Double::ZERO; 2];
            by_sign[usize::from(sum.is_negative())] = *sum.magnitude();
            for (left, right) in left.as_ref()[..=place].iter().zip(right.as_ref()[..=place].iter().rev()) {
                add_product(by_sign[usize::from(left.1 != right.1)].words_mut(), left.0, right.0);
            }
            *sum = Signed::from_magnitude(by_sign[0]) + Signed::new(by_sign[1], true);
        }
    }

    fn fit(&self) -> RationalSeries<N, W> {
        let bits = |integer: &Signed<W::Double>| integer.magnitude().bits_vartime();
        let terms = &self.numerators.as_ref()[..self.known as usize];
        if terms.iter().chain([&self.denominator]).all(|integer| bits(integer) <= W::U32) {
            return RationalSeries::from_fn(self.denominator.widen(), self.known, |place| terms[place].widen());
        }
        // The divisor soon stops changing, and from then on one division tests a term and gives its quotient.
        let (mut divisor, mut longest, mut settled) = (self.denominator, bits(&self.denominator), 0);
        let mut series = RationalSeries::<N, W> { known: 0, ..RationalSeries::ZERO };
        for (place, term) in terms.iter().enumerate() {
            let quotient = term.exact_quotient(&divisor);
            let common = if quotient.is_some() { divisor } else { divisor.gcd(term) };
            longest = longest.max(bits(term));
            if longest - bits(&common) >= W::U32 {
                break;
            }
            match quotient {
                Some(quotient) => series.numerators.as_mut()[place] = quotient.widen(),
                None => (divisor, settled) = (common, place + 1),
            }
            series.known += 1;
        }
        for (slot, term) in series.numerators.as_mut().iter_mut().zip(&terms[..settled]) {
            *slot = term.divide(&divisor).widen();
        }
        if series.valuation() < series.known {
            series.denominator = self.denominator.divide(&divisor).widen();
        }
        series
    }
}

impl<N: Terms, W: Width> RationalSeries<N, W> {
    fn terms(&self) -> &[Signed<W::Single>] {
        &self.numerators.as_ref()[..self.known as usize]
    }

    fn term(&self, place: usize) -> Signed<W::Single> {
        self.terms().get(place).copied().unwrap_or(Signed::ZERO)
    }

    fn from_fn(
        denominator: Signed<W::Single>,
        known: u32,
        mut numerator: impl FnMut(usize) -> Signed<W::Single>,
    ) -> Self {
        let mut series = Self { known: known.min(N::U32), ..Self::ZERO };
        for (place, slot) in series.numerators.as_mut()[..series.known as usize].iter_mut().enumerate() {
            *slot = numerator(place);
        }
        if series.valuation() < series.known {
            series.denominator = denominator;
        }
        series
    }

    /// Products on the same denominator are summed in double width, and fitted once.
    pub(crate) fn less_products(mut self, pairs: impl Iterator<Item = (impl Borrow<Self>, impl Borrow<Self>)>) -> Self {
        let mut run: Option<Unreduced<N, W>> = None;
        for (left, right) in pairs {
            let (left, right) = (left.borrow(), right.borrow());
            if left.valuation() + right.valuation() < N::U32 {
                let denominator = left.denominator.times(&right.denominator);
                if let Some(finished) = run.take_if(|run| run.denominator != denominator) {
                    self = self.sum(&finished.fit(), true);
                }
                run.get_or_insert_with(|| Unreduced::new(denominator, N::U32)).add_product(left, right);
            }
        }
        run.map_or(self, |finished| self.sum(&finished.fit(), true))
    }

    /// The sum or, if the other `is_subtracted`, the difference.
    fn sum(&self, other: &Self, is_subtracted: bool) -> Self {
        let signed = |term: Signed<W::Double>| if is_subtracted { -term } else { term };
        if other.valuation() == N::U32 {
            return *self;
        }
        if self.denominator.used_words() == other.denominator.used_words() {
            let mut sum = Unreduced::<N, W>::new(self.denominator.widen(), self.known.min(other.known));
            for (slot, (left, right)) in sum.numerators.as_mut().iter_mut().zip(self.terms().iter().zip(other.terms()))
            {
                *slot = left.widen() + signed(right.widen());
            }
            return sum.fit();
        }
        // The denominators of an elimination share most of their factors, so one gcd shortens every term's products.
        let common = self.denominator.gcd(&other.denominator);
        let [self_scale, other_scale] = [other, self].map(|series| series.denominator.divide(&common));
        let mut sum = Unreduced::<N, W>::new(self.denominator.times(&self_scale), self.known.min(other.known));
        for (slot, (left, right)) in sum.numerators.as_mut().iter_mut().zip(self.terms().iter().zip(other.terms())) {
            *slot = left.times(&self_scale) + signed(right.times(&other_scale));
        }
        sum.fit()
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
        let mut pairs = self.terms().iter().zip(other.terms());
        self.known == other.known
            && pairs.all(|(left, right)| left.times::<W::Double>(&other.denominator) == right.times(&self.denominator))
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
        let (numerator, denominator) = residue.parts();
        Self::from_fn(denominator, if residue.is_overflow() { 0 } else { N::U32 }, |place| {
            if place == 0 { numerator } else { Signed::ZERO }
        })
    }

    fn digit(&self, place: u32) -> Rational<W> {
        self.terms()
            .get(place as usize)
            .map_or(Rational::OVERFLOW, |term| Rational::new(term.widen(), self.denominator.widen()))
    }

    fn valuation(&self) -> u32 {
        self.terms().iter().take_while(|term| term.is_zero()).count() as u32
    }

    fn shift_up(&self, places: u32) -> Self {
        let source = |place: usize| place.checked_sub(places as usize).map_or(Signed::ZERO, |place| self.term(place));
        if places == 0 { *self } else { Self::from_fn(self.denominator, self.known.saturating_add(places), source) }
    }

    fn shift_down(&self, places: u32) -> Self {
        let known = if self.known == N::U32 { N::U32 } else { self.known.saturating_sub(places) };
        if places == 0 {
            *self
        } else {
            Self::from_fn(self.denominator, known, |place| self.term(place.saturating_add(places as usize)))
        }
    }

    fn truncate(&self, digits: u32) -> Self {
        if digits > self.known {
            return *self;
        }
        Self::from_fn(
            self.denominator,
            N::U32,
            |place| if place < digits as usize { self.term(place) } else { Signed::ZERO },
        )
    }

    fn product_within(&self, other: &Self, digits: u32) -> Self {
        let mut product = Unreduced::new(self.denominator.times(&other.denominator), digits);
        product.add_product(self, other);
        if digits < N::U32 { product.fit().truncate(digits) } else { product.fit() }
    }

    fn invert_unit(&self) -> Self {
        self.inverse_within(N::U32)
    }

    fn inverse_within(&self, wanted: u32) -> Self {
        // Cutting each step to its right terms keeps the integers no longer than the result's.
        let mut inverse = Self::from_residue(self.digit(0).inverse().unwrap_or(Rational::OVERFLOW));
        for digits in (1..=wanted.next_power_of_two().ilog2()).map(|step| wanted.min(1 << step)) {
            let error = Self::ONE - self.product_within(&inverse, digits);
            inverse = inverse + inverse.product_within(&error, digits);
        }
        inverse
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_fn(Signed::ONE, N::U32, |_| Rational::<W>::random(rng).parts().0)
    }

    fn known_digits(&self) -> u32 {
        self.known
    }

    fn sub_product(mut target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        for index in 0..target.rows() {
            for (column, entry) in target.row_mut(index).iter_mut().enumerate() {
                *entry = entry.less_products(factors.row(index).iter().zip(rows.iter().map(|row| &row[column])));
            }
        }
    }
}

/// As words: the numerators, the denominator less one, the count of unknown terms, and a bit for each sign. So the
/// zero series has only zeros.
#[cfg(feature = "working-rings")]
impl<N: Terms, W: Width> RationalSeries<N, W> {
    const HEADER: usize = (N::USIZE + 1) * W::Single::WORDS;
    const BITS: usize = crypto_bigint::Word::BITS as usize;
    pub(crate) const WORDS: usize = Self::HEADER + 1 + N::USIZE.div_ceil(Self::BITS);

    pub(crate) fn stored_known_digits(words: &[crypto_bigint::Word]) -> u32 {
        N::U32 - words[Self::HEADER] as u32
    }

    pub(crate) fn stored_valuation(words: &[crypto_bigint::Word]) -> u32 {
        let terms = words.chunks(W::Single::WORDS).take(Self::stored_known_digits(words) as usize);
        terms.take_while(|term| term.iter().all(|&word| word == 0)).count() as u32
    }

    pub(crate) fn load(words: &[crypto_bigint::Word]) -> Self {
        let magnitude = |place: usize| W::Single::from_low_words(&words[place * W::Single::WORDS..]);
        let is_negative = |place: usize| words[Self::HEADER + 1 + place / Self::BITS] >> (place % Self::BITS) & 1 == 1;
        let denominator = Signed::from_magnitude(magnitude(N::USIZE).wrapping_add(&Limbs::ONE));
        Self::from_fn(denominator, Self::stored_known_digits(words), |place| {
            Signed::new(magnitude(place), is_negative(place))
        })
    }

    pub(crate) fn store(&self, words: &mut [crypto_bigint::Word]) {
        words[Self::HEADER..Self::WORDS].fill(0);
        words[Self::HEADER] = (N::U32 - self.known) as crypto_bigint::Word;
        self.denominator.magnitude().wrapping_sub(&Limbs::ONE).store(&mut words[N::USIZE * W::Single::WORDS..]);
        for (place, term) in self.numerators.as_ref().iter().enumerate() {
            term.magnitude().store(&mut words[place * W::Single::WORDS..]);
            words[Self::HEADER + 1 + place / Self::BITS] |=
                crypto_bigint::Word::from(term.is_negative()) << (place % Self::BITS);
        }
    }
}
