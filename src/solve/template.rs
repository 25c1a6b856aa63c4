//! An elimination template: the multiples of generic equations from which one linear system gives some normal forms.
//!
//! It is learned from random coefficients modulo a large prime. Its columns are the standard monomials, those whose normal
//! forms are wanted, and the others, in that order. A pivot is the last column of its row, so that a row whose pivot is
//! wanted has none of the others.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use crate::error::{Error, Limit};
use crate::f4::over_field::basis;
use crate::options::Options;
use crate::poly::dense::{Residues, Span};
use crate::poly::monomial::{combine, degree, divides, times_variable};
use crate::poly::owned::Polynomial;
use crate::poly::staircase;
use crate::ring::prime::ConstPrime;
use crate::ring::{Fp, ResidueField};

type Generic = Fp<ConstPrime<{ (1 << 61) - 1 }, 61>>;
type Monomial = Vec<u32>;
/// An equation's number, and the monomial that multiplies it.
type Multiple = (usize, Monomial);

/// Where a monomial's normal form comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Standard(usize),
    /// It is minus this row of the solution.
    Unknown(usize),
}

pub(super) struct Template {
    /// δ, and the size of the linear system. Its columns are the unknowns, and then the standard monomials.
    pub(super) degree: usize,
    pub(super) size: usize,
    /// The row, the column and the number of each coefficient in it.
    pub(super) entries: Vec<[usize; 3]>,
    /// For each variable that was asked for, its product by each standard monomial. Any other has only that by 1.
    pub(super) products: Vec<Vec<Source>>,
    /// Whether a column is left out, because it cancels modulo the large prime.
    pub(super) rests_on_prime: bool,
}

fn product(monomial: &[u32], variable: usize) -> Monomial {
    times_variable(monomial, variable).collect()
}

/// The monomials that pass a test which their divisors pass too, by increasing degree.
fn monomials(variables: usize, is_kept: &dyn Fn(&[u32]) -> bool) -> Result<Vec<Monomial>, Error> {
    let mut all = Vec::new();
    let mut layer = BTreeSet::from([vec![0; variables]]);
    loop {
        layer.retain(|monomial| is_kept(monomial));
        if layer.is_empty() {
            return Ok(all);
        }
        all.extend(layer.iter().cloned());
        Limit::TemplateRows.check(all.len())?;
        layer = layer.iter().flat_map(|lower| (0..variables).map(|variable| product(lower, variable))).collect();
    }
}

struct Columns<'a> {
    equations: &'a [Polynomial<Generic>],
    places: BTreeMap<Monomial, usize>,
}

