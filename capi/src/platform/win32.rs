//! Real windows, and the desktop. Windows checks every handle, so a destroyed window is harmless.

use std::num::NonZeroIsize;
use std::ptr;

use fixfn::wgpu::rwh::{Win32WindowHandle, WindowsDisplayHandle};
use windows_sys::Win32::Foundation::{POINT, RECT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::System::Memory::{GetProcessHeap, HEAP_ZERO_MEMORY, HeapAlloc};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::{Handles, Window};

impl Window {
    pub fn handles(self) -> Option<Handles> {
        // SAFETY: these take any handle, and a null name means the program.
        let (is_drawable, program) = unsafe {
            (IsWindow(self.0) != 0 && self.0 != GetDesktopWindow(), GetModuleHandleW(ptr::null()))
        };
        let mut window = Win32WindowHandle::new(NonZeroIsize::new(self.0 as isize)?);
        window.hinstance = NonZeroIsize::new(program as isize);
        is_drawable
            .then(|| Handles { display: WindowsDisplayHandle::new().into(), window: window.into() })
    }

    /// The drawable size, which is 0 while minimised.
    pub fn size(self) -> Option<[u32; 2]> {
        let mut client = RECT::default();
        // SAFETY: the rectangle is a live local.
        let exists = unsafe { GetClientRect(self.0, &mut client) } != 0;
        exists.then_some([client.right, client.bottom].map(|side| side.max(0) as u32))
    }

    pub fn is_destroyed(self) -> bool {
        !self.is_null() && self.size().is_none()
    }

    /// Where the drawable area starts on the desktop.
    pub fn origin(self) -> [i32; 2] {
        let mut corner = POINT::default();
        // SAFETY: the point is a live local.
        unsafe { ClientToScreen(self.0, &mut corner) };
        [corner.x, corner.y]
    }

    fn place(self, rect: RECT, flags: u32) {
        let (width, height) = (rect.right - rect.left, rect.bottom - rect.top);
        let flags = flags | SWP_FRAMECHANGED;
        // SAFETY: it takes only handles and numbers.
        unsafe { SetWindowPos(self.0, HWND_TOP, rect.left, rect.top, width, height, flags) };
    }

    /// Changes the window's frame bits to those given, and returns what they were.
    fn exchange_frame(self, frame: [u32; 2]) -> [u32; 2] {
        let styles = [
            (GWL_STYLE, WS_POPUP | WS_CAPTION | WS_THICKFRAME),
            (GWL_EXSTYLE, WS_EX_WINDOWEDGE | WS_EX_CLIENTEDGE | WS_EX_DLGMODALFRAME),
        ];
        std::array::from_fn(|which| {
            let (index, mask) = styles[which];
            // SAFETY: these take only handles and numbers.
            unsafe {
                let style = GetWindowLongW(self.0, index) as u32;
                SetWindowLongW(self.0, index, (style & !mask | frame[which]) as i32);
                style & mask
            }
        })
    }
}

fn display_setting(number: u32) -> Option<([u32; 2], u32)> {
    let mut mode = DEVMODEW { dmSize: size_of::<DEVMODEW>() as u16, ..Default::default() };
    // SAFETY: the mode is a live local that gives its own size; a null name is the main display.
    let exists = unsafe { EnumDisplaySettingsW(ptr::null(), number, &mut mode) } != 0;
    exists.then_some(([mode.dmPelsWidth, mode.dmPelsHeight], mode.dmDisplayFrequency))
}

/// The desktop's size and refresh rate, if the system tells.
pub fn desktop() -> Option<([u32; 2], u32)> {
    display_setting(ENUM_CURRENT_SETTINGS)
}

/// The sizes that the monitor offers, if the system tells.
pub fn monitor_sizes() -> Option<Vec<[u32; 2]>> {
    Some((0..).map_while(display_setting).map(|(size, _)| size).collect())
}

/// The `HMONITOR` of the adapter.
pub fn monitor() -> usize {
    // SAFETY: it takes only numbers.
    unsafe { MonitorFromPoint(POINT::default(), MONITOR_DEFAULTTOPRIMARY) as usize }
}

/// A C string that the program frees with `HeapFree`, or null.
pub fn heap_string(text: &str) -> *mut u8 {
    // SAFETY: the copy goes to a new block that is one zeroed byte longer than the text.
    unsafe {
        let block = HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, text.len() + 1).cast::<u8>();
        if !block.is_null() {
            block.copy_from_nonoverlapping(text.as_ptr(), text.len());
        }
        block
    }
}

/// A borderless window that covers its monitor, until this is dropped. The mode never changes.
pub struct FullScreen {
    window: Window,
    frame: [u32; 2],
    place: RECT,
}

impl FullScreen {
    pub fn enter(window: Window) -> Option<Self> {
        window.handles()?;
        let mut place = RECT::default();
        // SAFETY: the rectangle is a live local.
        let exists = unsafe { GetWindowRect(window.0, &mut place) } != 0;
        exists.then(|| Self { window, frame: window.exchange_frame([WS_POPUP, 0]), place })
    }

    /// Also after the program has moved the window.
    pub fn cover_monitor(&self) {
        let mut monitor =
            MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..Default::default() };
        // SAFETY: the structure is a live local that gives its own size.
        let is_known = unsafe {
            GetMonitorInfoW(
                MonitorFromWindow(self.window.0, MONITOR_DEFAULTTOPRIMARY),
                &mut monitor,
            ) != 0
        };
        if is_known {
            self.window.place(monitor.rcMonitor, SWP_SHOWWINDOW);
        }
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        self.window.exchange_frame(self.frame);
        self.window.place(self.place, SWP_NOZORDER | SWP_NOACTIVATE);
    }
}
