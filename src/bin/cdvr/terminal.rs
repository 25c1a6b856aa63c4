//! The standard output, and a line of progress that shows only on a terminal and only once a run has taken a while.

use std::cell::Cell;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use cdvr::Progress;

use super::failure::Failure;

const INTERVAL: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

pub struct ProgressLine {
    due: Cell<Option<Instant>>,
    is_shown: Cell<bool>,
}

impl ProgressLine {
    pub fn new() -> Self {
        Self { due: Cell::new(stderr().is_terminal().then(|| Instant::now() + INTERVAL)), is_shown: Cell::new(false) }
    }

    pub fn show(&self, progress: Progress) -> ControlFlow<()> {
        if self.due.get().is_some_and(|due| Instant::now() >= due) {
            _ = write!(stderr(), "{ERASE_LINE}{progress}");
            self.due.set(Some(Instant::now() + INTERVAL));
            self.is_shown.set(true);
        }
        ControlFlow::Continue(())
    }

    pub fn erase(&self) {
        if self.is_shown.take() {
            _ = write!(stderr(), "{ERASE_LINE}");
        }
    }
}

/// Writes lines of the report. If nobody reads them, that is no failure.
pub fn report(text: &str) {
    if !text.is_empty() {
        _ = writeln!(stderr(), "{text}");
    }
}

/// Writes lines of the result, and says whether anybody still reads them.
pub fn print(text: &str) -> Result<bool, Failure> {
    is_read(writeln!(stdout(), "{text}"))
}

pub fn is_read(written: std::io::Result<()>) -> Result<bool, Failure> {
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Input(format!("cannot write: {error}"))),
        written => Ok(written.is_ok()),
    }
}
