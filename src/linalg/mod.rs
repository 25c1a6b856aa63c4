//! Linear algebra: Smith, Hermite, Howell and Hessenberg forms, and linear systems.
//!
//! [`Matrix`](crate::Matrix) offers all of it with an allocator. The types here do the same on
//! [views](MatRef) and a [`Workspace`] that the caller provides.

pub(crate) mod berkowitz;
#[cfg(feature = "alloc")]
pub(crate) mod characteristic;
pub(crate) mod direct;
#[cfg(feature = "alloc")]
pub(crate) mod echelon;
pub(crate) mod hermite;
pub(crate) mod hessenberg;
#[cfg(feature = "alloc")]
pub(crate) mod howell;
#[cfg(feature = "alloc")]
pub(crate) mod matrix;
pub(crate) mod product;
pub(crate) mod rows;
pub(crate) mod small;
pub(crate) mod smith;
pub(crate) mod threads;
mod view;
pub(crate) mod workspace;

pub use crate::kernel::{MatMut, MatRef};
pub use hermite::hermite_in_place;
pub use hessenberg::{hessenberg_in_place, hessenberg_workspace};
#[cfg(feature = "alloc")]
pub use howell::Howell;
pub use small::SmallMatrix;
#[cfg(feature = "alloc")]
pub use smith::SmithForm;
pub use smith::{Smith, SmithUpdate, Transform};
pub use view::ColumnMajor;
#[cfg(feature = "alloc")]
pub use workspace::Arena;
pub use workspace::{Shortfall, StackWorkspace, Workspace, WorkspaceSize};
