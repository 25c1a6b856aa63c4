//! Toom's method: a long product from few short ones.
//!
//! Cut both factors into pieces of m terms, so that they are polynomials in y = xᵐ with k and l coefficients. Their product
//! has k + l − 1, and is known from its values at so many points whose differences are units: y = 0, 1, 2, …. Evaluation
//! and interpolation are block products. So the more residues there are, the more this gains on Karatsuba's method.

use alloc::vec;
use alloc::vec::Vec;

use super::convolution::subtract_product;
use super::{Coefficients, Polynomials};
use crate::kernel::{MatMut, MatRef};
use crate::thresholds::{TOOM_PIECE_TERMS, TOOM_POINTS};

/// The length of the shortest pieces that the ring has enough points for, if they beat Karatsuba's three products.
pub(super) fn piece_length<C: Coefficients + ?Sized>(ring: &C, short: usize, long: usize) -> Option<usize> {
    let points = |piece: &usize| short.div_ceil(*piece) + long.div_ceil(*piece) - 1;
    let most = ring.separated_integers().min(TOOM_POINTS);
    let pieces = (2..=(short / TOOM_PIECE_TERMS).min(most)).rev().map(|count| short.div_ceil(count));
    pieces.into_iter().find(|piece| (4..=most).contains(&points(piece)))
}

/// `target -= left · right`.
pub(super) fn subtract_by_pieces<C: Coefficients + ?Sized>(
    ring: &C,
    target: &mut [C::Element],
    [left, right]: [&[C::Element]; 2],
    piece: usize,
) {
    let (points, width) = (left.len().div_ceil(piece) + right.len().div_ceil(piece) - 1, 2 * piece - 1);
    let [left, right] = [left, right].map(|factor| negated_values(ring, factor, piece, points));
    let mut negated_products = vec![ring.zero(); points * width];
    for (product, (left, right)) in negated_products.chunks_mut(width).zip(left.chunks(piece).zip(right.chunks(piece)))
    {
        subtract_product(ring, product, left, right);
    }
    let pieces = negated_combinations(ring, &interpolation(ring, points), &negated_products, width);
    for (index, terms) in pieces.chunks(width).enumerate() {
        target.iter_mut().skip(index * piece).zip(terms).for_each(|(sum, term)| *sum = ring.subtract(sum, term));
    }
}

/// −`weights` · `rows`, where the rows have this width.
fn negated_combinations<C: Coefficients + ?Sized>(
    ring: &C,
    weights: &[C::Element],
    rows: &[C::Element],
    width: usize,
) -> Vec<C::Element> {
    let rows: Vec<_> = rows.chunks(width).collect();
    let height = weights.len() / rows.len();
    let mut sums = vec![ring.zero(); height * width];
    ring.subtract_block(MatMut::dense(&mut sums, height, width), MatRef::dense(weights, height, rows.len()), &rows);
    sums
}

fn negated_values<C: Coefficients + ?Sized>(
    ring: &C,
    factor: &[C::Element],
    piece: usize,
    points: usize,
) -> Vec<C::Element> {
    let (mut padded, count) = (factor.to_vec(), factor.len().div_ceil(piece));
    padded.resize(count * piece, ring.zero());
    let powers = |point: u64| {
        let point = ring.integer(point);
        core::iter::successors(Some(ring.integer(1)), move |power| Some(ring.multiply(power, &point))).take(count)
    };
    negated_combinations(ring, &(0..points as u64).flat_map(powers).collect::<Vec<_>>(), &padded, piece)
}

/// The matrix that takes the values to the coefficients. Its columns are Lagrange's polynomials.
///
/// That of the point i is M/(y − i) over (−1)^(n − i)·i!·(n − i)!, where M vanishes at all the points from 0 to n.
fn interpolation<C: Coefficients + ?Sized>(ring: &C, points: usize) -> Vec<C::Element> {
    let integers: Vec<_> = (0..points as u64).map(|point| ring.integer(point)).collect();
    let master = integers.iter().fold(vec![ring.integer(1)], |product, point| {
        let shifted = [ring.zero()].into_iter().chain(product.iter().cloned()).collect();
        ring.difference(shifted, &ring.scaled(product, point))
    });
    let factorial = integers[1..].iter().fold(ring.integer(1), |product, factor| ring.multiply(&product, factor));
    let mut reciprocals = vec![ring.invert(&factorial); points];
    (1..points).rev().for_each(|index| reciprocals[index - 1] = ring.multiply(&reciprocals[index], &integers[index]));
    let mut matrix = vec![ring.zero(); points * points];
    for (index, point) in integers.iter().enumerate() {
        let (above, mut coefficient) = (points - 1 - index, ring.zero());
        let scale = ring.multiply(&reciprocals[index], &reciprocals[above]);
        let scale = if above % 2 == 0 { scale } else { ring.negate(&scale) };
        for power in (0..points).rev() {
            coefficient = ring.add(&ring.multiply(&coefficient, point), &master[power + 1]);
            matrix[power * points + index] = ring.multiply(&coefficient, &scale);
        }
    }
    matrix
}
