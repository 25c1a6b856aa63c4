//! The `cdvr` command, under the name of an example.

#[path = "../src/bin/cdvr/main.rs"]
mod command;

fn main() -> std::process::ExitCode {
    command::main()
}
