//! Solutions by a search of residue discs, which needs no Gröbner basis.
//!
//! O_Kⁿ is compact. In a box, the equations are made independent modulo π, and their zeros there are listed. A zero
//! with a unit Jacobian holds exactly one solution, by Hensel's lemma. Any other is a smaller box to search.

mod chart;
pub(crate) mod congruences;
mod consequences;
mod count;
mod eliminants;
mod equation;
mod lanes;
mod node;
pub(crate) mod point;
mod quadratic;
pub(crate) mod result;
mod saturation;
mod tree;
mod zeros;

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use crate::element::{Bounds, CdvrElement, MAX_VALUATION, Residue};
use crate::error::{Error, Limit, Undecided};
use crate::groebner::Attempt;
use crate::linalg::matrix::uneven::keep_sharper;
use crate::poly::dense::{Residues, Span};
use crate::poly::owned::Polynomial;
use crate::progress::Stage;
use crate::ring::residue::size;
use crate::solve::newton::Square;
use crate::solve::solution::{Solution, sorted};
use chart::Chart;
use equation::Rewriter;
use node::{Digits, Disc, Residual};
use result::Search;
use saturation::Saturation;
use tree::{Fate, Tree};
use zeros::Stop;

/// The work that a chart may spend for each of its residue points, beyond the limit.
const WORK_PER_POINT: u64 = 16;

/// The points that are tried between two reports of progress.
const POINTS_PER_PAUSE: u64 = 1 << 16;
/// The work of setting a node up, and of keeping one for later, in operations on terms.
const NODE_WORK: u64 = 400;
const CHILD_WORK: u64 = 100;
/// By so much, insisting raises the limits.
const INSISTENCE: u64 = 1 << 12;

/// A box that waits: the first of a chart, or the part of its parent that has these digits.
type Waiting<K> = (Chart, Option<(Rc<Disc<K>>, Vec<(usize, Residue<K>)>)>);

struct Searcher<'a, K: CdvrElement> {
    attempt: &'a Attempt<'a, K>,
    rewriter: Rewriter<K>,
    tree: Tree<Waiting<K>>,
    /// The most work that the rewriter may count.
    allowance: u64,
    /// Past this depth a box is left open, though its centre be zero and so cost no digit.
    deepest: i32,
    points: Vec<Solution<K>>,
    candidates: Vec<Vec<K>>,
    /// The balls of each node that is open or has children.
    boxes: Vec<(usize, Vec<K>)>,
}

fn limit(limit: Limit, is_insisting: bool) -> u64 {
    limit.maximum() as u64 * if is_insisting { INSISTENCE } else { 1 }
}

fn check_field<K: CdvrElement>() -> Result<(), Error> {
    if size::<Residue<K>>() == 0 { Err(Error::InfiniteResidueField) } else { Ok(()) }
}

/// As many integral polynomials as can be whose Jacobian has full rank modulo π at a point, and variables that show it.
fn unit_minor<K: CdvrElement>(polynomials: &[Polynomial<K>], point: &[K]) -> (Vec<Polynomial<K>>, Vec<usize>) {
    let field = Residues::<Residue<K>>::FIELD;
    let gradient = |polynomial: &Polynomial<K>| {
        (0..point.len())
            .map(|variable| polynomial.derivative(variable).evaluate(point).ok()?.residue())
            .collect::<Option<Vec<_>>>()
    };
    let mut span = Span::new(&field);
    let chosen = polynomials
        .iter()
        .filter(|polynomial| gradient(polynomial).is_some_and(|row| span.insert(row).is_none()))
        .cloned()
        .collect();
    (chosen, span.pivots())
}

