//! From the matrix of a linear form u to the solutions, in given memory.
//!
//! In the basis e₀ = 1, e₁, … of a Hessenberg form H, u·e_k is Σ H[k, j]·e_j over j up to k + 1. So the value of u at a
//! solution gives that of each e_k in turn, and with them the coordinates. A simple root in K of the characteristic
//! polynomial belongs to one solution at most, which is then in Kⁿ too.

use rand_xoshiro::SplitMix64;

use super::disc::Root;
use super::newton::Newton;
use super::roots::{Room, search};
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::linalg::hessenberg::{Multipliers, leading_minors, reduce};
use crate::linalg::rows::{self, Rows};
use crate::linalg::{Workspace, WorkspaceSize};
use crate::progress::Monitor;
use crate::ring::ResidueField;
use crate::ring::residue::size;

/// How many solutions have been written, and how many others there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub(super) points: usize,
    pub(super) clustered: usize,
    pub(super) degree: usize,
}

impl Found {
    /// The simple solutions in Kⁿ that have been written. Each is proved to be in its balls, and to differ from the others.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The solutions, with multiplicities, that the digits could not tell apart. They may be in Kⁿ, and are not written.
    pub fn clustered(&self) -> usize {
        self.clustered
    }

    /// δ. The solutions that are neither written nor clustered are outside Kⁿ.
    pub fn degree(&self) -> usize {
        self.degree
    }
}

/// The smallest ball that holds both.
pub(crate) fn hull<K: CdvrElement>(left: K, right: K) -> K {
    if left == right { left } else { left.with_precision((left - right).floor()) }
}

pub(crate) fn random_weight<K: CdvrElement>(rng: &mut SplitMix64) -> K {
    // Over Q the residues alone are varied enough, and longer series would overflow sooner.
    if size::<Residue<K>>() == 0 { K::from_residue(ResidueField::random(rng)) } else { K::random(rng).point() }
}

/// The rows for the images of the basis under u, the coordinates of the variables, and scratch.
pub(crate) const fn form_rows(variables: usize, degree: usize) -> usize {
    degree.saturating_add(variables).saturating_add(1)
}

/// The workspace of those rows, and of [`Solver::solve`].
pub(crate) const fn workspace(variables: usize, degree: usize) -> WorkspaceSize {
    let minors = rows::storage(degree.saturating_add(1), degree.saturating_add(1));
    rows::storage(form_rows(variables, degree), degree).and(minors)
}

pub(crate) struct Solver<'a, 'r, 'n, K: CdvrElement> {
    pub(crate) room: &'a mut Room<'r, K>,
    pub(crate) newton: &'a mut Newton<'n, K>,
    /// Scratch for δ roots, for δ + 1 balls, and for one point.
    pub(crate) roots: &'a mut [Root<K>],
    pub(crate) balls: &'a mut [K],
    pub(crate) rough: &'a mut [K],
    /// Whether the matrix is that of the quotient itself, so that each root is the value at a solution. Otherwise its
    /// basis only spans the quotient, and a solution has to be certified.
    pub(crate) is_quotient: bool,
}

impl<K: CdvrElement> Solver<'_, '_, '_, K> {
    /// Writes the points one after another. `weights` are those of the variables in u.
    pub(crate) fn solve(
        &mut self,
        form: &mut Rows<'_, K>,
        weights: &[K],
        points: &mut [K],
        mut workspace: Workspace<'_, K>,
    ) -> Result<Found, Error> {
        let variables = weights.len();
        let degree = form.count() - variables - 1;
        if reduce(form, degree, degree + variables, Multipliers::Balls, true, Monitor::SILENT)?.has_broken_down {
            return Err(Undecided::ShapePosition.into());
        }
        let mut minors = Rows::new(degree + 1, degree + 1, &mut workspace)?;
        leading_minors(form, degree, &mut minors);
        for (power, coefficient) in self.balls[..degree].iter_mut().enumerate() {
            *coefficient = minors.row(degree).get(power);
        }
        self.balls[degree] = K::one();
        let count = search(&self.balls[..=degree], self.roots, self.room)?;

        // The room of the search is free again, and keeps the inverses of the pivots.
        let inverses = &mut self.room.balls[..degree - 1];
        if count > 0 {
            inverses.iter_mut().enumerate().for_each(|(step, inverse)| *inverse = form.row(step).get(step + 1).inv());
        }
        let mut found = Found { points: 0, clustered: 0, degree };
        for index in 0..count {
            let root = self.roots[index];
            if root.count > 1 {
                found.clustered += root.count;
                continue;
            }
            self.evaluate(form, degree, root.value);
            self.sharpen(root, weights, &mut points[found.points * variables..][..variables])?;
            found.points += 1;
        }
        Ok(found)
    }

    /// Encloses the coordinates of the solution at which u has a value.
    fn evaluate(&mut self, form: &Rows<'_, K>, degree: usize, value: K) {
        let values = &mut *self.balls;
        values[0] = K::one();
        for step in 0..degree - 1 {
            let row = form.row(step);
            let known: K = row.within(0..step + 1).support().map(|column| row.get(column) * values[column]).sum();
            values[step + 1] = (value * values[step] - known) * self.room.balls[step];
        }
        for (variable, coordinate) in self.rough.iter_mut().enumerate() {
            let row = form.row(degree + variable);
            *coordinate = row.support().map(|column| row.get(column) * values[column]).sum();
        }
    }

    /// Writes Newton's box if that is shown to hold the root's own solution, and otherwise the enclosure.
    fn sharpen(&mut self, root: Root<K>, weights: &[K], point: &mut [K]) -> Result<(), Error> {
        point.copy_from_slice(self.rough);
        if self.newton.refine(point).is_ok() {
            let value: K = weights.iter().zip(&*point).map(|(&weight, &coordinate)| weight * coordinate).sum();
            if self.newton.is_square() && root.isolating_disc.contains(&value) {
                return Ok(());
            }
            let both = point.iter().zip(&*self.rough).map(|(&refined, &rough)| hull(refined, rough));
            if self.is_quotient && self.newton.separates(both) {
                return Ok(());
            }
        }
        if !self.is_quotient || self.rough.iter().any(|ball| !ball.is_nonzero() && ball.floor() <= 0) {
            return Err(Undecided::Root.into());
        }
        point.copy_from_slice(self.rough);
        Ok(())
    }
}
