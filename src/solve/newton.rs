//! Newton's method on the equations themselves, with Hensel's lemma as its certificate.
//!
//! Between two points of a box B, F changes by a matrix of slopes times their difference. If every
//! such matrix S is invertible and S⁻¹·F(c) lies strictly inside B for the centre c, then
//! x ↦ c − S⁻¹·F(c) is a contraction of B. So B holds exactly one solution, for every input.

use alloc::vec;
use alloc::vec::Vec;

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::in_place::newton::MAX_BOXES;
use crate::kernel::MatMut;
use crate::linalg::Smith;
use crate::linalg::direct::Block;
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::uneven::keep_sharper;
use crate::linalg::workspace::Arena;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::thresholds::NEWTON_STEPS;

/// A polynomial, with the variables and the exponents of each term listed once: most of many variables are absent.
#[derive(Clone)]
struct Sparse<'a, K> {
    coefficients: &'a [K],
    factors: Vec<(usize, usize)>,
    /// Where each term's factors start, and the last one's end.
    starts: Vec<usize>,
}

impl<'a, K: Copy> Sparse<'a, K> {
    fn of(polynomial: &'a Polynomial<K>) -> Self {
        let (mut factors, mut starts) = (
            Vec::with_capacity(2 * polynomial.coefficients().len()),
            Vec::with_capacity(polynomial.coefficients().len() + 1),
        );
        starts.push(0);
        for monomial in polynomial.monomials() {
            factors.extend(monomial.iter().map(|&power| power as usize).enumerate().filter(|&(_, power)| power > 0));
            starts.push(factors.len());
        }
        Self { coefficients: polynomial.coefficients(), factors, starts }
    }

    fn terms(&self) -> impl Iterator<Item = (&[(usize, usize)], K)> {
        self.starts.windows(2).map(|ends| &self.factors[ends[0]..ends[1]]).zip(self.coefficients.iter().copied())
    }
}

/// As many of the equations as there are variables, and all the room that their steps need.
pub(crate) struct Square<'a, K: CdvrElement> {
    equations: Vec<Sparse<'a, K>>,
    /// For each variable and each exponent up to its largest, that power and its slope.
    powers: Vec<Vec<[K; 2]>>,
    /// The slopes of each equation, and in the last column its value.
    system: Matrix<K>,
    values: Vec<K>,
    step: Vec<K>,
    inverse: Matrix<K>,
    unknowns: Vec<usize>,
    arena: Arena<K>,
}

impl<'a, K: CdvrElement> Square<'a, K> {
    /// Any number of equations in so many variables.
    fn of(equations: &'a [Polynomial<K>], size: usize) -> Result<Self, Error> {
        let (sparse, mut degrees): (Vec<_>, _) = (equations.iter().map(Sparse::of).collect(), vec![0; size]);
        sparse
            .iter()
            .flat_map(|equation| &equation.factors)
            .for_each(|&(variable, power)| degrees[variable] = power.max(degrees[variable]));
        Ok(Self {
            equations: sparse,
            powers: degrees.iter().map(|degree| vec![[K::one(); 2]; degree + 1]).collect(),
            system: Matrix::zeros(equations.len(), size + 1),
            values: vec![K::ZERO; size],
            step: vec![K::ZERO; size],
            inverse: Matrix::zeros(size, size),
            unknowns: vec![0; size],
            arena: Arena::new(Smith::<K>::workspace(size, size).and(Smith::<K>::solve_workspace(size, size)))?,
        })
    }

    /// For fewer equations than variables, the variables outside the largest minor of their Jacobian at a point.
    pub(crate) fn free_variables(equations: &'a [Polynomial<K>], point: &[K]) -> Result<Vec<usize>, Error> {
        let slopes = Self::of(equations, point.len())?.slope_matrix(&centres(point));
        let unknowns: Vec<usize> = slopes.transpose().smith()?.view().pivot_rows().collect();
        if unknowns.len() < equations.len() {
            return Err(Undecided::Rank.into());
        }
        Ok((0..point.len()).filter(|variable| !unknowns.contains(variable)).collect())
    }

    /// The equations that are best conditioned at a point.
    pub(crate) fn choose(equations: &'a [Polynomial<K>], point: &[K]) -> Result<Self, Error> {
        let size = point.len();
        let mut square = Self::of(equations, size)?;
        if equations.len() > size {
            let smith = square.slope_matrix(&centres(point)).balanced(Options::new())?;
            square.equations = smith.view().pivot_rows().map(|row| square.equations[row].clone()).collect();
            square.system = Matrix::zeros(size, size + 1);
        }
        if square.equations.len() == size { Ok(square) } else { Err(Undecided::Rank.into()) }
    }

    fn raise(&mut self, balls: &[K]) {
        for (powers, &ball) in self.powers.iter_mut().zip(balls) {
            (1..powers.len()).for_each(|power| powers[power][0] = powers[power - 1][0] * ball);
        }
    }

    /// The values at the point that was raised.
    fn evaluate(&mut self) {
        let term = |(monomial, coefficient): (&[(usize, usize)], K)| {
            monomial
                .iter()
                .copied()
                .fold(coefficient, |product, (variable, power)| product * self.powers[variable][power][0])
        };
        self.values
            .iter_mut()
            .zip(&self.equations)
            .for_each(|(value, equation)| *value = equation.terms().map(term).sum());
    }

