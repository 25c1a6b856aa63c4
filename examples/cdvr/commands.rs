//! The commands, written once for every field.

use std::fmt::Display;
use std::hint::black_box;
use std::io::{BufWriter, ErrorKind, Read, Write, stdin, stdout};
use std::str::FromStr;
use std::time::{Duration, Instant};

use cdvr::prelude::*;
use cdvr::{Error, ParseError, Solutions};

use crate::arguments::{Arguments, Command};
use crate::terminal::ProgressLine;

const TIMING_BUDGET: Duration = Duration::from_millis(500);

pub enum Failure {
    Input(String),
    Precision(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error.is_precision() { Self::Precision(error.to_string()) } else { Self::Input(error.to_string()) }
    }
}

pub fn run<K: CdvrElement>(arguments: &Arguments) -> Result<(), Failure> {
    let print_basis = |basis: Basis<K>| print(&basis).map(|()| eprintln!("{}", basis.report()));
    match arguments.command {
        Command::Solve => print_solutions(&compute(arguments, System::<K>::solve_with)?),
        Command::Basis { order, method } => print_basis(compute(arguments, |system: &System<K>, options| {
            system.basis_with(order, options.with_method(method))
        })?),
        Command::Fglm { from, to, method } => print_basis(compute(arguments, |system: &System<K>, options| {
            system.change_ordering_with(from, to, options.with_method(method))
        })?),
        Command::Determinant => print(&compute(arguments, |matrix: &Matrix<K>, _| matrix.determinant())?),
        Command::Inverse => print(&compute(arguments, |matrix: &Matrix<K>, _| matrix.inverse())?),
        Command::Smith => {
            let (smith, size) =
                compute(arguments, |matrix: &Matrix<K>, _| Ok((matrix.smith()?, matrix.rows().min(matrix.columns()))))?;
            let mut valuations: Vec<String> = smith.valuations().map(|valuation| valuation.to_string()).collect();
            valuations.resize(size, format!(">={}", smith.precision()));
            print(&format!("[{}]", valuations.join(", ")))
                .map(|()| eprintln!("rank: {}, {}", smith.rank(), smith.certainty()))
        }
    }
}

/// Reads the file and runs `work` on it, repeatedly if it is to be timed.
fn compute<I: FromStr<Err = ParseError>, O>(
    arguments: &Arguments,
    work: impl Fn(&I, Options<'_>) -> Result<O, Error>,
) -> Result<O, Failure> {
    let in_file = |error: &dyn Display| Failure::Input(format!("{}: {error}", arguments.file));
    let bytes = read(&arguments.file).map_err(|error| in_file(&error))?;
    let input: I = cdvr::decode_text(&bytes).parse().map_err(|error| in_file(&error))?;
    let (line, first_start, mut best) = (ProgressLine::new(), Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let result = black_box(work(black_box(&input), Options::new().with_progress(&|progress| line.show(progress))));
        best = best.min(start.elapsed());
        line.erase();
        if !arguments.is_timed || result.is_err() {
            return Ok(result?);
        }
        if first_start.elapsed() >= TIMING_BUDGET {
            eprintln!("time: {:.9} s", best.as_secs_f64());
            return Ok(result?);
        }
    }
}

fn read(file: &str) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if file == "-" { stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(file) }
}

fn print(value: &dyn Display) -> Result<(), Failure> {
    let mut output = BufWriter::new(stdout().lock());
    match writeln!(output, "{value:#}").and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Input(format!("cannot write: {error}"))),
        _ => Ok(()),
    }
}

fn print_solutions<K: CdvrElement>(solutions: &Solutions<K>) -> Result<(), Failure> {
    for point in solutions.points() {
        if point.count() > 1 {
            print(&format!("# a multiple solution or a cluster, of {}:", point.count()))?;
        }
        print(point)?;
    }
    let count = |is_counted: fn(&&cdvr::Solution<K>) -> bool| solutions.points().iter().filter(is_counted).count();
    eprintln!("staircase: {}\nδ: {}", solutions.certainty(), solutions.degree());
    eprintln!(
        "simple solutions: {} ({} certified)",
        count(|point| point.count() == 1),
        count(|point| point.is_certified())
    );
    eprintln!("clusters: {}\noutside the field: {}", count(|point| point.count() > 1), solutions.outside());
    eprintln!("digits lost: {}", solutions.digits_lost());
    Ok(())
}
