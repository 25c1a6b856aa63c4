//! Shape position from a Hessenberg form of the last variable's matrix T.
//!
//! Among the powers of T, a solution of negative valuation drowns the others. The basis of a
//! Hessenberg form stays unimodular instead. Its vector k is Q_k(T)·1 / s_k, where Q_k is the k-th
//! leading minor of x − T, and s_k the product of the first k pivots.

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::Output;
use crate::fglm::quotient::Quotient;
use crate::linalg::hessenberg::{Multipliers, leading_minors, reduce, scratch_rows};
use crate::linalg::rows::{self, Rows};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::progress::Monitor;

pub(crate) const fn workspace(variables: usize, degree: usize) -> WorkspaceSize {
    let minors = rows::storage(degree.saturating_add(1), degree.saturating_add(1));
    rows::storage(degree.saturating_add(variables), degree).and(minors).and(rows::storage(degree, 1))
}

pub(in crate::fglm) fn run<K: CdvrElement>(
    quotient: &Quotient<'_, K>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
    output: &mut Output<'_, K>,
) -> Result<(), Error> {
    super::check_reach(quotient, workspace.reborrow())?;
    let (last, degree, multiplication) = (quotient.variables - 1, quotient.degree, quotient.multiplication());
    // The scratch rows borrow the place of the minors.
    let mut form = Rows::new(degree + last + scratch_rows::<K>(degree), degree, &mut workspace.reborrow())?;
    (0..degree).for_each(|index| multiplication.image(last, index, &mut form.row_mut(index)));
    (0..last).for_each(|variable| multiplication.image(variable, 0, &mut form.row_mut(degree + variable)));
    reduce(&mut form, degree, degree + last, Multipliers::Balls, true, monitor)?;
    let form = Rows::take(degree + last, degree, &mut workspace)?;
    let pivot = |step: usize| form.row(step).get(step + 1);
    if let Some(step) = (0..degree - 1).find(|&step| !pivot(step).is_nonzero()) {
        return Err(if form.row(step).extent().end <= step + 1 {
            Error::NotShapePosition
        } else {
            Undecided::ShapePosition.into()
        });
    }

    let mut minors = Rows::new(degree + 1, degree + 1, &mut workspace)?;
    leading_minors(&form, degree, &mut minors);
    let mut scales = Rows::new(degree, 1, &mut workspace)?;
    let mut scale = (0..degree - 1).map(pivot).product::<K>().inv();
    for step in (0..degree).rev() {
        scales.row_mut(step).set(0, if step == 0 { K::one() } else { scale });
        scale *= step.checked_sub(1).map_or(K::one(), pivot);
    }
    // The rows Q_k / s_k are the inverse of the Krylov matrix, up to a unimodular factor.
    output.report.condition_number = (0..degree).map(|step| -minors.row(step).floor() - scales.row(step).floor()).max();

    super::write(output, last, |power| minors.row(degree).get(power));
    let (mut tail, minors) = minors.split(degree);
    for variable in (0..last).rev() {
        let coordinates = form.row(degree + variable);
        tail.clear();
        tail.subtract(
            coordinates.support().map(|step| (coordinates.get(step) * scales.row(step).get(0), minors.row(step))),
        );
        super::write(output, variable, |power| tail.view().get(power));
    }
    Ok(())
}
