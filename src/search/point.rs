//! One point of a variety of any dimension, or a proof that it has none.
//!
//! In a box, the m equations are made independent modulo π. A zero there at which their Jacobian has rank m lifts, with
//! the other variables fixed. Any other zero is a smaller box, and a tree with no box left proves that there is no point.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::equation::{Equation, Rewriter};
use super::node::{Digits, Residual, reduce};
use super::saturation::Saturation;
use super::tree::Tree;
use super::zeros::Stop;
use super::{CHILD_WORK, NODE_WORK, POINTS_PER_PAUSE, check_field, limit, unit_minor};
use crate::element::{Bounds, CdvrElement, Residue, newton};
use crate::error::{Error, Limit};
use crate::groebner::Attempt;
use crate::poly::owned::Polynomial;
use crate::progress::Stage;
use crate::ring::ResidueField;
use crate::ring::residue::size;
use crate::solve::newton::Square;
use crate::solve::roots::value_and_slope;
use crate::thresholds::SCANNED_FIELD_SIZE;
use crate::word::random_below;

/// The random sections that are tried before a long walk. Where there are smooth points, about half of them have one.
const SECTIONS: usize = 40;
/// The random values of the free variables that are tried against the inequations.
const LIFTS: usize = 4;
/// The most residue points in all the walks over a large field, where each costs the roots of a polynomial.
const MOST_ROOTED_POINTS: u64 = 1 << 23;
/// The most undecided boxes that are reported.
const MOST_OPEN_BOXES: usize = 16;

/// What a search for a point has come to.
pub(crate) enum Solubility<K> {
    Point(Vec<K>),
    Insoluble,
    /// Some boxes that are undecided, and whether that is for lack of work rather than of digits.
    #[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
    Open {
        boxes: Vec<Vec<K>>,
        is_cut_short: bool,
    },
}

/// A box as O_Kⁿ: the equations on it, and the coordinates as functions on it.
#[derive(Clone)]
struct Patch<K> {
    equations: Vec<Equation<K>>,
    coordinates: Vec<Equation<K>>,
    depth: u32,
}

/// A box that waits: the part of a patch that has these digits.
type Waiting<K> = (Rc<Patch<K>>, Vec<(usize, Residue<K>)>);

struct Finder<'a, K: CdvrElement> {
    attempt: &'a Attempt<'a, K>,
    rewriter: Rewriter<K>,
    tree: Tree<Waiting<K>>,
    rng: SplitMix64,
    allowance: u64,
    points_left: u64,
    /// Past this depth a box is left open, though its equations have digits.
    deepest: u32,
    open: Vec<Vec<K>>,
    is_cut_short: bool,
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// A point in O_Kⁿ or, given the weights for which the equations are homogeneous, in that projective space.
    /// `share` is the part of the limits on work that may be spent, as a divisor.
    pub(crate) fn point(&self, weights: Option<&[u32]>, share: u64) -> Result<Solubility<K>, Error> {
        check_field::<K>()?;
        let is_insisting = self.options.is_insisting;
        let sizes = self.polynomials.iter().flat_map(Polynomial::coefficients).filter_map(K::valuation);
        let spread = sizes.clone().max().unwrap_or(0).abs_diff(sizes.min().unwrap_or(0));
        let cost_of_point = match size::<Residue<K>>() {
            ..=SCANNED_FIELD_SIZE => 1,
            _ => Limit::ResiduePoints.maximum() as u64 / MOST_ROOTED_POINTS,
        };
        let finder = Finder {
            attempt: self,
            // One more variable is the inverse of a coordinate that has to be a unit.
            rewriter: Rewriter::new(
                self.variables + usize::from(weights.is_some_and(|weights| weights.iter().any(|&weight| weight > 1))),
            ),
            tree: Tree::new(),
            rng: SplitMix64::seed_from_u64(0),
            allowance: limit(Limit::SearchWork, is_insisting) / share,
            points_left: limit(Limit::ResiduePoints, is_insisting) / cost_of_point / share,
            deepest: spread + K::capacity(),
            open: Vec::new(),
            is_cut_short: false,
        };
        Limit::Variables.check(finder.rewriter.variables)?;
        finder
            .run(weights.map_or_else(|| vec![WeightedChart { depths: vec![0; self.variables], anchor: None }], charts))
    }
}

