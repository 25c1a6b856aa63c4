//! The library's jobs on files. Run it with `--help`.

mod advice;
mod arguments;
mod commands;
mod facts;
mod failure;
mod field;
mod format;
mod help;
mod names;
mod terminal;
mod weights;

use std::process::ExitCode;

use arguments::Request;
use failure::Failure;

pub fn main() -> ExitCode {
    let outcome = Request::parse(lexopt::Parser::from_env()).and_then(|request| match request {
        Request::Text(text) => terminal::print(&text).map(drop),
        Request::Run(arguments) => commands::run(&arguments),
    });
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Precision(message)) => (3, message),
    };
    terminal::report(&format!("error: {message}"));
    ExitCode::from(status)
}
