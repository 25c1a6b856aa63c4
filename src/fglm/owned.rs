//! The changes of ordering, on memory from the allocator.

use alloc::vec::Vec;

use super::quotient::Quotient;
use super::sharpen::sharpen;
use super::{Algorithm, Guide, check, choose, degree, is_reducible, run, unless_undecided};
use crate::certainty::Certainty;
use crate::element::entry::significant_digits;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Undecided};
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

/// The report for a reduced basis that is for the wanted order already, and leaves `degree` monomials.
pub(crate) fn report_of_no_change<K: CdvrElement>(basis: &[Polynomial<K>], order: Order<'_>, degree: usize) -> Report {
    let variables = basis[0].variables();
    let views: Vec<_> = basis.iter().map(Polynomial::view).collect();
    let mut words = alloc::vec![0; Staircase::words(variables, degree)];
    let staircase = Staircase::new(variables, degree, order, &is_reducible(&views), &mut words);
    let least_valuation = tails(basis).map(K::floor).fold(0, i32::min);
    let precision = tails(basis).map(K::ceiling).fold(K::capacity() as i32, i32::min);
    Report {
        condition_number: Some(0),
        is_semi_stable: staircase.is_semi_stable(),
        ..Report::new(Method::General, variables, degree, least_valuation, precision)
    }
}

type Converted<K> = (Vec<Polynomial<K>>, Report);

/// The reduced basis for an order.
pub(crate) fn convert<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    options: Options<'_>,
    guide: Guide<'_>,
) -> Result<Converted<K>, Error> {
    let method = options.plain_method();
    let is_sparse = super::shape::structured::is_promising(quotient);
    let chosen = choose(method, to, is_sparse, |algorithm| match algorithm {
        Algorithm::General => by_general(quotient, to, options, guide),
        _ => collect(quotient, to, algorithm, options, guide),
    })?;
    let Some((polynomials, report)) = chosen else { return out_of_shape(quotient, options, guide) };

    // The theorem that bounds Krylov's loss says when it is bound to do better.
    let falls_short = report.a_priori_precision().is_some_and(|promise| promise > report.precision.into());
    if method == Method::Auto && report.method == Method::Hessenberg && falls_short {
        match collect(quotient, to, Algorithm::Krylov, options, guide) {
            Ok(better) if better.1.precision > report.precision => return Ok(better),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            _ => {}
        }
    }
    Ok((polynomials, report))
}

fn by_general<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    options: Options<'_>,
    guide: Guide<'_>,
) -> Result<Converted<K>, Error> {
    let (mut polynomials, mut report) = collect(quotient, to, Algorithm::General, options, guide)?;
    if options.plain_method() == Method::Auto && report.is_in_doubt() {
        sharpen(&mut polynomials, quotient, to, options.monitor)?;
        report.precision = tails(&polynomials).map(K::ceiling).fold(EXACT, i32::min);
    } else if report.certainty == Certainty::Assumed {
        // A named method keeps its own coefficients, and is only tested.
        sharpen(&mut polynomials.clone(), quotient, to, options.monitor)?;
    }
    Ok((polynomials, report))
}

fn tails<K: CdvrElement>(polynomials: &[Polynomial<K>]) -> impl Iterator<Item = &K> {
    polynomials.iter().flat_map(|polynomial| &polynomial.coefficients()[1..])
}

/// The lex basis by blocks. If those lose digits, each coefficient is the better of theirs and the general algorithm's.
fn out_of_shape<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    options: Options<'_>,
    guide: Guide<'_>,
) -> Result<Converted<K>, Error> {
    let (mut polynomials, mut report) =
        match unless_undecided(collect(quotient, Order::Lex, Algorithm::Blocks, options, guide))? {
            Some(blocks) if !blocks.1.is_in_doubt() => return Ok(blocks),
            Some(blocks) => blocks,
            None => return by_general(quotient, Order::Lex, options, guide),
        };
    let Some((others, general)) = unless_undecided(by_general(quotient, Order::Lex, options, guide))? else {
        // The paper's bound holds only for its own algorithm.
        report.condition_number = None;
        return Ok((polynomials, report));
    };
    if !polynomials.iter().map(Polynomial::leader).eq(others.iter().map(Polynomial::leader)) {
        // One has assumed a dependence that the other has disproved.
        let is_further = |(own, other): (&Polynomial<K>, &Polynomial<K>)| {
            (own.leader() != other.leader()).then(|| own.leader() > other.leader())
        };
        report.condition_number = None;
        let has_more_pivots = polynomials.iter().zip(&others).find_map(is_further) == Some(true);
        return Ok(if has_more_pivots { (polynomials, report) } else { (others, general) });
    }

    for (polynomial, other) in polynomials.iter_mut().zip(&others) {
        *polynomial = sharper(polynomial, other).ok_or(Undecided::Staircase)?;
    }
    let precision = tails(&polynomials).map(K::ceiling).fold(EXACT, i32::min);
    let input_digits = quotient.digits().max(0) as u32;
    let digits_lost = input_digits - tails(&polynomials).map(significant_digits).fold(input_digits, u32::min);
    let certainty = report.certainty.max(general.certainty);
    let better = if report.precision > general.precision { report } else { general };
    Ok((
        polynomials,
        Report { precision, digits_lost, certainty, condition_number: general.condition_number, ..better },
    ))
}

/// The more precise of each two coefficients of one polynomial, whose terms are by lex. `None` if two contradict each other.
fn sharper<K: CdvrElement>(first: &Polynomial<K>, second: &Polynomial<K>) -> Option<Polynomial<K>> {
    let mut sharper = Polynomial::with_capacity(first.leader().len(), first.coefficients().len());
    let mut others = second.terms().peekable();
    for (monomial, coefficient) in first.terms() {
        while others.next_if(|other| other.0 > monomial).is_some() {}
        let other = others.next_if(|other| other.0 == monomial).map_or(K::ZERO, |other| other.1);
        if (coefficient - other).is_nonzero() {
            return None;
        }
        if !other.is_exact_zero() {
            sharper.push(monomial, core::cmp::max_by_key(coefficient, other, K::ceiling));
        }
    }
    Some(sharper)
}

fn collect<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    to: Order<'_>,
    algorithm: Algorithm,
    options: Options<'_>,
    guide: Guide<'_>,
) -> Result<Converted<K>, Error> {
    let mut arena = Arena::new(algorithm.workspace::<K>(quotient.variables, quotient.degree))?;
    let mut polynomials = Vec::with_capacity(quotient.variables);
    let mut current = Polynomial::with_capacity(quotient.variables, quotient.degree + 1);
    let report =
        run(quotient, to, algorithm, options, guide, arena.workspace(), &mut |index, monomial, coefficient| {
            if index > polynomials.len() {
                polynomials.push(current.clone());
                current.clear();
            }
            current.push(monomial, coefficient);
        })?;
    polynomials.push(current);
    Ok((polynomials, report))
}
