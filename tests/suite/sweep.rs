//! Every job on tiny random input, over each family of fields. A job may refuse, but it may not panic, go on without end,
//! or contradict another.

use std::cell::Cell;
use std::ops::ControlFlow;

use cdvr::linalg::Transform;
use cdvr::runtime::{Field, Matrix, Number, Polynomial, System};
use cdvr::{Error, Options, Order, Progress, Tropical, Valuation};

use crate::reference::Dice;
use crate::rounds;

/// The reports of progress that one job may make.
const BUDGET: usize = 200_000;

/// Each field, the powers of π that its input has, and its share of the rounds.
const FIELDS: [(&str, &str, usize); 11] = [
    ("Q2:8", "2", 12),
    ("Q3:5", "3", 8),
    ("Q1000003:2", "1000003", 4),
    ("Q4:4", "2", 3),
    ("Q2[a^2+a+1][pi^2-2]:6", "pi", 2),
    ("F2t:4", "t", 8),
    ("F2t:4", "1", 12),
    ("F3t:4", "t", 6),
    ("F4t:3", "1", 4),
    ("F7t:3", "1", 6),
    ("Qt:2", "1", 1),
];

struct Draws {
    dice: Dice,
    uniformizer: &'static str,
}

impl Draws {
    fn number(&mut self) -> String {
        let power = [0, 0, 0, 0, 0, 1, 2, -1][self.dice.below(8)];
        format!("({})*{}^({power})", [1, -1, 1, 2, -3][self.dice.below(5)], self.uniformizer)
    }

    fn polynomial(&mut self, names: &[&str]) -> String {
        let mut terms = Vec::new();
        for _ in 0..2 + self.dice.below(2) {
            let factors = (0..self.dice.below(3))
                .map(|_| format!("*{}", names[self.dice.below(names.len())]))
                .collect::<String>();
            terms.push(self.number() + &factors);
        }
        format!("({})", terms.join(" + "))
    }

    fn matrix(&mut self) -> String {
        let mut entry = |_| if self.dice.below(4) == 0 { "0".into() } else { self.number() };
        let entries: Vec<String> = (0..9).map(&mut entry).collect();
        format!("[{}]", entries.chunks(3).map(|row| row.join(", ")).collect::<Vec<_>>().join("; "))
    }
}

