//! The working rings from the narrowest up, and when to take the next. It knows no job: `E` is whatever runs on a ring.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use std::sync::OnceLock;

use super::number::Number;
use crate::error::{Error, Undecided};
use crate::ring::working::Scope;
use crate::ring::working::plan::Plan;

/// Up to so many bits, an attempt costs much the same on every ring but that of one word.
const CHEAP_BITS: u32 = 256;

/// A ring, and the algorithms for its elements.
pub(crate) struct Rung<E: ?Sized + 'static> {
    pub(super) engine: &'static E,
    /// The significant digits that an attempt on it starts from.
    pub(super) digits: u32,
    /// Whether no wider attempt is sure to follow, so that a partial answer is better than an error.
    pub(super) is_last: bool,
    /// Its place among the rungs of its field.
    index: usize,
    /// A compile-time type has none.
    plan: Option<Plan>,
    /// It is built when first entered, and shared by all the copies of the rung.
    scope: Arc<OnceLock<Scope>>,
}

impl<E: ?Sized> Clone for Rung<E> {
    fn clone(&self) -> Self {
        Self { scope: self.scope.clone(), ..*self }
    }
}

impl<E: ?Sized> Rung<E> {
    pub(super) fn bits(&self) -> u32 {
        self.plan.map_or(0, |plan| plan.bits())
    }

    pub(super) fn as_last(&self) -> Self {
        Self { is_last: true, ..self.clone() }
    }

    /// The same ring, for an attempt that needs no more than so many digits.
    pub(super) fn within(&self, digits: u32) -> Self {
        Self { digits: self.digits.min(digits), ..self.clone() }
    }

    pub(super) fn has_short_integers(&self) -> bool {
        self.plan.is_some_and(|plan| plan.has_short_integers)
    }

    fn is_reserve(&self) -> bool {
        self.plan.is_some_and(|plan| plan.is_reserve)
    }

    /// Runs `work` in the ring. If that could not hold a result, a wider one has to.
    pub(super) fn enter<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let Some(plan) = self.plan else { return work() };
        // The ring of constants remembers that it has strayed, so each attempt gets a new one.
        let scope = if plan.is_constant { &Scope::new(plan) } else { self.scope.get_or_init(|| Scope::new(plan)) };
        let result = scope.enter(work);
        if scope.has_strayed() && !matches!(result, Err(Error::Cancelled)) {
            Err(Undecided::Digits.into())
        } else {
            result
        }
    }
}

/// What an attempt lacks that a wider ring can give. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lack {
    Nothing,
    /// So many digits. The loss hardly depends on the width, so this says how wide to go.
    Digits(u32),
    /// Digits, but it cannot tell how many.
    Unknown,
}

impl Lack {
    pub(super) fn digits(count: u32) -> Self {
        if count == 0 { Self::Nothing } else { Self::Digits(count) }
    }

    pub(super) fn unless(is_enough: bool) -> Self {
        if is_enough { Self::Nothing } else { Self::Unknown }
    }
}

/// The attempts that a job may make, to give so many digits.
pub(crate) struct Ladder<E: ?Sized + 'static> {
    pub(super) digits: u32,
    rungs: Vec<Rung<E>>,
    /// Whether the input is exact, so that a wider ring gives more digits.
    pub(super) is_widening: bool,
}

impl<E: ?Sized> Ladder<E> {
    /// The one attempt of a field that has no working rings.
    pub(super) fn of_own_type(engine: &'static E, digits: u32) -> Self {
        let rung = Rung { engine, digits, is_last: true, index: 0, plan: None, scope: Arc::default() };
        Self { digits, rungs: vec![rung], is_widening: false }
    }

