//! A ball whose field is known only at run time.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crypto_bigint::{Uint, Word};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

use crate::adaptive::jobs::engine::Setting;
use crate::element::entry::Entry;
use crate::element::padic::reconstruct;
use crate::element::{Ball, Bounds, CdvrElement, EXACT, MAX_VALUATION};
use crate::exact::arithmetic::Arithmetic;
use crate::exact::integral::Term;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::kernel::Limbs;
use crate::ring::residue::sealed::Residue;
use crate::ring::working::Scope;
use crate::ring::{TruncatedRing, Uniformizer};
use crate::word::{from_words, to_words};

/// A ball in a field that was chosen at run time. It prints as a [`Ball`] does, and has the same operators.
///
/// ```
/// use cdvr::prelude::*;
/// use cdvr::runtime::Field;
///
/// let third = 1 / Field::padic(7, 3)?.number(3)?;
/// assert_eq!((&third * &third * 9).to_string(), "1 + O(7^3)");
/// assert_eq!(third.to::<Qp<P7, U3>>()?, Qp::from(3).inv());
/// assert_eq!(third.try_add(&Field::padic(5, 3)?.number(1)?), Err(cdvr::Error::MixedFields));
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone)]
pub struct Number {
    valuation: i32,
    relative: u32,
    /// Whether it has all the digits that its field keeps.
    is_full: bool,
    /// The numbers of one matrix share these, and each has its place there.
    units: Arc<dyn Units>,
    place: usize,
}

/// The digits of some numbers, in the ring that computed them. Each method takes a place, and how many digits count.
trait Units: Any + Send + Sync {
    fn setting(&self) -> Option<Setting>;
    fn notation(&self) -> Notation;
    fn is_one(&self, place: usize, digits: u32) -> bool;
    fn write(&self, place: usize, valuation: i32, digits: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    /// Terms and a denominator whose quotient has those digits.
    fn terms(&self, place: usize, digits: u32) -> (Vec<Term>, BigInt);
}

/// A number that does not leave the library needs no setting.
struct Held<R>(Vec<R>, Scope, Option<Setting>);

impl<R: TruncatedRing> Units for Held<R> {
    fn setting(&self) -> Option<Setting> {
        self.2
    }
    fn notation(&self) -> Notation {
        self.1.enter(Notation::of::<Ball<R>>)
    }

    fn is_one(&self, place: usize, digits: u32) -> bool {
        self.1.enter(|| (self.0[place] - R::unity()).valuation() >= digits)
    }

    fn write(&self, place: usize, valuation: i32, digits: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.enter(|| match (valuation, digits) {
            (EXACT, _) => fmt::Display::fmt(&Ball::<R>::ZERO, f),
            (_, 0) => fmt::Display::fmt(&Ball::<R>::big_o(valuation), f),
            _ => fmt::Display::fmt(&Ball::from_parts(valuation, self.0[place], valuation + digits as i32), f),
        })
    }

