//! The field of a root of an irreducible polynomial h, as an unramified step and an Eisenstein one, and that root in it.
//!
//! Montes's chain for h gives a uniformizer and a generator of the residues in K[x]/(h). Newton's method makes the
//! generator a root a of a polynomial U with short coefficients. One linear system then writes x in the powers of those
//! two, and gives the Eisenstein polynomial. That is cut to a few digits, which by Krasner's lemma keeps its field.
//!
//! All this is only a guess, and is computed on points. The proof comes last: U and the short polynomial are exact and make
//! a field, and there Hensel's lemma puts a root of h near the guess, for every h in the balls.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::chain::Chain;
use super::lifting::EvenPolynomial;
use super::two_steps::{TwoSteps, coordinates, difference, points};
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Undecided};
use crate::linalg::matrix::Matrix;
use crate::poly::dense::number_field::minimal_polynomial;
use crate::poly::dense::{Coefficients, Finite};
use crate::progress::{Monitor, Stage};
use crate::ring::ResidueField;
use crate::ring::residue::{radical, size};
use crate::thresholds::NEWTON_STEPS;

/// The elements of the residue field that are tried for a generator. At least half of all are one.
const MOST_GENERATORS: usize = 256;

/// The field and the root, for a monic irreducible polynomial.
pub(super) fn field_of_root<K: CdvrElement>(
    polynomial: &[K],
    monitor: Monitor<'_>,
) -> Result<(TwoSteps<K>, Vec<K>), Error> {
    let degree = polynomial.len() - 1;
    if degree == 1 {
        return Ok((TwoSteps::simple(vec![-K::uniformizer()]), vec![-polynomial[0]]));
    }
    let scale = polynomial[0].valuation().ok_or(Undecided::Factors)?.div_euclid(degree as i32);
    let flat = EvenPolynomial::of(polynomial, scale.into());
    let [leaf] = &flat.leaves(0, degree, monitor)?[..] else { return Err(Undecided::Factors.into()) };
    let integral = flat.unscaled(0);
    let Guess { field: long, root } = Guess::of(&integral, &leaf.chain)?.normalised();

    let is_tame = K::from(long.height()).valuation() == Some(0);
    let mut digits = 2;
    // The digits double until they pass those of the ring.
    while digits <= 2 * K::capacity() as i32 {
        monitor.report(Stage::Refinement, digits as usize, 2 * K::capacity() as usize)?;
        let field = shortened(&long, digits, is_tame);
        if is_eisenstein(&field)
            && let Some(start) = moved(&root, &long, &field)
            && let Some(root) = certified_root(&integral, start, &field)
        {
            return Ok((field, root.iter().map(|term| term.shifted(scale)).collect()));
        }
        if is_tame {
            break;
        }
        digits += digits / 2;
    }
    Err(Undecided::Root.into())
}

/// The field with all the digits of its Eisenstein polynomial, and the root there.
struct Guess<K> {
    field: TwoSteps<K>,
    root: Vec<K>,
}

impl<K: CdvrElement> Guess<K> {
    /// If pi^e is about c·π for an e-th power c of a digit, the same with the uniformizer that has 1 for c.
    fn normalised(mut self) -> Self {
        let height = self.field.height();
        let first_digit = (-self.field.outer[0]).shifted(-1).residue().filter(|&digit| digit != ResidueField::ZERO);
        if self.field.width() > 1 {
            return self;
        }
        let Some(root) = first_digit.and_then(|digit| radical::root(digit, height as u64)) else { return self };
        let factor = K::from_residue(root);
        for power in 0..height {
            self.field.outer[power] *= factor.pow(power as i32 - height as i32);
            self.root[power] *= factor.pow(power as i32);
        }
        self
    }

    fn of(polynomial: &[K], chain: &Chain<K::Ring>) -> Result<Self, Error> {
        let degree = polynomial.len() - 1;
        let algebra = TwoSteps::simple(points(&polynomial[..degree]));
        let element = |class: &Vec<Residue<K>>, value: i64| {
            let ball = |&term| K::from_parts(0, term, K::capacity() as i32).point().shifted(-chain.depth() as i32);
            algebra.element(&chain.element(class, value).iter().map(ball).collect::<Vec<_>>())
        };
        let [class, residual] = generator(chain)?;
        let unramified: Vec<K> = residual.iter().map(|&digit| K::from_residue(digit)).collect();
        let width = unramified.len() - 1;
        if width == degree
            && chain.depth() == 0
            && class.iter().skip(2).all(|&digit| digit == ResidueField::ZERO)
            && class[0] == ResidueField::ZERO
        {
            // The polynomial is U modulo π, so a is a guess already.
            let outer = algebra.element(&[-K::uniformizer()]);
            let root = algebra.element(&[K::ZERO, K::one()]);
            return Ok(Self { field: TwoSteps { inner: unramified[..width].into(), outer }, root });
        }
        let generator = approach(&unramified, 1, element(&class, 0), &algebra).ok_or(Undecided::Root)?;
        let uniformizer = match chain.ramification {
            1 => algebra.element(&[K::uniformizer()]),
            _ => element(&chain.field.integer(1), 1),
        };

        let mut basis: Vec<Vec<K>> = algebra.powers(&generator, width - 1).iter().map(|power| points(power)).collect();
        for index in 0..=degree - width {
            basis.push(points(&algebra.product(&basis[index], &uniformizer)));
        }
        let wanted = [basis.remove(degree), algebra.element(&[K::ZERO, K::one()])];
        let [top, root] = &coordinates(&Matrix::from_parts(basis.concat(), degree, degree), &wanted)?[..] else {
            unreachable!("two vectors have two lists of coordinates")
        };
        let outer = top.iter().map(|term| -term.point()).collect();
        Ok(Self { field: TwoSteps { inner: unramified[..width].into(), outer }, root: points(root) })
    }
}

