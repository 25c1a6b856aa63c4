//! The modulus that the working rings have on this thread.
//!
//! An element has no room for its modulus, so it is set for the length of a call. A nested call,
//! as from a progress callback, and an unwinding one both put back what they found.

use alloc::sync::Arc;
use core::cell::{Cell, RefCell};
use core::mem::ManuallyDrop;

use super::tables::Tables;

std::thread_local! {
    // Every scope empties this again, so it needs no destructor, whose check would slow each access.
    static TABLES: RefCell<ManuallyDrop<Option<Arc<Tables>>>> = const { RefCell::new(ManuallyDrop::new(None)) };
    static PRIME: Cell<u64> = const { Cell::new(0) };
    static DIGITS: Cell<u32> = const { Cell::new(0) };
}

/// A choice of modulus, which can be handed to another thread.
#[derive(Clone)]
pub(crate) struct Scope(Option<Arc<Tables>>);

impl Scope {
    /// For the largest power of `prime` that has at most `bits` bits, in values of `words` words.
    pub(super) fn new(prime: u64, bits: u32, words: usize) -> Self {
        Self(Some(Arc::new(Tables::new(prime, bits, words))))
    }

    /// The scope that this thread is in.
    pub(crate) fn current() -> Self {
        Self(TABLES.with_borrow(|tables| Option::clone(tables)))
    }

    /// Runs `work` with this modulus.
    pub(crate) fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = Guard(install(self.0.clone()));
        work()
    }
}

struct Guard(Option<Arc<Tables>>);

impl Drop for Guard {
    fn drop(&mut self) {
        install(self.0.take());
    }
}

fn install(tables: Option<Arc<Tables>>) -> Option<Arc<Tables>> {
    PRIME.set(tables.as_ref().map_or(0, |tables| tables.prime));
    DIGITS.set(tables.as_ref().map_or(0, |tables| tables.digits));
    ManuallyDrop::into_inner(TABLES.replace(ManuallyDrop::new(tables)))
}

#[inline(always)]
pub(super) fn prime() -> u64 {
    PRIME.get()
}

#[inline(always)]
pub(super) fn digits() -> u32 {
    DIGITS.get()
}

#[inline(always)]
pub(super) fn with_tables<T>(work: impl FnOnce(&Tables) -> T) -> T {
    TABLES.with_borrow(|tables| work(tables.as_deref().expect("a working ring is used only inside its scope")))
}
