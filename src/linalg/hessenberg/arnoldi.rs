//! A Hessenberg reduction that can start again from any vector, once the images of the basis so far are in its span.
//!
//! The row of the latest basis vector is the *offer*: the next basis vector is made of its part outside the span. It is
//! the image of that vector, unless the caller puts another vector in its place. Each earlier row keeps the multipliers of
//! its step, which bring such a vector to the present basis.

use super::steps::Similarity;
use super::{Multipliers, scratch_rows};
use crate::element::CdvrElement;
use crate::linalg::rows::{Row, Rows};

pub(crate) struct Arnoldi<'r, 'w, K: CdvrElement> {
    similarity: Similarity<'r, 'w, K>,
    /// The present column of each column of the first basis.
    places: &'r mut [u32],
    latest: usize,
}

impl<'r, 'w, K: CdvrElement> Arnoldi<'r, 'w, K> {
    /// The rows for a matrix of this size, with the scratch.
    pub(crate) const fn rows(size: usize) -> usize {
        size.saturating_add(scratch_rows::<K>(size))
    }

    /// Starts from the first basis vector. The first rows hold the images of the basis, and `places` has a word for each.
    pub(crate) fn new(rows: &'r mut Rows<'w, K>, places: &'r mut [u32]) -> Self {
        for (column, place) in places.iter_mut().enumerate() {
            *place = column as u32;
        }
        let size = places.len();
        Self { similarity: Similarity::new(rows, size, size, Multipliers::Balls), places, latest: 0 }
    }

    pub(crate) fn offer(&self) -> Row<'_, K> {
        self.similarity.rows.row(self.latest)
    }

    /// The columns of the offer that are outside the span, and hold no exact zero.
    pub(crate) fn outside(&self) -> impl Iterator<Item = usize> {
        self.offer().within(self.latest + 1..self.places.len()).support()
    }

    /// Offers a vector that is written in the first basis.
    pub(crate) fn replace_offer(&mut self, vector: Row<'_, K>) {
        let (mut offer, multipliers) = self.similarity.rows.split(self.latest);
        offer.assign_moved(vector, |column| Some(self.places[column] as usize));
        for step in 0..self.latest {
            if offer.view().has(step + 1) {
                offer.subtract([(offer.view().get(step + 1), multipliers.row(step))]);
                offer.normalize_from(step + 2);
            }
        }
        offer.normalize();
    }

    /// Makes a basis vector of the offer, which must have a nonzero entry outside the span. Returns the pivot.
    pub(crate) fn accept(&mut self) -> K {
        let step = self.latest;
        let former = self.similarity.place_pivot(step).expect("the offer has a pivot") as u32;
        let next = step as u32 + 1;
        for place in &mut *self.places {
            if *place == former {
                *place = next;
            } else if *place == next {
                *place = former;
            }
        }

        let pivot = self.offer().get(step + 1);
        let has_multipliers = self.offer().extent().end > step + 2;
        let slot = self.similarity.next_slot();
        self.similarity.eliminate(step);
        let (mut row, scratch) = self.similarity.rows.split(step);
        if has_multipliers {
            row.assign(scratch.row(slot));
        } else {
            row.clear();
        }
        self.latest += 1;
        pivot
    }
}
