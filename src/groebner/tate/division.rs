//! Division in a Tate algebra, on polynomials over O_K/π^N.
//!
//! The *level* of a term is the valuation of its coefficient. The leading term has the least level, and then the largest
//! monomial for grevlex. Taking a multiple of a divisor from one term adds only smaller monomials at that level, and
//! terms of higher levels. So a division that clears one level after another ends.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::error::{Error, Limit};
use crate::options::Options;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::table::{Monomial, Monomials};
use crate::progress::Stage;
use crate::ring::TruncatedRing;
use crate::sort::Heap;

/// The products of terms between two reports of progress.
const WORK_PER_REPORT: usize = 1 << 14;

/// A series that is known modulo π^`precision`.
#[derive(Clone)]
pub(super) struct Series<R> {
    pub(super) terms: Vec<(Monomial, R)>,
    pub(super) precision: u32,
}

/// π^`level` times a monomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Term {
    pub(super) monomial: Monomial,
    pub(super) level: u32,
}

/// A series whose first term is its leading one, with a power of π for a coefficient.
pub(super) struct Divisor<R> {
    pub(super) series: Series<R>,
    pub(super) leader: Term,
}

/// What is kept for each monomial.
#[derive(Clone, Copy)]
struct Slot<R> {
    /// Its coefficient in the dividend.
    coefficient: R,
    is_listed: bool,
    is_waiting: bool,
    /// The best of the first `searched` divisors whose leading monomials divide it.
    divisor: Option<u32>,
    searched: u32,
}

/// A list of divisors, and one dividend.
pub(super) struct Divider<'a, R> {
    pub(super) monomials: Monomials,
    pub(super) divisors: Vec<Divisor<R>>,
    pub(super) options: Options<'a>,
    slots: Vec<Slot<R>>,
    /// The monomials of the dividend, and its precision.
    listed: Vec<Monomial>,
    precision: u32,
    unreported_work: usize,
}

impl<'a, R: TruncatedRing> Divider<'a, R> {
    pub(super) fn new(variables: usize, options: Options<'a>) -> Self {
        Self {
            monomials: Monomials::new(variables),
            divisors: Vec::new(),
            options,
            slots: Vec::new(),
            listed: Vec::new(),
            precision: u32::MAX,
            unreported_work: 0,
        }
    }

    pub(super) fn series(&mut self, polynomial: &Polynomial<R>, precision: u32) -> Series<R> {
        let terms = polynomial.terms().map(|(monomial, coefficient)| (self.monomials.number(monomial), coefficient));
        Series { terms: terms.collect(), precision }
    }

    /// The terms of a series in decreasing order.
    pub(super) fn polynomial(&self, series: &Series<R>) -> Polynomial<R> {
        let mut places: Vec<u32> = (0..series.terms.len() as u32).collect();
        let levels: Vec<u32> = series.terms.iter().map(|term| term.1.valuation()).collect();
        let compare = self.monomials.comparison(Order::Grevlex);
        crate::sort::sort_indices(&mut places, &|left, right| {
            let [left, right] = [left as usize, right as usize];
            levels[left].cmp(&levels[right]).then_with(|| compare(series.terms[right].0, series.terms[left].0))
        });
        let terms = places.iter().map(|&place| &series.terms[place as usize]);
        let exponents = terms.clone().flat_map(|term| self.monomials.exponents(term.0)).copied().collect();
        Polynomial::from_parts(self.monomials.variables(), exponents, terms.map(|term| term.1).collect())
    }

    pub(super) fn divides(&self, divisor: Term, multiple: Term) -> bool {
        divisor.level <= multiple.level && self.monomials.divides(divisor.monomial, multiple.monomial)
    }

    /// The slot of a monomial of the dividend.
    fn slot(&mut self, monomial: Monomial) -> &mut Slot<R> {
        if self.slots.len() <= monomial as usize {
            let empty = Slot { coefficient: R::ZERO, is_listed: false, is_waiting: false, divisor: None, searched: 0 };
            self.slots.resize(self.monomials.len(), empty);
        }
        let slot = &mut self.slots[monomial as usize];
        if !slot.is_listed {
            slot.is_listed = true;
            self.listed.push(monomial);
        }
        slot
    }

    /// Starts a dividend.
    pub(super) fn load(&mut self, terms: &[(Monomial, R)], precision: u32) {
        debug_assert!(self.listed.is_empty());
        self.precision = precision;
        for &(monomial, coefficient) in terms {
            self.slot(monomial).coefficient = coefficient;
        }
    }

