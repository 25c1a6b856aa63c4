//! All the solutions in a region. A simple zero is lifted and certified, and any other is a smaller box.

use alloc::vec;
use alloc::vec::Vec;

use super::chart::Chart;
use super::equation::Rewriter;
use super::region::Region;
use super::residual::{Digits, reduce};
use super::result::Search;
use super::saturation::Saturation;
use super::tree::Fate;
use super::walk::{Event, Order, Parts, Walk};
use super::{CHILD_WORK, NODE_WORK, UnitMinor, check_field, limit, spread};
use crate::certainty::Certainty;
use crate::element::{Bounds, CdvrElement, MAX_VALUATION, Residue};
use crate::error::{Error, Limit};
use crate::groebner::Attempt;
use crate::linalg::matrix::uneven::keep_sharper;
use crate::poly::owned::Polynomial;
use crate::progress::Stage;
use crate::solve::newton::Square;
use crate::solve::solution::{Solution, sorted};

/// The work that a chart may spend for each of its residue points, beyond the limit.
const WORK_PER_POINT: u64 = 16;

/// What is kept about a box that is being cut.
struct Note<K> {
    /// Its balls in Kⁿ.
    balls: Vec<K>,
    /// Whether its digits could not decide a smaller box, so that its first zero leaves it open.
    is_stuck: bool,
    /// Its turns that are counted as work already.
    paid: u64,
}

struct Searcher<'a, K: CdvrElement> {
    attempt: &'a Attempt<'a, K>,
    charts: Vec<Chart>,
    rewriter: Rewriter<K>,
    walk: Walk<K, Note<K>>,
    /// Past this depth a box is left open, though its centre be zero and so cost no digit.
    deepest: i32,
    points: Vec<Solution<K>>,
    candidates: Vec<Vec<K>>,
    /// The balls of each node that is open or has children.
    boxes: Vec<(usize, Vec<K>)>,
    is_cut_short: bool,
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
        let mut charts = vec![Chart::Affine(least)];
        if self.options.least_valuation.is_none() {
            charts.extend((0..self.variables).map(Chart::Infinite));
        }
        // An operation on wide numbers counts as several.
        let width = 1 + size_of::<K>() as u64 / 32;
        let mut rewriter =
            Rewriter::new(self.variables, limit(Limit::SearchWork, self.options.is_insisting) / width / share);
        let mut walk = Walk::new(Order::LightestFirst);
        for (root, chart) in charts.iter().enumerate() {
            walk.plant(Region { root, ..chart.region(self.polynomials, &mut rewriter) });
        }
        let searcher = Searcher {
            attempt: self,
            charts,
            rewriter,
            walk,
            deepest: least.max(0) + (spread(self.polynomials) + K::capacity()) as i32,
            points: Vec::new(),
            candidates: Vec::new(),
            boxes: Vec::new(),
            is_cut_short: false,
        };
        searcher.run()
    }
}

