//! The commands: each reads its file, does its job, and gives a result and a report.

use std::hint::black_box;
use std::io::{Read, stdin};
use std::path::Path;
use std::time::{Duration, Instant};

use cdvr::runtime::{Field, Matrix, Number, System};
use cdvr::{Basis, Certainty, Count, Error, Options, Order, ParseError, Solution, Solutions};

use super::advice::advice;
use super::arguments::{Arguments, Command, IdealCommand, Listing, MatrixCommand, SystemCommand};
use super::facts;
use super::failure::Failure;
use super::format::{Format, Writer, list};
use super::terminal::{ProgressLine, print, report};

const TIMING_BUDGET: Duration = Duration::from_millis(500);

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = [Some(&arguments.file), arguments.second_file.as_ref()].into_iter().flatten();
    let sources = files.map(|path| Source::open(path)).collect::<Result<Vec<_>, _>>()?;
    let (run, start) = (Run { arguments, sources: &sources, writer: &arguments.writer, trial: None }, Instant::now());
    let (result, summary) = match run.result() {
        Err(Failure::Precision(cause)) => {
            let trial = |field, options: Options<'_>| {
                Run { writer: &Writer { field, ..*run.writer }, trial: Some(options), ..run }.result().map(drop)
            };
            return Err(Failure::Precision(cause + &advice(arguments, start.elapsed(), trial)));
        }
        result => result?,
    };
    let certainty = weakest_certainty(&summary);
    if arguments.writer.format == Format::Json && !result.is_empty() {
        print(&with_facts(&result, &summary, certainty, arguments))?;
    } else if !result.is_empty() {
        print(&arguments.writer.document(&result))?;
    }
    if arguments.writer.has_fractions {
        report("note: a fraction agrees with its number in all known digits, which does not prove them equal");
    }
    if let Some(polynomial) = arguments.writer.field.polynomial("a") {
        report(&format!("a is a root of {polynomial}"));
    }
    report(&summary);
    match certainty {
        Certainty::Modular => {
            report("certainty: modular (the input is exact, and only an unlucky random prime could mislead)")
        }
        Certainty::Assumed => report("certainty: assumed (what vanished to all its known digits was taken for zero)"),
        _ => {}
    }
    Ok(())
}

fn weakest_certainty(summary: &str) -> Certainty {
    // Both labels start with the same word, and scripts that read them rely on it.
    let weak = [Certainty::Modular, Certainty::Assumed];
    weak.into_iter().find(|certainty| summary.contains(&certainty.to_string())).unwrap_or(Certainty::Proved)
}

/// A result in JSON with the facts of its report, if it is an object or is to be put into one.
fn with_facts(result: &str, summary: &str, certainty: Certainty, arguments: &Arguments) -> String {
    let mut lines = format!("{summary}\ncertainty: {certainty}");
    if let Some(polynomial) = arguments.writer.field.polynomial("a") {
        lines += &format!("\na is a root of: {polynomial}");
    }
    let members = facts::members(&lines);
    if result.starts_with('{') {
        facts::extended(result, &members)
    } else if arguments.writer.wraps_json {
        facts::extended(&format!("{{\"result\": {result}}}"), &members)
    } else {
        result.into()
    }
}

/// A file's name and its text.
struct Source(String, String);

impl Source {
    fn open(path: &Path) -> Result<Self, Failure> {
        let (name, mut bytes) = (path.to_string_lossy(), Vec::new());
        let bytes = if name == "-" { stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) };
        let bytes = bytes.map_err(|error| Failure::Input(format!("{name}: {error}")))?;
        Ok(Self(name.into(), cdvr::decode_text(&bytes).into()))
    }
}

#[derive(Clone, Copy)]
struct Run<'a> {
    arguments: &'a Arguments,
    sources: &'a [Source],
    writer: &'a Writer,
    /// The options of a run that only tries a remedy, and reports nothing.
    trial: Option<Options<'a>>,
}

