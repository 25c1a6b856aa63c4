//! The coordinates of a polynomial in a quotient, by Horner's rule on each variable in turn.

use alloc::vec::Vec;

use crate::element::CdvrElement;
use crate::fglm::quotient::Multiplication;
use crate::linalg::rows::Rows;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::sort::in_order;

/// Leaves the coordinates of π^`shift` · `polynomial` in row 0. There is a row for each variable,
/// and one more.
pub(super) fn evaluate<K: CdvrElement>(
    polynomial: &Polynomial<K>,
    shift: i32,
    multiplication: Multiplication<'_, K>,
    rows: &mut Rows<'_, K>,
) {
    let terms: Vec<_> =
        polynomial.terms().map(|(monomial, coefficient)| (monomial, coefficient.shifted(shift))).collect();
    let terms: Vec<_> = in_order(&terms, |left, right| Order::Lex.compare(right.0, left.0)).copied().collect();
    evaluate_from(0, &terms, multiplication, rows);
}

/// The terms agree in the variables before `variable`, which are left out.
fn evaluate_from<K: CdvrElement>(
    variable: usize,
    terms: &[(&[u32], K)],
    multiplication: Multiplication<'_, K>,
    rows: &mut Rows<'_, K>,
) {
    let spare = terms[0].0.len();
    rows.row_mut(variable).clear();
    let mut groups = terms.chunk_by(|left, right| left.0[variable] == right.0[variable]).peekable();
    while let Some(group) = groups.next() {
        match group {
            [(monomial, coefficient)] if monomial[variable + 1..].iter().all(|&exponent| exponent == 0) => {
                rows.row_mut(variable).add_at(0, *coefficient)
            }
            _ => {
                evaluate_from(variable + 1, group, multiplication, rows);
                let (mut sum, others) = rows.split(variable);
                sum.subtract([(-K::one(), others.row(variable + 1))]);
            }
        }
        for _ in groups.peek().map_or(0, |next| next[0].0[variable])..group[0].0[variable] {
            let (mut product, others) = rows.split(spare);
            multiplication.apply(variable, others.row(variable), &mut product);
            rows.swap_rows(variable, spare);
        }
    }
    rows.row_mut(variable).normalize();
}