    fn terms(&self, place: usize, digits: u32) -> (Vec<Term>, BigInt) {
        let unit = &self.0[place];
        self.1.enter(|| {
            let (uniformizer, mut terms) = (R::uniformizer_kind(), Vec::new());
            if let Some(integers) = R::INTEGERS.filter(|_| !uniformizer.is_variable()) {
                (integers.read)(unit, &mut |words| {
                    let (t, a) = if uniformizer.is_prime() { (0, terms.len()) } else { (terms.len() as u64, 0) };
                    terms.push(Term { t, a, integer: from_words(words).into() });
                });
                return (terms, BigInt::one());
            }
            let mut fractions = Vec::new();
            for (digit, t) in (0..digits).map(|place| (unit.digit(place), u64::from(place))) {
                match digit.fraction() {
                    Some((is_negative, numerator, denominator)) => {
                        let integer = BigInt::from_biguint(
                            if is_negative { Sign::Minus } else { Sign::Plus },
                            from_words(numerator.words()),
                        );
                        fractions.push((Term { t, a: 0, integer }, BigInt::from(from_words(denominator.words()))));
                    }
                    None => {
                        let coordinates = 0..R::Residue::polynomial().len().max(1);
                        fractions.extend(
                            coordinates
                                .map(|a| (Term { t, a, integer: digit.coordinate_value(a).into() }, BigInt::one())),
                        );
                    }
                }
            }
            on_common_denominator(fractions)
        })
    }
}

/// The terms, each over its own denominator, over one. A digit that overflowed has none, and makes that one zero.
fn on_common_denominator(fractions: Vec<(Term, BigInt)>) -> (Vec<Term>, BigInt) {
    let common = fractions
        .iter()
        .fold(BigInt::one(), |common, fraction| if fraction.1.is_one() { common } else { common.lcm(&fraction.1) });
    let scaled = |(term, denominator): (Term, BigInt)| {
        if denominator == common { term } else { Term { integer: term.integer * (&common / denominator), ..term } }
    };
    (fractions.into_iter().map(scaled).collect(), common)
}

/// A numerator and a denominator for a class modulo p^`digits`, whose product is at most the modulus over 2^`margin`.
fn fraction(class: &BigInt, prime: &BigInt, digits: u32, margin: u32) -> Option<(BigInt, BigInt)> {
    fn within<const LIMBS: usize>(largest: &BigUint, class: &BigUint, margin: u32) -> Option<(BigInt, BigInt)> {
        let [largest, class] = [largest, class].map(|integer| Uint::<LIMBS>::from_low_words(&to_words(integer)));
        let (is_negative, numerator, denominator) = reconstruct(largest, class, margin)?;
        let sign = if is_negative { Sign::Minus } else { Sign::Plus };
        Some((BigInt::from_biguint(sign, from_words(numerator.words())), from_words(denominator.words()).into()))
    }
    // The bits of the two types that a fraction is looked for in. Most moduli fit the first, which is far quicker.
    const USUAL: u64 = 256;
    const WIDEST: u64 = 4608;
    let mut modulus = Pow::pow(prime, digits);
    while modulus.bits() > WIDEST {
        modulus /= prime;
    }
    match (class.mod_floor(&modulus), modulus - 1u32) {
        (class, _) if class.is_zero() => Some((class, BigInt::one())),
        (class, largest) if largest.bits() <= USUAL => {
            within::<{ USUAL as usize / Word::BITS as usize }>(largest.magnitude(), class.magnitude(), margin)
        }
        (class, largest) => {
            within::<{ WIDEST as usize / Word::BITS as usize }>(largest.magnitude(), class.magnitude(), margin)
        }
    }
}

impl Number {
    pub(crate) fn of<K: CdvrElement>(ball: &K) -> Self {
        Self::of_all(core::slice::from_ref(ball), None).remove(0)
    }

    /// The numbers of many balls, with a few allocations for them all.
    pub(crate) fn of_all<K: CdvrElement>(balls: &[K], setting: Option<Setting>) -> Vec<Self> {
        let units: Arc<dyn Units> =
            Arc::new(Held(balls.iter().map(|ball| ball.at_scale(ball.floor())).collect(), Scope::current(), setting));
        let number = |(place, ball): (usize, &K)| {
            let (valuation, relative) = (ball.floor(), ball.relative_precision());
            Self { valuation, relative, is_full: relative == K::capacity(), units: units.clone(), place }
        };
        balls.iter().enumerate().map(number).collect()
    }

    /// The same ball, in another type for the same field.
    pub(crate) fn ball<K: CdvrElement>(&self) -> K {
        let held = (&*self.units as &dyn Any).downcast_ref::<Held<K::Ring>>().filter(|held| held.1.is_current());
        if let Some(held) = held.filter(|_| self.relative > 0) {
            return K::from_parts(self.valuation, held.0[self.place], self.valuation + self.relative as i32);
        }
        // Over Q, fewer terms may fit the type where all of them do not.
        let mut best = self.scalar_of(0).round::<K>();
        for digits in (1..=self.relative.min(K::capacity())).rev() {
            if best.relative_precision() >= digits {
                break;
            }
            best = core::cmp::max_by_key(best, self.scalar_of(digits).round(), K::ceiling);
        }
        best
    }

