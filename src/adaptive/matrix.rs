//! The jobs on a matrix as it was given. If it is exact, the run modulo ℓ gives its rank and the zeros of the result.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::OnceCell;

#[cfg(feature = "working-rings")]
use super::{ladder::Lack, ladder::Ladder, number::Number};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::berkowitz::berkowitz;
use crate::linalg::direct::saturate;
use crate::linalg::hermite::Blanks;
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::uneven::fewest_digits;
use crate::linalg::smith::Transform;
use crate::modular::field::Field;
use crate::modular::matrix::{Pattern, Sides, characteristic_support, pattern};
use crate::options::Options;
use crate::stack::{needs_room, with_room_and_options};
use crate::thresholds::DIVISION_FREE_ROWS;

#[derive(Clone, Copy)]
pub(crate) enum MatrixJob<'a> {
    Determinant,
    Inverse,
    Solve(&'a Matrix<Scalar>),
    Kernel,
    Smith(Option<Transform>),
    CharacteristicPolynomial,
    Hermite,
    HermiteTransform,
    /// As `Hermite`, but for inexact input any column with no digit is taken for zero.
    #[cfg(feature = "working-rings")]
    Lattice,
    #[cfg(feature = "working-rings")]
    Howell {
        digits: u32,
    },
    /// It gives a solution in the first row, and the generators below it.
    #[cfg(feature = "working-rings")]
    SolveModulo {
        right_side: &'a [Scalar],
        digits: u32,
    },
}

pub(crate) struct MatrixTask<'a> {
    matrix: &'a Matrix<Scalar>,
    notation: Notation,
    job: MatrixJob<'a>,
    pub(crate) is_exact: bool,
    pattern: OnceCell<Result<Pattern, Error>>,
    options: Options<'a>,
    /// The matrix as balls, if it was rounded already.
    pub(crate) rounded: Option<&'a (dyn Any + Send + Sync)>,
}

/// What any of the jobs gives. A number or a polynomial is a matrix of one row.
pub(crate) struct Answer<K> {
    pub(crate) matrix: Matrix<K>,
    pub(crate) valuations: Vec<i32>,
    /// The invariant factors past the rank have at least this valuation.
    pub(crate) precision: i32,
    pub(crate) certainty: Certainty,
    /// Whether an exact matrix has more invariant factors than these digits show.
    pub(crate) is_short: bool,
    /// The fewest significant digits in any of the Smith transforms of an exact matrix, if one was asked for.
    pub(crate) transform_digits: u32,
}

impl<K> Answer<K> {
    fn new(matrix: Matrix<K>, certainty: Certainty) -> Self {
        Self { matrix, valuations: Vec::new(), precision: 0, certainty, is_short: false, transform_digits: u32::MAX }
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn map<L>(self, images: impl FnOnce(&[K]) -> Vec<L>) -> Answer<L> {
        let Self { matrix, valuations, precision, certainty, is_short, transform_digits } = self;
        let matrix = Matrix::from_parts(images(matrix.entries()), matrix.rows(), matrix.columns());
        Answer { matrix, valuations, precision, certainty, is_short, transform_digits }
    }
}

impl<'a> MatrixTask<'a> {
    pub(crate) fn new(
        matrix: &'a Matrix<Scalar>,
        notation: Notation,
        job: MatrixJob<'a>,
        options: Options<'a>,
    ) -> Self {
        let sides = if let MatrixJob::Solve(sides) = job { sides.entries() } else { &[] };
        let is_exact = Field::exists(notation) && matrix.entries().iter().chain(sides).all(Scalar::is_exact);
        Self { matrix, notation, job, is_exact, pattern: OnceCell::new(), options, rounded: None }
    }

    /// The digits of the narrowest ring that is worth a try.
    ///
    /// The zeros of a Smith transform are not learned, so the ring leaves room for the smallest entries that the input's
    /// size suggests.
    #[cfg(feature = "working-rings")]
    pub(crate) fn least_digits(&self, digits: u32) -> u32 {
        if let MatrixJob::Smith(Some(_)) = self.job {
            digits.saturating_add(self.height().saturating_mul(2))
        } else {
            digits
        }
    }

