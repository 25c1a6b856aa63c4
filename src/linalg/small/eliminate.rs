//! Determinants, solutions, Smith valuations and characteristic polynomials of small matrices.
//!
//! Entries of one precision are eliminated in the ring, as a Smith form does it, with no kernel to call and
//! nothing to pack. Where that could cost a digit, they are eliminated as balls.

use core::array::from_fn;
use core::ops::{Add, Mul, Sub};

use super::SmallMatrix;
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Undecided};
use crate::kernel::MatMut;
use crate::linalg::berkowitz::berkowitz;
use crate::linalg::direct::{Block, Pivots};
use crate::ring::TruncatedRing;

/// π^`shift` · `values` + O(π^(`shift` + `digits`)).
struct EvenMatrix<R, const ROWS: usize, const COLUMNS: usize> {
    values: [[R; COLUMNS]; ROWS],
    shift: i32,
    digits: u32,
}

/// The pivots of a flat elimination.
struct Factors<R, const ROWS: usize> {
    levels: [u32; ROWS],
    inverses: [R; ROWS],
    /// The row and the column that each step exchanged with its own.
    exchanges: [(usize, usize); ROWS],
    rank: usize,
}

impl<K: CdvrElement, const ROWS: usize, const COLUMNS: usize> SmallMatrix<K, ROWS, COLUMNS> {
    /// The matrix at its least precision, and whether every entry has just that.
    #[inline]
    fn flat(&self) -> (EvenMatrix<K::Ring, ROWS, COLUMNS>, bool) {
        let (mut shift, mut least, mut most) = (EXACT, EXACT, -EXACT);
        for entry in self.0.as_flattened() {
            (shift, least, most) = (shift.min(entry.floor()), least.min(entry.ceiling()), most.max(entry.ceiling()));
        }
        let values = from_fn(|row| from_fn(|column| self.0[row][column].at_scale(shift)));
        (EvenMatrix { values, shift, digits: (least - shift) as u32 }, least == most && least > shift)
    }

    /// The valuations of the invariant factors, in increasing order. From the first that may be zero they are `None`.
    pub fn smith_valuations(&self) -> [Option<i32>; ROWS] {
        let (mut flat, is_even) = self.flat();
        let factors = flat.factor();
        if is_even || factors.rank == ROWS.min(COLUMNS) {
            return from_fn(|step| (step < factors.rank).then(|| flat.shift + factors.levels[step] as i32));
        }
        let mut form = *self;
        let rank = Block { matrix: form.view_mut(), rows: ROWS, columns: COLUMNS }
            .triangularize(Pivots::Invariant, |_, _, _| {});
        from_fn(|step| (step < rank).then(|| form.0[step][step].floor()))
    }
}

impl<R: TruncatedRing, const ROWS: usize, const COLUMNS: usize> EvenMatrix<R, ROWS, COLUMNS> {
    #[inline]
    fn pivot(&self, step: usize, floor: u32) -> Option<(u32, usize, usize)> {
        let mut best = None;
        for row in step..ROWS {
            for column in step..COLUMNS {
                let value = &self.values[row][column];
                let level = value.valuation();
                if level < best.map_or(self.digits, |(least, _, _)| least).min(value.known_digits()) {
                    best = Some((level, row, column));
                    // Levels never fall, so nothing is better than the last.
                    if level == floor {
                        return best;
                    }
                }
            }
        }
        best
    }

    /// LU with pivots of least valuation. The multipliers stay below the diagonal, which keeps the pivots' units.
    #[inline]
    fn factor(&mut self) -> Factors<R, ROWS> {
        let mut factors = Factors { levels: [0; ROWS], inverses: [R::ZERO; ROWS], exchanges: [(0, 0); ROWS], rank: 0 };
        let mut floor = 0;
        while let Some((level, row, column)) = self.pivot(factors.rank, floor) {
            let step = factors.rank;
            self.values.swap(step, row);
            self.values.iter_mut().for_each(|row| row.swap(step, column));
            self.values[step][step] = self.values[step][step].shift_down(level);
            let (above, below) = self.values.split_at_mut(step + 1);
            if !below.is_empty() {
                factors.inverses[step] = above[step][step].invert_unit();
            }
            for row in below {
                let multiplier = row[step].shift_down(level) * factors.inverses[step];
                row[step] = multiplier;
                row.iter_mut()
                    .zip(&above[step])
                    .skip(step + 1)
                    .for_each(|(entry, &other)| *entry = *entry - multiplier * other);
            }
            // A ring that drops digits may hide a better pivot in them.
            self.digits =
                self.values.as_flattened().iter().map(R::known_digits).fold(self.digits, u32::min).max(level + 1);
            (factors.levels[step], factors.exchanges[step], factors.rank, floor) =
                (level, (row, column), step + 1, level);
        }
        factors
    }
}