impl<K: CdvrElement> Searcher<'_, K> {
    fn run(mut self) -> Result<Search<K>, Error> {
        while let Some(event) = self.walk.next(&mut self.rewriter, self.attempt.options.monitor)? {
            match event {
                Event::Box(region) => self.visit(region)?,
                Event::Zero => self.at_candidate(true)?,
                Event::Line | Event::Pause => self.at_candidate(false)?,
                Event::Done(mut frame) => {
                    self.rewriter.work += frame.zeros().turns() - frame.note.paid;
                    self.record(Fate::Closed, frame.note.balls);
                }
            }
        }
        let is_reported = self.walk.tree.reported();
        let candidates = self.candidates.len();
        let mut open = self.candidates;
        for (node, balls) in self.boxes {
            // Boxes that reach infinity all look alike.
            let is_repeated = balls.iter().all(|ball| ball.ball().is_unknown()) && open.contains(&balls);
            if is_reported[node] && !is_repeated {
                open.push(balls);
            }
        }
        let is_cut_short = self.is_cut_short;
        Ok(Search { points: sorted(&self.points), open, candidates, is_cut_short, certainty: Certainty::Proved })
    }

    /// Says what has become of the latest box.
    fn record(&mut self, fate: Fate, balls: Vec<K>) {
        let node = self.walk.node;
        self.is_cut_short |= fate == Fate::Abandoned;
        self.walk.tree.record(node, fate);
        if fate != Fate::Closed || self.walk.tree.has_children(node) {
            self.boxes.push((node, balls));
        }
    }

    fn visit(&mut self, mut region: Region<K>) -> Result<(), Error> {
        let balls = self.charts[region.root].convert(region.balls());
        let is_chart = region.level == 0;
        if self.rewriter.is_spent() && !is_chart {
            self.record(Fate::Abandoned, balls);
            return Ok(());
        }
        self.rewriter.work += NODE_WORK;
        let weight = self.walk.tree.weight(self.walk.node);
        let saturation = Saturation { rewriter: &mut self.rewriter, has_moduli: false, weight };
        let Some(zeros) = reduce(&mut region.equations, saturation) else { return Ok(()) };
        let is_stuck = self.is_stuck(&mut region);
        let (all_points, points_to_first) = zeros.estimate();
        let most_points = limit(Limit::ResiduePoints, self.attempt.options.is_insisting);
        if is_stuck && points_to_first > most_points {
            self.record(Fate::Open, balls);
        } else if !is_stuck && all_points > most_points {
            if is_chart {
                return Err(Error::TooLarge(Limit::ResiduePoints));
            }
            self.record(Fate::Abandoned, balls);
        } else {
            // A chart's own points are paid for, and a smaller box may well have as many.
            if is_chart && !is_stuck {
                self.rewriter.allowance += WORK_PER_POINT * all_points;
            }
            self.walk.cut(region, Parts::Zeros(zeros), Note { balls, is_stuck, paid: 0 });
        }
        Ok(())
    }

    /// Normalizes the equations, and says whether too few of them, or of the centre's coordinates, have digits left.
    fn is_stuck(&self, region: &mut Region<K>) -> bool {
        let with_digits = region.equations.iter_mut().filter_map(|equation| equation.normalize()).count();
        let is_exhausted = |(centre, &depth): (&K, &i32)| depth >= centre.ceiling() || depth > self.deepest;
        with_digits < self.attempt.variables || region.centre.iter().zip(&region.depths).any(is_exhausted)
    }

    /// Pays for the points that were tried, and deals with the last one if it `is_zero`.
    fn at_candidate(&mut self, is_zero: bool) -> Result<(), Error> {
        let frame = self.walk.frame();
        let turns = frame.zeros().turns();
        self.rewriter.work += turns - frame.note.paid;
        frame.note.paid = turns;
        if self.rewriter.is_spent() || is_zero && frame.note.is_stuck {
            let fate = if self.rewriter.is_spent() { Fate::Abandoned } else { Fate::Open };
            let balls = self.walk.give_up().note.balls;
            self.record(fate, balls);
        } else if is_zero && frame.zeros().rank() == self.attempt.variables {
            self.settle()?;
        } else if is_zero {
            self.rewriter.work += CHILD_WORK;
            self.walk.descend(&mut self.rewriter);
        }
        Ok(())
    }

    /// Deals with a zero whose Jacobian has full rank. It holds one solution at most.
    fn settle(&mut self) -> Result<(), Error> {
        let attempt = self.attempt;
        let node = self.walk.node;
        attempt.options.monitor.report(Stage::Refinement, self.points.len(), self.points.len() + 1)?;
        self.walk.tree.keep_apart(node);
        let frame = self.walk.frame();
        let digits = frame.zeros().digits.clone();
        let region = &frame.region;
        self.rewriter.work += region.equations.iter().map(|equation| equation.0.len() as u64).sum::<u64>();
        let Some(offsets) = lift(region, &digits, &self.rewriter)? else { return Ok(()) };
        let chart = self.charts[region.root];
        let class = region.place_of_part(&digits).balls();
        let mut balls = chart.convert(region.coordinates(&offsets));
        let is_in_class = |point: &[K]| is_inside(&chart.convert(point.into()), &class);
        // The equations as they were given may leave more digits than the rewritten ones. If there are more of them than
        // variables, those that Newton's method takes may have other solutions in the class, which `sharpen` rules out.
        let is_isolated = match attempt.sharpen(&balls, &is_in_class) {
            Ok(refined) if is_in_class(&refined) => {
                keep_sharper(&mut balls, &refined);
                true
            }
            Err(error) if !error.is_precision() => return Err(error),
            _ => is_in_class(&balls),
        };
        if any_value(attempt.nonzero, &balls, K::is_exact_zero) {
            return Ok(());
        }
        if attempt.polynomials.len() == attempt.variables && is_isolated && attempt.is_surely_allowed(&balls) {
            self.points.push(Solution::certified(balls));
        } else if any_value(attempt.polynomials, &balls, K::is_nonzero) {
            // A further equation fails there.
        } else if is_isolated {
            self.candidates.push(balls);
        } else {
            self.boxes.push((self.walk.tree.open_leaf(node), balls));
        }
        Ok(())
    }
}

fn is_inside<K: CdvrElement>(inner: &[K], outer: &[K]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.contains(inner))
}

fn any_value<K: CdvrElement>(polynomials: &[Polynomial<K>], point: &[K], test: fn(&K) -> bool) -> bool {
    polynomials.iter().any(|polynomial| polynomial.evaluate(point).is_ok_and(|value| test(&value)))
}

/// The y of the one solution that a simple zero can hold, unless a further equation rules that out.
fn lift<K: CdvrElement>(
    region: &Region<K>,
    digits: &Digits<Residue<K>>,
    rewriter: &Rewriter<K>,
) -> Result<Option<Vec<K>>, Error> {
    debug_assert_eq!(digits.len(), rewriter.variables, "a simple zero fixes every variable");
    let mut class = vec![K::ZERO; digits.len()];
    for &(variable, digit) in digits {
        class[variable] = K::from_residue(digit).with_precision(1);
    }
    let polynomials: Vec<_> = region.equations.iter().map(|equation| rewriter.write(equation)).collect();
    let has_further = polynomials.len() > class.len();
    // Only equations whose Jacobian is a unit have no other solution in the class.
    let minor = has_further.then(|| UnitMinor::at(&class, &polynomials).polynomials);
    let chosen = minor.as_ref().unwrap_or(&polynomials);
    let offsets = match Square::choose(chosen, &class).and_then(|mut square| square.refine(&class)) {
        Ok(point) if is_inside(&point, &class) => point,
        Ok(_) | Err(Error::Precision(_)) => class,
        Err(error) => return Err(error),
    };
    let is_ruled_out = has_further && any_value(&polynomials, &offsets, K::is_nonzero);
    Ok((!is_ruled_out).then_some(offsets))
}
