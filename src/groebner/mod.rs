//! From generators to a basis, at one precision.

pub(crate) mod basis;
mod deciding;
mod f5;
mod grevlex;
mod horner;
pub(crate) mod members;
mod replay;
pub(crate) mod scaling;
#[cfg(feature = "working-rings")]
mod sharpest;
pub(crate) mod tate;
pub(crate) mod tropical;
mod unbounded;

use alloc::vec::Vec;

use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Limit, Undecided};
use crate::f4::Goal;
use crate::fglm::owned::{convert, with_quotient};
use crate::fglm::quotient::Quotient;
use crate::fglm::report::Report;
use crate::modular::lessons::Lessons;
use crate::options::{Method, Options};
use crate::poly::division::{Division, reduce_basis};
use crate::poly::monomial::divides;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use scaling::Loss;

/// A reduced basis by increasing leading monomials, and its figures.
pub(crate) type Computed<K> = (Vec<Polynomial<K>>, Report);

/// Work on the quotient, which is told how certain that is.
pub(crate) type OnQuotient<'a, K> = &'a mut dyn FnMut(&mut Quotient<'_, K>, Certainty) -> Result<(), Error>;

pub(crate) type OnAttempt<'a, K, T> = &'a dyn Fn(&Attempt<'_, K>) -> Result<T, Error>;

/// A system at one precision.
#[derive(Clone, Copy)]
pub(crate) struct Attempt<'a, K> {
    pub(crate) variables: usize,
    pub(crate) polynomials: &'a [Polynomial<K>],
    /// The polynomials that must not vanish, for the jobs that take them as they are.
    pub(crate) nonzero: &'a [Polynomial<K>],
    /// So many last ones of those are divisors.
    pub(crate) divisors: usize,
    /// For the other jobs, so many first variables stand for their inverses.
    pub(crate) hidden: usize,
    /// Present for exact input.
    pub(crate) lessons: Option<&'a Lessons<'a>>,
    pub(crate) options: Options<'a>,
    /// The powers of π that the variables were divided by, or none.
    pub(crate) scales: &'a [i32],
    /// Whether no wider attempt can follow, so that a partial answer is better than an error.
    pub(crate) is_last: bool,
}

/// The least number of digits that a polynomial has below its largest coefficient.
pub(crate) fn digits<K: CdvrElement>(polynomials: &[Polynomial<K>]) -> i32 {
    let digits_of = |polynomial: &Polynomial<K>| {
        let least = |bound: fn(&K) -> i32| polynomial.coefficients().iter().map(bound).fold(EXACT, i32::min);
        least(K::ceiling) - least(K::floor)
    };
    polynomials.iter().map(digits_of).fold(K::capacity() as i32, i32::min)
}

/// Whether a coefficient is nonzero, but so small that the error of another one could hide it.
fn has_hidden_term<K: CdvrElement>(polynomial: &Polynomial<K>) -> bool {
    let precision = polynomial.coefficients().iter().map(K::ceiling).fold(EXACT, i32::min);
    polynomial.coefficients().iter().any(|term| term.is_nonzero() && term.floor() >= precision)
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn basis(&self, order: Order<'_>) -> Result<Computed<K>, Error> {
        match order {
            Order::Tropical(order) => self.with_small_terms(order, self.tropical_basis(order)),
            _ => self.basis_of_any_dimension(order),
        }
    }

    /// The basis of an ideal that has finitely many solutions.
    fn finite_basis(&self, order: Order<'_>) -> Result<Computed<K>, Error> {
        self.rescaled_basis(&|attempt| attempt.basis_as_scaled(order))
    }

    /// Takes the polynomials as a Gröbner basis for `from`.
    pub(crate) fn change_ordering(&self, from: Order<'_>, to: Order<'_>) -> Result<Computed<K>, Error> {
        if from.is_tropical() || to.is_tropical() {
            let changed = self.tropical_change(from, to);
            return if let Order::Tropical(order) = to { self.with_small_terms(order, changed) } else { changed };
        }
        self.rescaled_basis(&|attempt| attempt.change_as_scaled(from, to))
    }

    /// A named method is run as its authors state it, on the input as it is.
    fn rescaled_basis(&self, job: OnAttempt<'_, K, Computed<K>>) -> Result<Computed<K>, Error> {
        let scaled_back = |attempt: &Attempt<'_, K>| {
            let (mut basis, mut report) = job(attempt)?;
            if !attempt.scales.is_empty() {
                for polynomial in &mut basis {
                    scaling::scale_back(polynomial, attempt.scales);
                }
                report.measure(self.polynomials, &basis);
                // The paper's bound would speak of the scaled system.
                report.condition_number = None;
            }
            Ok((basis, report))
        };
        let loss = |(_, report): &Computed<K>| Loss {
            is_assumed: report.certainty == Certainty::Assumed,
            uncertified: 0,
            digits: report.digits_lost,
        };
        if self.options.plain_method() == Method::Auto { self.rescaled(&scaled_back, loss) } else { job(self) }
    }

    fn change_as_scaled(&self, from: Order<'_>, to: Order<'_>) -> Result<Computed<K>, Error> {
        let convert = |basis: &[Polynomial<K>], options| {
            with_quotient(basis, from, options, |quotient| self.basis_of(quotient, Certainty::Proved, to, options))
        };
        let sorted: Vec<_> = self.polynomials.iter().map(|polynomial| polynomial.sorted(from)).collect();
        let convert_any =
            |options: Options<'_>| match convert(&sorted, Options { is_checked: options.is_checked, ..self.options }) {
                Err(Error::NotReduced) => convert(
                    &reduce_basis(sorted.clone(), from, options.is_checked)?,
                    Options { is_checked: options.is_checked, ..self.options },
                ),
                result => result,
            };
        match self.lessons {
            // Rounding could hide a fault, so exact input is checked modulo ℓ.
            Some(lessons) if self.options.is_checked => {
                lessons.basis().and_then(|_| convert_any(self.options.without_check()))
            }
            _ => match convert_any(self.options) {
                Err(Error::NotGroebnerBasis | Error::PositiveDimension)
                    if sorted.iter().any(|polynomial| !polynomial.coefficients()[0].is_nonzero()) =>
                {
                    Err(Undecided::LeadingCoefficient.into())
                }
                Err(Error::PositiveDimension) if self.options.is_checked => Err(self.why_no_staircase(&sorted, from)),
                result => result,
            },
        }
    }

    /// Leading monomials that leave infinitely many others prove positive dimension only for a Gröbner basis.
    fn why_no_staircase(&self, sorted: &[Polynomial<K>], from: Order<'_>) -> Error {
        let leaders = || sorted.iter().map(Polynomial::leader);
        let are_coprime =
            (0..self.variables).all(|variable| leaders().filter(|leader| leader[variable] > 0).count() <= 1);
        if are_coprime {
            return Error::PositiveDimension;
        }
        match self.basis_as_scaled(from) {
            Ok(_) => Error::NotGroebnerBasis,
            Err(error) => error,
        }
    }

    /// A named method starts from the grevlex basis, unless that one's staircase would have to be assumed.
    fn basis_as_scaled(&self, order: Order<'_>) -> Result<Computed<K>, Error> {
        if order == Order::Grevlex
            && let Some(computed) = self.replayed_grevlex_basis()?
        {
            return Ok(computed);
        }
        let options = self.options;
        let mut computed = None;
        self.with_algebra(&mut |quotient, certainty| {
            let mut direct = |order, method| self.basis_of(quotient, certainty, order, options.with_method(method));
            if options.plain_method() == Method::Auto || order == Order::Grevlex {
                return direct(order, Method::Auto).map(|basis| computed = Some(basis));
            }
            let (grevlex, report) = direct(Order::Grevlex, Method::Auto)?;
            computed = Some(match report.certainty {
                // The result would rest on a staircase other than its own.
                Certainty::Assumed => direct(order, options.plain_method()),
                certainty => with_quotient(&grevlex, Order::Grevlex, options.without_check(), |quotient| {
                    self.basis_of(quotient, certainty, order, options)
                }),
            }?);
            Ok(())
        })?;
        computed.ok_or(Undecided::Staircase.into())
    }

    /// The reduced form of polynomials that are known to be a Gröbner basis.
    #[cfg(feature = "working-rings")]
    pub(crate) fn reduced(&self, order: Order<'_>) -> Result<Computed<K>, Error> {
        let mut basis =
            reduce_basis(self.polynomials.iter().map(|polynomial| polynomial.sorted(order)).collect(), order, false)?;
        let degree = crate::fglm::degree(&basis.iter().map(Polynomial::view).collect::<Vec<_>>())?;
        let least_valuation = basis.iter().flat_map(Polynomial::coefficients).map(K::floor).fold(0, i32::min);
        let mut report = Report::new(Method::General, self.variables, degree, least_valuation, K::capacity() as i32);
        self.finish(&mut basis, &mut report, order).map(|()| (basis, report))
    }

    pub(crate) fn matrix_f5(&self) -> Result<Computed<K>, Error> {
        self.basis_of(&mut f5::run(self)?.quotient(), Certainty::Proved, Order::Grevlex, self.options)
    }

    fn basis_of(
        &self,
        quotient: &mut Quotient<'_, K>,
        certainty: Certainty,
        to: Order<'_>,
        options: Options<'_>,
    ) -> Result<Computed<K>, Error> {
        let mut guide = |monomial: &[u32]| {
            let supports = self.lessons.map(|lessons| lessons.supports(to)).transpose()?;
            Ok(supports.map(|supports| !supports.iter().any(|support| divides(support.leader(), monomial))))
        };
        let (mut polynomials, mut report) = convert(quotient, to, options, &mut guide)?;
        if report.certainty == Certainty::Assumed && self.polynomials.iter().any(has_hidden_term) {
            match self.check_members(&polynomials, to) {
                Err(Error::TooLarge(_)) => {}
                checked => checked?,
            }
        }
        report.certainty = report.certainty.min(certainty);
        self.finish(&mut polynomials, &mut report, to).map(|()| (polynomials, report))
    }

    fn finish(&self, polynomials: &mut [Polynomial<K>], report: &mut Report, to: Order<'_>) -> Result<(), Error> {
        let has_blank = |basis: &[Polynomial<K>]| !basis.iter().flat_map(Polynomial::coefficients).all(K::is_nonzero);
        if let Some(lessons) = self.lessons.filter(|_| has_blank(polynomials))
            && drop_zero_terms(polynomials, lessons.supports(to)?, to)
        {
            report.certainty = report.certainty.min(Certainty::Modular);
        }
        report.measure(self.polynomials, polynomials);
        let tails = || polynomials.iter().flat_map(|polynomial| &polynomial.coefficients()[1..]);
        if tails().next().is_some() && tails().all(|ball| !ball.is_nonzero() && ball.floor() <= 0) {
            return Err(Undecided::Digits.into());
        }
        Ok(())
    }

    pub(crate) fn on_complete_quotient<T>(
        &self,
        work: impl Fn(&Quotient<'_, K>, Certainty) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut result = None;
        self.with_algebra(&mut |quotient, certainty| {
            self.check_memory(quotient.degree)?;
            quotient.complete(self.options.monitor)?;
            work(quotient, certainty).map(|done| result = Some(done))
        })?;
        result.ok_or(Undecided::Staircase.into())
    }

    /// Whether Matrix-F5 is worth a try.
    fn may_be_regular(&self) -> Result<bool, Error> {
        let Some(lessons) = self.lessons else { return Ok(true) };
        match lessons.is_regular() {
            Some(is_regular) => Ok(is_regular),
            None => Ok(self.polynomials.len() == self.variables && !lessons.has_plain_zero_at_infinity()?),
        }
    }

    /// Lends the quotient by the polynomials to `work`.
    pub(crate) fn with_algebra(&self, work: OnQuotient<'_, K>) -> Result<(), Error> {
        let options = self.options;
        if self.may_be_regular()? {
            match f5::run(self) {
                Ok(mut algebra) => return work(&mut algebra.quotient(), Certainty::Proved),
                Err(Error::NotSquareSystem | Error::NotRegular { .. } | Error::TooLarge(Limit::IdealDegree)) => {}
                // The Bézout bound may be far above δ.
                Err(Error::OverBudget { .. }) => {}
                Err(error @ Error::Precision(_)) => {
                    let lessons = self.lessons.ok_or(error)?;
                    // Where Matrix-F5 applies, F4 would lose more digits than it did.
                    if lessons.basis().map(|_| lessons.is_regular())? == Some(true) && !self.is_last {
                        return Err(error);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        if let Some(lessons) = self.lessons {
            let learned = lessons.basis()?;
            self.check_memory(learned.degree)?;
            let basis = self.replay(lessons, learned)?.basis;
            return with_quotient(&basis, Order::Grevlex, options.without_check(), |quotient| {
                work(quotient, Certainty::Modular)
            });
        }
        let (basis, certainty) =
            deciding::basis(self.polynomials, self.variables, Order::Grevlex, Goal::Complete, options)?;
        self.check_members(&basis, Order::Grevlex)?;
        let is_proved = certainty == Certainty::Proved;
        match with_quotient(&basis, Order::Grevlex, Options { is_checked: !is_proved, ..options }, |quotient| {
            work(quotient, certainty)
        }) {
            Err(Error::PositiveDimension | Error::NotGroebnerBasis) if !is_proved => Err(Undecided::Staircase.into()),
            result => result,
        }
    }

    /// A zero that was wrongly taken tends to leave a generator with a remainder.
    fn check_members(&self, basis: &[Polynomial<K>], order: Order<'_>) -> Result<(), Error> {
        let mut division = Division::new(order, self.options.monitor);
        for generator in self.polynomials {
            if division.remainder(generator, basis)?.coefficients().iter().any(K::is_nonzero) {
                return Err(Undecided::Staircase.into());
            }
        }
        Ok(())
    }

    pub(crate) fn check_memory(&self, degree: usize) -> Result<(), Error> {
        self.options.check_quotient_memory(self.variables, degree, size_of::<K::Ring>())
    }
}

/// Leaves out the inexact zeros that are zero modulo ℓ, and says whether there were any.
fn drop_zero_terms<K: CdvrElement>(basis: &mut [Polynomial<K>], supports: &[Polynomial<()>], order: Order<'_>) -> bool {
    let mut has_dropped = false;
    for (polynomial, support) in basis.iter_mut().zip(supports) {
        let (mut kept, mut listed) = (Polynomial::zero(polynomial.variables()), support.monomials().peekable());
        for (monomial, coefficient) in polynomial.terms() {
            while listed.next_if(|other| order.compare(other, monomial).is_gt()).is_some() {}
            if coefficient.is_nonzero() || listed.peek() == Some(&monomial) {
                kept.push(monomial, coefficient);
            } else {
                has_dropped = true;
            }
        }
        *polynomial = kept;
    }
    has_dropped
}
