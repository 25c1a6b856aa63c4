//! The precision that an inexact system determines of its basis, by the differential and Cauchy's estimate.
//!
//! Let F have the Jacobian J, and let g be a polynomial of the basis. At a simple solution θ, a change dF moves θ by
//! −J⁻¹·dF, and g still has to vanish there. So dg = A·dF in the quotient, with A = ∇g·J⁻¹. Each coefficient of the
//! input is one dF, and that gives each coefficient of g its error of the first order.
//!
//! A proved run on balls that are wider by s digits, which gives a coefficient the precision P, bounds its terms of
//! order k by P + k·s. The manual's page on precision has the proof.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::{Attempt, Computed};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::fglm::quotient::Quotient;
use crate::linalg::matrix::Matrix;
use crate::linalg::rows::RowStore;
use crate::poly::monomial::{divides, times_variable};
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::poly::staircase::Successor;

/// The most unknowns, n·δ, in the linear system for A.
const MOST_UNKNOWNS: usize = 2048;

/// An error of the first order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Drift {
    precision: i32,
    /// Whether it is only a bound, since the derivative has no digit.
    is_bound: bool,
}

/// Monomials that start with 1, each but that the product of an earlier one and a variable.
#[derive(Default)]
struct Tree {
    parents: Vec<(usize, usize)>,
    places: BTreeMap<Vec<u32>, usize>,
}

impl Tree {
    /// The place of a monomial, which joins if it is new.
    fn place(&mut self, monomial: &[u32]) -> usize {
        let (mut divisor, mut place) = (vec![0; monomial.len()], 0);
        if let Some(&known) = self.places.get(monomial) {
            return known;
        }
        for variable in
            (0..monomial.len()).flat_map(|variable| core::iter::repeat_n(variable, monomial[variable] as usize))
        {
            divisor[variable] += 1;
            place = *self.places.entry(divisor.clone()).or_insert_with(|| {
                self.parents.push((place, variable));
                self.parents.len()
            });
        }
        place
    }

    /// The basis of a quotient, in its own order.
    fn of<K: CdvrElement>(quotient: &Quotient<'_, K>) -> Self {
        let mut parents = vec![(0, 0); quotient.degree - 1];
        for (parent, variable) in
            (0..quotient.degree).flat_map(|parent| (0..quotient.variables).map(move |variable| (parent, variable)))
        {
            if let Successor::Inside(child) = quotient.multiplication().successor(variable, parent) {
                parents[child - 1] = (parent, variable);
            }
        }
        Self { parents, ..Self::default() }
    }

    /// The products of an element of the quotient by each monomial, a row each.
    fn multiples<K: CdvrElement>(&self, element: &[K], quotient: &Quotient<'_, K>) -> Result<Matrix<K>, Error> {
        let mut store = RowStore::new(self.parents.len() + 1, quotient.degree)?;
        let mut rows = store.rows();
        rows.row_mut(0).assign_entries(element);
        for (&(parent, variable), child) in self.parents.iter().zip(1..) {
            let (mut row, others) = rows.split(child);
            quotient.multiplication().apply(variable, others.row(parent), &mut row);
        }
        Ok(Matrix::from_fn(self.parents.len() + 1, quotient.degree, |row, column| rows.row(row).get(column)))
    }
}

/// The classes of some polynomials in the quotient, a row each.
fn classes<K: CdvrElement>(polynomials: &[Polynomial<K>], quotient: &Quotient<'_, K>) -> Result<Matrix<K>, Error> {
    let (mut tree, mut one) = (Tree::default(), vec![K::ZERO; quotient.degree]);
    one[0] = K::one();
    polynomials.iter().flat_map(Polynomial::monomials).for_each(|monomial| _ = tree.place(monomial));
    let mut weights = Matrix::zeros(polynomials.len(), tree.parents.len() + 1);
    for (row, polynomial) in polynomials.iter().enumerate() {
        polynomial.terms().for_each(|(monomial, coefficient)| weights[(row, tree.place(monomial))] = coefficient);
    }
    weights.product(&tree.multiples(&one, quotient)?)
}

