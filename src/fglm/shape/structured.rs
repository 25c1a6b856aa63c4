//! Shape position in less than cubic time, by Danilevsky's method on a matrix that is mostly shifts.
//!
//! The last variable z takes most monomials of the basis to others, so the basis falls into chains m, m·z, m·z², …
//! Only the t ends of the chains have dense images. The chain of 1 is to grow until it is the whole basis:
//!
//! ```text
//!   before   1 → z → z² → (r)     m → a → b → (dense)        r = z³ has a unit coefficient c at b
//!   after    1 → z → z² → z³ → (z·r)      m → a → (b)        b = (z³ − the rest of r)/c
//! ```
//!
//! A step gives b's column to the next power of z. It costs one product by T and one substitution in the dense rows,
//! so 2·t·δ products. Taking b from the end of the shortest chain uses that chain up, and so t falls as fast as it can.
//!
//! Every entry is integral and every divisor a unit. So each step is an identity modulo π^P for all inputs that agree
//! modulo π^P, and no precision has to be tracked. A unit exists at every step just when the powers of z are a basis
//! modulo π.

use arrayvec::ArrayVec;

use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::Error;
use crate::fglm::Output;
use crate::fglm::quotient::Quotient;
use crate::kernel::{MAX_TERMS, MatMut, MatRef};
use crate::linalg::product::{assign_multiple, sub_shared_rows};
use crate::linalg::threads::Threads;
use crate::linalg::workspace::{Workspace, WorkspaceSize};
use crate::poly::staircase::Successor;
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;
use crate::thresholds::{STRUCTURED_DEGREE, STRUCTURED_SPARSITY};

const STEPS_PER_REPORT: usize = 32;
const NONE: u32 = u32::MAX;
/// Stands for the predecessor of a column that holds a power of z.
const POWER: u32 = u32::MAX - 1;

const fn most_chains(degree: usize) -> usize {
    if degree < 64 { degree } else { degree / 2 + 32 }
}

pub(in crate::fglm) const fn workspace(variables: usize, degree: usize) -> WorkspaceSize {
    WorkspaceSize::lines(most_chains(degree).saturating_add(variables).saturating_add(2), degree, 0)
        .and(WorkspaceSize::lines(3, 0, degree))
}

struct Form<'w, R> {
    degree: usize,
    /// The coordinates of the other variables, then the image of each chain's end, that of the powers first.
    rows: &'w mut [R],
    others: usize,
    chains: usize,
    /// The last column of each chain.
    ends: &'w mut [u32],
    /// The column that z takes each one to, and the converse.
    next: &'w mut [u32],
    previous: &'w mut [u32],
}

/// Fails with [`Error::NotShapePosition`] where the method does not apply or, unless `is_forced`, may cost a digit.
pub(in crate::fglm) fn run<K: CdvrElement>(
    quotient: &Quotient<'_, K>,
    is_forced: bool,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
    output: &mut Output<'_, K>,
) -> Result<(), Error> {
    super::check_reach(quotient, workspace.reborrow())?;
    let (last, degree) = (quotient.variables - 1, quotient.degree);
    let (mut form, precision) = Form::load(quotient, is_forced, &mut workspace)?;
    let (image, substitute) = (workspace.elements(degree)?, workspace.elements(degree)?);
    let mut length = 0;
    let mut column = 0;
    while column != NONE {
        (form.previous[column as usize], column, length) = (POWER, form.next[column as usize], length + 1);
    }

    // Waking the threads for each step would cost about what they save.
    let threads = Threads::for_lines::<K::Ring>(form.chains, degree);
    for done in (length..degree).step_by(STEPS_PER_REPORT) {
        monitor.report(Stage::ChangeOfOrdering, done, degree)?;
        let mut step = |_| form.step(form.pivot().ok_or(Error::NotShapePosition)?, image, substitute);
        let mut outcome = Ok(());
        threads.run(|| outcome = (done..degree.min(done + STEPS_PER_REPORT)).try_for_each(&mut step));
        outcome?;
    }
    let results = &form.rows[..(last + 1) * degree];
    // A coefficient that vanishes may be an exact zero, which only tracked rows could show.
    if !is_forced && results.iter().any(|value| value.valuation() as i32 >= precision) {
        return Err(Error::NotShapePosition);
    }
    let (columns, mut column) = (form.previous, 0);
    columns.iter_mut().for_each(|slot| (*slot, column) = (column, form.next[column as usize]));
    output.report.condition_number = Some(0);
    for variable in (0..=last).rev() {
        super::write(output, variable, |power| {
            -K::from_parts(0, results[variable * degree + columns[power] as usize], precision)
        });
    }
    Ok(())
}

/// Whether `auto` should try the method.
pub(in crate::fglm) fn is_promising<K: CdvrElement>(quotient: &Quotient<'_, K>) -> bool {
    let is_end = |&index: &usize| quotient.multiplication().successor(quotient.variables - 1, index).border().is_some();
    quotient.degree >= STRUCTURED_DEGREE
        && STRUCTURED_SPARSITY * (0..quotient.degree).filter(is_end).count() <= quotient.degree
}