/// The result of a job, unless it is refused.
#[track_caller]
fn within_budget<T>(input: &str, job: impl FnOnce(Options<'_>) -> Result<T, Error>) -> Option<T> {
    let steps = Cell::new(0);
    let count = |_: Progress| {
        steps.set(steps.get() + 1);
        if steps.get() > BUDGET { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let result = job(Options::new().with_progress(&count).with_widest_ring(1024));
    assert!(steps.get() <= BUDGET, "no end for {input}");
    result.ok()
}

fn is_integral(point: &[Number]) -> bool {
    point.iter().all(|ball| ball.valuation().is_none_or(|size| size >= 0))
}

/// Returns whether there are finitely many solutions.
fn systems(field: Field, text: &str) -> bool {
    let input = &format!("{text} over {field:?}");
    let system = System::read(field, text).unwrap();
    let grevlex = within_budget(input, |options| system.basis(Order::Grevlex, options));
    let tropical = Order::Tropical(Tropical::new(&[0, 0]));
    for order in [Order::Lex, tropical] {
        if let (Some(grevlex), Some(other)) = (&grevlex, within_budget(input, |options| system.basis(order, options))) {
            let size = |report: &cdvr::Report| (report.dimension(), report.variety_degree());
            assert_eq!(size(grevlex.report()), size(other.report()), "{input}");
        }
    }
    let generators = system.parse_polynomials(text.splitn(3, '\n').last().unwrap()).unwrap();
    for reduce in [System::reduce, System::reduce_integral] {
        let forms = within_budget(input, |options| reduce(&system, &generators, options));
        assert!(forms.iter().flatten().all(|form| form.is_member()), "{input}");
    }
    within_budget(input, |options| system.eliminate(&["x"], options));
    within_budget(input, |options| system.matrix_f5(options));
    within_budget(input, |options| system.change_ordering(Order::Grevlex, Order::Lex, options));
    within_budget(input, |options| system.congruences(options)?.total(options));
    within_budget(input, |options| system.refine(&[field.number(1)?, field.number(1)?], options));
    let initial = within_budget(input, |options| system.initial_ideal(Tropical::new(&[0, 0]), options));
    let tate = within_budget(input, |options| system.tate_basis(&[], options)?.hilbert_series());
    let Some(solutions) = within_budget(input, |options| system.solve(options)) else { return false };

    let degree = solutions.degree();
    assert!(grevlex.is_none_or(|basis| basis.report().degree() == degree), "{input}");
    if let Some(all) = within_budget(input, |options| system.valuations(options)) {
        let count = |is_counted: fn((i64, i64)) -> bool, of_zero: bool| -> usize {
            let fits = |size: &Valuation| size.fraction().map_or(of_zero, is_counted);
            all.vectors().filter(|vector| vector.0.iter().all(fits)).map(|vector| vector.1).sum()
        };
        assert_eq!(count(|_| true, true), degree, "{input}");
        assert!(tate.is_none_or(|series| series.degree() == count(|size| size.0 >= 0, true)), "{input}");
        assert!(
            initial.is_none_or(|ideal| ideal.is_on_tropical_variety() == (count(|size| size.0 == 0, false) > 0)),
            "{input}"
        );
    }
    let distinct =
        within_budget(input, |options| system.parametrization(options)).map(|all| all.polynomial().len() - 1);
    let classes = within_budget(input, |options| system.conjugate_classes(options));
    if let Some(all) = within_budget(input, |options| system.solve_everywhere(options)) {
        let degrees = || all.points().iter().map(|point| point.class().degree());
        assert_eq!(all.degree(), degree, "{input}");
        assert!(distinct.is_none_or(|distinct| distinct == degrees().sum::<usize>()), "{input}");
        assert!(
            classes.is_none_or(|classes| classes.0.len() == degrees().filter(|&degree| degree > 1).count()),
            "{input}"
        );
    }
    let integral: Vec<_> =
        solutions.points().iter().filter(|point| !point.is_cluster() && is_integral(point.coordinates())).collect();
    if let Some(found) = within_budget(input, |options| system.search(options)) {
        let certified = found.points().iter().map(|point| point.coordinates());
        let boxes: Vec<_> = certified.chain(found.open_boxes().iter().map(Vec::as_slice)).collect();
        for point in &integral {
            let holds =
                |balls: &&[Number]| balls.iter().zip(point.coordinates()).all(|(left, right)| left.overlaps(right));
            assert!(boxes.iter().any(holds), "{input}");
        }
    }
    if let Some(point) = within_budget(input, |options| system.point(options)) {
        assert!(!solutions.is_outside_exact() || point.is_some() != integral.is_empty(), "{input}");
    }
    true
}

fn matrices(field: Field, text: &str) {
    let input = &format!("{text} over {field:?}");
    let matrix = Matrix::read(field, text).unwrap();
    let invariants = within_budget(input, |options| matrix.jobs(options).invariants()).expect(input).valuations;
    let determinant = within_budget(input, |options| matrix.jobs(options).determinant()).expect(input).into_value();
    assert_eq!(determinant.valuation(), (invariants.len() == 3).then(|| invariants.iter().sum()), "{input}");
    let polynomial = within_budget(input, |options| matrix.jobs(options).charpoly()).expect(input).into_value();
    assert!(polynomial.coefficients()[0].overlaps(&-&determinant), "{input}");
    let kernel = within_budget(input, |options| matrix.jobs(options).kernel()).expect(input).into_value();
    assert_eq!(kernel.columns() + invariants.len(), 3, "{input}");
    let is_regular = invariants.len() == 3;
    assert_eq!(within_budget(input, |options| matrix.jobs(options).inverse()).is_some(), is_regular, "{input}");
    let index = within_budget(input, |options| matrix.jobs(options).lattice_index(&matrix));
    assert!(index.is_none_or(|index| index.into_value() == 0), "{input}");
    within_budget(input, |options| matrix.jobs(options).solve(&matrix));
    within_budget(input, |options| matrix.jobs(options).transform(Transform::Left));
    within_budget(input, |options| matrix.jobs(options).hermite_transform());
    within_budget(input, |options| matrix.jobs(options).lattice_intersection(&matrix));
    within_budget(input, |options| matrix.jobs(options).howell());
    within_budget(input, |options| matrix.jobs(options).kernel_modulo());
}

fn polynomials(field: Field, [first, second]: [String; 2]) {
    let input = &format!("{first}*{second} over {field:?}");
    let [factor, product] =
        [first.clone(), format!("{first}*{second}")].map(|text| Polynomial::read(field, &text).unwrap());
    if factor.degree() == 0 || product.degree() == 0 {
        return;
    }
    let common = within_budget(input, |options| product.gcd(&factor, options));
    assert!(common.is_none_or(|common| common.value().degree() == factor.degree()), "{input}");
    assert!(
        within_budget(input, |options| product.resultant(&factor, options)).is_none_or(|value| value.value().is_zero()),
        "{input}"
    );
    let Some(found) = within_budget(input, |options| product.factor(options)) else { return };
    let degrees = found.factors().iter().map(|factor| (factor.coefficients().len() - 1) * factor.multiplicity());
    assert_eq!(degrees.sum::<usize>(), product.degree(), "{input}");
    let linear = found.factors().iter().filter(|factor| factor.coefficients().len() == 2).count();
    assert!(
        within_budget(input, |options| product.roots(options)).is_none_or(|roots| roots.value().len() == linear),
        "{input}"
    );
    if found.factors().iter().any(|factor| factor.multiplicity() > 1) {
        assert!(
            within_budget(input, |options| product.discriminant(options)).is_none_or(|value| value.value().is_zero()),
            "{input}"
        );
    }
}

#[test]
fn no_job_panics_hangs_or_contradicts_another() {
    let mut finite = 0;
    for (seed, (name, uniformizer, share)) in (0..).zip(FIELDS) {
        let field = Field::named(name).unwrap();
        let characteristic = match name {
            "F2t:4" | "F4t:3" => "2",
            _ if name.starts_with('F') => &name[1..2],
            _ => "0",
        };
        let mut draws = Draws { dice: Dice::new(seed), uniformizer };
        for _ in 0..rounds(share) {
            let names = ["x", "y"];
            let first = format!("{}*{}", draws.polynomial(&names), draws.polynomial(&names[..1]));
            finite +=
                usize::from(systems(field, &format!("x, y\n{characteristic}\n{first},\n{}", draws.polynomial(&names))));
            matrices(field, &draws.matrix());
            polynomials(field, [(); 2].map(|()| draws.polynomial(&["x"])));
        }
    }
    assert!(finite > 20, "{finite}");
}
