//! The choice of instruction set.

use core::sync::atomic::{AtomicU8, Ordering};

use crate::error::Error;

/// A family of kernels. All give the same results, bit for bit.
///
/// The fastest one that the processor supports is chosen on first use. With `std`, the
/// environment variable `CDVR_BACKEND` (`portable`, `avx2` or `ifma`) chooses another.
///
/// ```
/// use cdvr::Backend;
///
/// Backend::Portable.force()?;
/// assert_eq!(Backend::current(), Backend::Portable);
/// # Ok::<(), cdvr::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, on any processor.
    Portable,
    /// AVX2, FMA and carry-less multiplication, on x86-64; also ADX where there is one.
    Avx2,
    /// AVX-512 with 52-bit multiplication, on x86-64.
    Ifma,
}

const SLOWEST_FIRST: [Backend; 3] = [Backend::Portable, Backend::Avx2, Backend::Ifma];

/// An index into `SLOWEST_FIRST`, or past its end before the first use.
static CHOSEN: AtomicU8 = AtomicU8::new(u8::MAX);

impl Backend {
    /// The backend in use.
    #[inline]
    pub fn current() -> Self {
        match SLOWEST_FIRST.get(usize::from(CHOSEN.load(Ordering::Relaxed))) {
            Some(&backend) => backend,
            None => Self::choose(),
        }
    }

    /// The backends that this processor supports, slowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        SLOWEST_FIRST.into_iter().filter(|backend| backend.is_supported())
    }

    /// Makes every thread use this backend from now on.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks its instructions.
    pub fn force(self) -> Result<(), Error> {
        if !self.is_supported() {
            return Err(Error::UnsupportedBackend);
        }
        CHOSEN.store(self as u8, Ordering::Relaxed);
        Ok(())
    }

    /// The name by which `CDVR_BACKEND` knows it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Ifma => "ifma",
        }
    }

    fn is_supported(self) -> bool {
        super::native::supports(self)
    }

    #[cold]
    fn choose() -> Self {
        let backend = Self::requested().or_else(|| Self::supported().last()).unwrap_or(Self::Portable);
        // Another thread may have forced a backend meanwhile, and that choice stands.
        #[cfg(target_has_atomic = "8")]
        if let Err(forced) = CHOSEN.compare_exchange(u8::MAX, backend as u8, Ordering::Relaxed, Ordering::Relaxed) {
            return SLOWEST_FIRST[usize::from(forced)];
        }
        backend
    }

    /// Reads the variable without allocating where it is unset, as in-place code requires.
    fn requested() -> Option<Self> {
        #[cfg(feature = "std")]
        if let Some(name) = std::env::var_os("CDVR_BACKEND") {
            return Self::supported().find(|backend| name == backend.name());
        }
        None
    }
}
