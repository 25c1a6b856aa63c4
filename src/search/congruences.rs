//! All the solutions modulo π^N, by the same tree of boxes.
//!
//! The precision of an equation is its modulus. Dividing it by π lowers that, and once no digit is left, the equation
//! holds on the whole box.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;
use num_traits::Pow;

use super::equation::Algebra;
use super::node::{Disc, Reduction};
use super::saturation::Saturation;
use super::zeros::Step;
use super::{PATIENCE, check_field, limit};
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::groebner::Attempt;
use crate::options::Options;
use crate::poly::dense::{Finite, Residues};
use crate::poly::owned::Polynomial;
use crate::progress::{Monitor, Stage};
use crate::ring::residue::{nth_element, size};

/// A walk does not know how many boxes are to come, and takes them to be many.
const WEIGHT: u64 = 1 << 12;

/// The solutions modulo π^N of a system: an iterator over disjoint boxes, each a ball for every variable.
/// See [`System::congruences`](crate::System::congruences).
///
/// A box is computed when it is asked for. The only error is [`Error::TooLarge`], which ends the iteration.
pub struct Congruences<K>(Box<dyn Walk<K>>);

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
    /// Where the Jacobian has full rank, Hensel's lemma counts them, so this can be far quicker than the boxes.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for too many points modulo π, and [`Error::Cancelled`].
    pub fn total(&self, options: Options<'_>) -> Result<Count, Error> {
        self.0.total(options).map(Count)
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

trait Walk<K>: Send + Sync {
    fn next_box(&mut self) -> Result<Option<Vec<K>>, Error>;
    fn total(&self, options: Options<'_>) -> Result<BigUint, Error>;
}

struct Walker<K: CdvrElement> {
    polynomials: Vec<Polynomial<K>>,
    nonzero: Vec<Polynomial<K>>,
    /// Boxes of solutions, of which it is not known yet where the inequations hold.
    unsorted: Vec<Vec<K>>,
    modulus: i32,
    algebra: Algebra<K>,
    /// The box to look at next, and those that it lies in.
    next: Option<Disc<K>>,
    path: Vec<(Disc<K>, Reduction<Residue<K>>)>,
    most_points: u64,
}

impl<K: CdvrElement> Attempt<'_, K> {
    pub(crate) fn congruences(&self, modulus: i32) -> Result<Congruences<K>, Error> {
        check_field::<K>()?;
        let coefficients = || self.polynomials.iter().chain(self.nonzero).flat_map(Polynomial::coefficients);
        if coefficients().any(|coefficient| coefficient.valuation().is_some_and(|valuation| valuation < 0)) {
            return Err(Error::NotIntegral);
        }
        if coefficients().any(|coefficient| coefficient.ceiling() < modulus) {
            return Err(Undecided::Modulus.into());
        }
        let with_modulus = |polynomial: &Polynomial<K>, modulus: i32| {
            let mut polynomial = polynomial.clone();
            polynomial.push(&vec![0; self.variables], K::big_o(modulus));
            polynomial
        };
        let polynomials = self.polynomials.iter().map(|polynomial| with_modulus(polynomial, modulus)).collect();
        let first_divisor = self.nonzero.len() - self.divisors;
        let nonzero = self
            .nonzero
            .iter()
            .enumerate()
            .map(|(index, polynomial)| with_modulus(polynomial, if index < first_divisor { modulus } else { 1 }))
            .collect();
        Ok(Congruences(Box::new(Walker { nonzero, ..Walker::new(polynomials, self.variables, modulus, self.options) })))
    }
}

impl<K: CdvrElement> Walker<K> {
    fn new(polynomials: Vec<Polynomial<K>>, variables: usize, modulus: i32, options: Options<'_>) -> Self {
        let mut algebra = Algebra::new(variables);
        let next = Some(Disc::around_origin(vec![0; variables], &polynomials, &mut algebra));
        let most_points = limit(Limit::ResiduePoints, options.is_insisting);
        Self {
            polynomials,
            nonzero: Vec::new(),
            unsorted: Vec::new(),
            modulus,
            algebra,
            next,
            path: Vec::new(),
            most_points,
        }
    }

    /// The next box of solutions in which no polynomial of an inequation vanishes modulo π^N.
    fn next_allowed(&mut self) -> Result<Option<Vec<K>>, Error> {
        loop {
            if self.unsorted.is_empty() {
                let found = self.advance(false, Monitor::SILENT)?;
                self.unsorted.extend(found.map(|found| found.0));
            }
            let Some(balls) = self.unsorted.pop() else { return Ok(None) };
            let values = self.nonzero.iter().map(|own| own.evaluate(&balls)).collect::<Result<Vec<_>, _>>()?;
            let Some(open) = values.iter().position(|value| !value.is_nonzero()) else { return Ok(Some(balls)) };
            if values.iter().all(|value| value.floor() < self.modulus) {
                // The parts wait in memory, so far fewer are allowed than points that are only tried.
                Limit::ResiduePoints
                    .check(size::<Residue<K>>().saturating_mul(1 << 10).try_into().unwrap_or(usize::MAX))?;
                let occurring = (0..balls.len()).filter(|&variable| self.nonzero[open].degree_in(variable) > 0);
                let variable =
                    occurring.min_by_key(|&variable| balls[variable].ceiling()).expect("a constant is decided");
                let (centre, depth) = (balls[variable].centre(), balls[variable].ceiling());
                for digit in (0..size::<Residue<K>>()).rev().map(nth_element) {
                    let mut part = balls.clone();
                    part[variable] = (centre + K::from_residue(digit).shifted(depth)).with_precision(depth + 1);
                    self.unsorted.push(part);
                }
            }
        }
    }

    /// The solutions of these equations that meet these inequations: all, less those where the last fails.
    fn count(
        &self,
        polynomials: Vec<Polynomial<K>>,
        nonzero: &[Polynomial<K>],
        options: Options<'_>,
    ) -> Result<BigUint, Error> {
        if let [others @ .., last] = nonzero {
            let all = self.count(polynomials.clone(), others, options)?;
            let failing = if all.bits() == 0 {
                BigUint::ZERO
            } else {
                self.count([polynomials, vec![last.clone()]].concat(), others, options)?
            };
            return Ok(all - failing);
        }
        let mut walker = Self::new(polynomials, self.algebra.variables, self.modulus, options);
        walker.most_points = walker.most_points.max(self.most_points);
        let (field, mut total) = (Residues::<Residue<K>>::FIELD, BigUint::ZERO);
        while let Some((_, exponent)) = walker.advance(true, options.monitor)? {
            total += Pow::pow(field.characteristic(), exponent * field.degree());
        }
        Ok(total)
    }

    /// The next box, and the exponent of the power of q that counts its solutions. With `is_counting`, a box may be
    /// one in which Hensel's lemma applies, rather than one that is all solutions.
    fn advance(&mut self, is_counting: bool, monitor: Monitor<'_>) -> Result<Option<(Vec<K>, u32)>, Error> {
        let free_digits = |disc: &Disc<K>| disc.depths.iter().map(|depth| self.modulus - depth).sum::<i32>();
        loop {
            monitor.report(Stage::Search, self.path.len(), self.algebra.variables * self.modulus as usize)?;
            if let Some(mut disc) = self.next.take() {
                let saturation =
                    Saturation { algebra: &mut self.algebra, has_moduli: true, allowance: u64::MAX, weight: WEIGHT };
                let Some(reduction) = disc.reduction(saturation) else { continue };
                disc.equations.retain_mut(|equation| equation.normalize().is_some());
                debug_assert!(disc.depths.iter().all(|&depth| depth <= self.modulus));
                if disc.equations.is_empty() {
                    return Ok(Some((disc.balls(), free_digits(&disc) as u32)));
                }
                let (all, first) = reduction.estimate();
                if if is_counting { all } else { first } > self.most_points {
                    self.path.clear();
                    return Err(Error::TooLarge(Limit::ResiduePoints));
                }
                self.path.push((disc, reduction));
            }
            let Some((disc, reduction)) = self.path.last_mut() else { return Ok(None) };
            match reduction.advance(PATIENCE) {
                Step::Paused => {}
                Step::End => drop(self.path.pop()),
                // Each further digit of each equation then fixes one digit of the variables.
                Step::Zero if is_counting && reduction.rank() == disc.equations.len() => {
                    let fixed: i32 = disc.equations.iter().map(|equation| equation.precision() - 1).sum();
                    let part = disc.part(&reduction.digits);
                    return Ok(Some((part.balls(), (free_digits(&part) - fixed) as u32)));
                }
                Step::Zero => self.next = Some(disc.zoom(&reduction.digits, &mut self.algebra)),
            }
        }
    }
}

impl<K: CdvrElement> Walk<K> for Walker<K> {
    fn next_box(&mut self) -> Result<Option<Vec<K>>, Error> {
        crate::stack::with_room::<K, _>(|| self.next_allowed())
    }

    fn total(&self, options: Options<'_>) -> Result<BigUint, Error> {
        crate::stack::with_room_and_options::<K, _>(options, |options| {
            self.count(self.polynomials.clone(), &self.nonzero, options)
        })
    }
}

/// A walk on other numbers, which may be those of a working ring and so need its scope.
#[cfg(feature = "working-rings")]
struct Converted<K, L>(Congruences<K>, fn(&K) -> L, crate::ring::working::Scope);

#[cfg(feature = "working-rings")]
impl<K, L> Walk<L> for Converted<K, L> {
    fn next_box(&mut self) -> Result<Option<Vec<L>>, Error> {
        let Self(inner, image, scope) = self;
        scope.enter(|| Ok(inner.0.next_box()?.map(|balls| balls.iter().map(*image).collect())))
    }

    fn total(&self, options: Options<'_>) -> Result<BigUint, Error> {
        self.2.enter(|| self.0.0.total(options))
    }
}

#[cfg(feature = "working-rings")]
impl<K: 'static> Congruences<K> {
    pub(crate) fn convert<L: 'static>(self, image: fn(&K) -> L) -> Congruences<L> {
        Congruences(Box::new(Converted(self, image, crate::ring::working::Scope::current())))
    }
}
