//! The lex basis of an ideal in shape position: h(xₙ) of degree δ, and xᵢ − hᵢ(xₙ) for the others.

pub(super) mod hessenberg;
pub(super) mod krylov;
pub(super) mod structured;

use super::Output;
use crate::element::CdvrElement;
use crate::poly::monomial::Scratch;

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
