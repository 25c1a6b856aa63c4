//! Tells the irreducible factors apart by Newton polygons of higher order, and lifts each by Newton's method.
//!
//! A *branch* is a key φ and a number k: the factors whose roots give φ more than a known value have the degree
//! k·deg φ in all. The polygon of the first k + 1 coefficients of f in the powers of φ splits them by that value, and
//! the residual polynomial of each side splits them further. A branch with k = 1 is one irreducible factor.
//!
//! f is known modulo π^m, and so are those coefficients. A side is used only if it lies below m, so every decision
//! holds for each polynomial in the balls.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::chain::{Chain, Slope, expand};
use crate::element::{Bounds, CdvrElement};
use crate::error::{Error, Undecided};
use crate::linalg::matrix::Matrix;
use crate::linalg::product::sub_multiple;
use crate::poly::dense::{Polynomials, Residues, Truncated};
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;

/// Far more than quadratic convergence needs for the largest precision.
const MAX_STEPS: usize = 60;

/// An integral polynomial, known modulo π^`digits`.
pub(super) struct Flat<K: CdvrElement> {
    pub(super) coefficients: Vec<K::Ring>,
    pub(super) digits: i32,
}

pub(super) struct Branch<R: TruncatedRing> {
    pub(super) chain: Chain<R>,
    pub(super) key: Vec<R>,
    count: usize,
    /// The roots give the key more than this value, a fraction of the chain's unit.
    bound: Slope,
}

fn lowest_terms(numerator: i64, denominator: i64) -> Slope {
    let common = num_integer::gcd(numerator, denominator);
    Slope { numerator: numerator / common, denominator: denominator / common }
}

impl Slope {
    fn is_below(self, other: Self) -> bool {
        i128::from(self.numerator) * i128::from(other.denominator)
            < i128::from(other.numerator) * i128::from(self.denominator)
    }

    fn whole(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }
}

impl<K: CdvrElement> Flat<K> {
    const RING: Truncated<K::Ring> = Truncated(PhantomData);

    /// A branch for each irreducible factor whose roots have a valuation from 0 up to but not including 1. In the
    /// polygon of f, those belong to the terms from `left` to `right`.
    pub(super) fn leaves(
        &self,
        left: usize,
        right: usize,
        monitor: Monitor<'_>,
    ) -> Result<Vec<Branch<K::Ring>>, Error> {
        let x = vec![K::Ring::ZERO, K::Ring::unity()];
        let mut open =
            self.split(&Branch { chain: Chain::ground(), key: x, count: right, bound: Slope::whole(-1) }, left)?;
        let mut leaves = Vec::new();
        while let Some(mut branch) = open.pop() {
            monitor.report(Stage::Factoring, leaves.len(), leaves.len() + open.len() + 1)?;
            if branch.count == 1 {
                leaves.push(branch);
            } else {
                self.recentre(&mut branch);
                open.extend(self.split(&branch, 0)?);
            }
        }
        Ok(leaves)
    }

    /// The branches of the polygon's sides, from its right end to the term `last`.
    fn split(
        &self,
        Branch { chain, key, count, bound }: &Branch<K::Ring>,
        last: usize,
    ) -> Result<Vec<Branch<K::Ring>>, Error> {
        let (coefficients, noise) =
            (expand(&self.coefficients, key, count + 1), i64::from(self.digits) * chain.ramification);
        let values: Vec<i64> =
            coefficients.iter().map(|own| chain.value(own).map_or(noise, |value| value.min(noise))).collect();
        let (mut right, mut bound, mut branches) = (*count, *bound, Vec::new());
        while right > last {
            let slope_from = |left: usize| lowest_terms(values[left] - values[right], (right - left) as i64);
            let left = (0..right)
                .reduce(|best, other| if slope_from(other).is_below(slope_from(best)) { other } else { best })
                .unwrap_or(0);
            let slope = slope_from(left);
            if values[left] == noise {
                // One root too near the key to measure is still alone there.
                (right == 1 && bound.is_below(slope)).then_some(()).ok_or(Undecided::Factors)?;
                branches.push(Branch { chain: chain.clone(), key: key.clone(), count: 1, bound });
                break;
            }
            debug_assert!(bound.is_below(slope), "the slopes of a branch increase");
            for (factor, count) in
                chain.field.irreducible_factors(&chain.residual_polynomial(&coefficients[left..=right], slope))
            {
                let next = chain.next_key(key, slope, &factor);
                // A key of the same degree takes the place of this one.
                let is_refinement = next.len() == key.len();
                let chain = if is_refinement { chain.clone() } else { chain.augmented(key, slope, &factor) };
                let value = slope.numerator * slope.denominator * (factor.len() - 1) as i64;
                branches.push(Branch { chain, key: next, count, bound: Slope::whole(value) });
            }
            (right, bound) = (left, slope);
        }
        Ok(branches)
    }

    /// Moves the key towards the k-th root of the branch's factors, by Newton's method. Without that, factors which
    /// share many digits would be followed one digit at a time.
    fn recentre(&self, branch: &mut Branch<K::Ring>) {
        let [.., before, last] = &expand(&self.coefficients, &branch.key, branch.count + 1)[..] else { return };
        let count = K::Ring::from_u64(branch.count as u64);
        if count.valuation() == 0
            && let Some((step, _)) = quotient_modulo::<K>(before, &Self::RING.scaled(last.clone(), &count), &branch.key)
            && branch.allows(&step)
        {
            branch.key = Self::RING.sum(core::mem::take(&mut branch.key), &step);
        }
    }

