//! B[x]/(f) over another working ring B: the unramified and the ramified extensions of Z_p, and the series over F_q.
//!
//! A value is its coordinates on 1, x, x², …, one after another.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use arrayvec::ArrayVec;
use crypto_bigint::{U64, Word};
use rand_xoshiro::SplitMix64;

use super::FieldKind;
use super::family::{Family, set_small, small, with_scratch};
use crate::kernel::flat::Product;
use crate::kernel::{MAX_TERMS, MatMut, MatRef};
use crate::ring::slices::QuotientRing;

/// The words of a row that go through the kernel together.
const STRIP_WORDS: usize = 512;

pub(super) struct Extension {
    base: Box<dyn Family>,
    /// The words of a coordinate, and its digits.
    width: usize,
    base_digits: u32,
    prime: u64,
    /// The coefficients of f below its leading 1.
    polynomial: Vec<Word>,
    /// For a ramified ring, whose x is π.
    units: Option<Units>,
}

struct Units {
    /// π^e/p, and its inverse.
    unit: Vec<Word>,
    inverse: Vec<Word>,
    /// p/a₀, in the base.
    cofactor: Vec<Word>,
}

impl Extension {
    pub(super) fn unramified(
        base: Box<dyn Family>,
        width: usize,
        base_digits: u32,
        prime: u64,
        coefficients: &[i128],
    ) -> Self {
        let polynomial = vec![0; coefficients.len() * width];
        let mut ring = Self { base, width, base_digits, prime, polynomial, units: None };
        ring.polynomial =
            ring.element(coefficients.iter().enumerate().map(|(power, &integer)| (power * width, integer)));
        ring
    }

    /// The field's Eisenstein step, over a base whose own coordinates have so many words.
    ///
    /// As π^e = −Σ aᵢ·πⁱ, the unit has the coordinates −aᵢ/p.
    pub(super) fn ramified(base: Box<dyn Family>, integer_width: usize, base_digits: u32, kind: FieldKind) -> Self {
        let width = integer_width * kind.polynomial.len().max(1);
        let polynomial = vec![0; kind.ramification() as usize * width];
        let mut ring = Self { base, width, base_digits, prime: kind.prime, polynomial, units: None };
        let terms = kind.uniformizer.eisenstein_terms();
        let terms = terms.map(|term| (term.pi * width + term.a * integer_width, i128::from(term.integer)));
        ring.polynomial = ring.element(terms.clone());

        let quotients = terms.map(|(start, integer)| (start, integer / i128::from(kind.prime)));
        let unit = ring.element(quotients.clone().map(|(start, integer)| (start, -integer)));
        let constant = ring.element(quotients.filter(|&(start, _)| start < width));
        let cofactor = ring.inverse(&constant, kind.residues());
        ring.units = Some(Units { inverse: ring.inverse(&unit, kind.residues()), unit, cofactor });
        ring
    }

    /// That of a unit of a ramified ring with q residues, by Newton's method from its power q − 2.
    fn inverse(&self, unit: &[Word], residues: u64) -> Vec<Word> {
        let mut inverse = self.element([(0, 1)]);
        self.times_power(&mut inverse, unit, residues - 2);
        for _ in 0..(self.base_digits * self.degree()).next_power_of_two().ilog2() {
            let mut product = unit.to_vec();
            let mut factor = self.element([(0, 2)]);
            self.multiply(&mut product, &inverse);
            self.subtract(&mut factor, &product);
            self.multiply(&mut inverse, &factor);
        }
        inverse
    }

    /// The value with these integers for coordinates, each given with the word at which it starts.
    fn element(&self, integers: impl IntoIterator<Item = (usize, i128)>) -> Vec<Word> {
        let mut positive = vec![0; self.length()];
        let mut negative = vec![0; self.length()];
        for (start, integer) in integers {
            let part = if integer < 0 { &mut negative } else { &mut positive };
            self.base.assign_integer(&mut part[start..], U64::from_u64(integer.unsigned_abs() as u64).as_words());
        }
        self.subtract(&mut positive, &negative);
        positive
    }

    fn length(&self) -> usize {
        self.polynomial.len()
    }

    fn degree(&self) -> u32 {
        (self.length() / self.width) as u32
    }

