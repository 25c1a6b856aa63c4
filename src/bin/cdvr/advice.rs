//! What to do about too little precision. The command tries a remedy before it advises one.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use cdvr::{Options, Progress};

use super::arguments::Arguments;
use super::failure::Failure;
use super::field::Named;

/// How much longer than the run itself the trials may take.
const GRACE: Duration = Duration::from_secs(1);

/// `attempt` does the job again over a field, with other options, and prints nothing.
pub fn advice(
    arguments: &Arguments,
    spent: Duration,
    attempt: impl Fn(Named, Options<'_>) -> Result<(), Failure>,
) -> String {
    let deadline = Instant::now() + GRACE + 2 * spent;
    let in_time =
        |_: Progress| if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let (field, options) = (&arguments.writer.field, arguments.options.with_progress(&in_time));
    if arguments.limits_width && attempt(field.clone(), options.with_widest_ring(u32::MAX)).is_ok() {
        return "; a larger `--widest` is enough".into();
    }
    let mut tried = None;
    for longer in [2, 8, 32].into_iter().map_while(|factor| field.with_digits(field.digits.checked_mul(factor)?)) {
        match attempt(longer.clone(), options) {
            Ok(()) => return format!("; {} digits are enough", longer.digits),
            Err(Failure::Precision(_)) => tried = Some(longer.digits),
            Err(Failure::Input(_)) => break,
        }
    }
    tried.map(|digits| format!("; {digits} digits do no better")).unwrap_or_default()
}
