//! The readers: what they accept, what they refuse, and what must stay readable.

use cdvr::ParseErrorKind::{self, Division, RaggedMatrix, Syntax, TooLarge, Variable, WrongField};
use cdvr::prelude::*;
use cdvr::{ParseError, decode_text};

use crate::Q7;
use crate::reference::Dice;
use crate::reference::polynomial::dense;

const SYSTEMS: [&str; 10] = [
    "x,y\n0\nx^2-1/2*y,y^2-3",
    "\u{feff}x, y\r\n0\r\nx**2 \u{2212} 0.5*y,\r\ny^2\u{a0}- 3,\r\n",
    "# two curves\n\nx, y  # names\n0\n\tx^2\n - y/2,  # first\ny*y - \\\n1 - 2;\n",
    "x,y\r0\r(x + 1)^2 - 2*x - 1 - 5e-1*y, 0, -(3 - y^(2))",
    "x,\ny\n0\n[x^2 - 2^-1*y,\ny^2 - 3]:",
    "#field characteristic: 0\n#variable order:       x, y\n#---\n[1*x^2-1/2*y^1,\ny^2-3]:\n",
    "x,y\n0\n(1 + O(7^20))*x^2 - y/2, y^2 - 3 + O(7^20)",
    "x,y\n0\nx^2 - y/2, y^2 - (3 + O(7^30))*(1 + O(49^10))",
    "x,y\n0\nx^2 + 7^40*y - y/2 - 7^40*y, y^2 - 21/7",
    "x,y,\n0\n--x^2 + -y/2, +y^2 - 3.000",
];

/// The same system, as other programs print it and as people type it.
const PASTED: [&str; 9] = [
    "x² = y/2\ny·y = 3",
    "x^2 - 1//2*y; (y + 1)(y - 1) = 2;",
    "[x^2 == 1/2*y, y^2 == 3]",
    "{x^2 == 0.5 y, y^2 == 3}",
    "Ideal (x^2 - 1/2*y, y^2 - 3) of Multivariate Polynomial Ring in x, y over Rational Field",
    "ring r = 0, (x, y), dp;\nideal i = x^2 - 1/2*y, y^2 - 3;",
    "i[1]=x^2-1/2*y\ni[2]=y^2-3",
    "2\n x^2 - 0.5*y;\n y^2 - 3;\n\nTITLE : two curves",
    "u[2]^2 - u[10]/2\n-3 + u[10]^2",
];

const MATRICES: [&str; 18] = [
    "{{1, -2}, {3, 1/4}}",
    "array([[ 1.  , -2.  ],\n       [ 3.  ,  0.25]])",
    "Mat([1, -2; 3, 1/4])",
    "matrix(QQ, [[1, -2], [3, 1/4]])",
    "[(1, -2), (3, 1/4)]",
    "1,-2\n,,\n3,0.25\n,,\n,\n",
    "1;-2\n3;0.25",
    "\"1\",\"-2\"\n\"3\",\"1/4\"",
    "[1, -2; 3, 1/4]",
    "[[1, -2], [3, 1/4]]",
    "[[1,-2],\n [3,.25],\n]",
    "1 -2\n3 1/4\n",
    "[  1  -2]\n[  3 1/4]",
    "1,-2\r\n3,0.25\r\n\r\n",
    "[1 + O(7^20)  1 - 3; 3 2^-2]",
    "# a, b\n1\t-2\n3\t1/4",
    "[1,\n -2;\n 4\n -1, 1/4];",
    "[[1 -2]\n [3 0.25]]",
];

fn position(error: ParseError) -> (ParseErrorKind, usize, usize) {
    (error.kind(), error.line(), error.column())
}

#[test]
fn every_spelling_of_a_system_reads_the_same() {
    let half = Q7::from_fraction(-1, 2).unwrap();
    let expected = [[([2, 0], Q7::ONE), ([0, 1], half)], [([0, 2], Q7::ONE), ([0, 0], Q7::from(-3))]]
        .map(|terms| Polynomial::from_terms(2, terms).unwrap());
    for text in SYSTEMS.into_iter().chain(PASTED) {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(decode_text(&bytes).parse::<System<Q7>>().unwrap().polynomials(), expected, "{text}");
        }
    }
}