    /// The factor of a leaf.
    ///
    /// Let f = g·h + r, and π^s be the least denominator of 1/h modulo g. The map from g to r has the Jacobian −h, so
    /// by Hensel's lemma a remainder that is O(π^k) with k > 2s puts a factor within O(π^(k − s)) of g. If that stays as
    /// near to the leaf's key as its roots are, it is the leaf's factor.
    pub(super) fn lift(&self, leaf: &Branch<K::Ring>) -> Result<Self, Error> {
        let (mut factor, mut inverse) = (leaf.key.clone(), None::<Vec<K::Ring>>);
        let mut nearest = -1;
        for _ in 0..MAX_STEPS {
            let (cofactor, remainder) = Self::RING.divide(self.coefficients.clone(), &factor);
            let reached = remainder.iter().map(|own| own.valuation() as i32).fold(self.digits, i32::min);
            let conclude = |factor: Vec<K::Ring>, loss: i32| {
                let (digits, moved) = (reached - loss, Self::RING.difference(factor.clone(), &leaf.key));
                let is_leaf = leaf.allows(&moved)
                    && leaf.bound.is_below(Slope::whole(i64::from(digits) * leaf.chain.ramification));
                if digits > loss && is_leaf {
                    Ok(Self { coefficients: factor, digits })
                } else {
                    Err(Undecided::Factors.into())
                }
            };
            if reached == self.digits && inverse.is_some() {
                return conclude(factor, 0);
            }
            let cofactor = Self::RING.remainder(cofactor, &factor);
            inverse = match inverse {
                Some(inverse) => Some(improved_inverse(inverse, &cofactor, &factor)),
                None => (nearest < 0).then(|| unit_inverse(&cofactor, &factor)).flatten(),
            };
            let step = match &inverse {
                Some(inverse) => Self::RING.product_modulo(&remainder, inverse, &factor),
                None => {
                    let (step, loss) =
                        quotient_modulo::<K>(&remainder, &cofactor, &factor).ok_or(Undecided::Factors)?;
                    // The chain's value sees progress that is less than a digit.
                    let value = leaf.chain.value(&remainder).unwrap_or(i64::MAX);
                    if reached == self.digits || value <= core::mem::replace(&mut nearest, value) {
                        return conclude(factor, loss);
                    }
                    step
                }
            };
            factor = Self::RING.sum(factor, &step);
        }
        Err(Undecided::Factors.into())
    }
}

impl<R: TruncatedRing> Branch<R> {
    /// Whether the key plus this has the same branch.
    fn allows(&self, step: &[R]) -> bool {
        self.chain.value(step).is_none_or(|value| self.bound.is_below(Slope::whole(value)))
    }
}

/// The first digits of the inverse modulo a monic polynomial, if the two are coprime modulo π.
fn unit_inverse<R: TruncatedRing>(element: &[R], modulus: &[R]) -> Option<Vec<R>> {
    let field = Residues::<R::Residue>::FIELD;
    let [element, modulus] =
        [element, modulus].map(|own| field.trimmed(own.iter().map(|term| term.digit(0)).collect()));
    let inverse = field.invert_modulo(element, &modulus)?;
    Some(inverse.into_iter().map(R::from_residue).collect())
}

/// One step of Newton's iteration for an inverse modulo a monic polynomial.
fn improved_inverse<R: TruncatedRing>(inverse: Vec<R>, element: &[R], modulus: &[R]) -> Vec<R> {
    let ring = Truncated(PhantomData);
    let error = ring.difference(ring.product_modulo(&inverse, element, modulus), &[R::unity()]);
    let correction = ring.product_modulo(&inverse, &error, modulus);
    ring.difference(inverse, &correction)
}

/// An integral quotient modulo a monic polynomial, and the valuation of the least denominator of the divisor's inverse.
fn quotient_modulo<K: CdvrElement>(
    dividend: &[K::Ring],
    divisor: &[K::Ring],
    modulus: &[K::Ring],
) -> Option<(Vec<K::Ring>, i32)> {
    let degree = modulus.len() - 1;
    let ball = |polynomial: &[K::Ring], power: usize| {
        K::from_parts(0, polynomial.get(power).copied().unwrap_or(K::Ring::ZERO), K::capacity() as i32)
    };
    let (mut multiple, mut matrix) = (divisor.to_vec(), Matrix::zeros(degree, degree));
    multiple.resize(degree, K::Ring::ZERO);
    for column in 0..degree {
        (0..degree).for_each(|row| matrix[(row, column)] = ball(&multiple, row));
        let top = core::mem::replace(&mut multiple[degree - 1], K::Ring::ZERO);
        multiple.rotate_right(1);
        sub_multiple(&mut multiple, top, &modulus[..degree]);
    }
    let smith = matrix.smith().ok()?;
    let quotient = smith.solve_flat(&Matrix::from_fn(degree, 1, |row, _| ball(dividend, row)), Monitor::SILENT).ok()?;
    let terms = quotient
        .entries()
        .iter()
        .map(|own| if own.is_nonzero() { (own.floor() >= 0).then(|| own.at_scale(0)) } else { Some(K::Ring::ZERO) });
    Some((Truncated(PhantomData).trimmed(terms.collect::<Option<_>>()?), smith.condition_number()?))
}
