//! The O_K-module that a matrix's rows span, and the same modulo π^N.

use alloc::vec::Vec;

use super::Matrix;
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::hermite::{Blanks, eliminate};
use crate::linalg::howell::Howell;
use crate::linalg::smith::{Scaling, SmithForm};
use crate::progress::Monitor;
use crate::ring::TruncatedRing;
use crate::stack::with_room;

/// A Hermite form, and how certain its rank is.
pub(crate) struct Hermite<K> {
    pub(crate) form: Matrix<K>,
    /// It has no column unless it was asked for.
    pub(crate) transform: Matrix<K>,
    pub(crate) certainty: Certainty,
}

impl<K: CdvrElement> Matrix<K> {
    /// The [Hermite form](crate::linalg::hermite_in_place) of the O_K-module that the rows span, with no zero row, and
    /// how certain its rank is.
    ///
    /// # Errors
    /// [`Error::Precision`] if the digits cannot decide a pivot.
    pub fn hermite(&self) -> Result<(Self, Certainty), Error> {
        with_room::<K, _>(|| self.hermite_form(false, Blanks::Last, Monitor::SILENT))
            .map(|found| (found.form, found.certainty))
    }

    /// A unimodular U for which U · `self` is the [Hermite form](Self::hermite) above rows of zeros.
    ///
    /// # Errors
    /// As [`hermite`](Self::hermite).
    pub fn hermite_transform(&self) -> Result<(Self, Certainty), Error> {
        with_room::<K, _>(|| self.hermite_form(true, Blanks::Last, Monitor::SILENT))
            .map(|found| (found.transform, found.certainty))
    }

    pub(crate) fn hermite_form(
        &self,
        has_transform: bool,
        blanks: Blanks<'_>,
        monitor: Monitor<'_>,
    ) -> Result<Hermite<K>, Error> {
        let (mut form, mut transform) =
            (self.clone(), if has_transform { Self::identity(self.rows) } else { Self::zeros(self.rows, 0) });
        let (rank, certainty) = eliminate(form.view_mut(), Some(transform.view_mut()), blanks, monitor)?;
        Ok(Hermite { form: form.block(0..rank, 0..self.columns), transform, certainty })
    }

    /// The Hermite form on the block kernels, for a matrix that is no taller than wide. `None` unless its first square is
    /// integral and well conditioned, or if the result would have a blank entry that could be an exact zero.
    ///
    /// Let P be that square, and π^c its largest invariant factor. Its lattice holds all multiples of π^c, so its
    /// Hermite form T is its Howell form modulo π^(c + 1). The form of the whole matrix A is then T·P⁻¹·A.
    pub(crate) fn hermite_by_blocks(&self, monitor: Monitor<'_>) -> Result<Option<Self>, Error> {
        let size = self.rows;
        let square = self.block(0..size, 0..size);
        let smith = SmithForm::of(&square, Scaling::None, monitor)?;
        let digits = smith.condition_number().unwrap_or(0) + 1;
        let is_integral = square.entries.iter().all(|entry| entry.floor() >= 0);
        if !is_integral || smith.rank() < size || 4 * digits > smith.precision() {
            return Ok(None);
        }
        let triangle = square.howell_modulo(digits as u32, monitor)?.map_ref(K::centre);
        if self.columns == size {
            return Ok(Some(triangle));
        }
        let rest = triangle.product(&smith.solve_flat(&self.block(0..size, size..self.columns), monitor)?)?;
        let entry = |row, column| if column < size { triangle[(row, column)] } else { rest[(row, column - size)] };
        Ok(rest.entries.iter().all(K::is_nonzero).then(|| Self::from_fn(size, self.columns, entry)))
    }

    /// The [Howell form](Howell) of the rows modulo π^N. Each entry is a class: a ball of that absolute precision.
    ///
    /// # Errors
    /// [`Error::NotIntegral`], and [`Error::Precision`] unless every entry is known modulo π^N.
    pub fn howell(&self) -> Result<Self, Error> {
        with_room::<K, _>(|| self.howell_modulo(K::DIGITS, Monitor::SILENT))
    }

    /// Generators of the x with `self` · x = 0 modulo π^N, a vector to a row, in Howell form.
    ///
    /// # Errors
    /// As [`howell`](Self::howell).
    pub fn kernel_modulo(&self) -> Result<Self, Error> {
        self.solve_modulo(&alloc::vec![K::ZERO; self.rows]).map(|(_, kernel)| kernel)
    }

    /// One x with `self` · x = `right_side` modulo π^N, and the [generators](Self::kernel_modulo) that give the others.
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if there is none, which is proved; [`Error::ShapeMismatch`]; and as [`howell`](Self::howell).
    pub fn solve_modulo(&self, right_side: &[K]) -> Result<(Vec<K>, Self), Error> {
        with_room::<K, _>(|| self.solutions_modulo(right_side, K::DIGITS, Monitor::SILENT)).map(Self::split_first_row)
    }

    pub(crate) fn howell_modulo(&self, digits: u32, monitor: Monitor<'_>) -> Result<Self, Error> {
        let rows = Matrix::from_parts(classes(&self.entries, digits)?, self.rows, self.columns);
        Ok(below(None, &Howell::modulo(rows.view(), digits, monitor)?, digits))
    }

    /// A solution in the first row, and the generators below it.
    pub(crate) fn solutions_modulo(&self, right_side: &[K], digits: u32, monitor: Monitor<'_>) -> Result<Self, Error> {
        let matrix = Matrix::from_parts(classes(&self.entries, digits)?, self.rows, self.columns);
        let (solution, kernel) = Howell::solve_modulo(matrix.view(), &classes(right_side, digits)?, digits, monitor)?;
        Ok(below(Some(&solution), &kernel, digits))
    }
}

impl<K> Matrix<K> {
    pub(crate) fn split_first_row(mut self) -> (Vec<K>, Self) {
        let rest = self.entries.split_off(self.columns);
        (self.entries, Self::from_parts(rest, self.rows - 1, self.columns))
    }
}

/// Fails unless these balls are integral, and known modulo π^`digits`.
pub(crate) fn check_classes<'a, K: CdvrElement>(
    balls: impl Iterator<Item = &'a K> + Clone,
    digits: u32,
) -> Result<(), Error> {
    if balls.clone().any(|ball| ball.valuation().is_some_and(|valuation| valuation < 0)) {
        return Err(Error::NotIntegral);
    }
    if balls.into_iter().any(|ball| ball.ceiling() < digits as i32) { Err(Undecided::Modulus.into()) } else { Ok(()) }
}

fn classes<K: CdvrElement>(balls: &[K], digits: u32) -> Result<Vec<K::Ring>, Error> {
    check_classes(balls.iter(), digits)?;
    // Over Q, only truncation makes a value whole whose later terms have overflowed.
    let whole = |value: K::Ring| if value.known_digits() < K::capacity() { value.truncate(digits) } else { value };
    Ok(balls.iter().map(|ball| whole(ball.at_scale(0))).collect())
}

/// The rows of a form as balls, below one more row if there is one.
fn below<K: CdvrElement>(first: Option<&[K::Ring]>, form: &Howell<K::Ring>, digits: u32) -> Matrix<K> {
    let (rows, count) = (form.rows(), form.rows().rows() + usize::from(first.is_some()));
    let values = first.into_iter().chain((0..rows.rows()).map(|row| rows.row(row))).flatten();
    let ball = |&value: &K::Ring| {
        if value == K::Ring::ZERO { K::big_o(digits as i32) } else { K::from_parts(0, value, digits as i32) }
    };
    Matrix::from_parts(values.map(ball).collect(), count, rows.columns())
}
