//! A solver for many square systems with the same monomials.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::template::{Source, Template};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::in_place::disc::Root;
use crate::in_place::newton::Newton;
use crate::in_place::points::{self, Solver, form_rows, random_weight};
use crate::in_place::roots::{RESIDUE_POLYNOMIALS, Room};
use crate::linalg::matrix::Matrix;
use crate::linalg::rows::Rows;
use crate::linalg::{Arena, Smith};
use crate::poly::PolynomialRef;
use crate::poly::owned::Polynomial;
use crate::ring::{ResidueField, TruncatedRing};

/// The random systems on which the last variable may fail to part the solutions, before a form of all is taken.
const TRIALS: usize = 3;

/// A plan for solving square systems that have the same monomials. It allocates when it is made, and never after.
///
/// ```
/// use cdvr::PreparedSolver;
/// use cdvr::prelude::*;
///
/// // a·x² + b·y² + c, and d·x·y + e·x + f
/// let mut solver = PreparedSolver::<Qp<P7, U20>>::new(&[&[2, 0, 0, 2, 0, 0], &[1, 1, 1, 0, 0, 0]])?;
/// let mut points = solver.solve(&[1, 1, -5, 1, 1, -3].map(Qp::from))?;
/// assert!(points.any(|point| point[0].overlaps(&1.into()) && point[1].overlaps(&2.into())));
/// # Ok::<(), cdvr::Error>(())
/// ```
pub struct PreparedSolver<K: CdvrElement> {
    supports: Vec<Polynomial<()>>,
    template: Template,
    /// Those of the variables in the form that parts the solutions.
    weights: Vec<K>,
    system: Matrix<K>,
    solution: Matrix<K>,
    arena: Arena<K>,
    points: Vec<K>,
    scratch: Scratch<K>,
}

/// The memory of a [`Room`], a [`Newton`] and a [`Solver`].
struct Scratch<K: CdvrElement> {
    shifted: Vec<K>,
    values: Vec<K::Ring>,
    residues: Vec<Residue<K>>,
    words: Vec<u64>,
    slopes: Vec<K>,
    vectors: Vec<K>,
    indices: Vec<usize>,
    roots: Vec<Root<K>>,
    balls: Vec<K>,
    rough: Vec<K>,
}

impl<K: CdvrElement> Scratch<K> {
    fn new(variables: usize, degree: usize) -> Self {
        Self {
            shifted: vec![K::ZERO; degree + 1],
            values: vec![TruncatedRing::ZERO; degree + 1],
            residues: vec![ResidueField::ZERO; RESIDUE_POLYNOMIALS * (degree + 1)],
            words: vec![0; degree + 1],
            slopes: vec![K::ZERO; variables * (variables + 1)],
            vectors: vec![K::ZERO; 3 * variables],
            indices: vec![0; 2 * variables],
            roots: vec![Root::default(); degree],
            balls: vec![K::ZERO; degree + 1],
            rough: vec![K::ZERO; variables],
        }
    }
}

impl<K: CdvrElement> core::fmt::Debug for PreparedSolver<K> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("PreparedSolver").field("degree", &self.degree()).finish_non_exhaustive()
    }
}

impl<K: CdvrElement> PreparedSolver<K> {
    /// The plan for n equations in n variables. Each is given by its monomials, as n exponents for each.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] for a list that is not of that form or names a monomial twice, and [`Error::TooLarge`].
    /// [`Error::PositiveDimension`] or [`Error::Inconsistent`] if most such systems have infinitely many solutions, or none.
    pub fn new(monomials: &[&[u32]]) -> Result<Self, Error> {
        let variables = monomials.len();
        let mut supports = Vec::new();
        for exponents in monomials {
            let ones = vec![K::one(); exponents.len() / variables];
            let terms = PolynomialRef::new(variables, exponents, &ones)?.terms();
            if ones.is_empty() || Polynomial::from_terms(variables, terms)?.coefficients() != ones {
                return Err(Error::ShapeMismatch);
            }
            supports.push(Polynomial::from_parts(variables, exponents.to_vec(), vec![(); ones.len()]));
        }
        let mut weights = vec![K::ZERO; variables];
        *weights.last_mut().ok_or(Error::ShapeMismatch)? = K::one();
        let mut by_last = Self::with_form(supports.clone(), weights)?;

        let mut rng = SplitMix64::seed_from_u64(0);
        for _ in 0..TRIALS {
            let coefficients: Vec<K> = (0..by_last.coefficients()).map(|_| random_weight(&mut rng)).collect();
            if by_last.solve(&coefficients).is_ok() {
                return Ok(by_last);
            }
        }
        let weights = (0..variables).map(|_| random_weight::<K>(&mut rng) + K::uniformizer()).collect();
        Self::with_form(supports, weights)
    }

