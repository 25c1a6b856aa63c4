//! The common zeros of polynomials over a finite field, one at a time.
//!
//! The variables get their values in turn, like the wheels of an odometer. Each polynomial keeps a table of its
//! coefficients for each number of variables that have values, so the work on the outer ones is shared. A table is
//! brought up to date only when its polynomial is tested, which for all but the first is seldom. Where a variable is
//! the last one of some polynomial, it takes only that polynomial's roots.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::quadratic::SquareRoots;
use crate::poly::dense::Residues;
use crate::poly::owned::Polynomial;
use crate::ring::ResidueField;
use crate::ring::residue::{nth_element, size};
use crate::thresholds::{LEAST_SIEVED_SIZE, SCANNED_FIELD_SIZE};

const SIEVED_TERMS: usize = 8;

/// Where a coefficient goes once the first variable of its table has a value.
#[derive(Clone, Copy)]
struct Move {
    target: u32,
    /// The place of the variable's exponent among those of its wheel.
    power: u32,
}

/// The coefficients of a polynomial in the variables that have no value yet.
#[derive(Clone)]
struct Table<F> {
    /// The wheel of the first of these variables.
    wheel: usize,
    coefficients: Vec<F>,
    moves: Vec<Move>,
    /// The `turn` of the wheel before, when the coefficients were computed.
    turn: u64,
}

/// A variable.
#[derive(Clone)]
struct Wheel<F> {
    variable: usize,
    /// The exponents that occur, from 0 up, and the current value to each of them.
    exponents: Vec<u32>,
    powers: Vec<F>,
    /// Each of those powers of every value, in a field that is small.
    all_powers: Vec<F>,
    /// The polynomials whose last variable this is.
    polynomials: Vec<usize>,
    /// The values left: the roots, if a polynomial has given them, or else all from the `next`-th on. In a small field,
    /// `roots` is scratch, and `sieved` has their numbers.
    roots: Vec<F>,
    sieved: Vec<u8>,
    next: Option<u64>,
    /// Tells the current value from every earlier one.
    turn: u64,
}

#[derive(Clone)]
pub(super) struct Zeros<F> {
    wheels: Vec<Wheel<F>>,
    /// For each polynomial, a table for each of its variables.
    tables: Vec<Vec<Table<F>>>,
    /// The value of each variable that occurs.
    pub(super) point: Vec<F>,
    /// The wheel to turn next, or `None` at the end.
    current: Option<usize>,
    /// So many wheels stand still.
    fixed: usize,
    size: u64,
    square_roots: Option<SquareRoots<F>>,
    /// The values that were tried so far.
    pub(super) turns: u64,
}

/// Where a walk has stopped.
pub(super) enum Stop {
    Zero,
    /// The polynomials that were to give a variable of a large field its roots vanish at every value. The walk would go
    /// through them all, which no estimate has foreseen.
    Line,
    Paused,
    End,
}

/// The variables that occur, so that each next one brings some polynomial as near as can be to its last.
fn order_variables<F>(polynomials: &[Polynomial<F>], variables: usize, finds_roots: bool) -> Vec<usize> {
    let occurring = |polynomial: &Polynomial<F>| -> Vec<usize> {
        (0..variables).filter(|&variable| polynomial.monomials().any(|monomial| monomial[variable] > 0)).collect()
    };
    let mut missing: Vec<_> = polynomials.iter().map(occurring).collect();
    let mut order = Vec::new();
    while let Some(nearest) = missing.iter().filter(|lacking| !lacking.is_empty()).min_by_key(|lacking| lacking.len()) {
        let uses = |variable: &usize| missing.iter().filter(|lacking| lacking.contains(variable)).count();
        // A large field has to find the roots of the last variable, which costs least at the lowest degree.
        let degree = |variable: usize| {
            polynomials.iter().flat_map(Polynomial::monomials).map(|monomial| monomial[variable]).max()
        };
        let merit = |variable: &usize| (uses(variable), if finds_roots { degree(*variable) } else { None });
        let variable = nearest.iter().copied().max_by_key(merit).expect("the list is not empty");
        order.push(variable);
        missing.iter_mut().for_each(|lacking| lacking.retain(|&other| other != variable));
    }
    order
}

