//! The share of O_Kⁿ on which congruences hold, without a visit to each solution.
//!
//! It is a sum over the zeros modulo π. A smooth one has its share by Hensel's lemma. Any other is a smaller box, whose
//! share depends only on its rewritten equations, so that boxes with the same equations are counted once. That is Igusa's
//! stationary phase formula.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Write;

use num_bigint::BigUint;
use num_traits::Pow;

use super::equation::{Equation, Rewriter};
use super::node::{Residual, reduce};
use super::saturation::Saturation;
use super::zeros::Stop;
use super::{NODE_WORK, POINTS_PER_PAUSE, limit};
use crate::element::{Bounds, CdvrElement, Residue};
use crate::error::{Error, Limit};
use crate::options::Options;
use crate::poly::dense::{Finite, Residues};
use crate::progress::Stage;
use crate::ring::residue::{nth_element, size};
use crate::ring::{ResidueField, TruncatedRing};

/// A walk does not know how many boxes are to come, and takes them to be many.
const WEIGHT: u64 = 1 << 12;
/// The most bytes of equations that are remembered.
const MEMORY: usize = 1 << 27;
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

    fn combined<F: ResidueField>(&self, other: &Self, operation: fn(BigUint, BigUint) -> BigUint) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self { numerator: operation(self.times_power::<F>(exponent), other.times_power::<F>(exponent)), exponent }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.bits() == 0
    }
}

/// How a box is cut into smaller ones.
enum Parts<F> {
    /// By the zeros modulo π.
    Zeros(Residual<F>),
    /// By the singular zeros of one equation. Its share has been counted as if all were smooth.
    SingularZeros(Residual<F>),
    /// By the next digit of one variable, of which so many values are done.
    Digits { variable: usize, done: u64 },
}

/// A box whose parts are being counted.
struct Frame<K: CdvrElement> {
    equations: Vec<Equation<K>>,
    key: String,
    parts: Parts<Residue<K>>,
    /// The smooth zeros so far, and the share of all the other parts.
    smooth: u64,
    share: Share,
    /// The number of digits that the current part has fixed.
    fixed: u64,
}

enum Opened<K: CdvrElement> {
    Counted(Share),
    Frame(alloc::boxed::Box<Frame<K>>),
}

/// The shares that are known, by their equations.
#[derive(Default)]
pub(super) struct Memory {
    shares: BTreeMap<String, Share>,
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
    Saturation { rewriter, has_moduli: true, allowance: u64::MAX, weight: WEIGHT }
}

/// The digits that the equations fix past their first.
fn further_digits<K: CdvrElement>(equations: &[Equation<K>]) -> u64 {
    equations.iter().map(|equation| equation.precision() as u64 - 1).sum()
}

