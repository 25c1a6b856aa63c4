//! The working rings: Z/p^N with its modulus as data, in a few widths.
//!
//! The algorithms are compiled for these once, and serve every prime. They stay private, because
//! they cannot honour the constants of [`TruncatedRing`]: code that asks for one does not compile.

mod digit;
mod scope;
mod tables;

use core::fmt;

use crypto_bigint::Word;
use rand_core::Rng;

use super::macros::plain_value;
use super::zp::head::invert_odd_word;
use super::zp::write_decimal;
use super::{Integers, TruncatedRing, Uniformizer, lift_inverse};
use crate::kernel::{self, Limbs, MatMut, MatRef, portable, stored_as_words};
pub(crate) use digit::Digit;
pub(crate) use scope::Scope;
use scope::with_tables;
pub(crate) use tables::digits_within;

/// An integer modulo the scope's power of p, which has at most `BITS` bits.
///
/// Its operations are not inlined: the algorithms then compile to little more than calls.
#[repr(transparent)]
pub(crate) struct Working<U: Limbs, const BITS: u32>(U);

plain_value!([U: Limbs, const BITS: u32] Working<U, BITS>: 0);
stored_as_words!([U: Limbs, const BITS: u32] Working<U, BITS>, U);

impl<U: Limbs, const BITS: u32> Working<U, BITS> {
    /// The scope in which this ring holds the largest power of `prime` that fits.
    pub(crate) fn scope(prime: u64) -> Scope {
        Scope::new(prime, BITS, U::WORDS)
    }

    /// `left · right / R`, for any `left`.
    #[inline(never)]
    fn product(left: &U, right: &U) -> Self {
        Self(kernel::multiply_modulo(left, right, &with_tables(tables::Tables::modulus)))
    }

    #[inline(never)]
    fn sum(&self, other: &Self) -> Self {
        Self(portable::add(&self.0, &other.0, &with_tables(tables::Tables::modulus)))
    }

    #[inline(never)]
    fn difference(&self, other: &Self) -> Self {
        Self(portable::subtract(&self.0, &other.0, &with_tables(tables::Tables::modulus)))
    }

    #[inline(never)]
    fn from_words(words: &[Word]) -> Self {
        let radix_squared = with_tables(|tables| U::from_low_words(&tables.radix_squared));
        if words.len() <= U::WORDS || scope::prime() == 2 {
            return Self::product(&U::from_low_words(words), &radix_squared);
        }
        Self::from_words(&with_tables(|tables| tables.remainder(words, tables.digits)))
    }

    fn integer(&self) -> U {
        Self::product(&self.0, &U::ONE).0
    }

    /// The first few digits, as an integer.
    fn head(&self) -> u64 {
        if scope::prime() == 2 { self.0.low_u64() } else { with_tables(|tables| tables.head.of(&self.0)) }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident: |$left:ident, $right:ident| $body:expr;)*) => {$(
        impl<U: Limbs, const BITS: u32> core::ops::$trait for Working<U, BITS> {
            type Output = Self;

            #[inline]
            fn $method(self, $right: Self) -> Self {
                let $left = self;
                $body
            }
        }
    )*};
}

operators! {
    Add add: |left, right| left.sum(&right);
    Sub sub: |left, right| left.difference(&right);
    Mul mul: |left, right| Self::product(&left.0, &right.0);
}

impl<U: Limbs, const BITS: u32> core::ops::Neg for Working<U, BITS> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::ZERO.difference(&self)
    }
}

impl<U: Limbs, const BITS: u32> fmt::Display for Working<U, BITS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, self.integer())
    }
}

impl<U: Limbs, const BITS: u32> TruncatedRing for Working<U, BITS> {
    type Residue = Digit;
    const DIGITS: u32 = panic!("the precision is known only at run time");
    /// Only the variant is known at compile time.
    const UNIFORMIZER: Uniformizer = Uniformizer::Prime(0);
    const ZERO: Self = Self(U::ZERO);
    const ONE: Self = panic!("Montgomery's 1 is known only at run time");
    const INTEGERS: Option<Integers<Self>> =
        Some(Integers { read: |class, visit| visit(class.integer().words()), write: Self::from_words });

    #[inline]
    fn digit_capacity() -> u32 {
        scope::digits()
    }