fn gradients<K: CdvrElement>(polynomials: &[Polynomial<K>], quotient: &Quotient<'_, K>) -> Result<Matrix<K>, Error> {
    let derivatives =
        polynomials.iter().flat_map(|equation| (0..quotient.variables).map(|variable| equation.derivative(variable)));
    classes(&derivatives.collect::<Vec<_>>(), quotient)
}

/// The monomials that no leading one divides.
fn staircase<K>(basis: &[Polynomial<K>]) -> Vec<Vec<u32>> {
    let (mut monomials, mut next) = (vec![vec![0; basis[0].variables()]], 0);
    while let Some(monomial) = monomials.get(next).cloned() {
        // Each is reached once, by its last variable.
        for variable in monomial.iter().rposition(|&exponent| exponent > 0).unwrap_or(0)..monomial.len() {
            let product: Vec<u32> = times_variable(&monomial, variable).collect();
            monomials.extend((!basis.iter().any(|member| divides(member.leader(), &product))).then_some(product));
        }
        next += 1;
    }
    monomials
}

/// Whether a coefficient has an error of its own, and not only the ring's rounding.
fn is_inexact<K: CdvrElement>(coefficient: &K) -> bool {
    coefficient.relative_precision() < K::capacity()
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// The basis of the centres, with the precision that holds for all the balls. A coefficient that has so many
    /// significant digits counts as the best.
    pub(crate) fn sharpest(&self, order: Order<'_>, digits: u32) -> Result<Computed<K>, Error> {
        if self.polynomials.len() != self.variables {
            return Err(Error::NotSquareSystem);
        }
        let centres =
            self.with_errors(|ball| if ball.is_nonzero() { ball.centre() } else { ball.shifted(K::capacity() as i32) });
        let centre = Attempt { polynomials: &centres, ..*self };
        let (mut basis, mut report) = centre.basis(order)?;
        if report.certainty != Certainty::Proved || !(1..=MOST_UNKNOWNS).contains(&(report.degree * self.variables)) {
            return Err(Error::OutOfDomain);
        }
        let drifts = centre.on_complete_quotient(|quotient, _| self.first_order(&centres, &basis, quotient))?;
        let higher = self.higher_orders(order, &basis, &drifts)?;
        let tails = basis.iter_mut().flat_map(|polynomial| &mut polynomial.coefficients_mut()[1..]);
        let mut is_optimal = true;
        for ((coefficient, drift), higher) in tails.zip(drifts).zip(higher) {
            let is_attained = !drift.is_bound && drift.precision < higher && drift.precision <= coefficient.ceiling();
            *coefficient = coefficient.with_precision(drift.precision.min(higher));
            is_optimal &= is_attained || coefficient.relative_precision() >= digits;
        }
        report.is_optimal = Some(is_optimal);
        Ok((basis, report))
    }

    fn with_errors(&self, change: impl Fn(&K) -> K) -> Vec<Polynomial<K>> {
        self.polynomials
            .iter()
            .map(|polynomial| polynomial.map(|ball| if is_inexact(ball) { change(ball) } else { *ball }))
            .collect()
    }

    /// The drift of each coefficient of the basis but the leading ones.
    fn first_order(
        &self,
        centres: &[Polynomial<K>],
        basis: &[Polynomial<K>],
        quotient: &Quotient<'_, K>,
    ) -> Result<Vec<Drift>, Error> {
        let (variables, degree, options) = (self.variables, quotient.degree, self.options);
        options.check_memory(3 * variables * variables * degree, degree, size_of::<K>())?;
        // Σᵢ Aᵢ·Jᵢⱼ = ∂ⱼg, with the coordinates of the Aᵢ for unknowns.
        let (jacobian, own_basis, slopes) =
            (gradients(centres, quotient)?, Tree::of(quotient), gradients(basis, quotient)?);
        let blocks = (0..variables * variables).map(|entry| own_basis.multiples(jacobian.row(entry), quotient));
        let blocks = blocks.collect::<Result<Vec<_>, _>>()?;
        let matrix = Matrix::from_fn(variables * degree, variables * degree, |row, column| {
            blocks[column / degree * variables + row / degree][(column % degree, row % degree)]
        });
        let sides = Matrix::from_fn(variables * degree, basis.len(), |row, member| {
            slopes[(member * variables + row / degree, row % degree)]
        });
        let multipliers = matrix.balanced(options)?.solve_flat(&sides, options.monitor)?.transpose();

        let monomials = staircase(basis);
        let terms: Vec<_> = monomials
            .iter()
            .map(|exponents| Polynomial::from_parts(variables, exponents.clone(), vec![K::one()]))
            .collect();
        let to_staircase = classes(&terms, quotient)?.transpose().balanced(options)?;
        let places: BTreeMap<&[u32], usize> = monomials.iter().map(Vec::as_slice).zip(0..).collect();
        let mut drifts = Vec::new();
        for (polynomial, multipliers) in basis.iter().zip(multipliers.entries().chunks(variables * degree)) {
            let (mut changes, mut precisions) = (Vec::new(), Vec::new());
            for (equation, multiplier) in self.polynomials.iter().zip(multipliers.chunks(degree)) {
                let mut tree = Tree::default();
                let inexact = equation.terms().filter(|term| is_inexact(&term.1));
                let rows: Vec<_> = inexact.map(|(monomial, ball)| (tree.place(monomial), ball.ceiling())).collect();
                let multiples = tree.multiples(multiplier, quotient)?;
                changes.extend(rows.iter().flat_map(|row| multiples.row(row.0)));
                precisions.extend(rows.iter().map(|row| row.1));
            }
            let derivatives = to_staircase
                .solve_flat(&Matrix::from_parts(changes, precisions.len(), degree).transpose(), options.monitor)?;
            for monomial in polynomial.monomials().skip(1) {
                let drift = |(ball, precision): (&K, &i32)| Drift {
                    precision: precision + ball.floor(),
                    is_bound: !ball.is_nonzero(),
                };
                let least = derivatives.row(places[monomial]).iter().zip(&precisions).map(drift).min();
                drifts.push(least.unwrap_or(Drift { precision: EXACT, is_bound: true }));
            }
        }
        Ok(drifts)
    }

    /// A precision for the terms of order 2 and more, for the same coefficients. The wider the balls of the run, the
    /// better it is, until the run fails.
    fn higher_orders(&self, order: Order<'_>, basis: &[Polynomial<K>], drifts: &[Drift]) -> Result<Vec<i32>, Error> {
        let digits = super::digits(self.polynomials);
        let (mut best, mut possible) = (vec![-EXACT; drifts.len()], 1..digits);
        for _ in 0..3 {
            let Some(widening) = (!possible.is_empty()).then(|| possible.start.midpoint(possible.end - 1)) else {
                break;
            };
            let wider = self.with_errors(|ball| ball.with_precision(ball.ceiling() - widening));
            let coarse = match (Attempt { polynomials: &wider, ..*self }).basis(order) {
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Ok((coarse, report))
                    if report.certainty == Certainty::Proved
                        && coarse.iter().map(Polynomial::leader).eq(basis.iter().map(Polynomial::leader)) =>
                {
                    coarse
                }
                _ => {
                    possible.end = widening;
                    continue;
                }
            };
            let bounds = basis.iter().zip(&coarse).flat_map(|(polynomial, coarse)| {
                let precisions: BTreeMap<_, _> =
                    coarse.terms().map(|(monomial, ball)| (monomial, ball.ceiling())).collect();
                polynomial
                    .monomials()
                    .skip(1)
                    .map(move |monomial| precisions.get(monomial).map_or(EXACT, |precision| precision + 2 * widening))
            });
            best.iter_mut().zip(bounds).for_each(|(best, bound)| *best = bound.max(*best));
            if best.iter().zip(drifts).all(|(&bound, drift)| bound > drift.precision || drift.is_bound) {
                break;
            }
            possible.start = widening + 1;
        }
        if best.contains(&-EXACT) { Err(Error::OutOfDomain) } else { Ok(best) }
    }
}