    /// What an answer lacks of the ladder's digits.
    #[cfg(feature = "working-rings")]
    pub(crate) fn lack<E: ?Sized>(&self, answer: &Answer<Number>, ladder: &Ladder<E>) -> Result<Lack, Error> {
        let entries = answer.matrix.entries();
        let lack = match self.job {
            MatrixJob::Howell { .. } | MatrixJob::SolveModulo { .. } => Lack::Nothing,
            // The four transforms depend on the pivots, so all have to come from the same attempt, and are judged together.
            MatrixJob::Smith(Some(_)) => Lack::digits(ladder.digits.saturating_sub(answer.transform_digits)),
            MatrixJob::HermiteTransform => {
                ladder.lack(entries.iter().filter(|entry| !entry.is_blank_within(ladder.digits)))
            }
            _ => ladder.check_valuations(entries).map(|()| ladder.lack(entries))?,
        };
        Ok(lack.max(Lack::unless(!answer.is_short)))
    }

    /// Makes exact zeros of the entries of a Hermite form that cancel.
    ///
    /// The columns P of the pivots hold finite sums of digits, an exact matrix T. Any other column a is then T·x, where
    /// A_P·x = a. So the zeros are those of the solution of [A_P, 0; T, 1]·(x, y) = (a, 0), which is learned modulo ℓ.
    #[cfg(feature = "working-rings")]
    pub(crate) fn learn_hermite_zeros(&self, answer: &mut Answer<Number>) -> Result<(), Error> {
        let is_blank = |entry: &Number| entry.valuation().is_none() && !entry.is_zero();
        let is_ramified = matches!(self.notation.uniformizer, Some(crate::ring::Uniformizer::Eisenstein { .. }));
        let is_form = matches!(self.job, MatrixJob::Hermite | MatrixJob::Lattice);
        if !is_form || !self.is_exact || is_ramified || !answer.matrix.entries().iter().any(is_blank) {
            return Ok(());
        }
        let (Pattern { rows, columns: pivots, .. }, form) = (self.pattern()?, &mut answer.matrix);
        let (rank, mut blocks) = (pivots.len(), Vec::new());
        for &row in rows {
            blocks.extend(pivots.iter().map(|&pivot| self.matrix[(row, pivot)].clone()));
            blocks.resize(blocks.len() + rank, Scalar::zero());
        }
        for row in 0..rank {
            for (place, &pivot) in pivots.iter().enumerate() {
                let (entry, size) = (&form[(row, pivot)], form[(place, pivot)].valuation());
                if !entry.is_zero() && entry.absolute_precision() < size {
                    return Ok(());
                }
                blocks.push(entry.scalar().with_precision(None));
            }
            blocks.extend((0..rank).map(|other| if other == row { Scalar::one() } else { Scalar::zero() }));
        }
        let all: Vec<usize> = (0..form.columns()).collect();
        let mut sides = self.matrix.select(rows, &all).entries().to_vec();
        sides.resize(2 * sides.len(), Scalar::zero());
        let sides = Matrix::from_parts(sides, 2 * rank, all.len());
        let learned = pattern(&Matrix::from_parts(blocks, 2 * rank, 2 * rank), Sides::Given(&sides), self.notation)?;
        for (column, support) in learned.sides.iter().enumerate().filter(|_| learned.columns.len() == 2 * rank) {
            for row in (0..rank).filter(|row| support.as_ref().is_some_and(|support| !support[rank + row])) {
                if is_blank(&form[(row, column)]) {
                    form[(row, column)].make_zero();
                    answer.certainty = Certainty::Modular;
                }
            }
        }
        Ok(())
    }

