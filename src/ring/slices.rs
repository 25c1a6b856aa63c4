//! The arithmetic of series and of extensions on slices, which a compile-time ring shares with its working twin.
//!
//! Everything here is inline. So where the lengths are constants, it compiles to what a ring would have written itself.

/// The order of a series whose terms are these.
#[inline(always)]
pub(super) fn order<T: Copy + PartialEq>(terms: &[T], zero: T) -> u32 {
    terms.iter().take_while(|&&term| term == zero).count() as u32
}

/// Multiplies by the variable to this power, and drops what does not fit.
#[inline(always)]
pub(super) fn shift_up<T: Copy>(terms: &mut [T], places: usize, zero: T) {
    let places = places.min(terms.len());
    terms.copy_within(..terms.len() - places, places);
    terms[..places].fill(zero);
}

/// Divides by the variable to this power, and drops the remainder.
#[inline(always)]
pub(super) fn shift_down<T: Copy>(terms: &mut [T], places: usize, zero: T) {
    let kept = terms.len().saturating_sub(places);
    terms.copy_within(terms.len() - kept.., 0);
    terms[kept..].fill(zero);
}

/// Adds to `sums` a factor times a series shifted up by `shift`, from the place `first` on.
///
/// `padded` is that series behind as many terms as there are sums. So every shift is a window of the same length, which
/// vectorizes well.
#[inline(always)]
pub(super) fn add_shifted<T: Copy, S>(
    sums: &mut [S],
    factor: T,
    padded: &[T],
    [shift, first]: [usize; 2],
    accumulate: impl Fn(&mut S, T, T),
) {
    let window = &padded[sums.len() - shift..][first..sums.len()];
    sums[first..].iter_mut().zip(window).for_each(|(sum, &other)| accumulate(sum, factor, other));
}

/// A ring B\[x\]/(f). A value is its coordinates on 1, x, x², …, each of which is so many *cells*.
pub(super) trait QuotientRing {
    type Cell: Copy;
    const BLANK: Self::Cell;

    /// The cells of a coordinate.
    fn width(&self) -> usize;

    /// The coefficients of f below its leading 1, as a value.
    fn polynomial(&self) -> &[Self::Cell];

    /// `target -= factor · source`, for a factor in B and as many coordinates as the source has.
    fn subtract_multiple(&self, target: &mut [Self::Cell], factor: &[Self::Cell], source: &[Self::Cell]);

    fn base_valuation(&self, coordinate: &[Self::Cell]) -> u32;

    /// `top` is room for one coordinate.
    #[inline(always)]
    fn times_generator(&self, value: &mut [Self::Cell], top: &mut [Self::Cell]) {
        let value = &mut value[..self.polynomial().len()];
        top.copy_from_slice(&value[value.len() - self.width()..]);
        // Unlike a copy of a whole range, this stays in registers.
        (self.width()..value.len()).rev().for_each(|cell| value[cell] = value[cell - self.width()]);
        value[..self.width()].fill(Self::BLANK);
        self.subtract_multiple(value, top, self.polynomial());
    }

    /// Puts −`left` · `right` in a target of zeros, by Horner's rule.
    #[inline(always)]
    fn negated_product(&self, target: &mut [Self::Cell], [left, right]: [&[Self::Cell]; 2], top: &mut [Self::Cell]) {
        let length = self.polynomial().len();
        for (step, factor) in right[..length].chunks_exact(self.width()).rev().enumerate() {
            if step > 0 {
                self.times_generator(target, top);
            }
            self.subtract_multiple(target, factor, &left[..length]);
        }
    }

    /// Where f is Eisenstein, x is the uniformizer. Otherwise that of B is.
    #[inline(always)]
    fn order(&self, value: &[Self::Cell], is_ramified: bool) -> u32 {
        let (coordinates, mut least) = (value[..self.polynomial().len()].chunks_exact(self.width()), u32::MAX);
        let degree = coordinates.len() as u32;
        for (coordinate, power) in coordinates.zip(0..) {
            let size = self.base_valuation(coordinate);
            least = least.min(if is_ramified { size * degree + power } else { size });
            if least == 0 && !is_ramified {
                break;
            }
        }
        least
    }

    /// For an Eisenstein f = a₀ + a₁·x + …, takes the first digit out of a value and divides the rest by x.
    ///
    /// If the first coordinate is that digit plus m·a₀, taking away m·f leaves no constant term. The caller gives m and −m.
    #[inline(always)]
    fn strip_digit(&self, value: &mut [Self::Cell], multiple: &[Self::Cell], negated: &[Self::Cell]) {
        let (length, width) = (self.polynomial().len(), self.width());
        (width..length).for_each(|cell| value[cell - width] = value[cell]);
        self.subtract_multiple(value, multiple, &self.polynomial()[width..]);
        value[length - width..length].copy_from_slice(negated);
    }
}
