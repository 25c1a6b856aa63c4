//! All the solutions modulo π^N, by the same tree of boxes.
//!
//! The precision of an equation is its modulus. Dividing it by π lowers that, and once no digit is left, the equation
//! holds on the whole box.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::count::{Counter, Memory, power_of_size, saturation};
use super::equation::{Equation, Rewriter};
use super::node::{Disc, Residual};
use super::zeros::Stop;
use super::{POINTS_PER_PAUSE, check_field, limit};
use crate::element::{CdvrElement, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::groebner::Attempt;
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::modules::check_classes;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::ring::residue::{nth_element, size};

/// The parts of a box wait in memory, where each counts as so many residue points that are only tried.
const POINTS_PER_PART: u64 = 1 << 10;
/// A count whose end is in sight may take so many times its limit on work.
const COUNT_GRACE: u64 = 1 << 8;

/// The solutions modulo π^N of a system: an iterator over disjoint boxes, each a ball for every variable.
/// See [`System::congruences`](crate::System::congruences).
///
/// A box is computed when it is asked for. The only error is [`Error::TooLarge`], which ends the iteration.
pub struct Congruences<K>(Box<dyn Boxes<K>>);

/// A number of solutions, of any size. It prints in decimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        (&self.0).try_into().ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(feature = "num-bigint")]
impl From<Count> for BigUint {
    fn from(count: Count) -> Self {
        count.0
    }
}

impl<K> Congruences<K> {
    /// The number of all the solutions modulo π^N, whatever boxes were taken already.
    ///
    /// It does not walk the solutions, so it can be far quicker than the boxes.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for too many points modulo π or too much work, and [`Error::Cancelled`].
    pub fn total(&self, options: Options<'_>) -> Result<Count, Error> {
        self.0.total(options).map(Count)
    }

    /// For linear equations: one solution, and generators of the homogeneous ones in [Howell form](crate::linalg::Howell), a
    /// vector to a row; or `None` if there is no solution.
    ///
    /// # Errors
    /// [`Error::NotLinear`] and [`Error::Cancelled`].
    #[allow(clippy::type_complexity)]
    pub fn generators(&self, options: Options<'_>) -> Result<Option<(Vec<K>, Matrix<K>)>, Error> {
        Ok(self.0.generators(options)?.map(Matrix::split_first_row))
    }
}

impl<K> Iterator for Congruences<K> {
    type Item = Result<Vec<K>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_box().transpose()
    }
}

impl<K> fmt::Debug for Congruences<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Congruences").finish_non_exhaustive()
    }
}