    pub(crate) fn setting(&self) -> Setting {
        self.units.setting().expect("a number leaves the library with its field")
    }

    pub(crate) fn notation(&self) -> Notation {
        self.units.notation()
    }

    /// The number whose unknown digits are all zero, as text with no `O(…)`. For a p-adic integer it is a plain integer.
    pub fn representative(&self) -> String {
        let (centre, notation) = (self.exact_centre(), self.notation());
        let Some(prime) =
            notation.prime().filter(|_| self.relative > 0 && self.valuation >= 0 && !notation.has_generator())
        else {
            return format!("{self:#}").rsplit_once(" + O(").map_or("0", |parts| parts.0).into();
        };
        let modulus = Pow::pow(prime, self.valuation as u32 + self.relative);
        centre.rational(notation).map(|(integer, _)| format!("{}", integer.mod_floor(&modulus))).unwrap_or_default()
    }

    /// The same ball, as a text would have given it.
    pub(crate) fn scalar(&self) -> Scalar {
        self.scalar_of(self.relative)
    }

    /// The exact number that has these digits and no others.
    pub(crate) fn exact_centre(&self) -> Scalar {
        self.scalar().with_precision(None)
    }

    fn scalar_of(&self, digits: u32) -> Scalar {
        match (digits > 0).then(|| self.units.terms(self.place, digits)) {
            _ if self.is_zero() => Scalar::zero(),
            Some((terms, denominator)) if !denominator.is_zero() => {
                let centre = Scalar::from_terms(self.units.notation(), self.valuation.into(), terms, denominator);
                centre.with_precision(Some(i64::from(self.valuation) + i64::from(digits)))
            }
            _ => Scalar::big_o(self.valuation.into()),
        }
    }

    /// Keeps at most so many significant digits of a job's result.
    pub(crate) fn cut(&mut self, digits: u32) {
        // Newton's method takes a zero to the limit of valuations, which says nothing of use.
        if self.valuation == MAX_VALUATION && self.relative == 0 {
            self.valuation = digits as i32;
        }
        self.keep_digits(digits);
    }

    pub(crate) fn keep_digits(&mut self, digits: u32) {
        (self.relative, self.is_full) = (self.relative.min(digits), self.relative >= digits);
    }

    /// Whether it has no digit, and is O(π^`digits`).
    pub(crate) fn is_blank_within(&self, digits: u32) -> bool {
        self.relative == 0 && self.valuation >= digits as i32
    }

    /// Whether the limit on valuations may have cost it digits.
    pub(crate) fn is_at_limit(&self) -> bool {
        !self.is_zero() && (self.valuation >= MAX_VALUATION || self.valuation < -MAX_VALUATION)
    }

    /// Adds O(π^`precision`).
    pub(crate) fn cut_at(&mut self, precision: i32) {
        self.valuation = self.valuation.min(precision);
        self.is_full &= self.valuation + self.relative as i32 <= precision;
        self.relative = self.relative.min(precision.abs_diff(self.valuation));
    }

    pub(crate) fn make_zero(&mut self) {
        self.valuation = EXACT;
        self.relative = 0;
        self.is_full = false;
    }

    /// Whether it is an inexact zero.
    pub(crate) fn is_blank(&self) -> bool {
        self.relative == 0 && !self.is_zero()
    }

    /// Whether two balls of one field have a point in common, or that is too much work to tell.
    pub(crate) fn may_equal(&self, other: &Self) -> bool {
        let is_wider = self.valuation + (self.relative as i32) < other.valuation + other.relative as i32;
        let [wide, narrow] = if is_wider { [self, other] } else { [other, self] };
        Arithmetic::for_text(self.notation(), 0).holds(&wide.scalar(), &narrow.exact_centre()) != Some(false)
    }

