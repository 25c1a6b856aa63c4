//! The share of O_Kⁿ on which congruences hold, without a visit to each solution.
//!
//! It is a sum over the zeros modulo π. A smooth one has its share by Hensel's lemma. Any other is a smaller box, whose
//! share depends only on its rewritten equations, so that boxes with the same equations are counted once. That is Igusa's
//! stationary phase formula.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crypto_bigint::Word;
use num_bigint::BigUint;
use num_traits::Pow;

use super::equation::{Equation, Rewriter};
use super::region::Region;
use super::residual::{Residual, reduce};
use super::saturation::Saturation;
use super::walk::{Event, Frame, Order, Parts, Walk};
use super::{NODE_WORK, limit};
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Limit};
use crate::options::Options;
use crate::poly::dense::{Finite, Residues};
use crate::ring::residue::sealed::Residue as _;
use crate::ring::residue::size;
use crate::ring::{ResidueField, TruncatedRing};

/// A walk does not know how many boxes are to come, and takes them to be many.
const WEIGHT: u64 = 1 << 12;
/// The most bytes of equations that are remembered.
const MEMORY: usize = 1 << 28;
/// A box costs as much as trying so many residue points.
const POINTS_PER_BOX: u64 = 256;

/// `numerator` over q^`exponent`.
#[derive(Clone, Default)]
pub(super) struct Share {
    numerator: BigUint,
    exponent: u64,
}

pub(super) fn power_of_size<F: ResidueField>(exponent: u64) -> BigUint {
    Pow::pow(Residues::<F>::FIELD.characteristic(), exponent * u64::from(Residues::<F>::FIELD.degree()))
}

impl Share {
    fn of(numerator: u64, exponent: u64) -> Self {
        Self { numerator: numerator.into(), exponent }
    }

    fn divided(self, exponent: u64) -> Self {
        Self { exponent: self.exponent + exponent, ..self }
    }

    /// The product by q^`exponent`, which has to be whole.
    pub(super) fn times_power<F: ResidueField>(&self, exponent: u64) -> BigUint {
        match exponent.checked_sub(self.exponent) {
            Some(excess) => &self.numerator * power_of_size::<F>(excess),
            None => &self.numerator / power_of_size::<F>(self.exponent - exponent),
        }
    }

    fn plus<F: ResidueField>(&self, other: &Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self { numerator: self.times_power::<F>(exponent) + other.times_power::<F>(exponent), exponent }
    }

    fn minus<F: ResidueField>(&self, part: &Self) -> Self {
        let exponent = self.exponent.max(part.exponent);
        Self { numerator: self.times_power::<F>(exponent) - part.times_power::<F>(exponent), exponent }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.bits() == 0
    }
}

/// The words of some equations modulo their moduli. Equal keys are equal congruences.
type Key = Vec<Word>;

/// What is kept about a box whose parts are being counted.
struct Tally {
    key: Key,
    /// Whether its parts are only the singular zeros of its one equation. Its share starts as if all were smooth.
    is_correcting: bool,
    /// The smooth zeros so far, and the share of all the other parts.
    smooth: u64,
    share: Share,
}

/// The shares that are known, by their equations.
#[derive(Default)]
pub(super) struct Memory {
    shares: BTreeMap<Key, Share>,
    bytes: usize,
}

pub(super) struct Counter<'a, K> {
    pub(super) rewriter: &'a mut Rewriter<K>,
    pub(super) memory: &'a mut Memory,
    pub(super) options: Options<'a>,
    /// The rewriter's work at which counting gives up, unless the end is in sight.
    pub(super) allowance: u64,
    /// The work at which it gives up even so.
    pub(super) last_allowance: u64,
}

/// How much of a tree has been walked, depth first.
#[derive(Default)]
struct Extent {
    boxes: u64,
    depth: usize,
    /// The depth of the largest box that is done.
    least_done: Option<usize>,
}

impl Extent {
    /// About how many bits longer the number of all the boxes is than that of those so far.
    ///
    /// The n boxes so far fill a subtree of height h. If each level branches alike, a tree of depth d has n^(d/h).
    fn bits_to_come(&self) -> u64 {
        let above = self.least_done.unwrap_or(self.depth).saturating_sub(1) as u64;
        let height = (self.depth as u64 - above).max(1);
        u64::from(self.boxes.max(1).ilog2()) * above / height
    }
}

pub(super) fn saturation<K>(rewriter: &mut Rewriter<K>) -> Saturation<'_, K> {
    Saturation { rewriter, has_moduli: true, weight: WEIGHT }
}

/// The digits that the equations fix past their first.
fn further_digits<K: CdvrElement>(equations: &[Equation<K>]) -> u64 {
    equations.iter().map(|equation| equation.precision() as u64 - 1).sum()
}

