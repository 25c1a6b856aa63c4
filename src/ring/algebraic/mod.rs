//! The rings Z_p[x]/(f) for a monic polynomial f: what the unramified and the ramified ones share.

pub(crate) mod ramified;
pub(crate) mod unramified;

use arrayvec::ArrayVec;

use super::slices::QuotientRing;
use super::{Integers, TruncatedRing};
use crate::kernel::{MatMut, MatRef};
use crate::thresholds::PACKED_COORDINATE_BYTES;

/// The most coordinates on a side of a block. No polynomial has a higher degree.
const SIDE: usize = 32;

/// A ring whose elements are their coordinates on 1, x, x², ….
pub(crate) trait Algebraic: TruncatedRing {
    type Base: TruncatedRing;

    const COORDINATES: Integers<Self> = Integers {
        read: |element, visit| {
            let base = const { Self::Base::INTEGERS.expect("the base is Z/p^N") };
            element.coordinates().iter().for_each(|coordinate| (base.read)(coordinate, visit));
        },
        write: |words| Self::from_base((const { Self::Base::INTEGERS.expect("the base is Z/p^N") }.write)(words)),
    };

    fn coordinates(&self) -> &[Self::Base];

    fn coordinates_mut(&mut self) -> &mut [Self::Base];

    /// A coefficient of f, below its leading 1.
    fn coefficient(power: usize) -> Self::Base;

    #[inline]
    fn from_fn(mut coordinate: impl FnMut(usize) -> Self::Base) -> Self {
        let mut element = Self::ZERO;
        element.coordinates_mut().iter_mut().enumerate().for_each(|(index, slot)| *slot = coordinate(index));
        element
    }

    #[inline]
    fn from_base(base: Self::Base) -> Self {
        Self::from_fn(|index| if index == 0 { base } else { TruncatedRing::ZERO })
    }

    #[inline]
    fn scaled(&self, factor: Self::Base) -> Self {
        Self::from_fn(|index| self.coordinates()[index] * factor)
    }

    /// The ring as the routines on slices see it.
    #[inline(always)]
    fn quotient() -> Modulus<Self> {
        Modulus(Self::from_fn(Self::coefficient))
    }

    #[inline]
    fn times_generator(&self) -> Self {
        let mut product = *self;
        Self::quotient().times_generator(product.coordinates_mut(), &mut [TruncatedRing::ZERO]);
        product
    }

    /// The products by 1, x, x², …: the columns of the element's matrix.
    fn multiples(&self) -> impl Iterator<Item = Self> {
        let mut multiple = *self;
        (0..self.coordinates().len()).map(move |power| {
            multiple = if power == 0 { multiple } else { multiple.times_generator() };
            multiple
        })
    }

    #[inline]
    fn product(&self, other: &Self) -> Self {
        let (mut product, negated) = (Self::ZERO, -*self);
        let factors = [negated.coordinates(), other.coordinates()];
        Self::quotient().negated_product(product.coordinates_mut(), factors, &mut [TruncatedRing::ZERO]);
        product
    }

    fn trace(&self) -> Self::Base {
        self.multiples().enumerate().fold(TruncatedRing::ZERO, |sum, (index, column)| sum + column.coordinates()[index])
    }

    /// The determinant of a unit's matrix, which has a unit for a pivot at each step. `D` is the degree.
    fn unit_norm<D: super::sizes::Terms>(&self) -> Self::Base {
        let (mut columns, mut norm) = (D::filled(*self), Self::Base::ONE);
        let columns = columns.as_mut();
        columns.iter_mut().zip(self.multiples()).for_each(|(column, multiple)| *column = multiple);
        for step in 0..columns.len() {
            let offset =
                columns[step..].iter().position(|column| column.coordinates()[step].valuation() == 0).unwrap_or(0);
            columns.swap(step, step + offset);
            let (done, rest) = columns.split_at_mut(step + 1);
            let (&pivot, below) = done[step].coordinates()[step..].split_first().expect("the matrix is square");
            let inverse = pivot.invert_unit();
            for column in rest {
                let entries = &mut column.coordinates_mut()[step..];
                let factor = entries[0] * inverse;
                entries[1..].iter_mut().zip(below).for_each(|(entry, &other)| *entry = *entry - factor * other);
            }
            norm = norm * if offset == 0 { pivot } else { -pivot };
        }
        norm
    }

