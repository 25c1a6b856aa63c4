//! The equations of a box modulo π, and their zeros there.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::consequences::consequences;
use super::eliminants::eliminants;
use super::equation::{Equation, Rewriter};
use super::lanes::Lanes;
use super::norms::linear_consequences;
use super::saturation::{Pivot, Saturation};
use super::zeros::{Stop, Zeros, raise};
use crate::element::{CdvrElement, Residue};
use crate::linalg::threads::Threads;
use crate::poly::dense::{Residues, Span};
use crate::poly::owned::Polynomial;
use crate::ring::{ResidueField, TruncatedRing};

/// Saturates the equations, and returns them modulo π; or `None` if one of them is a unit there.
pub(super) fn reduce<K: CdvrElement>(
    equations: &mut Vec<Equation<K>>,
    mut saturation: Saturation<'_, K>,
) -> Option<Residual<Residue<K>>> {
    let pivots = saturation.saturate(equations);
    let rewriter = &*saturation.rewriter;
    let residues = |pivot: &Pivot<K>| {
        let terms = pivot.equation.units();
        let exponents = terms.clone().flat_map(|term| rewriter.monomials.exponents(term.0)).copied().collect();
        let digits = terms.map(|term| term.1.residue().expect("a unit has a residue")).collect();
        Polynomial::from_parts(rewriter.variables, exponents, digits)
    };
    let mut linear = Vec::new();
    let mut others = Vec::new();
    for pivot in &pivots {
        match rewriter.monomials.exponents(pivot.monomial).iter().position(|&exponent| exponent > 0) {
            None => return None,
            // Without the work to finish the substitutions, a linear equation is like any other.
            Some(variable) if rewriter.monomials.degree(pivot.monomial) == 1 && !rewriter.is_spent() => {
                linear.push((variable, residues(pivot)));
            }
            Some(_) => others.push(residues(pivot)),
        }
    }
    Some(Residual::new(&linear, others, rewriter.variables, Threads::all::<K::Ring>()))
}

/// A first digit for some of the variables.
pub(super) type Digits<F> = [(usize, F)];

/// A variable as a constant plus multiples of others.
struct Substitution<F> {
    variable: usize,
    constant: F,
    terms: Vec<(usize, F)>,
}

/// Equations modulo π, and a walk through their zeros. A variable that does not occur in them gets no digit.
pub(super) struct Residual<F> {
    /// Each uses only the variables of later ones, and those that have none.
    substitutions: Vec<Substitution<F>>,
    others: Vec<Polynomial<F>>,
    zeros: Zeros<F>,
    lanes: Option<Lanes<F>>,
    /// The variables that occur in the substitutions alone, which take every value, and how far those have come.
    free: Vec<(usize, u64)>,
    is_at_zero: bool,
    /// The last zero.
    pub(super) digits: Vec<(usize, F)>,
    jacobian: Vec<F>,
}

impl<F: ResidueField> Residual<F> {
    fn new(linear: &[(usize, Polynomial<F>)], others: Vec<Polynomial<F>>, variables: usize, threads: Threads) -> Self {
        let substitutions: Vec<_> =
            linear.iter().map(|(variable, equation)| Substitution::of(*variable, equation)).collect();
        let mut zeros = Zeros::new(&others, variables);
        let mut extra = Vec::new();
        if crate::ring::residue::size::<F>() > crate::thresholds::SCANNED_FIELD_SIZE {
            extra.extend(others.iter().flat_map(linear_consequences));
            // A constant says that there is no zero, which the walk finds by itself.
            extra.retain(|linear| linear.degree() > 0);
        }
        if extra.is_empty() {
            extra = eliminants(&others, &zeros).unwrap_or_else(|| consequences(&others, &zeros));
        }
        if !extra.is_empty() {
            zeros = Zeros::new(&[&extra[..], &others].concat(), variables);
        }
        let mut digits: Vec<(usize, F)> = zeros.variables().map(|variable| (variable, F::ZERO)).collect();
        let jacobian = vec![F::ZERO; others.len() * variables];
        digits.extend(substitutions.iter().map(|substitution| (substitution.variable, F::ZERO)));
        let mut free = Vec::new();
        for &(variable, _) in substitutions.iter().flat_map(|substitution| &substitution.terms) {
            if digits.iter().all(|known| known.0 != variable) {
                digits.push((variable, F::ZERO));
                free.push((variable, 0));
            }
        }
        Self {
            substitutions,
            others,
            lanes: Lanes::of(&zeros, threads),
            zeros,
            free,
            is_at_zero: false,
            digits,
            jacobian,
        }
    }