impl Columns<'_> {
    fn of_multiple(&mut self, (equation, factor): &Multiple) -> Vec<usize> {
        let mut columns = Vec::new();
        for monomial in self.equations[*equation].monomials() {
            let next = self.places.len();
            columns.push(*self.places.entry(combine(monomial, factor, |left, right| left + right)).or_insert(next));
        }
        columns
    }

    /// The span of some multiples, and those that are independent.
    fn span(&mut self, multiples: &[Multiple]) -> (Span<'static, Residues<Generic>>, Vec<Multiple>) {
        let rows: Vec<_> = multiples.iter().map(|multiple| self.of_multiple(multiple)).collect();
        let mut span = Span::new(&Residues::FIELD);
        let mut independent = Vec::new();
        for (multiple, columns) in multiples.iter().zip(rows) {
            let mut row = vec![Generic::ZERO; self.places.len()];
            for (column, &coefficient) in columns.into_iter().zip(self.equations[multiple.0].coefficients()) {
                row[column] = row[column] + coefficient;
            }
            if span.insert(row).is_none() {
                independent.push(multiple.clone());
            }
        }
        (span, independent)
    }

    /// The multiples that it takes to write each wanted column in the standard ones.
    fn needed(&mut self, wanted: core::ops::Range<usize>) -> Result<Vec<Multiple>, Error> {
        let variables = self.equations.len();
        // Each turn has more multiples, until they pass the limit.
        for top in 1.. {
            let mut multiples = Vec::new();
            for factor in monomials(variables, &|monomial| degree(monomial) < top)? {
                let fitting = (0..variables).filter(|&index| self.equations[index].degree() + degree(&factor) <= top);
                multiples.extend(fitting.map(|index| (index, factor.clone())));
            }
            Limit::TemplateRows.check(multiples.len())?;
            let (mut span, independent) = self.span(&multiples);
            let is_wanted = |row: &Vec<Generic>| {
                row.iter().rposition(|&entry| entry != Generic::ZERO).is_some_and(|pivot| wanted.contains(&pivot))
            };
            let relations: Vec<_> = span.reduced().into_iter().filter(is_wanted).collect();
            if relations.len() < wanted.len() {
                continue;
            }
            let mut is_needed = vec![false; independent.len()];
            for mut relation in relations {
                relation.resize(self.places.len(), Generic::ZERO);
                let multipliers = span.insert(relation).expect("a reduced row is in the span");
                for (needed, coefficient) in is_needed.iter_mut().zip(span.coefficients(multipliers)) {
                    *needed |= coefficient != Generic::ZERO;
                }
            }
            return Ok(independent.into_iter().zip(is_needed).filter(|row| row.1).map(|row| row.0).collect());
        }
        unreachable!("the limit comes first")
    }
}

impl Template {
    /// For a square system with these monomials, and the products by the variables from `first` on.
    pub(super) fn of(supports: &[Polynomial<()>], first: usize) -> Result<Self, Error> {
        let variables = supports.len();
        let mut rng = SplitMix64::seed_from_u64(0);
        let equations: Vec<_> = supports.iter().map(|support| support.map(|()| Generic::random(&mut rng))).collect();
        Limit::TemplateRows
            .check(crate::f4::hilbert::bezout_bound(&equations.iter().map(Polynomial::degree).collect::<Vec<_>>()))?;
        let basis = basis(&Residues::FIELD, &equations, Options::new())?;
        let is_reducible = |monomial: &[u32]| basis.iter().any(|polynomial| divides(polynomial.leader(), monomial));
        let degree = staircase::count(variables, &is_reducible)?;
        if degree == 0 {
            return Err(Error::Inconsistent);
        }
        let standard = monomials(variables, &|monomial| !is_reducible(monomial))?;
        let factors = |variable: usize| if variable < first { &standard[..1] } else { &standard[..] };

        let mut columns = Columns { equations: &equations, places: standard.iter().cloned().zip(0..).collect() };
        for variable in 0..variables {
            for monomial in factors(variable) {
                let next = columns.places.len();
                columns.places.entry(product(monomial, variable)).or_insert(next);
            }
        }
        let multiples = columns.needed(degree..columns.places.len())?;
        let pivots = columns.span(&multiples).0.pivots();
        let unknown = |column: usize| pivots.iter().position(|&pivot| pivot == column);

        let mut template =
            Self { degree, size: pivots.len(), entries: Vec::new(), products: Vec::new(), rests_on_prime: false };
        for (row, multiple) in multiples.iter().enumerate() {
            let earlier_terms: usize =
                equations[..multiple.0].iter().map(|equation| equation.coefficients().len()).sum();
            for (term, column) in columns.of_multiple(multiple).into_iter().enumerate() {
                match if column < degree { Some(template.size + column) } else { unknown(column) } {
                    Some(place) => template.entries.push([row, place, earlier_terms + term]),
                    None => template.rests_on_prime = true,
                }
            }
        }
        for variable in 0..variables {
            let source = |monomial: &Monomial| {
                let column = columns.places[&product(monomial, variable)];
                unknown(column).map_or(Source::Standard(column), Source::Unknown)
            };
            template.products.push(factors(variable).iter().map(source).collect());
        }
        Ok(template)
    }
}