    #[inline(never)]
    fn unity() -> Self {
        Self(with_tables(|tables| U::from_low_words(&tables.one)))
    }

    fn uniformizer_kind() -> Uniformizer {
        Uniformizer::Prime(scope::prime())
    }

    fn from_u64(value: u64) -> Self {
        Self::from_words(crypto_bigint::U64::from_u64(value).as_words())
    }

    fn from_residue(residue: Digit) -> Self {
        Self::from_u64(residue.0)
    }

    #[inline(never)]
    fn digit(&self, place: u32) -> Digit {
        let rest = if place == 0 { *self } else { (*self - self.truncate(place)).shift_down(place) };
        Digit(rest.head() % scope::prime())
    }

    #[inline(never)]
    fn valuation(&self) -> u32 {
        with_tables(|tables| {
            if tables.prime == 2 {
                return self.0.trailing_zeros_vartime().min(tables.digits);
            }
            let (mut rest, mut count) = (self.0, 0);
            loop {
                // R is prime to p, so the form has the valuation of the value.
                match if size_of::<U>() == 8 { rest.low_u64() } else { tables.head.of(&rest) } {
                    0 if rest == U::ZERO => return tables.digits,
                    0 => tables.divide_exactly(rest.words_mut(), tables.head.digits),
                    head => return count + tables.count_factors(head),
                }
                count += tables.head.digits;
            }
        })
    }

    #[inline]
    fn shift_up(&self, places: u32) -> Self {
        if places == 0 { *self } else { self.multiply_by_power(places) }
    }

    #[inline]
    fn shift_down(&self, places: u32) -> Self {
        if places == 0 { *self } else { self.divide_by_power(places) }
    }

    #[inline(never)]
    fn truncate(&self, digits: u32) -> Self {
        if digits >= scope::digits() {
            return *self;
        }
        let power = Self::unity().shift_up(digits).integer();
        Self::from_words(self.integer().div_rem_vartime(&power).1.words())
    }

    #[inline(never)]
    fn invert_unit(&self) -> Self {
        let head = self.head();
        let (start, digits) = with_tables(|tables| match tables.prime {
            2 => (invert_odd_word(head) & tables.modulus::<U>().value.low_u64(), 64),
            _ => (tables.head.invert(head, tables.head.ring_radix), tables.head.digits),
        });
        lift_inverse(*self, Self(U::from_u64(start)), digits)
    }

    /// The words are uniform, so no class is more than twice as likely as another.
    fn random<G: Rng + ?Sized>(rng: &mut G) -> Self {
        let mut words = U::ZERO;
        rng.fill_bytes(bytemuck::cast_slice_mut(words.words_mut()));
        Self::from_words(words.words())
    }

    #[inline(never)]
    fn sub_product(target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        let modulus = with_tables(tables::Tables::modulus);
        if modulus.is_binary {
            kernel::sub_product_modulo::<Self, BITS, true>(&modulus, target, factors, rows);
        } else {
            kernel::sub_product_modulo::<Self, BITS, false>(&modulus, target, factors, rows);
        }
    }
}

impl<U: Limbs, const BITS: u32> Working<U, BITS> {
    #[inline(never)]
    fn multiply_by_power(&self, places: u32) -> Self {
        with_tables(|tables| {
            if places >= tables.digits {
                return Self::ZERO;
            }
            if tables.prime == 2 {
                return Self(self.0.shl_vartime(places) & tables.modulus::<U>().value);
            }
            let strides = super::zp::set_bits(places).map(|index| U::from_low_words(&tables.strides[index]));
            strides.fold(*self, |value, stride| Self::product(&value.0, &stride))
        })
    }

    #[inline(never)]
    fn divide_by_power(&self, places: u32) -> Self {
        with_tables(|tables| {
            if places >= tables.digits {
                return Self::ZERO;
            }
            if tables.prime == 2 {
                return Self(self.0.shr_vartime(places));
            }
            let mut quotient = self.0;
            tables.divide_exactly(quotient.words_mut(), places);
            // Only a value that is no multiple can land outside the ring.
            if portable::is_below(&quotient, &tables.modulus::<U>().value) { Self(quotient) } else { Self::ZERO }
        })
    }
}
