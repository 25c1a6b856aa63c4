//! The change of ordering with no allocator.
//!
//! [`System::change_ordering`](crate::System::change_ordering) is the owning form.

mod blocks;
mod chains;
mod check;
mod components;
mod general;
#[cfg(feature = "alloc")]
pub(crate) mod owned;
pub(crate) mod quotient;
pub(crate) mod report;
mod shape;
#[cfg(feature = "alloc")]
mod sharpen;

use crate::element::entry::significant_digits;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::fglm::report::Report;
use crate::linalg::{Workspace, WorkspaceSize, rows};
use crate::options::{Method, Options};
use crate::poly::PolynomialRef;
use crate::poly::monomial::{Scratch, divides};
use crate::poly::order::Order;
use crate::poly::staircase::{self, Staircase};
pub(crate) use general::Guide;
use quotient::Quotient;

/// The workspace that [`change_ordering`] needs for any ideal of up to that degree, by any method.
pub const fn workspace<K: CdvrElement>(variables: usize, degree: usize) -> WorkspaceSize {
    let mut work = WorkspaceSize::lines(0, 0, 0);
    let mut index = 0;
    while index < Algorithm::ALL.len() {
        work = work.or(Algorithm::ALL[index].workspace::<K>(variables, degree));
        index += 1;
    }
    quotient_workspace(variables, degree, work)
}

/// The workspace of [`with_quotient_in`], for work that needs so much.
pub(crate) const fn quotient_workspace(variables: usize, degree: usize, work: WorkspaceSize) -> WorkspaceSize {
    // Each monomial of the staircase but 1 is a product that is not on the border.
    let border = variables.saturating_sub(1).saturating_mul(degree).saturating_add(1);
    let quotient = WorkspaceSize::lines(1, 0, Staircase::words(variables, degree)).and(rows::storage(border, degree));
    quotient.and(check::workspace(degree).or(work))
}

pub(crate) use shape::hessenberg::workspace as hessenberg_workspace;

/// What a [`Method`] may come to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Algorithm {
    General,
    Krylov,
    Hessenberg,
    Structured,
    /// The Hessenberg form out of shape position.
    Blocks,
}

impl Algorithm {
    const ALL: [Self; 5] = [Self::General, Self::Krylov, Self::Hessenberg, Self::Structured, Self::Blocks];

    const fn workspace<K: CdvrElement>(self, variables: usize, degree: usize) -> WorkspaceSize {
        match self {
            Self::General => general::workspace::<K>(variables, degree),
            Self::Krylov => shape::krylov::workspace::<K>(variables, degree),
            Self::Hessenberg => shape::hessenberg::workspace(variables, degree),
            Self::Structured => shape::structured::workspace(variables, degree),
            Self::Blocks => blocks::workspace::<K>(variables, degree),
        }
    }

    fn method(self) -> Method {
        match self {
            Self::General => Method::General,
            Self::Krylov => Method::Krylov,
            Self::Hessenberg | Self::Blocks => Method::Hessenberg,
            Self::Structured => Method::Structured,
        }
    }
}