    /// Takes the dividend out.
    pub(super) fn unload(&mut self) -> Series<R> {
        self.note_dropped_digits();
        let mut terms = Vec::new();
        for monomial in self.listed.drain(..) {
            let slot = &mut self.slots[monomial as usize];
            let coefficient = core::mem::replace(&mut slot.coefficient, R::ZERO);
            slot.is_listed = false;
            if coefficient.valuation() < self.precision {
                terms.push((monomial, coefficient));
            }
        }
        Series { terms, precision: self.precision }
    }

    /// A series over Q drops the digits that it cannot store.
    fn note_dropped_digits(&mut self) {
        for &monomial in &self.listed {
            self.precision = self.precision.min(self.slots[monomial as usize].coefficient.known_digits());
        }
    }

    /// Takes from the dividend the multiple of a divisor by `factor` whose leading monomial is `monomial`, without its
    /// leading term. The monomials that change go to `visit`.
    fn subtract_tail(
        &mut self,
        divisor: usize,
        factor: R,
        monomial: Monomial,
        mut visit: impl FnMut(&mut Self, Monomial),
    ) -> Result<(), Error> {
        Limit::Exponent
            .check(self.monomials.exponents(monomial).iter().max().map_or(0, |&largest| largest as usize))?;
        let multiplier = self.monomials.quotient(monomial, self.divisors[divisor].leader.monomial);
        let Series { terms, precision } = &self.divisors[divisor].series;
        let length = terms.len();
        let depth = factor.valuation();
        self.precision = self.precision.min(precision + depth);
        for index in 1..length {
            let (term, coefficient) = self.divisors[divisor].series.terms[index];
            let change = factor * coefficient;
            // A term that vanishes would only bring in monomials of ever higher degree.
            if depth > 0 && change.valuation() >= self.precision && change.known_digits() >= self.precision {
                continue;
            }
            let product = self.monomials.product(multiplier, term);
            let slot = self.slot(product);
            slot.coefficient = slot.coefficient - change;
            visit(self, product);
        }

        self.unreported_work += length;
        if self.unreported_work >= WORK_PER_REPORT {
            self.unreported_work = 0;
            self.options.monitor.report(Stage::Division, depth as usize, self.precision as usize)?;
            self.check_memory(0)?;
        }
        Ok(())
    }

    /// Refuses the monomials and the divisors, with so many further terms, if they pass the budget.
    pub(super) fn check_memory(&self, further_terms: usize) -> Result<(), Error> {
        let terms = self.divisors.iter().map(|divisor| divisor.series.terms.len()).sum::<usize>() + further_terms;
        let per_monomial = size_of::<Slot<R>>() + size_of::<u32>() * (self.monomials.variables() + 10);
        let bytes = terms.saturating_mul(size_of::<(Monomial, R)>());
        self.options.check_memory(1, bytes.saturating_add(self.monomials.len().saturating_mul(per_monomial)), 1)
    }

    /// Starts a dividend as the difference of the multiples of two divisors that have this leading term.
    pub(super) fn load_difference(&mut self, [first, second]: [usize; 2], term: Term) -> Result<(), Error> {
        self.load(&[], self.divisors[first].series.precision.max(self.divisors[second].series.precision));
        for (divisor, sign) in [(first, R::unity()), (second, -R::unity())] {
            let factor = sign.shift_up(term.level - self.divisors[divisor].leader.level);
            self.subtract_tail(divisor, factor, term.monomial, |_, _| {})?;
        }
        Ok(())
    }

    /// The divisor of least level for a monomial of the dividend.
    fn divisor_of(&mut self, monomial: Monomial) -> Option<usize> {
        let slot = &mut self.slots[monomial as usize];
        let cost = |index: u32| {
            let Divisor { series, leader } = &self.divisors[index as usize];
            (leader.level, Reverse(series.precision), series.terms.len())
        };
        for index in slot.searched..self.divisors.len() as u32 {
            let divides = self.monomials.divides(self.divisors[index as usize].leader.monomial, monomial);
            if divides && slot.divisor.is_none_or(|best| cost(index) < cost(best)) {
                slot.divisor = Some(index);
            }
        }
        slot.searched = self.divisors.len() as u32;
        slot.divisor.map(|index| index as usize)
    }