impl Run<'_> {
    fn result(&self) -> Result<(String, String), Failure> {
        match self.arguments.command {
            Command::System(command) => {
                let system = self.read(&self.sources[0], System::read, System::notes)?;
                // A point may stay undecided for lack of work, on any ring.
                let has_climbed = system.is_exact() && !matches!(command, SystemCommand::Point { .. });
                on_system(command, &system, self).map_err(|failure| self.naming_ring(failure, has_climbed))
            }
            Command::Matrix(command) => {
                let matrix = self.read(&self.sources[0], Matrix::read, Matrix::notes)?;
                on_matrix(command, &matrix, self).map_err(|failure| self.naming_ring(failure, matrix.is_exact()))
            }
        }
    }

    /// Exact input lacks precision only once the widest ring has failed.
    fn naming_ring(&self, failure: Failure, has_climbed: bool) -> Failure {
        match (failure, self.writer.field.field.widest_ring(self.arguments.options).filter(|_| has_climbed)) {
            (Failure::Precision(cause), Some(bits)) => {
                Failure::Precision(format!("{cause}, on the widest working ring, of {bits} bits"))
            }
            (failure, _) => failure,
        }
    }

    fn note(&self, note: &str) {
        if self.trial.is_none() {
            report(&format!("note: {note}"));
        }
    }

    fn read<T>(
        &self,
        Source(name, text): &Source,
        parse: fn(Field, &str) -> Result<T, ParseError>,
        notes: fn(&T) -> &[String],
    ) -> Result<T, Failure> {
        let field = &self.writer.field;
        let input = parse(field.field, text).map_err(|error| Failure::in_text(&error, name, text, field.digits))?;
        notes(&input).iter().for_each(|note| self.note(note));
        Ok(input)
    }

    /// Runs `work`, repeatedly if it is to be timed.
    fn compute<T>(&self, work: impl Fn(Options<'_>) -> Result<T, Error>) -> Result<T, Error> {
        if let Some(options) = self.trial {
            return work(options);
        }
        let (line, first_start, mut best) = (ProgressLine::new(), Instant::now(), Duration::MAX);
        loop {
            let start = Instant::now();
            let result = black_box(work(self.arguments.options.with_progress(&|progress| line.show(progress))));
            best = best.min(start.elapsed());
            line.erase();
            if !self.arguments.is_timed || result.is_err() {
                return result;
            }
            if first_start.elapsed() >= TIMING_BUDGET {
                report(&format!("time: {:.9} s", best.as_secs_f64()));
                return result;
            }
        }
    }

    /// Warns where Sage would take a polynomial's inexact zeros for exact ones.
    fn warn_of_blanks(&self, mut coefficients: impl Iterator<Item = Number>) {
        if self.writer.format == Format::Sage
            && coefficients.any(|number| number.valuation().is_none() && !number.is_zero())
        {
            self.note("Sage drops a coefficient that is an inexact zero, such as O(7^20), and with it that error");
        }
    }
}

