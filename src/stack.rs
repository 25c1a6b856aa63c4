//! Room on the stack for very wide numbers.
//!
//! Numbers are passed by value, so an algorithm's frames hold a few hundred of them. The widest series have
//! hundreds of kilobytes each. With `std`, the owning algorithms move such work to a thread that is sized for it.

#![cfg_attr(not(feature = "std"), allow(clippy::extra_unused_type_parameters))]

use crate::options::Options;

#[cfg(feature = "std")]
const WIDEST_ON_ANY_THREAD: usize = 2048;
#[cfg(feature = "std")]
const NUMBERS_IN_FRAMES: usize = 1024;

/// Runs `work` where there is room for numbers of type `K`.
#[inline]
pub(crate) fn with_room<K, T: Send>(work: impl FnOnce() -> T + Send) -> T {
    #[cfg(feature = "std")]
    if const { size_of::<K>() > WIDEST_ON_ANY_THREAD } {
        return *on_thread(size_of::<K>(), || alloc::boxed::Box::new(work()), None);
    }
    work()
}

/// As [`with_room`], with the progress callback still run on the caller's thread.
#[inline]
pub(crate) fn with_room_and_options<K, T: Send>(options: Options<'_>, work: impl FnOnce(Options<'_>) -> T + Send) -> T {
    #[cfg(feature = "std")]
    if const { size_of::<K>() > WIDEST_ON_ANY_THREAD } {
        use core::ops::ControlFlow;
        use std::sync::mpsc::channel;

        let ((ask, questions), (answer, answers)) = (channel(), channel());
        let Options { method, is_checked, monitor, widest_bits, mebibytes, is_insisting } = options;
        let relayed = move || {
            let relay =
                |progress| ask.send(progress).ok().and_then(|()| answers.recv().ok()).unwrap_or(ControlFlow::Break(()));
            let options = Options { method, is_checked, widest_bits, mebibytes, is_insisting, ..Options::new() };
            alloc::boxed::Box::new(work(options.with_progress(&relay)))
        };
        let serve = move || {
            for progress in &questions {
                _ = answer.send(monitor.0.map_or(ControlFlow::Continue(()), |callback| callback(progress)));
            }
        };
        return *on_thread(size_of::<K>(), relayed, Some(&serve));
    }
    work(options)
}

#[cfg(feature = "std")]
fn on_thread<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send, meanwhile: Option<&dyn Fn()>) -> T {
    std::thread_local!(static ROOM: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });
    // The thread is spawned once, however deep the calls go; but a relay needs one of its own.
    if ROOM.get() >= bytes && meanwhile.is_none() {
        return work();
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(NUMBERS_IN_FRAMES * bytes + (2 << 20));
        let sized = || {
            ROOM.set(bytes);
            work()
        };
        let worker = builder.spawn_scoped(scope, sized).expect("cannot start a thread for very wide numbers");
        meanwhile.inspect(|meanwhile| meanwhile());
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
