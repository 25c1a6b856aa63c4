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

/// What a number keeps of the field that it was asked for in. Only the façade looks inside.
pub(crate) type Home = Arc<dyn Any + Send + Sync>;

/// The digits of some numbers, in the ring that computed them. Each method takes a place, and how many digits count.
trait Units: Any + Send + Sync {
    fn home(&self) -> Option<&Home>;
    fn notation(&self) -> Notation;
    fn is_one(&self, place: usize, digits: u32) -> bool;
    fn write(&self, place: usize, valuation: i32, digits: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    /// The result of an operator on two numbers, the first of which has these units, if both are in one p-adic ring.
    fn combine(&self, operands: [&Number; 2], operator: Operator) -> Option<Number>;
    /// Terms and a denominator whose quotient has those digits.
    fn terms(&self, place: usize, digits: u32) -> (Vec<Term>, BigInt);
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
}

struct Held<R> {
    units: Vec<R>,
    scope: Scope,
    /// A number that does not leave the library needs none.
    home: Option<Home>,
}

impl<R: TruncatedRing> Units for Held<R> {
    fn home(&self) -> Option<&Home> {
        self.home.as_ref()
    }

    fn notation(&self) -> Notation {
        self.scope.enter(Notation::of::<Ball<R>>)
    }

    fn combine(&self, [left, right]: [&Number; 2], operator: Operator) -> Option<Number> {
        let others = (&*right.units as &dyn Any).downcast_ref::<Self>()?;
        self.scope.enter(|| {
            // A ring for series may hold only constants, or short fractions.
            if !others.scope.is_current()
                || R::uniformizer_kind().is_variable()
                || left.relative == 0
                || right.relative == 0
            {
                return None;
            }
            let [left, right] = [(self, left), (others, right)].map(|(held, number)| {
                Ball::from_parts(number.valuation, held.units[number.place], number.valuation + number.relative as i32)
            });
            let result = match operator {
                Operator::Add => left + right,
                Operator::Subtract => left - right,
                Operator::Multiply => left * right,
            };
            let units = alloc::vec![result.at_scale(result.floor())];
            let units = Arc::new(Held { units, scope: self.scope.clone(), home: self.home.clone() });
            Some(Number {
                valuation: result.floor(),
                relative: result.relative_precision(),
                is_full: false,
                units,
                place: 0,
            })
        })
    }

    fn is_one(&self, place: usize, digits: u32) -> bool {
        self.scope.enter(|| (self.units[place] - R::unity()).valuation() >= digits)
    }

    fn write(&self, place: usize, valuation: i32, digits: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.scope.enter(|| match (valuation, digits) {
            (EXACT, _) => fmt::Display::fmt(&Ball::<R>::ZERO, f),
            (_, 0) => fmt::Display::fmt(&Ball::<R>::big_o(valuation), f),
            _ => fmt::Display::fmt(&Ball::from_parts(valuation, self.units[place], valuation + digits as i32), f),
        })
    }

