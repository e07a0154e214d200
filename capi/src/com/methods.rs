//! The way into every method: the lock, the stop for panics, the log and the `HRESULT`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::This;
use crate::refusal::{Refusal, Result};
use crate::sdk::{D3DERR_DRIVERINTERNALERROR, S_OK};
use crate::tools;

/// Defines methods. `$with` finds what `$context` names from the interface pointer.
///
/// A body gives a `Result` of the type after the arrow. Without an arrow the method returns an
/// `HRESULT`, which is harmless where the header says `void`.
macro_rules! methods {
    (@reply) => { () };
    (@reply $reply:ty) => { $reply };
    ($context:pat = $with:expr; $(
        $(#[$attribute:meta])*
        fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $reply:ty)? $body:block
    )*) => {$(
        $(#[$attribute])*
        #[allow(non_snake_case, unused_variables, clippy::too_many_arguments, reason = "the SDK's methods")]
        pub extern "system" fn $name(
            this: $crate::com::This,
            $($argument: $type),*
        ) -> <methods!(@reply $($reply)?) as $crate::com::Reply>::Returned {
            $crate::com::enter::<methods!(@reply $($reply)?)>(this, stringify!($name), || {
                $with(this, |$context| $body)
            })
        }
    )*};
}

/// What a method gives, and what stands for it when the call is refused.
pub trait Reply {
    type Returned;
    fn returned(self) -> Self::Returned;
    fn refused(code: u32) -> Self::Returned;
}

/// An `HRESULT` that is an answer, and so is not logged.
pub struct Status(pub u32);

macro_rules! replies {
    ($($type:ty => $returned:ty, $given:expr, $refused:expr;)*) => {$(
        impl Reply for $type {
            type Returned = $returned;
            #[inline]
            fn returned(self) -> $returned { $given(self) }
            fn refused(code: u32) -> $returned { $refused(code) }
        }
    )*};
}

replies! {
    () => u32, |()| S_OK, u32::from;
    Status => u32, |Status(code)| code, u32::from;
    bool => u32, u32::from, |_| 0;
    u32 => u32, u32::from, |_| 0;
    usize => usize, usize::from, |_| 0;
    f32 => f32, f32::from, |_| 0.0;
    This => This, This::from, |_| This::NULL;
}

#[inline(always)]
pub fn enter<R: Reply>(this: This, name: &str, body: impl FnOnce() -> Result<R>) -> R::Returned {
    guard(name, || {
        let _lock = this.lock();
        body()
    })
}

/// Runs a call from the program.
#[inline(always)]
pub fn guard<R: Reply>(name: &str, body: impl FnOnce() -> Result<R>) -> R::Returned {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(reply)) => reply.returned(),
        Ok(Err(refusal)) => R::refused(logged(name, refusal)),
        Err(_) => R::refused(D3DERR_DRIVERINTERNALERROR),
    }
}

#[cold]
fn logged(name: &str, refusal: Refusal) -> u32 {
    if tools::is_verbose() {
        let name = name.split('_').next().unwrap_or(name);
        tools::report(format!("{name} returned {:#010x}: {}", refusal.code(), refusal.reason()));
    }
    refusal.code()
}

#[test]
fn a_panic_stops_at_the_boundary() {
    assert_eq!(guard::<()>("Present", || panic!("a fault of ours")), D3DERR_DRIVERINTERNALERROR);
    assert_eq!(guard::<u32>("GetLOD", || panic!("a fault of ours")), 0);
}
