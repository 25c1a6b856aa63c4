//! The eigenvalues and eigenvectors of a matrix.

use alloc::vec::Vec;

use super::roots::roots;
use crate::certainty::Certainty;
use crate::element::CdvrElement;
use crate::error::{Error, Undecided};
use crate::in_place::disc::Root;
use crate::linalg::matrix::Matrix;

impl<K: CdvrElement> Matrix<K> {
    /// The eigenvalues in K. A multiple one, or a cluster, comes with its count.
    ///
    /// # Errors
    /// [`Error::NotSquare`], and [`Error::Precision`].
    pub fn eigenvalues(&self) -> Result<Vec<Root<K>>, Error> {
        roots(&self.characteristic_polynomial()?)
    }

    /// A basis of an eigenvalue's eigenspace, a vector to a column. Its dimension is proved for a simple eigenvalue.
    ///
    /// ```
    /// use cdvr::prelude::*;
    ///
    /// let a: Matrix<Qp<P7, U20>> = "[2, 1; 0, 7]".parse()?;
    /// for eigenvalue in a.eigenvalues()? {
    ///     let (vector, _) = a.eigenvectors(&eigenvalue)?;
    ///     let error = &a * &vector - &vector * eigenvalue.value();
    ///     assert!(error.entries().iter().all(|entry| Qp::big_o(18).contains(entry)));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::OutOfDomain`] if it is no eigenvalue, and [`Error::Precision`].
    pub fn eigenvectors(&self, eigenvalue: &Root<K>) -> Result<(Self, Certainty), Error> {
        self.trace()?;
        let mut singular = self.clone();
        (0..self.rows()).for_each(|index| singular[(index, index)] -= eigenvalue.value());
        let (kernel, certainty) = singular.widest_kernel()?;
        match (kernel.columns(), eigenvalue.count()) {
            (0, _) => Err(Error::OutOfDomain),
            (1, 1) => Ok((kernel, Certainty::Proved)),
            (dimension, count) if dimension <= count => Ok((kernel, certainty)),
            _ => Err(Undecided::Rank.into()),
        }
    }
}