    fn with_form(supports: Vec<Polynomial<()>>, weights: Vec<K>) -> Result<Self, Error> {
        let variables = weights.len();
        let template = Template::of(&supports, weights.iter().take_while(|weight| weight.is_exact_zero()).count())?;
        let Template { degree, size, .. } = template;
        let elimination = Smith::<K>::workspace(size, size).and(Smith::<K>::solve_workspace(size, degree));
        Ok(Self {
            system: Matrix::zeros(size, size + degree),
            solution: Matrix::zeros(size, degree),
            arena: Arena::new(elimination.or(points::workspace(variables, degree)))?,
            points: vec![K::ZERO; variables * degree],
            scratch: Scratch::new(variables, degree),
            supports,
            template,
            weights,
        })
    }

    /// The number of coefficients of a system.
    pub fn coefficients(&self) -> usize {
        self.supports.iter().map(|support| support.coefficients().len()).sum()
    }

    /// The number of solutions of most such systems, over the algebraic closure.
    pub fn degree(&self) -> usize {
        self.template.degree
    }

    /// How certain it is that [`solve`](Self::solve) misses no solution. That each point is one is always proved.
    pub fn certainty(&self) -> Certainty {
        if self.template.rests_on_prime { Certainty::Modular } else { Certainty::Proved }
    }

    /// All the solutions in Kⁿ of the system with these coefficients, which are in the order of the monomials. Each is
    /// simple, and certified.
    ///
    /// # Errors
    /// [`Error::Precision`] where the system is not generic enough for the plan, at these digits: it may have a solution at
    /// infinity, or a multiple one. [`System::solve`](crate::System::solve) takes those. [`Error::ShapeMismatch`] for
    /// another number of coefficients.
    pub fn solve(&mut self, coefficients: &[K]) -> Result<core::slice::ChunksExact<'_, K>, Error> {
        if coefficients.len() != self.coefficients() {
            return Err(Error::ShapeMismatch);
        }
        self.eliminate(coefficients)?;
        let variables = self.weights.len();
        let degree = self.template.degree;
        let mut workspace = self.arena.workspace();
        let mut form = Rows::new(form_rows(variables, degree), degree, &mut workspace)?;
        let mut add = |row: usize, weight: K, source: Source| match source {
            Source::Standard(column) => form.row_mut(row).add_at(column, weight),
            Source::Unknown(unknown) => {
                (0..degree)
                    .for_each(|column| form.row_mut(row).add_at(column, -weight * self.solution[(unknown, column)]));
            }
        };
        for (variable, (products, &weight)) in self.template.products.iter().zip(&self.weights).enumerate() {
            add(degree + variable, K::one(), products[0]);
            if !weight.is_exact_zero() {
                products.iter().enumerate().for_each(|(row, &source)| add(row, weight, source));
            }
        }
        (0..degree + variables).for_each(|row| form.row_mut(row).normalize());

        let equation = |index: usize| {
            let start = self.supports[..index].iter().map(|support| support.coefficients().len()).sum();
            self.supports[index].view_with(&coefficients[start..])
        };
        let Scratch { shifted, values, residues, words, slopes, vectors, indices, roots, balls, rough } =
            &mut self.scratch;
        let room = &mut Room { balls: shifted, values, residues, words };
        let newton = &mut Newton::new(&equation, variables, slopes, vectors, indices);
        let mut solver = Solver { room, newton, roots, balls, rough, is_quotient: false };
        let found = solver.solve(&mut form, &self.weights, &mut self.points, workspace)?;
        if found.clustered() > 0 {
            return Err(Undecided::Root.into());
        }
        Ok(self.points[..found.points() * variables].chunks_exact(variables))
    }

    /// Fills the template, and solves it.
    fn eliminate(&mut self, coefficients: &[K]) -> Result<(), Error> {
        let Template { degree, size, .. } = self.template;
        for &[row, column, coefficient] in &self.template.entries {
            self.system[(row, column)] = coefficients[coefficient];
        }
        let mut workspace = self.arena.workspace();
        let smith = Smith::new(self.system.view().block(0..size, 0..size), &mut workspace)?;
        match smith.solve(
            self.system.view().block(0..size, size..size + degree),
            self.solution.view_mut(),
            &mut workspace,
        ) {
            Err(Error::Singular | Error::Inconsistent) => Err(Undecided::Rank.into()),
            solved => solved,
        }
    }
}