impl<K: CdvrElement, const SIZE: usize> SmallMatrix<K, SIZE> {
    /// The determinant. That of a matrix which is singular at its precision is an inexact zero.
    pub fn determinant(&self) -> K {
        let (mut flat, is_even) = self.flat();
        let Factors { levels, exchanges, rank, .. } = flat.factor();
        if rank < SIZE || SIZE == 0 || flat.shift.abs() > EXACT / 8 / SIZE as i32 {
            return self.determinant_on_balls();
        }
        let unit = (1..SIZE).fold(flat.values[0][0], |product, step| product * flat.values[step][step]);
        let is_odd = exchanges
            .iter()
            .enumerate()
            .fold(false, |is_odd, (step, &(row, column))| is_odd ^ (row != step) ^ (column != step));
        let valuation = SIZE as i32 * flat.shift + levels.iter().sum::<u32>() as i32;
        let digits = flat.digits - levels[SIZE - 1];
        let determinant = K::from_parts(valuation, if is_odd { -unit } else { unit }, valuation + digits as i32);
        if is_even || digits == K::capacity() {
            determinant
        } else {
            core::cmp::max_by_key(self.determinant_on_balls(), determinant, K::ceiling)
        }
    }

    fn determinant_on_balls(&self) -> K {
        let (mut form, mut sign) = (*self, K::one());
        let flip = |step, row, column| sign = if (row != step) ^ (column != step) { -sign } else { sign };
        let rank = Block { matrix: form.view_mut(), rows: SIZE, columns: SIZE }.triangularize(Pivots::Any, flip);
        // No entry left is known to be nonzero, so each term of their determinant is below the product of the rows' sizes.
        let size = |entries: &[K]| entries.iter().copied().sum::<K>();
        let by_rows = (rank..SIZE).map(|row| size(&form.0[row][rank..])).product::<K>();
        let by_columns = (rank..SIZE).map(|column| size(&form.column(column)[rank..])).product::<K>();
        (0..rank).fold(sign * core::cmp::max_by_key(by_rows, by_columns, K::floor), |product, step| {
            product * form.0[step][step]
        })
    }

    /// The inverse.
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn inverse(&self) -> Result<Self, Error> {
        self.solve(&Self::identity())
    }

    /// The solution x of `self` · x = `right_side`.
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn solve_vector(&self, right_side: [K; SIZE]) -> Result<[K; SIZE], Error> {
        Ok(self.solve(&SmallMatrix(right_side.map(|entry| [entry])))?.column(0))
    }