fn key<K: CdvrElement>(equations: &[Equation<K>]) -> Key {
    let mut key = Key::new();
    for equation in equations {
        let precision = equation.precision();
        let mut terms: Vec<_> = equation.0.iter().filter(|term| term.1.floor() < precision).collect();
        terms.sort_unstable_by_key(|term| term.0);
        key.extend([precision as Word, terms.len() as Word]);
        for (monomial, coefficient) in terms {
            key.push(Word::from(*monomial));
            push_class(&mut key, &coefficient.at_scale(0), precision as u32);
        }
    }
    key
}

/// Appends the words that tell a class modulo π^`digits` from every other.
fn push_class<R: TruncatedRing>(key: &mut Key, value: &R, digits: u32) {
    if let Some(integers) = R::INTEGERS
        && !R::uniformizer_kind().is_variable()
    {
        return (integers.read)(&value.truncate(digits), &mut |words| {
            let length = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
            key.push(length as Word);
            key.extend_from_slice(&words[..length]);
        });
    }
    for place in 0..digits {
        let digit = value.digit(place);
        for power in 0..R::Residue::polynomial().len().max(1) {
            key.extend_from_slice(crypto_bigint::U64::from_u64(digit.coordinate_value(power)).as_words());
        }
    }
}

impl<K: CdvrElement> Counter<'_, K> {
    /// The share where the equations hold and none of `failing` does: all, less that where the last of those holds.
    pub(super) fn share_without(&mut self, equations: &[Equation<K>], failing: &[Equation<K>]) -> Result<Share, Error> {
        let [others @ .., last] = failing else { return self.share(equations.to_vec()) };
        let all = self.share_without(equations, others)?;
        if all.is_zero() {
            return Ok(all);
        }
        let excluded = self.share_without(&[equations, core::slice::from_ref(last)].concat(), others)?;
        Ok(all.minus::<Residue<K>>(&excluded))
    }

    fn share(&mut self, equations: Vec<Equation<K>>) -> Result<Share, Error> {
        let mut walk = Walk::new(Order::DepthFirst);
        walk.plant(Region::of(equations, Vec::new()));
        let mut extent = Extent::default();
        let mut whole = Share::default();
        while let Some(event) = walk.next(self.rewriter, self.options.monitor)? {
            let counted = match event {
                Event::Box(region) => {
                    extent.boxes += 1;
                    extent.depth = extent.depth.max(walk.depth());
                    self.check_work(&extent)?;
                    self.open(region, &mut walk)?
                }
                Event::Done(frame) => Some(self.close(*frame)),
                event => {
                    self.at_candidate(&event, &mut walk)?;
                    None
                }
            };
            let Some(share) = counted else { continue };
            extent.least_done = Some(extent.least_done.unwrap_or(usize::MAX).min(walk.depth()));
            match walk.innermost() {
                None => whole = share,
                Some(_) if share.is_zero() => {}
                Some(frame) => {
                    frame.note.share = frame.note.share.plus::<Residue<K>>(&share.divided(frame.fixed as u64))
                }
            }
        }
        Ok(whole)
    }

    /// Past its allowance, a count goes on only while it looks set to end within the last one.
    fn check_work(&self, extent: &Extent) -> Result<(), Error> {
        let work = self.rewriter.work;
        if work <= self.allowance {
            return Ok(());
        }
        let affordable_bits = (self.last_allowance / work).checked_ilog2();
        if affordable_bits.is_some_and(|bits| extent.bits_to_come() <= bits.into()) {
            return Ok(());
        }
        Err(Error::TooLarge(Limit::CountWork))
    }

    /// The equations made independent, without those that hold on the whole box; `None` if one holds nowhere.
    fn reduce(&mut self, equations: &mut Vec<Equation<K>>) -> Option<Residual<Residue<K>>> {
        let zeros = reduce(equations, saturation(self.rewriter))?;
        equations.retain_mut(|equation| equation.normalize().is_some());
        Some(zeros)
    }

    /// The share of a box, if that is plain or known. Otherwise the box is cut.
    fn open(&mut self, mut region: Region<K>, walk: &mut Walk<K, Tally>) -> Result<Option<Share>, Error> {
        self.rewriter.work += NODE_WORK;
        let equations = &mut region.equations;
        let Some(mut zeros) = self.reduce(equations) else { return Ok(Some(Share::default())) };
        if zeros.is_linear(equations.len()) {
            return Ok(Some(Share::of(1, further_digits(equations) + equations.len() as u64)));
        }
        let mut tally = Tally { key: key(equations), is_correcting: false, smooth: 0, share: Share::default() };
        if let Some(known) = self.memory.shares.get(&tally.key) {
            return Ok(Some(known.clone()));
        }
        if zeros.straighten(equations, self.rewriter) {
            let Some(straight) = self.reduce(equations) else { return Ok(Some(Share::default())) };
            zeros = straight;
        }
        let points = zeros.estimate().0;
        if let Some(variable) = self.separate_variable(equations, points) {
            walk.cut(region, Parts::Digits { variable, done: 0 }, tally);
            return Ok(None);
        }
        if let [equation] = &equations[..]
            && self.separate_variable(&[equation.first_digits()], points).is_some()
        {
            tally.share = self.share(vec![equation.first_digits()])?.divided(further_digits(equations));
            tally.is_correcting = true;
            let Some(singular) = self.singular_zeros(equation) else { return Ok(Some(tally.share)) };
            zeros = singular;
        }
        if zeros.tries() > self.most_points() {
            return Err(Error::TooLarge(Limit::ResiduePoints));
        }
        walk.cut(region, Parts::Zeros(zeros), tally);
        Ok(None)
    }

    fn most_points(&self) -> u64 {
        limit(Limit::ResiduePoints, self.options.is_insisting)
    }

    fn singular_zeros(&mut self, equation: &Equation<K>) -> Option<Residual<Residue<K>>> {
        let polynomial = self.rewriter.write(&equation.first_digits());
        let slopes = (0..self.rewriter.variables).map(|variable| polynomial.derivative(variable) + K::big_o(1));
        let mut equations: Vec<_> =
            slopes.chain([polynomial.clone()]).map(|polynomial| self.rewriter.read(&polynomial)).collect();
        reduce(&mut equations, saturation(self.rewriter))
    }

    /// A variable to take digit by digit, if the equations are sums over small groups of variables and that costs less
    /// than so many residue points.
    ///
    /// Once a group has all its digits, it has changed only the constants. So few boxes differ, and remembering them
    /// convolves the values of the groups.
    fn separate_variable(&self, equations: &[Equation<K>], points: u64) -> Option<usize> {
        let mut groups: Vec<Option<usize>> = vec![None; self.rewriter.variables];
        for &(monomial, _) in equations.iter().flat_map(|equation| &equation.0) {
            let mut occurring =
                self.rewriter.monomials.exponents(monomial).iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            let Some((first, _)) = occurring.next() else { continue };
            let group = *groups[first].get_or_insert(first);
            for (variable, _) in occurring {
                let other = Some(*groups[variable].get_or_insert(variable));
                groups.iter_mut().filter(|known| **known == other).for_each(|known| *known = Some(group));
            }
        }
        let members = |variable: &usize| groups.iter().filter(|&group| *group == groups[*variable]).count() as u32;
        let occurring = (0..groups.len()).filter(|&variable| groups[variable].is_some());
        let largest = occurring.clone().map(|variable| members(&variable)).max()?;
        let modulus = equations.iter().map(Equation::precision).max()?;
        let digits = (further_digits(equations) as u32)
            .saturating_add(equations.len() as u32)
            .saturating_add(largest.saturating_mul(modulus as u32));
        let boxes = size::<Residue<K>>().saturating_pow(digits).saturating_mul(occurring.clone().count() as u64);
        // Over F_2 most zeros are singular, so a point costs a box too.
        let cost = boxes.saturating_mul(if size::<Residue<K>>() == 2 { 1 } else { POINTS_PER_BOX });
        if cost < points { occurring.min_by_key(members) } else { None }
    }

    /// Counts a smooth zero by Hensel's lemma, and makes a box of any other.
    fn at_candidate(&mut self, event: &Event<K, Tally>, walk: &mut Walk<K, Tally>) -> Result<(), Error> {
        let frame = walk.frame();
        let is_correcting = frame.note.is_correcting;
        // Each singular zero has its own share to take back, so a line of them would have to be walked.
        let is_endless = matches!(event, Event::Line) && is_correcting && size::<Residue<K>>() > self.most_points();
        if is_endless || frame.zeros().has_overrun(self.most_points()) {
            return Err(Error::TooLarge(Limit::ResiduePoints));
        }
        let further = further_digits(&frame.region.equations);
        let equations = frame.region.equations.len();
        match event {
            Event::Line if !is_correcting => walk.descend_into_line(self.rewriter),
            Event::Zero if is_correcting => {
                let as_if_smooth = Share::of(1, frame.zeros().digits.len() as u64 + further);
                frame.note.share = frame.note.share.minus::<Residue<K>>(&as_if_smooth);
                walk.descend(self.rewriter);
            }
            Event::Zero if further == 0 || frame.zeros().rank() == equations => {
                frame.note.smooth += 1;
                frame.zeros().skip_free();
            }
            Event::Zero => walk.descend(self.rewriter),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, frame: Frame<K, Tally>) -> Share {
        let Tally { key, is_correcting, smooth, mut share } = frame.note;
        if let Parts::Zeros(zeros) = frame.parts
            && !is_correcting
        {
            let digits = zeros.bound_digits() as u64 + further_digits(&frame.region.equations);
            share = share.plus::<Residue<K>>(&Share::of(smooth, digits));
            // The limit on residue points bounds the first walk. Any other may be one of many.
            if !self.memory.shares.is_empty() {
                self.rewriter.work += zeros.turns();
            }
        }
        if self.memory.bytes < MEMORY {
            self.memory.bytes += size_of_val(&key[..]) + size_of::<(Key, Share)>();
            self.memory.shares.insert(key, share.clone());
        }
        share
    }
}