#[test]
fn every_spelling_of_a_matrix_reads_the_same() {
    let expected = Matrix::new(vec![1.into(), (-2).into(), 3.into(), Q7::from(4).inv()], 2, 2).unwrap();
    MATRICES.iter().for_each(|text| assert_eq!(text.parse().as_ref(), Ok(&expected), "{text}"));
}

#[test]
fn what_may_not_be_meant_gets_a_note() {
    let notes = |text: &str| text.parse::<System<Q7>>().unwrap().notes().join("\n");
    assert!(notes("x10 - y, x2, y").contains("x2, x10, y"));
    assert!(notes("x\n0\nx^2 - 1\n-x + 1").contains("line 4"));
    assert_eq!(notes("x\n0\nx^2 - 1,\n-x + 1"), "");
    let (matrix, notes) = Matrix::<Q7>::parse_with_notes("1,(6)\n2,3").unwrap();
    assert_eq!((matrix[(0, 1)], notes.len()), (Q7::from(6), 1));
}

/// As PARI/GP 2.15 and Sage 10 print 1/3 and 1/(3 + t).
#[test]
fn numbers_of_other_programs_are_read() {
    assert_eq!("5 + 4*7 + 4*7^2 + O(7^3)".parse(), Ok(Q7::from(3).inv().with_precision(3)));
    let series = (Fpt::<P7, U12>::from(3) + Fpt::ONE.shifted(1)).inv().with_precision(3);
    for text in ["Mod(5, 7) + Mod(3, 7)*t + Mod(6, 7)*t^2 + O(t^3)", "5 + 3*t + 6*t^2 + O(t^3)"] {
        assert_eq!(text.parse(), Ok(series));
    }
    assert_eq!("t^-1 + O(1)".parse(), Ok(Fpt::<P7, U12>::ONE.shifted(-1).with_precision(0)));
}

#[test]
fn a_fault_has_its_kind_line_and_column() {
    let deep = format!("x\n0\n{}x", "(".repeat(100_000));
    let faults = [
        ("", Syntax, 1, 1),
        ("x, x\n0\nx", Variable, 1, 4),
        ("x\n7\nx", WrongField, 2, 1),
        ("x\r\n0\r\nx + z", Variable, 3, 5),
        ("x\n0\n(x + 1", Syntax, 3, 7),
        ("x\n0\nx^2^3", Syntax, 3, 4),
        ("x\n0\nx^1.5", Syntax, 3, 3),
        ("x\n0\nx + O(5^3)", WrongField, 3, 5),
        ("x\n0\nx/(7 - 7)", Division, 3, 2),
        ("x\n0\nx/(7 + O(7))", Division, 3, 2),
        ("x\n0\nx^65536", TooLarge, 3, 2),
        ("x\n0\nx^99999999999999999999", TooLarge, 3, 3),
        ("x\n0\n3^2000000000", TooLarge, 3, 2),
        ("x, y\n0\n(x + y + 1)^5000", TooLarge, 3, 12),
        (&deep, TooLarge, 3, 201),
    ];
    for (text, kind, line, column) in faults {
        assert_eq!(position(text.parse::<System<Q7>>().unwrap_err()), (kind, line, column), "{text:.60}");
    }
    assert_eq!(position("[1, 2;\n 3]".parse::<Matrix<Q7>>().unwrap_err()), (RaggedMatrix, 2, 2));
    for (text, line, column) in [("[1, 2 3]", 1, 7), ("1,5;2,5\n3,5;4,5", 1, 1), ("1,2\n#N/A,4", 2, 1)] {
        assert_eq!(position(text.parse::<Matrix<Q7>>().unwrap_err()), (Syntax, line, column), "{text}");
    }
    assert_eq!(position("O\n7\nO".parse::<System<Fpt<P7, U12>>>().unwrap_err()), (Variable, 1, 1));
    assert_eq!(position("1/7".parse::<Zp<P7, U20>>().unwrap_err()), (WrongField, 1, 1));
}

/// Text that a release has written. It must always read back as it stands.
#[test]
fn stored_text_stays_readable() {
    fn reprints<T: std::str::FromStr<Err = ParseError> + std::fmt::Display>(text: &str) {
        assert_eq!(format!("{:#}", text.parse::<T>().unwrap()), text);
    }
    reprints::<Matrix<Q7>>(
        "[12/7^2 + O(7^18), 0; O(7^-Infinity), 3*7^16000000 + O(7^16000001); O(7^-3), 1/7 + O(7^0)]",
    );
    reprints::<System<Q7>>("x, y_1\n0\nx^2 + (O(7^20))*x*y_1 + (5*7 + O(7^9)),\n1");
    reprints::<System<Fqt<F9, U12>>>("x\n3\nx + (a*t^-1 + (2*a + 1)*t + O(t^4))");
    reprints::<Matrix<Qt<U6, U1024>>>("[-1/2*t^-1 + 3 - t + O(t^2)]");
}

