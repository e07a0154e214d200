//! The error that every refused call returns.

use std::fmt;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused call. The call changed nothing.
///
/// ```
/// # use fixfn::{Context, ErrorKind};
/// let mut context = Context::new(64, 64)?;
/// let error = context.set_texture(8, None).unwrap_err();
/// assert_eq!(error.to_string(), "SetTexture: stage is 8, but must be 0 to 7");
/// assert!(matches!(error.kind(), ErrorKind::OutOfRange { value: 8, .. }));
/// assert_eq!(error.hresult(), fixfn::d3d9::D3DERR_INVALIDCALL);
/// # Ok::<(), fixfn::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<(&'static str, ErrorKind)>);

impl Error {
    /// The refused call, by its Direct3D name where it has one.
    pub fn call(&self) -> &'static str {
        self.0.0
    }

    /// Why the call was refused.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.1
    }

    /// The same cause, as an error of the call that made the refused one.
    pub(crate) fn renamed(mut self, call: &'static str) -> Self {
        self.0.0 = call;
        self
    }

    /// The `HRESULT` that stands for this error in Direct3D 9.
    pub fn hresult(&self) -> u32 {
        use crate::sdk::d3d9::*;
        match self.kind() {
            ErrorKind::LimitExceeded { .. } => D3DERR_OUTOFVIDEOMEMORY,
            ErrorKind::NoAdapter { .. } | ErrorKind::NoTexels => D3DERR_NOTAVAILABLE,
            ErrorKind::DeviceLost { .. } => D3DERR_DEVICELOST,
            _ => D3DERR_INVALIDCALL,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.call(), self.kind())
    }
}

/// Prints the message, because `unwrap` and `main` show errors this way.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// The cause of an [`Error`]. Its texts are for people, and may change from release to release.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A number lies outside its range.
    #[error("{what} is {value}, but must be {min} to {max}")]
    #[non_exhaustive]
    OutOfRange {
        /// The argument.
        what: &'static str,
        /// What was given.
        value: i64,
        /// The smallest value allowed.
        min: i64,
        /// The largest value allowed.
        max: i64,
    },
    /// An FVF has reserved or contradictory bits.
    #[error("FVF {bits:#x} {reason}")]
    #[non_exhaustive]
    InvalidFvf {
        /// The whole FVF.
        bits: u32,
        /// What is wrong with it.
        reason: String,
    },
    /// Vertices would overlap.
    #[error("the stride of stream {stream} is {stride} bytes, but its vertex takes {vertex_size}")]
    #[non_exhaustive]
    StrideTooShort {
        /// The stream; user memory is stream 0.
        stream: u32,
        /// The stride that was given.
        stride: u32,
        /// The bytes that the FVF or declaration reads.
        vertex_size: u32,
    },
    /// A read or write runs past the end of its data.
    #[error("{needed} bytes of {what} are needed, but there are {available}")]
    #[non_exhaustive]
    PastEnd {
        /// The data that is too short.
        what: &'static str,
        /// Bytes from its start to the end of the access.
        needed: u64,
        /// Its length.
        available: u64,
    },
    /// Data has another length than its description.
    #[error("{what} has {given} bytes, but must have {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// The data.
        what: &'static str,
        /// Its length.
        given: u64,
        /// The length that it must have.
        expected: u64,
    },
    /// A handle was made by another context.
    #[error("the {what} belongs to another context")]
    #[non_exhaustive]
    ForeignHandle {
        /// The kind of handle.
        what: &'static str,
    },
    /// A draw would sample the texture that it draws to.
    #[error("stage {stage} samples the texture that is being drawn to")]
    #[non_exhaustive]
    TargetIsSampled {
        /// The stage that has the target bound.
        stage: u32,
    },
    /// One of the [`limits`](crate::limits), or one of the device's, would be passed.
    #[error("{what} would be {requested}, but the limit is {limit}")]
    #[non_exhaustive]
    LimitExceeded {
        /// The quantity.
        what: &'static str,
        /// What the call would make it.
        requested: u64,
        /// The most that is allowed.
        limit: u64,
    },
    /// The dialect has no such state, value or call.
    #[error("{dialect} has no {what}")]
    #[non_exhaustive]
    NotInDialect {
        /// The dialect, such as "Direct3D 7".
        dialect: &'static str,
        /// What it lacks.
        what: String,
    },
    /// The frame cannot be a guest in one pass: it draws to a texture, uses a depth surface of its
    /// own, copies from the main target or has a query.
    #[error(
        "the frame changes its target or depth surface, copies or counts, and does not fit in one pass; use Renderer::draw"
    )]
    #[non_exhaustive]
    NeedsOwnPasses,
    /// The CPU reference was asked to sample a host's texture.
    #[error(
        "the CPU reference has no texels for an external texture; \
         give it a copy with Context::write_texture"
    )]
    #[non_exhaustive]
    NoTexels,
    /// wgpu found no adapter, or the adapter gave no device.
    #[error(
        "no usable graphics adapter ({reason}); install a Vulkan or GL driver, such as Mesa's \
         software one (Debian and Ubuntu: apt-get install mesa-vulkan-drivers)"
    )]
    #[non_exhaustive]
    NoAdapter {
        /// wgpu's explanation.
        reason: String,
    },
    /// The device stopped answering. A new renderer draws the same context again.
    #[error("the device was lost ({reason})")]
    #[non_exhaustive]
    DeviceLost {
        /// wgpu's explanation.
        reason: String,
    },
    /// The call breaks another rule.
    #[error("{reason}")]
    #[non_exhaustive]
    Invalid {
        /// The rule, and how it was broken.
        reason: String,
    },
}

