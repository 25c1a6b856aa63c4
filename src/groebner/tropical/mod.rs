//! Tropical bases, by Matrix-F5 with another choice of pivots.
//!
//! It starts from polynomials whose top-degree parts generate those of the whole ideal: a regular sequence, or a basis for
//! any order that compares degrees first. In each degree, the pivot of a relation is its tropical leading term. So the
//! pivots are the leading monomials of the ideal, and every multiplier is integral once the variables have their weights.
//! The walk stops when the leaders have the Hilbert series of the ideal, which may so have any dimension.

pub(crate) mod initial;
mod small_terms;

use alloc::vec;
use alloc::vec::Vec;

use super::f5::{Outcome, PartialQuotient};
use super::{Attempt, Computed};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Limit, Undecided};
use crate::f4::hilbert::bezout_bound;
use crate::fglm::report::Report;
use crate::options::{Method, Options};
use crate::poly::hilbert::{HilbertSeries, Numerator};
use crate::poly::monomial::{degree, divides};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase;
use crate::poly::tropical::Tropical;
use crate::progress::Stage;
use crate::sort::in_order;

/// Polynomials that a walk can start from, and what is known of their ideal.
struct Start<K> {
    variables: usize,
    generators: Vec<Polynomial<K>>,
    series: Numerator,
    /// δ, if it is finite.
    degree: Option<usize>,
    certainty: Certainty,
}

/// How far a walk goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Leaders,
    /// To the end of a finite staircase, so that the multiplication matrices are whole.
    Border,
    Degree(u32),
}

impl<K: CdvrElement> Start<K> {
    /// A basis whose leading terms come first, and have the highest degrees.
    fn of_basis(variables: usize, basis: Vec<Polynomial<K>>, certainty: Certainty) -> Result<Self, Error> {
        let degree = match staircase::count(variables, &|monomial| {
            basis.iter().any(|polynomial| divides(polynomial.leader(), monomial))
        }) {
            Err(Error::PositiveDimension) => None,
            count => Some(count?),
        };
        let series = Numerator::of_leaders(basis.iter().map(|polynomial| polynomial.leader().to_vec()).collect());
        Ok(Self { variables, generators: basis, series, degree, certainty })
    }

    /// The quotient on the standard monomials, and the reduced basis. Too low a rank is [`Error::NotRegular`].
    fn walk(
        &self,
        order: Tropical<'_>,
        extent: Extent,
        is_hasty: bool,
        options: Options<'_>,
    ) -> Result<(PartialQuotient<K>, Vec<Polynomial<K>>), Error> {
        let (variables, mut basis) = (self.variables, Vec::<Polynomial<K>>::new());
        options.check_quotient_memory(variables, self.degree.unwrap_or(1), size_of::<K::Ring>())?;
        let (mut algebra, mut found) =
            (PartialQuotient::new(variables, self.degree.unwrap_or(1), is_hasty)?, Numerator::of_leaders(Vec::new()));
        if self.degree.is_none() {
            let top = self.generators.iter().map(Polynomial::degree).max().unwrap_or(0);
            self.check_reach(if let Extent::Degree(last) = extent { last } else { top }, options)?;
        }
        let mut dimension = 1usize;
        for (degree, kept) in (1..).zip(self.series.dimensions(variables).skip(1)) {
            let is_done = match extent {
                Extent::Leaders => found == self.series,
                Extent::Border => algebra.is_complete(),
                Extent::Degree(last) => degree > last || algebra.is_complete(),
            };
            if is_done {
                break;
            }
            options.monitor.report(Stage::MatrixF5, degree as usize - 1, degree as usize)?;
            Limit::Exponent.check(degree as usize)?;
            dimension = dimension.saturating_add(kept);
            if self.degree.is_none() {
                Limit::MatrixColumns.check(dimension)?;
                options.check_memory(2 * algebra.products(), dimension, size_of::<K::Ring>())?;
                algebra.widen(dimension)?;
            }
            let generators = self.generators.iter().filter(|generator| generator.degree() == degree);
            if let Outcome::Short(evidence) = algebra.extend(generators, kept, Some(order), options.monitor)? {
                let verdict = evidence.verdict(super::digits(&self.generators));
                return Err(verdict.map_or(Undecided::LeadingCoefficient.into(), |_| Error::NotRegular { degree }));
            }
            let before = basis.len();
            basis.extend(algebra.new_polynomials().iter().map(|polynomial| by_terms(polynomial, order)));
            if basis.len() > before {
                found = Numerator::of_leaders(basis.iter().map(|polynomial| polynomial.leader().to_vec()).collect());
            }
        }
        let sorted =
            in_order(&basis, |left, right| order.compare((left.leader(), 0), (right.leader(), 0))).cloned().collect();
        Ok((algebra, sorted))
    }

    /// Refuses at once a walk whose matrix in this degree, which it has to reach, would be past the limits.
    fn check_reach(&self, degree: u32, options: Options<'_>) -> Result<(), Error> {
        let dimensions = self.series.dimensions(self.variables).take(degree as usize + 1);
        let [lower, last] = dimensions.fold([0usize; 2], |[lower, last], next| [lower.saturating_add(last), next]);
        Limit::MatrixColumns.check(lower.saturating_add(last))?;
        options.check_memory(lower, lower + last, size_of::<K::Ring>())
    }

