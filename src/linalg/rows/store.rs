//! Rows that own their memory.

use super::{HEADER, Others, Row, Rows, storage};
use crate::element::CdvrElement;
use crate::error::Error;
use crate::linalg::workspace::Arena;

#[derive(Clone)]
pub(crate) struct RowStore<K: CdvrElement> {
    arena: Arena<K>,
    width: usize,
}

impl<K: CdvrElement> RowStore<K> {
    /// Rows of exact zeros.
    pub(crate) fn new(count: usize, width: usize) -> Result<Self, Error> {
        let mut store = Self { arena: Arena::new(storage(0, width))?, width };
        store.reserve(count).map(|()| store)
    }

    pub(crate) fn count(&self) -> usize {
        self.arena.words.len() / (HEADER + self.width)
    }

    /// Adds rows of exact zeros until there are `count`.
    pub(crate) fn reserve(&mut self, count: usize) -> Result<(), Error> {
        let before = self.count();
        self.arena.grow(storage(count, self.width))?;
        self.rows().initialize(before);
        Ok(())
    }

    pub(crate) fn rows(&mut self) -> Rows<'_, K> {
        Rows::resume(&mut self.arena.elements, &mut self.arena.words, self.width)
    }

    pub(crate) fn all(&self) -> Others<'_, K> {
        Others::all(&self.arena.elements, &self.arena.words, self.width)
    }

    pub(crate) fn row(&self, index: usize) -> Row<'_, K> {
        self.all().row(index)
    }
}
