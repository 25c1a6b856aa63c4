//! All the solutions modulo π^N, by the same tree of boxes.
//!
//! The precision of an equation is its modulus. Dividing it by π lowers that, and once no digit is left, the equation
//! holds on the whole box.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::count::{Counter, Memory, power_of_size, saturation};
use super::equation::Rewriter;
use super::region::Region;
use super::residual::reduce;
use super::walk::{Event, Order, Parts, Walk};
use super::{check_field, limit};
use crate::element::{CdvrElement, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::groebner::Attempt;
use crate::linalg::matrix::Matrix;
use crate::linalg::matrix::modules::check_classes;
use crate::options::Options;
use crate::poly::owned::Polynomial;
use crate::progress::Monitor;
use crate::ring::residue::size;

/// A part of a box is rewritten, and so counts as so many residue points that are only tried.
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

struct Lister<K: CdvrElement> {
    /// The constant term of each carries its modulus. That of a divisor is π, as it has to be a unit.
    polynomials: Vec<Polynomial<K>>,
    nonzero: Vec<Polynomial<K>>,
    modulus: u32,
    is_insisting: bool,
    rewriter: Rewriter<K>,
    memory: Memory,
    /// The followers of its boxes are the inequations.
    walk: Walk<K>,
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn congruences(&self, modulus: u32) -> Result<Congruences<K>, Error> {
        check_field::<K>()?;
        check_classes(self.polynomials.iter().chain(self.nonzero).flat_map(Polynomial::coefficients), modulus)?;
        let with_modulus = |polynomial: &Polynomial<K>, modulus: u32| {
            let mut polynomial = polynomial.clone();
            polynomial.push(&vec![0; self.variables], K::big_o(modulus as i32));
            polynomial
        };
        let (inequations, divisors) = self.nonzero.split_at(self.nonzero.len() - self.divisors);
        let mut nonzero: Vec<_> = inequations.iter().map(|polynomial| with_modulus(polynomial, modulus)).collect();
        nonzero.extend(divisors.iter().map(|polynomial| with_modulus(polynomial, 1)));
        let polynomials: Vec<_> = self.polynomials.iter().map(|polynomial| with_modulus(polynomial, modulus)).collect();

        let mut rewriter = Rewriter::new(self.variables, u64::MAX);
        let mut region = Region::around_origin(vec![0; self.variables], &polynomials, &mut rewriter);
        region.followers = nonzero.iter().map(|polynomial| rewriter.read(polynomial)).collect();
        let mut walk = Walk::new(Order::DepthFirst);
        walk.plant(region);
        let is_insisting = self.options.is_insisting;
        Ok(Congruences(Box::new(Lister {
            polynomials,
            nonzero,
            modulus,
            is_insisting,
            rewriter,
            memory: Memory::default(),
            walk,
        })))
    }
}

impl<K: CdvrElement> Lister<K> {
    fn advance(&mut self) -> Result<Option<Vec<K>>, Error> {
        while let Some(event) = self.walk.next(&mut self.rewriter, Monitor::SILENT)? {
            match event {
                Event::Box(region) => {
                    if let Some(balls) = self.visit(region)? {
                        return Ok(Some(balls));
                    }
                }
                Event::Zero => self.walk.descend(&mut self.rewriter),
                Event::Line => self.walk.descend_into_line(&mut self.rewriter),
                Event::Pause | Event::Done(_) => {}
            }
        }
        Ok(None)
    }

    /// The box, if it is all solutions. Otherwise it is cut, if it may hold some.
    fn visit(&mut self, mut region: Region<K>) -> Result<Option<Vec<K>>, Error> {
        let Some(zeros) = reduce(&mut region.equations, saturation(&mut self.rewriter)) else { return Ok(None) };
        region.equations.retain_mut(|equation| equation.normalize().is_some());
        if !region.followers.iter_mut().all(|inequation| inequation.normalize().is_some()) {
            return Ok(None);
        }
        region.followers.retain(|inequation| !inequation.is_unit());
        if !region.equations.is_empty() {
            if zeros.estimate().1 > limit(Limit::ResiduePoints, self.is_insisting) {
                return Err(Error::TooLarge(Limit::ResiduePoints));
            }
            if region.followers.is_empty() || self.may_hold_solutions(&region) {
                self.walk.cut(region, Parts::Zeros(zeros), ());
            }
            return Ok(None);
        }
        let Some(open) = region.followers.first() else { return Ok(Some(region.balls())) };
        Limit::ResiduePoints
            .check(size::<Residue<K>>().saturating_mul(POINTS_PER_PART).try_into().unwrap_or(usize::MAX))?;
        let occurs =
            |&variable: &usize| open.units().any(|term| self.rewriter.monomials.exponents(term.0)[variable] > 0);
        let variable = (0..self.rewriter.variables).filter(occurs).min_by_key(|&variable| region.depths[variable]);
        let variable = variable.expect("a normalized equation that is no unit has a variable modulo π");
        self.walk.cut(region, Parts::Digits { variable, done: 0 }, ());
        Ok(None)
    }

    /// An inequation can fail on all of a great many solutions, which only a count shows in time. One that takes
    /// long is given up, and the box is walked.
    fn may_hold_solutions(&mut self, region: &Region<K>) -> bool {
        const BRIEF_WORK: u64 = 1 << 20;
        if size::<Residue<K>>() > BRIEF_WORK {
            return true;
        }
        let allowance = self.rewriter.work + BRIEF_WORK;
        let mut counter = Counter {
            rewriter: &mut self.rewriter,
            memory: &mut self.memory,
            options: Options::new(),
            allowance,
            last_allowance: allowance,
        };
        !counter.share_without(&region.equations, &region.followers).is_ok_and(|share| share.is_zero())
    }

    /// A solution in the first row, and generators below it; `None` if there is no solution.
    fn linear_solutions(&self, options: Options<'_>) -> Result<Option<Matrix<K>>, Error> {
        if !self.nonzero.is_empty() || self.polynomials.iter().any(|polynomial| polynomial.degree() > 1) {
            return Err(Error::NotLinear);
        }
        let mut matrix = Matrix::zeros(self.polynomials.len(), self.rewriter.variables);
        let mut right_side = vec![K::ZERO; self.polynomials.len()];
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
        let mut rewriter = Rewriter::new(self.rewriter.variables, u64::MAX);
        let [equations, nonzero] = [&self.polynomials, &self.nonzero]
            .map(|list| list.iter().map(|polynomial| rewriter.read(polynomial)).collect::<Vec<_>>());
        let allowance = limit(Limit::CountWork, options.is_insisting);
        let digits = rewriter.variables as u64 * u64::from(self.modulus);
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

impl<K: CdvrElement> Boxes<K> for Lister<K> {
    fn next_box(&mut self) -> Result<Option<Vec<K>>, Error> {
        let next = crate::stack::with_room::<K, _>(|| self.advance());
        if next.is_err() {
            self.walk = Walk::new(Order::DepthFirst);
        }
        next
    }

    fn total(&self, options: Options<'_>) -> Result<BigUint, Error> {
        crate::stack::with_room_and_options::<K, _>(options, |options| self.count(options))
    }

    fn generators(&self, options: Options<'_>) -> Result<Option<Matrix<K>>, Error> {
        crate::stack::with_room_and_options::<K, _>(options, |options| self.linear_solutions(options))
    }
}

/// The boxes in other numbers. Those that they are computed in are of a working ring, and so need its scope.
#[cfg(feature = "working-rings")]
mod mapped {
    use alloc::sync::Arc;

    use super::*;
    use crate::ring::working::Scope;

    type Image<K, L> = Arc<dyn Fn(&[K]) -> Vec<L> + Send + Sync>;

    struct Mapped<K, L> {
        boxes: Congruences<K>,
        image: Image<K, L>,
        scope: Scope,
    }

    impl<K, L> Boxes<L> for Mapped<K, L> {
        fn next_box(&mut self) -> Result<Option<Vec<L>>, Error> {
            self.scope.enter(|| Ok(self.boxes.0.next_box()?.map(|balls| (self.image)(&balls))))
        }

        fn total(&self, options: Options<'_>) -> Result<BigUint, Error> {
            self.scope.enter(|| self.boxes.0.total(options))
        }

        fn generators(&self, options: Options<'_>) -> Result<Option<Matrix<L>>, Error> {
            let mapped =
                |rows: Matrix<K>| Matrix::from_parts((self.image)(rows.entries()), rows.rows(), rows.columns());
            self.scope.enter(|| Ok(self.boxes.0.generators(options)?.map(mapped)))
        }
    }

    impl<K: 'static> Congruences<K> {
        pub(crate) fn map<L: 'static>(self, image: Image<K, L>) -> Congruences<L> {
            Congruences(Box::new(Mapped { boxes: self, image, scope: Scope::current() }))
        }
    }
}
