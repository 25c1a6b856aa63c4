//! The constants for writing values in base q, the largest power of p that fits a limb.

use super::sums::Rows;
use super::{LIMB_BITS, WIDTH};
use crate::kernel::Modular;
use crate::ring::word::{invert_odd, largest_power};

pub(super) const MOST_DIGITS: usize = 8 * WIDTH;

/// The digits of the powers of one base in another: a triangle, cut into blocks of columns.
#[repr(C, align(64))]
pub(super) struct Powers {
    rows: [[f64; WIDTH]; 5 * MOST_DIGITS],
    /// For each block, the first power that reaches it and the place of that power's row.
    blocks: [(usize, usize); MOST_DIGITS / WIDTH],
    count: usize,
}

impl Powers {
    /// The lowest `columns` digits of the first `count` powers.
    const fn new(old_base: u64, count: usize, new_base: u64, columns: usize) -> Self {
        let mut table = [[0; MOST_DIGITS]; MOST_DIGITS + 1];
        let (mut powers, mut row) = (Self { rows: [[0.0; WIDTH]; _], blocks: [(0, 0); _], count }, 0);
        table[0][0] = 1;
        while row + 1 < count {
            table[row + 1] = table[row];
            scale_digits(table[row + 1].split_at_mut(columns).0, old_base, new_base);
            row += 1;
        }
        let (mut column, mut used) = (0, 0);
        while column < columns {
            if column % WIDTH == 0 {
                // A lower bound, made even because terms come in pairs.
                let first = column * new_base.ilog2() as usize / ((old_base - 1).ilog2() + 1) as usize / 2 * 2;
                powers.blocks[column / WIDTH] = (first, used);
                used += count.next_multiple_of(2) - first;
            }
            let ((first, place), mut row) = (powers.blocks[column / WIDTH], count);
            while row > first {
                row -= 1;
                powers.rows[place + row - first][column % WIDTH] = table[row][column] as f64;
            }
            column += 1;
        }
        powers
    }

    /// The terms whose sum is a block of columns of the number with these old digits.
    #[inline(always)]
    pub(super) fn terms<'a>(&'a self, digits: &'a [[f64; 2]], block: usize) -> (&'a [[f64; 2]], Rows<'a>) {
        let (first, place) = self.blocks[block];
        let rows = Rows { limbs: self.rows.as_flattened(), first: place * WIDTH, stride: WIDTH as isize };
        (&digits[first / 2..self.count.div_ceil(2)], rows)
    }
}

/// An integer modulo a power of an odd prime.
pub(crate) trait HasRadix: Modular {
    const RADIX: &'static Radix;

    /// 2^128 / `digit` modulo q.
    fn invert_digit(digit: u64) -> u64;
}

pub(crate) struct Radix {
    pub(super) to_digits: Powers,
    pub(super) to_limbs: Powers,
    /// The digits of −R². The form of 1/x is R² over that of x.
    pub(super) negated_dividend: [u64; MOST_DIGITS],
    pub(super) base: u64,
    /// The digits of a value, or none where this base does not pay.
    pub(super) count: usize,
    /// The power of p that the last digit is kept below.
    pub(super) last_base: u64,
    /// 1/q modulo 2^64.
    pub(super) inverse: u64,
    exponent: u32,
}

impl Radix {
    pub(crate) const fn new(prime: u64, precision: u32, bits: u32, words: usize) -> Self {
        let (base, exponent) = largest_power(prime, 1 << LIMB_BITS, precision);
        let (count, limbs) = (precision.div_ceil(exponent) as usize, bits.div_ceil(LIMB_BITS) as usize);
        let pays = prime > 2 && words >= 8 && 42 <= base.ilog2() && base.ilog2() < LIMB_BITS && count <= MOST_DIGITS;
        let (count, limbs) = if pays { (count, limbs) } else { (0, 0) };
        let (mut dividend, mut halves) = ([base - 1; MOST_DIGITS], 0);
        while halves < 4 * words {
            scale_digits(dividend.split_at_mut(count).0, 1 << 32, base);
            halves += 1;
        }
        Self {
            to_digits: Powers::new(1 << LIMB_BITS, limbs, base, count),
            to_limbs: Powers::new(base, count, 1 << LIMB_BITS, limbs),
            negated_dividend: dividend,
            base,
            count,
            last_base: prime.pow((precision - 1) % exponent + 1),
            inverse: invert_odd(base as u128 | 1) as u64,
            exponent,
        }
    }

    /// The exponent of p in q.
    pub(crate) const fn exponent(&self) -> u32 {
        self.exponent
    }

    /// Whether the division is quicker in this base than in one that fills a word.
    pub(crate) const fn pays(&self) -> bool {
        self.count > 0
    }
}

/// Multiplies a number by `factor`, given its lowest digits in `base`.
const fn scale_digits(digits: &mut [u64], factor: u64, base: u64) {
    let (mut place, mut carry) = (0, 0);
    while place < digits.len() {
        let wide = digits[place] as u128 * factor as u128 + carry;
        (digits[place], carry, place) = ((wide % base as u128) as u64, wide / base as u128, place + 1);
    }
}
