//! A second computation of a basis's coefficients, once its staircase is known.
//!
//! A Smith form knows one precision for each normal form. Elimination on tracked rows knows one for
//! each coordinate, which is often better where low degrees are less precise than high ones. Both
//! results hold, so each coefficient takes the more precise. A coordinate that does not cancel refutes the staircase.

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::linalg::echelon::Echelon;
use crate::linalg::rows::RowStore;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::walk::Walk;
use crate::progress::{Monitor, Stage};

pub(super) fn sharpen<K: CdvrElement>(
    basis: &mut [Polynomial<K>],
    quotient: &mut Quotient<'_, K>,
    order: Order<'_>,
    monitor: Monitor<'_>,
) -> Result<(), Error> {
    // A row is a normal form, less its monomial's own column among the next δ.
    let (variables, degree) = (quotient.variables, quotient.degree);
    let (mut echelon, mut forms) = (Echelon::new(2 * degree, degree)?, RowStore::new(degree + 2, 2 * degree)?);
    let mut words = alloc::vec![0; Walk::words(variables, degree)];
    let (mut walk, mut forms, mut polynomials) =
        (Walk::new(variables, order, &mut words), forms.rows(), basis.iter_mut().peekable());
    forms.row_mut(0).set(0, K::one());
    loop {
        monitor.report(Stage::ChangeOfOrdering, walk.len(), degree)?;
        if let Some(polynomial) = polynomials.next_if(|polynomial| polynomial.leader() == walk.candidate()) {
            let value = echelon.remainder(forms.row(walk.len()))?;
            if value.within(0..degree).support().any(|column| value.get(column).is_nonzero()) {
                return Err(Undecided::Staircase.into());
            }
            let mut indices = (0..walk.len()).rev();
            for (monomial, coefficient) in polynomial.terms_mut().skip(1) {
                let other = indices
                    .find(|&index| walk.monomial(index) == monomial)
                    .map_or(*coefficient, |index| -value.get(degree + index));
                *coefficient = core::cmp::max_by_key(*coefficient, other, K::ceiling);
            }
            *polynomial = polynomial.sorted(order);
        } else {
            let (mut relation, others) = forms.split(degree + 1);
            relation.assign(others.row(walk.len()));
            relation.set(degree + walk.len(), -K::one());
            echelon.offer(relation.view(), &|column| column < degree, &|_, _| true)?;
            walk.accept();
            if echelon.rank() < walk.len() {
                return Ok(());
            }
        }
        let Some(step) = walk.advance() else { return Ok(()) };
        quotient.extend_forms(&mut forms, walk.len(), step, monitor)?;
    }
}
