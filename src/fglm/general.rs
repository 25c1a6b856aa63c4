//! The stabilized FGLM algorithm, between any two orders.
//!
//! The normal forms of the new staircase are the columns of a matrix A, each scaled to be primitive.
//! Its Smith form gives the distance of a further column v from their span, and the nearest
//! combination w. The errors in v and in A·w hide any distance below their size, and reach entry j
//! of w magnified by row j of A's left inverse. Each column keeps its own precision in this.
//!
//! Where dense columns have been independent for a while, the next ones are expected to be so too. Their normal forms are
//! then found ahead of time, and the Smith form takes them as one panel. That changes no digit.

use super::Output;
use super::components::Components;
use super::quotient::Quotient;
use crate::certainty::{Certainty, Evidence};
use crate::element::{Bounds, CdvrElement, EXACT};
use crate::error::{Error, Undecided};
use crate::linalg::rows::{self, Row, Rows, has_blocks};
use crate::linalg::smith::update::Growing;
use crate::linalg::{Workspace, WorkspaceSize};
use crate::poly::order::Order;
use crate::poly::walk::Walk;
use crate::progress::{Monitor, Stage};
use crate::ring::TruncatedRing;

/// Says whether a monomial is in the new staircase, if that can be learned some other way.
pub(crate) type Guide<'a> = &'a mut dyn FnMut(&[u32]) -> Result<Option<bool>, Error>;

pub(super) const fn workspace<K: CdvrElement>(variables: usize, degree: usize) -> WorkspaceSize {
    let walks = WorkspaceSize::lines(1, 0, Walk::words(variables, degree).saturating_add(variables));
    let lists = WorkspaceSize::lines(degree, 1, 4 + Components::WORDS_PER_ROW).and(walks);
    rows::storage(degree.saturating_add(1), degree).and(Growing::<K::Ring>::workspace(degree, degree)).and(lists)
}

/// The independent columns.
struct Span<'w, K: CdvrElement> {
    smith: Growing<'w, K::Ring>,
    components: Components<'w>,
    /// For each column: the power of π taken out, the digits left, the least valuation in its row of
    /// the left inverse, and a row of its block.
    shifts: &'w mut [i32],
    digits: &'w mut [i32],
    magnifications: &'w mut [i32],
    anchors: &'w mut [u32],
    combination: &'w mut [K::Ring],
    length: usize,
}

/// A column beside the span. Valuations are those of the scaled column.
struct Comparison {
    shift: i32,
    digits: i32,
    /// The dimensions that its blocks lack.
    deficit: u32,
    distance: i32,
    error: i32,
    /// The nearest combination is π^`scale` times the span's `combination`.
    scale: i32,
}

pub(super) fn run<K: CdvrElement>(
    quotient: &mut Quotient<'_, K>,
    order: Order<'_>,
    guide: Guide<'_>,
    monitor: Monitor<'_>,
    mut workspace: Workspace<'_, K>,
    output: &mut Output<'_, K>,
) -> Result<(), Error> {
    let degree = quotient.degree;
    let mut forms = Rows::new(degree + 1, degree, &mut workspace)?;
    let mut span = Span::new(degree, &mut workspace)?;
    let mut walk = Walk::new(quotient.variables, order, workspace.words(Walk::words(quotient.variables, degree))?);
    let spare_cursors = workspace.words(quotient.variables)?;
    forms.row_mut(0).set(0, K::one());
    let mut parent_shift = 0;
    // How many of the latest columns were dense and independent. A panel has at most so many, which bounds what a wrong
    // guess can waste.
    let mut streak = 0;
    loop {
        monitor.report(Stage::ChangeOfOrdering, walk.len(), degree)?;
        let panel = streak.min(Growing::<K::Ring>::panel(degree)).min(degree - walk.len());
        if const { has_blocks::<K>() } && panel > 1 && !span.smith.has_preview() {
            let count = find_forms_ahead(walk.fork(spare_cursors), panel, &mut forms, quotient, monitor)?;
            span.smith.preview(count, &|column, row| forms.row(walk.len() + column).scaled_values().1[row]);
        }

        let comparison = span.compare(forms.row(walk.len()));
        if comparison.deficit > 0 && comparison.distance < comparison.error {
            span.append(&comparison);
            let is_dense = forms.row(walk.len()).support().count() >= degree / 4;
            streak = if is_dense { streak + 1 } else { 0 };
            walk.accept();
        } else {
            span.smith.drop_previews();
            streak = 0;
            let certainty = match comparison.deficit {
                0 => Some(Certainty::Proved),
                _ => match guide(walk.candidate())? {
                    Some(is_independent) => (!is_independent).then_some(Certainty::Modular),
                    None if span.is_refuted(&comparison, &forms, walk.len()) => None,
                    None => span.evidence(&comparison, parent_shift).verdict(quotient.digits()),
                },
            };
            output.report.certainty = output.report.certainty.min(certainty.ok_or(Undecided::Staircase)?);
            output.start(walk.candidate());
            span.related()
                .rev()
                .for_each(|column| output.term(walk.monomial(column), -span.coefficient(column, &comparison)));
        }
        let Some((variable, parent)) = walk.advance() else { break };
        if !span.smith.has_preview() {
            quotient.extend_forms(&mut forms, walk.len(), (variable, parent), monitor)?;
        }
        parent_shift = span.shifts[parent];
    }
    output.report.condition_number =
        span.shifts.iter().zip(&*span.magnifications).take(span.length).map(|(shift, inverse)| shift - inverse).max();
    if walk.len() == degree { Ok(()) } else { Err(Undecided::Staircase.into()) }
}

