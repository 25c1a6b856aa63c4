//! Texts of other programs, and of people, that are easy to misread.

use cdvr::ExactSystem;
use cdvr::prelude::*;

use crate::Q7;

#[test]
fn each_is_read_as_it_was_meant() {
    let read = |text: &str| text.parse::<ExactSystem>().unwrap().to_string();
    for text in [
        "x^2\n  - 2\nx*y - 1234",
        "1. x^2 - 2\n2. x*y - 1234",
        "(1) x^2 - 2\n(2) x*y - 1234",
        "x^2 - 2   (1)\nx*y - 1234   (2)",
        "x^2 - 2, x*y - 12\\\n34",
        "I = ideal(x^2 - 2, x*y - 1234)",
        "[Eq(x**2, 2), Eq(x*y, 1234)]",
        "x^2 - 0b10, x*y - 0x4d2",
        "```\nx^2 - 2\nx*y - 1234\n```",
        "ring r = 0, (x, y), dp;\n_[1]=x2-2\n_[2]=xy-1234",
    ] {
        assert_eq!(read(text), "x, y\n0\nx^2 - 2,\nx*y - 1234", "{text}");
    }
    assert_eq!(
        read("Principal ideal (x^2 - 2) of Univariate Polynomial Ring in x over Rational Field"),
        "x\n0\nx^2 - 2"
    );
    assert_eq!(read("ring r=0,(d,e),dp;\nideal j=d-3e2,2e-1;"), read("d - 3*e^2, 2*e - 1"));
    assert_eq!(read("x[1]=2*y\ny^2=2"), read("x[1] - 2*y, y^2 - 2"));
    assert_eq!(read("ring r = (0,t),(x,y),dp;\nideal I = t*x^2+2, x*y-t;"), read("x, y\n0\nt*x^2 + 2, x*y - t"));
    assert_eq!(read("x\n0\nx - 1*t^1/2"), "x\n0\nx - t/2");
    for text in ["sep=,\n1,2\n3,13", "Frobenius matrix\n\n1,2\n3,13"] {
        let (matrix, notes) = Matrix::<Q7>::parse_with_notes(text).unwrap();
        assert_eq!((Ok(matrix), notes.len()), ("[1, 2; 3, 13]".parse(), 1), "{text}");
    }
    assert_eq!(read("x - 1\n -y + 2"), "x, y\n0\nx - 1,\n-y + 2");
    assert_eq!(read("_[1]=x1-2\n_[2]=x2-3"), "x1, x2\n0\nx1 - 2,\nx2 - 3");
    assert_eq!("[[1 2\n  -3]\n [4 5\n  6]]".parse::<Matrix<Q7>>(), "[1, 2, -3; 4, 5, 6]".parse());
    let renamed: System<Fpt<P7, U12>> = "x, t\n7\nx - t, t - 1".parse().unwrap();
    assert_eq!((renamed.variables()[1].as_str(), renamed.notes().len()), ("t_", 1));
}

#[test]
fn each_that_is_ambiguous_is_refused_with_its_cause() {
    for (text, cause) in [
        ("i[1]=x2-2\ni[2]=y2-4", "short form"),
        ("x2-2", "short form"),
        ("ring r=0,(x,y),dp; ideal i=2x^2-8,y-x;", "(2x)²"),
        ("1 + x + x^2 + O(x^4)", "O(7^"),
        ("x - 2,000", "part of a number"),
        ("x - 2,5", "part of a number"),
        ("1 x^2 - 2\n2 y - 1", "numbered"),
        ("Solve for x\nx^2 = 2", "prose"),
        ("x^{2} - \\frac{1}{2}", "LaTeX"),
    ] {
        let error = text.parse::<System<Q7>>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
    for (text, cause) in [
        ("1\t\t2\n\t3\t4", "empty cells"),
        ("1,000\n2,500", "part of a number"),
        ("width,height\n1,2", "titles"),
        ("about 1,2,3\n4,5,6", "has words"),
        ("%%MatrixMarket matrix array integer general\n1 1\n5", "Matrix Market"),
    ] {
        let error = text.parse::<Matrix<Q7>>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_point_that_may_separate_thousands_gets_a_note() {
    let notes = |text: &str| Matrix::<Q7>::parse_with_notes(text).unwrap().1.len();
    assert_eq!(["1;2\n3;7.700", "1;2\n3;0.125", "1,2\n3,7.700"].map(notes), [1, 0, 0]);
}

#[test]
fn a_ring_line_gives_the_variables_and_their_order() {
    let read = |text: &str| text.parse::<ExactSystem>().unwrap().to_string();
    for text in
        ["R.<y,x> = QQ[]\nI = ideal(x - 2, y - 5)", "R = QQ[y,x]\nI = ideal(x - 2, y - 5)", "Q[y,x]\n{x-2, y-5}"]
    {
        assert_eq!(read(text), "y, x\n0\nx - 2,\ny - 5", "{text}");
    }
    let ranged = "ring r=0,x(3..1),dp;\nideal I=x(1)^2+x(2)^2;".parse::<ExactSystem>().unwrap();
    assert_eq!(ranged.variables(), ["x(3)", "x(2)", "x(1)"]);
    assert_eq!(read("ring r=0,(x),dp; ideal i=x-3/2^2;"), read("x - 9/4"));
    assert_eq!("Mod(2, 343)".parse::<Q7>().unwrap(), "2 + O(7^3)".parse().unwrap());
}

#[test]
fn a_long_sum_is_the_sum_of_its_terms() {
    let terms: Vec<_> = (1..=1000).map(|index| format!("{index}*x^{} - 1/{}", index % 7, 1 + index % 2)).collect();
    let by_powers: Vec<_> = (0..7)
        .map(|power| format!("{}*x^{power}", (1..=1000).filter(|index| index % 7 == power).sum::<i32>()))
        .collect();
    let read = |text: String| text.parse::<ExactSystem>().unwrap().to_string();
    assert_eq!(read(terms.join(" + ")), read(by_powers.join(" + ") + " - 750"));
}
