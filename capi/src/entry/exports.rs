//! The library's symbols. One library has those of both versions.

use std::ffi::c_void;

use super::direct3d;
use crate::com::{Out, This, guard};
use crate::refusal::Refusal;
use crate::sdk::*;

/// Each name is the SDK's own, which nothing else in a program that uses this library defines.
macro_rules! exports {
    ($($(#[$attribute:meta])* fn $name:ident($($argument:tt: $type:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        $(#[$attribute])*
        #[unsafe(no_mangle)]
        extern "system" fn $name($($argument: $type),*) $(-> $result)? $body
    )*};
}

type Pointer = *const c_void;

exports! {
    fn Direct3DCreate9(_sdk_version: u32) -> This {
        guard("Direct3DCreate9", || Ok(direct3d::create(Version::D3d9)))
    }

    fn Direct3DCreate8(_sdk_version: u32) -> This {
        guard("Direct3DCreate8", || Ok(direct3d::create(Version::D3d8)))
    }

    /// Programs that are refused fall back to `Direct3DCreate9`.
    fn Direct3DCreate9Ex(_sdk_version: u32, out: Out<This>) -> u32 {
        guard("Direct3DCreate9Ex", || {
            out.clear_and_fill(|| Err(Refusal::new(D3DERR_NOTAVAILABLE, "there is no Direct3D 9Ex")))
        })
    }

    // What these do when no profiler is attached.
    fn D3DPERF_BeginEvent(_color: u32, _name: Pointer) -> i32 { -1 }
    fn D3DPERF_EndEvent() -> i32 { -1 }
    fn D3DPERF_SetMarker(_color: u32, _name: Pointer) {}
    fn D3DPERF_SetRegion(_color: u32, _name: Pointer) {}
    fn D3DPERF_QueryRepeatFrame() -> u32 { FALSE }
    fn D3DPERF_SetOptions(_options: u32) {}
    fn D3DPERF_GetStatus() -> u32 { 0 }
}

// These two leave their argument for the caller to remove.
#[cfg(windows)]
#[unsafe(no_mangle)]
extern "C" fn DebugSetMute() {}

#[cfg(windows)]
#[unsafe(no_mangle)]
extern "C" fn DebugSetLevel() {}