    fn unit_ideal(&self) -> Option<Vec<Polynomial<K>>> {
        (self.degree == Some(0))
            .then(|| vec![Polynomial::from_parts(self.variables, vec![0; self.variables], vec![K::one()])])
    }
}

/// The error of a walk whose Hilbert series is no hypothesis, so that too low a rank is a lack of digits.
fn with_known_series(error: Error) -> Error {
    if let Error::NotRegular { .. } = error { Undecided::LeadingCoefficient.into() } else { error }
}

/// The same terms in decreasing order, a blank one as if it were as large as it can be. Among equals, the first stays first.
fn by_terms<K: CdvrElement>(polynomial: &Polynomial<K>, order: Tropical<'_>) -> Polynomial<K> {
    let (terms, mut sorted): (Vec<_>, _) = (polynomial.terms().collect(), Polynomial::zero(polynomial.variables()));
    let mut places: Vec<u32> = (1..terms.len() as u32).collect();
    let sized = |place: u32| (terms[place as usize].0, terms[place as usize].1.floor());
    crate::sort::sort_indices(&mut places, &|left, right| order.compare(sized(right), sized(left)));
    [0].iter().chain(&places).for_each(|&place| sorted.push(terms[place as usize].0, terms[place as usize].1));
    sorted
}

/// The polynomial with its leading term first, if the digits show which that is.
fn with_leader_first<K: CdvrElement>(polynomial: &Polynomial<K>, order: Tropical<'_>) -> Result<Polynomial<K>, Error> {
    let largest =
        polynomial.terms().max_by(|left, right| order.compare((left.0, left.1.floor()), (right.0, right.1.floor())));
    let leading = largest.filter(|term| term.1.is_nonzero()).ok_or(Undecided::LeadingCoefficient)?;
    let mut moved = Polynomial::zero(polynomial.variables());
    [leading]
        .into_iter()
        .chain(polynomial.terms().filter(|term| term.0 != leading.0))
        .for_each(|term| moved.push(term.0, term.1));
    Ok(moved)
}