    /// The points that were tried so far.
    pub(super) fn turns(&self) -> u64 {
        self.zeros.turns
    }

    /// About how many points are to be tried for all the zeros, and how many for the first.
    pub(super) fn estimate(&self) -> (u64, u64) {
        let (points, zeros) = self.zeros.estimate();
        let lines = crate::ring::residue::size::<F>().saturating_pow(self.free.len() as u32);
        (points.max(zeros.saturating_mul(lines)), if zeros == u64::MAX { 1 } else { points / zeros })
    }

    /// About how many points are to be tried, if the variables of the substitutions alone take one value.
    pub(super) fn tries(&self) -> u64 {
        self.zeros.estimate().0
    }

    /// Whether the walk is past a limit on points, and so far past its estimate that this said nothing. Polynomials
    /// with a common factor have more zeros than random ones.
    pub(super) fn has_overrun(&self, most_points: u64) -> bool {
        const TURNS_PER_POINT: u64 = 1 << 12;
        self.turns() > most_points.max(self.tries().saturating_mul(TURNS_PER_POINT))
    }

    /// Passes over the line that the walk has stopped at, and returns the digits of a smaller box that holds it.
    pub(super) fn skip_line(&mut self) -> Vec<(usize, F)> {
        self.zeros.skip_line()
    }

    /// Whether it is so many independent linear equations.
    pub(super) fn is_linear(&self, count: usize) -> bool {
        self.others.is_empty() && self.substitutions.len() == count
    }

    /// Passes over the zeros that differ from the last only through the variables of the substitutions alone. They have its rank.
    pub(super) fn skip_free(&mut self) {
        self.is_at_zero = false;
    }

    /// The digits of a zero that those variables leave fixed.
    pub(super) fn bound_digits(&self) -> usize {
        self.digits.len() - self.free.len()
    }

    /// Changes the variables of some equations linearly, so that this reduction would have fewer. Says whether it has.
    ///
    /// A double line, or a cone over a line, is singular at q points whose boxes are all alike. Along a direction in which
    /// every derivative vanishes nothing changes modulo π. If that is made an axis, its variable needs no digit.
    pub(super) fn straighten<K: CdvrElement<Ring: TruncatedRing<Residue = F>>>(
        &self,
        equations: &mut [Equation<K>],
        rewriter: &mut Rewriter<K>,
    ) -> bool {
        const LEAST_CHARACTERISTIC: u64 = 11;
        let degree = (0..rewriter.monomials.len() as u32).map(|monomial| rewriter.monomials.degree(monomial));
        if F::characteristic() < LEAST_CHARACTERISTIC
            || self.others.is_empty()
            || F::characteristic() <= degree.max().unwrap_or(0).into()
        {
            return false;
        }
        let mut places = BTreeMap::new();
        let mut slopes = vec![Vec::new(); rewriter.variables];
        for (index, polynomial) in self.others.iter().enumerate() {
            for (monomial, coefficient) in polynomial.terms() {
                for variable in (0..monomial.len()).filter(|&variable| monomial[variable] > 0) {
                    let count = places.len();
                    let mut lower = monomial.to_vec();
                    lower[variable] -= 1;
                    slopes[variable].push((
                        *places.entry((index, lower)).or_insert(count),
                        coefficient * F::from_u64(monomial[variable].into()),
                    ));
                }
            }
        }
        let field = Residues::<F>::FIELD;
        let mut has_changed = false;
        // First each substitution's variable becomes the whole of its linear equation.
        for Substitution { variable, terms, .. } in &self.substitutions {
            for &(other, factor) in terms {
                rewriter.shear(equations, [*variable, other], K::from_residue(factor));
            }
            has_changed |= !terms.is_empty();
        }
        let mut span = Span::new(&field);
        let mut independent = Vec::new();
        for (variable, slope) in slopes.iter().enumerate().filter(|(_, slope)| !slope.is_empty()) {
            let mut row = vec![F::ZERO; places.len()];
            slope.iter().for_each(|&(place, entry)| row[place] = entry);
            let Some(multipliers) = span.insert(row) else {
                independent.push(variable);
                continue;
            };
            for (&other, factor) in
                independent.iter().zip(span.coefficients(multipliers)).filter(|term| term.1 != F::ZERO)
            {
                rewriter.shear(equations, [other, variable], K::from_residue(-factor));
            }
            has_changed = true;
        }
        has_changed
    }

