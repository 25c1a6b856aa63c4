//! The jobs on ideals of any dimension.

use alloc::vec::Vec;

use super::system::System;
use crate::adaptive::jobs::eliminate::Eliminate;
use crate::adaptive::jobs::ideal::{Reduce, Tate};
use crate::adaptive::number::Number;
use crate::error::Error;
use crate::error::parse::ParseError;
use crate::exact::list::PolynomialList;
use crate::groebner::basis::Basis;
use crate::groebner::members::NormalForm;
use crate::groebner::tate::Algebra;
use crate::groebner::tate::result::TateBasis;
use crate::options::Options;

impl System {
    /// Reads polynomials in the system's variables, with commas between them or one to a line. Exact ones stay exact.
    ///
    /// # Errors
    /// Where and why the text could not be read.
    pub fn parse_polynomials(&self, text: &str) -> Result<PolynomialList, ParseError> {
        crate::text::list::read_list(text, self.variables(), self.field().notation)
    }

    /// The reduced grevlex basis of the polynomials of the ideal in which these variables do not occur.
    pub fn eliminate(&self, names: &[impl AsRef<str>], options: Options<'_>) -> Result<Basis<Number>, Error> {
        self.run(&Eliminate::of(names, self.variables())?, options)
    }

    /// The normal form of each polynomial modulo the ideal, and whether it is a member.
    pub fn reduce(&self, polynomials: &PolynomialList, options: Options<'_>) -> Result<Vec<NormalForm<Number>>, Error> {
        self.run(
            &Reduce { asked: polynomials.for_system(self.field().notation, self.variables())?, modulus: None },
            options,
        )
    }

    /// The same over O_K, modulo π^N.
    pub fn reduce_integral(
        &self,
        polynomials: &PolynomialList,
        options: Options<'_>,
    ) -> Result<Vec<NormalForm<Number>>, Error> {
        self.run(
            &Reduce {
                asked: polynomials.for_system(self.field().notation, self.variables())?,
                modulus: Some(self.field().digits),
            },
            options,
        )
    }

    /// The reduced basis in the Tate algebra over K that has these weights.
    pub fn tate_basis(&self, weights: &[i32], options: Options<'_>) -> Result<TateBasis<Number>, Error> {
        self.run(&Tate { algebra: Algebra { weights, digits: self.field().digits }, is_integral: false }, options)
    }

    /// The same over O_K, modulo π^N.
    pub fn integral_tate_basis(&self, weights: &[i32], options: Options<'_>) -> Result<TateBasis<Number>, Error> {
        self.run(&Tate { algebra: Algebra { weights, digits: self.field().digits }, is_integral: true }, options)
    }
}
