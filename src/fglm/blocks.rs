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

use super::quotient::Quotient;
use super::{Guide, Output};
use crate::certainty::{Certainty, Evidence};
use crate::element::{CdvrElement, EXACT};
use crate::error::{Error, Undecided};
use crate::linalg::hessenberg::arnoldi::Arnoldi;
use crate::linalg::rows::{self, Row, Rows};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::poly::order::Order;
use crate::poly::walk::Walk;
use crate::progress::{Monitor, Stage};

/// Shorter chains than these make no powers of z to avoid.
const fn most_chains(degree: usize) -> usize {
    degree / 2 + 1
}

pub(super) const fn workspace<K: CdvrElement>(variables: usize, degree: usize) -> WorkspaceSize {
    let width = degree.saturating_add(1);
    let form = rows::storage(Arnoldi::<K>::rows(degree), degree).and(WorkspaceSize::lines(degree, 0, 1));
    let heads = rows::storage(most_chains(degree) + 1, degree);
    let polynomials = rows::storage(width, width).and(rows::storage(most_chains(degree), width));
    let numbers = rows::storage(degree.saturating_mul(2), 1).and(WorkspaceSize::lines(degree, 0, 1));
    form.and(heads).and(polynomials).and(numbers).and(WorkspaceSize::lines(1, 0, Walk::words(variables, degree)))
}

/// The polynomials Q_k, whose column i is for monomial i of the staircase.
struct Polynomials<'w, K: CdvrElement> {
    /// Q_0, Q_1, …, and then the candidate's.
    rows: Rows<'w, K>,
    /// For each chain that has ended, its relation without the leading term.
    tails: Rows<'w, K>,
    /// The pivot that made each vector, and 1/s_k.
    pivots: Rows<'w, K>,
    inverse_scales: Rows<'w, K>,
    /// The chain of each monomial.
    chains: &'w mut [u32],
    count: usize,
    /// The head of the latest chain.
    head: usize,
    /// The latest s_k.
    scale: K,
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
            let source = polynomials.chains[parent] as usize;
            quotient.prepare_product(variable, heads.row(source), monitor)?;
            let (mut head, earlier) = heads.split(polynomials.latest_chain() + 1);
            quotient.multiplication().apply(variable, earlier.row(source), &mut head);
            arnoldi.replace_offer(head.view());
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
        let relation = polynomials.rows.row(walk.len());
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

impl<'w, K: CdvrElement> Polynomials<'w, K> {
    /// Q_0 = 1.
    fn new(degree: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        let mut polynomials = Self {
            rows: Rows::new(degree + 1, degree + 1, workspace)?,
            tails: Rows::new(most_chains(degree), degree + 1, workspace)?,
            pivots: Rows::new(degree, 1, workspace)?,
            inverse_scales: Rows::new(degree, 1, workspace)?,
            chains: workspace.words(degree)?,
            count: 1,
            head: 0,
            scale: K::one(),
        };
        polynomials.rows.row_mut(0).set(0, K::one());
        polynomials.inverse_scales.row_mut(0).set(0, K::one());
        polynomials.chains[0] = 0;
        Ok(polynomials)
    }

    fn latest_chain(&self) -> usize {
        self.chains[self.count - 1] as usize
    }

    /// Makes the candidate's polynomial for the head of a chain, which has these coordinates.
    fn start_chain(&mut self, coordinates: Row<'_, K>) {
        let mut candidate = self.rows.row_mut(self.count);
        candidate.clear();
        candidate.set(self.count, K::one());
        self.cancel(coordinates, self.count, K::one());
    }

    /// Makes the candidate's polynomial from z times the latest, whose vector has an image with these coordinates.
    fn continue_chain(&mut self, coordinates: Row<'_, K>) {
        let (mut candidate, earlier) = self.rows.split(self.count);
        let latest = earlier.row(self.count - 1);
        let ends_chain = |column: usize| column < self.head && self.chains[column] != self.chains[column + 1];
        candidate.assign_moved(latest, |column| if ends_chain(column) { None } else { Some(column + 1) });
        let overflows = latest.support().filter(|&column| ends_chain(column));
        candidate.subtract(overflows.map(|column| (latest.get(column), self.tails.row(self.chains[column] as usize))));

        // Within a chain s_k / s_i is a product of pivots, and a division would only lose digits.
        let mut ratio = K::one();
        candidate.subtract((self.head..self.count).rev().map(|index| {
            let factor = coordinates.get(index) * ratio;
            ratio *= self.pivots.row(index).get(0);
            (factor, earlier.row(index))
        }));
        self.cancel(coordinates, self.head, self.scale);
    }

    /// Takes from the candidate `scale` times the vectors before `end`, by their coordinates.
    fn cancel(&mut self, coordinates: Row<'_, K>, end: usize, scale: K) {
        let (mut candidate, earlier) = self.rows.split(self.count);
        let factor = |index: usize| coordinates.get(index) * scale * self.inverse_scales.row(index).get(0);
        candidate.subtract(coordinates.within(0..end).support().map(|index| (factor(index), earlier.row(index))));
        candidate.normalize();
    }

    /// The candidate's polynomial is the next Q.
    fn accept(&mut self, pivot: K, is_head: bool) {
        self.chains[self.count] = self.chains[self.count - 1] + u32::from(is_head);
        if is_head {
            self.head = self.count;
            self.scale = K::one();
        }
        self.scale *= pivot;
        self.pivots.row_mut(self.count).set(0, pivot);
        self.inverse_scales.row_mut(self.count).set(0, self.scale.inv());
        self.count += 1;
    }

    /// The candidate's polynomial is the relation of the latest chain.
    fn end_chain(&mut self) {
        let mut tail = self.tails.row_mut(self.latest_chain());
        tail.assign(self.rows.row(self.count));
        tail.erase(self.count..self.count + 1);
        tail.normalize();
    }

    /// The rows Q_k / s_k are the inverse of the staircase's normal forms, up to a unimodular factor.
    fn condition_number(&self) -> Option<i32> {
        (0..self.count).map(|index| -self.rows.row(index).floor() - self.inverse_scales.row(index).floor()).max()
    }
}