impl<F: ResidueField> Zeros<F> {
    /// For polynomials that are not constant.
    pub(super) fn new(polynomials: &[Polynomial<F>], variables: usize) -> Self {
        let size = size::<F>();
        let wheel = |variable: usize| {
            let monomials = polynomials.iter().flat_map(Polynomial::monomials);
            let mut exponents: Vec<u32> = monomials.map(|monomial| monomial[variable]).chain([0, 1]).collect();
            exponents.sort_unstable();
            exponents.dedup();
            let roots: Vec<F> = (0..size).take_while(|_| size <= SCANNED_FIELD_SIZE).map(nth_element).collect();
            let mut all_powers = Vec::with_capacity(exponents.len() * roots.len());
            exponents.iter().for_each(|&power| all_powers.extend(roots.iter().map(|&value| raise(value, power))));
            let powers = vec![F::ONE; exponents.len()];
            let sieved = Vec::with_capacity(roots.len());
            Wheel {
                variable,
                exponents,
                powers,
                all_powers,
                polynomials: Vec::new(),
                roots,
                sieved,
                next: None,
                turn: 0,
            }
        };
        let mut wheels: Vec<_> =
            order_variables(polynomials, variables, size > SCANNED_FIELD_SIZE).into_iter().map(wheel).collect();
        let tables: Vec<_> = polynomials.iter().map(|polynomial| tables_of(polynomial, &wheels)).collect();
        for (index, table) in tables.iter().enumerate() {
            wheels[table.last().expect("the polynomial is not constant").wheel].polynomials.push(index);
        }
        let square_roots = (size > SCANNED_FIELD_SIZE && wheels.len() > 1).then(SquareRoots::new).flatten();
        let mut zeros = Self {
            square_roots,
            wheels,
            tables,
            point: vec![F::ZERO; variables],
            current: Some(0),
            fixed: 0,
            size,
            turns: 0,
        };
        if !zeros.wheels.is_empty() {
            zeros.reset(0);
        }
        zeros
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = usize> {
        self.wheels.iter().map(|wheel| wheel.variable)
    }

    /// How many values random polynomials of this shape would need, and how many zeros they would have.
    pub(super) fn estimate(&self) -> (u64, u64) {
        let mut most = 0;
        let mut dimension = 0u32;
        for wheel in &self.wheels {
            dimension = (dimension + 1).saturating_sub(wheel.polynomials.len() as u32);
            most = most.max(dimension);
        }
        (self.size.saturating_pow(most), self.size.saturating_pow(dimension))
    }

    /// The fewest first wheels that leave at most so many points to the others, and the number of their values. There are
    /// none in a large field, or if a polynomial ends at one.
    pub(super) fn outer_wheels(&self, points: u64) -> Option<(usize, u64)> {
        let outer = self.wheels.len().checked_sub(points.ilog(self.size).max(1) as usize)?;
        let are_free =
            self.size <= SCANNED_FIELD_SIZE && self.wheels[..outer].iter().all(|wheel| wheel.polynomials.is_empty());
        are_free.then_some((outer, self.size.checked_pow(outer as u32)?))
    }

    /// Starts again, with the outer wheels standing at the digits of a number.
    pub(super) fn confine(&mut self, outer: usize, number: u64) {
        for index in 0..outer {
            self.wheels[index].next = Some(number / self.size.pow((outer - 1 - index) as u32) % self.size);
            self.turn(index);
        }
        self.fixed = outer;
        self.current = Some(outer);
        self.reset(outer);
    }

    /// Goes on to the next zero, or pauses after so many values. Testing them allocates nothing.
    pub(super) fn advance(&mut self, patience: u64) -> Stop {
        let pause = self.turns.saturating_add(patience);
        if self.wheels.is_empty() {
            return self.current.take().map_or(Stop::End, |_| Stop::Zero);
        }
        while let Some(index) = self.current {
            if self.turns >= pause {
                return Stop::Paused;
            }
            if !self.turn(index) {
                self.current = (index > self.fixed).then(|| index - 1);
            } else if self.passes(index) {
                if index + 1 == self.wheels.len() {
                    return Stop::Zero;
                }
                self.current = Some(index + 1);
                self.reset(index + 1);
                if self.is_line(index + 1) {
                    return Stop::Line;
                }
            }
        }
        Stop::End
    }

    #[inline]
    fn is_line(&self, index: usize) -> bool {
        let wheel = &self.wheels[index];
        self.size > SCANNED_FIELD_SIZE && wheel.next.is_some() && !wheel.polynomials.is_empty()
    }

    /// Passes over the line that the walk has stopped at. Returns the values of the outer variables, which are some.
    pub(super) fn skip_line(&mut self) -> Vec<(usize, F)> {
        let index = self.current.expect("the walk has stopped at a line");
        debug_assert!(index > self.fixed && self.is_line(index));
        self.current = Some(index - 1);
        self.wheels[..index].iter().map(|wheel| (wheel.variable, self.point[wheel.variable])).collect()
    }

    /// Gives a wheel its next value, if it has one.
    #[inline]
    fn turn(&mut self, index: usize) -> bool {
        let wheel = &mut self.wheels[index];
        match wheel.next {
            Some(next) if next == self.size => return false,
            next if self.size <= SCANNED_FIELD_SIZE => {
                let Some(number) = next.or_else(|| wheel.sieved.pop().map(u64::from)) else { return false };
                let place = |power: usize| power * self.size as usize + number as usize;
                wheel.powers.iter_mut().enumerate().for_each(|(power, slot)| *slot = wheel.all_powers[place(power)]);
            }
            next => {
                let Some(value) = next.map(nth_element).or_else(|| wheel.roots.pop()) else { return false };
                wheel
                    .powers
                    .iter_mut()
                    .zip(&wheel.exponents)
                    .for_each(|(power, &exponent)| *power = raise(value, exponent));
            }
        }
        self.turns += 1;
        wheel.next = wheel.next.map(|next| next + 1);
        wheel.turn = self.turns;
        self.point[wheel.variable] = wheel.powers[1];
        true
    }

    /// Whether the polynomials that end at a wheel vanish.
    #[inline]
    fn passes(&mut self, index: usize) -> bool {
        let wheel = &self.wheels[index];
        // A sieve has tested the first.
        let known = usize::from(wheel.next.is_none() && self.size <= SCANNED_FIELD_SIZE);
        wheel.polynomials[known..].iter().all(|&polynomial| {
            let last = refreshed(&mut self.tables[polynomial], &self.wheels);
            last.value(&wheel.powers) == F::ZERO
        })
    }

    /// Leaves a wheel of a small field only the roots of its first polynomial, which is evaluated at all values at once.
    fn sieve(&mut self, index: usize) {
        let last = refreshed(&mut self.tables[self.wheels[index].polynomials[0]], &self.wheels);
        let wheel = &mut self.wheels[index];
        let size = self.size as usize;
        wheel.roots.fill(F::ZERO);
        for (coefficients, moves) in last.coefficients.chunks(SIEVED_TERMS).zip(last.moves.chunks(SIEVED_TERMS)) {
            let mut rows = ArrayVec::<_, SIEVED_TERMS>::new();
            rows.extend(moves.iter().map(|step| &wheel.all_powers[step.power as usize * size..][..size]));
            F::subtract_rows(&mut wheel.roots, coefficients, &rows);
        }
        wheel.sieved.clear();
        wheel
            .sieved
            .extend((0..size).rev().filter(|&number| wheel.roots[number] == F::ZERO).map(|number| number as u8));
        wheel.next = None;
        self.turns += (size - wheel.sieved.len()) as u64;
    }

    /// Finds the values that a wheel is to take.
    #[inline]
    fn reset(&mut self, index: usize) {
        self.wheels[index].next = Some(0);
        if (LEAST_SIEVED_SIZE..=SCANNED_FIELD_SIZE).contains(&self.size) && !self.wheels[index].polynomials.is_empty() {
            return self.sieve(index);
        }
        for place in (0..self.wheels[index].polynomials.len()).take_while(|_| self.size > SCANNED_FIELD_SIZE) {
            let last = refreshed(&mut self.tables[self.wheels[index].polynomials[place]], &self.wheels);
            let wheel = &mut self.wheels[index];
            let terms = last.coefficients.iter().zip(&last.moves).filter(|term| *term.0 != F::ZERO);
            let terms = terms.map(|(&coefficient, step)| (wheel.exponents[step.power as usize] as usize, coefficient));
            let Some(degree) = terms.clone().map(|term| term.0).max() else { continue };
            wheel.next = None;
            if degree == 2
                && let Some(square_roots) = self.square_roots
            {
                let mut quadratic = [F::ZERO; 3];
                terms.for_each(|(power, coefficient)| quadratic[power] = coefficient);
                wheel.roots.clear();
                square_roots.solve(quadratic, &mut wheel.roots);
            } else {
                let mut dense = vec![F::ZERO; degree + 1];
                terms.for_each(|(power, coefficient)| dense[power] = coefficient);
                wheel.roots = Residues::FIELD.roots(&dense);
            }
            // Finding roots costs about as much as trying so many values.
            self.turns += (degree * degree) as u64 * u64::from(self.size.ilog2());
            return;
        }
    }
}

pub(super) fn raise<F: ResidueField>(base: F, exponent: u32) -> F {
    crate::ring::residue::radical::raise_small(base, exponent.into())
}

impl<F: ResidueField> Table<F> {
    /// The value of a table in one variable.
    #[inline]
    fn value(&self, powers: &[F]) -> F {
        let terms = self.coefficients.iter().zip(&self.moves);
        terms.fold(F::ZERO, |sum, (&coefficient, step)| step.add(sum, coefficient, powers))
    }
}

impl Move {
    #[inline(always)]
    fn add<F: ResidueField>(self, sum: F, coefficient: F, powers: &[F]) -> F {
        sum + if self.power == 0 { coefficient } else { coefficient * powers[self.power as usize] }
    }
}

/// Brings a polynomial's tables up to date, and returns the last.
#[inline]
fn refreshed<'a, F: ResidueField>(tables: &'a mut [Table<F>], wheels: &[Wheel<F>]) -> &'a Table<F> {
    let is_current = |&level: &usize| tables[level].turn == wheels[tables[level - 1].wheel].turn;
    for level in (1..tables.len()).rfind(is_current).unwrap_or(0) + 1..tables.len() {
        let [outer, inner] = &mut tables[level - 1..=level] else { unreachable!() };
        let wheel = &wheels[outer.wheel];
        inner.coefficients.fill(F::ZERO);
        for (&coefficient, step) in outer.coefficients.iter().zip(&outer.moves) {
            let sum = &mut inner.coefficients[step.target as usize];
            *sum = step.add(*sum, coefficient, &wheel.powers);
        }
        inner.turn = wheel.turn;
    }
    &tables[tables.len() - 1]
}

