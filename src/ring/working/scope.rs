//! The ring that the working elements belong to on this thread.
//!
//! An element has no room for its ring, so that is set for the length of a call. A nested call,
//! as from a progress callback, and an unwinding one both put back what they found.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::mem::ManuallyDrop;

use crypto_bigint::Word;

use super::family::Family;
use super::plan::Plan;
use super::residues::DigitField;
use super::{FieldKind, limbs};

pub(super) struct Ring {
    plan: Plan,
    family: Box<dyn Family>,
    /// The arithmetic of the digits, unless they are the integers modulo a word.
    pub(super) residues: Option<Box<dyn DigitField>>,
    pub(super) one: Vec<Word>,
}

std::thread_local! {
    // Every scope empties this again, so it needs no destructor, whose check would slow each access.
    static RING: RefCell<ManuallyDrop<Option<Arc<Ring>>>> = const { RefCell::new(ManuallyDrop::new(None)) };
    static WORD_PRIME: Cell<u64> = const { Cell::new(0) };
    static DIGITS: Cell<u32> = const { Cell::new(0) };
}

/// A choice of ring, which can be handed to another thread.
#[derive(Clone)]
pub(crate) struct Scope(Option<Arc<Ring>>);

impl Scope {
    pub(crate) fn new(plan: Plan) -> Self {
        let ((family, residues), mut one) = ((plan.build)(&plan), alloc::vec![0; limbs(plan.words)]);
        family.assign_integer(&mut one, &[1]);
        debug_assert!(plan.digits > 0 && family.valuation(&one) == 0, "a ring has digits, and 1 is a unit of it");
        Self(Some(Arc::new(Ring { plan, family, residues, one })))
    }

    /// The scope that this thread is in.
    pub(crate) fn current() -> Self {
        Self(RING.with_borrow(|ring| Option::clone(ring)))
    }

    /// Whether this thread is in it.
    pub(crate) fn is_current(&self) -> bool {
        RING.with_borrow(|ring| ring.as_ref().map(Arc::as_ptr) == self.0.as_ref().map(Arc::as_ptr))
    }

    /// Runs `work` in this ring.
    pub(crate) fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = Guard(install(self.0.clone()));
        work()
    }

    /// Whether the results so far are void, because the ring could not hold one.
    pub(crate) fn has_strayed(&self) -> bool {
        self.0.as_ref().is_some_and(|ring| ring.family.has_strayed())
    }
}

struct Guard(Option<Arc<Ring>>);

impl Drop for Guard {
    fn drop(&mut self) {
        install(self.0.take());
    }
}

fn install(ring: Option<Arc<Ring>>) -> Option<Arc<Ring>> {
    WORD_PRIME.set(ring.as_ref().filter(|ring| ring.residues.is_none()).map_or(0, |ring| ring.plan.kind.prime));
    DIGITS.set(ring.as_ref().map_or(0, |ring| ring.plan.digits));
    ManuallyDrop::into_inner(RING.replace(ManuallyDrop::new(ring)))
}

/// `LocalKey::with`, which is not inlined and so costs about as much as the arithmetic.
#[inline(always)]
fn inlined<V, T>(key: &'static std::thread::LocalKey<V>, work: impl FnOnce(&V) -> T) -> T {
    key.try_with(work).expect("a key with no destructor is always there")
}

/// The prime if the digits are the integers modulo a word, and otherwise 0.
#[inline(always)]
pub(super) fn word_prime() -> u64 {
    inlined(&WORD_PRIME, Cell::get)
}

#[inline(always)]
pub(super) fn digits() -> u32 {
    inlined(&DIGITS, Cell::get)
}

pub(super) fn holds_only_constants() -> bool {
    with_ring(|ring| ring.family.holds_only_constants())
}

pub(super) fn kind() -> FieldKind {
    with_ring(|ring| ring.plan.kind)
}

#[inline(always)]
pub(super) fn with_ring<T>(work: impl FnOnce(&Ring) -> T) -> T {
    inlined(
        &RING,
        #[inline(always)]
        |ring| work(ring.borrow().as_deref().expect("a working ring is used only inside its scope")),
    )
}

/// The operations on elements of so many limbs.
#[inline(always)]
pub(super) fn with_family<T>(length: usize, work: impl FnOnce(&dyn Family) -> T) -> T {
    with_ring(|ring| {
        assert!(ring.one.len() == length, "the scope is for elements of another size");
        work(&*ring.family)
    })
}
