//! One copy of the sorting code. Each use of `sort_by` would add kilobytes, and in generic code for every field.

use core::cmp::Ordering;

#[inline(never)]
pub(crate) fn sort_indices(indices: &mut [u32], compare: &dyn Fn(u32, u32) -> Ordering) {
    indices.sort_unstable_by(|&left, &right| compare(left, right));
}

/// The items in increasing order. Equal ones keep theirs.
#[cfg(feature = "alloc")]
pub(crate) fn in_order<T>(items: &[T], compare: impl Fn(&T, &T) -> Ordering) -> impl Iterator<Item = &T> {
    let mut indices: alloc::vec::Vec<u32> = (0..items.len() as u32).collect();
    sort_indices(&mut indices, &|left, right| {
        compare(&items[left as usize], &items[right as usize]).then(left.cmp(&right))
    });
    indices.into_iter().map(|index| &items[index as usize])
}

/// Indices that come out from the greatest down. The standard heap takes no comparison with a context.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Heap(alloc::vec::Vec<u32>);

#[cfg(feature = "alloc")]
impl Heap {
    pub(crate) fn push(&mut self, index: u32, compare: &dyn Fn(u32, u32) -> Ordering) {
        let mut place = self.0.len();
        self.0.push(index);
        while place > 0 && compare(self.0[(place - 1) / 2], index).is_lt() {
            self.0.swap(place, (place - 1) / 2);
            place = (place - 1) / 2;
        }
    }

    pub(crate) fn pop(&mut self, compare: &dyn Fn(u32, u32) -> Ordering) -> Option<u32> {
        let (greatest, mut place) = ((!self.0.is_empty()).then(|| self.0.swap_remove(0))?, 0);
        while let Some(child) =
            (2 * place + 1..self.0.len()).take(2).max_by(|&left, &right| compare(self.0[left], self.0[right]))
            && compare(self.0[child], self.0[place]).is_gt()
        {
            self.0.swap(place, child);
            place = child;
        }
        Some(greatest)
    }
}