/// The remainder modulo a tropical basis. Division by one leading term at a time need not end.
pub(super) fn normal_form<K: CdvrElement>(
    polynomial: &Polynomial<K>,
    basis: &[Polynomial<K>],
    order: Tropical<'_>,
    options: Options<'_>,
) -> Result<Polynomial<K>, Error> {
    let start = Start::of_basis(polynomial.variables(), basis.to_vec(), Certainty::Proved)?;
    if start.degree == Some(0) || polynomial.terms().len() == 0 {
        return Ok(Polynomial::zero(start.variables));
    }
    start
        .walk(order, Extent::Degree(polynomial.degree()), false, options)
        .map_err(with_known_series)?
        .0
        .normal_form(polynomial)
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// The reduced tropical basis of generators.
    pub(super) fn tropical_basis(&self, order: Tropical<'_>) -> Result<Computed<K>, Error> {
        if let Some(start) = self.as_regular_sequence()? {
            match start.walk(order, Extent::Leaders, self.is_hasty(), self.options) {
                Ok((algebra, basis)) => return self.reported(basis, &algebra.standard_monomials(), &start),
                Err(Error::NotRegular { .. } | Error::OverBudget { .. }) => {}
                Err(Error::Precision(_)) if !self.is_regular_modulo_prime(&start)? => {}
                Err(error) => return Err(error),
            }
        }
        self.tropical_from(self.grevlex_start()?, order)
    }

    /// The generators themselves, if they may be a regular sequence. A walk that ends then proves that they are.
    fn as_regular_sequence(&self) -> Result<Option<Start<K>>, Error> {
        let (variables, degrees): (_, Vec<u32>) =
            (self.variables, self.polynomials.iter().map(Polynomial::degree).collect());
        let degree = (degrees.len() == variables).then(|| bezout_bound(&degrees));
        if self.hidden > 0
            || degrees.len() > variables
            || degrees.contains(&0)
            || degree > Some(Limit::IdealDegree.maximum())
        {
            return Ok(None);
        }
        let series = Numerator::of_regular(degrees.into_iter());
        let start =
            Start { variables, generators: self.polynomials.to_vec(), series, degree, certainty: Certainty::Proved };
        let may_be = if degree.is_some() { self.may_be_regular()? } else { self.is_regular_modulo_prime(&start)? };
        Ok(may_be.then_some(start))
    }

    /// Inexact input has no run modulo ℓ to say no.
    fn is_regular_modulo_prime(&self, start: &Start<K>) -> Result<bool, Error> {
        let Some(lessons) = self.lessons.filter(|_| !self.polynomials.is_empty()) else { return Ok(true) };
        Ok(Numerator::of_leaders(lessons.basis_of_any_dimension()?.leaders()) == start.series)
    }

    /// The grevlex basis, in the visible variables.
    fn grevlex_start(&self) -> Result<Start<K>, Error> {
        let (basis, certainty) = self.visible_grevlex_basis()?;
        Start::of_basis(self.variables - self.hidden, basis, certainty)
    }

    fn tropical_from(&self, start: Start<K>, order: Tropical<'_>) -> Result<Computed<K>, Error> {
        if let Some(basis) = start.unit_ideal() {
            return self.reported(basis, &[], &start);
        }
        let (algebra, basis) =
            start.walk(order, Extent::Leaders, self.is_hasty(), self.options).map_err(with_known_series)?;
        self.reported(basis, &algebra.standard_monomials(), &start)
    }

    /// A change of ordering of which at least one order is tropical.
    pub(super) fn tropical_change(&self, from: Order<'_>, to: Order<'_>) -> Result<Computed<K>, Error> {
        let options = self.options;
        let start = match from {
            Order::Tropical(order) => {
                let basis = self
                    .polynomials
                    .iter()
                    .map(|polynomial| with_leader_first(polynomial, order))
                    .collect::<Result<_, _>>()?;
                Start::of_basis(self.variables, basis, Certainty::Proved)?
            }
            _ => {
                let (basis, report) = Attempt { options: options.with_method(Method::Auto), ..*self }
                    .change_ordering(from, Order::Grevlex)?;
                Start::of_basis(self.variables, basis, report.certainty)?
            }
        };
        let (Order::Tropical(source), Some(1..)) = (from, start.degree) else {
            return match (to, start.degree) {
                (_, None) => Err(self.why_infinite()),
                (Order::Tropical(order), _) => self.tropical_from(start, order),
                _ => self.reported(start.unit_ideal().unwrap_or_default(), &[], &start),
            };
        };
        if let Some(lessons) = self.lessons.filter(|_| options.is_checked) {
            // Rounding could hide a fault, so exact input is checked modulo ℓ.
            (Some(lessons.basis()?.degree) == start.degree).then_some(()).ok_or(Error::NotGroebnerBasis)?;
        }
        let needs_check = options.is_checked && self.lessons.is_none();
        if let (Order::Tropical(order), false) = (to, needs_check) {
            return self.tropical_from(start, order);
        }
        let (mut algebra, _) = start.walk(source, Extent::Border, false, options).map_err(with_known_series)?;
        if needs_check && !algebra.may_be_quotient_by(self.polynomials, options.monitor)? {
            return Err(Error::NotGroebnerBasis);
        }
        match to {
            Order::Tropical(order) => self.tropical_from(start, order),
            _ => self.basis_of(&mut algebra.quotient(), Certainty::Proved, to, options),
        }
    }

    /// Leaders that leave infinitely many monomials prove positive dimension only for a Gröbner basis.
    fn why_infinite(&self) -> Error {
        self.finite_basis(Order::Grevlex).err().unwrap_or(Error::NotGroebnerBasis)
    }

    /// Completes a basis in the visible variables: it gets back the hidden ones, and loses the terms that are zero modulo ℓ.
    fn reported(&self, basis: Vec<Polynomial<K>>, standard: &[&[u32]], start: &Start<K>) -> Result<Computed<K>, Error> {
        let padded = |monomial: &[u32]| [&vec![0; self.hidden], monomial].concat();
        let mut basis: Vec<_> = basis.iter().map(|polynomial| polynomial.with_first(self.hidden)).collect();
        let least_valuation =
            start.generators.iter().flat_map(Polynomial::coefficients).map(K::floor).fold(0, i32::min);
        let mut report = Report::new(
            Method::General,
            start.variables,
            start.degree.unwrap_or(usize::MAX),
            least_valuation,
            K::capacity() as i32,
        );
        report.certainty = start.certainty;
        if start.degree.is_none() {
            let leaders = basis.iter().map(|polynomial| &polynomial.leader()[self.hidden..]);
            report.describe(&HilbertSeries::of_leaders(start.variables, leaders)?);
        }
        let has_blank = |polynomial: &&mut Polynomial<K>| !polynomial.coefficients().iter().all(K::is_nonzero);
        let doubtful: Vec<_> = basis.iter_mut().filter(has_blank).collect();
        if let Some(lessons) = self.lessons.filter(|_| !doubtful.is_empty()) {
            let top = doubtful.iter().map(|polynomial| polynomial.degree()).max();
            let standard: Vec<_> = standard
                .iter()
                .filter(|monomial| Some(degree(monomial)) <= top)
                .map(|monomial| padded(monomial))
                .collect();
            let supports = lessons.relations(
                &standard,
                &doubtful.iter().map(|polynomial| polynomial.leader().to_vec()).collect::<Vec<_>>(),
            )?;
            for (polynomial, support) in doubtful.into_iter().zip(supports) {
                let mut kept = Polynomial::zero(self.variables);
                polynomial
                    .terms()
                    .filter(|term| term.1.is_nonzero() || support.contains(term.0))
                    .for_each(|term| kept.push(term.0, term.1));
                if kept.terms().len() < polynomial.terms().len() {
                    (*polynomial, report.certainty) = (kept, report.certainty.min(Certainty::Modular));
                }
            }
        }
        report.measure(self.polynomials, &basis);
        Ok((basis, report))
    }
}
