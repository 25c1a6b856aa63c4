//! Memory that the caller provides.

use crate::element::CdvrElement;
use crate::error::Error;

const WORDS_PER_SLOT: usize = 2;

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

    /// The slots of a [`StackWorkspace`] that has this size.
    pub const fn slots(self) -> usize {
        let for_words = self.words.div_ceil(WORDS_PER_SLOT);
        if self.elements > for_words { self.elements } else { for_words }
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

    /// How much is left.
    pub fn size(&self) -> WorkspaceSize {
        WorkspaceSize { elements: self.elements.len(), words: self.words.len() }
    }

    /// Checks that so much is left.
    ///
    /// # Errors
    /// Both sizes, if it is not.
    pub fn require(&self, needed: WorkspaceSize) -> Result<(), Shortfall> {
        let left = self.size();
        if left.or(needed) == left { Ok(()) } else { Err(Shortfall { needed, left }) }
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

/// The error of [`Workspace::require`]. It converts to [`Error::WorkspaceTooSmall`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortfall {
    needed: WorkspaceSize,
    left: WorkspaceSize,
}

impl Shortfall {
    /// What was asked for.
    pub fn needed(&self) -> WorkspaceSize {
        self.needed
    }

    /// What the workspace had.
    pub fn left(&self) -> WorkspaceSize {
        self.left
    }
}

impl core::fmt::Display for Shortfall {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let Self { needed, left } = self;
        write!(
            f,
            "{} elements and {} words are needed, and {} and {} are left",
            needed.elements, needed.words, left.elements, left.words
        )
    }
}

impl core::error::Error for Shortfall {}

impl From<Shortfall> for Error {
    fn from(_: Shortfall) -> Self {
        Self::WorkspaceTooSmall
    }
}

/// Memory for workspaces on the stack, for any field. [`WorkspaceSize::slots`] gives its length, and a generic function
/// can name any that is enough.
///
/// ```
/// use cdvr::linalg::{Smith, StackWorkspace};
/// use cdvr::prelude::*;
///
/// fn ranks<K: CdvrElement>(matrices: &[[[K; 2]; 2]]) -> Result<usize, cdvr::Error> {
///     let mut stack = StackWorkspace::<K, 32>::new();
///     stack.workspace().require(Smith::<K>::workspace(2, 2))?;
///     // Each turn has the whole of it.
///     matrices.iter().map(|matrix| Ok(Smith::new(MatRef::from_rows(matrix), &mut stack.workspace())?.rank())).sum()
/// }
/// assert_eq!(ranks(&[[[1, 2], [3, 4]].map(|row| row.map(Fpt::<P7, U8>::from)); 100])?, 200);
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StackWorkspace<K: CdvrElement, const SLOTS: usize> {
    elements: [K::Ring; SLOTS],
    words: [[u32; WORDS_PER_SLOT]; SLOTS],
}

impl<K: CdvrElement, const SLOTS: usize> StackWorkspace<K, SLOTS> {
    /// The memory, which may also be a `static`.
    pub const fn new() -> Self {
        Self { elements: [crate::ring::TruncatedRing::ZERO; SLOTS], words: [[0; WORDS_PER_SLOT]; SLOTS] }
    }

    /// A workspace over all of it.
    pub fn workspace(&mut self) -> Workspace<'_, K> {
        Workspace::new(&mut self.elements, self.words.as_flattened_mut())
    }
}

impl<K: CdvrElement, const SLOTS: usize> Default for StackWorkspace<K, SLOTS> {
    fn default() -> Self {
        Self::new()
    }
}

/// Memory for workspaces on the heap. It allocates twice, when it is made.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct Arena<K: CdvrElement> {
    pub(crate) elements: alloc::vec::Vec<K::Ring>,
    pub(crate) words: alloc::vec::Vec<u32>,
}

#[cfg(feature = "alloc")]
impl<K: CdvrElement> Arena<K> {
    /// Memory of this size.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], [`Error::TooLarge`].
    pub fn new(size: WorkspaceSize) -> Result<Self, Error> {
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

    /// A workspace over all of it.
    pub fn workspace(&mut self) -> Workspace<'_, K> {
        Workspace::new(&mut self.elements, &mut self.words)
    }
}