    /// Goes on to the next zero, or pauses after so many points.
    pub(super) fn advance(&mut self, patience: u64) -> Stop {
        let size = crate::ring::residue::size::<F>();
        let turning = if self.is_at_zero { self.free.iter().position(|wheel| wheel.1 + 1 < size) } else { None };
        match turning {
            Some(index) => {
                self.free[..index].iter_mut().for_each(|wheel| wheel.1 = 0);
                self.free[index].1 += 1;
                self.zeros.turns += 1;
            }
            None => {
                self.free.iter_mut().for_each(|wheel| wheel.1 = 0);
                let stop = match &mut self.lanes {
                    Some(lanes) => lanes.advance(&mut self.zeros),
                    None => self.zeros.advance(patience),
                };
                self.is_at_zero = matches!(stop, Stop::Zero);
                if !self.is_at_zero {
                    return stop;
                }
            }
        }
        let point = &mut self.zeros.point;
        self.free.iter().for_each(|&(variable, index)| point[variable] = crate::ring::residue::nth_element(index));
        for Substitution { variable, constant, terms } in self.substitutions.iter().rev() {
            point[*variable] = terms.iter().fold(*constant, |sum, &(other, factor)| sum + factor * point[other]);
        }
        for (variable, digit) in &mut self.digits {
            *digit = point[*variable];
        }
        Stop::Zero
    }

    /// The rank of the Jacobian at the last zero.
    pub(super) fn rank(&mut self) -> usize {
        debug_assert!(self.is_at_zero, "only a zero has a Jacobian");
        let point = &self.zeros.point;
        self.jacobian.fill(F::ZERO);
        for (polynomial, row) in self.others.iter().zip(self.jacobian.chunks_mut(point.len())) {
            for (monomial, coefficient) in polynomial.terms() {
                let factors = || monomial.iter().copied().enumerate().filter(|factor| factor.1 > 0);
                for (variable, exponent) in factors() {
                    let powers =
                        factors().map(|(other, exponent)| raise(point[other], exponent - u32::from(other == variable)));
                    row[variable] = row[variable] + powers.fold(coefficient * F::from_u64(exponent.into()), F::mul);
                }
            }
        }
        let mut rank = self.substitutions.len();
        let mut rest = &mut self.jacobian[..];
        while let Some(row) = rest.split_off_mut(..point.len()) {
            let Some((column, inverse)) =
                row.iter().enumerate().find_map(|(column, entry)| Some((column, entry.inverse()?)))
            else {
                continue;
            };
            for other in rest.chunks_mut(point.len()) {
                F::subtract_rows(other, &[other[column] * inverse], &[row]);
            }
            rank += 1;
        }
        rank
    }
}

impl<F: ResidueField> Substitution<F> {
    fn of(variable: usize, linear: &Polynomial<F>) -> Self {
        let pivot = linear.terms().find(|term| term.0[variable] > 0).and_then(|term| term.1.inverse());
        let scale = -pivot.expect("the pivot is a unit");
        let mut constant = F::ZERO;
        let mut terms = Vec::new();
        for (monomial, coefficient) in linear.terms() {
            match monomial.iter().position(|&exponent| exponent > 0) {
                None => constant = scale * coefficient,
                Some(other) if other != variable => terms.push((other, scale * coefficient)),
                Some(_) => {}
            }
        }
        Self { variable, constant, terms }
    }
}
