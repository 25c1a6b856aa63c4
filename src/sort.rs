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
