//! Series over a finite field, one array entry a coefficient.

use core::fmt;

use rand_core::Rng;

use super::convolution::{Convolution, Term};
use crate::kernel::{self, MatMut, MatRef};
use crate::ring::macros::{derived_operators, plain_value, ring_operators};
use crate::ring::residue::fits_word;
use crate::ring::sizes::{Coefficients, Terms};
use crate::ring::{FiniteField, TruncatedRing, Uniformizer, notation, slices};

/// Sums of more bytes do not stay in registers, so it pays to skip the zeros of a shift.
const REGISTER_BYTES: usize = 256;
const INVERSE_STRIDE: usize = 64;
/// The room on the stack for transforms: enough for any prime, if the terms are a power of 2.
const ROOM_PER_TERM: usize = 14;

/// A power series over the finite field `F`, modulo t^N: the ring under [`Fqt`](crate::Fqt).
pub struct Series<F: FiniteField, N: Terms>(N::Coefficients<F>);

/// Only a prime field goes through transforms.
impl<F: FiniteField> Term for F {
    #[inline(always)]
    fn get(self) -> u64 {
        self.coordinate_value(0)
    }

    #[inline(always)]
    fn of(value: u64) -> Self {
        F::from_u64(value)
    }
}

impl<F: FiniteField, N: Terms> Series<F, N> {
    const IS_LONG: bool = F::DEGREE == 1
        && matches!(
            Convolution::room(F::CHARACTERISTIC, N::USIZE, size_of::<F>()),
            Some(room) if room <= ROOM_PER_TERM * N::USIZE
        );

    #[inline(never)]
    fn by_transforms(work: impl FnOnce(&mut Convolution<'_>)) {
        let mut room = N::filled([0; ROOM_PER_TERM]);
        work(&mut Convolution::new(F::CHARACTERISTIC, N::USIZE, room.as_mut().as_flattened_mut()));
    }

    #[inline(always)]
    fn product(mut self, other: &Self) -> Self {
        if const { Self::IS_LONG } {
            Self::by_transforms(|convolution| convolution.multiply(self.0.as_mut(), other.terms()));
            return self;
        }
        kernel::vectorized(
            #[inline(always)]
            || Self::dot(core::iter::once((&self, other))),
        )
    }

    #[inline(always)]
    fn terms(&self) -> &[F] {
        self.0.as_ref()
    }

    #[inline(always)]
    fn from_fn(mut coefficient: impl FnMut(usize) -> F) -> Self {
        let mut series = Self::ZERO;
        series.0.as_mut().iter_mut().enumerate().for_each(|(place, slot)| *slot = coefficient(place));
        series
    }

    #[inline(always)]
    fn moved(mut self, places: u32, shift: impl Fn(&mut [F], usize, F)) -> Self {
        if places > 0 {
            shift(self.0.as_mut(), places as usize, F::ZERO);
        }
        self
    }

    /// Each term of the inverse is the one that cancels what the earlier ones have left, so all cost one product.
    #[inline(always)]
    fn inverse_by_terms(&self) -> Self {
        let scale = self.terms()[0].inverse().unwrap_or(F::ZERO);
        let mut padded = N::filled([F::ZERO; 2]);
        let padded = padded.as_mut().as_flattened_mut();
        padded[N::USIZE..].copy_from_slice(self.terms());

        // The product of the terms so far by this series is 1 − `rest` + `sums`.
        let mut rest = Self::ONE;
        let mut sums = N::filled(F::empty());
        let mut inverse = Self::ZERO;
        for place in 0..N::USIZE {
            if place > 0 && place % F::CAPACITY == 0 {
                rest = Self::from_fn(|place| rest.terms()[place] - F::reduce(sums.as_ref()[place]));
                sums = N::filled(F::empty());
            }
            let term = (rest.terms()[place] - F::reduce(sums.as_ref()[place])) * scale;
            inverse.0.as_mut()[place] = term;
            // Windows that start at one place let each load follow the store before it.
            let first = place - place % INVERSE_STRIDE;
            slices::add_shifted(sums.as_mut(), term, padded, [place, first], F::accumulate);
        }
        inverse
    }

    /// The sum of the pairs' products, reduced only when a lane could overflow.
    #[inline(always)]
    fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        let (mut total, mut sums, mut room) = (Self::ZERO, N::filled(F::empty()), F::CAPACITY);
        let flushed =
            |total: Self, sums: &[F::Sum]| Self::from_fn(|place| total.terms()[place] + F::reduce(sums[place]));

        let mut padded = N::filled([F::ZERO; 2]);
        let padded = padded.as_mut().as_flattened_mut();
        for (left, right) in pairs {
            padded[N::USIZE..].copy_from_slice(right.terms());
            for (run, factors) in left.terms().chunks(F::CAPACITY).enumerate() {
                if room < factors.len() {
                    (total, sums, room) = (flushed(total, sums.as_ref()), N::filled(F::empty()), F::CAPACITY);
                }
                room -= factors.len();
                for (index, &factor) in factors.iter().enumerate() {
                    let shift = run * F::CAPACITY + index;
                    let skipped = if size_of::<F::Sum>() * N::USIZE > REGISTER_BYTES { shift } else { 0 };
                    slices::add_shifted(sums.as_mut(), factor, padded, [shift, skipped], F::accumulate);
                }
            }
        }
        flushed(total, sums.as_ref())
    }
}

