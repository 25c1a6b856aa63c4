//! Series against known expansions, and rational coefficients that overflow.

use cdvr::prelude::*;
use cdvr::typenum::{U256, U512};

use crate::reference::Dice;

type Wide = Qt<U6, U1024>;
type Narrow = Qt<U6, U64>;

fn expand<K: CdvrElement>(text: &str) -> String {
    text.parse::<K>().unwrap().to_string()
}

#[test]
fn series_print_as_sage_prints_them() {
    assert_eq!(expand::<Wide>("1/(1 - t - t^2)"), "1 + t + 2*t^2 + 3*t^3 + 5*t^4 + 8*t^5 + O(t^6)");
    assert_eq!(expand::<Wide>("-1/(2*t + t^2) + O(t^2)"), "-1/2*t^-1 + 1/4 - 1/8*t + O(t^2)");
    assert_eq!(expand::<F2t<U70>>("(1 + t)^64 + t^69/t"), "1 + t^64 + t^68 + O(t^70)");
    assert_eq!(expand::<Fpt<P7, U12>>("(1 + t)^7/2"), "4 + 4*t^7 + O(t^12)");
    assert_eq!(expand::<Fqt<F9, U12>>("a^4 + a^2*t + a*t^2"), "2 + (a + 1)*t + a*t^2 + O(t^12)");
}

#[test]
fn a_short_operand_gives_the_first_terms_of_the_long_result() {
    let mut dice = Dice::new(31);
    for terms in (1..=6).cycle().take(30) {
        let [x, y] = [(); 2].map(|()| dice.integral::<Wide>(6).shifted(1) + Wide::from(3).inv());
        assert_eq!(x.with_precision(terms) * y, (x * y).with_precision(terms));
        assert_eq!(x.with_precision(terms).inv(), x.inv().with_precision(terms));
        assert_eq!(x.inv() * x, Wide::ONE);
    }
}

#[test]
fn a_square_root_gives_the_catalan_numbers() {
    let root = "1 - 4*t".parse::<Wide>().unwrap().sqrt().unwrap();
    assert_eq!(((Wide::ONE - root) / Wide::from(2)).to_string(), "t + t^2 + 2*t^3 + 5*t^4 + 14*t^5 + O(t^6)");
    assert_eq!("2 + t".parse::<Wide>().unwrap().sqrt(), Err(cdvr::Error::NoRoot));
    assert!("1 + t^2".parse::<F2t<U70>>().unwrap().sqrt().unwrap_err().is_precision());
}

#[test]
fn a_width_that_is_too_small_shortens_the_series_and_never_changes_it() {
    let (mut dice, mut shortened, mut kept) = (Dice::new(30), 0, 0);
    let mut compare = |narrow: Narrow, wide: Wide| {
        assert!(narrow.to_string().parse::<Wide>().unwrap().contains(&wide), "{narrow} against {wide}");
        shortened += usize::from(narrow.absolute_precision() < wide.absolute_precision());
        kept += narrow.relative_precision();
    };
    for size in (1..=7).cycle().take(21) {
        let wide = Matrix::<Wide>::from_fn(size, size, |_, _| dice.integral(6));
        let narrow: Matrix<Narrow> = wide.to_string().parse().unwrap();
        compare(narrow.determinant().unwrap(), wide.determinant().unwrap());
        compare(narrow.characteristic_polynomial().unwrap()[0], wide.characteristic_polynomial().unwrap()[0]);
        if let Ok(inverse) = narrow.inverse() {
            inverse
                .entries()
                .iter()
                .zip(wide.inverse().unwrap().entries())
                .for_each(|(&narrow, &wide)| compare(narrow, wide));
        }
    }
    for method in [Method::Auto, Method::General, Method::Krylov].into_iter().cycle().take(30) {
        let wide = crate::reference::polynomial::dense::<Wide>(&[1 + dice.below(2) as u32, 2], 2, |_| dice.integral(6));
        let options = Options::new().with_method(method);
        let Ok(narrow) = wide.to_string().parse::<System<Narrow>>().unwrap().basis_with(Order::Lex, options) else {
            continue;
        };
        for (narrow, wide) in
            narrow.polynomials().iter().zip(wide.basis_with(Order::Lex, options).unwrap().polynomials())
        {
            wide.terms().for_each(|(monomial, coefficient)| compare(narrow.coefficient(monomial), coefficient));
        }
    }
    assert!(shortened > 100 && kept > 100, "{shortened} were shortened, and {kept} terms kept");
}

/// The square of 1/(1 − t) has k + 1 at place k. The other factor is random, and multiplied out term by term.
fn long_products_agree_with_sums_of_shifts<K: CdvrElement>() {
    let geometric = (K::ONE - K::uniformizer()).inv();
    let counting: K = (0..K::DIGITS).map(|place| K::from(place + 1).shifted(place as i32)).sum();
    assert_eq!(geometric * geometric, counting);

    let mut dice = Dice::new(44);
    let unit = K::ONE + dice.integral::<K>(K::DIGITS as i32).shifted(1);
    let by_shifts: K = (0..K::DIGITS).map(|place| unit.shifted(place as i32)).sum();
    assert_eq!(unit * geometric, by_shifts);
    assert_eq!(by_shifts * unit.inv(), geometric);

    let matrix = Matrix::from_fn(5, 5, |_, _| dice.integral::<K>(K::DIGITS as i32));
    let square = matrix.product(&matrix).unwrap();
    assert!(square[(1, 3)].overlaps(&(0..5).map(|term| matrix[(1, term)] * matrix[(term, 3)]).sum()));
    #[cfg(feature = "working-rings")]
    {
        let field = cdvr::runtime::Field::of::<K>();
        let [product, inverse] =
            [format!("({unit})*({geometric})"), format!("{}", unit.inv())].map(|text| field.parse(&text).unwrap());
        let [unit, geometric] = [unit, geometric].map(|series| field.parse(&series.to_string()).unwrap());
        assert_eq!(&unit * &geometric, product);
        assert_eq!(&field.parse("1").unwrap() / &unit, inverse);
        let working = cdvr::runtime::Matrix::read(field, &matrix.to_string()).unwrap();
        let determinant = working.jobs(Options::new()).determinant().unwrap().into_value();
        assert!(determinant.to_string().parse::<K>().unwrap().overlaps(&matrix.determinant().unwrap()));
    }
}

#[test]
fn long_series_over_a_small_prime() {
    long_products_agree_with_sums_of_shifts::<Fpt<P7, U512>>();
}

#[test]
fn long_series_over_a_prime_that_takes_two_transforms() {
    long_products_agree_with_sums_of_shifts::<Fpt<P65519, U256>>();
}
