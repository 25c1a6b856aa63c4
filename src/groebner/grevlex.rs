//! The grevlex basis of exact input, straight from the replay of F4.
//!
//! Matrix-F5 finds the product of every standard monomial by every variable. In many variables few of those products lead a
//! polynomial of the basis, and F4 finds only these. So F4 is taken even where Matrix-F5 applies, unless it would prove less.
//!
//! A replay that leaves out only exact zeros gives polynomials of the ideal. If the top-degree parts of the generators
//! are a regular sequence, δ is Bézout's number. So if the leading monomials leave just so many, the basis is proved.

use alloc::vec::Vec;

use super::f5::{self, Zeros};
use super::replay::Replayed;
use super::{Attempt, Computed};
use crate::certainty::Certainty;
use crate::element::{CdvrElement, Residue};
use crate::error::Error;
use crate::f4::hilbert::bezout_bound;
use crate::fglm::owned::report_of_no_change;
use crate::modular::lessons::Lessons;
use crate::poly::order::Order;
use crate::poly::owned::Polynomial;
use crate::ring::residue::size;
use crate::thresholds::{REPLAYED_DEGREE, REPLAYED_RESIDUES, REPLAYED_VARIABLES};

impl<K: CdvrElement> Attempt<'_, K> {
    /// `None` leaves the basis to the quotient.
    pub(super) fn replayed_grevlex_basis(&self) -> Result<Option<Computed<K>>, Error> {
        let Some(lessons) = self.lessons else { return Ok(None) };
        if !self.may_be_regular()? {
            return self.replayed(lessons);
        }
        if !self.suits_replay(lessons) {
            return Ok(None);
        }
        match self.replayed_in_place_of_f5(lessons) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            // Matrix-F5 may keep within a limit that F4 has passed.
            result => Ok(result.unwrap_or(None)),
        }
    }

    /// F4's pivots are fixed, and over few residues many are no units. For series, the run modulo ℓ is slow.
    fn suits_replay(&self, lessons: &Lessons<'_>) -> bool {
        let degrees: Vec<u32> = self.polynomials.iter().map(Polynomial::degree).collect();
        let nonlinear = degrees.iter().filter(|&&degree| degree > 1).count();
        self.may_thin()
            && !lessons.equations().notation.is_series()
            && size::<Residue<K>>() >= REPLAYED_RESIDUES
            && nonlinear >= REPLAYED_VARIABLES
            && bezout_bound(&degrees) >= REPLAYED_DEGREE
    }

    fn replayed_in_place_of_f5(&self, lessons: &Lessons<'_>) -> Result<Option<Computed<K>>, Error> {
        let zeros = f5::first_zeros(self)?;
        // Matrix-F5 keeps exact zeros that F4 may blur.
        if zeros == Zeros::Exact {
            return Ok(None);
        }
        let Some(computed) = self.replayed(lessons)? else { return Ok(None) };
        let f5_may_prove = zeros == Zeros::None && lessons.is_regular() == Some(true);
        let is_weaker = f5_may_prove && computed.1.certainty < Certainty::Proved;
        Ok(if is_weaker { None } else { Some(computed) })
    }

    fn replayed(&self, lessons: &Lessons<'_>) -> Result<Option<Computed<K>>, Error> {
        let learned = lessons.basis()?;
        if learned.degree == 0 {
            return Ok(None);
        }
        self.check_memory(learned.degree)?;
        let Replayed { mut basis, is_whole } = self.replay(lessons, learned)?;
        let is_proved = is_whole && lessons.is_regular() == Some(true) && lessons.has_regular_top()?;
        let mut report = report_of_no_change(&basis, Order::Grevlex, learned.degree);
        report.certainty = if is_proved { Certainty::Proved } else { Certainty::Modular };
        self.finish(&mut basis, &mut report, Order::Grevlex)?;
        Ok(Some((basis, report)))
    }
}