fn on_system(command: SystemCommand, system: &System, run: &Run<'_>) -> Result<(String, String), Failure> {
    let (writer, names) = (run.writer, system.variables());
    let or_stated = |order: Option<Order<'static>>| match order {
        Some(order) => Ok(order),
        None => system
            .stated_order()
            .map(|order| order.unwrap_or(Order::Grevlex))
            .map_err(|name| Failure::Input(format!("the file's monomial order `{name}` is not supported"))),
    };
    let of_basis = |basis: Basis<Number>| {
        run.warn_of_blanks(basis.polynomials().iter().flat_map(|polynomial| polynomial.terms().map(|term| term.1)));
        (writer.basis(&basis), basis.report().to_string())
    };
    command.check_weights(names)?;
    Ok(match command {
        SystemCommand::Roots if names.len() > 1 => {
            return Err(Failure::Input(format!("`roots` takes one variable, not {}; use `solve`", names.join(", "))));
        }
        SystemCommand::Solve { .. } | SystemCommand::Roots => {
            let solutions = run.compute(|options| system.solve(options))?;
            let mut report = summary(&solutions);
            if let SystemCommand::Solve { lists_classes: true } = command {
                for class in run.compute(|options| system.conjugate_classes(options))?.0 {
                    let (multiplicity, e, f) =
                        (class.multiplicity(), class.ramification_index(), class.residue_degree());
                    report +=
                        &format!("\n{} conjugates: multiplicity {multiplicity}, e = {e}, f = {f}", class.degree());
                }
            }
            (writer.solutions(&solutions, names, matches!(command, SystemCommand::Roots)), report)
        }
        SystemCommand::Everywhere => {
            let all = run.compute(|options| system.solve_everywhere(options))?;
            let mut report = format!(
                "staircase: {}\nδ: {}\nconjugate classes: {}",
                all.certainty(),
                all.degree(),
                all.points().len()
            );
            for (number, point) in (1..).zip(all.points()) {
                // Over Q_p the point's own polynomials name its field. Over an extension they are a taller tower.
                if (writer.field.is_ramified() || !writer.field.field.polynomial().is_empty())
                    && let Ok(field) = writer.field.field.extended_by(point)
                    && let Some(name) = field.name()
                {
                    report += &format!("\nfield of class {number}: {name}");
                }
                let e = point.class().ramification_index();
                for (variable, name) in names.iter().enumerate() {
                    if let Some(exponents @ [_, ..]) = point.characteristic_exponents(variable).as_deref() {
                        let fractions: Vec<String> =
                            exponents.iter().map(|exponent| format!("{exponent}/{e}")).collect();
                        report += &format!(
                            "\ncharacteristic exponents of {name} in class {number}: {}",
                            fractions.join(", ")
                        );
                    }
                }
            }
            (writer.everywhere(&all, names)?, report)
        }
        SystemCommand::Factor => {
            let found = run.compute(|options| system.factor(options)).map_err(|error| match error {
                Error::ShapeMismatch => Failure::Input("`factor` takes one polynomial in one variable".into()),
                error => error.into(),
            })?;
            run.warn_of_blanks(found.factors().iter().flat_map(|factor| factor.coefficients().iter().cloned()));
            if system.has_division() {
                run.note("only the numerator is factored");
            }
            let mut report =
                format!("factors: {}\nmultiplicities: {}", found.factors().len(), found.multiplicity_certainty());
            if found.exclusion_certainty() < Certainty::Proved {
                report += &format!("\nfactors that an inequation excludes: {}", found.exclusion_certainty());
            }
            (writer.factors(&found, names), report)
        }
        SystemCommand::Search => {
            let found = run.compute(|options| system.search(options))?;
            if found.is_cut_short() {
                run.note("the search reached its limit on work, as on a curve of solutions; `--insist` raises it");
            }
            let mut report =
                format!("certified solutions: {}\nopen boxes: {}", found.points().len(), found.open_boxes().len());
            if found.certainty() < Certainty::Proved {
                report += &format!("\nno solution is missing: {}", found.certainty());
            }
            (writer.search(&found, names), report)
        }
        SystemCommand::Congruences(listing) => congruences(listing, system, run)?,
        SystemCommand::Point { is_projective } => {
            let find = if is_projective { System::projective_point } else { System::point };
            match run.compute(|options| find(system, options))? {
                Some(point) if point.is_certified() => (writer.numbers(point.coordinates()), "soluble: yes".into()),
                Some(point) => {
                    (writer.numbers(point.coordinates()), format!("soluble: yes\ncodimension: {}", Certainty::Modular))
                }
                None => (writer.nothing(), "soluble: no".into()),
            }
        }
        SystemCommand::Lift { start } => {
            // Digits past the N-th can tell which of two close solutions is meant.
            let longest = writer.field.longest();
            let read = |text: &str| {
                longest.parse(text).map_err(|error| Failure::Input(format!("`--start`: `{text}`: {error}")))
            };
            let start = start.split(',').map(read).collect::<Result<Vec<_>, _>>()?;
            if start.len() != names.len() {
                return Err(Failure::Input(format!("`--start` needs a number for each of {}", names.join(", "))));
            }
            let point = run.compute(|options| system.refine(&start, options))?;
            if !point.is_certified() {
                run.note("the further equations vanish to all known digits, which does not prove that they hold");
            }
            (writer.numbers(point.coordinates()), format!("certified solutions: {}", u8::from(point.is_certified())))
        }
        SystemCommand::Initial(weights) => {
            let ideal = run.compute(|options| system.initial_ideal(weights, options))?;
            let verdict = if ideal.is_on_tropical_variety() { "yes" } else { "no" };
            (
                writer.initial_ideal(&ideal, names),
                format!("staircase: {}\non the tropical variety: {verdict}", ideal.certainty()),
            )
        }
        SystemCommand::Basis { order } => {
            let order = or_stated(order)?;
            of_basis(run.compute(|options| system.basis(order, options))?)
        }
        SystemCommand::Fglm { from, to } => {
            let from = or_stated(from)?;
            of_basis(run.compute(|options| system.change_ordering(from, to, options))?)
        }
        SystemCommand::Ideal(IdealCommand::Eliminate { variables }) => {
            let eliminated: Vec<&str> = variables.split(',').map(str::trim).collect();
            if let Some(unknown) = eliminated.iter().find(|&&name| !names.iter().any(|known| known == name)) {
                return Err(Failure::Input(format!("`{unknown}` is none of the variables {}", names.join(", "))));
            }
            of_basis(run.compute(|options| system.eliminate(&eliminated, options))?)
        }
        SystemCommand::Ideal(IdealCommand::Reduce { is_integral }) => reduce(is_integral, system, run)?,
        SystemCommand::Ideal(IdealCommand::Tate { weights, is_integral }) => tate(weights, is_integral, system, run)?,
        SystemCommand::Valuations => {
            let valuations = run.compute(|options| system.valuations(options))?;
            let degree: usize = valuations.vectors().map(|vector| vector.1).sum();
            (writer.valuations(&valuations), format!("staircase: {}\nδ: {degree}", valuations.certainty()))
        }
        SystemCommand::Parametrization => {
            let all = run.compute(|options| system.parametrization(options))?;
            run.warn_of_blanks(
                all.numerators().iter().flatten().chain(all.polynomial()).chain(all.denominator()).cloned(),
            );
            (
                writer.parametrization(&all, names),
                format!("staircase: {}\ndistinct solutions: {}", all.certainty(), all.polynomial().len() - 1),
            )
        }
    })
}

