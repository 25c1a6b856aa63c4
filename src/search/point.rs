//! One point of a variety of any dimension, or a proof that it has none.
//!
//! In a box, the m equations are made independent modulo π. A zero there at which their Jacobian has rank m lifts, with
//! the other variables fixed. Any other zero is a smaller box, and a tree with no box left proves that there is no point.

use alloc::vec;
use alloc::vec::Vec;

use rand_core::SeedableRng;
use rand_xoshiro::SplitMix64;

use super::equation::{Equation, Rewriter};
use super::region::Region;
use super::residual::{Digits, Residual, reduce};
use super::saturation::Saturation;
use super::walk::{Event, Order, POINTS_PER_PAUSE, Parts, Walk};
use super::zeros::Stop;
use super::{CHILD_WORK, NODE_WORK, UnitMinor, check_field, limit, spread};
use crate::element::{Bounds, CdvrElement, Residue, newton};
use crate::error::{Error, Limit};
use crate::groebner::Attempt;
use crate::in_place::disc::value_and_slope;
use crate::poly::owned::Polynomial;
use crate::ring::ResidueField;
use crate::ring::residue::size;
use crate::solve::newton::Square;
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
    /// A point that rests on a run modulo ℓ.
    #[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
    ModularPoint(Vec<K>),
    Insoluble,
    /// Some boxes that are undecided, and whether that is for lack of work rather than of digits.
    #[cfg_attr(not(feature = "working-rings"), allow(dead_code))]
    Open {
        boxes: Vec<Vec<K>>,
        is_cut_short: bool,
    },
}

