//! The lex basis of any ideal, from a Hessenberg form of the last variable's matrix that falls into blocks.
//!
//! The lex staircase is a list of chains m, m·z, m·z², …, for the last variable z, and each chain makes one block. Vector k
//! of the form's basis is Q_k / s_k, for a number s_k and a monic polynomial Q_k in the first k + 1 monomials of the staircase.
//! The basis stays unimodular, so a large solution does not drown the others, as it does among the powers of z.
//!
//! Let the next monomial be m·z^j, and c the coordinates of z·Q_k / s_k. Then z·Q_k − s_k·Σ c_i·Q_i / s_i, over i ≤ k, is
//! monic with that leading monomial, and has no coordinate up to k. If it has no other either, it is in the lex basis. If it
//! has, it is Q_(k+1), and s_(k+1) is s_k times the pivot. The head m of a chain goes likewise, with its own coordinates and
//! with 1 for s_k. Where z·Q_k passes the end of an earlier chain, that chain's relation brings it back.

mod polynomials;

use super::quotient::Quotient;
use super::{Guide, Output};
use crate::certainty::{Certainty, Evidence};
use crate::element::{CdvrElement, EXACT};
use crate::error::{Error, Undecided};
use crate::linalg::hessenberg::arnoldi::Arnoldi;
use crate::linalg::rows::{self, Rows};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::poly::order::Order;
use crate::poly::walk::Walk;
use crate::progress::{Monitor, Stage};
use polynomials::Polynomials;

/// Shorter chains than these make no powers of z to avoid.
const fn most_chains(degree: usize) -> usize {
    degree / 2 + 1
}

pub(super) const fn workspace<K: CdvrElement>(variables: usize, degree: usize) -> WorkspaceSize {
    let form = rows::storage(Arnoldi::<K>::rows(degree), degree).and(WorkspaceSize::lines(degree, 0, 1));
    let heads = rows::storage(most_chains(degree) + 1, degree);
    let walk = WorkspaceSize::lines(1, 0, Walk::words(variables, degree));
    form.and(heads).and(Polynomials::<K>::workspace(degree)).and(walk)
}

/// # Errors
/// [`Error::NotShapePosition`] if the chains are too many.
pub(super) fn run<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    guide: Guide<'_>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
    output: &mut Output<'_, K>,
) -> Result<(), Error> {
    let last = quotient.variables - 1;
    let degree = quotient.degree;
    let mut form = Rows::new(Arnoldi::<K>::rows(degree), degree, &mut workspace)?;
    for index in 0..degree {
        quotient.multiplication().image(last, index, &mut form.row_mut(index));
    }
    let mut arnoldi = Arnoldi::new(&mut form, workspace.words(degree)?);
    let mut polynomials = Polynomials::new(degree, &mut workspace)?;
    // The normal form of each chain's head, and then that of the candidate.
    let mut heads = Rows::new(most_chains(degree) + 1, degree, &mut workspace)?;
    heads.row_mut(0).set(0, K::one());
    let mut walk = Walk::new(last + 1, Order::Lex, workspace.words(Walk::words(last + 1, degree))?);
    walk.accept();

    let mut pivots = Evidence::NONE;
    let mut is_chain_open = true;
    while let Some((variable, parent)) = walk.advance() {
        monitor.report(Stage::ChangeOfOrdering, walk.len(), degree)?;
        let is_head = variable != last;
        if is_head && is_chain_open {
            // The chain's next monomial is a multiple of a leading one.
            if largest_outside(&arnoldi).is_some() {
                return Err(Undecided::Staircase.into());
            }
            polynomials.continue_chain(arnoldi.offer());
            polynomials.end_chain();
            is_chain_open = false;
        }
        if is_head {
            let chain = polynomials.latest_chain() + 1;
            quotient.extend_forms(&mut heads, chain, (variable, polynomials.chain_of(parent)), monitor)?;
            arnoldi.replace_offer(heads.row(chain));
            polynomials.start_chain(arnoldi.offer());
        } else {
            polynomials.continue_chain(arnoldi.offer());
        }

        if let Some(valuation) = largest_outside(&arnoldi) {
            if is_head && polynomials.latest_chain() + 1 == most_chains(degree) {
                return Err(Error::NotShapePosition);
            }
            pivots.pivot(valuation - arnoldi.offer().floor());
            polynomials.accept(arnoldi.accept(), is_head);
            walk.accept();
            is_chain_open = true;
            continue;
        }

        let certainty = dependence(&arnoldi, pivots, quotient.digits(), || guide(walk.candidate()))?;
        output.report.certainty = output.report.certainty.min(certainty);
        output.start(walk.candidate());
        let relation = polynomials.candidate();
        for column in relation.within(0..walk.len()).support().rev() {
            output.term(walk.monomial(column), relation.get(column));
        }
        if !is_head {
            polynomials.end_chain();
            is_chain_open = false;
        }
    }
    if walk.len() < degree {
        return Err(Undecided::Staircase.into());
    }
    output.report.has_blocks = true;
    output.report.condition_number = polynomials.condition_number();
    Ok(())
}

/// The least valuation of the offer's entries outside the span that are certainly nonzero.
fn largest_outside<K: CdvrElement>(arnoldi: &Arnoldi<'_, '_, K>) -> Option<i32> {
    arnoldi.outside().filter_map(|column| arnoldi.offer().valuation(column)).min()
}

/// How certain it is that an offer with no pivot is in the span.
fn dependence<K: CdvrElement>(
    arnoldi: &Arnoldi<'_, '_, K>,
    mut evidence: Evidence,
    input_digits: i32,
    is_independent: impl FnOnce() -> Result<Option<bool>, Error>,
) -> Result<Certainty, Error> {
    let offer = arnoldi.offer();
    let vanishing = arnoldi.outside().map(|column| offer.entry_floor(column)).fold(EXACT, i32::min);
    if vanishing == EXACT {
        return Ok(Certainty::Proved);
    }
    evidence.zero(vanishing - offer.floor());
    let certainty = match is_independent()? {
        Some(true) => None,
        Some(false) => Some(Certainty::Modular),
        None => evidence.verdict(input_digits),
    };
    Ok(certainty.ok_or(Undecided::Staircase)?)
}
