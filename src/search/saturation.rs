//! Makes equations independent modulo π: where a combination of them vanishes there, it is divided by π.
//!
//! Each step adds to one equation a multiple of another, or divides one by its content, and so keeps the solutions.

use alloc::vec;
use alloc::vec::Vec;

use super::equation::{Equation, ONE, Rewriter};
use crate::element::{Bounds, CdvrElement, Residue};
use crate::poly::table::Monomial;
use crate::ring::residue::size;

/// A substitution that takes so few operations on terms is always worth them.
const TRIFLING_WORK: u64 = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Multipliers {
    Constant,
    /// An equation that is linear modulo π also takes its variable out of the others. That parts curves which run
    /// side by side, but it raises degrees.
    Polynomial,
}

/// A normalized equation, and the monomial that it takes out of the later ones.
pub(super) struct Pivot<K> {
    pub(super) equation: Equation<K>,
    pub(super) monomial: Monomial,
    inverse: K,
}

pub(super) struct Saturation<'a, K> {
    pub(super) rewriter: &'a mut Rewriter<K>,
    /// Whether an equation's precision is a modulus, which must not be lowered by that of another.
    pub(super) has_moduli: bool,
    /// About how many boxes like this one there are. The more of them, the more a substitution can save.
    pub(super) weight: u64,
}

