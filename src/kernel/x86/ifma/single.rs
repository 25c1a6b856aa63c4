//! One wide Montgomery product, with the limbs of a value across the lanes.

use super::super::avx512::*;
use super::Ifma;
use crate::kernel::native::vector::{Simd, limb_of};
use crate::kernel::{Limbs, Modulus};

const MASK: u64 = (1 << 52) - 1;
/// Enough for the widest modulus.
const VECTORS: usize = 12;

/// `left · right / R` for a reduced `right`, with no branch on a value.
#[inline(always)]
pub(super) fn multiply<U: Limbs>(simd: Ifma, left: &U, right: &U, odd: &Modulus<U>) -> (U, bool) {
    // Each step divides by 2^52; `left` is scaled up by what the steps divide beyond R.
    let steps = (64 * U::WORDS + 1).div_ceil(52);
    let (excess, vectors) = (52 * steps - 64 * U::WORDS, steps.div_ceil(8));
    let factors: [u64; 8 * VECTORS] = bytemuck::cast(split(simd, left.words(), excess, vectors));
    let (other, modulus) = (split(simd, right.words(), 0, vectors), split(simd, odd.value.words(), 0, vectors));
    let (other_low, modulus_low) = (right.words()[0] & MASK, odd.value.words()[0] & MASK);

    // The lowest limb is followed in a scalar, which shortens the path to the next quotient.
    let (mut sum, mut lowest) = ([simd.splat(0); VECTORS + 1], 0);
    for &factor in &factors[..steps] {
        let partial = u128::from(factor) * u128::from(other_low) + u128::from(lowest);
        let quotient = (partial as u64).wrapping_mul(odd.negated_inverse) & MASK;
        let carry = ((partial + u128::from(quotient) * u128::from(modulus_low)) >> 52) as u64;
        let (factor, quotient) = (simd.splat(factor), simd.splat(quotient));
        for index in 0..vectors {
            sum[index] = simd.add_low(simd.add_low(sum[index], factor, other[index]), quotient, modulus[index]);
        }
        for index in 0..vectors {
            // SAFETY: `simd` proves that the processor has the instruction.
            sum[index] = unsafe { _mm512_alignr_epi64(sum[index + 1], sum[index], 1) };
        }
        lowest = carry + bytemuck::cast::<_, [u64; 8]>(sum[0])[0];
        for index in 0..vectors {
            sum[index] = simd.add_high(simd.add_high(sum[index], factor, other[index]), quotient, modulus[index]);
        }
    }
    let mut limbs: [u64; 8 * VECTORS + 8] = bytemuck::cast(sum);
    limbs[0] = lowest;
    join(&mut limbs[..steps + 2])
}

/// The limbs of `words · 2^shift`, for a shift of at most 52.
#[inline(always)]
fn split(simd: Ifma, words: &[u64], shift: usize, vectors: usize) -> [__m512i; VECTORS] {
    let mut padded = [0; 8 * VECTORS + 1];
    padded[1..=words.len()].copy_from_slice(words);
    let mut limbs = [simd.splat(0); VECTORS];
    for (index, vector) in limbs[..vectors].iter_mut().enumerate() {
        let start = 64 + 8 * 52 * index - shift;
        let (mut positions, mut offsets) = ([0; 8], [0; 8]);
        for lane in 0..8 {
            (positions[lane], offsets[lane]) = ((start % 64 + 52 * lane) / 64, (start + 52 * lane) % 64);
        }
        let window =
            |skip: usize| bytemuck::pod_read_unaligned(bytemuck::cast_slice(&padded[start / 64 + skip..][..8]));
        // SAFETY: `simd` proves that the processor has the instructions.
        let bits = unsafe {
            let low = _mm512_permutexvar_epi64(bytemuck::cast(positions), window(0));
            let high = _mm512_permutexvar_epi64(bytemuck::cast(positions), window(1));
            _mm512_shrdv_epi64(low, high, bytemuck::cast(offsets))
        };
        *vector = simd.and(bits, simd.splat(MASK));
    }
    limbs
}

/// Propagates carries, and returns the words and the bit above them.
#[inline(always)]
fn join<U: Limbs>(limbs: &mut [u64]) -> (U, bool) {
    let mut carry = 0;
    for limb in limbs.iter_mut() {
        (*limb, carry) = ((*limb + carry) & MASK, (*limb + carry) >> 52);
    }
    let mut value = U::ZERO;
    for (index, word) in value.words_mut().iter_mut().enumerate() {
        let (first, offset) = (64 * index / 52, 64 * index % 52);
        *word = limbs[first] >> offset | limbs[first + 1] << (52 - offset) | (limbs[first + 2] << 52) << (52 - offset);
    }
    let top = 64 * U::WORDS;
    (value, limb_of(&limbs[top / 52..][..1], top % 52, 1) == 1)
}