    /// Encloses the slopes between any two points of the box that was raised.
    fn find_slopes(&mut self, balls: &[K]) {
        // The slope of xᵏ is a sum of k products. Their errors do not cancel when p divides k.
        for (powers, &ball) in self.powers.iter_mut().zip(balls) {
            for power in 2..powers.len() {
                powers[power][1] = match ball.is_exact_zero() {
                    true => K::ZERO,
                    false => (K::from(power) * ball).with_precision(ball.ceiling()) * powers[power - 2][0],
                };
            }
        }
        self.system.entries_mut().fill(K::ZERO);
        for (row, equation) in self.equations.iter().enumerate() {
            for (monomial, coefficient) in equation.terms() {
                for (column, _) in monomial.iter().copied() {
                    let factor = |(variable, power): (usize, usize)| {
                        let [value, slope] = &self.powers[variable][power];
                        if variable == column { (power > 1).then_some(*slope) } else { Some(*value) }
                    };
                    self.system[(row, column)] += monomial.iter().copied().filter_map(factor).fold(coefficient, K::mul);
                }
            }
        }
    }

    fn slope_matrix(&mut self, balls: &[K]) -> Matrix<K> {
        self.raise(balls);
        self.find_slopes(balls);
        self.system.block(0..self.equations.len(), 0..balls.len())
    }

    /// The values over the slopes of the box that was raised.
    ///
    /// The inverse is formed because its entries magnify each equation's error separately. But it has one precision
    /// for a whole row, which drowns a coordinate or an equation far smaller than the others. Elimination on the
    /// balls themselves does not, and both results hold.
    fn find_step(&mut self, balls: &[K]) -> Result<(), Error> {
        self.find_slopes(balls);
        if let [step] = &mut self.step[..] {
            *step = self.values[0].checked_div(&self.system[(0, 0)]).ok_or(Undecided::Rank)?;
            return Ok(());
        }
        let (size, mut workspace) = (balls.len(), self.arena.workspace());
        let flat = Smith::balanced(self.system.view().block(0..size, 0..size), &mut workspace)?
            .inverse(self.inverse.view_mut(), &mut workspace);
        for (step, row) in self.step.iter_mut().zip(self.inverse.entries().chunks(size)) {
            *step = row.iter().zip(&self.values).map(|(&entry, &value)| entry * value).sum();
        }
        let is_sharp = |(step, ball): (&K, &K)| {
            step.is_nonzero() && step.relative_precision() > K::capacity() / 2
                || ball.is_nonzero() && step.ceiling() - ball.floor() >= K::capacity() as i32
        };
        if flat.is_ok() && self.step.iter().zip(balls).all(is_sharp) {
            return flat;
        }
        self.values.iter().enumerate().for_each(|(row, &value)| self.system[(row, size)] = value);
        let mut block = Block { matrix: self.system.view_mut(), rows: size, columns: size };
        block.scale_rows();
        let direct = &mut self.inverse.entries_mut()[..size];
        match (flat, block.solve(&mut self.unknowns, MatMut::dense(direct, size, 1))) {
            (Ok(()), true) => keep_sharper(&mut self.step, direct),
            (Err(_), true) => self.step.copy_from_slice(direct),
            (Err(Error::Singular), false) => return Err(Undecided::Rank.into()),
            (flat, false) => flat?,
        }
        Ok(())
    }

    /// Whether the box is too small to hold two solutions.
    pub(crate) fn separates(&mut self, balls: &[K]) -> Result<bool, Error> {
        Ok(self.slope_matrix(balls).rank()?.0 == balls.len())
    }

    /// The solution that Newton's method reaches from a point, in balls that are proved to hold it.
    pub(crate) fn refine(&mut self, start: &[K]) -> Result<Vec<K>, Error> {
        self.follow(start)?.ok_or(Undecided::Root.into())
    }

    /// The same, or `None` if the point still moves after the last step.
    pub(crate) fn follow(&mut self, start: &[K]) -> Result<Option<Vec<K>>, Error> {
        let mut point = centres(start);
        for _ in 0..NEWTON_STEPS {
            self.raise(&point);
            self.evaluate();
            self.find_step(&point)?;
            let moves = |(step, coordinate): (&K, &K)| step.is_nonzero() && step.floor() < coordinate.ceiling();
            if !self.step.iter().zip(&point).any(moves) {
                return self.certify(point).map(Some);
            }
            point.iter_mut().zip(&self.step).for_each(|(coordinate, &step)| *coordinate = (*coordinate - step).point());
        }
        Ok(None)
    }

    /// Tries a box just wider than the step. The step over that box is less precise, so it may take another.
    fn certify(&mut self, mut centre: Vec<K>) -> Result<Vec<K>, Error> {
        let mut balls = centre.clone();
        for _ in 0..MAX_BOXES {
            balls.iter_mut().zip(&self.step).for_each(|(ball, step)| *ball = ball.with_precision(step.floor() - 1));
            self.raise(&balls);
            self.find_step(&balls)?;
            if self.step.iter().zip(&balls).all(|(step, ball)| step.floor() > ball.ceiling()) {
                centre.iter_mut().zip(&self.step).for_each(|(coordinate, &step)| *coordinate -= step);
                return Ok(centre);
            }
        }
        Err(Undecided::Root.into())
    }
}

fn centres<K: CdvrElement>(balls: &[K]) -> Vec<K> {
    balls.iter().map(K::centre).collect()
}
