//! Roots, solutions and Newton's method with no allocator.
//!
//! Each function writes to the caller's array, and takes its sizes from that array's type: `V` variables, and up to `D`
//! solutions over the algebraic closure. Besides a [`Workspace`], it keeps a few times `D` + `V`² numbers on the stack.
//! The manual has [a whole example](crate::manual::embedding#from-a-basis-to-its-solutions).

pub(crate) mod disc;
pub(crate) mod newton;
pub(crate) mod points;
mod residues;
pub(crate) mod roots;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use crate::element::{Bounds, CdvrElement};
use crate::error::Error;
use crate::fglm::quotient::Quotient;
use crate::fglm::report::Report;
use crate::fglm::{self, with_quotient_in};
use crate::linalg::rows::Rows;
use crate::linalg::{Workspace, WorkspaceSize};
use crate::options::Options;
use crate::poly::PolynomialRef;
use crate::poly::order::Order;
use disc::Root;
use newton::with_newton;
pub use points::Found;
use points::{Solver, form_rows, random_weight};
use roots::with_room;

/// The linear forms that are tried after the last variable, where that takes one value at two solutions.
const RANDOM_FORMS: usize = 4;

/// Writes the roots in K of a polynomial of degree at most `D`, and returns how many there are. Its constant term is first.
///
/// They are those of [`cdvr::roots`](crate::roots), in another order.
///
/// ```
/// use cdvr::prelude::*;
/// use cdvr::{Root, in_place};
///
/// let mut roots = [Root::default(); 3];
/// let count = in_place::roots(&[-2, 0, 0, 1].map(Qp::<P5, U20>::from), &mut roots)?;
/// assert_eq!((count, roots[0].value().pow(3)), (1, 2.into()));
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// # Errors
/// [`Error::WorkspaceTooSmall`] for a higher degree, and [`Error::PositiveDimension`] for the zero polynomial.
/// [`Error::Precision`] if the leading coefficient may be zero or, over Q((t)), a digit of a root may be a fraction of over
/// 27 bits above or below its line.
pub fn roots<K: CdvrElement, const D: usize>(coefficients: &[K], roots: &mut [Root<K>; D]) -> Result<usize, Error> {
    with_room::<K, D, _>(|room| roots::search(coefficients, roots, room))
}

