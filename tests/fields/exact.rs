//! Exact input gets every digit in every field, as a type and as a value.

use cdvr::prelude::*;
use cdvr::runtime::{self, Field};
use cdvr::{Error, ExactMatrix, ExactPolynomial, ExactSystem, LargeQp, Limit, Variable};

use crate::reference::Dice;
use crate::{M89, Wild, rounds};

fn read<K: CdvrElement>(text: &str) -> K {
    text.parse().unwrap()
}

/// Products of lines whose roots are close and multiple. `unit` is some unit of the field that is no integer.
fn planted<K: CdvrElement>(uniformizer: &str, unit: &str, most_gap: i32) {
    let mut dice = Dice::new(80);
    for _ in 0..rounds(3) {
        let (size, gap, count) = (dice.between(-2, 2), dice.between(1, most_gap), 1 + dice.below(2));
        let first = format!("({unit})*{uniformizer}^{size}");
        let second = format!("{first} + {uniformizer}^{}", size + gap);
        let text = format!("(x - {first})^{count}*(x - ({second})), (1 - {uniformizer})*y - x");
        let solutions = text.parse::<System<K>>().unwrap().solve().expect(&text);
        let found: Vec<_> =
            solutions.points().iter().map(|solution| (solution.coordinates().to_vec(), solution.count())).collect();
        for (root, count) in [(first, count), (second, 1)] {
            let point = vec![read(&root), read(&format!("({root})/(1 - {uniformizer})"))];
            assert!(found.len() == 2 && found.contains(&(point, count)), "{text}: {found:?}");
        }
    }
    let text = format!("[1, 1; 1, 1 + {uniformizer}^{most_gap}]");
    let inverse = runtime::Matrix::read(Field::of::<K>(), &text).unwrap().inverse().unwrap().0;
    assert_eq!(read::<K>(&inverse[(1, 1)].to_string()), read(&format!("{uniformizer}^-{most_gap}")));
}

#[test]
fn series_have_all_their_terms() {
    planted::<F2t<U70>>("t", "1/(1 + t + t^2)", 30);
    planted::<Fpt<P7, U12>>("t", "3 + t", 20);
    planted::<Fqt<F9, U12>>("t", "a + t", 10);
    let solutions = "(x - 1/t)*(x - 1/t - t^2), 3*y - x".parse::<System<Qt<U6, U1024>>>().unwrap().solve().unwrap();
    assert!(
        solutions.points().iter().any(|solution| solution.coordinates() == [read("1/t + t^2"), read("(1/t + t^2)/3")])
    );
}

#[test]
#[ignore = "it is slow in a debug build"]
fn close_and_multiple_solutions_over_q_have_all_their_terms() {
    planted::<Qt<U6, U1024>>("t", "2/3 + t", 4);
}

#[test]
fn extensions_and_large_primes_have_all_their_digits() {
    planted::<Qq<F9, U12>>("3", "a + 1", 30);
    planted::<Qpi<Wild, U25>>("pi", "2 + pi", 40);
    planted::<LargeQp<M89, U6>>("618970019642690137449562111", "5/3", 4);
}

#[test]
fn exact_values_hold_the_parameter() {
    let ([x], t) = (Variable::first(), ExactPolynomial::parameter());
    let catalan = ExactSystem::new(&["x"], [&t * x * x - x + 1]).unwrap();
    let points = catalan.over::<Qt<U6, U1024>>().unwrap().solve().unwrap();
    assert!(
        points.points().iter().any(|solution| solution.coordinates() == [read("1 + t + 2t^2 + 5t^3 + 14t^4 + 42t^5")])
    );
    assert!(catalan.over::<crate::Q7>().is_err());

    let matrix = ExactMatrix::from_fn(2, 2, |row, column| t.pow(30) * (row * column) + 1).unwrap();
    assert_eq!(matrix.determinant(), Ok(Fpt::<P7, U12>::ONE.shifted(30)));
}

#[test]
fn fields_are_values_up_to_their_limits() {
    let root = |field: Result<Field, Error>, text: &str| {
        let solutions = runtime::System::read(field.unwrap(), text).unwrap().solve(Options::new()).unwrap();
        solutions.points()[0].coordinates()[0].to_string()
    };
    assert_eq!(root(Field::series(2, 1000), "x - t^999 - t^1000 - 1"), "1 + t^999 + O(t^1000)");
    assert_eq!(root(Field::series(65519, 250), "x + t^249 - 1"), "1 + 65518*t^249 + O(t^250)");
    assert_eq!(root(Field::rational_series(32), "2*x - t^31 - 1"), "1/2 + 1/2*t^31 + O(t^32)");
    assert_eq!(read::<Qq<F9, U12>>(&root(Field::unramified(9, 12), "a*x - 1")), read("1/a"));
    // 121 has no ready polynomial, and −1 is no square modulo 11.
    assert_eq!(Field::unramified(121, 5).unwrap().polynomial(), [1, 0]);
    assert_eq!(Field::series(7, 1025).unwrap_err(), Error::TooLarge(Limit::SeriesTerms));
    assert_eq!(Field::large_padic(&"9".repeat(400), 1).unwrap_err(), Error::TooLarge(Limit::PrimeBits));
    assert_eq!(Field::unramified(12, 5).unwrap_err(), Error::NotPrime);
}