impl<K: CdvrElement> Attempt<'_, K> {
    /// `share` is the part of the limit on work that may be spent, as a divisor.
    pub(crate) fn search(&self, share: u64) -> Result<Search<K>, Error> {
        check_field::<K>()?;
        if self.polynomials.len() < self.variables {
            return Err(Error::TooFewEquations);
        }
        let least = self.options.least_valuation.unwrap_or(0);
        let degree = self.polynomials.iter().map(Polynomial::degree).max().unwrap_or(0);
        if i64::from(least).abs() * i64::from(degree.max(1)) > (MAX_VALUATION / 2).into() {
            return Err(Error::OutOfDomain);
        }
        let sizes = self.polynomials.iter().flat_map(Polynomial::coefficients).filter_map(K::valuation);
        let spread = sizes.clone().max().unwrap_or(0) - sizes.min().unwrap_or(0);
        // An operation on wide numbers counts as several.
        let width = 1 + size_of::<K>() as u64 / 32;
        let mut searcher = Searcher {
            attempt: self,
            rewriter: Rewriter::new(self.variables),
            tree: Tree::new(),
            allowance: limit(Limit::SearchWork, self.options.is_insisting) / width / share,
            deepest: least.max(0) + spread + K::capacity() as i32,
            points: Vec::new(),
            candidates: Vec::new(),
            boxes: Vec::new(),
        };
        searcher.tree.plant((Chart::Affine(least), None));
        if self.options.least_valuation.is_none() {
            (0..self.variables).for_each(|first| searcher.tree.plant((Chart::Infinite(first), None)));
        }
        searcher.run()
    }
}