    /// The solution X of `self` · X = `right_sides`.
    ///
    /// # Errors
    /// [`Error::Singular`] if exact zeros make the matrix so, and [`Error::Precision`] if it is singular at its precision.
    pub fn solve<const COUNT: usize>(
        &self,
        right_sides: &SmallMatrix<K, SIZE, COUNT>,
    ) -> Result<SmallMatrix<K, SIZE, COUNT>, Error> {
        let ((mut flat, is_even), (mut sides, _)) = (self.flat(), right_sides.flat());
        let mut factors = flat.factor();
        let Some(&last) = factors.levels.last().filter(|_| factors.rank == SIZE && sides.shift.abs() < EXACT) else {
            return self.solve_on_balls(right_sides);
        };
        factors.inverses[SIZE - 1] = flat.values[SIZE - 1][SIZE - 1].invert_unit();
        let rows = &mut sides.values;
        factors.exchanges.iter().enumerate().for_each(|(step, exchange)| rows.swap(step, exchange.0));
        for step in 1..SIZE {
            let (known, rest) = rows.split_at_mut(step);
            subtract_rows(&mut rest[0], flat.values[step].iter().copied().zip(&*known));
        }
        // This solves for π^last · X, which is integral. Row k of U is a multiple of its pivot's power of π.
        for step in (0..SIZE).rev() {
            let (level, (rest, known)) = (factors.levels[step], rows.split_at_mut(step + 1));
            rest[step].iter_mut().for_each(|entry| *entry = entry.shift_up(last - level));
            subtract_rows(
                &mut rest[step],
                flat.values[step][step + 1..].iter().map(|entry| entry.shift_down(level)).zip(&*known),
            );
            rest[step].iter_mut().for_each(|entry| *entry = *entry * factors.inverses[step]);
        }
        factors.exchanges.iter().enumerate().rev().for_each(|(step, exchange)| rows.swap(step, exchange.1));
        // The errors of the sides, and those of the matrix times X, are magnified by the inverse, which is π^−last.
        let (shift, digits) = (sides.shift - flat.shift - last as i32, sides.digits.min(flat.digits - last));
        let solution =
            SmallMatrix::from_fn(|row, column| K::from_parts(shift, rows[row][column], shift + digits as i32));
        if digits == K::capacity() || is_even && digits == flat.digits - last && COUNT == SIZE {
            return Ok(solution);
        }
        let Ok(other) = self.solve_on_balls(right_sides) else { return Ok(solution) };
        Ok(SmallMatrix::from_fn(|row, column| {
            core::cmp::max_by_key(solution.0[row][column], other.0[row][column], K::ceiling)
        }))
    }

    fn solve_on_balls<const COUNT: usize>(
        &self,
        right_sides: &SmallMatrix<K, SIZE, COUNT>,
    ) -> Result<SmallMatrix<K, SIZE, COUNT>, Error> {
        // The identity beside the matrix records the row operations.
        let (mut both, mut columns) = (from_fn::<_, SIZE, _>(|row| [self.0[row], Self::identity().0[row]]), [0; SIZE]);
        let matrix = MatMut::dense(both.as_flattened_mut().as_flattened_mut(), SIZE, 2 * SIZE);
        if (Block { matrix, rows: SIZE, columns: SIZE })
            .triangularize(Pivots::Any, |step, _, column| columns[step] = column)
            < SIZE
        {
            return Err(if self.determinant_on_balls().is_exact_zero() {
                Error::Singular
            } else {
                Undecided::Rank.into()
            });
        }
        let mut rows = (SmallMatrix(both.map(|halves| halves[1])) * right_sides).0;
        for step in (0..SIZE).rev() {
            let ((rest, known), inverse) = (rows.split_at_mut(step + 1), both[step][0][step].inv());
            subtract_rows(&mut rest[step], both[step][0][step + 1..].iter().copied().zip(&*known));
            rest[step].iter_mut().for_each(|entry| *entry *= inverse);
        }
        columns.iter().enumerate().rev().for_each(|(step, &column)| rows.swap(step, column));
        Ok(SmallMatrix(rows))
    }

    /// The same as `charpoly_tail`.
    #[doc(hidden)]
    pub fn characteristic_polynomial(&self) -> [K; SIZE] {
        self.charpoly_tail()
    }

    /// The coefficients of `charpoly` below its leading 1, the constant one first. It needs no allocator.
    pub fn charpoly_tail(&self) -> [K; SIZE] {
        let (flat, is_even) = self.flat();
        // Integral entries known to N digits, or to one precision, give the coefficients to just that.
        if flat.shift != 0 || !is_even && flat.digits < K::capacity() {
            return small_berkowitz(&self.0, K::ZERO);
        }
        small_berkowitz(&flat.values, K::Ring::ZERO).map(|value| K::from_parts(0, value, flat.digits as i32))
    }
}

#[inline]
fn subtract_rows<'a, T, const COUNT: usize>(target: &mut [T; COUNT], terms: impl Iterator<Item = (T, &'a [T; COUNT])>)
where
    T: Copy + Sub<Output = T> + Mul<Output = T> + 'a,
{
    for (factor, row) in terms {
        target.iter_mut().zip(row).for_each(|(entry, &other)| *entry = *entry - factor * other);
    }
}

#[inline]
fn small_berkowitz<T, const SIZE: usize>(matrix: &[[T; SIZE]; SIZE], zero: T) -> [T; SIZE]
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let mut lines = [[zero; SIZE]; 4];
    berkowitz(matrix.as_flattened(), zero, |_| false, lines.each_mut().map(|line| &mut line[..]));
    lines[0]
}
