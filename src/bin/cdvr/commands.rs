//! The commands: each reads its file, does its job, and gives a result and a report.

use std::hint::black_box;
use std::io::{Read, stdin};
use std::path::Path;
use std::time::{Duration, Instant};

use cdvr::runtime::{Field, Matrix, Number, System};
use cdvr::{Basis, Certainty, Error, Options, Order, ParseError, Solution, Solutions};

use super::arguments::{Arguments, Command, MatrixCommand, SystemCommand};
use super::failure::Failure;
use super::format::{Format, list};
use super::terminal::{ProgressLine, print, report};

const TIMING_BUDGET: Duration = Duration::from_millis(500);

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (result, summary) = match arguments.command {
        Command::System(command) => {
            on_system(command, &read(&arguments.file, System::read, System::notes, arguments)?, arguments)
        }
        Command::Matrix(command) => {
            on_matrix(command, &read(&arguments.file, Matrix::read, Matrix::notes, arguments)?, arguments)
        }
    }?;
    if !result.is_empty() {
        print(&arguments.writer.document(&result))?;
    }
    if arguments.writer.has_fractions {
        report("note: a fraction agrees with its number in all known digits, which does not prove them equal");
    }
    report(&summary);
    Ok(())
}

fn read<T>(
    path: &Path,
    parse: fn(Field, &str) -> Result<T, ParseError>,
    notes: fn(&T) -> &[String],
    arguments: &Arguments,
) -> Result<T, Failure> {
    let (file, field, mut bytes) = (path.to_string_lossy(), arguments.writer.field, Vec::new());
    let bytes = if file == "-" { stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) };
    let bytes = bytes.map_err(|error| Failure::Input(format!("{file}: {error}")))?;
    let text = cdvr::decode_text(&bytes);
    let input = parse(field.field, &text).map_err(|error| Failure::in_text(&error, &file, &text, field.digits))?;
    notes(&input).iter().for_each(|note| report(&format!("note: {note}")));
    Ok(input)
}

/// Runs `work`, repeatedly if it is to be timed.
fn compute<T>(arguments: &Arguments, work: impl Fn(Options<'_>) -> Result<T, Error>) -> Result<T, Error> {
    let (line, first_start, mut best) = (ProgressLine::new(), Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let result = black_box(work(arguments.options.with_progress(&|progress| line.show(progress))));
        best = best.min(start.elapsed());
        line.erase();
        if !arguments.is_timed || result.is_err() {
            return result;
        }
        if first_start.elapsed() >= TIMING_BUDGET {
            report(&format!("time: {:.9} s", best.as_secs_f64()));
            return result;
        }
    }
}

fn on_system(command: SystemCommand, system: &System, arguments: &Arguments) -> Result<(String, String), Failure> {
    let (writer, names) = (&arguments.writer, system.variables());
    let or_stated = |order: Option<Order<'static>>| match order {
        Some(order) => Ok(order),
        None => system
            .stated_order()
            .map(|order| order.unwrap_or(Order::Grevlex))
            .map_err(|name| Failure::Input(format!("the file's monomial order `{name}` is not supported"))),
    };
    let of_basis = |basis: Basis<Number>| (writer.basis(&basis), basis.report().to_string());
    Ok(match command {
        SystemCommand::Roots if names.len() > 1 => {
            return Err(Failure::Input(format!("`roots` takes one variable, not {}; use `solve`", names.join(", "))));
        }
        SystemCommand::Solve | SystemCommand::Roots => {
            let solutions = compute(arguments, |options| system.solve(options))?;
            (writer.solutions(&solutions, names, matches!(command, SystemCommand::Roots)), summary(&solutions))
        }
        SystemCommand::Search => {
            let found = compute(arguments, |options| system.search(options))?;
            if found.is_cut_short() {
                report("note: the search reached its limit on work, as on a curve of solutions; `--insist` raises it");
            }
            let counts = (found.points().len(), found.open_boxes().len());
            (writer.search(&found, names), format!("certified solutions: {}\nopen boxes: {}", counts.0, counts.1))
        }
        SystemCommand::Congruences { is_counting } => {
            let mut boxes = system.congruences(arguments.options)?;
            let is_whole = is_counting || writer.stream(boxes.by_ref().map(|balls| Ok(writer.numbers(&balls?))))?;
            let total = is_whole.then(|| compute(arguments, |options| boxes.total(options))).transpose()?;
            let line = total.map(|total| format!("solutions modulo {}: {total}", writer.field.modulus()));
            (String::new(), line.unwrap_or_default())
        }
        SystemCommand::Basis { order } => {
            let order = or_stated(order)?;
            of_basis(compute(arguments, |options| system.basis(order, options))?)
        }
        SystemCommand::Fglm { from, to } => {
            let from = or_stated(from)?;
            of_basis(compute(arguments, |options| system.change_ordering(from, to, options))?)
        }
        SystemCommand::Valuations => {
            let valuations = compute(arguments, |options| system.valuations(options))?;
            let degree: usize = valuations.vectors().map(|vector| vector.1).sum();
            (writer.valuations(&valuations), format!("staircase: {}\nδ: {degree}", valuations.certainty()))
        }
        SystemCommand::Parametrization => {
            let all = compute(arguments, |options| system.parametrization(options))?;
            (
                writer.parametrization(&all, names),
                format!("staircase: {}\ndistinct solutions: {}", all.certainty(), all.polynomial().len() - 1),
            )
        }
    })
}

