//! Calls through vtables, as a C program makes them. The slots are counted from the SDK's headers.

#![allow(dead_code, reason = "each program uses some")]

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use fixfn::d3d9::*;
use fixfn_d3d as _;

unsafe extern "system" {
    pub safe fn Direct3DCreate9(sdk_version: u32) -> Com;
    pub safe fn Direct3DCreate8(sdk_version: u32) -> Com;
}

#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Com(pub *mut c_void);

// SAFETY: only multithreaded devices are sent to other threads.
unsafe impl Send for Com {}

pub const NULL: Com = Com(null_mut());
pub const NONE: *const u8 = null();
pub const MANAGED: u32 = 1;
pub const SYSTEMMEM: u32 = 2;
pub const MULTITHREADED: u32 = 4;

/// `call!(object, slot, arguments...)`. Integer literals are `i32`, which is as wide as a `DWORD`.
macro_rules! call {
    (@any $argument:expr) => { _ };
    ($object:expr, $slot:expr $(, $argument:expr)*) => {{
        let object: $crate::support::Com = $object;
        // SAFETY: each caller passes what the SDK's header declares for the slot.
        let method = unsafe {
            let address = object.0.cast::<*const *const ()>().read().add($slot).read();
            std::mem::transmute::<*const (), extern "system" fn(_ $(, call!(@any $argument))*) -> u32>(address)
        };
        method(object $(, $argument)*)
    }};
}

/// As `call!`, for a call that must succeed.
macro_rules! ok {
    ($($call:tt)*) => { assert_eq!(call!($($call)*), 0) };
}

/// Gives the object that a call writes to `$out`.
macro_rules! get {
    ($out:ident => $($call:tt)*) => {{
        let mut object = $crate::support::NULL;
        let $out = &raw mut object;
        ok!($($call)*);
        object
    }};
}

pub const QUERY_INTERFACE: usize = 0;
pub const GET_DEVICE: usize = 3;
pub const SET_PRIVATE_DATA: usize = 4;
pub const GET_PRIVATE_DATA: usize = 5;
pub const FREE_PRIVATE_DATA: usize = 6;
pub const GET_CONTAINER: usize = 11;
pub const LOCK: usize = 11;
pub const UNLOCK: usize = 12;
pub const GET_SURFACE_LEVEL: usize = 18;

pub const TEST_COOPERATIVE_LEVEL: usize = 3;
pub const GET_DIRECT3D: usize = 6;
pub const GET_SWAP_CHAIN: usize = 14;
pub const RESET: usize = 16;
pub const PRESENT: usize = 17;
pub const CREATE_TEXTURE: usize = 23;
pub const CREATE_VERTEX_BUFFER: usize = 26;
pub const SET_RENDER_TARGET: usize = 37;
pub const GET_RENDER_TARGET: usize = 38;
pub const CLEAR: usize = 43;
pub const SET_TRANSFORM: usize = 44;
pub const SET_RENDER_STATE: usize = 57;
pub const GET_RENDER_STATE: usize = 58;
pub const CREATE_STATE_BLOCK: usize = 59;
pub const GET_TEXTURE: usize = 64;
pub const SET_TEXTURE: usize = 65;
pub const SET_TEXTURE_STAGE_STATE: usize = 67;
pub const DRAW_PRIMITIVE: usize = 81;
pub const DRAW_PRIMITIVE_UP: usize = 83;
pub const SET_FVF: usize = 89;
pub const CREATE_VERTEX_SHADER: usize = 91;
pub const SET_STREAM_SOURCE: usize = 100;
pub const SET_INDICES: usize = 104;

#[repr(C)]
pub struct Parameters([u32; 7], *const u8, [u32; 6]);

/// Those of a 16x16 window that does not exist.
pub fn parameters() -> Parameters {
    Parameters([16, 16, D3DFMT_X8R8G8B8, 1, 0, 0, 1], NONE, [TRUE, FALSE, 0, 0, 0, 0])
}

impl Com {
    /// A Direct3D 9 device, which alone holds its Direct3D object.
    pub fn device(flags: u32) -> Self {
        let (direct3d, mut parameters) = (Direct3DCreate9(32), parameters());
        let device = get!(out => direct3d, 16, 0, 1, NONE, flags | 0x40, &raw mut parameters, out);
        direct3d.release();
        device
    }

    pub fn texture(self, pool: u32) -> Self {
        get!(out => self, CREATE_TEXTURE, 8, 8, 2, 0, D3DFMT_A8R8G8B8, pool, out, NONE)
    }

    pub fn add_ref(self) -> u32 {
        call!(self, 1)
    }

    pub fn release(self) -> u32 {
        call!(self, 2)
    }

    pub fn count(self) -> u32 {
        self.add_ref();
        self.release()
    }
}