trait Boxes<K>: Send + Sync {
    fn next_box(&mut self) -> Result<Option<Vec<K>>, Error>;
    fn total(&self, options: Options<'_>) -> Result<BigUint, Error>;
    fn generators(&self, options: Options<'_>) -> Result<Option<Matrix<K>>, Error>;
}

/// A box, and the polynomials of the inequations rewritten on it.
struct Node<K> {
    disc: Disc<K>,
    nonzero: Vec<Equation<K>>,
}

struct Walker<K: CdvrElement> {
    /// The constant term of each carries its modulus. That of a divisor is π, as it has to be a unit.
    polynomials: Vec<Polynomial<K>>,
    nonzero: Vec<Polynomial<K>>,
    modulus: u32,
    is_insisting: bool,
    rewriter: Rewriter<K>,
    memory: Memory,
    /// The boxes to look at next, and those that they lie in.
    waiting: Vec<Node<K>>,
    path: Vec<(Node<K>, Residual<Residue<K>>)>,
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn congruences(&self, modulus: u32) -> Result<Congruences<K>, Error> {
        check_field::<K>()?;
        check_classes(self.polynomials.iter().chain(self.nonzero).flat_map(Polynomial::coefficients), modulus)?;
        let with_modulus = |(polynomial, modulus): (&Polynomial<K>, u32)| {
            let mut polynomial = polynomial.clone();
            polynomial.push(&vec![0; self.variables], K::big_o(modulus as i32));
            polynomial
        };
        let moduli = core::iter::repeat_n(modulus, self.nonzero.len() - self.divisors).chain(core::iter::repeat(1));
        let nonzero: Vec<_> = self.nonzero.iter().zip(moduli).map(with_modulus).collect();
        let polynomials: Vec<_> = self.polynomials.iter().zip(core::iter::repeat(modulus)).map(with_modulus).collect();
        let mut rewriter = Rewriter::new(self.variables);
        let disc = Disc::around_origin(vec![0; self.variables], &polynomials, &mut rewriter);
        let waiting =
            vec![Node { disc, nonzero: nonzero.iter().map(|polynomial| rewriter.read(polynomial)).collect() }];
        let (is_insisting, memory, path) = (self.options.is_insisting, Memory::default(), Vec::new());
        Ok(Congruences(Box::new(Walker {
            polynomials,
            nonzero,
            modulus,
            is_insisting,
            rewriter,
            memory,
            waiting,
            path,
        })))
    }
}

impl<K: CdvrElement> Node<K> {
    fn zoom(&self, digits: &[(usize, Residue<K>)], rewriter: &mut Rewriter<K>) -> Self {
        let mut nonzero = self.nonzero.clone();
        rewriter.zoom_all(&mut nonzero, digits);
        Self { disc: self.disc.zoom(digits, rewriter), nonzero }
    }
}

impl<K: CdvrElement> Walker<K> {
    fn advance(&mut self) -> Result<Option<Vec<K>>, Error> {
        loop {
            if let Some(node) = self.waiting.pop() {
                if let Some(balls) = self.visit(node)? {
                    return Ok(Some(balls));
                }
                continue;
            }
            let Some((node, reduction)) = self.path.last_mut() else { return Ok(None) };
            match reduction.advance(POINTS_PER_PAUSE) {
                Stop::Paused => {}
                Stop::Line => self.waiting.push(node.zoom(&reduction.skip_line(), &mut self.rewriter)),
                Stop::End => drop(self.path.pop()),
                Stop::Zero => self.waiting.push(node.zoom(&reduction.digits, &mut self.rewriter)),
            }
        }
    }

    /// The box, if it is all solutions. Otherwise its parts that may hold some are left to be visited.
    fn visit(&mut self, mut node: Node<K>) -> Result<Option<Vec<K>>, Error> {
        let Some(reduction) = node.disc.reduction(saturation(&mut self.rewriter)) else { return Ok(None) };
        node.disc.equations.retain_mut(|equation| equation.normalize().is_some());
        if !node.nonzero.iter_mut().all(|inequation| inequation.normalize().is_some()) {
            return Ok(None);
        }
        node.nonzero.retain(|inequation| !inequation.is_unit());
        let most_points = limit(Limit::ResiduePoints, self.is_insisting);
        if !node.disc.equations.is_empty() {
            if reduction.estimate().1 > most_points {
                return Err(Error::TooLarge(Limit::ResiduePoints));
            }
            if node.nonzero.is_empty() || self.may_hold_solutions(&node) {
                self.path.push((node, reduction));
            }
            return Ok(None);
        }
        let Some(open) = node.nonzero.first() else { return Ok(Some(node.disc.balls())) };
        Limit::ResiduePoints
            .check(size::<Residue<K>>().saturating_mul(POINTS_PER_PART).try_into().unwrap_or(usize::MAX))?;
        let occurs =
            |&variable: &usize| open.units().any(|term| self.rewriter.monomials.exponents(term.0)[variable] > 0);
        let variable = (0..self.rewriter.variables).filter(occurs).min_by_key(|&variable| node.disc.depths[variable]);
        let variable = variable.expect("a normalized equation that is no unit has a variable modulo π");
        for digit in (0..size::<Residue<K>>()).rev().map(nth_element) {
            self.waiting.push(node.zoom(&[(variable, digit)], &mut self.rewriter));
        }
        Ok(None)
    }

    /// An inequation can fail on all of a great many solutions, which only a count shows in time. One that takes
    /// long is given up, and the box is walked.
    fn may_hold_solutions(&mut self, node: &Node<K>) -> bool {
        const BRIEF_WORK: u64 = 1 << 20;
        let allowance = self.rewriter.work + BRIEF_WORK;
        let mut counter = Counter {
            rewriter: &mut self.rewriter,
            memory: &mut self.memory,
            options: Options::new(),
            allowance,
            last_allowance: allowance,
        };
        size::<Residue<K>>() > BRIEF_WORK
            || !counter.share_without(&node.disc.equations, &node.nonzero).is_ok_and(|share| share.is_zero())
    }

    /// A solution in the first row, and generators below it; `None` if there is no solution.
    fn linear_solutions(&self, options: Options<'_>) -> Result<Option<Matrix<K>>, Error> {
        if !self.nonzero.is_empty() || self.polynomials.iter().any(|polynomial| polynomial.degree() > 1) {
            return Err(Error::NotLinear);
        }
        let (mut matrix, mut right_side) =
            (Matrix::zeros(self.polynomials.len(), self.rewriter.variables), vec![K::ZERO; self.polynomials.len()]);
        for (row, polynomial) in self.polynomials.iter().enumerate() {
            for (monomial, coefficient) in polynomial.terms() {
                match monomial.iter().position(|&exponent| exponent > 0) {
                    Some(column) => matrix[(row, column)] = coefficient,
                    None => right_side[row] -= coefficient,
                }
            }
        }
        match matrix.solutions_modulo(&right_side, self.modulus, options.monitor) {
            Err(Error::Inconsistent) => Ok(None),
            solutions => solutions.map(Some),
        }
    }

    fn count(&self, options: Options<'_>) -> Result<BigUint, Error> {
        match self.linear_solutions(options) {
            // A ring that is narrower than the modulus has no Howell form, but may hold each coefficient.
            Err(Error::NotLinear | Error::Precision(Undecided::Modulus)) => {}
            solutions => {
                let Some(solutions) = solutions? else { return Ok(BigUint::ZERO) };
                let pivots = (1..solutions.rows()).filter_map(|row| solutions.row(row).iter().find_map(K::valuation));
                return Ok(power_of_size::<Residue<K>>(
                    pivots.map(|valuation| u64::from(self.modulus) - valuation as u64).sum(),
                ));
            }
        }
        let options = if self.is_insisting { options.insisting() } else { options };
        let mut rewriter = Rewriter::new(self.rewriter.variables);
        let [equations, nonzero] = [&self.polynomials, &self.nonzero]
            .map(|list| list.iter().map(|polynomial| rewriter.read(polynomial)).collect::<Vec<_>>());
        let (allowance, digits) =
            (limit(Limit::CountWork, options.is_insisting), rewriter.variables as u64 * u64::from(self.modulus));
        let mut counter = Counter {
            rewriter: &mut rewriter,
            memory: &mut Memory::default(),
            options,
            allowance,
            last_allowance: allowance * COUNT_GRACE,
        };
        Ok(counter.share_without(&equations, &nonzero)?.times_power::<Residue<K>>(digits))
    }
}

impl<K: CdvrElement> Boxes<K> for Walker<K> {
    fn next_box(&mut self) -> Result<Option<Vec<K>>, Error> {
        crate::stack::with_room::<K, _>(|| self.advance())
            .inspect_err(|_| (self.waiting, self.path) = (Vec::new(), Vec::new()))
    }

    fn total(&self, options: Options<'_>) -> Result<BigUint, Error> {
        crate::stack::with_room_and_options::<K, _>(options, |options| self.count(options))
    }

    fn generators(&self, options: Options<'_>) -> Result<Option<Matrix<K>>, Error> {
        crate::stack::with_room_and_options::<K, _>(options, |options| self.linear_solutions(options))
    }
}

/// The boxes in other numbers. Those that they are computed in may be of a working ring, and so need its scope.
struct Mapped<K, L> {
    boxes: Congruences<K>,
    #[allow(clippy::type_complexity)]
    image: Arc<dyn Fn(&[K]) -> Vec<L> + Send + Sync>,
    #[cfg(feature = "working-rings")]
    scope: crate::ring::working::Scope,
}

impl<K, L> Mapped<K, L> {
    /// Gives a function that runs its argument in the ring of the boxes.
    fn in_ring<T>(&self) -> impl FnOnce(&mut dyn FnMut() -> T) -> T + use<K, L, T> {
        #[cfg(feature = "working-rings")]
        let scope = self.scope.clone();
        move |work| {
            #[cfg(feature = "working-rings")]
            return scope.enter(work);
            #[cfg(not(feature = "working-rings"))]
            work()
        }
    }
}

impl<K, L> Boxes<L> for Mapped<K, L> {
    fn next_box(&mut self) -> Result<Option<Vec<L>>, Error> {
        self.in_ring()(&mut || Ok(self.boxes.0.next_box()?.map(|balls| (self.image)(&balls))))
    }

    fn total(&self, options: Options<'_>) -> Result<BigUint, Error> {
        self.in_ring()(&mut || self.boxes.0.total(options))
    }

    fn generators(&self, options: Options<'_>) -> Result<Option<Matrix<L>>, Error> {
        let mapped = |rows: Matrix<K>| Matrix::from_parts((self.image)(rows.entries()), rows.rows(), rows.columns());
        self.in_ring()(&mut || Ok(self.boxes.0.generators(options)?.map(mapped)))
    }
}

impl<K: 'static> Congruences<K> {
    #[allow(clippy::type_complexity)]
    pub(crate) fn map<L: 'static>(self, image: Arc<dyn Fn(&[K]) -> Vec<L> + Send + Sync>) -> Congruences<L> {
        Congruences(Box::new(Mapped {
            boxes: self,
            image,
            #[cfg(feature = "working-rings")]
            scope: crate::ring::working::Scope::current(),
        }))
    }
}