    /// `target -= factors · rows` on the kernel of the base ring: each factor becomes its matrix, and each row as
    /// many rows as it has coordinates.
    fn subtract_product(mut target: MatMut<'_, Self>, factors: MatRef<'_, Self>, rows: &[&[Self]]) {
        if const { size_of::<Self::Base>() > PACKED_COORDINATE_BYTES } {
            return super::sub_product_by_entries(target, factors, rows);
        }
        let parts =
            |length: usize, step: usize| (0..length).step_by(step).map(move |start| start..length.min(start + step));
        let degree = Self::ZERO.coordinates().len();
        let (mut sums, mut weights, mut sources) = (Block::new(), Block::new(), Block::new());
        for (columns, terms) in parts(target.columns(), SIDE)
            .flat_map(|columns| parts(rows.len(), SIDE / degree).map(move |terms| (columns.clone(), terms)))
        {
            sources.clear();
            rows[terms.clone()].iter().for_each(|row| unzip(&row[columns.clone()], &mut sources));
            let lines: ArrayVec<_, SIDE> = sources.chunks(columns.len()).collect();
            for block in parts(target.rows(), SIDE / degree) {
                sums.clear();
                weights.clear();
                for row in block.clone() {
                    unzip(&target.row_mut(row)[columns.clone()], &mut sums);
                    let first = weights.len();
                    weights.extend(core::iter::repeat_n(TruncatedRing::ZERO, degree * lines.len()));
                    for (line, multiple) in factors.row(row)[terms.clone()].iter().flat_map(Self::multiples).enumerate()
                    {
                        multiple
                            .coordinates()
                            .iter()
                            .enumerate()
                            .for_each(|(index, &weight)| weights[first + index * lines.len() + line] = weight);
                    }
                }
                let height = block.len() * degree;
                Self::Base::sub_product(
                    MatMut::dense(&mut sums, height, columns.len()),
                    MatRef::dense(&weights, height, lines.len()),
                    &lines,
                );
                for (row, planes) in block.zip(sums.chunks(degree * columns.len())) {
                    for (column, entry) in target.row_mut(row)[columns.clone()].iter_mut().enumerate() {
                        *entry = Self::from_fn(|index| planes[index * columns.len() + column]);
                    }
                }
            }
        }
    }
}

/// The coefficients of f below its leading 1.
pub(crate) struct Modulus<A>(A);

impl<A: Algebraic> QuotientRing for Modulus<A> {
    type Cell = A::Base;
    const BLANK: A::Base = TruncatedRing::ZERO;

    #[inline(always)]
    fn width(&self) -> usize {
        1
    }

    #[inline(always)]
    fn polynomial(&self) -> &[A::Base] {
        self.0.coordinates()
    }

    #[inline(always)]
    fn subtract_multiple(&self, target: &mut [A::Base], factor: &[A::Base], source: &[A::Base]) {
        target.iter_mut().zip(source).for_each(|(entry, &other)| *entry = *entry - factor[0] * other);
    }

    #[inline(always)]
    fn base_valuation(&self, coordinate: &[A::Base]) -> u32 {
        coordinate[0].valuation()
    }
}

type Block<B> = ArrayVec<B, { SIDE * SIDE }>;

/// Appends the first coordinates of all the elements, then the second ones, and so on.
fn unzip<A: Algebraic>(elements: &[A], planes: &mut Block<A::Base>) {
    for index in 0..A::ZERO.coordinates().len() {
        planes.extend(elements.iter().map(|element| element.coordinates()[index]));
    }
}
