//! Newton's method in given memory. Its certificate is that of `solve/newton.rs`: a box that the step contracts.

use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::kernel::MatMut;
use crate::linalg::direct::Block;
use crate::poly::PolynomialRef;
use crate::thresholds::NEWTON_STEPS;

/// The boxes that are tried around a point before it is left uncertified.
pub(crate) const MAX_BOXES: usize = 4;

/// The equations, by their numbers.
pub(crate) type Equations<'a, K> = &'a dyn Fn(usize) -> PolynomialRef<'a, K>;

/// Newton's method on as many of the equations as there are variables.
pub(crate) struct Newton<'a, K> {
    equations: Equations<'a, K>,
    count: usize,
    chosen: &'a mut [usize],
    unknowns: &'a mut [usize],
    /// The slopes of each chosen equation, and in the last column its value.
    system: &'a mut [K],
    values: &'a mut [K],
    step: &'a mut [K],
    balls: &'a mut [K],
}

/// Lends `work` the method for `V` variables, on the stack.
pub(super) fn with_newton<K: CdvrElement, const V: usize, T>(
    equations: &[PolynomialRef<'_, K>],
    work: impl FnOnce(&mut Newton<'_, K>) -> T,
) -> T {
    let mut system = [[[K::ZERO; 2]; V]; V];
    let mut vectors = [[K::ZERO; V]; 3];
    let mut indices = [[0; V]; 2];
    let equation = |index: usize| equations[index];
    let system = system.as_flattened_mut().as_flattened_mut();
    work(&mut Newton::new(&equation, equations.len(), system, vectors.as_flattened_mut(), indices.as_flattened_mut()))
}

fn power<K: CdvrElement>(base: K, exponent: u32) -> K {
    match exponent {
        1 => base,
        2 => base * base,
        _ => base.pow(exponent as i32),
    }
}

/// Encloses the slopes by each variable between any two points of a box.
fn slopes<K: CdvrElement>(equation: PolynomialRef<'_, K>, balls: &[K], slopes: &mut [K]) {
    slopes.fill(K::ZERO);
    for (monomial, coefficient) in equation.terms() {
        for variable in (0..balls.len()).filter(|&variable| monomial[variable] > 0) {
            let mut product = coefficient;
            for (other, (&ball, &exponent)) in balls.iter().zip(monomial).enumerate() {
                let mut left = exponent - u32::from(other == variable);
                if other == variable && left > 0 {
                    // The slope of xᵏ is a sum of k products. Their errors do not cancel when p divides k.
                    product *= if ball.is_exact_zero() {
                        ball
                    } else {
                        (K::from(exponent) * ball).with_precision(ball.ceiling())
                    };
                    left -= 1;
                }
                if left > 0 {
                    product *= power(ball, left);
                }
            }
            slopes[variable] += product;
        }
    }
}

fn value<K: CdvrElement>(equation: PolynomialRef<'_, K>, point: &[K]) -> K {
    let mut sum = K::ZERO;
    for (monomial, mut product) in equation.terms() {
        for (&coordinate, &exponent) in point.iter().zip(monomial).filter(|factor| *factor.1 > 0) {
            product *= power(coordinate, exponent);
        }
        sum += product;
    }
    sum
}

impl<'a, K: CdvrElement> Newton<'a, K> {
    /// For n variables, `system` holds n·(n + 1) balls, `vectors` just 3·n, and `indices` just 2·n words.
    pub(crate) fn new(
        equations: Equations<'a, K>,
        count: usize,
        system: &'a mut [K],
        vectors: &'a mut [K],
        indices: &'a mut [usize],
    ) -> Self {
        let size = indices.len() / 2;
        let (chosen, unknowns) = indices.split_at_mut(size);
        chosen.iter_mut().enumerate().for_each(|(place, index)| *index = place);
        let (values, vectors) = vectors.split_at_mut(size);
        let (step, balls) = vectors.split_at_mut(size);
        Self { equations, count, chosen, unknowns, system: &mut system[..size * (size + 1)], values, step, balls }
    }

    pub(super) fn is_square(&self) -> bool {
        self.count == self.chosen.len()
    }

    /// Takes, one at a time, the equation whose slopes at a point are furthest from the span of those so far.
    fn choose(&mut self, point: &[K]) -> Result<(), Error> {
        let size = point.len();
        for rank in 0..size {
            let (earlier, rest) = self.system.split_at_mut(rank * size);
            let mut best = i32::MAX;
            for index in 0..self.count {
                let equation = (self.equations)(index);
                slopes(equation, point, self.step);
                for (row, &pivot) in earlier.chunks(size).zip(&*self.unknowns) {
                    let factor = self.step[pivot] / row[pivot];
                    self.step.iter_mut().zip(row).for_each(|(slope, &other)| *slope -= factor * other);
                    self.step[pivot] = K::ZERO;
                }
                let nonzero = (0..size).filter(|&column| self.step[column].is_nonzero());
                let Some(pivot) = nonzero.min_by_key(|&column| self.step[column].floor()) else { continue };
                let loss = self.step[pivot].floor() - value(equation, point).ceiling();
                if loss < best {
                    best = loss;
                    self.chosen[rank] = index;
                    self.unknowns[rank] = pivot;
                    rest[..size].copy_from_slice(self.step);
                }
            }
            if best == i32::MAX {
                return Err(Undecided::Rank.into());
            }
        }
        Ok(())
    }

    /// The values over the slopes of `balls`.
    fn find_step(&mut self) -> Result<(), Error> {
        let size = self.balls.len();
        for ((row, &index), &value) in self.system.chunks_mut(size + 1).zip(&*self.chosen).zip(&*self.values) {
            slopes((self.equations)(index), self.balls, &mut row[..size]);
            row[size] = value;
        }
        let mut block = Block { matrix: MatMut::dense(self.system, size, size + 1), rows: size, columns: size };
        block.scale_rows();
        if block.solve(self.unknowns, MatMut::dense(self.step, size, 1)) { Ok(()) } else { Err(Undecided::Rank.into()) }
    }

    /// Moves a point to balls that are proved to hold one solution of the chosen equations.
    pub(super) fn refine(&mut self, point: &mut [K]) -> Result<(), Error> {
        point.iter_mut().for_each(|coordinate| *coordinate = coordinate.centre());
        if !self.is_square() {
            self.choose(point)?;
        }
        for _ in 0..NEWTON_STEPS {
            for (slot, &index) in self.values.iter_mut().zip(&*self.chosen) {
                *slot = value((self.equations)(index), point);
            }
            self.balls.copy_from_slice(point);
            self.find_step()?;
            let moves = |(step, coordinate): (&K, &K)| step.is_nonzero() && step.floor() < coordinate.ceiling();
            if !self.step.iter().zip(&*point).any(moves) {
                return self.certify(point);
            }
            point
                .iter_mut()
                .zip(&*self.step)
                .for_each(|(coordinate, &step)| *coordinate = (*coordinate - step).point());
        }
        Err(Error::NoConvergence)
    }

    fn certify(&mut self, centre: &mut [K]) -> Result<(), Error> {
        for _ in 0..MAX_BOXES {
            self.balls
                .iter_mut()
                .zip(&*self.step)
                .for_each(|(ball, step)| *ball = ball.with_precision(step.floor() - 1));
            self.find_step()?;
            if self.step.iter().zip(&*self.balls).all(|(step, ball)| step.floor() > ball.ceiling()) {
                centre.iter_mut().zip(&*self.step).for_each(|(coordinate, &step)| *coordinate -= step);
                return Ok(());
            }
        }
        Err(Undecided::Root.into())
    }

    /// Whether the chosen equations have at most one solution in a box.
    pub(super) fn separates(&mut self, balls: impl Iterator<Item = K>) -> bool {
        self.balls.iter_mut().zip(balls).for_each(|(slot, ball)| *slot = ball);
        self.find_step().is_ok()
    }
}