/// Turns a reduced Gröbner basis of a zero-dimensional ideal into the one for another order.
///
/// Each polynomial must have its leading term first. `sink` receives the terms of the result: the
/// index of a polynomial, the exponents, the coefficient. The polynomials come monic and by
/// increasing leading monomials, and their terms decrease. After an error, discard what came.
///
/// ```
/// use cdvr::linalg::{Workspace, WorkspaceSize};
/// use cdvr::prelude::*;
/// use cdvr::{PolynomialRef, fglm};
///
/// type K = Qp<P7, U20>;
/// const SIZE: WorkspaceSize = fglm::workspace::<K>(2, 4);
/// let (mut elements, mut words) = ([Zp::ZERO; SIZE.elements()], [0; SIZE.words()]);
/// let mut workspace = Workspace::new(&mut elements, &mut words);
///
/// // x² − 2y and y² − x
/// let coefficients = [[1, -2], [1, -1]].map(|terms| terms.map(K::from));
/// let basis = [
///     PolynomialRef::new(2, &[2, 0, 0, 1], &coefficients[0])?,
///     PolynomialRef::new(2, &[0, 2, 1, 0], &coefficients[1])?,
/// ];
/// let mut eliminant = [K::ZERO; 5];
/// let sink = |index: usize, monomial: &[u32], coefficient: K| {
///     if index == 0 {
///         eliminant[monomial[1] as usize] = coefficient;
///     }
/// };
/// fglm::change_ordering(&basis, Order::Grevlex, Order::Lex, Options::new(), &mut workspace, sink)?;
/// assert_eq!(eliminant, [0, -2, 0, 0, 1].map(K::from));
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotReduced`], [`Error::WorkspaceTooSmall`], [`Error::ShapeMismatch`] if the polynomials
/// differ in their number of variables, [`Error::InvalidOrder`] for a tropical order, [`Error::MethodNotOffered`] for
/// [`Method::Sharpest`], and those of the owning form.
pub fn change_ordering<K: CdvrElement>(
    basis: &[PolynomialRef<'_, K>],
    from: Order<'_>,
    to: Order<'_>,
    options: Options<'_>,
    workspace: &mut Workspace<'_, K>,
    mut sink: impl FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    if options.method == Method::Sharpest {
        return Err(Error::MethodNotOffered);
    }
    check_target(basis, to)?;
    with_quotient_in(basis, from, options, workspace.reborrow(), |quotient, mut workspace| {
        let is_sparse = shape::structured::is_promising(quotient);
        let mut write = |algorithm, sink: &mut dyn FnMut(usize, &[u32], K)| {
            run(quotient, to, algorithm, options, &mut |_| Ok(None), workspace.reborrow(), sink)
        };
        if let Some(report) = choose(options.method, to, is_sparse, |algorithm| write(algorithm, &mut sink))? {
            return Ok(report);
        }
        // There is no room for two results, so the better algorithm runs a second time.
        let mut rehearse = |algorithm| unless_undecided(write(algorithm, &mut |_, _, _| {}));
        let merit = |report: Report| (report.certainty, report.precision);
        let best = match rehearse(Algorithm::Blocks)? {
            Some(blocks) if !blocks.is_in_doubt() => Algorithm::Blocks,
            Some(blocks) if rehearse(Algorithm::General)?.map(merit) < Some(merit(blocks)) => Algorithm::Blocks,
            _ => Algorithm::General,
        };
        write(best, &mut sink)
    })
}

/// [`change_ordering`] by [`Method::General`], whatever the options say. It compiles no other method.
///
/// # Errors
/// As [`change_ordering`].
pub fn by_general<K: CdvrElement>(
    basis: &[PolynomialRef<'_, K>],
    from: Order<'_>,
    to: Order<'_>,
    options: Options<'_>,
    workspace: &mut Workspace<'_, K>,
    mut sink: impl FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    check_target(basis, to)?;
    with_quotient_in(basis, from, options, workspace.reborrow(), |quotient, workspace| {
        with_output(quotient, Method::General, options, &mut sink, |quotient, output| {
            general::run(quotient, to, &mut |_| Ok(None), options.monitor, workspace, output)
        })
    })
}

/// [`change_ordering`] to lex by [`Method::Krylov`], whatever the options say. It compiles no other method.
///
/// # Errors
/// As [`change_ordering`].
pub fn by_krylov<K: CdvrElement>(
    basis: &[PolynomialRef<'_, K>],
    from: Order<'_>,
    options: Options<'_>,
    workspace: &mut Workspace<'_, K>,
    mut sink: impl FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    with_quotient_in(basis, from, options, workspace.reborrow(), |quotient, workspace| {
        with_output(quotient, Method::Krylov, options, &mut sink, |quotient, output| {
            shape::krylov::run(quotient, options.monitor, workspace, output)
        })
    })
}

/// [`change_ordering`] to lex by [`Method::Hessenberg`], whatever the options say. It compiles no other method.
///
/// # Errors
/// As [`change_ordering`].
pub fn by_hessenberg<K: CdvrElement>(
    basis: &[PolynomialRef<'_, K>],
    from: Order<'_>,
    options: Options<'_>,
    workspace: &mut Workspace<'_, K>,
    mut sink: impl FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    with_quotient_in(basis, from, options, workspace.reborrow(), |quotient, workspace| {
        with_output(quotient, Method::Hessenberg, options, &mut sink, |quotient, output| {
            shape::hessenberg::run(quotient, options.monitor, workspace, output)
        })
    })
}

fn check_target<K: CdvrElement>(basis: &[PolynomialRef<'_, K>], order: Order<'_>) -> Result<(), Error> {
    order.check(basis.first().ok_or(Error::PositiveDimension)?.variables())?;
    if order.is_tropical() { Err(Error::InvalidOrder) } else { Ok(()) }
}

/// Lends `work` the quotient by a reduced basis, and the rest of the workspace.
pub(crate) fn with_quotient_in<K: CdvrElement, T>(
    basis: &[PolynomialRef<'_, K>],
    order: Order<'_>,
    options: Options<'_>,
    mut workspace: Workspace<'_, K>,
    work: impl FnOnce(&mut Quotient<'_, K>, Workspace<'_, K>) -> Result<T, Error>,
) -> Result<T, Error> {
    let degree = degree(basis)?;
    check_target(basis, order)?;
    let variables = basis[0].variables();
    let mut workspace = workspace.reborrow();
    let words = workspace.words(Staircase::words(variables, degree))?;
    let staircase = Staircase::new(variables, degree, order, &is_reducible(basis), words);
    let mut quotient = Quotient::read(basis, order, staircase, &mut workspace)?;
    if options.is_checked {
        check::commutation(&mut quotient, options.monitor, workspace.reborrow())?;
    }
    work(&mut quotient, workspace)
}

/// The degree δ of the ideal of a Gröbner basis whose polynomials have their leading terms first.
///
/// # Errors
/// [`Error::PositiveDimension`], [`Error::TooLarge`], [`Error::NotReduced`] for a polynomial with no
/// term, and [`Error::ShapeMismatch`] if they differ in their number of variables.
pub fn degree<K: CdvrElement>(basis: &[PolynomialRef<'_, K>]) -> Result<usize, Error> {
    let variables = basis.first().ok_or(Error::PositiveDimension)?.variables();
    if basis.iter().any(|polynomial| polynomial.variables() != variables) {
        return Err(Error::ShapeMismatch);
    }
    if basis.iter().any(|polynomial| polynomial.nonzero_terms().next().is_none()) {
        return Err(Error::NotReduced);
    }
    staircase::count(variables, &is_reducible(basis))
}

fn is_reducible<K: CdvrElement>(basis: &[PolynomialRef<'_, K>]) -> impl Fn(&[u32]) -> bool {
    move |monomial| basis.iter().any(|polynomial| divides(polynomial.leader(), monomial))
}

/// Runs the method asked for. The shape methods write nothing before they fail.
///
/// `None` if the method is left open, and the lex basis is not found in shape position.
fn choose<T>(
    method: Method,
    to: Order<'_>,
    is_sparse: bool,
    mut run: impl FnMut(Algorithm) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    if to == Order::Lex && (method == Method::Structured || method == Method::Auto && is_sparse) {
        match run(Algorithm::Structured) {
            Err(Error::NotShapePosition) => {}
            result => return result.map(Some),
        }
    }
    let algorithm = match (method, to) {
        (Method::Auto, Order::Lex) => return unless_undecided(run(Algorithm::Hessenberg)),
        (Method::Auto | Method::General, _) => Algorithm::General,
        (Method::Krylov, Order::Lex) => Algorithm::Krylov,
        (_, Order::Lex) => Algorithm::Hessenberg,
        _ => return Err(Error::NotShapePosition),
    };
    run(algorithm).map(Some)
}

/// `None` for an error that another algorithm need not have.
fn unless_undecided<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::NotShapePosition | Error::Precision(_)) => Ok(None),
        result => result.map(Some),
    }
}

fn run<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    algorithm: Algorithm,
    options: Options<'_>,
    guide: Guide<'_>,
    workspace: Workspace<'_, K>,
    sink: &mut dyn FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    let monitor = options.monitor;
    with_output(quotient, algorithm.method(), options, sink, |quotient, output| match algorithm {
        Algorithm::General => general::run(quotient, to, guide, monitor, workspace, output),
        Algorithm::Krylov => shape::krylov::run(quotient, monitor, workspace, output),
        Algorithm::Hessenberg => shape::hessenberg::run(quotient, monitor, workspace, output),
        Algorithm::Blocks => blocks::run(quotient, guide, monitor, workspace, output),
        Algorithm::Structured => {
            let is_asked_for = options.plain_method() == Method::Structured;
            shape::structured::run(quotient, is_asked_for, monitor, workspace, output)
        }
    })
}

/// Gives a method the matrices that it needs, and an output.
fn with_output<'w, K: CdvrElement>(
    quotient: &mut Quotient<'w, K>,
    method: Method,
    options: Options<'_>,
    sink: &mut dyn FnMut(usize, &[u32], K),
    work: impl FnOnce(&mut Quotient<'w, K>, &mut Output<'_, K>) -> Result<(), Error>,
) -> Result<Report, Error> {
    let report = quotient.report(method);
    let mut output = Output { sink, polynomials: 0, digits: quotient.digits().max(0) as u32, report };
    // The general algorithm asks for the border when it first needs it.
    if method != Method::General && !quotient.is_semi_stable() {
        quotient.complete(options.monitor)?;
    }
    if quotient.degree == 0 {
        output.start(&core::iter::repeat_n(0, quotient.variables).collect::<Scratch>());
    } else {
        work(quotient, &mut output)?;
    }
    Ok(output.report)
}

/// Where a method writes its polynomials and what it has found out.
struct Output<'a, K> {
    sink: &'a mut dyn FnMut(usize, &[u32], K),
    polynomials: usize,
    /// The significant digits of the input.
    digits: u32,
    report: Report,
}

impl<K: CdvrElement> Output<'_, K> {
    fn start(&mut self, leader: &[u32]) {
        (self.sink)(self.polynomials, leader, K::one());
        self.polynomials += 1;
    }

    fn term(&mut self, monomial: &[u32], coefficient: K) {
        if coefficient.ceiling() < EXACT {
            self.report.precision = self.report.precision.min(coefficient.ceiling());
            let lost = self.digits.saturating_sub(significant_digits(&coefficient));
            self.report.digits_lost = self.report.digits_lost.max(lost);
            (self.sink)(self.polynomials - 1, monomial, coefficient);
        }
    }
}