    /// The divisor of a monomial of the dividend, and the digits of its coefficient from that divisor's level on.
    fn reducible_part(&mut self, monomial: Monomial) -> Option<(usize, R)> {
        let divisor = self.divisor_of(monomial)?;
        let coefficient = self.slots[monomial as usize].coefficient;
        match self.divisors[divisor].leader.level {
            0 => Some((divisor, coefficient)),
            level => Some((divisor, coefficient - coefficient.truncate(level))),
        }
    }

    fn wait_at(&mut self, level: u32, monomial: Monomial, waiting: &mut Heap) {
        if !self.slots[monomial as usize].is_waiting
            && self.reducible_part(monomial).is_some_and(|(_, part)| part.valuation() == level)
        {
            self.slots[monomial as usize].is_waiting = true;
            waiting.push(monomial, &self.monomials.comparison(Order::Grevlex));
        }
    }

    /// Divides out what can be at one level. The lower ones must be done.
    pub(super) fn clear_level(&mut self, level: u32) -> Result<(), Error> {
        let mut waiting = Heap::default();
        for index in 0..self.listed.len() {
            self.wait_at(level, self.listed[index], &mut waiting);
        }
        loop {
            let Some(monomial) = waiting.pop(&self.monomials.comparison(Order::Grevlex)) else { return Ok(()) };
            self.slots[monomial as usize].is_waiting = false;
            let Some((divisor, part)) = self.reducible_part(monomial) else { continue };
            // A later product may have cancelled its digit.
            if part.valuation() > level {
                continue;
            }
            self.precision = self.precision.min(part.known_digits());
            let slot = &mut self.slots[monomial as usize];
            slot.coefficient = slot.coefficient - part;
            let factor = part.shift_down(self.divisors[divisor].leader.level);
            self.subtract_tail(divisor, factor, monomial, |divider, changed| {
                divider.wait_at(level, changed, &mut waiting)
            })?;
        }
    }

    /// The remainder, in which a coefficient has only digits below the level of any divisor of its monomial.
    pub(super) fn remainder(&mut self, terms: &[(Monomial, R)], precision: u32) -> Result<Series<R>, Error> {
        self.load(terms, precision);
        loop {
            self.note_dropped_digits();
            let mut level = self.precision;
            for index in 0..self.listed.len() {
                if let Some((_, part)) = self.reducible_part(self.listed[index]) {
                    level = level.min(part.valuation());
                }
            }
            if level == self.precision {
                return Ok(self.unload());
            }
            self.clear_level(level)?;
        }
    }

    /// Replaces the tail of a divisor by its remainder.
    pub(super) fn reduce_tail(&mut self, divisor: usize) -> Result<(), Error> {
        let series = self.divisors[divisor].series.clone();
        let mut reduced = self.remainder(&series.terms[1..], series.precision)?;
        reduced.terms.insert(0, series.terms[0]);
        self.divisors[divisor].series = reduced;
        Ok(())
    }
}

impl<R: TruncatedRing> Series<R> {
    /// The least level, or the precision if there is no term.
    pub(super) fn level(&self) -> u32 {
        self.terms.iter().map(|term| term.1.valuation()).fold(self.precision, u32::min)
    }

    /// The quotient by a power of π that divides it.
    pub(super) fn divided(mut self, places: u32) -> Self {
        for term in &mut self.terms {
            term.1 = term.1.shift_down(places);
        }
        Self { precision: self.precision - places, ..self }
    }

    /// Its multiple by the unit that makes a divisor of it. It must have a term.
    pub(super) fn into_divisor(mut self, monomials: &Monomials) -> Divisor<R> {
        let level = self.level();
        let compare = monomials.comparison(Order::Grevlex);
        let lowest = (0..self.terms.len()).filter(|&index| self.terms[index].1.valuation() == level);
        let leading = lowest.max_by(|&left, &right| compare(self.terms[left].0, self.terms[right].0));
        self.terms.swap(0, leading.expect("a series below its precision has a term"));

        let inverse = self.terms[0].1.shift_down(level).invert_unit();
        for term in &mut self.terms {
            term.1 = term.1 * inverse;
            self.precision = self.precision.min(term.1.known_digits());
        }
        self.terms[0].1 = R::unity().shift_up(level);
        Divisor { leader: Term { monomial: self.terms[0].0, level }, series: self }
    }
}