impl<K: CdvrElement> Saturation<'_, K> {
    /// Rewrites the equations, and returns an echelon form of them modulo π, in which the linear ones come first.
    /// An equation whose digits give out stays in the list, and has no part in that form.
    ///
    /// Most systems are independent as they are, which their first digits show at little cost.
    pub(super) fn saturate(&mut self, equations: &mut Vec<Equation<K>>) -> Vec<Pivot<K>> {
        let mut remedies = [Multipliers::Constant, Multipliers::Polynomial].into_iter();
        loop {
            let first_digits = |equation: &mut Equation<K>| equation.normalize().map(|_| equation.first_digits());
            let residues = equations.iter_mut().filter_map(first_digits).collect();
            let (pivots, vanished) = self.echelon(residues, Multipliers::Polynomial);
            let is_hopeless = pivots.iter().any(|pivot| pivot.monomial == ONE);
            if vanished.is_empty() || is_hopeless {
                return pivots;
            }
            let Some(multipliers) = remedies.next() else { return pivots };
            let Some(rewritten) = self.rewrite(equations, multipliers, vanished.len()) else { return pivots };
            *equations = rewritten;
        }
    }

    /// A substitution can fill the equations with terms. It is given up once it costs more than the boxes that it
    /// would save: each of the `lacking` equations modulo π multiplies their number by q.
    fn rewrite(
        &mut self,
        equations: &[Equation<K>],
        multipliers: Multipliers,
        lacking: usize,
    ) -> Option<Vec<Equation<K>>> {
        let terms: u64 = equations.iter().map(|equation| equation.0.len() as u64).sum();
        let boxes = size::<Residue<K>>().saturating_pow(lacking as u32).saturating_mul(self.weight);
        let worth = boxes.saturating_mul(terms).max(TRIFLING_WORK);
        let allowance = self.rewriter.allowance.min(self.rewriter.work.saturating_add(worth));
        let whole_allowance = core::mem::replace(&mut self.rewriter.allowance, allowance);
        let (pivots, blank) = self.echelon(equations.to_vec(), multipliers);
        self.rewriter.allowance = whole_allowance;
        let is_kept = multipliers == Multipliers::Constant || self.rewriter.work <= allowance;
        is_kept.then(|| pivots.into_iter().map(|pivot| pivot.equation).chain(blank).collect())
    }

    /// The highest degree modulo π.
    fn degree(&self, equation: &Equation<K>) -> u32 {
        equation.units().map(|term| self.rewriter.monomials.degree(term.0)).max().unwrap_or(0)
    }

    /// The pivots, and the equations that are left with no digit.
    fn echelon(&mut self, equations: Vec<Equation<K>>, multipliers: Multipliers) -> (Vec<Pivot<K>>, Vec<Equation<K>>) {
        let mut pivots = Vec::<Pivot<K>>::new();
        let mut waiting = Vec::new();
        let mut blank = Vec::new();
        for mut equation in equations {
            if equation.normalize().is_some() { &mut waiting } else { &mut blank }.push(equation);
        }
        while let Some(best) = (0..waiting.len()).rev().max_by_key(|&index| self.merit(&waiting[index])) {
            let equation = waiting.remove(best);
            if multipliers == Multipliers::Polynomial && self.degree(&equation) == 1 {
                let is_reopened = |earlier: &mut Pivot<K>| {
                    self.rewriter.monomials.degree(earlier.monomial) > 1
                        && self.may_reduce(&earlier.equation, &equation)
                };
                waiting.extend(pivots.extract_if(.., is_reopened).map(|earlier| earlier.equation));
            }
            let pivot = self.pivot(equation, &waiting);
            let has_no_zero = pivot.monomial == ONE;
            pivots.push(pivot);
            if has_no_zero {
                break;
            }
            for mut equation in core::mem::take(&mut waiting) {
                let has_digits = self.settle(&mut equation, &pivots, multipliers);
                if has_digits { &mut waiting } else { &mut blank }.push(equation);
            }
        }
        (pivots, blank)
    }

    /// Constants end a node and linear equations remove a variable. Otherwise the most precise equation costs least.
    fn merit(&self, equation: &Equation<K>) -> (i32, i32) {
        let simplicity = -(self.degree(equation).min(2) as i32);
        let precision = equation.precision();
        if self.has_moduli { (precision, simplicity) } else { (simplicity, precision) }
    }

    fn may_reduce(&self, target: &Equation<K>, source: &Equation<K>) -> bool {
        !self.has_moduli || source.precision() >= target.precision()
    }

    /// A monomial of the highest degree, so that linear equations appear. Of variables, the one that occurs least.
    fn pivot(&self, equation: Equation<K>, others: &[Equation<K>]) -> Pivot<K> {
        let monomials = &self.rewriter.monomials;
        let degree = self.degree(&equation);
        let mut uses = vec![0; self.rewriter.variables];
        if degree == 1 {
            for other in others {
                for (variable, count) in uses.iter_mut().enumerate() {
                    *count += other.units().map(|term| monomials.exponents(term.0)[variable]).max().unwrap_or(0);
                }
            }
        }
        let cost = |term: &(Monomial, K)| -> u32 {
            monomials.exponents(term.0).iter().zip(&uses).map(|(exponent, count)| exponent * count).sum()
        };
        let candidates = equation.units().filter(|term| monomials.degree(term.0) == degree);
        let (monomial, coefficient) = candidates.min_by_key(cost).expect("a normalized equation has a unit");
        Pivot { monomial, inverse: coefficient.point().inv(), equation }
    }

    /// Reduces by the last pivot, and by all of them after each division by π. Says whether digits are left.
    fn settle(&mut self, equation: &mut Equation<K>, pivots: &[Pivot<K>], multipliers: Multipliers) -> bool {
        let mut first = pivots.len() - 1;
        loop {
            pivots[first..].iter().for_each(|pivot| self.reduce(equation, pivot, multipliers));
            match equation.normalize() {
                None => return false,
                Some(content) if content == 0 || multipliers == Multipliers::Constant => return true,
                Some(_) if self.rewriter.work > self.rewriter.allowance => return true,
                Some(_) => first = 0,
            }
        }
    }

    fn reduce(&mut self, equation: &mut Equation<K>, pivot: &Pivot<K>, multipliers: Multipliers) {
        if !self.may_reduce(equation, &pivot.equation) {
            return;
        }
        let is_substituting =
            multipliers == Multipliers::Polynomial && self.rewriter.monomials.degree(pivot.monomial) == 1;
        // Each round lowers the degree in the pivot's variable, modulo π.
        while is_substituting && self.rewriter.work <= self.rewriter.allowance {
            let monomials = &mut self.rewriter.monomials;
            let mut multiplier = Vec::new();
            for (monomial, coefficient) in equation.units() {
                if monomial != pivot.monomial && monomials.divides(pivot.monomial, monomial) {
                    multiplier
                        .push((monomials.quotient(monomial, pivot.monomial), coefficient.point() * pivot.inverse));
                }
            }
            if multiplier.is_empty() {
                break;
            }
            if (multiplier.len() * pivot.equation.0.len()) as u64 > self.rewriter.allowance - self.rewriter.work {
                self.rewriter.work = self.rewriter.allowance + 1;
                break;
            }
            *equation = self.rewriter.subtract(equation, &multiplier, &pivot.equation);
        }
        let coefficient = equation.coefficient(pivot.monomial);
        if coefficient.is_nonzero() {
            *equation =
                self.rewriter.subtract(equation, &[(ONE, coefficient.point() * pivot.inverse)], &pivot.equation);
        }
    }
}
