//! Reruns the experiment of Renault and Vaccon's section 5, and adds the default and the sharpest methods to it.
//!
//! It prints a Markdown table. Given a file name, it also draws there the digits that are kept.

mod chart;
mod losses;

use std::io::Write;

use cdvr::prelude::*;
use losses::{Losses, Support, Trial};

const DIGITS: i32 = 150;
const SYSTEMS: u64 = 20;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Homogeneous,
    Affine,
    /// Affine, by the variant for shape position.
    Fast,
}

/// A row of the paper's table: its largest and mean loss, and its failures in Matrix-F5 and FGLM.
struct Published(u64, Family, [u32; 3], u32, f64, [usize; 2]);

const PAPER: [Published; 15] = [
    Published(2, Family::Homogeneous, [3, 3, 3], 21, 3.0, [0, 0]),
    Published(2, Family::Homogeneous, [3, 3, 4], 21, 3.0, [0, 0]),
    Published(2, Family::Homogeneous, [4, 4, 4], 28, 5.2, [0, 0]),
    Published(2, Family::Affine, [3, 3, 3], 150, 78.0, [0, 0]),
    Published(2, Family::Affine, [3, 3, 4], 149, 92.0, [0, 5]),
    Published(2, Family::Affine, [4, 4, 4], 150, 118.0, [0, 11]),
    Published(2, Family::Fast, [3, 3, 3], 145, 65.0, [0, 1]),
    Published(2, Family::Fast, [3, 3, 4], 150, 89.0, [0, 7]),
    Published(2, Family::Fast, [4, 4, 4], 156, 124.0, [0, 15]),
    Published(65519, Family::Homogeneous, [3, 3, 3], 0, 0.0, [0, 0]),
    Published(65519, Family::Homogeneous, [4, 4, 4], 0, 0.0, [0, 0]),
    Published(65519, Family::Affine, [3, 3, 3], 0, 0.0, [0, 0]),
    Published(65519, Family::Affine, [4, 4, 4], 0, 0.0, [0, 0]),
    Published(65519, Family::Fast, [3, 3, 3], 0, 0.0, [0, 0]),
    Published(65519, Family::Fast, [4, 4, 4], 0, 0.0, [0, 0]),
];

/// A table for systems with a symmetry, at p = 2.
fn out_of_shape() -> String {
    let mut table =
        "| degrees | general: max / mean / worst | failures | default: max / mean / worst | failures |\n".to_owned();
    table += &format!("{}|", "| --- ".repeat(5));
    for degrees in [[2, 2, 4], [2, 4, 4], [4, 4, 4]] {
        let trials: Vec<_> =
            (0..SYSTEMS).map(|seed| Trial::run::<Qp<P2, U150>>(degrees, Support::Even, seed)).collect();
        let general = Losses::of(trials.iter().map(|trial| &trial.general));
        let default = Losses::of(trials.iter().map(|trial| &trial.default));
        let degrees = degrees.map(|degree| degree.to_string()).join(",");
        table += &format!("\n| {degrees} | {general} | {} | {default} | {} |", general.failures, default.failures);
    }
    table
}

fn main() -> std::io::Result<()> {
    let mut trials = std::collections::HashMap::new();
    let (mut table, mut bars) = (Vec::new(), Vec::new());
    for Published(prime, kind, degrees, max, mean, failures) in PAPER {
        // Both affine rows are run on the same systems.
        let is_homogeneous = kind == Family::Homogeneous;
        let trials: &Vec<Trial> = trials.entry((prime, is_homogeneous, degrees)).or_insert_with(|| {
            let run = if prime == 2 { Trial::run::<Qp<P2, U150>> } else { Trial::run::<Qp<P65519, U150>> };
            let shown =
                |&seed: &u64| eprint!("\rp = {prime}, degrees {degrees:?}: system {} of {SYSTEMS}\x1b[K", seed + 1);
            let support = if is_homogeneous { Support::Homogeneous } else { Support::Dense };
            (0..SYSTEMS).inspect(shown).map(|seed| run(degrees, support, seed)).collect()
        });
        let grevlex = Losses::of(trials.iter().map(|trial| &trial.grevlex));
        let rerun =
            Losses::of(trials.iter().map(|trial| if kind == Family::Fast { &trial.krylov } else { &trial.general }));
        let default = Losses::of(trials.iter().map(|trial| &trial.default));
        let tropical = Losses::of(trials.iter().map(|trial| &trial.tropical));
        let sharpest = Losses::of(trials.iter().map(|trial| &trial.sharpest));
        let unavoidable = Losses::of(trials.iter().map(|trial| &trial.unavoidable));
        // Homogeneous systems have a multiple solution, so nothing proves their least loss.
        let least = (unavoidable.answers == trials.len()).then_some(unavoidable.mean_of_worst);
        let name = ["homogeneous, general", "affine, general", "affine, Krylov"][kind as usize];
        let degrees = degrees.map(|degree| degree.to_string()).join(",");
        table.push(format!(
            "| {prime} | {name} | {degrees} | {max} / {mean} | {}, {} | {rerun} | {}, {} | {default} | {} | {tropical} | {} | {sharpest} | {} | {:.1} |",
            failures[0],
            failures[1],
            grevlex.failures,
            rerun.failures - grevlex.failures,
            default.failures,
tropical.failures,
            least.map_or("–".into(), |loss| format!("{loss:.1}")),
            grevlex.mean_of_worst,
        ));
        if prime == 2 && kind != Family::Fast {
            let label = format!("{} {degrees}", if is_homogeneous { "homogeneous" } else { "affine" });
            bars.push((
                label,
                [rerun.digits_kept(), default.digits_kept(), sharpest.digits_kept()]
                    .into_iter()
                    .chain(least.map(|loss| f64::from(DIGITS) - loss))
                    .collect(),
            ));
        }
    }
    eprint!("\r\x1b[K");
    let mut output = std::io::stdout().lock();
    writeln!(
        output,
        "| p | systems, method | degrees | paper: max / mean | failures | rerun: max / mean / worst | failures | default: max / mean / worst | failures | tropical: max / mean / worst | failures | sharpest: max / mean / worst | unavoidable: worst | grevlex: worst |"
    )?;
    writeln!(output, "{}|\n{}", "| --- ".repeat(14), table.join("\n"))?;
    writeln!(output, "\n{}", out_of_shape())?;
    std::env::args_os().nth(1).map_or(Ok(()), |file| std::fs::write(file, chart::draw(&bars)))
}
