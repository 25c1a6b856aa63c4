//! The command, end to end.

use std::io::Write;
use std::process::{Command, Stdio};

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// The exit status, the standard output and the standard error.
fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cdvr"));
    let mut child = command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments does not read.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().trim_end().to_owned();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn each_job_prints_its_result() {
    for (arguments, input, expected) in [
        ("solve Q853:10 - --fractions", "3x = 2, x*y = 5", "[2/3, 15/2]"),
        ("search Q5:3 -", "x - 1 + 5*x^2", "[46 + O(5^3)]"),
        ("congruences Q2:8 -", "x^2 = 17", "[105 + O(2^7)]\n[23 + O(2^7)]"),
        ("roots Q5:3 -", "x^3 - 2", "53 + O(5^3)"),
        ("solve F11t:2 -", "x - 1/(1 - t)", "[1 + t + O(t^2)]"),
        ("basis Q3:2 - --order=lex", "x - y, x*y - 2", "x, y\n0\ny^2 + (7 + O(3^2)),\nx + (8 + O(3^2))*y"),
        // With no t, these run on the ring of constants.
        ("solve F7t:5 -", "x^2 - 2, y - 3*x", "[3 + O(t^5), 2 + O(t^5)]\n[4 + O(t^5), 5 + O(t^5)]"),
        ("matrix F7t:5 - --print det", "[1, 2; 3, 4]", "5 + O(t^5)"),
        ("valuations Q7:20 -", "x^2 - 7", "[1/2]: 2"),
        ("matrix Q7:2 - --print det --format sage", "[1, 2; 3, 13]", "K = Qp(7, 2)\nK(1*7).add_bigoh(3)"),
        ("matrix Q7:20 - --print kernel --fractions --format pari", "[1, 2; 2, 4]", "Mat([-2; 1])"),
        ("matrix Q7:20 - --print charpoly --fractions --format json", "[1, 2; 3, 4]", r#"["-2", "-5", "1"]"#),
        ("matrix Q7:20 - --print smith", "[1, 0; 0, 7^25]", "[0, 25]"),
        (
            "basis Qt:6 - --format pari",
            "I, u[1] - I",
            "u_1 = varhigher(\"u_1\"); I_ = varhigher(\"I_\");\n[(1 + O(t^6))*u_1, (1 + O(t^6))*I_]",
        ),
        ("matrix Q7:20 - --print smith --format json", "[1, 0; 0, O(7^5)]", r#"[0, ">=5"]"#),
        ("roots Q7:2 - --format pari", "(x - 1)^2", "multiplicities = [2];\n[1 + O(7^2)]"),
        (
            "solve Q7:2 - --format json",
            "\u{915}\u{947}^2 + 1",
            "{\"variables\": [\"\u{915}\u{947}\"], \"degree\": 2, \"outside\": 2, \"outside_is_exact\": true, \"certainty\": \"proved\", \"solutions\": [], \
             \"staircase\": \"proved\", \"simple_solutions\": \"0 (0 certified)\", \"clusters\": 0, \"outside_the_field\": 2, \
             \"digits_lost\": 0, \"working_precision\": \"57 bits\"}",
        ),
        (
            "basis Q7:2 - --format sage --order lex",
            "_x, in, α\n0\n_x, in, α",
            "K = Qp(7, 2)\nR = PolynomialRing(K, 3, [\"v_x\", \"in_\", \"alpha\"], order='lex'); v_x, in_, alpha, = R.gens()\n[(K(1).add_bigoh(2))*alpha, (K(1).add_bigoh(2))*in_, (K(1).add_bigoh(2))*v_x]",
        ),
        ("congruences Q5:2 - --count", "1/x + 1/y = 1", "15"),
        ("congruences Q2:3 - --generators", "2*x + 4*y = 6", "[1, 1]\n[2, 1]\n[0, 2]"),
        ("matrix Q7:20 - --print hermite --fractions", "[2, 11; 0, 7; 4, 1]", "[1, 2; 0, 7]"),
        ("lift Q7:3 - --start 3", "x^2 - 2", "[108 + O(7^3)]"),
        ("point Q2:5 -", "x^2 + y^2 + z^2 = 7", ""),
        ("initial Q2:5 - --weights 2,1", "x + 2*y + 12", "x, y\n2\nx + y + 1"),
        ("basis Q2:9 - --order tropical:0,-1/2 --fractions", "2*x + y", "x, y\n0\n(1)*y + (2)*x"),
        ("--version", "", concat!("cdvr ", env!("CARGO_PKG_VERSION"))),
    ] {
        let (status, output, report) = run(arguments, input);
        assert_eq!((status, output.as_str()), (0, expected), "{arguments}: {report}");
    }
}

#[test]
fn each_failure_has_its_status_and_its_cause() {
    for (arguments, input, expected, cause) in [
        ("solve Q15:5 -", "x", 1, "Q3:5 would do"),
        ("solve F7t:2000 -", "x", 1, "limit of 1024"),
        ("solve Q131072:5 -", "x", 1, "limit of 16"),
        ("solve Q147573952589676412927:5 -", "x", 1, "has to be a prime itself"),
        ("solve Q7:5 -", "x\n5\nx", 1, "F5t:5"),
        ("solve Q7:5 -", "x + * 2", 1, "  x + * 2\n      ^"),
        ("solve Q7:5 - --order lex", "x", 1, "no flag `--order`"),
        ("solve Q7:5 - --verbose", "x", 1, "no flag `--verbose`"),
        ("matrix Q7:2 - --print inverse", "[1, 1; 1, 1 + 7^3 + O(7^9)]", 3, "; 4 digits are enough"),
        ("matrix Q7:2 - --print inverse", "[1, 1; 1, 1 + O(7^3)]", 3, "; 64 digits do no better"),
        ("point Q7:5 -", "(x^2 - 2)^2 + y^2", 3, "undecided"),
        ("basis Q7:5 - --order tropical:1/0", "x", 1, "denominator"),
        ("search Qt:5 -", "x", 1, "not offered"),
        ("solve Q7:5 -", "x*y", 1, "not zero-dimensional"),
        ("solve Q7:20 -", "x + y, x + (1 + O(7^5))*y", 3, "too little precision"),
        ("matrix Q7:5 - --print inverse", "[1, 2; 2, 4]", 1, "singular"),
    ] {
        let (status, output, report) = run(arguments, input);
        assert!(status == expected && output.is_empty() && report.contains(cause), "{arguments}: {status}, {report}");
    }
}

#[test]
fn the_readme_shows_real_output() {
    let shown = include_str!("../README.md").split_once("$ cargo run --release -- ").unwrap().1;
    let (arguments, output) = shown.split_once("\n```").unwrap().0.split_once('\n').unwrap();
    assert_eq!(run(arguments, "").1, output);
}

#[test]
fn the_example_in_each_help_runs() {
    for name in [
        "solve",
        "search",
        "congruences",
        "factor",
        "roots",
        "basis",
        "fglm",
        "valuations",
        "rur",
        "matrix",
        "point",
        "lift",
        "initial",
    ] {
        let help = run(&format!("{name} --help"), "").1;
        let (input, arguments) =
            help.split_once("echo '").unwrap().1.lines().next().unwrap().split_once("' | cdvr ").unwrap();
        let (status, output, report) = run(arguments, input);
        assert!(status == 0 && !output.is_empty(), "{name}: {report}");
    }
}

#[test]
fn a_closed_standard_error_is_no_failure_and_a_file_may_start_with_a_dash() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("-c.ms"), "x - 1").unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_cdvr"));
    let output = command.args(["roots", "Q7:2", "-c.ms"]).current_dir(folder).stderr(writer).output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"1 + O(7^2)\n"[..]));
}

