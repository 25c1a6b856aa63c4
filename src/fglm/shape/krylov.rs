//! Shape position by one linear system, whose columns are the powers of the last variable.

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::Output;
use crate::fglm::quotient::Quotient;
use crate::linalg::rows::{self, Rows};
use crate::linalg::smith::{Scaling, Smith};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::progress::{Monitor, Stage};

pub(in crate::fglm) const fn workspace<K: CdvrElement>(variables: usize, degree: usize) -> WorkspaceSize {
    let vectors =
        rows::storage(degree.saturating_add(variables), degree).and(rows::storage(variables.saturating_mul(degree), 1));
    vectors.and(Smith::<K>::workspace(degree, degree)).and(Smith::<K>::solve_workspace(degree, variables))
}

pub(in crate::fglm) fn run<K: CdvrElement>(
    quotient: &Quotient<'_, K>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
    output: &mut Output<'_, K>,
) -> Result<(), Error> {
    let (variables, degree, multiplication) = (quotient.variables, quotient.degree, quotient.multiplication());
    // The powers up to δ, then the other variables: from δ on, these are the right-hand sides.
    let mut vectors = Rows::new(degree + variables, degree, &mut workspace)?;
    vectors.row_mut(0).set(0, K::one());
    for power in 0..degree {
        monitor.report(Stage::ChangeOfOrdering, power, degree)?;
        let (mut next, earlier) = vectors.split(power + 1);
        multiplication.apply(variables - 1, earlier.row(power), &mut next);
    }
    (1..variables).for_each(|side| multiplication.image(variables - 1 - side, 0, &mut vectors.row_mut(degree + side)));
    let entry = |row: usize, column: usize| vectors.row(column).get(row);
    let entries = |row: usize| (0..degree).map(move |column| entry(row, column));

    let unscaled = Smith::from_fn(degree, degree, entries, Scaling::None, Monitor::SILENT, &mut workspace.reborrow())?;
    output.report.condition_number = unscaled.condition_number().filter(|_| unscaled.rank() == degree);
    let mut solutions = Rows::new(variables * degree, 1, &mut workspace)?;
    let smith = Smith::from_fn(degree, degree, entries, Scaling::Balanced, Monitor::SILENT, &mut workspace)?;
    if smith.rank() < degree {
        return Err(if smith.determinant()?.is_exact_zero() {
            Error::NotShapePosition
        } else {
            Undecided::ShapePosition.into()
        });
    }
    let store = |power: usize, side: usize, value: K| solutions.row_mut(side * degree + power).set(0, value);
    smith.solve_with(variables, |row, side| entry(row, degree + side), store, Monitor::SILENT, &mut workspace)?;
    (0..variables).for_each(|side| {
        super::write(output, variables - 1 - side, |power| -solutions.row(side * degree + power).get(0))
    });
    Ok(())
}
