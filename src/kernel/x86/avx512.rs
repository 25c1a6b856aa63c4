//! What `ifma/` asks of the processor. The tests also build it on `emulated::avx512`.

pub(super) use core::arch::x86_64::*;

cpufeatures::new!(features, "avx512f", "avx512ifma", "avx512vbmi2", "bmi2");

#[inline]
pub(super) fn is_present() -> bool {
    features::get()
}

/// Runs `work`, which is inlined here, with the instructions enabled.
#[target_feature(enable = "avx512f,avx512ifma,avx512vbmi2,bmi2")]
pub(super) fn enabled<T>(work: impl FnOnce() -> T) -> T {
    super::align_frame::<__m512i>();
    work()
}