    /// The digits that it lacks to have so many. An inexact zero lacks them all.
    pub(crate) fn shortfall(&self, digits: u32) -> u32 {
        if self.is_zero() { 0 } else { digits.saturating_sub(self.relative) }
    }

    /// Whether this is the exact zero.
    pub fn is_zero(&self) -> bool {
        self.valuation == EXACT
    }

    /// The valuation, or `None` if no nonzero digit is known.
    pub fn valuation(&self) -> Option<i32> {
        (self.relative > 0).then_some(self.valuation)
    }

    /// The k of O(π^k), or `None` for the exact zero.
    pub fn absolute_precision(&self) -> Option<i32> {
        (!self.is_zero()).then(|| self.valuation + self.relative as i32)
    }

    /// The number of significant digits.
    pub fn relative_precision(&self) -> u32 {
        self.relative
    }

    /// A simple exact number that the ball may hold: a series cut off, or small fractions for the coordinates.
    pub(crate) fn guess(&self) -> Option<Scalar> {
        if self.relative == 0 {
            return Some(Scalar::zero());
        }
        let notation = self.units.notation();
        let (prime, digits) = match notation.uniformizer? {
            Uniformizer::Variable(_) => return Some(self.exact_centre()),
            Uniformizer::Eisenstein { prime, coefficients } => {
                (prime.into(), self.relative / coefficients.len() as u32)
            }
            _ => (notation.prime()?, self.relative),
        };
        let simplest = |term: Term| {
            let (integer, denominator) = fraction(&term.integer, &prime, digits, 1)?;
            Some((Term { integer, ..term }, denominator))
        };
        let (terms, denominator) = on_common_denominator(
            self.units.terms(self.place, self.relative).0.into_iter().map(simplest).collect::<Option<_>>()?,
        );
        // A ramified number's coordinates have a part of a digit more than was used, which the guess has to match.
        let guess = Scalar::from_terms(notation, self.valuation.into(), terms, denominator);
        Arithmetic::for_text(notation, 0).holds(&self.scalar(), &guess)?.then_some(guess)
    }

    /// A fraction in a p-adic ball, as text, if it is so simple that one ball in a million holds one by chance; or an
    /// integer with under half the ball's digits.
    ///
    /// It is a guess: the number need not be rational.
    pub fn small_fraction(&self) -> Option<String> {
        let prime = self.units.notation().prime()?;
        if self.relative == 0 {
            return self.is_zero().then(|| "0".into());
        }
        let (terms, modulus) = (self.units.terms(self.place, self.relative).0, Pow::pow(&prime, self.relative));
        let is_rational = terms.iter().skip(1).all(|term| term.t == 0 && term.integer.is_multiple_of(&modulus));
        let class = &terms.first().filter(|_| is_rational && self.valuation.abs() <= 4096)?.integer;
        let integer =
            || fraction(class, &prime, self.relative, 4).filter(|found| found.1.is_one() && self.valuation >= 0);
        let (numerator, denominator) = fraction(class, &prime, self.relative, 20).or_else(integer)?;
        let power = |exponent: i32| Pow::pow(&prime, exponent.max(0) as u32);
        let (numerator, denominator) = (numerator * power(self.valuation), denominator * power(-self.valuation));
        Some(if denominator.is_one() { format!("{numerator}") } else { format!("{numerator}/{denominator}") })
    }
}

// Its digits never change, whatever their ring.
impl UnwindSafe for Number {}
impl RefUnwindSafe for Number {}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.size_and_digits() == other.size_and_digits()
            && self.units.notation() == other.units.notation()
            && format!("{self:#}") == format!("{other:#}")
    }
}

impl Eq for Number {}

impl Entry for Number {
    fn size_and_digits(&self) -> (i32, u32) {
        (self.valuation, self.relative)
    }

    fn is_plain_one(&self) -> bool {
        self.valuation == 0 && self.is_full && self.units.is_one(self.place, self.relative)
    }

    fn characteristic_of(sample: Option<&Self>) -> u64 {
        sample.map_or(0, |number| number.units.notation().characteristic)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.units.write(self.place, self.valuation, self.relative, f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}
