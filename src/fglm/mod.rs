//! The change of ordering with no allocator.
//!
//! [`System::change_ordering`](crate::System::change_ordering) is the owning form.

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
    // Each monomial of the staircase but 1 is a product that is not on the border.
    let border = variables.saturating_sub(1).saturating_mul(degree).saturating_add(1);
    let quotient = WorkspaceSize::lines(1, 0, Staircase::words(variables, degree)).and(rows::storage(border, degree));
    quotient.and(check::workspace(degree).or(method_workspace::<K>(Method::Auto, variables, degree)))
}

const fn method_workspace<K: CdvrElement>(method: Method, variables: usize, degree: usize) -> WorkspaceSize {
    let general = general::workspace::<K>(variables, degree);
    let (krylov, hessenberg) =
        (shape::krylov::workspace::<K>(variables, degree), shape::hessenberg::workspace(variables, degree));
    match method {
        Method::General => general,
        Method::Krylov => krylov,
        Method::Hessenberg => hessenberg,
        Method::Structured => shape::structured::workspace(variables, degree),
        Method::Auto | Method::Sharpest => general.or(krylov).or(hessenberg),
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
/// differ in their number of variables, [`Error::InvalidOrder`] for a tropical order, and those of the owning form.
pub fn change_ordering<K: CdvrElement>(
    basis: &[PolynomialRef<'_, K>],
    from: Order<'_>,
    to: Order<'_>,
    options: Options<'_>,
    workspace: &mut Workspace<'_, K>,
    mut sink: impl FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    let degree = degree(basis)?;
    let (variables, mut workspace) = (basis[0].variables(), workspace.reborrow());
    from.check(variables).and(to.check(variables))?;
    if from.is_tropical() || to.is_tropical() {
        return Err(Error::InvalidOrder);
    }
    let staircase = Staircase::new(
        variables,
        degree,
        from,
        &is_reducible(basis),
        workspace.words(Staircase::words(variables, degree))?,
    );
    let mut quotient = Quotient::read(basis, from, staircase, &mut workspace)?;
    if options.is_checked {
        check::commutation(&mut quotient, options.monitor, workspace.reborrow())?;
    }
    choose(options.plain_method(), to, shape::structured::is_promising(&quotient), |method| {
        run(&mut quotient, to, method, options, &mut |_| Ok(None), workspace.reborrow(), &mut sink)
    })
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
    if basis.iter().any(|polynomial| polynomial.terms().len() == 0) {
        return Err(Error::NotReduced);
    }
    staircase::count(variables, &is_reducible(basis))
}

fn is_reducible<K: CdvrElement>(basis: &[PolynomialRef<'_, K>]) -> impl Fn(&[u32]) -> bool {
    move |monomial| basis.iter().any(|polynomial| divides(polynomial.leader(), monomial))
}

/// Runs the method asked for. The shape methods write nothing before they fail.
fn choose<T>(
    method: Method,
    to: Order<'_>,
    is_sparse: bool,
    mut run: impl FnMut(Method) -> Result<T, Error>,
) -> Result<T, Error> {
    if to == Order::Lex && (method == Method::Structured || method == Method::Auto && is_sparse) {
        match run(Method::Structured) {
            Err(Error::NotShapePosition) => {}
            result => return result,
        }
    }
    match (method, to) {
        (Method::Auto, Order::Lex) => match run(Method::Hessenberg) {
            Err(Error::NotShapePosition | Error::Precision(_)) => run(Method::General),
            result => result,
        },
        (Method::Auto | Method::General, _) => run(Method::General),
        (Method::Structured, Order::Lex) => run(Method::Hessenberg),
        (_, Order::Lex) => run(method),
        _ => Err(Error::NotShapePosition),
    }
}

fn run<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    method: Method,
    options: Options<'_>,
    guide: Guide<'_>,
    workspace: Workspace<'_, K>,
    sink: &mut dyn FnMut(usize, &[u32], K),
) -> Result<Report, Error> {
    let mut output =
        Output { sink, polynomials: 0, digits: quotient.digits().max(0) as u32, report: quotient.report(method) };
    if method == Method::General || !quotient.is_semi_stable() {
        quotient.complete(options.monitor)?;
    }
    match method {
        _ if quotient.degree == 0 => output.start(&core::iter::repeat_n(0, quotient.variables).collect::<Scratch>()),
        Method::Krylov => shape::krylov::run(quotient, options.monitor, workspace, &mut output)?,
        Method::Hessenberg => shape::hessenberg::run(quotient, options.monitor, workspace, &mut output)?,
        Method::Structured => {
            shape::structured::run(quotient, options.plain_method() == method, options.monitor, workspace, &mut output)?
        }
        Method::General | Method::Auto | Method::Sharpest => {
            general::run(quotient, to, guide, options.monitor, workspace, &mut output)?
        }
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