    fn split<'a>(&self, value: &'a [Word]) -> core::slice::Chunks<'a, Word> {
        value[..self.length()].chunks(self.width)
    }

    fn split_mut<'a>(&self, value: &'a mut [Word]) -> core::slice::ChunksMut<'a, Word> {
        value[..self.length()].chunks_mut(self.width)
    }

    fn times_power(&self, target: &mut [Word], factor: &[Word], exponent: u64) {
        with_scratch(2 * self.length(), |scratch| {
            let (square, copy) = scratch.split_at_mut(self.length());
            square.copy_from_slice(factor);
            for bit in 0..u64::BITS - exponent.leading_zeros() {
                if bit > 0 {
                    copy.copy_from_slice(square);
                    self.multiply(square, copy);
                }
                if exponent >> bit & 1 == 1 {
                    self.multiply(target, square);
                }
            }
        });
    }

    /// Takes the first digit out of a ramified value, and divides the rest by π.
    fn strip(&self, value: &mut [Word], cofactor: &[Word]) {
        with_scratch(2 * self.width, |scratch| {
            let (multiple, other) = scratch.split_at_mut(self.width);
            multiple.copy_from_slice(&value[..self.width]);
            other.copy_from_slice(multiple);
            if self.base_digits > 1 {
                self.base.truncate(other, 1);
            }
            self.base.subtract(multiple, other);
            self.base.shift_down(multiple, 1);
            self.base.multiply(multiple, cofactor);
            other.fill(0);
            self.base.subtract(other, multiple);
            self.strip_digit(value, multiple, other);
        });
    }
}

impl QuotientRing for Extension {
    type Cell = Word;
    const BLANK: Word = 0;

    fn width(&self) -> usize {
        self.width
    }

    fn polynomial(&self) -> &[Word] {
        &self.polynomial
    }

    fn subtract_multiple(&self, target: &mut [Word], factor: &[Word], source: &[Word]) {
        let (length, stride) = (source.len(), self.width);
        let (target, factors) = (MatMut::dense(&mut target[..length], 1, length), MatRef::dense(factor, 1, stride));
        self.base.sub_product(Product { target, factors, rows: &[source], stride });
    }

    fn base_valuation(&self, coordinate: &[Word]) -> u32 {
        self.base.valuation(coordinate)
    }
}

impl Family for Extension {
    fn add(&self, target: &mut [Word], other: &[Word]) {
        self.split_mut(target).zip(self.split(other)).for_each(|(coordinate, other)| self.base.add(coordinate, other));
    }

    fn subtract(&self, target: &mut [Word], other: &[Word]) {
        self.split_mut(target)
            .zip(self.split(other))
            .for_each(|(coordinate, other)| self.base.subtract(coordinate, other));
    }

    fn multiply(&self, target: &mut [Word], other: &[Word]) {
        with_scratch(self.length() + self.width, |scratch| {
            let (negated, top) = scratch.split_at_mut(self.length());
            self.subtract(negated, target);
            target[..self.length()].fill(0);
            self.negated_product(target, [negated, other], top);
        });
    }

