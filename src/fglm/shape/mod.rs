//! The lex basis of an ideal in shape position: h(xₙ) of degree δ, and xᵢ − hᵢ(xₙ) for the others.

pub(super) mod hessenberg;
pub(super) mod krylov;
pub(super) mod structured;

use super::Output;
use super::quotient::Quotient;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::Workspace;
use crate::poly::monomial::Scratch;
use crate::poly::staircase::Successor;

/// Writes the polynomial whose leading monomial is a power of `variable`, given its other coefficients.
fn write<K: CdvrElement>(output: &mut Output<'_, K>, variable: usize, coefficient: impl Fn(usize) -> K) {
    let (last, degree) = (output.report.variables - 1, output.report.degree);
    let mut monomial: Scratch = core::iter::repeat_n(0, last + 1).collect();
    monomial[variable] = if variable == last { degree as u32 } else { 1 };
    output.start(&monomial);
    monomial[variable] = 0;
    for power in (0..degree).rev() {
        monomial[last] = power as u32;
        output.term(&monomial, coefficient(power));
    }
}

/// Fails if exact zeros keep the powers of the last variable from some monomial, as a symmetry does. A method would find
/// that out only at the end of their span.
fn check_reach<K: CdvrElement>(quotient: &Quotient<'_, K>, mut workspace: Workspace<'_, K>) -> Result<(), Error> {
    let multiplication = quotient.multiplication();
    let queue = workspace.words(quotient.degree)?;
    let is_reached = workspace.words(quotient.degree)?;
    is_reached.fill(0);
    is_reached[0] = 1;
    queue[0] = 0;
    let mut length = 1;
    let mut next = 0;
    while length < quotient.degree {
        if next == length {
            return Err(Error::NotShapePosition);
        }
        let successor = multiplication.successor(quotient.variables - 1, queue[next] as usize);
        next += 1;
        let mut reach = |column: usize| {
            if core::mem::replace(&mut is_reached[column], 1) == 0 {
                queue[length] = column as u32;
                length += 1;
            }
        };
        match successor {
            Successor::Inside(column) => reach(column),
            Successor::Border(row) => multiplication.border.row(row).support().for_each(reach),
        }
    }
    Ok(())
}