fn tables_of<F: ResidueField>(polynomial: &Polynomial<F>, wheels: &[Wheel<F>]) -> Vec<Table<F>> {
    let occurs = |&wheel: &usize| polynomial.monomials().any(|monomial| monomial[wheels[wheel].variable] > 0);
    let used: Vec<usize> = (0..wheels.len()).filter(occurs).collect();
    let reordered = |monomial: &[u32]| used.iter().map(|&wheel| monomial[wheels[wheel].variable]).collect();
    let all: Vec<Vec<u32>> = polynomial.monomials().map(reordered).collect();
    let mut monomials: Vec<&[u32]> = all.iter().map(Vec::as_slice).collect();
    let mut coefficients = polynomial.coefficients().to_vec();
    let mut tables = Vec::new();
    for &wheel in &used {
        let mut places = BTreeMap::new();
        let mut rests = Vec::new();
        let mut moves = Vec::with_capacity(monomials.len());
        for monomial in monomials {
            let target = *places.entry(&monomial[1..]).or_insert_with(|| {
                rests.push(&monomial[1..]);
                rests.len() as u32 - 1
            });
            moves.push(Move {
                target,
                power: wheels[wheel].exponents.partition_point(|&exponent| exponent < monomial[0]) as u32,
            });
        }
        tables.push(Table { wheel, coefficients, moves, turn: u64::MAX });
        coefficients = vec![F::ZERO; rests.len()];
        monomials = rests;
    }
    tables
}
