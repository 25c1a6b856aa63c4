//! The texts of `--help`.

use super::field::FIELDS;

/// Each command's name, operands and flags, purpose, and example.
const COMMANDS: [[&str; 4]; 16] = [
    [
        "solve",
        "FIELD FILE [--fractions] [--classes | --everywhere]",
        "the solutions in K^n; --classes reports e and f of the others, and --everywhere gives one of each class in its field",
        "echo 'x^2 + y^2 = 5, x*y = 2' | cdvr solve Q7:20 - --fractions",
    ],
    [
        "search",
        "FIELD FILE [--valuation K|any]",
        "the solutions whose coordinates have a valuation of at least K (default 0), at a cost that grows as p^n",
        "echo 'x - 1 + 5*x^2 + O(5^6)*x^3' | cdvr search Q5:6 -",
    ],
    [
        "congruences",
        "FIELD FILE [--count | --generators]",
        "all the solutions modulo p^N: as disjoint boxes, as their number or, if linear, as one solution and generators",
        "echo 'x^2 = 17' | cdvr congruences Q2:32 -",
    ],
    [
        "point",
        "FIELD FILE [--projective] [--seed NUMBER]",
        "one point of a variety, integral or in weighted projective space, or a proof that there is none; a seed gives a random one",
        "echo '3*x^3 + 4*y^3 + 5*z^3' | cdvr point Q3:10 - --projective",
    ],
    [
        "lift",
        "FIELD FILE --start X,Y,…",
        "the certified solution that Newton's method reaches from the start; spare coordinates keep their values",
        "echo 'x^2 = 2' | cdvr lift Q7:20 - --start 3",
    ],
    [
        "initial",
        "FIELD FILE --weights WEIGHTS",
        "the initial ideal over the residue field, and whether the weights are on the tropical variety",
        "echo 'x + 2*y + 12' | cdvr initial Q2:20 - --weights 2,1",
    ],
    ["roots", "FIELD FILE [--fractions]", "the roots in K of one polynomial", "echo 'x^3 - 2' | cdvr roots Q5:10 -"],
    [
        "factor",
        "FIELD FILE",
        "the irreducible factors of one polynomial, with their multiplicities, e and f",
        "echo 'x^6 - 9' | cdvr factor Q3:5 -",
    ],
    [
        "basis",
        "FIELD FILE [--order ORDER] [--method METHOD]",
        "the reduced Gröbner basis of an ideal of any dimension, by default for the file's order or else grevlex",
        "echo 'x^2 + y^2 - 5, x*y - 2' | cdvr basis Q7:20 - --order lex",
    ],
    [
        "fglm",
        "FIELD FILE [--from ORDER] [--to ORDER] [--method METHOD]",
        "a Gröbner basis for another order, by default from the file's order or else grevlex, to lex",
        "echo 'x^2 - 2*y, y^2 - x' | cdvr fglm Q7:20 -",
    ],
    [
        "eliminate",
        "FIELD FILE --variables X,Y,…",
        "the grevlex basis of the polynomials of the ideal that are free of those variables",
        "echo 'x = u^2, y = 7*u^3' | cdvr eliminate Q7:20 - --variables u",
    ],
    [
        "reduce",
        "FIELD FILE --polynomials FILE [--integral]",
        "normal forms modulo the ideal, and which polynomials are members; with --integral, modulo p^N too",
        "cdvr reduce Q3:20 ideal.txt --polynomials asked.txt",
    ],
    [
        "tate",
        "FIELD FILE [--weights INTEGERS] [--integral]",
        "the reduced basis in a Tate algebra over K or, with --integral, over its integers modulo p^N",
        "echo 'x*y - 4, x^2*y + 2*x + 12' | cdvr tate Q2:10 - --integral",
    ],
    [
        "valuations",
        "FIELD FILE",
        "the valuations of all the solutions over the algebraic closure",
        "echo 'x^3 - 7*x, 7*y - 1 - x' | cdvr valuations Q7:20 -",
    ],
    [
        "rur",
        "FIELD FILE",
        "a rational univariate representation of all the solutions",
        "echo 'x^2 + 1, y^2 - 2' | cdvr rur Q3:10 -",
    ],
    [
        "matrix",
        "FIELD FILE --print smith|det|inverse|kernel|charpoly|left|right|solve|hermite|howell [--rhs FILE]",
        "Smith valuations, determinant, inverse, kernel, characteristic polynomial, Smith transforms, X in A*X = RHS,\n      \
         the Hermite form of the rows, or their Howell form modulo p^N",
        "echo '[1, 2; 3, 13]' | cdvr matrix Q7:20 - --print det",
    ],
];

const COMMON: &str = "\
FILE may be `-`, the standard input. A system may have inequations (x != y) and divisions.
ORDER is lex, grlex, grevlex, tropical:WEIGHTS or, with lex for ties, tropical:WEIGHTS:lex.
WEIGHTS are the valuations of a point, such as 1,0,-1/3.
METHOD is auto, general, krylov, hessenberg, structured or sharpest.

  --format text|sage|pari|json   how to write the result
  --format json-object           as json, but always an object, with a key for each fact of the report
  --fractions                    show a p-adic number as a simple fraction that it holds, which is a guess
  --memory MIB                   refuse a system that is estimated to need more (default 8192)
  --widest BITS                  use no wider working ring for exact input
  --insist                       go on past the limits on the Bézout bound and on work
  --time                         report the best of repeated runs, without reading and printing
  --help, --version

The result goes to the standard output, and a report to the standard error.
The exit status is 1 for bad input, and 3 for too little precision.";

/// The help for one command, or for all if there is no such command.
pub fn text(command: Option<&str>) -> String {
    let usage = |[name, operands, purpose, _]: &[&str; 4]| format!("  cdvr {name} {operands}\n      {purpose}\n");
    let head = match COMMANDS.iter().find(|entry| Some(entry[0]) == command) {
        Some(entry) => format!("{}\nexample:\n  {}\n", usage(entry), entry[3]),
        None => COMMANDS.iter().map(usage).collect(),
    };
    format!("usage:\n{head}\n{FIELDS}\n{COMMON}")
}
