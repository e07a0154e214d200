//! What every other folder needs: the error, the limits, and whole files.
//!
//! May import `sdk`.

pub(crate) mod error;
pub(crate) mod files;
pub mod limits;