#[test]
fn sage_is_warned_of_blank_coefficients_and_gets_long_sums_in_groups() {
    let terms: String = (0..300).map(|power| format!(" + x^{power}")).collect();
    let (_, output, report) = run("fglm Q7:2 - --format sage", &format!("x^301 + O(7^2)*x^300{terms}"));
    assert!(output.contains(") + ((") && report.contains("Sage drops"), "{report}");
}

/// Sage and PARI/GP read each of these results. A change to one has to be pasted into them again.
#[test]
fn the_forms_for_sage_and_pari_are_the_recorded_ones() {
    let records: Vec<_> = include_str!("data/sage-and-pari.txt").split("$ echo '").skip(1).collect();
    assert_eq!(records.len(), 22);
    for record in records {
        let (line, expected) = record.split_once('\n').unwrap();
        let (input, arguments) = line.split_once("' | cdvr ").unwrap();
        assert_eq!(run(arguments, input).1, expected.trim_end(), "{line}");
    }
}

/// For x² = a·y + b and y² = c·x + d, putting the second into the first gives the lex basis.
#[test]
fn fglm_and_rur_give_what_substitution_does() {
    let mut rng = SplitMix64::seed_from_u64(5);
    for _ in 0..12 {
        let [a, b, d] = [(); 3].map(|()| (1 + rng.next_u64() % 90) as i64);
        let c = [1, -1][(rng.next_u64() % 2) as usize];
        let (input, constant) = (format!("x^2 - {a}*y - {b}, y^2 - ({c})*x - {d}"), d * d - b);
        let eliminant = |name: &str| format!("(1)*{name}^4 + ({})*{name}^2 + ({})*{name} + ({constant})", -2 * d, -a);
        let basis = format!("x, y\n0\n{},\n(1)*x + ({})*y^2 + ({})", eliminant("y"), -c, c * d);
        assert_eq!(run("fglm Q7:30 - --fractions", &input).1, basis);

        // The numerator of y is T·f′ − 4·f.
        let output = run("rur Q7:30 - --fractions", &input).1;
        let output = output.split(" + ").filter(|term| !term.starts_with("(O(")).collect::<Vec<_>>().join(" + ");
        let derivative = format!("(4)*T^3 + ({})*T + ({})", -4 * d, -a);
        let numerator = format!("({})*T^2 + ({})*T + ({})", 4 * d, 3 * a, -4 * constant);
        let lines = [("polynomial", eliminant("T")), ("denominator", derivative), ("numerator of y", numerator)];
        assert!(
            lines.iter().all(|(name, value)| output.lines().any(|line| line == format!("{name}: {value}"))),
            "{output}"
        );
    }
}

/// The threads have to take the working ring along.
#[cfg(feature = "rayon")]
#[test]
fn the_number_of_threads_changes_no_output() {
    for (job, field, file) in [("solve", "Q65519:20", "katsura7.ms"), ("search", "Q2:20", "katsura16.ms")] {
        let output = |threads: &str| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_cdvr"));
            command
                .args([job, field, &format!("examples/data/{file}")])
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap()
                .stdout
        };
        let alone = output("1");
        assert!(!alone.is_empty() && alone == output("3"), "{job}");
    }
}