plain_value!([F: FiniteField, N: Terms] Series<F, N>: 0);
derived_operators!([F: FiniteField, N: Terms] Series<F, N>);
ring_operators! {
    [F: FiniteField, N: Terms] Series<F, N>, |left, right|
    add: Self::from_fn(|place| left.terms()[place] + right.terms()[place]),
    sub: Self::from_fn(|place| left.terms()[place] - right.terms()[place]),
    mul: left.product(&right),
}

impl<F: FiniteField, N: Terms> fmt::Display for Series<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::write_series(f, self)
    }
}

impl<F: FiniteField, N: Terms> TruncatedRing for Series<F, N> {
    type Residue = F;
    const DIGITS: u32 = N::U32;
    const UNIFORMIZER: Uniformizer = super::VARIABLE;
    const HAS_WORKING_RINGS: bool = fits_word::<F>() && size_of::<Self>() <= 16 * 1024;
    const ZERO: Self = Self(Coefficients::ZERO);
    const ONE: Self = Self(Coefficients::ONE);

    fn from_u64(value: u64) -> Self {
        Self::from_residue(F::from_u64(value))
    }

    fn from_residue(residue: F) -> Self {
        Self::from_fn(|place| if place == 0 { residue } else { F::ZERO })
    }

    #[inline]
    fn digit(&self, place: u32) -> F {
        self.terms().get(place as usize).copied().unwrap_or(F::ZERO)
    }

    #[inline]
    fn valuation(&self) -> u32 {
        slices::order(self.terms(), F::ZERO)
    }

    #[inline]
    fn shift_up(&self, places: u32) -> Self {
        self.moved(places, slices::shift_up)
    }

    #[inline]
    fn shift_down(&self, places: u32) -> Self {
        self.moved(places, slices::shift_down)
    }

    fn truncate(&self, digits: u32) -> Self {
        Self::from_fn(|place| if place < digits as usize { self.terms()[place] } else { F::ZERO })
    }

    fn invert_unit(&self) -> Self {
        if const { Self::IS_LONG } && self.terms()[0] != F::ZERO {
            let mut inverse = Self::ZERO;
            Self::by_transforms(|convolution| convolution.invert(self.terms(), inverse.0.as_mut()));
            return inverse;
        }
        kernel::vectorized(
            #[inline(always)]
            || self.inverse_by_terms(),
        )
    }

    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        Self::from_fn(|_| F::random(rng))
    }

    fn sub_product(mut target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        if const { Self::IS_LONG } {
            return Self::by_transforms(|convolution| {
                for index in 0..target.rows() {
                    for (column, entry) in target.row_mut(index).iter_mut().enumerate() {
                        let pairs = factors.row(index).iter().zip(rows);
                        let pairs = pairs.map(|(factor, row)| [factor.terms(), row[column].terms()]);
                        convolution.subtract_products(entry.0.as_mut(), pairs);
                    }
                }
            });
        }
        kernel::vectorized(
            #[inline(always)]
            || {
                for index in 0..target.rows() {
                    for (column, entry) in target.row_mut(index).iter_mut().enumerate() {
                        *entry -= Self::dot(factors.row(index).iter().zip(rows.iter().map(|row| &row[column])));
                    }
                }
            },
        );
    }
}
