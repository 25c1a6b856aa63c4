//! The valuations of all the solutions, with no extension built.
//!
//! The Newton polygon of a monomial's characteristic polynomial gives that monomial's valuations over the solutions.
//! The variables' own polygons leave open which values belong together. So the variables join one at a time: every
//! vector so far with every value of the next is a candidate, and monomials are tried until each candidate is either
//! absent from some polygon, or alone in having its value there. A zero coordinate would hide the others in a
//! product, so a variable that has one is moved by a power of π above all its finite valuations.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::spectrum::{matrix_of, only};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::fglm::quotient::Quotient;
use crate::groebner::Attempt;
use crate::groebner::scaling::Loss;
use crate::linalg::characteristic::{characteristic_polynomial, without_division};
use crate::linalg::matrix::Matrix;
use crate::poly::polygon::{Valuation, root_valuations};
use crate::univariate::Univariate;
use crate::word::random_below;

type Counted = Vec<(Vec<Valuation>, usize)>;

/// The tropical variety of a zero-dimensional system: the valuations of its δ solutions over the algebraic closure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Valuations {
    vectors: Counted,
    pub(crate) certainty: Certainty,
}

impl Valuations {
    /// Each vector of valuations in increasing order, and the number of solutions that have it, with multiplicities.
    pub fn vectors(&self) -> impl ExactSizeIterator<Item = (&[Valuation], usize)> {
        self.vectors.iter().map(|(vector, count)| (&vector[..], *count))
    }

    /// Sorts the vectors, and joins those that are equal.
    pub(crate) fn new(vectors: Counted, certainty: Certainty) -> Self {
        let mut merged = BTreeMap::<Vec<Valuation>, usize>::new();
        vectors.into_iter().for_each(|(vector, count)| *merged.entry(vector).or_default() += count);
        Self { vectors: merged.into_iter().collect(), certainty }
    }

    /// Leaves out so many first variables.
    pub(crate) fn hide(&mut self, count: usize) {
        *self = Self::new(
            self.vectors.iter().map(|(vector, solutions)| (vector[count..].into(), *solutions)).collect(),
            self.certainty,
        );
    }