/// The coordinate that a chart normalises.
#[derive(Clone, Copy)]
enum Anchor {
    One(usize),
    /// It is π to its depth times a unit.
    Unit(usize),
}

/// The box where the coordinates have at least these valuations.
struct WeightedChart {
    depths: Vec<i32>,
    anchor: Option<Anchor>,
}

/// A point can be scaled to be integral with v(xᵢ) < wᵢ for some i. The first such i has its chart for each such
/// valuation. If wᵢ = 1, it can be scaled further to xᵢ = 1, so those come first.
fn charts(weights: &[u32]) -> Vec<WeightedChart> {
    let (mut order, mut depths): (Vec<usize>, _) = ((0..weights.len()).rev().collect(), vec![0; weights.len()]);
    order.sort_by_key(|&variable| weights[variable]);
    let mut charts = Vec::new();
    for variable in order {
        let anchor = if weights[variable] == 1 { Anchor::One(variable) } else { Anchor::Unit(variable) };
        for _ in 0..weights[variable] {
            charts.push(WeightedChart { depths: depths.clone(), anchor: Some(anchor) });
            depths[variable] += 1;
        }
    }
    charts
}

impl<K: CdvrElement> Finder<'_, K> {
    fn plant(&mut self, &WeightedChart { ref depths, anchor }: &WeightedChart) {
        let variables = self.rewriter.variables;
        let monomial =
            |used: &[usize]| (0..variables).map(|variable| u32::from(used.contains(&variable))).collect::<Vec<_>>();
        let rewritten = |polynomial: &Polynomial<K>| {
            let (mut scaled, mut rewritten) = (polynomial.clone(), Polynomial::zero(variables));
            scaled.scale_variables(depths);
            for (exponents, coefficient) in scaled.terms() {
                let mut exponents = exponents.to_vec();
                exponents.resize(variables, 0);
                if let Some(Anchor::One(variable)) = anchor {
                    exponents[variable] = 0;
                }
                rewritten.push(&exponents, coefficient);
            }
            rewritten
        };
        let mut polynomials: Vec<_> = self.attempt.polynomials.iter().map(rewritten).collect();
        if let Some(Anchor::Unit(variable)) = anchor {
            polynomials.push(Polynomial::from_parts(
                variables,
                [monomial(&[variable, variables - 1]), monomial(&[])].concat(),
                vec![K::one(), -K::one()],
            ));
        }
        let coordinate = |variable: usize| {
            rewritten(&Polynomial::from_parts(
                depths.len(),
                monomial(&[variable])[..depths.len()].into(),
                vec![K::one()],
            ))
        };
        let coordinates = (0..depths.len()).map(|variable| self.rewriter.read(&coordinate(variable))).collect();
        let equations = polynomials.iter().map(|polynomial| self.rewriter.read(polynomial)).collect();
        self.tree.plant((Rc::new(Patch { equations, coordinates, depth: 0 }), Vec::new()));
    }

    /// Most varieties have a smooth point in their first box, so the other charts wait for that.
    fn run(mut self, charts: Vec<WeightedChart>) -> Result<Solubility<K>, Error> {
        let mut charts = charts.iter();
        charts.by_ref().take(1).for_each(|chart| self.plant(chart));
        while let Some((index, (parent, digits))) = self.tree.next() {
            self.attempt.options.monitor.report(Stage::Search, self.tree.visited(), self.tree.len())?;
            let mut patch = Patch { depth: parent.depth + 1, ..Patch::clone(&parent) };
            self.rewriter.zoom_all(&mut patch.equations, &digits);
            self.rewriter.zoom_all(&mut patch.coordinates, &digits);
            self.rewriter.work += NODE_WORK * (1 + size_of::<K>() as u64 / 512);
            if self.rewriter.work > self.allowance {
                self.is_cut_short = true;
                self.leave_open(&patch);
                break;
            }
            if let Some(point) = self.visit(index, patch)? {
                return Ok(Solubility::Point(point));
            }
            charts.by_ref().for_each(|chart| self.plant(chart));
        }
        Ok(if self.open.is_empty() {
            Solubility::Insoluble
        } else {
            Solubility::Open { boxes: self.open, is_cut_short: self.is_cut_short }
        })
    }

    fn coordinates(&self, patch: &Patch<K>, point: &[K]) -> Result<Vec<K>, Error> {
        patch.coordinates.iter().map(|coordinate| self.rewriter.write(coordinate).evaluate(point)).collect()
    }

    fn leave_open(&mut self, patch: &Patch<K>) {
        if self.open.len() < MOST_OPEN_BOXES {
            self.open.push(self.coordinates(patch, &vec![K::big_o(0); self.rewriter.variables]).unwrap_or_default());
        }
    }

    fn reduce(&mut self, equations: &mut Vec<Equation<K>>, weight: u64) -> Option<Residual<Residue<K>>> {
        reduce(
            equations,
            Saturation { rewriter: &mut self.rewriter, has_moduli: false, allowance: self.allowance, weight },
        )
    }

    fn visit(&mut self, index: usize, mut patch: Patch<K>) -> Result<Option<Vec<K>>, Error> {
        let weight = self.tree.weight(index);
        let Some(mut zeros) = self.reduce(&mut patch.equations, weight) else { return Ok(None) };
        if zeros.straighten(&mut patch.equations, &mut self.rewriter) {
            zeros.straighten(&mut patch.coordinates, &mut self.rewriter);
            let Some(straight) = self.reduce(&mut patch.equations, weight) else { return Ok(None) };
            zeros = straight;
        }
        let is_stuck =
            patch.depth > self.deepest || !patch.equations.iter_mut().all(|equation| equation.normalize().is_some());
        let is_long = zeros.estimate().1 > SCANNED_FIELD_SIZE || zeros.tries() > self.points_left;
        if is_long
            && !is_stuck
            && let Some(point) = self.in_sections(&patch, &zeros)?
        {
            return Ok(Some(point));
        }
        if zeros.tries() > self.points_left {
            self.is_cut_short = true;
            self.leave_open(&patch);
            return Ok(None);
        }
        let mut singular = Vec::new();
        loop {
            match zeros.advance(POINTS_PER_PAUSE) {
                Stop::End => break,
                Stop::Line if size::<Residue<K>>() <= POINTS_PER_PAUSE => {}
                Stop::Paused if zeros.has_overrun(self.points_left) => {
                    self.is_cut_short = true;
                    self.points_left = 0;
                    self.leave_open(&patch);
                    return Ok(None);
                }
                Stop::Paused => self.attempt.options.monitor.report(
                    Stage::Residues,
                    zeros.turns().min(zeros.tries()) as usize,
                    zeros.tries() as usize,
                )?,
                Stop::Zero | Stop::Line if is_stuck || self.rewriter.work > self.allowance => {
                    self.is_cut_short |= !is_stuck;
                    self.leave_open(&patch);
                    break;
                }
                Stop::Line => {
                    self.rewriter.work += CHILD_WORK;
                    singular.push(zeros.skip_line());
                }
                Stop::Zero => {
                    if zeros.rank() == patch.equations.len()
                        && let Some(point) = self.lift(&patch, &zeros.digits)?
                    {
                        return Ok(Some(point));
                    }
                    self.rewriter.work += CHILD_WORK;
                    singular.push(zeros.digits.clone());
                }
            }
        }
        self.points_left -= zeros.tries();
        let patch = Rc::new(patch);
        self.tree.branch(index, singular.into_iter().map(|digits| (patch.clone(), digits)).collect());
        Ok(None)
    }

    /// Gives all but m of the variables random digits, and looks for a smooth zero among the few that are left.
    fn in_sections(&mut self, patch: &Patch<K>, whole: &Residual<Residue<K>>) -> Result<Option<Vec<K>>, Error> {
        let spare = whole.digits.len().saturating_sub(patch.equations.len());
        for _ in (0..SECTIONS).filter(|_| spare > 0) {
            let mut occurring: Vec<usize> = whole.digits.iter().map(|digit| digit.0).collect();
            let mut draw = || {
                (
                    occurring.swap_remove(random_below(occurring.len() as u64, &mut self.rng) as usize),
                    Residue::<K>::random(&mut self.rng),
                )
            };
            let mut digits: Vec<_> = (0..spare).map(|_| draw()).collect();
            let mut section: Vec<_> = patch.equations.iter().map(Equation::first_digits).collect();
            self.rewriter.zoom_all(&mut section, &digits);
            let Some(mut zeros) = self.reduce(&mut section, 1).filter(|zeros| zeros.tries() <= POINTS_PER_PAUSE) else {
                continue;
            };
            for _ in 0..SECTIONS {
                let Stop::Zero = zeros.advance(POINTS_PER_PAUSE) else { break };
                digits.truncate(spare);
                digits.extend_from_slice(&zeros.digits);
                if zeros.rank() == patch.equations.len()
                    && let Some(point) = self.lift(patch, &digits)?
                {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    }

    /// A point over a smooth zero, unless the digits do not show it or it may break an inequation.
    fn lift(&mut self, patch: &Patch<K>, digits: &Digits<Residue<K>>) -> Result<Option<Vec<K>>, Error> {
        let mut point = vec![K::ZERO; self.rewriter.variables];
        digits.iter().for_each(|&(variable, digit)| point[variable] = K::from_residue(digit));
        let polynomials: Vec<_> = patch.equations.iter().map(|equation| self.rewriter.write(equation)).collect();
        let (chosen, mut unknowns) = unit_minor(&polynomials, &point);
        unknowns.sort_unstable();
        let free: Vec<usize> = (0..point.len()).filter(|variable| !unknowns.contains(variable)).collect();
        for _ in (0..LIFTS).filter(|_| chosen.len() == polynomials.len()) {
            let section: Vec<_> =
                polynomials.iter().map(|polynomial| restricted(polynomial, &unknowns, &free, &point)).collect();
            let start: Vec<K> = unknowns.iter().map(|&variable| point[variable].with_precision(1)).collect();
            let solved = match &section[..] {
                [] => Ok(Vec::new()),
                [equation] => Ok(vec![simple_root(equation, start[0])]),
                _ => Square::choose(&section, &start).and_then(|mut square| square.refine(&start)),
            };
            // Hensel's lemma has put a solution in the class, whether or not Newton's method finds more digits of it.
            let is_inside = |solved: &Vec<K>| start.iter().zip(solved).all(|(outer, inner)| outer.contains(inner));
            let solved = solved.ok().filter(is_inside).unwrap_or(start);
            unknowns.iter().zip(solved).for_each(|(&variable, ball)| point[variable] = ball);
            let coordinates = self.coordinates(patch, &point)?;
            if self.attempt.is_surely_allowed(&coordinates) {
                return Ok(Some(coordinates));
            }
            free.iter().for_each(|&variable| {
                point[variable] = (point[variable] + K::random(&mut self.rng).shifted(1)).centre()
            });
        }
        Ok(None)
    }
}

/// The root of an integral polynomial in one variable, in a class modulo π where its slope is a unit. There the distance
/// of any point from the root is the size of the value.
fn simple_root<K: CdvrElement>(polynomial: &Polynomial<K>, class: K) -> K {
    let dense = polynomial.sorted(crate::poly::order::Order::Lex).dense(K::ZERO);
    newton::iterate(class.centre(), &mut |root| {
        let [value, slope] = value_and_slope(&dense, root);
        value / slope
    })
}

/// A polynomial in the `unknowns` alone, with the `free` variables at their values in a point.
fn restricted<K: CdvrElement>(
    polynomial: &Polynomial<K>,
    unknowns: &[usize],
    free: &[usize],
    point: &[K],
) -> Polynomial<K> {
    let mut restricted = Polynomial::zero(unknowns.len());
    for (monomial, coefficient) in polynomial.terms() {
        let powers = free
            .iter()
            .filter(|&&variable| monomial[variable] > 0)
            .map(|&variable| point[variable].pow(monomial[variable] as i32));
        restricted.push(
            &unknowns.iter().map(|&variable| monomial[variable]).collect::<Vec<_>>(),
            powers.fold(coefficient, K::mul),
        );
    }
    restricted
}
