//! The command line.

use cdvr::{Method, Order};

pub const USAGE: &str = "\
usage: cdvr solve  FIELD FILE                                                the solutions in K^n
       cdvr basis  FIELD FILE [--order ORDER] [--method METHOD]              default: grevlex
       cdvr fglm   FIELD FILE [--from ORDER] [--to ORDER] [--method METHOD]  default: grevlex to lex
       cdvr matrix FIELD FILE --print smith|det|inverse

FILE may be `-`, the standard input. ORDER is lex, grlex or grevlex. METHOD is auto, general, krylov
or hessenberg. `--time` reports the best of repeated runs, without reading and printing.
The exit status is 1 for bad input, and 3 for too little precision.";

#[derive(Clone, Copy)]
pub enum Command {
    Solve,
    Basis { order: Order<'static>, method: Method },
    Fglm { from: Order<'static>, to: Order<'static>, method: Method },
    Smith,
    Determinant,
    Inverse,
}

pub struct Arguments {
    pub command: Command,
    pub field: String,
    pub file: String,
    pub is_timed: bool,
}

/// The flags that no command has claimed yet, with their values.
struct Flags<'a>(Vec<(&'a str, &'a str)>);

impl Flags<'_> {
    fn choice<T: Copy>(&mut self, flag: &str, choices: &[(&str, T)], default: Option<T>) -> Result<T, String> {
        let given = self.0.extract_if(.., |given| given.0 == flag).last();
        let chosen =
            given.map_or(default, |given| choices.iter().find(|choice| choice.0 == given.1).map(|choice| choice.1));
        chosen.ok_or_else(|| {
            format!("`{flag}` takes one of {}", choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", "))
        })
    }

    fn order(&mut self, flag: &str, default: Order<'static>) -> Result<Order<'static>, String> {
        self.choice(flag, &[("lex", Order::Lex), ("grlex", Order::Grlex), ("grevlex", Order::Grevlex)], Some(default))
    }

    fn method(&mut self) -> Result<Method, String> {
        let methods = [
            ("auto", Method::Auto),
            ("general", Method::General),
            ("krylov", Method::Krylov),
            ("hessenberg", Method::Hessenberg),
        ];
        self.choice("--method", &methods, Some(Method::Auto))
    }
}

impl Arguments {
    pub fn parse(words: &[String]) -> Result<Self, String> {
        let (mut flags, mut operands) = (Flags(Vec::new()), Vec::new());
        let mut rest = words.iter().map(String::as_str).filter(|&word| word != "--time");
        while let Some(word) = rest.next() {
            if word.starts_with("--") {
                flags.0.push(word.split_once('=').unwrap_or_else(|| (word, rest.next().unwrap_or(""))));
            } else {
                operands.push(word);
            }
        }
        let [name, field, file] = operands[..] else {
            return Err(format!("expected a command, a field and a file\n{USAGE}"));
        };
        let command = match name {
            "solve" => Command::Solve,
            "basis" => Command::Basis { order: flags.order("--order", Order::Grevlex)?, method: flags.method()? },
            "fglm" => Command::Fglm {
                from: flags.order("--from", Order::Grevlex)?,
                to: flags.order("--to", Order::Lex)?,
                method: flags.method()?,
            },
            "matrix" => flags.choice(
                "--print",
                &[("smith", Command::Smith), ("det", Command::Determinant), ("inverse", Command::Inverse)],
                None,
            )?,
            _ => return Err(format!("unknown command `{name}`\n{USAGE}")),
        };
        match flags.0.first() {
            Some((flag, _)) => Err(format!("`{name}` has no flag `{flag}`\n{USAGE}")),
            None => Ok(Self {
                command,
                field: field.into(),
                file: file.into(),
                is_timed: words.iter().any(|word| word == "--time"),
            }),
        }
    }
}