    /// A row is also one of the base. Each coordinate of the factors gives a sum of those, by the base's kernel, and
    /// Horner's rule in x joins the sums.
    fn sub_product(&self, Product { mut target, factors, rows, stride }: Product<'_>) {
        let (length, width, degree) = (self.length(), self.width, self.degree() as usize);
        let (columns, strip) = (target.columns() / stride, (STRIP_WORDS / length).max(1));
        for first in (0..columns).step_by(strip).filter(|_| !rows.is_empty()) {
            let line = strip.min(columns - first) * length;
            with_scratch((rows.len() + degree) * line + rows.len() * length + width, |scratch| {
                let (sources, rest) = scratch.split_at_mut(rows.len() * line);
                let (sums, rest) = rest.split_at_mut(degree * line);
                let (weights, top) = rest.split_at_mut(rows.len() * length);
                for (source, row) in sources.chunks_mut(line).zip(rows) {
                    let entries = source.chunks_mut(length).zip(row[first * stride..].chunks(stride));
                    entries.for_each(|(slot, entry)| slot.copy_from_slice(&entry[..length]));
                }
                let sources: ArrayVec<_, MAX_TERMS> = sources.chunks(line).collect();
                for row in 0..target.rows() {
                    for (term, factor) in factors.row(row).chunks(stride).enumerate() {
                        let slots = weights[term * width..].chunks_mut(rows.len() * width).zip(self.split(factor));
                        slots.for_each(|(slot, coordinate)| slot[..width].copy_from_slice(coordinate));
                    }
                    sums.fill(0);
                    let factors = MatRef::dense(weights, degree, rows.len() * width);
                    self.base.sub_product(Product {
                        target: MatMut::dense(sums, degree, line),
                        factors,
                        rows: &sources,
                        stride: width,
                    });
                    let (lower, highest) = sums.split_at_mut((degree - 1) * line);
                    let entries = target.row_mut(row)[first * stride..].chunks_mut(stride);
                    for (column, (entry, sum)) in entries.zip(highest.chunks_mut(length)).enumerate() {
                        for lower in lower.chunks(line).rev() {
                            self.times_generator(sum, top);
                            self.add(sum, &lower[column * length..]);
                        }
                        self.add(entry, sum);
                    }
                }
            });
        }
    }

    fn assign_integer(&self, target: &mut [Word], integer: &[Word]) {
        self.base.assign_integer(target, integer);
    }

    fn assign_digit(&self, target: &mut [Word], digit: &[Word]) {
        if self.units.is_some() {
            return self.base.assign_digit(target, digit);
        }
        let quotients = core::iter::successors(Some(small(digit)), |rest| Some(rest / self.prime));
        for (coordinate, rest) in self.split_mut(target).zip(quotients) {
            self.base.assign_integer(coordinate, U64::from_u64(rest % self.prime).as_words());
        }
    }

    fn digit(&self, value: &[Word], place: u32, digit: &mut [Word]) {
        let Some(Units { cofactor, .. }) = &self.units else {
            let number = self.split(value).rev().fold(0, |high, coordinate| {
                self.base.digit(coordinate, place, digit);
                high * self.prime + small(digit)
            });
            return set_small(digit, number);
        };
        with_scratch(self.length(), |rest| {
            rest.copy_from_slice(&value[..self.length()]);
            (0..place).for_each(|_| self.strip(rest, cofactor));
            self.base.digit(rest, 0, digit);
        });
    }

    fn valuation(&self, value: &[Word]) -> u32 {
        self.order(value, self.units.is_some())
    }

    fn shift_up(&self, target: &mut [Word], places: u32) {
        let whole = if self.units.is_some() { places / self.degree() } else { places };
        self.split_mut(target).for_each(|coordinate| self.base.shift_up(coordinate, whole));
        if let Some(Units { unit, .. }) = &self.units {
            self.times_power(target, unit, whole.into());
            with_scratch(self.width, |top| (0..places % self.degree()).for_each(|_| self.times_generator(target, top)));
        }
    }

    fn shift_down(&self, target: &mut [Word], places: u32) {
        let whole = if self.units.is_some() { places / self.degree() } else { places };
        self.split_mut(target).for_each(|coordinate| self.base.shift_down(coordinate, whole));
        if let Some(Units { inverse, cofactor, .. }) = &self.units {
            self.times_power(target, inverse, whole.into());
            (0..places % self.degree()).for_each(|_| self.strip(target, cofactor));
        }
    }

    fn truncate(&self, target: &mut [Word], digits: u32) {
        let Some(Units { cofactor, .. }) = &self.units else {
            return self.split_mut(target).for_each(|coordinate| self.base.truncate(coordinate, digits));
        };
        with_scratch(self.length(), |rest| {
            rest.copy_from_slice(&target[..self.length()]);
            (0..digits).for_each(|_| self.strip(rest, cofactor));
            self.shift_up(rest, digits);
            self.subtract(target, rest);
        });
    }

    fn random(&self, target: &mut [Word], rng: &mut SplitMix64) {
        self.split_mut(target).for_each(|coordinate| self.base.random(coordinate, rng));
    }

    fn coordinates(&self, value: &[Word], visit: &mut dyn FnMut(&[Word])) {
        self.split(value).for_each(|coordinate| self.base.coordinates(coordinate, visit));
    }
}
