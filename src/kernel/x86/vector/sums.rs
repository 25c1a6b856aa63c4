//! The inner loop: products of one tile of limbs, summed in registers.

use core::marker::PhantomData;

use super::{Shape, Simd, unroll};
use crate::kernel::Modular;

/// The columns of a tile's product, and room for its reduction.
pub(super) type Columns<S> = [<S as Simd>::Vector; 18];

#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd, M, const ROWS: usize> {
    simd: S,
    lows: [Columns<S>; ROWS],
    /// A lone row would wait on its own sums, so its high parts get registers of their own.
    highs: Columns<S>,
    values: PhantomData<M>,
}

impl<S: Simd, M: Modular, const ROWS: usize> Sums<S, M, ROWS> {
    /// The columns that can matter.
    const COLUMNS: usize = match (Shape::<S, M>::IS_ONE_TILE, M::IS_BINARY) {
        (false, _) => 2 * Shape::<S, M>::TILE,
        (true, true) => Shape::<S, M>::TILE,
        (true, false) => (2 * M::BITS).div_ceil(S::LIMB_BITS) as usize,
    };

    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        Self { simd, lows: [[simd.splat(0); 18]; ROWS], highs: [simd.splat(0); 18], values: PhantomData }
    }

    /// Adds the products of the limbs of term `index` by those of each row's packed factor.
    #[inline(always)]
    pub(super) fn add(&mut self, packed: &[u64], index: usize, term: &[S::Vector]) {
        let (simd, padded, tile) = (self.simd, Shape::<S, M>::PADDED, Shape::<S, M>::TILE);
        let first = index / S::LANES * ROWS * padded * S::LANES + index % S::LANES;
        let (factors, term) = (&packed[first..][..=((ROWS - 1) * padded + tile - 1) * S::LANES], &term[..tile]);
        unroll!(row in [0 1 2 3] below ROWS => unroll!(i in [0 1 2 3 4 5 6] below Shape::<S, M>::TILE => {
            let factor = simd.splat(factors[(row * padded + i) * S::LANES]);
            unroll!(j in [0 1 2 3 4 5 6] below Shape::<S, M>::TILE => {
                if i + j < Self::COLUMNS {
                    self.lows[row][i + j] = simd.add_low(self.lows[row][i + j], factor, term[j]);
                }
                if const { S::SPLITS_PRODUCTS } && i + j + 1 < Self::COLUMNS {
                    let high = if ROWS == 1 { &mut self.highs[i + j + 1] } else { &mut self.lows[row][i + j + 1] };
                    *high = simd.add_high(*high, factor, term[j]);
                }
            });
        }));
    }

    #[inline(always)]
    pub(super) fn finish(mut self) -> [Columns<S>; ROWS] {
        unroll!(column in [1 2 3 4 5 6 7 8 9 10 11 12 13] below Self::COLUMNS => {
            self.lows[0][column] = self.simd.add(self.lows[0][column], self.highs[column]);
        });
        self.lows
    }
}
