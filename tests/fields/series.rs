//! Series against known expansions, and rational coefficients that overflow.

use cdvr::prelude::*;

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
