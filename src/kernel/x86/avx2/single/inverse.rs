//! One wide inverse, by long division in base q. Vectors change the base, and do most of the division.

use bytemuck::{cast, cast_slice};

use super::limbs::{Words, push_limbs, push_words};
use super::radix::{HasRadix, MOST_DIGITS};
use super::sums::{Rows, Sweep, sum_parts};
use super::{BLOCK, LIMB_BITS, Lanes, Vectors, WIDTH, push};
use crate::kernel::Limbs;
use crate::kernel::x86::vector::unroll;
use crate::ring::word::sub_mod;

/// Digits that can pass q by 2^14, except the first.
struct Divisor {
    digits: [f64; MOST_DIGITS],
    /// The first block of them, as integers.
    lowest: [u64; WIDTH],
}

/// The form of the inverse of a unit.
#[inline(always)]
pub(in crate::kernel::x86::avx2) fn invert<M: HasRadix>(simd: Lanes, form: &M::Limbs) -> M::Limbs {
    let (mut divisor, mut quotient) = (Divisor { digits: [0.0; _], lowest: [0; _] }, [0.0; MOST_DIGITS]);
    write_divisor::<M>(simd, form, &mut divisor);
    write_quotient::<M>(simd, &divisor, &mut quotient);
    let (mut columns, mut sweep, mut words) = (Vectors::new(), Sweep::new(simd), Words::new());
    for block in 0..(M::MODULUS.bits.div_ceil(LIMB_BITS) as usize).div_ceil(WIDTH) {
        let (pairs, rows) = M::RADIX.to_limbs.terms(quotient.as_chunks().0, block);
        push(&mut columns, sweep.sum::<BLOCK>(pairs, rows));
    }
    push_words(&mut words, &columns, 0);
    Limbs::from_low_words(words.as_flattened())
}

#[inline(always)]
fn write_divisor<M: HasRadix>(simd: Lanes, form: &M::Limbs, divisor: &mut Divisor) {
    let (mut limbs, mut parts, base) = (Vectors::new(), Vectors::new(), M::RADIX.base);
    push_limbs::<M>(simd, &mut limbs, form, 0);
    for block in 0..M::RADIX.count.div_ceil(WIDTH) {
        let (pairs, rows) = M::RADIX.to_digits.terms(cast_slice(&limbs), block);
        let [lows, highs] = sum_parts::<BLOCK>(simd, pairs, rows);
        push(&mut parts, lows);
        push(&mut parts, highs);
    }
    // A column carries twice: by an estimate from its high part, which leaves under 2^56, and then exactly.
    // The estimate is lowered so that a negative low part cannot make the rest negative.
    let (reciprocal, margin) = (((1 << (56 + LIMB_BITS)) / u128::from(base)) as u64, (1 << 54) / base + 1);
    let (blocks, mut carries) = (cast_slice::<_, [[u64; WIDTH]; 2]>(&parts), [0; 2]);
    for (block, digits) in divisor.digits[..M::RADIX.count].chunks_mut(WIDTH).enumerate() {
        let [lows, highs] = &blocks[block];
        for (place, digit) in digits.iter_mut().enumerate() {
            let estimate = high_product(highs[place] << 8, reciprocal).wrapping_sub(margin);
            let column = (highs[place] << LIMB_BITS).wrapping_add(lows[place]).wrapping_add(carries[0]);
            let rest = column.wrapping_sub(estimate.wrapping_mul(base));
            let value = rest % base + carries[1];
            (*digit, carries) = (to_double(value), [estimate, rest / base]);
            if block == 0 {
                divisor.lowest[place] = value;
            }
        }
    }
}

/// Each digit makes its column of divisor · quotient − R² a multiple of q. Vectors sum what earlier
/// blocks of digits give to a column, and words what its own block gives.
#[inline(always)]
fn write_quotient<M: HasRadix>(simd: Lanes, divisor: &Divisor, quotient: &mut [f64; MOST_DIGITS]) {
    let (radix, lowest, mut carry) = (M::RADIX, &divisor.lowest, 0);
    let (base, factor) = (radix.base, radix.base - M::invert_digit(lowest[0]));
    let factor_over_base = factor.wrapping_mul(radix.inverse);
    for first in (0..radix.count).step_by(WIDTH) {
        let rows = Rows { limbs: &divisor.digits, first, stride: -1 };
        let [lows, highs]: [[i64; WIDTH]; 2] = cast(sum_parts::<BLOCK>(simd, quotient[..first].as_chunks().0, rows));
        let mut digits = [0; WIDTH];
        unroll!(place below WIDTH => if first + place < radix.count {
            let low = lows[place] + radix.negated_dividend[first + place] as i64;
            let mut column = ((i128::from(highs[place]) << LIMB_BITS) + i128::from(low)) as u128;
            for earlier in 0..place {
                column += u128::from(digits[earlier]) * u128::from(lowest[place - earlier]);
            }
            column += u128::from(carry);
            // Two of Montgomery's steps give column · factor / 2^128 modulo q.
            let low = column as u64;
            let reduced = (column >> 64) as u64 + base - high_product(low.wrapping_mul(radix.inverse), base);
            let cancelled = high_product(reduced.wrapping_mul(factor_over_base), base);
            digits[place] = sub_mod(high_product(reduced, factor), cancelled, base);
            carry = low.wrapping_add(digits[place].wrapping_mul(lowest[0])).wrapping_mul(radix.inverse);
            quotient[first + place] = to_double(digits[place]);
        });
    }
    quotient[radix.count - 1] = to_double(quotient[radix.count - 1] as u64 % radix.last_base);
}

#[inline(always)]
fn high_product(left: u64, right: u64) -> u64 {
    ((u128::from(left) * u128::from(right)) >> 64) as u64
}

/// The signed conversion is one instruction.
#[inline(always)]
fn to_double(digit: u64) -> f64 {
    digit as i64 as f64
}
