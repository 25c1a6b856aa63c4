//! A test that a reduced set of polynomials is a Gröbner basis, as far as its digits show.
//!
//! It is one exactly when its multiplication matrices commute. A refusal is certain. The quick test tries two random
//! combinations of the matrices on one random vector. Their commutator is trilinear in those three choices, so over
//! q residues it misses a fault that lies k digits above its noise with a chance of at most C(k + 2, 2)/qᵏ: at q = 2,
//! one in 4500 for k = 20. One large or imprecise coefficient raises the noise of the whole sum, though. In that case
//! each relation is also tested by itself, which leaves nothing to chance.

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::chains::Chains;
use super::quotient::Quotient;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::rows::{self, Rows};
use crate::linalg::workspace::{Workspace, WorkspaceSize};
use crate::poly::staircase::Successor;
use crate::progress::Monitor;
use crate::thresholds::THOROUGH_CHECK_SIZE;

pub(super) const fn workspace(degree: usize) -> WorkspaceSize {
    rows::storage(4, degree)
}

pub(super) fn commutation<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
) -> Result<(), Error> {
    if quotient.has_coprime_leaders() {
        return Ok(());
    }
    let mut vectors = Rows::new(2, quotient.degree, &mut workspace)?;
    let mut scratch = Rows::new(2, quotient.degree, &mut workspace)?;
    let best = quotient.greatest_precision();
    let chains = Chains::prepare(quotient, &mut scratch, monitor)?;
    for (vector, seeds) in [[1, 2], [2, 1]].into_iter().enumerate() {
        let mut rng = SplitMix64::seed_from_u64(0);
        (0..quotient.degree).for_each(|index| vectors.row_mut(vector).set(index, K::random(&mut rng)));
        for seed in seeds {
            let random = |variable| K::random(&mut SplitMix64::seed_from_u64(seed << 32 | variable as u64));
            let weight = |variable| if is_eliminated(variable, quotient) { K::ZERO } else { random(variable) };
            let product = chains.apply(quotient.multiplication(), &weight, vectors.row(vector), &mut scratch);
            vectors.row_mut(vector).assign(product);
        }
    }
    let has_seen_digits = compare(&vectors)?;
    let noise = vectors.row(0).ceiling().min(vectors.row(1).ceiling());
    let is_quiet = has_seen_digits && noise >= best - quotient.digits().max(0) / 4;
    if !is_quiet && quotient.variables.pow(2) * quotient.degree <= THOROUGH_CHECK_SIZE {
        quotient.complete(monitor)?;
        return each_relation(quotient, &mut vectors);
    }
    if has_seen_digits { Ok(()) } else { Err(Undecided::GroebnerBasis.into()) }
}

/// A variable that leads a polynomial occurs in no other, and takes part in no relation.
fn is_eliminated<K: CdvrElement>(variable: usize, quotient: &Quotient<'_, K>) -> bool {
    quotient.multiplication().successor(variable, 0).border().is_some()
}

/// Fails if the two rows differ, and says whether they agree in any digit.
fn compare<K: CdvrElement>(pair: &Rows<'_, K>) -> Result<bool, Error> {
    let (first, second) = (pair.row(0), pair.row(1));
    let size = first.floor().min(second.floor()).min(0);
    let mut has_seen_digits = first.extent().is_empty() && second.extent().is_empty();
    for difference in first.support().chain(second.support()).map(|index| first.get(index) - second.get(index)) {
        if difference.is_nonzero() {
            return Err(Error::NotGroebnerBasis);
        }
        has_seen_digits |= difference.ceiling() > size;
    }
    Ok(has_seen_digits)
}

fn each_relation<K: CdvrElement>(quotient: &Quotient<'_, K>, pair: &mut Rows<'_, K>) -> Result<(), Error> {
    let (multiplication, mut outcome) = (quotient.multiplication(), Ok(()));
    let variables = || (0..quotient.variables).filter(|&variable| !is_eliminated(variable, quotient));
    for (low, high) in
        variables().flat_map(|low| variables().filter(move |&high| high < low).map(move |high| (low, high)))
    {
        for index in 0..quotient.degree {
            if [low, high].iter().all(|&variable| multiplication.successor(variable, index).inside().is_some()) {
                continue;
            }
            for (row, (inner, outer)) in [(low, high), (high, low)].into_iter().enumerate() {
                match multiplication.successor(inner, index) {
                    Successor::Inside(product) => multiplication.image(outer, product, &mut pair.row_mut(row)),
                    Successor::Border(product) => {
                        multiplication.apply(outer, multiplication.border.row(product), &mut pair.row_mut(row))
                    }
                }
            }
            if !compare(pair)? {
                outcome = Err(Undecided::GroebnerBasis.into());
            }
        }
    }
    outcome
}
