//! The command line.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use cdvr::linalg::Transform;
use cdvr::{Method, Options, Order, Tropical};
use lexopt::prelude::*;

use super::failure::Failure;
use super::format::{Format, Writer};
use super::weights::{check_count, tropical};
use super::{field, help};

/// The flags that take a value.
const VALUED_FLAGS: [&str; 15] = [
    "order",
    "from",
    "to",
    "method",
    "print",
    "rhs",
    "format",
    "memory",
    "widest",
    "valuation",
    "start",
    "weights",
    "variables",
    "polynomials",
    "seed",
];
const SWITCHES: [&str; 10] =
    ["help", "time", "fractions", "insist", "count", "generators", "classes", "projective", "integral", "everywhere"];

/// What is printed of the solutions of congruences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Boxes,
    Count,
    Generators,
}

#[derive(Clone, Copy)]
pub enum SystemCommand {
    Solve { lists_classes: bool },
    Everywhere,
    Factor,
    Search,
    Congruences(Listing),
    Point { is_projective: bool },
    Lift { start: &'static str },
    Initial(Tropical<'static>),
    Roots,
    Basis { order: Option<Order<'static>> },
    Fglm { from: Option<Order<'static>>, to: Order<'static> },
    Valuations,
    Parametrization,
    Ideal(IdealCommand),
}

#[derive(Clone, Copy)]
pub enum IdealCommand {
    Eliminate { variables: &'static str },
    Reduce { is_integral: bool },
    Tate { weights: &'static [i32], is_integral: bool },
}

impl SystemCommand {
    /// Fails unless each list of weights has one for each variable.
    pub fn check_weights(self, variables: &[String]) -> Result<(), Failure> {
        let orders = match self {
            Self::Initial(weights) => [Some(Order::Tropical(weights)), None],
            Self::Ideal(IdealCommand::Tate { weights: weights @ [_, ..], .. }) => {
                return check_count(weights.len(), variables);
            }
            Self::Basis { order } => [order, None],
            Self::Fglm { from, to } => [from, Some(to)],
            _ => [None, None],
        };
        for order in orders {
            if let Some(Order::Tropical(order)) = order {
                check_count(order.weights().len(), variables)?;
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum MatrixCommand {
    Smith,
    Determinant,
    Inverse,
    Kernel,
    Characteristic,
    Transform(Transform),
    Hermite,
    Howell,
    Solve,
}

#[derive(Clone, Copy)]
pub enum Command {
    System(SystemCommand),
    Matrix(MatrixCommand),
}

pub struct Arguments {
    pub command: Command,
    pub writer: Writer,
    pub file: PathBuf,
    /// The right sides of a linear system, or the polynomials to reduce.
    pub second_file: Option<PathBuf>,
    pub options: Options<'static>,
    pub is_timed: bool,
    pub limits_width: bool,
}

pub enum Request {
    Text(String),
    Run(Box<Arguments>),
}

/// The flags that no command has claimed yet, with their values.
struct Flags(Vec<(String, String)>);

impl Flags {
    fn take(&mut self, flag: &str) -> Option<String> {
        self.0.extract_if(.., |given| given.0 == flag).last().map(|given| given.1)
    }

    fn choice<T: Copy>(&mut self, flag: &str, choices: &[(&str, T)]) -> Result<Option<T>, Failure> {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        let unknown = || Failure::Input(format!("`--{flag}` takes one of {}", names.join(", ")));
        let find =
            |given: String| choices.iter().find(|choice| choice.0 == given).map(|choice| choice.1).ok_or_else(unknown);
        self.take(flag).map(find).transpose()
    }

    fn number<T: std::str::FromStr>(&mut self, flag: &str) -> Result<Option<T>, Failure> {
        let parse =
            |given: String| given.parse().map_err(|_| Failure::Input(format!("`--{flag}` takes a whole number")));
        self.take(flag).map(parse).transpose()
    }

    fn order(&mut self, flag: &str) -> Result<Option<Order<'static>>, Failure> {
        let order = |given: String| match given.strip_prefix("tropical:") {
            Some(weights) => tropical(weights).map(Order::Tropical),
            None => given
                .parse()
                .map_err(|_| Failure::Input(format!("`--{flag}` takes one of lex, grlex, grevlex, tropical:WEIGHTS"))),
        };
        self.take(flag).map(order).transpose()
    }

    fn integer_weights(&mut self) -> Result<&'static [i32], Failure> {
        let Some(given) = self.take("weights") else { return Ok(&[]) };
        match given.split(',').map(|weight| weight.trim().parse()).collect::<Result<Vec<i32>, _>>() {
            Ok(weights) => Ok(weights.leak()),
            Err(_) => Err(Failure::Input("the weights of a Tate algebra are integers, such as 1,0,-2".into())),
        }
    }

    fn required(&mut self, command: &str, flag: &str) -> Result<String, Failure> {
        self.take(flag)
            .ok_or_else(|| Failure::Input(format!("`{command}` needs `--{flag}`; see `cdvr {command} --help`")))
    }

    fn command(&mut self, name: &str) -> Result<Command, Failure> {
        use MatrixCommand as M;
        let results = [
            ("smith", M::Smith),
            ("det", M::Determinant),
            ("inverse", M::Inverse),
            ("kernel", M::Kernel),
            ("charpoly", M::Characteristic),
            ("left", M::Transform(Transform::Left)),
            ("right", M::Transform(Transform::Right)),
            ("solve", M::Solve),
            ("hermite", M::Hermite),
            ("howell", M::Howell),
        ];
        Ok(Command::System(match name {
            "solve" if self.take("everywhere").is_some() => SystemCommand::Everywhere,
            "solve" => SystemCommand::Solve { lists_classes: self.take("classes").is_some() },
            "factor" => SystemCommand::Factor,
            "search" => SystemCommand::Search,
            "congruences" => SystemCommand::Congruences(match (self.take("count"), self.take("generators")) {
                (None, None) => Listing::Boxes,
                (Some(_), None) => Listing::Count,
                (None, Some(_)) => Listing::Generators,
                _ => return Err(Failure::Input("`--count` and `--generators` exclude each other".into())),
            }),
            "point" => SystemCommand::Point { is_projective: self.take("projective").is_some() },
            "lift" => SystemCommand::Lift { start: self.required(name, "start")?.leak() },
            "initial" => SystemCommand::Initial(tropical(&self.required(name, "weights")?)?),
            "roots" => SystemCommand::Roots,
            "basis" => SystemCommand::Basis { order: self.order("order")? },
            "fglm" => SystemCommand::Fglm { from: self.order("from")?, to: self.order("to")?.unwrap_or(Order::Lex) },
            "eliminate" => {
                SystemCommand::Ideal(IdealCommand::Eliminate { variables: self.required(name, "variables")?.leak() })
            }
            "reduce" => SystemCommand::Ideal(IdealCommand::Reduce { is_integral: self.take("integral").is_some() }),
            "tate" => SystemCommand::Ideal(IdealCommand::Tate {
                weights: self.integer_weights()?,
                is_integral: self.take("integral").is_some(),
            }),
            "valuations" => SystemCommand::Valuations,
            "rur" => SystemCommand::Parametrization,
            "matrix" => {
                let missing = || Failure::Input("`matrix` needs `--print`; see `cdvr matrix --help`".into());
                return self.choice("print", &results)?.map(Command::Matrix).ok_or_else(missing);
            }
            _ => return Err(Failure::Input(format!("unknown command `{name}`\n{}", help::text(None)))),
        }))
    }

    fn options(&mut self, command: Command) -> Result<Options<'static>, Failure> {
        let mut options = Options::new().with_widest_ring(self.number("widest")?.unwrap_or(u32::MAX));
        let Command::System(command) = command else { return Ok(options) };
        if let Some(mebibytes) = self.number("memory")? {
            options = options.with_memory(mebibytes);
        }
        if let SystemCommand::Basis { .. } | SystemCommand::Fglm { .. } = command {
            let methods = [
                ("auto", Method::Auto),
                ("general", Method::General),
                ("krylov", Method::Krylov),
                ("hessenberg", Method::Hessenberg),
                ("structured", Method::Structured),
                ("sharpest", Method::Sharpest),
            ];
            options = options.with_method(self.choice("method", &methods)?.unwrap_or(Method::Auto));
        }
        if matches!(command, SystemCommand::Point { .. })
            && let Some(seed) = self.number("seed")?
        {
            options = options.with_seed(seed);
        }
        if matches!(command, SystemCommand::Search)
            && let Some(least) = self.take("valuation")
        {
            let invalid = |_| Failure::Input("`--valuation` takes an integer, or `any`".into());
            options = if least == "any" {
                options.with_any_valuation()
            } else {
                options.with_least_valuation(least.parse().map_err(invalid)?)
            };
        }
        Ok(if self.take("insist").is_some() { options.insisting() } else { options })
    }
}

impl Request {
    pub fn parse(mut parser: lexopt::Parser) -> Result<Self, Failure> {
        let (mut flags, mut operands) = (Flags(Vec::new()), Vec::new());
        loop {
            // A file may have a name that starts with one dash.
            let is_file = |word: &OsStr| {
                matches!(word.as_encoded_bytes(), [b'-', second, _, ..] if *second != b'-') && Path::new(word).exists()
            };
            operands.extend(parser.try_raw_args().and_then(|mut words| words.next_if(is_file)));
            let Some(argument) = parser.next()? else { break };
            match argument {
                Short('h') => flags.0.push(("help".into(), String::new())),
                Short('V') | Long("version") => {
                    return Ok(Self::Text(concat!("cdvr ", env!("CARGO_PKG_VERSION")).into()));
                }
                Long(switch) if SWITCHES.contains(&switch) => flags.0.push((switch.into(), String::new())),
                Long(flag) if VALUED_FLAGS.contains(&flag) => flags.0.push((flag.into(), parser.value()?.string()?)),
                Value(operand) => operands.push(operand),
                Long(flag) => return Err(Failure::Input(format!("there is no flag `--{flag}`; see `cdvr --help`"))),
                Short(flag) => return Err(Failure::Input(format!("there is no flag `-{flag}`; see `cdvr --help`"))),
            }
        }
        if flags.take("help").is_some() || operands.first().is_some_and(|first| first == "help") {
            let command = operands.iter().find(|operand| *operand != "help");
            return Ok(Self::Text(help::text(command.and_then(|name| name.to_str()))));
        }
        let [name, field, file] = &operands[..] else {
            return Err(Failure::Input(format!("expected a command, a field and a file\n{}", help::text(None))));
        };
        let name = name.to_string_lossy();
        let command = flags.command(&name)?;
        let formats = [
            ("text", (Format::Text, false)),
            ("sage", (Format::Sage, false)),
            ("pari", (Format::Pari, false)),
            ("json", (Format::Json, false)),
            ("json-object", (Format::Json, true)),
        ];
        let field = field::parse(&field.to_string_lossy())?;
        let (format, wraps_json) = flags.choice("format", &formats)?.unwrap_or(formats[0].1);
        if field.is_ramified() && matches!(format, Format::Sage | Format::Pari) {
            return Err(Failure::Input("the numbers of a ramified field are written only as text and JSON".into()));
        }
        let writer = Writer { field, format, wraps_json, has_fractions: flags.take("fractions").is_some() };
        let second_file = match command {
            Command::Matrix(MatrixCommand::Solve) => flags.take("rhs"),
            Command::System(SystemCommand::Ideal(IdealCommand::Reduce { .. })) => {
                Some(flags.required(&name, "polynomials")?)
            }
            _ => None,
        };
        let limits_width = flags.0.iter().any(|flag| flag.0 == "widest");
        let (options, is_timed) = (flags.options(command)?, flags.take("time").is_some());
        match flags.0.first() {
            Some((flag, _)) => {
                Err(Failure::Input(format!("`{name}` has no flag `--{flag}`\n{}", help::text(Some(&name)))))
            }
            None => Ok(Self::Run(Box::new(Arguments {
                command,
                writer,
                file: file.into(),
                second_file: second_file.map(PathBuf::from),
                options,
                is_timed,
                limits_width,
            }))),
        }
    }
}
