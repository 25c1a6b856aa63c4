//! Sharing work between threads, with the feature `rayon`. Results never depend on it.

use core::ops::Range;

use crate::thresholds::THREAD_WORK;

/// The threads that a job may use.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

impl Threads {
    pub(crate) const ONE: Self = Self(1);

    /// As many as the lines can keep busy: each part of them packs the other operand again.
    #[inline]
    pub(crate) fn for_lines<R>(lines: usize, products_per_line: usize) -> Self {
        let cost = lines.saturating_mul(products_per_line).saturating_mul(size_of::<R>().pow(2));
        Self::at_most::<R>((lines / 8).min(cost / THREAD_WORK))
    }

    /// All that there are, for work on these numbers.
    #[cfg(feature = "alloc")]
    pub(crate) fn all<R>() -> Self {
        Self::at_most::<R>(usize::MAX)
    }

    #[inline]
    #[allow(clippy::extra_unused_type_parameters, reason = "the width matters only with rayon")]
    fn at_most<R>(count: usize) -> Self {
        match count {
            #[cfg(feature = "rayon")]
            // The pool has no room for wider numbers, and its threads may all be waiting for the one that has.
            busy @ 2.. if !crate::stack::needs_room::<(R, u64)>() => Self(busy.min(rayon::current_num_threads())),
            _ => Self::ONE,
        }
    }

    #[inline]
    pub(crate) fn are_several(self) -> bool {
        cfg!(feature = "rayon") && self.0 > 1
    }

    /// Cuts lines into parts that shrink, so that threads of unequal speed still finish together.
    #[inline]
    pub(crate) fn parts(self, mut lines: Range<usize>) -> impl Iterator<Item = Range<usize>> + Send {
        let least = (lines.len() / self.0).clamp(1, 16);
        core::iter::from_fn(move || {
            let length = if self.are_several() {
                (lines.len() / (self.0 + 1)).next_multiple_of(least).max(least)
            } else {
                lines.len()
            };
            let part = lines.start..lines.end.min(lines.start + length);
            lines.start = part.end;
            (!part.is_empty()).then_some(part)
        })
    }

    /// Does the jobs, each on the first thread that is free. `finish` gets their results one at a time.
    #[inline]
    pub(crate) fn share<J, T>(
        self,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(J) -> T + Sync,
        finish: impl FnMut(T) + Send,
    ) {
        #[cfg(feature = "rayon")]
        if self.are_several() {
            use std::sync::Mutex;
            let (jobs, finish) = (Mutex::new(jobs), Mutex::new(finish));
            // A lock is poisoned only by a panic, which rayon passes on.
            return on_threads(
                self.0,
                &in_this_scope(|| {
                    while let Some(job) = jobs.lock().ok().and_then(|mut jobs| jobs.next()) {
                        let result = work(job);
                        finish.lock().into_iter().zip([result]).for_each(|(mut finish, result)| finish(result));
                    }
                }),
            );
        }
        jobs.map(work).for_each(finish);
    }

    /// Moves the work to a thread of the pool, which then need not be woken for each product.
    pub(crate) fn run(self, work: impl FnOnce() + Send) {
        #[cfg(feature = "rayon")]
        if self.are_several() {
            let work = std::sync::Mutex::new(Some(work));
            let once = in_this_scope(|| work.lock().ok().and_then(|mut work| work.take()).map_or((), |work| work()));
            return rayon::join(once, || ()).0;
        }
        work();
    }
}

#[cfg(feature = "rayon")]
fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    if count == 1 {
        return work();
    }
    rayon::join(|| on_threads(count / 2, work), || on_threads(count - count / 2, work));
}

/// Makes `work` take the working rings' modulus along to another thread.
#[cfg(feature = "rayon")]
fn in_this_scope(work: impl Fn() + Send + Sync) -> impl Fn() + Send + Sync {
    #[cfg(feature = "working-rings")]
    let work = {
        let scope = crate::ring::working::Scope::current();
        move || scope.enter(&work)
    };
    work
}