impl<'w, R: TruncatedRing> Form<'w, R> {
    /// Also returns the least precision of the entries.
    fn load<K: CdvrElement<Ring = R>>(
        quotient: &Quotient<'_, K>,
        is_forced: bool,
        workspace: &mut Workspace<'w, K>,
    ) -> Result<(Self, i32), Error> {
        let (others, degree, multiplication) = (quotient.variables - 1, quotient.degree, quotient.multiplication());
        let rows = workspace.elements((others + most_chains(degree)) * degree)?;
        let (ends, next, previous) = (workspace.words(degree)?, workspace.words(degree)?, workspace.words(degree)?);
        previous.fill(NONE);
        let mut chains = 0;
        for (column, next) in next.iter_mut().enumerate() {
            match multiplication.successor(others, column) {
                Successor::Inside(product) => (*next, previous[product]) = (product as u32, column as u32),
                Successor::Border(_) => (*next, ends[chains], chains) = (NONE, column as u32, chains + 1),
            }
        }
        let own_end =
            core::iter::successors(Some(0), |&column| Some(next[column as usize]).filter(|&next| next != NONE)).last();
        let found_chain = ends[..chains].iter().position(|&end| Some(end) == own_end);
        ends.swap(0, found_chain.filter(|_| chains <= most_chains(degree)).ok_or(Error::NotShapePosition)?);

        let variables = (0..others).map(|variable| multiplication.successor(variable, 0));
        let images = variables.chain(ends[..chains].iter().map(|&end| multiplication.successor(others, end as usize)));
        let (mut least, mut greatest) = (K::capacity() as i32, -EXACT);
        for (target, image) in rows.chunks_exact_mut(degree).zip(images) {
            target.fill(R::ZERO);
            match image {
                Successor::Inside(column) => target[column] = R::unity(),
                Successor::Border(index) => {
                    let row = multiplication.border.row(index);
                    if row.floor() < 0 {
                        return Err(Error::NotShapePosition);
                    }
                    (least, greatest) =
                        (least.min(row.ceiling()), greatest.max(row.greatest_ceiling().unwrap_or(-EXACT)));
                    row.support().for_each(|column| target[column] = row.get(column).at_scale(0));
                }
            }
        }
        let is_suitable = least > 0 && (is_forced || greatest <= least);
        is_suitable
            .then_some((Self { degree, rows, others, chains, ends, next, previous }, least))
            .ok_or(Error::NotShapePosition)
    }

    fn dense(&self, chain: usize) -> &[R] {
        &self.rows[(self.others + chain) * self.degree..][..self.degree]
    }

    /// A column outside the powers where their image has a unit: if possible, the end of a short chain.
    fn pivot(&self) -> Option<usize> {
        let is_unit =
            |&column: &usize| self.dense(0)[column].valuation() == 0 && self.dense(0)[column].known_digits() > 0;
        let length = |&end: &usize| {
            core::iter::successors(Some(end as u32), |&column| {
                Some(self.previous[column as usize]).filter(|&column| column != NONE)
            })
            .count()
        };
        let ends = self.ends[1..self.chains].iter().map(|&end| end as usize);
        ends.filter(is_unit)
            .min_by_key(length)
            .or_else(|| (0..self.degree).rev().filter(|&column| self.previous[column] != POWER).find(is_unit))
    }

    /// `image` and `substitute` are scratch.
    fn step(&mut self, pivot: usize, image: &mut [R], substitute: &mut [R]) -> Result<(), Error> {
        let (degree, first) = (self.degree, self.others * self.degree);
        // The image of the new power, in the old basis.
        image.fill(R::ZERO);
        for (&next, &entry) in self.next.iter().zip(self.dense(0)).filter(|link| *link.0 != NONE) {
            image[next as usize] = entry;
        }
        let factors = &mut substitute[..self.chains];
        factors.iter_mut().zip(&*self.ends).for_each(|(factor, &end)| *factor = -self.dense(0)[end as usize]);
        let dense_rows = self.rows[first..][..self.chains * degree].chunks(MAX_TERMS * degree);
        for (factors, rows) in factors.chunks(MAX_TERMS).zip(dense_rows) {
            let rows: ArrayVec<_, MAX_TERMS> = rows.chunks(degree).collect();
            sub_shared_rows(MatMut::dense(image, 1, degree), MatRef::dense(factors, 1, rows.len()), &rows);
        }

        // The old column in the new basis.
        debug_assert!(self.previous[pivot] != POWER && self.dense(0)[pivot].valuation() == 0);
        let inverse = self.dense(0)[pivot].invert_unit();
        assign_multiple(substitute, -inverse, self.dense(0));
        substitute[pivot] = inverse;
        self.rows[first..][..degree].copy_from_slice(image);

        match self.next[pivot] {
            NONE => {
                let found_chain = self.ends[..self.chains].iter().position(|&end| end as usize == pivot).unwrap_or(0);
                self.chains -= 1;
                self.ends[found_chain] = self.ends[self.chains];
                self.rows.copy_within(
                    first + self.chains * degree..first + (self.chains + 1) * degree,
                    first + found_chain * degree,
                );
            }
            next => self.previous[next as usize] = NONE,
        }
        for rows in self.rows[..first + self.chains * degree].chunks_mut(degree * degree) {
            let count = rows.len() / degree;
            let factors = &mut image[..count];
            for (factor, row) in factors.iter_mut().zip(rows.chunks_exact_mut(degree)) {
                *factor = -core::mem::replace(&mut row[pivot], R::ZERO);
            }
            sub_shared_rows(MatMut::dense(rows, count, degree), MatRef::dense(factors, count, 1), &[substitute]);
        }
        if let before @ 0..POWER = self.previous[pivot] {
            let row =
                self.rows.chunks_exact_mut(degree).nth(self.others + self.chains).ok_or(Error::NotShapePosition)?;
            row.copy_from_slice(substitute);
            (self.next[before as usize], self.ends[self.chains], self.chains) = (NONE, before, self.chains + 1);
        }
        self.next[self.ends[0] as usize] = pivot as u32;
        (self.ends[0], self.next[pivot], self.previous[pivot]) = (pivot as u32, NONE, POWER);
        Ok(())
    }
}
