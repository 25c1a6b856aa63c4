//! The jobs on a matrix as it was given. If it is exact, the run modulo ℓ gives its rank and the zeros of the result.

use alloc::vec::Vec;
use core::cell::OnceCell;

use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::exact::matrix::ExactMatrix;
use crate::exact::notation::Notation;
use crate::exact::scalar::Scalar;
use crate::linalg::matrix::Matrix;
use crate::linalg::smith::Transform;
use crate::modular::field::Field;
use crate::modular::matrix::{Pattern, Sides, characteristic_support, pattern};

#[derive(Clone, Copy)]
pub(crate) enum MatrixJob<'a> {
    Determinant,
    Inverse,
    Solve(&'a Matrix<Scalar>),
    Kernel,
    Smith(Option<Transform>),
    CharacteristicPolynomial,
}

pub(crate) struct MatrixTask<'a> {
    matrix: &'a Matrix<Scalar>,
    notation: Notation,
    job: MatrixJob<'a>,
    pub(crate) is_exact: bool,
    pattern: OnceCell<Result<Pattern, Error>>,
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
}

impl<K> Answer<K> {
    fn new(matrix: Matrix<K>, certainty: Certainty) -> Self {
        Self { matrix, valuations: Vec::new(), precision: 0, certainty, is_short: false }
    }

    #[cfg(feature = "working-rings")]
    pub(crate) fn map<L>(self, image: &dyn Fn(&K) -> L) -> Answer<L> {
        let Self { matrix, valuations, precision, certainty, is_short } = self;
        Answer { matrix: matrix.map_ref(image), valuations, precision, certainty, is_short }
    }
}

impl<'a> MatrixTask<'a> {
    pub(crate) fn new(matrix: &'a Matrix<Scalar>, notation: Notation, job: MatrixJob<'a>) -> Self {
        let sides = if let MatrixJob::Solve(sides) = job { sides.entries() } else { &[] };
        let is_exact = Field::exists(notation) && matrix.entries().iter().chain(sides).all(Scalar::is_exact);
        Self { matrix, notation, job, is_exact, pattern: OnceCell::new() }
    }

    /// P and Q depend on the pivots, so both have to come from the same attempt: the first that shows the rank.
    #[cfg(feature = "working-rings")]
    pub(crate) fn wants_all_digits(&self) -> bool {
        !matches!(self.job, MatrixJob::Smith(_))
    }

    /// Learned only when the digits leave a doubt.
    fn pattern(&self) -> Result<&Pattern, Error> {
        let sides = match self.job {
            MatrixJob::Inverse => Sides::Identity,
            MatrixJob::Solve(sides) => Sides::Given(sides),
            MatrixJob::Kernel => Sides::Dependent,
            _ => Sides::None,
        };
        self.pattern.get_or_init(|| pattern(self.matrix, sides, self.notation)).as_ref().map_err(|&error| error)
    }

