//! Berkowitz's method (1984) for a characteristic polynomial, which never divides.
//!
//! Bordering a block A by a column c, a row r and a corner d multiplies its polynomial by
//! x − d − Σ (r·Aᵏ·c)/x^(k+1), and the negative powers of the product cancel.

use core::ops::{Add, Mul, Sub};

/// Takes four lines of zeros, each as long as a row, and leaves in the first the coefficients below the leading 1, the
/// constant one first. A product is left out of a sum if `is_skipped` holds for a factor, which must then be zero.
#[inline(always)]
pub(crate) fn berkowitz<T>(
    entries: &[T],
    zero: T,
    is_skipped: impl Fn(&T) -> bool,
    [coefficients, moments, column, product]: [&mut [T]; 4],
) where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let dot = |left: &[T], right: &[T]| {
        let pairs = left.iter().zip(right).filter(|pair| !is_skipped(pair.0) && !is_skipped(pair.1));
        pairs.map(|(&left, &right)| left * right).reduce(T::add).unwrap_or(zero)
    };
    let width = coefficients.len();
    let row = |index: usize| &entries[index * width..][..width];
    // The coefficients run from the top down until the end.
    for size in 0..width {
        moments[0] = row(size)[size];
        (0..size).for_each(|index| column[index] = row(index)[size]);
        for (power, moment) in moments[1..=size].iter_mut().enumerate() {
            if power > 0 {
                (0..size).for_each(|index| product[index] = dot(&row(index)[..size], column));
                column[..size].copy_from_slice(&product[..size]);
            }
            *moment = dot(&row(size)[..size], column);
        }
        for place in (0..=size).rev() {
            let products = (0..place).map(|earlier| coefficients[earlier] * moments[place - 1 - earlier]);
            coefficients[place] = products.fold(coefficients[place] - moments[place], T::sub);
        }
    }
    coefficients.reverse();
}
