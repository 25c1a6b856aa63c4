//! Linear algebra: Smith forms, linear systems and Hessenberg forms.
//!
//! [`Matrix`](crate::Matrix) offers all of it with an allocator. The types here do the same on
//! [views](MatRef) and a [`Workspace`] that the caller provides.

#[cfg(feature = "alloc")]
mod characteristic;
#[cfg(feature = "alloc")]
pub(crate) mod echelon;
pub(crate) mod hessenberg;
#[cfg(feature = "alloc")]
pub(crate) mod matrix;
mod product;
pub(crate) mod rows;
pub(crate) mod smith;
mod threads;
pub(crate) mod workspace;

pub use crate::kernel::{MatMut, MatRef};
#[cfg(feature = "alloc")]
pub(crate) use characteristic::characteristic_polynomial;
pub use hessenberg::{hessenberg_in_place, hessenberg_workspace};
#[cfg(feature = "alloc")]
pub use smith::SmithForm;
pub use smith::{Smith, SmithUpdate, Transform};
pub use workspace::{Workspace, WorkspaceSize};