/// Finds the forms of the monomials that follow the candidate if each is accepted. Returns how many there are with it.
fn find_forms_ahead<K: CdvrElement>(
    mut walk: Walk<'_>,
    most: usize,
    forms: &mut Rows<'_, K>,
    quotient: &mut Quotient<'_, K>,
    monitor: Monitor<'_>,
) -> Result<usize, Error> {
    for count in 1..most {
        walk.accept();
        let Some(step) = walk.advance() else { return Ok(count) };
        quotient.extend_forms(forms, walk.len(), step, monitor)?;
    }
    Ok(most)
}

impl<'w, K: CdvrElement> Span<'w, K> {
    fn new(size: usize, workspace: &mut Workspace<'w, K>) -> Result<Self, Error> {
        Ok(Self {
            smith: Growing::new(size, size, workspace)?,
            components: Components::new(workspace.words(Components::WORDS_PER_ROW * size)?),
            shifts: workspace.integers(size)?,
            digits: workspace.integers(size)?,
            magnifications: workspace.integers(size)?,
            anchors: workspace.words(size)?,
            combination: workspace.elements(size)?,
            length: 0,
        })
    }

    /// The columns in the blocks of the one on offer.
    fn related(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.length).filter(|&column| self.components.is_touched(self.anchors[column] as usize))
    }

    fn compare(&mut self, column: Row<'_, K>) -> Comparison {
        let ((shift, values), deficit) = (column.scaled_values(), self.components.offer(column.support()));
        if column.extent().is_empty() {
            return Comparison { shift: 0, digits: 0, deficit, distance: EXACT, error: EXACT, scale: 0 };
        }
        let digits = (self.smith.offer(|row| values[row]) as i32).min(column.ceiling() - shift);
        let scale = self.smith.nearest_combination(&mut self.combination[..self.length]);
        let errors =
            self.related().map(|column| self.digits[column] + scale + self.combination[column].valuation() as i32);
        Comparison {
            shift,
            digits,
            deficit,
            distance: self.smith.distance() as i32,
            error: errors.fold(digits, i32::min),
            scale,
        }
    }

    fn append(&mut self, new: &Comparison) {
        for column in (0..self.length).filter(|&column| self.components.is_touched(self.anchors[column] as usize)) {
            let share = new.scale + self.combination[column].valuation() as i32 - new.distance;
            self.magnifications[column] = self.magnifications[column].min(share);
        }
        let column = self.length;
        (self.shifts[column], self.digits[column], self.magnifications[column]) =
            (new.shift, new.digits, -new.distance);
        self.anchors[column] = self.components.accept(new.deficit) as u32;
        self.smith.append();
        self.length += 1;
    }

    /// Whether some coordinate of a form, at its own precision, rules out the relation that the span suggests. The Smith
    /// form knows one precision for a whole column, and does not see an entry that is smaller than that.
    fn is_refuted(&self, comparison: &Comparison, forms: &Rows<'_, K>, candidate: usize) -> bool {
        let form = forms.row(candidate);
        for row in 0..self.shifts.len() {
            let mut difference = form.get(row);
            if difference.ceiling() <= comparison.shift + comparison.error {
                continue;
            }
            for column in self.related() {
                difference -= self.coefficient(column, comparison) * forms.row(column).get(row);
            }
            if difference.is_nonzero() {
                return true;
            }
        }
        false
    }

    /// A column that shrank when its parent was multiplied has those digits behind it too.
    fn evidence(&self, comparison: &Comparison, parent_shift: i32) -> Evidence {
        let mut evidence = Evidence::NONE;
        evidence.zero(comparison.error + (comparison.shift - parent_shift).max(0));
        self.related().for_each(|column| evidence.pivot(-self.magnifications[column]));
        evidence
    }

    fn coefficient(&self, column: usize, comparison: &Comparison) -> K {
        let precision = self.magnifications[column] + comparison.error.min(comparison.distance);
        K::from_parts(comparison.scale, self.combination[column], precision)
            .shifted(comparison.shift - self.shifts[column])
    }
}