    fn terms(&self, place: usize, digits: u32) -> (Vec<Term>, BigInt) {
        let unit = &self.units[place];
        self.scope.enter(|| {
            let uniformizer = R::uniformizer_kind();
            if let Some(integers) = R::INTEGERS
                && !uniformizer.is_variable()
            {
                let mut terms = Vec::new();
                (integers.read)(unit, &mut |words| {
                    let width = R::Residue::polynomial().len().max(1);
                    let t = (terms.len() / width) as u64;
                    let a = terms.len() % width;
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
    pub(crate) fn of_all<K: CdvrElement>(balls: &[K], home: Option<Home>) -> Vec<Self> {
        let units = balls.iter().map(|ball| ball.at_scale(ball.floor())).collect();
        let units: Arc<dyn Units> = Arc::new(Held { units, scope: Scope::current(), home });
        let mut numbers = Vec::with_capacity(balls.len());
        for (place, ball) in balls.iter().enumerate() {
            let relative = ball.relative_precision();
            let is_full = relative == K::capacity();
            numbers.push(Self { valuation: ball.floor(), relative, is_full, units: units.clone(), place });
        }
        numbers
    }

    pub(crate) fn balls<K: CdvrElement>(numbers: &[Self]) -> Vec<K> {
        numbers.iter().map(Self::ball).collect()
    }

    /// The same ball, in another type for the same field.
    pub(crate) fn ball<K: CdvrElement>(&self) -> K {
        if let Some(held) = (&*self.units as &dyn Any).downcast_ref::<Held<K::Ring>>()
            && held.scope.is_current()
            && self.relative > 0
        {
            return K::from_parts(self.valuation, held.units[self.place], self.valuation + self.relative as i32);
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

    /// The result of an operator in the ring that holds both numbers, if one does. It has the home of the first.
    pub(crate) fn combined_in_place(&self, other: &Self, operator: Operator) -> Option<Self> {
        self.units.combine([self, other], operator)
    }

    pub(crate) fn home(&self) -> &Home {
        self.units.home().expect("a number leaves the library with its field")
    }

    pub(crate) fn notation(&self) -> Notation {
        self.units.notation()
    }

    /// The number whose unknown digits are all zero, as text with no `O(…)`. For a p-adic integer it is a plain integer.
    pub fn representative(&self) -> String {
        let notation = self.notation();
        let is_integer = self.relative > 0 && self.valuation >= 0 && !notation.has_generator();
        let prime = match notation.prime() {
            Some(prime) if is_integer => prime,
            _ => return format!("{self:#}").rsplit_once(" + O(").map_or("0", |parts| parts.0).into(),
        };
        let modulus = Pow::pow(prime, self.valuation as u32 + self.relative);
        self.exact_centre()
            .rational(notation)
            .map(|(integer, _)| format!("{}", integer.mod_floor(&modulus)))
            .unwrap_or_default()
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
        self.is_full = self.relative >= digits;
        self.relative = self.relative.min(digits);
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

    /// The exact zero of its field.
    pub(crate) fn zero(&self) -> Self {
        let mut zero = self.clone();
        zero.make_zero();
        zero
    }

    /// Whether it is an inexact zero.
    pub(crate) fn is_blank(&self) -> bool {
        self.relative == 0 && !self.is_zero()
    }

    /// Whether two balls of one field have a point in common.
    pub(crate) fn may_equal(&self, other: &Self) -> bool {
        let is_wider = self.valuation + (self.relative as i32) < other.valuation + other.relative as i32;
        let [wide, narrow] = if is_wider { [self, other] } else { [other, self] };
        Arithmetic::unbounded(self.notation()).holds(&wide.scalar(), &narrow.exact_centre()) != Some(false)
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
            Uniformizer::Eisenstein { prime, coefficients, .. } => {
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
        let class = self.rational_unit(&prime)?;
        let unit = match fraction(&class, &prime, self.relative, 20) {
            Some(unit) => unit,
            None if self.valuation < 0 => return None,
            None => fraction(&class, &prime, self.relative, 4).filter(|unit| unit.1.is_one())?,
        };
        let (numerator, denominator) = self.with_power(unit, &prime);
        Some(if denominator.is_one() { format!("{numerator}") } else { format!("{numerator}/{denominator}") })
    }

    /// As [`Qp::rational_reconstruction`](crate::Ball::rational_reconstruction). It is `None` outside Q_p.
    pub fn rational_reconstruction(&self) -> Option<(i128, i128)> {
        let (numerator, denominator) = self.reconstructed()?;
        Some((numerator.try_into().ok()?, denominator.try_into().ok()?))
    }

    /// As [`rational_reconstruction`](Self::rational_reconstruction), with terms of any size.
    #[cfg(feature = "num-rational")]
    pub fn to_rational(&self) -> Option<num_rational::BigRational> {
        self.reconstructed().map(num_rational::BigRational::from)
    }

    fn reconstructed(&self) -> Option<(BigInt, BigInt)> {
        let prime = self.units.notation().prime()?;
        if self.relative == 0 {
            return (self.valuation > 0).then(|| (BigInt::ZERO, BigInt::one()));
        }
        let unit = fraction(&self.rational_unit(&prime)?, &prime, self.relative, 1)?;
        Some(self.with_power(unit, &prime))
    }

    /// The class of a p-adic unit part that lies in Q_p, unless its power of p is too long to write out.
    fn rational_unit(&self, prime: &BigInt) -> Option<BigInt> {
        const LARGEST_POWER: i32 = 4096;
        let (terms, _) = self.units.terms(self.place, self.relative);
        let modulus = Pow::pow(prime, self.relative);
        let (first, others) = terms.split_first()?;
        let is_rational = others.iter().all(|term| term.t == 0 && term.integer.is_multiple_of(&modulus));
        (is_rational && self.valuation.abs() <= LARGEST_POWER).then(|| first.integer.clone())
    }

    fn with_power(&self, (numerator, denominator): (BigInt, BigInt), prime: &BigInt) -> (BigInt, BigInt) {
        let power = |exponent: i32| Pow::pow(prime, exponent.max(0) as u32);
        (numerator * power(self.valuation), denominator * power(-self.valuation))
    }
}

// Its digits never change, whatever their ring.
impl UnwindSafe for Number {}
impl RefUnwindSafe for Number {}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.size_and_digits() == other.size_and_digits()
            && self.units.notation() == other.units.notation()
            && self.may_equal(other)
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