struct Finder<'a, K: CdvrElement> {
    attempt: &'a Attempt<'a, K>,
    rewriter: Rewriter<K>,
    /// The followers of its boxes are the coordinates. A frame's note says whether its digits have given out.
    walk: Walk<K, bool>,
    rng: SplitMix64,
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
        let cost_of_point = match size::<Residue<K>>() {
            ..=SCANNED_FIELD_SIZE => 1,
            _ => Limit::ResiduePoints.maximum() as u64 / MOST_ROOTED_POINTS,
        };
        // One more variable is the inverse of a coordinate that has to be a unit.
        let has_inverse = weights.is_some_and(|weights| weights.iter().any(|&weight| weight > 1));
        let variables = self.variables + usize::from(has_inverse);
        Limit::Variables.check(variables)?;
        let finder = Finder {
            attempt: self,
            rewriter: Rewriter::new(variables, limit(Limit::SearchWork, is_insisting) / share),
            walk: Walk::new(Order::LightestFirst),
            rng: SplitMix64::seed_from_u64(self.options.seed.unwrap_or(0)),
            points_left: limit(Limit::ResiduePoints, is_insisting) / cost_of_point / share,
            deepest: spread(self.polynomials) + K::capacity(),
            open: Vec::new(),
            is_cut_short: false,
        };
        match weights {
            Some(weights) => finder.run(&charts(weights)),
            None => finder.run(&[WeightedChart { depths: vec![0; self.variables], anchor: None }]),
        }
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
    let mut depths = vec![0; weights.len()];
    let mut order: Vec<usize> = (0..weights.len()).rev().collect();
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
            let mut rewritten = Polynomial::zero(variables);
            let mut scaled = polynomial.clone();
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
        self.walk.plant(Region::of(equations, coordinates));
    }

    fn run(mut self, charts: &[WeightedChart]) -> Result<Solubility<K>, Error> {
        // Most varieties have a smooth point in their first box, so the other charts wait for that.
        let (first, mut later) = charts.split_at(1);
        self.plant(&first[0]);
        while let Some(event) = self.walk.next(&mut self.rewriter, self.attempt.options.monitor)? {
            let found = match event {
                Event::Box(region) => {
                    self.rewriter.work += NODE_WORK * (1 + size_of::<K>() as u64 / 512);
                    if self.rewriter.is_spent() {
                        self.is_cut_short = true;
                        self.leave_open(&region);
                        break;
                    }
                    self.visit(region)?
                }
                Event::Done(mut frame) => {
                    self.points_left -= frame.zeros().tries();
                    None
                }
                event => self.at_candidate(&event)?,
            };
            if let Some(point) = found {
                return Ok(Solubility::Point(point));
            }
            if self.walk.depth() == 0 {
                for chart in core::mem::take(&mut later) {
                    self.plant(chart);
                }
            }
        }
        if self.open.is_empty() {
            return Ok(Solubility::Insoluble);
        }
        Ok(Solubility::Open { boxes: self.open, is_cut_short: self.is_cut_short })
    }

    fn leave_open(&mut self, region: &Region<K>) {
        if self.open.len() < MOST_OPEN_BOXES {
            let everywhere = vec![K::big_o(0); self.rewriter.variables];
            self.open.push(coordinates(region, &everywhere, &self.rewriter).unwrap_or_default());
        }
    }

    fn reduce(&mut self, equations: &mut Vec<Equation<K>>, weight: u64) -> Option<Residual<Residue<K>>> {
        reduce(equations, Saturation { rewriter: &mut self.rewriter, has_moduli: false, weight })
    }

    /// A variable of which some equation is a higher power modulo π. Every zero is then singular, and cutting the box by the
    /// other variables too would only multiply the work.
    fn vanishing_variable(&self, equations: &mut [Equation<K>]) -> Option<usize> {
        for equation in equations {
            equation.normalize()?;
            let mut units = equation.units();
            let (Some((monomial, _)), None) = (units.next(), units.next()) else { continue };
            let degree = self.rewriter.monomials.degree(monomial);
            let variable = self.rewriter.monomials.exponents(monomial).iter().position(|&exponent| exponent == degree);
            if degree > 1 && variable.is_some() {
                return variable;
            }
        }
        None
    }

    /// A point that is found at once. Otherwise the box is decided, left open or cut.
    fn visit(&mut self, mut region: Region<K>) -> Result<Option<Vec<K>>, Error> {
        while region.level < self.deepest && !self.rewriter.is_spent() {
            let Some(variable) = self.vanishing_variable(&mut region.equations) else { break };
            region = region.part(&[(variable, ResidueField::ZERO)], &mut self.rewriter);
        }
        if self.rewriter.is_spent() {
            self.is_cut_short = true;
            self.leave_open(&region);
            return Ok(None);
        }
        let weight = self.walk.tree.weight(self.walk.node);
        let Some(mut zeros) = self.reduce(&mut region.equations, weight) else { return Ok(None) };
        if zeros.straighten(&mut region.equations, &mut self.rewriter) {
            zeros.straighten(&mut region.followers, &mut self.rewriter);
            let Some(straight) = self.reduce(&mut region.equations, weight) else { return Ok(None) };
            zeros = straight;
        }
        let is_stuck =
            region.level >= self.deepest || !region.equations.iter_mut().all(|equation| equation.normalize().is_some());
        let is_long = zeros.estimate().1 > SCANNED_FIELD_SIZE || zeros.tries() > self.points_left;
        if (is_long || self.attempt.options.seed.is_some())
            && !is_stuck
            && let Some(point) = self.in_sections(&region, &zeros)?
        {
            return Ok(Some(point));
        }
        if zeros.tries() > self.points_left {
            self.is_cut_short = true;
            self.leave_open(&region);
        } else {
            self.walk.cut(region, Parts::Zeros(zeros), is_stuck);
        }
        Ok(None)
    }

    /// Lifts a smooth zero, and makes a box of any other.
    fn at_candidate(&mut self, event: &Event<K, bool>) -> Result<Option<Vec<K>>, Error> {
        let frame = self.walk.frame();
        let is_stuck = frame.note;
        match event {
            Event::Pause if frame.zeros().has_overrun(self.points_left) => {
                self.points_left = 0;
                self.stop_cutting(true);
            }
            Event::Pause => {}
            Event::Line if size::<Residue<K>>() <= POINTS_PER_PAUSE => {}
            _ if is_stuck || self.rewriter.is_spent() => {
                self.points_left -= frame.zeros().tries();
                self.stop_cutting(!is_stuck);
            }
            Event::Line => {
                self.rewriter.work += CHILD_WORK;
                self.walk.descend_into_line(&mut self.rewriter);
            }
            _ => {
                if frame.zeros().rank() == frame.region.equations.len() {
                    let digits = frame.zeros().digits.clone();
                    let point = lift(&frame.region, &digits, self.attempt, &self.rewriter, &mut self.rng)?;
                    if point.is_some() {
                        return Ok(point);
                    }
                }
                self.rewriter.work += CHILD_WORK;
                self.walk.descend(&mut self.rewriter);
            }
        }
        Ok(None)
    }

    /// Leaves the box that is being cut open, for lack of work or else of digits.
    fn stop_cutting(&mut self, lacks_work: bool) {
        self.is_cut_short |= lacks_work;
        let region = self.walk.frame().region.clone();
        self.leave_open(&region);
        self.walk.leave();
    }

    /// Gives all but m of the variables random digits, and looks for a smooth zero among the few that are left.
    fn in_sections(&mut self, region: &Region<K>, whole: &Residual<Residue<K>>) -> Result<Option<Vec<K>>, Error> {
        let spare = whole.digits.len().saturating_sub(region.equations.len());
        if spare == 0 {
            return Ok(None);
        }
        for _ in 0..SECTIONS {
            let mut occurring: Vec<usize> = whole.digits.iter().map(|digit| digit.0).collect();
            let mut digits = Vec::new();
            for _ in 0..spare {
                let variable = occurring.swap_remove(random_below(occurring.len() as u64, &mut self.rng) as usize);
                digits.push((variable, Residue::<K>::random(&mut self.rng)));
            }
            let mut section: Vec<_> = region.equations.iter().map(Equation::first_digits).collect();
            self.rewriter.zoom_all(&mut section, &digits);
            let Some(mut zeros) = self.reduce(&mut section, 1) else { continue };
            if zeros.tries() > POINTS_PER_PAUSE {
                continue;
            }
            for _ in 0..SECTIONS {
                let Stop::Zero = zeros.advance(POINTS_PER_PAUSE) else { break };
                digits.truncate(spare);
                digits.extend_from_slice(&zeros.digits);
                if zeros.rank() == region.equations.len()
                    && let Some(point) = lift(region, &digits, self.attempt, &self.rewriter, &mut self.rng)?
                {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    }
}

fn coordinates<K: CdvrElement>(region: &Region<K>, point: &[K], rewriter: &Rewriter<K>) -> Result<Vec<K>, Error> {
    region.followers.iter().map(|coordinate| rewriter.write(coordinate).evaluate(point)).collect()
}

/// A point over a smooth zero, unless the digits do not show it or it may break an inequation.
fn lift<K: CdvrElement>(
    region: &Region<K>,
    digits: &Digits<Residue<K>>,
    attempt: &Attempt<'_, K>,
    rewriter: &Rewriter<K>,
    rng: &mut SplitMix64,
) -> Result<Option<Vec<K>>, Error> {
    let mut point = vec![K::ZERO; rewriter.variables];
    for &(variable, digit) in digits {
        point[variable] = K::from_residue(digit);
    }
    let polynomials: Vec<_> = region.equations.iter().map(|equation| rewriter.write(equation)).collect();
    let mut unknowns = UnitMinor::at(&point, &polynomials).variables;
    if unknowns.len() < polynomials.len() {
        return Ok(None);
    }
    unknowns.sort_unstable();
    let free: Vec<usize> = (0..point.len()).filter(|variable| !unknowns.contains(variable)).collect();
    for lift in 0..LIFTS {
        if lift > 0 || attempt.options.seed.is_some() {
            for &variable in &free {
                // A variable that has no first digit is free in that too.
                let depth = i32::from(digits.iter().any(|digit| digit.0 == variable) || attempt.options.seed.is_none());
                point[variable] = (point[variable] + K::random(rng).shifted(depth)).centre();
            }
        }
        let section: Vec<_> =
            polynomials.iter().map(|polynomial| restricted(polynomial, &unknowns, &free, &point)).collect();
        let class: Vec<K> = unknowns.iter().map(|&variable| point[variable].with_precision(1)).collect();
        for (&variable, ball) in unknowns.iter().zip(solution_in(class, &section)) {
            point[variable] = ball;
        }
        let coordinates = coordinates(region, &point, rewriter)?;
        if attempt.is_surely_allowed(&coordinates) {
            return Ok(Some(coordinates));
        }
    }
    Ok(None)
}

/// Hensel's lemma has put a solution in the class, whether or not Newton's method finds more digits of it.
fn solution_in<K: CdvrElement>(class: Vec<K>, equations: &[Polynomial<K>]) -> Vec<K> {
    let solved = match equations {
        [] => Ok(Vec::new()),
        [equation] => Ok(vec![simple_root(equation, class[0])]),
        _ => Square::choose(equations, &class).and_then(|mut square| square.refine(&class)),
    };
    match solved {
        Ok(point) if class.iter().zip(&point).all(|(outer, inner)| outer.contains(inner)) => point,
        _ => class,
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
