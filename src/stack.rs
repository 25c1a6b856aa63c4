//! Room on the stack for very wide numbers.
//!
//! Numbers are passed by value, so an algorithm's frames hold a few hundred of them. The widest series have
//! hundreds of kilobytes each. With `std`, the owning algorithms move such work to a thread that is sized for it.
//! Where no thread can be started, the work stays on the caller's stack.

#![cfg_attr(not(feature = "std"), allow(clippy::extra_unused_type_parameters))]

use crate::options::Options;
use crate::thresholds::WIDEST_ON_ANY_THREAD;

/// Whether numbers of this type are worked on by a thread of their own.
pub(crate) const fn needs_room<K>() -> bool {
    cfg!(feature = "std") && size_of::<K>() > WIDEST_ON_ANY_THREAD
}

/// Runs `work` where there is room for numbers of type `K`.
#[inline]
pub(crate) fn with_room<K, T: Send>(work: impl FnOnce() -> T + Send) -> T {
    #[cfg(feature = "std")]
    if const { needs_room::<K>() } && thread::ROOM.get() < size_of::<K>() {
        return *thread::run(size_of::<K>(), Options::new(), |_| alloc::boxed::Box::new(work()));
    }
    work()
}

/// As [`with_room`], with the progress callback still run on the caller's thread.
#[inline]
pub(crate) fn with_room_and_options<K, T: Send>(options: Options<'_>, work: impl FnOnce(Options<'_>) -> T + Send) -> T {
    #[cfg(feature = "std")]
    if const { needs_room::<K>() } && thread::ROOM.get() < size_of::<K>() {
        return *thread::run(size_of::<K>(), options, |options| alloc::boxed::Box::new(work(options)));
    }
    work(options)
}

#[cfg(feature = "std")]
mod thread {
    use core::cell::Cell;
    use core::ops::ControlFlow;
    use std::sync::mpsc::channel;

    use crate::options::Options;

    const NUMBERS_IN_FRAMES: usize = 1024;
    /// The stack that a thread has by default, for the frames with no number in them.
    const USUAL_STACK_BYTES: usize = 2 << 20;

    std::thread_local! {
        /// The size of the numbers that this thread has room for.
        pub(super) static ROOM: Cell<usize> = const { Cell::new(0) };
    }

    pub(super) fn run<T: Send>(bytes: usize, options: Options<'_>, work: impl FnOnce(Options<'_>) -> T + Send) -> T {
        let (mut work, mut result) = (Some(work), None);
        run_once(bytes, options, &mut |options| result = work.take().map(|work| work(options)));
        result.expect("the work is done once")
    }

    /// It has no type parameter, so that the code for threads is compiled once.
    fn run_once(bytes: usize, options: Options<'_>, work: &mut (dyn FnMut(Options<'_>) + Send)) {
        let (portable, has_callback) = (options.portable(), options.monitor.0.is_some());
        #[cfg(feature = "working-rings")]
        let ring = crate::ring::working::Scope::current();
        // It stays within reach, in case no thread can be started.
        let work = std::sync::Mutex::new(Some(work));
        let take_work = || work.lock().ok().and_then(|mut work| work.take()).expect("the work is done once");
        std::thread::scope(|scope| {
            // Made inside the scope, so that a callback that panics closes them, and the worker stops, before the join.
            let ((ask, questions), (answer, answers)) = (channel(), channel());
            let sized = move || {
                ROOM.set(bytes);
                let relay = |progress| {
                    ask.send(progress).ok().and_then(|()| answers.recv().ok()).unwrap_or(ControlFlow::Break(()))
                };
                take_work()(if has_callback { portable().with_progress(&relay) } else { portable() })
            };
            #[cfg(feature = "working-rings")]
            let sized = move || ring.enter(sized);
            let builder = std::thread::Builder::new().stack_size(NUMBERS_IN_FRAMES * bytes + USUAL_STACK_BYTES);
            let Ok(worker) = builder.spawn_scoped(scope, sized) else { return take_work()(options) };
            for progress in questions {
                _ = answer.send(options.monitor.0.map_or(ControlFlow::Continue(()), |callback| callback(progress)));
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}
