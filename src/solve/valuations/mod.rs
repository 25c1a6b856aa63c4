//! The valuations of all the solutions, with no extension built.
//!
//! The Newton polygon of a monomial's characteristic polynomial gives that monomial's valuations over the solutions.
//! The variables' own polygons leave open which values belong together. So the variables join one at a time: every
//! vector so far with every value of the next is a candidate. The equations and the counts often settle them all.
//!
//! If not, monomials are tried until each candidate is either absent from some polygon, or alone in having its value
//! there. A zero coordinate would hide the others in a product, so a variable that has one is moved by a power of π above
//! all its finite valuations.

mod candidates;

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
use crate::poly::owned::Polynomial;
use crate::poly::polygon::{Valuation, root_valuations};
use crate::univariate::Univariate;
use crate::word::random_below;
use candidates::{possible_vectors, settle, take_share};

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

/// What one variable shows by itself.
struct Coordinate<K> {
    /// Its valuations, with their counts.
    values: Vec<(Valuation, usize)>,
    /// The product by it, or by a neighbour that has the valuation `stand_in` where it is zero. That is above all the others.
    matrix: Matrix<K>,
    stand_in: Valuation,
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn valuations(&self) -> Result<Valuations, Error> {
        if self.variables == 1
            && let [polynomial] = self.polynomials
        {
            let sides = Univariate::try_from(polynomial)?.newton_polygon()?;
            let vectors = sides.into_iter().map(|(value, count)| (vec![value], count)).collect();
            return Ok(Valuations { vectors, certainty: Certainty::Proved });
        }
        let loss = |found: &Valuations| Loss { is_assumed: found.certainty == Certainty::Assumed, ..Loss::default() };
        self.rescaled(&|attempt| attempt.valuations_as_scaled(), loss)
    }

    fn valuations_as_scaled(&self) -> Result<Valuations, Error> {
        self.on_complete_quotient(|quotient, mut certainty| {
            let mut vectors = match quotient.degree {
                0 => Vec::new(),
                _ if self.is_constant() => self.constant_valuations(quotient)?,
                _ => self.match_up(quotient, &mut certainty)?,
            };
            for (value, variable) in vectors.iter_mut().flat_map(|vector| vector.0.iter_mut().zip(0..)) {
                *value = value.plus(self.scale(variable).into(), Valuation::new(1, 1));
            }
            Ok(Valuations::new(vectors, certainty))
        })
    }

    fn match_up(&self, quotient: &Quotient<'_, K>, certainty: &mut Certainty) -> Result<Counted, Error> {
        let mut coordinates = Vec::new();
        for variable in 0..self.variables {
            coordinates.push(self.coordinate(variable, quotient, certainty)?);
        }
        let choices: Vec<Vec<_>> =
            coordinates.iter().map(|coordinate| coordinate.values.iter().map(|value| value.0).collect()).collect();
        let has_no_hidden = |equation: &&Polynomial<K>| {
            equation.monomials().all(|monomial| monomial[..self.hidden].iter().all(|&exponent| exponent == 0))
        };
        let possible = possible_vectors(&self.polynomials.iter().filter(has_no_hidden).collect::<Vec<_>>(), &choices);

        let mut vectors: Counted = vec![(Vec::new(), quotient.degree)];
        for variable in 0..self.variables {
            vectors = self.join(&vectors, &coordinates[..=variable], possible.as_deref())?;
        }
        Ok(vectors)
    }

    fn coordinate(
        &self,
        variable: usize,
        quotient: &Quotient<'_, K>,
        certainty: &mut Certainty,
    ) -> Result<Coordinate<K>, Error> {
        let degree = quotient.degree;
        // A hidden variable's valuations are not wanted, so it counts as 1.
        if variable < self.hidden {
            let values = vec![(Valuation::whole(0), degree)];
            return Ok(Coordinate { values, matrix: Matrix::identity(degree), stand_in: Valuation::whole(1) });
        }
        let mut matrix = matrix_of(&only(variable, self.variables), degree, quotient);
        let values = self.eigenvalue_sizes(&matrix, &mut |polynomial| {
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
        if values.last().is_some_and(|value| value.0 == Valuation::INFINITY) {
            matrix += Matrix::identity(degree) * K::one().shifted(stand_in as i32);
        }
        Ok(Coordinate { values, matrix, stand_in: Valuation::whole(stand_in) })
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

    /// Extends the vectors by the values of the last coordinate. Each has to start one of the `possible`, if those are known.
    fn join(
        &self,
        vectors: &Counted,
        coordinates: &[Coordinate<K>],
        possible: Option<&[Vec<Valuation>]>,
    ) -> Result<Counted, Error> {
        let last = coordinates.len() - 1;
        let values = &coordinates[last].values;
        let mut open = Vec::new();
        for (start, _) in vectors {
            open.extend(values.iter().map(|&(value, _)| [start, &[value][..]].concat()));
        }
        if let Some(possible) = possible {
            open.retain(|candidate| possible.iter().any(|whole| whole.starts_with(candidate)));
        }

        let mut counted = Counted::new();
        let mut rng = SplitMix64::seed_from_u64(0);
        // The weights grow until they tell the candidates apart, which they mostly do in a few rounds.
        const ROUNDS: u64 = 1 << 10;
        for round in 0..ROUNDS {
            settle(vectors, values, &mut open, &mut counted)?;
            if open.is_empty() {
                return Ok(counted);
            }
            let mut weights: Vec<i64> =
                coordinates.iter().map(|_| random_below(2 + round / 3, &mut rng) as i64).collect();
            weights[last] = weights[last].max(1);
            let value = |vector: &[Valuation]| {
                let mut sum = Valuation::whole(0);
                for ((&term, &weight), coordinate) in vector.iter().zip(&weights).zip(coordinates) {
                    sum = sum.plus(weight, term.min(coordinate.stand_in));
                }
                sum
            };
            // The polygon of the last variable alone is known, and one with a single side for the candidates tells nothing.
            let is_power_of_last = weights[..last].iter().all(|&weight| weight == 0);
            if is_power_of_last || open.iter().all(|candidate| value(candidate) == value(&open[0])) {
                continue;
            }

            let mut monomial = coordinates[last].matrix.pow(weights[last])?;
            for (coordinate, &weight) in coordinates[..last].iter().zip(&weights).rev().filter(|factor| *factor.1 > 0) {
                monomial = monomial.product(&coordinate.matrix.pow(weight)?)?;
            }
            let polygon = self.eigenvalue_sizes(&monomial, &mut |_| Ok(()))?;
            open.retain(|candidate| polygon.iter().any(|side| side.0 == value(candidate)));
            for &(side, length) in &polygon {
                take_share(length, &|vector| value(vector) == side, &mut open, &mut counted)?;
            }
        }
        Err(Undecided::Valuation.into())
    }
}