/// A class that generates the chain's residue field, and its minimal polynomial.
fn generator<R: crate::ring::TruncatedRing>(chain: &Chain<R>) -> Result<[Vec<R::Residue>; 2], Error> {
    let field = &chain.field;
    let mut rng = SplitMix64::seed_from_u64(0);
    let mut class = field.embed(vec![ResidueField::ZERO, ResidueField::ONE]);
    for _ in 0..MOST_GENERATORS {
        let minimal =
            minimal_polynomial(field.integer(1), |power| field.multiply(power, &class), Vec::clone, field.dimension);
        if minimal.len() > field.dimension {
            return Ok([class, minimal]);
        }
        class = field.random(&mut rng);
    }
    Err(Undecided::Root.into())
}

/// The field of an Eisenstein polynomial's first digits. A tame one needs only the first of its constant term.
fn shortened<K: CdvrElement>(long: &TwoSteps<K>, digits: i32, is_tame: bool) -> TwoSteps<K> {
    // A negative digit reads better than a long one.
    let short = |term: &K| {
        if is_tame { -(-*term).with_precision(digits).centre() } else { term.with_precision(digits).centre() }
    };
    let kept = if is_tame { long.width() } else { long.dimension() };
    TwoSteps {
        inner: long.inner.clone(),
        outer: long.element(&long.outer[..kept].iter().map(short).collect::<Vec<_>>()),
    }
}

fn is_eisenstein<K: CdvrElement>(field: &TwoSteps<K>) -> bool {
    field.outer.iter().all(|term| term.floor() > 0)
        && field.outer[..field.width()].iter().any(|term| term.valuation() == Some(1))
}

/// An element of the long field, in the short one. There the long polynomial has a root near the uniformizer.
fn moved<K: CdvrElement>(element: &[K], long: &TwoSteps<K>, short: &TwoSteps<K>) -> Option<Vec<K>> {
    if long.height() == 1 {
        return Some(element.to_vec());
    }
    let mut start = short.element(&[K::one()]);
    short.times_outer(&mut start);
    let polynomial = [&long.outer[..], &short.element(&[K::one()])[..long.width()]].concat();
    let uniformizer = approach(&polynomial, long.width(), start, short)?;
    Some(points(&short.value(element, long.width(), &short.powers(&uniformizer, long.height() - 1))))
}

/// The value and the slope at a point, of a polynomial whose coefficients have `width` coordinates each.
fn value_and_slope<K: CdvrElement>(polynomial: &[K], width: usize, point: &[K], algebra: &TwoSteps<K>) -> [Vec<K>; 2] {
    let powers = algebra.powers(point, polynomial.len() / width - 1);
    let derivative: Vec<K> =
        (width..polynomial.len()).map(|index| K::from(index / width) * polynomial[index]).collect();
    [algebra.value(polynomial, width, &powers), algebra.value(&derivative, width, &powers)]
}

/// The point at which Newton's method stands still, if it comes to one.
fn approach<K: CdvrElement>(
    polynomial: &[K],
    width: usize,
    mut point: Vec<K>,
    algebra: &TwoSteps<K>,
) -> Option<Vec<K>> {
    for _ in 0..NEWTON_STEPS.min(2 * (K::capacity() as usize * algebra.dimension()).ilog2() as usize + 4) {
        let [value, slope] = value_and_slope(polynomial, width, &point, algebra);
        if !value.iter().any(K::is_nonzero) {
            return Some(point);
        }
        let mut step = algebra.quotients(&[value], &points(&slope)).ok()?.remove(0);
        if !step.iter().any(K::is_nonzero) {
            return Some(point);
        }
        if size::<Residue<K>>() == 0 {
            // A step only doubles the right digits, and over Q the wrong ones would be long fractions.
            let reached = step.iter().filter_map(K::valuation).min().unwrap_or(0);
            step.iter_mut().for_each(|term| *term = term.with_precision(reached + reached.max(1)).centre());
        }
        point = difference(&point, &points(&step)).iter().map(K::centre).collect();
    }
    None
}

/// A root of an integral polynomial. If v(h) > 2·v(h′) at an integral point, one is within v(h) − v(h′) of it.
fn certified_root<K: CdvrElement>(polynomial: &[K], start: Vec<K>, field: &TwoSteps<K>) -> Option<Vec<K>> {
    let point = approach(polynomial, 1, start, field)?;
    let [value, slope] = value_and_slope(polynomial, 1, &point, field);
    let size = field.least(&value, K::floor);
    let loss = field.valuation(&slope)?;
    (field.least(&point, K::floor) >= 0 && size > 2 * loss).then(|| field.with_precision(&point, size - loss))
}