    /// About how many digits it takes to write the longest entry.
    #[cfg(feature = "working-rings")]
    pub(crate) fn height(&self) -> u32 {
        self.matrix.entries().iter().map(|entry| entry.height(self.notation)).max().unwrap_or(0)
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn is_constant(&self) -> bool {
        let sides = if let MatrixJob::Solve(sides) = self.job { sides.entries() } else { &[] };
        let sides = if let MatrixJob::SolveModulo { right_side, .. } = self.job { right_side } else { sides };
        self.notation.is_series() && self.matrix.entries().iter().chain(sides).all(Scalar::is_constant)
    }

    /// Lends `work` the task where there is room for numbers of type `K`.
    pub(crate) fn with_room<K, T: Send>(&self, work: impl FnOnce(&MatrixTask<'_>) -> T + Send) -> T {
        if const { !needs_room::<K>() } {
            return work(self);
        }
        let Self { matrix, notation, job, rounded, .. } = *self;
        with_room_and_options::<K, _>(self.options, |options| {
            work(&MatrixTask { rounded, ..MatrixTask::new(matrix, notation, job, options) })
        })
    }

    /// Learned only when the digits leave a doubt.
    fn pattern(&self) -> Result<&Pattern, Error> {
        let sides = match self.job {
            MatrixJob::Inverse => Sides::Identity,
            MatrixJob::Solve(sides) => Sides::Given(sides),
            MatrixJob::Kernel | MatrixJob::Hermite => Sides::Dependent,
            #[cfg(feature = "working-rings")]
            MatrixJob::Lattice => Sides::Dependent,
            _ => Sides::None,
        };
        self.pattern.get_or_init(|| pattern(self.matrix, sides, self.notation)).as_ref().map_err(|&error| error)
    }

    pub(crate) fn attempt<K: CdvrElement>(
        &self,
        rounded: Option<&Matrix<K>>,
        round: &dyn Fn(&Scalar) -> K,
    ) -> Result<Answer<K>, Error> {
        let matrix = rounded.map_or_else(|| Cow::Owned(self.matrix.map_ref(round)), Cow::Borrowed);
        let (rows, columns, options) = (matrix.rows(), matrix.columns(), self.options);
        let row =
            |entries: Vec<K>, certainty| Answer::new(Matrix::from_parts(entries.clone(), 1, entries.len()), certainty);
        let is_blank = |entry: &K| self.is_exact && !entry.is_nonzero() && !entry.is_exact_zero();
        let unless_in_doubt = |result: Result<Matrix<K>, Error>, sides: &Matrix<K>| match result {
            Ok(solution) if !(self.is_exact && rows > columns || solution.entries().iter().any(is_blank)) => {
                Ok(Answer::new(solution, Certainty::Proved))
            }
            Ok(_) | Err(Error::Precision(_) | Error::Underdetermined | Error::Singular) if self.is_exact => {
                self.solve_as_learned(&matrix, sides)
            }
            result => result.map(|solution| Answer::new(solution, Certainty::Proved)),
        };
        match self.job {
            MatrixJob::Hermite | MatrixJob::HermiteTransform => self.hermite(&matrix, Blanks::Last),
            #[cfg(feature = "working-rings")]
            MatrixJob::Lattice => self.hermite(&matrix, Blanks::Any),
            #[cfg(feature = "working-rings")]
            MatrixJob::Howell { digits } => {
                Ok(Answer::new(matrix.howell_modulo(digits, options.monitor)?, Certainty::Proved))
            }
            #[cfg(feature = "working-rings")]
            MatrixJob::SolveModulo { right_side, digits } => {
                let right_side: Vec<K> = right_side.iter().map(round).collect();
                Ok(Answer::new(matrix.solutions_modulo(&right_side, digits, options.monitor)?, Certainty::Proved))
            }
            MatrixJob::Determinant => match self.determinant(&matrix)? {
                blank if is_blank(&blank) && self.pattern()?.columns.len() < columns => {
                    Ok(row(alloc::vec![K::ZERO], Certainty::Modular))
                }
                determinant => Ok(row(alloc::vec![determinant], Certainty::Proved)),
            },
            MatrixJob::Inverse => match matrix.inverse_with(options) {
                Err(Error::Precision(_) | Error::Singular)
                    if self.is_exact && self.pattern()?.columns.len() < columns =>
                {
                    Err(Error::Singular)
                }
                inverse => unless_in_doubt(inverse, &Matrix::identity(rows)),
            },
            MatrixJob::Solve(sides) if self.is_exact => {
                unless_in_doubt(matrix.solve_with(&sides.map_ref(round), options), &sides.map_ref(round))
            }
            MatrixJob::Solve(sides) => matrix
                .general_solution_with(&sides.map_ref(round), options)
                .map(|(one, _, certainty)| Answer::new(one, certainty)),
            MatrixJob::Kernel if self.is_exact => self.integral_kernel(&matrix),
            MatrixJob::Kernel => matrix.kernel_with(options).map(|(kernel, certainty)| Answer::new(kernel, certainty)),
            MatrixJob::Smith(transform) => {
                let smith = matrix.smith_with(options)?;
                let chosen = transform.map_or(Ok(Matrix::zeros(0, 0)), |which| smith.exact_transform(which))?;
                let mut answer = Answer::new(chosen, smith.certainty());
                let all = [Transform::Left, Transform::LeftInverse, Transform::Right, Transform::RightInverse];
                for which in all.into_iter().filter(|_| self.is_exact && transform.is_some()) {
                    answer.transform_digits =
                        answer.transform_digits.min(fewest_digits(smith.exact_transform(which)?.entries()));
                }
                (answer.valuations, answer.precision) = (smith.valuations().collect(), smith.precision());
                if self.is_exact && answer.certainty < Certainty::Proved {
                    answer.is_short = smith.rank() < self.pattern()?.columns.len();
                    answer.certainty = if answer.is_short { Certainty::Assumed } else { Certainty::Modular };
                }
                Ok(answer)
            }
            MatrixJob::CharacteristicPolynomial => {
                let mut coefficients = matrix.characteristic_polynomial_with(options)?;
                if !coefficients.iter().any(is_blank) {
                    return Ok(row(coefficients, Certainty::Proved));
                }
                let support = characteristic_support(self.matrix, self.notation)?;
                coefficients.iter_mut().zip(support).filter(|term| !term.1).for_each(|term| *term.0 = K::ZERO);
                Ok(row(coefficients, Certainty::Modular))
            }
        }
    }

    /// Over Q a quotient of series has far longer integers than they have, so a small exact matrix is not divided.
    fn determinant<K: CdvrElement>(&self, matrix: &Matrix<K>) -> Result<K, Error> {
        let size = matrix.rows();
        let is_over_q = self.notation.is_series() && self.notation.characteristic == 0;
        if is_over_q && self.is_exact && size == matrix.columns() && (1..=DIVISION_FREE_ROWS).contains(&size) {
            let mut lines = [(); 4].map(|()| alloc::vec![K::ZERO; size]);
            berkowitz(matrix.entries(), K::ZERO, lines.each_mut().map(Vec::as_mut_slice));
            let determinant = if size.is_multiple_of(2) { lines[0][0] } else { -lines[0][0] };
            if determinant.relative_precision() + size as u32 / 4 >= K::capacity() {
                return Ok(determinant);
            }
        }
        matrix.determinant_with(self.options)
    }

    /// The Hermite form or its transform. For exact input the pivots' columns, and the zeros of the others, are learned.
    fn hermite<K: CdvrElement>(&self, matrix: &Matrix<K>, blanks: Blanks<'_>) -> Result<Answer<K>, Error> {
        let has_transform = matches!(self.job, MatrixJob::HermiteTransform);
        let blanks = if self.is_exact { Blanks::Known(&self.pattern()?.columns) } else { blanks };
        let mut found = matrix.hermite_form(has_transform, blanks, self.options.monitor)?;
        if has_transform {
            return Ok(Answer::new(found.transform, found.certainty));
        } else if !self.is_exact {
            return Ok(Answer::new(found.form, found.certainty));
        }
        // Each other column is the same combination of the pivots' columns as it is in the matrix.
        let Pattern { columns: pivots, sides, .. } = self.pattern()?;
        for (column, support) in
            (0..matrix.columns()).filter(|column| !pivots.contains(column)).zip(sides.iter().flatten())
        {
            for row in 0..found.form.rows() {
                let is_zero = pivots
                    .iter()
                    .zip(support)
                    .all(|(&pivot, &is_used)| !is_used || found.form[(row, pivot)].is_exact_zero());
                if is_zero && !found.form[(row, column)].is_exact_zero() {
                    (found.form[(row, column)], found.certainty) = (K::ZERO, Certainty::Modular);
                }
            }
        }
        Ok(Answer::new(found.form, found.certainty))
    }

    /// The solution that uses only the first independent columns.
    fn solve_as_learned<K: CdvrElement>(&self, matrix: &Matrix<K>, sides: &Matrix<K>) -> Result<Answer<K>, Error> {
        if sides.rows() != matrix.rows() {
            return Err(Error::ShapeMismatch);
        }
        let Pattern { rows, columns, sides: supports } = self.pattern()?;
        let every: Vec<usize> = (0..sides.columns()).collect();
        let supports = supports.iter().map(Option::as_ref).collect::<Option<Vec<_>>>().ok_or(Error::Inconsistent)?;
        let part = matrix.select(rows, columns).solve_with(&sides.select(rows, &every), self.options)?;
        let mut solution = Matrix::zeros(matrix.columns(), sides.columns());
        for (side, support) in supports.into_iter().enumerate() {
            for place in (0..support.len()).filter(|&place| support[place]) {
                solution[(columns[place], side)] = part[(place, side)];
            }
        }
        Ok(Answer::new(solution, Certainty::Modular))
    }

    /// The balls show which columns have integral relations to the others. With those put last, the zeros are learned.
    fn integral_kernel<K: CdvrElement>(&self, matrix: &Matrix<K>) -> Result<Answer<K>, Error> {
        let mut answer = self.kernel_as_learned(matrix)?;
        let before = answer.matrix.clone();
        saturate(answer.matrix.view_mut());
        if before.columns() < 2 || before == answer.matrix {
            return Ok(answer);
        }
        let is_unit_row = |row: usize, vector: usize| {
            let mut entries = answer.matrix.row(row).iter().enumerate();
            entries.all(|(place, &entry)| entry == if place == vector { K::one() } else { K::ZERO })
        };
        let unit_row = |vector| (0..matrix.columns()).rfind(|&row| is_unit_row(row, vector));
        let free = (0..before.columns()).map(unit_row).collect::<Option<Vec<_>>>().ok_or(Undecided::Rank)?;
        let order: Vec<usize> =
            (0..matrix.columns()).filter(|column| !free.contains(column)).chain(free.clone()).collect();
        let rows: Vec<usize> = (0..matrix.rows()).collect();
        let exact = self.matrix.select(&rows, &order);
        let task = MatrixTask::new(&exact, self.notation, MatrixJob::Kernel, self.options);
        let permuted = task.kernel_as_learned(&matrix.select(&rows, &order))?.matrix;
        if permuted.entries().iter().any(|entry| entry.floor() < 0) {
            return Err(Undecided::Valuation.into());
        }
        for (place, &row) in order.iter().enumerate() {
            answer.matrix.view_mut().row_mut(row).copy_from_slice(permuted.row(place));
        }
        Ok(answer)
    }

    /// For each dependent column, its relation to the first independent ones.
    fn kernel_as_learned<K: CdvrElement>(&self, matrix: &Matrix<K>) -> Result<Answer<K>, Error> {
        let independent = &self.pattern()?.columns;
        let dependent: Vec<usize> = (0..matrix.columns()).filter(|column| !independent.contains(column)).collect();
        let sides = -matrix.select(&(0..matrix.rows()).collect::<Vec<_>>(), &dependent);
        let mut answer = self.solve_as_learned(matrix, &sides)?;
        dependent.iter().enumerate().for_each(|(side, &column)| answer.matrix[(column, side)] = K::one());
        if dependent.is_empty() {
            answer.certainty = Certainty::Proved;
        }
        Ok(answer)
    }
}