fn rounds() -> usize {
    std::env::var("CDVR_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap())
}

#[test]
fn mutated_text_is_refused_or_survives_a_round_trip() {
    fn round_trip<K: CdvrElement>(text: &str) -> usize {
        let system = text.parse::<System<K>>().inspect(|system| {
            assert_eq!(
                system.to_string().parse::<System<K>>().unwrap().polynomials(),
                system.polynomials(),
                "{text:?}"
            );
        });
        let matrix = text
            .parse::<Matrix<K>>()
            .inspect(|matrix| assert_eq!(format!("{matrix:#}").parse().as_ref(), Ok(matrix), "{text:?}"));
        usize::from(system.is_ok() || matrix.is_ok())
    }
    let pieces: Vec<&str> =
        "=|{|}|²|(|)|[|]|,|;|^|-|+|*|/|\n|\r|#|\\| |.|e|0|7|33|t|a|x|é|O(|O(7^|O(t^|^-|/0|-Infinity|7^-9|(t+a)"
            .split('|')
            .collect();
    let (mut dice, mut accepted) = (Dice::new(40), 0);
    let rounds = rounds();
    for seed in SYSTEMS.iter().chain(&PASTED).chain(&MATRICES).cycle().take(rounds) {
        let mut text: Vec<char> = seed.chars().collect();
        for _ in 0..=dice.below(4) {
            let start = dice.below(text.len() + 1);
            text.splice(start..text.len().min(start + dice.below(3)), pieces[dice.below(pieces.len())].chars());
        }
        let text = String::from_iter(text);
        accepted += round_trip::<Q7>(&text)
            + round_trip::<Qt<U6, U64>>(&text)
            + round_trip::<Fqt<F9, U12>>(&text.replacen("\n0", "\n3", 1));
    }
    assert!(accepted > rounds / 20);
}

/// The extremes that text can express must end in an answer or an error, with no overflow.
#[test]
fn extreme_numbers_pass_through_every_algorithm() {
    let numbers = [
        "0",
        "1",
        "3",
        "7",
        "1/7",
        "O(7)",
        "O(7^-5)",
        "O(7^-Infinity)",
        "7^16000000",
        "7^-16000000",
        "O(7^16000000)",
        "2 + O(7^2)",
    ];
    let (mut dice, mut answers) = (Dice::new(41), 0);
    for _ in 0..rounds() / 5 {
        let mut number =
            || numbers[dice.below(numbers.len()).min(dice.below(2 * numbers.len()))].parse::<Q7>().unwrap();
        let matrix = Matrix::from_fn(3, 3, |_, _| number());
        let (determinant, coefficients) = (matrix.determinant().unwrap(), matrix.characteristic_polynomial().unwrap());
        assert!(determinant.overlaps(&-coefficients[0]), "{matrix:#}");
        let smith = matrix.smith().unwrap();
        if let (3, Some(valuation)) = (smith.rank(), determinant.valuation()) {
            assert_eq!(smith.valuations().sum::<i32>(), valuation, "{matrix:#}");
        }
        assert!(matrix.kernel().err().is_none_or(|error| error.is_precision()) && matrix.hessenberg().is_ok());
        answers += usize::from(matrix.inverse().is_ok()) + usize::from(matrix.solve(&matrix).is_ok());
        answers += usize::from(cdvr::roots(&matrix.entries()[..5]).is_ok());
        let system = dense(&[2, 2], 2, |_| number());
        answers += usize::from(system.solve().is_ok()) + usize::from(system.refine(&[number(), number()]).is_ok());
        for options in [Method::Auto, Method::General, Method::Krylov].map(|method| Options::new().with_method(method))
        {
            answers += usize::from(system.basis_with(Order::Lex, options).is_ok());
            answers += usize::from(system.change_ordering_with(Order::Grevlex, Order::Lex, options).is_ok());
        }
    }
    assert!(answers > rounds() / 5);
}
