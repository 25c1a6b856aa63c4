//! A box of the residue tree, with everything on it rewritten so that it is O_Kⁿ.

use alloc::vec;
use alloc::vec::Vec;

use super::equation::{Equation, Rewriter};
use super::residual::Digits;
use crate::element::{CdvrElement, Residue};
use crate::poly::owned::Polynomial;

/// The points whose coordinates are `centre + π^depth · y` for an integral y, and equations in y.
///
/// A solution in the box is a zero of `equations`, and a zero of those is a solution, for every input in the balls.
#[derive(Clone)]
pub(super) struct Region<K> {
    /// These two are empty for a job that does not ask where a box lies.
    pub(super) centre: Vec<K>,
    pub(super) depths: Vec<i32>,
    pub(super) equations: Vec<Equation<K>>,
    /// Further functions on the box, such as inequations, which follow each change of variables.
    pub(super) followers: Vec<Equation<K>>,
    /// The number of the first box that it lies in, and of the cuts since.
    pub(super) root: usize,
    pub(super) level: u32,
}

impl<K: CdvrElement> Region<K> {
    /// A first box that has no place.
    pub(super) fn of(equations: Vec<Equation<K>>, followers: Vec<Equation<K>>) -> Self {
        Self { centre: Vec::new(), depths: Vec::new(), equations, followers, root: 0, level: 0 }
    }

    /// The box around the origin with these depths, given polynomials in the coordinates themselves.
    pub(super) fn around_origin(depths: Vec<i32>, polynomials: &[Polynomial<K>], rewriter: &mut Rewriter<K>) -> Self {
        let mut equations = Vec::with_capacity(polynomials.len());
        for polynomial in polynomials {
            let mut scaled = polynomial.clone();
            scaled.scale_variables(&depths);
            equations.push(rewriter.read(&scaled));
        }
        Self { centre: vec![K::ZERO; depths.len()], depths, ..Self::of(equations, Vec::new()) }
    }

    pub(super) fn is_well_formed(&self) -> bool {
        self.centre.len() == self.depths.len()
            && self.equations.iter().chain(&self.followers).all(Equation::is_well_formed)
    }

    pub(super) fn balls(&self) -> Vec<K> {
        self.centre.iter().zip(&self.depths).map(|(centre, &depth)| centre.with_precision(depth)).collect()
    }

    /// The coordinates of the points that have these y.
    pub(super) fn coordinates(&self, offsets: &[K]) -> Vec<K> {
        let places = self.centre.iter().zip(&self.depths).zip(offsets);
        places.map(|((&centre, &depth), offset)| centre + offset.shifted(depth)).collect()
    }

    /// The place of the part in which these variables have these first digits.
    pub(super) fn place_of_part(&self, digits: &Digits<Residue<K>>) -> Self {
        let mut part = Self::of(Vec::new(), Vec::new());
        part.root = self.root;
        part.level = self.level + 1;
        if self.centre.is_empty() {
            return part;
        }
        part.centre = self.centre.clone();
        part.depths = self.depths.clone();
        for &(variable, digit) in digits {
            part.centre[variable] += K::from_residue(digit).shifted(part.depths[variable]);
            part.depths[variable] += 1;
        }
        part
    }

    /// That part. Once the work is spent, it gets no equations.
    pub(super) fn part(&self, digits: &Digits<Residue<K>>, rewriter: &mut Rewriter<K>) -> Self {
        let mut part = self.place_of_part(digits);
        if !rewriter.is_spent() {
            part.equations = self.equations.clone();
            rewriter.zoom_all(&mut part.equations, digits);
        }
        if !self.followers.is_empty() {
            part.followers = self.followers.clone();
            rewriter.zoom_all(&mut part.followers, digits);
        }
        part
    }
}