impl<K: CdvrElement> Searcher<'_, K> {
    fn is_spent(&self) -> bool {
        self.rewriter.work > self.allowance
    }

    fn run(mut self) -> Result<Search<K>, Error> {
        let mut is_cut_short = false;
        while let Some((index, (chart, origin))) = self.tree.next() {
            self.attempt.options.monitor.report(Stage::Search, self.tree.visited(), self.tree.len())?;
            let disc = match &origin {
                None => chart.disc(self.attempt.polynomials, &mut self.rewriter),
                Some((parent, digits)) if self.is_spent() => parent.part(digits),
                Some((parent, digits)) => parent.zoom(digits, &mut self.rewriter),
            };
            let balls = chart.convert(disc.balls());
            let is_first = origin.is_none();
            let fate =
                if self.is_spent() && !is_first { Fate::Abandoned } else { self.visit(index, chart, disc, is_first)? };
            is_cut_short |= fate == Fate::Abandoned;
            self.tree.record(index, fate);
            if fate != Fate::Closed || self.tree.has_children(index) {
                self.boxes.push((index, balls));
            }
        }
        let is_reported = self.tree.reported();
        let (candidates, mut open) = (self.candidates.len(), self.candidates);
        for (_, balls) in self.boxes.into_iter().filter(|entry| is_reported[entry.0]) {
            // Boxes that reach infinity all look alike.
            let is_unbounded = balls.iter().all(|ball| ball.ball().is_unknown());
            if !(is_unbounded && open.contains(&balls)) {
                open.push(balls);
            }
        }
        Ok(Search {
            points: sorted(&self.points),
            open,
            candidates,
            is_cut_short,
            certainty: crate::certainty::Certainty::Proved,
        })
    }

    fn visit(&mut self, index: usize, chart: Chart, mut disc: Disc<K>, is_first: bool) -> Result<Fate, Error> {
        let (variables, options) = (self.attempt.variables, self.attempt.options);
        self.rewriter.work += NODE_WORK;
        let (allowance, weight) = (self.allowance, self.tree.weight(index));
        let saturation = Saturation { rewriter: &mut self.rewriter, has_moduli: false, allowance, weight };
        let Some(mut reduction) = disc.reduction(saturation) else { return Ok(Fate::Closed) };
        let is_exhausted = |(centre, &depth): (&K, &i32)| depth >= centre.ceiling() || depth > self.deepest;
        let with_digits = disc.equations.iter_mut().filter_map(|equation| equation.normalize()).count();
        let is_stuck = with_digits < variables || disc.centre.iter().zip(&disc.depths).any(is_exhausted);
        let (all, first) = reduction.estimate();
        let most_points = limit(Limit::ResiduePoints, options.is_insisting);
        match (is_first, if is_stuck { first } else { all } > most_points) {
            (true, true) if !is_stuck => return Err(Error::TooLarge(Limit::ResiduePoints)),
            (_, true) => return Ok(if is_stuck { Fate::Open } else { Fate::Abandoned }),
            (_, false) => {}
        }
        // A chart's own points are paid for, and a smaller box may well have as many.
        if is_first && !is_stuck {
            self.allowance += WORK_PER_POINT * all;
        }
        let (disc, mut children, mut paid) = (Rc::new(disc), Vec::new(), 0);
        loop {
            let stop = reduction.advance(POINTS_PER_PAUSE);
            self.rewriter.work += reduction.turns() - core::mem::replace(&mut paid, reduction.turns());
            match stop {
                Stop::End => break,
                _ if self.is_spent() => return Ok(Fate::Abandoned),
                Stop::Line => {}
                Stop::Paused => options.monitor.report(Stage::Residues, paid.min(all) as usize, all as usize)?,
                Stop::Zero if is_stuck => return Ok(Fate::Open),
                Stop::Zero if self.settle(index, chart, &disc, &mut reduction)? => {}
                Stop::Zero => {
                    self.rewriter.work += CHILD_WORK;
                    children.push((chart, Some((disc.clone(), reduction.digits.clone()))));
                }
            }
        }
        self.tree.branch(index, children);
        Ok(Fate::Closed)
    }

    /// Deals with the last zero if its Jacobian has full rank, and says whether it has.
    fn settle(
        &mut self,
        index: usize,
        chart: Chart,
        disc: &Disc<K>,
        reduction: &mut Residual<Residue<K>>,
    ) -> Result<bool, Error> {
        let Attempt { variables, polynomials, options, .. } = *self.attempt;
        let terms: usize = disc.equations.iter().map(|equation| equation.0.len()).sum();
        if reduction.rank() < variables {
            return Ok(false);
        }
        options.monitor.report(Stage::Refinement, self.points.len(), self.points.len() + 1)?;
        self.rewriter.work += terms as u64;
        self.tree.keep_apart(index);
        let Some(offsets) = self.lift(disc, &reduction.digits)? else { return Ok(true) };
        let class = disc.part(&reduction.digits).balls();
        let rough = chart.convert(disc.coordinates(&offsets));
        let is_in_class =
            |point: &[K]| class.iter().zip(chart.convert(point.into())).all(|(outer, inner)| outer.contains(&inner));
        // The equations as they were given may leave more digits than the rewritten ones. If there are more of them than
        // variables, those that Newton's method takes may have other solutions in the class, which `sharpen` rules out.
        let refined = match self.attempt.sharpen(&rough, &is_in_class) {
            Err(error) if !error.is_precision() => return Err(error),
            refined => refined.ok().filter(|refined| is_in_class(refined)),
        };
        let is_isolated = refined.is_some() || is_in_class(&rough);
        let mut balls = rough;
        refined.iter().for_each(|refined| keep_sharper(&mut balls, refined));
        let is_zero = |polynomial: &Polynomial<K>| polynomial.evaluate(&balls).is_ok_and(|value| value.is_exact_zero());
        if self.attempt.nonzero.iter().any(is_zero) {
            return Ok(true);
        }
        if polynomials.len() == variables && is_isolated && self.attempt.is_surely_allowed(&balls) {
            self.points.push(Solution::certified(balls));
        } else if !polynomials
            .iter()
            .any(|polynomial| polynomial.evaluate(&balls).is_ok_and(|value| value.is_nonzero()))
        {
            if is_isolated {
                self.candidates.push(balls);
            } else {
                self.boxes.push((self.tree.open_leaf(index), balls));
            }
        }
        Ok(true)
    }

    /// The y of the one solution that a simple zero can hold, unless a further equation rules that out.
    fn lift(&self, disc: &Disc<K>, digits: &Digits<Residue<K>>) -> Result<Option<Vec<K>>, Error> {
        let mut class = vec![K::ZERO; digits.len()];
        digits.iter().for_each(|&(variable, digit)| class[variable] = K::from_residue(digit).with_precision(1));
        let polynomials: Vec<_> = disc.equations.iter().map(|equation| self.rewriter.write(equation)).collect();
        // Only equations whose Jacobian is a unit have no other solution in the class.
        let chosen =
            if polynomials.len() > class.len() { unit_minor(&polynomials, &class).0 } else { polynomials.clone() };
        let lifted = Square::choose(&chosen, &class).and_then(|mut square| square.refine(&class)).and_then(|point| {
            class
                .iter()
                .zip(&point)
                .all(|(outer, inner)| outer.contains(inner))
                .then_some(point)
                .ok_or(Undecided::Root.into())
        });
        let offsets = match lifted {
            Err(Error::Precision(_)) => class,
            lifted => lifted?,
        };
        let further = polynomials.iter().filter(|_| polynomials.len() > offsets.len());
        let is_ruled_out =
            further.into_iter().any(|equation| equation.evaluate(&offsets).is_ok_and(|value| value.is_nonzero()));
        Ok((!is_ruled_out).then_some(offsets))
    }
}
