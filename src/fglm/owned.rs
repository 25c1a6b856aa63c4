//! The changes of ordering, on memory from the allocator.

use alloc::vec::Vec;

use super::quotient::Quotient;
use super::sharpen::sharpen;
use super::{Guide, check, choose, degree, is_reducible, method_workspace, run};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::fglm::report::Report;
use crate::linalg::rows;
use crate::linalg::workspace::Arena;
use crate::options::{Method, Options};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase::Staircase;

/// Lends the quotient by a reduced basis to `work`.
pub(crate) fn with_quotient<K: CdvrElement, T>(
    basis: &[Polynomial<K>],
    order: Order<'_>,
    options: Options<'_>,
    work: impl FnOnce(&mut Quotient<'_, K>) -> Result<T, Error>,
) -> Result<T, Error> {
    let basis: Vec<_> = basis.iter().map(Polynomial::view).collect();
    let (degree, variables) = (degree(&basis)?, basis[0].variables());

    let mut words = alloc::vec![0; Staircase::words(variables, degree)];
    let staircase = Staircase::new(variables, degree, order, &is_reducible(&basis), &mut words);
    options.check_memory(staircase.border_length() + degree, degree, size_of::<K::Ring>() + 4)?;
    let mut arena = Arena::new(rows::storage(staircase.border_length(), degree).and(check::workspace(degree)))?;
    let mut workspace = arena.workspace();
    let mut quotient = Quotient::read(&basis, order, staircase, &mut workspace)?;
    if options.is_checked {
        check::commutation(&mut quotient, options.monitor, workspace)?;
    }
    work(&mut quotient)
}

/// The reduced basis for an order.
pub(crate) fn convert<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    options: Options<'_>,
    guide: Guide<'_>,
) -> Result<(Vec<Polynomial<K>>, Report), Error> {
    let is_sparse = super::shape::structured::is_promising(quotient);
    let mut collect = |method| collect(quotient, to, method, options, guide);
    let (mut polynomials, mut report) = choose(options.plain_method(), to, is_sparse, &mut collect)?;
    // The theorem that bounds Krylov's loss says when it is bound to do better.
    let promise = report
        .a_priori_precision()
        .filter(|_| (options.plain_method(), report.method) == (Method::Auto, Method::Hessenberg));
    if promise.is_some_and(|promise| promise > report.precision.into()) {
        match collect(Method::Krylov) {
            Ok(better) if better.1.precision > report.precision => return Ok(better),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            _ => {}
        }
    }
    if report.method == Method::General
        && report.certainty == Certainty::Assumed
        && options.plain_method() != Method::Auto
    {
        // A named method keeps its own coefficients.
        sharpen(&mut polynomials.clone(), quotient, to, options.monitor)?;
    }
    let is_in_doubt = report.precision < report.start_precision || report.certainty == Certainty::Assumed;
    if (options.plain_method(), report.method) == (Method::Auto, Method::General) && is_in_doubt {
        sharpen(&mut polynomials, quotient, to, options.monitor)?;
        let tails = polynomials.iter().flat_map(|polynomial| &polynomial.coefficients()[1..]);
        report.precision = tails.map(K::ceiling).fold(EXACT, i32::min);
    }
    Ok((polynomials, report))
}

fn collect<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    method: Method,
    options: Options<'_>,
    guide: Guide<'_>,
) -> Result<(Vec<Polynomial<K>>, Report), Error> {
    let mut arena = Arena::new(method_workspace::<K>(method, quotient.variables, quotient.degree))?;
    let mut polynomials = Vec::with_capacity(quotient.variables);
    let mut current = Polynomial::with_capacity(quotient.variables, quotient.degree + 1);
    let report = run(quotient, to, method, options, guide, arena.workspace(), &mut |index, monomial, coefficient| {
        if index > polynomials.len() {
            polynomials.push(current.clone());
            current.clear();
        }
        current.push(monomial, coefficient);
    })?;
    polynomials.push(current);
    Ok((polynomials, report))
}
