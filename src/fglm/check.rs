//! A cheap test that a reduced set of polynomials is a Gröbner basis.
//!
//! It is one exactly when its multiplication matrices commute. Two random combinations of them are
//! tried on one random vector, so a refusal is certain, and a fault shows unless it is confined to
//! the last few digits.

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::chains::Chains;
use super::quotient::Quotient;
use crate::element::Bounds;
use crate::linalg::rows::{self, Rows};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::progress::Monitor;
use crate::{CdvrElement, Error};

pub(super) const fn workspace(degree: usize) -> WorkspaceSize {
    rows::storage(4, degree)
}

pub(super) fn commutation<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
) -> Result<(), Error> {
    let mut vectors = Rows::new(2, quotient.degree, &mut workspace)?;
    let mut scratch = Rows::new(2, quotient.degree, &mut workspace)?;
    let chains = Chains::prepare(quotient, &mut scratch, monitor)?;
    for (vector, seeds) in [[1, 2], [2, 1]].into_iter().enumerate() {
        let mut rng = SplitMix64::seed_from_u64(0);
        (0..quotient.degree).for_each(|index| vectors.row_mut(vector).set(index, K::random(&mut rng)));
        for seed in seeds {
            let weight = |variable| K::random(&mut SplitMix64::seed_from_u64(seed << 32 | variable as u64));
            let product = chains.apply(quotient.multiplication(), &weight, vectors.row(vector), &mut scratch);
            vectors.row_mut(vector).assign(product);
        }
    }
    if (0..quotient.degree).any(|index| (vectors.row(0).get(index) - vectors.row(1).get(index)).is_nonzero()) {
        return Err(Error::NotGroebnerBasis);
    }
    Ok(())
}
