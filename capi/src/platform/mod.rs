//! What differs between systems: what an `HWND` is, the desktop, full screen, GDI and the x87 unit.
//!
//! `win32` and `native` offer the same names.

pub mod fpu;
#[cfg(windows)]
mod gdi;
#[cfg(not(windows))]
mod native;
#[cfg(windows)]
mod win32;

use std::ffi::c_void;

use fixfn::wgpu::{self, rwh};

#[cfg(not(windows))]
pub use native::*;
#[cfg(windows)]
pub use {gdi::*, win32::*};

/// An `HWND`. Only a program makes one that is not null, and it keeps the window alive while a swap
/// chain uses it.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window(*mut c_void);

impl Window {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// This window, or `other` in place of null.
    pub fn or(self, other: Self) -> Self {
        if self.is_null() { other } else { self }
    }
}

/// The window system's own names for a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handles {
    display: rwh::RawDisplayHandle,
    window: rwh::RawWindowHandle,
}

impl Handles {
    /// GL can only present to the display that its instance was made for.
    pub fn instance(self) -> wgpu::InstanceDescriptor {
        wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(Display(self.display)))
    }

    pub fn surface(
        self,
        instance: &wgpu::Instance,
    ) -> Result<wgpu::Surface<'static>, wgpu::CreateSurfaceError> {
        let target = wgpu::SurfaceTargetUnsafe::RawHandle {
            raw_display_handle: Some(self.display),
            raw_window_handle: self.window,
        };
        // SAFETY: the handles come from a `Window`, which outlives the swap chains that hold the
        // surface.
        unsafe { instance.create_surface_unsafe(target) }
    }
}

#[derive(Debug)]
struct Display(rwh::RawDisplayHandle);

// SAFETY: this only carries the pointer to wgpu, which uses it in the calls of one device, and the
// program makes those one at a time.
unsafe impl Send for Display {}
// SAFETY: as for `Send`; nothing changes through a shared reference.
unsafe impl Sync for Display {}

impl rwh::HasDisplayHandle for Display {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        // SAFETY: the program keeps the display open until it has released the device.
        Ok(unsafe { rwh::DisplayHandle::borrow_raw(self.0) })
    }
}
