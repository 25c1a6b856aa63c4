//! Sharing rows between threads, with the feature `rayon`. Results never depend on it.

/// The threads that a job may use.
#[derive(Clone, Copy)]
pub(super) struct Threads(usize);

impl Threads {
    /// As many as the rows can keep busy: each packs the other operand again.
    #[inline]
    pub(super) fn for_rows<R>(rows: usize, products_per_row: usize) -> Self {
        let cost = rows.saturating_mul(products_per_row).saturating_mul(size_of::<R>().pow(2));
        match (rows / 8).min(cost >> 22) {
            #[cfg(feature = "rayon")]
            busy @ 2.. => Self(busy.min(rayon::current_num_threads())),
            _ => Self(1),
        }
    }

    /// Where to cut the rows in two, and the threads for each part.
    #[inline]
    pub(super) fn split(self, rows: usize) -> Option<(usize, [Self; 2])> {
        let half = self.0 / 2;
        (cfg!(feature = "rayon") && half > 0)
            .then(|| ((rows * half / self.0).next_multiple_of(4), [Self(half), Self(self.0 - half)]))
    }

    /// Moves the work to a thread of the pool, which then need not be woken for each product.
    pub(super) fn run(self, work: impl FnOnce() + Send) {
        if self.0 > 1 { join(work, || ()) } else { work() }
    }
}

pub(super) fn join(left: impl FnOnce() + Send, right: impl FnOnce() + Send) {
    #[cfg(feature = "rayon")]
    rayon::join(left, right);
    #[cfg(not(feature = "rayon"))]
    let ((), ()) = (left(), right());
}
