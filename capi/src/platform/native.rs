//! Away from Windows, where the program's own library owns the window, its mode and its cursor.

use std::ffi::{c_int, c_void};
use std::num::{NonZeroIsize, NonZeroU32};
use std::ptr::NonNull;

use fixfn::wgpu::rwh::*;

use super::{Handles, Window};

/// `struct fixfn_window`, which an `HWND` points to.
#[repr(C)]
#[derive(Clone, Copy)]
struct Description {
    kind: u32,
    display: *mut c_void,
    window: usize,
    get_size: Option<extern "C" fn(*mut c_void, *mut c_int, *mut c_int)>,
    user: *mut c_void,
}

impl Window {
    fn description(self) -> Option<Description> {
        // SAFETY: a window that is not null points to a live `fixfn_window`.
        unsafe { self.0.cast::<Description>().as_ref() }.copied()
    }

    pub fn handles(self) -> Option<Handles> {
        let Description { kind, display, window, .. } = self.description()?;
        let display = NonNull::new(display);
        let pointer = NonNull::new(std::ptr::with_exposed_provenance_mut(window))?;
        let (display, window) = match kind {
            1 => (
                XlibDisplayHandle::new(Some(display?), 0).into(),
                XlibWindowHandle::new(window as _).into(),
            ),
            2 => (
                XcbDisplayHandle::new(Some(display?), 0).into(),
                XcbWindowHandle::new(NonZeroU32::new(window as u32)?).into(),
            ),
            3 => (
                WaylandDisplayHandle::new(display?).into(),
                WaylandWindowHandle::new(pointer).into(),
            ),
            4 => (
                WindowsDisplayHandle::new().into(),
                Win32WindowHandle::new(NonZeroIsize::new(window as isize)?).into(),
            ),
            5 => (AppKitDisplayHandle::new().into(), AppKitWindowHandle::new(pointer).into()),
            _ => return None,
        };
        Some(Handles { display, window })
    }

    /// The drawable size, which is 0 while minimised.
    pub fn size(self) -> Option<[u32; 2]> {
        let description = self.description()?;
        let [mut width, mut height] = [0, 0];
        description.get_size?(description.user, &raw mut width, &raw mut height);
        Some([width, height].map(|side| side.max(0) as u32))
    }

    /// Only Windows can tell.
    pub fn is_destroyed(self) -> bool {
        false
    }

    /// Where the drawable area starts on the desktop.
    pub fn origin(self) -> [i32; 2] {
        [0, 0]
    }
}

/// The desktop's size and refresh rate, if the system tells.
pub fn desktop() -> Option<([u32; 2], u32)> {
    None
}

/// The sizes that the monitor offers, if the system tells.
pub fn monitor_sizes() -> Option<Vec<[u32; 2]>> {
    None
}

/// The `HMONITOR` of the adapter.
pub fn monitor() -> usize {
    0
}

/// A window that covers its monitor, until this is dropped.
pub enum FullScreen {}

impl FullScreen {
    pub fn enter(_: Window) -> Option<Self> {
        None
    }

    pub fn cover_monitor(&self) {}
}

/// A mouse cursor.
pub enum Cursor {}

impl Cursor {
    pub const IS_AVAILABLE: bool = false;

    pub fn new(_size: [u32; 2], _hot_spot: [u32; 2], _argb: &[u8]) -> Option<Self> {
        None
    }

    pub fn show(&self, _is_shown: bool) {}

    pub fn move_to(&self, _position: [i32; 2]) {}
}

/// A GDI device context on a surface's memory.
pub enum DeviceContext {}

impl DeviceContext {
    pub fn new(_memory: *mut u8, _format: u32, _size: [u32; 2], _pitch: usize) -> Option<Self> {
        None
    }

    pub fn handle(&self) -> usize {
        match *self {}
    }
}
