//! Why a call was refused, and the `HRESULT` that the program gets for it.

use crate::sdk::D3DERR_INVALIDCALL;

pub type Result<T = ()> = std::result::Result<T, Refusal>;

/// Boxed, so that a call which succeeds returns in a register.
#[derive(Debug)]
pub struct Refusal(Box<(u32, String)>);

impl Refusal {
    #[cold]
    pub fn new(code: u32, reason: impl ToString) -> Self {
        Self(Box::new((code, reason.to_string())))
    }

    #[cold]
    pub fn invalid(reason: impl ToString) -> Self {
        Self::new(D3DERR_INVALIDCALL, reason)
    }

    pub fn code(&self) -> u32 {
        self.0.0
    }

    pub fn reason(&self) -> &str {
        &self.0.1
    }
}

impl From<fixfn::Error> for Refusal {
    #[cold]
    fn from(error: fixfn::Error) -> Self {
        Self::new(error.hresult(), error.kind())
    }
}

/// Refuses with `D3DERR_INVALIDCALL`, unless the condition holds.
#[inline]
pub fn ensure(condition: bool, reason: impl ToString) -> Result {
    ensure_or(D3DERR_INVALIDCALL, condition, reason)
}

#[inline]
pub fn ensure_or(code: u32, condition: bool, reason: impl ToString) -> Result {
    if condition { Ok(()) } else { Err(Refusal::new(code, reason)) }
}

pub trait OrInvalid<T> {
    /// Refuses `None` with `D3DERR_INVALIDCALL`.
    fn or_invalid(self, reason: &str) -> Result<T>;
}

impl<T> OrInvalid<T> for Option<T> {
    #[inline]
    fn or_invalid(self, reason: &str) -> Result<T> {
        self.ok_or_else(|| Refusal::invalid(reason))
    }
}