    /// Whether δ and the zero coordinates are proved or assumed.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn valuations(&self) -> Result<Valuations, Error> {
        if let (1, [polynomial]) = (self.variables, self.polynomials) {
            let sides = Univariate::try_from(polynomial)?.newton_polygon()?;
            let vectors = sides.into_iter().map(|(value, count)| (vec![value], count)).collect();
            return Ok(Valuations { vectors, certainty: Certainty::Proved });
        }
        let loss = |found: &Valuations| Loss { is_assumed: found.certainty == Certainty::Assumed, ..Loss::default() };
        self.rescaled(&|attempt| attempt.valuations_as_scaled(), loss)
    }

    fn valuations_as_scaled(&self) -> Result<Valuations, Error> {
        self.on_complete_quotient(|quotient, mut certainty| {
            let mut vectors = if quotient.degree == 0 { Vec::new() } else { self.match_up(quotient, &mut certainty)? };
            for (value, variable) in vectors.iter_mut().flat_map(|vector| vector.0.iter_mut().zip(0..)) {
                *value = value.plus(self.scale(variable).into(), Valuation::new(1, 1));
            }
            Ok(Valuations::new(vectors, certainty))
        })
    }

    fn match_up(&self, quotient: &Quotient<'_, K>, certainty: &mut Certainty) -> Result<Counted, Error> {
        let (degree, mut matrices, mut stand_ins) = (quotient.degree, Vec::new(), Vec::new());
        let mut vectors: Counted = vec![(Vec::new(), degree)];
        for variable in 0..self.variables {
            // A hidden variable's valuations are not wanted, so it counts as 1.
            if variable < self.hidden {
                vectors[0].0.push(Valuation::new(0, 1));
                matrices.push(Matrix::identity(degree));
                stand_ins.push(Valuation::INFINITY);
                continue;
            }
            let mut matrix = matrix_of(&only(variable, self.variables), degree, quotient);
            let mut values = self.eigenvalue_sizes(&matrix, &mut |polynomial| {
                if let Some(lessons) = self.lessons
                    && !polynomial[0].is_nonzero()
                {
                    polynomial[..lessons.zeros(variable)?].fill(K::ZERO);
                    *certainty = Certainty::Modular.min(*certainty);
                }
                Ok(())
            })?;
            let largest = values.iter().filter_map(|value| value.0.fraction()).next_back();
            let stand_in = largest.map_or(0, |(numerator, denominator)| numerator.div_euclid(denominator) + 1);
            stand_ins.push(Valuation::new(stand_in, 1));
            if let Some(zeros) = values.last_mut().filter(|value| value.0 == Valuation::INFINITY) {
                zeros.0 = stand_ins[variable];
                matrix += Matrix::identity(degree) * K::one().shifted(stand_in as i32);
            }
            matrices.push(matrix);
            vectors = self.join(&vectors, &values, &matrices)?;
        }
        let coordinates = vectors.iter_mut().flat_map(|vector| vector.0.iter_mut().zip(&stand_ins));
        coordinates.filter(|(value, stand_in)| *value == *stand_in).for_each(|(value, _)| *value = Valuation::INFINITY);
        Ok(vectors)
    }

    /// The valuations of the eigenvalues, with their counts. `mark_zeros` puts in the coefficients that are known to vanish.
    fn eigenvalue_sizes(
        &self,
        matrix: &Matrix<K>,
        mark_zeros: &mut dyn FnMut(&mut [K]) -> Result<(), Error>,
    ) -> Result<Vec<(Valuation, usize)>, Error> {
        // A blank constant term is left to the other way, which may show that it is not zero without any lessons.
        if let Some(polynomial) = without_division(matrix)
            && let Ok(sizes) = root_valuations(&polynomial)
        {
            return Ok(sizes);
        }
        let mut polynomial = characteristic_polynomial(matrix, self.options.monitor)?;
        mark_zeros(&mut polynomial)?;
        root_valuations(&polynomial)
    }

    /// Extends the vectors by the values of the last matrix.
    fn join(&self, vectors: &Counted, values: &[(Valuation, usize)], matrices: &[Matrix<K>]) -> Result<Counted, Error> {
        let extended = |vector: &[Valuation], value: Valuation| [vector, &[value]].concat();
        match (&vectors[..], values) {
            ([(vector, _)], _) => {
                return Ok(values.iter().map(|&(value, count)| (extended(vector, value), count)).collect());
            }
            (_, &[(value, _)]) => {
                return Ok(vectors.iter().map(|(vector, count)| (extended(vector, value), *count)).collect());
            }
            _ => {}
        }
        let mut open: Vec<_> =
            vectors.iter().flat_map(|vector| values.iter().map(|value| extended(&vector.0, value.0))).collect();
        let (mut counted, mut rng) = (Counted::new(), SplitMix64::seed_from_u64(0));
        // The weights grow until they tell the candidates apart, which they mostly do in a few rounds.
        const ROUNDS: u64 = 1 << 10;
        for round in 0..ROUNDS {
            let mut weights: Vec<i64> = matrices.iter().map(|_| random_below(2 + round / 3, &mut rng) as i64).collect();
            weights[matrices.len() - 1] = weights[matrices.len() - 1].max(1);
            let value = |vector: &[Valuation]| {
                vector.iter().zip(&weights).fold(Valuation::new(0, 1), |sum, (&term, &weight)| sum.plus(weight, term))
            };
            let mut monomial = matrices[matrices.len() - 1].pow(weights[matrices.len() - 1])?;
            for (matrix, &weight) in matrices.iter().zip(&weights).rev().skip(1).filter(|factor| *factor.1 > 0) {
                monomial = monomial.product(&matrix.pow(weight)?)?;
            }
            let polygon = self.eigenvalue_sizes(&monomial, &mut |_| Ok(()))?;
            for &(side, length) in &polygon {
                let taken: usize = counted.iter().filter(|known| value(&known.0) == side).map(|known| known.1).sum();
                let sharing: Vec<_> = open.extract_if(.., |candidate| value(candidate) == side).collect();
                match (length.checked_sub(taken).ok_or(Undecided::Valuation)?, &sharing[..]) {
                    (0, _) => {}
                    (_, []) => return Err(Undecided::Valuation.into()),
                    (count, [alone]) => counted.push((alone.clone(), count)),
                    _ => open.extend(sharing),
                }
            }
            open.retain(|candidate| polygon.iter().any(|side| side.0 == value(candidate)));
            if open.is_empty() {
                return Ok(counted);
            }
        }
        Err(Undecided::Valuation.into())
    }
}
