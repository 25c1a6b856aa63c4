//! A cheap test that a reduced set of polynomials is a Gröbner basis.
//!
//! It is one exactly when its multiplication matrices commute. Two random combinations of them are
//! tried on one random vector, so a refusal is certain, and a fault shows unless it is confined to
//! the last few digits.

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::quotient::Quotient;
use crate::element::Bounds;
use crate::linalg::rows::{self, Rows};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::progress::Monitor;
use crate::{CdvrElement, Error};

const START: usize = 0;
const HALF_WAY: usize = 1;
const COMMUTATOR: usize = 2;
const PRODUCT: usize = 3;

pub(super) const fn workspace(degree: usize) -> WorkspaceSize {
    rows::storage(PRODUCT + 1, degree)
}

pub(super) fn commutation<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
) -> Result<(), Error> {
    quotient.complete(monitor)?;
    let mut rows = Rows::new(PRODUCT + 1, quotient.degree, &mut workspace)?;
    let mut rng = SplitMix64::seed_from_u64(0);
    (0..quotient.degree).for_each(|index| rows.row_mut(START).set(index, K::random(&mut rng)));
    let subtract_form = |rows: &mut Rows<'_, K>, seed: u64, sign: K, source: usize, target: usize| {
        let mut rng = SplitMix64::seed_from_u64(seed);
        for variable in 0..quotient.variables {
            let (mut product, others) = rows.split(PRODUCT);
            quotient.multiplication().apply(variable, others.row(source), &mut product);
            let (mut sum, others) = rows.split(target);
            sum.subtract([(sign * K::random(&mut rng), others.row(PRODUCT))]);
        }
        rows.row_mut(target).settle();
    };
    for (first, second, sign) in [(1, 2, K::ONE), (2, 1, -K::ONE)] {
        rows.row_mut(HALF_WAY).clear();
        subtract_form(&mut rows, first, K::ONE, START, HALF_WAY);
        subtract_form(&mut rows, second, sign, HALF_WAY, COMMUTATOR);
    }
    let commutator = rows.row(COMMUTATOR);
    if commutator.support().any(|index| commutator.get(index).is_nonzero()) {
        Err(Error::NotGroebnerBasis)
    } else {
        Ok(())
    }
}
