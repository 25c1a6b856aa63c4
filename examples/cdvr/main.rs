//! A command over the library, for trying it on files. Run it with `--help`.

mod arguments;
mod commands;
mod terminal;

use std::process::ExitCode;

use arguments::Arguments;
use cdvr::prelude::*;
use commands::{Failure, run};

type Runner = fn(&Arguments) -> Result<(), Failure>;

/// Each field is compiled in. Add a line for another.
const FIELDS: &[(&str, Runner)] = &[
    ("Q2:150", run::<Qp<P2, U150>>),
    ("Q7:20", run::<Qp<P7, U20>>),
    ("Q7:64", run::<Qp<P7, U64>>),
    ("Q65519:16", run::<Qp<P65519, U16>>),
    ("Q65519:150", run::<Qp<P65519, U150>>),
    ("F2t:64", run::<F2t<U64>>),
    ("F7t:32", run::<Fpt<P7, U32>>),
    ("F9t:16", run::<Fqt<F9, U16>>),
    ("Qt:6", run::<Qt<U6, U2048>>),
];

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.iter().any(|word| word == "--help" || word == "-h") {
        println!("{}\n\nFIELD is one of {}.", arguments::USAGE, field_names());
        return ExitCode::SUCCESS;
    }
    let outcome = Arguments::parse(&words).map_err(Failure::Input).and_then(|arguments| {
        let field = FIELDS.iter().find(|field| field.0 == arguments.field);
        field.ok_or_else(|| Failure::Input(unknown_field(&arguments.field)))?.1(&arguments)
    });
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Precision(message)) => (3, message),
    };
    eprintln!("error: {message}");
    ExitCode::from(status)
}

fn field_names() -> String {
    FIELDS.iter().map(|field| field.0).collect::<Vec<_>>().join(" ")
}

fn unknown_field(name: &str) -> String {
    let (name_shown, alias) = alias(name).map_or(("Q5:30", "Qp<P5, U30>".into()), |alias| (name, alias));
    format!(
        "unknown field `{name}`; the fields are {}\n\
         to get another, add a line to FIELDS in examples/cdvr/main.rs:\n    (\"{name_shown}\", run::<{alias}>),\n\
         a prime other than 2, 3, 5, 7, 11, 13 and 65519 also needs its type: cdvr::prime!(P101 = 101);",
        field_names()
    )
}

/// The type that a name such as `Q5:30` or `F4t:20` stands for.
fn alias(name: &str) -> Option<String> {
    let (field, digits) = name.split_once(':')?;
    let digits = format!("U{}", digits.parse::<u16>().ok()?);
    let size = field.trim_matches(char::is_alphabetic);
    match field.replace(size, "").as_str() {
        "Qt" if size.is_empty() => Some(format!("Qt<{digits}, U2048>")),
        "Q" if !size.is_empty() => Some(format!("Qp<P{size}, {digits}>")),
        "Ft" if size == "2" => Some(format!("F2t<{digits}>")),
        "Ft" if ["4", "8", "9", "16", "25", "27", "49", "256"].contains(&size) => {
            Some(format!("Fqt<F{size}, {digits}>"))
        }
        "Ft" if !size.is_empty() => Some(format!("Fpt<P{size}, {digits}>")),
        _ => None,
    }
}