fn key<K: CdvrElement>(equations: &[Equation<K>]) -> String {
    let mut key = String::new();
    for equation in equations {
        let (precision, mut terms) = (equation.precision(), equation.0.clone());
        terms.sort_unstable_by_key(|term| term.0);
        _ = write!(key, ";{precision}");
        for (monomial, coefficient) in terms.iter().filter(|term| term.1.floor() < precision) {
            _ = write!(key, ",{monomial}:{}", coefficient.at_scale(0).truncate(precision as u32));
        }
    }
    key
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
        Ok(all.combined::<Residue<K>>(&excluded, core::ops::Sub::sub))
    }

    fn share(&mut self, equations: Vec<Equation<K>>) -> Result<Share, Error> {
        let mut path: Vec<alloc::boxed::Box<Frame<K>>> = Vec::new();
        let mut extent = Extent::default();
        let mut opened = self.open(equations)?;
        loop {
            if let Opened::Counted(_) = opened {
                extent.least_done = Some(extent.least_done.map_or(path.len(), |least| least.min(path.len())));
            }
            match (opened, path.last_mut()) {
                (Opened::Frame(frame), _) => path.push(frame),
                (Opened::Counted(share), None) => return Ok(share),
                (Opened::Counted(share), Some(_)) if share.is_zero() => {}
                (Opened::Counted(share), Some(frame)) => {
                    frame.share = frame.share.combined::<Residue<K>>(&share.divided(frame.fixed), core::ops::Add::add);
                }
            }
            extent.boxes += 1;
            extent.depth = extent.depth.max(path.len());
            self.check_work(&extent)?;
            self.options.monitor.report(
                Stage::Search,
                self.memory.shares.len(),
                self.memory.shares.len() + path.len(),
            )?;
            let last = path.len() - 1;
            opened = match self.next_part(&mut path[last])? {
                Some(equations) => self.open(equations)?,
                None => Opened::Counted(self.close(*path.remove(last))),
            };
        }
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

    fn open(&mut self, mut equations: Vec<Equation<K>>) -> Result<Opened<K>, Error> {
        self.rewriter.work += NODE_WORK;
        let Some(mut reduction) = reduce(&mut equations, saturation(self.rewriter)) else {
            return Ok(Opened::Counted(Share::default()));
        };
        equations.retain_mut(|equation| equation.normalize().is_some());
        if reduction.is_linear(equations.len()) {
            return Ok(Opened::Counted(Share::of(1, further_digits(&equations) + equations.len() as u64)));
        }
        let key = key(&equations);
        if let Some(known) = self.memory.shares.get(&key) {
            return Ok(Opened::Counted(known.clone()));
        }
        if reduction.straighten(&mut equations, self.rewriter) {
            let Some(straight) = reduce(&mut equations, saturation(self.rewriter)) else {
                return Ok(Opened::Counted(Share::default()));
            };
            equations.retain_mut(|equation| equation.normalize().is_some());
            reduction = straight;
        }
        let (points, mut share) = (reduction.estimate().0, Share::default());
        let parts = match (self.separate_variable(&equations, points), &equations[..]) {
            (Some(variable), _) => Parts::Digits { variable, done: 0 },
            (None, [equation]) if self.separate_variable(&[equation.first_digits()], points).is_some() => {
                share = self.share(vec![equation.first_digits()])?.divided(further_digits(&equations));
                let Some(singular) = self.singular_zeros(equation) else { return Ok(Opened::Counted(share)) };
                Parts::SingularZeros(singular)
            }
            _ => Parts::Zeros(reduction),
        };
        if let Parts::Zeros(zeros) | Parts::SingularZeros(zeros) = &parts
            && zeros.tries() > limit(Limit::ResiduePoints, self.options.is_insisting)
        {
            return Err(Error::TooLarge(Limit::ResiduePoints));
        }
        Ok(Opened::Frame(Frame { equations, key, parts, smooth: 0, share, fixed: 0 }.into()))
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
        let (largest, modulus) = (
            occurring.clone().map(|variable| members(&variable)).max()?,
            equations.iter().map(Equation::precision).max()?,
        );
        let digits = (further_digits(equations) as u32)
            .saturating_add(equations.len() as u32)
            .saturating_add(largest.saturating_mul(modulus as u32));
        let boxes = size::<Residue<K>>().saturating_pow(digits).saturating_mul(occurring.clone().count() as u64);
        // Over F_2 most zeros are singular, so a point costs a box too.
        let cost = boxes.saturating_mul(if size::<Residue<K>>() == 2 { 1 } else { POINTS_PER_BOX });
        occurring.min_by_key(members).filter(|_| cost < points)
    }

    /// The equations on the next part that Hensel's lemma does not count.
    fn next_part(&mut self, frame: &mut Frame<K>) -> Result<Option<Vec<Equation<K>>>, Error> {
        let further = further_digits(&frame.equations);
        let is_singular = matches!(frame.parts, Parts::SingularZeros(_));
        let most_points = limit(Limit::ResiduePoints, self.options.is_insisting);
        let own_digits;
        let digits = match &mut frame.parts {
            Parts::Digits { done, .. } if *done == size::<Residue<K>>() => return Ok(None),
            Parts::Digits { variable, done } => {
                own_digits = vec![(*variable, nth_element(*done))];
                *done += 1;
                &own_digits
            }
            Parts::Zeros(zeros) | Parts::SingularZeros(zeros) => loop {
                let stop = zeros.advance(POINTS_PER_PAUSE);
                if zeros.has_overrun(most_points) {
                    return Err(Error::TooLarge(Limit::ResiduePoints));
                }
                match stop {
                    Stop::End => return Ok(None),
                    Stop::Line if !is_singular => {
                        own_digits = zeros.skip_line();
                        break &own_digits;
                    }
                    // Each singular zero has its own share to take back, so this line has to be walked.
                    Stop::Line if size::<Residue<K>>() > most_points => {
                        return Err(Error::TooLarge(Limit::ResiduePoints));
                    }
                    Stop::Line => {}
                    Stop::Paused => self.options.monitor.report(
                        Stage::Residues,
                        zeros.turns().min(zeros.tries()) as usize,
                        zeros.tries() as usize,
                    )?,
                    Stop::Zero if !is_singular && (further == 0 || zeros.rank() == frame.equations.len()) => {
                        frame.smooth += 1;
                        zeros.skip_free();
                    }
                    Stop::Zero => break &zeros.digits,
                }
            },
        };
        frame.fixed = digits.len() as u64;
        if is_singular {
            frame.share = frame.share.combined::<Residue<K>>(&Share::of(1, frame.fixed + further), core::ops::Sub::sub);
        }
        let mut equations = frame.equations.clone();
        self.rewriter.zoom_all(&mut equations, digits);
        Ok(Some(equations))
    }

    fn close(&mut self, Frame { equations, key, parts, smooth, mut share, .. }: Frame<K>) -> Share {
        if let Parts::Zeros(zeros) = parts {
            let smooth = Share::of(smooth, zeros.bound_digits() as u64 + further_digits(&equations));
            share = share.combined::<Residue<K>>(&smooth, core::ops::Add::add);
            // The limit on residue points bounds the first walk. Any other may be one of many.
            self.rewriter.work += if self.memory.shares.is_empty() { 0 } else { zeros.turns() };
        }
        if self.memory.bytes < MEMORY {
            self.memory.bytes += key.len() + size_of::<(String, Share)>();
            self.memory.shares.insert(key, share.clone());
        }
        share
    }
}