/// The result of a check that does not know which call asked for it.
pub(crate) type Checked<T = ()> = std::result::Result<T, ErrorKind>;

impl ErrorKind {
    #[cold]
    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::Invalid { reason: reason.into() }
    }

    #[cold]
    pub(crate) fn in_call(self, call: &'static str) -> Error {
        Error(Box::new((call, self)))
    }
}

/// Runs the body of a public call, and names that call in its error.
#[inline]
pub(crate) fn call<T>(name: &'static str, body: impl FnOnce() -> Checked<T>) -> Result<T> {
    body().map_err(|kind| kind.in_call(name))
}

#[inline]
pub(crate) fn ensure(holds: bool, reason: impl fmt::Display) -> Checked {
    if holds { Ok(()) } else { Err(ErrorKind::invalid(reason.to_string())) }
}

#[inline]
pub(crate) fn check_range(
    what: &'static str,
    value: impl Into<i64>,
    min: u32,
    max: u32,
) -> Checked {
    let (value, min, max) = (value.into(), min.into(), max.into());
    if (min..=max).contains(&value) {
        Ok(())
    } else {
        Err(ErrorKind::OutOfRange { what, value, min, max })
    }
}

/// Checks an index into `count` things.
#[inline]
pub(crate) fn check_index(what: &'static str, index: u32, count: usize) -> Checked<usize> {
    check_range(what, index, 0, count as u32 - 1).map(|()| index as usize)
}

#[inline]
pub(crate) fn check_limit(what: &'static str, requested: u64, limit: u64) -> Checked {
    if requested <= limit {
        Ok(())
    } else {
        Err(ErrorKind::LimitExceeded { what, requested, limit })
    }
}

#[inline]
pub(crate) fn check_end(what: &'static str, needed: u64, available: usize) -> Checked {
    let available = available as u64;
    if needed <= available { Ok(()) } else { Err(ErrorKind::PastEnd { what, needed, available }) }
}

pub(crate) fn check_length(what: &'static str, given: usize, expected: u64) -> Checked {
    let given = given as u64;
    if given == expected { Ok(()) } else { Err(ErrorKind::WrongLength { what, given, expected }) }
}