    /// Exact input gets every ring of up to `widest_bits`, and those with the smallest elements. Other input gets the
    /// first that holds it.
    pub(super) fn new(
        plans: impl Iterator<Item = (Plan, &'static E)>,
        digits: u32,
        is_exact: bool,
        widest_bits: u32,
    ) -> Self {
        let mut rungs = Vec::new();
        let mut narrowest_words = None;
        for (index, (plan, engine)) in plans.filter(|(plan, _)| is_exact || plan.digits >= digits).enumerate() {
            if narrowest_words.is_none_or(|words| is_exact && (plan.words == words || plan.bits() <= widest_bits)) {
                let digits = if is_exact { plan.digits } else { digits };
                rungs.push(Rung { engine, digits, is_last: true, index, plan: Some(plan), scope: Arc::default() });
            }
            if !plan.is_constant {
                narrowest_words.get_or_insert(plan.words);
            }
        }
        assert!(narrowest_words.is_some(), "a field's digits fit one of its rings");

        let last = rungs.iter().rposition(|rung| !rung.is_reserve()).unwrap_or(0);
        for rung in &mut rungs[..last] {
            rung.is_last = false;
        }
        Self { digits, rungs, is_widening: is_exact }
    }

    /// The rungs are in order, those in reserve come last, and the widest of the others knows that it is the last.
    fn is_well_formed(&self) -> bool {
        self.rungs.is_sorted_by(|lower, upper| lower.index < upper.index && lower.is_reserve() <= upper.is_reserve())
            && self.rungs.iter().rfind(|rung| !rung.is_reserve()).is_some_and(|rung| rung.is_last)
    }

    /// The rings that suit an input. The ring of constants needs one with no t. Those in reserve are slow, and kept for
    /// input whose numbers have a `height`, in digits, that the others can hardly tell apart.
    pub(super) fn suited(&self, is_constant: bool, height: &dyn Fn() -> u32) -> Self {
        let usual = self.rungs.iter().rfind(|rung| !rung.is_reserve()).map_or(0, |rung| rung.digits);
        let needs_reserve = self.widest().is_reserve() && (self.digits > usual || height() >= usual / 2);
        let suits = |rung: &&Rung<E>| {
            (is_constant || !rung.plan.is_some_and(|plan| plan.is_constant)) && (needs_reserve || !rung.is_reserve())
        };
        Self { rungs: self.rungs.iter().filter(suits).cloned().collect(), ..*self }
    }

    /// The same rings, for a job that wants another number of digits.
    pub(super) fn with_digits(&self, digits: u32) -> Self {
        Self { digits, rungs: self.rungs.clone(), ..*self }
    }

    pub(super) fn widest(&self) -> &Rung<E> {
        &self.rungs[self.rungs.len() - 1]
    }

    pub(crate) fn widest_bits(&self) -> Option<u32> {
        self.rungs.iter().rfind(|rung| !rung.is_reserve()).and_then(|rung| Some(rung.plan?.bits()))
    }

    /// The first ring of at least so many digits, or else the widest.
    pub(super) fn first(&self, least: u32) -> &Rung<E> {
        self.rungs.iter().find(|rung| rung.digits >= least).unwrap_or(self.widest())
    }

    /// The ring to take after one on which something was lacking.
    ///
    /// With no count to go by, the digits double, so that all the failures together cost less than the success.
    pub(super) fn after(&self, failed: &Rung<E>, lack: Lack) -> Option<&Rung<E>> {
        let is_enough = |rung: &&Rung<E>| match lack {
            Lack::Digits(count) if count < self.digits => rung.digits >= failed.digits + count,
            _ if failed.plan.is_some_and(|plan| plan.is_constant || plan.has_short_integers) => true,
            Lack::Digits(count) if rung.digits < failed.digits + count => false,
            _ => rung.digits >= 2 * failed.digits && rung.bits() >= CHEAP_BITS,
        };
        if lack == Lack::Nothing {
            return None;
        }
        let mut wider = self.rungs.iter().filter(|rung| rung.index > failed.index);
        wider.find(|rung| is_enough(rung) || rung.is_last)
    }

    /// Makes attempts on rings of at least `least` digits, until one lacks nothing. A precision error lacks digits.
    pub(super) fn climb<T>(
        &self,
        least: u32,
        mut attempt: impl FnMut(&Rung<E>) -> Result<(T, Lack), Error>,
    ) -> Result<T, Error> {
        debug_assert!(self.is_well_formed());
        let mut best = Err(Undecided::Digits.into());
        let mut next = Some(self.first(least));
        while let Some(rung) = next {
            let lack = match rung.enter(|| attempt(rung)) {
                // Over Q, more terms come with fewer bits, and may do worse.
                Ok((_, lack)) if best.as_ref().is_ok_and(|&(_, least_lack)| least_lack < lack) => lack,
                Ok((result, lack)) => {
                    best = Ok((result, lack));
                    lack
                }
                Err(error @ Error::Precision(_)) => {
                    best = best.or(Err(error));
                    Lack::Unknown
                }
                Err(Error::OverBudget { .. } | Error::TooLarge(_)) if rung.is_reserve() && rung.index > 0 => break,
                Err(Error::OverBudget { .. }) if best.is_ok() => break,
                Err(error) => return Err(error),
            };
            next = self.after(rung, lack);
            debug_assert!(next.is_none_or(|wider| wider.index > rung.index), "a climb has to end");
        }
        best.map(|(result, _)| result)
    }

    /// What the worst of these numbers lacks of N digits.
    pub(super) fn lack<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> Lack {
        Lack::digits(numbers.into_iter().map(|number| number.shortfall(self.digits)).max().unwrap_or(0))
    }

    pub(super) fn cut<'a>(&self, numbers: impl IntoIterator<Item = &'a mut Number>) {
        for number in numbers {
            number.cut(self.digits);
        }
    }

    /// Refuses the numbers of an exact result that the limit on valuations has cost digits.
    pub(super) fn check_valuations<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> Result<(), Error> {
        let is_past_limit = self.is_widening && numbers.into_iter().any(Number::is_at_limit);
        if is_past_limit { Err(Error::TooLarge(crate::error::Limit::Valuation)) } else { Ok(()) }
    }
}
