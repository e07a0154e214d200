//! Cursors and device contexts on Windows.

use std::ptr;

use windows_sys::Wdk::Graphics::Direct3D::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

/// A mouse cursor.
pub struct Cursor(HCURSOR);

impl Cursor {
    pub const IS_AVAILABLE: bool = true;

    pub fn new([width, height]: [u32; 2], [x, y]: [u32; 2], argb: &[u8]) -> Option<Self> {
        if argb.len() != width as usize * height as usize * 4 {
            return None;
        }
        let mask = vec![0xffu8; argb.len()];
        // SAFETY: both slices hold at least a bitmap of that size, and are copied. The cursor
        // takes its own copy of the bitmaps, which are then deleted.
        let cursor = unsafe {
            let bitmap = |bits, bytes: &[u8]| {
                CreateBitmap(width as i32, height as i32, 1, bits, bytes.as_ptr().cast())
            };
            let (mask, color) = (bitmap(1, &mask), bitmap(32, argb));
            let parts =
                ICONINFO { fIcon: 0, xHotspot: x, yHotspot: y, hbmMask: mask, hbmColor: color };
            let cursor = CreateIconIndirect(&parts);
            DeleteObject(mask);
            DeleteObject(color);
            cursor
        };
        (!cursor.is_null()).then(|| Self(cursor))
    }

    pub fn show(&self, is_shown: bool) {
        // SAFETY: the cursor is alive, and null hides it.
        unsafe { SetCursor(if is_shown { self.0 } else { ptr::null_mut() }) };
    }

    pub fn move_to(&self, [x, y]: [i32; 2]) {
        let mut now = Default::default();
        // SAFETY: the point is a live local. Programs call this on every mouse message, so a move
        // to the same place must not send another.
        unsafe {
            if GetCursorPos(&mut now) == 0 || [now.x, now.y] != [x, y] {
                SetCursorPos(x, y);
            }
        }
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        // SAFETY: the cursor is ours, and is destroyed once.
        unsafe { DestroyCursor(self.0) };
    }
}

/// A GDI device context on a surface's memory.
pub struct DeviceContext(D3DKMT_DESTROYDCFROMMEMORY);

impl DeviceContext {
    /// `memory` is a lock's pointer to the whole surface, and outlives the result.
    pub fn new(memory: *mut u8, format: u32, size: [u32; 2], pitch: usize) -> Option<Self> {
        let mut request = D3DKMT_CREATEDCFROMMEMORY {
            pMemory: memory.cast(),
            Format: format as _,
            Width: size[0],
            Height: size[1],
            Pitch: pitch as u32,
            ..Default::default()
        };
        // SAFETY: the request is a live local. Only the program draws through the pointer in it,
        // as it would through a lock's.
        let status = unsafe {
            request.hDeviceDc = CreateCompatibleDC(ptr::null_mut());
            let status = D3DKMTCreateDCFromMemory(&mut request);
            DeleteDC(request.hDeviceDc);
            status
        };
        let handles = D3DKMT_DESTROYDCFROMMEMORY { hDc: request.hDc, hBitmap: request.hBitmap };
        (status == 0).then(|| Self(handles))
    }

    pub fn handle(&self) -> usize {
        self.0.hDc as usize
    }
}

impl Drop for DeviceContext {
    fn drop(&mut self) {
        // SAFETY: the handles are ours, and are destroyed once. GDI first finishes its drawing.
        unsafe {
            GdiFlush();
            D3DKMTDestroyDCFromMemory(&self.0);
        }
    }
}
