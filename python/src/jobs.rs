//! Errors, options, and the threads on which long jobs run.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use cdvr::{Certainty, Method, Options, ParseError, Progress};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::{ThreadPool, ThreadPoolBuilder};

pyo3::create_exception!(cdvr, Error, PyValueError, "Input that a job cannot take.");
pyo3::create_exception!(cdvr, PrecisionError, Error, "The digits of the input do not decide the result.");

/// How long a waiting thread goes without a look at the signals.
const POLL: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 16 << 20;

pub fn raised(error: cdvr::Error) -> PyErr {
    if error.is_precision() { PrecisionError::new_err(error.to_string()) } else { Error::new_err(error.to_string()) }
}

pub fn unread(error: ParseError) -> PyErr {
    Error::new_err(error.to_string())
}

pub fn label(certainty: Certainty) -> &'static str {
    match certainty {
        Certainty::Proved => "proved",
        Certainty::Modular => "modular",
        _ => "assumed",
    }
}

/// Runs work of the library, and makes an error of a panic.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, cdvr::Error>) -> PyResult<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(raised),
        Err(_) => Err(Error::new_err("cdvr has failed on this input, which is a fault of its own")),
    }
}

/// The keywords of a job.
#[derive(Default)]
pub struct Keywords {
    method: Option<Method>,
    widest: Option<u32>,
    memory: Option<usize>,
    seed: Option<u64>,
    /// The inner `None` is any valuation.
    valuation: Option<Option<i32>>,
    is_insisting: bool,
    skips_check: bool,
    progress: Option<Py<PyAny>>,
}

fn method(name: &str) -> PyResult<Method> {
    let methods =
        [Method::Auto, Method::General, Method::Krylov, Method::Hessenberg, Method::Structured, Method::Sharpest];
    let known = methods.into_iter().find(|method| method.to_string() == name);
    known.ok_or_else(|| Error::new_err(format!("there is no method `{name}`")))
}

/// The pool of this process. A child of a fork has none of its parent's threads, and makes its own.
fn pool() -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut kept = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match *kept {
        Some((process, pool)) if process == std::process::id() => Ok(pool),
        _ => {
            let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
            let pool = &*Box::leak(Box::new(pool.map_err(|error| Error::new_err(error.to_string()))?));
            *kept = Some((std::process::id(), pool));
            Ok(pool)
        }
    }
}

/// What a job and the thread that waits for it share.
#[derive(Default)]
struct Shared {
    is_cancelled: AtomicBool,
    latest: Mutex<Option<Progress>>,
}

impl Keywords {
    pub fn of(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut all = Self::default();
        for (name, value) in keywords {
            match name.extract::<String>()?.as_str() {
                "method" => all.method = Some(method(&value.extract::<String>()?)?),
                "widest" => all.widest = value.extract()?,
                "memory" => all.memory = value.extract()?,
                "seed" => all.seed = value.extract()?,
                "valuation" => all.valuation = Some(value.extract()?),
                "insist" => all.is_insisting = value.extract()?,
                "check" => all.skips_check = !value.extract::<bool>()?,
                "progress" => all.progress = (!value.is_none()).then(|| value.unbind()),
                other => return Err(PyTypeError::new_err(format!("there is no option `{other}`"))),
            }
        }
        Ok(all)
    }

    fn options(&self) -> Options<'static> {
        let mut options = Options::new().with_method(self.method.unwrap_or(Method::Auto));
        options = self.widest.map_or(options, |bits| options.with_widest_ring(bits));
        options = self.memory.map_or(options, |mebibytes| options.with_memory(mebibytes));
        options = self.seed.map_or(options, |seed| options.with_seed(seed));
        options = match self.valuation {
            Some(Some(least)) => options.with_least_valuation(least),
            Some(None) => options.with_any_valuation(),
            None => options,
        };
        options = if self.skips_check { options.without_check() } else { options };
        if self.is_insisting { options.insisting() } else { options }
    }

    /// Runs a job that is known to be short on this thread, and any other as [`run`](Self::run) does.
    pub fn run_if_long<T: Send + 'static>(
        self,
        py: Python<'_>,
        is_long: bool,
        job: impl FnOnce(Options<'_>) -> Result<T, cdvr::Error> + Send + 'static,
    ) -> PyResult<T> {
        if is_long || self.progress.is_some() { self.run(py, job) } else { guarded(|| job(self.options())) }
    }

    /// Runs a job in the pool, and waits without the GIL. A signal or an error of the callback ends the wait at once, and
    /// the job at its next step.
    pub fn run<T: Send + 'static>(
        mut self,
        py: Python<'_>,
        job: impl FnOnce(Options<'_>) -> Result<T, cdvr::Error> + Send + 'static,
    ) -> PyResult<T> {
        let progress = self.progress.take();
        let shared = Arc::new(Shared::default());
        let (sender, mut receiver) = channel();
        let of_job = shared.clone();
        pool()?.spawn(move || {
            let callback = |step: Progress| {
                *of_job.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(step);
                if of_job.is_cancelled.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            // Nobody listens after a cancellation.
            _ = sender.send(guarded(|| job(self.options().with_progress(&callback))));
        });

        let attend = || -> PyResult<()> {
            py.check_signals()?;
            let latest = shared.latest.lock().unwrap_or_else(PoisonError::into_inner).take();
            if let (Some(progress), Some(step)) = (&progress, latest) {
                progress.call1(py, (format!("{:?}", step.stage), step.done, step.total))?;
            }
            Ok(())
        };
        loop {
            let waiting = &mut receiver;
            let outcome = py.detach(move || waiting.recv_timeout(POLL));
            attend().inspect_err(|_| shared.is_cancelled.store(true, Relaxed))?;
            match outcome {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(Error::new_err("the job's thread has ended")),
            }
        }
    }
}
