//! Memory that the caller provides.

use crate::element::CdvrElement;
use crate::error::Error;

/// How much memory an in-place algorithm needs. All size functions are `const`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WorkspaceSize {
    elements: usize,
    words: usize,
}

impl WorkspaceSize {
    /// `count` lines of so many elements and words. Sizes saturate rather than wrap.
    pub(crate) const fn lines(count: usize, elements: usize, words: usize) -> Self {
        Self { elements: count.saturating_mul(elements), words: count.saturating_mul(words) }
    }

    /// The number of ring elements.
    pub const fn elements(self) -> usize {
        self.elements
    }

    /// The number of 32-bit words.
    pub const fn words(self) -> usize {
        self.words
    }

    /// The size in bytes, for the field `K`.
    pub const fn bytes<K: CdvrElement>(self) -> usize {
        self.elements.saturating_mul(size_of::<K::Ring>()).saturating_add(self.words.saturating_mul(4))
    }

    /// Enough for both at once.
    #[must_use]
    pub const fn and(self, other: Self) -> Self {
        Self { elements: self.elements.saturating_add(other.elements), words: self.words.saturating_add(other.words) }
    }

    /// Enough for either, one after the other.
    #[must_use]
    pub const fn or(self, other: Self) -> Self {
        Self {
            elements: if self.elements > other.elements { self.elements } else { other.elements },
            words: if self.words > other.words { self.words } else { other.words },
        }
    }
}

/// Scratch memory for the in-place algorithms. Its contents do not matter.
///
/// ```
/// use cdvr::linalg::{Smith, Workspace, WorkspaceSize};
/// use cdvr::prelude::*;
///
/// type K = Qp<P7, U20>;
/// const SIZE: WorkspaceSize = Smith::<K>::workspace(2, 2);
/// let (mut elements, mut words) = ([Zp::ZERO; SIZE.elements()], [0; SIZE.words()]);
/// let mut workspace = Workspace::new(&mut elements, &mut words);
///
/// let matrix = [[1, 2], [3, 13]].map(|row| row.map(K::from));
/// let smith = Smith::new(MatRef::from_rows(&matrix), &mut workspace)?;
/// assert!(smith.valuations().eq([0, 1]));
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Debug)]
pub struct Workspace<'a, K: CdvrElement> {
    elements: &'a mut [K::Ring],
    words: &'a mut [u32],
}

impl<'a, K: CdvrElement> Workspace<'a, K> {
    /// A workspace over two buffers, sized by a [`WorkspaceSize`].
    pub fn new(elements: &'a mut [K::Ring], words: &'a mut [u32]) -> Self {
        Self { elements, words }
    }

    /// The same memory for a shorter time: what is taken from it comes back afterwards.
    pub fn reborrow(&mut self) -> Workspace<'_, K> {
        Workspace { elements: self.elements, words: self.words }
    }

    pub(crate) fn elements(&mut self, count: usize) -> Result<&'a mut [K::Ring], Error> {
        self.elements.split_off_mut(..count).ok_or(Error::WorkspaceTooSmall)
    }

    pub(crate) fn words(&mut self, count: usize) -> Result<&'a mut [u32], Error> {
        self.words.split_off_mut(..count).ok_or(Error::WorkspaceTooSmall)
    }

    pub(crate) fn integers(&mut self, count: usize) -> Result<&'a mut [i32], Error> {
        self.words(count).map(bytemuck::cast_slice_mut)
    }

    pub(crate) fn take(&mut self, size: WorkspaceSize) -> Result<Self, Error> {
        Ok(Self { elements: self.elements(size.elements)?, words: self.words(size.words)? })
    }
}

/// The memory behind the workspace of an owning algorithm: two allocations.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub(crate) struct Arena<K: CdvrElement> {
    pub(crate) elements: alloc::vec::Vec<K::Ring>,
    pub(crate) words: alloc::vec::Vec<u32>,
}

#[cfg(feature = "alloc")]
impl<K: CdvrElement> Arena<K> {
    pub(crate) fn new(size: WorkspaceSize) -> Result<Self, Error> {
        let mut arena = Self { elements: alloc::vec::Vec::new(), words: alloc::vec::Vec::new() };
        arena.grow(size)?;
        Ok(arena)
    }

    /// Grows to at least `size`, and keeps the contents.
    pub(crate) fn grow(&mut self, size: WorkspaceSize) -> Result<(), Error> {
        fn extend<T: Copy>(buffer: &mut alloc::vec::Vec<T>, length: usize, fill: T) -> Result<(), Error> {
            buffer.try_reserve_exact(length.saturating_sub(buffer.len())).map_err(|_| Error::OutOfMemory)?;
            buffer.resize(length.max(buffer.len()), fill);
            Ok(())
        }
        crate::error::Limit::WorkspaceMebibytes.check(size.bytes::<K>() >> 20)?;
        extend(&mut self.elements, size.elements, crate::ring::TruncatedRing::ZERO)?;
        extend(&mut self.words, size.words, 0)
    }

    pub(crate) fn workspace(&mut self) -> Workspace<'_, K> {
        Workspace::new(&mut self.elements, &mut self.words)
    }
}