    pub(crate) fn attempt<K: CdvrElement>(&self, round: &dyn Fn(&Scalar) -> K) -> Result<Answer<K>, Error> {
        let matrix = self.matrix.map_ref(round);
        let (rows, columns) = (matrix.rows(), matrix.columns());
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
            MatrixJob::Determinant => match matrix.determinant()? {
                blank if is_blank(&blank) && self.pattern()?.columns.len() < columns => {
                    Ok(row(alloc::vec![K::ZERO], Certainty::Modular))
                }
                determinant => Ok(row(alloc::vec![determinant], Certainty::Proved)),
            },
            MatrixJob::Inverse => match matrix.inverse() {
                Err(Error::Precision(_) | Error::Singular)
                    if self.is_exact && self.pattern()?.columns.len() < columns =>
                {
                    Err(Error::Singular)
                }
                inverse => unless_in_doubt(inverse, &Matrix::identity(rows)),
            },
            MatrixJob::Solve(sides) if self.is_exact => {
                unless_in_doubt(matrix.solve(&sides.map_ref(round)), &sides.map_ref(round))
            }
            MatrixJob::Solve(sides) => {
                matrix.general_solution(&sides.map_ref(round)).map(|(one, _, certainty)| Answer::new(one, certainty))
            }
            MatrixJob::Kernel if self.is_exact => self.kernel_as_learned(&matrix),
            MatrixJob::Kernel => matrix.kernel().map(|(kernel, certainty)| Answer::new(kernel, certainty)),
            MatrixJob::Smith(transform) => {
                let smith = matrix.smith()?;
                let transform = transform.map_or(Ok(Matrix::zeros(0, 0)), |which| smith.exact_transform(which))?;
                let mut answer = Answer::new(transform, smith.certainty());
                (answer.valuations, answer.precision) = (smith.valuations().collect(), smith.precision());
                if self.is_exact && answer.certainty < Certainty::Proved {
                    answer.is_short = smith.rank() < self.pattern()?.columns.len();
                    answer.certainty = if answer.is_short { Certainty::Assumed } else { Certainty::Modular };
                }
                Ok(answer)
            }
            MatrixJob::CharacteristicPolynomial => {
                let mut coefficients = matrix.characteristic_polynomial()?;
                if !coefficients.iter().any(is_blank) {
                    return Ok(row(coefficients, Certainty::Proved));
                }
                let support = characteristic_support(self.matrix, self.notation)?;
                coefficients.iter_mut().zip(support).filter(|term| !term.1).for_each(|term| *term.0 = K::ZERO);
                Ok(row(coefficients, Certainty::Modular))
            }
        }
    }

    /// The solution that uses only the first independent columns.
    fn solve_as_learned<K: CdvrElement>(&self, matrix: &Matrix<K>, sides: &Matrix<K>) -> Result<Answer<K>, Error> {
        if sides.rows() != matrix.rows() {
            return Err(Error::ShapeMismatch);
        }
        let Pattern { rows, columns, sides: supports } = self.pattern()?;
        let every: Vec<usize> = (0..sides.columns()).collect();
        let supports = supports.iter().map(Option::as_ref).collect::<Option<Vec<_>>>().ok_or(Error::Inconsistent)?;
        let part = matrix.select(rows, columns).solve(&sides.select(rows, &every))?;
        let mut solution = Matrix::zeros(matrix.columns(), sides.columns());
        for (side, support) in supports.into_iter().enumerate() {
            for place in (0..support.len()).filter(|&place| support[place]) {
                solution[(columns[place], side)] = part[(place, side)];
            }
        }
        Ok(Answer::new(solution, Certainty::Modular))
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

impl ExactMatrix {
    fn answer<K: CdvrElement>(&self, job: MatrixJob<'_>) -> Result<Answer<K>, Error> {
        let notation = Notation::of::<K>();
        let matrix = self.recast(notation)?;
        #[cfg(feature = "working-rings")]
        if const { super::typed::has_working_rings::<K>() } {
            let answer = super::typed::ladder::<K>(true, u32::MAX).matrix(&MatrixTask::new(&matrix, notation, job))?;
            return Ok(answer.map(&super::number::Number::ball));
        }
        crate::stack::with_room::<K, _>(|| MatrixTask::new(&matrix, notation, job).attempt(&Scalar::round))
    }

    /// The determinant. That of a singular matrix is the exact zero, as certain as [`Certainty::Modular`].
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn determinant<K: CdvrElement>(&self) -> Result<K, Error> {
        Ok(self.answer(MatrixJob::Determinant)?.matrix[(0, 0)])
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::Singular`], and [`Error::Precision`] if the widest ring is not enough.
    pub fn inverse<K: CdvrElement>(&self) -> Result<Matrix<K>, Error> {
        Ok(self.answer(MatrixJob::Inverse)?.matrix)
    }

    /// A solution X of `self` · X = `right_sides`, for any shape and rank. The [`kernel`](Self::kernel) gives the others.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], [`Error::Inconsistent`], and [`Error::Precision`] if the widest ring is not enough.
    pub fn solve<K: CdvrElement>(&self, right_sides: &Self) -> Result<Matrix<K>, Error> {
        Ok(self.answer(MatrixJob::Solve(&right_sides.recast(Notation::of::<K>())?))?.matrix)
    }

    /// A basis of the kernel, a vector to a column, and how certain its dimension is.
    ///
    /// # Errors
    /// [`Error::Precision`] if the widest ring is not enough.
    pub fn kernel<K: CdvrElement>(&self) -> Result<(Matrix<K>, Certainty), Error> {
        self.answer(MatrixJob::Kernel).map(|answer| (answer.matrix, answer.certainty))
    }

    /// The valuations of the nonzero invariant factors, and how certain their number is.
    ///
    /// # Errors
    /// [`Error::Precision`] if the widest ring is not enough.
    pub fn smith_valuations<K: CdvrElement>(&self) -> Result<(Vec<i32>, Certainty), Error> {
        let answer = self.answer::<K>(MatrixJob::Smith(None))?;
        if answer.is_short { Err(Undecided::Valuation.into()) } else { Ok((answer.valuations, answer.certainty)) }
    }

    /// The coefficients of det(x − `self`), the constant one first.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn characteristic_polynomial<K: CdvrElement>(&self) -> Result<Vec<K>, Error> {
        Ok(self.answer(MatrixJob::CharacteristicPolynomial)?.matrix.entries().to_vec())
    }
}
