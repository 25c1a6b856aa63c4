//! The sizes of a wide product, and the table that folds its low limbs away.

use core::marker::PhantomData;

use super::{LIMB_BITS, MASK, MOST_VECTORS};
use crate::kernel::Constant;

const MOST_LIMBS: usize = 4 * MOST_VECTORS;

#[repr(align(64))]
pub(super) struct Table(pub(super) [f64; MOST_LIMBS * MOST_LIMBS]);

pub(super) struct Folding<M>(PhantomData<M>);

impl<M: Constant> Folding<M> {
    /// The limbs that are folded: those of R/2^64, and `EXCESS` bytes more.
    pub(super) const LIMBS: usize = (size_of::<M>() - 8).div_ceil(6);
    pub(super) const EXCESS: usize = 6 * Self::LIMBS + 8 - size_of::<M>();
    /// The vectors of a value and one word more.
    pub(super) const VECTORS: usize = (size_of::<M>() + 8).div_ceil(24);

    // SAFETY: limbs are an array of words. No method of theirs can be called in a constant.
    const MODULUS: &'static [u8] =
        unsafe { core::slice::from_raw_parts((&raw const M::MODULUS.value).cast(), size_of::<M::Limbs>()) };

    /// Folding adds under 2^−9 moduli to the result, so the product must leave that much room below two.
    pub(super) const HAS_ROOM: bool = Self::MODULUS[Self::MODULUS.len() - 1] < u8::MAX;

    /// Row i, of `VECTORS` vectors, is 2^(48·(i − `LIMBS`)) modulo the modulus.
    pub(super) const TABLE: &'static Table = &{
        let (mut modulus, mut index) = ([0; MOST_LIMBS + 1], 0);
        while index < Self::MODULUS.len() {
            modulus[index / 6] |= (Self::MODULUS[index] as u128) << (index % 6 * 8);
            index += 1;
        }
        let (mut table, mut power, mut row) = (Table([0.0; _]), [0; MOST_LIMBS + 1], Self::LIMBS);
        power[0] = 1;
        while row > 0 {
            row -= 1;
            let quotient = ((power[0] as u64).wrapping_mul(M::MODULUS.negated_inverse) & MASK) as u128;
            let (mut sum, mut column) = (power[0] + quotient * modulus[0], 0);
            while column < 4 * Self::VECTORS {
                sum = (sum >> LIMB_BITS) + power[column + 1] + quotient * modulus[column + 1];
                power[column] = sum & MASK as u128;
                table.0[4 * Self::VECTORS * row + column] = power[column] as f64;
                column += 1;
            }
        }
        table
    };

    /// For each vector of columns, the sum of the products of each pair of rows: its first limb, and the rest.
    pub(super) const ROW_PRODUCTS: &'static [[[u64; 4]; 2]; MOST_VECTORS] = &{
        let (mut parts, width, mut column) = ([[[0; 4]; 2]; MOST_VECTORS], 4 * Self::VECTORS, 0);
        while column < width {
            let (mut sum, mut place) = (0, column);
            while place < Self::LIMBS * width {
                sum += Self::TABLE.0[place] as u128 * Self::TABLE.0[place + width] as u128;
                place += 2 * width;
            }
            parts[column / 4][0][column % 4] = sum as u64 & MASK;
            parts[column / 4][1][column % 4] = (sum >> LIMB_BITS) as u64;
            column += 1;
        }
        parts
    };
}