/// Moves a point by Newton's method to balls that are proved to hold just one solution of a square system.
///
/// ```
/// use cdvr::prelude::*;
/// use cdvr::{PolynomialRef, in_place};
///
/// let coefficients = [1, -2].map(Qp::<P7, U20>::from);
/// let mut point = [3.into()];
/// in_place::refine(&[PolynomialRef::new(1, &[2, 0], &coefficients)?], &mut point)?;
/// assert_eq!(point[0] * point[0], 2.into());
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoConvergence`], [`Error::Precision`], and [`Error::ShapeMismatch`] for polynomials in another number of
/// variables. The point is then as it was.
pub fn refine<K: CdvrElement, const V: usize>(
    equations: &[PolynomialRef<'_, K>; V],
    point: &mut [K; V],
) -> Result<(), Error> {
    check_variables::<K, V>(equations)?;
    let mut moved = *point;
    with_newton::<K, V, _>(equations, |newton| newton.refine(&mut moved))?;
    *point = moved;
    Ok(())
}

fn check_variables<K: CdvrElement, const V: usize>(polynomials: &[PolynomialRef<'_, K>]) -> Result<(), Error> {
    if polynomials.iter().all(|polynomial| polynomial.variables() == V) { Ok(()) } else { Err(Error::ShapeMismatch) }
}

/// The workspace that [`solve`] and [`shape_basis`] need for any ideal of up to that degree.
pub const fn workspace(variables: usize, degree: usize) -> WorkspaceSize {
    let products = crate::linalg::rows::storage(1, degree);
    fglm::quotient_workspace(
        variables,
        degree,
        points::workspace(variables, degree).and(products).or(fglm::hessenberg_workspace(variables, degree)),
    )
}

/// Writes the simple solutions in Kⁿ of a reduced Gröbner basis, whose polynomials have their leading terms first.
///
/// # Errors
/// [`Error::WorkspaceTooSmall`], also if δ is over `D`; [`Error::Precision`] if the digits do not part the solutions, as
/// they cannot at some multiple ones; and as [`fglm::change_ordering`].
pub fn solve<K: CdvrElement, const V: usize, const D: usize>(
    basis: &[PolynomialRef<'_, K>],
    order: Order<'_>,
    points: &mut [[K; V]; D],
    workspace: &mut Workspace<'_, K>,
) -> Result<Found, Error> {
    check_variables::<K, V>(basis)?;
    with_quotient_in(basis, order, Options::new(), workspace.reborrow(), |quotient, mut workspace| {
        match quotient.degree {
            0 => return Ok(Found { points: 0, clustered: 0, degree: 0 }),
            degree if degree > D => return Err(Error::WorkspaceTooSmall),
            _ => quotient.complete(Options::new().monitor)?,
        }
        let mut weights = [K::ZERO; V];
        weights[V - 1] = K::one();
        let mut best = solve_by_form(basis, quotient, &weights, points, workspace.reborrow());
        let mut rng = SplitMix64::seed_from_u64(0);
        for _ in 0..RANDOM_FORMS {
            let clustered = match best {
                Ok(Found { clustered: 0, .. }) => break,
                Ok(found) => found.clustered,
                Err(Error::Precision(_)) => usize::MAX,
                Err(_) => break,
            };
            weights = [(); V].map(|()| random_weight(&mut rng));
            let mut others = *points;
            let found = solve_by_form(basis, quotient, &weights, &mut others, workspace.reborrow());
            if found.is_ok_and(|found| found.clustered < clustered) {
                best = found;
                *points = others;
            }
        }
        best
    })
}

fn solve_by_form<K: CdvrElement, const V: usize, const D: usize>(
    basis: &[PolynomialRef<'_, K>],
    quotient: &Quotient<'_, K>,
    weights: &[K; V],
    points: &mut [[K; V]; D],
    mut workspace: Workspace<'_, K>,
) -> Result<Found, Error> {
    let degree = quotient.degree;
    let mut form = Rows::new(form_rows(V, degree), degree, &mut workspace)?;
    let mut image = Rows::new(1, degree, &mut workspace)?;
    for (variable, &weight) in weights.iter().enumerate() {
        quotient.multiplication().image(variable, 0, &mut form.row_mut(degree + variable));
        if weight.is_exact_zero() {
            continue;
        }
        for index in 0..degree {
            quotient.multiplication().image(variable, index, &mut image.row_mut(0));
            form.row_mut(index).subtract([(-weight, image.row(0))]);
            form.row_mut(index).normalize();
        }
    }
    with_room::<K, D, _>(|room| {
        with_newton::<K, V, _>(basis, |newton| {
            let roots = &mut [Root::default(); D];
            let balls = &mut [[K::ZERO; 2]; D];
            let rough = &mut [K::ZERO; V];
            let mut solver = Solver { room, newton, roots, balls: balls.as_flattened_mut(), rough, is_quotient: true };
            solver.solve(&mut form, weights, points.as_flattened_mut(), workspace)
        })
    })
}

/// The lex basis of an ideal in shape position, as arrays. Let z be the last variable, and δ the report's degree.
///
/// Each variable has a row of δ coefficients, the constant one first, and then zeros. That of z is h(z) − z^δ for the
/// eliminant h. That of any other is the polynomial in z that the variable equals.
///
/// ```
/// use cdvr::linalg::StackWorkspace;
/// use cdvr::prelude::*;
/// use cdvr::{PolynomialRef, in_place};
///
/// type K = Qp<P7, U20>;
/// // x² − 2y and y² − x
/// let coefficients = [[1, -2], [1, -1]].map(|terms| terms.map(K::from));
/// let basis = [
///     PolynomialRef::new(2, &[2, 0, 0, 1], &coefficients[0])?,
///     PolynomialRef::new(2, &[0, 2, 1, 0], &coefficients[1])?,
/// ];
/// let mut stack = StackWorkspace::<K, { in_place::workspace(2, 4).slots() }>::new();
/// let mut rows = [[K::ZERO; 4]; 2];
/// in_place::shape_basis(&basis, Order::Grevlex, &mut rows, &mut stack.workspace())?;
/// assert_eq!(rows, [[0, 0, 1, 0], [0, -2, 0, 0]].map(|row| row.map(K::from)));
/// # Ok::<(), cdvr::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotShapePosition`], [`Error::WorkspaceTooSmall`] also if δ is over `D`, and as [`fglm::change_ordering`].
pub fn shape_basis<K: CdvrElement, const V: usize, const D: usize>(
    basis: &[PolynomialRef<'_, K>],
    order: Order<'_>,
    rows: &mut [[K; D]; V],
    workspace: &mut Workspace<'_, K>,
) -> Result<Report, Error> {
    check_variables::<K, V>(basis)?;
    let degree = fglm::degree(basis)?;
    if degree > D {
        return Err(Error::WorkspaceTooSmall);
    }
    *rows = [[K::ZERO; D]; V];
    fglm::by_hessenberg(basis, order, Options::new(), workspace, |index, monomial, coefficient| {
        let power = monomial[V - 1] as usize;
        let is_leading = power == degree || monomial[..V - 1].iter().any(|&exponent| exponent > 0);
        if !is_leading {
            rows[V - 1 - index][power] = if index == 0 { coefficient } else { -coefficient };
        }
    })
}