fn summary(solutions: &Solutions<Number>) -> String {
    let count =
        |is_counted: fn(&Solution<Number>) -> bool| solutions.points().iter().filter(|point| is_counted(point)).count();
    let bound = if solutions.is_outside_exact() { "" } else { "at least " };
    let mut lines = vec![
        format!("staircase: {}", solutions.certainty()),
        format!("δ: {}", solutions.degree()),
        format!(
            "simple solutions: {} ({} certified)",
            count(|point| point.count() == 1),
            count(Solution::is_certified)
        ),
        format!("clusters: {}", count(|point| point.count() > 1)),
        format!("outside the field: {bound}{}", solutions.outside()),
        format!("digits lost: {}", solutions.digits_lost()),
    ];
    lines.extend(solutions.working_bits().map(|bits| format!("working precision: {bits} bits")));
    lines.join("\n")
}

fn on_matrix(command: MatrixCommand, matrix: &Matrix, arguments: &Arguments) -> Result<(String, String), Failure> {
    let writer = &arguments.writer;
    let report = |certainty: Certainty| format!("rank and exact zeros: {certainty}");
    let of_matrix = |(result, certainty)| (writer.matrix(&result), report(certainty));
    Ok(match command {
        MatrixCommand::Determinant => {
            let (determinant, certainty) = compute(arguments, |_| matrix.determinant())?;
            (writer.number(&determinant), report(certainty))
        }
        MatrixCommand::Characteristic => {
            let (coefficients, certainty) = compute(arguments, |_| matrix.characteristic_polynomial())?;
            (writer.declared(&["x".into()], writer.univariate(&coefficients, "x")), report(certainty))
        }
        MatrixCommand::Inverse => of_matrix(compute(arguments, |_| matrix.inverse())?),
        MatrixCommand::Kernel => of_matrix(compute(arguments, |_| matrix.kernel())?),
        MatrixCommand::Transform(which) => of_matrix(compute(arguments, |_| matrix.transform(which))?),
        MatrixCommand::Solve => {
            let file =
                arguments.right_sides.as_ref().ok_or(Failure::Input("`--print solve` needs `--rhs FILE`".into()))?;
            let sides = read(file, Matrix::read, Matrix::notes, arguments)?;
            of_matrix(compute(arguments, |_| matrix.solve(&sides))?)
        }
        MatrixCommand::Smith => {
            let (invariants, (rows, columns)) = (compute(arguments, |_| matrix.invariants())?, matrix.shape());
            let mut valuations: Vec<String> = invariants.valuations.iter().map(i32::to_string).collect();
            // The other formats have no way to write a bound, and list only the valuations that are known.
            if writer.format == Format::Text {
                valuations.resize(rows.min(columns), format!(">={}", invariants.precision));
            }
            (list(valuations), format!("rank: {}, {}", invariants.valuations.len(), invariants.certainty))
        }
    })
}