fn reduce(is_integral: bool, system: &System, run: &Run<'_>) -> Result<(String, String), Failure> {
    let Source(name, text) = &run.sources[1];
    let in_text = |error| Failure::in_text(&error, name, text, run.writer.field.digits);
    let asked = system.parse_polynomials(text).map_err(in_text)?;
    let reduce = if is_integral { System::reduce_integral } else { System::reduce };
    let forms = run.compute(|options| reduce(system, &asked, options))?;

    let members = (1..).zip(&forms).filter(|(_, form)| form.is_member());
    let members: Vec<String> = members.map(|(number, _): (usize, _)| number.to_string()).collect();
    let members = if members.is_empty() { "none".into() } else { members.join(", ") };
    let certainty = forms.iter().map(|form| form.certainty()).min().unwrap_or(Certainty::Proved);
    let polynomials: Vec<_> = forms.iter().map(|form| form.polynomial().clone()).collect();
    Ok((
        run.writer.normal_forms(&polynomials, system.variables()),
        format!("normal forms: {certainty}\nmembers: {members}"),
    ))
}

fn tate(weights: &[i32], is_integral: bool, system: &System, run: &Run<'_>) -> Result<(String, String), Failure> {
    let find = if is_integral { System::integral_tate_basis } else { System::tate_basis };
    let basis = run.compute(|options| find(system, weights, options))?;
    let mut lines = vec![format!("staircase: {}", basis.certainty())];
    if is_integral {
        lines.push(format!(
            "flat modulo {}: {}",
            run.writer.field.modulus(),
            if basis.is_flat() { "yes" } else { "no" }
        ));
    }
    if basis.is_flat() {
        let series = basis.hilbert_series()?;
        lines.extend(series.dimension().map(|dimension| format!("dimension: {dimension}")));
        lines.push(match series.dimension() {
            None | Some(0) if !is_integral => format!("solutions in the polydisc: {}", series.degree()),
            _ => format!("degree: {}", series.degree()),
        });
    }
    lines.push(format!("digits: {}", basis.digits()));
    Ok((run.writer.series(basis.as_system()), lines.join("\n")))
}

