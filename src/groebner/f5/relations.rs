//! The rows of Matrix-F5 that come from no generator: the commutators xᵢ·(xⱼ·b) − xⱼ·(xᵢ·b).
//!
//! Many at once are a few block products, as all the products by one variable use the same rows of the border.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::PartialQuotient;
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::echelon::{self, Echelon};
use crate::linalg::rows::{BLOCK, Row, RowStore, Rows, has_blocks};
use crate::poly::staircase::Successor;
use crate::thresholds::BLOCKED_ECHELON_ROWS;

/// Two variables, and the index of a monomial of the basis.
pub(super) type Relation = [usize; 3];

/// The most commutators in a batch, for each variable. That about fills a block.
const BATCH_PER_VARIABLE: usize = 20;

/// The commutators of some relations, in their order.
pub(super) struct Commutators<K: CdvrElement> {
    store: RowStore<K>,
    /// The relations whose rows it holds.
    batch: Range<usize>,
}

impl<K: CdvrElement> Commutators<K> {
    pub(super) fn new(width: usize) -> Result<Self, Error> {
        Ok(Self { store: RowStore::new(2, width)?, batch: 0..0 })
    }

    /// That of the relation at `place`, or one that the echelon form reduces to the same. The places must be asked for in
    /// order, and at least `wanted` more are expected to be.
    pub(super) fn at(
        &mut self,
        algebra: &PartialQuotient<K>,
        relations: &[Relation],
        place: usize,
        wanted: usize,
        echelon: &Echelon<K>,
    ) -> Result<Row<'_, K>, Error> {
        if !self.batch.contains(&place) {
            let count = wanted.min(relations.len() - place).min(BATCH_PER_VARIABLE * algebra.variables);
            if const { !has_blocks::<K>() } || count < BLOCKED_ECHELON_ROWS {
                algebra.commutator(relations[place], &mut self.store.rows());
                return Ok(self.store.row(0));
            }
            self.batch = place..place + count;
            self.store.reserve(self.store.count().max(count + BLOCK))?;
            algebra.commutators(&relations[self.batch.clone()], &mut self.store.rows());
        }
        let row = place - self.batch.start;
        if const { has_blocks::<K>() } && row.is_multiple_of(echelon::BLOCK) {
            echelon.prepare(&mut self.store.rows(), row..self.batch.len().min(row + echelon::BLOCK));
        }
        Ok(self.store.row(row))
    }
}

impl<K: CdvrElement> PartialQuotient<K> {
    /// The pairs of the `factors`, and the monomials whose commutators are not trivial.
    ///
    /// First come some that each contain a column of their own, as these are seldom dependent.
    pub(super) fn relations(&self, factors: &[usize], width: usize) -> Vec<Relation> {
        let multiplication = self.multiplication();
        let mut is_claimed = vec![false; width];
        let mut first = Vec::new();
        let mut rest = Vec::new();
        let pairs =
            factors.iter().enumerate().flat_map(|(place, &low)| factors[..place].iter().map(move |&high| (low, high)));
        for index in self.previous.clone() {
            for (low, high) in pairs.clone() {
                let own_column = match [low, high].map(|variable| multiplication.successor(variable, index).inside()) {
                    [Some(_), Some(_)] => continue,
                    [Some(inside), None] => multiplication.successor(high, inside).inside(),
                    [None, Some(inside)] => multiplication.successor(low, inside).inside(),
                    [None, None] => None,
                };
                let is_first = own_column.is_some_and(|column| !core::mem::replace(&mut is_claimed[column], true));
                if is_first { &mut first } else { &mut rest }.push([low, high, index]);
            }
        }
        // Neighbours tend to depend on each other, so the rest are taken in a scattered order.
        rest.sort_by_cached_key(|&[low, high, index]| {
            SplitMix64::seed_from_u64(((index << 16) + (low << 8) + high) as u64).next_u64()
        });
        first.append(&mut rest);
        first
    }

    /// Leaves a commutator in row 0.
    pub(super) fn commutator(&self, [first, second, index]: Relation, rows: &mut Rows<'_, K>) {
        let multiplication = self.multiplication();
        let (first, second) =
            if multiplication.successor(first, index).inside().is_some() { (second, first) } else { (first, second) };
        let product = |inner: usize, outer: usize, target: usize, rows: &mut Rows<'_, K>| match multiplication
            .successor(inner, index)
        {
            Successor::Inside(inside) => multiplication.image(outer, inside, &mut rows.row_mut(target)),
            Successor::Border(row) => {
                multiplication.apply(outer, multiplication.border.row(row), &mut rows.row_mut(target))
            }
        };
        product(first, second, 0, rows);
        product(second, first, 1, rows);
        let (mut difference, others) = rows.split(0);
        difference.subtract([(K::one(), others.row(1))]);
        difference.normalize();
    }

    /// Leaves the commutators, up to their signs, in the first rows. A block of rows after them is scratch.
    fn commutators(&self, relations: &[Relation], rows: &mut Rows<'_, K>) {
        let multiplication = self.multiplication();
        let scratch = relations.len();
        let mut is_begun = vec![false; relations.len()];
        let mut take_half = |rows: &mut Rows<'_, K>, relation: usize, half: usize| {
            if core::mem::replace(&mut is_begun[relation], true) {
                let (mut difference, others) = rows.split(relation);
                difference.subtract([(K::one(), others.row(half))]);
                difference.normalize();
            } else {
                rows.swap_rows(relation, half);
            }
        };
        for outer in 0..self.variables {
            let mut dense = Vec::new();
            for (relation, &[first, second, index]) in relations.iter().enumerate() {
                if outer != first && outer != second {
                    continue;
                }
                match multiplication.successor(first + second - outer, index) {
                    Successor::Border(row) => dense.push((relation, multiplication.border.row(row))),
                    Successor::Inside(inside) => {
                        multiplication.image(outer, inside, &mut rows.row_mut(scratch));
                        take_half(rows, relation, scratch);
                    }
                }
            }
            for block in dense.chunks(BLOCK) {
                let sources: ArrayVec<_, BLOCK> = block.iter().map(|half| half.1).collect();
                self.multiply_block(outer, &sources, rows, scratch);
                for (offset, half) in block.iter().enumerate() {
                    take_half(rows, half.0, scratch + offset);
                }
            }
        }
    }

    /// Writes the products of a variable and the sources in the rows from `first` on.
    fn multiply_block(&self, variable: usize, sources: &[Row<'_, K>], rows: &mut Rows<'_, K>, first: usize) {
        let multiplication = self.multiplication();
        let targets = first..first + sources.len();
        for (target, &source) in targets.clone().zip(sources) {
            rows.row_mut(target).assign_moved(source, |index| multiplication.successor(variable, index).inside());
        }
        let mut terms = Vec::new();
        for index in 0..self.last.end {
            if let Some(row) = multiplication.successor(variable, index).border()
                && sources.iter().any(|source| source.has(index))
            {
                terms.push((index, multiplication.border.row(row)));
            }
        }
        for terms in terms.chunks(BLOCK) {
            let border: ArrayVec<_, BLOCK> = terms.iter().map(|term| term.1).collect();
            rows.subtract_rows(targets.clone(), &border, &|_, target, term| {
                -sources[target - first].get(terms[term].0)
            });
        }
        for target in targets {
            rows.row_mut(target).normalize();
        }
    }
}