fn congruences(listing: Listing, system: &System, run: &Run<'_>) -> Result<(String, String), Failure> {
    const LONG_LISTING_DIGITS: f64 = 6.0;
    let (writer, boxes) = (run.writer, system.congruences(run.arguments.options)?);
    let line = |total: &Count| format!("solutions modulo {}: {total}", writer.field.modulus());
    let generators =
        (listing == Listing::Generators).then(|| run.compute(|options| boxes.generators(options))).transpose()?;
    let total = run.compute(|options| boxes.total(options));
    if let Some(generators) = generators {
        return Ok((
            generators.map_or_else(|| writer.nothing(), |(one, others)| writer.generators(&one, &others)),
            line(&total?),
        ));
    } else if listing == Listing::Count || run.trial.is_some() {
        return Ok(total.map(|total| (total.to_string(), line(&total)))?);
    }
    let mut boxes = boxes.peekable();
    if let (Ok(total), Some(Ok(first))) = (&total, boxes.peek()) {
        let free_digits =
            first.iter().map(|ball| f64::from(writer.field.digits) - f64::from(ball.absolute_precision().unwrap_or(0)));
        let decimal = total.to_string();
        let total_digits = format!("0.{decimal}").parse::<f64>().map_or(0.0, f64::log10) + decimal.len() as f64;
        let digits = total_digits - free_digits.sum::<f64>() * writer.field.residue_digits();
        if digits > LONG_LISTING_DIGITS {
            run.note(&format!("if the boxes are like the first, there are over a million, about 10^{digits:.0}; `--count` and `--generators` are brief"));
        }
    }
    if writer.wraps_json {
        let boxes = boxes.map(|balls| Ok(writer.numbers(&balls?))).collect::<Result<Vec<_>, Error>>()?;
        return Ok((list(boxes), total.as_ref().map(line).unwrap_or_default()));
    }
    writer.stream(boxes.map(|balls| Ok(writer.numbers(&balls?))))?;
    Ok((String::new(), total.as_ref().map(line).unwrap_or_default()))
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

fn on_matrix(command: MatrixCommand, matrix: &Matrix, run: &Run<'_>) -> Result<(String, String), Failure> {
    let writer = run.writer;
    let report = |certainty: Certainty| format!("rank and exact zeros: {certainty}");
    let of_matrix = |(result, certainty)| (writer.matrix(&result), report(certainty));
    Ok(match command {
        MatrixCommand::Determinant => {
            let (determinant, certainty) = run.compute(|options| matrix.determinant_with(options))?;
            (writer.number(&determinant), report(certainty))
        }
        MatrixCommand::Characteristic => {
            let (coefficients, certainty) = run.compute(|options| matrix.characteristic_polynomial_with(options))?;
            run.warn_of_blanks(coefficients.iter().cloned());
            (writer.declared(&["x".into()], writer.univariate(&coefficients, "x")), report(certainty))
        }
        MatrixCommand::Inverse => of_matrix(run.compute(|options| matrix.inverse_with(options))?),
        MatrixCommand::Kernel => of_matrix(run.compute(|options| matrix.kernel_with(options))?),
        MatrixCommand::Transform(which) => of_matrix(run.compute(|options| matrix.transform_with(which, options))?),
        MatrixCommand::Hermite => of_matrix(run.compute(|options| matrix.hermite(options))?),
        MatrixCommand::Howell => of_matrix((run.compute(|options| matrix.howell(options))?, Certainty::Proved)),
        MatrixCommand::Solve => {
            let source = run.sources.get(1).ok_or(Failure::Input("`--print solve` needs `--rhs FILE`".into()))?;
            let sides = run.read(source, Matrix::read, Matrix::notes)?;
            of_matrix(run.compute(|options| matrix.solve_with(&sides, options))?)
        }
        MatrixCommand::Smith => {
            let (invariants, (rows, columns)) =
                (run.compute(|options| matrix.invariants_with(options))?, matrix.shape());
            let mut valuations: Vec<String> = invariants.valuations.iter().map(i32::to_string).collect();
            match writer.format {
                Format::Text => valuations.resize(rows.min(columns), format!(">={}", invariants.precision)),
                Format::Json => valuations.resize(rows.min(columns), format!("\">={}\"", invariants.precision)),
                // These have no way to write a bound, and list only the valuations that are known.
                Format::Sage | Format::Pari => {}
            }
            (list(valuations), format!("rank: {}, {}", invariants.valuations.len(), invariants.certainty))
        }
    })
}
